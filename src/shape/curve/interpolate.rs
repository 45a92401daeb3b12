//! Cubic splines through points, and along functions.

use super::Curve;
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::numeric::{
    End, Ends, Interpolant, Spacing, Spline, checked_point, checked_points, chord_lengths, follow,
    overshoot, without_repeats,
};
use crate::shape::require::{self, direction, positive, require};

impl Curve {
    /// The smooth curve through `points`, in their order.
    ///
    /// It is a C2 cubic spline from 0 to 1, with a knot at each point, and it takes linear time.
    /// The parameters follow the distances between the points, which is accurate however unevenly a
    /// smooth shape is sampled. If that would overshoot, as a long span beside a tight turn does,
    /// they follow the square roots of the distances instead.
    ///
    /// A point that repeats the one before it is dropped. If the last point is the first again, the
    /// curve is closed and has a corner there, like the sharp trailing edge of an airfoil. Any
    /// other corner is rounded and ripples a little: join several curves with
    /// [`Curve::composite`] to keep it.
    ///
    /// ```
    /// use iges::shape::Curve;
    ///
    /// let arch = Curve::interpolate([[0.0, 0.0, 0.0], [2.0, 1.0, 0.0], [4.0, 0.0, 0.0]])?;
    /// assert!((arch.point(0.5)[1] - 1.0).abs() < 1e-12);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a point is not finite, or there are not two different points, or three if it is closed.
    pub fn interpolate(points: impl IntoIterator<Item = [f64; 3]>) -> Result<Self> {
        Self::interpolate_with_tangents(points, None, None)
    }

    /// As [`Curve::interpolate`], but the curve returns to its first point, and is smooth there
    /// too. The last point may repeat the first, but need not.
    ///
    /// ```
    /// use iges::shape::Curve;
    ///
    /// let points = [[2.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-2.0, 0.0, 0.0], [0.0, -1.0, 0.0]];
    /// let oval = Curve::interpolate_closed(points)?;
    /// assert!((oval.point(1.0)[0] - 2.0).abs() < 1e-12);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a point is not finite, or there are not three different points.
    pub fn interpolate_closed(points: impl IntoIterator<Item = [f64; 3]>) -> Result<Self> {
        let mut points = checked_points(points)?;
        points.extend(points.first().copied());
        let points = without_repeats(points);
        require(points.len() > 3, "points", too_few_to_close)?;
        Ok(Self::from_spline(through(&points, |_, _| Ends::Periodic)))
    }

    /// As [`Curve::interpolate`], with the direction in which the curve runs at its start, at its
    /// end, or at both. The lengths of the directions do not matter.
    ///
    /// ```
    /// use iges::shape::Curve;
    ///
    /// let along_x = Some([1.0, 0.0, 0.0]);
    /// let jog = Curve::interpolate_with_tangents([[0.0; 3], [5.0, 2.0, 0.0]], along_x, along_x)?;
    /// assert!(jog.derivative(1.0)[1].abs() < 1e-12);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Curve::interpolate`], or if a direction is zero or not finite.
    pub fn interpolate_with_tangents(
        points: impl IntoIterator<Item = [f64; 3]>,
        start: Option<[f64; 3]>,
        end: Option<[f64; 3]>,
    ) -> Result<Self> {
        let points = distinct_points(checked_points(points)?)?;
        let start = start.map(|tangent| direction(tangent, "start")).transpose()?;
        let end = end.map(|tangent| direction(tangent, "end")).transpose()?;

        let spline = through(&points, |spacing, parameters| {
            let condition = |tangent: Option<Vec3>, span: usize| {
                let Some(tangent) = tangent else { return spacing.free_end() };
                let step = parameters[span + 1] - parameters[span];
                End::Derivative(arc_derivative(tangent, points[span + 1] - points[span]) / step)
            };
            Ends::Open([condition(start, 0), condition(end, points.len() - 2)])
        });
        Ok(Self::from_spline(spline))
    }

    /// The curve that is within `tolerance` of `function(t)` at each `t` in `range`.
    ///
    /// It is a C2 cubic spline through points of the function, whose spans are halved until they
    /// fit. The function is called only inside the range. If it ends where it starts, the curve is
    /// closed, and is smooth there if the function is. A corner is rounded within the tolerance.
    ///
    /// The two are compared at a thousand even steps, and at three points in each span. A feature
    /// that is narrower than a thousandth of the range may be missed.
    ///
    /// ```
    /// use iges::shape::Curve;
    ///
    /// let helix = Curve::from_fn([0.0, 30.0], 1e-6, |t| [t.cos(), t.sin(), 0.1 * t])?;
    /// assert!((helix.point(7.0)[0] - 7.0_f64.cos()).abs() < 1e-6);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the range does not increase, the tolerance is not positive, or the function stays at one
    /// point or returns one that is not finite. Or if 131,072 spans do not meet the tolerance, as
    /// happens where the function jumps. That error gives the distance reached, and where.
    pub fn from_fn(
        range: [f64; 2],
        tolerance: f64,
        mut function: impl FnMut(f64) -> [f64; 3],
    ) -> Result<Self> {
        let range = require::increasing(range, "range")?;
        let tolerance = positive(tolerance, "tolerance")?;

        let checked = |t: f64| checked_point(function(t), || format!("the point at t = {t:?}"));
        let (fit, worst) = follow(range, tolerance, checked)?;
        if fit.deviation > tolerance {
            return Err(Error::invalid(format!(
                "the nearest fit is {:.3e} away near t = {worst:.6}, where the tolerance is {tolerance:.1e}; the function may jump there, or need a wider tolerance",
                fit.deviation
            )));
        }
        Ok(Self::from_spline(fit.value))
    }
}

/// Merges repeated points, and refuses them if too few are left to make a curve.
pub(super) fn distinct_points(points: Vec<Vec3>) -> Result<Vec<Vec3>> {
    let points = without_repeats(points);
    require(points.len() > 1, "points", || "a curve needs two different points".to_owned())?;
    require(points.len() > 3 || points.first() != points.last(), "points", too_few_to_close)?;
    Ok(points)
}

fn too_few_to_close() -> String {
    "a closed curve needs three different points".to_owned()
}

/// The spline through distinct `points`. `ends` gives its end conditions for chosen parameters.
pub(super) fn through(points: &[Vec3], ends: impl Fn(Spacing, &[f64]) -> Ends) -> Spline {
    let distances = chord_lengths(points);
    Spacing::best(|spacing| {
        let parameters = spacing.parameters(&distances);
        let interpolant = Interpolant::new(&parameters, points, ends(spacing, &parameters));
        (interpolant.to_spline(), overshoot(&interpolant, points))
    })
}

/// The derivative along the unit `tangent` with which a cubic from 0 to 1 best follows the circular
/// arc over `chord`. It grows no further beyond a half circle.
fn arc_derivative(tangent: Vec3, chord: Vec3) -> Vec3 {
    let cosine = tangent.dot(chord.normalize_or_zero()).max(0.0);
    tangent * (2.0 * chord.length() / (1.0 + cosine))
}
