//! Making one edge or one vertex of several, and dropping the edges that are left over.

use super::{Body, Edge, EdgeId, EdgeUse, VertexId};
use crate::math::Vec3;
use crate::shape::numeric::DisjointSets;
use crate::shape::numeric::tolerance::OFF_CENTER;

/// An edge whose uses are to go to another that takes the same path.
#[derive(Clone, Copy, Debug)]
pub(in crate::shape) struct EdgeMerge {
    pub duplicate: EdgeId,
    /// It must not be the duplicate of another merge.
    pub kept: EdgeId,
    /// Whether the two run the same way.
    pub runs_alike: bool,
}

impl EdgeMerge {
    /// The merge of two edges whose vertices are the same already.
    pub fn new(body: &Body, duplicate: EdgeId, kept: EdgeId) -> Self {
        Self { duplicate, kept, runs_alike: run_alike(&body[duplicate], &body[kept]) }
    }
}

impl Body {
    /// Makes each loop use the kept edges in place of the duplicates, which stay in the list
    /// unused. Each use keeps its own parameter curve.
    ///
    /// It takes linear time. Any [`Adjacency`](super::Adjacency) is out of date afterwards.
    pub(in crate::shape) fn merge_edges(&mut self, merges: &[EdgeMerge]) {
        let mut replacements = vec![None; self.edges.len()];
        for &EdgeMerge { duplicate, kept, runs_alike } in merges {
            replacements[duplicate.0] = Some((kept, runs_alike));
        }

        for edge_use in self.edge_uses_mut() {
            if let Some((kept, is_alike)) = edge_use.edge.and_then(|edge| replacements[edge.0]) {
                edge_use.edge = Some(kept);
                edge_use.forward = edge_use.forward == is_alike;
            }
        }
    }

    /// Makes each set of vertices one: its root, moved to their mean. The others stay in the list
    /// unused. Returns, for each root, how far the farthest of its set was from there.
    pub(in crate::shape) fn merge_vertices(&mut self, sets: &mut DisjointSets) -> Vec<f64> {
        let roots: Vec<usize> = (0..self.vertices.len()).map(|vertex| sets.root(vertex)).collect();
        let old_points: Vec<Vec3> = self.vertices.iter().copied().map(Vec3::from).collect();

        // This is a running mean, which leaves vertices that are equal exactly where they are.
        let mut counts = vec![0.0; roots.len()];
        for (&root, &point) in roots.iter().zip(&old_points) {
            counts[root] += 1.0;
            let mean = Vec3::from(self.vertices[root]);
            self.vertices[root] = (mean + (point - mean) / counts[root]).into();
        }
        let mut spreads = vec![0.0_f64; roots.len()];
        for (&root, &point) in roots.iter().zip(&old_points) {
            spreads[root] = spreads[root].max(point.distance(self.vertices[root].into()));
        }

        for edge in &mut self.edges {
            edge.start = VertexId(roots[edge.start.0]);
            edge.end = VertexId(roots[edge.end.0]);
        }
        for edge_use in self.edge_uses_mut() {
            edge_use.vertex = VertexId(roots[edge_use.vertex.0]);
        }
        spreads
    }

    /// Removes the edges that no face uses, and renumbers the others in order. The first
    /// `fixed_count` edges stay as they are, used or not.
    pub(in crate::shape) fn remove_unused_edges(&mut self, fixed_count: usize) {
        let mut is_kept = vec![false; self.edges.len()];
        is_kept[..fixed_count].fill(true);
        for edge in self.faces.iter().flat_map(|face| face.edge_ids()) {
            is_kept[edge.0] = true;
        }

        let mut new_ids = Vec::with_capacity(is_kept.len());
        for (edge, is_kept) in std::mem::take(&mut self.edges).into_iter().zip(is_kept) {
            new_ids.push(EdgeId(self.edges.len()));
            if is_kept {
                self.edges.push(edge);
            }
        }
        for edge_use in self.edge_uses_mut() {
            edge_use.edge = edge_use.edge.map(|edge| new_ids[edge.0]);
        }
    }

    fn edge_uses_mut(&mut self) -> impl Iterator<Item = &mut EdgeUse> {
        self.faces.iter_mut().flat_map(|face| &mut face.loops).flatten()
    }
}

/// Whether two edges that take the same path run the same way along it.
fn run_alike(first: &Edge, second: &Edge) -> bool {
    if first.start != first.end {
        return first.start == second.start;
    }

    // The vertex of a closed edge tells nothing, so the order of two inner points decides.
    let points = [OFF_CENTER / 2.0, 1.0 - OFF_CENTER].map(|at| first.curve.at_fraction(at));
    let [early, late] = second.curve.project_points(points);
    early.parameter < late.parameter
}
