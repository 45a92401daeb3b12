//! From a list of trims to one loop that is whole in space and in parameter space.

use super::builder::describe_point;
use super::poles::{cut_at_poles, rejoin_edges};
use super::{BodyBuilder, EdgeId, EdgeUse, Trim, VertexId};
use crate::error::{Error, Result};
use crate::math::{Bounds, Placement, Vec2, Vec3};
use crate::shape::numeric::{divide, lerp, width};
use crate::shape::surface::{Projector, along};
use crate::shape::{Curve, Surface, SurfaceKind};

/// How far ahead the next piece of a loop is looked for, when a file has them out of order.
const LOOK_AHEAD: usize = 256;

/// A pole may be as wide as so many ordinary gaps.
pub(super) const POLE: f64 = 8.0;

pub(super) struct Ring {
    pub steps: Vec<EdgeUse>,
    /// The parameter that it goes all the way round, if any, and whether that increases.
    pub winding: Option<(usize, bool)>,
}

pub(super) struct Piece {
    /// Its trim's place in the loop.
    pub trim: usize,
    pub edge: Option<EdgeId>,
    /// `None` along a pole.
    pub curve: Option<Curve>,
    pub forward: bool,
    /// These two run with the loop.
    pub ends: [Vec3; 2],
    pub parameter_curve: Option<Curve>,
    pub is_traced: bool,
    /// It is a later part of an edge that was cut at a pole.
    pub continues_edge: bool,
}

impl Piece {
    fn turn_round(&mut self) {
        self.forward = !self.forward;
        self.ends.reverse();
        self.parameter_curve = self.parameter_curve.as_ref().map(Curve::reversed);
    }

    /// Computes its parameter curve unless one was given, and returns how far it is off the surface.
    fn project(&mut self, projector: &Projector<'_>, start: Option<Vec2>) -> f64 {
        let Some(curve) = self.curve.as_ref().filter(|_| self.is_traced) else { return 0.0 };
        let with_loop = if self.forward { curve.clone() } else { curve.reversed() };
        let projection = projector.project_curve(&with_loop, start);
        self.parameter_curve = Some(projection.curve);
        projection.gap
    }

    fn uv(&self, share: f64) -> Vec2 {
        self.parameter_curve.as_ref().map_or(Vec2::ZERO, |curve| curve.at_share(share).xy())
    }

    fn describe(&self) -> String {
        self.edge.map_or_else(|| format!("trim {}", self.trim), |edge| format!("edge {}", edge.0))
    }
}

pub(super) fn shifted(curve: &Curve, shift: Vec2) -> Curve {
    curve.transformed(&Placement::translation(shift.extend(0.0).into()))
}

/// Whether a curve in parameter space runs the way that `curve` does, and how far their ends are apart.
pub(in crate::shape) fn runs_along(
    surface: &Surface,
    curve: &Curve,
    parameter_curve: &Curve,
    tolerance: f64,
) -> (bool, f64) {
    let image = |share: f64| surface.at(parameter_curve.at_share(share).xy());
    let ([start, end], [first, last]) = (curve.ends(), [0.0, 1.0].map(image));
    let (ahead, back) = (
        start.distance(first).max(end.distance(last)),
        end.distance(first).max(start.distance(last)),
    );
    let gap = ahead.min(back);
    if start.distance(end) > 2.0 * gap.max(tolerance) {
        return (ahead <= back, gap);
    }
    let [(early, _), (late, _)] = curve.nearest([0.25, 0.75].map(image));
    (early <= late, gap)
}

/// The parameter that has no effect at `uv`, if that is a pole.
pub(super) fn pole_axis(surface: &Surface, uv: Vec2, slack: f64) -> Option<usize> {
    if let SurfaceKind::Plane { .. } = surface.kind() {
        return None;
    }
    let window = surface.window();
    // How far the point moves as one parameter goes through its range, with the other at `level`.
    let spread = |axis: usize, level: f64| {
        let points = [0.0, 0.3, 0.55, 0.8]
            .map(|share| surface.at(along(axis, lerp(window[axis], share), level)));
        points.into_iter().collect::<Bounds>().diagonal()
    };
    (0..2).find(|&axis| {
        let here = spread(axis, uv[1 - axis]);
        // A thin rod is no pole, however sloppy its file. The surface must narrow.
        here <= POLE * slack
            && divide(window[1 - axis], 2).any(|level| spread(axis, level) > 50.0 * here)
    })
}

