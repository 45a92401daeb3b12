//! From loops to a face: which is the outer one, and which way each must run.

use super::builder::describe_point;
use super::holes::surrounds;
use super::poles::poles_along;
use super::region::{loop_area, loop_bounds};
use super::ring::{Ring, shifted};
use super::{BodyBuilder, EdgeUse, Face, FaceBuilder, FaceId, Outer, Region, Trim, turned_round};
use crate::error::{Error, Result};
use crate::math::{Bounds, Vec2, Vec3};
use crate::shape::numeric::{least_by, lerp, width};
use crate::shape::surface::{Domain, Projector, along};
use crate::shape::{Curve, Surface};

/// The sides of a rectangle of parameter space, counter-clockwise.
pub(super) fn rectangle([u, v]: Domain) -> [Curve; 4] {
    let corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[i, j]| Vec3::new(u[i], v[j], 0.0));
    [0, 1, 2, 3].map(|at| Curve::straight(corners[at], corners[(at + 1) % 4]))
}

pub(super) fn shift_loop(steps: &mut [EdgeUse], shift: Vec2) {
    steps.iter_mut().for_each(|step| step.parameter_curve = shifted(&step.parameter_curve, shift));
}

/// Shifts a loop by whole periods, so that its middle is near `target`.
pub(super) fn shift_towards(surface: &Surface, steps: &mut [EdgeUse], target: Vec2) {
    if surface.period(0).or(surface.period(1)).is_some() {
        let gap = target - loop_bounds(steps).center().xy();
        let shift = [0, 1].map(|axis| {
            surface.period(axis).map_or(0.0, |period| (gap[axis] / period).round() * period)
        });
        shift_loop(steps, shift.into());
    }
}

/// The first of `wanted` at which a closed surface can be cut along `axis` without cutting a hole,
/// or else some other such value.
pub(super) fn free_cut(
    holes: &[Vec<EdgeUse>],
    axis: usize,
    period: f64,
    wanted: &[f64],
) -> Option<f64> {
    let spans: Vec<[f64; 2]> = holes.iter().map(|hole| loop_bounds(hole).range(axis)).collect();
    let margin = 1e-3 * period;
    let clearance = |cut: f64| {
        let clear_of = |span: &[f64; 2]| {
            let past = (cut - span[0]).rem_euclid(period);
            (past - width(*span)).min(period - past)
        };
        spans.iter().map(clear_of).fold(period, f64::min)
    };
    let others = spans
        .iter()
        .take(64)
        .flat_map(|span| [1.0, 10.0, 100.0].map(|times| span[1] + times * margin));
    let other = || {
        least_by(others, |&cut| 2.0 * period - clearance(cut)).filter(|&cut| clearance(cut) > 0.0)
    };
    wanted.iter().copied().find(|&cut| clearance(cut) > margin).or_else(other)
}

impl BodyBuilder {
    pub(in crate::shape) fn fit_face(&mut self, face: FaceBuilder) -> Result<FaceId> {
        let FaceBuilder { surface, loops: given, outer, reversed, attributes } = face;
        let (id, projector) =
            (FaceId(self.body.faces.len()), Projector::new(&surface, self.tolerance));
        let (mut loops, mut wrapping): (Vec<Vec<EdgeUse>>, Vec<Ring>) = (Vec::new(), Vec::new());
        let is_described = self.mending.is_none();
        for (at, trims) in given.into_iter().enumerate() {
            let in_hole = |error: Error| match at.checked_sub(usize::from(outer == Outer::First)) {
                Some(hole) if is_described => {
                    error.reworded(|fault| format!("hole {hole}: {fault}"))
                }
                _ => error,
            };
            match self.ring(&projector, trims).map_err(in_hole)? {
                Some(ring) if ring.winding.is_some() => wrapping.push(ring),
                Some(ring) => loops.push(ring.steps),
                None if self.mending.is_some() && (at > 0 || outer != Outer::First) => {}
                None => return Err(degenerate()),
            }
        }
        let band = self.band(&projector, wrapping)?;
        if band.is_none() {
            self.put_outer_first(&projector, &mut loops, outer)?;
        }
        for (at, steps) in loops.iter_mut().enumerate() {
            if (loop_area(steps) > 0.0) != (at == 0 && band.is_none()) {
                *steps = turned_round(steps);
            }
        }
        let mut face = Face { surface: surface.clone(), loops, reversed, attributes };
        match band {
            Some((axis, sides)) => {
                face.loops.splice(..0, sides);
                self.bands.push((id, axis));
            }
            None => self.settle(&mut face)?,
        }
        self.body.faces.push(face);
        Ok(id)
    }

