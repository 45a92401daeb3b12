//! The pieces of a loop under construction, and the steps that chain them in space.

use super::gap::{EndGaps, Gap, GapKind};
use super::{BodyBuilder, Trim};
use crate::error::Result;
use crate::math::{Vec2, Vec3};
use crate::shape::{Curve, EdgeId, Surface};

/// How many pieces back the first use of a closed edge is looked for. It keeps the work linear.
const MAX_LOOK_BACK: usize = 256;

/// A piece is reversed only if that makes the gap before it this many times narrower. Where both
/// ends are about as far away, the given direction is the better guess.
const REVERSAL_GAIN: f64 = 4.0;

/// The fractions of a parameter curve at which it is compared with its curve in space.
const MISMATCH_SAMPLES: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];

/// A part of a loop that will become one edge use.
pub(in crate::shape) struct Piece {
    /// The position in the loop of the trim that it came from.
    pub trim_index: usize,
    /// The edge that the trim named. Any other piece gets its edge when the loop is finished.
    pub edge: Option<EdgeId>,
    /// Its path in space, or `None` along a pole.
    pub curve: Option<Curve>,
    /// Whether the loop runs the way `curve` does.
    pub forward: bool,
    /// Where the loop enters it.
    pub start: Vec3,
    /// Where the loop leaves it.
    pub end: Vec3,
    /// Its path in parameter space, which runs with the loop. It is `None` until it is projected.
    pub parameter_curve: Option<Curve>,
    /// Whether its parameter curve comes from projection, since none was given.
    pub is_projected: bool,
    /// How far the ends of its two given curves are apart. It is zero if only one was given.
    pub end_mismatch: f64,
    /// Whether it is a later part of an edge that was cut at a pole.
    pub continues_edge: bool,
}

impl Piece {
    /// A piece that runs forward along `curve`, and has no edge yet.
    fn new(trim_index: usize, curve: Curve, parameter_curve: Option<Curve>) -> Self {
        let [start, end] = curve.ends();
        Self {
            trim_index,
            edge: None,
            curve: Some(curve),
            forward: true,
            start,
            end,
            is_projected: parameter_curve.is_none(),
            parameter_curve,
            end_mismatch: 0.0,
            continues_edge: false,
        }
    }

    /// Makes the loop run through it the other way.
    pub(super) fn reverse(&mut self) {
        self.set_forward(!self.forward);
        self.parameter_curve = self.parameter_curve.as_ref().map(Curve::reversed);
    }

    /// Sets its direction in space, and leaves its parameter curve as it is.
    fn set_forward(&mut self, forward: bool) {
        if forward != self.forward {
            self.forward = forward;
            std::mem::swap(&mut self.start, &mut self.end);
        }
    }

    /// The point at a fraction of its parameter curve.
    pub(super) fn uv(&self, fraction: f64) -> Vec2 {
        self.parameter_curve.as_ref().map_or(Vec2::ZERO, |curve| curve.at_fraction(fraction).xy())
    }

    /// The distance from `point` to the nearer of its ends.
    pub fn distance_to_ends(&self, point: Vec3) -> f64 {
        self.start.distance(point).min(self.end.distance(point))
    }

    /// How far its two given curves are apart, at their ends and at some points between.
    pub(super) fn sampled_mismatch(&self, surface: &Surface) -> f64 {
        let (Some(curve), Some(parameter_curve)) = (&self.curve, &self.parameter_curve) else {
            return self.end_mismatch;
        };
        let samples = MISMATCH_SAMPLES.map(|fraction| image_at(surface, parameter_curve, fraction));
        let distances = curve.project_points(samples).map(|foot| foot.distance);
        distances.into_iter().fold(self.end_mismatch, f64::max)
    }

    /// What messages call it.
    pub(super) fn name(&self) -> String {
        match self.edge {
            Some(edge) => format!("edge {}", edge.0),
            None => format!("trim {}", self.trim_index),
        }
    }
}

