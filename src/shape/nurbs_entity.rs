//! Conversions between a single NURBS entity and geometry, which need no model.

use super::numeric::width;
use super::{Curve, NurbsCurve, NurbsSurface, Surface};
use crate::entities::{self, Transform, require};
use crate::error::{Error, Result};
use crate::record::Ref;

/// A range is empty if it is at most this fraction of the whole. It must be above the rounding of a
/// parameter, and below any part that a file could mean.
const EMPTY_RANGE: f64 = 1e-12;

/// The overlap of the range that a file states with the `whole` range of a curve or surface. If the
/// overlap is empty, the stated range is ignored and this is `whole`.
pub(super) fn stated_range(stated: [f64; 2], whole: [f64; 2]) -> [f64; 2] {
    let overlap = [stated[0].max(whole[0]), stated[1].min(whole[1])];
    if width(overlap) > EMPTY_RANGE * width(whole) { overlap } else { whole }
}

impl Curve {
    /// The curve over the entity's stated range. The entity's matrix is not applied.
    pub(super) fn from_entity(entity: &entities::NurbsCurve) -> Result<Self> {
        let curve = Self::from_spline(NurbsCurve::from_entity(entity)?.0);
        Ok(curve.part(stated_range(entity.range, curve.range())))
    }
}

impl Surface {
    /// The surface over the entity's stated ranges. The entity's matrix is not applied.
    pub(super) fn from_entity(entity: &entities::NurbsSurface) -> Result<Self> {
        let surface = Self::from_nurbs(NurbsSurface::from_entity(entity)?);
        let [u, v] = surface.range();
        Ok(surface.part([stated_range(entity.range_u, u), stated_range(entity.range_v, v)]))
    }
}

/// Refuses an entity that points to a matrix, which only its model could look up.
fn require_no_matrix(transform: Option<Ref<Transform>>) -> Result<()> {
    require(transform.is_none(), "transform", || {
        "a matrix places it; clear this field, and apply `Model::placement` with `transformed`"
            .to_owned()
    })
}

/// Turns the entity into a curve that can be evaluated. An entity that points to a matrix is
/// refused, since the matrix is in its model.
///
/// ```
/// use iges::entities::NurbsCurve;
/// use iges::shape::Curve;
///
/// let ring = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 2.0)?;
/// let entity = NurbsCurve::try_from(&ring.to_nurbs(1e-6))?;
/// assert!(entity.closed && entity.planar);
/// assert!((Curve::try_from(&entity)?.length() - ring.length()).abs() < 1e-6);
/// # Ok::<(), iges::Error>(())
/// ```
impl TryFrom<&entities::NurbsCurve> for Curve {
    type Error = Error;

    fn try_from(entity: &entities::NurbsCurve) -> Result<Self> {
        require_no_matrix(entity.transform)?;
        Self::from_entity(entity)
    }
}

/// Turns the entity into a surface that can be evaluated. An entity that points to a matrix is
/// refused, since the matrix is in its model.
impl TryFrom<&entities::NurbsSurface> for Surface {
    type Error = Error;

    fn try_from(entity: &entities::NurbsSurface) -> Result<Self> {
        require_no_matrix(entity.transform)?;
        Self::from_entity(entity)
    }
}

/// Builds the entity with [`entities::NurbsCurve::rational`], and fails where that does.
impl TryFrom<&NurbsCurve> for entities::NurbsCurve {
    type Error = Error;

    fn try_from(curve: &NurbsCurve) -> Result<Self> {
        Self::rational(
            curve.degree(),
            curve.knots().to_vec(),
            curve.control_points(),
            curve.weights(),
        )
    }
}

/// Builds the entity with [`entities::NurbsSurface::rational`], and fails where that does.
impl TryFrom<&NurbsSurface> for entities::NurbsSurface {
    type Error = Error;

    fn try_from(surface: &NurbsSurface) -> Result<Self> {
        let knots = surface.knots().map(<[f64]>::to_vec);
        Self::rational(surface.degrees(), knots, surface.control_points(), surface.weights())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stated_range_is_cut_to_the_whole() {
        assert_eq!(stated_range([2.0, 3.0], [1.0, 5.0]), [2.0, 3.0]);
        assert_eq!(stated_range([0.0, 3.0], [1.0, 5.0]), [1.0, 3.0]);
    }

    #[test]
    fn a_stated_range_that_leaves_nothing_is_ignored() {
        for stated in [[0.0, 0.0], [3.0, 2.0], [6.0, 7.0], [2.0, 2.0 + 1e-14]] {
            assert_eq!(stated_range(stated, [1.0, 5.0]), [1.0, 5.0]);
        }
    }
}
