//! Following a curve across a surface, by numerical continuation.
//!
//! Projecting each point on its own would let neighbors land on different turns of a thread. So
//! one point, the *anchor*, is found on the whole surface. Each further point is projected from the
//! foot of the one before it, in steps so short that both the curve and the surface are nearly
//! straight. The resulting *track* is accepted if a search of the whole surface finds no clearly
//! nearer foot for its worst point.

use super::Projector;
use super::project::Foot;
use crate::math::{Vec2, Vec3};
use crate::shape::Curve;
use crate::shape::numeric::tolerance::OFF_CENTER;
use crate::shape::numeric::{fraction_of, lerp, subdivide};

/// The least number of steps along a curve. The test for straightness looks at only one point
/// inside a step, so it must not be trusted with a whole curve.
const MIN_STEPS: usize = 8;

/// A step is straight if the derivative in its middle predicts its chord to this fraction. That
/// allows a turn of 60 degrees, from which Gauss-Newton steps still converge.
const STRAIGHTNESS: f64 = 0.05;

/// How often one step may be halved. That places a jump to within 6e-8 of the step.
const MAX_DEPTH: usize = 24;

/// One track may have this many halvings, plus `HALVINGS_PER_STOP` for each of its stops. That
/// bounds the work on a curve that is only noise.
const BASE_HALVINGS: usize = 512;
const HALVINGS_PER_STOP: usize = 8;

/// The most feet of the anchor that are tried, where a surface overlaps itself. Each costs a walk.
const MAX_ANCHORS: usize = 8;

/// A curve that continues another is anchored at this fraction of its first step. Its very start
/// may be a pole, which says nothing about the way on.
const LEAD_IN: f64 = 0.01;

/// One point of the curve, and its foot on the surface.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub parameter: f64,
    point: Vec3,
    pub foot: Foot,
}

/// Nodes from the start of a curve to its end, each a short step from the one before it.
pub(super) struct Track {
    pub nodes: Vec<Node>,
}

impl Track {
    /// A seed for projecting the curve's point at `parameter`, by linear interpolation between
    /// nodes.
    pub fn seed(&self, parameter: f64) -> Vec2 {
        let next = self.nodes.partition_point(|node| node.parameter <= parameter);
        let next = next.clamp(1, self.nodes.len() - 1);
        let from = &self.nodes[next - 1];
        let to = &self.nodes[next];

        let fraction = fraction_of([from.parameter, to.parameter], parameter);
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
    /// It carries on without looking, and the track is judged afterwards.
    Continue,
    /// It shortens its step, and jumps to that part if that does not help, as through a pole.
    Jump,
}

impl Projector<'_> {
    /// Follows `curve` across the surface. This tries three ways in turn, and the last cannot fail:
    ///
    /// 1. It continues from the parameters `start`, if there are any.
    /// 2. It walks both ways from each likely foot of a point near the curve's middle.
    /// 3. It walks from the nearest of those feet, and jumps wherever it loses the curve.
    pub(super) fn track(&self, curve: &Curve, start: Option<Vec2>) -> Track {
        // The stops are the parameters that get a node even if no step is halved.
        let breaks = curve.breaks();
        let stops = subdivide(&breaks, MIN_STEPS.div_ceil(breaks.len() - 1));
        let walk_from = |anchor: Node, when_lost: WhenLost| {
            Walk::new(self, curve, &stops, when_lost).both_ways_from(anchor)
        };

        if let Some(start) = start {
            let parameter = lerp([stops[0], stops[1]], LEAD_IN);
            let track = walk_from(self.node_near(curve, parameter, start), WhenLost::Continue);
            if self.accepts(&track) {
                return track;
            }
        }

        let middle = stops.len() / 2;
        let parameter = lerp([stops[middle - 1], stops[middle]], OFF_CENTER);
        let point = curve.at(parameter);
        let feet = self.likely_feet(point);
        for &foot in feet.iter().take(MAX_ANCHORS) {
            let track = walk_from(Node { parameter, point, foot }, WhenLost::Continue);
            if self.accepts(&track) {
                return track;
            }
        }

        walk_from(Node { parameter, point, foot: feet[0] }, WhenLost::Jump)
    }

    /// The node at `parameter`, with the foot that `seed` leads to.
    fn node_near(&self, curve: &Curve, parameter: f64, seed: Vec2) -> Node {
        let point = curve.at(parameter);
        Node { parameter, point, foot: self.project_near(point, seed) }
    }

    fn accepts(&self, track: &Track) -> bool {
        self.clearly_nearer_foot(track.worst()).is_none()
    }

    /// A foot for the node's point that is so much nearer that the node's own foot must be wrong.
    fn clearly_nearer_foot(&self, node: &Node) -> Option<Foot> {
        // A foot that would rival even an exact one needs no search.
        if node.foot.distance <= self.rival_distance(0.0) {
            return None;
        }
        let nearest = self.project_point(node.point);
        (node.foot.distance > self.rival_distance(nearest.distance)).then_some(nearest)
    }
}

