//! The parameters of many records, stored together so that a record needs no allocation of its own.

use super::cell::Stored;
use super::{Cell, Value};

/// The parameters of a run of records.
#[derive(Clone, Debug, Default)]
pub(crate) struct Page {
    /// One cell for each parameter, record after record.
    pub cells: Vec<Cell>,
    /// What does not fit a cell: text, wide integers, comments and line tables. Each is a *blob*,
    /// which is a little-endian `u32` length and then that many bytes.
    pub bytes: Vec<u8>,
}

impl Page {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.bytes.clear();
    }

    /// Appends a blob, and returns the offset at which [`read_blob`] finds it.
    pub(super) fn push_blob(&mut self, blob: &[u8]) -> usize {
        let offset = self.bytes.len();
        self.bytes.extend_from_slice(&(blob.len() as u32).to_le_bytes());
        self.bytes.extend_from_slice(blob);
        offset
    }

    /// Returns the cell for `value`, without adding it to `cells`. If `value` does not fit a cell,
    /// it is stored here, and the cell is valid only for this page. Empty text is an empty field.
    pub fn pack(&mut self, value: Value<'_>) -> Cell {
        let mut store = |kind: Stored, blob: &[u8]| Cell::stored(kind, self.push_blob(blob));
        match value {
            Value::Empty | Value::FileText([]) | Value::NewText([]) | Value::Verbatim([]) => {
                Cell::EMPTY
            }
            Value::Real(real) => Cell::real(real),
            Value::Integer(integer) => match Cell::integer(integer) {
                Some(cell) => cell,
                None => store(Stored::WideInteger, &integer.to_le_bytes()),
            },
            Value::FileText(text) => store(Stored::FileText, text),
            Value::NewText(text) => store(Stored::NewText, text),
            Value::Verbatim(text) => store(Stored::Verbatim, text),
        }
    }

    /// Appends one parameter.
    pub fn push(&mut self, value: Value<'_>) {
        let cell = self.pack(value);
        self.cells.push(cell);
    }

    /// Appends parameters from another page, with the blobs that they point to.
    #[inline]
    pub fn extend(&mut self, params: Params<'_>) {
        let start = self.cells.len();
        self.cells.extend_from_slice(params.cells);
        if params.bytes.is_empty() {
            return;
        }

        for (index, &cell) in params.cells.iter().enumerate() {
            if cell.is_stored() {
                self.cells[start + index] = self.pack(params.unpack(cell));
            }
        }
    }

    /// All the parameters on the page.
    #[inline]
    pub fn params(&self) -> Params<'_> {
        Params { cells: &self.cells, bytes: &self.bytes }
    }
}

/// Returns the blob at `offset` in the `bytes` of a page, and the offset after it.
pub(super) fn read_blob(bytes: &[u8], offset: usize) -> (&[u8], usize) {
    let length = bytes[offset..].first_chunk().map_or(0, |length| u32::from_le_bytes(*length));
    let start = offset + size_of::<u32>();
    let end = start + length as usize;
    (&bytes[start..end], end)
}

/// The parameters of one record, after its type number. Index 0 is the standard's parameter 1.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Params<'a> {
    pub cells: &'a [Cell],
    /// All the bytes of the page that the cells are from.
    pub bytes: &'a [u8],
}

impl<'a> Params<'a> {
    #[inline]
    pub fn len(self) -> usize {
        self.cells.len()
    }

    /// The parameters from index `start` on.
    #[inline]
    pub fn skip(self, start: usize) -> Self {
        Self { cells: self.cells.get(start..).unwrap_or_default(), ..self }
    }

    /// The first `count` parameters, or all if there are fewer.
    pub fn take(self, count: usize) -> Self {
        Self { cells: &self.cells[..count.min(self.len())], ..self }
    }

    /// The parameter at `index`. One beyond the end is empty, because a record may end early.
    #[inline]
    pub fn get(self, index: usize) -> Value<'a> {
        self.cells.get(index).map_or(Value::Empty, |&cell| self.unpack(cell))
    }

    pub fn iter(self) -> impl ExactSizeIterator<Item = Value<'a>> {
        self.cells.iter().map(move |&cell| self.unpack(cell))
    }

    /// Whether the two have the same length, and agree throughout by [`Value::same_as`].
    pub fn same_as(self, other: Self) -> bool {
        self.len() == other.len() && self.iter().zip(other.iter()).all(|(a, b)| a.same_as(b))
    }

    /// The value of `cell`, which must be from the same page.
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
        let (kind, offset) = cell.stored_parts();
        let (blob, _) = read_blob(self.bytes, offset);
        match kind {
            Stored::WideInteger => {
                Value::Integer(blob.first_chunk().map_or(0, |bytes| i64::from_le_bytes(*bytes)))
            }
            Stored::FileText => Value::FileText(blob),
            Stored::NewText => Value::NewText(blob),
            Stored::Verbatim => Value::Verbatim(blob),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_value_survives_packing_and_a_move_to_another_page() {
        let values = [
            Value::Empty,
            Value::Real(-2.5),
            Value::Integer(-7),
            Value::Integer(1 << 47),
            Value::Integer(i64::MIN),
            Value::FileText(b"Ma\xdf"),
            Value::NewText(b"new"),
            Value::Verbatim(b"ENDM"),
        ];
        let mut page = Page::default();
        for value in values {
            page.push(value);
        }
        assert_eq!(page.params().iter().collect::<Vec<_>>(), values);

        let mut other = Page::default();
        other.push(Value::NewText(b"this moves every offset"));
        other.extend(page.params());
        assert_eq!(other.params().skip(1).iter().collect::<Vec<_>>(), values);
    }

    #[test]
    fn empty_text_is_an_empty_field() {
        for value in [Value::FileText(b""), Value::NewText(b""), Value::Verbatim(b"")] {
            assert_eq!(Page::default().pack(value), Cell::EMPTY);
        }
    }
}
