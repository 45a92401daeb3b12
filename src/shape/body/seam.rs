//! Joining the two sides of a face that goes round its surface.

use std::collections::HashMap;

use super::face::{free_cut, shift_loop};
use super::{BodyBuilder, EdgeId, EdgeUse, FaceId};
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::numeric::{bisect, least_by, width};
use crate::shape::surface::along;
use crate::shape::{Curve, CurveKind};

/// A vertex this near to a seam, as a fraction of the period, is on it.
const ALIGNED: f64 = 1e-7;

/// The faces that use each edge.
pub(super) type Users = HashMap<EdgeId, Vec<FaceId>>;

impl BodyBuilder {
    pub(super) fn users(&self) -> Users {
        let mut users = Users::new();
        for (at, face) in self.body.faces.iter().enumerate() {
            for edge in face.loops.iter().flatten().filter_map(|step| step.edge) {
                users.entry(edge).or_default().push(FaceId(at));
            }
        }
        users
    }

    /// Makes one loop of a face's first two, with an edge between them that runs along one
    /// parameter. Where a side has no vertex to meet it, an edge is split.
    pub(super) fn sew(&mut self, id: FaceId, axis: usize, users: &mut Users) -> Result<()> {
        let (surface, loops) = (self.body[id].surface.clone(), &self.body[id].loops);
        let period = width(surface.range()[axis]);
        let starts = |steps: &[EdgeUse]| {
            steps
                .iter()
                .take(64)
                .map(|step| step.parameter_curve.at_share(0.0)[axis])
                .collect::<Vec<f64>>()
        };
        let (mut wanted, others) = (starts(&loops[0]), starts(&loops[1]));
        wanted.sort_by_key(|&cut| !others.iter().any(|other| is_aligned(*other, cut, period)));
        let cut = free_cut(&loops[2..], axis, period, &wanted);
        let cut = cut.ok_or_else(|| {
            Error::invalid("its holes leave no room for a straight seam; give the seam as an edge")
        })?;
        for (side, start) in [cut, cut + period].into_iter().enumerate() {
            let at = self.step_at(id, side, axis, cut, users)?;
            let steps = &mut self.body.faces[id.0].loops[side];
            shift_loop(
                &mut steps[..at],
                along(axis, if side == 0 { period } else { -period }, 0.0),
            );
            steps.rotate_left(at);
            let turns = ((start - steps[0].parameter_curve.at_share(0.0)[axis]) / period).round();
            shift_loop(steps, along(axis, turns * period, 0.0));
        }
        let mut face = self.body[id].clone();
        let [low, high] = [0, 1].map(|side| {
            (
                face.loops[side][0].vertex,
                face.loops[side][0].parameter_curve.at_share(0.0)[1 - axis],
            )
        });
        let line = |at: f64| {
            Curve::straight(along(axis, at, low.1).extend(0.0), along(axis, at, high.1).extend(0.0))
        };
        let edge = Some(self.push_edge(surface.image_of(&line(cut)), low.0, high.0));
        let far_side = face.loops.remove(1);
        face.loops[0].push(EdgeUse {
            edge,
            forward: true,
            vertex: low.0,
            parameter_curve: line(cut + period),
        });
        face.loops[0].extend(far_side);
        face.loops[0].push(EdgeUse {
            edge,
            forward: false,
            vertex: high.0,
            parameter_curve: line(cut).reversed(),
        });
        self.settle(&mut face)?;
        self.body.faces[id.0] = face;
        Ok(())
    }

