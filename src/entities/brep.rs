//! Boundary representation: solids and their topology. No matrix may place the topology.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{Curve, Surface, Transform};
use crate::record::Ref;

/// A solid within closed shells.
///
/// Type 186, form 0. Once oriented, every normal points away from the material.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 186, title = "Manifold Solid B-Rep Object")]
pub struct BRepSolid {
    /// The outer shell.
    pub outer: OrientedShell,
    /// The cavities.
    pub voids: Vec<OrientedShell>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A closed shell, as a [`BRepSolid`] uses it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct OrientedShell {
    /// The shell.
    pub shell: Ref<Shell>,
    /// False reverses the normals of its faces.
    pub forward: bool,
}

/// The vertices of a B-rep, each stored once.
///
/// Type 502, form 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 502, form = 1, title = "Vertex List", subordinate = Physical)]
pub struct VertexList {
    /// Edges and loops number them from 1.
    #[iges(length)]
    pub vertices: Vec<[f64; 3]>,
}

/// The edges of a B-rep, each stored once.
///
/// Type 504, form 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 504, form = 1, title = "Edge List", subordinate = Physical, hierarchy = Children)]
pub struct EdgeList {
    /// Loops number them from 1.
    pub edges: Vec<Edge>,
}

/// A curve between two vertices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct Edge {
    /// It runs from `start` to `end`.
    pub curve: Ref<Curve>,
    /// The first vertex.
    pub start: VertexIndex,
    /// The last vertex, which may be the first.
    pub end: VertexIndex,
}

/// One vertex of a [`VertexList`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct VertexIndex {
    /// The list.
    pub list: Ref<VertexList>,
    /// Its place there, from 1.
    pub index: u32,
}

/// One edge of an [`EdgeList`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct EdgeIndex {
    /// The list.
    pub list: Ref<EdgeList>,
    /// Its place there, from 1.
    pub index: u32,
}

/// A closed chain of edges, with the face on its left.
///
/// Type 508, forms 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 508, forms = 0..=1, title = "Loop", subordinate = Physical)]
pub struct Loop {
    /// Write [`LoopForm::FaceBound`].
    #[iges(form)]
    pub form: LoopForm,
    /// The edges, in order.
    pub uses: Vec<LoopUse>,
}

/// The form of a [`Loop`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum LoopForm {
    /// Any loop.
    General = 0,
    /// A loop that bounds a face.
    FaceBound = 1,
}

/// One step of a [`Loop`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct LoopUse {
    /// The edge, or a pole.
    pub item: LoopItem,
    /// Whether the loop runs with the edge.
    pub forward: bool,
    /// The step in the surface's parameter space. They run with the loop, not with the edge.
    pub parameter_curves: Vec<ParameterCurve>,
}

/// What one step of a [`Loop`] goes along.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum LoopItem {
    /// An edge.
    Edge(EdgeIndex) = 0,
    /// A vertex at which the surface has a pole.
    Vertex(VertexIndex) = 1,
}

/// A curve in a face's parameter space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct ParameterCurve {
    /// Whether u or v is constant along it.
    pub isoparametric: bool,
    /// The curve, with u as x and v as y.
    #[iges(child_usage = Parametric)]
    pub curve: Ref<Curve>,
}

/// A region of a surface, within loops.
///
/// Type 510, form 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 510, form = 1, title = "Face", subordinate = Physical)]
pub struct Face {
    /// The surface. It may not be a [`Plane`](super::Plane).
    pub surface: Ref<Surface>,
    /// Whether the first loop is the outer one. If not, none is named so.
    #[iges(count(n = loops.len()))]
    pub first_is_outer: bool,
    /// At least one.
    #[iges(len = n)]
    pub loops: Vec<Ref<Loop>>,
}

/// Faces joined along their edges, and oriented alike.
///
/// Type 514, forms 1 to 2.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 514, forms = 1..=2, title = "Shell")]
pub struct Shell {
    /// Whether it encloses a volume.
    #[iges(form)]
    pub form: ShellForm,
    /// At least one.
    pub faces: Vec<OrientedFace>,
}

/// The form of a [`Shell`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum ShellForm {
    /// Each edge is used twice, once each way.
    Closed = 1,
    /// Some edges are used once.
    Open = 2,
}

/// A face, as a [`Shell`] uses it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct OrientedFace {
    /// The face.
    pub face: Ref<Face>,
    /// False reverses the surface's normal.
    pub forward: bool,
}
