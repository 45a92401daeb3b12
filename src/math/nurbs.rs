//! The evaluation of rational B-spline curves and surfaces.
//!
//! A NURBS is a polynomial B-spline in homogeneous coordinates. So a point is the sum of the
//! weighted control points, each times its basis function, and [`Vec4::position`] then divides by
//! the weight. Callers store their control points in different ways, and pass a function that
//! fetches them. The weights must be positive, or a position may be infinite or NaN.
//!
//! This is the hottest loop of import. Any degree works, and none below 32 allocates.

use std::ops::Range;

use super::basis::{BasisValues, NonzeroBasis};
use super::{Basis, Vec3, Vec4};

/// The length of the buffers for degrees up to 5, which nearly all splines have. A short buffer
/// is quick to clear.
const SHORT_BUFFER: usize = 6;

/// The length of the largest buffers that are kept on the stack. It covers every degree that
/// `shape` accepts.
const LONG_BUFFER: usize = 32;

/// A point of a curve and its first derivative, in homogeneous form.
pub(crate) struct CurveValue {
    pub point: Vec4,
    pub derivative: Vec4,
}

/// A point of a surface and its first partial derivatives, in homogeneous form.
pub(crate) struct SurfaceValue {
    pub point: Vec4,
    pub du: Vec4,
    pub dv: Vec4,
}

/// The derivative in space, from a homogeneous point and its derivative, by the quotient rule.
#[inline]
pub(crate) fn derivative_in_space(point: Vec4, derivative: Vec4) -> Vec3 {
    (derivative.xyz() - point.xyz() * (derivative.w / point.w)) / point.w
}

/// The homogeneous point of a curve at `parameter`. `control_point` gives the weighted control
/// point with an index.
///
/// This is [`evaluate_curve`], compiled once for all the callers that need only a few points.
pub(crate) fn curve_point(
    basis: Basis<'_>,
    parameter: f64,
    control_point: &dyn Fn(usize) -> Vec4,
) -> Vec4 {
    evaluate_curve(basis, parameter, |indexes| indexes.map(control_point)).point
}

/// Evaluates a curve at `parameter`. `control_points` gives the weighted control points with a
/// range of indexes. Outside the range of the knots, the nearest span is continued.
#[inline]
pub(crate) fn evaluate_curve<Points: Iterator<Item = Vec4>>(
    basis: Basis<'_>,
    parameter: f64,
    control_points: impl Fn(Range<usize>) -> Points,
) -> CurveValue {
    match basis.degree {
        1 => evaluate_curve_of_order::<2, _>(basis, parameter, control_points),
        2 => evaluate_curve_of_order::<3, _>(basis, parameter, control_points),
        3 => evaluate_curve_of_order::<4, _>(basis, parameter, control_points),
        degree if degree < SHORT_BUFFER => {
            evaluate_curve_in([0.0; SHORT_BUFFER], basis, parameter, control_points)
        }
        degree if degree < LONG_BUFFER => {
            evaluate_curve_in([0.0; LONG_BUFFER], basis, parameter, control_points)
        }
        degree => evaluate_curve_in(vec![0.0; degree + 1], basis, parameter, control_points),
    }
}

