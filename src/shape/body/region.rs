//! A face in parameter space, as polygons.

use super::{EdgeUse, Face};
use crate::math::{Bounds, Placement, Vec2};

pub(super) fn loop_bounds(steps: &[EdgeUse]) -> Bounds {
    steps.iter().map(|step| step.parameter_curve.bounds()).fold(Bounds::default(), Bounds::union)
}

/// The rough area in parameter space, which is positive if the loop runs counter-clockwise.
pub(super) fn loop_area(steps: &[EdgeUse]) -> f64 {
    let origin = steps[0].parameter_curve.at_share(0.0).xy();
    let (mut last, mut sum) = (Vec2::ZERO, 0.0);
    let mut go_to =
        |point: Vec2| sum += std::mem::replace(&mut last, point - origin).perp_dot(point - origin);
    for curve in steps.iter().map(|step| &step.parameter_curve) {
        match curve.as_line() {
            Some(ends) => ends.into_iter().for_each(|end| go_to(end.xy())),
            None => curve.stations().into_iter().for_each(|at| go_to(curve.at(at).xy())),
        }
    }
    sum / 2.0
}

pub(in crate::shape) struct Region {
    polygons: Vec<Vec<Vec2>>,
    pub bounds: Bounds,
}

pub(super) fn sides(polygon: &[Vec2]) -> impl Iterator<Item = [Vec2; 2]> {
    polygon.iter().zip(polygon.iter().cycle().skip(1)).map(|(start, end)| [*start, *end])
}

/// The other parameter at each place where a polygon passes `value` along `axis`.
fn passes(polygon: &[Vec2], axis: usize, value: f64) -> impl Iterator<Item = f64> {
    let crossing =
        sides(polygon).filter(move |[start, end]| (start[axis] <= value) != (end[axis] <= value));
    crossing.map(move |[start, end]| {
        start.lerp(end, (value - start[axis]) / (end[axis] - start[axis]))[1 - axis]
    })
}

fn encloses(polygon: &[Vec2], uv: Vec2) -> bool {
    passes(polygon, 0, uv.x).filter(|&v| v < uv.y).count() % 2 == 1
}

impl Region {
    /// The polygons stay within `fraction` of the face's extent along each parameter.
    pub fn of(face: &Face, fraction: f64) -> Self {
        Self::of_loops(&face.loops, fraction)
    }

    /// As [`Region::of`], where the first loop is the outer one.
    pub(super) fn of_loops(loops: &[Vec<EdgeUse>], fraction: f64) -> Self {
        let extent = loop_bounds(&loops[0]);
        let size = (extent.max - extent.min).xy().max(Vec2::splat(f64::MIN_POSITIVE));
        let even = Placement::stretch([1.0 / size.x, 1.0 / size.y, 0.0]);
        let polygon = |steps: &Vec<EdgeUse>| {
            let mut points = Vec::new();
            for curve in steps.iter().map(|step| &step.parameter_curve) {
                match curve.as_line() {
                    Some([start, _]) => points.push(start.xy()),
                    None => {
                        let nodes = curve.transformed(&even).flatten(fraction);
                        points.extend(
                            nodes[..nodes.len() - 1].iter().map(|(_, point)| point.xy() * size),
                        );
                    }
                }
            }
            points
        };
        let polygons: Vec<Vec<Vec2>> = loops.iter().map(polygon).collect();
        Self { bounds: polygons[0].iter().map(|uv| uv.extend(0.0)).collect(), polygons }
    }

    pub(super) fn into_polygons(self) -> Vec<Vec<Vec2>> {
        self.polygons
    }

    pub fn contains(&self, uv: Vec2) -> bool {
        self.polygons.iter().filter(|polygon| encloses(polygon, uv)).count() % 2 == 1
    }

    /// The stretches of the other parameter that are on the face, where `axis` has this value.
    pub fn spans(&self, axis: usize, value: f64) -> Vec<[f64; 2]> {
        let mut ends: Vec<f64> =
            self.polygons.iter().flat_map(|polygon| passes(polygon, axis, value)).collect();
        ends.sort_by(f64::total_cmp);
        ends.as_chunks().0.to_vec()
    }

    /// A place where two sides cross. Those that only touch do not.
    pub(super) fn crossing(&self) -> Option<Vec2> {
        let size = (self.bounds.max - self.bounds.min).xy();
        let mut all: Vec<[Vec2; 2]> = self
            .polygons
            .iter()
            .flat_map(|polygon| sides(polygon))
            .map(|side| side.map(|uv| uv / size))
            .collect();
        all.iter_mut().for_each(|side| side.sort_by(|a, b| a.x.total_cmp(&b.x)));
        all.sort_by(|a, b| a[0].x.total_cmp(&b[0].x));
        // The distances of a side's ends from the line of another, if they are clearly on both sides.
        let straddles = |[start, end]: [Vec2; 2], side: [Vec2; 2]| {
            let [a, b] =
                side.map(|point| (end - start).normalize_or_zero().perp_dot(point - start));
            (a.min(b) < -1e-9 && a.max(b) > 1e-9).then(|| a / (a - b))
        };
        all.iter().enumerate().find_map(|(at, &side)| {
            let mut others = all[at + 1..].iter().take_while(|other| other[0].x <= side[1].x);
            others
                .find_map(|&other| straddles(side, other).and(straddles(other, side)))
                .map(|share| side[0].lerp(side[1], share) * size)
        })
    }

    /// A hole that lies outside the outer loop or inside another hole, and a point of it.
    pub(super) fn stray_hole(&self) -> Option<(usize, Vec2)> {
        let (outer, holes) = self.polygons.split_first()?;
        let boxes: Vec<Bounds> =
            holes.iter().map(|hole| hole.iter().map(|uv| uv.extend(0.0)).collect()).collect();
        // Several points, since a hole may leave just where a corner lies on another loop.
        let mut points = holes.iter().enumerate().flat_map(|(at, hole)| {
            sides(hole)
                .step_by(hole.len().div_ceil(8))
                .map(move |[start, end]| (at, start.midpoint(end)))
        });
        points.find(|&(at, uv)| {
            let is_in = |other: usize| {
                other != at && boxes[other].contains(&boxes[at]) && encloses(&holes[other], uv)
            };
            !encloses(outer, uv) || (0..holes.len()).any(is_in)
        })
    }
}
