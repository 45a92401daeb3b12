//! The conversion of any curve to a NURBS curve.
//!
//! Lines, conics and polylines have exact forms. Offsets and curves on surfaces have none, and are
//! fitted. A composite is converted segment by segment.

use super::{Curve, CurveKind};
use crate::error::Result;
use crate::math::{Placement, UnitArc, Vec3, Vec4};
use crate::shape::NurbsCurve;
use crate::shape::numeric::{Fit, Reparameterization, Spline, fit_curve, width};

/// A curve as a spline over the same range, and the map from the curve's parameter to the spline's.
pub(in crate::shape) type Converted = (Spline, Reparameterization);

/// A fit aims at this fraction of the tolerance. It is compared with its curve at only a few
/// points, and may be somewhat farther away between them.
const FIT_SAFETY_FACTOR: f64 = 0.7;

impl Curve {
    /// The same path as a NURBS curve, over the same range.
    ///
    /// An offset or a curve on a surface is approximated to within `tolerance`. Every other kind
    /// is converted exactly. On a circle, an ellipse or a hyperbola, a parameter inside the range
    /// may give another point of the path than it did before.
    ///
    /// If the tolerance cannot be met, this returns the nearest fit without saying so. Use
    /// [`Curve::try_to_nurbs`] to get an error instead.
    pub fn to_nurbs(&self, tolerance: f64) -> NurbsCurve {
        let (spline, _) = self.to_spline(tolerance).value;
        NurbsCurve(spline)
    }

    /// As [`Curve::to_nurbs`], but the result is never farther from the curve than `tolerance`.
    ///
    /// # Errors
    /// If the curve is torn, or the tolerance is too near the rounding of its coordinates. The
    /// error gives the distance that was reached.
    pub fn try_to_nurbs(&self, tolerance: f64) -> Result<NurbsCurve> {
        let (spline, _) = self.to_spline(tolerance).require_within(tolerance)?;
        Ok(NurbsCurve(spline))
    }

    /// As [`Curve::to_nurbs`], but it also returns the deviation and the change of parameter.
    pub(in crate::shape) fn to_spline(&self, tolerance: f64) -> Fit<Converted> {
        let range = self.range;
        let exact = |spline: Spline| Fit::exact(with_same_parameter(spline));
        match &*self.kind {
            CurveKind::Line { .. } => exact(polynomial_bezier(range, &self.ends())),
            CurveKind::Circle { frame, radius } => {
                Fit::exact(ellipse_to_spline(frame, [*radius; 2], range))
            }
            CurveKind::Ellipse { frame, semi_axes } => {
                Fit::exact(ellipse_to_spline(frame, *semi_axes, range))
            }
            CurveKind::Hyperbola { frame, semi_axes } => {
                Fit::exact(hyperbola_to_spline(frame, *semi_axes, range))
            }
            CurveKind::Parabola { .. } => exact(self.parabola_to_spline()),
            CurveKind::Polyline { .. } => exact(self.polyline_to_spline()),
            CurveKind::Nurbs(NurbsCurve(spline)) => exact(spline.part(range)),
            CurveKind::Composite { .. } => self.composite_to_spline(tolerance),
            CurveKind::Offset { .. } | CurveKind::OnSurface { .. } => {
                self.fit_spline(tolerance).map(with_same_parameter)
            }
        }
    }

    /// A parabola is a quadratic polynomial, so it is one Bézier span.
    fn parabola_to_spline(&self) -> Spline {
        let (start, derivative) = self.evaluate(self.range[0]);
        let middle = start + derivative * (width(self.range) / 2.0);
        let end = self.at(self.range[1]);
        polynomial_bezier(self.range, &[start, middle, end])
    }

    fn polyline_to_spline(&self) -> Spline {
        let breaks = self.breaks();
        let points = breaks.iter().map(|&parameter| self.at(parameter).extend(1.0)).collect();
        let knots = [&self.range[..1], &breaks, &self.range[1..]].concat();
        Spline { degree: 1, knots, width: 1, points }
    }

    /// Converts each segment, raises all to the highest degree among them, and joins them. A gap is
    /// closed by moving the start of the later segment, and the deviation does not count that.
    fn composite_to_spline(&self, tolerance: f64) -> Fit<Converted> {
        let mut splines = Vec::new();
        let mut reparameterization = Reparameterization::default();
        let mut deviation: f64 = 0.0;
        let mut start = self.range[0];
        for segment in self.segments() {
            let fit = segment.to_spline(tolerance);
            let (spline, of_segment) = fit.value;
            let end = start + width(segment.range);

            splines.push(spline);
            reparameterization.append(of_segment.with_range_mapped(segment.range, [start, end]));
            deviation = deviation.max(fit.deviation);
            start = end;
        }

        let degree = splines.iter().map(|spline| spline.degree).max().unwrap_or(1);
        let elevated = splines.into_iter().map(|spline| spline.elevated(degree));
        let fit = match Spline::joined(elevated) {
            Some(whole) => Fit { value: whole.with_range(self.range), deviation },
            None => self.fit_spline(tolerance),
        };
        fit.map(|spline| (spline, reparameterization))
    }

