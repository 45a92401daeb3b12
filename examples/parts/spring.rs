//! A spring of five turns of round wire, from the formula of its helix.

use std::f64::consts::TAU;

use iges::shape::{Body, Curve, Profile};

pub const TURNS: f64 = 5.0;
pub const COIL_RADIUS: f64 = 10.0;
pub const PITCH: f64 = 6.0;
pub const WIRE_RADIUS: f64 = 1.5;

pub fn spring() -> iges::Result<Body> {
    let helix = Curve::from_fn([0.0, TURNS], 1e-6, |turn| {
        let (sin, cos) = (TAU * turn).sin_cos();
        [COIL_RADIUS * cos, COIL_RADIUS * sin, PITCH * turn]
    })?;
    let [start, _] = helix.range();
    let wire = Curve::circle(helix.point(start), helix.derivative(start), WIRE_RADIUS)?;
    Profile::new(wire).with_tolerance(1e-4).sweep(&helix)
}
