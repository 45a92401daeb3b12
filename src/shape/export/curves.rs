//! Writes curves as entities.
//!
//! A free curve, which bounds no face, keeps its kind where the standard has an entity for it. An
//! edge is always one line, arc or NURBS curve, and a parameter curve one line or NURBS curve.

use std::f64::consts::TAU;

use super::{Exporter, is_rigid_motion};
use crate::entities::{
    self, CircularArc, CompositeCurve, ConicArc, ConicForm, Line, Polyline, Transform,
};
use crate::error::Result;
use crate::math::{ANGLE_ROUNDING, Placement, Vec3};
use crate::record::Ref;
use crate::shape::numeric::{Spline, width};
use crate::shape::{Curve, CurveKind, NurbsCurve};

/// A free curve that has no exact form is fitted to this fraction of its size. It has no tolerance
/// of its own, so this must be below any receiver's, and well above rounding.
const FREE_CURVE_TOLERANCE: f64 = 1e-8;

/// The tolerance to pass along with a curve that has an exact form, and so is not fitted.
const EXACT: f64 = 0.0;

pub(super) type CurveRef = Ref<entities::Curve>;

impl Exporter<'_> {
    pub(super) fn write_free_curve(&mut self, curve: &Curve) -> Result<CurveRef> {
        match curve.kind() {
            CurveKind::Polyline { .. } => {
                let points = curve.breaks().into_iter().map(|parameter| curve.point(parameter));
                Ok(self.model.add(&Polyline::new(points)?)?.cast())
            }
            CurveKind::Composite { .. } => {
                let mut segments = Vec::new();
                for segment in &curve.segments() {
                    segments.push(self.write_free_curve(segment)?);
                }
                self.write_composite(segments)
            }
            CurveKind::Offset { .. } | CurveKind::OnSurface { .. } => self.write_fitted(curve),
            kind => match StandardConic::of(kind) {
                Some(conic) => self.write_conic(curve, conic),
                None => self.write_line_arc_or_nurbs(curve, EXACT),
            },
        }
    }

    /// Writes `curve`, which lies on `conic`, as a conic arc (104).
    fn write_conic(&mut self, curve: &Curve, conic: StandardConic) -> Result<CurveRef> {
        let StandardConic { frame, form, a, c, d, f } = conic;
        let to_frame = frame.inverse().unwrap_or_default();
        let [start, mut end] = curve.ends().map(|point| to_frame.point(point).xy().into());
        if form == ConicForm::Ellipse && width(curve.range()) >= TAU - ANGLE_ROUNDING {
            end = start;
        }

        let transform = self.write_matrix(frame)?;
        let arc = ConicArc { form, a, b: 0.0, c, d, e: 0.0, f, z: 0.0, start, end, transform };
        Ok(self.model.add(&arc)?.cast())
    }

    /// Writes a free curve that has no exact form. A fit that misses its target is accepted if it
    /// is within the header's resolution, and is an error otherwise.
    fn write_fitted(&mut self, curve: &Curve) -> Result<CurveRef> {
        let target = FREE_CURVE_TOLERANCE * curve.bounds().diagonal();
        if target == 0.0 {
            let [start, end] = curve.ends();
            return self.write_line_or_nurbs(&Curve::line_unchecked(start, end), EXACT);
        }

        let tolerance = target.max(self.model.header().resolution());
        let (spline, _) = curve.to_spline(target).require_within(tolerance)?;
        self.write_line_or_nurbs(&Curve::from_spline(spline), EXACT)
    }

    /// Writes one line (110), circular arc (100) or NURBS curve (126), which importers read best.
    pub(super) fn write_line_arc_or_nurbs(
        &mut self,
        curve: &Curve,
        tolerance: f64,
    ) -> Result<CurveRef> {
        match *curve.kind() {
            CurveKind::Circle { frame, radius } if is_rigid_motion(&frame) => {
                self.write_arc(curve.range(), &frame, radius)
            }
            _ => self.write_line_or_nurbs(curve, tolerance),
        }
    }

    /// Writes a circular arc. One that runs counter-clockwise about the z axis needs no matrix.
    fn write_arc(&mut self, angles: [f64; 2], frame: &Placement, radius: f64) -> Result<CurveRef> {
        let [x, _, z, center] = frame.axes();
        if z != Vec3::Z {
            return self.write_arc_from_zero(angles, frame, radius);
        }

        let x_angle = x.y.atan2(x.x);
        let arc = CircularArc::new(center.into(), radius, angles.map(|angle| angle + x_angle))?;
        Ok(self.model.add(&arc)?.cast())
    }

    /// Writes a circular arc whose parameter starts at exactly 0. Its matrix turns it into place.
    pub(super) fn write_arc_from_zero(
        &mut self,
        angles: [f64; 2],
        frame: &Placement,
        radius: f64,
    ) -> Result<CurveRef> {
        let to_start = Placement::rotation([0.0, 0.0, 1.0], angles[0])?;
        let transform = self.write_matrix(to_start.then(frame))?;
        let arc = CircularArc::new([0.0; 3], radius, [0.0, width(angles)])?;
        Ok(self.model.add(&CircularArc { transform, ..arc })?.cast())
    }

    /// Writes one line or NURBS curve. A fit aims at half the tolerance, which leaves the rest for
    /// the surfaces that the curve bounds, and fails if it misses the whole tolerance.
    pub(super) fn write_line_or_nurbs(
        &mut self,
        curve: &Curve,
        tolerance: f64,
    ) -> Result<CurveRef> {
        if let Some([start, end]) = curve.as_line() {
            let line = Line { start: start.into(), end: end.into(), transform: None };
            return Ok(self.model.add(&line)?.cast());
        }

        let (spline, _) = curve.to_spline(tolerance / 2.0).require_within(tolerance)?;
        self.write_nurbs_curve(spline)
    }

    pub(super) fn write_nurbs_curve(&mut self, spline: Spline) -> Result<CurveRef> {
        let entity = entities::NurbsCurve::try_from(&NurbsCurve(spline))?;
        Ok(self.model.add(&entity)?.cast())
    }

    /// Writes a composite curve (102) of the segments. A single segment is returned as it is.
    pub(super) fn write_composite(&mut self, segments: Vec<CurveRef>) -> Result<CurveRef> {
        match segments[..] {
            [only] => Ok(only),
            _ => Ok(self.model.add(&CompositeCurve::new(segments)?)?.cast()),
        }
    }

    /// Writes the matrix (124) of a rigid frame, unless that is the identity. The axes are made
    /// orthonormal again first, to remove the rounding that they have gathered.
    fn write_matrix(&mut self, frame: Placement) -> Result<Option<Ref<Transform>>> {
        let [x, _, z, origin] = frame.axes();
        let exact = Placement::frame_or_default(origin, z, x).with_exact_quarter_turns();
        if exact == Placement::IDENTITY {
            return Ok(None);
        }
        Ok(Some(self.model.add(&Transform::new(exact)?)?))
    }
}

