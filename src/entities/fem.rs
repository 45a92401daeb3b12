//! Finite elements and their results.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{GeneralNote, TabularData, Transform};
use crate::record::Ref;

/// A node of a finite element mesh.
///
/// Type 134, form 0. The form of its `transform` says whether the coordinates are Cartesian,
/// cylindrical or spherical. Angles are in degrees.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 134, title = "Node", usage = Positional)]
pub struct Node {
    /// The node's number.
    #[iges(subscript)]
    pub number: i32,
    /// (x, y, z), (r, θ, z) or (r, θ, φ).
    #[iges(length)]
    pub coordinates: [f64; 3],
    /// The system of its displacements. `None` is the global one.
    pub displacement_system: Option<Ref<Transform>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// One element of a mesh.
///
/// Type 136, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 136, title = "Finite Element", subordinate = Independent, ignore_transform)]
pub struct FiniteElement {
    /// The element's number.
    #[iges(subscript)]
    pub number: i32,
    /// Its shape, which fixes the number of nodes.
    pub topology: Topology,
    /// Round each face in order, with mid-edge nodes in their place; a solid's bottom face first.
    pub nodes: Vec<Option<Ref<Node>>>,
    /// The sending system's name for this kind of element.
    pub name: String,
}

/// The shape of a [`FiniteElement`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum Topology {
    /// 2 nodes.
    Beam = 1,
    /// 3 nodes.
    LinearTriangle = 2,
    /// 6 nodes.
    ParabolicTriangle = 3,
    /// 9 nodes.
    CubicTriangle = 4,
    /// 4 nodes.
    LinearQuadrilateral = 5,
    /// 8 nodes.
    ParabolicQuadrilateral = 6,
    /// 12 nodes.
    CubicQuadrilateral = 7,
    /// 12 nodes.
    ParabolicThickShellWedge = 8,
    /// 18 nodes.
    CubicThickShellWedge = 9,
    /// 16 nodes.
    ParabolicThickShell = 10,
    /// 24 nodes.
    CubicThickShell = 11,
    /// 4 nodes.
    LinearTetrahedron = 12,
    /// 10 nodes.
    ParabolicTetrahedron = 13,
    /// 6 nodes.
    LinearWedge = 14,
    /// 15 nodes.
    ParabolicWedge = 15,
    /// 24 nodes.
    CubicWedge = 16,
    /// 8 nodes.
    LinearBrick = 17,
    /// 20 nodes.
    ParabolicBrick = 18,
    /// 32 nodes.
    CubicBrick = 19,
    /// 2 nodes.
    AxisymmetricLinearLine = 20,
    /// 3 nodes.
    AxisymmetricParabolicLine = 21,
    /// 4 nodes.
    AxisymmetricCubicLine = 22,
    /// 3 nodes.
    AxisymmetricLinearTriangle = 23,
    /// 6 nodes.
    AxisymmetricParabolicTriangle = 24,
    /// 4 nodes.
    AxisymmetricLinearQuadrilateral = 25,
    /// 8 nodes.
    AxisymmetricParabolicQuadrilateral = 26,
    /// 2 nodes.
    Spring = 27,
    /// 1 node.
    GroundedSpring = 28,
    /// 2 nodes.
    Damper = 29,
    /// 1 node.
    GroundedDamper = 30,
    /// 1 node.
    Mass = 31,
    /// 2 nodes.
    RigidBody = 32,
    /// 3 nodes.
    ThreeNodeBeam = 33,
    /// 2 nodes.
    OffsetMass = 34,
    /// 4 nodes.
    OffsetBeam = 35,
    /// 3 nodes.
    ParabolicBeam = 36,
    /// 3 nodes.
    CurvedBeam = 37,
    /// 21 nodes.
    CubicParabolicWedge = 38,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// How nodes move in each of several analysis cases.
///
/// Type 138, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 138, title = "Nodal Displacement and Rotation", ignore_transform)]
pub struct NodalDisplacement {
    /// A description of each case.
    #[iges(count(nc = cases.len()), len = nc)]
    pub cases: Vec<Ref<GeneralNote>>,
    /// The nodes.
    pub nodes: Vec<DisplacedNode>,
}

/// One node of a [`NodalDisplacement`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
#[iges(outer(nc))]
pub struct DisplacedNode {
    /// The node's number.
    pub number: i32,
    /// The node.
    pub node: Ref<Node>,
    /// One for each case.
    #[iges(len = nc)]
    pub displacements: Vec<Displacement>,
}

/// How a node moves in one case.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct Displacement {
    /// Along each axis.
    #[iges(length)]
    pub translation: [f64; 3],
    /// About each axis, in radians.
    pub rotation: [f64; 3],
}

/// One quantity of an analysis, at nodes.
///
/// Type 146, forms 0 to 34.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 146, forms = 0..=34, title = "Nodal Results", usage = Structure, ignore_transform)]
pub struct NodalResults {
    /// The quantity, which fixes the number of values at a node.
    #[iges(form)]
    pub form: ResultKind,
    /// The number of the analysis case.
    #[iges(subscript)]
    pub case: i32,
    /// A description of the case.
    pub note: Ref<GeneralNote>,
    /// The number of the subcase, or 0.
    pub subcase: i32,
    /// The time of the analysis.
    pub time: f64,
    /// Each has the same number of values.
    #[iges(count(nv))]
    pub nodes: Vec<NodalResult>,
}