/// Evaluates a surface. `bases` and `parameters` are for u and then v. `control_points` gives the
/// weighted control points in one row and a range of columns, where a row runs along u.
#[inline]
pub(crate) fn evaluate_surface<Points: Iterator<Item = Vec4>>(
    bases: [Basis<'_>; 2],
    parameters: [f64; 2],
    control_points: impl Fn(usize, Range<usize>) -> Points,
) -> SurfaceValue {
    let degree = bases[0].degree.max(bases[1].degree);
    if degree >= LONG_BUFFER {
        return evaluate_surface_in(vec![0.0; degree + 1], bases, parameters, control_points);
    }
    if degree >= SHORT_BUFFER {
        return evaluate_surface_in([0.0; LONG_BUFFER], bases, parameters, control_points);
    }
    match bases[0].degree {
        1 => evaluate_surface_of_order::<2, _>(bases, parameters, control_points),
        2 => evaluate_surface_of_order::<3, _>(bases, parameters, control_points),
        3 => evaluate_surface_of_order::<4, _>(bases, parameters, control_points),
        _ => evaluate_surface_in([0.0; SHORT_BUFFER], bases, parameters, control_points),
    }
}

/// Room for the values of the basis functions: an array or a `Vec`.
trait Buffer: AsRef<[f64]> + AsMut<[f64]> + Clone {}

impl<const N: usize> Buffer for [f64; N] {}
impl Buffer for Vec<f64> {}

#[inline]
fn evaluate_curve_in<Points: Iterator<Item = Vec4>>(
    zeros: impl Buffer,
    basis: Basis<'_>,
    parameter: f64,
    control_points: impl Fn(Range<usize>) -> Points,
) -> CurveValue {
    let functions = NonzeroBasis::new(basis, parameter, zeros);
    blend(control_points(functions.first..functions.first + basis.degree + 1), &functions)
}

/// For a degree of `ORDER - 1`, with which the loops are unrolled.
#[inline]
fn evaluate_curve_of_order<const ORDER: usize, Points: Iterator<Item = Vec4>>(
    basis: Basis<'_>,
    parameter: f64,
    control_points: impl Fn(Range<usize>) -> Points,
) -> CurveValue {
    let functions = BasisValues::<ORDER>::of_order(basis, parameter);
    blend(control_points(functions.first..functions.first + ORDER), &functions)
}

#[inline]
fn evaluate_surface_in<Points: Iterator<Item = Vec4>>(
    zeros: impl Buffer,
    [basis_u, basis_v]: [Basis<'_>; 2],
    [u, v]: [f64; 2],
    control_points: impl Fn(usize, Range<usize>) -> Points,
) -> SurfaceValue {
    let in_u = NonzeroBasis::new(basis_u, u, zeros.clone());
    let in_v = NonzeroBasis::new(basis_v, v, zeros);
    let columns = in_u.first..in_u.first + basis_u.degree + 1;
    blend_rows(|row| blend(control_points(row, columns.clone()), &in_u), &in_v, basis_v.degree)
}

/// For a degree of `ORDER - 1` in u, with which the loop along a row is unrolled.
#[inline]
fn evaluate_surface_of_order<const ORDER: usize, Points: Iterator<Item = Vec4>>(
    [basis_u, basis_v]: [Basis<'_>; 2],
    [u, v]: [f64; 2],
    control_points: impl Fn(usize, Range<usize>) -> Points,
) -> SurfaceValue {
    let in_u = BasisValues::<ORDER>::of_order(basis_u, u);
    let in_v = NonzeroBasis::new(basis_v, v, [0.0; SHORT_BUFFER]);
    let columns = in_u.first..in_u.first + ORDER;
    blend_rows(|row| blend(control_points(row, columns.clone()), &in_u), &in_v, basis_v.degree)
}

/// The tensor product: `blend_row` blends each row that matters along u, and this blends the results
/// along v.
#[inline]
fn blend_rows(
    blend_row: impl Fn(usize) -> CurveValue,
    in_v: &NonzeroBasis<impl Buffer>,
    degree: usize,
) -> SurfaceValue {
    let mut sum = SurfaceValue { point: Vec4::ZERO, du: Vec4::ZERO, dv: Vec4::ZERO };
    for offset in 0..degree + 1 {
        let row = blend_row(in_v.first + offset);
        let value = in_v.values.as_ref()[offset];
        sum.point += row.point * value;
        sum.du += row.derivative * value;
        sum.dv += row.point * in_v.derivatives.as_ref()[offset];
    }
    sum
}

/// Sums `points`, each times its basis function, and each times that function's derivative.
#[inline(always)]
fn blend(points: impl Iterator<Item = Vec4>, functions: &NonzeroBasis<impl Buffer>) -> CurveValue {
    let values = functions.values.as_ref();
    let derivatives = functions.derivatives.as_ref();

    // With the buffers first in the `zip`, an evaluation takes about 15% fewer instructions.
    let mut sum = CurveValue { point: Vec4::ZERO, derivative: Vec4::ZERO };
    for ((&value, &derivative), point) in values.iter().zip(derivatives).zip(points) {
        sum.point += point * value;
        sum.derivative += point * derivative;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The degrees on both sides of each change of buffer, from the least that holds a parabola.
    const DEGREES: [usize; 8] = [2, 3, 4, 5, 6, 31, 32, 70];

    fn bezier_knots(degree: usize) -> Vec<f64> {
        [vec![0.0; degree + 1], vec![1.0; degree + 1]].concat()
    }

    /// A control point of the parabola (t, t², 0), as a Bézier curve of any degree above 1.
    fn parabola_point(degree: usize, index: usize) -> Vec3 {
        let [n, i] = [degree as f64, index as f64];
        Vec3::new(i / n, i * (i - 1.0) / (n * (n - 1.0)), 0.0)
    }

    #[track_caller]
    fn assert_near(found: Vec3, expected: [f64; 3]) {
        assert!(found.distance(expected.into()) < 1e-12, "{found:?} is not {expected:?}");
    }

    #[test]
    fn a_rational_quadratic_is_the_half_angle_form_of_the_circle() {
        let basis = Basis { degree: 2, knots: &bezier_knots(2) };
        let points = [(Vec3::X, 1.0), (Vec3::X + Vec3::Y, 1.0), (Vec3::Y, 2.0)]
            .map(|(point, weight)| Vec4::weighted(point, weight));

        // The last parameter is outside the knots.
        for t in [0.0, 0.3, 1.0, 1.5] {
            let found = evaluate_curve(basis, t, |indexes| points[indexes].iter().copied());
            let w = 1.0 + t * t;
            assert_near(found.point.position(), [(1.0 - t * t) / w, 2.0 * t / w, 0.0]);
            assert_near(
                derivative_in_space(found.point, found.derivative),
                [-4.0 * t / (w * w), 2.0 * (1.0 - t * t) / (w * w), 0.0],
            );
        }
    }

    #[test]
    fn a_curve_of_any_degree_reproduces_a_parabola() {
        for degree in DEGREES {
            let basis = Basis { degree, knots: &bezier_knots(degree) };
            let control = |index: usize| Vec4::weighted(parabola_point(degree, index), 3.0);
            assert_near(curve_point(basis, 0.3, &control).position(), [0.3, 0.09, 0.0]);
        }
    }

    #[test]
    fn a_surface_of_any_degree_reproduces_a_polynomial() {
        // The surface is (u, v, u v²). It is linear in u, and has two spans there.
        let basis_u = Basis { degree: 1, knots: &[0.0, 0.0, 1.0, 2.0, 2.0] };
        for degree in DEGREES {
            let basis_v = Basis { degree, knots: &bezier_knots(degree) };
            let found = evaluate_surface([basis_u, basis_v], [1.5, 0.4], |row, columns| {
                let along_v = parabola_point(degree, row);
                columns.map(move |column| {
                    let u = column as f64;
                    Vec4::weighted(Vec3::new(u, along_v.x, u * along_v.y), 2.0)
                })
            });
            assert_near(found.point.position(), [1.5, 0.4, 0.24]);
            assert_near(derivative_in_space(found.point, found.du), [1.0, 0.0, 0.16]);
            assert_near(derivative_in_space(found.point, found.dv), [0.0, 1.0, 1.2]);
        }
    }

    #[test]
    fn a_surface_may_have_any_degree_in_u_too() {
        // The surface is (u, v, u² v).
        let basis_v = Basis { degree: 1, knots: &bezier_knots(1) };
        for degree in DEGREES {
            let basis_u = Basis { degree, knots: &bezier_knots(degree) };
            let found = evaluate_surface([basis_u, basis_v], [0.4, 0.5], |row, columns| {
                columns.map(move |column| {
                    let along_u = parabola_point(degree, column);
                    let v = row as f64;
                    Vec4::weighted(Vec3::new(along_u.x, v, along_u.y * v), 2.0)
                })
            });
            assert_near(found.point.position(), [0.4, 0.5, 0.08]);
            assert_near(derivative_in_space(found.point, found.du), [1.0, 0.0, 0.4]);
        }
    }
}
