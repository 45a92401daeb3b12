//! The public builder: its vertices and edges, and how it finishes a body.

use super::FaceBuilder;
use super::gap::EndGaps;
use super::join::Branches;
use super::merge::{EdgesByVertices, VertexGrid};
use super::seam::MissingSeam;
use super::shell::orient_faces;
use super::solids::{assemble_solids, innermost_around, measure_shells};
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::body::{Adjacency, with_face};
use crate::shape::require::{finite, positive};
use crate::shape::{Body, Curve, Edge, EdgeId, FaceId, VertexId};

/// Builds a [`Body`] from your own B-rep, or from loose faces, in one pass.
///
/// Points within the tolerance are one vertex, and faces share an edge wherever their trims take
/// the same path. They need not cut that path alike: a circle may meet one that starts elsewhere,
/// or arcs, and one patch may meet two. Shells, voids and the side that is outside are worked out
/// at the end.
///
/// The ids that it returns index the finished body. An edge is split where a seam meets it, or a
/// vertex of the face across it, and its id then names the first part. If you add two edges along
/// one path and give each a face, both faces get one of them, and the other is left unused.
///
/// ```
/// use iges::Placement;
/// use iges::shape::{BodyBuilder, Curve, FaceBuilder, Surface};
///
/// let mut dome = BodyBuilder::new(1e-6)?;
/// let vertex = dome.add_vertex([5.0, 0.0, 0.0])?;
/// let rim = dome.add_edge(Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 5.0)?, vertex, vertex)?;
/// dome.add_face(FaceBuilder::new(Surface::sphere(Placement::IDENTITY, 5.0)?).outer([rim]))?;
/// dome.add_face(FaceBuilder::new(Surface::plane(Placement::IDENTITY)?).outer([rim]).with_name("floor"))?;
/// assert_eq!(dome.into_solid()?.solids().len(), 1);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BodyBuilder {
    /// The body so far. It has no solids yet, and the faces in `missing_seams` are unfinished.
    pub(in crate::shape) body: Body,
    /// The distance within which points are merged and curves are fitted. It never changes.
    pub(in crate::shape) tolerance: f64,
    pub(super) vertex_grid: VertexGrid,
    pub(super) edges_by_vertices: EdgesByVertices,
    /// The edges whose ids the caller has been given, in increasing order.
    pub(super) given_edges: Vec<EdgeId>,
    pub(super) missing_seams: Vec<MissingSeam>,
}

impl BodyBuilder {
    /// A builder for geometry that meets to within `tolerance`, in the geometry's own unit.
    ///
    /// # Errors
    /// If the tolerance is not positive.
    pub fn new(tolerance: f64) -> Result<Self> {
        let tolerance = positive(tolerance, "tolerance")?;
        Ok(Self {
            body: Body { tolerance, ..Body::default() },
            tolerance,
            vertex_grid: VertexGrid::new(tolerance),
            edges_by_vertices: EdgesByVertices::default(),
            given_edges: Vec::new(),
            missing_seams: Vec::new(),
        })
    }

    /// Adds a vertex at `point`, or returns an earlier one that is within the tolerance of it.
    ///
    /// # Errors
    /// If a coordinate is not finite.
    pub fn add_vertex(&mut self, point: [f64; 3]) -> Result<VertexId> {
        let point = finite(point, "point")?;
        Ok(self.find_or_add_vertex(point))
    }

    /// Adds the edge along `curve`, which is reversed if it runs from `end` to `start`.
    ///
    /// # Errors
    /// If the curve does not end at the vertices, or is no longer than the tolerance.
    pub fn add_edge(&mut self, curve: Curve, start: VertexId, end: VertexId) -> Result<EdgeId> {
        let index = self.body.edges.len();
        let tolerance = self.tolerance;
        let gaps = EndGaps::between(curve.ends(), [self.point(start)?, self.point(end)?]);

        let gap = gaps.least();
        if gap > tolerance || gap.is_nan() {
            return Err(Error::invalid(format!(
                "edge {index}: its curve misses a vertex by {gap:.3e}, and the tolerance is {tolerance:.1e}"
            )));
        }
        if curve.bounds().diagonal() <= tolerance {
            let point = curve.ends()[0].to_array();
            return Err(Error::invalid(format!(
                "edge {index}: it is degenerate, since it stays at {point:?}; poles need no edge"
            )));
        }

        let edge = self.push_edge(gaps.orient(curve, tolerance), start, end);
        self.given_edges.push(edge);
        Ok(edge)
    }

