//! The point and the first derivative of each kind of curve.

use super::{Curve, CurveKind, segment_index};
use crate::math::{Placement, Vec2, Vec3, sin_cos};
use crate::shape::numeric::tolerance::DIFFERENCE_STEP;
use crate::shape::numeric::width;

impl Curve {
    /// Returns the point at the parameter `t`, and the first derivative there.
    ///
    /// At a corner, the derivative is that of the part after it. `t` is not held to the range: the
    /// formula of the curve's kind goes on beyond it, though that of a NURBS curve only a little.
    pub(in crate::shape) fn evaluate(&self, t: f64) -> (Vec3, Vec3) {
        match &*self.kind {
            CurveKind::Line { start, end } => on_line(*start, *end, t),
            CurveKind::Circle { frame, radius } => on_ellipse(frame, [*radius; 2], t),
            CurveKind::Ellipse { frame, semi_axes } => on_ellipse(frame, *semi_axes, t),
            CurveKind::Hyperbola { frame, semi_axes } => {
                let sec = t.cos().recip();
                let tan = t.tan();
                place_conic(frame, *semi_axes, Vec2::new(sec, tan), Vec2::new(sec * tan, sec * sec))
            }
            CurveKind::Parabola { frame, focal_length } => {
                let scale = [1.0, 0.25 / focal_length];
                place_conic(frame, scale, Vec2::new(t, t * t), Vec2::new(1.0, 2.0 * t))
            }
            CurveKind::Polyline { points } => {
                // The cast rounds down, and turns a negative number or NaN into 0.
                let index = (t as usize).min(points.len() - 2);
                on_line(points[index], points[index + 1], t - index as f64)
            }
            CurveKind::Nurbs(nurbs) => nurbs.evaluate(t),
            CurveKind::Composite { segments, starts } => {
                let index = segment_index(starts, t);
                let segment = &segments[index];
                segment.evaluate(t - starts[index] + segment.range[0])
            }
            CurveKind::Offset { base, normal, distance } => {
                on_offset(base, Vec3::from(*normal), *distance, t)
            }
            CurveKind::OnSurface { surface, parameter_curve } => {
                let (uv, uv_derivative) = parameter_curve.evaluate(t);
                let [point, du, dv] = surface.evaluate(uv.xy());
                (point, du * uv_derivative.x + dv * uv_derivative.y)
            }
        }
    }
}

/// Evaluates the line that is exactly at `start` at 0, and exactly at `end` at 1.
#[inline]
fn on_line(start: [f64; 3], end: [f64; 3], t: f64) -> (Vec3, Vec3) {
    let start = Vec3::from(start);
    let end = Vec3::from(end);
    let chord = end - start;
    let point = if t == 1.0 { end } else { start + chord * t };
    (point, chord)
}

#[inline]
fn on_ellipse(frame: &Placement, semi_axes: [f64; 2], angle: f64) -> (Vec3, Vec3) {
    let (sin, cos) = sin_cos(angle);
    place_conic(frame, semi_axes, Vec2::new(cos, sin), Vec2::new(-sin, cos))
}

/// Scales a point and a derivative of a unit conic along x and y, and puts them in `frame`.
#[inline]
fn place_conic(frame: &Placement, scale: [f64; 2], point: Vec2, derivative: Vec2) -> (Vec3, Vec3) {
    let scale = Vec2::from(scale);
    (frame.point((point * scale).extend(0.0)), frame.vector((derivative * scale).extend(0.0)))
}

/// Evaluates the curve that is `distance` to the left of `base`.
///
/// The point is exact. The derivative needs the base's curvature, for which no kind has a formula
/// here, so it uses a central difference. It is meaningless within one step of a corner.
fn on_offset(base: &Curve, normal: Vec3, distance: f64, t: f64) -> (Vec3, Vec3) {
    let offset_for = |derivative: Vec3| normal.cross(derivative.normalize_or_zero()) * distance;
    let (point, derivative) = base.evaluate(t);

    let step = DIFFERENCE_STEP * width(base.range);
    let (_, ahead) = base.evaluate(t + step);
    let (_, behind) = base.evaluate(t - step);
    let offset_derivative = (offset_for(ahead) - offset_for(behind)) / (2.0 * step);

    (point + offset_for(derivative), derivative + offset_derivative)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_offset_of_a_circle_is_a_smaller_circle() {
        let circle = |radius: f64| Curve::circle([0.0; 3], [0.0, 0.0, 1.0], radius).unwrap();
        let offset = circle(5.0).offset([0.0, 0.0, 1.0], 2.0).unwrap();
        for angle in [0.0, 1.0, 4.0] {
            let (point, derivative) = offset.evaluate(angle);
            let (expected_point, expected_derivative) = circle(3.0).evaluate(angle);
            assert!(point.distance(expected_point) < 1e-14);
            assert!(derivative.distance(expected_derivative) < 1e-9);
        }
    }

    #[test]
    fn a_corner_has_the_derivative_of_what_follows() {
        let polyline = Curve::polyline([[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0]]).unwrap();
        let composite = Curve::composite_unchecked(polyline.segments());
        for curve in [polyline, composite] {
            assert_eq!(curve.evaluate(1.0), (Vec3::X, Vec3::Y));
            assert_eq!(curve.part([0.0, 1.0]).tangent_at_fraction(1.0), Vec3::X);
            assert_eq!(curve.at(-1.0), -Vec3::X);
        }
    }
}
