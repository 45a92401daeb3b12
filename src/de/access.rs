//! The items of a list, array, tuple or map, as a visitor asks for them.

use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, MapAccess, SeqAccess};

use super::entity::Properties;
use super::{Decoder, ValueDeserializer};
use crate::error::{Error, Result};
use crate::layout::{Layout, Lengths, count_at, require_item};

pub(super) struct Items<'a, 'm> {
    pub decoder: &'a mut Decoder<'m>,
    pub item: &'static Layout,
    pub left: usize,
    pub each: Each,
}

/// What must be done before each item.
#[derive(Clone, Copy)]
pub(super) enum Each {
    Nothing,
    /// Only try its type, which is `plain`.
    Try,
    /// Check that the record has not ended.
    Require,
    /// Give the row this length.
    Row(usize),
    /// Give the row the length that stands at this position.
    RowFrom(usize),
    /// Take the layout of the next of these.
    Tuple(&'static [&'static Layout]),
    /// Pass the properties that are not for this list.
    Property(Properties),
}

impl Each {
    /// Prepares for an item, and gives its layout and what to do before the one after it.
    fn prepare(
        self,
        decoder: &mut Decoder<'_>,
        item: &'static Layout,
    ) -> Result<(&'static Layout, Self)> {
        match self {
            Self::Nothing | Self::Try | Self::Tuple([]) => {}
            Self::Require => require_item(item, decoder.cursor.params, decoder.cursor.at)?,
            Self::Property(properties) => properties.seek(decoder)?,
            Self::Row(length) => decoder.lengths = Lengths::Given(length),
            Self::RowFrom(at) => {
                decoder.lengths = Lengths::Given(count_at(decoder.cursor.params, at)?);
                return Ok((item, Self::RowFrom(at + 1)));
            }
            Self::Tuple([next, rest @ ..]) => {
                decoder.try_plain(next)?;
                return Ok((next, Self::Tuple(rest)));
            }
        }
        decoder.try_plain(item)?;
        Ok((item, self))
    }
}

impl<'de> SeqAccess<'de> for Items<'_, '_> {
    type Error = Error;

    #[inline(always)]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if self.left == 0 {
            return Ok(None);
        }
        self.left -= 1;
        if !matches!(self.each, Each::Nothing) {
            (self.item, self.each) = self.each.prepare(self.decoder, self.item)?;
        }
        seed.deserialize(ValueDeserializer { decoder: self.decoder, layout: self.item }).map(Some)
    }

    #[inline(always)]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        self.next_element_seed(PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.left)
    }
}

impl<'de> MapAccess<'de> for Items<'_, '_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.next_element_seed(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        seed.deserialize(ValueDeserializer { decoder: self.decoder, layout: self.item })
    }
}
