//! Circular arcs: their angles, the test for a full circle, and their exact form as a NURBS.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::{Vec3, sin_cos};
use crate::error::{Error, Result};

/// Angles that differ by no more radians than this are equal but for the rounding of arithmetic.
/// It is about a thousand units in the last place of 2π.
pub(crate) const ANGLE_ROUNDING: f64 = 1e-12;

/// An arc of more radians than this is never taken for a full turn, since headers often state a
/// resolution that is coarser than the model's own small arcs.
const MAX_OVERSHOOT: f64 = 1e-3;

/// A start that is within this many radians below the x axis was put there by rounding. It keeps
/// its negative angle, so that an arc meant to start at 0 does not start at almost 2π.
const START_SLACK: f64 = 1e-9;

/// An arc may exceed a whole number of quarter turns by this fraction of one, and get no further
/// piece. It must be above rounding, so that a full circle always has four pieces.
const PIECE_SLACK: f64 = 1e-9;

/// The most pieces in a [`UnitArc`]. It allows two turns, and bounds the work for absurd angles.
const MAX_PIECES: usize = 8;

/// Three points are in line if the sine of the angle at the first is below this. The radius through
/// them would be about a billion times their spacing, and rounding would decide much of it.
const COLLINEAR_SINE: f64 = 1e-9;

/// The circle through three points.
pub(crate) struct Circumcircle {
    /// The vector from the first point to the center.
    pub to_center: Vec3,
    /// The points are in counter-clockwise order about it. It is not of unit length.
    pub normal: Vec3,
}

/// It is an error in the field `middle` if the points are in line.
pub(crate) fn circumcircle(start: Vec3, middle: Vec3, end: Vec3) -> Result<Circumcircle> {
    let to_middle = middle - start;
    let to_end = end - start;
    let normal = to_middle.cross(to_end);
    let is_bent = normal.length() > COLLINEAR_SINE * to_middle.length() * to_end.length();
    if !is_bent {
        let message = "the three points are in line, so no arc passes through them";
        return Err(Error::invalid(message).in_field("middle"));
    }

    let blend = to_end * to_middle.length_squared() - to_middle * to_end.length_squared();
    let to_center = blend.cross(normal) / (2.0 * normal.length_squared());
    Ok(Circumcircle { to_center, normal })
}

/// Whether an arc is a full turn whose end was rounded to just past its start.
///
/// IGES gives an arc by its ends, so such a circle looks like a very short arc. This one seems to
/// span `sweep` radians, and its ends are `chord` apart. Ends within `resolution` are one point.
pub(crate) fn is_full_turn(sweep: f64, chord: f64, resolution: f64) -> bool {
    sweep <= ANGLE_ROUNDING || (sweep <= MAX_OVERSHOOT && chord < resolution)
}

/// The angles of a counter-clockwise arc, in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ArcAngles {
    /// From 0 to 2π, or below 0 by at most [`START_SLACK`].
    pub start: f64,
    /// From 0 to 2π. It is 0 if the ends are at one angle; see [`is_full_turn`].
    pub sweep: f64,
}

impl ArcAngles {
    /// The arc from `start` to `end`, which are both from -π to π, as `atan2` gives them.
    pub fn between(start: f64, end: f64) -> Self {
        let sweep = (end - start).rem_euclid(TAU);
        let start = if start < -START_SLACK { start + TAU } else { start };
        Self { start, sweep }
    }
}

/// An arc of the unit circle as a rational quadratic B-spline, whose knots are angles.
///
/// The curve lies exactly on the circle. Its parameter equals the angle at each knot and midway
/// between knots, but not elsewhere.
pub(crate) struct UnitArc {
    pub knots: Vec<f64>,
    /// The control points, not multiplied by their weights.
    pub points: Vec<[f64; 2]>,
    pub weights: Vec<f64>,
}

