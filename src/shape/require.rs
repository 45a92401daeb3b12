//! The checks of arguments that the constructors share.
//!
//! Most return the value that they have checked. `field` is the name that the error gives it.

use std::f64::consts::TAU;

use super::numeric::tolerance::TURN_ROUNDING;
pub(super) use crate::entities::require;
use crate::error::{Error, Result};
use crate::math::{Placement, Vec3};

/// How many offsets and curves on surfaces may lie inside one another. Each level multiplies the
/// work of an evaluation by up to five.
const MAX_NESTING: usize = 3;

/// The bound on the size of a coordinate, in any unit. The length of a cross product takes fourth
/// powers, and the fourth power of this still fits in an `f64`.
const MAX_COORDINATE: f64 = 1e75;

/// Refuses a vector with an infinite or NaN coordinate.
pub(super) fn finite(vector: [f64; 3], field: &str) -> Result<Vec3> {
    crate::entities::require_finite(&vector, field)?;
    Ok(vector.into())
}

/// Returns the unit vector along `vector`, and refuses one that has no direction.
pub(super) fn direction(vector: [f64; 3], field: &str) -> Result<Vec3> {
    crate::math::direction(vector, field).map(Vec3::from)
}

/// Refuses a value that is not both positive and finite.
pub(super) fn positive(value: f64, field: &str) -> Result<f64> {
    let is_positive = value > 0.0 && value.is_finite();
    require(is_positive, field, || format!("it must be positive, not {value}"))?;
    Ok(value)
}

/// Refuses a range that is empty, backwards or infinite.
pub(super) fn increasing(range @ [start, end]: [f64; 2], field: &str) -> Result<[f64; 2]> {
    let is_increasing = start < end && (end - start).is_finite();
    require(is_increasing, field, || format!("{range:?} must be finite, and increase"))?;
    Ok(range)
}

/// Refuses angles, in radians, that do not increase or that span more than a full turn. An excess
/// that is only rounding is cut off.
pub(super) fn at_most_full_turn(angles: [f64; 2]) -> Result<[f64; 2]> {
    let [start, end] = increasing(angles, "angles")?;
    require(end - start <= TAU + TURN_ROUNDING, "angles", || {
        format!("{angles:?} is more than a turn; angles are in radians")
    })?;
    Ok([start, end.min(start + TAU)])
}

/// Refuses a frame that scales or shears. It may mirror.
pub(super) fn rigid(frame: Placement) -> Result<Placement> {
    let is_rigid = frame.is_finite() && frame.is_rigid();
    require(is_rigid, "frame", || "it must not scale or shear".to_owned())?;
    Ok(frame)
}

/// Refuses to build an offset or a curve on a surface from geometry that holds `depth` levels of
/// those already, if the result would be deeper than [`MAX_NESTING`].
pub(super) fn nesting_limit(depth: usize) -> Result<()> {
    if depth < MAX_NESTING {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "offsets and curves on surfaces are nested more than {MAX_NESTING} deep"
    )))
}

/// The degree and the knots of a Bézier curve with `point_count` control points.
pub(super) fn bezier_basis(point_count: usize) -> (u32, Vec<f64>) {
    let degree = u32::try_from(point_count.saturating_sub(1)).unwrap_or(u32::MAX);
    let knots = [vec![0.0; point_count], vec![1.0; point_count]].concat();
    (degree, knots)
}

/// Refuses points that are NaN, or so far out that an area or a volume would overflow.
pub(super) fn coordinates_in_range(mut points: impl Iterator<Item = Vec3>) -> Result<()> {
    let is_in_range =
        |point: Vec3| point.to_array().iter().all(|value| value.abs() < MAX_COORDINATE);
    if points.all(is_in_range) {
        Ok(())
    } else {
        Err(Error::mismatch("its coordinates are too large to work with"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_may_be_over_by_rounding_only() {
        assert_eq!(at_most_full_turn([1.0, 1.0 + TAU + 1e-12]).unwrap(), [1.0, 1.0 + TAU]);
        assert!(at_most_full_turn([1.0, 1.0 + TAU + 1e-6]).is_err());
        assert!(at_most_full_turn([1.0, 1.0]).is_err());
    }

    #[test]
    fn the_largest_coordinates_still_give_an_area() {
        let far = MAX_COORDINATE.next_down();
        let sides = [Vec3::new(far, far, -far), Vec3::new(far, -far, far)];
        assert!(coordinates_in_range(sides.into_iter()).is_ok());
        assert!(sides[0].cross(sides[1]).length().is_finite());

        for value in [MAX_COORDINATE, f64::NAN] {
            assert!(coordinates_in_range([Vec3::new(0.0, value, 0.0)].into_iter()).is_err());
        }
    }
}
