//! From a point in space to a surface's parameters.
//!
//! A plane, cylinder, cone, sphere or torus has a formula. On any other surface, Gauss-Newton steps
//! lead from a seed to the nearest point of that part of the surface. On a thread or a coil every
//! turn has such a point, so the seed decides. `project_near` takes one that the caller knows to
//! be right, and `project_point` tries each cell of the surface that could hold a nearer point.

use std::cell::OnceCell;

use super::cells::Cells;
use super::{Surface, SurfaceKind, along};
use crate::math::{Placement, Vec2, Vec3};
use crate::shape::numeric::{divide, lerp, width};

/// The most cells that are tried for one point. A point on the axis of a coil is equally far from
/// all of them, and any will do.
const MAX_SEEDS: usize = 256;

/// A cell is not tried unless it could bring the distance below this fraction of the best so far.
const WORTHWHILE: f64 = 0.9;

/// The most Gauss-Newton steps from one seed. A point on the surface takes about five.
const MAX_STEPS: usize = 40;

/// A step that brings the point no nearer is shortened by this factor, up to so many times. Across
/// a knot, a file's parameter may run a thousand times as fast as before it.
const SHORTENING: f64 = 0.4;
const MAX_SHORTENINGS: usize = 16;

/// The steps end when one moves less than this fraction of the tolerance, or the second fraction
/// of the distance that is left. A smaller move would change that distance by less than its rounding.
const CONVERGED_TO_TOLERANCE: f64 = 1e-4;
const CONVERGED_TO_DISTANCE: f64 = 1e-7;

/// A parameter has no effect where its whole range moves the point by so many tolerances or less,
/// and the surface is so many times as wide elsewhere. A sliver is narrow all along, and no pole.
const POLE_WIDTH: f64 = 8.0;
const POLE_NARROWING: f64 = 50.0;

/// Two derivatives are parallel if the square of the sine between them is below this.
const PARALLEL: f64 = 1e-12;

/// A point on the seam goes to the start of the range, and not to its end, since the period that
/// is chosen ends this fraction early.
const SEAM_BIAS: f64 = 1e-9;

/// The place on a surface that is nearest to a point.
#[derive(Clone, Copy)]
pub(in crate::shape) struct Foot {
    pub uv: Vec2,
    /// The surface's point there.
    pub point: Vec3,
    pub distance: f64,
}

/// Projects points and curves onto one surface.
pub(in crate::shape) struct Projector<'a> {
    pub surface: &'a Surface,
    /// A point this near to the surface is on it, so no nearer place is looked for.
    pub(super) tolerance: f64,
    /// Into the frame of an analytic surface.
    pub(super) inverse: Option<Placement>,
    cells: OnceCell<Cells>,
    top_speeds: OnceCell<Vec2>,
}

impl<'a> Projector<'a> {
    pub fn new(surface: &'a Surface, tolerance: f64) -> Self {
        let inverse = surface.frame().and_then(Placement::inverse);
        Self { surface, tolerance, inverse, cells: OnceCell::new(), top_speeds: OnceCell::new() }
    }

    /// The nearest place on the whole surface, within its range. For a point that is far off the
    /// surface, it may be another place that is up to a tenth farther.
    pub fn project_point(&self, point: Vec3) -> Foot {
        self.search(point, |nearest| WORTHWHILE * nearest - self.tolerance / 4.0)[0]
    }

    /// The nearest place that `seed` leads to, in the period of `seed`. At a pole, the parameter
    /// that has no effect keeps its value.
    pub fn project_near(&self, point: Vec3, seed: Vec2) -> Foot {
        let foot = self.by_formula(point, Some(seed)).unwrap_or_else(|| self.descend(point, seed));
        Foot { uv: self.shift_towards(foot.uv, seed), ..foot }
    }

    /// The nearest place, and then any others that are about as near. There are several where a
    /// surface overlaps itself, as a wide spiral may.
    pub(super) fn likely_feet(&self, point: Vec3) -> Vec<Foot> {
        self.search(point, |nearest| self.rival_distance(nearest))
    }

    /// A place up to this far from a point may be the one that is meant, although another is only
    /// `nearest` away. The curves of real files are seldom exactly on their surfaces.
    pub(super) fn rival_distance(&self, nearest: f64) -> f64 {
        2.0 * nearest + self.tolerance / 2.0
    }

