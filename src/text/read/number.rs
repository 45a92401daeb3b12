//! Parses the integers and reals of free-format text (§2.2.2).
//!
//! A real has the same bits as `str::parse` would give: the nearest `f64`, with ties to even. That
//! function cannot be used directly, since it must be told where the number ends and does not know
//! the exponent letter `D`. So [`scan`] collects the digits in one pass, as
//! `mantissa * 10^exponent`, and converts them by the first of three methods that applies:
//!
//! 1. [`by_float_arithmetic`], for up to about 16 digits and an exponent from -22 to 22.
//! 2. [`by_integer_division`], for up to 19 digits and an exponent from -27 to 0.
//! 3. [`by_standard_library`], for all the rest, on a copy.

use super::digits::{append_digits, leading_count, powers};
use crate::record::Value;

/// A `u64` holds any 19 digits, and an `i64` any 18.
const MAX_MANTISSA_DIGITS: usize = 19;

/// A written exponent is cut down to this, so that sums with it cannot overflow. The value does
/// not matter, as long as it is far beyond the range of the first two methods.
const MAX_WRITTEN_EXPONENT: usize = 1 << 30;

/// The powers of ten that an `f64` holds exactly.
const EXACT_POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// The powers of five that a `u64` holds.
const POWERS_OF_FIVE: [u64; 28] = powers(5);

// An `f64` is a sign bit, an exponent with a bias added, and the bits of a fraction.
const F64_SIGN_SHIFT: u32 = 63;
const F64_EXPONENT_SHIFT: u32 = 52;
const F64_EXPONENT_BIAS: u64 = 1023;

/// A number that was found in text.
pub(super) struct Number {
    /// An integer or a real.
    pub value: Value<'static>,
    /// The offset after its last byte.
    pub end: usize,
    pub has_lower_case_exponent: bool,
}

/// Reads the number at `start`, whatever follows it.
///
/// It is an integer if it has neither a point nor an exponent, and fits an `i64`. Returns `None`
/// if there is no digit, if an exponent letter has no digits, or if the number overflows an `f64`.
#[inline(always)]
pub(super) fn scan(text: &[u8], start: usize) -> Option<Number> {
    let is_negative = byte_at(text, start) == b'-';
    let digits_start = start + usize::from(is_negative || byte_at(text, start) == b'+');

    // The whole part is usually a digit or two, for which a plain loop is quickest.
    let mut mantissa = 0u64;
    let mut end = digits_start;
    while byte_at(text, end).is_ascii_digit() {
        mantissa = mantissa.wrapping_mul(10).wrapping_add(u64::from(byte_at(text, end) - b'0'));
        end += 1;
    }
    let mut digit_count = end - digits_start;

    let mut exponent = 0i64;
    let has_point = byte_at(text, end) == b'.';
    if has_point {
        let fraction_start = end + 1;
        end = append_digits(text, fraction_start, &mut mantissa);
        digit_count += end - fraction_start;
        exponent = -((end - fraction_start) as i64);
    }
    if digit_count == 0 {
        return None;
    }

    let letter = byte_at(text, end);
    let has_exponent = is_exponent_letter(letter);
    if has_exponent {
        end += 1;
        exponent += scan_exponent(text, &mut end)?;
    }

    let is_real = has_point || has_exponent;
    let value = if !is_real && digit_count < MAX_MANTISSA_DIGITS {
        Value::Integer(if is_negative { -(mantissa as i64) } else { mantissa as i64 })
    } else if is_real
        && mantissa_is_intact(&text[digits_start..], digit_count)
        && let Some(magnitude) = to_real(mantissa, exponent)
    {
        // Setting the sign bit is `-magnitude` without a branch on a sign that is hard to predict.
        Value::Real(f64::from_bits(magnitude.to_bits() | u64::from(is_negative) << F64_SIGN_SHIFT))
    } else {
        by_standard_library(&text[start..end])?
    };
    Some(Number {
        value,
        end,
        has_lower_case_exponent: has_exponent && letter.is_ascii_lowercase(),
    })
}

