//! Recognizing a surface as a plane, a cylinder, a cone, a sphere or a torus.
//!
//! Recognition goes by how the surface was made, as when a line is revolved about a parallel axis.
//! Nothing is fitted, so a NURBS surface is never recognized.

use std::f64::consts::TAU;

use super::{Domain, Projector, Revolution, Surface, SurfaceKind, affine, middle_of, uv_with};
use crate::math::{Placement, Vec3};
use crate::shape::numeric::tolerance::TURN_ROUNDING;
use crate::shape::numeric::width;
use crate::shape::{Curve, CurveKind};

/// Directions are the same if they differ by this many radians or less, and lengths if they differ
/// by this fraction of the curve's size. The analytic surface takes the place of the original with
/// no report of a deviation, so this allows for little more than rounding.
const RECOGNITION_TOLERANCE: f64 = 1e-9;

/// How far a corner of the part may lie outside the analytic surface's range, in the unit of its
/// parameter. It covers the rounding of the map, as at a pole or at both ends of a full turn.
const RANGE_OVERSHOOT: f64 = 1e-7;

impl Surface {
    /// Returns an analytic surface that holds the part over `domain`, and the affine map from this
    /// surface's parameters to that one's.
    ///
    /// The analytic surface has a rigid, right-handed frame, and the part lies within its range, so
    /// it crosses no seam. The result is `None` if no such surface is found.
    pub(in crate::shape) fn to_analytic(&self, domain: Domain) -> Option<(Self, Placement)> {
        if let SurfaceKind::Plane { frame } = self.kind()
            && frame.distortion(1.0) <= RECOGNITION_TOLERANCE
            && frame.determinant() > 0.0
        {
            return Some((self.clone(), Placement::IDENTITY));
        }

        let analytic = self.recognize(domain)?;
        let map = self.parameter_map_onto(&analytic, domain);
        let is_usable = analytic.contains_mapped(domain, &map) && map.determinant().is_normal();
        is_usable.then_some((analytic, map))
    }

    /// The analytic surface that holds the part over `domain`. If it has a seam about its axis,
    /// that lies opposite the middle of the part.
    fn recognize(&self, domain: Domain) -> Option<Self> {
        let [middle, du, dv] = self.evaluate(middle_of(domain));
        let tangent_plane = || Self::plane_through(middle, du.cross(dv), du);
        match self.kind() {
            SurfaceKind::Plane { .. } => Some(tangent_plane()),
            SurfaceKind::Extruded { curve, .. } if curve.as_line().is_some() => {
                Some(tangent_plane())
            }
            SurfaceKind::Extruded { curve, vector } => {
                extruded_cylinder(curve, Vec3::from(*vector), middle)
            }
            _ => self.to_revolution(domain)?.recognize(middle),
        }
    }

    /// The map from this surface's parameters to those of `target`, which must hold the same
    /// points.
    ///
    /// The map is known to be affine, so three points fix it: the middle of `domain`, and one a
    /// quarter of the domain away along each parameter. Each is projected onto `target`.
    fn parameter_map_onto(&self, target: &Self, domain: Domain) -> Placement {
        let projector = Projector::new(target, 0.0);
        let middle = middle_of(domain);
        let mapped_middle = projector.project_point(self.at(middle)).uv;
        let [per_u, per_v] = [0, 1].map(|axis| {
            let step = uv_with(axis, width(domain[axis]) / 4.0, 0.0);
            let mapped = projector.project_near(self.at(middle + step), mapped_middle).uv;
            (mapped - mapped_middle) / step[axis]
        });

        affine([0, 1].map(|axis| {
            let [per_u, per_v] = without_noise([per_u[axis], per_v[axis]], domain);
            let constant = mapped_middle[axis] - per_u * middle.x - per_v * middle.y;
            [per_u, per_v, constant]
        }))
    }

