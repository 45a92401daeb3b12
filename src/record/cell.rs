//! Parameters in eight bytes each, stored together.

use std::borrow::Cow;

use super::{Encoding, Param, Text};
use crate::error::quoted;

/// One parameter. IGES has no NaN, so the NaN bit patterns hold every kind but the real.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell(u64);

const TAG_SHIFT: u32 = 48;
const PAYLOAD: u64 = (1 << TAG_SHIFT) - 1;
const EMPTY: u64 = 0xFFF9;
const INTEGER: u64 = 0xFFFA;
// The payload of the rest is an offset into the page's bytes.
const WIDE_INTEGER: u64 = 0xFFFB;
const FILE_TEXT: u64 = 0xFFFC;
const NEW_TEXT: u64 = 0xFFFD;
const VERBATIM: u64 = 0xFFFE;

impl Cell {
    pub const EMPTY: Self = Self(EMPTY << TAG_SHIFT);
    pub const ZERO: Self = Self(INTEGER << TAG_SHIFT);

    /// `value` must be finite.
    #[inline]
    pub fn real(value: f64) -> Self {
        debug_assert!(value.is_finite());
        Self(value.to_bits())
    }

    #[inline]
    pub fn small(value: i32) -> Self {
        Self::tagged(INTEGER, i64::from(value) as u64)
    }

    /// `None` if the value needs a place in a page.
    #[inline]
    pub fn integer(value: i64) -> Option<Self> {
        ((value << 16) >> 16 == value).then(|| Self::tagged(INTEGER, value as u64))
    }

    #[inline]
    fn tagged(tag: u64, payload: u64) -> Self {
        Self(tag << TAG_SHIFT | payload & PAYLOAD)
    }

    #[inline]
    fn tag(self) -> u64 {
        self.0 >> TAG_SHIFT
    }

    /// Without an early exit, this compiles to vector instructions.
    #[inline]
    pub fn has_integer(cells: &[Self]) -> bool {
        cells
            .iter()
            .fold(false, |seen, cell| seen | ((cell.0 >> 32) as u32 >> 16 == INTEGER as u32))
    }

    #[inline]
    pub fn as_real(self) -> Option<f64> {
        (self.tag() < EMPTY).then(|| f64::from_bits(self.0))
    }

    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        (self.tag() == INTEGER).then_some(((self.0 << 16) as i64) >> 16)
    }
}

