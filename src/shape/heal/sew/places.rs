//! Finding the stretches, or the faces, that may be in the same place as another.

use super::budget::Budget;
use crate::error::Result;
use crate::math::{Bounds, Vec3};
use crate::shape::numeric::BoxTree;

/// More items than this with one anchor are a crowd, as the gores of a dome are.
const MAX_NEIGHBORS: usize = 32;

/// Items in a tree by their *anchors*, which come from their vertices.
///
/// In a crowd, the items' *middles* are compared instead. Those tell more, but they depend on how
/// each curve is parameterized. So there, only items that keep pace with each other are found.
pub(super) struct Places<F> {
    anchors: Vec<Vec3>,
    by_anchor: BoxTree,
    middle_of: F,
    by_middle: Option<BoxTree>,
    budget: Budget,
}

impl<F: Fn(usize) -> Vec3> Places<F> {
    pub fn new(anchors: Vec<Vec3>, middle_of: F) -> Self {
        let by_anchor = BoxTree::new(anchors.iter().copied().map(Bounds::of_point));
        let budget = Budget::for_items(anchors.len());
        Self { anchors, by_anchor, middle_of, by_middle: None, budget }
    }

    /// The items that may be within `radius` of the one at `index`, in increasing order. It is
    /// among them itself.
    ///
    /// # Errors
    /// If the searches so far have found too many in all.
    pub fn near(&mut self, index: usize, radius: f64) -> Result<Vec<usize>> {
        let around_anchor = Bounds::of_point(self.anchors[index]).padded(radius);
        let neighbors = self.by_anchor.passing(|bounds| bounds.overlaps(&around_anchor));
        let mut found: Vec<usize> = neighbors.take(MAX_NEIGHBORS + 1).collect();
        if found.len() <= MAX_NEIGHBORS {
            found.sort_unstable();
            return Ok(found);
        }

        let middle = |index: usize| Bounds::of_point((self.middle_of)(index));
        let by_middle =
            self.by_middle.get_or_insert_with(|| BoxTree::new((0..self.anchors.len()).map(middle)));
        let found = by_middle.overlapping(&middle(index).padded(radius));
        self.budget.spend(found.len(), self.anchors[index])?;
        Ok(found)
    }
}
