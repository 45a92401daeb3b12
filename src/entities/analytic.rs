//! The analytic surfaces of B-rep solids. Form 1 has a reference direction, and so a
//! parameterization.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{Direction, Point, Transform};
use crate::record::Ref;

/// An unbounded plane. u and v are lengths.
///
/// Type 190, forms 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 190, forms = 0..=1, form = reference.is_some(), title = "Plane Surface")]
pub struct PlaneSurface {
    /// A point in the plane.
    pub location: Ref<Point>,
    /// Its normal.
    pub normal: Ref<Direction>,
    /// The direction of u.
    #[iges(when = form == 1)]
    pub reference: Option<Ref<Direction>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// An unbounded cylinder. u is in degrees, and v is a length.
///
/// Type 192, forms 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 192, forms = 0..=1, form = reference.is_some())]
#[iges(title = "Right Circular Cylindrical Surface", subordinate = Physical)]
pub struct CylindricalSurface {
    /// A point on the axis.
    pub location: Ref<Point>,
    /// The direction of the axis.
    pub axis: Ref<Direction>,
    /// Positive.
    #[iges(length)]
    pub radius: f64,
    /// The direction of u = 0.
    #[iges(when = form == 1)]
    pub reference: Option<Ref<Direction>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// An unbounded cone, which widens along its axis. u is in degrees, and v is a length along the
/// axis.
///
/// Type 194, forms 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 194, forms = 0..=1, form = reference.is_some())]
#[iges(title = "Right Circular Conical Surface", subordinate = Physical)]
pub struct ConicalSurface {
    /// A point on the axis.
    pub location: Ref<Point>,
    /// The direction of the axis.
    pub axis: Ref<Direction>,
    /// The radius at `location`.
    #[iges(length)]
    pub radius: f64,
    /// Between 0 and 90.
    pub semi_angle_degrees: f64,
    /// The direction of u = 0.
    #[iges(when = form == 1)]
    pub reference: Option<Ref<Direction>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A sphere. u is the longitude and v the latitude, both in degrees.
///
/// Type 196, forms 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 196, forms = 0..=1, form = frame.is_some(), title = "Spherical Surface")]
#[iges(subordinate = Physical)]
pub struct SphericalSurface {
    /// The center.
    pub center: Ref<Point>,
    /// Positive.
    #[iges(length)]
    pub radius: f64,
    /// Where its parameters are measured from.
    #[iges(when = form == 1)]
    pub frame: Option<SphereFrame>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The directions that parameterize a [`SphericalSurface`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct SphereFrame {
    /// Towards the pole at v = 90.
    pub axis: Ref<Direction>,
    /// The direction of u = 0.
    pub reference: Ref<Direction>,
}

/// A torus. u goes round the tube and v round the axis, both in degrees.
///
/// Type 198, forms 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 198, forms = 0..=1, form = reference.is_some(), title = "Toroidal Surface")]
#[iges(subordinate = Physical)]
pub struct ToroidalSurface {
    /// The center.
    pub center: Ref<Point>,
    /// The direction of the axis.
    pub axis: Ref<Direction>,
    /// The radius of the ring.
    #[iges(length)]
    pub major_radius: f64,
    /// The radius of the tube, which is the smaller.
    #[iges(length)]
    pub minor_radius: f64,
    /// The direction of v = 0.
    #[iges(when = form == 1)]
    pub reference: Option<Ref<Direction>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}
