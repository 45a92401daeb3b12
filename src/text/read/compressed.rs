//! The Data section of a file in the Compressed ASCII form.

use std::io::BufRead;

use super::directory::{self, Fields};
use super::lexer::{Gathered, trim};
use super::line::Section;
use super::number::leading_count;
use super::sections::{Sections, is_terminate_stub};
use super::stream::Located;
use crate::error::{EntityId, Error, ErrorKind, Place, Result, WarningKind, quoted};
use crate::record::{Delimiters, MAX_SECTION_LINES};
use crate::text::{DATA, FIELD, NULL_TYPE};

/// Each line is padded to 64 columns, so a record of line ends could otherwise fill the memory.
const FREE_PADDING: usize = 1 << 20;
const MAX_GROWTH: usize = 16;

pub(super) struct Compressed {
    /// A field that a record leaves out keeps its value from the record before.
    halves: [Fields; 2],
    count: usize,
    is_broken: bool,
}

impl Compressed {
    pub fn new() -> Self {
        Self { halves: [[[b' '; FIELD]; 9]; 2], count: 0, is_broken: false }
    }

    pub fn entity_count(&self) -> usize {
        self.count
    }

    pub fn next<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
        delimiters: Delimiters,
        text: &mut Gathered,
    ) -> Result<Option<Located>> {
        if !self.is_broken {
            match self.record(sections, delimiters, text) {
                Err(error) if error.kind() == ErrorKind::Damaged => {
                    sections.report.damage(error)?
                }
                outcome => return outcome,
            }
        }
        // Each record builds on the one before, so none after a damaged one can be trusted.
        self.is_broken = true;
        while take_data(sections)? {}
        Ok(None)
    }

    fn record<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
        delimiters: Delimiters,
        text: &mut Gathered,
    ) -> Result<Option<Located>> {
        let id = EntityId::from_index(self.count);
        let mut part = Vec::new();
        while !is_closed(&part, delimiters) {
            if !take_data(sections)? {
                return if part.is_empty() { Ok(None) } else { Err(broken_off(sections, id)) };
            }
            if sections.line.is_blank() {
                sections.report.warn(WarningKind::BlankLine, Place::line(sections.line.number));
            } else {
                part.extend_from_slice(trim(&sections.line.bytes));
            }
        }
        let line = sections.line.number;
        part.pop();
        self.apply(&part, id)
            .map_err(|message| Error::damaged(Place::entity(line, id), message))?;
        let listed = directory::parse(
            [&self.halves[0], &self.halves[1]],
            id,
            [line; 2],
            &mut sections.report,
        )?;
        text.clear();
        let mut unpadded = 0;
        for _ in 0..listed.line_count.max((listed.directory.entity_type != NULL_TYPE).into()) {
            if !take_data(sections)? || text.line_count() == MAX_SECTION_LINES {
                return Err(broken_off(sections, id));
            }
            text.push(&sections.line.bytes, DATA, sections.line.number);
            unpadded += sections.line.bytes.len();
            if text.text.len() > FREE_PADDING + MAX_GROWTH * unpadded {
                let message = "the entity's line count takes in thousands of nearly empty lines";
                return Err(Error::damaged(Place::entity(line, id), message));
            }
        }
        // These lines have no fixed length, so only its end shows that the last one is whole.
        if sections.peek_raw()?.is_none() && !sections.source.was_ended {
            return Err(broken_off(sections, id));
        }
        self.count += 1;
        Ok(Some(Located { id, directory: listed.directory, complete: false }))
    }

    /// Applies a directory part such as `D3@1_110@13_2`.
    fn apply(&mut self, part: &[u8], id: EntityId) -> Result<(), String> {
        let mut specifiers = part.split(|&byte| byte == b'@');
        let number = specifiers.next().and_then(|head| trim(head).strip_prefix(b"D")).map(trim);
        if number.is_none_or(|digits| leading_count(digits) != (id.number() as usize, digits.len()))
        {
            return Err(format!("expected the directory part of {id}, found {}", quoted(part)));
        }
        for specifier in specifiers {
            let (field, length) = leading_count(specifier);
            let value = specifier[length..]
                .strip_prefix(b"_")
                .map(trim)
                .filter(|value| value.len() <= FIELD);
            let (Some(value), 1 | 3..=9 | 12..=19) = (value, field) else {
                return Err(format!(
                    "{} is not a directory field and its value",
                    quoted(specifier)
                ));
            };
            let columns = &mut self.halves[field / 10][field % 10 - 1];
            columns.fill(if field == 9 { b'0' } else { b' ' });
            columns[FIELD - value.len()..].copy_from_slice(value);
        }
        self.halves[1][0] = self.halves[0][0];
        Ok(())
    }
}

/// Whether a directory part has its record delimiter, which may be the `_` that each field has.
fn is_closed(part: &[u8], delimiters: Delimiters) -> bool {
    let Some(before) = part.strip_suffix(&[delimiters.record]) else { return false };
    delimiters.record != b'_' || before.iter().rfind(|byte| b"@_".contains(byte)) != Some(&b'@')
}

/// Takes the next line, unless it is the Terminate line.
fn take_data<R: BufRead>(sections: &mut Sections<R>) -> Result<bool> {
    let is_data = sections.peek_raw()?.is_some_and(|line| {
        line.section != Some(Section::Terminate) || !is_terminate_stub(line.payload())
    });
    if is_data {
        sections.advance();
    }
    Ok(is_data)
}

fn broken_off<R: BufRead>(sections: &Sections<R>, id: EntityId) -> Error {
    Error::damaged(
        Place { entity: Some(id), ..sections.end_place() },
        "the file is cut off inside this entity",
    )
}
