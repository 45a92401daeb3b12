//! Conversions between a single NURBS entity and geometry, which need no model.

use super::{Curve, NurbsCurve, NurbsSurface, Surface};
use crate::entities::{self, Transform, require};
use crate::error::{Error, Result};
use crate::math::stated_range;
use crate::record::Ref;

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
