//! Fits a picture to its page.

use crate::error::{Error, Result};
use crate::math::{Bounds, Vec2, Vec3};

/// The margin, as a fraction of the page's shorter side.
const MARGIN: f64 = 0.05;

/// An extent below this fraction of the largest coordinate is taken for rounding error. It is about
/// fifty times the precision of an `f64`.
const RELATIVE_NOISE: f64 = 1e-14;

/// A picture that is only rounding error is scaled so that this many times the error fits in a
/// pixel. The error must be well below the tenth of a pixel that an SVG records.
const NOISE_PER_PIXEL: f64 = 1e3;

/// The map from a canvas to the pixels of a page.
pub(super) struct Page {
    /// The width and height, in pixels.
    pub size: Vec2,
    /// The point of the canvas that goes in the middle of the page.
    center: Vec2,
    /// The number of pixels for each unit of the canvas.
    scale: f64,
}

impl Page {
    /// Centers `bounds` on a page, as large as the margins allow. If they have no extent, or only
    /// that of rounding error, the picture is a dot in the middle.
    pub fn fit(size: [u32; 2], bounds: Bounds) -> Result<Self> {
        let extent = (bounds.max - bounds.min).xy();
        if !extent.is_finite() {
            return Err(Error::mismatch("the picture's extent overflows"));
        }

        let size = Vec2::from(size.map(f64::from));
        let inside_margins = size - 2.0 * MARGIN * size.min_element();
        let fitting_scale = (inside_margins / extent).min_element();

        let noise = RELATIVE_NOISE * bounds.largest_coordinate();
        let scale = if fitting_scale.is_finite() && extent.max_element() > noise {
            fitting_scale
        } else {
            1.0 / (NOISE_PER_PIXEL * noise).max(1.0)
        };

        Ok(Self { size, center: bounds.min.xy() + extent / 2.0, scale })
    }

    /// The side of a pixel, in the canvas's unit.
    pub fn pixel_size(&self) -> f64 {
        1.0 / self.scale
    }

    /// Projects a point of the canvas to the page, where Y points down.
    pub fn position(&self, point: Vec3) -> Vec2 {
        self.size / 2.0 + (point.xy() - self.center) * Vec2::new(self.scale, -self.scale)
    }
}
