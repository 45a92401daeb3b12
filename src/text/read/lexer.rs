//! One free-format record, in any spelling that real files use.

use super::number::{self, leading_count};
use crate::error::{EntityId, Error, Place, Report, Result, WarningKind, quoted};
use crate::record::{Delimiters, Directory, Entry, Page, Value};
use crate::text::{MACRO_TYPE, NULL_TYPE};

/// The data columns of a record's lines, end to end.
#[derive(Default)]
pub(super) struct Gathered {
    pub text: Vec<u8>,
    /// For each line, where it ends in `text`, and its number in the input.
    lines: Vec<(usize, usize)>,
}

impl Gathered {
    pub fn clear(&mut self) {
        self.text.clear();
        self.lines.clear();
    }

    /// Adds a line, with the blanks that it lost if it is shorter than `width`.
    pub fn push(&mut self, data: &[u8], width: usize, number: usize) {
        let end = self.text.len() + data.len().max(width);
        self.text.extend_from_slice(data);
        self.text.resize(end, b' ');
        self.lines.push((end, number));
    }

    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The number of the input line that holds `offset`.
    pub fn line_at(&self, offset: usize) -> usize {
        let at = self.lines.partition_point(|&(end, _)| end <= offset);
        self.lines.get(at).or(self.lines.last()).map_or(0, |&(_, number)| number)
    }
}

pub(super) struct Lexer<'a, 'r> {
    source: &'a Gathered,
    delimiters: Delimiters,
    /// `None` for the Global record.
    entity: Option<EntityId>,
    report: &'r mut Report,
    /// Each rule is reported once per record.
    warned: u64,
    /// Where the last field started, and where the next one starts.
    field_start: usize,
    at: usize,
    /// The standard's number for the next field.
    parameter: usize,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Closed,
    RanOut,
}

impl<'a, 'r> Lexer<'a, 'r> {
    pub fn new(
        source: &'a Gathered,
        delimiters: Delimiters,
        entity: Option<EntityId>,
        report: &'r mut Report,
    ) -> Self {
        let parameter = usize::from(entity.is_none());
        Self {
            source,
            delimiters,
            entity,
            report,
            warned: 0,
            field_start: 0,
            at: 0,
            parameter,
            state: State::Open,
        }
    }

    /// The place of the field that is being read, or was read last.
    pub fn place(&self) -> Place {
        let parameter = (self.parameter > 0 && self.state == State::Open).then_some(self.parameter);
        let field = if self.entity.is_none() && parameter.is_some() { "Global" } else { "" };
        Place {
            entity: self.entity,
            parameter,
            field: field.to_owned(),
            ..Place::line(self.line())
        }
    }

    pub fn line(&self) -> usize {
        self.source.line_at(self.field_start)
    }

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

