//! The holes of a file's face that are not on that face.
//!
//! The area of a face is summed loop by loop, so a hole that lies outside it, inside another hole
//! or twice in its list would be subtracted all the same. Some points of each hole are tested by
//! their winding number about the other loops, which is positive only on the face.

use std::collections::HashSet;

use super::region::{Region, loop_bounds, sides};
use super::{EdgeUse, Face};
use crate::math::Vec2;
use crate::shape::Surface;

/// The loops become polygons to this fraction of the outer loop's extent along each parameter.
const FLATNESS: f64 = 5e-4;

/// A point this near to another loop, in the same measure, is taken to touch it. Real holes are
/// often tangent to their outline, and overstep it by the error of a fit.
const TOUCHING: f64 = 4.0 * FLATNESS;

/// Two holes are one if they agree to this fraction of the extent.
const SAME_HOLE: f64 = 1e-9;

/// A hole is flat if its width is under this fraction of its perimeter.
const FLAT: f64 = 1e-4;

/// The most points of one hole that are tested.
const SAMPLES: usize = 16;

/// The sides are sorted into about as many slabs as each then holds, up to this many.
const MAX_SLABS: usize = 256;

/// What was wrong with the holes of one face.
#[derive(Default, PartialEq)]
pub(in crate::shape) struct StrayHoles {
    /// Those that were mostly off the face, or repeated another.
    pub removed: usize,
    /// Those that were kept, although a part of each is off the face.
    pub overstepping: usize,
}

impl Face {
    /// Removes each hole that is mostly off the face. The loops must run the right way.
    pub(super) fn remove_stray_holes(&mut self) -> StrayHoles {
        let before = self.loops.len();
        if before < 2 {
            return StrayHoles::default();
        }

        // A repeat would spoil the winding numbers of the others, so those go first.
        let mut outlines = Outlines::new(&self.surface, &self.loops);
        let mut seen = HashSet::from([outlines.fingerprint(0)]);
        self.retain_holes(|hole| seen.insert(outlines.fingerprint(hole)));
        if self.loops.len() < before {
            outlines = Outlines::new(&self.surface, &self.loops);
        }

        let mut overstepping = 0;
        self.retain_holes(|hole| {
            let votes = outlines.votes(hole);
            // A hole beyond the edge of the surface has been projected flat onto that edge.
            let is_squashed = votes.on_face == 0 && outlines.is_flat(hole);
            let is_kept = votes.off_face <= votes.on_face && !is_squashed;
            if is_kept && votes.off_face > 0 {
                overstepping += 1;
            }
            is_kept
        });
        StrayHoles { removed: before - self.loops.len(), overstepping }
    }

    /// `is_kept` is given each hole's position among the loops.
    fn retain_holes(&mut self, mut is_kept: impl FnMut(usize) -> bool) {
        let loops = std::mem::take(&mut self.loops).into_iter().enumerate();
        self.loops =
            loops.filter(|&(at, _)| at == 0 || is_kept(at)).map(|(_, kept)| kept).collect();
    }
}

/// Whether most of `inner` is inside `outer`, which must run counter-clockwise.
pub(super) fn surrounds(surface: &Surface, outer: Vec<EdgeUse>, inner: Vec<EdgeUse>) -> bool {
    let votes = Outlines::new(surface, &[outer, inner]).votes(1);
    votes.on_face >= votes.off_face
}

/// How many of a hole's samples are where. Those that only touch another loop are in neither count.
#[derive(Default)]
struct Votes {
    on_face: usize,
    off_face: usize,
}

#[derive(Clone, Copy)]
struct Side {
    ends: [Vec2; 2],
    owner: usize,
}

/// A face's loops as polygons, scaled so that the outer one spans the unit square.
pub(super) struct Outlines {
    polygons: Vec<Vec<Vec2>>,
    /// The sides that reach into each slab of u.
    slabs: Vec<Vec<Side>>,
    /// The shifts by which a closed surface repeats. The first is none.
    repeats: Vec<Vec2>,
}

