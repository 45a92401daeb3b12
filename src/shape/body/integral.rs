//! Integrals over a trimmed face: area, volume, moments and solid angle.
//!
//! Green's theorem turns an integral over a region of parameter space into one along its loops. If
//! `F(u, v)` is the integral of `f` along the strip from some fixed `u₀` to `u`, then the integral
//! of `f` over the region is that of `F dv` round its loops. Holes run clockwise, so they subtract
//! themselves. No mesh is needed, but a strip may pass over parts of the surface that are not on
//! the face. Both integrals use adaptive Gauss-Kronrod quadrature.

use super::{AreaAndVolume, Body, EdgeUse, Face, Moments, loop_bounds};
use crate::math::{Vec2, Vec3};
use crate::shape::numeric::{Summand, breaks_within, integrate, lerp};
use crate::shape::surface::Strip;
use crate::shape::{Curve, SurfaceKind};

/// How often a span may be halved along a loop, and along a strip. On a surface that is only noise
/// they always are, so the two together bound the work. At the limit, the estimate so far is used.
const MAX_DEPTH_ALONG_LOOP: usize = 5;
const MAX_DEPTH_ALONG_STRIP: usize = 3;

impl Face {
    /// Returns its area, and the signed volume of the cone from `apex` to the face. That is
    /// positive if the front looks away from `apex`. By the divergence theorem, the cones of a
    /// closed shell add up to its volume, wherever the apex is.
    ///
    /// `precision` is the relative error that the quadrature allows its coarse rule. The result is
    /// usually far better.
    pub(in crate::shape) fn area_and_volume(&self, apex: Vec3, precision: f64) -> AreaAndVolume {
        self.polynomial_integral(precision, &|point, normal| {
            AreaAndVolume::of_cone(point - apex, normal)
        })
    }

    /// As [`Face::area_and_volume`], with the moments of the cone about `apex` too.
    pub(in crate::shape) fn moments(&self, apex: Vec3, precision: f64) -> Moments {
        self.polynomial_integral(precision, &|point, normal| Moments::of_cone(point - apex, normal))
    }

    /// As [`Face::integral`], for an integrand that is at most quadratic in the point on any plane.
    /// A flat face then needs no strips: it is the sum of the sectors that its curves sweep about
    /// one of its corners.
    pub(super) fn polynomial_integral<T: Summand>(
        &self,
        precision: f64,
        integrand: &impl Fn(Vec3, Vec3) -> T,
    ) -> T {
        if !matches!(self.surface.kind(), SurfaceKind::Plane { .. }) {
            return self.integral(precision, integrand);
        }

        let origin = self.loops[0][0].start_uv();
        let [corner, du, dv] = self.surface.evaluate(origin);
        let normal = self.front_normal(du, dv);
        let at_offset = |offset: Vec2| integrand(corner + du * offset.x + dv * offset.y, normal);

        let curves = self.loops.iter().flat_map(|edge_uses| gapless_curves(edge_uses));
        T::total(curves.map(|curve| sector_integral(&curve, origin, precision, &at_offset)))
    }

    /// Integrates over the face.
    ///
    /// `integrand` is given a point and the normal of the front. The normal's length is the area in
    /// space of a unit of parameter space.
    fn integral<T: Summand>(&self, precision: f64, integrand: &impl Fn(Vec3, Vec3) -> T) -> T {
        let loops = self.loops.iter();
        T::total(loops.map(|edge_uses| self.loop_integral(edge_uses, precision, integrand)))
    }

    /// One loop's term of Green's theorem. Its strips start at the loop's own least u, so that
    /// those of a small hole are short.
    fn loop_integral<T: Summand>(
        &self,
        edge_uses: &[EdgeUse],
        precision: f64,
        integrand: &impl Fn(Vec3, Vec3) -> T,
    ) -> T {
        let bounds = loop_bounds(edge_uses);
        let u_breaks = self.surface.breaks(0, bounds.range(0));
        let v_breaks = self.surface.breaks(1, bounds.range(1));

        let strip_integral = |end: Vec2| {
            if end.x == bounds.min.x {
                return T::default();
            }
            let breaks = breaks_between(&u_breaks, bounds.min.x, end.x);
            let strip = Strip::new(&self.surface, end.y);
            let along_strip = |u: f64| {
                let [point, du, dv] = strip.evaluate(u);
                integrand(point, self.front_normal(du, dv))
            };
            integrate(&breaks, precision, MAX_DEPTH_ALONG_STRIP, &along_strip)
        };
        let curve_integral = |curve: Curve| {
            let along_curve = |parameter: f64| {
                let (uv, derivative) = curve.evaluate(parameter);
                let dv = derivative.y;
                if dv == 0.0 { T::default() } else { strip_integral(uv.xy()) * dv }
            };
            let breaks = breaks_along_curve(&curve, &v_breaks);
            integrate(&breaks, precision, MAX_DEPTH_ALONG_LOOP, &along_curve)
        };
        T::total(gapless_curves(edge_uses).map(curve_integral))
    }

