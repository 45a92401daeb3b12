//! Making one edge of several that take the same path, and dropping the edges that are left over.

use super::{Body, Edge, EdgeId, EdgeUse};
use crate::shape::numeric::tolerance::OFF_CENTER;

/// An edge whose uses are to go to another. The two have the same vertices and the same path, but
/// may run either way.
#[derive(Clone, Copy, Debug)]
pub(in crate::shape) struct EdgeMerge {
    pub duplicate: EdgeId,
    /// It must not be the duplicate of another merge.
    pub kept: EdgeId,
}

impl Body {
    /// Makes each loop use the kept edges in place of the duplicates, which stay in the list
    /// unused. Each use keeps its own parameter curve.
    ///
    /// It takes linear time. Any [`Adjacency`](super::Adjacency) is out of date afterwards.
    pub(in crate::shape) fn merge_edges(&mut self, merges: &[EdgeMerge]) {
        let mut replacements = vec![None; self.edges.len()];
        for &EdgeMerge { duplicate, kept } in merges {
            replacements[duplicate.0] = Some((kept, run_alike(&self[duplicate], &self[kept])));
        }

        for edge_use in self.edge_uses_mut() {
            if let Some((kept, is_alike)) = edge_use.edge.and_then(|edge| replacements[edge.0]) {
                edge_use.edge = Some(kept);
                edge_use.forward = edge_use.forward == is_alike;
            }
        }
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
