//! The Global section.

use super::checker::Checker;
use super::fix::Fix;
use super::{Rule, Severity};
use crate::error::{Place, WarningKind, Weight};
use crate::record::{Date, GLOBALS, Global, GlobalKind, Header, Param, Unit, Value};

/// The parameters that describe the sender's integers and reals.
const NUMBER_FORMATS: [Global; 5] = [
    Global::IntegerBits,
    Global::SingleMaxExponent,
    Global::SingleDigits,
    Global::DoubleMaxExponent,
    Global::DoubleDigits,
];

pub(super) fn check(checker: &mut Checker<'_>) {
    check_presence_and_kinds(checker);
    check_ranges(checker);
    check_model_scale(checker);
    check_date(checker, Global::Date);
    check_date(checker, Global::ModelDate);
    check_unit(checker);
}

fn name_of(global: Global) -> &'static str {
    let (_, name, ..) = GLOBALS[global as usize];
    name
}

/// Reports a fault of a Global parameter.
fn report(
    checker: &mut Checker<'_>,
    rule: Rule,
    severity: Severity,
    global: Global,
    message: String,
) {
    // The header keeps no line numbers, but the reader may have warned of this parameter.
    let number = global.number();
    let warnings = checker.model.warnings().iter();
    let line = warnings
        .filter(|warning| warning.entity().is_none() && warning.parameter() == Some(number))
        .find_map(|warning| warning.line());

    let field = format!("Global {}", name_of(global));
    let place = Place { line, field, ..Place::default() }.with_parameter(number);
    checker.report_at(rule, severity, place, message);
}

/// Reports a fault that the reader warns of too, in the reader's words and with `advice`.
fn warn(checker: &mut Checker<'_>, kind: WarningKind, global: Global, advice: &str) {
    let message = format!("{}; {advice}", kind.message());
    report(checker, Rule::Reading(kind), Severity::Warning, global, message);
    // Receivers take their tolerance from the resolution, so a fault there is no formality.
    checker.set_formality(kind.weight() == Weight::Formal && global != Global::Resolution);
}

/// Checks that each required parameter is there, and that each is a string or a number as it should
/// be.
fn check_presence_and_kinds(checker: &mut Checker<'_>) {
    let header = checker.model.header();
    let mut warnings = checker.model.warnings().iter();
    let was_read_incomplete = warnings.any(|warning| warning.kind() == WarningKind::GlobalMissing);

    for (global, _, kind, is_required) in GLOBALS {
        let Some(value) = header.given(global) else {
            // A new header has no date until it is written.
            if is_required && (global != Global::Date || was_read_incomplete) {
                warn(checker, WarningKind::GlobalMissing, global, "give it a value");
                if let Some(value) = writers_value(global) {
                    checker.suggest_fix(Fix::Global(global, value));
                }
            }
            continue;
        };

        let (is_right_kind, advice) = match kind {
            GlobalKind::Text => (value.as_bytes().is_some(), "make it a string"),
            GlobalKind::Integer => (value.as_integer().is_some(), "make it an integer"),
            GlobalKind::Real => (value.as_real().is_some(), "make it a real"),
        };
        if !is_right_kind {
            warn(checker, WarningKind::GlobalKind, global, advice);
        }
    }
}

/// The value that this library would write, for a parameter that describes the writing of the
/// file. For one that describes the model there is no such value.
fn writers_value(global: Global) -> Option<Param> {
    if global == Global::Date {
        Date::of_writing().ok().map(date_param)
    } else if NUMBER_FORMATS.contains(&global) {
        Some(Header::default().globals[global as usize].clone())
    } else {
        None
    }
}

fn date_param(date: Date) -> Param {
    Param::Text(date.to_iges().into())
}

fn check_ranges(checker: &mut Checker<'_>) {
    for global in NUMBER_FORMATS.into_iter().chain([Global::Scale, Global::LineWeights]) {
        check_range(checker, global, |value| value > 0.0, "positive");
    }

    let mut check = |global, is_valid, wanted| check_range(checker, global, is_valid, wanted);
    check(Global::MaxLineWidth, |width| width >= 0.0, "0 or more");
    check(Global::Resolution, |gap| gap > 0.0, "the model's tolerance, which importers adopt");
    check(Global::MaxCoordinate, |bound| bound >= 0.0, "positive, or 0 if it is unknown");
    check(Global::Version, |code| (1.0..=11.0).contains(&code), "a version from 1 to 11");
    check(Global::DraftingStandard, |code| (0.0..=7.0).contains(&code), "a code from 0 to 7");
}