    /// The step of one side that starts on the seam.
    fn step_at(
        &mut self,
        id: FaceId,
        side: usize,
        axis: usize,
        cut: f64,
        users: &mut Users,
    ) -> Result<usize> {
        let (face, period) = (&self.body[id], width(self.body[id].surface.range()[axis]));
        let offset = |step: &EdgeUse| {
            ((step.parameter_curve.at_share(0.0)[axis] - cut) / period + 0.5).rem_euclid(1.0) - 0.5
        };
        let nearest =
            |steps: &[EdgeUse]| least_by(0..steps.len(), |&at| offset(&steps[at])).unwrap_or(0);
        let (steps, at) = (&face.loops[side], nearest(&face.loops[side]));
        let speed =
            face.surface.evaluate(steps[at].parameter_curve.at_share(0.0).xy())[1 + axis].length();
        let miss = offset(&steps[at]).abs();
        if miss <= ALIGNED || steps[at].edge.is_some() && miss * period * speed <= self.tolerance {
            return Ok(at);
        }
        let found = steps
            .iter()
            .enumerate()
            .find_map(|(at, step)| Some((at, crossing(&step.parameter_curve, axis, cut, period)?)));
        let (at, parameter) = found.ok_or_else(|| {
            Error::invalid("no seam can be found for it; give the seam as an edge")
        })?;
        let step = steps[at].clone();
        match step.edge {
            Some(edge) => self.split_edge(
                edge,
                face.surface.at(step.parameter_curve.at(parameter).xy()),
                users,
            ),
            None => {
                let halves = halves(&step.parameter_curve, parameter)
                    .map(|parameter_curve| EdgeUse { parameter_curve, ..step });
                self.body.faces[id.0].loops[side].splice(at..=at, halves);
            }
        }
        Ok(nearest(&self.body[id].loops[side]))
    }

    fn split_edge(&mut self, first: EdgeId, point: Vec3, users: &mut Users) {
        let old = self.body[first].clone();
        let [(parameter, _)] = old.curve.nearest([point]);
        let ([before, after], vertex) =
            (halves(&old.curve, parameter), self.vertex_at(old.curve.at(parameter)));
        let second = self.push_edge(after, vertex, old.end);
        (self.body.edges[first.0].curve, self.body.edges[first.0].end) = (before, vertex);
        let mut faces = users.get(&first).cloned().unwrap_or_default();
        faces.dedup();
        for face in &faces {
            let face = &mut self.body.faces[face.0];
            let split = |step: EdgeUse| {
                if step.edge != Some(first) {
                    return vec![step];
                }
                let (surface, curve) = (face.surface.clone(), &step.parameter_curve);
                let image = Curve::new(
                    CurveKind::OnSurface { surface, parameter_curve: curve.clone() },
                    curve.range(),
                );
                let [early, late] = halves(curve, image.nearest([point])[0].0);
                let [one, other] =
                    if step.forward { [first, second] } else { [second, first] }.map(Some);
                vec![
                    EdgeUse { edge: one, parameter_curve: early, ..step },
                    EdgeUse { edge: other, vertex, parameter_curve: late, ..step },
                ]
            };
            face.loops = std::mem::take(&mut face.loops)
                .into_iter()
                .map(|steps| steps.into_iter().flat_map(split).collect())
                .collect();
        }
        users.insert(second, faces);
    }
}

fn is_aligned(a: f64, b: f64, period: f64) -> bool {
    let turns = (a - b) / period;
    (turns - turns.round()).abs() <= ALIGNED
}

/// Neither half is empty, however near `parameter` is to an end.
pub(super) fn halves(curve: &Curve, parameter: f64) -> [Curve; 2] {
    let range @ [start, end] = curve.range();
    let parameter = parameter.max(start + 1e-9 * width(range)).min(end - 1e-9 * width(range));
    [curve.part([start, parameter]), curve.part([parameter, end])]
}

/// The parameter at which a curve first passes `cut`, or one of its repeats.
fn crossing(curve: &Curve, axis: usize, cut: f64, period: f64) -> Option<f64> {
    let lap = |at: f64| ((curve.at(at)[axis] - cut) / period).floor();
    let stations = curve.stations();
    let pair = stations.windows(2).find(|pair| lap(pair[0]) != lap(pair[1]))?;
    Some(bisect([pair[0], pair[1]], |at| lap(at) == lap(pair[0])))
}
