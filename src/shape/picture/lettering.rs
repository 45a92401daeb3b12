//! The strings of notes, and the boxes that they fill.

use super::fonts::decoded;
use super::marks::Text;
use crate::entities::{Mirror, Note, NoteString};
use crate::error::Result;
use crate::math::{Vec2, Vec3};
use crate::model::Model;
use crate::record::Ref;

/// The width of a character over its height, where the file gives none.
const USUAL_WIDTH: f64 = 0.8;

/// The distance between the baselines of stacked characters, in text heights (§4.60).
const STACK_PITCH: f64 = 1.5;

/// The strings of a note of either type.
pub(super) fn strings(model: &Model, note: Ref<Note>) -> Result<Vec<NoteString>> {
    Ok(match model.get(note)? {
        Note::GeneralNote(note) => note.strings,
        Note::NewGeneralNote(note) => note.strings.into_iter().map(|it| it.string).collect(),
    })
}

pub(super) fn lettering(string: &NoteString) -> Vec<Text> {
    let (style, characters) = (&string.style, decoded(&string.text, string.style.font));
    let count = characters.chars().count() as f64;
    if characters.trim().is_empty() || string.height <= 0.0 {
        return Vec::new();
    }
    // Some writers give 0 for upright.
    let lean = Some(1.0 / style.slant.tan()).filter(|lean| lean.abs() < 10.0).unwrap_or(0.0);
    let flip = match style.mirror {
        Mirror::LeftRight => Vec2::new(-1.0, 1.0),
        Mirror::TopBottom => Vec2::new(1.0, -1.0),
        Mirror::None | Mirror::Other(_) => Vec2::ONE,
    };
    let turn = Vec2::from_angle(style.rotation);
    let place = |at: Vec2| Vec3::from(string.start) + turn.rotate(at * flip).extend(0.0);
    let text = |characters: String, drop: f64, width: f64, height: f64| {
        let corners = [[0.0, -drop], [width, -drop], [lean * height, height - drop]];
        Text { corners: corners.map(|corner| place(corner.into())), characters }
    };
    let width = if string.width > 0.0 { string.width } else { USUAL_WIDTH * string.height * count };
    if !style.vertical {
        return vec![text(characters, 0.0, width, string.height)];
    }

    // The box is that of the string as if it were horizontal, so each character keeps its size.
    let pitch = STACK_PITCH * string.height;
    let stacked = |(row, character): (usize, char)| {
        text(character.into(), row as f64 * pitch, width / count, string.height)
    };
    characters.chars().enumerate().map(stacked).collect()
}
