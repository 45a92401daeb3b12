//! Reads the Data section of a file in the Compressed ASCII form (§2.3).
//!
//! Each entity has a *directory part*, and then its parameter lines:
//!
//! ```text
//! D5@1_100@13_0;
//! 100,0.,5.,2.,6.,2.,6.,2.;
//! ```
//!
//! The directory part gives the DE number, and a *specifier* `@field_value` for each field that
//! differs from the entity before. The values are put into the columns of a fixed-form entry, so
//! that one parser serves both forms.

use std::io::BufRead;

use super::GatheredEntity;
use super::line::Section;
use super::sections::{Sections, looks_like_terminate};
use crate::error::{EntityId, Error, ErrorKind, Place, Result, WarningKind, quoted};
use crate::record::{Delimiters, MAX_SECTION_LINES};
use crate::text::bytes::trim;
use crate::text::columns::{
    BLANK_FIELD, COMPRESSED_FIELDS, DATA_WIDTH, FIELD_WIDTH, FIELDS_PER_LINE, Field, FieldLine,
    FieldPosition,
};
use crate::text::read::digits::leading_count;
use crate::text::read::directory::{self, FileEntry};
use crate::text::read::lexer::Completeness;
use crate::text::read::record_text::RecordText;

/// Each parameter line is padded to 64 columns, so a record of empty lines would take 64 times its
/// size in memory. Its text may be only this many times the bytes on its lines, which allows lines
/// of four bytes on average.
const MAX_PADDING_FACTOR: usize = 16;

/// Bytes of text that a record may have on top of that, so that no small record is refused.
const FREE_PADDING_BYTES: usize = 1 << 20;

pub(super) struct Compressed {
    /// The directory entry of the last entity, from which the next one inherits.
    entry_lines: [FieldLine; 2],
    entity_count: usize,
    /// Whether reading has stopped at damage.
    is_abandoned: bool,
}

impl Compressed {
    pub fn new() -> Self {
        Self {
            entry_lines: [[BLANK_FIELD; FIELDS_PER_LINE]; 2],
            entity_count: 0,
            is_abandoned: false,
        }
    }

    /// The number of entities that have been gathered.
    pub fn entity_count(&self) -> usize {
        self.entity_count
    }

    /// Gathers the parameter lines of the next entity into `text`.
    pub fn next<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
        delimiters: Delimiters,
        text: &mut RecordText,
    ) -> Result<Option<GatheredEntity>> {
        if !self.is_abandoned {
            match self.gather(sections, delimiters, text) {
                Err(error) if error.kind() == ErrorKind::Damaged => {
                    sections.report.damage(error)?
                }
                outcome => return outcome,
            }
        }

        // Each entity builds on the one before, so none after a damaged one can be trusted.
        self.is_abandoned = true;
        while take_data_line(sections)? {}
        Ok(None)
    }

    fn gather<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
        delimiters: Delimiters,
        text: &mut RecordText,
    ) -> Result<Option<GatheredEntity>> {
        let id = EntityId::from_index(self.entity_count);
        let Some(part) = read_directory_part(sections, id, delimiters)? else { return Ok(None) };

        let line_number = sections.current.number;
        if let Err(message) = self.apply_directory_part(&part, id) {
            return Err(Error::damaged(Place::entity(line_number, id), message));
        }
        let entry_lines = self.entry_lines.each_ref();
        let entry = directory::parse(entry_lines, id, [line_number; 2], &mut sections.report)?;

        read_parameter_lines(sections, id, &entry, text)?;
        self.entity_count += 1;

        // The lines have no numbers or back-pointers that could confirm the line count.
        let completeness = Completeness::Uncertain;
        Ok(Some(GatheredEntity { id, directory: entry.directory, completeness }))
    }

    /// Updates the entry from a directory part such as `D3@1_110@13_2`, or says what is wrong.
    fn apply_directory_part(&mut self, part: &[u8], id: EntityId) -> Result<(), String> {
        let mut pieces = part.split(|&byte| byte == b'@');
        if pieces.next().and_then(parse_de_number) != Some(id.number() as usize) {
            return Err(format!("expected the directory part of {id}, found {}", quoted(part)));
        }

        for specifier in pieces {
            let Some((position, value)) = parse_specifier(specifier) else {
                return Err(format!(
                    "{} is not a directory field and its value",
                    quoted(specifier)
                ));
            };
            // Zeros pad the status, because blanks in it would draw a warning.
            let padding = if position == FieldPosition::STATUS { b'0' } else { b' ' };
            let field = self.field_mut(position);
            field.fill(padding);
            field[FIELD_WIDTH - value.len()..].copy_from_slice(value);
        }

        let entity_type = *self.field_mut(FieldPosition::TYPE);
        *self.field_mut(FieldPosition::REPEATED_TYPE) = entity_type;
        Ok(())
    }

    fn field_mut(&mut self, position: FieldPosition) -> &mut Field {
        &mut self.entry_lines[position.line][position.index]
    }
}