    pub(super) fn front_normal(&self, du: Vec3, dv: Vec3) -> Vec3 {
        if self.reversed { dv.cross(du) } else { du.cross(dv) }
    }
}

impl Body {
    /// The solid angle that one of its faces fills as seen from `eye`, in steradians. It is
    /// positive if the eye sees the back of the face.
    ///
    /// It is exact for a flat polygon. For any other face it is integrated, and is unreliable when
    /// the eye is very near to the face.
    pub(in crate::shape) fn solid_angle(&self, face: &Face, eye: Vec3, precision: f64) -> f64 {
        let is_polygon = matches!(face.surface.kind(), SurfaceKind::Plane { .. })
            && face.loops.iter().flatten().all(EdgeUse::is_straight);
        if is_polygon {
            return self.solid_angle_of_polygon(face, eye);
        }
        let integrand =
            |point: Vec3, normal: Vec3| (point - eye).dot(normal) / point.distance(eye).powi(3);
        face.integral(precision, &integrand)
    }

    /// Sums a fan of signed triangles for each loop.
    fn solid_angle_of_polygon(&self, face: &Face, eye: Vec3) -> f64 {
        let direction_to =
            |corner: &EdgeUse| (Vec3::from(self[corner.vertex]) - eye).normalize_or_zero();
        let triangles = face.loops.iter().flat_map(|corners| {
            corners.windows(2).map(|pair| [&corners[0], &pair[0], &pair[1]].map(direction_to))
        });
        let angle: f64 = triangles.map(solid_angle_of_triangle).sum();
        if face.reversed { -angle } else { angle }
    }
}

/// The signed solid angle between three unit vectors, by the formula of Van Oosterom and Strackee.
fn solid_angle_of_triangle([a, b, c]: [Vec3; 3]) -> f64 {
    2.0 * a.cross(b).dot(c).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
}

/// A loop's parameter curves, with a line across each gap that they leave. Green's theorem needs a
/// loop that is exactly closed.
pub(super) fn gapless_curves(edge_uses: &[EdgeUse]) -> impl Iterator<Item = Curve> {
    edge_uses.iter().zip(edge_uses.iter().cycle().skip(1)).flat_map(|(edge_use, next)| {
        let end = edge_use.parameter_curve.at_fraction(1.0);
        let next_start = next.parameter_curve.at_fraction(0.0);
        let bridge = (end != next_start).then(|| Curve::line_unchecked(end, next_start));
        std::iter::once(edge_use.parameter_curve.clone()).chain(bridge)
    })
}

/// Integrates over the signed sector that the line from `origin` sweeps as it follows a parameter
/// curve. `quadratic` is given the offset from `origin`, and is a polynomial of degree 2 at most.
fn sector_integral<T: Summand>(
    curve: &Curve,
    origin: Vec2,
    precision: f64,
    quadratic: &impl Fn(Vec2) -> T,
) -> T {
    if let Some(ends) = curve.as_line() {
        // The mean of a quadratic over a triangle is its mean at the middles of the sides.
        let [start, end] = ends.map(|end| end.xy() - origin);
        let sum = quadratic(start / 2.0) + quadratic(start.midpoint(end)) + quadratic(end / 2.0);
        return sum * (start.perp_dot(end) / 6.0);
    }

    let along_ray = |parameter: f64| {
        let (uv, derivative) = curve.evaluate(parameter);
        let ray = uv.xy() - origin;
        // The sector widens along the ray, which makes a cubic. Simpson's rule is exact for that,
        // and its first node has no width.
        let sum = quadratic(ray / 2.0) * 2.0 + quadratic(ray);
        sum * (ray.perp_dot(derivative.xy()) / 6.0)
    };
    integrate(&curve.breaks(), precision, MAX_DEPTH_ALONG_LOOP, &along_ray)
}

