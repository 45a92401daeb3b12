//! Which side of a closed shell is outside, and which shells are voids of others.
//!
//! The builder may assume that its shells do not meet. Those of a file are often the parts of an
//! assembly, which touch and interfere. So a shell *holds* another here only if a point of that one
//! is inside it, and no face of the one touches or crosses a face of the other.

mod boxes;
mod shell;
mod target;

use crate::shape::Body;
use crate::shape::build::nesting::{ShellIndex, void_owners};
use shell::Shell;

/// Rough volumes that differ by less than this factor may be in the wrong order. Each may be off by
/// a quarter.
const SIMILAR_VOLUME: f64 = 2.0;

/// The relative precision with which such volumes are measured again. The result is far better.
const PRECISION: f64 = 1e-4;

/// Of the shells whose boxes hold some shell, only this many of the smallest and as many of the
/// largest are tested. That bounds the work on a heap of shells that all interfere.
const MAX_CANDIDATES: usize = 16;

/// For each shell, the position of the shell of which it is a void, or `None` if it is the outside
/// of a solid. Each body is one closed shell whose faces look outward, and `volumes` are theirs.
///
/// A shell is a void of the smallest shell that holds it, unless that is a void itself. Contact is
/// found by sampling, so a shell that pokes out of another by a small bump may pass for a void.
pub(super) fn find_voids(shells: &[Body], volumes: &[f64]) -> Vec<Option<usize>> {
    if shells.len() < 2 {
        return vec![None; shells.len()];
    }
    let shells: Vec<Shell> = shells.iter().map(Shell::new).collect();
    let order = largest_first(&shells, volumes);
    let sorted: Vec<&Shell> = order.iter().map(|&position| &shells[position]).collect();

    let index = ShellIndex::new(sorted.iter().map(|shell| shell.bounds));
    let parent_of = |(rank, shell): (usize, &&Shell)| {
        let mut candidates = index.larger_around(rank, &shell.core);
        if candidates.len() > 2 * MAX_CANDIDATES {
            candidates.drain(MAX_CANDIDATES..candidates.len() - MAX_CANDIDATES);
        }
        candidates.into_iter().find(|&outer| sorted[outer].holds(shell))
    };
    let parents: Vec<Option<usize>> = sorted.iter().enumerate().map(parent_of).collect();

    let mut owners = vec![None; shells.len()];
    for (&position, owner) in order.iter().zip(void_owners(&parents)) {
        owners[position] = owner.map(|rank| order[rank]);
    }
    owners
}

/// The positions of the shells, in an order in which each comes before those that it holds.
///
/// That is the order of their volumes. The two sides of a thin wall have nearly the same, so shells
/// that may be such a pair are measured again.
fn largest_first(shells: &[Shell], rough_volumes: &[f64]) -> Vec<usize> {
    let index = ShellIndex::new(shells.iter().map(|shell| shell.bounds));
    let volume_of = |(position, shell): (usize, &Shell)| {
        let volume = rough_volumes[position];
        let similar = volume / SIMILAR_VOLUME..volume * SIMILAR_VOLUME;
        let mut rivals = index
            .overlapping(&shell.bounds)
            .filter(|&other| other != position && similar.contains(&rough_volumes[other]))
            .map(|other| &shells[other])
            .filter(|other| other.box_holds(shell) || shell.box_holds(other))
            .take(MAX_CANDIDATES);

        let is_in_doubt = rivals.any(|other| other.may_hold(shell) || shell.may_hold(other));
        if is_in_doubt { shell.volume(PRECISION) } else { volume }
    };
    let volumes: Vec<f64> = shells.iter().enumerate().map(volume_of).collect();

    let mut order: Vec<usize> = (0..shells.len()).collect();
    order.sort_by(|&a, &b| volumes[b].total_cmp(&volumes[a]));
    order
}

#[cfg(test)]
mod tests;
