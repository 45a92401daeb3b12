//! The surface through a list of curves, and the steps that a lofted solid shares with it.
//!
//! Closed curves become [`Ring`]s, whose starts [`align`] matches, and which [`strips`] cuts at
//! their corners. [`skin`](mod@skin) then makes curves compatible and interpolates across them.

mod align;
mod ring;
mod skin;
mod strips;

pub(in crate::shape) use ring::Ring;
pub(in crate::shape) use skin::{
    MAX_CONTROL_POINTS, compatible_rows, in_section, mean_distance, skin,
};
pub(in crate::shape) use strips::cut_into_strips;

use super::Surface;
use crate::error::{Error, Result};
use crate::math::{MIN_SPAN, Vec3};
use crate::shape::Curve;
use crate::shape::numeric::{End, Spacing, divide};

/// The tolerance of a lofted surface, as a fraction of the size of its largest curve. It is the
/// default of a body too.
const TOLERANCE: f64 = 1e-7;

/// The directions of two open curves are compared over this many equal steps.
const DIRECTION_STEPS: usize = 16;

/// The way from one ring to the next tells their directions if the product of its cosines with
/// their normals is over this. Otherwise it runs nearly in their planes.
const MIN_CROSSING: f64 = 0.05;

impl Surface {
    /// The NURBS surface through `curves`, which may be of any kinds, degrees and knots. u runs
    /// along the curves and v across them, both from 0 to 1.
    ///
    /// The curves are made compatible by degree elevation and knot insertion, so each lies exactly
    /// on the surface. Only an offset or a curve on a surface is fitted, to a ten-millionth of the
    /// largest curve's size. Two curves give a ruled surface, and more a cubic in v, by chord length.
    ///
    /// A curve that runs against the one before it is reversed. If all are closed, their starts and
    /// corners are matched as in [`Body::loft`](crate::shape::Body::loft). A curve may be a
    /// [point](Curve::from_point). The surface is not checked for crossing itself.
    ///
    /// ```
    /// use iges::shape::{Curve, Surface};
    ///
    /// let eaves = Curve::line([0.0, 0.0, 0.0], [4.0, 0.0, 0.0])?;
    /// let arch = Curve::arc_through([4.0, 3.0, 0.0], [2.0, 3.0, 1.0], [0.0, 3.0, 0.0])?;
    /// let roof = Surface::loft([eaves, arch])?;
    /// assert!((roof.point([0.5, 1.0])[2] - 1.0).abs() < 1e-9);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are fewer than two curves, all are points, or two in a row coincide. Or if they
    /// have so many different knots that the surface would need over 12 million control points.
    pub fn loft(curves: impl IntoIterator<Item = Curve>) -> Result<Self> {
        let curves = checked_sections(curves)?;
        let size = curves.iter().map(|curve| curve.bounds().diagonal()).fold(0.0, f64::max);
        if !size.is_normal() {
            return Err(Error::invalid("every section is a point, so there is no surface"));
        }

        let tolerance = TOLERANCE * size;
        let curves = align_closed(&curves, tolerance)?.unwrap_or_else(|| align_open(curves));
        let rows = compatible_rows(&curves, tolerance, MAX_CONTROL_POINTS)?;

        let distances: Vec<f64> =
            rows.windows(2).map(|pair| mean_distance(&pair[0], &pair[1])).collect();
        let least = tolerance.max(MIN_SPAN * distances.iter().sum::<f64>());
        if let Some(index) = distances.iter().position(|&distance| distance <= least) {
            return Err(Error::invalid(format!("sections {index} and {} coincide", index + 1)));
        }
        let parameters = Spacing::ChordLength.parameters(&distances);
        Ok(Self::from_nurbs(skin(&rows, &parameters, End::NotAKnot)))
    }
}

/// Refuses fewer than two sections, and one that is too far out to work with.
pub(in crate::shape) fn checked_sections(
    curves: impl IntoIterator<Item = Curve>,
) -> Result<Vec<Curve>> {
    let curves: Vec<Curve> = curves.into_iter().collect();
    if curves.len() < 2 {
        let count = curves.len();
        return Err(Error::invalid(format!("a loft needs at least two sections, not {count}")));
    }
    for (index, curve) in curves.iter().enumerate() {
        curve.require_finite().map_err(|error| in_section(error, index))?;
    }
    Ok(curves)
}

/// Reverses each curve whose steps run, on the whole, against those of the curve before it.
fn align_open(mut curves: Vec<Curve>) -> Vec<Curve> {
    let mut reference = Vec::new();
    for curve in &mut curves {
        let agreement = |curve: &Curve| -> f64 {
            steps(curve).iter().zip(&reference).map(|(step, &other)| step.dot(other)).sum()
        };
        let reversed = curve.reversed();
        if agreement(&reversed) > agreement(curve) {
            *curve = reversed;
        }
        if curve.bounds().diagonal() > 0.0 {
            reference = steps(curve);
        }
    }
    curves
}

fn steps(curve: &Curve) -> Vec<Vec3> {
    let points: Vec<Vec3> = divide(curve.range(), DIRECTION_STEPS).map(|t| curve.at(t)).collect();
    points.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// The same paths, with the same direction, and with starts and corners at the same parameters.
/// Returns `None` unless each is a point, or is closed and encloses an area.
fn align_closed(curves: &[Curve], tolerance: f64) -> Result<Option<Vec<Curve>>> {
    let mut rings: Vec<Ring> = Vec::new();
    let mut indexes = Vec::new();
    for (index, curve) in curves.iter().enumerate() {
        let Some(mut ring) = Ring::new(curve, tolerance) else { continue };
        if ring.widest_gap() > tolerance || ring.normal == Vec3::ZERO {
            return Ok(None);
        }
        if rings.last().is_some_and(|previous| are_opposed(previous, &ring)) {
            ring = Ring::new(&curve.reversed(), tolerance).unwrap_or(ring);
        }
        rings.push(ring);
        indexes.push(index);
    }
    if rings.len() < 2 {
        return Ok(None);
    }

    let strips = cut_into_strips(&rings.iter().collect::<Vec<_>>())?;
    let mut aligned = curves.to_vec();
    for (ring_index, &index) in indexes.iter().enumerate() {
        let mut parts = Vec::with_capacity(strips.len());
        for strip in &strips {
            let fit = strip.parts[ring_index].to_spline(tolerance).require_within(tolerance);
            let (spline, _) = fit.map_err(|error| in_section(error, index))?;
            parts.push(Curve::from_spline(spline.with_range(strip.phases)));
        }
        aligned[index] = Curve::composite_unchecked(parts);
    }
    Ok(Some(aligned))
}

/// Whether two rings run opposite ways round the path from one to the other.
fn are_opposed(first: &Ring, second: &Ring) -> bool {
    let travel = (second.center - first.center).normalize_or_zero();
    let crossing = first.normal.dot(travel) * second.normal.dot(travel);
    if crossing.abs() > MIN_CROSSING {
        crossing < 0.0
    } else {
        first.normal.dot(second.normal) < 0.0
    }
}
