//! Inserting the seam that joins the two sides of a band into one loop.
//!
//! A seam is straight in parameter space: the parameter that goes round is constant along it, at a
//! value called the *cut*. It needs a vertex on each side, so an edge may have to be split, in
//! every face that uses it. That is why seams wait until the body has all its faces.

use super::BodyBuilder;
use super::face::shift_into_period;
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::body::{Adjacency, EdgeSplit, loop_bounds, shift_loop, split_curve};
use crate::shape::numeric::{bisect, nearest_zero_by, width};
use crate::shape::surface::uv_with;
use crate::shape::{Body, Curve, EdgeId, EdgeUse, Face, FaceId};

/// A vertex this near to a cut, as a fraction of the period, is on it. It must be above the error
/// of a projected vertex, or a needless sliver would be split off its edge.
const ON_CUT: f64 = 1e-7;

/// The most vertices of a side, and the most holes, that suggest a place for the cut. Each place is
/// compared with every hole, so this keeps the work linear.
const MAX_SUGGESTIONS: usize = 64;

/// A preferred cut must clear every hole by this fraction of the period. The box of a hole comes
/// from samples, so the hole may reach a little beyond it.
const HOLE_MARGIN: f64 = 1e-3;

/// If no preferred cut is clear, others are tried at these multiples of the margin past each hole.
const STEPS_PAST_HOLE: [f64; 3] = [1.0, 10.0, 100.0];

/// A band whose first two loops are still its two sides.
#[derive(Clone, Copy, Debug)]
pub(super) struct MissingSeam {
    pub face: FaceId,
    /// The parameter that the sides go round.
    pub axis: usize,
}

/// The line in parameter space on which a seam lies, with its repeats.
#[derive(Clone, Copy)]
struct Cut {
    axis: usize,
    value: f64,
    period: f64,
}

impl BodyBuilder {
    /// Gives each band its seam, and passes the finished face to `validate`.
    ///
    /// Returns the faces that failed, in order. They still have two sides, so the caller must
    /// remove them or give up the body.
    pub(in crate::shape) fn insert_missing_seams(
        &mut self,
        validate: impl Fn(&Body, &Face) -> Result<()>,
    ) -> Vec<(FaceId, Error)> {
        let mut failures = Vec::new();
        if self.missing_seams.is_empty() {
            return failures;
        }
        let mut adjacency = Adjacency::new(&self.body);
        for missing in std::mem::take(&mut self.missing_seams) {
            if let Err(error) = self.insert_seam(missing, &mut adjacency, &validate) {
                failures.push((missing.face, error));
            }
        }
        failures
    }

    fn insert_seam(
        &mut self,
        MissingSeam { face: id, axis }: MissingSeam,
        adjacency: &mut Adjacency,
        validate: &dyn Fn(&Body, &Face) -> Result<()>,
    ) -> Result<()> {
        let cut = Cut::choose(&self.body[id], axis)?;

        // The first side will run from the cut to one period past it, and the second back again.
        let first = self.ensure_vertex_on_cut(id, 0, cut, adjacency)?;
        cut.restart_side(&mut self.body.faces[id.0].loops[0], first, cut.value, cut.period);
        let first = self.ensure_vertex_on_cut(id, 1, cut, adjacency)?;
        let far_value = cut.value + cut.period;
        cut.restart_side(&mut self.body.faces[id.0].loops[1], first, far_value, -cut.period);

        let mut face = self.body[id].clone();
        let seam = self.join_sides(&mut face, cut);
        shift_into_period(&mut face);
        validate(&self.body, &face)?;

        adjacency.record_seam(seam, id, &face);
        self.body.faces[id.0] = face;
        Ok(())
    }

    /// Adds the seam's edge, and makes one loop of the first side, the seam, the second side, and
    /// the seam again. Both sides must start on the cut.
    fn join_sides(&mut self, face: &mut Face, cut: Cut) -> EdgeId {
        let second_side = face.loops.remove(1);
        let outer_loop = &mut face.loops[0];
        let start = outer_loop[0].vertex;
        let end = second_side[0].vertex;

        let levels = [&outer_loop[0], &second_side[0]].map(|first| first.start_uv()[1 - cut.axis]);
        let [near_line, far_line] = [cut.value, cut.value + cut.period].map(|value| {
            let [from, to] = levels.map(|level| uv_with(cut.axis, value, level).extend(0.0));
            Curve::line_unchecked(from, to)
        });
        let seam = self.push_edge(face.surface.image_of(&near_line), start, end);

        let edge = Some(seam);
        outer_loop.push(EdgeUse { edge, forward: true, vertex: start, parameter_curve: far_line });
        outer_loop.extend(second_side);
        let parameter_curve = near_line.reversed();
        outer_loop.push(EdgeUse { edge, forward: false, vertex: end, parameter_curve });
        seam
    }