    /// The text after the fields read so far.
    pub fn rest(&self) -> &'a [u8] {
        trim(self.source.text.get(self.at..).unwrap_or_default())
    }

    /// The next field, or `None` at the end of the record.
    pub fn field(&mut self) -> Result<Option<Value<'a>>> {
        if self.state != State::Open {
            return Ok(None);
        }
        let text = &self.source.text;
        let start = skip_blanks(text, self.at);
        self.field_start = start;
        // The standard lets a lower-case `h` be a delimiter.
        let is_string = |&(_, letter): &(usize, usize)| !self.delimiters.contains(text[letter]);
        let (value, end) = match hollerith(text, start).filter(is_string) {
            Some((count, letter)) => self.string(count, letter)?,
            None => {
                let end = self.next_delimiter(start);
                (self.bare(start, end), end)
            }
        };
        self.pass_delimiter(end);
        Ok(Some(value))
    }

    fn pass_delimiter(&mut self, at: usize) {
        self.state = match self.source.text.get(at) {
            None => State::RanOut,
            Some(&byte) if byte == self.delimiters.record => State::Closed,
            Some(_) => State::Open,
        };
        self.at = at + 1;
        self.parameter += 1;
    }

    fn next_delimiter(&self, from: usize) -> usize {
        let text = &self.source.text;
        text[from..]
            .iter()
            .position(|&byte| self.delimiters.contains(byte))
            .map_or(text.len(), |at| from + at)
    }

    fn bare(&mut self, start: usize, end: usize) -> Value<'a> {
        let field = &self.source.text[start..end];
        let token = trim(field);
        if token.is_empty() {
            return Value::Empty;
        }
        let whole = |text: &[u8]| number::scan(text, 0).filter(|number| number.end == text.len());
        let squeezed =
            || whole(&token.iter().copied().filter(|&byte| byte != b' ').collect::<Vec<u8>>());
        let Some(number) = whole(token).or_else(squeezed) else {
            self.warn(WarningKind::Unreadable);
            return Value::Verbatim(token);
        };
        if number.lower_case {
            self.warn(WarningKind::LowerCase);
        }
        if self.source.line_at(end) != self.line() {
            self.warn(WarningKind::NumberSplit);
        } else if number.end != field.len() && end < self.source.text.len() {
            self.warn(WarningKind::NumberBlanks);
        }
        number.value
    }

    /// The string whose `H` is at `letter`, and the place of the delimiter after it.
    fn string(&mut self, count: usize, letter: usize) -> Result<(Value<'a>, usize)> {
        let text = &self.source.text;
        let start = letter + 1;
        if text[letter] == b'h' {
            self.warn(WarningKind::LowerCase);
        }
        if self.source.line_at(letter) != self.line() {
            self.warn(WarningKind::HollerithSplit);
        }
        if count == 0 {
            self.warn(WarningKind::EmptyHollerith);
        }
        let delimited = |end: &usize| {
            text.get(skip_blanks(text, *end)).is_some_and(|&byte| self.delimiters.contains(byte))
        };
        let end = match start.checked_add(count).filter(delimited) {
            Some(end) => end,
            None => {
                let by_characters =
                    character_length(&text[start..], count).map(|length| start + length);
                let end = by_characters.filter(delimited).or_else(|| self.end_without_count(start));
                let end = end.ok_or_else(|| self.wrong_count(count, start))?;
                self.warn(WarningKind::HollerithCount);
                end
            }
        };
        let bytes = &text[start..end];
        self.check_text(bytes);
        let value = if bytes.is_empty() { Value::Empty } else { Value::FileText(bytes) };
        Ok((value, skip_blanks(text, end)))
    }

    fn check_text(&mut self, bytes: &[u8]) {
        if let Some(kind) = text_fault(bytes) {
            self.warn(kind);
            if is_encoding_guessed(kind, bytes) {
                self.report.doubt(kind, self.place());
            }
        }
    }

    /// Where a string with a wrong count ends, if that is clear.
    fn end_without_count(&self, start: usize) -> Option<usize> {
        let text = &self.source.text;
        let mut end = self.next_delimiter(start);
        let is_last = |end: usize| {
            text.get(end) == Some(&self.delimiters.record)
                && skip_blanks(text, end + 1) == text.len()
        };
        if self.entity.is_some() {
            return is_last(end).then_some(end);
        }
        // The Global record's parameters have known kinds, so the caller can test this guess.
        let opens_field = |at: usize| {
            let at = skip_blanks(text, at);
            let after_number =
                number::scan(text, at).map_or(at, |number| skip_blanks(text, number.end));
            hollerith(text, at).is_some()
                || text.get(after_number).is_some_and(|&byte| self.delimiters.contains(byte))
        };
        while end < text.len() && !is_last(end) && !opens_field(end + 1) {
            end = self.next_delimiter(end + 1);
        }
        (end < text.len()).then_some(end)
    }

    fn wrong_count(&self, count: usize, start: usize) -> Error {
        let text = trim(&self.source.text[start..]);
        let fault = if count > text.len() {
            "runs past the end of the record"
        } else {
            "does not end at a delimiter"
        };
        Error::damaged(
            self.place(),
            format!("the string {} has the Hollerith count {count}, which {fault}", quoted(text)),
        )
    }

    /// The next statement of a macro. The record ends after `ENDM`.
    fn statement(&mut self) -> Option<Value<'a>> {
        let text = &self.source.text;
        let start = skip_blanks(text, self.at);
        let mut end = start;
        while text.get(end).is_some_and(|&byte| byte != self.delimiters.record) {
            let starts_word = !text[end - 1].is_ascii_alphanumeric();
            end = match starts_word.then(|| hollerith(text, end)).flatten() {
                Some((count, letter)) => (letter + 1).saturating_add(count).min(text.len()),
                None => end + 1,
            };
        }
        if self.state != State::Open || end >= text.len() {
            return None;
        }
        let statement = trim(&text[start..end]);
        (self.field_start, self.at) = (start, end + 1);
        if statement == b"ENDM" {
            self.state = State::Closed;
        }
        Some(Value::Verbatim(statement))
    }

    /// Reads an entity's record into `page`. `complete` says that no line of it can be missing.
    pub fn record(
        mut self,
        directory: Directory,
        complete: bool,
        page: &mut Page,
    ) -> Result<Entry> {
        let (start, first_line) = (page.cells.len(), self.source.line_at(0));
        let mut line_table = Vec::new();
        match self.parameters(directory.entity_type, complete, page, &mut line_table) {
            Err(mut error) if directory.entity_type != NULL_TYPE => {
                page.cells.truncate(start);
                error.place_mut().type_and_form = Some(directory.type_and_form());
                return Err(error);
            }
            _ => {}
        }
        if directory.entity_type == NULL_TYPE
            && page.params().skip(start).iter().eq([Value::Integer(0)])
        {
            page.cells.truncate(start);
        }
        let comment = if self.is_closed() { self.rest() } else { &[] };
        self.check_text(comment);
        line_table.pop();
        Ok(Entry::close(directory, page, start, &line_table, comment).on_line(first_line))
    }

    fn parameters(
        &mut self,
        entity_type: i32,
        complete: bool,
        page: &mut Page,
        line_table: &mut Vec<u8>,
    ) -> Result<()> {
        if entity_type != NULL_TYPE {
            let first = self.field()?.unwrap_or(Value::Empty);
            if first.as_integer() != Some(entity_type.into()) {
                let message = format!(
                    "the parameters start with {}, not with the entity's type",
                    first.describe()
                );
                return Err(Error::damaged(Place { parameter: None, ..self.place() }, message));
            }
        }
        let is_macro = entity_type == MACRO_TYPE
            && self.state == State::Open
            && self.rest().starts_with(b"MACRO");
        let first_line = self.source.line_at(0);
        while let Some(value) = if is_macro { self.statement() } else { self.field()? } {
            page.push(value);
            line_table.resize(self.line() - first_line + 1, 0);
            if let Some(on_line) = line_table.last_mut() {
                *on_line = on_line.saturating_add(1);
            }
        }
        let ends_in_value = !trim(&self.source.text).ends_with(&[self.delimiters.parameter]);
        match self.state {
            State::Closed => {}
            State::RanOut if complete && ends_in_value => self.warn(WarningKind::NoRecordDelimiter),
            _ => {
                let place =
                    Place { entity: self.entity, ..Place::line(self.source.line_at(usize::MAX)) };
                return Err(Error::damaged(
                    place,
                    "the parameters break off before the record delimiter",
                ));
            }
        }
        Ok(())
    }
}

