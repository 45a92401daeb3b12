//! Any curve as a NURBS curve.

use glam::{DVec3, DVec4};

use super::{Curve, CurveKind};
use crate::math::{Placement, UnitArc};
use crate::shape::NurbsCurve;
use crate::shape::numeric::{Spline, Warp, fit_curve, width};

impl Curve {
    /// The same path over the same range. It is exact, but for an offset or a curve on a surface,
    /// which is followed to within `tolerance`. A conic's parameter changes inside its range.
    pub fn to_nurbs(&self, tolerance: f64) -> NurbsCurve {
        NurbsCurve(self.to_spline(tolerance).0)
    }

    /// As [`Curve::to_nurbs`], with what becomes of the parameter.
    pub(in crate::shape) fn to_spline(&self, tolerance: f64) -> (Spline, Warp) {
        let (range, weighted) = (self.range, |point: DVec3| point.extend(1.0));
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
            CurveKind::Composite { .. } => {
                let (mut splines, mut warp, mut start) = (Vec::new(), Warp::default(), range[0]);
                for segment in self.segments() {
                    let ((spline, own), end) =
                        (segment.to_spline(tolerance), start + width(segment.range));
                    warp.0.extend(own.moved(segment.range, [start, end]).0);
                    splines.push(spline);
                    start = end;
                }
                let degree = splines.iter().map(|spline| spline.degree).max().unwrap_or(1);
                let whole =
                    Spline::joined(splines.into_iter().map(|spline| spline.elevated(degree)));
                return (
                    whole.map_or_else(|| self.fitted(tolerance), |whole| whole.moved_to(range)),
                    warp,
                );
            }
            CurveKind::Offset { .. } | CurveKind::OnSurface { .. } => self.fitted(tolerance),
        };
        (spline, Warp::default())
    }

    /// A cubic spline with the same parameter, to within `tolerance`.
    pub(in crate::shape) fn fitted(&self, tolerance: f64) -> Spline {
        fit_curve(
            &self.breaks(),
            |at, _| self.evaluate(at),
            |a, b| a.distance(b) <= 0.7 * tolerance,
        )
    }
}

/// A hyperbola `(sec t, tan t)` is the circle with its x and its weight exchanged.
fn conic(
    range: [f64; 2],
    frame: &Placement,
    [a, b]: [f64; 2],
    is_hyperbola: bool,
) -> (Spline, Warp) {
    let UnitArc { knots, points, weights } = UnitArc::new(range);
    let weighted = |([x, y], weight): ([f64; 2], f64)| match is_hyperbola {
        true => DVec4::new(a, b * y, 0.0, x) * weight,
        false => DVec4::new(a * x, b * y, 0.0, 1.0) * weight,
    };
    let warp = Warp::of_arc(&knots);
    let points = points.into_iter().zip(weights).map(weighted).collect();
    (Spline { degree: 2, knots, width: 1, points }.transformed(frame), warp)
}
