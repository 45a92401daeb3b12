//! Giving a second vertex to a loop whose only vertex lies on another loop.
//!
//! A round hole that is tangent to its outline often starts just where they touch. Open CASCADE
//! takes such a trimmed surface to be invalid, and accepts it once the hole has a second vertex.

use super::{Body, Edge, EdgeId, EdgeUse, Face, Outlines, VertexId, split_curve};
use crate::shape::numeric::lerp;

/// The fraction of the loop at which it is cut. The new vertex must not touch another loop too, and
/// a hole that touches twice does so opposite its start, or a quarter of the way round.
const CUT_FRACTION: f64 = 0.43;

impl Body {
    /// Splits each loop of `face` that is one edge and starts on another loop. Returns a body that
    /// holds only the changed face, or `None` if there is no such loop.
    pub(in crate::shape) fn split_touching_loops(&self, face: &Face) -> Option<Self> {
        if face.loops.len() < 2 || !face.loops.iter().any(|edge_uses| is_one_edge(edge_uses)) {
            return None;
        }
        let outlines = Outlines::new(&face.surface, &face.loops);
        let needs_split = |&index: &usize| {
            is_one_edge(&face.loops[index]) && outlines.starts_on_other_loop(index)
        };
        let touching_loops: Vec<usize> = (0..face.loops.len()).filter(needs_split).collect();
        if touching_loops.is_empty() {
            return None;
        }

        let mut body = self.extract_face(face);
        for loop_index in touching_loops {
            body.split_only_edge(loop_index);
        }
        Some(body)
    }

    /// Copies `face` into a body of its own. Each edge use gets its own vertex and its own edge,
    /// which runs with the loop.
    fn extract_face(&self, face: &Face) -> Self {
        let mut body = Self { tolerance: self.tolerance, ..Self::default() };
        let mut face = face.clone();
        for edge_uses in &mut face.loops {
            let first_vertex = body.vertices.len();
            let count = edge_uses.len();
            for (index, edge_use) in edge_uses.iter_mut().enumerate() {
                body.vertices.push(self[edge_use.vertex]);
                edge_use.vertex = VertexId(first_vertex + index);
                let Some(edge) = edge_use.edge else { continue };

                let curve = &self[edge].curve;
                let curve = if edge_use.forward { curve.clone() } else { curve.reversed() };
                let end = VertexId(first_vertex + (index + 1) % count);
                edge_use.edge = Some(EdgeId(body.edges.len()));
                edge_use.forward = true;
                body.edges.push(Edge { curve, start: edge_use.vertex, end });
            }
        }
        body.faces.push(face);
        body
    }

    /// Splits the only edge of a loop, in a body from [`Body::extract_face`].
    fn split_only_edge(&mut self, loop_index: usize) {
        let face = &mut self.faces[0];
        let whole = face.loops[loop_index][0].clone();
        let Some(first) = whole.edge else { return };

        let cut = lerp(whole.parameter_curve.range(), CUT_FRACTION);
        let point = face.surface.at(whole.parameter_curve.at(cut).xy());
        let curve = self.edges[first.0].curve.clone();
        let parameter = curve.project_point(point).parameter;

        let vertex = VertexId(self.vertices.len());
        let second = EdgeId(self.edges.len());
        let [before, after] = split_curve(&curve, parameter);
        self.vertices.push(curve.point(parameter));
        self.edges[first.0] = Edge { curve: before, start: whole.vertex, end: vertex };
        self.edges.push(Edge { curve: after, start: vertex, end: whole.vertex });

        let [before, after] = split_curve(&whole.parameter_curve, cut);
        face.loops[loop_index] = vec![
            EdgeUse { parameter_curve: before, ..whole },
            EdgeUse { edge: Some(second), vertex, parameter_curve: after, ..whole },
        ];
    }
}

fn is_one_edge(edge_uses: &[EdgeUse]) -> bool {
    matches!(edge_uses, [EdgeUse { edge: Some(_), .. }])
}
