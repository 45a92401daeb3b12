//! Reads runs of decimal digits, eight at a time where that pays.
//!
//! The method is SWAR ("SIMD within a register"). Eight bytes of text are loaded into a `u64`,
//! little-endian, so that the first is the lowest byte. Ordinary arithmetic then acts on all eight
//! at once. This replaces the loop `value = 10 * value + digit`, which [`leading_count`] still is,
//! and which needs a multiplication and a branch for each digit.
//!
//! Below, *values* are bytes of text XORed with `b'0'`. That turns each digit into its value, from
//! 0 to 9, and every other byte into something above 9.

/// A byte times this constant is that byte in all eight places.
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
const EIGHT_ZEROS: u64 = EACH_BYTE * b'0' as u64;
const EIGHT_BLANKS: u64 = EACH_BYTE * b' ' as u64;

const POWERS_OF_TEN: [u64; 9] = powers(10);

/// The first `N` powers of `base`, from the zeroth.
pub(super) const fn powers<const N: usize>(base: u64) -> [u64; N] {
    let mut table = [1; N];
    let mut exponent = 1;
    while exponent < N {
        table[exponent] = table[exponent - 1] * base;
        exponent += 1;
    }
    table
}

/// Sets the top bit of each byte of `values` that is above 9, and clears all other bits.
///
/// Adding 0x76 takes a byte from 10 to 0x7F up to 0x80 or more, and the OR catches a byte whose
/// top bit was set already. A byte of 0x8A or more carries into the next, and may flag it wrongly.
/// So callers may rely only on the lowest flag, and on whether there is any.
#[inline(always)]
fn non_digit_flags(values: u64) -> u64 {
    (values.wrapping_add(EACH_BYTE * 0x76) | values) & (EACH_BYTE * 0x80)
}

/// The number that eight `values` spell. Each must be from 0 to 9.
///
/// Each step joins neighbors, in one multiplication: digits into pairs, pairs into fours, and
/// fours into the result. Multiplying by `10 << 8 | 1` adds ten times each byte to the byte above
/// it, and the shift and mask keep every other sum. No sum overflows its lane, because 99 fits 8
/// bits, 9,999 fits 16, and 99,999,999 fits 32.
#[inline(always)]
fn join_eight_digits(values: u64) -> u64 {
    let pairs = (values.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// How many of eight `columns` are blank before the first that is not.
///
/// The XOR turns each blank into a zero byte, so the count is that of the low zero bytes.
#[inline(always)]
pub(super) fn leading_blanks(columns: u64) -> usize {
    (columns ^ EIGHT_BLANKS).trailing_zeros() as usize / 8
}

/// The value of eight `columns` that hold blanks and then digits. Eight blanks are 0.
///
/// Anything else gives `None`, even a sign or a trailing blank.
#[inline(always)]
pub(super) fn right_justified(columns: u64) -> Option<u32> {
    // Bit 4 is set in every digit (0x30 to 0x39) and clear in a blank (0x20). It sorts the bytes
    // into those that ought to be digits and those that ought to be blanks.
    let digit_mask = ((columns >> 4) & EACH_BYTE) * 0xFF;
    let blank_mask = !digit_mask;
    let values = (columns ^ EIGHT_ZEROS) & digit_mask;

    // The blanks all come first if their mask is 2^n - 1, which shares no bit with 2^n.
    let misplaced_blanks = blank_mask & blank_mask.wrapping_add(1);
    let false_blanks = (columns ^ EIGHT_BLANKS) & blank_mask;
    let false_digits = non_digit_flags(values);

    if misplaced_blanks | false_blanks | false_digits == 0 {
        Some(join_eight_digits(values) as u32)
    } else {
        None
    }
}

/// Returns the value of the digits at the start of `text`, and how many there are. A value that is
/// too large becomes `usize::MAX`.
#[inline]
pub(super) fn leading_count(text: &[u8]) -> (usize, usize) {
    let mut value = 0usize;
    let mut length = 0;
    while length < text.len() && text[length].is_ascii_digit() {
        value = value.saturating_mul(10).saturating_add(usize::from(text[length] - b'0'));
        length += 1;
    }
    (value, length)
}

/// Appends the digits at `offset` to those of `value`, and returns the offset after them.
///
/// `value` wraps if it outgrows a `u64`, so the caller must check the number of digits.
#[inline(always)]
pub(super) fn append_digits(text: &[u8], mut offset: usize, value: &mut u64) -> usize {
    while let Some(chunk) = text.get(offset..).and_then(<[u8]>::first_chunk) {
        let values = u64::from_le_bytes(*chunk) ^ EIGHT_ZEROS;
        let count = non_digit_flags(values).trailing_zeros() as usize / 8;
        if count == 8 {
            *value = value.wrapping_mul(POWERS_OF_TEN[8]).wrapping_add(join_eight_digits(values));
            offset += 8;
            continue;
        }

        // The shift drops the bytes after the digits, and brings in leading zeros. It takes two
        // steps because a `count` of 0 needs a shift by 64, which is not allowed.
        let padded = values << 8 << (56 - 8 * count);
        *value = value.wrapping_mul(POWERS_OF_TEN[count]).wrapping_add(join_eight_digits(padded));
        return offset + count;
    }

    // Fewer than eight bytes are left.
    while let Some(digit) = text.get(offset).filter(|byte| byte.is_ascii_digit()) {
        *value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        offset += 1;
    }
    offset
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_of_any_length_ends_at_any_other_byte() {
        let digits = "9876543210987654329";
        for length in 0..=digits.len() {
            let expected = digits[..length].parse::<u64>().unwrap_or(0);
            for stop in (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()) {
                // Nines are what a carry out of `stop` flags wrongly.
                for rest in [&b""[..], b"99999999"] {
                    let text = [&digits.as_bytes()[..length], &[stop], rest].concat();
                    let mut value = 0;
                    assert_eq!(append_digits(&text, 0, &mut value), length);
                    assert_eq!(value, expected);
                }
            }
        }
    }

    #[test]
    fn a_count_saturates() {
        assert_eq!(leading_count(b"007H"), (7, 3));
        assert_eq!(leading_count(b" 7"), (0, 0));
        assert_eq!(leading_count(&[b'9'; 30]), (usize::MAX, 30));
    }

    #[test]
    fn leading_blanks_are_counted() {
        for count in 0..=8 {
            let mut columns = [b' '; 8];
            if let Some(column) = columns.get_mut(count) {
                *column = b'0';
            }
            assert_eq!(leading_blanks(u64::from_le_bytes(columns)), count);
        }
    }
}
