//! From points and curves in space to a surface's parameters.

use std::cell::{Cell, OnceCell};

use glam::{DVec2, DVec3};

use super::{Surface, SurfaceKind, along};
use crate::math::Placement;
use crate::shape::Curve;
use crate::shape::numeric::{fit_curve, least_by, lerp, nearest_on_segment, subdivide, width};

/// The most lines of seeds along one parameter, and the seeds that are tried for a point.
const GRID_LINES: usize = 48;
const SEEDS_TRIED: usize = 4;

pub(in crate::shape) struct Locator<'a> {
    pub surface: &'a Surface,
    tolerance: f64,
    /// Into the frame of an analytic surface.
    inverse: Option<Placement>,
    grid: OnceCell<Vec<(DVec2, DVec3)>>,
}

impl<'a> Locator<'a> {
    pub fn new(surface: &'a Surface, tolerance: f64) -> Self {
        let inverse = surface.frame().and_then(Placement::inverse);
        Self { surface, tolerance, inverse, grid: OnceCell::new() }
    }

    /// The parameters of the nearest point. Where several give that, they are those nearest `hint`.
    pub fn locate(&self, point: DVec3, hint: Option<DVec2>) -> DVec2 {
        let mut uv = self.by_formula(point, hint).unwrap_or_else(|| self.by_search(point, hint));
        for (axis, [start, _]) in self.surface.range().into_iter().enumerate() {
            if let Some(period) = self.surface.period(axis) {
                let near = hint.map_or(start + period * (0.5 - 1e-9), |hint| hint[axis]);
                uv[axis] -= ((uv[axis] - near) / period).round() * period;
            }
        }
        uv
    }

    fn by_formula(&self, point: DVec3, hint: Option<DVec2>) -> Option<DVec2> {
        let local = self.inverse?.point(point);
        let (radius, height) = (local.truncate().length(), local.z);
        // A trimmed range may start anywhere.
        let degrees = |axis: usize, y: f64, x: f64| {
            let middle = lerp(self.surface.range()[axis], 0.5);
            middle + (y.atan2(x).to_degrees() - middle + 180.0).rem_euclid(360.0) - 180.0
        };
        let longitude = || match hint {
            Some(hint) if radius <= self.tolerance => hint.x,
            _ => degrees(0, local.y, local.x),
        };
        Some(match self.surface.kind() {
            SurfaceKind::Cylinder { .. } => DVec2::new(longitude(), height),
            SurfaceKind::Cone { radius: base, semi_angle, .. } => {
                let (sin, cos) = semi_angle.sin_cos();
                let nearest = ((radius - base) * sin + height * cos) * cos;
                DVec2::new(longitude(), nearest.max(self.surface.range()[1][0]))
            }
            SurfaceKind::Sphere { .. } => {
                DVec2::new(longitude(), height.atan2(radius).to_degrees())
            }
            SurfaceKind::Torus { major_radius, .. } => {
                let round = hint
                    .filter(|_| radius <= self.tolerance)
                    .map_or(degrees(1, -local.y, local.x), |hint| hint.y);
                DVec2::new(degrees(0, height, radius - major_radius), round)
            }
            _ => local.truncate(),
        })
    }

    fn by_search(&self, point: DVec3, hint: Option<DVec2>) -> DVec2 {
        let near = hint.map(|hint| self.descend(point, hint));
        if let Some((uv, _)) = near.filter(|&(_, distance)| distance <= self.tolerance) {
            return uv;
        }
        let mut seeds: Vec<(f64, DVec2)> = match self.surface.kind() {
            SurfaceKind::Offset { base, .. } if !base.is_bounded() => {
                vec![(0.0, Locator::new(base, self.tolerance).locate(point, hint))]
            }
            _ => self.grid().iter().map(|&(uv, seed)| (seed.distance_squared(point), uv)).collect(),
        };
        if seeds.len() > SEEDS_TRIED {
            seeds.select_nth_unstable_by(SEEDS_TRIED, |a, b| a.0.total_cmp(&b.0));
        }
        let found = seeds.iter().take(SEEDS_TRIED).map(|&(_, seed)| self.descend(point, seed));
        // Only a place that is clearly nearer is worth a jump away from the hint.
        let near = near.map(|(uv, distance)| (uv, distance / 2.0 - self.tolerance));
        least_by(near.into_iter().chain(found), |(_, distance)| distance.max(0.0))
            .map_or(DVec2::ZERO, |(uv, _)| uv)
    }

    /// Points in the middle of cells, since the edges may be poles or seams.
    fn grid(&self) -> &[(DVec2, DVec3)] {
        self.grid.get_or_init(|| {
            let [along_u, along_v] = [0, 1].map(|axis| {
                let breaks = self.surface.breaks(axis, self.surface.window()[axis]);
                let lines = subdivide(&breaks, 12 / breaks.len() + 2);
                let middles = lines.windows(2).map(|pair| pair[0].midpoint(pair[1]));
                middles.step_by(lines.len().div_ceil(GRID_LINES)).collect::<Vec<f64>>()
            });
            let places =
                along_u.iter().flat_map(|&u| along_v.iter().map(move |&v| DVec2::new(u, v)));
            places.map(|uv| (uv, self.surface.at(uv))).collect()
        })
    }

