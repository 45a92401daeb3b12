//! Where two loops of a profile touch.
//!
//! Such a profile sweeps a wall of no thickness, along which four faces meet, and no receiver takes
//! that for a solid. Polygons would miss it, since those of two tangent circles do not meet. So
//! they only pick out the stretches that come near each other, by a sweep along the longest axis,
//! and the curves themselves are measured there.

use crate::math::{Bounds, Vec3};
use crate::shape::Curve;
use crate::shape::numeric::lerp;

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
    owner: usize,
    curve: Curve,
    /// It holds every point within the tolerance of the curve.
    bounds: Bounds,
}

/// Some place where two of `loops` touch or cross, if there is one.
pub(super) fn find_contact(loops: &[Curve], tolerance: f64) -> Option<Contact> {
    if loops.len() < 2 {
        return None;
    }
    let mut stretches = Vec::new();
    for (owner, curve) in loops.iter().enumerate() {
        for segment in curve.segments() {
            let sag = FLATNESS * segment.bounds().diagonal();
            let margin = tolerance + if segment.as_line().is_some() { 0.0 } else { sag };
            for pair in segment.flatten(sag).windows(2) {
                let chord: Bounds = pair.iter().map(|&(_, point)| point).collect();
                let curve = segment.part([pair[0].0, pair[1].0]);
                stretches.push(Stretch { owner, curve, bounds: chord.padded(margin) });
            }
        }
    }

    let extent = loops[0].bounds();
    let axis = extent.longest_axis();
    stretches.sort_by(|a, b| a.bounds.min[axis].total_cmp(&b.bounds.min[axis]));
    for (at, first) in stretches.iter().enumerate() {
        let is_in_reach = |other: &&Stretch| other.bounds.min[axis] <= first.bounds.max[axis];
        for second in stretches[at + 1..].iter().take_while(is_in_reach) {
            if first.owner == second.owner || !first.bounds.overlaps(&second.bounds) {
                continue;
            }
            if let Some(point) = touching_point(&first.curve, &second.curve, tolerance) {
                let loops = [first.owner.min(second.owner), first.owner.max(second.owner)];
                return Some(Contact { loops, point });
            }
        }
    }
    None
}

/// The point of `first` that is nearest to `second`, if that is within the tolerance. Between two
/// nearly straight curves the distance has one minimum, which a ternary search finds.
fn touching_point(first: &Curve, second: &Curve, tolerance: f64) -> Option<Vec3> {
    let distance_at = |parameter: f64| second.nearest([first.at(parameter)])[0].1;
    let mut range = first.range();
    for _ in 0..SEARCH_ROUNDS {
        let [early, late] = [1.0 / 3.0, 2.0 / 3.0].map(|fraction| lerp(range, fraction));
        let [at_early, at_late] = [early, late].map(distance_at);
        if at_early <= tolerance {
            return Some(first.at(early));
        }
        // No point of what is left can be nearer than its own length allows.
        if at_early - 2.0 * first.at(range[0]).distance(first.at(range[1])) > tolerance {
            return None;
        }
        range = if at_early < at_late { [range[0], late] } else { [early, range[1]] };
    }
    None
}
