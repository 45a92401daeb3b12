//! From a curve in a surface's parameter space to its image, the curve in space.
//!
//! The general answer is a curve that evaluates the surface at every point. That is slow, and has
//! to be fitted on export. So the image of a curve on a plane, and that of a line along one
//! parameter, which is called an isoparametric curve, become plain curves where they can.

use std::f64::consts::TAU;

use super::{Surface, SurfaceKind};
use crate::math::{Placement, Vec2, Vec3};
use crate::shape::numeric::lerp;
use crate::shape::numeric::tolerance::TURN_ROUNDING;
use crate::shape::{Curve, CurveKind, NurbsSurface};

impl Surface {
    /// The path that `parameter_curve` takes on the surface. It runs the same way, but an
    /// isoparametric curve may have another range.
    pub(in crate::shape) fn image_of(&self, parameter_curve: &Curve) -> Curve {
        if let SurfaceKind::Plane { frame } = self.kind() {
            let drop_z = Placement::stretch([1.0, 1.0, 0.0]);
            return parameter_curve.transformed(&drop_z.then(frame));
        }
        if let Some([start, end]) = parameter_curve.as_line()
            && let Some(curve) = self.iso_curve(start.xy(), end.xy())
        {
            return curve;
        }

        let range = parameter_curve.range();
        let parameter_curve = parameter_curve.clone();
        Curve::new(CurveKind::OnSurface { surface: self.clone(), parameter_curve }, range)
    }

    /// The isoparametric curve from `start` to `end`. Returns `None` unless they differ in exactly
    /// one parameter, and the curve has a plain form.
    fn iso_curve(&self, start: Vec2, end: Vec2) -> Option<Curve> {
        let axis =
            (0..2).find(|&axis| start[1 - axis] == end[1 - axis] && start[axis] != end[axis])?;
        if start[axis] > end[axis] {
            return Some(self.iso_curve(end, start)?.reversed());
        }

        let range = [start[axis], end[axis]];
        let fixed = start[1 - axis];
        let [first, last] = self.range()[axis];
        let is_within = range[0] >= first && range[1] <= last;
        let part_of = |curve: &Curve| curve.part(range.map(|u| lerp(curve.range(), u)));

        match self.kind() {
            SurfaceKind::Ruled { .. } | SurfaceKind::Extruded { .. } if axis == 1 => {
                Some(Curve::line_unchecked(self.at(start), self.at(end)))
            }
            SurfaceKind::Extruded { curve, vector } if is_within => {
                let offset = Vec3::from(*vector) * fixed;
                Some(part_of(curve).transformed(&Placement::translation(offset.into())))
            }
            SurfaceKind::Ruled { first, .. } if is_within && fixed == 0.0 => Some(part_of(first)),
            SurfaceKind::Ruled { second, .. } if is_within && fixed == 1.0 => Some(part_of(second)),
            SurfaceKind::Nurbs(nurbs) if is_within => {
                Some(self.nurbs_iso_curve(nurbs, axis, range, fixed))
            }
            _ => self.meridian_or_parallel(start, end),
        }
    }

    /// The curve over `range` of the parameter `axis`, where the other parameter is `fixed`.
    fn nurbs_iso_curve(
        &self,
        nurbs: &NurbsSurface,
        axis: usize,
        range: [f64; 2],
        mut fixed: f64,
    ) -> Curve {
        if let Some(period) = self.period(1 - axis) {
            let [first, _] = self.range()[1 - axis];
            fixed = first + (fixed - first).rem_euclid(period);
        }
        let whole = if axis == 0 { nurbs.row_at(fixed) } else { nurbs.transposed().row_at(fixed) };
        Curve::from_spline(whole.part(range))
    }

    /// An isoparametric curve of a surface of revolution. A meridian is a turned copy of the
    /// generatrix, and a parallel is an arc about the axis. An arc of over a turn gives `None`.
    fn meridian_or_parallel(&self, start: Vec2, end: Vec2) -> Option<Curve> {
        let revolution = self.to_revolution([[start.x, end.x], [start.y, end.y]])?;
        let [start_parameter, start_angle, _] =
            revolution.parameter_map.apply([start.x, start.y, 0.0]);
        let [end_parameter, end_angle, _] = revolution.parameter_map.apply([end.x, end.y, 0.0]);

        // The curve is made at the angle 0, and then turned to where it starts.
        let rotation = Placement::rotation(Vec3::Z.into(), start_angle).ok()?;
        let placement = rotation.then(&revolution.frame);
        if start_angle == end_angle {
            let meridian = revolution.generatrix.part([start_parameter, end_parameter]);
            return Some(meridian.transformed(&placement));
        }

        let point = revolution.generatrix.at(start_parameter);
        let sweep = end_angle - start_angle;
        let frame = Placement::frame_or_default(Vec3::Z * point.z, Vec3::Z * sweep, point);
        let circle = CurveKind::Circle { frame, radius: point.xy().length() };
        let is_within_a_turn = sweep.abs() <= TAU + TURN_ROUNDING;
        is_within_a_turn.then(|| Curve::new(circle, [0.0, sweep.abs()]).transformed(&placement))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::numeric::divide;

    /// The image of a line, which is checked against the surface point by point.
    #[track_caller]
    fn image(surface: &Surface, start: [f64; 2], end: [f64; 2]) -> Curve {
        let line =
            Curve::line_unchecked(Vec2::from(start).extend(0.0), Vec2::from(end).extend(0.0));
        let image = surface.image_of(&line);
        for fraction in divide([0.0, 1.0], 7) {
            let expected = surface.at(line.at(fraction).xy());
            assert!(image.at_fraction(fraction).distance(expected) < 1e-12, "at {fraction}");
        }
        image
    }

    #[test]
    fn a_line_along_one_parameter_of_a_torus_is_an_arc_of_up_to_a_turn() {
        let torus = Surface::torus(Placement::translation([1.0; 3]), 5.0, 2.0).unwrap();
        let is_arc =
            |end| matches!(image(&torus, [20.0, 50.0], end).kind(), CurveKind::Circle { .. });
        assert!(is_arc([200.0, 50.0]) && is_arc([-90.0, 50.0]));
        assert!(is_arc([20.0, 410.0]) && is_arc([20.0, -10.0]));
        assert!(!is_arc([20.0, 420.0]) && !is_arc([30.0, 60.0]));
    }

    #[test]
    fn a_line_along_one_parameter_of_a_nurbs_surface_is_a_nurbs_curve() {
        let row = |y: f64| vec![[0.0, y, y * y], [1.0, y, 2.0], [2.0, y, -y]];
        let patch = Surface::bezier(vec![row(0.0), row(1.0), row(2.0)]).unwrap();
        for end in [[0.9, 0.6], [0.2, 0.1]] {
            assert!(matches!(image(&patch, [0.2, 0.6], end).kind(), CurveKind::Nurbs(_)));
        }
    }
}