/// The breaks of a parameter curve, and the parameters at which it passes one of the surface's
/// `v_breaks`, since the strips are not smooth there. Those are estimated by linear interpolation.
pub(super) fn breaks_along_curve(curve: &Curve, v_breaks: &[f64]) -> Vec<f64> {
    let curve_breaks = curve.breaks();
    let all_breaks = curve_breaks.windows(2).flat_map(|pair| {
        let span = [pair[0], pair[1]];
        let [from, to] = span.map(|parameter| curve.at(parameter).y);
        breaks_between(v_breaks, from, to).into_iter().skip(1).map(move |v| {
            let fraction = if v == to { 1.0 } else { (v - from) / (to - from) };
            lerp(span, fraction)
        })
    });
    breaks_within(curve.range(), all_breaks)
}

/// Lists `from`, those of the sorted `breaks` that lie on the way to `to`, and `to`.
pub(super) fn breaks_between(breaks: &[f64], from: f64, to: f64) -> Vec<f64> {
    let range = [from.min(to), from.max(to)];
    let [first, last] = range.map(|end| breaks.partition_point(|&value| value < end));
    let mut between = breaks_within(range, breaks[first..last].iter().copied());
    if from > to {
        between.reverse();
    }
    between
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::math::Placement;
    use crate::shape::body::fixtures::{assert_near, face_on, flat_face, rectangle, round_hole};
    use crate::shape::{Surface, VertexId};

    const PRECISION: f64 = 1e-5;

    fn ball(radius: f64) -> Face {
        let sphere = Surface::sphere(Placement::IDENTITY, radius).unwrap();
        face_on(sphere, vec![rectangle([0.0, -90.0], [360.0, 90.0])])
    }

    #[test]
    fn a_flat_face_is_the_base_of_a_cone() {
        let mut face = flat_face(vec![rectangle([0.0; 2], [4.0; 2]), round_hole([2.0; 2], 1.0)]);
        let apex = Vec3::new(7.0, 1.0, -6.0);
        let area = 16.0 - PI;
        assert_near(face.area_and_volume(apex, PRECISION).area, area, 1e-9);
        assert_near(face.area_and_volume(apex, PRECISION).volume, 2.0 * area, 1e-9);

        face.reversed = true;
        assert_near(face.area_and_volume(apex, PRECISION).volume, -2.0 * area, 1e-9);
    }

    #[test]
    fn the_volume_of_a_ball_does_not_depend_on_the_apex() {
        for apex in [Vec3::ZERO, Vec3::new(5.0, -3.0, 9.0)] {
            let measures = ball(2.0).area_and_volume(apex, PRECISION);
            assert_near(measures.area, 16.0 * PI, 1e-7);
            assert_near(measures.volume, 32.0 * PI / 3.0, 1e-7);
        }
    }

    #[test]
    fn a_hole_in_a_curved_face_is_subtracted_and_a_gap_is_bridged() {
        // At this radius, one degree of u is one unit of length.
        let cylinder = Surface::cylinder(Placement::IDENTITY, 180.0 / PI).unwrap();
        let mut outer_loop = rectangle([300.0, 0.0], [400.0, 50.0]);
        outer_loop.remove(1);
        let face = face_on(cylinder, vec![outer_loop, round_hole([360.0, 25.0], 10.0)]);
        assert_near(face.area_and_volume(Vec3::ZERO, PRECISION).area, 5000.0 - 100.0 * PI, 1e-6);
    }

    #[test]
    fn a_sphere_fills_the_whole_view_only_from_inside() {
        let angle_from = |x: f64| Body::default().solid_angle(&ball(2.0), Vec3::X * x, PRECISION);
        assert_near(angle_from(0.7), 4.0 * PI, 1e-4);
        assert_near(angle_from(5.0), 0.0, 1e-4);
    }

    #[test]
    fn a_side_of_a_cube_fills_a_sixth_of_the_view_from_its_center() {
        let mut face = flat_face(vec![rectangle([-1.0; 2], [1.0; 2])]);
        let mut body = Body::default();
        for corner in &mut face.loops[0] {
            corner.vertex = VertexId(body.vertices.len());
            body.vertices.push(corner.start_uv().extend(0.0).into());
        }
        assert_near(body.solid_angle(&face, -Vec3::Z, PRECISION), 4.0 * PI / 6.0, 1e-12);
        assert_near(body.solid_angle(&face, Vec3::Z, PRECISION), -4.0 * PI / 6.0, 1e-12);
    }
}
