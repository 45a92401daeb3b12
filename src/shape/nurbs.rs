//! The data of NURBS curves and surfaces: validated, with clamped knots, and ready to evaluate.

use super::numeric::{MAX_DEGREE, Spline};
use crate::entities;
use crate::error::{Error, Result};
use crate::math::nurbs::{self, CurveValue, SurfaceValue, derivative_in_space};
use crate::math::{Basis, Placement, Vec3, Vec4};

/// The data of a rational B-spline curve. Its knots are clamped.
#[derive(Clone, Debug, PartialEq)]
pub struct NurbsCurve(pub(super) Spline);

/// The data of a rational B-spline surface. Its knots are clamped.
#[derive(Clone, Debug, PartialEq)]
pub struct NurbsSurface {
    pub(super) degree_u: usize,
    pub(super) knots_u: Vec<f64>,
    /// The surface as one spline in v, whose control points are whole rows along u.
    pub(super) along_v: Spline,
}

impl NurbsCurve {
    /// The degree.
    pub fn degree(&self) -> u32 {
        self.0.degree as u32
    }

    /// The knots.
    pub fn knots(&self) -> &[f64] {
        &self.0.knots
    }

    /// The control points, not multiplied by their weights.
    pub fn control_points(&self) -> Vec<[f64; 3]> {
        positions(&self.0.points)
    }

    /// The weight of each control point.
    pub fn weights(&self) -> Vec<f64> {
        self.0.points.iter().map(|point| point.w).collect()
    }

    /// The curve of an entity (126), over the whole range of its knots and without its matrix.
    pub(super) fn from_entity(curve: &entities::NurbsCurve) -> Result<Self> {
        let degree = require_basis(curve.degree, &curve.knots, curve.control_points.len())?;
        require_one_weight_each(curve.weights.len() == curve.control_points.len())?;

        let points =
            weighted_points(curve.control_points.iter(), curve.weights.iter(), curve.polynomial)?;
        let spline = Spline { degree, knots: curve.knots.clone(), width: 1, points };
        Ok(Self(with_clean_knots(spline)))
    }

    /// The point at `parameter` and the first derivative there. The curve continues a little way
    /// past its knots; see [`Basis::limit_extrapolation`].
    pub(super) fn evaluate(&self, parameter: f64) -> (Vec3, Vec3) {
        let basis = self.0.basis();
        let parameter = basis.limit_extrapolation(parameter);
        let CurveValue { point, derivative } = nurbs::evaluate_curve(basis, parameter, |indexes| {
            self.0.points[indexes].iter().copied()
        });
        (point.position(), derivative_in_space(point, derivative))
    }
}

impl NurbsSurface {
    /// The degrees in u and in v.
    pub fn degrees(&self) -> [u32; 2] {
        [self.degree_u as u32, self.along_v.degree as u32]
    }

    /// The knots in u and in v.
    pub fn knots(&self) -> [&[f64]; 2] {
        [&self.knots_u, &self.along_v.knots]
    }

    /// The control points, not multiplied by their weights, in rows that each run along u.
    pub fn control_points(&self) -> Vec<Vec<[f64; 3]>> {
        self.along_v.rows().map(positions).collect()
    }

    /// The weight of each control point, in the same rows.
    pub fn weights(&self) -> Vec<Vec<f64>> {
        self.along_v.rows().map(|row| row.iter().map(|point| point.w).collect()).collect()
    }

    /// The surface of an entity (128), over the whole ranges of its knots and without its matrix.
    pub(super) fn from_entity(surface: &entities::NurbsSurface) -> Result<Self> {
        let rows = &surface.control_points;
        let weights = &surface.weights;
        let width = rows.first().map_or(0, Vec::len);
        let degree_u = require_basis(surface.degree_u, &surface.knots_u, width)?;
        let degree_v = require_basis(surface.degree_v, &surface.knots_v, rows.len())?;
        require_one_weight_each(
            weights.len() == rows.len()
                && rows.iter().all(|row| row.len() == width)
                && weights.iter().all(|row| row.len() == width),
        )?;

        let points =
            weighted_points(rows.iter().flatten(), weights.iter().flatten(), surface.polynomial)?;
        let along_v = Spline { degree: degree_v, knots: surface.knots_v.clone(), width, points };
        let as_given = Self { degree_u, knots_u: surface.knots_u.clone(), along_v };
        Ok(as_given.map(|_, spline| with_clean_knots(spline)))
    }

    /// The surface whose rows along u are `rows`, which must share their degree and knots.
    /// `degree` and `knots` are those in v.
    pub(super) fn from_rows(rows: &[Spline], degree: usize, knots: Vec<f64>) -> Self {
        let points = rows.iter().flat_map(|row| row.points.iter().copied()).collect();
        let along_v = Spline { degree, knots, width: rows[0].points.len(), points };
        Self { degree_u: rows[0].degree, knots_u: rows[0].knots.clone(), along_v }
    }

