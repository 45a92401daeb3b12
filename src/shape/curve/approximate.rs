//! Cubic splines with few control points, near points that may be noisy.

use super::Curve;
use super::interpolate::{distinct_points, through};
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::numeric::{
    Ends, Spline, Target, checked_points, fit_least_squares, lerp, nearest_on_segment, spans,
};
use crate::shape::require::positive;

/// Between two points, the curve may leave their chord by this many times the sum of the tolerance
/// and the distance by which the interpolant leaves it. The room above 1 is found by trial: with
/// less, the limit costs knots on smooth data.
const BULGE_FACTOR: f64 = 1.5;

/// It may leave the chord by this fraction of the chord's length besides, since points that are far
/// apart say little about what lies between them.
const BULGE_PER_LENGTH: f64 = 0.01;

impl Curve {
    /// A smooth curve with few control points that is within `tolerance` of each of `points`. It
    /// starts at the first, and ends at the last.
    ///
    /// It is a C2 cubic spline from 0 to 1, fitted by least squares. Knots are added where it
    /// misses, and the time is near linear. Choose a tolerance above the noise in the points, or
    /// the curve has to follow the noise. At worst, it is the one that [`Curve::interpolate`]
    /// gives.
    ///
    /// ```
    /// use iges::shape::Curve;
    ///
    /// let measured = (0..=1000).map(|x| [f64::from(x), 0.01 * f64::from(x).sin(), 0.0]);
    /// let edge = Curve::approximate(measured, 0.05)?;
    /// assert!((edge.length() - 1000.0).abs() < 1e-3);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Curve::interpolate`], or if the tolerance is not positive. Or if it is below the
    /// rounding of the points, and then the error gives the distance reached.
    pub fn approximate(points: impl IntoIterator<Item = [f64; 3]>, tolerance: f64) -> Result<Self> {
        let tolerance = positive(tolerance, "tolerance")?;
        let given = checked_points(points)?;
        let points = distinct_points(given.clone())?;

        let interpolant = through(&points, |spacing, _| Ends::Open([spacing.free_end(); 2]));
        let (worst, rounding) = worst_rounding(&interpolant, &given, &points);
        if rounding > tolerance {
            return Err(Error::invalid(format!(
                "the nearest fit is {rounding:.3e} away from point {worst}, where the tolerance is {tolerance:.1e}; allow a wider tolerance"
            )));
        }

        // A point that was merged may be `rounding` further away than the one that stands for it.
        let max_bulges = max_bulges(&interpolant, &points, tolerance);
        let target =
            Target { points: &points, tolerance: tolerance - rounding, max_bulges: &max_bulges };
        Ok(Self::from_spline(fit_least_squares(&target).unwrap_or(interpolant)))
    }
}

/// The parameter of each point that `interpolant` was made from.
fn point_parameters(interpolant: &Spline) -> &[f64] {
    &interpolant.knots[3..interpolant.knots.len() - 3]
}

/// The index of the `given` point that is furthest from the interpolant of the `distinct` ones, and
/// its distance. Only merging and rounding part them.
fn worst_rounding(interpolant: &Spline, given: &[Vec3], distinct: &[Vec3]) -> (usize, f64) {
    let parameters = point_parameters(interpolant);
    let mut worst = (0, 0.0);
    let mut kept = 0;
    for (index, &point) in given.iter().enumerate() {
        let is_nearer = |next: &Vec3| next.distance(point) < distinct[kept].distance(point);
        if distinct.get(kept + 1).is_some_and(is_nearer) {
            kept += 1;
        }

        let distance = interpolant.row_at(parameters[kept])[0].xyz().distance(point);
        if distance > worst.1 {
            worst = (index, distance);
        }
    }
    worst
}

/// How far the curve may be from each chord between `points`.
fn max_bulges(interpolant: &Spline, points: &[Vec3], tolerance: f64) -> Vec<f64> {
    let limit = |(span, chord): ([f64; 2], &[Vec3])| {
        let halfway = interpolant.row_at(lerp(span, 0.5))[0].xyz();
        let bulge = halfway.distance(nearest_on_segment(chord[0], chord[1], halfway));
        BULGE_FACTOR * (tolerance + bulge) + BULGE_PER_LENGTH * chord[0].distance(chord[1])
    };
    spans(point_parameters(interpolant)).zip(points.windows(2)).map(limit).collect()
}
