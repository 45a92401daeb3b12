//! Joining loose pieces into paths.
//!
//! [`joints`] finds which ends meet, this module follows the joints from piece to piece, and
//! [`gaps`] moves the ends together.

mod gaps;
mod joints;

use self::joints::{End, Joints};
use super::Curve;
use crate::error::{Error, Result};
use crate::shape::require::{positive, require};

/// A piece is short if its size is at most this many tolerances. With a gap at each end, both ends
/// of such a piece can be within the tolerance of one neighbor.
const SHORT_PIECE: f64 = 3.0;

/// Short pieces that meet within this fraction of the tolerance are a finely divided curve, and
/// count as one piece. It only has to be far below their own lengths.
const FINE_TOLERANCE: f64 = 1e-3;

/// One of the caller's curves, or a path of them.
#[derive(Clone)]
struct Piece {
    /// Its position among the caller's curves. A path has the least of its pieces'.
    index: usize,
    curve: Curve,
    /// The diagonal of its box.
    size: f64,
}

impl Piece {
    fn new(index: usize, curve: Curve) -> Self {
        Self { index, size: curve.bounds().diagonal(), curve }
    }

    fn is_short(&self, tolerance: f64) -> bool {
        self.size <= SHORT_PIECE * tolerance
    }

    /// Whether it comes back to its start. The ends of a short piece are near each other too, but
    /// not much nearer than its other points are.
    fn is_closed(&self, tolerance: f64) -> bool {
        let [start, end] = self.curve.ends();
        let gap = start.distance(end);
        gap <= tolerance && self.size > tolerance && self.size > SHORT_PIECE * gap
    }
}

impl Curve {
    /// Joins pieces, which may come in any order and run either way, into open and closed paths.
    ///
    /// Ends that are within `tolerance` are joined, and the gap between them is closed, so a closed
    /// path can go straight into a [`Profile`](crate::shape::Profile). A line gives way to a
    /// spline, a spline to an arc, and an arc to any other curve. Ends of one kind meet halfway.
    /// An arc is refitted through its new ends, or becomes a spline if no arc near it passes
    /// through them. Pieces in one plane stay in it, but nothing is moved into a plane.
    ///
    /// A closed piece is a path of its own. A piece that is too short to tell its ends apart is
    /// left out, and its neighbors are joined across it, which may move an end by a few tolerances.
    /// Only ends are compared, so pieces may cross.
    ///
    /// The paths are in the order of their earliest pieces. Each runs the way that piece does, and
    /// a closed one starts with it. It takes O(n log n) time.
    ///
    /// ```
    /// use iges::shape::{Curve, Profile};
    ///
    /// let pieces = [
    ///     Curve::line([-1.0, 0.0001, 0.0], [1.0, 0.0, 0.0])?,
    ///     Curve::arc_through([-1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0])?,
    /// ];
    /// let mut paths = Curve::chain(pieces, 0.001)?;
    /// assert_eq!(paths.len(), 1);
    /// let half_disc = Profile::new(paths.remove(0)).extrude([0.0, 0.0, 1.0])?;
    /// assert_eq!(half_disc.faces().len(), 4);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// If more than two ends meet, which is a branch. The error gives the place, and the pieces by
    /// their positions in `curves`. Also if the tolerance is not positive, or so large that leaving
    /// out the short pieces would lose a part of the shape.
    pub fn chain(curves: impl IntoIterator<Item = Self>, tolerance: f64) -> Result<Vec<Self>> {
        let tolerance = positive(tolerance, "tolerance")?;
        let mut pieces = Vec::new();
        for (index, curve) in curves.into_iter().enumerate() {
            require(curve.require_finite().is_ok(), "curves", || {
                format!("the coordinates of piece {index} are too large to work with")
            })?;
            pieces.push(Piece::new(index, curve));
        }
        if pieces.is_empty() {
            return Ok(Vec::new());
        }

        let paths = join(&with_short_runs_joined(pieces, tolerance), tolerance)?;
        if paths.is_empty() {
            let message = format!("every piece is too short for a tolerance of {tolerance:.1e}");
            return Err(Error::invalid(message).in_field("tolerance"));
        }
        Ok(paths.into_iter().map(|path| path.curve).collect())
    }
}

/// Makes one piece of each finely divided curve, which would otherwise be left out bit by bit.
fn with_short_runs_joined(pieces: Vec<Piece>, tolerance: f64) -> Vec<Piece> {
    let (short, mut pieces): (Vec<Piece>, Vec<Piece>) =
        pieces.into_iter().partition(|piece| piece.is_short(tolerance));

    // Short pieces that branch among themselves may still be no more than a blot at one joint.
    pieces.extend(join(&short, FINE_TOLERANCE * tolerance).unwrap_or(short));
    pieces.sort_by_key(|piece| piece.index);
    pieces
}

/// The paths that `pieces` form.
fn join(pieces: &[Piece], tolerance: f64) -> Result<Vec<Piece>> {
    let joints = Joints::find(pieces, tolerance)?;
    let mut is_used = vec![false; pieces.len()];
    let mut paths = Vec::new();
    for (first, piece) in pieces.iter().enumerate() {
        if is_used[first] || joints.is_left_out(first) {
            continue;
        }

        let (entries, is_closed) = follow(&joints, first);
        let mut curves = Vec::with_capacity(entries.len());
        for entry in entries {
            is_used[entry.piece()] = true;
            let curve = &pieces[entry.piece()].curve;
            curves.push(if entry.is_start() { curve.clone() } else { curve.reversed() });
        }

        let path = gaps::close(&curves, is_closed, tolerance).map_err(|error| {
            error.reworded(|message| format!("the path of piece {}: {message}", piece.index))
        })?;
        paths.push(Piece::new(piece.index, path));
    }
    Ok(paths)
}

/// Follows the path that runs forward through the piece `first`. Returns the end by which it enters
/// each of its pieces, and whether it is closed.
fn follow(joints: &Joints, first: usize) -> (Vec<End>, bool) {
    let start = End::start_of(first);
    let mut ahead = vec![start];
    let mut exit = start.opposite();
    while let Some(entry) = joints.partner(exit) {
        if entry == start {
            return (ahead, true);
        }
        ahead.push(entry);
        exit = entry.opposite();
    }

    let mut entries = Vec::new();
    let mut entry = start;
    while let Some(exit) = joints.partner(entry) {
        entry = exit.opposite();
        entries.push(entry);
    }
    entries.reverse();
    entries.extend(ahead);
    (entries, false)
}
