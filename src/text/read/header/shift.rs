//! Detects Global parameters that have shifted out of position, and salvages what it can of them.

use std::ops::RangeInclusive;

use super::{GlobalField, UNKNOWN_UNIT, is_of_kind};
use crate::error::{Error, Place, Report, Result};
use crate::record::{Encoding, GLOBALS, Global, GlobalKind, Header, Param, Unit, Value};

/// Unit flags that are no sign of a shift: those of the standard, and the 0 of an empty field.
const PLAUSIBLE_UNIT_FLAGS: RangeInclusive<i64> = 0..=11;

/// Fails if there is evidence that the scale and the unit are not where they belong.
pub(super) fn check_positions(fields: &[GlobalField<'_>]) -> Result<()> {
    let value_of =
        |global: Global| fields.get(global as usize).map_or(Value::Empty, |field| field.value);

    // A flag and a name that agree, after a number, are proof enough whatever else is wrong.
    if flag_matches_name(value_of(Global::UnitFlag), value_of(Global::UnitName))
        && value_of(Global::Scale).as_real().is_some()
    {
        return Ok(());
    }

    // Parameters 7 to 16 mix numbers and strings, so a shift shows as a value of the wrong kind.
    let around_unit = &GLOBALS[Global::IntegerBits as usize..=Global::LineWeights as usize];
    for &(global, name, kind, _) in around_unit {
        let value = value_of(global);
        if is_plausible(value, global, kind) {
            continue;
        }

        // A scale of `1,0` reads as two integers, and moves the flag and the name on by one.
        let has_decimal_comma = value_of(Global::Scale).as_integer().is_some()
            && flag_matches_name(value_of(Global::UnitName), value_of(Global::LineWeights));
        let hint = if has_decimal_comma { " (the scale may have a decimal comma)" } else { "" };
        let message = format!(
            "parameter {} ({name}) should be {}, but is {}{hint}",
            global.number(),
            describe_expected(global, kind),
            value.describe()
        );
        // An empty value is plausible, so this field exists.
        return Err(Error::damaged(Place::line(fields[global as usize].line), message));
    }
    Ok(())
}

fn is_plausible(value: Value<'_>, global: Global, kind: GlobalKind) -> bool {
    if global == Global::UnitFlag {
        return value.as_integer().is_some_and(|flag| PLAUSIBLE_UNIT_FLAGS.contains(&flag));
    }
    let is_string_without_count = kind == GlobalKind::Text && matches!(value, Value::Verbatim(_));
    is_of_kind(value, kind) || is_string_without_count
}

fn describe_expected(global: Global, kind: GlobalKind) -> &'static str {
    if global == Global::UnitFlag {
        return "an integer from 1 to 11";
    }
    match kind {
        GlobalKind::Text => "a string",
        GlobalKind::Integer => "an integer",
        GlobalKind::Real => "a real",
    }
}

/// Whether these are a unit flag and the name of the same unit.
fn flag_matches_name(flag: Value<'_>, name: Value<'_>) -> bool {
    let Some(name) = name.as_str(Encoding::default()) else { return false };
    Unit::from_name(&name).is_some_and(|unit| flag.as_integer() == Some(unit.flag()))
}

/// Reports `cause` as a loss. If the read goes on, returns `header` with the little that can be
/// trusted: the strings at the start, and a unit flag and name that agree, wherever they stand.
pub(super) fn salvage(
    mut header: Header,
    fields: &[GlobalField<'_>],
    cause: Error,
    encoding: Encoding,
    report: &mut Report,
) -> Result<Header> {
    let leading = fields.iter().take(Global::IntegerBits as usize);
    let names = leading.take_while(|field| field.value.as_bytes().is_some());
    for (slot, field) in header.globals.iter_mut().zip(names) {
        *slot = field.value.to_param(encoding);
    }

    let unit = fields.windows(2).find(|pair| flag_matches_name(pair[0].value, pair[1].value));
    let outcome = if let Some([flag, name]) = unit {
        header = header
            .with(Global::UnitFlag, Param::Integer(flag.value.as_integer().unwrap_or(0)))
            .with(Global::UnitName, name.value.to_param(encoding));
        "; a unit flag and name that agree were used, with a scale of 1"
    } else {
        header = header.with_unit_name(UNKNOWN_UNIT);
        "; the unit is left unknown"
    };

    let outcome = if report.recover { outcome } else { "" };
    report.damage(cause.reworded(|cause| {
        format!(
            "the Global parameters are out of position, so the unit is in doubt: {cause}{outcome}"
        )
    }))?;
    Ok(header)
}