/// The rule, if any, that a string's bytes break.
pub(super) fn text_fault(bytes: &[u8]) -> Option<WarningKind> {
    if bytes.iter().any(u8::is_ascii_control) {
        Some(WarningKind::ControlCharacter)
    } else {
        (!bytes.is_ascii()).then_some(WarningKind::NonAscii)
    }
}

/// Whether the fault of this text is that it is not UTF-8, so that its encoding is a guess.
pub(super) fn is_encoding_guessed(fault: WarningKind, bytes: &[u8]) -> bool {
    fault == WarningKind::NonAscii && std::str::from_utf8(bytes).is_err()
}

pub(super) fn skip_blanks(text: &[u8], from: usize) -> usize {
    from + text.get(from..).map_or(0, |rest| rest.iter().take_while(|&&byte| byte == b' ').count())
}

pub(super) fn trim_end(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]
}

pub(super) fn trim(text: &[u8]) -> &[u8] {
    trim_end(&text[skip_blanks(text, 0)..])
}

/// The count of the string at `start`, and the place of its `H`.
pub(in crate::text) fn hollerith(text: &[u8], start: usize) -> Option<(usize, usize)> {
    let digits = start + usize::from(text.get(start) == Some(&b'+'));
    let (count, length) = leading_count(text.get(digits..)?);
    if length == 0 {
        return None;
    }
    let letter = skip_blanks(text, digits + length);
    matches!(text.get(letter), Some(b'H' | b'h')).then_some((count, letter))
}

/// The bytes in the first `count` characters of `text`, if those are UTF-8.
fn character_length(text: &[u8], count: usize) -> Option<usize> {
    let window = &text[..text.len().min(count.saturating_add(1).saturating_mul(4))];
    window.utf8_chunks().next()?.valid().char_indices().nth(count).map(|(at, _)| at)
}
