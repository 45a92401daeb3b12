//! The point, the first derivatives and the normal of each kind of surface.

use super::{DEGREE, Surface, SurfaceKind, middle_of, uv_with};
use crate::math::{Placement, Vec2, Vec3, sin_cos};
use crate::shape::Curve;
use crate::shape::numeric::tolerance::DIFFERENCE_STEP;
use crate::shape::numeric::{lerp, width};

/// The derivatives give no normal if their cross product is no longer than this fraction of the sum
/// of their squared lengths. That is a few hundred times its rounding.
const MIN_CROSS_PRODUCT: f64 = 1e-13;

/// The normal of a pole is taken this fraction of the way from it to the middle of the surface. It
/// must be well above [`MIN_CROSS_PRODUCT`], and the normal is off by about as many radians.
const POLE_INSET: f64 = 1e-7;

impl Surface {
    /// As [`Surface::point`].
    pub(in crate::shape) fn at(&self, uv: Vec2) -> Vec3 {
        // An offset's derivatives are costly, so its point is found without them.
        if let SurfaceKind::Offset { base, distance } = self.kind() {
            return base.at(uv) + base.normal_at(uv) * *distance;
        }
        let [point, _, _] = self.evaluate(uv);
        point
    }

    /// As [`Surface::normal`]. It is zero if the surface is degenerate beside `uv` too.
    pub(in crate::shape) fn normal_at(&self, uv: Vec2) -> Vec3 {
        if let Some(normal) = self.regular_normal(uv) {
            return normal;
        }
        let beside = uv.lerp(middle_of(self.finite_range()), POLE_INSET);
        self.regular_normal(beside).unwrap_or(Vec3::ZERO)
    }

    /// The unit normal, unless one derivative vanishes or the two are parallel.
    fn regular_normal(&self, uv: Vec2) -> Option<Vec3> {
        let [_, du, dv] = self.evaluate(uv);
        let normal = du.cross(dv);
        let min_length = MIN_CROSS_PRODUCT * (du.length_squared() + dv.length_squared());
        (normal.length() > min_length).then(|| normal.normalize())
    }

    /// Returns `[point, du, dv]`: the point at `uv`, and its first derivatives.
    ///
    /// Beyond its range, a closed surface repeats. An open one goes on by the formula of its kind,
    /// though a NURBS surface only a little.
    pub(in crate::shape) fn evaluate(&self, uv: Vec2) -> [Vec3; 3] {
        let u = self.wrap_into_range(0, uv.x);
        let v = self.wrap_into_range(1, uv.y);
        match self.kind() {
            SurfaceKind::Plane { frame } => place(frame, [Vec3::new(u, v, 0.0), Vec3::X, Vec3::Y]),
            SurfaceKind::Cylinder { frame, radius } => {
                place(frame, revolve_by_u(Vec3::new(*radius, 0.0, v), Vec3::Z, u))
            }
            SurfaceKind::Cone { frame, radius, semi_angle } => {
                let taper = semi_angle.tan();
                let point = Vec3::new(radius + v * taper, 0.0, v);
                place(frame, revolve_by_u(point, Vec3::new(taper, 0.0, 1.0), u))
            }
            SurfaceKind::Sphere { frame, radius } => {
                let [x, z] = (on_unit_circle(v * DEGREE) * *radius).into();
                let dv = Vec3::new(-z * DEGREE, 0.0, x * DEGREE);
                place(frame, revolve_by_u(Vec3::new(x, 0.0, z), dv, u))
            }
            SurfaceKind::Torus { frame, major_radius, minor_radius } => {
                let [x, z] = (on_unit_circle(u * DEGREE) * *minor_radius).into();
                let point = Vec3::new(major_radius + x, 0.0, z);
                let du = Vec3::new(-z, 0.0, x) * DEGREE;
                let [point, du, per_radian] = revolve(point, du, -v * DEGREE);
                place(frame, [point, du, per_radian * -DEGREE])
            }
            SurfaceKind::Ruled { first, second } => {
                let (start, start_du) = evaluate_at_fraction(first, u);
                let (end, end_du) = evaluate_at_fraction(second, u);
                [start.lerp(end, v), start_du.lerp(end_du, v), end - start]
            }
            SurfaceKind::Revolved { frame, curve } => {
                let (point, du) = curve.evaluate(u);
                place(frame, revolve(point, du, v))
            }
            SurfaceKind::Extruded { curve, vector } => {
                let (point, du) = evaluate_at_fraction(curve, u);
                let vector = Vec3::from(*vector);
                [point + vector * v, du, vector]
            }
            SurfaceKind::Nurbs(nurbs) => nurbs.evaluate(u, v),
            SurfaceKind::Offset { base, distance } => {
                let [point, du, dv] = base.evaluate(uv);
                let wrapped = Vec2::new(u, v);
                [
                    point + base.normal_at(wrapped) * *distance,
                    du + base.offset_derivative(0, wrapped, *distance),
                    dv + base.offset_derivative(1, wrapped, *distance),
                ]
            }
        }
    }