    fn put_outer_first(
        &mut self,
        projector: &Projector<'_>,
        loops: &mut Vec<Vec<EdgeUse>>,
        outer: Outer,
    ) -> Result<()> {
        let surface = projector.surface;
        let is_round = |axis: usize| {
            surface.period(axis).is_some() || self.poles(surface, 1 - axis) == [true; 2]
        };
        let are_holes = outer == Outer::Unknown
            && (loops.is_empty()
                || is_round(0) && is_round(1) && loops.iter().all(|steps| loop_area(steps) < 0.0));
        if outer != Outer::Natural && !are_holes {
            if self.mending.is_some() && loops.len() > 1 {
                put_largest_first(surface, loops, outer);
            }
            return Ok(());
        }
        if !surface.is_bounded() {
            return Err(Error::invalid(
                "its surface is infinite; give it an outer loop, or trim the surface",
            ));
        }
        let domain = [0, 1].map(|axis| {
            let (range, Some(period)) = (surface.range()[axis], surface.period(axis)) else {
                return surface.range()[axis];
            };
            let cut = free_cut(loops, axis, period, &range[..1]).filter(|&cut| cut != range[0]);
            cut.map_or(range, |cut| [cut, cut + period])
        });
        let ring = self.ring(projector, rectangle(domain).map(Trim::in_parameters).into())?;
        loops.insert(0, ring.ok_or_else(degenerate)?.steps);
        Ok(())
    }

    /// Whether there is a pole along `axis` at each end of the other parameter.
    fn poles(&self, surface: &Surface, axis: usize) -> [bool; 2] {
        let slack = self.tolerance.max(1e-6 * surface.bounds_over(surface.window()).diagonal());
        poles_along(surface, axis, slack).map(|pole| pole.is_some())
    }

    /// The two sides of a face that goes round its surface: first that along which the parameter
    /// increases. Each has the face on its left.
    fn band(
        &mut self,
        projector: &Projector<'_>,
        mut rings: Vec<Ring>,
    ) -> Result<Option<(usize, [Vec<EdgeUse>; 2])>> {
        let Some((axis, rises)) = rings.first().and_then(|ring| ring.winding) else {
            return Ok(None);
        };
        let (surface, across) = (projector.surface, 1 - axis);
        let refusal = |fault: &str| {
            Error::invalid(format!("a loop goes all the way round the surface, and {fault}"))
        };
        if rings.len() == 1 {
            // The other side is the one pole, or else the end of the surface that is on the left.
            let end = match self.poles(surface, axis) {
                [first, last] if first != last && !surface.is_bounded() => usize::from(last),
                _ => usize::from(rises == (axis == 0)),
            };
            let (level, start) = (
                surface.range()[across][end],
                rings[0].steps[0].parameter_curve.at_share(0.0)[axis],
            );
            if !level.is_finite() || surface.period(across).is_some() {
                return Err(refusal("the face has no other side; add that as a hole"));
            }
            let ends = [start, start + width(surface.range()[axis])]
                .map(|at| along(axis, at, level).extend(0.0));
            let line = Curve::straight(ends[0], ends[1]);
            let side = match self.poles(surface, axis)[end] {
                true => None,
                false => self.ring(projector, vec![Trim::in_parameters(line.clone())])?,
            };
            rings.push(side.unwrap_or_else(|| {
                let vertex = self.vertex_at(surface.at(ends[0].xy()));
                let steps =
                    vec![EdgeUse { edge: None, forward: true, vertex, parameter_curve: line }];
                Ring { steps, winding: Some((axis, true)) }
            }));
        }
        let sides = <[Ring; 2]>::try_from(rings)
            .ok()
            .filter(|[_, other]| other.winding.is_some_and(|(own, _)| own == axis));
        let mut sides = sides
            .ok_or_else(|| refusal("the others do not match it; a face can have two such loops"))?;
        let level = |ring: &Ring| {
            loop_bounds(&ring.steps).center()[across] * if axis == 0 { 1.0 } else { -1.0 }
        };
        if surface.period(across).is_some() && sides[0].winding == sides[1].winding {
            // Either of the two parts between them could be meant, and each names another.
            let fault = "its two loops go round the surface the same way, so they disagree on which side is the face";
            match &mut self.mending {
                Some(mending) => mending.notes.push(fault.to_owned()),
                None => return Err(Error::invalid(format!("{fault}; reverse one of them"))),
            }
        }
        match surface.period(across).filter(|_| sides[0].winding != sides[1].winding) {
            Some(period) => {
                sides.rotate_left(usize::from(!rises));
                let turns = ((level(&sides[1]) - level(&sides[0])) / period - 1e-9).floor();
                shift_loop(
                    &mut sides[1].steps,
                    along(across, turns * period * if axis == 0 { -1.0 } else { 1.0 }, 0.0),
                );
            }
            None => sides.sort_by(|a, b| level(a).total_cmp(&level(b))),
        }
        let [first, second] = sides;
        let directed = |ring: Ring, rises: bool| {
            if ring.winding == Some((axis, rises)) { ring.steps } else { turned_round(&ring.steps) }
        };
        Ok(Some((axis, [directed(first, true), directed(second, false)])))
    }

