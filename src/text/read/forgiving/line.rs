//! Finds the section letter, the sequence number and the payload of one line.
//!
//! A line may have gained or lost columns, so it is read from its end: first digits, then blanks,
//! then the letter. The payload is whatever stands before that.

use super::source::MAX_LINE_BYTES;
use crate::record::Delimiters;
use crate::text::bytes::{is_filler, trim, trim_end, trim_filler_end};
use crate::text::columns::{DATA_WIDTH, FIELD_WIDTH, LETTER_OFFSET, LINE_WIDTH, PAYLOAD_WIDTH};
use crate::text::read::digits::leading_count;

/// A section letter is believed up to this many columns before column 73, and with its number may
/// take up this many. The value is a judgment: it must allow for a lost field of 8 columns, yet not
/// let any short line of prose that ends in a letter and a number pass for IGES.
const MAX_LETTER_DRIFT: usize = 16;

/// Columns from one tab stop to the next.
const TAB_WIDTH: usize = 8;

/// The sections, in the order of a file. Messages use these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Section {
    /// The one line that marks the compressed form.
    Flag,
    Start,
    Global,
    Directory,
    Parameter,
    Terminate,
}

impl Section {
    pub const COUNT: usize = Self::Terminate as usize + 1;

    fn from_letter(letter: u8) -> Option<Self> {
        match letter {
            b'C' => Some(Self::Flag),
            b'S' => Some(Self::Start),
            b'G' => Some(Self::Global),
            b'D' => Some(Self::Directory),
            b'P' => Some(Self::Parameter),
            b'T' => Some(Self::Terminate),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub bytes: Vec<u8>,
    /// Its line number in the input, from 1.
    pub number: usize,
    /// `None` if it has no section letter. The fields below then mean nothing.
    pub section: Option<Section>,
    /// The sequence number that it states. `None` if that is missing or 0.
    pub sequence: Option<usize>,
    letter_offset: usize,
}

/// The payload of a parameter line, in its parts.
pub(super) struct ParameterLine<'a> {
    pub data: &'a [u8],
    /// Whether the data runs on beyond column 64.
    pub overruns: bool,
    /// `None` if it is missing, or is not a number.
    pub back_pointer: Option<usize>,
}

impl Line {
    /// Replaces tabs with blanks, if that gives exactly 80 columns. This is only for the fixed
    /// form, where that length shows that the tabs stood for blanks.
    pub fn expand_tabs(&mut self) {
        if self.bytes.len() >= LINE_WIDTH || !self.bytes.contains(&b'\t') {
            return;
        }

        let mut expanded = Vec::with_capacity(LINE_WIDTH);
        for &byte in &self.bytes {
            if byte == b'\t' {
                let next_stop = (expanded.len() / TAB_WIDTH + 1) * TAB_WIDTH;
                expanded.resize(next_stop, b' ');
            } else {
                expanded.push(byte);
            }
        }
        if expanded.len() == LINE_WIDTH {
            self.bytes = expanded;
        }
    }

    /// Works out the section and the sequence number from `bytes`.
    pub fn classify(&mut self) {
        self.section = None;
        let text = trim_filler_end(&self.bytes);
        let digit_count = text.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        let (before_digits, digits) = text.split_at(text.len() - digit_count);
        let Some(letter_offset) = trim_end(before_digits).len().checked_sub(1) else { return };

        let (sequence, _) = leading_count(digits);
        self.sequence = (sequence > 0).then_some(sequence);
        self.letter_offset = letter_offset;

        let Some(section) = Section::from_letter(text[letter_offset]) else { return };
        let numbering_width = text.len() - letter_offset;
        if letter_offset == LETTER_OFFSET
            || (digit_count > 0 && self.is_displaced_letter(section, numbering_width))
        {
            self.section = Some(section);
        }
    }