/// A conic in standard position: `a x² + c y² + d x + f = 0`, in the xy plane of `frame`.
///
/// Open CASCADE takes an ellipse's major axis and a parabola's axis to be along x. Readers test the
/// coefficients against fixed thresholds, so the equation is scaled to bring the sizes of `a` and
/// `c` as near to 1 as they can be.
struct StandardConic {
    frame: Placement,
    form: ConicForm,
    a: f64,
    c: f64,
    d: f64,
    f: f64,
}

impl StandardConic {
    /// Returns `None` unless this is an ellipse, a hyperbola or a parabola in a rigid, right-handed
    /// frame.
    fn of(kind: &CurveKind) -> Option<Self> {
        match *kind {
            CurveKind::Ellipse { frame, semi_axes } if is_rigid_motion(&frame) => {
                Some(Self::ellipse(frame, semi_axes))
            }
            CurveKind::Hyperbola { frame, semi_axes } if is_rigid_motion(&frame) => {
                Some(Self::hyperbola(frame, semi_axes))
            }
            CurveKind::Parabola { frame, focal_length } if is_rigid_motion(&frame) => {
                Some(Self::parabola(frame, focal_length))
            }
            _ => None,
        }
    }

    fn ellipse(frame: Placement, [along_x, along_y]: [f64; 2]) -> Self {
        let [x, y, z, center] = frame.axes();
        let major = along_x.max(along_y);
        let minor = along_x.min(along_y);
        Self {
            frame: if along_x < along_y { Placement::from_axes([y, -x, z, center]) } else { frame },
            form: ConicForm::Ellipse,
            a: minor / major,
            c: major / minor,
            d: 0.0,
            f: -along_x * along_y,
        }
    }

    fn hyperbola(frame: Placement, [along_x, along_y]: [f64; 2]) -> Self {
        Self {
            frame,
            form: ConicForm::Hyperbola,
            a: along_y / along_x,
            c: -along_x / along_y,
            d: 0.0,
            f: -along_x * along_y,
        }
    }

    /// Our parabola opens along y, so x and y are exchanged, and z is negated to stay right-handed.
    fn parabola(frame: Placement, focal_length: f64) -> Self {
        let [x, y, z, vertex] = frame.axes();
        Self {
            frame: Placement::from_axes([y, x, -z, vertex]),
            form: ConicForm::Parabola,
            a: 0.0,
            c: 1.0,
            d: -4.0 * focal_length,
            f: 0.0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame() -> Placement {
        Placement::frame([1.0, 2.0, 3.0], [1.0, 1.0, 2.0], [1.0, -1.0, 0.0]).unwrap()
    }

    #[test]
    fn each_point_of_a_conic_satisfies_its_equation() {
        let curves = [
            Curve::ellipse(frame(), [5.0, 2.0], [0.5, 4.0]),
            Curve::ellipse(frame(), [2.0, 5.0], [0.5, 4.0]),
            Curve::hyperbola(frame(), [2.0, 3.0], [-0.5, 1.0]),
            Curve::parabola(frame(), 1.5, [-2.0, 3.0]),
        ];
        for curve in curves.map(Result::unwrap) {
            let StandardConic { frame, a, c, d, f, .. } = StandardConic::of(curve.kind()).unwrap();
            assert!(is_rigid_motion(&frame));

            for parameter in curve.breaks() {
                let Vec3 { x, y, z } = frame.inverse().unwrap().point(curve.at(parameter));
                assert!((a * x * x + c * y * y + d * x + f).abs() < 1e-12, "{curve:?}");
                assert!(z.abs() < 1e-12);
            }
        }
    }

    #[test]
    fn the_major_axis_of_an_ellipse_is_along_x() {
        for semi_axes in [[5.0, 2.0], [2.0, 5.0]] {
            let conic = StandardConic::ellipse(frame(), semi_axes);
            assert!(((-conic.f / conic.a).sqrt() - 5.0).abs() < 1e-12);
        }
    }
}