    /// Brings the loops into one period of the surface, and refuses a face that makes no sense.
    pub(super) fn settle(&self, face: &mut Face) -> Result<()> {
        let Face { surface, loops, .. } = face;
        shift_towards(
            surface,
            &mut loops[0],
            surface.window().map(|range| lerp(range, 0.5 - 1e-9)).into(),
        );
        let middle = loop_bounds(&loops[0]).center().xy();
        loops[1..].iter_mut().for_each(|hole| shift_towards(surface, hole, middle));
        let area = loop_area(&loops[0]);
        if self.mending.is_some() {
            return if area > 0.0 { Ok(()) } else { Err(degenerate()) };
        }
        let is_triangle = loops.len() == 1
            && loops[0].len() == 3
            && loops[0].iter().all(|step| step.parameter_curve.as_line().is_some());
        let region = (!is_triangle).then(|| Region::of(face, 1e-5));
        let place = |uv: Vec2| describe_point(face.surface.at(uv));
        if let Some(uv) = region.as_ref().and_then(Region::crossing) {
            return Err(Error::invalid(format!(
                "a loop crosses itself or another at {}",
                place(uv)
            )));
        }
        if let Some((hole, uv)) = region.as_ref().and_then(Region::stray_hole) {
            return Err(Error::invalid(format!(
                "hole {hole}, at {}, is not on the face",
                place(uv)
            )));
        }
        let [_, by_u, by_v] = face.surface.evaluate(middle);
        let corners = face.loops[0].iter().map(|step| Vec3::from(self.body[step.vertex]));
        let size = corners.collect::<Bounds>().diagonal();
        if area * by_u.cross(by_v).length() > self.tolerance * size / 2.0 {
            Ok(())
        } else {
            Err(degenerate())
        }
    }
}

/// Files name the wrong loop as the outer one, too. The largest takes its place, unless that would
/// leave the named one outside: the largest is then a hole that has gone astray.
fn put_largest_first(surface: &Surface, loops: &mut [Vec<EdgeUse>], outer: Outer) {
    let largest = least_by(0..loops.len(), |&at| loop_area(&loops[at]).recip()).unwrap_or(0);
    if largest > 0 && outer == Outer::First {
        let mut candidate = loops[largest].clone();
        if loop_area(&candidate) < 0.0 {
            candidate = turned_round(&candidate);
        }
        shift_towards(surface, &mut candidate, loop_bounds(&loops[0]).center().xy());
        if !surrounds(surface, candidate, loops[0].clone()) {
            return;
        }
    }
    loops[..=largest].rotate_right(1);
}

fn degenerate() -> Error {
    Error::invalid("it is degenerate: a loop encloses no area, to within the tolerance")
}