impl UnitArc {
    /// The arc between two increasing angles, which are at most two turns apart.
    ///
    /// The arc is split into equal rational Bézier pieces of at most a quarter turn. The middle
    /// control point of a piece is where its end tangents cross, and has the cosine of half the
    /// piece's angle as its weight.
    pub fn new([start, end]: [f64; 2]) -> Self {
        let quarter_turns = (end - start) / FRAC_PI_2;
        let pieces = ((quarter_turns - PIECE_SLACK).ceil() as usize).clamp(1, MAX_PIECES);
        let last_point = 2 * pieces;
        let half_piece = (end - start) / last_point as f64;

        let mut arc = Self {
            knots: Vec::with_capacity(last_point + 4),
            points: Vec::with_capacity(last_point + 1),
            weights: Vec::with_capacity(last_point + 1),
        };

        // Each end of a piece is a double knot, and the two ends of the arc are triple.
        arc.knots.push(start);
        for index in 0..=last_point {
            let angle = if index == last_point { end } else { start + index as f64 * half_piece };
            let is_on_circle = index % 2 == 0;
            if is_on_circle {
                arc.knots.extend([angle; 2]);
            }

            let weight = if is_on_circle { 1.0 } else { half_piece.cos() };
            let (sin, cos) = sin_cos(angle);
            arc.points.push([cos / weight, sin / weight]);
            arc.weights.push(weight);
        }
        arc.knots.push(end);
        arc
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::math::{Basis, Vec2, Vec4, nurbs};

    fn point_of(arc: &UnitArc, parameter: f64) -> Vec2 {
        let control = |index: usize| {
            Vec4::weighted(Vec2::from(arc.points[index]).extend(0.0), arc.weights[index])
        };
        let basis = Basis { degree: 2, knots: &arc.knots };
        nurbs::curve_point(basis, parameter, &control).position().xy()
    }

    #[test]
    fn a_unit_arc_stays_on_the_circle_and_has_angles_for_knots() {
        for [start, end] in [[0.3, 0.4], [-1.0, 2.5], [1.0, 1.0 + 2.0 * TAU]] {
            let arc = UnitArc::new([start, end]);
            for step in 0..=50 {
                let point = point_of(&arc, start + (end - start) * f64::from(step) / 50.0);
                assert!((point.length() - 1.0).abs() < 1e-14);
            }
            for &knot in &arc.knots {
                assert!(point_of(&arc, knot).distance(Vec2::from_angle(knot)) < 1e-14);
            }
        }
    }

    #[test]
    fn a_full_circle_has_four_pieces_and_closes_exactly() {
        let circle = UnitArc::new([0.0, TAU]);
        assert_eq!(circle.points.len(), 9);
        assert_eq!(circle.points[0], circle.points[8]);
        assert_eq!(UnitArc::new([0.0, TAU + 1e-12]).points.len(), 9);
    }

    #[test]
    fn absurd_angles_take_bounded_work() {
        assert_eq!(UnitArc::new([0.0, 1e300]).points.len(), 2 * MAX_PIECES + 1);
        assert_eq!(UnitArc::new([0.0, f64::NAN]).points.len(), 3);
    }

    #[test]
    fn a_short_arc_is_a_full_turn_only_if_its_ends_are_one_point() {
        assert!(is_full_turn(0.0, 0.0, 0.0));
        assert!(is_full_turn(1e-13, 1.0, 0.0));
        assert!(is_full_turn(1e-6, 1e-6, 1e-4));
        assert!(!is_full_turn(1e-6, 1e-3, 1e-4));
        // A small fillet in a file with a coarse resolution.
        assert!(!is_full_turn(FRAC_PI_2, 0.01, 0.1));
    }

    #[test]
    fn angles_run_counter_clockwise_from_a_start_within_one_turn() {
        let right_half = ArcAngles::between(-FRAC_PI_2, FRAC_PI_2);
        assert_eq!(right_half, ArcAngles { start: 1.5 * PI, sweep: PI });
        assert_eq!(ArcAngles::between(FRAC_PI_2, 0.0).sweep, 1.5 * PI);
        assert_eq!(ArcAngles::between(1.0, 1.0).sweep, 0.0);
        assert_eq!(ArcAngles::between(-1e-12, 1.0).start, -1e-12);
    }
}
