//! One parameter, unpacked from its cell, and the conversions that a reader allows it.

use std::borrow::Cow;

use super::{Encoding, Param, Text};
use crate::error::quoted;

/// An `f64` holds every integer up to this magnitude. A larger real may have been rounded.
const MAX_EXACT_INTEGER: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// A parameter that borrows its text. [`Param`] is the public form, which owns it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value<'a> {
    Empty,
    Integer(i64),
    Real(f64),
    /// A string in the file's encoding.
    FileText(&'a [u8]),
    /// A string in UTF-8, whatever the file's encoding.
    NewText(&'a [u8]),
    /// Text that is written without a Hollerith count: a macro statement, or a malformed field.
    Verbatim(&'a [u8]),
}

impl<'a> Value<'a> {
    /// An integer, a whole-valued real, or the 0 that an empty field stands for.
    pub fn as_integer(self) -> Option<i64> {
        match self {
            Self::Empty => Some(0),
            Self::Integer(value) => Some(value),
            Self::Real(value) if value.fract() == 0.0 && value.abs() <= MAX_EXACT_INTEGER => {
                Some(value as i64)
            }
            _ => None,
        }
    }

    /// Whether it is zero or empty. Some writers add such fields to the end of every record.
    pub fn is_padding(self) -> bool {
        self.as_integer() == Some(0)
    }

    /// A real, an integer, or the 0 that an empty field stands for.
    pub fn as_real(self) -> Option<f64> {
        match self {
            Self::Empty => Some(0.0),
            Self::Integer(value) => Some(value as f64),
            Self::Real(value) => Some(value),
            _ => None,
        }
    }

    /// The bytes of a string. An empty field is the empty string, and verbatim text is no string.
    pub fn as_bytes(self) -> Option<&'a [u8]> {
        match self {
            Self::Empty => Some(&[]),
            Self::FileText(bytes) | Self::NewText(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// As [`Value::as_bytes`], decoded. `encoding` is that of the file, so new text ignores it.
    pub fn as_str(self, encoding: Encoding) -> Option<Cow<'a, str>> {
        let encoding = if let Self::FileText(_) = self { encoding } else { Encoding::default() };
        self.as_bytes().map(|bytes| encoding.decode(bytes))
    }

    /// Whether the two would be read as the same value. Unlike `==`, this takes `1` for `1.`, and
    /// tells `0.` from `-0.`.
    pub fn same_as(self, other: Self) -> bool {
        match (self, other) {
            (Self::Real(a), Self::Real(b)) => a.to_bits() == b.to_bits(),
            (Self::Integer(_), Self::Real(_)) | (Self::Real(_), Self::Integer(_)) => {
                self.as_integer() == other.as_integer()
            }
            (Self::FileText(a), Self::NewText(b)) | (Self::NewText(a), Self::FileText(b)) => a == b,
            _ => self == other,
        }
    }

    /// An owned copy, with text from a file decoded by `encoding`.
    pub fn to_param(self, encoding: Encoding) -> Param {
        match self {
            Self::Empty => Param::Empty,
            Self::Integer(value) => Param::Integer(value),
            Self::Real(value) => Param::Real(value),
            Self::FileText(bytes) => Param::Text(Text::decode(bytes, encoding)),
            Self::NewText(bytes) => Param::Text(Text::decode(bytes, Encoding::default())),
            Self::Verbatim(bytes) => Param::Verbatim(Text::decode(bytes, encoding)),
        }
    }

    /// The value as an error message shows it.
    pub fn describe(self) -> String {
        match self {
            Self::Empty => "an empty field".to_owned(),
            Self::Integer(value) => value.to_string(),
            Self::Real(value) => format!("{value:?}"),
            Self::FileText(bytes) | Self::NewText(bytes) => format!("the string {}", quoted(bytes)),
            Self::Verbatim(bytes) => quoted(bytes),
        }
    }
}

impl<'a> From<&'a Param> for Value<'a> {
    fn from(param: &'a Param) -> Self {
        match param {
            Param::Empty => Self::Empty,
            Param::Integer(value) => Self::Integer(*value),
            Param::Real(value) => Self::Real(*value),
            Param::Text(text) => text.into(),
            Param::Verbatim(text) => Self::Verbatim(text.as_bytes()),
        }
    }
}

impl<'a> From<&'a Text> for Value<'a> {
    fn from(text: &'a Text) -> Self {
        if text.is_utf8() {
            Self::NewText(text.as_bytes())
        } else {
            Self::FileText(text.as_bytes())
        }
    }
}
