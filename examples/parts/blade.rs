//! A tapered, twisted blade through five NACA 2412 sections, with a sharp trailing edge.

use std::f64::consts::PI;

use iges::shape::{Body, Curve};

/// The length of the blade, which runs along z.
pub const SPAN: f64 = 200.0;

/// A point of the airfoil of unit chord. `around` goes from -1 at the trailing edge, along the lower
/// side to 0 at the nose, and along the upper side to 1.
pub fn airfoil(around: f64) -> [f64; 2] {
    let root = (PI / 2.0 * around).sin();
    let x = root * root;
    let polynomial = x * (-0.1260 + x * (-0.3516 + x * (0.2843 - x * 0.1036)));
    let half_thickness = 0.6 * (0.2969 * root + around.signum() * polynomial);
    let reach: f64 = if x < 0.4 { 0.4 } else { 0.6 };
    let camber = 0.02 * (1.0 - ((x - 0.4) / reach).powi(2));
    [x, camber + half_thickness]
}

/// The point of the blade's skin at `around`, and at a fraction of the span.
pub fn skin(around: f64, fraction: f64) -> [f64; 3] {
    let chord = 60.0 - 30.0 * fraction;
    let (sin, cos) = (25.0 * fraction).to_radians().sin_cos();
    let [x, y] = airfoil(around);
    let [x, y] = [chord * (x - 0.25), chord * y];
    [x * cos - y * sin, x * sin + y * cos, SPAN * fraction]
}

/// Five sections of 81 points. Each starts and ends at the trailing edge.
pub fn sections() -> Vec<Vec<[f64; 3]>> {
    let section = |fraction| (-40..=40).map(|at| skin(f64::from(at) / 40.0, fraction)).collect();
    [0.0, 0.25, 0.5, 0.75, 1.0].map(section).into()
}

/// The blade as a solid.
pub fn blade() -> iges::Result<Body> {
    // `interpolate` leaves a corner where the ends meet. `interpolate_closed` would round it.
    let curves = sections().into_iter().map(Curve::interpolate);
    Body::loft(curves.collect::<iges::Result<Vec<_>>>()?)
}
