//! The checks that the constructors share.

use std::f64::consts::TAU;

pub(super) use crate::entities::require;
use crate::error::{Error, Result};
use crate::math::{Placement, Vec3};

/// Each level multiplies the work of an evaluation by up to five.
const MAX_NESTING: usize = 3;

pub(super) fn finite(vector: [f64; 3], field: &str) -> Result<Vec3> {
    crate::entities::require_finite(&vector, field).map(|()| vector.into())
}

pub(super) fn direction(vector: [f64; 3], field: &str) -> Result<Vec3> {
    crate::math::direction(vector, field).map(Vec3::from)
}

pub(super) fn positive(value: f64, field: &str) -> Result<f64> {
    require(value > 0.0 && value.is_finite(), field, || format!("it must be positive, not {value}"))
        .map(|()| value)
}

pub(super) fn increasing(range @ [start, end]: [f64; 2], field: &str) -> Result<[f64; 2]> {
    require(start < end && (end - start).is_finite(), field, || {
        format!("{range:?} must be finite, and increase")
    })
    .map(|()| range)
}

/// Angles that increase by up to a turn. Rounding may have added a hair.
pub(super) fn turn(angles: [f64; 2]) -> Result<[f64; 2]> {
    let [start, end] = increasing(angles, "angles")?;
    require(end - start <= TAU + 1e-9, "angles", || {
        format!("{angles:?} is more than a turn; angles are in radians")
    })?;
    Ok([start, end.min(start + TAU)])
}

pub(super) fn rigid(frame: Placement) -> Result<Placement> {
    require(frame.is_finite() && frame.is_rigid(), "frame", || {
        "it must not scale or shear".to_owned()
    })
    .map(|()| frame)
}

/// Refuses to wrap something that is `depth` offsets deep in one more.
pub(super) fn shallow(depth: usize) -> Result<()> {
    let message =
        || format!("offsets and curves on surfaces are nested more than {MAX_NESTING} deep");
    if depth < MAX_NESTING { Ok(()) } else { Err(Error::invalid(message())) }
}

/// The degree and knots of a Bézier curve of so many points.
pub(super) fn bezier_basis(points: usize) -> (u32, Vec<f64>) {
    let degree = u32::try_from(points.saturating_sub(1)).unwrap_or(u32::MAX);
    (degree, [vec![0.0; points], vec![1.0; points]].concat())
}

/// Refuses points that are so far out that an area or a volume would overflow.
pub(super) fn require_finite(mut points: impl Iterator<Item = Vec3>) -> Result<()> {
    let is_sound = points.all(|point| point.to_array().iter().all(|value| value.abs() < 1e75));
    if is_sound {
        Ok(())
    } else {
        Err(Error::mismatch("its coordinates are too large to work with"))
    }
}