/// The state of one attempt to make a track.
struct Walk<'a> {
    projector: &'a Projector<'a>,
    curve: &'a Curve,
    stops: &'a [f64],
    when_lost: WhenLost,
    halvings_left: usize,
    /// A search has shown that the curve is really this far from the surface somewhere. A similar
    /// gap elsewhere is therefore no reason to search again.
    known_gap: f64,
}

impl<'a> Walk<'a> {
    fn new(
        projector: &'a Projector<'a>,
        curve: &'a Curve,
        stops: &'a [f64],
        when_lost: WhenLost,
    ) -> Self {
        let halvings_left = BASE_HALVINGS + HALVINGS_PER_STOP * stops.len();
        Self { projector, curve, stops, when_lost, halvings_left, known_gap: 0.0 }
    }

    /// Walks from `anchor` to both ends of the curve. The anchor is left out of the track, since
    /// each node becomes a knot.
    fn both_ways_from(mut self, anchor: Node) -> Track {
        let first_after = self.stops.partition_point(|&stop| stop < anchor.parameter);
        let (before, after) = self.stops.split_at(first_after);

        let mut nodes = self.visit(anchor, before.iter().rev().copied());
        nodes.reverse();
        nodes.extend(self.visit(anchor, after.iter().copied()));
        Track { nodes }
    }

    /// Makes a node at each of `stops`, and halves the steps between them until they are straight.
    /// Once a step cannot be halved any more, it is taken as it is.
    fn visit(&mut self, mut last: Node, stops: impl Iterator<Item = f64>) -> Vec<Node> {
        let mut nodes = Vec::new();

        // The ends of the steps that are still to take, with their depths. The next is on top.
        let mut pending = Vec::new();
        for stop in stops {
            pending.push((stop, 0));
            while let Some((parameter, depth)) = pending.pop() {
                let next = self.projector.node_near(self.curve, parameter, last.foot.uv);
                let jump = self.jump_target(&next);

                let middle = last.parameter.midpoint(parameter);
                let can_halve = depth < MAX_DEPTH
                    && self.halvings_left > 0
                    && middle != last.parameter
                    && middle != parameter;
                if can_halve && (jump.is_some() || !self.is_straight(&last, &next)) {
                    self.halvings_left -= 1;
                    pending.push((parameter, depth + 1));
                    pending.push((middle, depth + 1));
                } else {
                    last = Node { foot: jump.unwrap_or(next.foot), ..next };
                    nodes.push(last);
                }
            }
        }
        nodes
    }

    /// The foot that `node` should have instead of its own, if the walk has lost the curve and is
    /// allowed to jump.
    fn jump_target(&mut self, node: &Node) -> Option<Foot> {
        let is_gap_expected = node.foot.distance <= self.projector.rival_distance(self.known_gap);
        if self.when_lost == WhenLost::Continue || is_gap_expected {
            return None;
        }

        let nearer = self.projector.clearly_nearer_foot(node);
        let real_gap = nearer.unwrap_or(node.foot).distance;
        self.known_gap = self.known_gap.max(real_gap);
        nearer.map(|foot| self.projector.in_period_of(foot, node.foot.uv))
    }

    /// Whether the curve, and the surface under it, are nearly straight between two nodes.
    ///
    /// Each is tested by the midpoint rule: its derivative in the middle must predict its chord. A
    /// step that has skipped a turn fails, since the derivative predicts the whole way round.
    fn is_straight(&self, from: &Node, to: &Node) -> bool {
        // A curve that is off its surface says nothing about detail that is finer than its gap.
        let gap = from.foot.distance.min(to.foot.distance);
        let resolution = self.projector.tolerance + gap;

        let (_, derivative) = self.curve.evaluate(from.parameter.midpoint(to.parameter));
        let curve_prediction = derivative * (to.parameter - from.parameter);
        let curve_chord = to.point - from.point;
        if curve_prediction.length().max(curve_chord.length()) <= resolution {
            return true;
        }

        let [_, du, dv] = self.projector.surface.evaluate(from.foot.uv.midpoint(to.foot.uv));
        let step = to.foot.uv - from.foot.uv;
        let surface_prediction = du * step.x + dv * step.y;
        let surface_chord = to.foot.point - from.foot.point;

        predicts(curve_prediction, curve_chord, resolution)
            && predicts(surface_prediction, surface_chord, resolution)
    }
}

/// Whether `prediction` is near enough to `chord`. Numbers that have overflowed pass, since halving
/// is no cure for them.
fn predicts(prediction: Vec3, chord: Vec3, resolution: f64) -> bool {
    let error = prediction.distance(chord);
    !error.is_finite() || error <= STRAIGHTNESS * chord.length() + resolution
}
