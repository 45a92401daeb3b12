//! Adding vertices and edges to a builder, and finding those that it has already.

use std::collections::HashMap;
use std::iter::successors;

use super::BodyBuilder;
use crate::math::Vec3;
use crate::shape::{Curve, Edge, EdgeId, VertexId};

/// The side of a cell of the vertex grid, in tolerances. Few points lie near a wall of so large a
/// cell, so most searches look in only one.
const CELL_SIZE: f64 = 32.0;

/// The grid is shifted by this fraction of a cell, to keep round coordinates away from its walls.
const GRID_SHIFT: f64 = 0.37;

/// A search reaches into two cells along each axis at most. The limit matters only where
/// coordinates are so large that rounding makes it seem to reach farther.
const MAX_CELLS_SEARCHED: usize = 8;

/// The most edges between the same two vertices that a curve is compared with, newest first. It
/// keeps the work linear.
pub(super) const MAX_EDGES_COMPARED: usize = 64;

/// Two curves take one path if they are within this many tolerances of each other. Each may be one
/// tolerance from the true path, and so two from the other.
pub(super) const PATH_SLACK: f64 = 2.0;

/// The fractions of a curve at which it is compared with an edge. They are uneven, since different
/// curves often meet at a half or a quarter.
const EDGE_SAMPLES: [f64; 2] = [0.31, 0.72];

/// A spatial hash of a builder's vertices. Those of one cell form a linked list, newest first.
#[derive(Clone, Debug)]
pub(super) struct VertexGrid {
    tolerance: f64,
    newest: HashMap<[i64; 3], VertexId>,
    /// For each vertex, the one that was added to its cell before it.
    previous: Vec<Option<VertexId>>,
}

impl VertexGrid {
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, newest: HashMap::new(), previous: Vec::new() }
    }

    /// Every vertex must be inserted, in the order of the ids.
    fn insert(&mut self, vertex: VertexId, point: Vec3) {
        let previous = self.newest.insert(self.cell_of(point), vertex);
        self.previous.push(previous);
    }

    /// The vertices of each cell that comes within the tolerance of `point`.
    fn candidates(&self, point: Vec3) -> impl Iterator<Item = VertexId> {
        let low = self.cell_of(point - self.tolerance);
        let high = self.cell_of(point + self.tolerance);
        let cells = (low[0]..=high[0]).flat_map(move |x| {
            (low[1]..=high[1]).flat_map(move |y| (low[2]..=high[2]).map(move |z| [x, y, z]))
        });
        cells.take(MAX_CELLS_SEARCHED).flat_map(|cell| {
            successors(self.newest.get(&cell).copied(), |vertex| self.previous[vertex.0])
        })
    }

    fn cell_of(&self, point: Vec3) -> [i64; 3] {
        let in_cells = point / (CELL_SIZE * self.tolerance) + GRID_SHIFT;
        in_cells.to_array().map(|value| value.floor() as i64)
    }
}

/// A builder's edges by their two vertices. Those of one pair form a linked list, newest first.
#[derive(Clone, Debug, Default)]
pub(super) struct EdgesByVertices {
    newest: HashMap<[VertexId; 2], EdgeId>,
    /// For each edge, the one that was added between the same vertices before it.
    previous: Vec<Option<EdgeId>>,
}

impl EdgesByVertices {
    pub fn of(edges: &[Edge]) -> Self {
        let mut index = Self::default();
        for (position, edge) in edges.iter().enumerate() {
            index.insert(EdgeId(position), edge.start, edge.end);
        }
        index
    }

    /// Every edge must be inserted, in the order of the ids.
    fn insert(&mut self, edge: EdgeId, start: VertexId, end: VertexId) {
        let previous = self.newest.insert(Self::key(start, end), edge);
        self.previous.push(previous);
    }

    /// The edges between two vertices, whichever way they run.
    fn between(&self, start: VertexId, end: VertexId) -> impl Iterator<Item = EdgeId> {
        let newest = self.newest.get(&Self::key(start, end)).copied();
        successors(newest, |edge| self.previous[edge.0])
    }

