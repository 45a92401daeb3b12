//! A hollow tube with four bends in space, from its center line and bend radius.

use iges::shape::{Body, Curve, Profile};

/// The corners of the center line, before they are rounded.
pub const CORNERS: [[f64; 3]; 6] = [
    [0.0, 0.0, 0.0],
    [80.0, 0.0, 0.0],
    [80.0, 70.0, 20.0],
    [30.0, 90.0, 70.0],
    [30.0, 30.0, 110.0],
    [100.0, 10.0, 120.0],
];
pub const BEND_RADIUS: f64 = 20.0;
pub const OUTER_RADIUS: f64 = 8.0;
pub const INNER_RADIUS: f64 = 5.0;

pub fn elbow() -> iges::Result<Body> {
    let path = Curve::rounded(CORNERS, BEND_RADIUS)?;
    let circle = |radius: f64| Curve::circle(CORNERS[0], [1.0, 0.0, 0.0], radius);
    Profile::new(circle(OUTER_RADIUS)?).hole(circle(INNER_RADIUS)?).sweep(&path)
}
