//! Lays free-format fields out on the lines of one section (§2.2.3).
//!
//! A number stays on one line with its delimiter. Text does too if it fits a line. Longer text
//! fills each line to its last column, and goes on in column 1 of the next.

use super::justify::Sequence;
use super::number::{NUMBER_BYTES, write_integer, write_real};
use super::style::Style;
use crate::record::Value;
use crate::text::columns::{
    BACK_POINTER_OFFSET, BLANK_FIELD, DATA_WIDTH, Field, LETTER_OFFSET, LINE_WIDTH, PAYLOAD_WIDTH,
};

/// The open line has room beyond its last column, because a number is formatted in place before it
/// is known to fit.
const OPEN_LINE_BYTES: usize = PAYLOAD_WIDTH + 2 * NUMBER_BYTES;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LineKind {
    /// 72 columns of fields, then the sequence number. The Flag and Terminate lines are such too.
    Header,
    /// 64 columns of fields, the back-pointer, then the sequence number.
    Parameter,
    /// Up to 64 columns of fields, and nothing else.
    Compressed,
}

/// Collects fields on an open line, and appends that to the output when it is full or is ended.
pub(super) struct LineWriter<'a> {
    pub out: &'a mut Vec<u8>,
    /// Only the first `used` bytes mean anything. The rest are left over from earlier fields.
    open_line: [u8; OPEN_LINE_BYTES],
    used: usize,
    /// The number of columns that fields may fill.
    width: usize,
    kind: LineKind,
    terminator: &'static [u8],
    /// That of the last line that was ended.
    sequence: Sequence,
    /// Columns 65 to 72 of each parameter line from now on.
    pub back_pointer: Field,
    /// The number of lines that this writer has ended.
    pub line_count: usize,
    /// Whether a line break fell inside a UTF-8 character, because no layout avoided that.
    pub has_split_character: bool,
}

impl<'a> LineWriter<'a> {
    /// A writer whose first line follows the line numbered `previous`.
    pub fn new(out: &'a mut Vec<u8>, kind: LineKind, previous: Sequence, style: &Style) -> Self {
        Self {
            out,
            open_line: [b' '; OPEN_LINE_BYTES],
            used: 0,
            width: if kind == LineKind::Header { PAYLOAD_WIDTH } else { DATA_WIDTH },
            kind,
            terminator: style.terminator,
            sequence: previous,
            back_pointer: BLANK_FIELD,
            line_count: 0,
            has_split_character: false,
        }
    }

    /// A writer of the unnumbered lines of the compressed form.
    pub fn compressed(out: &'a mut Vec<u8>, style: &Style) -> Self {
        Self::new(out, LineKind::Compressed, Sequence::new(b' ', 0), style)
    }

    /// Appends the open line to the output, even if it is empty, and opens another.
    #[inline]
    pub fn end_line(&mut self) {
        // The `min` changes nothing, but lets the compiler drop the bounds checks below.
        let used = self.used.min(PAYLOAD_WIDTH);
        self.used = 0;
        self.line_count += 1;

        if self.kind == LineKind::Compressed {
            self.out.extend_from_slice(&self.open_line[..used]);
            self.out.extend_from_slice(self.terminator);
            return;
        }

        // A copy of a fixed size is a few instructions, where one of `used` bytes is a call to
        // `memcpy`. So each part is written at its greatest size, and the next overwrites the
        // excess.
        const ROOM: usize = 2 * PAYLOAD_WIDTH;
        let start = self.out.len();
        self.out.extend_from_slice(&[b' '; ROOM]);
        let line = &mut self.out[start..start + ROOM];

        line[..PAYLOAD_WIDTH].copy_from_slice(&self.open_line[..PAYLOAD_WIDTH]);
        line[used..used + PAYLOAD_WIDTH].fill(b' ');
        if self.kind == LineKind::Parameter {
            line[BACK_POINTER_OFFSET..LETTER_OFFSET].copy_from_slice(&self.back_pointer);
        }
        line[LETTER_OFFSET..LINE_WIDTH].copy_from_slice(&self.sequence.advance());
        line[LINE_WIDTH..LINE_WIDTH + 2].copy_from_slice(&[self.terminator[0], b'\n']);

        self.out.truncate(start + LINE_WIDTH + self.terminator.len());
    }

