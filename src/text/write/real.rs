//! Reals as IGES spells them: the shortest digits that read back to the same bits, with a point.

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
    let mut buffer = ryu::Buffer::new();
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