    /// Returns the position of the edge use that starts on the cut, in one side of a band. If none
    /// does, it first splits the one that crosses the cut.
    fn ensure_vertex_on_cut(
        &mut self,
        id: FaceId,
        side: usize,
        cut: Cut,
        adjacency: &mut Adjacency,
    ) -> Result<usize> {
        let face = &self.body[id];
        let edge_uses = &face.loops[side];
        let nearest = cut.nearest_start(edge_uses);
        if self.starts_on_cut(face, &edge_uses[nearest], cut) {
            return Ok(nearest);
        }

        let crossing = edge_uses.iter().enumerate().find_map(|(index, edge_use)| {
            cut.first_crossing(&edge_use.parameter_curve).map(|parameter| (index, parameter))
        });
        let Some((index, parameter)) = crossing else {
            return Err(Error::invalid("no seam can be found for it; give the seam as an edge"));
        };

        let crossed = &edge_uses[index];
        if let Some(edge) = crossed.edge {
            let point = face.surface.at(crossed.parameter_curve.at(parameter).xy());
            self.split_edge(edge, point, adjacency);
        } else {
            // A run along a pole is shared with no other face, and needs no new vertex.
            let parts = split_curve(&crossed.parameter_curve, parameter)
                .map(|parameter_curve| EdgeUse { parameter_curve, ..*crossed });
            self.body.faces[id.0].loops[side].splice(index..=index, parts);
        }
        Ok(cut.nearest_start(&self.body[id].loops[side]))
    }

    /// Whether an edge use starts on the cut in parameter space, or within the tolerance of it in
    /// space. The second test does not apply along a pole, where every distance is zero.
    fn starts_on_cut(&self, face: &Face, edge_use: &EdgeUse, cut: Cut) -> bool {
        let miss = cut.offset_of(edge_use).abs();
        let [_, du, dv] = face.surface.evaluate(edge_use.start_uv());
        let speed = [du, dv][cut.axis].length();
        miss <= ON_CUT || (edge_use.edge.is_some() && miss * cut.period * speed <= self.tolerance)
    }

    /// Splits an edge where it is nearest to `point`. The first part keeps the edge's id.
    fn split_edge(&mut self, first: EdgeId, point: Vec3, adjacency: &mut Adjacency) {
        let whole = self.body[first].clone();
        let parameter = whole.curve.project_point(point).parameter;
        let [before, after] = split_curve(&whole.curve, parameter);

        let vertex = self.find_or_add_vertex(whole.curve.at(parameter));
        let second = self.push_edge(after, vertex, whole.end);
        self.body.edges[first.0].curve = before;
        self.body.edges[first.0].end = vertex;
        self.body.split_edge_uses(&EdgeSplit { first, second, vertex, point }, adjacency);
    }
}

impl Cut {
    /// Chooses a cut that misses the holes of a band. It prefers one at which both sides have a
    /// vertex, and then one at which the first side has, since those split fewer edges.
    fn choose(band: &Face, axis: usize) -> Result<Self> {
        let period = width(band.surface.range()[axis]);
        let vertex_values = |side: &[EdgeUse]| -> Vec<f64> {
            side.iter().take(MAX_SUGGESTIONS).map(|edge_use| edge_use.start_uv()[axis]).collect()
        };
        let mut preferred = vertex_values(&band.loops[0]);
        let opposite = vertex_values(&band.loops[1]);
        let has_opposite_vertex = |value: f64| {
            opposite.iter().any(|other| {
                let turns = (other - value) / period;
                (turns - turns.round()).abs() <= ON_CUT
            })
        };
        // The sort is stable, and puts `false` first.
        preferred.sort_by_key(|&value| !has_opposite_vertex(value));

        match find_clear_cut(&band.loops[2..], axis, period, &preferred) {
            Some(value) => Ok(Self { axis, value, period }),
            None => Err(Error::invalid(
                "its holes leave no room for a straight seam; give the seam as an edge",
            )),
        }
    }

