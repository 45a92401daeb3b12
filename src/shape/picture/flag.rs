//! Flag notes (208): a pointed outline, with a note centered in it (§4.58).

use super::lettering;
use super::marks::Text;
use crate::entities::{DrawingUnits, FlagNote, NoteString};
use crate::error::{EntityId, Result};
use crate::math::{Bounds, Vec2, Vec3};
use crate::model::Model;
use crate::record::{Ref, Unit};

/// Half of the angle at the tip, in degrees.
const HALF_TIP_ANGLE: f64 = 35.0;

/// The minimum length, without the tip, and the minimum height, in millimeters. The standard gives
/// them as 0.6 and 0.3 inch.
const MIN_SIZE: Vec2 = Vec2::new(15.24, 7.62);

/// How much longer and higher than its text a flag is, in character heights.
const CLEARANCE: Vec2 = Vec2::new(0.4, 1.0);

/// The form of the Drawing Units property (406).
const DRAWING_UNITS_FORM: i32 = 17;

/// A flag and its text, in the space of its note.
pub(super) struct Flag {
    pub outline: Vec<Vec3>,
    pub texts: Vec<Text>,
}

impl Flag {
    /// Lays out a flag that lies on `drawing`, or in model space if that is `None`.
    pub fn new(model: &Model, flag: &FlagNote, drawing: Option<EntityId>) -> Result<Self> {
        let strings = lettering::note_strings(model, flag.note)?;
        let character_height = strings.iter().map(|string| string.height).fold(0.0, f64::max);
        let mut texts: Vec<Text> = unrotated(strings).iter().flat_map(lettering::lay_out).collect();

        let bounds = extent(&texts);
        let text_size = (bounds.max - bounds.min).xy();
        let size = (text_size + CLEARANCE * character_height).max(min_size(model, drawing));

        let rotation = Vec2::from_angle(flag.rotation);
        let place = |point: Vec2| Vec3::from(flag.corner) + rotation.rotate(point).extend(0.0);

        let to_center = (size - text_size) / 2.0 - bounds.min.xy();
        for text in &mut texts {
            text.corners = text.corners.map(|corner| place(corner.xy() + to_center));
        }

        Ok(Self { outline: outline(size).map(place).into(), texts })
    }
}

/// The strings without their own rotation, which the flag's replaces. They keep their places
/// relative to each other.
fn unrotated(mut strings: Vec<NoteString>) -> Vec<NoteString> {
    let Some(first) = strings.first() else { return strings };
    let origin = Vec3::from(first.start);
    let inverse_rotation = Vec2::from_angle(-first.style.rotation);

    // The flag places its text, so a writer may give every string the same start. Such strings
    // are set in a row.
    let is_row = strings.iter().all(|string| string.start == first.start);
    let mut row_end = Vec2::ZERO;

    for string in &mut strings {
        let offset = (Vec3::from(string.start) - origin).xy();
        let start = if is_row { row_end } else { inverse_rotation.rotate(offset) };
        string.start = start.extend(0.0).into();
        string.style.rotation = 0.0;
        row_end.x += string.width;
    }
    strings
}

/// The bounding box of some text, or the origin if there is none.
fn extent(texts: &[Text]) -> Bounds {
    if texts.is_empty() {
        return Bounds { min: Vec3::ZERO, max: Vec3::ZERO };
    }

    // A slant leans the characters out of their box, and does not widen it.
    let diagonal = |text: &Text| {
        let [start, end, top] = text.corners;
        [start, Vec3 { y: top.y, ..end }]
    };
    texts.iter().flat_map(diagonal).collect()
}

/// [`MIN_SIZE`] in the unit of the drawing, or else of the model. If the length of that unit is
/// unknown, there is no minimum.
fn min_size(model: &Model, drawing: Option<EntityId>) -> Vec2 {
    let drawing_unit = drawing.and_then(|drawing| drawing_unit_millimeters(model, drawing));

    match drawing_unit.or_else(|| model_unit_millimeters(model)) {
        Some(millimeters) => MIN_SIZE / millimeters,
        None => Vec2::ZERO,
    }
}

/// The real length of one unit of model space, with the model's scale undone.
fn model_unit_millimeters(model: &Model) -> Option<f64> {
    let header = model.header();
    Some(header.unit_millimeters()? / header.effective_scale())
}

/// The length of the unit that a drawing states for itself, if it does.
fn drawing_unit_millimeters(model: &Model, drawing: EntityId) -> Option<f64> {
    let property = *model.properties(drawing, DRAWING_UNITS_FORM).first()?;
    let units: DrawingUnits = model.get(Ref::new(property)).ok()?;
    Unit::from_flag(units.flag.into())?.millimeters()
}

/// A rectangle of this size from the origin, with a tip on its right side.
fn outline(size: Vec2) -> [Vec2; 6] {
    let half_height = size.y / 2.0;
    let tip = Vec2::new(size.x + half_height / HALF_TIP_ANGLE.to_radians().tan(), half_height);

    [Vec2::ZERO, Vec2::new(size.x, 0.0), tip, size, Vec2::new(0.0, size.y), Vec2::ZERO]
}
