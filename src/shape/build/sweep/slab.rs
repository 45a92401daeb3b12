//! A slice of the solid between two sections, and whether two such slices meet.
//!
//! A slab is the polyhedron between the outline's polygon in two poses. Holes are ignored, since
//! the solid cannot pass through one of its own. Two polyhedra meet only if an edge of one meets
//! the other. So each edge is clipped to the other slab's two planes, taken into the section's own
//! coordinates, and compared with the polygon there.
//!
//! The test errs on the safe side: slabs meet if they are nearer than their sags add up to.

use super::section::{Section, blend};
use crate::math::{Bounds, Placement, Vec3, lerp};
use crate::shape::numeric::nearest_on_segment;

type Segment = [Vec3; 2];

pub(super) struct Slab {
    /// Each has the forward unit normal of its section as its z axis.
    poses: [Placement; 2],
    /// The line between the middles of its two sections.
    spine: Segment,
    /// The solid is within this distance of the spine.
    radius: f64,
    /// The solid is within this distance of the polyhedron.
    margin: f64,
    /// How far past each of its two planes it is taken to reach. Only a cap has an overhang, or the
    /// slab after next could be within it.
    pub overhangs: [f64; 2],
}

impl Slab {
    /// `sag` is how far the section strays from the straight way between the two poses.
    pub fn new(poses: [Placement; 2], sag: f64, section: &Section) -> Self {
        let margin = sag + section.sag + section.tolerance;
        let radius = section.radius * stretch(&poses[0]).max(stretch(&poses[1])) + margin;
        let spine = poses.map(|pose| pose.point(Vec3::ZERO));
        Self { poses, spine, radius, margin, overhangs: [0.0; 2] }
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::from_iter(self.spine).padded(self.radius)
    }

    /// A point near which the two slabs meet. They must not share a section.
    pub fn contact_with(&self, later: &Self, section: &Section) -> Option<Vec3> {
        let is_ahead = later.poses.iter().all(|pose| is_ahead_of(pose, &self.poses[1], section));
        if is_ahead || segment_distance(self.spine, later.spine) > self.radius + later.radius {
            return None;
        }
        self.edge_contact(later, section).or_else(|| later.edge_contact(self, section))
    }

    /// A point of an edge of `other` that meets this slab.
    fn edge_contact(&self, other: &Self, section: &Section) -> Option<Vec3> {
        let clearance = self.margin + other.margin;
        let corners_at = |corner: Vec3| other.poses.map(|pose| pose.point(corner));

        let mut previous = corners_at(section.polygon[0]);
        for &corner in &section.polygon[1..] {
            let rail = corners_at(corner);
            for edge in [rail, [previous[0], rail[0]], [previous[1], rail[1]]] {
                let Some(inside) = self.clip(edge) else { continue };
                let flat = inside.map(|point| self.to_section(point));
                if let Some(flat_point) = meeting_point(flat, clearance, section) {
                    let length = flat[0].distance(flat[1]).max(f64::MIN_POSITIVE);
                    return Some(inside[0].lerp(inside[1], flat[0].distance(flat_point) / length));
                }
            }
            previous = rail;
        }
        None
    }

    /// How far `point` is past the first section's plane, and short of the second's.
    fn depths(&self, point: Vec3) -> [f64; 2] {
        [
            (point - self.spine[0]).dot(self.poses[0].vector(Vec3::Z)),
            (self.spine[1] - point).dot(self.poses[1].vector(Vec3::Z)),
        ]
    }

    /// The part of `edge` that is between the two planes, with their overhangs.
    fn clip(&self, [start, end]: Segment) -> Option<Segment> {
        let mut enter: f64 = 0.0;
        let mut leave: f64 = 1.0;
        let depths = [start, end].map(|point| self.depths(point));
        for (plane, overhang) in self.overhangs.into_iter().enumerate() {
            let [at_start, at_end] = depths.map(|depths| depths[plane] + overhang);
            let crossing = at_start / (at_start - at_end);
            match (at_start < 0.0, at_end < 0.0) {
                (true, true) => return None,
                (true, false) => enter = enter.max(crossing),
                (false, true) => leave = leave.min(crossing),
                (false, false) => {}
            }
        }
        (enter <= leave).then(|| [enter, leave].map(|fraction| start.lerp(end, fraction)))
    }

