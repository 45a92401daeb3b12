//! Finds any line of a regular file by arithmetic, and checks that it is the line expected.

use crate::error::{EntityId, Report};
use crate::record::{Encoding, Header};
use crate::text::bytes::{has_terminator, trim_filler_end};
use crate::text::columns::{
    BACK_POINTER_OFFSET, LETTER_OFFSET, LINE_WIDTH, PAYLOAD_WIDTH, SectionLengths,
};
use crate::text::read::digits::right_justified;
use crate::text::read::directory::{self, FileEntry, split_fields};
use crate::text::read::header::HeaderLines;
use crate::text::read::terminate::stated_lengths;

/// A line, without its terminator.
pub(super) type Columns = [u8; LINE_WIDTH];

/// A file whose size is what its Terminate line implies, if all lines have the same length.
///
/// Each line is checked when it is fetched. A terminator among its columns would make it two lines
/// to the forgiving reader, so whoever reads those columns must refuse one.
pub(super) struct RegularFile<'a> {
    bytes: &'a [u8],
    terminator: &'static [u8],
    lengths: SectionLengths,
    lines_before_directory: usize,
    lines_before_parameters: usize,
}

impl<'a> RegularFile<'a> {
    /// Takes the terminator from the first line, and the lengths of the sections from the last.
    pub fn locate_sections(bytes: &'a [u8]) -> Option<Self> {
        let terminator: &[u8] = match bytes.get(LINE_WIDTH..)? {
            [b'\n', ..] => b"\n",
            [b'\r', b'\n', ..] => b"\r\n",
            _ => return None,
        };

        let (body, terminate) = trim_filler_end(bytes).split_last_chunk::<LINE_WIDTH>()?;
        if !is_numbered(terminate, b'T', 1) || has_terminator(terminate) {
            return None;
        }

        let lengths = stated_lengths(&terminate[..PAYLOAD_WIDTH])?;
        if lengths.global == 0 || lengths.directory == 0 || lengths.directory % 2 == 1 {
            return None;
        }

        let lines_before_directory = lengths.start.checked_add(lengths.global)?;
        let lines_before_parameters = lines_before_directory.checked_add(lengths.directory)?;
        let line_count = lines_before_parameters.checked_add(lengths.parameter)?;
        if line_count.checked_mul(LINE_WIDTH + terminator.len())? != body.len() {
            return None;
        }
        Some(Self { bytes, terminator, lengths, lines_before_directory, lines_before_parameters })
    }

    /// The number of entities, which is never 0.
    #[inline]
    pub fn entity_count(&self) -> usize {
        self.lengths.directory / 2
    }

    /// The number of lines in the Directory and Parameter sections together.
    pub fn entity_line_count(&self) -> usize {
        self.lengths.directory + self.lengths.parameter
    }

    pub fn read_header(&self, encoding: Encoding, report: &mut Report) -> Option<Header> {
        let mut lines = HeaderLines::default();
        for sequence in 1..=self.lengths.start {
            lines.push_start(self.payload(sequence, b'S', sequence)?, sequence, encoding, report);
        }
        for sequence in 1..=self.lengths.global {
            let line_number = self.lengths.start + sequence;
            lines.push_global(self.payload(line_number, b'G', sequence)?, line_number);
        }
        lines.finish(encoding, report).ok()
    }

    /// Parses the directory entry of the entity at `index`.
    #[inline(always)]
    pub fn directory_entry(&self, index: usize, report: &mut Report) -> Option<FileEntry> {
        let sequence = 2 * index + 1;
        let line_number = self.lines_before_directory + sequence;
        let first = split_fields(self.payload(line_number, b'D', sequence)?);
        let second = split_fields(self.payload(line_number + 1, b'D', sequence + 1)?);

        let id = EntityId::from_index(index);
        directory::parse([&first, &second], id, [line_number, line_number + 1], report).ok()
    }

    /// The sequence number at which the parameters of the entity at `index` must start. For the
    /// index after the last entity, it is the number after the last line.
    pub fn first_parameter_line(&self, index: usize) -> Option<usize> {
        if index == 0 {
            return Some(1);
        }
        if index == self.entity_count() {
            return Some(self.lengths.parameter + 1);
        }

        // The entry's warnings are dropped here, because its own chunk reports them.
        let entry = self.directory_entry(index, &mut Report::default())?;
        usize::try_from(entry.parameter_pointer).ok().filter(|&pointer| pointer > 0)
    }

    /// The line number in the input of the parameter line with this sequence number.
    #[inline(always)]
    pub fn parameter_line_number(&self, sequence: usize) -> usize {
        self.lines_before_parameters + sequence
    }

    #[inline(always)]
    pub fn parameter_line(&self, sequence: usize) -> Option<&'a Columns> {
        self.line(self.parameter_line_number(sequence), b'P', sequence)
    }

    /// As [`Self::parameter_line`], if its data ends by column 64 and it points back to `owner`.
    #[inline(always)]
    pub fn owned_parameter_line(&self, sequence: usize, owner: EntityId) -> Option<&'a Columns> {
        let line = self.parameter_line(sequence)?;
        // Some writers pad the back-pointer with zeros, through column 65.
        let data_stops = matches!(line[BACK_POINTER_OFFSET..], [b' ', ..] | [b'0', b'0', ..]);
        let back_pointer = number_after(line, BACK_POINTER_OFFSET);
        (data_stops && back_pointer == Some(owner.number() as usize)).then_some(line)
    }

    /// As [`Self::line`], for the columns before the letter, if they hold no terminator.
    #[inline(always)]
    fn payload(
        &self,
        line_number: usize,
        letter: u8,
        sequence: usize,
    ) -> Option<&'a [u8; PAYLOAD_WIDTH]> {
        let payload = self.line(line_number, letter, sequence)?.first_chunk()?;
        if has_terminator(payload) { None } else { Some(payload) }
    }

    /// The line with this number in the input, from 1, if it ends with this section letter, this
    /// sequence number and the file's terminator.
    #[inline(always)]
    fn line(&self, line_number: usize, letter: u8, sequence: usize) -> Option<&'a Columns> {
        let offset = (line_number - 1) * (LINE_WIDTH + self.terminator.len());
        let (line, rest) = self.bytes.get(offset..)?.split_first_chunk()?;

        // This is `rest.starts_with(self.terminator)` without a call to `memcmp`. A terminator has
        // one or two bytes, so its first and its last are all of it.
        let is_terminated = rest.first() == self.terminator.first()
            && rest.get(self.terminator.len() - 1) == Some(&b'\n');
        (is_terminated && is_numbered(line, letter, sequence)).then_some(line)
    }
}

/// The eight columns from `offset` on, with the first in the lowest byte. They are 0 if the line
/// has fewer left.
#[inline(always)]
pub(super) fn eight_columns(line: &Columns, offset: usize) -> u64 {
    line[offset..].first_chunk().map_or(0, |columns| u64::from_le_bytes(*columns))
}

/// The right-justified number in the seven columns after the one at `offset`.
#[inline(always)]
fn number_after(line: &Columns, offset: usize) -> Option<usize> {
    // With a blank in the lowest byte, in place of the column at `offset`, all eight are a field.
    let field = eight_columns(line, offset) & !0xFF | u64::from(b' ');
    right_justified(field).map(|number| number as usize)
}

#[inline(always)]
fn is_numbered(line: &Columns, letter: u8, sequence: usize) -> bool {
    line[LETTER_OFFSET] == letter && number_after(line, LETTER_OFFSET) == Some(sequence)
}
