//! Loops of one edge, whose only vertex lies on another loop.
//!
//! A round hole that is tangent to its outline often starts just where they touch. Open CASCADE
//! takes such a trimmed surface to be invalid, and accepts it once the hole has a second vertex.

use super::holes::Outlines;
use super::seam::halves;
use super::{Body, Edge, EdgeId, EdgeUse, Face, VertexId};
use crate::shape::numeric::lerp;

/// The fraction of the loop at which it is cut. A hole that touches twice does so opposite its
/// start, or a quarter of the way round.
const CUT: f64 = 0.43;

impl Body {
    /// A body of just `face`, in which each such loop has two edges. `None` if there is no such loop.
    pub(in crate::shape) fn face_with_touching_loops_halved(&self, face: &Face) -> Option<Self> {
        let is_one_edge =
            |edge_uses: &Vec<EdgeUse>| matches!(edge_uses[..], [EdgeUse { edge: Some(_), .. }]);
        if face.loops.len() < 2 || !face.loops.iter().any(is_one_edge) {
            return None;
        }
        let outlines = Outlines::new(&face.surface, &face.loops);
        let needs_cut =
            |&at: &usize| is_one_edge(&face.loops[at]) && outlines.starts_on_other_loop(at);
        let touching: Vec<usize> = (0..face.loops.len()).filter(needs_cut).collect();
        if touching.is_empty() {
            return None;
        }

        let mut body = self.one_face(face);
        touching.into_iter().for_each(|at| body.halve_loop(at));
        Some(body)
    }

    /// A body of one face, with an edge and a vertex of its own for each use of one.
    fn one_face(&self, face: &Face) -> Self {
        let mut body = Self { tolerance: self.tolerance, ..Self::default() };
        let mut face = face.clone();
        for edge_uses in &mut face.loops {
            let first = body.vertices.len();
            let count = edge_uses.len();
            for (at, edge_use) in edge_uses.iter_mut().enumerate() {
                body.vertices.push(self[edge_use.vertex]);
                edge_use.vertex = VertexId(first + at);
                let Some(edge) = &mut edge_use.edge else { continue };

                let curve = &self[*edge].curve;
                let curve = if edge_use.forward { curve.clone() } else { curve.reversed() };
                let end = VertexId(first + (at + 1) % count);
                *edge = EdgeId(body.edges.len());
                edge_use.forward = true;
                body.edges.push(Edge { curve, start: edge_use.vertex, end });
            }
        }
        body.faces.push(face);
        body
    }

    /// Cuts the one edge of a loop of [`Body::one_face`] in two.
    fn halve_loop(&mut self, at: usize) {
        let face = &mut self.faces[0];
        let whole = face.loops[at][0].clone();
        let Some(first) = whole.edge else { return };

        let cut = lerp(whole.parameter_curve.range(), CUT);
        let point = face.surface.at(whole.parameter_curve.at(cut).xy());
        let curve = self.edges[first.0].curve.clone();
        let [(parameter, _)] = curve.nearest([point]);

        let vertex = VertexId(self.vertices.len());
        let second = EdgeId(self.edges.len());
        let [before, after] = halves(&curve, parameter);
        self.vertices.push(curve.point(parameter));
        self.edges[first.0] = Edge { curve: before, start: whole.vertex, end: vertex };
        self.edges.push(Edge { curve: after, start: vertex, end: whole.vertex });

        let [early, late] = halves(&whole.parameter_curve, cut);
        face.loops[at] = vec![
            EdgeUse { parameter_curve: early, ..whole },
            EdgeUse { edge: Some(second), vertex, parameter_curve: late, ..whole },
        ];
    }
}