impl BodyBuilder {
    /// `None` if the loop is no more than a point.
    pub(super) fn ring(
        &mut self,
        projector: &Projector<'_>,
        trims: Vec<Trim>,
    ) -> Result<Option<Ring>> {
        let (surface, mut pieces) = (projector.surface, Vec::with_capacity(trims.len()));
        for (at, trim) in trims.into_iter().enumerate() {
            self.cut_up(surface, at, trim, &mut pieces)?;
        }
        if pieces.is_empty() {
            return Ok(None);
        }
        let slack = self.mending.as_ref().map_or(8.0 * self.tolerance, |mending| {
            let points = pieces.iter().flat_map(|piece| {
                piece
                    .curve
                    .iter()
                    .flat_map(|curve| [0.0, 0.4, 1.0].map(|share| curve.at_share(share)))
            });
            (1e-3 * points.collect::<Bounds>().diagonal()).min(mending.max_gap).max(self.tolerance)
        });
        self.line_up(&mut pieces, slack)?;
        let mut pieces = cut_at_poles(surface, pieces, self.tolerance);
        self.project_pieces(projector, &mut pieces, slack)?;
        let mut turns = unwind(surface, &mut pieces, slack);
        // A tube's two circles were given the same way round, and with its seam that makes no sense.
        let is_closed = |piece: &&mut Piece| piece.ends[0].distance(piece.ends[1]) <= slack;
        if let Some(piece) =
            pieces.iter_mut().filter(|_| turns.abs().max_element() == 2.0).rfind(is_closed)
        {
            piece.turn_round();
            turns = unwind(surface, &mut pieces, slack);
        }
        if turns.x.abs() + turns.y.abs() > 1.0 {
            return Err(Error::invalid("a loop goes round the surface more than once"));
        }
        let closing = turns * Vec2::from([0, 1].map(|axis| surface.period(axis).unwrap_or(0.0)));
        let pieces = rejoin_edges(self.bridged(surface, pieces, closing, slack)?);
        let winding = (0..2).find(|&axis| turns[axis] != 0.0).map(|axis| (axis, turns[axis] > 0.0));
        Ok(Some(Ring { steps: self.steps(pieces), winding }))
    }

    /// Computes the missing parameter curves, each on from the end of the one before it.
    ///
    /// The first has nothing to go by. Where the surface overlaps itself it may land in the wrong
    /// place, so a second lap projects it again, and those after it, until the loop joins up.
    fn project_pieces(
        &mut self,
        projector: &Projector<'_>,
        pieces: &mut [Piece],
        slack: f64,
    ) -> Result<()> {
        if !pieces.iter().any(|piece| piece.is_traced) {
            return Ok(());
        }
        let mut gaps = vec![0.0; pieces.len()];
        let mut last_end = None;
        for (piece, gap) in pieces.iter_mut().zip(&mut gaps) {
            *gap = piece.project(projector, last_end);
            last_end = Some(piece.uv(1.0));
        }
        for (piece, gap) in pieces.iter_mut().zip(&mut gaps) {
            if last_end.is_some_and(|end| projector.are_joined(end, piece.uv(0.0), slack)) {
                break;
            }
            *gap = piece.project(projector, last_end);
            last_end = Some(piece.uv(1.0));
        }

        for (piece, gap) in pieces.iter().zip(gaps) {
            self.allow(gap, || format!("{} is off the surface by {gap:.3e}", piece.describe()))?;
        }
        Ok(())
    }

    /// Refuses a gap beyond the tolerance, or notes one beyond what a file may ordinarily have.
    fn allow(&mut self, gap: f64, fault: impl FnOnce() -> String) -> Result<()> {
        match &mut self.mending {
            None if gap > self.tolerance || gap.is_nan() => {
                return Err(Error::invalid(format!(
                    "{}, and the tolerance is {:.1e}",
                    fault(),
                    self.tolerance
                )));
            }
            Some(mending) if gap > mending.max_gap => mending.notes.push(fault()),
            _ => {}
        }
        self.admit(gap);
        Ok(())
    }

