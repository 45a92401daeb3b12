//! Reals as IGES spells them: the shortest digits that read back to the same bits, with a point.

#[cfg(not(feature = "zmij"))]
use ryu as shortest;
#[cfg(feature = "zmij")]
use zmij as shortest;

/// Room for the longest real, `-1.2345678901234567E-308`, and for copying in whole words.
pub(super) const LONGEST: usize = 32;

/// Below this, a whole number is spelled without an exponent.
const PLAIN_LIMIT: f64 = 1e15;

/// Writes the finite `value` to the start of `out`, and returns its length.
#[inline(always)]
pub(super) fn write(value: f64, out: &mut [u8; LONGEST]) -> usize {
    let whole = value as i64;
    if whole as f64 == value && value.abs() < PLAIN_LIMIT {
        out[0] = b'-';
        let sign = usize::from(value.is_sign_negative());
        let length = sign + integer(whole.abs(), &mut out[sign..]);
        out[length] = b'.';
        return length + 1;
    }
    let mut buffer = shortest::Buffer::new();
    let text = buffer.format_finite(value).as_bytes();
    if (1e-5..PLAIN_LIMIT).contains(&value.abs()) {
        out[..text.len()].copy_from_slice(text);
        text.len()
    } else {
        respelled(text, out)
    }
}

/// Writes `value` to the start of `out`, and returns its length.
#[inline(always)]
pub(super) fn integer(value: i64, out: &mut [u8]) -> usize {
    if let Ok(digit @ 0..=9) = u8::try_from(value) {
        out[0] = b'0' + digit;
        return 1;
    }
    let mut buffer = itoa::Buffer::new();
    let text = buffer.format(value).as_bytes();
    out[..text.len()].copy_from_slice(text);
    text.len()
}

/// Turns `1e-7` into `1.E-7`, and `1000000000000000.0` into `1000000000000000.`.
fn respelled(text: &[u8], out: &mut [u8; LONGEST]) -> usize {
    let (digits, exponent) =
        text.split_at(text.iter().rposition(|&byte| byte == b'e').unwrap_or(text.len()));
    let digits = digits.strip_suffix(b".0").unwrap_or(digits);
    let mut length = 0;
    let mut put = |part: &[u8]| {
        out[length..length + part.len()].copy_from_slice(part);
        length += part.len();
    };
    put(digits);
    if !digits.contains(&b'.') {
        put(b".");
    }
    if let Some(power) = exponent.strip_prefix(b"e") {
        put(b"E");
        put(power.strip_prefix(b"+").unwrap_or(power));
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
            let (mut ours, mut theirs) = ([0; LONGEST], [0; LONGEST]);
            let length = write(value, &mut ours);
            let expected =
                respelled(ryu::Buffer::new().format_finite(value).as_bytes(), &mut theirs);
            assert_eq!(ours[..length], theirs[..expected], "{value:e}");
        }
    }
}
