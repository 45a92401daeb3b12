//! The constrained Delaunay triangulation of a face's chart.
//!
//! Each side becomes a path of constraint edges. That is nearly always one edge. It is more if the
//! side runs through another node, or has to go round a side that it crosses. So the paths of a loop
//! always close, and give each triangle a winding number, which tells whether it is on the face.

use std::cmp::Reverse;

use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{
    ConstrainedDelaunayTriangulation, HasPosition, Intersection, LineIntersectionIterator, Point2,
    PositionInTriangulation, Triangulation as _,
};

use super::boundary::Side;
use super::{Failure, Node, Triangle};
use crate::math::Vec2;

/// Places are rounded to a grid that has this many cells across the chart. Two that differ only by
/// noise then become one, and a side along an axis becomes exactly straight.
const GRID_CELLS: f64 = (1_u64 << 40) as f64;

/// The most edges that all the detours of a face may pass, for each of its sides. Loops that cross
/// more than that are a tangle, and would take quadratic time.
const MAX_DETOUR_EDGES_PER_SIDE: usize = 32;

struct Vertex {
    point: Point2<f64>,
    /// One of the nodes that are at this point.
    node: usize,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.point
    }
}

pub(super) struct Triangulation {
    cdt: ConstrainedDelaunayTriangulation<Vertex>,
    /// The grid's cells in one unit of the chart. It is a power of two, so scaling is exact.
    scale: f64,
    /// For each node, its vertex.
    vertices: Vec<FixedVertexHandle>,
    /// For each directed edge, how many paths run along it. Constraint edges keep their numbers.
    path_counts: Vec<i32>,
    /// Whether each side is one edge, between vertices that are its own.
    is_plain: bool,
    /// The sides that cross others, with those others, each by the nodes at its ends.
    pub crossings: Vec<[usize; 2]>,
}

/// The triangles that are on the face.
pub(super) struct Inside {
    pub triangles: Vec<Triangle>,
    /// Whether their border is known to be exactly the sides.
    pub follows_sides: bool,
}

impl Triangulation {
    pub fn new(nodes: &[Node], sides: &[Side]) -> Result<Self, Failure> {
        let extent = nodes.iter().map(|node| node.place.abs().max_element()).fold(0.0, f64::max);
        let scale = if extent > 0.0 { GRID_CELLS / extent.log2().ceil().exp2() } else { 1.0 };

        let mut cdt = ConstrainedDelaunayTriangulation::<Vertex>::with_capacity(
            nodes.len(),
            3 * nodes.len(),
            2 * nodes.len(),
        );
        let mut vertices = vec![FixedVertexHandle::from_index(0); nodes.len()];
        for node in insertion_order(nodes.len()) {
            // A point that is there already keeps its vertex, which now stands for this node.
            let vertex = Vertex { point: on_grid(nodes[node].place, scale), node };
            vertices[node] = cdt.insert(vertex).map_err(|_| Failure::NotFinite)?;
        }

        let is_plain = cdt.num_vertices() == nodes.len();
        let path_counts = vec![0; cdt.num_directed_edges()];
        let mut this = Self { cdt, scale, vertices, path_counts, is_plain, crossings: Vec::new() };
        if this.cdt.all_vertices_on_line() {
            this.is_plain = false;
        } else {
            this.add_sides(sides)?;
        }
        Ok(this)
    }

    fn add_sides(&mut self, sides: &[Side]) -> Result<(), Failure> {
        let mut detour_edges = 0;
        for side in sides {
            let [from, to] = side.ends.map(|node| self.vertices[node]);
            if from == to {
                continue;
            }
            let mut path = self.cdt.try_add_constraint(from, to);
            self.is_plain &= path.len() == 1;
            if path.is_empty() {
                self.crossings.push(side.ends);
                path = self.add_detour(from, to);
                detour_edges += path.len();
            }
            if detour_edges > MAX_DETOUR_EDGES_PER_SIDE * sides.len() {
                return Err(Failure::CrossingLoops);
            }
            for edge in path {
                self.path_counts[edge.index()] += 1;
            }
        }
        Ok(())
    }

    /// Makes a path of edges that are there already, along the left or the right of the straight
    /// line, whichever keeps nearer to it.
    fn add_detour(
        &mut self,
        from: FixedVertexHandle,
        to: FixedVertexHandle,
    ) -> Vec<FixedDirectedEdgeHandle> {
        let mut left = Vec::new();
        let mut right = Vec::new();
        for passed in LineIntersectionIterator::new_from_handles(&self.cdt, from, to) {
            let ends = match passed {
                Intersection::VertexIntersection(vertex) => [vertex; 2],
                Intersection::EdgeOverlap(_) => continue,
                Intersection::EdgeIntersection(edge) => {
                    if edge.is_constraint_edge() {
                        self.crossings.push(edge.vertices().map(|vertex| vertex.data().node));
                    }
                    edge.vertices()
                }
            };
            left.push(ends[0].fix());
            right.push(ends[1].fix());
        }

        let place = |vertex: FixedVertexHandle| {
            let Point2 { x, y } = self.cdt.vertex(vertex).position();
            Vec2::new(x, y)
        };
        let offset =
            |&stop: &_| (place(to) - place(from)).perp_dot(place(stop) - place(from)).abs();
        let farthest = |stops: &[FixedVertexHandle]| stops.iter().map(offset).fold(0.0, f64::max);
        let mut stops = if farthest(&left) <= farthest(&right) { left } else { right };
        stops.dedup();

        let mut path = Vec::new();
        for pair in stops.windows(2) {
            path.extend(self.cdt.try_add_constraint(pair[0], pair[1]));
        }
        path
    }