    /// Whether a letter outside column 73 is a section letter, and not chance. With its sequence
    /// number it takes up `numbering_width` columns.
    fn is_displaced_letter(&self, section: Section, numbering_width: usize) -> bool {
        if self.bytes.len() > MAX_LINE_BYTES {
            return false;
        }

        // These lines may be mostly blanks, so they can have lost any number of columns.
        let may_be_short = matches!(section, Section::Start | Section::Global | Section::Terminate);
        if may_be_short && numbering_width == FIELD_WIDTH {
            return true;
        }
        self.letter_offset >= LETTER_OFFSET - MAX_LETTER_DRIFT
            && numbering_width <= MAX_LETTER_DRIFT
    }

    pub fn is_blank(&self) -> bool {
        self.bytes.iter().copied().all(is_filler)
    }

    /// Whether it has a section letter before column 73.
    pub fn is_short(&self) -> bool {
        self.section.is_some() && self.letter_offset < LETTER_OFFSET
    }

    /// Whether it has 80 columns, with its letter in column 73. The Terminate line may be longer,
    /// since the padding at the end of a file can follow it directly.
    pub fn has_standard_length(&self) -> bool {
        let is_padded = self.bytes.len() > LINE_WIDTH && self.section == Some(Section::Terminate);
        self.letter_offset == LETTER_OFFSET && (self.bytes.len() == LINE_WIDTH || is_padded)
    }

    /// Whether a file can start with this line.
    pub fn can_start_file(&self) -> bool {
        if self.section.is_none_or(|section| section > Section::Directory) {
            return false;
        }
        if self.letter_offset == LETTER_OFFSET {
            return self.sequence.is_some();
        }

        // Prose may end in `G1`, but does not pad the number.
        let is_padded = matches!(self.bytes.get(self.letter_offset + 1), Some(b' ' | b'0'));
        self.sequence == Some(1) && is_padded
    }

    /// Whether the Data section of the compressed form can start with this line.
    pub fn can_start_compressed_data(&self) -> bool {
        self.bytes.starts_with(b"D1@")
    }

    /// Everything before the section letter.
    pub fn payload(&self) -> &[u8] {
        &self.bytes[..self.letter_offset]
    }

    /// Splits the payload of a parameter line into its data and its back-pointer.
    pub fn split_parameters(&self, delimiters: Delimiters) -> ParameterLine<'_> {
        let payload = self.payload();
        // A writer that counts characters makes lines of more bytes, and those are all in the data.
        let has_standard_width = payload.len() == PAYLOAD_WIDTH
            || std::str::from_utf8(payload).is_ok_and(|text| text.chars().count() == PAYLOAD_WIDTH);

        if has_standard_width {
            ParameterLine::split_by_columns(payload)
        } else {
            ParameterLine::split_by_content(payload, delimiters)
        }
    }
}

impl<'a> ParameterLine<'a> {
    /// Takes the last seven columns for the back-pointer.
    fn split_by_columns(payload: &'a [u8]) -> Self {
        let column_65 = payload.len() - FIELD_WIDTH;
        // Some writers pad the back-pointer with zeros, through column 65.
        let overruns = !matches!(payload[column_65..], [b' ', ..] | [b'0', b'0', ..]);
        let data_end = if overruns { column_65 + 1 } else { column_65 };
        let back_pointer = parse_back_pointer(trim(&payload[column_65 + 1..]));
        Self { data: &payload[..data_end], overruns, back_pointer }
    }

    /// Takes the last digits for the back-pointer, if a blank or a delimiter stands before them.
    /// If not, the whole payload is data.
    fn split_by_content(payload: &'a [u8], delimiters: Delimiters) -> Self {
        let payload = trim_end(payload);
        let last_field = payload.iter().rev().take(FIELD_WIDTH);
        let digit_count = last_field.take_while(|byte| byte.is_ascii_digit()).count();
        let (data, digits) = payload.split_at(payload.len() - digit_count);

        if data.last().is_some_and(|&byte| byte == b' ' || delimiters.contains(byte)) {
            let data = trim_end(data);
            Self {
                data,
                overruns: data.len() > DATA_WIDTH,
                back_pointer: parse_back_pointer(digits),
            }
        } else {
            Self { data: payload, overruns: true, back_pointer: None }
        }
    }
}

fn parse_back_pointer(text: &[u8]) -> Option<usize> {
    let (number, length) = leading_count(text);
    (length > 0 && length == text.len()).then_some(number)
}
