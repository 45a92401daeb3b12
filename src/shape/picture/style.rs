//! Colors and line fonts.

use super::marks::Role;
use crate::entities::LineFontCode;
use crate::error::EntityId;
use crate::model::Model;
use crate::record::{CodeOrEntity, Color};

/// The near black of whatever has no color, or is white.
const INK: [u8; 3] = [0x20; 3];

/// The red of open edges.
const LEAK_RED: [u8; 3] = [0xff, 0, 0];

/// The gray of all else in a picture that shows open edges.
const BACKDROP_GRAY: [u8; 3] = [0x80; 3];

/// A color counts as white if each of its bytes is at least this.
const NEAR_WHITE: u8 = 0xf0;

/// The relative luminance whose WCAG contrast ratio with white is 3.5, or 1.05 / (0.25 + 0.05).
const MAX_LUMINANCE: f64 = 0.25;

/// The exponent that approximates the sRGB transfer curve.
const GAMMA: f64 = 2.2;

/// The weights of linear red, green and blue in relative luminance, from Rec. 709.
const RED_WEIGHT: f64 = 0.2126;
const GREEN_WEIGHT: f64 = 0.7152;
const BLUE_WEIGHT: f64 = 0.0722;

/// What the colors of a picture show.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Palette {
    /// Everything has its own color.
    #[default]
    Own,
    /// Open edges are red. All else is gray, so that nothing can be mistaken for one.
    OpenEdges,
}

impl Palette {
    /// The color on the page of a mark whose own color is `color`.
    pub fn rgb(self, role: Role, color: Color) -> [u8; 3] {
        match (self, role) {
            (Self::Own, _) => legible(color),
            (Self::OpenEdges, Role::OpenEdge) => LEAK_RED,
            (Self::OpenEdges, _) => BACKDROP_GRAY,
        }
    }
}

/// One of the standard's five patterns of dashes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LineFont {
    #[default]
    Solid,
    Dashed,
    Phantom,
    Centerline,
    Dotted,
}

impl LineFont {
    /// The line font in an entity's directory entry, if it has one.
    ///
    /// The pattern of a line font definition (304) is not drawn. The definition's own entry names
    /// the nearest standard font, and that is used instead.
    pub fn of(model: &Model, id: EntityId) -> Option<Self> {
        let mut font = model.directory(id)?.line_font();
        if let CodeOrEntity::Entity(definition) = font {
            font = model.directory(definition)?.line_font();
        }

        match font {
            CodeOrEntity::Code(1) => Some(Self::Solid),
            CodeOrEntity::Code(2) => Some(Self::Dashed),
            CodeOrEntity::Code(3) => Some(Self::Phantom),
            CodeOrEntity::Code(4) => Some(Self::Centerline),
            CodeOrEntity::Code(5) => Some(Self::Dotted),
            _ => None,
        }
    }

    /// The line font that a parameter names, if it names one.
    pub fn from_code(model: &Model, code: LineFontCode) -> Option<Self> {
        match code {
            LineFontCode::Solid => Some(Self::Solid),
            LineFontCode::Dashed => Some(Self::Dashed),
            LineFontCode::Phantom => Some(Self::Phantom),
            LineFontCode::Centerline => Some(Self::Centerline),
            LineFontCode::Dotted => Some(Self::Dotted),
            LineFontCode::Defined(definition) => Self::of(model, definition.id()),
            LineFontCode::Unspecified | LineFontCode::Other(_) => None,
        }
    }

    /// The value of SVG's `stroke-dasharray`: the lengths of the dashes and gaps, in pixels.
    pub fn dash_array(self) -> Option<&'static str> {
        match self {
            Self::Solid => None,
            Self::Dashed => Some("6 4"),
            Self::Phantom => Some("16 4 3 4 3 4"),
            Self::Centerline => Some("16 4 3 4"),
            Self::Dotted => Some("1 4"),
        }
    }
}

/// Returns `color`, or `fallback` if it is unspecified.
pub(super) fn color_or(color: Color, fallback: Color) -> Color {
    if color == Color::Unspecified { fallback } else { color }
}

/// Darkens a color, keeping its hue, until it shows on a white page. White was meant for a black
/// screen, so it becomes near black.
fn legible(color: Color) -> [u8; 3] {
    let Some(rgb) = color.to_rgb() else { return INK };
    let bytes = rgb.to_bytes();
    if bytes.iter().all(|&byte| byte >= NEAR_WHITE) {
        return INK;
    }

    let [red, green, blue] = bytes.map(|byte| (f64::from(byte) / 255.0).powf(GAMMA));
    let luminance = RED_WEIGHT * red + GREEN_WEIGHT * green + BLUE_WEIGHT * blue;

    // Scaling the bytes by a factor scales the luminance by that factor to the power of gamma.
    let factor = (MAX_LUMINANCE / luminance).powf(1.0 / GAMMA).min(1.0);
    bytes.map(|byte| (f64::from(byte) * factor).round() as u8)
}

/// Moves a color a third of the way to white.
pub(super) fn paler(rgb: [u8; 3]) -> [u8; 3] {
    rgb.map(|byte| byte + (u8::MAX - byte) / 3)
}