/// The number in text such as `D3`.
fn parse_de_number(text: &[u8]) -> Option<usize> {
    let digits = trim(trim(text).strip_prefix(b"D")?);
    let (number, length) = leading_count(digits);
    (length == digits.len()).then_some(number)
}

/// The field and the value in text such as `13_2`, if that field may be given and the value fits.
fn parse_specifier(specifier: &[u8]) -> Option<(FieldPosition, &[u8])> {
    let (number, length) = leading_count(specifier);
    let value = trim(specifier[length..].strip_prefix(b"_")?);
    if !COMPRESSED_FIELDS.contains(&number) || value.len() > FIELD_WIDTH {
        return None;
    }
    Some((FieldPosition::of(number), value))
}

/// Joins the lines of the next directory part, without its record delimiter. Returns `None` if the
/// Data section is over.
fn read_directory_part<R: BufRead>(
    sections: &mut Sections<R>,
    id: EntityId,
    delimiters: Delimiters,
) -> Result<Option<Vec<u8>>> {
    let mut part = Vec::new();
    while !is_closed(&part, delimiters) {
        if !take_data_line(sections)? {
            return if part.is_empty() { Ok(None) } else { Err(cut_off(sections, id)) };
        }
        if sections.current.is_blank() {
            sections.report.warn(WarningKind::BlankLine, Place::line(sections.current.number));
        } else {
            part.extend_from_slice(trim(&sections.current.bytes));
        }
    }
    part.pop();
    Ok(Some(part))
}

/// Whether a directory part ends with its record delimiter.
fn is_closed(part: &[u8], delimiters: Delimiters) -> bool {
    let Some(before) = part.strip_suffix(&[delimiters.record]) else { return false };
    if delimiters.record != b'_' {
        return true;
    }

    // The first `_` after an `@` belongs to the specifier.
    before.iter().rfind(|byte| b"@_".contains(byte)) != Some(&b'@')
}

/// Replaces `text` with as many lines as `entry` counts. Its directory part has just been read.
fn read_parameter_lines<R: BufRead>(
    sections: &mut Sections<R>,
    id: EntityId,
    entry: &FileEntry,
    text: &mut RecordText,
) -> Result<()> {
    let directory_line = sections.current.number;
    let min_lines = if entry.is_null() { 0 } else { 1 };
    let mut unpadded_bytes = 0;
    text.clear();

    for _ in 0..entry.line_count.max(min_lines) {
        if !take_data_line(sections)? || text.line_count() == MAX_SECTION_LINES {
            return Err(cut_off(sections, id));
        }
        text.push_line(&sections.current.bytes, DATA_WIDTH, sections.current.number);

        unpadded_bytes += sections.current.bytes.len();
        if text.bytes.len() > FREE_PADDING_BYTES + MAX_PADDING_FACTOR * unpadded_bytes {
            let message = "the entity's line count takes in thousands of nearly empty lines";
            return Err(Error::damaged(Place::entity(directory_line, id), message));
        }
    }

    // These lines have no fixed length, so only its terminator shows that the last one is whole.
    if sections.peek_line()?.is_none() && !sections.source.line_was_terminated {
        return Err(cut_off(sections, id));
    }
    Ok(())
}

/// Makes the next line the current one. Returns false at the Terminate line, or at the end.
fn take_data_line<R: BufRead>(sections: &mut Sections<R>) -> Result<bool> {
    let Some(line) = sections.peek_line()? else { return Ok(false) };
    // Data may end in a `T` and digits, so the payload must be right too.
    if line.section == Some(Section::Terminate) && looks_like_terminate(line.payload()) {
        return Ok(false);
    }
    sections.advance();
    Ok(true)
}

fn cut_off<R: BufRead>(sections: &Sections<R>, id: EntityId) -> Error {
    let place = Place { entity: Some(id), ..sections.end_place() };
    Error::damaged(place, "the file is cut off inside this entity")
}