    /// The point of the section's plane that passes through `point` on its way. It is exact if the
    /// slab is straight, and otherwise off by the square of its turn.
    fn to_section(&self, point: Vec3) -> Vec3 {
        let forward = self.spine[1] - self.spine[0];
        let depths = self.depths(point);
        let [past, short] =
            [0, 1].map(|end| depths[end].max(0.0) / forward.dot(self.poses[end].vector(Vec3::Z)));
        let fraction = past / (past + short).max(f64::MIN_POSITIVE);

        // This is Cramer's rule.
        let [x, y, _, origin] = blend(&self.poses[0], &self.poses[1], fraction).axes();
        let across = forward.cross(point - origin);
        Vec3::new(y.dot(across), -x.dot(across), 0.0) / x.cross(y).dot(forward)
    }
}

/// The greatest factor by which a pose lengthens a vector of the section. It is over 1 at a miter.
/// This is the larger singular value of its first two axes.
fn stretch(pose: &Placement) -> f64 {
    let [x, y, ..] = pose.axes();
    let mean = x.length_squared().midpoint(y.length_squared());
    (mean + (x.length_squared() - mean).hypot(x.dot(y))).sqrt()
}

/// Whether the circle round the section in `pose` is wholly ahead of the section in `plane`.
fn is_ahead_of(pose: &Placement, plane: &Placement, section: &Section) -> bool {
    let [_, _, normal, origin] = plane.axes();
    let [x, y, _, middle] = pose.axes();
    let tilt = x.dot(normal).hypot(y.dot(normal));
    (middle - origin).dot(normal) > tilt * section.radius
}

/// A point of `segment`, which is in the section's plane, that is inside the polygon or about where
/// it comes within `clearance` of it.
fn meeting_point(segment: Segment, clearance: f64, section: &Section) -> Option<Vec3> {
    let [start, end] = segment;
    if nearest_on_segment(start, end, Vec3::ZERO).length() > section.radius + clearance {
        return None;
    }

    let bounds = Bounds::from_iter(segment).padded(clearance);
    let mut is_inside = false;
    for side in section.polygon.windows(2) {
        let [from, to] = [side[0], side[1]];
        if bounds.overlaps(&Bounds::of_point(from).with(to))
            && segment_distance(segment, [from, to]) <= clearance
        {
            return Some(nearest_on_segment(start, end, from.midpoint(to)));
        }

        // This is the even-odd rule, along a ray in the x direction.
        if (from.y > start.y) != (to.y > start.y)
            && lerp([from.x, to.x], (start.y - from.y) / (to.y - from.y)) > start.x
        {
            is_inside = !is_inside;
        }
    }
    is_inside.then_some(start)
}

/// The least distance between two segments.
///
/// It starts from the point of the first that is nearest to the second's line. Projecting that onto
/// the second, and back, corrects for the ends of both.
fn segment_distance([start, end]: Segment, [other_start, other_end]: Segment) -> f64 {
    let other_direction = (other_end - other_start).normalize_or_zero();
    let [flat_start, flat_end] =
        [start, end].map(|point| (point - other_start).across(other_direction));
    let chord = flat_end - flat_start;
    let fraction = -flat_start.dot(chord) / chord.length_squared().max(f64::MIN_POSITIVE);

    let seed = start.lerp(end, fraction.clamp(0.0, 1.0));
    let on_other = nearest_on_segment(other_start, other_end, seed);
    nearest_on_segment(start, end, on_other).distance(on_other)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn segments_are_nearest_inside_or_at_an_end() {
        let distance = |start: [f64; 3], end: [f64; 3]| {
            segment_distance([start.into(), end.into()], [Vec3::ZERO, Vec3::X * 4.0])
        };
        assert_eq!(distance([1.0, -1.0, 2.0], [1.0, 1.0, 2.0]), 2.0);
        assert_eq!(distance([7.0, 4.0, 0.0], [9.0, 4.0, 0.0]), 5.0);
        assert_eq!(distance([9.0, 3.0, 0.0], [-9.0, 3.0, 0.0]), 3.0);
        assert_eq!(distance([2.0, 5.0, 0.0], [3.0, 1.0, 0.0]), 1.0);
    }
}
