//! The open skin of a dinghy, through a grid of offsets from its transom to the tip of its bow.

use std::f64::consts::PI;

use iges::shape::{Body, FaceBuilder, Surface};

pub const LENGTH: f64 = 400.0;
pub const HALF_BEAM: f64 = 70.0;
pub const DEPTH: f64 = 50.0;
pub const SHEER: f64 = 15.0;

/// The point at a fraction of the length from the transom, and of the girth from the port side.
pub fn skin(along: f64, around: f64) -> [f64; 3] {
    let half_breadth = HALF_BEAM * (1.0 - along) * (0.75 + 1.5 * along + 0.5 * along * along);
    let depth = DEPTH * (1.0 - along.powi(5)) * (0.7 + 0.6 * along);
    let (sine, cosine) = (PI * around).sin_cos();
    [LENGTH * along, half_breadth * cosine, SHEER * along * along - depth * sine]
}

/// The table of offsets: 21 stations of 17 points each. The last station is a single point.
pub fn offsets() -> Vec<Vec<[f64; 3]>> {
    let station = |along: f64| (0..=16).map(|at| skin(along, f64::from(at) / 16.0)).collect();
    (0..=20).map(|at| station(f64::from(at) / 20.0)).collect()
}

pub fn hull() -> iges::Result<Body> {
    let surface = Surface::interpolate(offsets())?;
    Body::from_face(FaceBuilder::new(surface), 1e-6)
}
