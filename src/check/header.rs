//! The Global section.

use super::checker::Checker;
use super::fix::Remedy;
use super::{Rule, Severity};
use crate::error::{Place, WarningKind, Weight};
use crate::record::{Date, GLOBALS, Global, GlobalKind, Header, Param, Unit, Value};

pub(super) fn check(checker: &mut Checker<'_>) {
    kinds(checker);
    ranges(checker);
    [Global::Date, Global::ModelDate].into_iter().for_each(|global| date(checker, global));
    unit(checker);
}

fn flag(checker: &mut Checker<'_>, rule: Rule, severity: Severity, global: Global, text: String) {
    // The header keeps no lines, but a warning of the reader's may have this one.
    let line = checker.model.warnings().iter().find_map(|warning| {
        let is_here = warning.entity().is_none() && warning.parameter() == Some(global.number());
        warning.line().filter(|_| is_here)
    });
    let field = format!("Global {}", GLOBALS[global as usize].1);
    let place = Place { line, field, ..Place::default() }.with_parameter(global.number());
    checker.push(rule, severity, place, text);
}

fn warn(checker: &mut Checker<'_>, kind: WarningKind, global: Global, advice: &str) {
    let message = format!("{}; {advice}", kind.message());
    flag(checker, Rule::Reading(kind), Severity::Warning, global, message);
    // Receivers take their tolerance from the resolution, so its lack is no formality.
    checker.call_formality(kind.weight() == Weight::Formal && global != Global::Resolution);
}

fn kinds(checker: &mut Checker<'_>) {
    let header = checker.model.header();
    let mut warnings = checker.model.warnings().iter();
    let was_read_short = warnings.any(|warning| warning.kind() == WarningKind::GlobalMissing);
    for (global, _, kind, is_required) in GLOBALS {
        let Some(value) = header.given(global) else {
            // A new header has no date until it is written.
            if is_required && (global != Global::Date || was_read_short) {
                warn(checker, WarningKind::GlobalMissing, global, "give it a value");
                if let Some(value) = own_value(global) {
                    checker.offer(Remedy::Global(global, value));
                }
            }
            continue;
        };
        let (fits, advice) = match kind {
            GlobalKind::Text => (value.as_bytes().is_some(), "make it a string"),
            GlobalKind::Integer => (value.as_integer().is_some(), "make it an integer"),
            GlobalKind::Real => (value.as_real().is_some(), "make it a real"),
        };
        if !fits {
            warn(checker, WarningKind::GlobalKind, global, advice);
        }
    }
}

/// The value of a parameter that describes the writing, and not the model.
fn own_value(global: Global) -> Option<Param> {
    match global {
        Global::Date => Some(Param::Text(Date::of_writing().ok()?.to_iges().into())),
        Global::IntegerBits
        | Global::SingleMaxExponent
        | Global::SingleDigits
        | Global::DoubleMaxExponent
        | Global::DoubleDigits => Some(Header::default().globals[global as usize].clone()),
        _ => None,
    }
}

fn ranges(checker: &mut Checker<'_>) {
    let header = checker.model.header();
    let mut require = |global: Global, holds: fn(f64) -> bool, wanted: &str| {
        let value = header.given(global).and_then(Value::as_real);
        if let Some(value) = value.filter(|&value| !holds(value)) {
            let severity =
                if global == Global::Scale { Severity::Error } else { Severity::Warning };
            let message = format!("it is {value}; make it {wanted}");
            flag(checker, Rule::GlobalValue, severity, global, message);
            checker.call_formality(!matches!(global, Global::Scale | Global::Resolution));
        }
    };
    for global in [
        Global::IntegerBits,
        Global::SingleMaxExponent,
        Global::SingleDigits,
        Global::DoubleMaxExponent,
        Global::DoubleDigits,
        Global::Scale,
        Global::LineWeights,
    ] {
        require(global, |value| value > 0.0, "positive");
    }
    require(Global::MaxLineWidth, |width| width >= 0.0, "0 or more");
    require(Global::Resolution, |gap| gap > 0.0, "the model's tolerance, which importers adopt");
    require(Global::MaxCoordinate, |bound| bound >= 0.0, "positive, or 0 if it is unknown");
    require(Global::Version, |code| (1.0..=11.0).contains(&code), "a version from 1 to 11");
    require(Global::DraftingStandard, |code| (0.0..=7.0).contains(&code), "a code from 0 to 7");
    let scale = header.real_scale();
    if scale != 1.0 {
        let message = format!("it is {scale}, which some importers ignore; export at full size");
        flag(checker, Rule::ModelScale, Severity::Warning, Global::Scale, message);
    }
}

fn date(checker: &mut Checker<'_>, global: Global) {
    let text = checker.model.header().text(global).trim();
    let mended = match Date::parse(text) {
        None if !text.is_empty() => {
            warn(checker, WarningKind::Date, global, "write it in that form");
            // The file is about to be written anew, and the model's date may be left unknown.
            let last_resort = || own_value(global).unwrap_or_default();
            respelled(text).map_or_else(last_resort, |date| Param::Text(date.to_iges().into()))
        }
        Some(date) if text.len() == "YYMMDD.HHNNSS".len() && date.ymd().0 >= 2000 => {
            warn(checker, WarningKind::TwoDigitYear, global, "write all four digits");
            Param::Text(date.to_iges().into())
        }
        _ => return,
    };
    checker.offer(Remedy::Global(global, mended));
}

/// A date whose digits are in order, whatever stands between them.
fn respelled(text: &str) -> Option<Date> {
    let mut digits: String = text.chars().filter(char::is_ascii_digit).collect();
    let first_run = text.bytes().take_while(u8::is_ascii_digit).count();
    // In `01/02/03`, nothing says which is the year.
    if first_run < 4 || first_run == 4 && digits.len() != "YYYYMMDDHHNNSS".len() {
        return None;
    }
    digits.insert(digits.len().checked_sub("HHNNSS".len())?, '.');
    Date::parse(&digits)
}

fn unit(checker: &mut Checker<'_>) {
    let header = checker.model.header();
    let flag = header.given(Global::UnitFlag).and_then(Value::as_integer);
    let name = header.text(Global::UnitName).trim();
    match (flag.and_then(Unit::from_flag), header.unit()) {
        (_, Unit::Other) if header.unit_millimeters().is_some() => {
            let message = format!("importers may not know the unit {name:?}; convert to another");
            self::flag(checker, Rule::RareUnit, Severity::Warning, Global::UnitName, message);
        }
        (_, Unit::Other) => {
            warn(checker, WarningKind::UnitUnknown, Global::UnitName, "declare the unit");
        }
        (None, unit) if flag.is_some() || unit != Unit::Inch => {
            warn(checker, WarningKind::UnitFlag, Global::UnitFlag, "declare the unit");
            if !name.is_empty() {
                checker.offer(Remedy::Global(Global::UnitFlag, Param::Integer(unit.flag())));
            }
        }
        (None, _) if name.is_empty() => {
            let advice = "with no flag and no name the unit is the inch, so declare it";
            warn(checker, WarningKind::UnitFlag, Global::UnitFlag, advice);
        }
        (Some(_), unit) if !name.is_empty() && Unit::from_name(name) != Some(unit) => {
            warn(checker, WarningKind::UnitConflict, Global::UnitName, "declare the right one");
        }
        _ => {}
    }
}