    /// Adds a number and its delimiter. `spell` writes the number, and returns its length.
    #[inline(always)]
    pub fn push_number(
        &mut self,
        delimiter: u8,
        spell: impl FnOnce(&mut [u8; NUMBER_BYTES]) -> usize,
    ) {
        // Neither `min` changes anything, and there is always room. They are here to let the
        // compiler drop the bounds checks.
        let start = self.used.min(PAYLOAD_WIDTH);
        let Some(room) = self.open_line[start..].first_chunk_mut() else { return };
        let length = spell(room).min(NUMBER_BYTES - 1);
        room[length] = delimiter;

        if start + length < self.width {
            self.used = start + length + 1;
        } else {
            // It does not fit, so it moves to the start of the next line.
            let number = *room;
            self.end_line();
            self.open_line[..NUMBER_BYTES].copy_from_slice(&number);
            self.used = length + 1;
        }
    }

    /// Adds a field of any kind, and its delimiter.
    pub fn push_field(&mut self, value: Value<'_>, delimiter: u8) {
        match value {
            Value::Real(real) => self.push_number(delimiter, |out| write_real(real, out)),
            Value::Integer(integer) => {
                self.push_number(delimiter, |out| write_integer(integer, out))
            }
            // `0H` is illegal, so an empty string is an empty field: a number with no digits.
            Value::Empty | Value::FileText([]) | Value::NewText([]) => {
                self.push_number(delimiter, |_| 0);
            }
            Value::FileText(text) | Value::NewText(text) => {
                let mut prefix = [0; NUMBER_BYTES];
                let digit_count = write_integer(text.len() as i64, &mut prefix);
                prefix[digit_count] = b'H';
                self.push_parts(&prefix[..=digit_count], text, &[delimiter]);
            }
            Value::Verbatim(text) => self.push_parts(&[], text, &[delimiter]),
        }
    }

    /// Adds text with no count and no delimiter.
    pub fn push_text(&mut self, text: &[u8]) {
        self.push_parts(&[], text, &[]);
    }

    /// Adds a Hollerith `prefix`, `text` and a `delimiter`, any of which may be empty. They may run
    /// over several lines, but the prefix is never broken.
    fn push_parts(&mut self, prefix: &[u8], text: &[u8], delimiter: &[u8]) {
        let start = self.choose_start(prefix.len(), text, delimiter.len());
        if start < self.used {
            self.end_line();
        }
        self.open_line[self.used..start].fill(b' ');
        self.used = start;

        for mut rest in [prefix, text, delimiter] {
            while !rest.is_empty() {
                if self.used == self.width {
                    self.end_line();
                }
                let (fitting, overflow) = rest.split_at(rest.len().min(self.width - self.used));
                self.open_line[self.used..self.used + fitting.len()].copy_from_slice(fitting);
                self.used += fitting.len();
                rest = overflow;
            }
        }
    }

    /// The offset at which a field of text starts. One below `self.used` is on the next line.
    ///
    /// Blanks before a field mean nothing, so a long field can be moved along to move its line
    /// breaks. This takes the first start at which no break is inside a UTF-8 character, nor, if
    /// that can be had too, just before the delimiter.
    fn choose_start(
        &mut self,
        prefix_length: usize,
        text: &[u8],
        delimiter_length: usize,
    ) -> usize {
        let width = self.width;
        let length = prefix_length + text.len() + delimiter_length;
        if length <= width {
            return if self.used + length <= width { self.used } else { 0 };
        }

        let multibyte = std::str::from_utf8(text).ok().filter(|text| !text.is_ascii());
        let mut fallback = None;
        for start in (self.used..width).chain(0..self.used) {
            let text_start = start + prefix_length;
            if text_start >= width
                || multibyte.is_some_and(|text| splits_character(text, width - text_start, width))
            {
                continue;
            }

            let strands_delimiter =
                delimiter_length > 0 && (text_start + text.len()).is_multiple_of(width);
            if !strands_delimiter {
                return start;
            }
            fallback.get_or_insert(start);
        }

        if fallback.is_none() {
            self.has_split_character = true;
        }
        fallback.unwrap_or(0)
    }
}

/// Whether a break after `first_length` bytes, or every `width` bytes later, is inside a character.
fn splits_character(text: &str, first_length: usize, width: usize) -> bool {
    (first_length..text.len()).step_by(width).any(|offset| !text.is_char_boundary(offset))
}