    /// How far past the nearest repeat of the cut an edge use starts, from -0.5 to 0.5 periods.
    fn offset_of(self, edge_use: &EdgeUse) -> f64 {
        let turns = (edge_use.start_uv()[self.axis] - self.value) / self.period;
        (turns + 0.5).rem_euclid(1.0) - 0.5
    }

    /// The position of the edge use that starts nearest to the cut.
    fn nearest_start(self, side: &[EdgeUse]) -> usize {
        nearest_zero_by(0..side.len(), |&index| self.offset_of(&side[index])).unwrap_or(0)
    }

    /// The parameter at which a parameter curve first crosses the cut or one of its repeats. It is
    /// bracketed by two samples of the curve, and then found by bisection.
    fn first_crossing(self, curve: &Curve) -> Option<f64> {
        let lap_at =
            |parameter: f64| ((curve.at(parameter)[self.axis] - self.value) / self.period).floor();
        let samples = curve.sample_parameters();
        let pair = samples.windows(2).find(|pair| lap_at(pair[0]) != lap_at(pair[1]))?;
        let first_lap = lap_at(pair[0]);
        Some(bisect([pair[0], pair[1]], |parameter| lap_at(parameter) == first_lap))
    }

    /// Makes a side begin with its edge use at `first`, and shifts it by whole periods to begin at
    /// `start`. `travel` is how far the side goes along the axis: one period, forward or back.
    fn restart_side(self, side: &mut [EdgeUse], first: usize, start: f64, travel: f64) {
        // The edge uses that move to the end must carry on from where the side ended.
        shift_loop(&mut side[..first], uv_with(self.axis, travel, 0.0));
        side.rotate_left(first);

        let turns = ((start - side[0].start_uv()[self.axis]) / self.period).round();
        shift_loop(side, uv_with(self.axis, turns * self.period, 0.0));
    }
}

/// Finds a value of the periodic parameter `axis` at which a surface can be cut without cutting a
/// hole. It is the first of `preferred` that is clear, or else the clearest of some values just
/// past the holes. Each hole counts as its box.
pub(super) fn find_clear_cut(
    holes: &[Vec<EdgeUse>],
    axis: usize,
    period: f64,
    preferred: &[f64],
) -> Option<f64> {
    let spans: Vec<[f64; 2]> = holes.iter().map(|hole| loop_bounds(hole).range(axis)).collect();
    let margin = HOLE_MARGIN * period;
    if let Some(&cut) = preferred.iter().find(|&&cut| clearance(cut, &spans, period) > margin) {
        return Some(cut);
    }

    let past_holes = spans
        .iter()
        .take(MAX_SUGGESTIONS)
        .flat_map(|[_, end]| STEPS_PAST_HOLE.map(|steps| end + steps * margin));
    // `nearest_zero_by` compares magnitudes, so the cost must stay positive.
    let clearest =
        nearest_zero_by(past_holes, |&cut| 2.0 * period - clearance(cut, &spans, period))?;
    (clearance(clearest, &spans, period) > 0.0).then_some(clearest)
}

/// The distance from `cut` to the nearest of `spans` or their repeats. It is negative inside one.
fn clearance(cut: f64, spans: &[[f64; 2]], period: f64) -> f64 {
    let distance_to = |&span: &[f64; 2]| {
        let past_start = (cut - span[0]).rem_euclid(period);
        (past_start - width(span)).min(period - past_start)
    };
    spans.iter().map(distance_to).fold(period, f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::body::fixtures::rectangle;

    fn cut_between(spans: &[[f64; 2]], preferred: &[f64]) -> Option<f64> {
        let hole = |&[start, end]: &[f64; 2]| rectangle([start, 0.0], [end, 1.0]);
        find_clear_cut(&spans.iter().map(hole).collect::<Vec<_>>(), 0, 360.0, preferred)
    }

    #[test]
    fn a_cut_avoids_the_repeats_of_a_hole() {
        assert_eq!(cut_between(&[[350.0, 370.0]], &[0.0, 90.0, 180.0]), Some(90.0));
    }

    #[test]
    fn a_cut_is_looked_for_between_the_holes() {
        let cut = cut_between(&[[-10.0, 100.0], [110.0, 355.0]], &[0.0]).unwrap();
        assert!(100.0 < cut && cut < 110.0, "{cut}");
        assert_eq!(cut_between(&[[-10.0, 120.0], [110.0, 355.0]], &[0.0]), None);
    }
}
