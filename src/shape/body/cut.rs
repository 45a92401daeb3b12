//! Cutting many edges at once, at vertices that the body has already.
//!
//! Each loop is rewritten once, however many cuts it gets. [`Body::split_edge_uses`] is for one cut
//! at a time, where the next depends on the last, and rewrites a loop for each.

use std::collections::HashMap;

use super::{
    Body, Edge, EdgeId, EdgeUse, FaceId, ParameterMap, VertexId, describe_point, split_curve,
    with_face,
};
use crate::error::{Error, Result};
use crate::shape::Surface;

/// A place at which to cut an edge.
#[derive(Clone, Copy, Debug)]
pub(in crate::shape) struct EdgeCut {
    pub edge: EdgeId,
    /// A parameter of the edge's curve, strictly inside its range.
    pub parameter: f64,
    /// The vertex that lies there.
    pub vertex: VertexId,
}

impl Body {
    /// Cuts edges into parts, in every loop that uses them. The cuts of one edge must be side by
    /// side, with increasing parameters.
    ///
    /// The first part of an edge keeps its id, and the others are added. Returns the part that
    /// starts at each cut. Any [`Adjacency`](super::Adjacency) is out of date afterwards.
    ///
    /// # Errors
    /// If a parameter curve passes a cut at more than `max_gap`. The body is then fit only to be
    /// dropped.
    pub(in crate::shape) fn cut_edges(
        &mut self,
        cuts: &[EdgeCut],
        max_gap: f64,
    ) -> Result<Vec<EdgeId>> {
        let first_new = self.edges.len();
        let mut parts_of_edge = HashMap::new();
        for cuts in cuts.chunk_by(|a, b| a.edge == b.edge) {
            parts_of_edge.insert(cuts[0].edge, self.cut_edge(cuts));
        }

        for (index, face) in self.faces.iter_mut().enumerate() {
            let cutter = Cutter { edges: &self.edges, surface: &face.surface, max_gap };
            for edge_uses in &mut face.loops {
                cutter
                    .cut_loop(edge_uses, &parts_of_edge)
                    .map_err(|error| with_face(error, FaceId(index), &face.attributes))?;
            }
        }
        Ok((first_new..self.edges.len()).map(EdgeId).collect())
    }

    /// Replaces one edge by its parts, and returns them in order. It leaves the loops as they are.
    fn cut_edge(&mut self, cuts: &[EdgeCut]) -> Vec<EdgeId> {
        let mut rest = cuts[0].edge;
        let mut parts = vec![rest];
        for &EdgeCut { parameter, vertex, .. } in cuts {
            let Edge { curve, start, end } = self[rest].clone();
            let [first, last] = curve.range();
            self.edges[rest.0] = Edge { curve: curve.part([first, parameter]), start, end: vertex };

            rest = EdgeId(self.edges.len());
            self.edges.push(Edge { curve: curve.part([parameter, last]), start: vertex, end });
            parts.push(rest);
        }
        parts
    }
}

/// Cuts the edge uses of one face to match edges that have been cut.
struct Cutter<'a> {
    edges: &'a [Edge],
    surface: &'a Surface,
    max_gap: f64,
}

impl Cutter<'_> {
    fn cut_loop(
        &self,
        edge_uses: &mut Vec<EdgeUse>,
        parts_of_edge: &HashMap<EdgeId, Vec<EdgeId>>,
    ) -> Result<()> {
        for edge_use in std::mem::take(edge_uses) {
            let Some(parts) = edge_use.edge.and_then(|edge| parts_of_edge.get(&edge)) else {
                edge_uses.push(edge_use);
                continue;
            };
            self.push_uses(edge_use, parts, edge_uses)?;
        }
        Ok(())
    }

    /// Appends a use of each of `parts`, in the order of the loop. `whole` runs along all of them.
    ///
    /// It cuts at the middle one and recurses, so each search covers only a part of the parameter
    /// curve, and the cuts cannot come out of order.
    fn push_uses(&self, whole: EdgeUse, parts: &[EdgeId], uses: &mut Vec<EdgeUse>) -> Result<()> {
        if let &[only] = parts {
            uses.push(EdgeUse { edge: Some(only), ..whole });
            return Ok(());
        }

        let (early, late) = parts.split_at(parts.len() / 2);
        let parameter = self.parameter_between(&whole, early, late)?;
        let [before, after] = split_curve(&whole.parameter_curve, parameter);

        let vertex = self.edges[late[0].0].start;
        let [entered, left] = if whole.forward { [early, late] } else { [late, early] };
        self.push_uses(EdgeUse { parameter_curve: before, ..whole }, entered, uses)?;
        self.push_uses(EdgeUse { parameter_curve: after, vertex, ..whole }, left, uses)
    }

    /// The parameter at which the parameter curve of `whole` passes the cut between two runs of
    /// parts.
    fn parameter_between(&self, whole: &EdgeUse, early: &[EdgeId], late: &[EdgeId]) -> Result<f64> {
        let curve_of = |part: EdgeId| &self.edges[part.0].curve;
        let [start, _] = curve_of(early[0]).range();
        let [cut, _] = curve_of(late[0]).range();
        let [_, end] = curve_of(late[late.len() - 1]).range();
        let edge_curve = curve_of(late[0]).part([start, end]);

        let foot = ParameterMap::new(&edge_curve, self.surface, whole).at(cut);
        if foot.distance <= self.max_gap {
            return Ok(foot.parameter);
        }

        let gap = foot.distance;
        let point = describe_point(edge_curve.at(cut));
        Err(Error::invalid(format!(
            "an edge cannot be cut at {point}, where its two curves are {gap:.3e} apart"
        )))
    }
}
