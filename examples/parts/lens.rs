//! A plano-convex lens, whose aspheric face comes from its formula.

use std::f64::consts::TAU;

use iges::shape::{Body, Curve, Profile};

pub const RADIUS: f64 = 12.5;
pub const THICKNESS: f64 = 8.0;

/// The curvature at the vertex, the conic constant, and the factors of r⁴ and r⁶.
pub const CURVATURE: f64 = 1.0 / 15.0;
pub const CONIC: f64 = -0.8;
pub const A4: f64 = 1.2e-5;
pub const A6: f64 = -2.0e-8;

/// How far the face lies below its vertex, at `r` from the axis.
pub fn sag(r: f64) -> f64 {
    let root = (1.0 - (1.0 + CONIC) * (CURVATURE * r).powi(2)).sqrt();
    CURVATURE * r * r / (1.0 + root) + A4 * r.powi(4) + A6 * r.powi(6)
}

pub fn lens() -> iges::Result<Body> {
    let on_face = |r: f64| [r, 0.0, THICKNESS - sag(r)];
    let face = Curve::from_fn([0.0, RADIUS], 1e-7, on_face)?;
    let back = Curve::polyline([on_face(RADIUS), [RADIUS, 0.0, 0.0], [0.0; 3], on_face(0.0)])?;
    Profile::new(Curve::composite([face, back])?).revolve([0.0; 3], [0.0, 0.0, 1.0], TAU)
}
