//! Lays out the strings of notes (212, 213), each in the box that the file gives it.

use super::fonts;
use super::marks::Text;
use crate::entities::{Mirror, Note, NoteString};
use crate::error::Result;
use crate::math::{Vec2, Vec3};
use crate::model::Model;
use crate::record::Ref;

/// The width of a character over its height, where the file gives no width. It is about that of
/// the typeface, so such text is hardly stretched.
const DEFAULT_ASPECT_RATIO: f64 = 0.8;

/// The distance between the baselines of stacked characters, in text heights (§4.60).
const STACK_PITCH: f64 = 1.5;

/// Text with a shear of this much or more is drawn upright. It would lie within six degrees of
/// its baseline, and could not be read.
const MAX_SHEAR: f64 = 10.0;

/// Reads the strings of a note of either type.
pub(super) fn note_strings(model: &Model, note: Ref<Note>) -> Result<Vec<NoteString>> {
    Ok(match model.get(note)? {
        Note::GeneralNote(note) => note.strings,
        Note::NewGeneralNote(note) => note.strings.into_iter().map(|part| part.string).collect(),
    })
}

/// Returns one text for a horizontal string, and one for each character of a vertical string.
/// A string that is blank or has no height gives none.
pub(super) fn lay_out(string: &NoteString) -> Vec<Text> {
    let characters = fonts::decode(&string.text, string.style.font);
    if characters.trim().is_empty() || string.height <= 0.0 {
        return Vec::new();
    }

    let count = characters.chars().count() as f64;
    let default_width = DEFAULT_ASPECT_RATIO * string.height * count;
    let width = if string.width > 0.0 { string.width } else { default_width };

    let frame = TextFrame::of(string);
    if !string.style.vertical {
        return vec![frame.text(characters, width, 0.0)];
    }

    // The box is that of the string as if it were horizontal, so each character keeps its size.
    let pitch = STACK_PITCH * string.height;
    let mut stack = Vec::new();
    for (row, character) in characters.chars().enumerate() {
        stack.push(frame.text(character.into(), width / count, row as f64 * pitch));
    }
    stack
}

/// Where a string stands in its note, and how it is slanted, mirrored and rotated, in that order.
struct TextFrame {
    origin: Vec3,
    height: f64,
    /// How far the top of a character leans forward, as a fraction of its height.
    shear: f64,
    /// The sign of each axis.
    mirror: Vec2,
    /// The direction of the baseline before it is mirrored.
    rotation: Vec2,
}

impl TextFrame {
    fn of(string: &NoteString) -> Self {
        let style = &string.style;

        // The slant is measured from the baseline, so upright is a right angle. Some writers
        // give 0 for upright, which makes the shear infinite.
        let shear = 1.0 / style.slant.tan();
        let mirror = match style.mirror {
            Mirror::LeftRight => Vec2::new(-1.0, 1.0),
            Mirror::TopBottom => Vec2::new(1.0, -1.0),
            Mirror::None | Mirror::Other(_) => Vec2::ONE,
        };

        Self {
            origin: string.start.into(),
            height: string.height,
            shear: if shear.abs() < MAX_SHEAR { shear } else { 0.0 },
            mirror,
            rotation: Vec2::from_angle(style.rotation),
        }
    }

    /// Makes a text of this width, whose baseline is `descent` below the origin.
    fn text(&self, characters: String, width: f64, descent: f64) -> Text {
        let start = Vec2::new(0.0, -descent);
        let end = Vec2::new(width, -descent);
        let top = Vec2::new(self.shear * self.height, self.height - descent);

        let place = |point| self.origin + self.rotation.rotate(point * self.mirror).extend(0.0);
        Text { corners: [start, end, top].map(place), characters }
    }
}
