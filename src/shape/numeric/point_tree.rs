//! Finding the points that are near a line segment.

use super::{BoxTree, nearest_on_segment};
use crate::math::{Bounds, Vec3};

/// Points in a [`BoxTree`]. Unlike a grid, it suits segments of any length.
pub(crate) struct PointTree {
    points: Vec<Vec3>,
    boxes: BoxTree,
}

impl PointTree {
    pub fn new(points: impl IntoIterator<Item = Vec3>) -> Self {
        let points: Vec<Vec3> = points.into_iter().collect();
        let boxes = BoxTree::new(points.iter().copied().map(Bounds::of_point));
        Self { points, boxes }
    }

    /// The points within `radius` of a segment, each after its position in the list that the tree
    /// was made from. The search goes only as far as the iterator is driven.
    pub fn near_segment(
        &self,
        [start, end]: [Vec3; 2],
        radius: f64,
    ) -> impl Iterator<Item = (usize, Vec3)> {
        let is_near = move |bounds: &Bounds| meets_box([start, end], bounds.padded(radius));
        let candidates = self.boxes.passing(is_near).map(|index| (index, self.points[index]));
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
