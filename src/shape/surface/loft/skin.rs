//! The surface through compatible curves: each column of their control points is interpolated.

use crate::error::{Error, Result};
use crate::math::{Bounds, Vec3, Vec4};
use crate::shape::numeric::{End, Ends, Interpolant, Spline, make_compatible};
use crate::shape::{Curve, NurbsSurface};

/// The most control points of a loft, which take about a gigabyte while it is built. Sections that
/// share no knots each get those of all the others, so the count grows as the square of theirs.
pub(in crate::shape) const MAX_CONTROL_POINTS: usize = 12_000_000;

/// An interpolated weight may fall to this fraction of the least in its column. Nearer to zero, it
/// would throw its control point far out.
const MIN_WEIGHT_FRACTION: f64 = 0.5;

/// Converts curves to splines of one degree and one knot vector. `tolerance` is for those that have
/// no exact form, and is the size up to which a curve is a point.
pub(in crate::shape) fn compatible_rows(
    curves: &[Curve],
    tolerance: f64,
    max_points: usize,
) -> Result<Vec<Spline>> {
    let mut splines = Vec::with_capacity(curves.len());
    for (index, curve) in curves.iter().enumerate() {
        let fit = curve.to_spline(tolerance).require_within(tolerance);
        let (spline, _) = fit.map_err(|error| in_section(error, index))?;
        splines.push(spline);
    }
    let mut rows = make_compatible(splines, max_points).ok_or_else(too_large)?;

    // A point takes the weights of its neighbor, so that circles stay round on the way to it.
    for index in 0..rows.len() {
        let points = &rows[index].points;
        if points.iter().map(|point| point.position()).collect::<Bounds>().diagonal() <= tolerance {
            let tip = points[0].position();
            let neighbor = &rows[if index == 0 { 1 } else { index - 1 }].points;
            rows[index].points =
                neighbor.iter().map(|point| Vec4::weighted(tip, point.w)).collect();
        }
    }
    Ok(rows)
}

pub(super) fn too_large() -> Error {
    Error::invalid(
        "the sections have so many different knots or corners that the loft would be too large; use fewer sections, or simplify them with `Curve::approximate`",
    )
}

/// Makes an error name the section that it is about.
pub(in crate::shape) fn in_section(error: Error, index: usize) -> Error {
    error.reworded(|message| format!("section {index}: {message}"))
}

/// The mean distance between the control points of two compatible curves.
pub(in crate::shape) fn mean_distance(first: &Spline, second: &Spline) -> f64 {
    let pairs = first.points.iter().zip(&second.points);
    pairs.map(|(a, b)| a.position().distance(b.position())).sum::<f64>() / first.points.len() as f64
}

/// The surface that is each of `rows` at its value of v in `parameters`, which go from 0 to 1.
///
/// Two rows give a ruled surface. More give a C2 cubic in homogeneous coordinates, or a C1 cubic if
/// the weights differ so much that the former would bring one near zero.
pub(in crate::shape) fn skin(rows: &[Spline], parameters: &[f64], end: End) -> NurbsSurface {
    if rows.len() == 2 {
        return NurbsSurface::from_rows(rows, 1, vec![0.0, 0.0, 1.0, 1.0]);
    }

    let ends = Ends::Open([end; 2]);
    let columns = (0..rows[0].points.len())
        .map(|index| rows.iter().map(|row| row.points[index]).collect::<Vec<Vec4>>());
    let smooth: Option<Vec<Spline>> =
        columns.clone().map(|column| smooth_column(&column, parameters, ends)).collect();
    let splines = smooth.unwrap_or_else(|| {
        columns.map(|column| column_with_level_weights(&column, parameters, ends)).collect()
    });
    NurbsSurface::from_rows(&splines, rows[0].degree, rows[0].knots.clone()).transposed()
}

/// Interpolates in homogeneous coordinates. Returns `None` if a weight comes too near zero.
fn smooth_column(column: &[Vec4], parameters: &[f64], ends: Ends) -> Option<Spline> {
    let weighted: Vec<Vec3> = column.iter().map(|point| point.xyz()).collect();
    let weights: Vec<Vec3> = column.iter().map(|point| Vec3::splat(point.w)).collect();
    let least_weight = column.iter().map(|point| point.w).fold(f64::INFINITY, f64::min);

    let mut spline = Interpolant::new(parameters, &weighted, ends).to_spline();
    let new_weights = Interpolant::new(parameters, &weights, ends).control_points();
    for (point, weight) in spline.points.iter_mut().zip(new_weights) {
        point.w = weight.x;
    }
    spline
        .points
        .iter()
        .all(|point| point.w >= MIN_WEIGHT_FRACTION * least_weight)
        .then_some(spline)
}

/// Interpolates the positions, and gives each Bézier point the weight of the nearer row. The weight
/// then has no slope at a row, so the curve is C1 there.
fn column_with_level_weights(column: &[Vec4], parameters: &[f64], ends: Ends) -> Spline {
    let positions: Vec<Vec3> = column.iter().map(|point| point.position()).collect();
    let interpolant = Interpolant::new(parameters, &positions, ends);

    let mut points = vec![column[0]];
    for (span, pair) in column.windows(2).enumerate() {
        let [_, after_start, before_end, _] = interpolant.bezier(span);
        points.push(Vec4::weighted(after_start, pair[0].w));
        points.push(Vec4::weighted(before_end, pair[1].w));
        points.push(pair[1]);
    }
    Spline { degree: 3, knots: Spline::cubic_knots(parameters), width: 1, points }
}
