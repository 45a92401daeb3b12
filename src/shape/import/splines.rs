//! Converts parametric spline curves (112) and surfaces (114) to B-splines.
//!
//! These entities give each piece as a cubic in the power basis. A change to the Bernstein basis
//! makes it a Bézier piece, and those are joined at triple knots. The result is exact, and has the
//! entity's parameters. If a file's pieces do not meet, the later one is made to start where the
//! earlier one ends.

use super::curves::no_segment;
use crate::entities::{SplineCurve, SplineSurface};
use crate::error::Result;
use crate::math::Vec3;
use crate::shape::numeric::{Spline, width};
use crate::shape::require::increasing;
use crate::shape::{Curve, NurbsSurface, Surface};

pub(super) fn spline_curve(entity: &SplineCurve) -> Result<Curve> {
    // With no range of parameters, the curve is the point where it starts.
    if let [first, .., last] = entity.breakpoints[..]
        && first == last
        && let Some(segment) = entity.segments.first()
    {
        return Curve::from_point(segment.map(|[constant, ..]| constant));
    }

    let spans = spans(&entity.breakpoints)?;
    let pieces = spans.into_iter().zip(&entity.segments).map(|(span, segment)| {
        let coefficients = [0, 1, 2, 3].map(|power| Vec3::from(segment.map(|axis| axis[power])));
        bezier_piece(span, bezier_points(coefficients, width(span)))
    });
    let spline = Spline::joined(pieces).ok_or_else(no_segment)?;
    Ok(Curve::from_spline(spline))
}

pub(super) fn spline_surface(entity: &SplineSurface) -> Result<Surface> {
    let spans_u = spans(&entity.breakpoints_u)?;
    let spans_v = spans(&entity.breakpoints_v)?;

    let mut rows = Vec::new();
    for (v_index, &span_v) in spans_v.iter().enumerate() {
        let mut patches = Vec::new();
        for (&span_u, strip) in spans_u.iter().zip(&entity.strips) {
            patches.push(patch_rows(&strip.patches[v_index], span_u, span_v));
        }

        // A patch shares its first row of control points with the last of the one before.
        let first_row = if v_index == 0 { 0 } else { 1 };
        for row in first_row..4 {
            rows.extend(Spline::joined(patches.iter().map(|patch| patch[row].clone())));
        }
    }

    let knots_v = Spline::cubic_knots(&entity.breakpoints_v);
    Ok(Surface::from_nurbs(NurbsSurface::from_rows(&rows, 3, knots_v)))
}

/// The four rows of a bicubic patch's Bézier points, each as a curve along u.
///
/// For each of x, y and z, the coefficient at `4 j + i` multiplies `s^i t^j`, where s and t are
/// measured from the starts of the spans. The basis is changed along u, and then along v.
fn patch_rows(coefficients: &[[f64; 16]; 3], span_u: [f64; 2], span_v: [f64; 2]) -> [Spline; 4] {
    let coefficient = |i: usize, j: usize| Vec3::from(coefficients.map(|axis| axis[4 * j + i]));
    let indices = [0, 1, 2, 3];

    let by_power_of_t =
        indices.map(|j| bezier_points(indices.map(|i| coefficient(i, j)), width(span_u)));
    let columns = indices
        .map(|column| bezier_points(by_power_of_t.map(|points| points[column]), width(span_v)));
    indices.map(|row| bezier_piece(span_u, columns.map(|column| column[row])))
}

/// The Bézier points of `a + b s + c s² + d s³`, for s from 0 to `length`.
fn bezier_points([a, b, c, d]: [Vec3; 4], length: f64) -> [Vec3; 4] {
    // These are the coefficients for a parameter that runs from 0 to 1.
    let b = b * length;
    let c = c * length * length;
    let d = d * length * length * length;
    [a, a + b / 3.0, a + (b * 2.0 + c) / 3.0, a + b + c + d]
}

fn bezier_piece(span: [f64; 2], points: [Vec3; 4]) -> Spline {
    Spline::bezier(span, 1, points.map(|point| point.extend(1.0)).into())
}

/// The intervals between the breakpoints. There must be at least one, and none may be empty.
fn spans(breakpoints: &[f64]) -> Result<Vec<[f64; 2]>> {
    if breakpoints.len() < 2 {
        return Err(no_segment());
    }
    breakpoints.windows(2).map(|pair| increasing([pair[0], pair[1]], "breakpoints")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::entities::{PatchStrip, SplineKind};
    use crate::math::Vec2;

    /// The coefficients of `x^power` in powers of `x - start`.
    fn shifted_power(power: usize, start: f64) -> [f64; 4] {
        match power {
            0 => [1.0, 0.0, 0.0, 0.0],
            1 => [start, 1.0, 0.0, 0.0],
            2 => [start * start, 2.0 * start, 1.0, 0.0],
            _ => [start.powi(3), 3.0 * start * start, 3.0 * start, 1.0],
        }
    }

    /// The curve `(t, t², t³)`.
    fn twisted_cubic(breakpoints: [f64; 3]) -> SplineCurve {
        let [first, second, end] =
            breakpoints.map(|start| [1, 2, 3].map(|power| shifted_power(power, start)));
        SplineCurve {
            kind: SplineKind::Cubic,
            continuity: 2,
            dimensions: 3,
            breakpoints: breakpoints.into(),
            segments: vec![first, second],
            end,
            transform: None,
        }
    }

    #[test]
    fn a_curve_keeps_its_points_and_its_parameter() {
        let curve = spline_curve(&twisted_cubic([1.0, 1.5, 4.0])).unwrap();
        assert_eq!(curve.range(), [1.0, 4.0]);
        for t in [1.0, 1.2, 1.5, 2.7, 4.0] {
            assert!(curve.at(t).distance(Vec3::new(t, t * t, t * t * t)) < 1e-12, "at {t}");
        }
    }

    #[test]
    fn a_curve_with_no_range_is_a_point_but_one_empty_span_is_an_error() {
        let point = spline_curve(&twisted_cubic([2.0; 3])).unwrap();
        assert_eq!(point.ends(), [Vec3::new(2.0, 4.0, 8.0); 2]);
        assert!(spline_curve(&twisted_cubic([1.0, 1.0, 2.0])).is_err());
    }

    #[test]
    fn a_surface_keeps_its_points_and_its_parameters() {
        // The surface is (u, v, u² v³).
        let patch = |start_u: f64, start_v: f64| {
            [[1, 0], [0, 1], [2, 3]].map(|[power_u, power_v]| {
                let along_u = shifted_power(power_u, start_u);
                let along_v = shifted_power(power_v, start_v);
                std::array::from_fn(|index| along_u[index % 4] * along_v[index / 4])
            })
        };
        let strip = |u: f64| PatchStrip { patches: vec![patch(u, -1.0), patch(u, 0.5)] };
        let entity = SplineSurface {
            kind: SplineKind::Cubic,
            cartesian_product: true,
            breakpoints_u: vec![0.0, 1.0, 3.0],
            breakpoints_v: vec![-1.0, 0.5, 2.0],
            strips: vec![strip(0.0), strip(1.0)],
            transform: None,
        };

        let surface = spline_surface(&entity).unwrap();
        for [u, v] in [[0.3, -0.6], [0.8, 1.7], [2.2, 0.1], [2.9, 1.1]] {
            let expected = Vec3::new(u, v, u * u * v * v * v);
            assert!(surface.at(Vec2::new(u, v)).distance(expected) < 1e-12, "at {u}, {v}");
        }
    }
}
