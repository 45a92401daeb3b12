//! Finding the points that are near a line segment.

use std::ops::Range;

use super::nearest_on_segment;
use crate::math::{Bounds, Vec3};

/// The most points in a leaf. Testing a point costs about as much as testing a box.
const LEAF_SIZE: usize = 8;

/// A k-d tree of points, in which each node has the tight box of its points.
///
/// It is built in O(n log n) time, by halving at the median of the longest axis. So it is balanced
/// however the points are spread, where a grid would need segments of about one length.
pub(crate) struct PointTree {
    /// Each point after its position in the caller's list. Those of a node are side by side.
    points: Vec<(usize, Vec3)>,
    /// The nodes in depth-first order, so a node's first child comes right after it.
    nodes: Vec<Node>,
}

struct Node {
    bounds: Bounds,
    points: Range<usize>,
    /// The position of the first node that is not below this one.
    next: usize,
}

impl PointTree {
    pub fn new(points: impl IntoIterator<Item = Vec3>) -> Self {
        let mut tree = Self { points: points.into_iter().enumerate().collect(), nodes: Vec::new() };
        if !tree.points.is_empty() {
            tree.add_node(0..tree.points.len());
        }
        tree
    }

    fn add_node(&mut self, range: Range<usize>) {
        let points = &mut self.points[range.clone()];
        let bounds: Bounds = points.iter().map(|&(_, point)| point).collect();
        let index = self.nodes.len();
        self.nodes.push(Node { bounds, points: range.clone(), next: 0 });

        if points.len() > LEAF_SIZE {
            let axis = bounds.longest_axis();
            let half = points.len() / 2;
            points.select_nth_unstable_by(half, |(_, a), (_, b)| a[axis].total_cmp(&b[axis]));
            self.add_node(range.start..range.start + half);
            self.add_node(range.start + half..range.end);
        }
        self.nodes[index].next = self.nodes.len();
    }

    /// The points within `radius` of a segment, each after its position in the list that the tree
    /// was made from. The search goes only as far as the iterator is driven.
    pub fn near_segment(
        &self,
        [start, end]: [Vec3; 2],
        radius: f64,
    ) -> impl Iterator<Item = (usize, Vec3)> {
        let mut index = 0;
        let leaves = std::iter::from_fn(move || {
            loop {
                let node = self.nodes.get(index)?;
                if !meets_box([start, end], node.bounds.padded(radius)) {
                    index = node.next;
                    continue;
                }
                index += 1;
                if node.points.len() <= LEAF_SIZE {
                    return Some(&self.points[node.points.clone()]);
                }
            }
        });
        let candidates = leaves.flatten().copied();
        candidates.filter(move |&(_, point)| {
            nearest_on_segment(start, end, point).distance(point) <= radius
        })
    }
}

/// Whether a segment meets a box. This is the slab test: the segment is clipped along each axis.
fn meets_box([start, end]: [Vec3; 2], bounds: Bounds) -> bool {
    let mut entry = 0.0_f64;
    let mut exit = 1.0_f64;
    for axis in 0..3 {
        let [low, high] = bounds.range(axis).map(|limit| limit - start[axis]);
        let travel = end[axis] - start[axis];
        if travel != 0.0 {
            entry = entry.max((low / travel).min(high / travel));
            exit = exit.min((low / travel).max(high / travel));
        } else if low > 0.0 || high < 0.0 {
            return false;
        }
    }
    entry <= exit
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The point of a 10 by 10 by 10 lattice whose coordinates are the digits of `index`.
    fn lattice_point(index: usize) -> Vec3 {
        Vec3::from([index / 100, index / 10 % 10, index % 10].map(|digit| digit as f64))
    }

    fn near(start: usize, end: usize, radius: f64) -> Vec<usize> {
        let tree = PointTree::new((0..1000).map(lattice_point));
        let found = tree.near_segment([start, end].map(lattice_point), radius);
        let mut found: Vec<usize> = found.map(|(index, _)| index).collect();
        found.sort_unstable();
        found
    }

    #[test]
    fn the_points_along_a_segment_are_found() {
        assert_eq!(near(777, 333, 1e-9), [333, 444, 555, 666, 777]);
        assert_eq!(near(120, 150, 1e-9), [120, 130, 140, 150]);
        assert_eq!(near(555, 555, 1.1), [455, 545, 554, 555, 556, 565, 655]);
    }

    #[test]
    fn an_empty_tree_finds_nothing() {
        assert_eq!(PointTree::new([]).near_segment([Vec3::ZERO, Vec3::X], 9.0).count(), 0);
    }
}
