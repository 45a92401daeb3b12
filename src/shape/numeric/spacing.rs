//! The choice of parameters for points that come without any.
//!
//! Neither usual choice suits all data. With chord lengths the error on a smooth shape is of the
//! fourth order, however unevenly it is sampled, but a long span beside a tight turn swings wide.
//! Their square roots, Lee's centripetal parameters, curb that swing, but flatten an unevenly
//! sampled circle. So chord lengths are used unless they are seen to [`overshoot`].

use super::fit::max_deviation;
use super::{End, Interpolant, nearest_on_segment};
use crate::math::Vec3;

/// A span may leave its chord by this fraction of the chord's length, beyond what the curvature of
/// the points explains. By trial, it covers the inflections of coarsely sampled smooth shapes.
const FREE_BULGE: f64 = 0.01;

/// Centripetal parameters cost accuracy everywhere, so they must leave less than this fraction of
/// the overshoot.
const WORTHWHILE_OVERSHOOT: f64 = 0.5;

/// How many points about a span must agree on a curvature for it to explain a bulge.
const WITNESSES: usize = 4;

/// The fractions of a span at which its distance from its chord is measured.
const PROBES: [f64; 3] = [0.25, 0.5, 0.75];

/// How the step of the parameter from point to point depends on their distance.
#[derive(Clone, Copy)]
pub(crate) enum Spacing {
    ChordLength,
    Centripetal,
}

impl Spacing {
    /// Calls `attempt`, which returns a result and its overshoot, with one spacing or both. Returns
    /// the better result.
    pub fn best<T>(attempt: impl Fn(Self) -> (T, f64)) -> T {
        let (accurate, overshoot) = attempt(Self::ChordLength);
        if overshoot == 0.0 {
            return accurate;
        }
        let (taut, remaining) = attempt(Self::Centripetal);
        if remaining < WORTHWHILE_OVERSHOOT * overshoot { taut } else { accurate }
    }

    /// The parameters, from 0 to 1, of points that are `distances` apart.
    pub fn parameters(self, distances: &[f64]) -> Vec<f64> {
        let mut parameters = vec![0.0];
        let mut total = 0.0;
        for &distance in distances {
            total += match self {
                Self::ChordLength => distance,
                Self::Centripetal => distance.sqrt(),
            };
            parameters.push(total);
        }

        for parameter in &mut parameters {
            *parameter /= total;
        }
        parameters
    }

    /// The condition for an end of which nothing is known: the accurate one, or the taut one.
    pub fn free_end(self) -> End {
        match self {
            Self::ChordLength => End::NotAKnot,
            Self::Centripetal => End::Natural,
        }
    }
}

/// The distance from each of `points` to the next.
pub(crate) fn chord_lengths(points: &[Vec3]) -> Vec<f64> {
    points.windows(2).map(|pair| pair[0].distance(pair[1])).collect()
}

/// The greatest distance by which a span of `interpolant` bulges from its chord more than `points`
/// explain. They explain the sagitta of an arc with the least curvature that they show nearby.
pub(crate) fn overshoot(interpolant: &Interpolant<'_>, points: &[Vec3]) -> f64 {
    let curvatures: Vec<Vec3> =
        points.windows(3).map(|three| curvature(three[0], three[1], three[2])).collect();

    let mut worst = 0.0;
    for (span, pair) in points.windows(2).enumerate() {
        let chord = pair[0].distance(pair[1]);
        let half_angle = (0.5 * chord * agreed_curvature(&curvatures, span)).min(1.0).asin();
        let sagitta = 0.5 * chord * (0.5 * half_angle).tan();

        for fraction in PROBES {
            let point = interpolant.point(span, fraction);
            let bulge = point.distance(nearest_on_segment(pair[0], pair[1], point));
            worst = max_deviation(worst, bulge - sagitta - FREE_BULGE * chord);
        }
    }
    worst
}

/// The curvature of the circle through three points, times the unit normal of its plane. It is zero
/// if two of them coincide.
fn curvature(before: Vec3, point: Vec3, after: Vec3) -> Vec3 {
    let sine = (point - before).normalize_or_zero().cross((after - point).normalize_or_zero());
    sine * 2.0 / before.distance(after).max(f64::MIN_POSITIVE)
}

/// The least curvature among the points about `span`. It is zero if they turn opposite ways, or are
/// too few to show a trend. `curvatures` are those of the inner points.
fn agreed_curvature(curvatures: &[Vec3], span: usize) -> f64 {
    let first = span.saturating_sub(WITNESSES / 2).min(curvatures.len().saturating_sub(WITNESSES));
    let nearby = &curvatures[first..curvatures.len().min(first + WITNESSES)];
    if nearby.len() < WITNESSES - 1 {
        return 0.0;
    }

    let normal = nearby.iter().fold(Vec3::ZERO, |sum, &next| sum + next).normalize_or_zero();
    nearby.iter().map(|curvature| curvature.dot(normal)).fold(f64::INFINITY, f64::min).max(0.0)
}
