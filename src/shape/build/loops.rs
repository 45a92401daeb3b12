//! From a list of trims to a loop that is whole in space and in parameter space.

use super::gap::{Gap, GapKind};
use super::parameter_loop::{GapAction, ParameterGap, close_parameter_gaps, project_pieces};
use super::pieces::{Piece, joint_gaps, orient_first_piece, orient_next_piece};
use super::poles::{cut_at_poles, rejoin_edges};
use super::winding::{Turns, Winding, unwrap_loop};
use super::{BodyBuilder, Trim};
use crate::error::{Error, Result};
use crate::shape::body::describe_point;
use crate::shape::surface::Projector;
use crate::shape::{EdgeUse, Surface, VertexId};

/// The gap that is overlooked between two parameter curves, in tolerances on the surface. Each may
/// be a tolerance from its curve in space, and those a tolerance apart, so it must be over 3.
const PARAMETER_SLACK: f64 = 8.0;

/// A loop that is not yet part of a face. It may run either way.
pub(in crate::shape) struct Loop {
    pub edge_uses: Vec<EdgeUse>,
    /// How it goes round the surface, if it does. Such a loop is not closed in parameter space.
    pub winding: Option<Winding>,
}

impl BodyBuilder {
    /// Builds a loop, and refuses any gap beyond the tolerance. Returns `None` if the trims are no
    /// more than a point.
    pub(super) fn build_loop(
        &mut self,
        projector: &Projector<'_>,
        trims: Vec<Trim>,
    ) -> Result<Option<Loop>> {
        let surface = projector.surface;
        let mut pieces = self.checked_pieces(surface, trims)?;
        if pieces.is_empty() {
            return Ok(None);
        }

        // Chain the pieces in space.
        orient_first_piece(&mut pieces, self.tolerance);
        for index in 1..pieces.len() {
            orient_next_piece(&mut pieces, index, self.tolerance);
        }
        for gap in joint_gaps(&pieces) {
            self.check_gap(&gap)?;
        }

        // Chain them in parameter space.
        let slack = PARAMETER_SLACK * self.tolerance;
        let mut pieces = cut_at_poles(surface, pieces, self.tolerance);
        for gap in project_pieces(projector, &mut pieces, slack) {
            self.check_gap(&gap)?;
        }
        let turns = unwrap_loop(surface, &mut pieces, slack)?;
        let pieces = close_parameter_gaps(surface, pieces, turns, slack, refuse_parameter_gap)?;

        Ok(Some(self.finish_loop(pieces, turns)))
    }

    /// Turns trims into pieces, and refuses one whose two curves disagree.
    fn checked_pieces(&self, surface: &Surface, trims: Vec<Trim>) -> Result<Vec<Piece>> {
        let mut pieces = Vec::with_capacity(trims.len());
        for (index, trim) in trims.into_iter().enumerate() {
            // A curve in space that was computed from the parameter curve needs no sampling.
            let is_given_in_space = trim.edge.is_some() || trim.curve.is_some();
            for piece in self.pieces_of_trim(surface, index, trim)? {
                let width = if is_given_in_space {
                    piece.sampled_mismatch(surface)
                } else {
                    piece.end_mismatch
                };
                self.check_gap(&Gap { width, kind: GapKind::BetweenCurves(&piece) })?;
                pieces.push(piece);
            }
        }
        Ok(pieces)
    }

    fn check_gap(&self, gap: &Gap<'_>) -> Result<()> {
        if gap.width <= self.tolerance {
            return Ok(());
        }
        Err(Error::invalid(format!("{gap}, and the tolerance is {:.1e}", self.tolerance)))
    }

    /// Turns chained pieces into edge uses. The vertices and edges that they need are shared with
    /// earlier loops where those have them, and are otherwise added to the body.
    pub(in crate::shape) fn finish_loop(&mut self, pieces: Vec<Piece>, turns: Turns) -> Loop {
        let pieces = rejoin_edges(pieces);
        let vertices = self.start_vertices(&pieces);

        let mut edge_uses = Vec::with_capacity(pieces.len());
        for (index, piece) in pieces.into_iter().enumerate() {
            let next_vertex = vertices[(index + 1) % vertices.len()];
            edge_uses.extend(self.edge_use(piece, vertices[index], next_vertex));
        }
        Loop { edge_uses, winding: turns.winding() }
    }

    /// The vertex at which each piece starts. Where an edge meets the joint, its vertex is used,
    /// however wide the gap.
    fn start_vertices(&mut self, pieces: &[Piece]) -> Vec<VertexId> {
        let count = pieces.len();
        let index_before = |index: usize| (index + count - 1) % count;

        let mut vertices = vec![VertexId(0); count];
        for (index, piece) in pieces.iter().enumerate() {
            // A run along a pole stays at one point, so it gets the vertex of the piece after it.
            if piece.curve.is_none() {
                continue;
            }
            let before = index_before(index);
            let follows_pole = pieces[before].curve.is_none();
            let previous = &pieces[if follows_pole { index_before(before) } else { before }];

            vertices[index] = match (self.edge_vertices(piece), self.edge_vertices(previous)) {
                (Some([start, _]), _) => start,
                (None, Some([_, previous_end])) => previous_end,
                (None, None) => self.find_or_add_vertex(piece.start),
            };
            if follows_pole {
                vertices[before] = vertices[index];
            }
        }
        vertices
    }

    /// The vertices of a piece that has an edge, in the order of the loop.
    fn edge_vertices(&self, piece: &Piece) -> Option<[VertexId; 2]> {
        let edge = &self.body[piece.edge?];
        Some(if piece.forward { [edge.start, edge.end] } else { [edge.end, edge.start] })
    }

    /// The edge use for a piece that runs from `start` to `end`. Only a piece that was never
    /// projected has none.
    fn edge_use(&mut self, piece: Piece, start: VertexId, end: VertexId) -> Option<EdgeUse> {
        let Piece { mut edge, mut forward, curve, parameter_curve, .. } = piece;
        if edge.is_none()
            && let Some(curve) = curve
        {
            let [curve_start, curve_end] = if forward { [start, end] } else { [end, start] };
            let found = self.find_or_add_edge(curve, curve_start, curve_end);
            edge = Some(found.edge);
            if !found.forward {
                forward = !forward;
            }
        }
        Some(EdgeUse { edge, forward, vertex: start, parameter_curve: parameter_curve? })
    }
}

fn refuse_parameter_gap(gap: &ParameterGap) -> Result<GapAction> {
    let length = gap.length;
    let point = describe_point(gap.start);
    Err(Error::invalid(format!(
        "a loop is open in parameter space, by {length:.3e} on the surface, at {point}"
    )))
}
