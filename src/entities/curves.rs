//! Points and curves.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{Curve, CurveOrPoint, Subfigure};
use crate::record::Ref;

/// A point.
///
/// Type 116, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 116, title = "Point")]
pub struct Point {
    /// Where it is.
    #[iges(length)]
    pub position: [f64; 3],
    /// The figure that marks it on a display.
    pub symbol: Option<Ref<Subfigure>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A direction, for the analytic surfaces (190 to 198).
///
/// Type 123, form 0. No matrix may place it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 123, title = "Direction", subordinate = Physical, usage = Definition)]
pub struct Direction {
    /// Not zero; it need not be of unit length.
    pub vector: [f64; 3],
}

/// A straight segment.
///
/// Type 110, form 0. Forms 1 and 2 do not end, and are [`Ray`] and [`InfiniteLine`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 110, title = "Line")]
pub struct Line {
    /// The point at parameter 0.
    #[iges(length)]
    pub start: [f64; 3],
    /// The point at parameter 1.
    #[iges(length)]
    pub end: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A half-line.
///
/// Type 110, form 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 110, form = 1, title = "Line", usage = Construction)]
pub struct Ray {
    /// Where it begins.
    #[iges(length)]
    pub start: [f64; 3],
    /// The point at parameter 1.
    #[iges(length)]
    pub through: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A line with no ends.
///
/// Type 110, form 2.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 110, form = 2, title = "Line", usage = Construction)]
pub struct InfiniteLine {
    /// The point at parameter 0.
    #[iges(length)]
    pub origin: [f64; 3],
    /// The point at parameter 1.
    #[iges(length)]
    pub through: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A circle, or an arc of one, parallel to the XY plane.
///
/// Type 100, form 0. It always runs counter-clockwise. An arc in any other plane needs a
/// `transform`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 100, title = "Circular Arc")]
pub struct CircularArc {
    /// The height of its plane.
    #[iges(length)]
    pub z: f64,
    /// The center.
    #[iges(length)]
    pub center: [f64; 2],
    /// The first point, which sets the radius.
    #[iges(length)]
    pub start: [f64; 2],
    /// The last point. If it equals `start`, the arc is a full circle.
    #[iges(length)]
    pub end: [f64; 2],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// Curves joined end to end.
///
/// Type 102, form 0. Each must start where the one before ends, and none may itself be a composite
/// curve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 102, title = "Composite Curve")]
pub struct CompositeCurve {
    /// The pieces, in order.
    pub segments: Vec<Ref<CurveOrPoint>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// An arc of the conic `a x² + b xy + c y² + d x + e y + f = 0`, parallel to the XY plane.
///
/// Type 104, forms 0 to 3. The conic should be in standard position, and be placed by a
/// `transform`. An ellipse runs counter-clockwise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 104, forms = 0..=3, title = "Conic Arc")]
pub struct ConicArc {
    /// The kind of conic. It is only a hint; the coefficients decide.
    #[iges(form)]
    pub form: ConicForm,
    /// The coefficient of x².
    pub a: f64,
    /// The coefficient of xy.
    pub b: f64,
    /// The coefficient of y².
    pub c: f64,
    /// The coefficient of x.
    #[iges(length)]
    pub d: f64,
    /// The coefficient of y.
    #[iges(length)]
    pub e: f64,
    /// The constant term.
    #[iges(length = 2)]
    pub f: f64,
    /// The height of its plane.
    #[iges(length)]
    pub z: f64,
    /// The first point.
    #[iges(length)]
    pub start: [f64; 2],
    /// The last point.
    #[iges(length)]
    pub end: [f64; 2],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`ConicArc`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum ConicForm {
    /// Left to the reader; this form is obsolete.
    Undetermined = 0,
    /// Ellipse.
    Ellipse = 1,
    /// Hyperbola.
    Hyperbola = 2,
    /// Parabola.
    Parabola = 3,
}

/// Points that are not joined.
///
/// Type 106, forms 1 to 3. The form follows from `points`. Open CASCADE joins them into a curve all
/// the same; write each as a [`Point`] to avoid that.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 106, forms = 1..=3, form = points, title = "Copious Data")]
pub struct PointSet {
    /// The points.
    pub points: Points,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// Two or more points joined by straight segments.
///
/// Type 106, forms 11 to 13. The form follows from `points`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 106, forms = 11..=13, form = points + 10, title = "Copious Data")]
pub struct Polyline {
    /// The corners, in order.
    pub points: Points,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A closed polygon that does not cross itself.
///
/// Type 106, form 63. Its points are planar, and the last repeats the first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 106, form = 63, title = "Copious Data")]
pub struct ClosedPolyline {
    /// The corners, in order.
    pub points: Points,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The points of a Copious Data entity (106).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
#[repr(i32)]
pub enum Points {
    /// Points in a plane parallel to XY.
    Planar {
        /// The height of the plane.
        #[iges(count(n = points.len()), length)]
        z: f64,
        /// The x and y of each point.
        #[iges(len = n, length)]
        points: Vec<[f64; 2]>,
    } = 1,
    /// Points in space.
    Spatial(#[iges(length)] Vec<[f64; 3]>) = 2,
    /// Points in space, each with a vector.
    WithVectors(Vec<PointWithVector>) = 3,
}

/// A point, and a vector whose meaning the file does not give.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct PointWithVector {
    /// The point.
    #[iges(length)]
    pub position: [f64; 3],
    /// The vector.
    pub vector: [f64; 3],
}

/// A curve of cubic polynomial segments.
///
/// Type 112, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 112, title = "Parametric Spline Curve")]
pub struct SplineCurve {
    /// What sort of spline it was in the sending system.
    pub kind: SplineKind,
    /// The highest derivative that is continuous at the breakpoints, from 0 to 2.
    pub continuity: u32,
    /// 2 if it is parallel to the XY plane, otherwise 3.
    pub dimensions: u32,
    /// The parameters at which segments meet, with both ends. They increase.
    #[iges(count(n = segments.len()), len = n + 1)]
    pub breakpoints: Vec<f64>,
    /// For x, y and z, the coefficients of 1, s, s² and s³, where s is measured from the segment's
    /// first breakpoint.
    #[iges(len = n, length)]
    pub segments: Vec<[[f64; 4]; 3]>,
    /// The same coefficients at the end of the curve. They are redundant.
    #[iges(length)]
    pub end: [[f64; 4]; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// What a parametric spline was in the sending system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum SplineKind {
    /// Linear.
    Linear = 1,
    /// Quadratic.
    Quadratic = 2,
    /// Cubic.
    Cubic = 3,
    /// Wilson-Fowler.
    WilsonFowler = 4,
    /// Modified Wilson-Fowler.
    ModifiedWilsonFowler = 5,
    /// A B-spline.
    BSpline = 6,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// A NURBS curve.
///
/// Type 126, forms 0 to 5. The control points are not multiplied by their weights.
/// [`NurbsCurve::new`] works out the flags and the range.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 126, forms = 0..=5, title = "Rational B-Spline Curve")]
pub struct NurbsCurve {
    /// The shape that it is known to have.
    #[iges(form)]
    pub form: NurbsCurveForm,
    /// The degree.
    #[iges(count(k = control_points.len() - 1))]
    pub degree: u32,
    /// Whether it lies in one plane.
    pub planar: bool,
    /// Whether its two ends meet.
    pub closed: bool,
    /// Whether all its weights are equal.
    pub polynomial: bool,
    /// Whether it was periodic in the sending system. This does not change its points.
    pub periodic: bool,
    /// One for each control point, and `degree + 1` more. They never decrease.
    #[iges(len = k + degree + 2)]
    pub knots: Vec<f64>,
    /// One for each control point. They are positive.
    #[iges(len = k + 1)]
    pub weights: Vec<f64>,
    /// The control points.
    #[iges(len = k + 1, length)]
    pub control_points: Vec<[f64; 3]>,
    /// The first and last parameter, which may lie inside the knots.
    #[iges(default_from = [knots[degree], knots[k + 1]])]
    pub range: [f64; 2],
    /// The unit normal of its plane. Real files leave it zero, even for a planar curve.
    #[iges(default = 0.0)]
    pub normal: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`NurbsCurve`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum NurbsCurveForm {
    /// Any shape.
    General = 0,
    /// Line.
    Line = 1,
    /// Circular arc.
    CircularArc = 2,
    /// Elliptical arc.
    EllipticalArc = 3,
    /// Parabolic arc.
    ParabolicArc = 4,
    /// Hyperbolic arc.
    HyperbolicArc = 5,
}

/// A planar curve moved sideways, towards `normal` × tangent.
///
/// Type 130, form 0. Fields that `kind` does not use are zero.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 130, title = "Offset Curve")]
pub struct OffsetCurve {
    /// The curve that is offset.
    pub base: Ref<Curve>,
    /// How the distance varies.
    pub kind: OffsetKind,
    /// For [`OffsetKind::Function`], the curve that gives the distance.
    pub function: Option<Ref<Curve>>,
    /// Which coordinate of `function` is the distance, from 1 to 3.
    pub function_coordinate: u32,
    /// What the distance varies with.
    pub argument: OffsetArgument,
    /// The distance, or the first of the two.
    #[iges(length)]
    pub start_distance: f64,
    /// Where the first distance holds. It is a length if `argument` is the arc length.
    pub start_argument: f64,
    /// The second distance.
    #[iges(length)]
    pub end_distance: f64,
    /// Where the second distance holds.
    pub end_argument: f64,
    /// The unit normal of the base curve's plane.
    pub normal: [f64; 3],
    /// The first and last parameter, within the base curve's.
    pub range: [f64; 2],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// How the distance of an [`OffsetCurve`] varies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum OffsetKind {
    /// Constant.
    Constant = 1,
    /// Linearly between two values.
    Linear = 2,
    /// As a coordinate of another curve.
    Function = 3,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// What the distance of an [`OffsetCurve`] varies with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum OffsetArgument {
    /// Nothing, since it is constant.
    Unused = 0,
    /// The base curve's arc length.
    ArcLength = 1,
    /// The base curve's parameter.
    Parameter = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// A rigid motion: `p' = R p + T`.
///
/// Type 124, forms 0, 1, 10 to 12. R must be orthonormal, though real files scale with it. This
/// matrix acts first, and then its own `transform`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 124, forms = [0, 1, 10..=12], title = "Transformation Matrix")]
#[iges(subordinate = Independent)]
pub struct Transform {
    /// Whether it reflects, or what coordinate system it defines.
    #[iges(form)]
    pub form: TransformForm,
    /// Each row of R, followed by that component of T.
    #[iges(length = [0, 0, 0, 1])]
    pub rows: [[f64; 4]; 3],
    /// The matrix that acts after this one.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of a [`Transform`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum TransformForm {
    /// The determinant is 1.
    Rotation = 0,
    /// The determinant is -1.
    Reflection = 1,
    /// A Cartesian system for finite elements.
    Cartesian = 10,
    /// A cylindrical system for finite elements.
    Cylindrical = 11,
    /// A spherical system for finite elements.
    Spherical = 12,
}