impl BodyBuilder {
    /// Turns a trim into pieces, and leaves out those that are only a point.
    ///
    /// A single curve is cut at its corners. An edge stays whole, since other loops share it. So
    /// does a trim with two curves, since their corners cannot be matched up.
    pub(in crate::shape) fn pieces_of_trim(
        &self,
        surface: &Surface,
        trim_index: usize,
        trim: Trim,
    ) -> Result<Vec<Piece>> {
        let Trim { edge, curve, parameter_curve, forward } = trim;
        let curve = match edge {
            Some(edge) => Some(self.edge(edge)?.curve.clone()),
            None => curve,
        };

        let mut pieces: Vec<Piece> = match (curve, parameter_curve) {
            (Some(curve), None) if edge.is_none() => {
                let curve = if forward { curve } else { curve.reversed() };
                let parts = curve.smooth_pieces().into_iter();
                parts.map(|part| Piece::new(trim_index, part, None)).collect()
            }
            (Some(curve), parameter_curve) => {
                let mut piece = Piece { edge, ..Piece::new(trim_index, curve, parameter_curve) };
                piece.set_forward(forward);
                vec![piece]
            }
            (None, parameter_curve) => {
                let parts = parameter_curve.iter().flat_map(Curve::smooth_pieces);
                parts
                    .map(|part| Piece::new(trim_index, surface.image_of(&part), Some(part)))
                    .collect()
            }
        };
        pieces.retain(|piece| !self.is_point(piece));

        // Where there is a parameter curve, it decides the direction.
        for piece in &mut pieces {
            if let (Some(curve), Some(parameter_curve)) = (&piece.curve, &piece.parameter_curve) {
                let alignment = Alignment::of(surface, curve, parameter_curve, self.tolerance);
                piece.set_forward(alignment.is_same_direction);
                piece.end_mismatch = alignment.end_gap;
            }
        }
        Ok(pieces)
    }

    /// Whether a piece is too small to matter. An edge between two vertices never is, since the
    /// loop needs it to get from one to the other.
    fn is_point(&self, piece: &Piece) -> bool {
        let joins_two_vertices =
            piece.edge.is_some_and(|edge| self.body[edge].start != self.body[edge].end);
        !joins_two_vertices
            && piece.start.distance(piece.end) <= self.tolerance
            && piece.curve.as_ref().is_some_and(|curve| curve.bounds().diagonal() <= self.tolerance)
    }
}

/// How a parameter curve lies against the curve in space that it stands for.
pub(in crate::shape) struct Alignment {
    pub is_same_direction: bool,
    /// How far their ends are apart in space, when they are paired the better way.
    pub end_gap: f64,
}

impl Alignment {
    pub fn of(surface: &Surface, curve: &Curve, parameter_curve: &Curve, tolerance: f64) -> Self {
        let image = |fraction: f64| image_at(surface, parameter_curve, fraction);
        let ends @ [start, end] = curve.ends();
        let gaps = EndGaps::between(ends, [0.0, 1.0].map(image));
        let end_gap = gaps.least();

        let are_ends_distinct = start.distance(end) > 2.0 * end_gap.max(tolerance);
        let is_same_direction = if are_ends_distinct {
            gaps.forward <= gaps.backward
        } else {
            // The ends of a closed curve tell nothing, so the order of two inner points decides.
            let [early, late] = curve.project_points([0.25, 0.75].map(image));
            early.parameter <= late.parameter
        };
        Self { is_same_direction, end_gap }
    }
}

/// The point in space at a fraction of a parameter curve.
pub(in crate::shape) fn image_at(
    surface: &Surface,
    parameter_curve: &Curve,
    fraction: f64,
) -> Vec3 {
    surface.at(parameter_curve.at_fraction(fraction).xy())
}

/// Reverses the first piece if only its start is within `slack` of the second piece.
pub(in crate::shape) fn orient_first_piece(pieces: &mut [Piece], slack: f64) {
    if let [first, second, ..] = pieces
        && second.distance_to_ends(first.end) > slack
        && second.distance_to_ends(first.start) <= slack
    {
        first.reverse();
    }
}

/// Reverses the piece at `index` if it then follows on better from the piece before it. Points
/// within `slack` are taken to meet.
pub(in crate::shape) fn orient_next_piece(pieces: &mut [Piece], index: usize, slack: f64) {
    let piece = &pieces[index];
    let joint = pieces[index - 1].end;
    let gap = piece.start.distance(joint);
    let gap_if_reversed = piece.end.distance(joint);
    let is_backward = gap > slack && gap_if_reversed < gap / REVERSAL_GAIN;

    // A closed edge meets either way, but its second use in a loop must undo its first.
    let is_same_use = |other: &Piece| other.edge == piece.edge && other.forward == piece.forward;
    let repeats_earlier_use = piece.edge.is_some()
        && piece.is_projected
        && gap_if_reversed <= slack
        && pieces[..index].iter().rev().take(MAX_LOOK_BACK).any(is_same_use);

    if is_backward || repeats_earlier_use {
        pieces[index].reverse();
    }
}

/// The gap after each piece of a loop, however small.
pub(in crate::shape) fn joint_gaps(pieces: &[Piece]) -> impl Iterator<Item = Gap<'_>> {
    pieces.iter().zip(pieces.iter().cycle().skip(1)).map(|(before, after)| Gap {
        width: before.end.distance(after.start),
        kind: GapKind::AtJoint { before, after },
    })
}
