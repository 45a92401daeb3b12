//! The Start and Global sections.

use super::lexer::{Gathered, Lexer, is_encoding_guessed, skip_blanks, text_fault, trim_end};
use crate::error::{Error, Place, Report, Result, WarningKind};
use crate::record::{
    Date, Delimiters, Encoding, GLOBALS, Global, GlobalKind, Header, Param, Text, Unit, Value,
};
use crate::text::PAYLOAD;

/// The rest are not read, since each string with a wrong count may cost a search of the record.
const MOST_PARAMETERS: usize = 64;

/// The name given to a unit that the file does not name, so that the model can be written.
pub(super) const UNKNOWN_UNIT: &str = "UNKNOWN";

/// The lines of both sections, as they are met.
#[derive(Default)]
pub(super) struct HeaderLines {
    start: Vec<Text>,
    global: Gathered,
}

/// A Global parameter from the third on, and its line.
type Found<'a> = (Value<'a>, usize);

impl HeaderLines {
    pub fn push_start(
        &mut self,
        payload: &[u8],
        line: usize,
        encoding: Encoding,
        report: &mut Report,
    ) {
        if let Some(kind) = text_fault(payload) {
            report.warn(kind, Place::line(line));
            if is_encoding_guessed(kind, payload) {
                report.doubt(kind, Place::line(line));
            }
        }
        self.start.push(Text::decode(trim_end(payload), encoding));
    }

    pub fn push_global(&mut self, payload: &[u8], line: usize) {
        let kept = if payload.is_ascii() { trim_end(payload) } else { payload };
        self.global.push(kept, PAYLOAD, line);
    }

    pub fn has_global(&self) -> bool {
        self.global.line_count() > 0
    }

    pub fn finish(mut self, encoding: Encoding, report: &mut Report) -> Result<Header> {
        let first_line = self.global.line_at(0);
        if self.start.is_empty() {
            report.warn(WarningKind::NoStart, Place::line(first_line));
        }
        while self.start.pop_if(|line| line.is_empty()).is_some() {}
        let mut header = Header { start: self.start, ..Header::blank() };
        match delimiters(&self.global.text) {
            Ok(delimiters) => header.delimiters = delimiters,
            Err(error) => {
                report.damage(Error::damaged(Place::line(first_line), error.message()))?
            }
        }
        let mut found = Vec::new();
        let fault = lex(&self.global, header.delimiters, &mut found, report)
            .err()
            .or_else(|| misplacement(&found));
        let Some(fault) = fault else {
            fill(&mut header, &found, first_line, encoding, report);
            return Ok(header);
        };
        let (header, salvage) = salvaged(header, &found, encoding);
        let outcome = if report.recover { salvage } else { "" };
        report.damage(fault.reworded(|cause| {
            format!(
                "the Global section has lost its place, so the unit is in doubt: {cause}{outcome}"
            )
        }))?;
        Ok(header)
    }
}

/// Reads Global parameters 1 and 2, each of which is `1H` and a character, or empty.
fn delimiters(text: &[u8]) -> Result<Delimiters> {
    let named = |at: usize| match text.get(skip_blanks(text, at)..) {
        Some([b'1', b'H' | b'h', delimiter, ..]) => {
            (Some(char::from(*delimiter)), skip_blanks(text, at) + 3)
        }
        _ => (None, at),
    };
    let (parameter, end) = named(0);
    let (record, _) = named(skip_blanks(text, end) + 1);
    Delimiters::new(parameter.unwrap_or(','), record.unwrap_or(';'))
}

fn lex<'a>(
    source: &'a Gathered,
    delimiters: Delimiters,
    found: &mut Vec<Found<'a>>,
    report: &mut Report,
) -> Result<()> {
    let mut lexer = Lexer::new(source, delimiters, None, report);
    let mut number = 0;
    let mut fault = None;
    while number < MOST_PARAMETERS
        && let Some(value) = lexer.field()?
    {
        number += 1;
        let (place, delimiter) =
            (Place::line(lexer.line()), [delimiters.parameter, delimiters.record]);
        match delimiter.get(number - 1) {
            None => found.push((value, lexer.line())),
            Some(&named) if matches!(value.as_bytes(), Some(bytes) if bytes.is_empty() || bytes == [named]) =>
                {}
            Some(_) => {
                let message = format!(
                    "parameter {number} should be a delimiter, but is {}",
                    value.describe()
                );
                fault.get_or_insert(Error::damaged(place, message));
                found.push((value, lexer.line()));
            }
        }
    }
    let reaches_unit = number >= Global::UnitName.number();
    if !reaches_unit && (!lexer.is_closed() || !lexer.rest().is_empty()) {
        let message = format!("the record ends at parameter {number}, before the unit");
        fault.get_or_insert(Error::damaged(Place::line(lexer.line()), message));
    } else if number == MOST_PARAMETERS {
        lexer.warn(WarningKind::GlobalExtra);
    } else if !lexer.is_closed() {
        lexer.warn(WarningKind::NoRecordDelimiter);
    } else if !lexer.rest().is_empty()
        || found.iter().skip(GLOBALS.len()).any(|(value, _)| *value != Value::Empty)
    {
        lexer.warn(WarningKind::GlobalExtra);
    }
    fault.map_or(Ok(()), Err)
}

fn is_of_kind(value: Value<'_>, kind: GlobalKind) -> bool {
    match kind {
        GlobalKind::Text => value.as_bytes().is_some(),
        GlobalKind::Integer => value.as_integer().is_some(),
        GlobalKind::Real => value.as_real().is_some(),
    }
}

