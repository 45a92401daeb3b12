//! Small searches: along a line segment, over a range, and among items.

use crate::math::Vec3;

/// How often [`bisect`] halves its range. That leaves 4e-15 of it, which is near the rounding of a
/// parameter.
const BISECTIONS: usize = 48;

/// The point of the segment from `start` to `end` that is nearest to `point`. A segment of no
/// length gives `start`.
pub(crate) fn nearest_on_segment(start: Vec3, end: Vec3, point: Vec3) -> Vec3 {
    let chord = end - start;
    let fraction = (point - start).dot(chord) / chord.length_squared().max(f64::MIN_POSITIVE);
    start + chord * fraction.clamp(0.0, 1.0)
}

/// Finds by bisection the parameter at which `holds` turns from true to false.
///
/// `holds` must be true at the start of the range. If it changes several times, the result is one
/// of the changes. If it never does, the result is all but the end of the range.
pub(crate) fn bisect([mut start, mut end]: [f64; 2], holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..BISECTIONS {
        let middle = start.midpoint(end);
        if holds(middle) {
            start = middle;
        } else {
            end = middle;
        }
    }
    start.midpoint(end)
}

/// The item whose `cost` is nearest to zero, or the first of several that are equally near.
///
/// Each cost is computed once. A cost that is NaN loses to any other.
pub(crate) fn nearest_zero_by<T>(
    items: impl IntoIterator<Item = T>,
    cost: impl Fn(&T) -> f64,
) -> Option<T> {
    let with_costs = items.into_iter().map(|item| (cost(&item).abs(), item));
    let (_, least) = with_costs.min_by(|(first, _), (second, _)| first.total_cmp(second))?;
    Some(least)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::SQRT_2;

    use super::*;

    #[test]
    fn the_nearest_point_stays_on_the_segment() {
        let end = Vec3::X * 4.0;
        let nearest = |x: f64| nearest_on_segment(Vec3::ZERO, end, Vec3::new(x, 3.0, 0.0));
        assert_eq!(nearest(1.0), Vec3::X);
        assert_eq!(nearest(-1.0), Vec3::ZERO);
        assert_eq!(nearest(9.0), end);
        assert_eq!(nearest_on_segment(end, end, Vec3::Y), end);
    }

    #[test]
    fn bisect_finds_a_root_or_else_the_end() {
        assert!((bisect([0.0, 2.0], |x| x * x < 2.0) - SQRT_2).abs() < 1e-14);
        assert!((bisect([0.0, 2.0], |_| true) - 2.0).abs() < 1e-14);
    }

    #[test]
    fn nearest_zero_by_ignores_signs_and_keeps_the_first_of_equals() {
        assert_eq!(nearest_zero_by([f64::NAN, -5.0, 2.0, -2.0], |&cost| cost), Some(2.0));
        assert_eq!(nearest_zero_by([], |&cost: &f64| cost), None);
    }
}