    /// Adds the smooth pieces of a trim, but for those that are only a point.
    fn cut_up(
        &mut self,
        surface: &Surface,
        at: usize,
        trim: Trim,
        pieces: &mut Vec<Piece>,
    ) -> Result<()> {
        let Trim { edge, curve, parameter_curve, forward } = trim;
        let unknown =
            |edge: EdgeId| Error::invalid(format!("edge {} is from another builder", edge.0));
        let own = edge.map(|edge| {
            self.body.edges.get(edge.0).map(|own| own.curve.clone()).ok_or_else(|| unknown(edge))
        });
        let is_checked = self.mending.is_none() && (edge.is_some() || curve.is_some());
        let parts: Vec<(Curve, Option<Curve>, bool)> =
            match (own.transpose()?, curve, parameter_curve) {
                (Some(curve), _, given) | (None, Some(curve), given @ Some(_)) => {
                    vec![(curve, given, forward)]
                }
                (None, Some(curve), None) => {
                    let curve = if forward { curve } else { curve.reversed() };
                    curve.smooth_pieces().into_iter().map(|curve| (curve, None, true)).collect()
                }
                (None, None, given) => {
                    let parts = given.iter().flat_map(Curve::smooth_pieces);
                    parts.map(|part| (surface.image_of(&part), Some(part), true)).collect()
                }
            };
        for (curve, parameter_curve, mut forward) in parts {
            let mut ends = curve.ends();
            let is_closed = edge.is_none_or(|edge| self.body[edge].start == self.body[edge].end);
            if is_closed
                && ends[0].distance(ends[1]) <= self.tolerance
                && curve.bounds().diagonal() <= self.tolerance
            {
                continue;
            }
            let mut gap = 0.0;
            if let Some(given) = &parameter_curve {
                let image = |share: f64| surface.at(given.at_share(share).xy());
                (forward, gap) = runs_along(surface, &curve, given, self.tolerance);
                if is_checked {
                    gap = curve
                        .nearest([0.1, 0.3, 0.5, 0.7, 0.9].map(image))
                        .iter()
                        .fold(gap, |gap, found| gap.max(found.1));
                }
            }
            if !forward {
                ends.reverse();
            }
            let is_traced = parameter_curve.is_none();
            let piece = Piece {
                trim: at,
                edge,
                curve: Some(curve),
                forward,
                ends,
                parameter_curve,
                is_traced,
                continues_edge: false,
            };
            self.allow(gap, || {
                format!("the two curves of {} are {gap:.3e} apart", piece.describe())
            })?;
            pieces.push(piece);
        }
        Ok(())
    }

    /// Turns the pieces so that each starts where the one before it ends.
    fn line_up(&mut self, pieces: &mut [Piece], slack: f64) -> Result<()> {
        let slack = if self.mending.is_some() { slack } else { self.tolerance };
        let reach = |point: Vec3, piece: &Piece| {
            piece.ends[0].distance(point).min(piece.ends[1].distance(point))
        };
        if let [first, second, ..] = pieces
            && reach(first.ends[1], second) > slack
            && reach(first.ends[0], second) <= slack
        {
            first.turn_round();
        }
        for at in 1..pieces.len() {
            let point = pieces[at - 1].ends[1];
            if reach(point, &pieces[at]) > slack && self.mending.is_some() {
                let later = pieces[at..]
                    .iter()
                    .take(LOOK_AHEAD)
                    .position(|piece| reach(point, piece) <= slack);
                pieces[at..=at + later.unwrap_or(0)].rotate_right(1);
            }
            let [ahead, back] = pieces[at].ends.map(|end| end.distance(point));
            // A closed edge meets either way, but its second use must undo its first.
            let repeats = |earlier: &Piece| {
                earlier.edge == pieces[at].edge && earlier.forward == pieces[at].forward
            };
            let is_repeat = pieces[at].edge.is_some()
                && pieces[at].is_traced
                && back <= slack
                && pieces[..at].iter().rev().take(LOOK_AHEAD).any(repeats);
            if ahead > slack && back < ahead / 4.0 || is_repeat {
                pieces[at].turn_round();
            }
        }
        for (piece, next) in pieces.iter().zip(pieces.iter().cycle().skip(1)) {
            let gap = piece.ends[1].distance(next.ends[0]);
            self.allow(gap, || {
                let (first, second, place) =
                    (piece.describe(), next.describe(), describe_point(piece.ends[1]));
                let ends = if first == second {
                    format!("the ends of {first}")
                } else {
                    format!("{first} and {second}")
                };
                format!("a loop is open: there is a gap of {gap:.3e} between {ends}, at {place}")
            })?;
        }
        Ok(())
    }

    /// Fills each gap in parameter space that runs along a pole, or is too wide to overlook.
    fn bridged(
        &mut self,
        surface: &Surface,
        pieces: Vec<Piece>,
        closing: Vec2,
        slack: f64,
    ) -> Result<Vec<Piece>> {
        let first = (pieces[0].uv(0.0) + closing, pieces[0].edge.is_some());
        let starts: Vec<(Vec2, bool)> = pieces[1..]
            .iter()
            .map(|next| (next.uv(0.0), next.edge.is_some()))
            .chain([first])
            .collect();
        let mut whole = Vec::with_capacity(pieces.len());
        for (piece, (to, next_is_edge)) in pieces.into_iter().zip(starts) {
            let (from, trim, is_joined) =
                (piece.uv(1.0), piece.trim, next_is_edge && piece.edge.is_some());
            whole.push(piece);
            if from == to {
                continue;
            }
            let points = [0.0, 0.35, 0.7, 1.0].map(|share| surface.at(from.lerp(to, share)));
            let length: f64 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
            let is_far =
                |axis: usize| (to - from)[axis].abs() > 1e-4 * width(surface.window()[axis]);
            let is_pole =
                length <= 3.0 * POLE * slack && pole_axis(surface, from, slack).is_some_and(is_far);
            if !is_pole && (length <= slack || is_joined && self.mending.is_some()) {
                continue;
            }
            if !is_pole && self.mending.is_none() {
                let place = describe_point(points[0]);
                return Err(Error::invalid(format!(
                    "a loop is open in parameter space, by {length:.3e} on the surface, at {place}"
                )));
            }
            let line = Curve::straight(from.extend(0.0), to.extend(0.0));
            let (curve, ends) =
                ((!is_pole).then(|| surface.image_of(&line)), [points[0], points[3]]);
            whole.push(Piece {
                trim,
                edge: None,
                curve,
                forward: true,
                ends,
                parameter_curve: Some(line),
                is_traced: false,
                continues_edge: false,
            });
        }
        Ok(whole)
    }

