//! Matching open edges in rounds, from the tightest tolerance to the widest.

use super::bundles::find_bundles;
use super::junctions::{divide_at_junctions, rejoin};
use super::pairing::{Pair, Pairing};
use super::soup::Soup;
use super::stretch::{Alignment, Stretch};
use crate::error::Result;

/// The first round's tolerance is about this fraction of the faces' diagonal. Many files have only
/// six or seven digits, so a tighter one would match little.
const TIGHTEST: f64 = 1e-6;

/// The widest gap that is closed by default, as a fraction of the diagonal. The docs of
/// `SewOptions::tolerance` promise this value and the next.
const DEFAULT_WIDEST: f64 = 1e-3;

/// No tolerance is wider than this fraction of the diagonal. Such a gap is a missing face.
const MAX_WIDEST: f64 = 0.05;

/// Each round's tolerance is this many times that of the one before.
const GROWTH: f64 = 4.0;

/// The tolerances of the first round and of the last.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub tightest: f64,
    pub widest: f64,
}

impl Reach {
    /// For faces with this diagonal, and the tolerance that the user gave.
    pub fn new(diagonal: f64, tolerance: Option<f64>) -> Self {
        let widest = tolerance.unwrap_or(DEFAULT_WIDEST * diagonal).min(MAX_WIDEST * diagonal);
        Self { tightest: widest.min(TIGHTEST * diagonal), widest }
    }

    /// The tolerance of the round after one of `tolerance`.
    fn after(self, tolerance: f64) -> f64 {
        (GROWTH * tolerance).min(self.widest)
    }
}

/// Two stretches that are to become one edge.
pub(super) struct Match {
    pub stretches: [Stretch; 2],
    pub alignment: Alignment,
}

/// Finds the open edges of a soup that belong together, or the parts of them that do.
///
/// # Errors
/// If too many edges crowd one place.
pub(super) fn match_open_edges(soup: &Soup, reach: Reach) -> Result<Vec<Match>> {
    let mut matcher = Matcher { pairing: Pairing::new(soup), matches: Vec::new() };
    let mut open = Stretch::of_open_edges(&soup.body);

    let mut tolerance = reach.tightest;
    loop {
        // Whole edges come first, so that none is cut at a vertex that only touches it.
        open = matcher.take_matches(open, tolerance)?;

        // A part that the next round would not tell from a point is left for that round.
        let next_tolerance = reach.after(tolerance);
        let count = open.len();
        open = divide_at_junctions(open, tolerance, next_tolerance)?;
        if open.len() > count {
            open = rejoin(matcher.take_matches(open, tolerance)?);
        }

        if open.is_empty() || next_tolerance <= tolerance {
            return Ok(matcher.matches);
        }
        tolerance = next_tolerance;
    }
}

struct Matcher<'a> {
    pairing: Pairing<'a>,
    matches: Vec<Match>,
}

impl Matcher<'_> {
    /// Matches whole stretches, and returns those that are left, in order.
    fn take_matches(&mut self, stretches: Vec<Stretch>, tolerance: f64) -> Result<Vec<Stretch>> {
        // The small bundles leave no choice, and the shells that they make decide the large ones.
        let mut bundles = find_bundles(&stretches, tolerance)?;
        bundles.sort_by_key(Vec::len);
        let mut pairs = Vec::new();
        for bundle in &bundles {
            pairs.extend(self.pairing.choose(&stretches, bundle, tolerance));
        }

        let mut slots: Vec<Option<Stretch>> = stretches.into_iter().map(Some).collect();
        for Pair { stretches, alignment } in pairs {
            if let [Some(first), Some(second)] = stretches.map(|index| slots[index].take()) {
                self.matches.push(Match { stretches: [first, second], alignment });
            }
        }
        Ok(slots.into_iter().flatten().collect())
    }
}
