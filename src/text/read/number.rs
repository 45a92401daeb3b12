//! Numbers from text, without a copy for any spelling of the exponent.

use crate::record::Value;

const ONES: u64 = 0x0101_0101_0101_0101;
const ZEROS: u64 = ONES * b'0' as u64;
pub(super) const BLANKS: u64 = ONES * b' ' as u64;
/// A `u64` holds any 19 digits.
const MAX_DIGITS: usize = 19;

const fn powers<const N: usize>(base: u64) -> [u64; N] {
    let mut table = [1; N];
    let mut at = 1;
    while at < N {
        table[at] = table[at - 1] * base;
        at += 1;
    }
    table
}

const TENS: [u64; 9] = powers(10);
const FIVES: [u64; 28] = powers(5);
const EXACT_TENS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// The top bit of each byte that is above 9.
#[inline(always)]
fn not_digits(values: u64) -> u64 {
    (values.wrapping_add(ONES * 0x76) | values) & (ONES * 0x80)
}

/// The number that eight digit values spell, the first in the lowest byte.
#[inline(always)]
fn eight_digits(values: u64) -> u64 {
    let pairs = (values.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let quads = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    quads.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The value of eight columns that hold blanks and then digits.
#[inline(always)]
pub(super) fn right_justified(columns: u64) -> Option<u32> {
    let digit_bytes = ((columns >> 4) & ONES) * 0xFF;
    let blank_bytes = !digit_bytes;
    let values = (columns ^ ZEROS) & digit_bytes;
    let blanks_lead = blank_bytes & blank_bytes.wrapping_add(1);
    let faults = blanks_lead | ((columns ^ BLANKS) & blank_bytes) | not_digits(values);
    (faults == 0).then(|| eight_digits(values) as u32)
}

/// The value of a run of digits, which saturates, and its length.
pub(super) fn leading_count(text: &[u8]) -> (usize, usize) {
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit());
    digits.fold((0, 0), |(value, length), digit| {
        (value.saturating_mul(10).saturating_add(usize::from(digit - b'0')), length + 1)
    })
}

/// Appends the digits at `at` to `value`, which may wrap, and returns where they end.
#[inline(always)]
fn digits(text: &[u8], mut at: usize, value: &mut u64) -> usize {
    while let Some(chunk) = text.get(at..).and_then(<[u8]>::first_chunk) {
        let values = u64::from_le_bytes(*chunk) ^ ZEROS;
        let count = not_digits(values).trailing_zeros() as usize / 8;
        if count == 8 {
            *value = value.wrapping_mul(TENS[8]).wrapping_add(eight_digits(values));
            at += 8;
            continue;
        }
        // In two steps, because a shift by 64 is not allowed.
        let kept = values << 8 << (56 - 8 * count);
        *value = value.wrapping_mul(TENS[count]).wrapping_add(eight_digits(kept));
        return at + count;
    }
    while let Some(digit) = text.get(at).filter(|byte| byte.is_ascii_digit()) {
        *value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        at += 1;
    }
    at
}

/// A number at the start of a field.
pub(super) struct Number {
    pub value: Value<'static>,
    pub end: usize,
    pub lower_case: bool,
}

/// Reads the number at `start`. `None` if there is none, or it is beyond an `f64`.
#[inline(always)]
pub(super) fn scan(text: &[u8], start: usize) -> Option<Number> {
    let byte = |at: usize| text.get(at).copied().unwrap_or(0);
    let negative = byte(start) == b'-';
    let first = start + usize::from(negative || byte(start) == b'+');
    let (mut mantissa, mut end) = (0u64, first);
    // The whole part is short, and a plain loop over it is predicted well.
    while byte(end).is_ascii_digit() {
        mantissa = mantissa.wrapping_mul(10).wrapping_add(u64::from(byte(end) - b'0'));
        end += 1;
    }
    let (mut count, mut exponent) = (end - first, 0i64);
    let mut is_real = byte(end) == b'.';
    if is_real {
        let fraction = end + 1;
        end = digits(text, fraction, &mut mantissa);
        count += end - fraction;
        exponent = -((end - fraction) as i64);
    }
    if count == 0 {
        return None;
    }
    let letter = byte(end);
    let has_exponent = letter | 0x21 == b'e';
    if has_exponent {
        let sign = byte(end + 1);
        end += 1 + usize::from(sign == b'-' || sign == b'+');
        let (size, length) = leading_count(text.get(end..)?);
        if length == 0 {
            return None;
        }
        let size = size.min(1 << 30) as i64;
        exponent += if sign == b'-' { -size } else { size };
        end += length;
        is_real = true;
    }
    let value = if !is_real && count < MAX_DIGITS {
        Value::Integer(if negative { -(mantissa as i64) } else { mantissa as i64 })
    } else if let Some(size) =
        (is_real && fits(&text[first..], count)).then(|| exact(mantissa, exponent)).flatten()
    {
        Value::Real(f64::from_bits(size.to_bits() | u64::from(negative) << 63))
    } else {
        by_standard_library(&text[start..end])?
    };
    Some(Number { value, end, lower_case: has_exponent && letter.is_ascii_lowercase() })
}

/// Whether `count` digits fit a `u64`, once their leading zeros are left out.
#[inline(always)]
fn fits(number: &[u8], count: usize) -> bool {
    let zeros = || {
        number
            .iter()
            .take_while(|byte| matches!(byte, b'0' | b'.'))
            .filter(|&&byte| byte == b'0')
            .count()
    };
    count <= MAX_DIGITS || count <= MAX_DIGITS + zeros()
}

/// `mantissa * 10^exponent`, correctly rounded, where one operation gives that.
#[inline(always)]
fn exact(mantissa: u64, exponent: i64) -> Option<f64> {
    let size = exponent.unsigned_abs() as usize;
    if mantissa <= 1 << f64::MANTISSA_DIGITS && size < EXACT_TENS.len() {
        let whole = mantissa as i64 as f64;
        return Some(if exponent < 0 {
            whole / EXACT_TENS[size]
        } else {
            whole * EXACT_TENS[size]
        });
    }
    if exponent > 0 || mantissa == 0 {
        return None;
    }
    // 10^n is 5^n * 2^n. The shift leaves a quotient of 62 or 63 bits, and an inexact one is
    // marked in its lowest bit, so that the conversion rounds as if it saw them all.
    let divisor = *FIVES.get(size)?;
    let shift = (62 + mantissa.leading_zeros()).checked_sub(divisor.leading_zeros())?;
    let dividend = u128::from(mantissa) << shift;
    let quotient = (dividend / u128::from(divisor)) as u64;
    let inexact = quotient.wrapping_mul(divisor) != dividend as u64;
    let scale = f64::from_bits((1023 - u64::from(shift) - size as u64) << 52);
    Some((quotient | u64::from(inexact)) as i64 as f64 * scale)
}

#[inline(never)]
fn by_standard_library(number: &[u8]) -> Option<Value<'static>> {
    let (mut short, mut long) = ([0; 64], Vec::new());
    let copy = short.get_mut(..number.len()).unwrap_or_else(|| {
        long.resize(number.len(), 0);
        &mut long
    });
    for (to, &from) in copy.iter_mut().zip(number) {
        *to = if from | 0x20 == b'd' { b'e' } else { from };
    }
    let text = std::str::from_utf8(copy).ok()?;
    if let Ok(integer) = text.parse() {
        return Some(Value::Integer(integer));
    }
    text.parse().ok().filter(|real: &f64| real.is_finite()).map(Value::Real)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn reals_agree_with_the_standard_library(
            mantissa: u64, length in 1..=20usize, point in 0..=20usize, zeros in 0..6usize, exponent in -40..30i32, pad in 0..9usize,
        ) {
            let digits = format!("{}{}", "0".repeat(zeros), &format!("{mantissa:020}")[20 - length..]);
            let (whole, fraction) = digits.split_at(point.min(digits.len()));
            let expected: f64 = format!("-{whole}.{fraction}e{exponent}").parse().unwrap();
            let text = format!("-{whole}.{fraction}D{exponent}{}", ",".repeat(pad));
            let Value::Real(read) = scan(text.as_bytes(), 0).unwrap().value else { panic!("not a real") };
            prop_assert_eq!(read.to_bits(), expected.to_bits());
        }

        #[test]
        fn ties_round_to_even(odd in (1u64 << 52)..(1 << 53), halvings in 1..4u32) {
            let digits = (2 * odd + 1) * 5u64.pow(halvings);
            let text = format!("{digits}E-{halvings}");
            prop_assert_eq!(scan(text.as_bytes(), 0).unwrap().value, Value::Real(text.parse().unwrap()));
        }

        #[test]
        fn eight_columns_agree_with_a_plain_reading(columns in proptest::array::uniform8(prop::sample::select(&b"   0019-:/\0\x10\xb5"[..]))) {
            let digits = &columns[columns.iter().take_while(|&&byte| byte == b' ').count()..];
            let expected = digits.iter().all(u8::is_ascii_digit).then(|| leading_count(digits).0 as u32);
            prop_assert_eq!(right_justified(u64::from_le_bytes(columns)), expected);
        }
    }
}
