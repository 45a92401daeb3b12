//! Reads a Hollerith string, and finds its end even where its count is wrong.

use super::Lexer;
use crate::error::{Error, Result, WarningKind, quoted};
use crate::record::Value;
use crate::text::bytes::{skip_blanks, trim};
use crate::text::read::number;
use crate::text::read::strings::{HollerithPrefix, character_warning, is_encoding_guessed};

/// The most bytes that one character takes in UTF-8.
const MAX_CHARACTER_BYTES: usize = 4;

impl<'a> Lexer<'a, '_> {
    /// Returns the string that starts with `prefix`, and the offset of the delimiter after it.
    pub(super) fn read_string(&mut self, prefix: HollerithPrefix) -> Result<(Value<'a>, usize)> {
        let bytes = &self.text.bytes;
        if bytes[prefix.letter] == b'h' {
            self.warn(WarningKind::LowerCase);
        }
        if self.text.line_at(prefix.letter) != self.line() {
            self.warn(WarningKind::HollerithSplit);
        }
        if prefix.count == 0 {
            self.warn(WarningKind::EmptyHollerith);
        }

        let start = prefix.text_start();
        let end = match start.checked_add(prefix.count) {
            Some(end) if self.delimiter_follows(end) => end,
            _ => {
                let end = self.guess_end(prefix).ok_or_else(|| self.wrong_count(prefix))?;
                self.warn(WarningKind::HollerithCount);
                end
            }
        };

        let string = &bytes[start..end];
        self.check_characters(string);
        let value = if string.is_empty() { Value::Empty } else { Value::FileText(string) };
        Ok((value, skip_blanks(bytes, end)))
    }

    /// Reports `text` if it is not all printable ASCII.
    pub(super) fn check_characters(&mut self, text: &[u8]) {
        if let Some(warning) = character_warning(text) {
            self.warn(warning);
            if is_encoding_guessed(warning, text) {
                self.report.mark_doubtful(warning, self.place());
            }
        }
    }

    /// Whether the first byte from `offset` on that is not a blank is a delimiter.
    #[inline]
    fn delimiter_follows(&self, offset: usize) -> bool {
        let bytes = &self.text.bytes;
        bytes.get(skip_blanks(bytes, offset)).is_some_and(|&byte| self.delimiters.contains(byte))
    }

    /// The end of a string whose count is not its length in bytes, if that end is clear.
    fn guess_end(&self, prefix: HollerithPrefix) -> Option<usize> {
        let start = prefix.text_start();

        // The writer may have counted UTF-8 characters.
        if let Some(length) = byte_length(&self.text.bytes[start..], prefix.count)
            && self.delimiter_follows(start + length)
        {
            return Some(start + length);
        }

        if self.entity.is_none() {
            return self.guess_end_in_global(start);
        }

        // In an entity, a wrong guess would shift every later parameter. So the string must be the
        // last field, and hold no delimiter.
        let end = self.find_delimiter(start);
        self.ends_text(end).then_some(end)
    }

    /// The first delimiter after `start` that ends the record or has a plausible field after it.
    ///
    /// The Global parameters have known kinds, so `header` finds out if this guess shifted them.
    fn guess_end_in_global(&self, start: usize) -> Option<usize> {
        let mut end = self.find_delimiter(start);
        while end < self.text.bytes.len() {
            if self.ends_text(end) || self.looks_like_field(end + 1) {
                return Some(end);
            }
            end = self.find_delimiter(end + 1);
        }
        None
    }

    /// Whether the record delimiter is at `offset`, with only blanks after it.
    fn ends_text(&self, offset: usize) -> bool {
        let bytes = &self.text.bytes;
        bytes.get(offset) == Some(&self.delimiters.record)
            && skip_blanks(bytes, offset + 1) == bytes.len()
    }

    /// Whether a string, a number or an empty field starts at `offset`.
    fn looks_like_field(&self, offset: usize) -> bool {
        let bytes = &self.text.bytes;
        let start = skip_blanks(bytes, offset);
        let after_number = number::scan(bytes, start).map_or(start, |number| number.end);
        HollerithPrefix::scan(bytes, start).is_some() || self.delimiter_follows(after_number)
    }

    fn wrong_count(&self, prefix: HollerithPrefix) -> Error {
        let count = prefix.count;
        let rest = trim(&self.text.bytes[prefix.text_start()..]);
        let problem = if count > rest.len() {
            "runs past the end of the record"
        } else {
            "does not end at a delimiter"
        };
        let message =
            format!("the string {} has the Hollerith count {count}, which {problem}", quoted(rest));
        Error::damaged(self.place(), message)
    }
}

/// The number of bytes in the first `count` characters of `text`. `None` unless those, and one
/// more character, are valid UTF-8.
fn byte_length(text: &[u8], count: usize) -> Option<usize> {
    // Validating no more than is needed keeps a record of many such strings linear in time.
    let needed = count.saturating_add(1).saturating_mul(MAX_CHARACTER_BYTES);
    let valid = text[..text.len().min(needed)].utf8_chunks().next()?.valid();
    let (offset, _) = valid.char_indices().nth(count)?;
    Some(offset)
}
