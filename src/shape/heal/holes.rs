//! Holes that are not on their face.
//!
//! The area of a face is summed loop by loop, so a hole that lies outside it, inside another hole
//! or twice in its list would be subtracted all the same. Some points of each hole are located
//! against the other loops, and the majority decides whether the hole stays.

use std::collections::HashSet;

use crate::math::Vec2;
use crate::shape::body::{Containment, Outlines, polygon_sides};
use crate::shape::{EdgeUse, Face, Surface};

/// Two holes are one if they agree to this fraction of the face's extent. It is meant for exact
/// copies, so it allows only for rounding.
const SAME_HOLE: f64 = 1e-9;

/// A hole is flat if its width is under this fraction of its perimeter.
const FLAT: f64 = 1e-4;

/// The most points of one hole that are located.
const MAX_SAMPLES: usize = 16;

/// How many holes of one face were wrong.
#[derive(Debug, Default, PartialEq)]
pub(in crate::shape) struct StrayHoles {
    /// Those that were mostly off the face, or repeated another loop.
    pub removed: usize,
    /// Those that were kept, although a part of each is off the face.
    pub overstepping: usize,
}

/// Removes each hole that is mostly off the face, or repeats an earlier loop. The loops must run
/// the right way.
pub(super) fn remove_stray_holes(face: &mut Face) -> StrayHoles {
    let loop_count = face.loops.len();
    if loop_count < 2 {
        return StrayHoles::default();
    }

    // A repeat would spoil the winding numbers of the others, so those go first.
    let mut outlines = Outlines::new(&face.surface, &face.loops);
    let mut seen = HashSet::from([fingerprint(outlines.polygon(0))]);
    retain_holes(face, |index| seen.insert(fingerprint(outlines.polygon(index))));
    if face.loops.len() < loop_count {
        outlines = Outlines::new(&face.surface, &face.loops);
    }

    let mut overstepping = 0;
    retain_holes(face, |index| {
        let votes = Votes::of(&outlines, index);
        // A hole beyond the edge of the surface has been projected flat onto that edge.
        let is_squashed = votes.on_face == 0 && is_flat(outlines.polygon(index));
        let is_kept = votes.is_mostly_on_face() && !is_squashed;
        if is_kept && votes.off_face > 0 {
            overstepping += 1;
        }
        is_kept
    });
    StrayHoles { removed: loop_count - face.loops.len(), overstepping }
}

/// Whether most of `inner` is inside `outer`, which must run counter-clockwise.
pub(super) fn surrounds(surface: &Surface, outer: Vec<EdgeUse>, inner: Vec<EdgeUse>) -> bool {
    Votes::of(&Outlines::new(surface, &[outer, inner]), 1).is_mostly_on_face()
}

/// `is_kept` is given each hole's position among the loops.
fn retain_holes(face: &mut Face, mut is_kept: impl FnMut(usize) -> bool) {
    for (index, edge_uses) in std::mem::take(&mut face.loops).into_iter().enumerate() {
        if index == 0 || is_kept(index) {
            face.loops.push(edge_uses);
        }
    }
}

/// How many of a hole's samples are where. Those that touch another loop are in neither count.
#[derive(Default)]
struct Votes {
    on_face: usize,
    off_face: usize,
}

impl Votes {
    fn of(outlines: &Outlines, loop_index: usize) -> Self {
        let polygon = outlines.polygon(loop_index);
        let stride = polygon.len().div_ceil(MAX_SAMPLES).max(1);

        let mut votes = Self::default();
        for &uv in polygon.iter().step_by(stride) {
            match outlines.locate(uv, loop_index) {
                Containment::OnFace => votes.on_face += 1,
                Containment::OffFace => votes.off_face += 1,
                Containment::Touching => {}
            }
        }
        votes
    }

    /// A tie counts as on the face.
    fn is_mostly_on_face(&self) -> bool {
        self.on_face >= self.off_face
    }
}

fn is_flat(polygon: &[Vec2]) -> bool {
    let doubled_area: f64 = polygon_sides(polygon).map(|[start, end]| start.perp_dot(end)).sum();
    let perimeter: f64 = polygon_sides(polygon).map(|[start, end]| start.distance(end)).sum();
    doubled_area.abs() <= FLAT * perimeter * perimeter
}

/// A key that a loop shares with its copies: its box and the mean of its corners, rounded to a
/// grid.
fn fingerprint(polygon: &[Vec2]) -> [[i64; 2]; 3] {
    let corners = || polygon.iter().copied();
    let low = corners().fold(Vec2::INFINITY, Vec2::min);
    let high = corners().fold(Vec2::NEG_INFINITY, Vec2::max);
    let mean = corners().sum::<Vec2>() / polygon.len() as f64;
    [low, high, mean].map(|uv| (uv / SAME_HOLE).to_array().map(|value| value.round() as i64))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::body::fixtures::{flat_face, rectangle, round_hole};

    #[test]
    fn only_the_holes_that_are_mostly_on_the_face_are_kept() {
        let outline = rectangle([0.0; 2], [10.0; 2]);
        let good = round_hole([3.0, 3.0], 2.0);
        let tangent = round_hole([9.0, 2.0], 1.0);
        let overstepping = round_hole([9.5, 8.0], 1.0);
        let outside = round_hole([10.5, 5.0], 1.0);
        let nested = round_hole([3.0, 3.0], 1.0);

        let kept = vec![outline, good.clone(), tangent, overstepping];
        let mut face = flat_face([kept.clone(), vec![outside, nested, good]].concat());
        assert_eq!(remove_stray_holes(&mut face), StrayHoles { removed: 3, overstepping: 1 });
        assert_eq!(face.loops, kept);
    }
}