    /// The same surface with u and v exchanged.
    pub(super) fn transposed(&self) -> Self {
        let Spline { degree, knots, width, points } = &self.along_v;
        let columns =
            (0..*width).flat_map(|column| points.iter().skip(column).step_by(*width).copied());
        let along_v = Spline {
            degree: self.degree_u,
            knots: self.knots_u.clone(),
            width: points.len() / width,
            points: columns.collect(),
        };
        Self { degree_u: *degree, knots_u: knots.clone(), along_v }
    }

    /// Applies `change` to the spline along v, which is axis 1, and then to that along u, axis 0.
    pub(super) fn map(mut self, change: impl Fn(usize, Spline) -> Spline) -> Self {
        // Only v is stored as a spline. One transposition brings u there, and the next undoes it.
        for axis in [1, 0] {
            self.along_v = change(axis, self.along_v);
            self = self.transposed();
        }
        self
    }

    pub(super) fn transformed(self, placement: &Placement) -> Self {
        Self { along_v: self.along_v.transformed(placement), ..self }
    }

    /// The basis in u if `axis` is 0, and otherwise that in v.
    pub(super) fn basis(&self, axis: usize) -> Basis<'_> {
        if axis == 0 {
            Basis { degree: self.degree_u, knots: &self.knots_u }
        } else {
            self.along_v.basis()
        }
    }

    /// The curve along u at `v`.
    pub(super) fn row_at(&self, v: f64) -> Spline {
        Spline {
            degree: self.degree_u,
            knots: self.knots_u.clone(),
            width: 1,
            points: self.along_v.row_at(v),
        }
    }

    /// The point at (u, v), and the partial derivatives in u and in v. The surface continues a
    /// little way past its knots; see [`Basis::limit_extrapolation`].
    pub(super) fn evaluate(&self, u: f64, v: f64) -> [Vec3; 3] {
        let bases = [self.basis(0), self.basis(1)];
        let parameters = [bases[0].limit_extrapolation(u), bases[1].limit_extrapolation(v)];

        let SurfaceValue { point, du, dv } =
            nurbs::evaluate_surface(bases, parameters, |row, columns| {
                let row_start = row * self.along_v.width;
                let indexes = row_start + columns.start..row_start + columns.end;
                self.along_v.points[indexes].iter().copied()
            });
        [point.position(), derivative_in_space(point, du), derivative_in_space(point, dv)]
    }
}

fn positions(points: &[Vec4]) -> Vec<[f64; 3]> {
    points.iter().map(|point| point.position().into()).collect()
}

/// Checks that a basis for `point_count` control points can be evaluated, and returns its degree.
///
/// This is laxer than the entities' constructors, since files hold knots that repeat too often.
fn require_basis(degree: u32, knots: &[f64], point_count: usize) -> Result<usize> {
    let degree = degree as usize;
    if !(1..=MAX_DEGREE).contains(&degree) {
        return Err(Error::invalid(format!(
            "the degree is {degree}, and a shape's must be from 1 to {MAX_DEGREE}"
        )));
    }

    let knot_count = knots.len();
    if point_count <= degree || knot_count != point_count + degree + 1 {
        return Err(Error::invalid(format!(
            "{point_count} control points and {knot_count} knots do not suit degree {degree}"
        )));
    }

    let [first, last] = Basis { degree, knots }.range();
    if !knots.is_sorted() || first >= last || !(last - first).is_finite() {
        return Err(Error::invalid("the knots decrease, or leave no range"));
    }
    Ok(degree)
}

fn require_one_weight_each(lengths_agree: bool) -> Result<()> {
    entities::require(lengths_agree, "weights", || {
        "each control point needs one weight, in rows that are all equally long".to_owned()
    })
}

/// The control points in homogeneous form. Each must be finite, and have a positive weight.
///
/// A polynomial spline has no use for its weights, and some writers leave them 0, which is then
/// read as 1. If any weight is positive they are all used, since writers get the flag wrong too.
fn weighted_points<'a>(
    points: impl Iterator<Item = &'a [f64; 3]>,
    weights: impl Iterator<Item = &'a f64> + Clone,
    is_polynomial: bool,
) -> Result<Vec<Vec4>> {
    let are_weights_unused = is_polynomial && weights.clone().all(|&weight| weight <= 0.0);

    let mut weighted = Vec::new();
    for (&point, &weight) in points.zip(weights) {
        let weight = if are_weights_unused { 1.0 } else { weight };
        let point = Vec4::weighted(point.into(), weight);
        if weight <= 0.0 || !point.is_finite() {
            return Err(Error::invalid(format!("each weight must be positive, not {weight}")));
        }
        weighted.push(point);
    }
    Ok(weighted)
}

/// Clamps both ends of `spline`, and removes the inner knots that repeat too often.
fn with_clean_knots(spline: Spline) -> Spline {
    spline.part(spline.range()).made_continuous()
}
