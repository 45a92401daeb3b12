//! Making a loop continuous in the parameter space of a closed surface, and counting its turns.
//!
//! A closed surface repeats, so each parameter curve may lie in any period. As in phase unwrapping,
//! each is shifted by whole periods to join the one before it. What is left between the loop's end
//! and its start is then the number of times that it goes round the surface.

use super::pieces::Piece;
use super::poles::pole_axis;
use crate::error::{Error, Result};
use crate::math::Vec2;
use crate::shape::Surface;
use crate::shape::body::shifted;

/// The direction in which a piece arrives at a pole is taken from this fraction of it to its end.
const ARRIVAL: f64 = 0.9;

/// A run along a pole is longer than this fraction of the period. So a loop that leaves a pole by
/// the way it came, as along a seam, runs a whole period, whichever way rounding falls.
const POLE_RUN_ROUNDING: f64 = 1e-6;

/// How a loop goes all the way round a closed surface.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::shape) struct Winding {
    /// The parameter that goes through a whole period.
    pub axis: usize,
    /// Whether that parameter increases along the loop.
    pub is_increasing: bool,
}

/// The signed number of times that a loop goes round each parameter.
#[derive(Clone, Copy)]
pub(in crate::shape) struct Turns(Vec2);

impl Turns {
    /// The whole numbers of periods that come nearest to `offset`.
    fn nearest(surface: &Surface, offset: Vec2) -> Self {
        let count = |axis: usize| {
            surface.period(axis).map_or(0.0, |period| (offset[axis] / period).round())
        };
        Self(Vec2::new(count(0), count(1)))
    }

    /// How far these turns move a point in parameter space.
    pub(super) fn shift(self, surface: &Surface) -> Vec2 {
        self.0 * Vec2::from([0, 1].map(|axis| surface.period(axis).unwrap_or(0.0)))
    }

    /// `None` for a loop that closes in parameter space.
    pub(super) fn winding(self) -> Option<Winding> {
        let axis = (0..2).find(|&axis| self.0[axis] != 0.0)?;
        Some(Winding { axis, is_increasing: self.0[axis] > 0.0 })
    }
}

/// Shifts the parameter curves by whole periods until they join, and counts the loop's turns.
/// `slack` is the gap in space that is overlooked.
///
/// # Errors
/// If the loop goes round more than once, or round both parameters. No face is bounded so.
pub(in crate::shape) fn unwrap_loop(
    surface: &Surface,
    pieces: &mut [Piece],
    slack: f64,
) -> Result<Turns> {
    let mut turns = join_pieces(surface, pieces, slack);

    // A tube's loop may list its two circles and its seam. A circle chains either way, but if both
    // run the same way the loop goes round twice, so the last one is reversed.
    let is_closed = |piece: &&mut Piece| piece.start.distance(piece.end) <= slack;
    if turns.0.abs().max_element() == 2.0
        && let Some(circle) = pieces.iter_mut().rfind(is_closed)
    {
        circle.reverse();
        turns = join_pieces(surface, pieces, slack);
    }

    if turns.0.x.abs() + turns.0.y.abs() > 1.0 {
        return Err(Error::invalid("a loop goes round the surface more than once"));
    }
    Ok(turns)
}

fn join_pieces(surface: &Surface, pieces: &mut [Piece], slack: f64) -> Turns {
    if surface.period(0).is_none() && surface.period(1).is_none() {
        return Turns(Vec2::ZERO);
    }

    // A run along a pole can have any length. With one as its last joint, the loop always closes.
    let pole_at_end = |piece: &Piece| pole_axis(surface, piece.uv(1.0), slack);
    if let Some(index) = pieces.iter().rposition(|piece| pole_at_end(piece).is_some()) {
        pieces.rotate_left(index + 1);
    }

    let mut previous_shift = Vec2::ZERO;
    for index in 1..pieces.len() {
        let previous = &pieces[index - 1];
        let piece = &pieces[index];
        let offset = previous.uv(1.0) - piece.uv(0.0);
        let mut shift = Turns::nearest(surface, offset).shift(surface);

        if let Some(axis) = pole_at_end(previous)
            && let Some(period) = surface.period(axis)
        {
            shift[axis] = if previous.is_projected || piece.is_projected {
                shift_after_pole(previous, offset[axis], axis, period)
            } else {
                // Two given parameter curves say how far the loop runs, so they move together.
                previous_shift[axis]
            };
        }

        pieces[index].parameter_curve =
            piece.parameter_curve.as_ref().map(|curve| shifted(curve, shift));
        previous_shift = shift;
    }

    let last = &pieces[pieces.len() - 1];
    let mut turns = Turns::nearest(surface, last.uv(1.0) - pieces[0].uv(0.0));
    if let Some(axis) = pole_at_end(last) {
        turns.0[axis] = 0.0;
    }
    turns
}

/// The shift along `axis` for the piece that leaves a pole, at which `arriving` ends. `offset` is
/// the end of `arriving` less the start of that piece.
///
/// The curves in space do not say which way the loop runs along the pole. But the face is on its
/// left, so it turns left, and runs for up to one period.
fn shift_after_pole(arriving: &Piece, offset: f64, axis: usize, period: f64) -> f64 {
    // A left turn leads from increasing v to decreasing u, and from increasing u to increasing v.
    let arrives_increasing = (arriving.uv(1.0) - arriving.uv(ARRIVAL))[1 - axis] > 0.0;
    let direction = if arrives_increasing == (axis == 0) { -1.0 } else { 1.0 };

    let min_run = POLE_RUN_ROUNDING * period;
    let run = (-offset * direction - min_run).rem_euclid(period) + min_run;
    ((offset + direction * run) / period).round() * period
}