    /// The nearest point that Gauss-Newton steps lead to from `seed`, and the distance to it.
    fn descend(&self, point: DVec3, seed: DVec2) -> (DVec2, f64) {
        let (surface, range) = (self.surface, self.surface.range());
        let reach = DVec2::from(range.map(|range| width(range) / 4.0));
        let inside = |uv: DVec2| {
            DVec2::from([0, 1].map(|axis| match surface.period(axis) {
                Some(_) => uv[axis],
                None => uv[axis].max(range[axis][0]).min(range[axis][1]),
            }))
        };
        let mut uv = inside(seed);
        let mut here = surface.evaluate(uv);
        for _ in 0..40 {
            let distance = here[0].distance(point);
            let mut step = self.solve(here, point - here[0]);
            // Against an edge of the range, the other parameter must do what it can alone.
            if let Some(free) = (0..2)
                .find(|&axis| inside(uv + step)[1 - axis] == uv[1 - axis] && step[1 - axis] != 0.0)
            {
                step = along(
                    free,
                    (point - here[0]).dot(here[free + 1])
                        / here[free + 1].length_squared().max(f64::MIN_POSITIVE),
                    0.0,
                );
            }
            step /= (step.abs() / reach).max_element().max(1.0);
            let moved = (here[1] * step.x + here[2] * step.y).length();
            if moved <= 1e-4 * self.tolerance || moved <= 1e-9 * distance {
                break;
            }
            let trials =
                [1.0, 0.5, 0.25, 0.06, 0.01].into_iter().map(|share| inside(uv + step * share));
            let better = trials
                .map(|uv| (uv, surface.evaluate(uv)))
                .find(|(_, there)| there[0].distance(point) < distance);
            let Some(better) = better else { break };
            (uv, here) = better;
        }
        (uv, here[0].distance(point))
    }

    /// The change of parameters that comes nearest to a move by `vector`. One that has no effect
    /// here, as at a pole, is left alone.
    fn solve(&self, [_, by_u, by_v]: [DVec3; 3], vector: DVec3) -> DVec2 {
        let ([uu, uv, vv], wanted) = (
            [by_u.dot(by_u), by_u.dot(by_v), by_v.dot(by_v)],
            [vector.dot(by_u), vector.dot(by_v)],
        );
        let is_idle = |axis: usize, square: f64| {
            square.sqrt() * width(self.surface.range()[axis]) <= 8.0 * self.tolerance
        };
        let determinant = uu * vv - uv * uv;
        let step = match [is_idle(0, uu), is_idle(1, vv)] {
            [true, _] => DVec2::new(0.0, wanted[1] / vv),
            [_, true] => DVec2::new(wanted[0] / uu, 0.0),
            _ if determinant <= 1e-12 * uu * vv => DVec2::new(wanted[0] / uu, wanted[1] / vv) / 2.0,
            _ => {
                DVec2::new(wanted[0] * vv - wanted[1] * uv, wanted[1] * uu - wanted[0] * uv)
                    / determinant
            }
        };
        if step.is_finite() { step } else { DVec2::ZERO }
    }

    /// The curve in parameter space that lies under `curve`, and how far that is from the surface.
    pub fn trace(&self, curve: &Curve) -> (Curve, f64) {
        let surface = self.surface;
        if let (SurfaceKind::Plane { .. }, Some(inverse)) = (surface.kind(), self.inverse) {
            let flat = inverse.then(&Placement::stretch([1.0, 1.0, 0.0]));
            let off = |point: DVec3| inverse.point(point).z.abs();
            let gap = match curve.as_line() {
                Some([start, end]) => off(start).max(off(end)),
                None => {
                    curve.stations().into_iter().map(|at| off(curve.at(at))).fold(0.0, f64::max)
                }
            };
            return (curve.transformed(&flat), gap);
        }
        let (gap, breaks) = (Cell::new(0.0), curve.breaks());
        let breaks = subdivide(&breaks, 8usize.div_ceil(breaks.len() - 1));
        // The start may be a pole or on a seam, so the way in is found from further on.
        let lead = [0.5, 0.1, 0.01].map(|share| curve.at(lerp([breaks[0], breaks[1]], share)));
        let first = lead.into_iter().fold(None, |hint, point| Some(self.locate(point, hint)));
        let sample = |at: f64, near: Option<DVec3>| {
            let (point, tangent) = curve.evaluate(at);
            let uv = self.locate(point, near.map(DVec3::truncate).or(first));
            let there = surface.evaluate(uv);
            gap.set(there[0].distance(point).max(gap.get()));
            (uv.extend(0.0), self.solve(there, tangent).extend(0.0))
        };
        // It is no use to follow a curve much more closely than it follows the surface.
        let is_near = |a: DVec3, b: DVec3| {
            surface.at(a.truncate()).distance(surface.at(b.truncate()))
                <= (self.tolerance / 4.0).max(gap.get() / 8.0)
        };
        let stations = breaks.iter().scan(None, |near, &at| {
            *near = Some(sample(at, *near).0);
            *near
        });
        let stations: Vec<DVec3> = stations.collect();
        let middles = stations
            .iter()
            .zip(breaks.windows(2))
            .map(|(near, pair)| sample(lerp([pair[0], pair[1]], 0.43), Some(*near)).0);
        let (start, end) = (stations[0], stations[stations.len() - 1]);
        // Straight along one parameter is the commonest case, and should come out exactly so.
        let shared = (start + end) / 2.0;
        let level = |axis: usize| {
            [start, end].map(|end| along(axis, end[axis], shared[1 - axis]).extend(0.0))
        };
        let checked: Vec<DVec3> = stations.iter().copied().chain(middles).collect();
        let holds = |&[from, to]: &[DVec3; 2]| {
            from != to && checked.iter().all(|&uv| is_near(uv, nearest_on_segment(from, to, uv)))
        };
        let traced = match [level(0), level(1), [start, end]].into_iter().find(holds) {
            Some([from, to]) => Curve::straight(from, to),
            None => Curve::from_spline(fit_curve(&breaks, sample, is_near)),
        };
        (traced, gap.get())
    }
}
