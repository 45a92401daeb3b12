//! The tolerances of sewing: its whole reach, and that of each round.

use super::stretch::Stretch;

/// The first round's tolerance is this fraction of the faces' diagonal. Many files have only six or
/// seven digits, so a tighter one would match little.
const TIGHTEST: f64 = 1e-6;

/// The widest gap that is closed by default, as a fraction of the diagonal. The docs of
/// `SewOptions::tolerance` promise this value and the next.
const DEFAULT_WIDEST: f64 = 1e-3;

/// No tolerance is wider than this fraction of the diagonal. Such a gap is a missing face.
const MAX_WIDEST: f64 = 0.05;

/// Each round's tolerance is this many times that of the one before.
const GROWTH: f64 = 4.0;

/// A round looks for rivals this many times as far as its tolerance. Where parts touch, an edge may
/// by chance be a few times nearer to one of the other part than to its own partner.
const LOOK_AHEAD: f64 = 16.0;

/// It looks no farther than this fraction of a stretch's length, within which the way that another
/// runs is still plain.
const MAX_LOOK_AHEAD_BY_LENGTH: f64 = 0.25;

/// The tolerances of the first round and of the last.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub tightest: f64,
    pub widest: f64,
}

/// One round of matching.
#[derive(Clone, Copy)]
pub(super) struct Round {
    /// It joins stretches only where two are this near to each other.
    pub tolerance: f64,
    widest: f64,
}

impl Reach {
    /// For faces with this diagonal, and the tolerance that the user gave.
    pub fn new(diagonal: f64, tolerance: Option<f64>) -> Self {
        let widest = tolerance.unwrap_or(DEFAULT_WIDEST * diagonal).min(MAX_WIDEST * diagonal);
        Self { tightest: widest.min(TIGHTEST * diagonal), widest }
    }

    /// The rounds, from the tightest to the widest. There are at most nine.
    pub fn rounds(self) -> impl Iterator<Item = Round> {
        let first = Round { tolerance: self.tightest, widest: self.widest };
        std::iter::successors(Some(first), |&round| {
            let tolerance = round.next_tolerance();
            (tolerance > round.tolerance).then_some(Round { tolerance, ..round })
        })
    }
}

impl Round {
    /// The tolerance of the next round. That of the last is its own.
    pub fn next_tolerance(self) -> f64 {
        (GROWTH * self.tolerance).min(self.widest)
    }

    /// The distance within which other stretches are in one bundle with this one.
    pub fn radius(self, stretch: &Stretch) -> f64 {
        let look_ahead = (LOOK_AHEAD * self.tolerance).min(self.widest);
        look_ahead.min(MAX_LOOK_AHEAD_BY_LENGTH * stretch.rough_length()).max(self.tolerance)
    }
}
