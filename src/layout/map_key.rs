//! The keys of a map, which are written as the names of groups.

use std::fmt;

use serde::Serialize;

use super::FlatValue;
use crate::error::{Error, Result};
use crate::record::Param;

/// A key as serde gives it. Keys sort as numbers or as strings, whichever they are.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MapKey {
    Integer(i128),
    Text(String),
}

impl MapKey {
    /// It is an error if `key` is not one integer, string or unit variant.
    pub fn of<K: Serialize>(key: &K) -> Result<Self> {
        Self::from_flat(FlatValue::of(key))
    }

    fn from_flat(flat: Option<FlatValue>) -> Result<Self> {
        let flat = flat.unwrap_or_default();
        match flat.params.as_slice() {
            [Param::Integer(bits)] if flat.has_u64 => {
                Ok(Self::Integer(bits.cast_unsigned().into()))
            }
            [Param::Integer(number)] => Ok(Self::Integer((*number).into())),
            [Param::Text(text)] if text.is_empty() => {
                Err(Error::invalid("a key becomes the name of a group, so it cannot be empty"))
            }
            [Param::Text(text)] => Ok(Self::Text(text.as_str().to_owned())),
            _ => Err(Error::invalid(
                "a key becomes the name of a group, so it must be a string, an integer or a \
                 variant without fields",
            )),
        }
    }

    /// Puts the key in the path of an error, as in `buildings["north"]`.
    pub fn locate(&self, error: Error) -> Error {
        match self {
            Self::Integer(number) => error.in_field(&format!("[{number}]")),
            Self::Text(text) => error.in_field(&format!("[{text:?}]")),
        }
    }
}

/// Prints the name of the key's group.
impl fmt::Display for MapKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}