/// The byte at `offset`. Beyond the text it is NUL, which is no part of any number.
#[inline(always)]
fn byte_at(text: &[u8], offset: usize) -> u8 {
    text.get(offset).copied().unwrap_or(0)
}

/// The same as `matches!(byte, b'D' | b'E' | b'd' | b'e')`, in one comparison.
///
/// This is ASCII case folding with one more bit. The cases of a letter differ only in bit 0x20,
/// and `d` (0x64) differs from `e` (0x65) only in bit 0x01. So setting both bits turns these four
/// bytes into `e`, and no others.
#[inline(always)]
fn is_exponent_letter(byte: u8) -> bool {
    byte | 0x21 == b'e'
}

/// Reads the sign and digits that follow an exponent letter, and moves `offset` past them.
#[inline(always)]
fn scan_exponent(text: &[u8], offset: &mut usize) -> Option<i64> {
    let sign = byte_at(text, *offset);
    *offset += usize::from(sign == b'-' || sign == b'+');
    let (magnitude, length) = leading_count(text.get(*offset..)?);
    if length == 0 {
        return None;
    }
    *offset += length;

    let magnitude = magnitude.min(MAX_WRITTEN_EXPONENT) as i64;
    Some(if sign == b'-' { -magnitude } else { magnitude })
}

/// Whether the `digit_count` digits at the start of `number` are too few to have wrapped a `u64`.
/// Leading zeros do not count, on either side of the point.
#[inline(always)]
fn mantissa_is_intact(number: &[u8], digit_count: usize) -> bool {
    if digit_count <= MAX_MANTISSA_DIGITS {
        return true;
    }
    let prefix = number.iter().take_while(|byte| matches!(byte, b'0' | b'.'));
    let leading_zeros = prefix.filter(|&&byte| byte == b'0').count();
    digit_count <= MAX_MANTISSA_DIGITS + leading_zeros
}

/// `mantissa * 10^exponent`, correctly rounded, or `None` if neither quick method applies.
#[inline(always)]
fn to_real(mantissa: u64, exponent: i64) -> Option<f64> {
    let power = exponent.unsigned_abs() as usize;
    if mantissa <= 1 << f64::MANTISSA_DIGITS && power < EXACT_POWERS_OF_TEN.len() {
        Some(by_float_arithmetic(mantissa, exponent))
    } else if exponent <= 0 && mantissa != 0 {
        by_integer_division(mantissa, power)
    } else {
        None
    }
}

/// `mantissa * 10^exponent`, for a mantissa of up to 2^53 and an exponent from -22 to 22.
///
/// This is Clinger's fast path. Both operands are exact as `f64`s, so the only rounding is that of
/// one multiplication or division, which IEEE 754 does correctly.
#[inline(always)]
fn by_float_arithmetic(mantissa: u64, exponent: i64) -> f64 {
    // A signed integer converts in one instruction, and an unsigned one may take several.
    let mantissa = mantissa as i64 as f64;
    let scale = EXACT_POWERS_OF_TEN[exponent.unsigned_abs() as usize];
    if exponent < 0 { mantissa / scale } else { mantissa * scale }
}

/// `mantissa / 10^power`, for a mantissa other than 0. `None` if `power` is above 27, or if it is 0
/// and the mantissa has all 64 bits.
///
/// This serves reals that are written with 17 digits, whose mantissas are above 2^53. Since 10^n is
/// 5^n * 2^n, only the division by 5^n is inexact. It is done in integers, with more bits than an
/// `f64` keeps. Any remainder sets the quotient's lowest bit, as a *sticky bit* ("round to odd").
/// The conversion to `f64` can then tell a tie from a value just above one, and so rounds as if it
/// saw every bit.
#[inline(always)]
fn by_integer_division(mantissa: u64, power: usize) -> Option<f64> {
    /// The dividend is made this many bits longer than the divisor. The quotient then has 62 or
    /// 63 bits, which is more than the 53 of an `f64` and still fits an `i64`.
    const QUOTIENT_BITS: u32 = 62;

    let divisor = *POWERS_OF_FIVE.get(power)?;
    let shift = (QUOTIENT_BITS + mantissa.leading_zeros()).checked_sub(divisor.leading_zeros())?;
    let dividend = u128::from(mantissa) << shift;
    let quotient = (dividend / u128::from(divisor)) as u64;

    // The remainder is less than the divisor, so the low 64 bits show whether there is one.
    let has_remainder = quotient.wrapping_mul(divisor) != dividend as u64;
    let rounded = (quotient | u64::from(has_remainder)) as i64 as f64;

    // This is 2^-(shift + power), built from its bits. It is at least 2^-151, so the product is
    // far from underflow, and exact.
    let biased_exponent = F64_EXPONENT_BIAS - u64::from(shift) - power as u64;
    Some(rounded * f64::from_bits(biased_exponent << F64_EXPONENT_SHIFT))
}

