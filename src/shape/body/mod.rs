//! The boundary representation (B-rep) as data: vertices, edges, faces and solids.
//!
//! This module holds the types, and what can be computed from them. `build` makes a body from
//! exact geometry and refuses any defect. `heal` makes one from a file, and repairs what it can.
//! This module uses neither.
//!
//! # Design
//!
//! A [`Body`] is four flat lists, and its parts name each other by position. A face holds its
//! loops, a loop is a `Vec<EdgeUse>`, and an edge use (a coedge or half-edge elsewhere) names its
//! edge. Nothing points the other way: [`Adjacency`] works out who uses an edge when that is
//! needed. The lists may hold vertices and edges that no face uses.
//!
//! # What holds for every body
//!
//! [`Body::validate`] checks this list, and that the shells of each solid are closed.
//!
//! - **Loops.** A face has at least one loop, and no loop is empty. The first is the outer loop.
//!   An edge use ends at the vertex where the next one starts, and the last where the first starts.
//! - **Parameter curves.** Every edge use has one, which runs with the loop whichever way the edge
//!   runs. It traces the same path as the edge's curve, but equal parameters need not give equal
//!   points, so [`ParameterMap`] translates between them.
//! - **Closure.** Each parameter curve ends where the next one starts, to within rounding. A face
//!   under construction may have gaps: `build` and `heal` call [`Face::close_loops`] when they
//!   finish a body, and so must any code that drops an edge use. Gaps in space remain, and
//!   [`Body::edge_tolerances`] and [`Body::vertex_tolerances`] measure them.
//! - **Orientation.** In parameter space the outer loop runs counter-clockwise and the holes
//!   clockwise, so the face is on the left. [`Face::reversed`] does not change that. It says only
//!   which side is the front, and the front of a solid's face looks away from the material.
//! - **Seams.** No loop goes round a closed surface. A face that does is cut open along a seam, an
//!   edge that its outer loop uses twice, one period apart. So each face is a plain region of the
//!   parameter plane, though it may reach past the range of a closed surface.
//! - **Poles.** Where a line of parameter space is one point in space, as at the apex of a cone,
//!   the loop follows that line by an edge use that has no edge.
//!
//! # What holds only for a body from `build`
//!
//! - **Tolerance.** Vertices, edges and surfaces meet to within [`Body::tolerance`], as far as
//!   sampling shows, but for the ends of parameter curves that closing has moved by the width of a
//!   gap. `heal` widens the tolerance to cover the gaps that it finds, but only up to a limit, so
//!   a healed body may have gaps that are wider than its tolerance.
//! - **Simple loops.** No loop crosses itself or another, and each hole is on its face. `heal`
//!   removes the holes that are mostly off their face, and does not look for crossings.
//! - **Manifold shells.** An edge is used at most twice, and in a solid exactly twice. `heal` takes
//!   the file's word that a shell is closed.

mod adjacency;
mod closing;
mod copy;
mod cut;
mod describe;
#[cfg(test)]
pub(super) mod fixtures;
mod integral;
mod invariants;
mod leak;
mod loops;
mod merge;
mod moments;
mod outlines;
mod parameter_map;
mod region;
mod rough;
mod split;
mod tolerances;
mod touching;
mod validate;

use std::ops::Index;

pub(super) use adjacency::{Adjacency, EdgeUser};
pub(super) use cut::EdgeCut;
pub(super) use describe::{describe_point, with_face};
pub(super) use loops::{
    loop_area, loop_bounds, reversed_loop, shift_loop, shift_loop_towards, shifted,
};
pub(super) use merge::EdgeMerge;
pub(super) use moments::{AreaAndVolume, Mass, Moments};
pub(super) use outlines::{Containment, Outlines};
pub(super) use parameter_map::ParameterMap;
pub(super) use region::{Region, polygon_sides};
pub(super) use split::{EdgeSplit, split_curve};
pub(super) use validate::degenerate_face;

use super::require::coordinates_in_range;
use super::{Attributes, Curve, Surface};
use crate::error::Result;
use crate::math::{Placement, Vec2};

/// Faces that share edges and vertices: one face, a sheet, or solids.
///
/// [`BodyBuilder`](super::BodyBuilder), [`Profile`](super::Profile) and [`Body::from_mesh`] make
/// one. Index it with an id to reach a part, as in `body[edge].curve`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Body {
    pub(super) vertices: Vec<[f64; 3]>,
    pub(super) edges: Vec<Edge>,
    pub(super) faces: Vec<Face>,
    pub(super) solids: Vec<Solid>,
    pub(super) tolerance: f64,
    /// Whether sewing made it. Such a sheet is written as an open shell, and any other as faces.
    pub(super) is_sewn: bool,
}

