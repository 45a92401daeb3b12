//! NURBS curves (126) and surfaces (128).
//!
//! The roles have no range of parameters. So an entity that uses only a part of its knots is read
//! as that part, by knot insertion, and any other is read with its values as they are.

use super::{always_fits, decode, push_integers, push_reals};
use crate::entities::{NurbsCurve, NurbsSurface};
use crate::error::{Error, Result};
use crate::layout::{Codec, Geometry, GeometryRole, Reading, Written};
use crate::math::{Basis, Spline, Vec4, stated_range, width};
use crate::record::Cell;

pub(super) const CURVE: Codec = Codec { write: write_curve, read: read_curve, fit: always_fits };
pub(super) const SURFACE: Codec =
    Codec { write: write_surface, read: read_surface, fit: always_fits };

/// Weights that differ by no more than this fraction are equal, and so have no effect. It allows
/// for the rounding of knot insertion.
const WEIGHT_ROUNDING: f64 = 1e-12;

/// A stated range that is short of the knots' by no more than this fraction is their whole range.
/// It allows only for the rounding of arithmetic.
const RANGE_ROUNDING: f64 = 1e-12;

/// The highest degree that is cut to a range. The work grows with the square of the degree, and
/// Open CASCADE stops at 25.
const MAX_CUT_DEGREE: usize = 31;

fn write_curve(curve: Geometry, cells: &mut Vec<Cell>) -> Result<Written> {
    let Geometry { degree_u: degree, knots_u: knots, points, weights, .. } = curve;
    let curve = if weights.is_empty() {
        NurbsCurve::new(degree, knots, points)?
    } else {
        NurbsCurve::rational(degree, knots, points, weights)?
    };

    push_integers(cells, [curve.control_points.len() - 1, degree as usize]);
    push_integers(
        cells,
        [curve.planar, curve.closed, curve.polynomial, curve.periodic].map(usize::from),
    );
    push_reals(cells, &curve.knots);
    push_reals(cells, &curve.weights);
    push_reals(cells, curve.control_points.as_flattened());
    push_reals(cells, &curve.range);
    push_reals(cells, &curve.normal);
    Ok(Written::default())
}

fn write_surface(surface: Geometry, cells: &mut Vec<Cell>) -> Result<Written> {
    let Geometry { degree_u, degree_v, knots_u, knots_v, control_grid, weight_grid, .. } = surface;
    for (degree, name) in [(degree_u, "degree_u"), (degree_v, "degree_v")] {
        if degree == 0 {
            return Err(Error::invalid("the degree must be 1 or more").in_field(name));
        }
    }

    let degrees = [degree_u, degree_v];
    let knots = [knots_u, knots_v];
    require_rows_along_u(degrees, &knots, &control_grid)?;
    let surface = if weight_grid.is_empty() {
        NurbsSurface::new(degrees, knots, control_grid)?
    } else {
        NurbsSurface::rational(degrees, knots, control_grid, weight_grid)?
    };

    let rows = &surface.control_points;
    let NurbsSurface { closed_u, closed_v, polynomial, periodic_u, periodic_v, .. } = surface;
    push_integers(cells, [rows[0].len() - 1, rows.len() - 1, degree_u as usize, degree_v as usize]);
    push_integers(cells, [closed_u, closed_v, polynomial, periodic_u, periodic_v].map(usize::from));
    push_reals(cells, &surface.knots_u);
    push_reals(cells, &surface.knots_v);
    surface.weights.iter().for_each(|row| push_reals(cells, row));
    rows.iter().for_each(|row| push_reals(cells, row.as_flattened()));
    push_reals(cells, [surface.range_u, surface.range_v].as_flattened());
    Ok(Written::default())
}

/// Gives a grid that is only transposed an error that says so. Many libraries index by u first.
fn require_rows_along_u(
    degrees: [u32; 2],
    knots: &[Vec<f64>; 2],
    rows: &[Vec<[f64; 3]>],
) -> Result<()> {
    let [along_u, along_v] =
        [0, 1].map(|axis| knots[axis].len().saturating_sub(degrees[axis] as usize + 1));
    let row_length = rows.first().map_or(0, Vec::len);
    if along_u == along_v || (rows.len(), row_length) != (along_u, along_v) {
        return Ok(());
    }

    let message = format!(
        "each row runs along u, so the knots need {along_v} rows of {along_u} points, not \
         {along_u} of {along_v}; exchange u and v"
    );
    Err(Error::invalid(message).in_field("control_points"))
}

fn read_curve(reading: &Reading<'_>) -> Result<Geometry> {
    let NurbsCurve { degree, knots, control_points, weights, polynomial, range, .. } =
        decode(reading)?;
    let mut net = Net { points: vec![control_points], weights: vec![weights] };
    net.check_weights(polynomial)?;
    let knots = net.cut_rows(degree, knots, range)?;

    let mut curve = Geometry { degree_u: degree, knots_u: knots, ..Geometry::default() };
    net.finish(reading, GeometryRole::Weights, &mut curve)?;
    curve.points = net.points.concat();
    curve.weights = net.weights.concat();
    Ok(curve)
}

