//! Following a curve across a surface, by continuation.
//!
//! Projecting each point on its own would let neighbors land on different turns of a thread. So
//! one point is found on the whole surface, and each further one is projected from the last, in
//! steps so short that both the curve and the surface are nearly straight. A track is believed
//! once a search of the whole surface finds no clearly nearer place for its worst point.

use super::Projector;
use super::project::Foot;
use crate::math::{Vec2, Vec3};
use crate::shape::Curve;
use crate::shape::numeric::{lerp, subdivide};

/// The least number of steps along a curve.
const MIN_STEPS: usize = 8;

/// A step is straight if the derivative in its middle predicts its chord to this fraction. That
/// allows a turn of 60 degrees, from which Gauss-Newton steps still converge.
const STRAIGHT: f64 = 0.05;

/// How often one step may be halved.
const MAX_DEPTH: usize = 24;

/// How many halvings one track may have, and how many more for each of the curve's spans. That
/// bounds the work on a curve that is only noise.
const BASE_HALVINGS: usize = 512;
const HALVINGS_PER_SPAN: usize = 8;

/// The most starts that are tried, where a surface overlaps itself.
const MAX_STARTS: usize = 8;

/// The fraction of its first step at which a curve is joined to the one before it. The very start
/// may be a pole, which says nothing of the way on.
const LEAD_IN: f64 = 0.01;

/// A fraction of a step that is off its middle, where a symmetric curve may meet a pole or cross
/// its own chord.
pub(super) const OFF_CENTER: f64 = 0.43;

/// One point of the curve, and where it is on the surface.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub parameter: f64,
    point: Vec3,
    pub foot: Foot,
}

/// Nodes from the start of a curve to its end, each a short step from the last.
pub(super) struct Track {
    pub nodes: Vec<Node>,
}

impl Track {
    /// A place near that of the curve's point at `parameter`.
    pub fn seed(&self, parameter: f64) -> Vec2 {
        let after = self.nodes.partition_point(|node| node.parameter <= parameter);
        let after = after.clamp(1, self.nodes.len() - 1);
        let [from, to] = [self.nodes[after - 1], self.nodes[after]];
        let fraction = (parameter - from.parameter) / (to.parameter - from.parameter);
        if fraction.is_finite() { from.foot.uv.lerp(to.foot.uv, fraction) } else { from.foot.uv }
    }

    /// The node that is farthest from the surface.
    fn worst(&self) -> &Node {
        let farthest = self.nodes.iter().max_by(|a, b| a.foot.distance.total_cmp(&b.foot.distance));
        farthest.unwrap_or(&self.nodes[0])
    }
}

/// What a walk does where the curve is clearly nearer to another part of the surface.
#[derive(Clone, Copy, PartialEq)]
enum WhenLost {
    GoOn,
    /// It shortens its step, and jumps there if that does not help, as through a pole.
    Jump,
}

impl Projector<'_> {
    /// The track of `curve`: on from `start` if that keeps it on the surface, or else through the
    /// place of a point near its middle, or else with jumps.
    pub(super) fn track(&self, curve: &Curve, start: Option<Vec2>) -> Track {
        let breaks = curve.breaks();
        let stops = subdivide(&breaks, MIN_STEPS.div_ceil(breaks.len() - 1));
        let walk = |anchor: Node, when_lost: WhenLost| {
            let halvings_left = BASE_HALVINGS + HALVINGS_PER_SPAN * stops.len();
            Walk { projector: self, curve, when_lost, halvings_left, known_gap: 0.0 }
                .through(anchor, &stops)
        };

        if let Some(start) = start {
            let parameter = lerp([stops[0], stops[1]], LEAD_IN);
            let point = curve.at(parameter);
            let foot = self.project_near(point, start);
            let track = walk(Node { parameter, point, foot }, WhenLost::GoOn);
            if self.clearly_nearer(track.worst()).is_none() {
                return track;
            }
        }

        let middle = stops.len() / 2;
        let parameter = lerp([stops[middle - 1], stops[middle]], OFF_CENTER);
        let point = curve.at(parameter);
        let feet = self.likely_feet(point);
        for &foot in feet.iter().take(MAX_STARTS) {
            let track = walk(Node { parameter, point, foot }, WhenLost::GoOn);
            if self.clearly_nearer(track.worst()).is_none() {
                return track;
            }
        }
        walk(Node { parameter, point, foot: feet[0] }, WhenLost::Jump)
    }

    /// A place for the node's point that is so much nearer that the node's own must be wrong.
    fn clearly_nearer(&self, node: &Node) -> Option<Foot> {
        if node.foot.distance <= self.rival_distance(0.0) {
            return None;
        }
        let nearest = self.project_point(node.point);
        (node.foot.distance > self.rival_distance(nearest.distance)).then_some(nearest)
    }
}