/// A parameter, unpacked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value<'a> {
    Empty,
    Integer(i64),
    Real(f64),
    /// A string in the file's encoding.
    FileText(&'a [u8]),
    /// A string in UTF-8, whatever the file's encoding.
    NewText(&'a [u8]),
    Verbatim(&'a [u8]),
}

impl<'a> Value<'a> {
    /// An integer, a whole-valued real, or the 0 that an empty field stands for.
    pub fn as_integer(self) -> Option<i64> {
        const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
        match self {
            Self::Empty => Some(0),
            Self::Integer(value) => Some(value),
            Self::Real(value) if value.fract() == 0.0 && value.abs() <= EXACT => Some(value as i64),
            _ => None,
        }
    }

    /// Whether it is zero or empty, as what some writers add to the end of every record is.
    pub fn is_padding(self) -> bool {
        self.as_integer() == Some(0)
    }

    pub fn as_real(self) -> Option<f64> {
        match self {
            Self::Empty => Some(0.0),
            Self::Integer(value) => Some(value as f64),
            Self::Real(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_bytes(self) -> Option<&'a [u8]> {
        match self {
            Self::Empty => Some(&[]),
            Self::FileText(bytes) | Self::NewText(bytes) => Some(bytes),
            _ => None,
        }
    }

    pub fn as_str(self, encoding: Encoding) -> Option<Cow<'a, str>> {
        let encoding = if let Self::FileText(_) = self { encoding } else { Encoding::default() };
        self.as_bytes().map(|bytes| encoding.decode(bytes))
    }

    /// Whether the two would be read as the same value.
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

/// The parameters of a run of records, and the bytes of their strings.
#[derive(Clone, Debug, Default)]
pub(crate) struct Page {
    pub cells: Vec<Cell>,
    pub bytes: Vec<u8>,
}

const LENGTH_BYTES: usize = size_of::<u32>();

impl Page {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.bytes.clear();
    }

    /// Stores `bytes` after their length, and returns the offset.
    pub fn intern(&mut self, bytes: &[u8]) -> usize {
        let offset = self.bytes.len();
        self.bytes.extend_from_slice(&(bytes.len() as u32).to_le_bytes());
        self.bytes.extend_from_slice(bytes);
        offset
    }

    /// The cell for `value`. An empty string is an empty field.
    pub fn pack(&mut self, value: Value<'_>) -> Cell {
        let mut stored = |tag: u64, bytes: &[u8]| Cell::tagged(tag, self.intern(bytes) as u64);
        match value {
            Value::Empty | Value::FileText([]) | Value::NewText([]) | Value::Verbatim([]) => {
                Cell::EMPTY
            }
            Value::Real(value) => Cell::real(value),
            Value::Integer(value) => {
                Cell::integer(value).unwrap_or_else(|| stored(WIDE_INTEGER, &value.to_le_bytes()))
            }
            Value::FileText(bytes) => stored(FILE_TEXT, bytes),
            Value::NewText(bytes) => stored(NEW_TEXT, bytes),
            Value::Verbatim(bytes) => stored(VERBATIM, bytes),
        }
    }

    pub fn push(&mut self, value: Value<'_>) {
        let cell = self.pack(value);
        self.cells.push(cell);
    }

    /// Appends parameters from another page.
    #[inline]
    pub fn extend(&mut self, params: Params<'_>) {
        let start = self.cells.len();
        self.cells.extend_from_slice(params.cells);
        if params.bytes.is_empty() {
            return;
        }
        for (at, &cell) in params.cells.iter().enumerate() {
            if cell.tag() >= WIDE_INTEGER {
                self.cells[start + at] = self.pack(params.unpack(cell));
            }
        }
    }

    #[inline]
    pub fn params(&self) -> Params<'_> {
        Params { cells: &self.cells, bytes: &self.bytes }
    }
}

/// The bytes that [`Page::intern`] stored at `offset`, and the offset after them.
pub(super) fn interned(bytes: &[u8], offset: usize) -> (&[u8], usize) {
    let start = offset + LENGTH_BYTES;
    let length = bytes[offset..].first_chunk().map_or(0, |length| u32::from_le_bytes(*length));
    let end = start + length as usize;
    (&bytes[start..end], end)
}

/// The parameters of one record, after its type number.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Params<'a> {
    pub cells: &'a [Cell],
    pub bytes: &'a [u8],
}

impl<'a> Params<'a> {
    #[inline]
    pub fn len(self) -> usize {
        self.cells.len()
    }

    /// The parameters from position `start` on.
    #[inline]
    pub fn skip(self, start: usize) -> Self {
        Self { cells: self.cells.get(start..).unwrap_or_default(), ..self }
    }

    /// The first `count` parameters, or all if there are fewer.
    pub fn take(self, count: usize) -> Self {
        Self { cells: &self.cells[..count.min(self.len())], ..self }
    }

    /// The fields after an early record delimiter are empty.
    #[inline]
    pub fn get(self, at: usize) -> Value<'a> {
        self.cells.get(at).map_or(Value::Empty, |&cell| self.unpack(cell))
    }

    pub fn iter(self) -> impl ExactSizeIterator<Item = Value<'a>> {
        self.cells.iter().map(move |&cell| self.unpack(cell))
    }

    pub fn same_as(self, other: Self) -> bool {
        self.len() == other.len() && self.iter().zip(other.iter()).all(|(a, b)| a.same_as(b))
    }

    #[inline]
    pub fn unpack(self, cell: Cell) -> Value<'a> {
        if let Some(value) = cell.as_real() {
            Value::Real(value)
        } else if let Some(value) = cell.as_integer() {
            Value::Integer(value)
        } else if cell == Cell::EMPTY {
            Value::Empty
        } else {
            self.unpack_stored(cell)
        }
    }

    fn unpack_stored(self, cell: Cell) -> Value<'a> {
        let (bytes, _) = interned(self.bytes, (cell.0 & PAYLOAD) as usize);
        match cell.tag() {
            WIDE_INTEGER => {
                Value::Integer(bytes.first_chunk().map_or(0, |b| i64::from_le_bytes(*b)))
            }
            FILE_TEXT => Value::FileText(bytes),
            NEW_TEXT => Value::NewText(bytes),
            _ => Value::Verbatim(bytes),
        }
    }
}
