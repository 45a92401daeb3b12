//! Checked constructors for NURBS, which work out the flags and the ranges.

use super::{NurbsCurve, NurbsCurveForm, NurbsSurface, NurbsSurfaceForm};
use super::{require, require_finite};
use crate::error::{Error, Result};
use crate::math::{Basis, Vec3, Vec4, nurbs};

/// Points coincide, or lie in a plane, if they do so to within this fraction of the largest
/// distance of a control point from the origin. It allows only for the rounding of arithmetic.
const TOLERANCE: f64 = 1e-12;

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

    /// As [`NurbsCurve::new`], with a weight for each control point.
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
        let basis = require_basis(degree, &knots, control_points.len(), "knots")?;
        require_row(&control_points, &weights)?;

        let tolerance = tolerance_for(control_points.iter());
        let normal = plane_normal(&control_points, tolerance);
        let control_point =
            |index: usize| Vec4::weighted(control_points[index].into(), weights[index]);
        let closed = Ends::of(basis, &control_point).meet(tolerance);

        Ok(Self {
            form: NurbsCurveForm::General,
            degree,
            planar: normal.is_some(),
            closed,
            polynomial: weights.iter().all(|&weight| weight == weights[0]),
            periodic: false,
            range: basis.range(),
            knots,
            weights,
            control_points,
            normal: normal.unwrap_or(Vec3::ZERO).into(),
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

    /// As [`NurbsSurface::new`], with a weight for each control point, in the same rows.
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
        let column_count = rows.first().map_or(0, Vec::len);
        let basis_u = require_basis(degree_u, &knots_u, column_count, "knots_u")?;
        let basis_v = require_basis(degree_v, &knots_v, rows.len(), "knots_v")?;
        require_grid(&rows, &weights, column_count)?;

        let tolerance = tolerance_for(rows.iter().flatten());
        let control_point = |row: usize, column: usize| {
            Vec4::weighted(rows[row][column].into(), weights[row][column])
        };
        let row_ends: Vec<Ends> = (0..rows.len())
            .map(|row| Ends::of(basis_u, &|column| control_point(row, column)))
            .collect();
        let column_ends: Vec<Ends> = (0..column_count)
            .map(|column| Ends::of(basis_v, &|row| control_point(row, column)))
            .collect();

        Ok(Self {
            form: NurbsSurfaceForm::General,
            degree_u,
            degree_v,
            closed_u: is_surface_closed(&row_ends, tolerance),
            closed_v: is_surface_closed(&column_ends, tolerance),
            polynomial: weights.iter().flatten().all(|&weight| weight == weights[0][0]),
            periodic_u: false,
            periodic_v: false,
            range_u: basis_u.range(),
            range_v: basis_v.range(),
            knots_u,
            knots_v,
            weights,
            control_points: rows,
            transform: None,
        })
    }
}

/// Checks the degree and knots of one direction, which has `point_count` control points. An error
/// in the knots names `field`.
fn require_basis<'a>(
    degree: u32,
    knots: &'a [f64],
    point_count: usize,
    field: &str,
) -> Result<Basis<'a>> {
    let degree = degree as usize;
    require(degree >= 1, "degree", || "the degree must be 1 or more".to_owned())?;
    require(point_count > degree, "control_points", || {
        format!("degree {degree} needs {} control points or more, not {point_count}", degree + 1)
    })?;

    let wanted = point_count + degree + 1;
    require(knots.len() == wanted, field, || {
        format!(
            "{point_count} control points of degree {degree} need {wanted} knots, not {}",
            knots.len()
        )
    })?;
    require_finite(knots, field)?;
    for (index, pair) in knots.windows(2).enumerate() {
        let [knot, next] = [pair[0], pair[1]];
        require(knot <= next, field, || {
            format!("knots may not decrease, but knot {index} is {knot} and the next is {next}")
        })?;
    }

    let basis = Basis { degree, knots };
    let [first, last] = basis.range();
    require(first < last, field, || {
        format!("the knots leave no range: it starts and ends at {first}")
    })?;
    if let Some(run) = basis.first_overlong_run() {
        let knot = run[0];
        let message = format!(
            "the knot {knot} stands {} times, and degree {degree} allows {}",
            run.len(),
            basis.max_multiplicity(knot)
        );
        return Err(Error::invalid(message).in_field(field));
    }
    Ok(basis)
}

