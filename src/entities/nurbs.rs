//! Checked constructors for NURBS, which work out the flags and the ranges.

use super::{NurbsCurve, NurbsCurveForm, NurbsSurface, NurbsSurfaceForm};
use super::{require, require_finite};
use crate::error::Result;
use crate::math::{Basis, Vector, cross, difference, dot, length, unit};

/// Points are one, or lie in a plane, if they do to this fraction of the whole shape's size.
const TOLERANCE: f64 = 1e-12;

/// The basis of one direction, if the degree and knots are sound for so many points.
fn basis<'a>(degree: u32, knots: &'a [f64], points: usize, field: &str) -> Result<Basis<'a>> {
    let degree = degree as usize;
    require(degree >= 1, "degree", || "the degree must be 1 or more".to_owned())?;
    require(points > degree, "control_points", || {
        format!("degree {degree} needs {} control points or more, not {points}", degree + 1)
    })?;
    let wanted = points + degree + 1;
    require(knots.len() == wanted, field, || {
        format!(
            "{points} control points of degree {degree} need {wanted} knots, not {}",
            knots.len()
        )
    })?;
    require_finite(knots, field)?;
    for (at, pair) in knots.windows(2).enumerate() {
        require(pair[0] <= pair[1], field, || {
            format!(
                "knots may not decrease, but knot {at} is {} and the next is {}",
                pair[0], pair[1]
            )
        })?;
    }
    let basis = Basis { degree, knots };
    let [first, last] = basis.range();
    require(first < last, field, || {
        format!("the knots leave no range: it starts and ends at {first}")
    })?;
    for run in knots.chunk_by(|a, b| a == b) {
        let most = degree + usize::from(run[0] <= first || run[0] >= last);
        require(run.len() <= most, field, || {
            format!(
                "the knot {} stands {} times, and degree {degree} allows {most}",
                run[0],
                run.len()
            )
        })?;
    }
    Ok(basis)
}

/// The weighted point at each end of the range.
fn ends(basis: Basis<'_>, point: impl Fn(usize) -> (Vector, f64)) -> [[f64; 4]; 2] {
    let weighted = |at: usize| {
        let ([x, y, z], weight) = point(at);
        [x * weight, y * weight, z * weight, weight]
    };
    basis.range().map(|parameter| basis.blend(parameter, weighted))
}

fn meet(ends: [[f64; 4]; 2], size: f64) -> bool {
    let [first, last] = ends.map(|[x, y, z, weight]| [x / weight, y / weight, z / weight]);
    length(difference(first, last)) <= TOLERANCE * size
}

/// Whether each of several curves across a surface is closed, with weights that agree.
fn all_meet(ends: &[[[f64; 4]; 2]], size: f64) -> bool {
    let ratio = |[first, last]: [[f64; 4]; 2]| first[3] / last[3];
    ends.iter()
        .all(|&pair| meet(pair, size) && (ratio(pair) / ratio(ends[0]) - 1.0).abs() <= TOLERANCE)
}

fn size<'a>(points: impl Iterator<Item = &'a Vector>) -> f64 {
    points.map(|&point| length(point)).fold(0.0, f64::max)
}

fn check_row(points: &[Vector], weights: &[f64]) -> Result<()> {
    require_finite(points.as_flattened(), "control_points")?;
    require(weights.len() == points.len(), "weights", || {
        format!("{} control points need as many weights, not {}", points.len(), weights.len())
    })?;
    let bad = weights.iter().find(|weight| !(**weight > 0.0 && weight.is_finite()));
    bad.map_or(Ok(()), |weight| {
        require(false, "weights", || format!("each weight must be positive, not {weight}"))
    })
}

/// The unit normal of a plane that holds all the points, if there is one.
fn plane_normal(points: &[Vector]) -> Option<Vector> {
    let tolerance = TOLERANCE * size(points.iter());
    let offsets = || points.iter().map(|&point| difference(point, points[0]));
    let longest = |a: Vector, b: Vector| if length(b) > length(a) { b } else { a };
    let Some(along) = unit(offsets().fold([0.0; 3], longest)) else { return Some([0.0, 0.0, 1.0]) };
    let across = offsets().map(|offset| cross(along, offset)).fold([0.0; 3], longest);
    // Any plane through a straight line will do.
    let any = longest(cross(along, [0.0, 1.0, 0.0]), cross([1.0, 0.0, 0.0], along));
    let normal = unit(if length(across) > tolerance { across } else { any })?;
    let largest =
        normal.into_iter().fold(0.0, |a: f64, b: f64| if b.abs() > a.abs() { b } else { a });
    // Adding zero turns -0 into 0.
    let normal = normal.map(|component| component * largest.signum() + 0.0);
    offsets().all(|offset| dot(offset, normal).abs() <= tolerance).then_some(normal)
}

