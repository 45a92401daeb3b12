//! Gives a visitor the entries of a map, which is their number and then each key and its value.

use std::mem;

use serde::de::{DeserializeSeed, MapAccess, SeqAccess};

use super::Decoder;
use super::items::Items;
use super::value::PLAIN_PART;
use crate::error::{Error, Result};
use crate::layout::Layout;
use crate::record::Encoding;

/// A map that is being read.
pub(super) struct Entries<'a, 'm> {
    /// The keys, as a list with a value after each.
    keys: Items<'a, 'm>,
    /// The layout of the values in a tree. It is `None` in a `plain` value.
    value: Option<&'static Layout>,
    /// The name of the present key's group.
    name: String,
}

impl<'a, 'm> Entries<'a, 'm> {
    pub fn open(decoder: &'a mut Decoder<'m>, value: Option<&'static Layout>) -> Result<Self> {
        if value.is_some() {
            decoder.begin_map();
        }
        Ok(Self { keys: Items::list(decoder, PLAIN_PART)?, value, name: String::new() })
    }
}

impl<'de> MapAccess<'de> for Entries<'_, '_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if self.value.is_some() {
            let name = self.keys.decoder.peek().as_str(Encoding::default());
            self.name = name.unwrap_or_default().into_owned();
        }
        self.keys.next_element_seed(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let decoder = &mut *self.keys.decoder;
        if self.value.is_some() {
            decoder.begin_map_entry();
        }

        let value =
            decoder.read_with(self.value.unwrap_or(PLAIN_PART), |value| seed.deserialize(value))?;
        if self.value.is_some() {
            decoder.end_map_entry(mem::take(&mut self.name));
        }
        Ok(value)
    }
}
