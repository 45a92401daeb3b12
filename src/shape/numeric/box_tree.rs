//! Finding, among many boxes, the few that are near some place.

use std::ops::Range;

use crate::math::Bounds;

/// A node with no more boxes than this is not divided, since testing them all is as quick.
const LEAF_SIZE: usize = 8;

/// A bounding volume hierarchy over a list of boxes.
///
/// Each node is halved at the median of its boxes' centers, along the axis on which they spread
/// most. So it is built in O(n log n) time, and its depth is logarithmic whatever the boxes are. A
/// search takes about O(log n) for each box that it finds.
pub(crate) struct BoxTree {
    /// Each box with its position in the list. Those of any one node are adjacent.
    items: Vec<(usize, Bounds)>,
    /// In depth-first order, so the first child of a node comes just after it.
    nodes: Vec<Node>,
}

struct Node {
    bounds: Bounds,
    /// The items of a leaf. Any other node has none.
    items: Range<usize>,
    /// The first node after this one that is not below it.
    skip: usize,
}

impl BoxTree {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let mut tree = Self { items: boxes.into_iter().enumerate().collect(), nodes: Vec::new() };
        tree.add_node(0..tree.items.len());
        tree
    }

    /// The positions of the boxes that overlap or touch `bounds`, in increasing order.
    pub fn overlapping(&self, bounds: &Bounds) -> Vec<usize> {
        self.search(|other| other.overlaps(bounds))
    }

    /// The positions of the boxes that pass `test`, in increasing order. If a box passes, so must
    /// every box that contains it.
    pub fn search(&self, test: impl Fn(&Bounds) -> bool) -> Vec<usize> {
        let mut found: Vec<usize> = self.passing(&test).collect();
        found.sort_unstable();
        found
    }

    /// As [`BoxTree::search`], in no order. It searches only as far as the iterator is driven.
    pub fn passing(&self, test: impl Fn(&Bounds) -> bool + Copy) -> impl Iterator<Item = usize> {
        let mut next = 0;
        let items_by_node = std::iter::from_fn(move || {
            while let Some(node) = self.nodes.get(next) {
                if test(&node.bounds) {
                    next += 1;
                    return Some(&self.items[node.items.clone()]);
                }
                next = node.skip;
            }
            None
        });
        let items = items_by_node.flatten();
        items.filter(move |(_, bounds)| test(bounds)).map(|&(position, _)| position)
    }

    /// Adds the node for a range of the items, with all below it, and returns its box.
    fn add_node(&mut self, range: Range<usize>) -> Bounds {
        let index = self.nodes.len();
        let items = &mut self.items[range.clone()];
        if items.len() <= LEAF_SIZE {
            // A box with a NaN must not hide its neighbors.
            let bounds = items.iter().fold(Bounds::default(), |all, (_, bounds)| {
                all.with_ignoring_nan(bounds.min).with_ignoring_nan(bounds.max)
            });
            self.nodes.push(Node { bounds, items: range, skip: index + 1 });
            return bounds;
        }

        let centers: Bounds = items.iter().map(|(_, bounds)| bounds.center()).collect();
        let axis = centers.longest_axis();
        let doubled_center = |(_, bounds): &(usize, Bounds)| bounds.min[axis] + bounds.max[axis];
        let half = items.len() / 2;
        items.select_nth_unstable_by(half, |a, b| doubled_center(a).total_cmp(&doubled_center(b)));

        self.nodes.push(Node { bounds: Bounds::default(), items: 0..0, skip: 0 });
        let first = self.add_node(range.start..range.start + half);
        let second = self.add_node(range.start + half..range.end);
        self.nodes[index].bounds = first.union(second);
        self.nodes[index].skip = self.nodes.len();
        self.nodes[index].bounds
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::math::Vec3;

    #[test]
    fn a_search_finds_what_a_scan_does_and_tests_few_boxes() {
        let scattered = |index: u32| {
            let center = Vec3::new(f64::from(index * 37 % 101), f64::from(index * 53 % 97), 0.0);
            Bounds::of_point(center).padded(f64::from(index % 3))
        };
        let mut boxes: Vec<Bounds> = (0..2000).map(scattered).collect();
        boxes.push(Bounds::of_point(Vec3::splat(f64::NAN)));
        let tree = BoxTree::new(boxes.iter().copied());

        for query in boxes.iter().step_by(50) {
            let tests = Cell::new(0);
            let found = tree.search(|bounds| {
                tests.set(tests.get() + 1);
                bounds.overlaps(query)
            });
            let scan = (0..boxes.len()).filter(|&index| boxes[index].overlaps(query));
            assert_eq!(found, scan.collect::<Vec<_>>());
            assert!(tests.get() < 400);
        }
        assert!(BoxTree::new([]).overlapping(&boxes[0]).is_empty());
    }
}
