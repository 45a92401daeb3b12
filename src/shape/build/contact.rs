//! Where two loops of a profile touch.
//!
//! Such a profile sweeps a wall of no thickness, along which four faces meet, and no receiver takes
//! that for a solid. Polygons would miss it, since those of two tangent circles do not meet. So
//! they only pick out the stretches that come near each other, by a tree of their boxes, and the
//! curves themselves are measured there.

use crate::math::{Bounds, Vec3};
use crate::shape::Curve;
use crate::shape::numeric::{BoxTree, lerp, nearest_on_segment};

/// A segment becomes a polyline to this fraction of its size, which cuts a circle into 16.
const FLATNESS: f64 = 1e-2;

/// Each round of the search keeps two thirds of a stretch, so these leave 1e-10 of it.
const SEARCH_ROUNDS: usize = 57;

/// A place where two loops are within the tolerance.
pub(super) struct Contact {
    /// Their positions in the list, the lesser first.
    pub loops: [usize; 2],
    pub point: Vec3,
}

/// A part of a loop that is nearly straight.
struct Stretch {
    loop_index: usize,
    curve: Curve,
    /// This box holds every point that is within the tolerance of the curve.
    bounds: Bounds,
    chord: [Vec3; 2],
    /// Each of those points is also within this distance of the chord.
    margin: f64,
}

impl Stretch {
    /// A quick test of a ball round `other` against the chord. The box of a long, slanting line
    /// holds many stretches that are far from it.
    fn is_clear_of(&self, other: &Self) -> bool {
        let center = other.bounds.center();
        let nearest = nearest_on_segment(self.chord[0], self.chord[1], center);
        center.distance(nearest) > self.margin + other.bounds.diagonal() / 2.0
    }
}

/// Finds a place where two of `loops` touch or cross. A loop is not tested against itself.
///
/// It takes O(n log n) time, unless the boxes of most stretches overlap, as those of long, slanting
/// slots do.
pub(super) fn find_contact(loops: &[Curve], tolerance: f64) -> Option<Contact> {
    if loops.len() < 2 {
        return None;
    }

    // Of several contacts, the first along the outline's longest axis is the one to report.
    let axis = loops[0].bounds().longest_axis();
    let mut stretches = cut_into_stretches(loops, tolerance);
    stretches.sort_by(|a, b| a.bounds.min[axis].total_cmp(&b.bounds.min[axis]));

    let tree = BoxTree::new(stretches.iter().map(|stretch| stretch.bounds));
    for (index, first) in stretches.iter().enumerate() {
        for other in tree.overlapping(&first.bounds) {
            let second = &stretches[other];
            if other <= index || first.loop_index == second.loop_index {
                continue;
            }
            if first.is_clear_of(second) || second.is_clear_of(first) {
                continue;
            }
            if let Some(point) = touching_point(&first.curve, &second.curve, tolerance) {
                let mut loops = [first.loop_index, second.loop_index];
                loops.sort_unstable();
                return Some(Contact { loops, point });
            }
        }
    }
    None
}

fn cut_into_stretches(loops: &[Curve], tolerance: f64) -> Vec<Stretch> {
    let mut stretches = Vec::new();
    for (loop_index, curve) in loops.iter().enumerate() {
        for segment in curve.segments() {
            let sag = FLATNESS * segment.bounds().diagonal();
            let margin = if segment.as_line().is_some() { tolerance } else { tolerance + sag };
            for pair in segment.flatten(sag).windows(2) {
                let (start, start_point) = pair[0];
                let (end, end_point) = pair[1];
                let chord = [start_point, end_point];
                let bounds = Bounds::from_iter(chord).padded(margin);
                let curve = segment.part([start, end]);
                stretches.push(Stretch { loop_index, curve, bounds, chord, margin });
            }
        }
    }
    stretches
}

/// Finds a point of `first` that is within the tolerance of `second`. Between two nearly straight
/// curves the distance has one minimum, which a ternary search closes in on.
fn touching_point(first: &Curve, second: &Curve, tolerance: f64) -> Option<Vec3> {
    let distance_at = |parameter: f64| second.project_point(first.at(parameter)).distance;
    let mut range = first.range();
    for _ in 0..SEARCH_ROUNDS {
        let [start, end] = range;
        let [early, late] = [1.0 / 3.0, 2.0 / 3.0].map(|fraction| lerp(range, fraction));
        let [early_distance, late_distance] = [early, late].map(distance_at);
        if early_distance <= tolerance {
            return Some(first.at(early));
        }

        // The distance can shrink by no more than the length that is left, and a nearly straight
        // curve is less than twice as long as its chord.
        let chord = first.at(start).distance(first.at(end));
        if early_distance - 2.0 * chord > tolerance {
            return None;
        }
        range = if early_distance < late_distance { [start, late] } else { [early, end] };
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tangent_circles_touch_between_the_corners_of_their_polygons() {
        let circle = |center: Vec3| Curve::circle(center.into(), [0.0, 0.0, 1.0], 1.0).unwrap();
        let direction = Vec3::new(0.2f64.cos(), 0.2f64.sin(), 0.0);
        let contact_at =
            |distance: f64| find_contact(&[circle(Vec3::ZERO), circle(direction * distance)], 1e-6);

        let contact = contact_at(2.0).unwrap();
        assert_eq!(contact.loops, [0, 1]);
        assert!(contact.point.distance(direction) < 2e-3);
        assert!(contact_at(2.0 + 2e-6).is_none());
    }
}