    /// Fits a cubic spline that has the same parameter as the curve.
    pub(super) fn fit_spline(&self, tolerance: f64) -> Fit<Spline> {
        let sample = |parameter: f64| self.evaluate(parameter);
        fit_curve(&self.breaks(), sample, Vec3::distance, FIT_SAFETY_FACTOR * tolerance)
    }
}

fn with_same_parameter(spline: Spline) -> Converted {
    (spline, Reparameterization::default())
}

fn polynomial_bezier(range: [f64; 2], control_points: &[Vec3]) -> Spline {
    Spline::bezier(range, 1, control_points.iter().map(|point| point.extend(1.0)).collect())
}

fn ellipse_to_spline(frame: &Placement, [a, b]: [f64; 2], range: [f64; 2]) -> Converted {
    image_of_unit_arc(frame, range, |[x, y]| Vec4::new(a * x, b * y, 0.0, 1.0))
}

/// In homogeneous form, the hyperbola `(sec t, tan t)` is `(1, sin t)` with the weight `cos t`.
/// That is the unit circle with its x and its weight exchanged.
fn hyperbola_to_spline(frame: &Placement, [a, b]: [f64; 2], range: [f64; 2]) -> Converted {
    image_of_unit_arc(frame, range, |[x, y]| Vec4::new(a, b * y, 0.0, x))
}

/// A conic as a rational quadratic spline. Every conic is a projective image of the unit circle,
/// and `to_conic` gives the image of a point, in homogeneous form and in the coordinates of
/// `frame`.
fn image_of_unit_arc(
    frame: &Placement,
    angles: [f64; 2],
    to_conic: impl Fn([f64; 2]) -> Vec4,
) -> Converted {
    let UnitArc { knots, points, weights } = UnitArc::new(angles);
    let reparameterization = Reparameterization::of_arc(&knots);

    let weighted = points.into_iter().zip(weights).map(|(point, weight)| to_conic(point) * weight);
    let spline = Spline { degree: 2, knots, width: 1, points: weighted.collect() };
    (spline.transformed(frame), reparameterization)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::numeric::divide;

    fn frame() -> Placement {
        Placement::frame_or_default(Vec3::new(1.0, 2.0, 3.0), Vec3::ONE, Vec3::X)
    }

    /// Checks that the spline is within `tolerance` of the curve at matching parameters, and
    /// returns the deviation that the conversion reported.
    #[track_caller]
    fn assert_converts(curve: &Curve, tolerance: f64) -> f64 {
        let fit = curve.to_spline(tolerance);
        let (spline, reparameterization) = fit.value;
        assert_eq!(spline.range(), curve.range());

        let converted = Curve::from_spline(spline);
        for parameter in divide(curve.range(), 101) {
            let (mapped, _) = reparameterization.apply(parameter);
            let miss = converted.at(mapped).distance(curve.at(parameter));
            assert!(miss <= tolerance, "{miss:e} at {parameter}");
        }
        fit.deviation
    }

    #[test]
    fn lines_and_conics_are_exact() {
        let curves = [
            Curve::line([1.0; 3], [2.0, 5.0, 7.0]),
            Curve::arc(frame(), 2.0, [0.3, 6.0]),
            Curve::ellipse(frame(), [3.0, 1.0], [-1.0, 2.0]),
            Curve::hyperbola(frame(), [3.0, 1.0], [-1.2, 1.0]),
            Curve::parabola(frame(), 0.7, [-2.0, 3.0]),
            Curve::polygon([[0.0; 3], [1.0; 3], [0.0, 2.0, 0.0]]).unwrap().trimmed([0.5, 2.25]),
        ];
        for curve in curves {
            assert_eq!(assert_converts(&curve.unwrap(), 1e-13), 0.0);
        }
    }

    #[test]
    fn a_trimmed_composite_of_three_degrees_is_exact() {
        let arc = Curve::arc(frame(), 2.0, [1.0, 4.0]).unwrap();
        let line = Curve::line([0.0; 3], arc.point(1.0)).unwrap();
        let cubic = Curve::bezier([arc.point(4.0), [1.0; 3], [2.0, 0.0, 1.0], [5.0; 3]]).unwrap();
        let composite = Curve::composite([line, arc, cubic]).unwrap().trimmed([0.5, 4.5]).unwrap();
        assert_eq!(assert_converts(&composite, 1e-13), 0.0);
        assert_eq!(composite.to_nurbs(0.0).degree(), 3);
    }

    #[test]
    fn an_offset_is_fitted_to_the_tolerance() {
        let ellipse = Curve::ellipse(Placement::IDENTITY, [3.0, 2.0], [0.0, 5.0]).unwrap();
        let offset = ellipse.offset([0.0, 0.0, 1.0], -0.5).unwrap();
        for tolerance in [1e-3, 1e-7] {
            assert!(assert_converts(&offset, tolerance) > 0.0);
        }
    }
}
