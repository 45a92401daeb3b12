//! NURBS curves and surfaces, with clamped knots.

use super::numeric::{MAX_DEGREE, Spline};
use crate::entities;
use crate::error::{Error, Result};
use crate::math::{Basis, BasisValues, Placement, Vec3, Vec4};

/// Up to this order, evaluation has little scratch space to clear.
const SMALL: usize = 6;
const LARGE: usize = MAX_DEGREE + 1;

/// The data of a rational B-spline curve. Its knots are clamped.
#[derive(Clone, Debug, PartialEq)]
pub struct NurbsCurve(pub(super) Spline);

/// The data of a rational B-spline surface. Its knots are clamped.
#[derive(Clone, Debug, PartialEq)]
pub struct NurbsSurface {
    pub(super) degree_u: usize,
    pub(super) knots_u: Vec<f64>,
    pub(super) along_v: Spline,
}

fn position(point: &Vec4) -> [f64; 3] {
    (point.xyz() / point.w).into()
}

/// A point and one of its derivatives, from their weighted forms.
#[inline]
fn slope(point: Vec4, derivative: Vec4) -> Vec3 {
    (derivative.xyz() - point.xyz() * (derivative.w / point.w)) / point.w
}

/// Refuses only what cannot be evaluated. Files are held to no more.
fn require_basis(degree: u32, knots: &[f64], points: usize) -> Result<usize> {
    let degree = degree as usize;
    let fault = if !(1..=MAX_DEGREE).contains(&degree) {
        format!("the degree is {degree}, and a shape's must be from 1 to {MAX_DEGREE}")
    } else if points <= degree || knots.len() != points + degree + 1 {
        format!("{points} control points and {} knots do not suit degree {degree}", knots.len())
    } else if !knots.is_sorted()
        || knots[degree] >= knots[points]
        || !(knots[points] - knots[degree]).is_finite()
    {
        "the knots decrease, or leave no range".to_owned()
    } else {
        return Ok(degree);
    };
    Err(Error::invalid(fault))
}

fn require_lengths(agree: bool) -> Result<()> {
    entities::require(agree, "weights", || {
        "each control point needs one weight, in rows that are all equally long".to_owned()
    })
}

/// A polynomial spline has no use for its weights, and some writers leave them 0. If any weight
/// is positive they are all believed, since writers get the flag wrong too.
fn weighted<'a>(
    points: impl Iterator<Item = &'a [f64; 3]>,
    weights: impl Iterator<Item = &'a f64> + Clone,
    is_polynomial: bool,
) -> Result<Vec<Vec4>> {
    let are_unused = is_polynomial && weights.clone().all(|&weight| weight <= 0.0);
    let weigh = |(point, &weight): (&[f64; 3], &f64)| {
        let weight = if are_unused { 1.0 } else { weight };
        let point = Vec3::from(*point).extend(1.0) * weight;
        let fault = || Error::invalid(format!("each weight must be positive, not {weight}"));
        (weight > 0.0 && point.is_finite()).then_some(point).ok_or_else(fault)
    };
    points.zip(weights).map(weigh).collect()
}

fn tidied(spline: Spline) -> Spline {
    spline.segment(spline.range()).mended()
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
        self.0.points.iter().map(position).collect()
    }

    /// The weight of each control point.
    pub fn weights(&self) -> Vec<f64> {
        self.0.points.iter().map(|point| point.w).collect()
    }

    pub(super) fn from_entity(curve: &entities::NurbsCurve) -> Result<Self> {
        let degree = require_basis(curve.degree, &curve.knots, curve.control_points.len())?;
        require_lengths(curve.weights.len() == curve.control_points.len())?;
        let points = weighted(curve.control_points.iter(), curve.weights.iter(), curve.polynomial)?;
        Ok(Self(tidied(Spline { degree, knots: curve.knots.clone(), width: 1, points })))
    }

    pub(super) fn evaluate(&self, parameter: f64) -> (Vec3, Vec3) {
        if self.0.degree < SMALL {
            self.evaluate_in::<SMALL>(parameter)
        } else {
            self.evaluate_in::<LARGE>(parameter)
        }
    }

    fn evaluate_in<const N: usize>(&self, parameter: f64) -> (Vec3, Vec3) {
        let weights = BasisValues::<N>::at(self.0.basis(), parameter);
        let [point, derivative] =
            blend(&self.0.points[weights.first..][..=self.0.degree], &weights);
        (point.xyz() / point.w, slope(point, derivative))
    }
}

#[inline]
fn blend<const N: usize>(points: &[Vec4], weights: &BasisValues<N>) -> [Vec4; 2] {
    let mut sums = [Vec4::ZERO; 2];
    for ((point, value), slope) in points.iter().zip(weights.values).zip(weights.slopes) {
        sums = [sums[0] + *point * value, sums[1] + *point * slope];
    }
    sums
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
        self.along_v.rows().map(|row| row.iter().map(position).collect()).collect()
    }

    /// The weight of each control point, in the same rows.
    pub fn weights(&self) -> Vec<Vec<f64>> {
        self.along_v.rows().map(|row| row.iter().map(|point| point.w).collect()).collect()
    }

    pub(super) fn from_entity(surface: &entities::NurbsSurface) -> Result<Self> {
        let (rows, width) =
            (&surface.control_points, surface.control_points.first().map_or(0, Vec::len));
        let degree_u = require_basis(surface.degree_u, &surface.knots_u, width)?;
        let degree = require_basis(surface.degree_v, &surface.knots_v, rows.len())?;
        let mut widths = rows.iter().map(Vec::len).chain(surface.weights.iter().map(Vec::len));
        require_lengths(surface.weights.len() == rows.len() && widths.all(|other| other == width))?;
        let points =
            weighted(rows.iter().flatten(), surface.weights.iter().flatten(), surface.polynomial)?;
        let along_v = Spline { degree, knots: surface.knots_v.clone(), width, points };
        Ok(Self { degree_u, knots_u: surface.knots_u.clone(), along_v }
            .map(|_, spline| tidied(spline)))
    }

    /// The surface whose rows along u are `rows`, which share their knots.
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

    /// Applies `change` to the spline along each axis in turn.
    pub(super) fn map(self, change: impl Fn(usize, Spline) -> Spline) -> Self {
        [1, 0].into_iter().fold(self, |surface, axis| {
            Self { along_v: change(axis, surface.along_v), ..surface }.transposed()
        })
    }

    pub(super) fn transformed(self, placement: &Placement) -> Self {
        Self { along_v: self.along_v.transformed(placement), ..self }
    }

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

    pub(super) fn evaluate(&self, u: f64, v: f64) -> [Vec3; 3] {
        if self.degree_u.max(self.along_v.degree) < SMALL {
            self.evaluate_in::<SMALL>(u, v)
        } else {
            self.evaluate_in::<LARGE>(u, v)
        }
    }

    fn evaluate_in<const N: usize>(&self, u: f64, v: f64) -> [Vec3; 3] {
        let (along, across) =
            (BasisValues::<N>::at(self.basis(0), u), BasisValues::<N>::at(self.basis(1), v));
        let [mut point, mut by_u, mut by_v] = [Vec4::ZERO; 3];
        for row in 0..=self.along_v.degree {
            let first = (across.first + row) * self.along_v.width + along.first;
            let [value, derivative] =
                blend(&self.along_v.points[first..=first + self.degree_u], &along);
            point += value * across.values[row];
            by_u += derivative * across.values[row];
            by_v += value * across.slopes[row];
        }
        [point.xyz() / point.w, slope(point, by_u), slope(point, by_v)]
    }
}
