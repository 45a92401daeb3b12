//! Parses the Terminate line.

use super::digits::leading_count;
use crate::text::bytes::trim;
use crate::text::columns::SectionLengths;

/// The line counts in a payload such as `S      1G      2D      6P      3`, in whatever columns
/// they stand. A letter without digits counts 0 lines. `None` if a letter is missing.
pub(super) fn stated_lengths(payload: &[u8]) -> Option<SectionLengths> {
    let mut rest = payload;
    Some(SectionLengths {
        start: take_count(&mut rest, b'S')?,
        global: take_count(&mut rest, b'G')?,
        directory: take_count(&mut rest, b'D')?,
        parameter: take_count(&mut rest, b'P')?,
    })
}

/// Removes `letter` and the count after it from the start of `text`.
fn take_count(text: &mut &[u8], letter: u8) -> Option<usize> {
    let digits = trim(trim(text).strip_prefix(&[letter])?);
    let (count, length) = leading_count(digits);
    *text = &digits[length..];
    Some(count)
}
