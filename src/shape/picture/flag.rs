//! Flag notes (208): a pointed outline, with a note centered in it (§4.58).

use super::lettering::{lettering, strings};
use super::marks::Text;
use crate::entities::{DrawingUnits, FlagNote, NoteString};
use crate::error::{EntityId, Result};
use crate::math::{Bounds, Vec2, Vec3};
use crate::model::Model;
use crate::record::{Ref, Unit};

/// Half of the angle at the tip, in degrees.
const HALF_TIP_ANGLE: f64 = 35.0;

/// The least length, without the tip, and the least height, in millimeters. The standard gives
/// them as 0.6 and 0.3 inch.
const LEAST_SIZE: Vec2 = Vec2::new(15.24, 7.62);

/// How much longer and higher than its text a flag is, in character heights.
const CLEARANCE: Vec2 = Vec2::new(0.4, 1.0);

/// The form of the Drawing Units property.
const DRAWING_UNITS_FORM: i32 = 17;

/// A flag and its text, in the space of its note.
pub(super) struct Flag {
    pub outline: Vec<Vec3>,
    pub texts: Vec<Text>,
}

impl Flag {
    /// Lays out a flag that lies on the drawing `sheet`, or else in model space.
    pub fn new(model: &Model, flag: &FlagNote, sheet: Option<EntityId>) -> Result<Self> {
        let strings = strings(model, flag.note)?;
        let character_height = strings.iter().map(|string| string.height).fold(0.0, f64::max);
        let mut texts: Vec<Text> = leveled(strings).iter().flat_map(lettering).collect();

        let bounds = extent(&texts);
        let text_size = (bounds.max - bounds.min).xy();
        let size = (text_size + CLEARANCE * character_height).max(least_size(model, sheet));

        let turn = Vec2::from_angle(flag.rotation);
        let place = |point: Vec2| Vec3::from(flag.corner) + turn.rotate(point).extend(0.0);

        let to_center = (size - text_size) / 2.0 - bounds.min.xy();
        for text in &mut texts {
            text.corners = text.corners.map(|corner| place(corner.xy() + to_center));
        }

        Ok(Self { outline: outline(size).map(place).into(), texts })
    }
}

/// The strings without their own rotation, which the flag's replaces. They keep their places
/// relative to each other.
fn leveled(mut strings: Vec<NoteString>) -> Vec<NoteString> {
    let Some(first) = strings.first() else { return strings };
    let origin = Vec3::from(first.start);
    let unturn = Vec2::from_angle(-first.style.rotation);

    // A writer that counts on the flag may give every string one start. Those stand in a row.
    let is_row = strings.iter().all(|string| string.start == first.start);
    let mut row_end = Vec2::ZERO;

    for string in &mut strings {
        let offset = (Vec3::from(string.start) - origin).xy();
        let start = if is_row { row_end } else { unturn.rotate(offset) };
        string.start = start.extend(0.0).into();
        string.style.rotation = 0.0;
        row_end.x += string.width;
    }
    strings
}

/// The box round some text, or the origin if there is none.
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

/// [`LEAST_SIZE`] in the unit of the sheet or of the model. A unit of unknown length sets none.
fn least_size(model: &Model, sheet: Option<EntityId>) -> Vec2 {
    let header = model.header();
    let of_model = || header.unit_millimeters().map(|length| length / header.real_scale());

    let millimeters = sheet.and_then(|sheet| sheet_unit(model, sheet)).or_else(of_model);
    millimeters.map_or(Vec2::ZERO, |millimeters| LEAST_SIZE / millimeters)
}

/// The length in millimeters of the unit that a drawing states for itself.
fn sheet_unit(model: &Model, sheet: EntityId) -> Option<f64> {
    let property = *model.properties(sheet, DRAWING_UNITS_FORM).first()?;
    let units: DrawingUnits = model.get(Ref::new(property)).ok()?;
    Unit::from_flag(units.flag.into())?.millimeters()
}

/// A rectangle of this size from the origin, with a tip on its right side.
fn outline(size: Vec2) -> [Vec2; 6] {
    let half_height = size.y / 2.0;
    let tip = Vec2::new(size.x + half_height / HALF_TIP_ANGLE.to_radians().tan(), half_height);

    [Vec2::ZERO, Vec2::new(size.x, 0.0), tip, size, Vec2::new(0.0, size.y), Vec2::ZERO]
}
