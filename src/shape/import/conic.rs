//! From a conic's equation to its frame and its standard parameter.

use std::f64::consts::TAU;

use crate::entities::ConicArc;
use crate::error::{Error, Result};
use crate::math::{Placement, Vec2, Vec3, is_full_turn};
use crate::shape::Curve;

/// `resolution` is the distance within which the ends of an ellipse are one point.
pub(super) fn conic(arc: &ConicArc, resolution: f64) -> Result<Curve> {
    // Turned by this angle, the equation has no xy term.
    let turn =
        Vec2::from_angle(if arc.b == 0.0 { 0.0 } else { (arc.b / (arc.a - arc.c)).atan() / 2.0 });
    let axes = [turn, turn.perp()];
    let square = axes.map(|Vec2 { x, y }| arc.a * x * x + arc.b * x * y + arc.c * y * y);
    let linear = axes.map(|axis| axis.dot(Vec2::new(arc.d, arc.e)));
    let ends = [arc.start, arc.end].map(Vec2::from);
    let frame = |origin: Vec2, x: Vec2, y: Vec2| {
        Placement::from_axes([
            x.extend(0.0),
            y.extend(0.0),
            Vec3::Z * x.perp_dot(y),
            origin.extend(arc.z),
        ])
    };
    let center_along = |axis: usize| -linear[axis] / (2.0 * square[axis]);
    let curve = if arc.is_parabola() {
        let across = usize::from(square[1].abs() > square[0].abs());
        let (along, middle) = (1 - across, center_along(across));
        let vertex = axes[across] * middle
            - axes[along] * (arc.f + linear[across] * middle / 2.0) / linear[along];
        let focal_length = -linear[along] / (4.0 * square[across]);
        let frame = frame(vertex, axes[across], axes[along] * focal_length.signum());
        directed(ends.map(|end| (end - vertex).dot(axes[across])), |range| {
            Curve::parabola(frame, focal_length.abs(), range)
        })
    } else {
        let center = axes[0] * center_along(0) + axes[1] * center_along(1);
        let constant = arc.f + (linear[0] * center_along(0) + linear[1] * center_along(1)) / 2.0;
        let squares = square.map(|square| -constant / square);
        let (semi_axes, offsets) =
            (squares.map(|square| square.abs().sqrt()), ends.map(|end| end - center));
        let share = |offset: Vec2, axis: usize| offset.dot(axes[axis]) / semi_axes[axis];
        match squares.map(|square| square > 0.0) {
            [true, true] => {
                let [start, end] = offsets.map(|offset| share(offset, 1).atan2(share(offset, 0)));
                let (sweep, start) = (
                    (end - start).rem_euclid(TAU),
                    if start < -1e-9 { start + TAU } else { start },
                );
                let is_whole = is_full_turn(sweep, ends[0].distance(ends[1]), resolution);
                let range = [start, start + if is_whole { TAU } else { sweep }];
                Curve::ellipse(frame(center, axes[0], axes[1]), semi_axes, range)
            }
            [false, false] => return Err(Error::mismatch("no point satisfies its equation")),
            [_, is_along_y] => {
                let (main, other) = (usize::from(is_along_y), usize::from(!is_along_y));
                let frame =
                    frame(center, axes[main] * share(offsets[0], main).signum(), axes[other]);
                let range = offsets.map(|offset| share(offset, other).atan());
                directed(range, |range| {
                    Curve::hyperbola(frame, [semi_axes[main], semi_axes[other]], range)
                })
            }
        }
    };
    curve.map_err(|_| Error::mismatch("its equation and its ends describe no arc"))
}

/// The standard negates the parameter of an arc that runs backwards.
fn directed([start, end]: [f64; 2], arc: impl Fn([f64; 2]) -> Result<Curve>) -> Result<Curve> {
    if start <= end { arc([start, end]) } else { arc([end, start]).map(|curve| curve.reversed()) }
}