    fn key(start: VertexId, end: VertexId) -> [VertexId; 2] {
        [start.min(end), start.max(end)]
    }
}

/// The edge that takes the path of some curve.
pub(super) struct FoundEdge {
    pub edge: EdgeId,
    /// Whether the curve runs the way the edge does.
    pub forward: bool,
}

impl BodyBuilder {
    /// Returns a vertex within the tolerance of `point`, which need not be the nearest. If there is
    /// none, it adds one.
    pub(in crate::shape) fn find_or_add_vertex(&mut self, point: Vec3) -> VertexId {
        let is_near = |&id: &VertexId| point.distance(self.body[id].into()) <= self.tolerance;
        if let Some(vertex) = self.vertex_grid.candidates(point).find(is_near) {
            return vertex;
        }

        let vertex = VertexId(self.body.vertices.len());
        self.body.vertices.push(point.into());
        self.vertex_grid.insert(vertex, point);
        vertex
    }

    /// Returns the edge that takes the path of `curve` between these vertices. If there is none, it
    /// adds one.
    pub(super) fn find_or_add_edge(
        &mut self,
        curve: Curve,
        start: VertexId,
        end: VertexId,
    ) -> FoundEdge {
        let candidates = self.edges_by_vertices.between(start, end);
        let found = candidates
            .take(MAX_EDGES_COMPARED)
            .find_map(|edge| self.match_edge(edge, &curve, start, end));
        found
            .unwrap_or_else(|| FoundEdge { edge: self.push_edge(curve, start, end), forward: true })
    }

    /// Adds an edge, without any check or search.
    pub(in crate::shape) fn push_edge(
        &mut self,
        curve: Curve,
        start: VertexId,
        end: VertexId,
    ) -> EdgeId {
        let edge = EdgeId(self.body.edges.len());
        self.body.edges.push(Edge { curve, start, end });
        self.edges_by_vertices.insert(edge, start, end);
        edge
    }

    /// Tests whether `curve` takes the path of an edge that has the same two vertices.
    fn match_edge(
        &self,
        id: EdgeId,
        curve: &Curve,
        start: VertexId,
        end: VertexId,
    ) -> Option<FoundEdge> {
        let edge = &self.body[id];
        let is_closed = start == end;
        if !is_closed && edge.curve.as_line().is_some() && curve.as_line().is_some() {
            return Some(FoundEdge { edge: id, forward: edge.start == start });
        }

        let nearest =
            edge.curve.project_points(EDGE_SAMPLES.map(|fraction| curve.at_fraction(fraction)));
        if !nearest.iter().all(|foot| foot.distance <= PATH_SLACK * self.tolerance) {
            return None;
        }

        let forward = if is_closed {
            let parameter = nearest[0].parameter;
            let (_, edge_tangent) = edge.curve.evaluate(parameter);
            edge_tangent.dot(curve.tangent_at_fraction(EDGE_SAMPLES[0])) > 0.0
        } else {
            edge.start == start
        };
        Some(FoundEdge { edge: id, forward })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_merge_across_the_corner_of_a_cell() {
        let mut builder = BodyBuilder::new(1.0).unwrap();
        let corner = Vec3::splat(CELL_SIZE * (1.0 - GRID_SHIFT));
        let vertex = builder.find_or_add_vertex(corner - 0.25);
        assert_eq!(builder.find_or_add_vertex(corner + 0.25), vertex);
        assert_ne!(builder.find_or_add_vertex(corner + 0.35), vertex);
    }

    #[test]
    fn curves_share_an_edge_only_if_they_take_the_same_path() {
        let mut builder = BodyBuilder::new(1e-6).unwrap();
        let vertex = builder.find_or_add_vertex(Vec3::X);
        let circle = |normal: Vec3| Curve::circle([0.0; 3], normal.into(), 1.0).unwrap();
        let edge = builder.push_edge(circle(Vec3::Z), vertex, vertex);

        assert_ne!(builder.find_or_add_edge(circle(Vec3::Y), vertex, vertex).edge, edge);
        let found = builder.find_or_add_edge(circle(Vec3::Z).reversed(), vertex, vertex);
        assert_eq!((found.edge, found.forward), (edge, false));
    }
}
