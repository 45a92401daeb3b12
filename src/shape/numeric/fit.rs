//! The result of an approximation, and what the fitting of curves and of surfaces share.

use crate::error::{Error, Result};
use crate::math::Vec3;

/// An approximation, and how near it came.
///
/// Fitting never fails: if it cannot meet a tolerance, it returns the best that it has. So a caller
/// must look at the deviation, and refuse or report a miss.
#[must_use]
pub(crate) struct Fit<T> {
    pub value: T,
    /// The greatest distance from the original among the points that were compared. It is 0 for an
    /// exact conversion, and infinite if the arithmetic overflowed.
    pub deviation: f64,
}

impl<T> Fit<T> {
    pub fn exact(value: T) -> Self {
        Self { value, deviation: 0.0 }
    }

    /// Converts the value, and keeps the deviation.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Fit<U> {
        Fit { value: convert(self.value), deviation: self.deviation }
    }

    /// Returns the value if it is within `tolerance`, or else an error that gives the deviation.
    /// An exact value passes even if the tolerance is negative or NaN.
    pub fn require_within(self, tolerance: f64) -> Result<T> {
        if self.deviation <= tolerance.max(0.0) {
            return Ok(self.value);
        }
        Err(Error::invalid(format!(
            "it has no exact NURBS form, and the nearest fit is {:.3e} away where the tolerance is {tolerance:.1e}; allow a wider tolerance",
            self.deviation
        )))
    }
}

/// The larger of two deviations. NaN counts as infinite, where `f64::max` would ignore it.
pub(super) fn max_deviation(first: f64, second: f64) -> f64 {
    if first.is_nan() || second.is_nan() { f64::INFINITY } else { first.max(second) }
}

/// The point at `fraction` of the cubic Bézier curve with these control points.
pub(super) fn cubic_point([a, b, c, d]: [Vec3; 4], fraction: f64) -> Vec3 {
    let rest = 1.0 - fraction;
    (a * rest + b * (3.0 * fraction)) * (rest * rest)
        + (c * (3.0 * rest) + d * fraction) * (fraction * fraction)
}

/// The two halves of `range`, or `None` if no number lies between its ends.
pub(super) fn halves(range: [f64; 2]) -> Option<[[f64; 2]; 2]> {
    let [start, end] = range;
    let middle = super::lerp(range, 0.5);
    (start < middle && middle < end).then_some([[start, middle], [middle, end]])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_miss_is_an_error_that_gives_the_deviation() {
        let fit = || Fit { value: (), deviation: 0.25 };
        assert!(fit().require_within(0.25).is_ok());
        assert!(fit().require_within(0.2).unwrap_err().to_string().contains("2.500e-1 away"));
        assert!(fit().require_within(f64::NAN).is_err());
    }

    #[test]
    fn an_exact_value_passes_any_tolerance() {
        assert!(Fit::exact(()).require_within(-1.0).is_ok());
        assert!(Fit::exact(()).require_within(f64::NAN).is_ok());
    }

    #[test]
    fn halving_stops_at_adjacent_numbers() {
        assert_eq!(halves([1.0, 2.0]), Some([[1.0, 1.5], [1.5, 2.0]]));
        assert_eq!(halves([1.0, 1.0_f64.next_up()]), None);
    }
}
