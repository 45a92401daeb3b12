//! Where a closed polygon meets itself.
//!
//! The sides go into a bounding volume hierarchy in their own order, since neighbors along a curve
//! are near in space. That spares the sorting and the separate searches of a
//! [`BoxTree`](crate::shape::numeric::BoxTree), which matters since every slice of a loft is tested.

use crate::math::{Bounds, Vec2, Vec3};

/// A point is on a line if it is off it by under this fraction of its distance along it. It covers
/// rounding, so that a crossing exactly at a corner is found.
const ON_LINE: f64 = 1e-12;

/// Finds a point near where the polygon through `points` crosses or touches itself, as seen along
/// the unit vector `view`. A point within `merge_distance` of the one before it is skipped.
pub(super) fn find_self_contact(points: &[Vec3], view: Vec3, merge_distance: f64) -> Option<Vec3> {
    let mut points = points.to_vec();
    points.dedup_by(|later, earlier| later.distance(*earlier) <= merge_distance);
    let origin = *points.first()?;
    while points.len() > 1 && points[points.len() - 1].distance(origin) <= merge_distance {
        points.pop();
    }

    let x_axis = view.any_perpendicular().normalize();
    let y_axis = view.cross(x_axis);
    let project = |&point: &Vec3| Vec2::new(x_axis.dot(point - origin), y_axis.dot(point - origin));
    let tree = SideTree::new(points.iter().map(project).collect());
    tree.find_contact(tree.levels.len() - 1, 0, 0).map(|side| points[side])
}

struct SideTree {
    corners: Vec<Vec2>,
    /// Level 0 has the box of each side. Each box of a higher level holds two of the level below.
    levels: Vec<Vec<Bounds>>,
}

impl SideTree {
    fn new(corners: Vec<Vec2>) -> Self {
        let mut tree = Self { corners, levels: Vec::new() };
        let side_bounds = |index| tree.side(index).map(|end| end.extend(0.0)).into_iter().collect();
        let mut level: Vec<Bounds> = (0..tree.corners.len()).map(side_bounds).collect();
        while level.len() > 1 {
            let parents = level.chunks(2).map(|pair| pair[0].union(pair[pair.len() - 1])).collect();
            tree.levels.push(std::mem::replace(&mut level, parents));
        }
        tree.levels.push(level);
        tree
    }

    fn side(&self, index: usize) -> [Vec2; 2] {
        [self.corners[index], self.corners[(index + 1) % self.corners.len()]]
    }

    /// Finds a side in the box `first` of a level that meets one in the box `second`.
    fn find_contact(&self, level: usize, first: usize, second: usize) -> Option<usize> {
        let boxes = &self.levels[level];
        if first > second || second >= boxes.len() || !boxes[first].overlaps(&boxes[second]) {
            return None;
        }
        if level == 0 {
            let are_neighbors = second - first <= 1 || second - first == boxes.len() - 1;
            let [a, b] = [self.side(first), self.side(second)];
            return (!are_neighbors && reaches_line(a, b) && reaches_line(b, a)).then_some(first);
        }
        let children = [[0, 0], [0, 1], [1, 0], [1, 1]];
        children
            .iter()
            .find_map(|[a, b]| self.find_contact(level - 1, 2 * first + a, 2 * second + b))
    }
}

/// Whether `side` touches or crosses the line through `start` and `end`.
fn reaches_line(side: [Vec2; 2], [start, end]: [Vec2; 2]) -> bool {
    let direction = end - start;
    let [first, second] = side.map(|point| {
        let offset = direction.perp_dot(point - start);
        let is_on_line = offset.abs() <= ON_LINE * direction.dot(point - start).abs();
        if is_on_line { 0.0 } else { offset.signum() }
    });
    first * second <= 0.0
}
