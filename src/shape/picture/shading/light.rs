//! The color of a lit surface, by the Blinn-Phong model.
//!
//! The lights are fixed in view space, so every view is lit alike. Their directions and strengths
//! were chosen by looking at pictures. They give the three sides of a box in isometric view three
//! clearly different shades.

use crate::math::Vec3;
use crate::record::Color;

/// The bluish gray of a face that has no color.
const NEUTRAL: [u8; 3] = [0xd0, 0xd8, 0xe6];

/// The fractions of the light that black and white reflect. Black must be light enough to show its
/// shading and its edges, and white dark enough to stand out from the page.
const BLACK_ALBEDO: f64 = 0.075;
const WHITE_ALBEDO: f64 = 0.85;

/// The light that falls on a surface whichever way it faces.
const AMBIENT: f64 = 0.16;

struct Light {
    /// The unit vector towards it.
    direction: Vec3,
    strength: f64,
}

/// The key light is above the viewer's left shoulder. A headlight and a fill light from the right
/// show the form of what it misses.
const KEY_LIGHT: Light = Light { direction: Vec3::new(-0.36, 0.64, 0.6788), strength: 0.66 };
const HEADLIGHT: Light = Light { direction: Vec3::Z, strength: 0.28 };
const FILL_LIGHT: Light = Light { direction: Vec3::new(0.8, -0.36, 0.48), strength: 0.12 };

/// The unit vector halfway between the key light and the viewer. A surface that faces it has the
/// highlight.
const HALFWAY: Vec3 = Vec3::new(-0.1965, 0.3493, 0.9162);
const HIGHLIGHT_STRENGTH: f64 = 0.16;
const SHININESS: i32 = 48;

/// The color of a face, in sRGB.
#[derive(Clone, Copy)]
pub(super) struct Material([u8; 3]);

impl Material {
    pub fn of(color: Color) -> Self {
        Self(color.to_rgb().map_or(NEUTRAL, |rgb| rgb.to_bytes()))
    }
}

/// Returns the color of a surface with this unit normal. Its back is lit as its front would be.
pub(super) fn shade(material: Material, normal: Vec3) -> [u8; 3] {
    let normal = if normal.z < 0.0 { -normal } else { normal };

    let lambert = |light: Light| light.strength * normal.dot(light.direction).max(0.0);
    let diffuse = AMBIENT + lambert(KEY_LIGHT) + lambert(HEADLIGHT) + lambert(FILL_LIGHT);
    let highlight = HIGHLIGHT_STRENGTH * normal.dot(HALFWAY).max(0.0).powi(SHININESS);

    // Light adds up linearly. A gamma of 2 is near enough to that of sRGB, and is quick.
    material.0.map(|byte| {
        let linear = (f64::from(byte) / 255.0).powi(2);
        let albedo = BLACK_ALBEDO + (WHITE_ALBEDO - BLACK_ALBEDO) * linear;
        (255.0 * (albedo * diffuse + highlight).sqrt()).round() as u8
    })
}
