//! Spells integers and reals as IGES does (§2.2.2).
//!
//! A real gets the fewest digits that read back as the same bits. Those come from the `ryu` crate,
//! or from `zmij`, which finds the same digits sooner. IGES differs from their spelling in that a
//! real always has a point here, needs no digit after it, and has an upper-case `E`.

#[cfg(not(feature = "zmij"))]
use ryu as shortest;
#[cfg(feature = "zmij")]
use zmij as shortest;

/// The size of the buffer for one number. The longest, such as `-1.2345678901234567E-308`, takes 25
/// bytes with its delimiter. That is rounded up so that the buffer is copied in whole words.
pub(super) const NUMBER_BYTES: usize = 32;

/// The formatters use an exponent for a magnitude below this.
const MIN_WITHOUT_EXPONENT: f64 = 1e-5;

/// The shortcuts apply to a magnitude below this. It must be at most 2^53, beyond which a whole
/// number's own digits may not be the fewest, and at most 1e16, where exponents start.
const SHORTCUT_LIMIT: f64 = 1e15;

/// Writes `value`, which must be finite, to the start of `out`, and returns its length.
///
/// The two shortcuts give the same text as the formatter followed by [`respell`].
#[inline(always)]
pub(super) fn write_real(value: f64, out: &mut [u8; NUMBER_BYTES]) -> usize {
    // A whole number is an integer and a point. The sign is written apart so that -0.0 keeps it.
    // The `-` is always stored, which saves a branch; the digits overwrite it if it is not wanted.
    let whole = value as i64;
    if whole as f64 == value && value.abs() < SHORTCUT_LIMIT {
        out[0] = b'-';
        let sign_length = usize::from(value.is_sign_negative());
        let length = sign_length + write_integer(whole.abs(), &mut out[sign_length..]);
        out[length] = b'.';
        return length + 1;
    }

    let mut buffer = shortest::Buffer::new();
    let text = buffer.format_finite(value).as_bytes();

    // Any other number in this range has a fraction and no exponent, and so is right as it is.
    if (MIN_WITHOUT_EXPONENT..SHORTCUT_LIMIT).contains(&value.abs()) {
        out[..text.len()].copy_from_slice(text);
        return text.len();
    }
    respell(text, out)
}

/// Writes `value` to the start of `out`, and returns its length.
#[inline(always)]
pub(super) fn write_integer(value: i64, out: &mut [u8]) -> usize {
    // Single digits are common enough to deserve a path without a copy.
    if let Ok(digit @ 0..=9) = u8::try_from(value) {
        out[0] = b'0' + digit;
        return 1;
    }

    let mut buffer = itoa::Buffer::new();
    let text = buffer.format(value).as_bytes();
    out[..text.len()].copy_from_slice(text);
    text.len()
}

/// Writes the formatter's `text` to `out` as IGES spells it, and returns its length. It turns
/// `1e-7` into `1.E-7`, and `1000000000000000.0` into `1000000000000000.`.
fn respell(text: &[u8], out: &mut [u8; NUMBER_BYTES]) -> usize {
    let exponent_start = text.iter().rposition(|&byte| byte == b'e').unwrap_or(text.len());
    let (digits, exponent) = text.split_at(exponent_start);
    let digits = digits.strip_suffix(b".0").unwrap_or(digits);

    let mut length = 0;
    let mut append = |part: &[u8]| {
        out[length..length + part.len()].copy_from_slice(part);
        length += part.len();
    };

    append(digits);
    if !digits.contains(&b'.') {
        append(b".");
    }
    if let Some(power) = exponent.strip_prefix(b"e") {
        append(b"E");
        append(power.strip_prefix(b"+").unwrap_or(power));
    }
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whichever formatter is compiled in, and whichever short path is taken, the text is ryu's.
    #[test]
    fn every_real_is_spelled_as_ryu_spells_it() {
        let scattered =
            (1..100_000u64).map(|step| f64::from_bits(step.wrapping_mul(0x9E37_79B9_7F4A_7C15)));
        let round = (-330..=308).flat_map(|power| {
            ["1", "-2.5", "9.87654321"]
                .map(|digits| format!("{digits}e{power}").parse::<f64>().unwrap())
        });
        let halves = (-1074..1023).map(|power| 2f64.powi(power));
        let near =
            round.chain(halves).flat_map(|value| [value.next_down(), value, value.next_up()]);
        for value in scattered.chain(near).filter(|value| value.is_finite()) {
            let (mut ours, mut theirs) = ([0; NUMBER_BYTES], [0; NUMBER_BYTES]);
            let length = write_real(value, &mut ours);
            let expected = respell(ryu::Buffer::new().format_finite(value).as_bytes(), &mut theirs);
            assert_eq!(ours[..length], theirs[..expected], "{value:e}");
        }
    }

    fn spell(value: f64) -> String {
        let mut out = [0; NUMBER_BYTES];
        let length = write_real(value, &mut out);
        String::from_utf8(out[..length].to_vec()).unwrap()
    }

    #[test]
    fn known_reals_have_known_spellings() {
        let cases = [
            (0.0, "0."),
            (-0.0, "-0."),
            (-12.0, "-12."),
            (0.1, "0.1"),
            (1e-5, "0.00001"),
            (9.9e-6, "9.9E-6"),
            (1e-7, "1.E-7"),
            (999_999_999_999_999.0, "999999999999999."),
            (1e15, "1000000000000000."),
            (1e16, "1.E16"),
            (5e-324, "5.E-324"),
            (f64::MAX, "1.7976931348623157E308"),
            (-f64::MIN_POSITIVE, "-2.2250738585072014E-308"),
        ];
        for (value, expected) in cases {
            assert_eq!(spell(value), expected);
        }
    }

    #[test]
    fn the_standard_library_reads_back_the_same_bits() {
        for exponent in -320..=307 {
            for digits in ["1", "-3", "1.2345678901234567", "-9.999999999999999"] {
                let value: f64 = format!("{digits}e{exponent}").parse().unwrap();
                let text = spell(value);
                assert!(text.contains('.') && !text.contains('e'), "{text}");
                assert_eq!(text.parse::<f64>().unwrap().to_bits(), value.to_bits(), "{text}");
            }
        }
    }

    #[test]
    fn integers_are_spelled_as_the_standard_library_spells_them() {
        for value in (-11..=11).chain([256, i64::MIN, i64::MAX]) {
            let mut out = [0; NUMBER_BYTES];
            let length = write_integer(value, &mut out);
            assert_eq!(&out[..length], value.to_string().as_bytes());
        }
    }
}