    /// The distinct places that were found about as near as the nearest, in order. There is always one.
    ///
    /// This is branch and bound: the cells are tried in the order of the least distance that each
    /// could give, until that is beyond the `reach` of the nearest so far.
    fn search(&self, point: Vec3, reach: impl Fn(f64) -> f64) -> Vec<Foot> {
        let middle = self.surface.window().map(|range| lerp(range, 0.5 - SEAM_BIAS)).into();
        let in_range = |foot: Foot| Foot { uv: self.shift_towards(foot.uv, middle), ..foot };
        if let Some(foot) = self.by_formula(point, None) {
            return vec![in_range(foot)];
        }
        if let SurfaceKind::Offset { base, .. } = self.surface.kind()
            && !base.is_bounded()
        {
            let seed = Projector::new(base, self.tolerance).project_point(point).uv;
            return vec![in_range(self.descend(point, seed))];
        }

        let cells = self.cells.get_or_init(|| Cells::of(self.surface));
        let mut nearest = f64::INFINITY;
        let mut found: Vec<Foot> = Vec::new();
        for seed in cells.seeds(point, MAX_SEEDS) {
            if seed.least_distance > reach(nearest) {
                break;
            }
            let foot = in_range(self.descend(point, seed.uv));
            nearest = nearest.min(foot.distance);
            found.push(foot);
        }

        found.retain(|foot| foot.distance <= self.rival_distance(nearest));
        found.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        let mut distinct: Vec<Foot> = Vec::new();
        for foot in found {
            if !distinct.iter().any(|known| cells.are_neighbors(known.uv, foot.uv)) {
                distinct.push(foot);
            }
        }
        // Only numbers that have overflowed leave nothing.
        if distinct.is_empty() { vec![self.descend(point, middle)] } else { distinct }
    }

    /// The same place, moved by whole periods to be nearest to `target`.
    pub(super) fn shift_towards(&self, mut uv: Vec2, target: Vec2) -> Vec2 {
        for axis in [0, 1] {
            if let Some(period) = self.surface.period(axis) {
                uv[axis] -= ((uv[axis] - target[axis]) / period).round() * period;
            }
        }
        uv
    }

    /// `None` unless the surface is analytic. On the axis, the angle is that of `seed`.
    fn by_formula(&self, point: Vec3, seed: Option<Vec2>) -> Option<Foot> {
        let local = self.inverse?.point(point);
        let radius = local.xy().length();
        let height = local.z;
        // A trimmed range may start anywhere.
        let degrees = |axis: usize, y: f64, x: f64| {
            let middle = lerp(self.surface.range()[axis], 0.5);
            middle + (y.atan2(x).to_degrees() - middle + 180.0).rem_euclid(360.0) - 180.0
        };
        let about_axis = |axis: usize, y: f64| match seed {
            Some(seed) if radius <= self.tolerance => seed[axis],
            _ => degrees(axis, y, local.x),
        };

        let uv = match self.surface.kind() {
            SurfaceKind::Cylinder { .. } => Vec2::new(about_axis(0, local.y), height),
            SurfaceKind::Cone { radius: base, semi_angle, .. } => {
                let (sin, cos) = semi_angle.sin_cos();
                let nearest = ((radius - base) * sin + height * cos) * cos;
                Vec2::new(about_axis(0, local.y), nearest.max(self.surface.range()[1][0]))
            }
            SurfaceKind::Sphere { .. } => {
                Vec2::new(about_axis(0, local.y), height.atan2(radius).to_degrees())
            }
            SurfaceKind::Torus { major_radius, .. } => {
                Vec2::new(degrees(0, height, radius - major_radius), about_axis(1, -local.y))
            }
            _ => local.xy(),
        };
        let nearest = self.surface.at(uv);
        Some(Foot { uv, point: nearest, distance: nearest.distance(point) })
    }

    /// Damped Gauss-Newton steps from `seed`, kept within the range. No step moves away from the point.
    fn descend(&self, point: Vec3, seed: Vec2) -> Foot {
        let longest_step = Vec2::from(self.surface.range().map(|range| width(range) / 4.0));
        let mut uv = self.clamp(seed);
        let mut here = self.surface.evaluate(uv);

        for _ in 0..MAX_STEPS {
            let [position, du, dv] = here;
            let distance = position.distance(point);
            let mut step = self.step_within_range(uv, here, point - position);
            step /= (step.abs() / longest_step).max_element().max(1.0);
            let moved = (du * step.x + dv * step.y).length();
            let least_move =
                (CONVERGED_TO_TOLERANCE * self.tolerance).max(CONVERGED_TO_DISTANCE * distance);

            let fractions =
                std::iter::successors(Some(1.0), |fraction| Some(fraction * SHORTENING));
            let better = fractions
                .take(MAX_SHORTENINGS)
                .take_while(|fraction| fraction * moved > least_move)
                .map(|fraction| self.clamp(uv + step * fraction))
                .map(|uv| (uv, self.surface.evaluate(uv)))
                .find(|(_, there)| there[0].distance(point) < distance);
            let Some(better) = better else { break };
            (uv, here) = better;
        }
        Foot { uv, point: here[0], distance: here[0].distance(point) }
    }

