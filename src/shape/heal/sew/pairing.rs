//! Choosing which stretches of a bundle are joined.
//!
//! Most bundles have two. Where parts touch or a face is given twice, three, four or more faces
//! meet along one line, and distance cannot tell them apart. Then every way to pair them is tried,
//! and the one of the greatest [`Merit`] is taken.

use std::cmp::Reverse;
use std::f64::consts::TAU;

use super::contact::{FOLD_ANGLE, Flank, may_join};
use super::reach::Round;
use super::soup::Soup;
use super::stretch::{Alignment, Stretch};
use crate::shape::numeric::DisjointSets;

/// The most stretches that are paired at once. Eight meet where four blocks do, and can be paired
/// in 764 ways.
const MAX_PAIRED_AT_ONCE: usize = 8;

/// Two stretches that are to become one edge, by their positions in a list.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub stretches: [usize; 2],
    pub alignment: Alignment,
}

/// A pair that could be chosen, with what speaks for it.
struct Candidate {
    pair: Pair,
    /// The positions of its stretches in the bundle.
    members: [usize; 2],
    is_in_one_shell: bool,
    is_in_one_group: bool,
    is_folded: bool,
    /// The directions in which its faces leave the edge, in radians round it.
    angles: [f64; 2],
}

/// How good a choice of pairs is. The fields are compared in order.
#[derive(Default, PartialEq, PartialOrd)]
struct Merit {
    /// The pairs whose faces are in one shell already, by way of other edges. This keeps each part
    /// to itself, and makes the choices at different edges agree.
    in_one_shell: usize,
    pairs: usize,
    in_one_group: usize,
    folds: Reverse<usize>,
    /// How often the faces of one pair pass between those of another.
    crossings: Reverse<usize>,
    total_gap: Reverse<f64>,
}

/// Pairs the stretches of bundles, and keeps track of the shells that this makes.
pub(super) struct Pairing<'a> {
    soup: &'a Soup,
    shells: DisjointSets,
}

impl<'a> Pairing<'a> {
    pub fn new(soup: &'a Soup) -> Self {
        Self { soup, shells: soup.body.connected_faces() }
    }

    /// Chooses the pairs of a bundle, and takes their faces to be joined from now on. If no two
    /// that may be joined are within the round's tolerance, all are left for a later round. Their
    /// faces count as joined even so, since the larger bundles that are due now depend on that.
    pub fn choose(&mut self, stretches: &[Stretch], bundle: &[usize], round: Round) -> Vec<Pair> {
        let face_of = |index: usize| stretches[index].border.face.0;

        // A crowd is paired a few at a time, with those of one shell side by side.
        let mut members = bundle.to_vec();
        members.sort_by_key(|&index| self.shells.root(face_of(index)));

        let mut pairs = Vec::new();
        for members in members.chunks(MAX_PAIRED_AT_ONCE) {
            let candidates = self.candidates(stretches, members, round);
            let choice = best_choice(&candidates);
            for candidate in &choice {
                let [first, second] = candidate.pair.stretches.map(face_of);
                self.shells.join(first, second);
            }

            let is_due = |candidate: &Candidate| candidate.pair.alignment.gap <= round.tolerance;
            if candidates.iter().any(is_due) {
                pairs.extend(choice.iter().map(|candidate| candidate.pair));
            }
        }
        pairs
    }

    fn candidates(
        &mut self,
        stretches: &[Stretch],
        bundle: &[usize],
        round: Round,
    ) -> Vec<Candidate> {
        let soup = self.soup;
        let first = &stretches[bundle[0]];
        let flank_of = |&index: &usize| {
            Flank::near(&soup.body, &stretches[index], first.inner_point, round.radius(first))
        };
        let flanks: Vec<Flank> = bundle.iter().map(flank_of).collect();

        let mut candidates = Vec::new();
        for members in (0..bundle.len()).flat_map(|late| (0..late).map(move |early| [early, late]))
        {
            let indices = members.map(|member| bundle[member]);
            let [first, second] = indices.map(|index| &stretches[index]);
            let radius = round.radius(first).min(round.radius(second));
            let Some(alignment) = first.align(second, radius) else { continue };

            let both @ [first, second] = members.map(|member| &flanks[member]);
            if !may_join(soup, both, alignment.gap) {
                continue;
            }

            candidates.push(Candidate {
                pair: Pair { stretches: indices, alignment },
                members,
                is_in_one_shell: self.shells.root(first.face.0) == self.shells.root(second.face.0),
                is_in_one_group: soup.origins[first.face.0].group
                    == soup.origins[second.face.0].group,
                is_folded: first.is_folded_onto(second),
                angles: both.map(|flank| angle_round_edge(&flanks[0], flank)),
            });
        }
        candidates
    }
}

fn angle_round_edge(reference: &Flank, flank: &Flank) -> f64 {
    let sine = reference.inward.cross(flank.inward).dot(reference.tangent);
    sine.atan2(reference.inward.dot(flank.inward))
}

/// The best set of candidates of which no two share a stretch. This is an exhaustive search.
fn best_choice(candidates: &[Candidate]) -> Vec<&Candidate> {
    let mut best = Vec::new();
    extend_choice(&mut Vec::new(), candidates, &mut best);
    best
}

/// Tries each way to add some of `rest` to `chosen`.
fn extend_choice<'a>(
    chosen: &mut Vec<&'a Candidate>,
    rest: &'a [Candidate],
    best: &mut Vec<&'a Candidate>,
) {
    if merit(chosen) > merit(best) {
        best.clone_from(chosen);
    }
    for (index, candidate) in rest.iter().enumerate() {
        let is_taken = |member| chosen.iter().any(|other| other.members.contains(member));
        if !candidate.members.iter().any(is_taken) {
            chosen.push(candidate);
            extend_choice(chosen, &rest[index + 1..], best);
            chosen.pop();
        }
    }
}

fn merit(choice: &[&Candidate]) -> Merit {
    let mut merit = Merit { pairs: choice.len(), ..Merit::default() };
    for (index, candidate) in choice.iter().enumerate() {
        merit.in_one_shell += usize::from(candidate.is_in_one_shell);
        merit.in_one_group += usize::from(candidate.is_in_one_group);
        merit.folds.0 += usize::from(candidate.is_folded);
        merit.crossings.0 +=
            choice[..index].iter().filter(|other| cross(candidate.angles, other.angles)).count();
        merit.total_gap.0 += candidate.pair.alignment.gap;
    }
    merit
}

/// Whether two pairs of directions alternate round a circle. Directions that are the same, as
/// those of faces in contact are, only touch.
fn cross([start, end]: [f64; 2], others: [f64; 2]) -> bool {
    let sweep = (end - start).rem_euclid(TAU);
    let others = others.map(|angle| (angle - start).rem_euclid(TAU));
    let has_one_between = |low: f64, high: f64| {
        others.iter().any(|&angle| low + FOLD_ANGLE < angle && angle < high - FOLD_ANGLE)
    };
    has_one_between(0.0, sweep) && has_one_between(sweep, TAU)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_cross_only_if_their_directions_alternate() {
        assert!(cross([0.0, 3.0], [1.5, -1.5]));
        assert!(cross([3.0, 0.0], [1.5, -1.5]));
        assert!(!cross([0.0, 1.5], [3.0, -1.5]));
        assert!(!cross([0.0, 1.5], [1.49, 3.0]));
    }
}
