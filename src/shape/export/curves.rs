//! Curves to entities.

use super::Exporter;
use crate::entities::{
    self, CircularArc, CompositeCurve, ConicArc, ConicForm, Line, Polyline, Transform,
};
use crate::error::Result;
use crate::math::{Placement, Vec3};
use crate::record::Ref;
use crate::shape::numeric::width;
use crate::shape::{Curve, CurveKind, NurbsCurve};

/// A free curve that has no exact form is followed to this fraction of its size.
const FREE_TOLERANCE: f64 = 1e-8;

pub(super) type CurveRef = Ref<entities::Curve>;

impl Exporter<'_> {
    /// A curve that stands alone keeps its kind, where the standard has one for it.
    pub(super) fn free_curve(&mut self, curve: &Curve) -> Result<CurveRef> {
        let ends = |frame: &Placement| {
            curve.ends().map(|end| frame.inverse().unwrap_or_default().point(end).xy().into())
        };
        let (frame, form, [a, c, d, f]) = match *curve.kind() {
            CurveKind::Polyline { .. } => {
                let points = curve.breaks().into_iter().map(|at| curve.point(at));
                return Ok(self.model.add(&Polyline::new(points)?)?.cast());
            }
            CurveKind::Composite { .. } => {
                let segments = curve
                    .segments()
                    .iter()
                    .map(|segment| self.free_curve(segment))
                    .collect::<Result<_>>()?;
                return self.composite(segments);
            }
            // Readers test the coefficients against fixed thresholds, so they are kept near 1.
            CurveKind::Ellipse { frame, semi_axes: [a, b] } if is_proper(&frame) => {
                // Open CASCADE takes the major axis to be along x.
                let [x, y, z, center] = frame.axes();
                let frame = if a < b { Placement::from_axes([y, -x, z, center]) } else { frame };
                (frame, ConicForm::Ellipse, [a.min(b) / a.max(b), a.max(b) / a.min(b), 0.0, -a * b])
            }
            CurveKind::Hyperbola { frame, semi_axes: [a, b] } if is_proper(&frame) => {
                (frame, ConicForm::Hyperbola, [b / a, -a / b, 0.0, -a * b])
            }
            CurveKind::Parabola { frame, focal_length } if is_proper(&frame) => {
                // Its axis must be along x too.
                let [x, y, z, vertex] = frame.axes();
                (
                    Placement::from_axes([y, x, -z, vertex]),
                    ConicForm::Parabola,
                    [0.0, 1.0, -4.0 * focal_length, 0.0],
                )
            }
            CurveKind::Offset { .. } | CurveKind::OnSurface { .. } => {
                return self.fitted_curve(curve);
            }
            // The other kinds have an exact form, so the tolerance is not used.
            _ => return self.model_curve(curve, 0.0),
        };
        let [start, end] = ends(&frame);
        let is_closed =
            form == ConicForm::Ellipse && width(curve.range()) >= std::f64::consts::TAU - 1e-12;
        let (end, transform) = (if is_closed { start } else { end }, self.matrix(frame)?);
        Ok(self
            .model
            .add(&ConicArc { form, a, b: 0.0, c, d, e: 0.0, f, z: 0.0, start, end, transform })?
            .cast())
    }

    /// A free curve that has no exact form. A fit that misses its aim will do if the header's
    /// resolution hides the difference.
    fn fitted_curve(&mut self, curve: &Curve) -> Result<CurveRef> {
        let aim = FREE_TOLERANCE * curve.bounds().diagonal();
        if aim == 0.0 {
            let [start, end] = curve.ends();
            return self.line_or_nurbs(&Curve::straight(start, end), 0.0);
        }
        let limit = aim.max(self.model.header().resolution());
        let (spline, _) = curve.to_spline(aim).within(limit)?;
        self.line_or_nurbs(&Curve::from_spline(spline), 0.0)
    }

    /// One line, arc or NURBS curve, which is what every importer reads best.
    pub(super) fn model_curve(&mut self, curve: &Curve, tolerance: f64) -> Result<CurveRef> {
        match *curve.kind() {
            CurveKind::Circle { frame, radius } if is_proper(&frame) => {
                let ([x, _, z, center], [start, end]) = (frame.axes(), curve.range());
                if z != Vec3::Z {
                    return self.arc_from_zero(curve.range(), &frame, radius);
                }
                let turn = x.y.atan2(x.x);
                Ok(self
                    .model
                    .add(&CircularArc::new(center.into(), radius, [start + turn, end + turn])?)?
                    .cast())
            }
            _ => self.line_or_nurbs(curve, tolerance),
        }
    }

    /// An arc whose parameter starts at exactly 0.
    pub(super) fn arc_from_zero(
        &mut self,
        angles: [f64; 2],
        frame: &Placement,
        radius: f64,
    ) -> Result<CurveRef> {
        let transform =
            self.matrix(Placement::rotation([0.0, 0.0, 1.0], angles[0])?.then(frame))?;
        Ok(self
            .model
            .add(&CircularArc {
                transform,
                ..CircularArc::new([0.0; 3], radius, [0.0, width(angles)])?
            })?
            .cast())
    }

    /// A fit aims at half the tolerance, which leaves the rest for the surfaces that the curve bounds.
    pub(super) fn line_or_nurbs(&mut self, curve: &Curve, tolerance: f64) -> Result<CurveRef> {
        Ok(match curve.as_line() {
            Some([start, end]) => self
                .model
                .add(&Line { start: start.into(), end: end.into(), transform: None })?
                .cast(),
            None => {
                let (spline, _) = curve.to_spline(tolerance / 2.0).within(tolerance)?;
                self.model.add(&entities::NurbsCurve::try_from(&NurbsCurve(spline))?)?.cast()
            }
        })
    }

    /// The one curve, or a composite of several.
    pub(super) fn composite(&mut self, segments: Vec<CurveRef>) -> Result<CurveRef> {
        match segments[..] {
            [only] => Ok(only),
            _ => Ok(self.model.add(&CompositeCurve::new(segments)?)?.cast()),
        }
    }

    fn matrix(&mut self, frame: Placement) -> Result<Option<Ref<Transform>>> {
        let [x, _, z, origin] = frame.axes();
        let exact = Placement::about(origin, z, x).with_exact_quarter_turns();
        (exact != Placement::IDENTITY).then(|| self.model.add(&Transform::new(exact)?)).transpose()
    }
}

pub(super) fn is_proper(frame: &Placement) -> bool {
    frame.is_rigid() && frame.determinant() > 0.0
}