    /// Holds each parameter within its range, unless the surface is closed along it.
    fn clamp(&self, mut uv: Vec2) -> Vec2 {
        for (axis, [start, end]) in self.surface.range().into_iter().enumerate() {
            if self.surface.period(axis).is_none() {
                uv[axis] = uv[axis].max(start).min(end);
            }
        }
        uv
    }

    /// How fast the foot of `point` moves in parameter space, when the point moves at `velocity`.
    /// The foot of a point beyond an edge of the range only slides along that edge.
    pub(super) fn foot_velocity(&self, foot: &Foot, point: Vec3, velocity: Vec3) -> Vec2 {
        let here = self.surface.evaluate(foot.uv);
        let pull = self.solve(here, point - foot.point);
        let is_beyond =
            |&free: &usize| pull[1 - free].abs() * here[2 - free].length() > self.tolerance;
        match self.only_free_axis(foot.uv, pull).filter(is_beyond) {
            Some(free) => solve_along(free, here, velocity),
            None => self.solve(here, velocity),
        }
    }

    /// As [`Projector::solve`]. Against an edge of the range, the other parameter does what it can alone.
    fn step_within_range(&self, uv: Vec2, here: [Vec3; 3], vector: Vec3) -> Vec2 {
        let step = self.solve(here, vector);
        self.only_free_axis(uv, step).map_or(step, |free| solve_along(free, here, vector))
    }

    /// The parameter that is left, if an edge of the range stops the other from taking its step.
    fn only_free_axis(&self, uv: Vec2, step: Vec2) -> Option<usize> {
        let is_blocked = |axis: usize| step[axis] != 0.0 && self.clamp(uv + step)[axis] == uv[axis];
        (0..2).find(|&axis| is_blocked(1 - axis))
    }

    /// About the greatest length of the derivative by u, and of that by v.
    fn top_speeds(&self) -> Vec2 {
        *self.top_speeds.get_or_init(|| {
            let [along_u, along_v] = self.surface.window().map(|range| divide(range, 2));
            let places = along_u.flat_map(|u| along_v.clone().map(move |v| Vec2::new(u, v)));
            places.fold(Vec2::ZERO, |top, uv| {
                let [_, du, dv] = self.surface.evaluate(uv);
                top.max(Vec2::new(du.length(), dv.length()))
            })
        })
    }

    /// The change of parameters that comes nearest to a move by `vector`, by the normal equations.
    /// A parameter that has no effect here, as at a pole, is left alone.
    fn solve(&self, [_, du, dv]: [Vec3; 3], vector: Vec3) -> Vec2 {
        // The first fundamental form.
        let [e, f, g] = [du.dot(du), du.dot(dv), dv.dot(dv)];
        let wanted = Vec2::new(vector.dot(du), vector.dot(dv));
        let is_idle = |axis: usize, speed_squared: f64| {
            let speed = speed_squared.sqrt();
            speed * width(self.surface.range()[axis]) <= POLE_WIDTH * self.tolerance
                && speed * POLE_NARROWING <= self.top_speeds()[axis]
        };

        let determinant = e * g - f * f;
        let step = if is_idle(0, e) {
            Vec2::new(0.0, wanted.y / g)
        } else if is_idle(1, g) {
            Vec2::new(wanted.x / e, 0.0)
        } else if determinant <= PARALLEL * e * g {
            Vec2::new(wanted.x / e, wanted.y / g) / 2.0
        } else {
            Vec2::new(wanted.x * g - wanted.y * f, wanted.y * e - wanted.x * f) / determinant
        };
        if step.is_finite() { step } else { Vec2::ZERO }
    }
}

/// The change of one parameter alone that comes nearest to a move by `vector`.
fn solve_along(axis: usize, here: [Vec3; 3], vector: Vec3) -> Vec2 {
    let derivative = here[1 + axis];
    along(axis, vector.dot(derivative) / derivative.length_squared().max(f64::MIN_POSITIVE), 0.0)
}