    /// Gives each joint its vertex, and each piece its edge.
    fn steps(&mut self, pieces: Vec<Piece>) -> Vec<EdgeUse> {
        let count = pieces.len();
        let mut vertices = vec![VertexId(0); count];
        for (at, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.curve.is_some()) {
            let before = (at + count - 1) % count;
            let follows_pole = pieces[before].curve.is_none();
            let previous = &pieces[(before + count - usize::from(follows_pole)) % count];
            let vertex_of = |piece: &Piece, is_start: bool| {
                piece.edge.map(|edge| {
                    if piece.forward == is_start {
                        self.body[edge].start
                    } else {
                        self.body[edge].end
                    }
                })
            };
            vertices[at] = vertex_of(piece, true)
                .or(vertex_of(previous, false))
                .unwrap_or_else(|| self.vertex_at(piece.ends[0]));
            if follows_pole {
                vertices[before] = vertices[at];
            }
        }
        let step = |(at, piece): (usize, Piece)| {
            let (start, end) = (vertices[at], vertices[(at + 1) % count]);
            let (edge, agrees) = match (piece.edge, piece.curve) {
                (None, Some(curve)) => {
                    let (from, to) = if piece.forward { (start, end) } else { (end, start) };
                    let (edge, agrees) = self.edge_along(curve, from, to);
                    (Some(edge), agrees)
                }
                (edge, _) => (edge, true),
            };
            Some(EdgeUse {
                edge,
                forward: piece.forward == agrees,
                vertex: start,
                parameter_curve: piece.parameter_curve?,
            })
        };
        pieces.into_iter().enumerate().filter_map(step).collect()
    }
}

/// Shifts the pieces by whole periods until they join, and returns how often the loop then goes
/// round each parameter.
fn unwind(surface: &Surface, pieces: &mut [Piece], slack: f64) -> Vec2 {
    let periods = [0, 1].map(|axis| surface.period(axis));
    if periods == [None, None] {
        return Vec2::ZERO;
    }
    let pole_after = |piece: &Piece| pole_axis(surface, piece.uv(1.0), slack);
    if let Some(at) = pieces.iter().rposition(|piece| pole_after(piece).is_some()) {
        pieces.rotate_left(at + 1);
    }
    let turns = |gap: Vec2| {
        Vec2::from(
            [0, 1].map(|axis| periods[axis].map_or(0.0, |period| (gap[axis] / period).round())),
        )
    };
    let mut shift = Vec2::ZERO;
    for at in 1..pieces.len() {
        let (previous, carried) = (&pieces[at - 1], shift);
        let gap = previous.uv(1.0) - pieces[at].uv(0.0);
        shift = turns(gap) * Vec2::from(periods.map(|period| period.unwrap_or(0.0)));
        if let Some((axis, period)) =
            pole_after(previous).and_then(|axis| Some((axis, periods[axis]?)))
        {
            // Space says nothing of how far a loop goes along a pole, but the face is on its left.
            let arrives_rising = (previous.uv(1.0) - previous.uv(0.9))[1 - axis] > 0.0;
            let (sign, least) =
                (if arrives_rising == (axis == 0) { -1.0 } else { 1.0 }, 1e-6 * period);
            let travel = (-gap[axis] * sign - least).rem_euclid(period) + least;
            let by_side = ((gap[axis] + sign * travel) / period).round() * period;
            shift[axis] =
                if previous.is_traced || pieces[at].is_traced { by_side } else { carried[axis] };
        }
        pieces[at].parameter_curve =
            pieces[at].parameter_curve.as_ref().map(|curve| shifted(curve, shift));
    }
    let last = &pieces[pieces.len() - 1];
    let mut total = turns(last.uv(1.0) - pieces[0].uv(0.0));
    pole_after(last).into_iter().for_each(|axis| total[axis] = 0.0);
    total
}
