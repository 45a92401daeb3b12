//! Imports a conic arc (104), which a file gives as an implicit equation and two ends.
//!
//! A [`Curve`] needs a frame, the conic's sizes, and a range of its standard parameter. The frame
//! and sizes come from the equation's principal axes, so the conic need not be in standard
//! position.

use std::f64::consts::TAU;

use crate::entities::ConicArc;
use crate::error::{Error, Result};
use crate::math::{ArcAngles, Placement, PrincipalAxes, Vec2, Vec3, is_full_turn};
use crate::shape::Curve;

/// The curve of `arc`, without its matrix. An ellipse may be whole if its ends are within
/// `resolution` of each other; see [`is_full_turn`].
pub(super) fn conic(arc: &ConicArc, resolution: f64) -> Result<Curve> {
    let axes = arc.equation().principal_axes();

    let curve = if arc.is_parabola() {
        parabola(arc, &axes)
    } else {
        let squared_semi_axes = axes.squared_semi_axes();
        let conic = CentralConic {
            center: axes.center(),
            directions: axes.directions,
            semi_axes: squared_semi_axes.map(|square| square.abs().sqrt()),
        };
        let crosses_axis = squared_semi_axes.map(|square| square > 0.0);
        match crosses_axis {
            [true, true] => ellipse(arc, &conic, resolution),
            [true, false] => hyperbola(arc, &conic, 0),
            [false, true] => hyperbola(arc, &conic, 1),
            [false, false] => return Err(Error::mismatch("no point satisfies its equation")),
        }
    };
    curve.map_err(|_| Error::mismatch("its equation and its ends describe no arc"))
}

/// An ellipse or a hyperbola.
struct CentralConic {
    center: Vec2,
    /// The unit vectors of the principal axes.
    directions: [Vec2; 2],
    semi_axes: [f64; 2],
}

impl CentralConic {
    /// The coordinate of `point` along `axis`, from the center and in units of that semi-axis.
    fn coordinate(&self, point: Vec2, axis: usize) -> f64 {
        (point - self.center).dot(self.directions[axis]) / self.semi_axes[axis]
    }
}

/// The parameter t gives the point (a cos t, b sin t). The arc runs counter-clockwise.
fn ellipse(arc: &ConicArc, conic: &CentralConic, resolution: f64) -> Result<Curve> {
    let [start, end] = ends(arc);
    let parameter = |point: Vec2| conic.coordinate(point, 1).atan2(conic.coordinate(point, 0));
    let angles = ArcAngles::between(parameter(start), parameter(end));

    let is_whole = is_full_turn(angles.sweep, start.distance(end), resolution);
    let sweep = if is_whole { TAU } else { angles.sweep };

    let frame = frame(conic.center.extend(arc.z), conic.directions[0], conic.directions[1]);
    Curve::ellipse(frame, conic.semi_axes, [angles.start, angles.start + sweep])
}

/// The parameter t gives the point (a sec t, b tan t). `transverse` is the axis that the curve
/// crosses, and the frame's x axis points along it to the branch on which the arc starts.
fn hyperbola(arc: &ConicArc, conic: &CentralConic, transverse: usize) -> Result<Curve> {
    let conjugate = 1 - transverse;
    let [start, end] = ends(arc);

    let x_axis = conic.directions[transverse] * conic.coordinate(start, transverse).signum();
    let frame = frame(conic.center.extend(arc.z), x_axis, conic.directions[conjugate]);
    let semi_axes = [conic.semi_axes[transverse], conic.semi_axes[conjugate]];

    let parameters = [start, end].map(|point| conic.coordinate(point, conjugate).atan());
    directed_arc(parameters, |range| Curve::hyperbola(frame, semi_axes, range))
}

/// The parameter is the coordinate along the tangent at the vertex.
fn parabola(arc: &ConicArc, axes: &PrincipalAxes) -> Result<Curve> {
    let parabola = axes.parabola();
    let frame = frame(parabola.vertex.extend(arc.z), parabola.x_axis, parabola.y_axis);

    let parameters = ends(arc).map(|point| (point - parabola.vertex).dot(parabola.x_axis));
    directed_arc(parameters, |range| Curve::parabola(frame, parabola.focal_length, range))
}

fn ends(arc: &ConicArc) -> [Vec2; 2] {
    [arc.start.into(), arc.end.into()]
}

/// The right-handed frame with these axes in the xy plane. Its z axis may point down.
fn frame(origin: Vec3, x_axis: Vec2, y_axis: Vec2) -> Placement {
    let z_axis = Vec3::Z * x_axis.perp_dot(y_axis);
    Placement::from_axes([x_axis.extend(0.0), y_axis.extend(0.0), z_axis, origin])
}

/// The arc from the parameter `start` to `end`, where `build` takes only an increasing range.
/// An arc that runs backwards is reversed, which negates its parameter as the standard does.
fn directed_arc(
    [start, end]: [f64; 2],
    build: impl Fn([f64; 2]) -> Result<Curve>,
) -> Result<Curve> {
    if start <= end { build([start, end]) } else { Ok(build([end, start])?.reversed()) }
}
