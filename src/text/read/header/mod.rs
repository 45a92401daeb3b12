//! Reads the Start and Global sections (§2.2.4.3) into a `Header`.
//!
//! The Global parameters are known only by their positions. One missing or extra delimiter shifts
//! the scale and the unit, and every length in the file would be misread. So the fields are lexed
//! first, [`shift`] then looks for signs of that, and only then does [`fill`] store them.

mod fill;
mod shift;

use super::lexer::Lexer;
use super::record_text::RecordText;
use super::strings::check_characters;
use crate::error::{Error, Place, Report, Result, WarningKind};
use crate::record::{Delimiters, Encoding, GLOBALS, Global, GlobalKind, Header, Text, Value};
use crate::text::bytes::{skip_blanks, trim_end};
use crate::text::columns::PAYLOAD_WIDTH;

/// No more Global parameters than this are lexed, because each string with a wrong count may cost a
/// search of the whole record. It must be above the standard's 26.
const MAX_GLOBAL_PARAMETERS: usize = 64;

/// The name given to a unit that the file does not name, so that the model can be written.
pub(super) const UNKNOWN_UNIT: &str = "UNKNOWN";

/// Collects the lines of both sections.
#[derive(Default)]
pub(super) struct HeaderLines {
    start: Vec<Text>,
    global: RecordText,
}

/// A field of the Global record. A list of them starts after the two delimiters, so a [`Global`] is
/// an index into it.
#[derive(Clone, Copy)]
struct GlobalField<'a> {
    value: Value<'a>,
    line: usize,
}

impl HeaderLines {
    pub fn push_start(
        &mut self,
        payload: &[u8],
        line_number: usize,
        encoding: Encoding,
        report: &mut Report,
    ) {
        check_characters(payload, report, || Place::line(line_number));
        self.start.push(Text::decode(trim_end(payload), encoding));
    }

    pub fn push_global(&mut self, payload: &[u8], line_number: usize) {
        // Blanks beyond column 72 are no part of the record. But a line that is not ASCII may have
        // been measured in characters, and then all its bytes are.
        let data = if payload.is_ascii() { trim_end(payload) } else { payload };
        self.global.push_line(data, PAYLOAD_WIDTH, line_number);
    }

    pub fn has_global(&self) -> bool {
        self.global.line_count() > 0
    }

    /// Parses the lines that were collected.
    pub fn finish(mut self, encoding: Encoding, report: &mut Report) -> Result<Header> {
        let first_line = self.global.first_line();
        if self.start.is_empty() {
            report.warn(WarningKind::NoStart, Place::line(first_line));
        }
        while self.start.last().is_some_and(Text::is_empty) {
            self.start.pop();
        }
        let mut header = Header { start: self.start, ..Header::blank() };

        match declared_delimiters(&self.global.bytes) {
            Ok(delimiters) => header.delimiters = delimiters,
            Err(error) => {
                report.damage(Error::damaged(Place::line(first_line), error.message()))?;
            }
        }

        let mut fields = Vec::new();
        let outcome = lex_global(&self.global, header.delimiters, &mut fields, report)
            .and_then(|()| shift::check_positions(&fields));
        match outcome {
            Ok(()) => {
                fill::fill(&mut header, &fields, first_line, encoding, report);
                Ok(header)
            }
            Err(cause) => shift::salvage(header, &fields, cause, encoding, report),
        }
    }
}

/// Reads Global parameters 1 and 2 (§2.2.3.1), which the lexer must know before it can start.
fn declared_delimiters(text: &[u8]) -> Result<Delimiters> {
    let (parameter, end) = declared_character(text, 0);
    let second_start = skip_blanks(text, end) + 1;
    let (record, _) = declared_character(text, second_start);
    Delimiters::new(parameter.unwrap_or(','), record.unwrap_or(';'))
}

/// Returns the character of a string such as `1H,` at `offset`, and the offset after it. Anything
/// else is taken for an empty field.
fn declared_character(text: &[u8], offset: usize) -> (Option<char>, usize) {
    let start = skip_blanks(text, offset);
    match text.get(start..) {
        Some([b'1', b'H' | b'h', character, ..]) => {
            (Some(char::from(*character)), start + "1H,".len())
        }
        _ => (None, offset),
    }
}

/// Appends the parameters after the delimiters to `fields`. After an error, those that could be
/// read are there for recovery to search.
fn lex_global<'a>(
    text: &'a RecordText,
    delimiters: Delimiters,
    fields: &mut Vec<GlobalField<'a>>,
    report: &mut Report,
) -> Result<()> {
    let mut lexer = Lexer::new(text, delimiters, None, report);
    let mut first_error = None;
    let mut number = 0;
    while number < MAX_GLOBAL_PARAMETERS
        && let Some(value) = lexer.next_field()?
    {
        number += 1;
        let line = lexer.line();
        match number {
            1 if declares(value, delimiters.parameter) => continue,
            2 if declares(value, delimiters.record) => continue,
            1 | 2 => {
                let found = value.describe();
                let message = format!("parameter {number} should be a delimiter, but is {found}");
                first_error.get_or_insert(Error::damaged(Place::line(line), message));
            }
            _ => {}
        }
        fields.push(GlobalField { value, line });
    }

    let ending = check_ending(&mut lexer, number, fields);
    match first_error {
        Some(error) => Err(error),
        None => ending,
    }
}

/// Whether `value` is empty, or is the string that holds just `delimiter`.
fn declares(value: Value<'_>, delimiter: u8) -> bool {
    value.as_bytes().is_some_and(|bytes| bytes.is_empty() || bytes == [delimiter])
}

/// Checks how the Global record ended, after `count` parameters.
fn check_ending(lexer: &mut Lexer<'_, '_>, count: usize, fields: &[GlobalField<'_>]) -> Result<()> {
    // A record may end early and leave the unit at its default, but only if it clearly means to.
    let has_text_left = !lexer.rest().is_empty();
    if count < Global::UnitName.number() && (!lexer.is_closed() || has_text_left) {
        let message = format!("the record ends at parameter {count}, before the unit");
        return Err(Error::damaged(Place::line(lexer.line()), message));
    }

    let has_extra_value =
        fields.iter().skip(GLOBALS.len()).any(|field| field.value != Value::Empty);
    if count == MAX_GLOBAL_PARAMETERS {
        lexer.warn(WarningKind::GlobalExtra);
    } else if !lexer.is_closed() {
        lexer.warn(WarningKind::NoRecordDelimiter);
    } else if has_text_left || has_extra_value {
        lexer.warn(WarningKind::GlobalExtra);
    }
    Ok(())
}

/// Whether `value` can be read as `kind`. An empty field can be read as any.
fn is_of_kind(value: Value<'_>, kind: GlobalKind) -> bool {
    match kind {
        GlobalKind::Text => value.as_bytes().is_some(),
        GlobalKind::Integer => value.as_integer().is_some(),
        GlobalKind::Real => value.as_real().is_some(),
    }
}
