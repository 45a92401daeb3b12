//! Matching open edges in rounds, from the tightest tolerance to the widest.

use super::bundles::find_bundles;
use super::junctions::{divide_at_junctions, rejoin};
use super::pairing::{Pair, Pairing};
use super::reach::{Reach, Round};
use super::soup::Soup;
use super::stretch::{Alignment, Stretch};
use crate::error::Result;
use crate::math::Bounds;
use crate::shape::numeric::BoxTree;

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
    let mut open = in_spatial_order(&Stretch::of_open_edges(&soup.body));

    for round in reach.rounds() {
        // Whole edges come first, so that none is cut at a vertex that only touches it.
        open = matcher.take_matches(open, round)?;

        let count = open.len();
        open = divide_at_junctions(open, round)?;
        if open.len() > count {
            open = rejoin(matcher.take_matches(open, round)?);
        }
    }
    Ok(matcher.matches)
}

/// The stretches, with those that are near in space near in the list. Each search then finds in
/// the cache what the last one used, which matters once there are some 100,000 of them.
fn in_spatial_order(stretches: &[Stretch]) -> Vec<Stretch> {
    let tree = BoxTree::new(stretches.iter().map(|stretch| Bounds::of_point(stretch.anchor())));
    tree.passing(|_| true).map(|index| stretches[index].clone()).collect()
}

struct Matcher<'a> {
    pairing: Pairing<'a>,
    matches: Vec<Match>,
}

impl Matcher<'_> {
    /// Matches whole stretches, and returns those that are left, in order.
    fn take_matches(&mut self, stretches: Vec<Stretch>, round: Round) -> Result<Vec<Stretch>> {
        // The small bundles leave no choice, and the shells that they make decide the large ones.
        let mut bundles = find_bundles(&stretches, round)?;
        bundles.sort_by_key(Vec::len);
        let mut pairs = Vec::new();
        for bundle in &bundles {
            pairs.extend(self.pairing.choose(&stretches, bundle, round));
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