impl Outlines {
    pub fn new(surface: &Surface, loops: &[Vec<EdgeUse>]) -> Self {
        let extent = loop_bounds(&loops[0]);
        let origin = extent.min.xy();
        let size = (extent.max - extent.min).xy().max(Vec2::splat(f64::MIN_POSITIVE));
        let mut polygons = Region::of_loops(loops, FLATNESS).into_polygons();
        polygons.iter_mut().flatten().for_each(|uv| *uv = (*uv - origin) / size);

        let shifts = |axis: usize| match surface.period(axis) {
            Some(period) => vec![0.0, period / size[axis], -period / size[axis]],
            None => vec![0.0],
        };
        let mut repeats = Vec::new();
        for u in shifts(0) {
            repeats.extend(shifts(1).into_iter().map(|v| Vec2::new(u, v)));
        }

        let side_count: usize = polygons.iter().map(Vec::len).sum();
        let mut slabs = vec![Vec::new(); side_count.isqrt().clamp(1, MAX_SLABS)];
        for (owner, polygon) in polygons.iter().enumerate() {
            for ends @ [start, end] in sides(polygon) {
                let first = slab_of(start.x.min(end.x) - TOUCHING, slabs.len());
                let last = slab_of(start.x.max(end.x) + TOUCHING, slabs.len());
                (first..=last).for_each(|slab| slabs[slab].push(Side { ends, owner }));
            }
        }
        Self { polygons, slabs, repeats }
    }

    pub fn starts_on_other_loop(&self, own: usize) -> bool {
        self.polygons[own].first().is_some_and(|&start| self.touches(start, own))
    }

    fn votes(&self, hole: usize) -> Votes {
        let polygon = &self.polygons[hole];
        let mut votes = Votes::default();
        for &uv in polygon.iter().step_by(polygon.len().div_ceil(SAMPLES).max(1)) {
            let mut places = self.repeats.iter().map(|&shift| uv + shift);
            if places.clone().any(|place| self.touches(place, hole)) {
                continue;
            }
            if places.any(|place| self.winding_number(place, hole) > 0) {
                votes.on_face += 1;
            } else {
                votes.off_face += 1;
            }
        }
        votes
    }

    /// The sides of the other loops that may pass `uv`, or pass below it.
    fn others(&self, uv: Vec2, hole: usize) -> impl Iterator<Item = [Vec2; 2]> {
        let slab = &self.slabs[slab_of(uv.x, self.slabs.len())];
        slab.iter().filter(move |side| side.owner != hole).map(|side| side.ends)
    }

    fn touches(&self, uv: Vec2, hole: usize) -> bool {
        self.others(uv, hole).any(|[start, end]| {
            let along = end - start;
            let fraction = (uv - start).dot(along) / along.length_squared().max(f64::MIN_POSITIVE);
            uv.distance_squared(start + along * fraction.clamp(0.0, 1.0)) <= TOUCHING * TOUCHING
        })
    }

    /// Counts the sides below `uv`: those that run towards greater u, less those that run back.
    fn winding_number(&self, uv: Vec2, hole: usize) -> i64 {
        let crossing = |[start, end]: [Vec2; 2]| {
            let is_on_left = (end - start).perp_dot(uv - start) > 0.0;
            match (start.x <= uv.x, end.x <= uv.x) {
                (true, false) if is_on_left => 1,
                (false, true) if !is_on_left => -1,
                _ => 0,
            }
        };
        self.others(uv, hole).map(crossing).sum()
    }

    fn is_flat(&self, hole: usize) -> bool {
        let polygon = &self.polygons[hole];
        let doubled_area: f64 = sides(polygon).map(|[start, end]| start.perp_dot(end)).sum();
        let perimeter: f64 = sides(polygon).map(|[start, end]| start.distance(end)).sum();
        doubled_area.abs() <= FLAT * perimeter * perimeter
    }

    /// A key that a hole shares with its copies: its box, and the mean of its corners.
    fn fingerprint(&self, hole: usize) -> [[i64; 2]; 3] {
        let corners = self.polygons[hole].iter().copied();
        let low = corners.clone().fold(Vec2::INFINITY, Vec2::min);
        let high = corners.clone().fold(Vec2::NEG_INFINITY, Vec2::max);
        let mean = corners.sum::<Vec2>() / self.polygons[hole].len() as f64;
        [low, high, mean].map(|uv| (uv / SAME_HOLE).to_array().map(|value| value.round() as i64))
    }
}

/// Anything beyond the unit square is in the first or the last slab.
fn slab_of(u: f64, slab_count: usize) -> usize {
    ((u * slab_count as f64) as usize).min(slab_count - 1)
}
