//! One NURBS entity to geometry and back, with no model.

use super::numeric::width;
use super::{Curve, NurbsCurve, NurbsSurface, Surface};
use crate::entities::{self, Transform, require};
use crate::error::{Error, Result};
use crate::record::Ref;

/// The part of `whole` that a file names, or all of it where the file names none of it.
pub(super) fn stated_range(stated: [f64; 2], whole: [f64; 2]) -> [f64; 2] {
    let range = [stated[0].max(whole[0]), stated[1].min(whole[1])];
    if width(range) > 1e-12 * width(whole) { range } else { whole }
}

impl Curve {
    /// The curve over the entity's range, in the entity's own space.
    pub(super) fn from_entity(entity: &entities::NurbsCurve) -> Result<Self> {
        let curve = Self::from_spline(NurbsCurve::from_entity(entity)?.0);
        Ok(curve.part(stated_range(entity.range, curve.range())))
    }
}

impl Surface {
    /// The surface over the entity's ranges, in the entity's own space.
    pub(super) fn from_entity(entity: &entities::NurbsSurface) -> Result<Self> {
        let surface = Self::from_nurbs(NurbsSurface::from_entity(entity)?);
        let [u, v] = surface.range();
        Ok(surface.part([stated_range(entity.range_u, u), stated_range(entity.range_v, v)]))
    }
}

fn require_unplaced(transform: Option<Ref<Transform>>) -> Result<()> {
    require(transform.is_none(), "transform", || {
        "a matrix places it; clear this field, and apply `Model::placement` with `transformed`"
            .to_owned()
    })
}

/// Lets an entity be evaluated. One that a matrix places is refused, since that is in its model.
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
        require_unplaced(entity.transform).and_then(|()| Self::from_entity(entity))
    }
}

/// Lets an entity be evaluated. One that a matrix places is refused, since that is in its model.
impl TryFrom<&entities::NurbsSurface> for Surface {
    type Error = Error;

    fn try_from(entity: &entities::NurbsSurface) -> Result<Self> {
        require_unplaced(entity.transform).and_then(|()| Self::from_entity(entity))
    }
}

/// As [`entities::NurbsCurve::rational`].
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

/// As [`entities::NurbsSurface::rational`].
impl TryFrom<&NurbsSurface> for entities::NurbsSurface {
    type Error = Error;

    fn try_from(surface: &NurbsSurface) -> Result<Self> {
        let knots = surface.knots().map(<[f64]>::to_vec);
        Self::rational(surface.degrees(), knots, surface.control_points(), surface.weights())
    }
}
