//! Stores the Global parameters in a header, and warns of those that break a rule.

use super::{GlobalField, UNKNOWN_UNIT, is_of_kind};
use crate::error::{Place, Report, WarningKind};
use crate::record::{Date, Encoding, GLOBALS, Global, GlobalKind, Header, Param, Unit, Value};

/// `fields` must be in their right positions. The Global section starts on `first_line`.
pub(super) fn fill(
    header: &mut Header,
    fields: &[GlobalField<'_>],
    first_line: usize,
    encoding: Encoding,
    report: &mut Report,
) {
    // The parameters after an early record delimiter are empty.
    let last_line = fields.last().map_or(first_line, |field| field.line);
    let absent = GlobalField { value: Value::Empty, line: last_line };
    let field_of = |global: Global| fields.get(global as usize).copied().unwrap_or(absent);
    let mut warn = |kind, global| report.warn(kind, place_of(global, field_of(global).line));

    for (global, _, kind, is_required) in GLOBALS {
        let (value, warning) = convert(field_of(global).value, kind);
        header.globals[global as usize] = value.to_param(encoding);
        if let Some(warning) = warning {
            warn(warning, global);
        } else if is_required && value == Value::Empty {
            warn(WarningKind::GlobalMissing, global);
        }
    }

    for global in [Global::Date, Global::ModelDate] {
        if let Some(warning) = date_warning(header.text(global).trim()) {
            warn(warning, global);
        }
    }
    if let Some((warning, global)) = unit_warning(header) {
        warn(warning, global);
    }

    if header.unit_name().is_empty() {
        header.globals[Global::UnitName as usize] = Param::Text(UNKNOWN_UNIT.into());
    }
}

fn place_of(global: Global, line: usize) -> Place {
    let (_, name, ..) = GLOBALS[global as usize];
    Place { field: format!("Global {name}"), ..Place::line(line).with_parameter(global.number()) }
}

/// Returns `value` as `kind` if it can be converted, and as it is if not. Either way there is a
/// warning, unless it was empty or of that kind already.
fn convert(value: Value<'_>, kind: GlobalKind) -> (Value<'_>, Option<WarningKind>) {
    match (value, kind) {
        (Value::Verbatim(bytes), GlobalKind::Text) => {
            (Value::FileText(bytes), Some(WarningKind::GlobalKind))
        }
        _ if !is_of_kind(value, kind) => (value, Some(WarningKind::GlobalKind)),
        (Value::Integer(whole), GlobalKind::Real) => {
            (Value::Real(whole as f64), Some(WarningKind::NumberKind))
        }
        (Value::Real(whole), GlobalKind::Integer) => {
            (Value::Integer(whole as i64), Some(WarningKind::NumberKind))
        }
        _ => (value, None),
    }
}

fn date_warning(text: &str) -> Option<WarningKind> {
    if text.is_empty() {
        return None;
    }
    let Some(date) = Date::parse(text) else { return Some(WarningKind::Date) };

    // The standard says that a two-digit year is 19YY, so reading it as 20YY departs from that.
    let (year, _, _) = date.ymd();
    let has_short_year = text.len() == "YYMMDD.HHNNSS".len();
    (has_short_year && year >= 2000).then_some(WarningKind::TwoDigitYear)
}

/// What is wrong with the header's unit, and with which parameter.
fn unit_warning(header: &Header) -> Option<(WarningKind, Global)> {
    let unit = header.unit();
    if unit == Unit::Other {
        let is_unknown = header.unit_millimeters().is_none();
        return is_unknown.then_some((WarningKind::UnitUnknown, Global::UnitName));
    }

    let flag = header.given(Global::UnitFlag).and_then(Value::as_integer);
    if flag.and_then(Unit::from_flag).is_none() {
        // An empty flag means inches, so it is right if the name says the same or nothing.
        let is_default = flag.is_none() && unit == Unit::Inch;
        return (!is_default).then_some((WarningKind::UnitFlag, Global::UnitFlag));
    }

    let name = header.text(Global::UnitName);
    let conflicts = !name.trim().is_empty() && Unit::from_name(name) != Some(unit);
    conflicts.then_some((WarningKind::UnitConflict, Global::UnitName))
}
