//! The public, owned forms of a record and of a parameter, and the serde forms of a parameter.

use std::fmt;

use serde::de::{Error as _, IgnoredAny, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::handoff::{Portable, serde_by_handoff};
use super::{Directory, Text, json_number};
use crate::error::Error;

/// Any entity, untyped: a directory entry and a list of parameters.
///
/// `model.get::<Record>(..)` reads every entity this way, and `model.add(&record)` writes one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// The directory entry, with the type and form.
    pub directory: Directory,
    /// The parameters after the type number, with the trailing pointer groups.
    pub params: Vec<Param>,
    /// The text after the record delimiter.
    pub comment: Text,
}

/// One parameter of any kind. A pointer is an integer here.
///
/// In JSON it is `null`, a number, a string or `{"verbatim": "..."}`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Param {
    /// An empty field, which stands for its default.
    #[default]
    Empty,
    /// An integer.
    Integer(i64),
    /// A real.
    Real(f64),
    /// A Hollerith string.
    Text(Text),
    /// Text that is neither a number nor a string: a macro statement, or a malformed field.
    Verbatim(Text),
}

impl Param {
    /// Refuses a value that IGES cannot hold.
    pub(crate) fn check(&self) -> Result<(), Error> {
        match self {
            Self::Real(value) if !value.is_finite() => Err(Self::not_finite(*value)),
            Self::Text(text) | Self::Verbatim(text) => text.check(),
            _ => Ok(()),
        }
    }

    #[cold]
    pub(crate) fn not_finite(value: f64) -> Error {
        Error::invalid(format!("IGES has no way to write {value}; a real must be finite"))
    }
}

/// The form of a [`Param`] in binary formats, which may be unable to tell what kind a value is.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Param")]
enum Tagged {
    Empty,
    Integer(i64),
    Real(f64),
    Text(Text),
    Verbatim(Text),
}

impl Portable for Param {
    const NAME: &'static str = "Param";

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            return Tagged::serialize(self, serializer);
        }
        match self {
            Self::Empty => serializer.serialize_none(),
            Self::Integer(value) => serializer.serialize_i64(*value),
            Self::Real(value) => serializer.serialize_f64(*value),
            Self::Text(text) => text.write(serializer),
            Self::Verbatim(text) => {
                let mut map = serializer.serialize_map(Some(1))?;
                map.serialize_entry("verbatim", text)?;
                map.end()
            }
        }
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(Untagged)
        } else {
            Tagged::deserialize(deserializer)
        }
    }
}

serde_by_handoff!(Param);

/// Reads a [`Param`] from a human-readable format, by the kind of value that it finds.
struct Untagged;

impl<'de> Visitor<'de> for Untagged {
    type Value = Param;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("null, a number or a string")
    }

    fn visit_unit<E>(self) -> Result<Param, E> {
        Ok(Param::Empty)
    }

    fn visit_none<E>(self) -> Result<Param, E> {
        Ok(Param::Empty)
    }

    fn visit_i64<E>(self, value: i64) -> Result<Param, E> {
        Ok(Param::Integer(value))
    }

    fn visit_u64<E: serde::de::Error>(self, value: u64) -> Result<Param, E> {
        i64::try_from(value).map(Param::Integer).map_err(E::custom)
    }

    // `serde_json::Value` gives these two only under `arbitrary_precision`, and otherwise a real.
    fn visit_i128<E: serde::de::Error>(self, value: i128) -> Result<Param, E> {
        json_number::parse(&value.to_string()).map_err(E::custom)
    }

    fn visit_u128<E: serde::de::Error>(self, value: u128) -> Result<Param, E> {
        json_number::parse(&value.to_string()).map_err(E::custom)
    }

    fn visit_f64<E>(self, value: f64) -> Result<Param, E> {
        Ok(Param::Real(value))
    }

    fn visit_str<E>(self, text: &str) -> Result<Param, E> {
        Ok(Param::Text(text.into()))
    }

    // An untagged enum would be shorter, but it buffers its input, and a buffered number of
    // arbitrary precision can no longer be read as a number.
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Param, A::Error> {
        let mut verbatim = None;
        let mut text = None;
        let mut bytes = None;
        let mut has_unknown_key = false;

        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                json_number::TOKEN => {
                    let digits: String = map.next_value()?;
                    return json_number::parse(&digits).map_err(A::Error::custom);
                }
                "verbatim" => verbatim = Some(map.next_value()?),
                "text" => text = Some(map.next_value()?),
                "bytes" => bytes = Some(map.next_value()?),
                _ => {
                    map.next_value::<IgnoredAny>()?;
                    has_unknown_key = true;
                }
            }
        }

        match (verbatim, text, bytes) {
            (Some(verbatim), _, _) => Ok(Param::Verbatim(verbatim)),
            (None, Some(text), Some(bytes)) if !has_unknown_key => {
                Ok(Param::Text(Text::with_bytes(text, bytes)))
            }
            _ => Err(A::Error::custom(
                "expected an object with `verbatim`, or with `text` and `bytes`",
            )),
        }
    }
}
