//! The checking of a caller's points, and the merging of those that repeat.

use super::chord_lengths;
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::require::coordinates_in_range;

/// Neighbors are one point if they are within this fraction of the length of the whole path. It
/// leaves their parameters thousands of roundings apart.
const REPEAT_GAP: f64 = 1e-12;

/// They are also one point if they are within this fraction of the largest coordinate, which is a
/// few roundings. That matters for a small shape far from the origin.
const COORDINATE_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// They are always one point within this distance, in any unit. The fourth powers that areas take
/// would underflow below it.
const MIN_GAP: f64 = 1e-75;

/// Refuses a point that is not finite or is too far out. `name` says which point it is.
pub(crate) fn checked_point(point: [f64; 3], name: impl FnOnce() -> String) -> Result<Vec3> {
    let vector = Vec3::from(point);
    if coordinates_in_range(std::iter::once(vector)).is_ok() {
        return Ok(vector);
    }
    let fault = if vector.is_finite() { "too far out to work with" } else { "not finite" };
    Err(Error::invalid(format!("{} is {point:?}, which is {fault}", name())))
}

/// As [`checked_point`] for each of `points`, which an error names by its index.
pub(crate) fn checked_points(points: impl IntoIterator<Item = [f64; 3]>) -> Result<Vec<Vec3>> {
    let check = |(index, point)| checked_point(point, || format!("point {index}"));
    points.into_iter().enumerate().map(check).collect()
}

/// The distance within which two points of the path through `points` differ only by rounding.
pub(crate) fn repeat_distance(points: &[Vec3]) -> f64 {
    let length: f64 = chord_lengths(points).iter().sum();
    let largest = points.iter().map(|point| point.abs().max_element()).fold(0.0, f64::max);
    (REPEAT_GAP * length).max(COORDINATE_ROUNDING * largest).max(MIN_GAP)
}

/// Drops each point that repeats the one before it. If the last repeats the first, it is made
/// exactly equal to it.
pub(crate) fn without_repeats(mut points: Vec<Vec3>) -> Vec<Vec3> {
    let limit = repeat_distance(&points);
    points.dedup_by(|next, kept| next.distance(*kept) <= limit);

    let first = points.first().copied().unwrap_or_default();
    let count = points.len();
    while points.len() > 1 && points[points.len() - 1].distance(first) <= limit {
        points.pop();
    }
    if points.len() < count {
        points.push(first);
    }
    points
}
