//! Flashes, line fonts, text fonts, colors and properties.

use std::collections::HashSet;

use super::Rule;
use super::checker::Checker;
use crate::entities::{
    CharacterSpacing, ColorDefinition, DrawingUnits, DrilledHole, Flash, PatternLineFont,
    SheetApproval, TemplateLineFont, TextFont,
};
use crate::record::{Date, Unit};

pub(super) fn check(checker: &mut Checker<'_>) {
    match checker.type_and_form() {
        (125, 0) => check_flash(checker),
        (304, 1) => check_template_line_font(checker),
        (304, 2) => check_pattern_line_font(checker),
        (310, _) => check_text_font(checker),
        (314, _) => check_color(checker),
        (406, 6) => check_drilled_hole(checker),
        (406, 17) => check_drawing_units(checker),
        (406, 18) => check_character_spacing(checker),
        (406, 32) => check_sheet_approval(checker),
        _ => {}
    }
}

fn is_percent(value: f64) -> bool {
    (0.0..=100.0).contains(&value)
}

fn check_flash(checker: &mut Checker<'_>) {
    let Some(flash) = checker.read::<Flash>() else { return };
    if flash.shape.is_none() {
        checker.error(Rule::NullPointer, "shape", "a flash of form 0 needs a shape; point to one");
    }
}

fn check_template_line_font(checker: &mut Checker<'_>) {
    let Some(font) = checker.read::<TemplateLineFont>() else { return };
    checker.require_positive(font.spacing, "spacing");
    checker.require_positive(font.scale, "scale");
}

fn check_pattern_line_font(checker: &mut Checker<'_>) {
    let Some(font) = checker.read::<PatternLineFont>() else { return };
    if font.lengths.is_empty() || !font.lengths.iter().all(|&length| length > 0.0) {
        let message = "the segment lengths are not valid; give one length or more, each positive";
        checker.warn(Rule::Definition, "lengths", message);
    }

    // The pattern has one bit for each length, which says whether that segment is drawn.
    let is_hexadecimal = font.pattern.bytes().all(|digit| digit.is_ascii_hexdigit());
    if !is_hexadecimal || font.pattern.len() != font.lengths.len().div_ceil(4) {
        let message = "the pattern is not valid; give one hexadecimal digit for each four lengths";
        checker.warn(Rule::Definition, "pattern", message);
    }
}

fn check_text_font(checker: &mut Checker<'_>) {
    let Some(font) = checker.read::<TextFont>() else { return };
    checker.require_positive(font.grid_height.into(), "grid_height");

    let mut seen = HashSet::new();
    let has_duplicate = font.characters.iter().any(|glyph| !seen.insert(glyph.ascii));
    if font.characters.is_empty() || has_duplicate {
        let message = "the font is empty or repeats a character; define one or more, each once";
        checker.warn(Rule::Definition, "characters", message);
    }
}

fn check_color(checker: &mut Checker<'_>) {
    let Some(ColorDefinition { percent, .. }) = checker.read() else { return };
    if !percent.into_iter().all(is_percent) {
        let message = format!("the color is {percent:?}; give percentages, from 0 to 100");
        checker.warn(Rule::ColorRange, "percent", message);
    }
}

fn check_drilled_hole(checker: &mut Checker<'_>) {
    let Some(DrilledHole { layers: [lower, higher], .. }) = checker.read() else { return };
    if lower > higher {
        checker.warn(
            Rule::Definition,
            "layers",
            "the layers are out of order; put the lower first",
        );
    }
}

fn check_drawing_units(checker: &mut Checker<'_>) {
    let Some(DrawingUnits { flag, .. }) = checker.read() else { return };
    if Unit::from_flag(flag.into()).is_none() {
        checker.warn(Rule::Definition, "flag", "the unit flag is not valid; use one from 1 to 11");
    }
}

fn check_character_spacing(checker: &mut Checker<'_>) {
    let Some(CharacterSpacing { percent }) = checker.read() else { return };
    if !is_percent(percent) {
        let message = "the spacing is not a percentage; use a value from 0 to 100";
        checker.warn(Rule::Definition, "percent", message);
    }
}

fn check_sheet_approval(checker: &mut Checker<'_>) {
    let Some(SheetApproval { date, .. }) = checker.read() else { return };
    if Date::parse(&date).is_none() {
        checker.warn(
            Rule::Definition,
            "date",
            "the date is not valid; write it as YYYYMMDD.HHNNSS",
        );
    }
}