/// Checks a parameter that holds a number. `wanted` describes the valid values.
fn check_range(checker: &mut Checker<'_>, global: Global, is_valid: fn(f64) -> bool, wanted: &str) {
    let Some(value) = checker.model.header().given(global).and_then(Value::as_real) else { return };
    if is_valid(value) {
        return;
    }

    // Of these parameters, only the scale and the resolution bear on the geometry.
    let severity = if global == Global::Scale { Severity::Error } else { Severity::Warning };
    let message = format!("the header's `{}` is {value}; make it {wanted}", name_of(global));
    report(checker, Rule::GlobalValue, severity, global, message);
    checker.set_formality(!matches!(global, Global::Scale | Global::Resolution));
}

fn check_model_scale(checker: &mut Checker<'_>) {
    let scale = checker.model.header().effective_scale();
    if scale != 1.0 {
        let message =
            format!("the model scale is {scale}, which some importers ignore; export at full size");
        report(checker, Rule::ModelScale, Severity::Warning, Global::Scale, message);
    }
}

fn check_date(checker: &mut Checker<'_>, global: Global) {
    let text = checker.model.header().text(global).trim();
    let has_two_digit_year = text.len() == "YYMMDD.HHNNSS".len();

    match Date::parse(text) {
        None if !text.is_empty() => {
            warn(checker, WarningKind::Date, global, "write it in that form");
            // If the date cannot be made out, the file's date becomes the time of writing, and the
            // model's date is left empty.
            let value = match parse_date_loosely(text) {
                Some(date) => date_param(date),
                None => writers_value(global).unwrap_or_default(),
            };
            checker.suggest_fix(Fix::Global(global, value));
        }
        Some(date) if has_two_digit_year && date.ymd().0 >= 2000 => {
            warn(checker, WarningKind::TwoDigitYear, global, "write all four digits");
            checker.suggest_fix(Fix::Global(global, date_param(date)));
        }
        _ => {}
    }
}

/// Reads a date whose digits are in the standard's order, whatever separates them.
fn parse_date_loosely(text: &str) -> Option<Date> {
    let mut digits: String = text.chars().filter(char::is_ascii_digit).collect();

    // In `01/02/03`, nothing says which number is the year.
    let starts_with_year = match text.bytes().take_while(u8::is_ascii_digit).count() {
        0..4 => false,
        4 => digits.len() == "YYYYMMDDHHNNSS".len(),
        _ => true,
    };
    if !starts_with_year {
        return None;
    }

    let time_start = digits.len().checked_sub("HHNNSS".len())?;
    digits.insert(time_start, '.');
    Date::parse(&digits)
}

/// Checks that the unit flag and the unit name give one unit that importers know.
fn check_unit(checker: &mut Checker<'_>) {
    let header = checker.model.header();
    let flag = header.given(Global::UnitFlag).and_then(Value::as_integer);
    let name = header.text(Global::UnitName).trim();
    // This is the unit that the reader has settled on.
    let unit = header.unit();

    if unit == Unit::Other {
        if header.unit_millimeters().is_some() {
            let message = format!("importers may not know the unit {name:?}; convert to another");
            report(checker, Rule::RareUnit, Severity::Warning, Global::UnitName, message);
        } else {
            warn(checker, WarningKind::UnitUnknown, Global::UnitName, "declare the unit");
        }
    } else if flag.and_then(Unit::from_flag).is_some() {
        if !name.is_empty() && Unit::from_name(name) != Some(unit) {
            warn(checker, WarningKind::UnitConflict, Global::UnitName, "declare the right one");
        }
    } else if flag.is_some() || unit != Unit::Inch {
        // The flag is invalid, or it is missing and its default of inches is not the named unit.
        warn(checker, WarningKind::UnitFlag, Global::UnitFlag, "declare the unit");
        if !name.is_empty() {
            checker.suggest_fix(Fix::Global(Global::UnitFlag, Param::Integer(unit.flag())));
        }
    } else if name.is_empty() {
        let advice = "with no flag and no name the unit is the inch, so declare it";
        warn(checker, WarningKind::UnitFlag, Global::UnitFlag, advice);
    }
}