/// Defines, for each list of a body, its id type, indexing by that id, and its getter.
macro_rules! ids {
    ($($id:ident indexes $list:ident: $item:ty,)*) => {$(
        #[doc = concat!("A position in [`Body::", stringify!($list), "`].")]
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
    VertexId indexes vertices: [f64; 3],
    EdgeId indexes edges: Edge,
    FaceId indexes faces: Face,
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
    /// runs counter-clockwise and the holes clockwise. On a closed surface, a loop may run past the
    /// range of the parameters.
    pub loops: Vec<Vec<EdgeUse>>,
    /// Whether its front, which is a solid's outside, faces away from the surface's normal.
    pub reversed: bool,
    /// Its own name, color and levels.
    pub attributes: Attributes,
}

/// One use of an edge by a loop, also known as a coedge. A seam is an edge that one loop uses
/// twice.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EdgeUse {
    /// The edge. It is `None` along a pole, where the loop moves only in parameter space.
    pub edge: Option<EdgeId>,
    /// Whether the loop runs the way the edge does.
    pub forward: bool,
    /// The vertex at which the loop enters the edge.
    pub vertex: VertexId,
    /// Its path in the surface's parameter space. It runs with the loop, and its parameter need
    /// not be the edge's.
    pub parameter_curve: Curve,
}

/// The material between closed shells. The front of each face looks away from the material.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solid {
    /// The faces of the outer shell.
    pub outer: Vec<FaceId>,
    /// The faces of the shell around each void.
    pub voids: Vec<Vec<FaceId>>,
}

impl Body {
    /// The solids that its faces bound. A sheet has none.
    pub fn solids(&self) -> &[Solid] {
        &self.solids
    }

    /// The distance within which its vertices, edges and surfaces are taken to meet.
    ///
    /// It is the tolerance that the body was built with. Import widens it to cover the gaps that it
    /// finds, but not past [`ImportOptions::max_tolerance`](super::ImportOptions::max_tolerance),
    /// so it can understate a gap. [`Body::edge_tolerances`] and [`Body::vertex_tolerances`]
    /// measure the gaps that there are.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// Mutable access to the attributes of each face, in the order of [`Body::faces`].
    pub fn face_attributes_mut(&mut self) -> impl ExactSizeIterator<Item = &mut Attributes> {
        self.faces.iter_mut().map(|face| &mut face.attributes)
    }

    /// A copy of the body, moved by `placement`. A mirrored solid is not turned inside out.
    #[must_use]
    pub fn transformed(&self, placement: &Placement) -> Self {
        let move_edge = |edge: &Edge| Edge { curve: edge.curve.transformed(placement), ..*edge };
        Self {
            vertices: self.vertices.iter().map(|&vertex| placement.apply(vertex)).collect(),
            edges: self.edges.iter().map(move_edge).collect(),
            faces: self.faces.iter().map(|face| face.transformed(placement)).collect(),
            solids: self.solids.clone(),
            tolerance: self.tolerance * placement.largest_scale(),
            is_sewn: self.is_sewn,
        }
    }

    /// Refuses a body whose numbers have overflowed. It tests each edge, and one point of each
    /// face's surface.
    pub(super) fn require_finite(&self) -> Result<()> {
        for edge in self.used_edges() {
            edge.curve.require_finite()?;
        }
        let middle = |face: &Face| face.surface.at(loop_bounds(&face.loops[0]).center().xy());
        coordinates_in_range(self.faces.iter().map(middle))
    }

    /// The edges that some face uses, each once, in the order of their first use.
    pub(super) fn used_edges(&self) -> impl Iterator<Item = &Edge> {
        let mut is_seen = vec![false; self.edges.len()];
        let is_first_use = move |id: &EdgeId| !std::mem::replace(&mut is_seen[id.0], true);
        self.faces.iter().flat_map(Face::edge_ids).filter(is_first_use).map(|id| &self[id])
    }
}

impl Face {
    /// The edges of all its loops, in order. A seam comes twice.
    pub(super) fn edge_ids(&self) -> impl Iterator<Item = EdgeId> {
        self.loops.iter().flatten().filter_map(|edge_use| edge_use.edge)
    }

    fn transformed(&self, placement: &Placement) -> Self {
        let (surface, parameter_map) = self.surface.transformed_with_parameters(placement);
        let move_use = |edge_use: &EdgeUse| EdgeUse {
            parameter_curve: edge_use.parameter_curve.transformed(&parameter_map),
            ..*edge_use
        };
        let move_loop = |edge_uses: &Vec<EdgeUse>| edge_uses.iter().map(move_use).collect();

        // A normal is a cross product, so a mirror sends it to the other side of the surface.
        let is_mirrored = placement.determinant() < 0.0;
        Self {
            surface,
            loops: self.loops.iter().map(move_loop).collect(),
            reversed: self.reversed != is_mirrored,
            attributes: self.attributes.clone(),
        }
    }
}

impl EdgeUse {
    /// Where it starts in parameter space.
    pub(super) fn start_uv(&self) -> Vec2 {
        self.parameter_curve.at_fraction(0.0).xy()
    }

    /// Whether it is a straight line in parameter space.
    pub(super) fn is_straight(&self) -> bool {
        self.parameter_curve.as_line().is_some()
    }
}

impl Solid {
    /// The outer shell, and then that of each void.
    pub(super) fn shells(&self) -> impl Iterator<Item = &[FaceId]> {
        std::iter::once(&self.outer).chain(&self.voids).map(Vec::as_slice)
    }
}
