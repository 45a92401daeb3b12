//! Which point of one ring goes with which point of the next.
//!
//! This is Procrustes analysis over a cyclic shift. Both rings are sampled evenly, centered, scaled
//! and laid in one plane as complex numbers. For each shift, the modulus of their correlation says
//! how alike the shapes are, and its argument how far one is turned against the other.
//!
//! The shift with the greatest real part joins the nearest points, and so has no twist. But between
//! airfoils that are turned on purpose, it would slide one nose off the other. So the search climbs
//! from there to the best likeness, unless that is hardly better or needs a large turn.

use std::f64::consts::PI;

use super::Ring;
use crate::math::{Vec2, Vec3};
use crate::shape::numeric::lerp;

/// The number of samples of each ring, and of the shifts that are tried before refining.
const SAMPLES: usize = 96;

/// Each round of refinement keeps two thirds of the range, so these leave 1e-8 of a ring.
const REFINING_ROUNDS: usize = 36;

/// Shapes show no turn if their likeness, from 0 to 1, varies by less than this over all shifts.
/// It does not vary for a circle, and by 0.004 between a regular triangle and a hexagon.
const MIN_LIKENESS_RANGE: f64 = 5e-3;

/// The largest turn between two rings that is taken as meant, in radians. It is well under a right
/// angle, at which a wide ellipse and a tall one are the same shape.
const MAX_TWIST: f64 = 65.0 * PI / 180.0;

/// The given starts stay together if they leave at most this many times the least unlikeness, give
/// or take [`LIKENESS_ROUNDING`], and need at most [`TWIST_ALLOWANCE`] radians more of a turn.
const UNLIKENESS_ALLOWANCE: f64 = 2.0;
const LIKENESS_ROUNDING: f64 = 1e-12;
const TWIST_ALLOWANCE: f64 = 0.1;

/// What to add to a position on `previous` to get the position on `next` that goes with it. The
/// rings must run the same way.
pub(super) fn find_shift(previous: &Ring, next: &Ring) -> f64 {
    let x_axis = previous.normal.any_perpendicular().normalize();
    let next_x_axis = carried(x_axis, previous.normal, next.normal);
    let reference = outline(previous, x_axis, 0.0);
    let correlation_at = |shift: f64| correlate(&reference, &outline(next, next_x_axis, shift));

    let mut shifted = outline(next, next_x_axis, 0.0);
    let mut correlations = Vec::with_capacity(SAMPLES);
    for _ in 0..SAMPLES {
        correlations.push(correlate(&reference, &shifted));
        shifted.rotate_left(1);
    }
    let by_real_part = |a: &usize, b: &usize| correlations[*a].x.total_cmp(&correlations[*b].x);
    let nearest = (0..SAMPLES).max_by(by_real_part).unwrap_or(0);

    let likenesses: Vec<f64> = correlations.iter().map(|value| value.length()).collect();
    let likest = climb(&likenesses, nearest);
    let least_likeness = likenesses.iter().copied().fold(1.0, f64::min);
    let shows_turn = likenesses[likest] - least_likeness > MIN_LIKENESS_RANGE;
    if !shows_turn || correlations[likest].to_angle().abs() > MAX_TWIST {
        return refine(nearest, |shift| correlation_at(shift).x);
    }

    let shift = refine(likest, |shift| correlation_at(shift).length());
    if is_about_as_good(correlations[0], correlation_at(shift)) { 0.0 } else { shift }
}

fn is_about_as_good(given: Vec2, best: Vec2) -> bool {
    let allowed_unlikeness = UNLIKENESS_ALLOWANCE * (1.0 - best.length()) + LIKENESS_ROUNDING;
    1.0 - given.length() <= allowed_unlikeness
        && given.to_angle().abs() <= best.to_angle().abs() + TWIST_ALLOWANCE
}

/// Turns `vector`, which is at right angles to the unit vector `from`, by the least rotation that
/// takes `from` to `to`. For such a vector, that is a reflection.
fn carried(vector: Vec3, from: Vec3, to: Vec3) -> Vec3 {
    let bisector = (from + to).normalize_or_zero();
    vector.reflected(bisector)
}

/// Even samples of a ring from the position `start`, in its plane. Their mean is 0, and the sum of
/// their squares is 1.
fn outline(ring: &Ring, x_axis: Vec3, start: f64) -> Vec<Vec2> {
    let y_axis = ring.normal.cross(x_axis);
    let sample = |index: usize| {
        let offset = ring.at(start + index as f64 / SAMPLES as f64) - ring.center;
        Vec2::new(offset.dot(x_axis), offset.dot(y_axis))
    };
    let points: Vec<Vec2> = (0..SAMPLES).map(sample).collect();

    let mean = points.iter().copied().sum::<Vec2>() / SAMPLES as f64;
    let size = points.iter().map(|point| point.distance_squared(mean)).sum::<f64>().sqrt();
    points.into_iter().map(|point| (point - mean) / size).collect()
}

fn correlate(first: &[Vec2], second: &[Vec2]) -> Vec2 {
    first.iter().zip(second).map(|(a, &b)| Vec2::new(a.dot(b), a.perp_dot(b))).sum()
}

/// The index of the peak that is reached by going uphill from `index`, in a cyclic list.
fn climb(values: &[f64], mut index: usize) -> usize {
    loop {
        let before = (index + values.len() - 1) % values.len();
        let after = (index + 1) % values.len();
        let higher = if values[before] > values[after] { before } else { after };
        if values[higher] > values[index] {
            index = higher;
        } else {
            return index;
        }
    }
}

/// The shift with the best score within one sample of `index`, by ternary search.
fn refine(index: usize, score: impl Fn(f64) -> f64) -> f64 {
    let mut range = [-1.0, 1.0].map(|step| (index as f64 + step) / SAMPLES as f64);
    for _ in 0..REFINING_ROUNDS {
        let [early, late] = [1.0 / 3.0, 2.0 / 3.0].map(|fraction| lerp(range, fraction));
        range = if score(early) > score(late) { [range[0], late] } else { [early, range[1]] };
    }
    lerp(range, 0.5)
}
