//! One parameter, packed into eight bytes.
//!
//! The method is NaN-boxing. IGES cannot spell NaN, so the bit patterns of an `f64` that mean NaN
//! are free to hold the other kinds of parameter. The plain alternative, an enum, would take 16
//! bytes or more, and most of a large model is parameters.
//!
//! | Top 16 bits (the tag) | Low 48 bits (the payload) |
//! |---|---|
//! | below `0xFFF9` | All 64 bits are a real. |
//! | `0xFFF9` | 0: an empty field |
//! | `0xFFFA` | An integer from -2^47 to 2^47 - 1, in two's complement |
//! | `0xFFFB` to `0xFFFE` | The offset of a wider integer or of text, in the bytes of a `Page` |
//!
//! The top 16 bits of a finite `f64` are at most `0xFFEF`, so no real can be mistaken for a tag. A
//! NaN could be, which is why every real is checked to be finite before it is stored.

/// One parameter. Two cells are equal if their bits are, so `0.0` and `-0.0` differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell(u64);

const TAG_BITS: u32 = 16;
const PAYLOAD_BITS: u32 = u64::BITS - TAG_BITS;
const PAYLOAD_MASK: u64 = (1 << PAYLOAD_BITS) - 1;

const EMPTY_TAG: u64 = 0xFFF9;
const INTEGER_TAG: u64 = 0xFFFA;

/// The kinds of parameter that do not fit a cell, and are stored in a page. Each is its own tag.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stored {
    WideInteger = 0xFFFB,
    FileText = 0xFFFC,
    NewText = 0xFFFD,
    Verbatim = 0xFFFE,
}

impl Cell {
    /// An empty field.
    pub const EMPTY: Self = Self(EMPTY_TAG << PAYLOAD_BITS);
    /// The integer 0, which is also the null pointer.
    pub const ZERO: Self = Self(INTEGER_TAG << PAYLOAD_BITS);

    /// The cell of a real, which must be finite.
    #[inline]
    pub fn real(value: f64) -> Self {
        debug_assert!(value.is_finite());
        Self(value.to_bits())
    }

    /// The cell of an integer that is small enough to be sure to fit.
    #[inline]
    pub fn from_i32(value: i32) -> Self {
        Self::tagged(INTEGER_TAG, i64::from(value) as u64)
    }

    /// The cell of an integer, or `None` if it needs more than 48 bits. `Page::pack` takes any.
    #[inline]
    pub fn integer(value: i64) -> Option<Self> {
        let fits = sign_extend_payload(value as u64) == value;
        fits.then(|| Self::tagged(INTEGER_TAG, value as u64))
    }

    /// The cell of a parameter that is at `offset` in the bytes of its page.
    #[inline]
    pub(super) fn stored(kind: Stored, offset: usize) -> Self {
        Self::tagged(kind as u64, offset as u64)
    }

    #[inline]
    fn tagged(tag: u64, payload: u64) -> Self {
        Self(tag << PAYLOAD_BITS | payload & PAYLOAD_MASK)
    }

    #[inline]
    fn tag(self) -> u64 {
        self.0 >> PAYLOAD_BITS
    }

    /// Whether [`Cell::as_integer`] gives a value for any of `cells`.
    ///
    /// `any` would give the same answer, but its early exit keeps the compiler from using vector
    /// instructions. The tags are compared as `u32`s, since baseline x86-64 has no vector
    /// comparison of 64 bits.
    #[inline]
    pub fn has_integer(cells: &[Self]) -> bool {
        cells.iter().fold(false, |seen, cell| {
            let high_half = (cell.0 >> u32::BITS) as u32;
            seen | (high_half >> (u32::BITS - TAG_BITS) == INTEGER_TAG as u32)
        })
    }

    /// The real in this cell. An integer or an empty field is not converted.
    #[inline]
    pub fn as_real(self) -> Option<f64> {
        (self.tag() < EMPTY_TAG).then(|| f64::from_bits(self.0))
    }

    /// The integer in this cell. `None` for any other kind, even an integer of more than 48 bits.
    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        (self.tag() == INTEGER_TAG).then_some(sign_extend_payload(self.0))
    }

    /// Whether the parameter is in the bytes of a page, so that the cell means nothing without it.
    #[inline]
    pub(super) fn is_stored(self) -> bool {
        self.tag() >= Stored::WideInteger as u64
    }

    /// The kind and the offset of a parameter for which [`Cell::is_stored`] is true.
    #[inline]
    pub(super) fn stored_parts(self) -> (Stored, usize) {
        let kind = match self.tag() {
            tag if tag == Stored::WideInteger as u64 => Stored::WideInteger,
            tag if tag == Stored::FileText as u64 => Stored::FileText,
            tag if tag == Stored::NewText as u64 => Stored::NewText,
            _ => Stored::Verbatim,
        };
        (kind, (self.0 & PAYLOAD_MASK) as usize)
    }
}

/// The low 48 of `bits`, as a signed number. This is sign extension: the left shift drops the tag,
/// and the arithmetic right shift puts copies of bit 47 in its place.
#[inline(always)]
fn sign_extend_payload(bits: u64) -> i64 {
    ((bits << TAG_BITS) as i64) >> TAG_BITS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_extreme_reals_keep_their_bits_and_are_no_other_kind() {
        for real in [0.0, 5e-324, f64::MIN_POSITIVE, 1.0, f64::MAX] {
            for real in [real, -real] {
                let cell = Cell::real(real);
                assert_eq!(cell.as_real().map(f64::to_bits), Some(real.to_bits()));
                assert_eq!(cell.as_integer(), None);
                assert!(!cell.is_stored() && !Cell::has_integer(&[cell]));
            }
        }
    }

    #[test]
    fn every_tag_is_a_nan() {
        let stored = [Stored::WideInteger, Stored::FileText, Stored::NewText, Stored::Verbatim];
        let stored = stored.map(|kind| Cell::stored(kind, 0));
        for cell in stored.into_iter().chain([Cell::EMPTY, Cell::ZERO, Cell::from_i32(-1)]) {
            assert!(f64::from_bits(cell.0).is_nan(), "{cell:x?}");
            assert_eq!(cell.as_real(), None);
        }
    }

    #[test]
    fn an_integer_fits_if_it_has_48_bits() {
        let limit = 1 << 47;
        for integer in [-limit, -1, 0, 1, limit - 1] {
            assert_eq!(Cell::integer(integer).and_then(Cell::as_integer), Some(integer));
        }
        for integer in [i64::MIN, -limit - 1, limit, i64::MAX] {
            assert_eq!(Cell::integer(integer), None);
        }
        assert_eq!(Cell::from_i32(i32::MIN).as_integer(), Some(i32::MIN.into()));
        assert_eq!(Cell::from_i32(0), Cell::ZERO);
    }

    #[test]
    fn one_integer_is_found_wherever_it_stands() {
        let others = [Cell::real(1.0), Cell::EMPTY, Cell::stored(Stored::WideInteger, 0)].repeat(7);
        assert!(!Cell::has_integer(&others));
        for index in 0..others.len() {
            let mut cells = others.clone();
            cells[index] = Cell::from_i32(-1);
            assert!(Cell::has_integer(&cells));
        }
    }
}
