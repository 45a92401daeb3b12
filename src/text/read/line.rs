//! One physical line: its section, its sequence number and its payload.

use super::lexer::{trim, trim_end};
use super::number::leading_count;
use super::source::LONGEST_LINE;
use crate::record::Delimiters;
use crate::text::{DATA, FIELD, LINE, PAYLOAD};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Section {
    Flag,
    Start,
    Global,
    Directory,
    Parameter,
    Terminate,
}

impl Section {
    fn from_letter(letter: u8) -> Option<Self> {
        let sections = [
            Self::Flag,
            Self::Start,
            Self::Global,
            Self::Directory,
            Self::Parameter,
            Self::Terminate,
        ];
        b"CSGDPT".iter().position(|&known| known == letter).map(|at| sections[at])
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub bytes: Vec<u8>,
    /// Its place in the input, from 1.
    pub number: usize,
    /// `None` if it has no section letter.
    pub section: Option<Section>,
    pub sequence: Option<usize>,
    letter: usize,
}

/// A line may be this many columns off and still be known by the letter and number at its end.
const SLACK: usize = 16;

/// Blanks, and what old systems fill the end of a file with.
pub(super) fn is_filler(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | 0 | 0x0C | 0x1A)
}

impl Line {
    /// Works out the section and sequence number of `bytes`. Only in a line that should have 80
    /// columns can tabs be known to stand for blanks.
    pub fn classify(&mut self, is_fixed: bool) {
        self.section = None;
        if is_fixed && self.bytes.len() < LINE && self.bytes.contains(&b'\t') {
            self.expand_tabs();
        }
        let text = &self.bytes
            [..self.bytes.iter().rposition(|&byte| !is_filler(byte)).map_or(0, |last| last + 1)];
        let digits = text.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        let (before, digits) = text.split_at(text.len() - digits);
        let Some(letter) = trim_end(before).len().checked_sub(1) else { return };
        self.sequence = Some(leading_count(digits).0).filter(|&sequence| sequence > 0);
        self.letter = letter;
        self.section = Section::from_letter(text[letter]).filter(|&section| match section {
            _ if letter == PAYLOAD => true,
            _ if self.bytes.len() > LONGEST_LINE || digits.is_empty() => false,
            Section::Start | Section::Global | Section::Terminate
                if text.len() - letter == FIELD =>
            {
                true
            }
            _ => letter >= PAYLOAD - SLACK && text.len() - letter <= SLACK,
        });
    }

    fn expand_tabs(&mut self) {
        let mut expanded = Vec::with_capacity(LINE);
        for &byte in &self.bytes {
            match byte {
                b'\t' => expanded.resize((expanded.len() / 8 + 1) * 8, b' '),
                byte => expanded.push(byte),
            }
        }
        if expanded.len() == LINE {
            self.bytes = expanded;
        }
    }

    pub fn is_blank(&self) -> bool {
        self.bytes.iter().copied().all(is_filler)
    }

    /// Whether its section letter stands before column 73.
    pub fn is_short(&self) -> bool {
        self.section.is_some() && self.letter < PAYLOAD
    }

    pub fn has_standard_length(&self) -> bool {
        let beyond = self.bytes.get(LINE..);
        self.letter == PAYLOAD
            && beyond
                .is_some_and(|extra| extra.is_empty() || self.section == Some(Section::Terminate))
    }

    /// Whether a file can start with this line.
    pub fn opens_file(&self) -> bool {
        let is_early = self.section.is_some_and(|section| section <= Section::Directory);
        // Prose may end in `G1`, but does not pad the number.
        let is_padded = || matches!(self.bytes.get(self.letter + 1), Some(b' ' | b'0'));
        is_early
            && match self.sequence {
                Some(_) if self.letter == PAYLOAD => true,
                sequence => sequence == Some(1) && is_padded(),
            }
    }

    /// Whether the Data section of the compressed form can start with this line.
    pub fn opens_data(&self) -> bool {
        self.bytes.starts_with(b"D1@")
    }

    /// Everything before the section letter.
    pub fn payload(&self) -> &[u8] {
        &self.bytes[..self.letter]
    }

    /// The data of a parameter line, whether it runs into column 65, and the back-pointer.
    pub fn parameters(&self, delimiters: Delimiters) -> (&[u8], bool, Option<usize>) {
        let payload = self.payload();
        // A line that was counted in characters has more bytes, and all of them are data.
        let in_characters =
            || std::str::from_utf8(payload).is_ok_and(|text| text.chars().count() == PAYLOAD);
        let (data, pointer, overruns) = if payload.len() == PAYLOAD || in_characters() {
            let column_65 = payload.len() - FIELD;
            let is_padding = payload[column_65] == b'0' && payload[column_65 + 1] == b'0';
            let overruns = payload[column_65] != b' ' && !is_padding;
            (
                &payload[..column_65 + usize::from(overruns)],
                trim(&payload[column_65 + 1..]),
                overruns,
            )
        } else {
            let payload = trim_end(payload);
            let digits =
                payload.iter().rev().take(FIELD).take_while(|byte| byte.is_ascii_digit()).count();
            let (data, pointer) = payload.split_at(payload.len() - digits);
            let stands_apart =
                data.last().is_some_and(|&byte| byte == b' ' || delimiters.contains(byte));
            if stands_apart {
                (trim_end(data), pointer, trim_end(data).len() > DATA)
            } else {
                (payload, &[][..], true)
            }
        };
        let (back_pointer, length) = leading_count(pointer);
        (data, overruns, (length > 0 && length == pointer.len()).then_some(back_pointer))
    }
}

/// The counts of Start, Global, Directory and Parameter lines that a Terminate line gives.
pub(super) fn terminate_counts(payload: &[u8]) -> Option<[usize; 4]> {
    let mut rest = payload;
    let mut counts = [0; 4];
    for (count, letter) in counts.iter_mut().zip(b"SGDP") {
        let digits = trim(trim(rest).strip_prefix(&[*letter])?);
        let length;
        (*count, length) = leading_count(digits);
        rest = &digits[length..];
    }
    Some(counts)
}
