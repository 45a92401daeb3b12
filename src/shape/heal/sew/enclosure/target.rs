//! Where a ray, an edge or another face meets a face.
//!
//! A path is followed by sphere tracing: it cannot meet the surface within its present distance
//! from it, so it may go that far in one step. Steps have a least length, which bounds the work on
//! a path that runs beside the surface. A crossing then shows as a change of side, and false
//! position finds it. A path that goes in and out again within the least step is missed.

use std::cell::{Cell, OnceCell};

use super::boxes::grid_lines;
use crate::math::{Bounds, Vec2, Vec3};
use crate::shape::body::Region;
use crate::shape::numeric::{lerp, spans, width};
use crate::shape::surface::Projector;
use crate::shape::{Curve, Face, SurfaceKind};

/// How closely polygons follow the face's loops, as a fraction of its extent in each parameter.
const FLATNESS: f64 = 5e-4;

/// A point is near an edge within this fraction of the face's extent. It covers [`FLATNESS`], and
/// the gaps between real faces.
const EDGE_MARGIN: f64 = 2e-3;

/// The fraction of a distance that is trusted to be clear. A projection may be a tenth too long,
/// and a curve is longer than its chords.
const SAFE_FRACTION: f64 = 0.8;

/// The most steps along a ray, and along an edge that has few spans. Rays seldom need many, but an
/// edge beside a thin wall takes them all.
const RAY_STEPS: usize = 512;
const EDGE_STEPS: usize = 64;

/// The most steps of false position. Over one least step the distance is nearly linear, so more are
/// needed only where the side changes without a crossing.
const MAX_ROOT_STEPS: usize = 8;

/// An edge's points are projected from the foot of an earlier point, not by a search of the whole
/// surface, while they are within this many times that point's distance. It makes a thin wall
/// several times as quick, and overlooks only another sheet of the surface that is as near as that.
const TRACKING_RANGE: f64 = 16.0;

/// Such a foot is kept only if it is at most this many times as far as the earlier one was.
const TRACKING_SLACK: f64 = 2.0;

/// The search for a bulge starts from this many points of a grid, and takes so many rounds from
/// each. It ends sooner when its step is this fraction of the face's extent, since the depth of the
/// bulge is then right to about the square of that.
const BULGE_SEEDS: usize = 3;
const MAX_BULGE_ROUNDS: usize = 40;
const FIRST_BULGE_STEP: f64 = 1.0 / 8.0;
const LAST_BULGE_STEP: f64 = 1e-3;

/// A face, made ready for paths to be tested against it.
pub(super) struct Target<'a> {
    pub face: &'a Face,
    /// A box that holds all that is within the tolerance of it.
    pub bounds: Bounds,
    tolerance: f64,
    projector: Projector<'a>,
    region: OnceCell<Region>,
    /// The latest point that [`Target::track`] searched the whole surface for, and what it found.
    anchor: Cell<Option<(Vec3, Probe)>>,
}

/// A place where a path meets the face, or passes near an edge of it.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    /// The path's parameter.
    pub parameter: f64,
    /// The normal of the face's front.
    pub normal: Vec3,
    pub is_on_face: bool,
    /// Whether `is_on_face` may be wrong.
    pub is_near_edge: bool,
}

/// How a point lies to the whole surface.
#[derive(Clone, Copy)]
struct Probe {
    /// The parameters of its foot.
    uv: Vec2,
    distance: f64,
    /// The part of the distance that is along the normal, with its sign.
    height: f64,
}

impl<'a> Target<'a> {
    pub fn new(face: &'a Face, bounds: Bounds, tolerance: f64) -> Self {
        let projector = Projector::new(&face.surface, tolerance);
        Self {
            face,
            bounds,
            tolerance,
            projector,
            region: OnceCell::new(),
            anchor: Cell::new(None),
        }
    }

    /// Whether the surface stays out of the ball round a box.
    pub fn is_clear_of(&self, bounds: &Bounds) -> bool {
        let distance = self.projector.project_point(bounds.center()).distance;
        SAFE_FRACTION * distance > bounds.diagonal() / 2.0 + self.tolerance
    }

    /// The first hit of a ray within a range of distances. `direction` is a unit vector.
    pub fn first_hit_of_ray(&self, origin: Vec3, direction: Vec3, range: [f64; 2]) -> Option<Hit> {
        // An origin that is only beside the face would leave every ray from it unclear.
        let counts = |hit: &Hit| hit.is_on_face || hit.parameter > 0.0;
        let path = |distance: f64| origin + direction * distance;
        self.first_hit(&path, range, RAY_STEPS, Self::probe, counts)
    }

