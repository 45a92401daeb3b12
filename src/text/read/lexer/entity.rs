//! Reads the whole record of an entity: its type number, its parameters and its comment.

use super::{Lexer, State};
use crate::error::{Error, Place, Result, WarningKind};
use crate::record::{Directory, Entry, Page, Value};
use crate::text::bytes::{skip_blanks, trim};
use crate::text::read::strings::HollerithPrefix;
use crate::text::{MACRO_TYPE, NULL_TYPE};

/// Whether a record is known to have all its lines. That decides what a missing record delimiter
/// means.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::text::read) enum Completeness {
    /// The record has the lines that its directory entry counts, so the writer left the delimiter
    /// out. That is a warning.
    Certain,
    /// The delimiter may have been on a line that is gone, with more parameters. That is a loss.
    Uncertain,
}

impl<'a> Lexer<'a, '_> {
    /// Appends the record's parameters to `page`, and returns the entry that points to them.
    ///
    /// A Null entity never fails, and keeps whatever could be read.
    pub fn read_entity(
        mut self,
        directory: Directory,
        completeness: Completeness,
        page: &mut Page,
    ) -> Result<Entry> {
        let first_cell = page.cells.len();
        let mut line_table = Vec::new();
        let outcome =
            self.read_parameters(directory.entity_type, completeness, page, &mut line_table);

        if directory.entity_type == NULL_TYPE {
            // The record `0;` is only the type number, which is not a parameter.
            if page.params().skip(first_cell).iter().eq([Value::Integer(0)]) {
                page.cells.truncate(first_cell);
            }
        } else if let Err(mut error) = outcome {
            page.cells.truncate(first_cell);
            error.place_mut().type_and_form = Some(directory.type_and_form());
            return Err(error);
        }

        let comment = if self.is_closed() { self.rest() } else { &[] };
        self.check_characters(comment);

        // A line table leaves out the last line, which holds all the remaining parameters.
        line_table.pop();
        let entry = Entry::finish(directory, page, first_cell, &line_table, comment);
        Ok(entry.on_line(self.text.first_line()))
    }

    /// Appends the parameters to `page`, and counts those that start on each line in `line_table`.
    fn read_parameters(
        &mut self,
        entity_type: i32,
        completeness: Completeness,
        page: &mut Page,
        line_table: &mut Vec<u8>,
    ) -> Result<()> {
        if entity_type != NULL_TYPE {
            self.expect_type(entity_type)?;
        }
        let is_macro = entity_type == MACRO_TYPE
            && self.state == State::Open
            && self.rest().starts_with(b"MACRO");

        let first_line = self.text.first_line();
        loop {
            let next = if is_macro { self.next_statement() } else { self.next_field()? };
            let Some(value) = next else { break };
            page.push(value);

            line_table.resize(self.line() - first_line + 1, 0);
            if let Some(count) = line_table.last_mut() {
                *count = count.saturating_add(1);
            }
        }

        self.check_ending(completeness)
    }

    /// Reads the first field, which must repeat the type in the directory entry.
    fn expect_type(&mut self, entity_type: i32) -> Result<()> {
        let first = self.next_field()?.unwrap_or(Value::Empty);
        if first.as_integer() == Some(entity_type.into()) {
            return Ok(());
        }
        let message =
            format!("the parameters start with {}, not with the entity's type", first.describe());
        Err(Error::damaged(Place { parameter: None, ..self.place() }, message))
    }

    /// Accepts a record without its record delimiter only if no parameter can be missing.
    fn check_ending(&mut self, completeness: Completeness) -> Result<()> {
        if self.state == State::Closed {
            return Ok(());
        }

        let promises_more = trim(&self.text.bytes).ends_with(&[self.delimiters.parameter]);
        if self.state == State::OutOfText && completeness == Completeness::Certain && !promises_more
        {
            self.warn(WarningKind::NoRecordDelimiter);
            return Ok(());
        }

        let place = Place { entity: self.entity, ..Place::line(self.text.last_line()) };
        Err(Error::damaged(place, "the parameters break off before the record delimiter"))
    }

    /// Reads the next statement of a macro definition. The record ends after the statement `ENDM`.
    fn next_statement(&mut self) -> Option<Value<'a>> {
        if self.state != State::Open {
            return None;
        }
        let bytes = &self.text.bytes;
        let start = skip_blanks(bytes, self.position);
        let end = self.find_statement_end(start)?;

        let statement = trim(&bytes[start..end]);
        self.field_start = start;
        self.position = end + 1;
        if statement == b"ENDM" {
            self.state = State::Closed;
        }
        Some(Value::Verbatim(statement))
    }

    /// The offset of the first record delimiter from `start` on that is not inside a string.
    /// `start` is never 0, because the type number comes first.
    fn find_statement_end(&self, start: usize) -> Option<usize> {
        let bytes = &self.text.bytes;
        let mut offset = start;
        while *bytes.get(offset)? != self.delimiters.record {
            // The `2H` in a name such as `X2H` starts no string.
            let starts_word = !bytes[offset - 1].is_ascii_alphanumeric();
            if starts_word && let Some(prefix) = HollerithPrefix::scan(bytes, offset) {
                offset = prefix.text_start().saturating_add(prefix.count);
            } else {
                offset += 1;
            }
        }
        Some(offset)
    }
}
