//! Right-justified numbers of eight columns: directory fields, back-pointers and sequence numbers.
//!
//! The plain way to make one is `format!("{number:8}")`, which is too slow for every line of a
//! file. Here the eight columns are a big-endian `u64`, in which the last column is the lowest
//! byte.

use crate::record::MAX_SECTION_LINES;
use crate::text::columns::{BLANK_FIELD, FIELD_WIDTH, Field};

/// `number`, right-justified. It must fit eight columns, or it loses its first characters.
#[inline(always)]
pub(super) fn right_justified(number: i32) -> Field {
    // Each character is shifted in from the right, and pushes a blank out on the left.
    let shift_in = |columns: u64, byte: u8| columns << 8 | u64::from(byte);
    let blanks = u64::from_be_bytes(BLANK_FIELD);

    if let Ok(digit @ 0..=9) = u8::try_from(number) {
        return shift_in(blanks, b'0' + digit).to_be_bytes();
    }
    itoa::Buffer::new().format(number).bytes().fold(blanks, shift_in).to_be_bytes()
}

/// A line's section letter and sequence number, as columns 73 to 80 hold them.
#[derive(Clone, Copy)]
pub(super) struct Sequence(Field);

impl Sequence {
    /// The columns of line `number`. To start a section, make line 0 and advance it.
    pub fn new(letter: u8, number: usize) -> Self {
        let mut columns = right_justified(number.min(MAX_SECTION_LINES) as i32);
        columns[0] = letter;
        Self(columns)
    }

    pub fn columns(self) -> Field {
        self.0
    }

    /// Steps to the next line, and returns its columns.
    ///
    /// This counts in the text itself, like an odometer, instead of formatting each number. Nine
    /// times in ten, only the last digit changes. After 9,999,999 the digits wrap to zeros and the
    /// letter stays, so the caller must check the length of the section.
    #[inline(always)]
    pub fn advance(&mut self) -> Field {
        const DIGIT_BITS: usize = 8 * (FIELD_WIDTH - 1);
        /// This bit turns a blank (0x20) into `0` (0x30), and is set already in every digit.
        const BLANK_TO_ZERO: u64 = 0x10;

        let mut columns = u64::from_be_bytes(self.0);
        for shift in (0..DIGIT_BITS).step_by(8) {
            if (columns >> shift) as u8 != b'9' {
                columns = (columns | BLANK_TO_ZERO << shift) + (1 << shift);
                break;
            }
            // A 9 becomes a 0, and carries into the column before it.
            columns -= 9 << shift;
        }
        self.0 = columns.to_be_bytes();
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_agree_with_the_standard_library() {
        for number in (-11..=11).chain([256, 1_234_567, -9_999_999, 99_999_999]) {
            assert_eq!(right_justified(number), format!("{number:8}").as_bytes());
        }
    }

    #[test]
    fn counting_agrees_with_formatting() {
        for start in [0, 9_900, 99_900, 999_900, 9_999_000] {
            let mut sequence = Sequence::new(b'P', start);
            for number in start + 1..start + 1000 {
                assert_eq!(sequence.advance(), format!("P{number:7}").as_bytes());
            }
        }
    }

    #[test]
    fn counting_past_the_last_line_keeps_the_letter() {
        assert_eq!(&Sequence::new(b'P', MAX_SECTION_LINES).advance(), b"P0000000");
    }
}
