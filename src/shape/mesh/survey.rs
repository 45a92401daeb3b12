//! Measuring how a curve, or a family of lines on a surface, bends along its parameter.

use super::fineness::Fineness;
use crate::math::Vec3;
use crate::shape::numeric::{lerp, spans, subdivide, width};

/// Each span is surveyed in this many intervals. A curve that has only a few spans gets up to about
/// `EXTRA_INTERVALS` more in all, since each of them may turn a lot.
const INTERVALS_PER_SPAN: usize = 2;
const EXTRA_INTERVALS: usize = 6;

/// The ends of a span are probed this fraction of an interval inside it, so that the tangent is the
/// span's own and not that of its neighbor.
const INSET: f64 = 1e-6;

/// A kink is a corner if it takes this much of a step by itself. A lesser one counts as bending.
const MIN_CORNER_STEPS: f64 = 0.7;

/// What is known of one point of a line. A curve in space has a zero normal, and where a direction
/// is not defined, it is zero too.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub point: Vec3,
    pub tangent: Vec3,
    pub normal: Vec3,
}

/// What one interval of the parameter needs, on the line that needs most.
#[derive(Clone, Copy, Default)]
pub(super) struct Interval {
    pub length: f64,
    pub steps_by_angle: f64,
    pub steps_by_sag: f64,
    /// Whether a vertex must lie at its start.
    pub starts_at_corner: bool,
}

/// The bending of some lines that share a parameter.
pub(super) struct Survey {
    /// The ends of the intervals, in increasing order.
    pub parameters: Vec<f64>,
    pub intervals: Vec<Interval>,
    /// The most that the normal jumps from one span to the next, in radians.
    pub sharpest_crease: f64,
    intervals_per_span: usize,
    fineness: Fineness,
}

impl Survey {
    /// A survey of no line yet, for lines that are smooth between `breaks`.
    pub fn new(breaks: &[f64], fineness: Fineness) -> Self {
        Self::with_intervals(breaks, INTERVALS_PER_SPAN + EXTRA_INTERVALS / breaks.len(), fineness)
    }

    pub fn with_intervals(breaks: &[f64], intervals_per_span: usize, fineness: Fineness) -> Self {
        let parameters = subdivide(breaks, intervals_per_span);
        let intervals = vec![Interval::default(); parameters.len() - 1];
        Self { parameters, intervals, sharpest_crease: 0.0, intervals_per_span, fineness }
    }

    /// Walks along one line, and raises the needs of each interval to those of that line.
    pub fn add_line(&mut self, mut probe: impl FnMut(f64) -> Probe) {
        let mut previous: Option<[Probe; 2]> = None;
        for (index, range) in spans(&self.parameters).enumerate() {
            let starts_span = index % self.intervals_per_span == 0;
            let ends_span = (index + 1) % self.intervals_per_span == 0;
            let start = match previous {
                Some([_, end]) if !starts_span => end,
                _ => probe(lerp(range, INSET)),
            };
            let end = probe(if ends_span { range[1] - INSET * width(range) } else { range[1] });

            let mut bend = Bend::between(&start, &end);
            let interval = &mut self.intervals[index];
            if let Some([before, joint]) = previous.filter(|_| starts_span) {
                let crease = joint.normal.angle_to(start.normal);
                let kink = joint.tangent.angle_to(start.tangent).max(crease);
                let shorter_side = before.point.distance(joint.point).min(bend.length);
                if is_corner(kink, shorter_side, self.fineness) {
                    interval.starts_at_corner = true;
                } else {
                    bend.turn += kink;
                }
                self.sharpest_crease = self.sharpest_crease.max(crease);
            }

            interval.cover(&bend, self.fineness);
            previous = Some([start, end]);
        }
    }

    /// The sum of one figure over all the intervals.
    pub fn total(&self, figure: impl Fn(&Interval) -> f64) -> f64 {
        self.intervals.iter().map(figure).sum()
    }
}

/// A chord that cuts off a kink misses it by half its angle times the side that it spans.
fn is_corner(kink: f64, shorter_side: f64, fineness: Fineness) -> bool {
    let steps = (kink / fineness.max_turn()).max(kink * shorter_side / fineness.deflection);
    steps >= MIN_CORNER_STEPS
}

/// How a line bends between two probes. The angles are in radians.
struct Bend {
    length: f64,
    /// How far the tangent turns, by way of the chord, so that an S shape counts too.
    turn: f64,
    /// How far the normal turns about the chord.
    twist: f64,
}

impl Bend {
    fn between(start: &Probe, end: &Probe) -> Self {
        let chord = end.point - start.point;
        let direction = chord.normalize_or_zero();
        Self {
            length: chord.length(),
            turn: start.tangent.angle_to(direction) + direction.angle_to(end.tangent),
            twist: start.normal.cross(end.normal).dot(direction).abs(),
        }
    }
}

impl Interval {
    /// `max` passes over NaN, so a line that is not finite adds nothing.
    fn cover(&mut self, &Bend { length, turn, twist }: &Bend, fineness: Fineness) {
        // The diagonal of a twisted cell sags as an arc would that turned twice as far.
        let by_sag = fineness.steps_by_sag(length, turn.max(2.0 * twist));
        let by_angle = fineness.steps_by_angle(length, turn.max(twist));

        self.length = self.length.max(length);
        self.steps_by_sag = self.steps_by_sag.max(by_sag);
        self.steps_by_angle = self.steps_by_angle.max(by_angle);
    }
}