/// Parses a copy of `number` in which the exponent letter is `e`. `None` if it overflows an `f64`.
#[inline(never)]
fn by_standard_library(number: &[u8]) -> Option<Value<'static>> {
    /// A number of up to this many bytes is copied without an allocation. Any that fits the data
    /// columns of one line does.
    const STACK_BYTES: usize = 64;

    let mut on_stack = [0; STACK_BYTES];
    let mut on_heap;
    let copy = if number.len() <= STACK_BYTES {
        &mut on_stack[..number.len()]
    } else {
        on_heap = vec![0; number.len()];
        &mut on_heap[..]
    };
    for (target, &byte) in copy.iter_mut().zip(number) {
        *target = if is_exponent_letter(byte) { b'e' } else { byte };
    }

    let text = std::str::from_utf8(copy).ok()?;
    if let Ok(integer) = text.parse() {
        return Some(Value::Integer(integer));
    }
    let real: f64 = text.parse().ok()?;
    real.is_finite().then_some(Value::Real(real))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::text::read::digits::right_justified;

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

    fn value_of(text: &str) -> Option<Value<'static>> {
        scan(text.as_bytes(), 0).map(|number| number.value)
    }

    #[test]
    fn only_d_and_e_start_an_exponent() {
        for byte in 0..=u8::MAX {
            assert_eq!(is_exponent_letter(byte), b"DEde".contains(&byte), "{byte:#x}");
        }
    }

    #[test]
    fn the_spellings_of_the_standard_are_read() {
        let reals = [("1.", 1.0), (".5", 0.5), ("-.5E2", -50.0), ("+4.21", 4.21), ("1E4", 1e4)];
        for (text, expected) in reals.into_iter().chain([("1.E+4", 1e4), ("2.5D-3", 2.5e-3)]) {
            assert_eq!(value_of(text), Some(Value::Real(expected)), "{text}");
        }
        for text in ["", "-", ".", "E4", "1.5E", "1.5E+", "1.E309"] {
            assert_eq!(value_of(text), None, "{text}");
        }
    }

    #[test]
    fn an_integer_beyond_an_i64_becomes_a_real() {
        for integer in [0, -7, 999_999_999_999_999_999, i64::MAX, i64::MIN] {
            assert_eq!(value_of(&integer.to_string()), Some(Value::Integer(integer)));
        }
        assert_eq!(value_of("9223372036854775808"), Some(Value::Real(9_223_372_036_854_775_808.0)));
    }

    #[test]
    fn reals_at_the_limits_of_each_method_agree_with_the_standard_library() {
        let long = format!("0.{}", "3".repeat(100));
        let mantissas = ["0", "1", "9007199254740992", "9007199254740993", "9999999999999999999"];
        for mantissa in mantissas.into_iter().chain(["18446744073709551617", &long]) {
            for exponent in [-400, -324, -28, -27, -23, -22, 0, 22, 23, 280] {
                let text = format!("-{mantissa}E{exponent}");
                let Some(Value::Real(read)) = value_of(&text) else { panic!("{text}") };
                assert_eq!(read.to_bits(), text.parse::<f64>().unwrap().to_bits(), "{text}");
            }
        }
    }
}
