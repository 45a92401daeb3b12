//! Topology: vertices, edges, faces and shells.

mod builder;
mod contact;
mod face;
mod holes;
mod integral;
mod mesh;
mod poles;
mod profile;
mod region;
mod ring;
mod seam;
mod shell;
mod touching;
mod trim;

use std::ops::Index;

pub use builder::BodyBuilder;
pub(super) use builder::Mending;
pub(super) use holes::StrayHoles;
pub use profile::Profile;
pub(super) use region::Region;
pub(super) use ring::runs_along;
pub(super) use shell::Mended;
pub(super) use trim::Outer;
pub use trim::{FaceBuilder, Trim};

use super::{Attributes, Curve, Surface};
use crate::error::Result;
use crate::math::Placement;

/// Faces that share edges and vertices: one face, a sheet, or solids.
///
/// [`BodyBuilder`], [`Profile`] and [`Body::from_mesh`] make one. Index it with an id to reach a
/// part, as in `body[edge].curve`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Body {
    vertices: Vec<[f64; 3]>,
    edges: Vec<Edge>,
    faces: Vec<Face>,
    solids: Vec<Solid>,
    tolerance: f64,
}

macro_rules! ids {
    ($($id:ident $list:ident $item:ty,)*) => {$(
        #[doc = concat!("A place in [`Body::", stringify!($list), "`].")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub(super) usize);

        impl $id {
            /// Its position in the list, from 0. Error messages give the same number.
            pub fn index(self) -> usize {
                self.0
            }
        }

        impl Index<$id> for Body {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$list[id.0]
            }
        }

        impl Body {
            #[doc = concat!("Its ", stringify!($list), ", in the order in which they were made.")]
            pub fn $list(&self) -> &[$item] {
                &self.$list
            }
        }
    )*};
}

ids! {
    VertexId vertices [f64; 3],
    EdgeId edges Edge,
    FaceId faces Face,
}

/// A curve between two vertices, which may be the same.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// Its path, from `start` to `end`.
    pub curve: Curve,
    /// Where it starts.
    pub start: VertexId,
    /// Where it ends.
    pub end: VertexId,
}

/// The part of a surface that lies inside some loops.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Face {
    /// The surface.
    pub surface: Surface,
    /// The outer loop, and then the holes. Each is closed in parameter space, where the outer one
    /// runs counter-clockwise and the holes clockwise. On a closed surface they may run past its range.
    pub loops: Vec<Vec<EdgeUse>>,
    /// Whether its front, which is a solid's outside, faces away from the surface's normal.
    pub reversed: bool,
    /// Its own name, color and levels.
    pub attributes: Attributes,
}

/// One step of a loop. A seam is an edge that one loop uses twice.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EdgeUse {
    /// `None` along a pole, where the loop moves only in parameter space.
    pub edge: Option<EdgeId>,
    /// Whether the loop runs the way the edge does.
    pub forward: bool,
    /// Where the step starts.
    pub vertex: VertexId,
    /// Its path in the surface's parameter space. It runs with the loop, and its parameter need
    /// not be the edge's.
    pub parameter_curve: Curve,
}

/// The material between closed shells. The front of each face looks away from it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solid {
    /// The faces of the outer shell.
    pub outer: Vec<FaceId>,
    /// The faces of the shell around each void.
    pub voids: Vec<Vec<FaceId>>,
}

impl Solid {
    pub(super) fn shells(&self) -> impl Iterator<Item = &[FaceId]> {
        [&self.outer].into_iter().chain(&self.voids).map(Vec::as_slice)
    }
}

impl Body {
    /// The body of one face.
    ///
    /// # Errors
    /// As [`BodyBuilder::new`] and [`BodyBuilder::add_face`].
    pub fn from_face(face: FaceBuilder, tolerance: f64) -> Result<Self> {
        let mut builder = BodyBuilder::new(tolerance)?;
        builder.add_face(face)?;
        builder.into_sheet()
    }

    /// The solids that its faces bound. A sheet has none.
    pub fn solids(&self) -> &[Solid] {
        &self.solids
    }

    /// The distance within which its vertices, edges and surfaces meet.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The attributes of each face, to be changed, in the order of [`Body::faces`].
    pub fn face_attributes_mut(&mut self) -> impl ExactSizeIterator<Item = &mut Attributes> {
        self.faces.iter_mut().map(|face| &mut face.attributes)
    }

    /// The body at another place. A solid that is mirrored keeps its inside.
    #[must_use]
    pub fn transformed(&self, placement: &Placement) -> Self {
        let face = |face: &Face| {
            let (surface, stretch) = face.surface.transformed_with_parameters(placement);
            let step = |step: &EdgeUse| EdgeUse {
                parameter_curve: step.parameter_curve.transformed(&stretch),
                ..*step
            };
            Face {
                surface,
                loops: face.loops.iter().map(|ring| ring.iter().map(step).collect()).collect(),
                reversed: face.reversed != (placement.determinant() < 0.0),
                attributes: face.attributes.clone(),
            }
        };
        let edge = |edge: &Edge| Edge { curve: edge.curve.transformed(placement), ..*edge };
        Self {
            vertices: self.vertices.iter().map(|&vertex| placement.apply(vertex)).collect(),
            edges: self.edges.iter().map(edge).collect(),
            faces: self.faces.iter().map(face).collect(),
            solids: self.solids.clone(),
            tolerance: placement.axes()[..3]
                .iter()
                .map(|axis| axis.length() * self.tolerance)
                .fold(0.0, f64::max),
        }
    }

    /// Refuses a body whose numbers have overflowed.
    pub(super) fn require_finite(&self) -> Result<()> {
        self.used_edges().try_for_each(|edge| edge.curve.require_finite())?;
        let middle =
            |face: &Face| face.surface.at(region::loop_bounds(&face.loops[0]).center().xy());
        super::require::require_finite(self.faces.iter().map(middle))
    }

    /// The edges that some face uses, each once.
    pub(super) fn used_edges(&self) -> impl Iterator<Item = &Edge> {
        let mut is_seen = vec![false; self.edges.len()];
        let ids = self
            .faces
            .iter()
            .flat_map(|face| face.loops.iter().flatten())
            .filter_map(|step| step.edge);
        ids.filter(move |id| !std::mem::replace(&mut is_seen[id.0], true)).map(|id| &self[id])
    }
}

/// A loop run the other way round.
pub(super) fn turned_round(ring: &[EdgeUse]) -> Vec<EdgeUse> {
    let step = |at: usize| EdgeUse {
        edge: ring[at].edge,
        forward: !ring[at].forward,
        vertex: ring[(at + 1) % ring.len()].vertex,
        parameter_curve: ring[at].parameter_curve.reversed(),
    };
    (0..ring.len()).rev().map(step).collect()
}