    /// Whether `curve` touches or crosses the face.
    pub fn is_met_by(&self, curve: &Curve) -> bool {
        let samples = curve.sample_parameters();
        let steps = EDGE_STEPS.div_ceil(samples.len() - 1);
        spans(&samples).any(|span| self.is_met_along(&|parameter| curve.at(parameter), span, steps))
    }

    /// Whether the inside of this face touches or crosses `other`. The search goes downhill from
    /// the points of a grid that are nearest to `other`, so it can miss a narrow bump elsewhere.
    pub fn dips_into(&self, other: &Target) -> bool {
        if matches!(self.face.surface.kind(), SurfaceKind::Plane { .. }) {
            return false;
        }

        let mut seeds: Vec<(f64, Vec2)> = Vec::new();
        for uv in self.grid() {
            let point = self.face.surface.at(uv);
            // Most points are far from the other face, and its box shows that with no projection.
            let outside_box = other.bounds.distance(point);
            let distance =
                if outside_box > 0.0 { outside_box } else { other.track(point).distance };
            seeds.push((distance, uv));
        }
        seeds.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        seeds.iter().take(BULGE_SEEDS).any(|&(_, uv)| self.descends_into(other, uv))
    }

    /// The middles of the cells of a grid, where they are on the face.
    fn grid(&self) -> Vec<Vec2> {
        let region = self.region();
        let [u_values, v_values] =
            [0, 1].map(|axis| grid_lines(self.face, axis, region.bounds.range(axis)));

        let mut grid = Vec::new();
        for u in spans(&u_values).map(|span| lerp(span, 0.5)) {
            let on_face = region.spans(0, u);
            for v in spans(&v_values).map(|span| lerp(span, 0.5)) {
                if on_face.iter().any(|&[start, end]| (start..=end).contains(&v)) {
                    grid.push(Vec2::new(u, v));
                }
            }
        }
        grid
    }

    /// Moves over this face from `uv` towards the surface of `other`, by compass search, and says
    /// whether it meets that face on the way.
    fn descends_into(&self, other: &Target, mut uv: Vec2) -> bool {
        let surface = &self.face.surface;
        let mut here = other.probe(surface.at(uv));
        let mut step = FIRST_BULGE_STEP;

        for _ in 0..MAX_BULGE_ROUNDS {
            if here.distance <= other.tolerance {
                return other.contains(here.uv);
            }

            let neighbors = compass(uv, self.extent() * step);
            let mut nearer = None;
            for next in neighbors.into_iter().filter(|&next| self.region().contains(next)) {
                let there = other.probe_near(surface.at(next), here.uv);
                let path = |fraction: f64| surface.at(uv.lerp(next, fraction));
                let changes_side = here.height * there.height < 0.0;
                if changes_side && other.is_met_along(&path, [0.0, 1.0], EDGE_STEPS) {
                    return true;
                }
                // A gain below the tolerance may be only rounding, between parallel faces.
                if there.distance < here.distance - other.tolerance / 2.0 {
                    nearer = Some((next, there));
                    break;
                }
            }

            match nearer {
                Some(found) => (uv, here) = found,
                None if step > LAST_BULGE_STEP => step /= 2.0,
                None => break,
            }
        }
        false
    }

    fn is_met_along(&self, path: &impl Fn(f64) -> Vec3, range: [f64; 2], steps: usize) -> bool {
        self.first_hit(path, range, steps, Self::track, |hit| hit.is_on_face).is_some()
    }

    /// The first hit that `counts`, along a nearly straight path, in at most `steps` steps.
    fn first_hit(
        &self,
        path: &impl Fn(f64) -> Vec3,
        range: [f64; 2],
        steps: usize,
        project: fn(&Self, Vec3) -> Probe,
        counts: impl Fn(&Hit) -> bool,
    ) -> Option<Hit> {
        let [start, end] = range;
        let speed = path(start).distance(path(end)) / width(range);
        let least_step = width(range) / steps as f64;

        let mut parameter = start;
        let mut previous: Option<(f64, Probe)> = None;
        // Rounding may leave the end for one more step.
        for _ in 0..=steps + 1 {
            let point = path(parameter);

            // Far from the box, no projection is needed to know that the next step is clear.
            let clear_step = SAFE_FRACTION * self.bounds.distance(point) / speed;
            if clear_step > least_step {
                previous = None;
                parameter += clear_step;
                if parameter >= end {
                    break;
                }
                continue;
            }

            let probe = project(self, point);
            let hit = match previous {
                _ if probe.distance <= self.tolerance => self.hit_at(parameter, probe),
                Some(before) if before.1.height * probe.height < 0.0 => {
                    self.crossing(path, before, (parameter, probe))
                }
                _ => None,
            };
            if let Some(hit) = hit.filter(&counts) {
                return Some(hit);
            }
            if parameter >= end {
                break;
            }

            previous = Some((parameter, probe));
            parameter =
                (parameter + (SAFE_FRACTION * probe.distance / speed).max(least_step)).min(end);
        }
        None
    }

