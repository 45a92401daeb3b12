//! Recognizes Hollerith strings, and checks the characters of text.

use super::digits::leading_count;
use crate::error::{Place, Report, WarningKind};
use crate::text::bytes::skip_blanks;

/// The `5H` of the Hollerith string `5Hhello`.
#[derive(Clone, Copy)]
pub(in crate::text) struct HollerithPrefix {
    /// The length that the string claims to have.
    pub count: usize,
    /// The offset of the `H`.
    pub letter: usize,
}

impl HollerithPrefix {
    /// The prefix at `start`, if there is one. Beyond the standard, it may have a plus sign, blanks
    /// before the letter, and a lower-case letter.
    pub fn scan(text: &[u8], start: usize) -> Option<Self> {
        let digits_start = start + usize::from(text.get(start) == Some(&b'+'));
        let (count, length) = leading_count(text.get(digits_start..)?);
        if length == 0 {
            return None;
        }

        let letter = skip_blanks(text, digits_start + length);
        matches!(text.get(letter), Some(b'H' | b'h')).then_some(Self { count, letter })
    }

    /// The offset of the string's first character.
    #[inline]
    pub fn text_start(self) -> usize {
        self.letter + 1
    }
}

/// The warning that `text` deserves if it is not all printable ASCII.
pub(super) fn character_warning(text: &[u8]) -> Option<WarningKind> {
    if text.iter().any(u8::is_ascii_control) {
        Some(WarningKind::ControlCharacter)
    } else if !text.is_ascii() {
        Some(WarningKind::NonAscii)
    } else {
        None
    }
}

/// Whether the `warning` about `text` is doubtful. Text that is not ASCII but is valid UTF-8 is
/// surely UTF-8; the encoding of any other is a guess.
pub(super) fn is_encoding_guessed(warning: WarningKind, text: &[u8]) -> bool {
    warning == WarningKind::NonAscii && std::str::from_utf8(text).is_err()
}

/// Reports `text` if it is not all printable ASCII.
#[inline]
pub(super) fn check_characters(text: &[u8], report: &mut Report, place: impl Fn() -> Place) {
    if let Some(warning) = character_warning(text) {
        report.warn(warning, place());
        if is_encoding_guessed(warning, text) {
            report.mark_doubtful(warning, place());
        }
    }
}