/// Checks that each point is finite, and has one positive weight.
fn require_row(points: &[[f64; 3]], weights: &[f64]) -> Result<()> {
    require_finite(points.as_flattened(), "control_points")?;
    require(weights.len() == points.len(), "weights", || {
        format!("{} control points need as many weights, not {}", points.len(), weights.len())
    })?;
    for &weight in weights {
        require(weight > 0.0 && weight.is_finite(), "weights", || {
            format!("each weight must be positive, not {weight}")
        })?;
    }
    Ok(())
}

/// Checks that each row has `column_count` points, and passes [`require_row`].
fn require_grid(rows: &[Vec<[f64; 3]>], weights: &[Vec<f64>], column_count: usize) -> Result<()> {
    require(weights.len() == rows.len(), "weights", || {
        format!("{} rows need as many rows of weights, not {}", rows.len(), weights.len())
    })?;
    for (index, (row, row_weights)) in rows.iter().zip(weights).enumerate() {
        require(row.len() == column_count, "control_points", || {
            format!("row {index} has {} points, but the first has {column_count}", row.len())
        })?;
        require_row(row, row_weights)?;
    }
    Ok(())
}

/// [`TOLERANCE`] as a length, for a spline with these control points.
fn tolerance_for<'a>(points: impl Iterator<Item = &'a [f64; 3]>) -> f64 {
    let distances = points.map(|&point| Vec3::from(point).robust_length());
    TOLERANCE * distances.fold(0.0, f64::max)
}

/// The homogeneous points at the two ends of a curve, or of one row or column of a surface.
struct Ends {
    start: Vec4,
    end: Vec4,
}

impl Ends {
    fn of(basis: Basis<'_>, control_point: &dyn Fn(usize) -> Vec4) -> Self {
        let [start, end] =
            basis.range().map(|parameter| nurbs::curve_point(basis, parameter, control_point));
        Self { start, end }
    }

    fn meet(&self, tolerance: f64) -> bool {
        (self.start.position() - self.end.position()).robust_length() <= tolerance
    }

    fn weight_ratio(&self) -> f64 {
        self.start.w / self.end.w
    }
}

/// Whether two opposite boundaries of a surface are the same curve, given the ends of each row or
/// column between them. Their control points must coincide, and their weights be in proportion.
fn is_surface_closed(all_ends: &[Ends], tolerance: f64) -> bool {
    all_ends.iter().all(|ends| {
        let relative_ratio = ends.weight_ratio() / all_ends[0].weight_ratio();
        ends.meet(tolerance) && (relative_ratio - 1.0).abs() <= TOLERANCE
    })
}

/// The unit normal of a plane that all `points` are within `tolerance` of, if one is found.
///
/// The plane tried is that of a wide triangle: the first point, the point farthest from it, and
/// the point farthest from the line through those two. The normal's largest component is positive.
fn plane_normal(points: &[[f64; 3]], tolerance: f64) -> Option<Vec3> {
    let offsets = || points.iter().map(|&point| Vec3::from(point) - Vec3::from(points[0]));
    let longer = |a: Vec3, b: Vec3| if b.robust_length() > a.robust_length() { b } else { a };

    let Some(along) = offsets().fold(Vec3::ZERO, longer).robust_normalize() else {
        // The points coincide.
        return Some(Vec3::Z);
    };
    let across = offsets().map(|offset| along.cross(offset)).fold(Vec3::ZERO, longer);
    let normal = if across.robust_length() > tolerance {
        across
    } else {
        // The points are in a line, and any plane through it will do.
        longer(along.cross(Vec3::Y), Vec3::X.cross(along))
    };

    let normal = with_largest_component_positive(normal.robust_normalize()?);
    offsets().all(|offset| offset.dot(normal).abs() <= tolerance).then_some(normal)
}

/// `vector` or its opposite. Of components that are equally large, the first decides.
fn with_largest_component_positive(vector: Vec3) -> Vec3 {
    let mut largest: f64 = 0.0;
    for component in vector.to_array() {
        if component.abs() > largest.abs() {
            largest = component;
        }
    }
    // Adding zero turns -0 into 0.
    vector * largest.signum() + 0.0
}
