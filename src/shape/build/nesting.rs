//! Which shells may lie inside which, and which of those that do are voids.
//!
//! Shells are known here by their positions in a list that has the largest first. The test of
//! whether one is inside another is the caller's.

use crate::math::Bounds;
use crate::shape::numeric::BoxTree;

/// The boxes of some shells, for finding the few that may lie round another.
pub(in crate::shape) struct ShellIndex(BoxTree);

impl ShellIndex {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        Self(BoxTree::new(boxes))
    }

    /// The shells before `position` whose boxes contain `core`, with the smallest first.
    pub fn larger_around(&self, position: usize, core: &Bounds) -> Vec<usize> {
        let around = self.0.passing(|bounds| bounds.contains(core));
        let mut larger: Vec<usize> = around.filter(|&other| other < position).collect();
        larger.sort_unstable_by(|a, b| b.cmp(a));
        larger
    }

    /// The shells whose boxes overlap `bounds`, in no order.
    pub fn overlapping(&self, bounds: &Bounds) -> impl Iterator<Item = usize> {
        self.0.passing(|other| other.overlaps(bounds))
    }
}

/// For each shell, the shell of which it is a void, or `None` if it is the outside of a solid.
///
/// `parents` has the shell that each lies directly inside, which must come before it. A shell
/// inside the outside of a solid is a void. One inside a void, or inside nothing, starts a solid.
pub(in crate::shape) fn void_owners(parents: &[Option<usize>]) -> Vec<Option<usize>> {
    let mut owners: Vec<Option<usize>> = Vec::with_capacity(parents.len());
    for parent in parents {
        owners.push(parent.filter(|&parent| owners[parent].is_none()));
    }
    owners
}