    /// Finds the winding number of each triangle, by a flood from the outside, and keeps those whose
    /// number is positive.
    pub fn inside(&self) -> Inside {
        let triangles = Vec::with_capacity(self.cdt.num_inner_faces());
        let mut inside = Inside { triangles, follows_sides: self.is_plain };
        if self.cdt.all_vertices_on_line() {
            return inside;
        }
        let count = |edge: FixedDirectedEdgeHandle| {
            self.path_counts.get(edge.index()).copied().unwrap_or_default()
        };

        let mut is_reached = vec![false; self.cdt.num_all_faces()];
        // Each edge that is still to be crossed, with the winding number on its left.
        let mut pending: Vec<_> = self.cdt.convex_hull().map(|edge| (edge, 0)).collect();
        while let Some((edge, winding)) = pending.pop() {
            let entry = edge.rev();
            let Some(face) = entry.face().as_inner() else { continue };
            if std::mem::replace(&mut is_reached[face.index()], true) {
                continue;
            }

            let winding = winding + count(entry.fix()) - count(edge.fix());
            inside.follows_sides &= matches!(winding, 0 | 1);
            if winding > 0 {
                inside.triangles.push(face.vertices().map(|vertex| vertex.data().node));
            }
            pending.extend([(entry.next(), winding), (entry.prev(), winding)]);
        }
        inside
    }

    /// Whether three nodes still make a triangle.
    pub fn has_triangle(&self, triangle: Triangle) -> bool {
        let [a, b, c] = triangle.map(|node| self.vertices[node]);
        let edge = self.cdt.get_edge_from_neighbors(a, b);
        edge.and_then(|edge| edge.opposite_vertex()).is_some_and(|apex| apex.fix() == c)
    }

    /// Whether the edge between two nodes is on the boundary.
    pub fn is_boundary(&self, ends: [usize; 2]) -> bool {
        let [from, to] = ends.map(|node| self.vertices[node]);
        self.cdt.exists_constraint(from, to)
    }

    /// Adds the next node, at a place inside `triangle` or on one of its inner edges. Returns the
    /// triangles round it, which are all that are new. If rounding has put the place anywhere else,
    /// nothing is added.
    pub fn insert(&mut self, place: Vec2, triangle: Triangle) -> Option<Vec<Triangle>> {
        let point = on_grid(place, self.scale);
        let corners = triangle.map(|node| self.vertices[node]);
        let touched_corners = match self.cdt.locate_with_hint(point, corners[0]) {
            PositionInTriangulation::OnFace(face) => {
                let vertices = self.cdt.face(face).vertices();
                vertices.iter().filter(|vertex| corners.contains(&vertex.fix())).count()
            }
            PositionInTriangulation::OnEdge(edge) => {
                if self.cdt.is_constraint_edge(edge.as_undirected()) { 0 } else { 2 }
            }
            _ => 0,
        };
        if touched_corners < 2 {
            return None;
        }

        let vertex = Vertex { point, node: self.vertices.len() };
        let vertex = self.cdt.insert_with_hint(vertex, corners[0]).ok()?;
        self.vertices.push(vertex);
        let around = self.cdt.vertex(vertex).out_edges().filter_map(|edge| edge.face().as_inner());
        Some(around.map(|face| face.vertices().map(|vertex| vertex.data().node)).collect())
    }
}

/// A biased randomized insertion order (BRIO): a random few of the nodes come first, and each later
/// round has three times as many as all before it.
///
/// The randomness bounds the flips whatever the points are. spade's bulk loading takes quadratic time
/// on the two long rows that a cylinder has. Within a round the nodes keep their order, in which each
/// is near the last, so the search for its place is short.
fn insertion_order(count: usize) -> Vec<usize> {
    // This is Fibonacci hashing, whose leading bits are the well mixed ones.
    let hash = |node: usize| (node as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by_key(|&node| Reverse(hash(node).leading_zeros() / 2));
    order
}

fn on_grid(place: Vec2, scale: f64) -> Point2<f64> {
    // Adding zero turns -0 into 0.
    Point2::new((place.x * scale).round() + 0.0, (place.y * scale).round() + 0.0)
}