fn read_surface(reading: &Reading<'_>) -> Result<Geometry> {
    let entity: NurbsSurface = decode(reading)?;
    let NurbsSurface { degree_u, degree_v, range_u, range_v, .. } = entity;
    let mut net = Net { points: entity.control_points, weights: entity.weights };
    net.check_weights(entity.polynomial)?;

    let knots_u = net.cut_rows(degree_u, entity.knots_u, range_u)?;
    net.transpose();
    let knots_v = net.cut_rows(degree_v, entity.knots_v, range_v)?;
    net.transpose();

    let mut surface = Geometry { degree_u, degree_v, knots_u, knots_v, ..Geometry::default() };
    net.finish(reading, GeometryRole::WeightGrid, &mut surface)?;
    surface.control_grid = net.points;
    surface.weight_grid = net.weights;
    Ok(surface)
}

/// The range of a record's knots. It is an error if they cannot be those of a spline.
fn checked_range(degree: usize, knots: &[f64], point_count: usize) -> Result<[f64; 2]> {
    if degree == 0 {
        return Err(Error::mismatch("its degree must be 1 or more, not 0"));
    }
    if point_count <= degree {
        return Err(Error::mismatch(format!(
            "a spline of degree {degree} needs more than {point_count} control points"
        )));
    }
    if !knots.is_sorted() {
        return Err(Error::mismatch("its knots decrease"));
    }

    let range @ [start, end] = Basis { degree, knots }.range();
    if start == end {
        return Err(Error::mismatch("its knots leave no range"));
    }
    match knots.chunk_by(|a, b| a == b).find(|run| run.len() > degree + 1) {
        Some(run) => Err(Error::mismatch(format!(
            "the knot {} occurs {} times, which is too often for degree {degree}",
            run[0],
            run.len()
        ))),
        None => Ok(range),
    }
}

/// Control points and their weights, in rows of equal length. A curve has one row.
struct Net {
    points: Vec<Vec<[f64; 3]>>,
    weights: Vec<Vec<f64>>,
}

impl Net {
    /// Refuses a weight that is not positive. Some writers leave all the weights of a polynomial
    /// spline at zero, and those become 1.
    fn check_weights(&mut self, is_polynomial: bool) -> Result<()> {
        if is_polynomial && self.weights.iter().flatten().all(|&weight| weight <= 0.0) {
            self.weights.iter_mut().for_each(|row| row.fill(1.0));
        }
        match self.weights.iter().flatten().find(|&&weight| weight <= 0.0) {
            Some(weight) => {
                Err(Error::mismatch(format!("each weight must be positive, not {weight}")))
            }
            None => Ok(()),
        }
    }

    /// Cuts each row to the range that the entity states, and returns the knots that it then has.
    fn cut_rows(&mut self, degree: u32, knots: Vec<f64>, stated: [f64; 2]) -> Result<Vec<f64>> {
        let degree = degree as usize;
        let point_count = self.points.first().map_or(0, Vec::len);
        let whole = checked_range(degree, &knots, point_count)?;
        if width(whole).is_infinite() && stated != whole {
            return Err(Error::mismatch("its knots are too far apart to cut it to its range"));
        }

        let range = stated_range(stated, whole);
        if width(range) >= (1.0 - RANGE_ROUNDING) * width(whole) {
            return Ok(knots);
        }
        if !width(range).is_normal() {
            return Err(Error::mismatch(format!("its range {range:?} is too narrow to cut it to")));
        }
        if degree > MAX_CUT_DEGREE {
            return Err(Error::mismatch(format!(
                "it uses only a part of its knots, and a spline of degree {degree} cannot be cut"
            )));
        }

        // A row of a `Spline` is what one basis function multiplies, which here is a column.
        self.transpose();
        let row_count = self.points[0].len();
        let weighted = self.points.iter().flatten().zip(self.weights.iter().flatten());
        let points =
            weighted.map(|(&point, &weight)| Vec4::weighted(point.into(), weight)).collect();
        let part = Spline { degree, knots, width: row_count, points }.part(range);

        let columns = || part.points.chunks_exact(row_count).map(<[Vec4]>::iter);
        self.points =
            columns().map(|column| column.map(|point| point.position().into()).collect()).collect();
        self.weights = columns().map(|column| column.map(|point| point.w).collect()).collect();
        self.transpose();
        Ok(part.knots)
    }

    fn transpose(&mut self) {
        fn transposed<T: Copy>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
            let length = rows.first().map_or(0, Vec::len);
            (0..length).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
        }
        self.points = transposed(&self.points);
        self.weights = transposed(&self.weights);
    }

    /// Places the points, and notes in `geometry` whether `role`, that of the weights, is needed.
    /// It is an error if it is, and the struct lacks it.
    fn finish(
        &mut self,
        reading: &Reading<'_>,
        role: GeometryRole,
        geometry: &mut Geometry,
    ) -> Result<()> {
        for point in self.points.iter_mut().flatten() {
            *point = reading.placement.apply(*point);
        }

        let all_equal = |value: f64| {
            self.weights
                .iter()
                .flatten()
                .all(|weight| (weight / value - 1.0).abs() <= WEIGHT_ROUNDING)
        };
        if !reading.roles.contains(role) && !all_equal(self.weights[0][0]) {
            return Err(Error::mismatch(
                "the spline is rational, and the struct has no field for its weights; add `weights`",
            ));
        }
        if !all_equal(1.0) {
            geometry.stated.insert(role);
        }
        Ok(())
    }
}