    /// The hit between two points of a path that are on opposite sides of the surface. There is
    /// none if the path goes round the border of the surface, or between two sheets of it.
    fn crossing(
        &self,
        path: &impl Fn(f64) -> Vec3,
        mut before: (f64, Probe),
        mut after: (f64, Probe),
    ) -> Option<Hit> {
        let mut latest = after;
        for _ in 0..MAX_ROOT_STEPS {
            let fraction = before.1.height / (before.1.height - after.1.height);
            let parameter = lerp([before.0, after.0], fraction);
            let probe = self.probe_near(path(parameter), latest.1.uv);
            latest = (parameter, probe);
            if probe.height.abs() <= self.tolerance / 2.0 {
                break;
            }
            if probe.height * before.1.height > 0.0 {
                before = latest;
            } else {
                after = latest;
            }
        }

        let (parameter, probe) = latest;
        if probe.distance <= self.tolerance {
            return self.hit_at(parameter, probe);
        }
        // Just past the border of the surface, the path may be slipping through a gap.
        let is_near = probe.distance <= EDGE_MARGIN * self.bounds.diagonal();
        let hit = self.hit_at(parameter, probe).filter(|_| is_near)?;
        Some(Hit { is_on_face: false, is_near_edge: true, ..hit })
    }

    /// The hit at a point of the surface, unless that is clearly off the face.
    fn hit_at(&self, parameter: f64, probe: Probe) -> Option<Hit> {
        let is_on_face = self.contains(probe.uv);
        let around = compass(probe.uv, self.extent() * EDGE_MARGIN);
        let is_near_edge = around.into_iter().any(|uv| self.contains(uv) != is_on_face);

        let normal = self.face.surface.normal_at(probe.uv);
        let normal = if self.face.reversed { -normal } else { normal };
        (is_on_face || is_near_edge).then_some(Hit { parameter, normal, is_on_face, is_near_edge })
    }

    /// Projects `point` by a search of the whole surface.
    fn probe(&self, point: Vec3) -> Probe {
        let foot = self.projector.project_point(point);
        self.probe_from_foot(point, foot.uv, foot.point)
    }

    fn probe_near(&self, point: Vec3, seed: Vec2) -> Probe {
        let foot = self.projector.project_near(point, seed);
        self.probe_from_foot(point, foot.uv, foot.point)
    }

    /// As [`Target::probe`], but quicker for points that come close together.
    fn track(&self, point: Vec3) -> Probe {
        if let Some((anchor, known)) = self.anchor.get()
            && anchor.distance(point) <= TRACKING_RANGE * known.distance
        {
            let probe = self.probe_near(point, known.uv);
            if probe.distance <= TRACKING_SLACK * known.distance {
                return probe;
            }
        }
        let probe = self.probe(point);
        self.anchor.set(Some((point, probe)));
        probe
    }

    fn probe_from_foot(&self, point: Vec3, uv: Vec2, foot: Vec3) -> Probe {
        let height = (point - foot).dot(self.face.surface.normal_at(uv));
        Probe { uv, distance: point.distance(foot), height }
    }

    /// Whether a point of the surface is on the face, in any period. A seam that is not straight
    /// makes a face wider than a period, so the periods on either side are tried too.
    fn contains(&self, uv: Vec2) -> bool {
        let region = self.region();
        let nearest = self.projector.shift_towards(uv, region.bounds.center().xy());
        let periods = [0, 1].map(|axis| self.face.surface.period(axis).unwrap_or(0.0));
        let repeats =
            compass(nearest, periods.into()).into_iter().filter(|&other| other != nearest);

        let is_in_box = |uv: &Vec2| region.bounds.contains(&Bounds::of_point(uv.extend(0.0)));
        std::iter::once(nearest).chain(repeats).filter(is_in_box).any(|uv| region.contains(uv))
    }

    /// Its size along each parameter.
    fn extent(&self) -> Vec2 {
        let bounds = self.region().bounds;
        (bounds.max - bounds.min).xy()
    }

    fn region(&self) -> &Region {
        self.region.get_or_init(|| Region::of(self.face, FLATNESS))
    }
}

/// The four points that are one `step` from `uv` along a parameter.
fn compass(uv: Vec2, step: Vec2) -> [Vec2; 4] {
    [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|side| uv + side * step)
}