    /// Moves a parameter into its range by whole periods, if the surface is closed along it.
    #[inline]
    pub(super) fn wrap_into_range(&self, axis: usize, parameter: f64) -> f64 {
        let [start, end] = self.0.range[axis];
        if self.0.closed[axis] && (parameter < start || parameter > end) {
            start + (parameter - start).rem_euclid(end - start)
        } else {
            parameter
        }
    }

    /// The derivative of `distance` times the unit normal with respect to one parameter, by a
    /// central difference. Past a pole the normal flips, so both samples are kept within the range.
    /// At the pole itself, [`POLE_INSET`] shortens the step, and the result is off by a few
    /// percent.
    fn offset_derivative(&self, axis: usize, uv: Vec2, distance: f64) -> Vec3 {
        let [start, end] = self.0.range[axis];
        let step = DIFFERENCE_STEP * width(self.finite_range()[axis]);
        let center = uv[axis].max(start + step).min(end - step);

        let ahead = self.normal_at(uv_with(axis, center + step, uv[1 - axis]));
        let behind = self.normal_at(uv_with(axis, center - step, uv[1 - axis]));
        (ahead - behind) * (distance / (2.0 * step))
    }
}

/// Takes a point and its derivatives from the coordinates of `frame` to those of the model.
#[inline]
fn place(frame: &Placement, [point, du, dv]: [Vec3; 3]) -> [Vec3; 3] {
    [frame.point(point), frame.vector(du), frame.vector(dv)]
}

fn on_unit_circle(angle: f64) -> Vec2 {
    let (sin, cos) = sin_cos(angle);
    Vec2::new(cos, sin)
}

/// Turns a curve's point and derivative by `angle` radians about the z axis. Returns both, and then
/// the derivative of the point with respect to the angle.
fn revolve(point: Vec3, derivative: Vec3, angle: f64) -> [Vec3; 3] {
    let rotation = on_unit_circle(angle);
    let rotate = |vector: Vec3| rotation.rotate(vector.xy()).extend(vector.z);
    let point = rotate(point);
    [point, rotate(derivative), Vec3::Z.cross(point)]
}

/// Evaluates a surface whose u is an angle in degrees about the z axis, from its point and its
/// derivative `dv` at u = 0.
#[inline]
fn revolve_by_u(point: Vec3, dv: Vec3, u: f64) -> [Vec3; 3] {
    let [point, dv, per_radian] = revolve(point, dv, u * DEGREE);
    [point, per_radian * DEGREE, dv]
}

/// The point at a fraction of a curve's range, and its derivative with respect to that fraction.
fn evaluate_at_fraction(curve: &Curve, fraction: f64) -> (Vec3, Vec3) {
    let (point, derivative) = curve.evaluate(lerp(curve.range(), fraction));
    (point, derivative * width(curve.range()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_normal_at_a_pole_is_its_limit() {
        let sphere = Surface::sphere(Placement::IDENTITY, 2.0).unwrap();
        assert!(sphere.normal_at(Vec2::new(30.0, 90.0)).distance(Vec3::Z) < 1e-6);
        assert!(sphere.normal_at(Vec2::new(30.0, -90.0)).distance(-Vec3::Z) < 1e-6);
    }

    #[test]
    fn a_surface_with_no_area_has_a_zero_normal() {
        let line = Curve::line_unchecked(Vec3::ZERO, Vec3::X);
        assert_eq!(Surface::ruled(&line, &line).normal_at(Vec2::splat(0.3)), Vec3::ZERO);
    }

    #[test]
    fn the_offset_of_a_sphere_is_a_larger_sphere_right_up_to_the_pole() {
        let sphere = |radius: f64| Surface::sphere(Placement::IDENTITY, radius).unwrap();
        let offset = sphere(2.0).offset(1.0).unwrap();
        let error_at = |uv: Vec2| {
            let pairs = offset.evaluate(uv).into_iter().zip(sphere(3.0).evaluate(uv));
            pairs.map(|(found, expected)| found.distance(expected)).sum::<f64>()
        };
        assert!(error_at(Vec2::new(20.0, 35.0)) < 1e-10);
        assert!(error_at(Vec2::new(400.0, -10.0)) < 1e-10);
        assert!(error_at(Vec2::new(20.0, 90.0)) < 0.03 * DEGREE);
    }

    #[test]
    fn a_closed_surface_repeats_beyond_its_range() {
        let triangle = Curve::polygon([[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]).unwrap();
        let prism = Surface::extruded(&triangle, [0.0, 0.0, 1.0]).unwrap();
        assert_eq!([prism.period(0), prism.period(1)], [Some(1.0), None]);
        assert_eq!(prism.at(Vec2::new(-1.5, 2.0)), Vec3::new(0.5, 0.5, 2.0));
    }
}