/// The values at one node.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
#[iges(outer(nv))]
pub struct NodalResult {
    /// The node's number.
    pub number: i32,
    /// The node.
    pub node: Ref<Node>,
    /// The components of the quantity.
    #[iges(len = nv)]
    pub values: Vec<f64>,
}

/// The quantity in [`NodalResults`] or [`ElementResults`]. A 2D tensor is xx, yy, xy; a 3D one is
/// xx, yy, zz, xy, yz, zx; a general one has nine values, column by column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum ResultKind {
    /// Any number of values.
    Unknown = 0,
    /// 1 value.
    Temperature = 1,
    /// 1 value.
    Pressure = 2,
    /// 3 values.
    Displacement = 3,
    /// 6 values.
    DisplacementAndRotation = 4,
    /// 3 values.
    Velocity = 5,
    /// 3 values.
    VelocityGradient = 6,
    /// 3 values.
    Acceleration = 7,
    /// 3 values.
    Flux = 8,
    /// 3 values.
    ElementalForce = 9,
    /// 1 value.
    StrainEnergy = 10,
    /// 1 value.
    StrainEnergyDensity = 11,
    /// 3 values.
    ReactionForce = 12,
    /// 1 value.
    KineticEnergy = 13,
    /// 1 value.
    KineticEnergyDensity = 14,
    /// 3 values.
    HydrostaticPressure = 15,
    /// 1 value.
    PressureCoefficient = 16,
    /// 3 values.
    ElasticStress2d = 17,
    /// 3 values.
    TotalStress2d = 18,
    /// 3 values.
    ElasticStrain2d = 19,
    /// 3 values.
    PlasticStrain2d = 20,
    /// 3 values.
    TotalStrain2d = 21,
    /// 3 values.
    ThermalStrain2d = 22,
    /// 6 values.
    ElasticStress3d = 23,
    /// 6 values.
    TotalStress3d = 24,
    /// 6 values.
    ElasticStrain3d = 25,
    /// 6 values.
    PlasticStrain3d = 26,
    /// 6 values.
    TotalStrain3d = 27,
    /// 6 values.
    ThermalStrain3d = 28,
    /// 9 values.
    GeneralElasticStress = 29,
    /// 9 values.
    GeneralTotalStress = 30,
    /// 9 values.
    GeneralElasticStrain = 31,
    /// 9 values.
    GeneralPlasticStrain = 32,
    /// 9 values.
    GeneralTotalStrain = 33,
    /// 9 values.
    GeneralThermalStrain = 34,
}

/// One quantity of an analysis, in elements.
///
/// Type 148, forms 0 to 34.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 148, forms = 0..=34, title = "Element Results")]
#[iges(usage = Structure, ignore_transform)]
pub struct ElementResults {
    /// The quantity.
    #[iges(form)]
    pub form: ResultKind,
    /// The number of the analysis case.
    #[iges(subscript)]
    pub case: i32,
    /// A description of the case.
    pub note: Ref<GeneralNote>,
    /// The number of the subcase, or 0.
    pub subcase: i32,
    /// The time of the analysis.
    pub time: f64,
    /// The values at one location in one layer, as `form` fixes.
    pub components: u32,
    /// Where in an element the values hold.
    pub reported_at: ResultLocation,
    /// The elements.
    pub elements: Vec<ElementResult>,
}

/// Where in an element its results hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum ResultLocation {
    /// At its nodes.
    Nodes = 0,
    /// At its centroid.
    Centroid = 1,
    /// Throughout.
    Constant = 2,
    /// At its Gauss points.
    GaussPoints = 3,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// The values in one element.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct ElementResult {
    /// The element's number.
    pub number: i32,
    /// The element.
    pub element: Ref<FiniteElement>,
    /// The element's shape.
    pub topology: Topology,
    /// 1, unless `layer` is [`ResultLayer::TopToBottom`].
    pub layers: u32,
    /// Which layers are reported.
    pub layer: ResultLayer,
    /// The nodes or Gauss points; a single 0 for the other kinds of location.
    pub locations: Vec<u32>,
    /// By location, then by layer, with the component varying fastest.
    pub values: Vec<f64>,
}

/// Which layers of an element have results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum ResultLayer {
    /// It has no layers.
    Ordinary = 0,
    /// Top.
    Top = 1,
    /// Middle.
    Middle = 2,
    /// Bottom.
    Bottom = 3,
    /// Several, in that order.
    TopToBottom = 4,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// The loads or constraints on one node.
///
/// Type 418, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 418, title = "Nodal Load/Constraint")]
pub struct NodalLoad {
    /// Which of the two they are.
    #[iges(count(nc = cases.len()))]
    pub kind: LoadKind,
    /// The node.
    pub node: Ref<Node>,
    /// A table of property type 12 for each case.
    #[iges(len = nc)]
    pub cases: Vec<Ref<TabularData>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// What a [`NodalLoad`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum LoadKind {
    /// Load.
    Load = 1,
    /// Constraint.
    Constraint = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}
