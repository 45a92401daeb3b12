//! Collecting vertices, edges and faces, and finding those that are the same.

use std::collections::HashMap;

use super::{Body, Edge, EdgeId, FaceBuilder, FaceId, VertexId};
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::require::{finite, positive};
use crate::shape::{Attributes, Curve};

/// The side of a cell of the vertex grid, in tolerances. Few points lie near a wall of so large a cell.
const CELL: f64 = 32.0;

/// Builds a [`Body`] from your own B-rep, or from loose faces, in one pass.
///
/// Points within the tolerance are one vertex. Trims that are given as curves share an edge where
/// they take the same path between the same vertices. Shells, voids and the side that is outside
/// are worked out at the end.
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
    pub(in crate::shape) body: Body,
    pub(in crate::shape) tolerance: f64,
    /// The latest vertex in each cell, and for each vertex the one before it there.
    cells: HashMap<[i64; 3], VertexId>,
    earlier_vertices: Vec<Option<VertexId>>,
    /// The same for the edges between two vertices.
    pairs: HashMap<[VertexId; 2], EdgeId>,
    earlier_edges: Vec<Option<EdgeId>>,
    /// The faces that go round their surface and still lack a seam, with the parameter that does.
    pub(super) bands: Vec<(FaceId, usize)>,
    pub(in crate::shape) mending: Option<Mending>,
}

/// A file's geometry is taken as well as can be, where a user's would be refused.
#[derive(Clone, Debug)]
pub(in crate::shape) struct Mending {
    /// Gaps up to this size are ordinary.
    pub max_gap: f64,
    /// What was worse than that.
    pub notes: Vec<String>,
}

impl BodyBuilder {
    /// A builder for geometry that meets to within `tolerance`, in its own unit.
    ///
    /// # Errors
    /// If the tolerance is not positive.
    pub fn new(tolerance: f64) -> Result<Self> {
        let tolerance = positive(tolerance, "tolerance")?;
        let (cells, earlier_vertices, pairs, earlier_edges, bands) = Default::default();
        let body = Body { tolerance, ..Body::default() };
        Ok(Self {
            body,
            tolerance,
            cells,
            earlier_vertices,
            pairs,
            earlier_edges,
            bands,
            mending: None,
        })
    }

    /// The vertex at `point`.
    ///
    /// # Errors
    /// If a coordinate is not finite.
    pub fn add_vertex(&mut self, point: [f64; 3]) -> Result<VertexId> {
        finite(point, "point").map(|point| self.vertex_at(point))
    }

    /// Adds the edge along `curve`, which is turned round if it runs from `end` to `start`.
    ///
    /// # Errors
    /// If the curve does not end at the vertices, or is no longer than the tolerance.
    pub fn add_edge(&mut self, curve: Curve, start: VertexId, end: VertexId) -> Result<EdgeId> {
        let fault =
            |fault: String| Error::invalid(format!("edge {}: {fault}", self.body.edges.len()));
        let ([first, last], points) = (curve.ends(), [self.point(start)?, self.point(end)?]);
        let [ahead, back] = [[first, last], [last, first]]
            .map(|[a, b]| a.distance(points[0]).max(b.distance(points[1])));
        let gap = ahead.min(back);
        if self.mending.is_none() && gap > self.tolerance {
            return Err(fault(format!(
                "its curve misses a vertex by {gap:.3e}, and the tolerance is {:.1e}",
                self.tolerance
            )));
        }
        if self.mending.is_none() && curve.bounds().diagonal() <= self.tolerance {
            return Err(fault(format!(
                "it is degenerate, since it stays at {:?}; poles need no edge",
                first.to_array()
            )));
        }
        self.admit(gap);
        let is_backwards = ahead > self.tolerance && back < ahead / 2.0;
        Ok(self.push_edge(if is_backwards { curve.reversed() } else { curve }, start, end))
    }

    /// Adds a face.
    ///
    /// # Errors
    /// If a loop is open or crosses itself or another, a trim is off the surface, a hole is outside
    /// the face, or the face has no area. The error names the face, the edge and the size of the gap.
    pub fn add_face(&mut self, face: FaceBuilder) -> Result<FaceId> {
        let (id, attributes) = (FaceId(self.body.faces.len()), face.attributes.clone());
        self.fit_face(face).map_err(|error| blame(error, id, &attributes))
    }

    /// The faces as they are, which need not close. Neighbors are turned to face the same way.
    ///
    /// # Errors
    /// If there is no face, or more than two meet at an edge.
    pub fn into_sheet(self) -> Result<Body> {
        self.finish(false)
    }