    /// Whether `map` takes the first and the last corner of `domain` into this surface's range.
    fn contains_mapped(&self, [range_u, range_v]: Domain, map: &Placement) -> bool {
        let is_within = |value: f64, [start, end]: [f64; 2]| {
            (start - RANGE_OVERSHOOT..=end + RANGE_OVERSHOOT).contains(&value)
        };
        (0..2).all(|end| {
            let [u, v, _] = map.apply([range_u[end], range_v[end], 0.0]);
            is_within(u, self.range()[0]) && is_within(v, self.range()[1])
        })
    }
}

/// Takes the rates at which a new parameter changes with u and with v, and makes one of them 0 if
/// its effect over `domain` is negligible beside the other's.
///
/// Except on a plane, each new parameter follows just one of the old. Rounding must not slant the
/// map, or lines along one parameter would stop being so.
fn without_noise([per_u, per_v]: [f64; 2], [range_u, range_v]: Domain) -> [f64; 2] {
    let effect_of_u = (per_u * width(range_u)).abs();
    let effect_of_v = (per_v * width(range_v)).abs();
    [
        if effect_of_u <= RECOGNITION_TOLERANCE * effect_of_v { 0.0 } else { per_u },
        if effect_of_v <= RECOGNITION_TOLERANCE * effect_of_u { 0.0 } else { per_v },
    ]
}

/// The cylinder that a circle sweeps along its own axis, with its seam opposite `middle`.
fn extruded_cylinder(curve: &Curve, vector: Vec3, middle: Vec3) -> Option<Surface> {
    let CurveKind::Circle { frame, radius } = curve.kind() else { return None };
    let [_, _, axis, center] = frame.axes();
    let is_along_axis = axis.cross(vector.normalize()).length() <= RECOGNITION_TOLERANCE;
    if !is_along_axis {
        return None;
    }
    Surface::cylinder(Placement::frame_or_default(center, vector, center - middle), *radius).ok()
}

impl Revolution {
    /// The analytic surface that holds this revolution, with its seam opposite `middle`.
    fn recognize(&self, middle: Vec3) -> Option<Surface> {
        let is_within_a_turn = width(self.angles) <= TAU + TURN_ROUNDING;
        if !self.frame.is_rigid() || !is_within_a_turn {
            return None;
        }

        let tolerance = RECOGNITION_TOLERANCE * self.generatrix.bounds().diagonal();
        match self.generatrix.kind() {
            CurveKind::Circle { frame, radius } => {
                self.sphere_or_torus(frame, *radius, middle, tolerance)
            }
            _ => self.cylinder_or_cone(self.generatrix.as_line()?, middle, tolerance),
        }
    }

    /// Recognizes a revolved circle. A torus whose tube reaches its axis gives `None`.
    fn sphere_or_torus(
        &self,
        circle_frame: &Placement,
        radius: f64,
        middle: Vec3,
        tolerance: f64,
    ) -> Option<Surface> {
        let [_, _, normal, center] = circle_frame.axes();
        let is_coplanar_with_axis =
            normal.z.abs() <= RECOGNITION_TOLERANCE && center.dot(normal).abs() <= tolerance;
        if !is_coplanar_with_axis {
            return None;
        }

        let frame = self.frame_on_axis(center.z, 1.0, middle);
        let major_radius = center.xy().length();
        if major_radius <= tolerance {
            Surface::sphere(frame, radius).ok()
        } else if major_radius > radius + tolerance {
            Surface::torus(frame, major_radius, radius).ok()
        } else {
            None
        }
    }

    /// Recognizes a revolved line. One that sweeps a flat ring gives `None`.
    fn cylinder_or_cone(
        &self,
        [start, end]: [Vec3; 2],
        middle: Vec3,
        tolerance: f64,
    ) -> Option<Surface> {
        let widening = end.xy().length() - start.xy().length();
        let rise = end.z - start.z;

        // Seen along the axis, the line must run straight towards it or away from it. A line that
        // is skew to the axis sweeps a hyperboloid, and one that crosses it sweeps two cones.
        let is_radial = (start.xy().distance(end.xy()) - widening.abs()).abs() <= tolerance;
        let has_height = rise.abs() > tolerance;
        if !is_radial || !has_height {
            return None;
        }

        if widening.abs() <= tolerance {
            let frame = self.frame_on_axis(start.z, 1.0, middle);
            return Surface::cylinder(frame, start.xy().length()).ok();
        }

        // A cone widens along its z axis.
        let wide_end = if widening > 0.0 { end } else { start };
        let taper = widening / rise;
        let frame = self.frame_on_axis(wide_end.z, taper.signum(), middle);
        Surface::cone(frame, wide_end.xy().length(), taper.abs().atan()).ok()
    }

