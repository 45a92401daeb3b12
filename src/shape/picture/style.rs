//! Colors and line fonts.

use crate::entities::LineFontCode;
use crate::error::EntityId;
use crate::model::Model;
use crate::record::{CodeOrEntity, Color};

const INK: [u8; 3] = [0x20; 3];

/// The relative luminance that has a contrast of 3.5 with white.
const MAX_LUMINANCE: f64 = 0.25;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Dashes {
    #[default]
    Solid,
    Dashed,
    Phantom,
    Centerline,
    Dotted,
}

impl Dashes {
    /// An entity's own line font. A definition (304) names the standard font that is nearest.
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

    /// The lengths of its dashes and gaps, in pixels.
    pub fn pattern(self) -> Option<&'static str> {
        match self {
            Self::Solid => None,
            Self::Dashed => Some("6 4"),
            Self::Phantom => Some("16 4 3 4 3 4"),
            Self::Centerline => Some("16 4 3 4"),
            Self::Dotted => Some("1 4"),
        }
    }
}

/// The color, darkened until it shows on white. White itself was meant for a black screen.
pub(super) fn legible(color: Color) -> [u8; 3] {
    let bytes = color.to_rgb().map(|rgb| rgb.to_bytes());
    let Some(bytes) = bytes.filter(|bytes| bytes.iter().any(|&byte| byte < 0xf0)) else {
        return INK;
    };
    let [red, green, blue] = bytes.map(|byte| (f64::from(byte) / 255.0).powf(2.2));
    let luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    let factor = (MAX_LUMINANCE / luminance).powf(1.0 / 2.2).min(1.0);
    bytes.map(|byte| (f64::from(byte) * factor).round() as u8)
}

/// A third of the way to white.
pub(super) fn paler(rgb: [u8; 3]) -> [u8; 3] {
    rgb.map(|byte| byte + (u8::MAX - byte) / 3)
}
