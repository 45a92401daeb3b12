//! Colors, fonts, flashes and properties.

use std::collections::HashSet;

use super::Rule;
use super::checker::Checker;
use crate::entities::{
    CharacterSpacing, ColorDefinition, DrawingUnits, DrilledHole, Flash, PatternLineFont,
    SheetApproval, TemplateLineFont, TextFont,
};
use crate::record::{Date, Unit};

pub(super) fn check(checker: &mut Checker<'_>) {
    rules(checker);
}

fn require(checker: &mut Checker<'_>, holds: bool, field: &'static str, message: &str) {
    if !holds {
        checker.warn(Rule::Definition, field, message);
    }
}

fn rules(checker: &mut Checker<'_>) -> Option<()> {
    let is_percent = |value: &f64| (0.0..=100.0).contains(value);
    match checker.graph.type_and_form(checker.index) {
        (125, 0) => {
            let Flash { shape, .. } = checker.read()?;
            if shape.is_none() {
                checker.error(Rule::NullPointer, "shape", "form 0 needs a shape; name one");
            }
        }
        (304, 1) => {
            let it: TemplateLineFont = checker.read()?;
            checker.positive(it.spacing, "spacing");
            checker.positive(it.scale, "scale");
        }
        (304, 2) => {
            let it: PatternLineFont = checker.read()?;
            let has_lengths = !it.lengths.is_empty() && it.lengths.iter().all(|&it| it > 0.0);
            require(checker, has_lengths, "lengths", "give one length or more, each positive");
            let is_hex = it.pattern.bytes().all(|digit| digit.is_ascii_hexdigit());
            let fits = is_hex && it.pattern.len() == it.lengths.len().div_ceil(4);
            require(checker, fits, "pattern", "give one hexadecimal digit for each four lengths");
        }
        (310, _) => {
            let it: TextFont = checker.read()?;
            checker.positive(it.grid_height.into(), "grid_height");
            let mut seen = HashSet::new();
            let are_distinct = it.characters.iter().all(|glyph| seen.insert(glyph.ascii));
            let holds = are_distinct && !seen.is_empty();
            require(checker, holds, "characters", "define one character or more, each once");
        }
        (314, _) => {
            let ColorDefinition { percent, .. } = checker.read()?;
            if !percent.iter().all(is_percent) {
                let message = format!("it is {percent:?}; give percentages, from 0 to 100");
                checker.warn(Rule::ColorRange, "percent", message);
            }
        }
        (406, 6) => {
            let DrilledHole { layers: [low, high], .. } = checker.read()?;
            require(checker, low <= high, "layers", "they are out of order; put the lower first");
        }
        (406, 17) => {
            let DrawingUnits { flag, .. } = checker.read()?;
            require(
                checker,
                Unit::from_flag(flag.into()).is_some(),
                "flag",
                "use a unit from 1 to 11",
            );
        }
        (406, 18) => {
            let CharacterSpacing { percent } = checker.read()?;
            require(checker, is_percent(&percent), "percent", "use a value from 0 to 100");
        }
        (406, 32) => {
            let SheetApproval { date, .. } = checker.read()?;
            require(checker, Date::parse(&date).is_some(), "date", "write it as YYYYMMDD.HHNNSS");
        }
        _ => {}
    }
    Some(())
}