struct Walk<'a> {
    projector: &'a Projector<'a>,
    curve: &'a Curve,
    when_lost: WhenLost,
    halvings_left: usize,
    /// The curve is known to be this far from the surface somewhere, so a gap like it is no alarm.
    known_gap: f64,
}

impl Walk<'_> {
    /// Walks from `anchor` to both ends. The anchor is no node of the track, since each node
    /// becomes a knot.
    fn through(mut self, anchor: Node, stops: &[f64]) -> Track {
        let (before, after) =
            stops.split_at(stops.partition_point(|&stop| stop < anchor.parameter));
        let mut nodes = self.visit(anchor, before.iter().rev().copied());
        nodes.reverse();
        nodes.extend(self.visit(anchor, after.iter().copied()));
        Track { nodes }
    }

    /// A node at each stop, with as many between them as it takes.
    fn visit(&mut self, mut last: Node, stops: impl Iterator<Item = f64>) -> Vec<Node> {
        let mut nodes = Vec::new();
        for stop in stops {
            let mut pending = vec![(stop, 0)];
            while let Some((parameter, depth)) = pending.pop() {
                let point = self.curve.at(parameter);
                let foot = self.projector.project_near(point, last.foot.uv);
                let next = Node { parameter, point, foot };
                let jump = self.jump(&next);

                let middle = last.parameter.midpoint(parameter);
                let can_halve = depth < MAX_DEPTH
                    && self.halvings_left > 0
                    && middle != last.parameter
                    && middle != parameter;
                if can_halve && (jump.is_some() || !self.is_straight(&last, &next)) {
                    self.halvings_left -= 1;
                    pending.extend([(parameter, depth + 1), (middle, depth + 1)]);
                } else {
                    last = Node { foot: jump.unwrap_or(foot), ..next };
                    nodes.push(last);
                }
            }
        }
        nodes
    }

    /// Where the node should be instead, if the walk has lost the curve and may jump.
    fn jump(&mut self, node: &Node) -> Option<Foot> {
        let is_as_expected = node.foot.distance <= self.projector.rival_distance(self.known_gap);
        if self.when_lost == WhenLost::GoOn || is_as_expected {
            return None;
        }
        let nearer = self.projector.clearly_nearer(node);
        self.known_gap = self.known_gap.max(nearer.unwrap_or(node.foot).distance);
        let uv = self.projector.shift_towards(nearer?.uv, node.foot.uv);
        Some(Foot { uv, ..nearer? })
    }

    /// Whether the curve, and the surface under it, are nearly straight between two nodes. A step
    /// that has skipped a turn fails, since the derivative predicts the whole way round.
    fn is_straight(&self, from: &Node, to: &Node) -> bool {
        // A curve that is off its surface says nothing of detail that is finer than its gap.
        let gap = from.foot.distance.min(to.foot.distance);
        let slack = self.projector.tolerance + gap;
        let agrees = |predicted: Vec3, chord: Vec3| {
            let error = predicted.distance(chord);
            !error.is_finite() || error <= STRAIGHT * chord.length() + slack
        };
        let (_, tangent) = self.curve.evaluate(from.parameter.midpoint(to.parameter));
        let advance = tangent * (to.parameter - from.parameter);
        let chord = to.point - from.point;
        if advance.length().max(chord.length()) <= slack {
            return true;
        }

        let [_, du, dv] = self.projector.surface.evaluate(from.foot.uv.midpoint(to.foot.uv));
        let step = to.foot.uv - from.foot.uv;

        agrees(advance, chord) && agrees(du * step.x + dv * step.y, to.foot.point - from.foot.point)
    }
}
