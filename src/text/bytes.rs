//! Finds blanks and line ends in bytes.
//!
//! Only a space is a blank in IGES, so `trim_ascii` and its kin would remove too much.

/// The offset of the first byte at or after `start` that is not a blank. A `start` beyond the text
/// is returned as it is.
pub(super) fn skip_blanks(text: &[u8], start: usize) -> usize {
    let Some(rest) = text.get(start..) else { return start };
    start + rest.iter().take_while(|&&byte| byte == b' ').count()
}

pub(super) fn trim_start(text: &[u8]) -> &[u8] {
    &text[skip_blanks(text, 0)..]
}

pub(super) fn trim_end(text: &[u8]) -> &[u8] {
    let length = text.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1);
    &text[..length]
}

pub(super) fn trim(text: &[u8]) -> &[u8] {
    trim_end(trim_start(text))
}

/// Whether `byte` is white space, or one of the bytes with which old systems pad the end of a
/// file: NUL, form feed and Ctrl-Z.
#[inline]
pub(super) fn is_filler(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | 0 | 0x0C | 0x1A)
}

#[inline]
pub(super) fn trim_filler_end(text: &[u8]) -> &[u8] {
    let length = text.iter().rposition(|&byte| !is_filler(byte)).map_or(0, |last| last + 1);
    &text[..length]
}

#[inline(always)]
pub(super) fn is_terminator(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether `text` holds a line feed or a carriage return.
///
/// `any` would give the same answer, but its early exit keeps the compiler from testing a whole
/// line with a few vector instructions.
#[inline]
pub(super) fn has_terminator(text: &[u8]) -> bool {
    text.iter().fold(false, |seen, &byte| seen | is_terminator(byte))
}
