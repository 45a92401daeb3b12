//! The test that the solid does not run into itself.
//!
//! The solid is cut across the path into [`Slab`]s. A tree of their boxes finds the pairs that come
//! near each other. Each slab has a bounded number of such neighbors, so the time is near linear,
//! unless many long, slanted lines lie within one another's boxes.

use super::motion::{Motion, Sweep};
use super::path_error;
use super::section::{Section, difference, turn_between};
use super::slab::Slab;
use crate::error::Result;
use crate::math::{Placement, Vec3};
use crate::shape::body::describe_point;
use crate::shape::numeric::{BoxTree, divide};

/// A slab follows the solid to this fraction of the profile's thickness.
const SAG: f64 = 2e-3;

/// The section turns by at most about this many radians within a slab, so that its motion there is
/// nearly linear.
const MAX_SLAB_TURN: f64 = 0.05;

/// The most slabs between two stations. A very thin profile gets a wider clearance instead of more.
const MAX_SLABS_PER_STEP: usize = 64;

pub(super) fn require_no_overlap(sweep: &Sweep, section: &Section) -> Result<()> {
    let mut slabs = Vec::new();
    for motion in &sweep.motions {
        if motion.is_straight() {
            slabs.push(Slab::new(motion.end_poses(), 0.0, section));
        } else {
            slabs.extend(curved_slabs(motion, section));
        }
    }

    if !sweep.is_closed {
        let last = slabs.len() - 1;
        slabs[0].overhangs[0] = section.tolerance;
        slabs[last].overhangs[1] = section.tolerance;
    }
    let Some(point) = find_contact(&slabs, sweep.is_closed, section) else { return Ok(()) };

    let point = describe_point(point);
    Err(path_error(format!(
        "it brings the solid back into itself near {point}; keep its parts farther apart, or use a smaller profile"
    )))
}

/// A point near which two slabs meet that do not follow one another.
fn find_contact(slabs: &[Slab], is_closed: bool, section: &Section) -> Option<Vec3> {
    let tree = BoxTree::new(slabs.iter().map(Slab::bounds));
    for (index, slab) in slabs.iter().enumerate() {
        for other in tree.overlapping(&slab.bounds()) {
            let are_ends_joined = is_closed && index == 0 && other == slabs.len() - 1;
            if other > index + 1
                && !are_ends_joined
                && let Some(point) = slab.contact_with(&slabs[other], section)
            {
                return Some(point);
            }
        }
    }
    None
}

/// Cuts a leg into slabs that are as long as the sag allows, however dense its stations are.
fn curved_slabs(motion: &Motion, section: &Section) -> Vec<Slab> {
    let max_sag = SAG * section.thickness;
    let mut slabs = Vec::new();
    let mut start = motion.pose_at(motion.leg.start().parameter);
    let mut end = start;
    let mut travel = Travel::default();

    for pair in motion.leg.stations.windows(2) {
        let step = [pair[0].parameter, pair[1].parameter];
        let excess = Travel::between(&end, &motion.pose_at(step[1]), section).excess(max_sag);
        let parts = (excess.ceil() as usize).clamp(1, MAX_SLABS_PER_STEP);

        for parameter in divide(step, parts).skip(1) {
            let next = motion.pose_at(parameter);
            let more = Travel::between(&end, &next, section);
            if travel.length > section.tolerance && travel.plus(more).excess(max_sag) > 1.0 {
                slabs.push(Slab::new([start, end], travel.sag(), section));
                start = end;
                travel = Travel::default();
            }
            travel = travel.plus(more);
            end = next;
        }
    }
    slabs.push(Slab::new([start, end], travel.sag(), section));
    slabs
}

/// How far the section has turned, and how far any of its points has gone.
#[derive(Clone, Copy, Default)]
struct Travel {
    turn: f64,
    length: f64,
}

impl Travel {
    fn between(from: &Placement, to: &Placement, section: &Section) -> Self {
        let turn = turn_between(from, to);
        let [.., shift] = difference(from, to);
        Self { turn, length: shift.length() + turn * section.radius }
    }

    fn plus(self, more: Self) -> Self {
        Self { turn: self.turn + more.turn, length: self.length + more.length }
    }

    /// How far a curve of this length and turn can be from its chord. An arc is half as far.
    fn sag(self) -> f64 {
        self.turn * self.length / 4.0
    }

    /// How many times longer it is than a slab may be.
    fn excess(self, max_sag: f64) -> f64 {
        (self.sag() / max_sag).sqrt().max(self.turn / MAX_SLAB_TURN)
    }
}