impl NurbsCurve {
    /// The B-spline curve with these knots and control points, over the whole range of its knots.
    ///
    /// ```
    /// use iges::entities::NurbsCurve;
    ///
    /// let points = vec![[0.0, 0.0, 0.0], [1.0, 2.0, 0.0], [2.0, 0.0, 0.0]];
    /// let arch = NurbsCurve::new(2, vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0], points)?;
    /// assert!(arch.planar && arch.polynomial && !arch.closed);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`NurbsCurve::rational`].
    pub fn new(degree: u32, knots: Vec<f64>, control_points: Vec<[f64; 3]>) -> Result<Self> {
        let weights = vec![1.0; control_points.len()];
        Self::rational(degree, knots, control_points, weights)
    }

    /// The same with a weight for each control point.
    ///
    /// # Errors
    /// If a list has the wrong length, the knots decrease or repeat too often, a weight is not
    /// positive, or a value is not finite.
    pub fn rational(
        degree: u32,
        knots: Vec<f64>,
        control_points: Vec<[f64; 3]>,
        weights: Vec<f64>,
    ) -> Result<Self> {
        let basis = basis(degree, &knots, control_points.len(), "knots")?;
        check_row(&control_points, &weights)?;
        let normal = plane_normal(&control_points);
        Ok(Self {
            form: NurbsCurveForm::General,
            degree,
            planar: normal.is_some(),
            closed: meet(
                ends(basis, |at| (control_points[at], weights[at])),
                size(control_points.iter()),
            ),
            polynomial: weights.iter().all(|&weight| weight == weights[0]),
            periodic: false,
            range: basis.range(),
            knots,
            weights,
            control_points,
            normal: normal.unwrap_or_default(),
            transform: None,
        })
    }
}

impl NurbsSurface {
    /// The B-spline surface with these degrees and knots, each given for u and then for v.
    ///
    /// Each of `rows` runs along u, so it has one point for each control point in u, and there
    /// is one row for each in v.
    ///
    /// # Errors
    /// As [`NurbsSurface::rational`].
    pub fn new(degrees: [u32; 2], knots: [Vec<f64>; 2], rows: Vec<Vec<[f64; 3]>>) -> Result<Self> {
        let weights = rows.iter().map(|row| vec![1.0; row.len()]).collect();
        Self::rational(degrees, knots, rows, weights)
    }

    /// The same with a weight for each control point, in the same rows.
    ///
    /// # Errors
    /// If a list has the wrong length, the knots decrease or repeat too often, a weight is not
    /// positive, or a value is not finite.
    pub fn rational(
        [degree_u, degree_v]: [u32; 2],
        [knots_u, knots_v]: [Vec<f64>; 2],
        rows: Vec<Vec<[f64; 3]>>,
        weights: Vec<Vec<f64>>,
    ) -> Result<Self> {
        let columns = rows.first().map_or(0, Vec::len);
        let (u, v) = (
            basis(degree_u, &knots_u, columns, "knots_u")?,
            basis(degree_v, &knots_v, rows.len(), "knots_v")?,
        );
        require(weights.len() == rows.len(), "weights", || {
            format!("{} rows need as many rows of weights, not {}", rows.len(), weights.len())
        })?;
        for (at, (row, weights)) in rows.iter().zip(&weights).enumerate() {
            require(row.len() == columns, "control_points", || {
                format!("row {at} has {} points, but the first has {columns}", row.len())
            })?;
            check_row(row, weights)?;
        }
        let (size, point) = (size(rows.iter().flatten()), |row: usize, column: usize| {
            (rows[row][column], weights[row][column])
        });
        let along_u: Vec<_> =
            (0..rows.len()).map(|row| ends(u, |column| point(row, column))).collect();
        let along_v: Vec<_> =
            (0..columns).map(|column| ends(v, |row| point(row, column))).collect();
        Ok(Self {
            form: NurbsSurfaceForm::General,
            degree_u,
            degree_v,
            closed_u: all_meet(&along_u, size),
            closed_v: all_meet(&along_v, size),
            polynomial: weights.iter().flatten().all(|&weight| weight == weights[0][0]),
            periodic_u: false,
            periodic_v: false,
            range_u: u.range(),
            range_v: v.range(),
            knots_u,
            knots_v,
            weights,
            control_points: rows,
            transform: None,
        })
    }
}
