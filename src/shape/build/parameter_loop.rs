//! The steps that give a loop its path in parameter space: projecting, and closing the gaps.

use super::gap::{Gap, GapKind};
use super::pieces::Piece;
use super::poles::{POLE_WIDTH, pole_axis};
use super::winding::Turns;
use crate::error::Result;
use crate::math::{Vec2, Vec3};
use crate::shape::numeric::width;
use crate::shape::surface::Projector;
use crate::shape::{Curve, Surface};

/// The fractions of a gap at which its length on the surface is measured. The inner two show a gap
/// that goes right round a closed surface, and so ends where it starts.
const GAP_SAMPLES: [f64; 4] = [0.0, 0.35, 0.7, 1.0];

/// A run along a pole may be this many times as long in space as the pole is wide. It has three
/// chords between those samples, and each may span the pole.
const POLE_RUN_LENGTH: f64 = 3.0;

/// A gap at a pole gets an edge use of its own if it spans more than this fraction of the pole. A
/// shorter one is taken for the error of a projection.
const MIN_POLE_RUN: f64 = 1e-4;

/// Computes the missing parameter curves, and returns how far the pieces are from the surface.
/// `slack` is the gap in space that is overlooked between neighbors.
///
/// Each curve is followed on from the end of the one before it. The first has nothing to go by, and
/// where the surface overlaps itself it may land on the wrong layer. So a second lap projects it
/// again, and those after it, until the loop joins up.
pub(in crate::shape) fn project_pieces<'a>(
    projector: &Projector<'_>,
    pieces: &'a mut [Piece],
    slack: f64,
) -> impl Iterator<Item = Gap<'a>> + use<'a> {
    let mut distances = Vec::new();
    if pieces.iter().any(|piece| piece.is_projected) {
        let mut previous_end = None;
        for piece in pieces.iter_mut() {
            distances.push(project_piece(projector, piece, previous_end));
            previous_end = Some(piece.uv(1.0));
        }

        for (piece, distance) in pieces.iter_mut().zip(&mut distances) {
            if previous_end.is_some_and(|end| projector.are_joined(end, piece.uv(0.0), slack)) {
                break;
            }
            *distance = project_piece(projector, piece, previous_end);
            previous_end = Some(piece.uv(1.0));
        }
    }
    pieces
        .iter()
        .zip(distances)
        .map(|(piece, width)| Gap { width, kind: GapKind::OffSurface(piece) })
}

/// Computes a piece's parameter curve, and returns how far the piece is from the surface. A piece
/// whose parameter curve was given keeps it, and counts as on the surface.
fn project_piece(projector: &Projector<'_>, piece: &mut Piece, start: Option<Vec2>) -> f64 {
    let curve = match &piece.curve {
        Some(curve) if piece.is_projected => curve,
        _ => return 0.0,
    };
    let along_loop = if piece.forward { curve.clone() } else { curve.reversed() };
    let projection = projector.project_curve(&along_loop, start);
    piece.parameter_curve = Some(projection.curve);
    projection.gap
}

/// A jump in parameter space from the end of one piece to the start of the next.
pub(in crate::shape) struct ParameterGap {
    from: Vec2,
    to: Vec2,
    /// The point in space at which it starts.
    pub start: Vec3,
    end: Vec3,
    /// The rough length on the surface of the straight line across it.
    pub length: f64,
    /// Whether the pieces on both sides are edges that their trims named.
    pub is_between_edges: bool,
}

/// What is to be done with a [`ParameterGap`].
#[derive(PartialEq)]
pub(in crate::shape) enum GapAction {
    /// Add a piece that is straight in parameter space. It becomes a new edge.
    Bridge,
    LeaveOpen,
}

/// Closes a loop in parameter space.
///
/// A gap that runs along a pole is filled with a piece that has no curve in space. Any other is
/// left open if it is no longer than `slack` on the surface. The longer ones go to `on_wide_gap`.
pub(in crate::shape) fn close_parameter_gaps(
    surface: &Surface,
    pieces: Vec<Piece>,
    turns: Turns,
    slack: f64,
    on_wide_gap: fn(&ParameterGap) -> Result<GapAction>,
) -> Result<Vec<Piece>> {
    // A loop that goes round the surface ends one period away from its start.
    let loop_end = pieces[0].uv(0.0) + turns.shift(surface);
    let starts_with_edge = pieces[0].edge.is_some();

    let mut closed = Vec::with_capacity(pieces.len());
    let mut pieces = pieces.into_iter().peekable();
    while let Some(piece) = pieces.next() {
        let next = pieces.peek();
        let from = piece.uv(1.0);
        let to = next.map_or(loop_end, |next| next.uv(0.0));
        let is_between_edges =
            piece.edge.is_some() && next.map_or(starts_with_edge, |next| next.edge.is_some());
        let trim_index = piece.trim_index;
        closed.push(piece);
        if from == to {
            continue;
        }

        let gap = ParameterGap::new(surface, from, to, is_between_edges);
        if gap.is_along_pole(surface, slack) {
            closed.push(gap.filler(trim_index, None));
            continue;
        }
        if gap.length <= slack {
            continue;
        }
        if on_wide_gap(&gap)? == GapAction::Bridge {
            closed.push(gap.filler(trim_index, Some(surface.image_of(&gap.line()))));
        }
    }
    Ok(closed)
}

impl ParameterGap {
    fn new(surface: &Surface, from: Vec2, to: Vec2, is_between_edges: bool) -> Self {
        let points = GAP_SAMPLES.map(|fraction| surface.at(from.lerp(to, fraction)));
        let length = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        let [start, .., end] = points;
        Self { from, to, start, end, length, is_between_edges }
    }

    fn is_along_pole(&self, surface: &Surface, slack: f64) -> bool {
        let is_long_run = |axis: usize| {
            (self.to - self.from)[axis].abs() > MIN_POLE_RUN * width(surface.finite_range()[axis])
        };
        self.length <= POLE_RUN_LENGTH * POLE_WIDTH * slack
            && pole_axis(surface, self.from, slack).is_some_and(is_long_run)
    }

    fn line(&self) -> Curve {
        Curve::line_unchecked(self.from.extend(0.0), self.to.extend(0.0))
    }

    /// The piece that fills it, with `curve` as its path in space.
    fn filler(&self, trim_index: usize, curve: Option<Curve>) -> Piece {
        Piece {
            trim_index,
            edge: None,
            curve,
            forward: true,
            start: self.start,
            end: self.end,
            parameter_curve: Some(self.line()),
            is_projected: false,
            end_mismatch: 0.0,
            continues_edge: false,
        }
    }
}
