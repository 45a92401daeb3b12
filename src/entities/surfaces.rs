//! Surfaces, and the curves that trim them.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{Curve, CurveOrPoint, Line, SplineKind, Surface, Transform};
use crate::record::Ref;

/// The plane `normal · p = distance`, or a region of it.
///
/// Type 108, forms -1 to 1. It has no parameterization; for one that has, see [`PlaneSurface`](super::PlaneSurface).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 108, forms = -1..=1, title = "Plane")]
pub struct Plane {
    /// Whether it is bounded.
    #[iges(form)]
    pub form: PlaneForm,
    /// Not zero; it need not be of unit length.
    pub normal: [f64; 3],
    /// The distance from the origin, times the length of `normal`.
    #[iges(length)]
    pub distance: f64,
    /// A closed curve in the plane, unless it is unbounded.
    pub boundary: Option<Ref<Curve>>,
    /// Where a display marks it.
    #[iges(length, default = 0.0)]
    pub symbol_position: [f64; 3],
    /// The size of that mark, or 0 for none.
    #[iges(length, default = 0.0)]
    pub symbol_size: f64,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`Plane`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum PlaneForm {
    /// The region is a hole in another plane.
    Hole = -1,
    /// Unbounded.
    Unbounded = 0,
    /// Bounded.
    Bounded = 1,
}

/// A surface of bicubic polynomial patches.
///
/// Type 114, form 0. The file's unused filler values are written and skipped for you.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 114, title = "Parametric Spline Surface")]
pub struct SplineSurface {
    /// What sort of spline it was in the sending system.
    pub kind: SplineKind,
    /// Whether it is known to be a tensor product.
    pub cartesian_product: bool,
    /// The values of u at which patches meet, with both ends.
    #[iges(count(m = strips.len(), n = breakpoints_v.len() - 1), len = m + 1)]
    pub breakpoints_u: Vec<f64>,
    /// The same for v.
    #[iges(len = n + 1)]
    pub breakpoints_v: Vec<f64>,
    /// One strip for each interval of u.
    #[iges(len = m, pad = 48 * (n + 1))]
    pub strips: Vec<PatchStrip>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The patches of a [`SplineSurface`] over one interval of u.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
#[iges(outer(n))]
pub struct PatchStrip {
    /// One for each interval of v. For x, y and z, coefficient k multiplies s^(k mod 4) t^(k div
    /// 4), measured from the patch's corner.
    #[iges(len = n, pad = 48, length)]
    pub patches: Vec<[[f64; 16]; 3]>,
}

/// The surface that straight lines sweep between two curves.
///
/// Type 118, forms 0 to 1. u runs along the curves and v across them, both from 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 118, forms = 0..=1, title = "Ruled Surface")]
pub struct RuledSurface {
    /// Which points the lines join.
    #[iges(form)]
    pub form: RuledForm,
    /// The curve at v = 0.
    pub first: Ref<CurveOrPoint>,
    /// The curve at v = 1.
    pub second: Ref<CurveOrPoint>,
    /// Whether the start of the first is joined to the end of the second.
    pub reversed: bool,
    /// Whether it is known to be developable.
    pub developable: bool,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`RuledSurface`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum RuledForm {
    /// Points at equal fractions of arc length.
    ByArcLength = 0,
    /// Points at equal fractions of the parameter range.
    ByParameter = 1,
}

/// A curve turned about an axis.
///
/// Type 120, form 0. u is the curve's own parameter, and v is the angle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 120, title = "Surface of Revolution")]
pub struct RevolvedSurface {
    /// The turn is right-handed about its direction.
    pub axis: Ref<Line>,
    /// The curve that is turned.
    pub generatrix: Ref<Curve>,
    /// In radians.
    pub start_angle: f64,
    /// In radians; at most a full turn after `start_angle`.
    pub end_angle: f64,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A curve swept along a straight line.
///
/// Type 122, form 0. u runs along the curve and v along the line, both from 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 122, title = "Tabulated Cylinder")]
pub struct TabulatedCylinder {
    /// The curve that is swept.
    pub directrix: Ref<Curve>,
    /// The point that the curve's start is swept to. It is not a direction.
    #[iges(length)]
    pub end: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A NURBS surface.
///
/// Type 128, forms 0 to 9. A row of the net runs along u, so a point is `control_points[v][u]`.
/// [`NurbsSurface::new`] works out the flags and the ranges.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 128, forms = 0..=9, title = "Rational B-Spline Surface")]
pub struct NurbsSurface {
    /// The shape that it is known to have.
    #[iges(form)]
    pub form: NurbsSurfaceForm,
    /// The degree along a row.
    #[iges(count(k1 = control_points[0].len() - 1, k2 = control_points.len() - 1))]
    pub degree_u: u32,
    /// The degree across the rows.
    pub degree_v: u32,
    /// Whether its edges at the first and last u meet.
    pub closed_u: bool,
    /// Whether its edges at the first and last v meet.
    pub closed_v: bool,
    /// Whether all its weights are equal.
    pub polynomial: bool,
    /// Whether it was periodic in u. This does not change its points.
    pub periodic_u: bool,
    /// Whether it was periodic in v.
    pub periodic_v: bool,
    /// One for each point of a row, and `degree_u + 1` more.
    #[iges(len = k1 + degree_u + 2)]
    pub knots_u: Vec<f64>,
    /// One for each row, and `degree_v + 1` more.
    #[iges(len = k2 + degree_v + 2)]
    pub knots_v: Vec<f64>,
    /// One for each control point. They are positive.
    #[iges(len = (k2 + 1, k1 + 1))]
    pub weights: Vec<Vec<f64>>,
    /// The net, row by row, not multiplied by the weights.
    #[iges(len = (k2 + 1, k1 + 1), length)]
    pub control_points: Vec<Vec<[f64; 3]>>,
    /// The first and last u.
    #[iges(default_from = [knots_u[degree_u], knots_u[k1 + 1]])]
    pub range_u: [f64; 2],
    /// The first and last v.
    #[iges(default_from = [knots_v[degree_v], knots_v[k2 + 1]])]
    pub range_v: [f64; 2],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`NurbsSurface`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum NurbsSurfaceForm {
    /// Any shape.
    General = 0,
    /// Plane.
    Plane = 1,
    /// A right circular cylinder.
    Cylinder = 2,
    /// Cone.
    Cone = 3,
    /// Sphere.
    Sphere = 4,
    /// Torus.
    Torus = 5,
    /// A surface of revolution.
    Revolved = 6,
    /// Tabulated cylinder.
    TabulatedCylinder = 7,
    /// A ruled surface.
    Ruled = 8,
    /// Any other quadric.
    Quadric = 9,
}

/// A surface moved along its normal.
///
/// Type 140, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 140, title = "Offset Surface")]
pub struct OffsetSurface {
    /// The base's unit normal at the middle of its domain, on the side where the distance is
    /// positive.
    pub indicator: [f64; 3],
    /// Not zero.
    #[iges(length)]
    pub distance: f64,
    /// The surface that is offset.
    pub base: Ref<Surface>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// One closed boundary of a [`BoundedSurface`], with the material on its left.
///
/// Type 141, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 141, title = "Boundary")]
pub struct Boundary {
    /// Whether each segment is also given in parameter space.
    pub has_parameter_curves: bool,
    /// Which curves the sender trusts. The codes differ from those of [`CurveOnSurface`].
    pub preference: BoundaryPreference,
    /// The surface that it lies on.
    pub surface: Ref<Surface>,
    /// The pieces, in order.
    pub segments: Vec<BoundarySegment>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// Which curves of a [`Boundary`] the sender trusts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum BoundaryPreference {
    /// Unspecified.
    Unspecified = 0,
    /// Those in model space.
    Model = 1,
    /// Those in parameter space.
    Parameter = 2,
    /// Both alike.
    Equal = 3,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// One piece of a [`Boundary`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct BoundarySegment {
    /// The piece in model space.
    pub curve: Ref<Curve>,
    /// Whether `curve` runs with the boundary. The parameter curves always do.
    pub sense: Sense,
    /// The piece in the surface's parameter space.
    #[iges(child_usage = Parametric)]
    pub parameter_curves: Vec<Ref<Curve>>,
}

/// Whether a curve is used in its own direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum Sense {
    /// Forward.
    Forward = 1,
    /// Reversed.
    Reversed = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// A curve that lies on a surface, usually to trim it.
///
/// Type 142, form 0. Importers differ in which of the two curves they trust, so give both and make
/// them agree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 142, title = "Curve on a Parametric Surface", usage = Geometry)]
pub struct CurveOnSurface {
    /// How it was made.
    pub creation: CurveCreation,
    /// The surface that it lies on.
    pub surface: Ref<Surface>,
    /// The curve with u as x and v as y. No unit applies to it.
    #[iges(child_usage = Parametric)]
    pub parameter_curve: Option<Ref<Curve>>,
    /// The same curve in model space.
    pub model_curve: Option<Ref<Curve>>,
    /// Which of the two the sender trusts.
    pub preference: CurvePreference,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// How a [`CurveOnSurface`] was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum CurveCreation {
    /// Unspecified.
    Unspecified = 0,
    /// By projecting a curve.
    Projection = 1,
    /// By intersecting two surfaces.
    Intersection = 2,
    /// By fixing u or v.
    Isoparametric = 3,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// Which curve of a [`CurveOnSurface`] the sender trusts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum CurvePreference {
    /// Unspecified.
    Unspecified = 0,
    /// The one in parameter space.
    Parameter = 1,
    /// The one in model space.
    Model = 2,
    /// Both alike.
    Equal = 3,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// A region of a surface, within boundaries.
///
/// Type 143, form 0. More programs read [`TrimmedSurface`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 143, title = "Bounded Surface", usage = Geometry)]
pub struct BoundedSurface {
    /// Whether the boundaries are also given in parameter space.
    pub has_parameter_curves: bool,
    /// The surface that is bounded.
    pub surface: Ref<Surface>,
    /// The outer boundary and the holes.
    pub boundaries: Vec<Ref<Boundary>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A face: a region of a surface, with holes.
///
/// Type 144, form 0. Give each face a base surface of its own, since some importers trim only the
/// first face on a shared one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 144, title = "Trimmed Surface", usage = Geometry)]
pub struct TrimmedSurface {
    /// The surface that is trimmed.
    pub surface: Ref<Surface>,
    /// The outer boundary. `None` is the edge of the surface's domain.
    #[iges(count(n1 = outer.is_some(), n2 = holes.len()))]
    pub outer: Option<Ref<CurveOnSurface>>,
    /// The inner boundaries.
    #[iges(len = n2)]
    pub holes: Vec<Ref<CurveOnSurface>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}