    /// Adds a face.
    ///
    /// # Errors
    /// If a loop is open or crosses itself or another, a trim is off the surface, a hole is outside
    /// the face, or the face has no area. The error names the face, the edge and the size of the
    /// gap.
    pub fn add_face(&mut self, face: FaceBuilder) -> Result<FaceId> {
        let id = self.next_face_id();
        let attributes = face.attributes.clone();
        self.build_face(face).map_err(|error| with_face(error, id, &attributes))
    }

    /// Finishes the body as a sheet, whose faces need not close. Neighbors are oriented alike.
    /// Where more than two faces take one path and cut it in different places, they stay unjoined.
    ///
    /// # Errors
    /// If there is no face, or more than two meet at an edge.
    pub fn into_sheet(self) -> Result<Body> {
        let mut body = self.finish_faces(Branches::LeaveOpen)?;
        let adjacency = Adjacency::new(&body);
        body.require_manifold(&adjacency)?;

        // A sheet may have only one side, as a Möbius strip has, so a conflict is no error.
        orient_faces(&mut body, &adjacency);
        Ok(body)
    }

    /// Finishes the body as the solids that its faces bound. A shell inside another is a void.
    ///
    /// # Errors
    /// If there is no face, an edge is not between exactly two, or a shell has only one side or no
    /// volume. The error names the edge, a face, and the gap to the nearest other open edge.
    pub fn into_solid(self) -> Result<Body> {
        let mut body = self.finish_faces(Branches::Join)?;
        let adjacency = Adjacency::new(&body);
        body.require_manifold(&adjacency)?;
        body.require_closed(&adjacency)?;

        let orientation = orient_faces(&mut body, &adjacency);
        if let Some(edge) = orientation.conflict {
            let name = body.describe_edge(edge, &adjacency);
            return Err(Error::invalid(format!(
                "{name} joins a shell to its own back, so it has no inside"
            )));
        }

        let shells = measure_shells(&mut body, orientation.shells)?;
        let parents = innermost_around(&body, &shells);
        assemble_solids(&mut body, &shells, &parents);
        Ok(body)
    }

    /// Joins open edges, inserts the missing seams and closes the loops, which completes each face.
    fn finish_faces(mut self, branches: Branches) -> Result<Body> {
        if self.body.faces.is_empty() {
            return Err(Error::invalid("a body needs a face"));
        }

        // Joining comes first, so that a seam can end at a vertex that it has brought.
        self.join_open_edges(branches)?;
        let tolerance = self.tolerance;
        let failures = self.insert_missing_seams(|body, face| body.validate_face(face, tolerance));
        if let Some((face, error)) = failures.into_iter().next() {
            return Err(with_face(error, face, &self.body[face].attributes));
        }

        for face in &mut self.body.faces {
            face.close_loops();
        }
        Ok(self.body)
    }

    pub(super) fn next_face_id(&self) -> FaceId {
        FaceId(self.body.faces.len())
    }

    /// The position of a vertex whose id came from the caller, and so may be out of range.
    pub(super) fn point(&self, vertex: VertexId) -> Result<Vec3> {
        match self.body.vertices.get(vertex.0) {
            Some(&point) => Ok(point.into()),
            None => Err(Error::invalid(format!("vertex {} is from another builder", vertex.0))),
        }
    }

    /// An edge whose id came from the caller, and so may be out of range.
    pub(super) fn edge(&self, edge: EdgeId) -> Result<&Edge> {
        let unknown = || Error::invalid(format!("edge {} is from another builder", edge.0));
        self.body.edges.get(edge.0).ok_or_else(unknown)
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
}