    /// A frame at `height` along the axis of revolution. Its z axis is that axis times `sign`, and
    /// its x axis points away from `middle`.
    fn frame_on_axis(&self, height: f64, sign: f64, middle: Vec3) -> Placement {
        let [_, _, axis, origin] = self.frame.axes();
        Placement::frame_or_default(origin + axis * height, axis * sign, origin - middle)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Vec2;
    use crate::shape::numeric::lerp;

    fn revolved(curve: &Curve) -> Surface {
        Surface::revolved(curve, [0.0; 3], [0.0, 0.0, 1.0], [0.5, 4.0]).unwrap()
    }

    fn revolved_line(start: [f64; 3], end: [f64; 3]) -> Surface {
        revolved(&Curve::line(start, end).unwrap())
    }

    fn revolved_arc(center_x: f64) -> Surface {
        let frame =
            Placement::frame_or_default(Vec3::new(center_x, 0.0, 1.0), Vec3::NEG_Y, Vec3::X);
        revolved(&Curve::arc(frame, 2.0, [0.2, 1.2]).unwrap())
    }

    /// The kind that the surface is recognized as. The map is checked at two points.
    #[track_caller]
    fn recognized(surface: &Surface) -> Option<SurfaceKind> {
        let [range_u, range_v] = surface.range();
        let (analytic, map) = surface.to_analytic(surface.range())?;
        for [u, v] in [[0.0, 1.0], [0.8, 0.3]] {
            let uv = Vec2::new(lerp(range_u, u), lerp(range_v, v));
            assert!(analytic.at(map.point(uv.extend(0.0)).xy()).distance(surface.at(uv)) < 1e-12);
        }
        Some(analytic.kind().clone())
    }

    #[test]
    fn revolved_lines_and_arcs_are_recognized() {
        let cylinder = revolved_line([2.0, 0.0, 0.0], [2.0, 0.0, 3.0]);
        let cone = revolved_line([2.0, 0.0, 0.0], [0.0, 0.0, 3.0]);
        assert!(matches!(recognized(&cylinder), Some(SurfaceKind::Cylinder { .. })));
        assert!(matches!(recognized(&cone), Some(SurfaceKind::Cone { .. })));
        assert!(matches!(recognized(&revolved_arc(0.0)), Some(SurfaceKind::Sphere { .. })));
        assert!(matches!(recognized(&revolved_arc(5.0)), Some(SurfaceKind::Torus { .. })));
    }

    #[test]
    fn hyperboloids_double_cones_and_spindles_are_not() {
        assert_eq!(recognized(&revolved_line([2.0, -1.0, 0.0], [2.0, 1.0, 3.0])), None);
        assert_eq!(recognized(&revolved_line([2.0, 0.0, 0.0], [-1.0, 0.0, 3.0])), None);
        assert_eq!(recognized(&revolved_arc(1.0)), None);
    }

    #[test]
    fn an_extruded_arc_is_a_cylinder_only_along_its_axis() {
        let arc = Curve::arc(Placement::IDENTITY, 2.0, [-1.0, 2.0]).unwrap();
        let extruded = |vector| recognized(&Surface::extruded(&arc, vector).unwrap());
        assert!(matches!(extruded([0.0, 0.0, -3.0]), Some(SurfaceKind::Cylinder { .. })));
        assert_eq!(extruded([1e-6, 0.0, 3.0]), None);
    }
}
