//! Splits a free-format record (§2.2.3) into fields, in any spelling that real files use.
//!
//! This file has the loop over fields, and reads numbers. [`string`] reads Hollerith strings, and
//! [`entity`] reads the whole record of an entity. The Global record is read by `header`.

mod entity;
mod string;

pub(super) use entity::Completeness;

use super::number::{self, Number};
use super::record_text::RecordText;
use super::strings::HollerithPrefix;
use crate::error::{EntityId, Place, Report, Result, WarningKind};
use crate::record::{Delimiters, Value};
use crate::text::bytes::{skip_blanks, trim};

pub(super) struct Lexer<'a, 'r> {
    text: &'a RecordText,
    delimiters: Delimiters,
    /// `None` for the Global record.
    entity: Option<EntityId>,
    report: &'r mut Report,
    /// One bit for each kind of warning that was reported. A record counts once for each kind.
    warned: u64,
    /// The offset of the field that is being read, or was read last.
    field_start: usize,
    /// The offset after the last delimiter that was read.
    position: usize,
    /// The standard's number for the field at `position`. An entity's type number is field 0.
    parameter: usize,
    state: State,
}

const _: () = assert!(WarningKind::ALL.len() <= u64::BITS as usize, "`warned` needs more bits");

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// Another field follows.
    Open,
    /// The record delimiter was read.
    Closed,
    /// The text ended without a record delimiter.
    OutOfText,
}

impl<'a, 'r> Lexer<'a, 'r> {
    /// A lexer for the record of `entity`, or for the Global record if that is `None`.
    pub fn new(
        text: &'a RecordText,
        delimiters: Delimiters,
        entity: Option<EntityId>,
        report: &'r mut Report,
    ) -> Self {
        Self {
            text,
            delimiters,
            entity,
            report,
            warned: 0,
            field_start: 0,
            position: 0,
            // The Global record has no type number.
            parameter: if entity.is_some() { 0 } else { 1 },
            state: State::Open,
        }
    }

    /// The place of the field that is being read. Once the record has ended, it has no parameter.
    fn place(&self) -> Place {
        let mut place = Place { entity: self.entity, ..Place::line(self.line()) };
        if self.parameter > 0 && self.state == State::Open {
            place.parameter = Some(self.parameter);
            if self.entity.is_none() {
                place.field = "Global".to_owned();
            }
        }
        place
    }

    /// The input line on which the current or last field starts.
    pub fn line(&self) -> usize {
        self.text.line_at(self.field_start)
    }

    /// Reports a warning here, unless this record has had one of the same kind.
    pub fn warn(&mut self, kind: WarningKind) {
        let bit = 1 << kind as u8;
        if self.warned & bit == 0 {
            self.warned |= bit;
            self.report.warn(kind, self.place());
        }
    }

    /// Whether the record ended with its delimiter.
    pub fn is_closed(&self) -> bool {
        self.state == State::Closed
    }

    /// The text after the fields read so far, without outer blanks.
    pub fn rest(&self) -> &'a [u8] {
        trim(self.text.bytes.get(self.position..).unwrap_or_default())
    }

    /// Reads a field and its delimiter. Returns `None` at the end of the record, and an error only
    /// for a string whose end cannot be found.
    pub fn next_field(&mut self) -> Result<Option<Value<'a>>> {
        if self.state != State::Open {
            return Ok(None);
        }
        let bytes = &self.text.bytes;
        let start = skip_blanks(bytes, self.position);
        self.field_start = start;

        // The standard lets a lower-case `h` be a delimiter, and then `5h` is a number.
        let (value, delimiter_offset) = match HollerithPrefix::scan(bytes, start) {
            Some(prefix) if !self.delimiters.contains(bytes[prefix.letter]) => {
                self.read_string(prefix)?
            }
            _ => {
                let end = self.find_delimiter(start);
                (self.read_non_string(start, end), end)
            }
        };

        self.pass_delimiter(delimiter_offset);
        Ok(Some(value))
    }

    fn pass_delimiter(&mut self, offset: usize) {
        self.state = match self.text.bytes.get(offset) {
            None => State::OutOfText,
            Some(&byte) if byte == self.delimiters.record => State::Closed,
            Some(_) => State::Open,
        };
        self.position = offset + 1;
        self.parameter += 1;
    }

    /// The offset of the first delimiter at or after `start`, or else the end of the text.
    fn find_delimiter(&self, start: usize) -> usize {
        let bytes = &self.text.bytes;
        let distance = bytes[start..].iter().position(|&byte| self.delimiters.contains(byte));
        distance.map_or(bytes.len(), |distance| start + distance)
    }

    /// Reads the field from `start` to its delimiter at `end`. If it is neither empty nor a number,
    /// it is kept verbatim.
    fn read_non_string(&mut self, start: usize, end: usize) -> Value<'a> {
        let field = &self.text.bytes[start..end];
        let token = trim(field);
        if token.is_empty() {
            return Value::Empty;
        }

        let Some(number) = parse_whole(token).or_else(|| parse_without_blanks(token)) else {
            self.warn(WarningKind::Unreadable);
            return Value::Verbatim(token);
        };

        if number.has_lower_case_exponent {
            self.warn(WarningKind::LowerCase);
        }
        let has_delimiter = end < self.text.bytes.len();
        if self.text.line_at(end) != self.line() {
            self.warn(WarningKind::NumberSplit);
        } else if number.end != field.len() && has_delimiter {
            self.warn(WarningKind::NumberBlanks);
        }
        number.value
    }
}

/// The number that `token` spells, if nothing follows it.
#[inline]
fn parse_whole(token: &[u8]) -> Option<Number> {
    number::scan(token, 0).filter(|number| number.end == token.len())
}

/// As [`parse_whole`], for a number with blanks inside, as one that is split over two lines has.
fn parse_without_blanks(token: &[u8]) -> Option<Number> {
    let joined: Vec<u8> = token.iter().copied().filter(|&byte| byte != b' ').collect();
    parse_whole(&joined)
}