/// Evidence that the scale and unit are not where they belong.
fn misplacement(found: &[Found<'_>]) -> Option<Error> {
    let value =
        |global: Global| found.get(global as usize).map_or(Value::Empty, |(value, _)| *value);
    let confirmed = is_unit(value(Global::UnitFlag), value(Global::UnitName))
        && value(Global::Scale).as_real().is_some();
    if confirmed {
        return None;
    }
    let around_unit = &GLOBALS[Global::IntegerBits as usize..=Global::LineWeights as usize];
    let &(global, name, kind, _) = around_unit.iter().find(|&&(global, _, kind, _)| {
        let value = value(global);
        let names_no_unit = global == Global::UnitFlag
            && value.as_integer().is_some_and(|flag| !(0..=11).contains(&flag));
        let is_bare_word = matches!(value, Value::Verbatim(_)) && kind == GlobalKind::Text;
        names_no_unit || !(is_of_kind(value, kind) || is_bare_word)
    })?;
    let wanted = match kind {
        _ if global == Global::UnitFlag => "an integer from 1 to 11",
        GlobalKind::Text => "a string",
        GlobalKind::Integer => "an integer",
        GlobalKind::Real => "a real",
    };
    let has_commas = value(Global::Scale).as_integer().is_some()
        && is_unit(value(Global::UnitName), value(Global::LineWeights));
    let hint = if has_commas { " (the scale may have a decimal comma)" } else { "" };
    let message = format!(
        "parameter {} ({name}) should be {wanted}, but is {}{hint}",
        global.number(),
        value(global).describe()
    );
    Some(Error::damaged(Place::line(found[global as usize].1), message))
}

/// Whether these are a unit flag and the name that goes with it.
fn is_unit(flag: Value<'_>, name: Value<'_>) -> bool {
    let named = name.as_str(Encoding::default()).and_then(|name| Unit::from_name(&name));
    named.is_some_and(|unit| flag.as_integer() == Some(unit.flag()))
}

fn fill(
    header: &mut Header,
    found: &[Found<'_>],
    first_line: usize,
    encoding: Encoding,
    report: &mut Report,
) {
    let last_line = found.last().map_or(first_line, |&(_, line)| line);
    let at =
        |global: Global| found.get(global as usize).copied().unwrap_or((Value::Empty, last_line));
    let mut warn = |kind: WarningKind, global: Global| {
        let field = format!("Global {}", GLOBALS[global as usize].1);
        report.warn(
            kind,
            Place { field, ..Place::line(at(global).1).with_parameter(global.number()) },
        );
    };
    for (global, _, kind, required) in GLOBALS {
        let (value, fault) = match (at(global).0, kind) {
            (Value::Empty, _) => (Value::Empty, required.then_some(WarningKind::GlobalMissing)),
            (Value::Verbatim(bytes), GlobalKind::Text) => {
                (Value::FileText(bytes), Some(WarningKind::GlobalKind))
            }
            (value, kind) if !is_of_kind(value, kind) => (value, Some(WarningKind::GlobalKind)),
            (Value::Integer(whole), GlobalKind::Real) => {
                (Value::Real(whole as f64), Some(WarningKind::NumberKind))
            }
            (Value::Real(whole), GlobalKind::Integer) => {
                (Value::Integer(whole as i64), Some(WarningKind::NumberKind))
            }
            (value, _) => (value, None),
        };
        header.globals[global as usize] = value.to_param(encoding);
        if let Some(fault) = fault {
            warn(fault, global);
        }
    }
    for global in [Global::Date, Global::ModelDate] {
        let text = header.text(global).trim();
        match Date::parse(text) {
            None if !text.is_empty() => warn(WarningKind::Date, global),
            Some(date) if text.len() == "YYMMDD.HHNNSS".len() && date.ymd().0 >= 2000 => {
                warn(WarningKind::TwoDigitYear, global)
            }
            _ => {}
        }
    }
    let (flag, name) =
        (header.given(Global::UnitFlag).and_then(Value::as_integer), header.text(Global::UnitName));
    match (flag.and_then(Unit::from_flag), header.unit()) {
        (_, Unit::Other) if header.unit_millimeters().is_some() => {}
        (_, Unit::Other) => warn(WarningKind::UnitUnknown, Global::UnitName),
        (None, unit) if flag.is_some() || unit != Unit::Inch => {
            warn(WarningKind::UnitFlag, Global::UnitFlag)
        }
        (Some(_), unit) if !name.trim().is_empty() && Unit::from_name(name) != Some(unit) => {
            warn(WarningKind::UnitConflict, Global::UnitName);
        }
        _ => {}
    }
    if header.unit_name().is_empty() {
        header.globals[Global::UnitName as usize] = Param::Text(UNKNOWN_UNIT.into());
    }
}

/// What can be trusted of a Global section that has lost its place, and a sentence about that.
fn salvaged(mut header: Header, found: &[Found<'_>], encoding: Encoding) -> (Header, &'static str) {
    let names = found
        .iter()
        .take(Global::IntegerBits as usize)
        .take_while(|(value, _)| value.as_bytes().is_some());
    for (slot, (value, _)) in header.globals.iter_mut().zip(names) {
        *slot = value.to_param(encoding);
    }
    match found.windows(2).find(|pair| is_unit(pair[0].0, pair[1].0)) {
        Some(pair) => {
            let header =
                header.with(Global::UnitFlag, Param::Integer(pair[0].0.as_integer().unwrap_or(0)));
            (
                header.with(Global::UnitName, pair[1].0.to_param(encoding)),
                "; a unit flag and name that agree were used, with a scale of 1",
            )
        }
        None => (header.with_unit_name(UNKNOWN_UNIT), "; the unit is left unknown"),
    }
}
