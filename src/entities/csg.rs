//! Constructive solid geometry. Few programs import it. Axes are of unit length, and at right
//! angles.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{Curve, Solid, Transform};
use crate::record::Ref;

/// A rectangular box.
///
/// Type 150, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 150, title = "Block", usage = Geometry)]
pub struct Block {
    /// Its lengths along its own x, y and z.
    #[iges(length)]
    pub size: [f64; 3],
    /// The corner that it extends from.
    #[iges(length, default = 0.0)]
    pub corner: [f64; 3],
    /// Its own x.
    #[iges(default = [1.0, 0.0, 0.0])]
    pub x_axis: [f64; 3],
    /// Its own z.
    #[iges(default = [0.0, 0.0, 1.0])]
    pub z_axis: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A box whose length in x shrinks as y grows.
///
/// Type 152, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 152, title = "Right Angular Wedge", usage = Geometry)]
pub struct Wedge {
    /// Its lengths along its own x, y and z.
    #[iges(length)]
    pub size: [f64; 3],
    /// Its length in x at the greatest y.
    #[iges(length)]
    pub top_length: f64,
    /// The corner that it extends from.
    #[iges(length, default = 0.0)]
    pub corner: [f64; 3],
    /// Its own x.
    #[iges(default = [1.0, 0.0, 0.0])]
    pub x_axis: [f64; 3],
    /// Its own z.
    #[iges(default = [0.0, 0.0, 1.0])]
    pub z_axis: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A solid cylinder.
///
/// Type 154, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 154, title = "Right Circular Cylinder", usage = Geometry)]
pub struct Cylinder {
    /// Positive.
    #[iges(length)]
    pub height: f64,
    /// Positive.
    #[iges(length)]
    pub radius: f64,
    /// The center of its first face.
    #[iges(length, default = 0.0)]
    pub base_center: [f64; 3],
    /// The direction of the axis.
    #[iges(default = [0.0, 0.0, 1.0])]
    pub axis: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A solid cone, which may be cut short.
///
/// Type 156, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 156, title = "Right Circular Cone Frustum", usage = Geometry)]
pub struct Cone {
    /// Positive.
    #[iges(length)]
    pub height: f64,
    /// The radius of the larger face.
    #[iges(length)]
    pub base_radius: f64,
    /// The radius of the smaller face, or 0.
    #[iges(length, default = 0.0)]
    pub top_radius: f64,
    /// The center of the larger face.
    #[iges(length, default = 0.0)]
    pub base_center: [f64; 3],
    /// The direction of the axis.
    #[iges(default = [0.0, 0.0, 1.0])]
    pub axis: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A solid ball.
///
/// Type 158, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 158, title = "Sphere", usage = Geometry)]
pub struct Sphere {
    /// Positive.
    #[iges(length)]
    pub radius: f64,
    /// The center.
    #[iges(length, default = 0.0)]
    pub center: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A solid ring.
///
/// Type 160, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 160, title = "Torus", usage = Geometry)]
pub struct Torus {
    /// The radius of the ring.
    #[iges(length)]
    pub major_radius: f64,
    /// The radius of the tube, which is the smaller.
    #[iges(length)]
    pub minor_radius: f64,
    /// The center.
    #[iges(length, default = 0.0)]
    pub center: [f64; 3],
    /// The direction of the axis.
    #[iges(default = [0.0, 0.0, 1.0])]
    pub axis: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A planar region turned about an axis in its plane.
///
/// Type 162, forms 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 162, forms = 0..=1, title = "Solid of Revolution", usage = Geometry)]
pub struct RevolvedSolid {
    /// How the curve closes the region.
    #[iges(form)]
    pub form: RevolvedSolidForm,
    /// The region's boundary.
    pub curve: Ref<Curve>,
    /// The part of a full turn, from 0 to 1. It is not an angle.
    #[iges(default = 1.0)]
    pub fraction: f64,
    /// A point on the axis.
    #[iges(length, default = 0.0)]
    pub axis_point: [f64; 3],
    /// The direction of the axis.
    #[iges(default = [0.0, 0.0, 1.0])]
    pub axis: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`RevolvedSolid`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum RevolvedSolidForm {
    /// The curve's ends are dropped to the axis.
    ClosedToAxis = 0,
    /// The curve is closed, or is closed by its chord.
    ClosedCurve = 1,
}

/// A planar region swept along a straight line.
///
/// Type 164, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 164, title = "Solid of Linear Extrusion", usage = Geometry)]
pub struct ExtrudedSolid {
    /// The region's closed boundary.
    pub curve: Ref<Curve>,
    /// Positive.
    #[iges(length)]
    pub length: f64,
    /// The direction of the sweep.
    #[iges(default = [0.0, 0.0, 1.0])]
    pub direction: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A solid ellipsoid.
///
/// Type 168, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 168, title = "Ellipsoid", usage = Geometry)]
pub struct Ellipsoid {
    /// Along its own x, y and z, from the longest to the shortest.
    #[iges(length)]
    pub semi_axes: [f64; 3],
    /// The center.
    #[iges(length, default = 0.0)]
    pub center: [f64; 3],
    /// Its own x.
    #[iges(default = [1.0, 0.0, 0.0])]
    pub x_axis: [f64; 3],
    /// Its own z.
    #[iges(default = [0.0, 0.0, 1.0])]
    pub z_axis: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// Solids combined by union, intersection and difference.
///
/// Type 180, forms 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 180, forms = 0..=1, title = "Boolean Tree", usage = Geometry)]
pub struct BooleanTree {
    /// Whether an operand is a B-rep.
    #[iges(form)]
    pub form: SolidForm,
    /// In postfix order: `a`, `b`, `Difference` is a minus b.
    pub items: Vec<BooleanItem>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// Whether a combination of solids holds a B-rep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum SolidForm {
    /// It holds no [`BRepSolid`](super::BRepSolid).
    Csg = 0,
    /// It holds a [`BRepSolid`](super::BRepSolid).
    BRep = 1,
}

/// An operand or operator of a [`BooleanTree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum BooleanItem {
    /// Union.
    Union = 1,
    /// Intersection.
    Intersection = 2,
    /// Difference.
    Difference = 3,
    /// A solid.
    #[iges(negated)]
    Operand(Ref<Solid>),
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// One piece of a Boolean result that has several.
///
/// Type 182, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 182, title = "Selected Component", usage = Structure)]
pub struct SelectedComponent {
    /// The result.
    pub tree: Ref<BooleanTree>,
    /// A point in or on the piece.
    #[iges(length)]
    pub point: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// Solids that belong together, each with a matrix.
///
/// Type 184, forms 0 to 1. An item's matrix acts first, and then the assembly's `transform`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 184, forms = 0..=1, title = "Solid Assembly", usage = Definition)]
pub struct SolidAssembly {
    /// Whether an item is a B-rep.
    #[iges(form)]
    pub form: SolidForm,
    /// The solids.
    #[iges(count(n = items.len()), len = n)]
    pub items: Vec<Ref<Solid>>,
    /// The matrix that places each item.
    #[iges(len = n)]
    pub item_transforms: Vec<Option<Ref<Transform>>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A solid, used again under this entity's `transform`.
///
/// Type 430, forms 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 430, forms = 0..=1, title = "Solid Instance")]
pub struct SolidInstance {
    /// Whether the solid is a B-rep.
    #[iges(form)]
    pub form: SolidForm,
    /// The solid.
    pub solid: Ref<Solid>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}
