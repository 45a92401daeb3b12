//! Loops that have gaps, or whose curves are out of order.
//!
//! This is the counterpart of `build::loops`, and calls the same steps.

use super::HealingBuilder;
use crate::error::Result;
use crate::math::Bounds;
use crate::shape::build::gap::{Gap, GapKind};
use crate::shape::build::loops::Loop;
use crate::shape::build::parameter_loop::{
    GapAction, ParameterGap, close_parameter_gaps, project_pieces,
};
use crate::shape::build::pieces::{Piece, joint_gaps, orient_first_piece, orient_next_piece};
use crate::shape::build::poles::cut_at_poles;
use crate::shape::build::winding::unwrap_loop;
use crate::shape::surface::Projector;
use crate::shape::{Surface, Trim};

/// Two pieces are taken to meet if they are within this fraction of their loop's size. It must be
/// above the gaps of a sloppy file, and below the length of a short edge.
const RELATIVE_SLACK: f64 = 1e-3;

/// The fractions of each piece at which the size of a loop is sampled. The inner one gives a closed
/// piece its size.
const SIZE_SAMPLES: [f64; 3] = [0.0, 0.4, 1.0];

/// How many pieces ahead the one that follows on is looked for. It keeps the work linear.
const MAX_LOOK_AHEAD: usize = 256;

impl HealingBuilder {
    /// Builds a loop whatever its gaps. Returns `None` if the trims are no more than a point.
    pub(super) fn heal_loop(
        &mut self,
        projector: &Projector<'_>,
        trims: Vec<Trim>,
    ) -> Result<Option<Loop>> {
        let surface = projector.surface;
        let mut pieces = self.accepted_pieces(surface, trims)?;
        if pieces.is_empty() {
            return Ok(None);
        }
        let slack = self.tolerances.gap_within_limits(RELATIVE_SLACK * loop_size(&pieces));

        // Chain the pieces in space.
        orient_first_piece(&mut pieces, slack);
        for index in 1..pieces.len() {
            bring_successor_forward(&mut pieces, index, slack);
            orient_next_piece(&mut pieces, index, slack);
        }
        for gap in joint_gaps(&pieces) {
            self.accept_gap(&gap);
        }

        // Chain them in parameter space.
        let mut pieces = cut_at_poles(surface, pieces, self.tolerance());
        for gap in project_pieces(projector, &mut pieces, slack) {
            self.accept_gap(&gap);
        }
        let turns = unwrap_loop(surface, &mut pieces, slack)?;
        let pieces = close_parameter_gaps(surface, pieces, turns, slack, bridge_unless_shared)?;

        Ok(Some(self.inner.finish_loop(pieces, turns)))
    }

    /// Turns trims into pieces. The two curves of a trim were compared when they were chosen, so
    /// only the gap between their ends is taken into account here.
    fn accepted_pieces(&mut self, surface: &Surface, trims: Vec<Trim>) -> Result<Vec<Piece>> {
        let mut pieces = Vec::with_capacity(trims.len());
        for (index, trim) in trims.into_iter().enumerate() {
            for piece in self.inner.pieces_of_trim(surface, index, trim)? {
                let kind = GapKind::BetweenCurves(&piece);
                self.accept_gap(&Gap { width: piece.end_mismatch, kind });
                pieces.push(piece);
            }
        }
        Ok(pieces)
    }
}

fn loop_size(pieces: &[Piece]) -> f64 {
    let curves = pieces.iter().filter_map(|piece| piece.curve.as_ref());
    let points = curves.flat_map(|curve| SIZE_SAMPLES.map(|fraction| curve.at_fraction(fraction)));
    points.collect::<Bounds>().diagonal()
}

/// Moves to `index` the first piece from there on that meets the end of the piece before, if any
/// does. The others keep their order.
fn bring_successor_forward(pieces: &mut [Piece], index: usize, slack: f64) {
    let joint = pieces[index - 1].end;
    let rest = &mut pieces[index..];
    let meets_joint = |piece: &Piece| piece.distance_to_ends(joint) <= slack;
    if rest[0].distance_to_ends(joint) > slack
        && let Some(found) = rest.iter().take(MAX_LOOK_AHEAD).position(meets_joint)
    {
        rest[..=found].rotate_right(1);
    }
}

/// A wide gap gets a new edge, unless it lies between two edges of a shell. No neighboring face
/// would share the new one, so the shell would no longer be closed.
fn bridge_unless_shared(gap: &ParameterGap) -> Result<GapAction> {
    Ok(if gap.is_between_edges { GapAction::LeaveOpen } else { GapAction::Bridge })
}