    /// The solids that the faces bound. A shell that lies inside another is a void.
    ///
    /// # Errors
    /// If there is no face, an edge is not between exactly two, or a shell has only one side or no
    /// volume. The error names the edge, a face, and the gap to the nearest other open edge.
    pub fn into_solid(self) -> Result<Body> {
        self.finish(true)
    }

    pub(super) fn point(&self, vertex: VertexId) -> Result<Vec3> {
        let point = self.body.vertices.get(vertex.0).copied().map(Vec3::from);
        point.ok_or_else(|| Error::invalid(format!("vertex {} is from another builder", vertex.0)))
    }

    /// What was worse than an ordinary gap, since this was last asked.
    pub(in crate::shape) fn take_notes(&mut self) -> Vec<String> {
        self.mending.as_mut().map(|mending| std::mem::take(&mut mending.notes)).unwrap_or_default()
    }

    /// Widens the body's tolerance to hold a gap.
    pub(in crate::shape) fn admit(&mut self, gap: f64) {
        let most = self.mending.as_ref().map_or(f64::MAX, |mending| mending.max_gap);
        self.body.tolerance = self.body.tolerance.max(gap.min(most));
    }

    pub(in crate::shape) fn vertex_at(&mut self, point: Vec3) -> VertexId {
        // The odd shift keeps round coordinates away from the walls.
        let cell = |shift: f64| {
            ((point + shift) / (CELL * self.tolerance) + 0.37)
                .to_array()
                .map(|value| value.floor() as i64)
        };
        let (low, high) = (cell(-self.tolerance), cell(self.tolerance));
        let cells = (low[0]..=high[0]).flat_map(|x| {
            (low[1]..=high[1]).flat_map(move |y| (low[2]..=high[2]).map(move |z| [x, y, z]))
        });
        let mut nearby = cells.take(8).flat_map(|cell| {
            std::iter::successors(self.cells.get(&cell).copied(), |vertex| {
                self.earlier_vertices[vertex.0]
            })
        });
        if let Some(vertex) =
            nearby.find(|&vertex| point.distance(self.body[vertex].into()) <= self.tolerance)
        {
            return vertex;
        }
        let (vertex, own) = (VertexId(self.body.vertices.len()), cell(0.0));
        self.body.vertices.push(point.into());
        self.earlier_vertices.push(self.cells.insert(own, vertex));
        vertex
    }

    pub(super) fn push_edge(&mut self, curve: Curve, start: VertexId, end: VertexId) -> EdgeId {
        let edge = EdgeId(self.body.edges.len());
        self.body.edges.push(Edge { curve, start, end });
        self.earlier_edges.push(self.pairs.insert([start.min(end), start.max(end)], edge));
        edge
    }

    /// The edge that takes the path of `curve`, which is added if there is none, and whether it
    /// runs the same way.
    pub(super) fn edge_along(
        &mut self,
        curve: Curve,
        start: VertexId,
        end: VertexId,
    ) -> (EdgeId, bool) {
        const MOST_TRIED: usize = 64;
        let latest = self.pairs.get(&[start.min(end), start.max(end)]).copied();
        let mut candidates =
            std::iter::successors(latest, |edge| self.earlier_edges[edge.0]).take(MOST_TRIED);
        let same = candidates.find_map(|id| {
            let edge = &self.body[id];
            if start != end && edge.curve.as_line().is_some() && curve.as_line().is_some() {
                return Some((id, edge.start == start));
            }
            let found = edge.curve.nearest([0.31, 0.72].map(|share| curve.at_share(share)));
            let agrees = if start == end {
                edge.curve.evaluate(found[0].0).1.dot(curve.tangent_at(0.31)) > 0.0
            } else {
                edge.start == start
            };
            found.iter().all(|(_, gap)| *gap <= 2.0 * self.tolerance).then_some((id, agrees))
        });
        same.unwrap_or_else(|| (self.push_edge(curve, start, end), true))
    }
}

pub(super) fn blame(error: Error, face: FaceId, attributes: &Attributes) -> Error {
    error.reworded(|fault| format!("{}: {fault}", describe_face(face, attributes)))
}

pub(super) fn describe_face(face: FaceId, attributes: &Attributes) -> String {
    match &attributes.name {
        Some(name) => format!("face {} ({name:?})", face.0),
        None => format!("face {}", face.0),
    }
}

/// A point as a message shows it, without the noise of rounding.
pub(super) fn describe_point(point: Vec3) -> String {
    let step = 10f64.powf(point.abs().max_element().max(1e-300).log10().floor() - 6.0);
    format!("{:?}", point.to_array().map(|value| ((value / step).round() * step) as f32 + 0.0))
}
