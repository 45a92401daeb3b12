//! Any curve as a NURBS curve.

use super::{Curve, CurveKind};
use crate::error::Result;
use crate::math::{Placement, UnitArc, Vec3, Vec4};
use crate::shape::NurbsCurve;
use crate::shape::numeric::{Fit, Reparameterization, Spline, fit_curve, width};

/// A curve as a spline over the same range, and what becomes of its parameter.
pub(in crate::shape) type Converted = (Spline, Reparameterization);

/// A fit is compared with its curve at only a few points, so it aims at this share of a tolerance.
const AIM: f64 = 0.7;

impl Curve {
    /// The same path over the same range. It is exact, but for an offset or a curve on a surface,
    /// which is followed to within `tolerance`. A conic's parameter changes inside its range.
    ///
    /// Where the tolerance cannot be met, this is the nearest fit. [`Curve::try_to_nurbs`] tells you.
    pub fn to_nurbs(&self, tolerance: f64) -> NurbsCurve {
        NurbsCurve(self.to_spline(tolerance).value.0)
    }

    /// As [`Curve::to_nurbs`], but never farther from the curve than `tolerance`.
    ///
    /// # Errors
    /// If the curve is torn, or the tolerance is too near the rounding of its coordinates. The
    /// error gives the distance that was reached.
    pub fn try_to_nurbs(&self, tolerance: f64) -> Result<NurbsCurve> {
        self.to_spline(tolerance).within(tolerance).map(|(spline, _)| NurbsCurve(spline))
    }

    /// As [`Curve::to_nurbs`], with what becomes of the parameter.
    pub(in crate::shape) fn to_spline(&self, tolerance: f64) -> Fit<Converted> {
        let (range, weighted) = (self.range, |point: Vec3| point.extend(1.0));
        let spline = match &*self.kind {
            CurveKind::Line { .. } => Spline::bezier(range, 1, self.ends().map(weighted).into()),
            CurveKind::Circle { frame, radius } => return conic(range, frame, [*radius; 2], false),
            CurveKind::Ellipse { frame, semi_axes } => {
                return conic(range, frame, *semi_axes, false);
            }
            CurveKind::Hyperbola { frame, semi_axes } => {
                return conic(range, frame, *semi_axes, true);
            }
            CurveKind::Parabola { .. } => {
                let ((start, tangent), end) = (self.evaluate(range[0]), self.at(range[1]));
                Spline::bezier(
                    range,
                    1,
                    [start, start + tangent * (width(range) / 2.0), end].map(weighted).into(),
                )
            }
            CurveKind::Polyline { .. } => {
                let breaks = self.breaks();
                let points = breaks.iter().map(|&at| weighted(self.at(at))).collect();
                Spline {
                    degree: 1,
                    knots: [&range[..1], &breaks, &range[1..]].concat(),
                    width: 1,
                    points,
                }
            }
            CurveKind::Nurbs(nurbs) => nurbs.0.segment(range),
            CurveKind::Composite { .. } => return self.composite_to_spline(tolerance),
            CurveKind::Offset { .. } | CurveKind::OnSurface { .. } => {
                return self
                    .fitted(tolerance)
                    .map(|spline| (spline, Reparameterization::default()));
            }
        };
        Fit::exact((spline, Reparameterization::default()))
    }

    fn composite_to_spline(&self, tolerance: f64) -> Fit<Converted> {
        let mut splines = Vec::new();
        let mut warp = Reparameterization::default();
        let mut deviation: f64 = 0.0;
        let mut start = self.range[0];
        for segment in self.segments() {
            let fit = segment.to_spline(tolerance);
            let (spline, own_warp) = fit.value;
            let end = start + width(segment.range);
            splines.push(spline);
            warp.0.extend(own_warp.moved(segment.range, [start, end]).0);
            deviation = deviation.max(fit.deviation);
            start = end;
        }

        let degree = splines.iter().map(|spline| spline.degree).max().unwrap_or(1);
        match Spline::joined(splines.into_iter().map(|spline| spline.elevated(degree))) {
            Some(whole) => Fit { value: (whole.moved_to(self.range), warp), deviation },
            None => self.fitted(tolerance).map(|spline| (spline, warp)),
        }
    }

    /// A cubic spline with the same parameter, to within `tolerance`.
    pub(in crate::shape) fn fitted(&self, tolerance: f64) -> Fit<Spline> {
        fit_curve(&self.breaks(), |at| self.evaluate(at), Vec3::distance, AIM * tolerance)
    }
}

/// A hyperbola `(sec t, tan t)` is the circle with its x and its weight exchanged.
fn conic(
    range: [f64; 2],
    frame: &Placement,
    [a, b]: [f64; 2],
    is_hyperbola: bool,
) -> Fit<Converted> {
    let UnitArc { knots, points, weights } = UnitArc::new(range);
    let weighted = |([x, y], weight): ([f64; 2], f64)| match is_hyperbola {
        true => Vec4::new(a, b * y, 0.0, x) * weight,
        false => Vec4::new(a * x, b * y, 0.0, 1.0) * weight,
    };
    let warp = Reparameterization::of_arc(&knots);
    let points = points.into_iter().zip(weights).map(weighted).collect();
    Fit::exact((Spline { degree: 2, knots, width: 1, points }.transformed(frame), warp))
}
