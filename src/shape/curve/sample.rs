//! Where to sample a curve, and the polylines and boxes that the samples give.
//!
//! There are three densities. [`Curve::breaks`] cuts a curve into smooth spans,
//! [`Curve::sample_parameters`] adds a few parameters to each span, and [`Curve::flatten`] adds as
//! many as a tolerance needs.

use std::f64::consts::FRAC_PI_4;

use super::{Curve, CurveKind, segment_index};
use crate::error::Result;
use crate::math::{Bounds, Vec3};
use crate::shape::numeric::{
    breaks_within, divide, divide_by_step, lerp, nearest_on_segment, spans, subdivide,
};
use crate::shape::require::coordinates_in_range;
use crate::shape::{NurbsCurve, Surface};

/// A span of a circle or an ellipse sweeps at most this many radians, over which a cubic or a
/// quadrature rule follows it well.
const MAX_SPAN_ANGLE: f64 = FRAC_PI_4;

/// The most spans of a circle or an ellipse. They are enough for two turns.
const MAX_ARC_SPANS: usize = 16;

/// The number of spans of a hyperbola or a parabola, each of which turns by less than a half turn.
const OPEN_CONIC_SPANS: usize = 4;

/// About the least and the most spans of a curve on a surface, unless its parameter curve has more.
/// The surface may bend even a straight line, and the upper limit bounds the work on a long coil.
const MIN_SPANS_ON_SURFACE: usize = 16;
const MAX_SPANS_ON_SURFACE: usize = 4096;

/// [`Curve::sample_parameters`] cuts each curved span into this many pieces. A curve that has only
/// a few spans gets up to about `EXTRA_SAMPLE_PIECES` more in all, since each of them may turn a
/// lot.
const SAMPLE_PIECES_PER_SPAN: usize = 2;
const EXTRA_SAMPLE_PIECES: usize = 8;

/// How often a span may be halved for a polyline, which makes 4,096 lines of it.
const MAX_FLATTEN_DEPTH: usize = 12;

/// The fractions of a piece at which it is compared with its chord. The middle is the likeliest to
/// stray, but an S-shaped piece crosses its chord there.
const CHORD_PROBES: [f64; 3] = [0.5, 0.25, 0.75];

/// The probes must be within this fraction of the tolerance, since the farthest point of a piece
/// may lie between them.
const CHORD_SAFETY_FACTOR: f64 = 0.9;

/// A point of a curve, with its parameter.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub parameter: f64,
    pub point: Vec3,
}

impl Curve {
    /// Points on the curve, from its start to its end, whose polyline stays within `tolerance` of
    /// it. No span of the curve is cut into more than 4,096 lines, even if that misses the
    /// tolerance.
    pub fn to_polyline(&self, tolerance: f64) -> Vec<[f64; 3]> {
        self.flatten(tolerance).into_iter().map(|(_, point)| point.into()).collect()
    }

    /// As [`Curve::to_polyline`], but each point comes after its parameter.
    ///
    /// This is adaptive subdivision: each span is halved until every piece is near its chord. Each
    /// break is a point of the result, so corners are kept.
    pub(in crate::shape) fn flatten(&self, tolerance: f64) -> Vec<(f64, Vec3)> {
        let max_depth = if self.has_straight_spans() { 0 } else { MAX_FLATTEN_DEPTH };
        let mut start = self.sample(self.range[0]);
        let mut polyline = vec![(start.parameter, start.point)];

        // The ends of the pieces that are still to do, with their depths. The next is on top.
        let mut pending = Vec::new();
        for &span_end in &self.breaks()[1..] {
            pending.push((self.sample(span_end), 0));
            while let Some((end, depth)) = pending.pop() {
                if depth < max_depth && self.strays_from_chord(start, end, tolerance) {
                    let middle = self.sample(lerp([start.parameter, end.parameter], 0.5));
                    pending.push((end, depth + 1));
                    pending.push((middle, depth + 1));
                } else {
                    polyline.push((end.parameter, end.point));
                    start = end;
                }
            }
        }
        polyline
    }

    fn strays_from_chord(&self, start: Sample, end: Sample, tolerance: f64) -> bool {
        CHORD_PROBES.into_iter().any(|fraction| {
            let point = self.at(lerp([start.parameter, end.parameter], fraction));
            let on_chord = nearest_on_segment(start.point, end.point, point);
            point.distance(on_chord) > CHORD_SAFETY_FACTOR * tolerance
        })
    }

    pub(super) fn sample(&self, parameter: f64) -> Sample {
        Sample { parameter, point: self.at(parameter) }
    }

    fn has_straight_spans(&self) -> bool {
        matches!(*self.kind, CurveKind::Line { .. } | CurveKind::Polyline { .. })
    }

    /// The parameters that cut the curve into spans that are smooth and turn little. They increase
    /// from the start of the range to its end, so there are at least two.
    ///
    /// On a curve on a surface, they do not mark where it crosses a crease of that surface.
    pub(in crate::shape) fn breaks(&self) -> Vec<f64> {
        let range = self.range;
        match &*self.kind {
            CurveKind::Line { .. } => range.into(),
            CurveKind::Circle { .. } | CurveKind::Ellipse { .. } => {
                divide_by_step(range, MAX_SPAN_ANGLE, MAX_ARC_SPANS)
            }
            CurveKind::Hyperbola { .. } | CurveKind::Parabola { .. } => {
                divide(range, OPEN_CONIC_SPANS).collect()
            }
            CurveKind::Polyline { points } => {
                let first = range[0] as usize;
                let past_last = (range[1] as usize).saturating_add(1).min(points.len());
                breaks_within(range, (first..past_last).map(|index| index as f64))
            }
            CurveKind::Nurbs(NurbsCurve(spline)) => {
                breaks_within(range, spline.knots_over(range).iter().copied())
            }
            CurveKind::Composite { segments, starts } => {
                // Only the segments in the range, or a short part would cost as much as the whole.
                let [first, last] = range.map(|end| segment_index(starts, end));
                let breaks_of = |index: usize| segments[index].breaks_from(starts[index]);
                breaks_within(range, (first..=last).flat_map(breaks_of))
            }
            CurveKind::Offset { base, .. } => base.part(range).breaks(),
            CurveKind::OnSurface { surface, parameter_curve } => {
                breaks_on_surface(surface, &parameter_curve.part(range))
            }
        }
    }

    /// The breaks of a segment that begins at the parameter `start` of a composite. The last is
    /// left out, since it is the next segment's start, which is known without rounding.
    fn breaks_from(&self, start: f64) -> impl Iterator<Item = f64> {
        let mut breaks = self.breaks();
        breaks.pop();
        breaks.into_iter().map(move |parameter| parameter - self.range[0] + start)
    }

    /// Enough parameters to show the curve's rough shape: its breaks, and a few in each curved
    /// span.
    pub(in crate::shape) fn sample_parameters(&self) -> Vec<f64> {
        let breaks = self.breaks();
        if self.has_straight_spans() {
            return breaks;
        }
        subdivide(&breaks, SAMPLE_PIECES_PER_SPAN + EXTRA_SAMPLE_PIECES / breaks.len())
    }

    /// The box of the points at [`Curve::sample_parameters`]. The curve may leave it by a little.
    pub(in crate::shape) fn bounds(&self) -> Bounds {
        match *self.kind {
            CurveKind::Line { .. } => self.ends().into_iter().collect(),
            _ => self.sample_parameters().into_iter().map(|parameter| self.at(parameter)).collect(),
        }
    }

    /// Returns an error if the point at some break has overflowed, or is too far out to work with.
    pub(in crate::shape) fn require_finite(&self) -> Result<()> {
        coordinates_in_range(self.breaks().into_iter().map(|parameter| self.at(parameter)))
    }
}

/// The breaks of the path that `parameter_curve` takes on `surface`.
///
/// A line in parameter space may go many times round a coil. So each span of `parameter_curve` is
/// cut into as many equal pieces as there are breaks of the surface between its ends, within
/// limits.
fn breaks_on_surface(surface: &Surface, parameter_curve: &Curve) -> Vec<f64> {
    let curve_breaks = parameter_curve.breaks();
    let uvs: Vec<Vec3> =
        curve_breaks.iter().map(|&parameter| parameter_curve.at(parameter)).collect();
    let uv_bounds: Bounds = uvs.iter().copied().collect();
    let surface_breaks = [0, 1].map(|axis| surface.breaks(axis, uv_bounds.range(axis)));

    let min_pieces = MIN_SPANS_ON_SURFACE / curve_breaks.len() + 1;
    let max_pieces = (MAX_SPANS_ON_SURFACE / curve_breaks.len()).max(min_pieces);

    let mut breaks = vec![curve_breaks[0]];
    for (span, ends) in spans(&curve_breaks).zip(uvs.windows(2)) {
        let [crossed_u, crossed_v] =
            [0, 1].map(|axis| count_between(&surface_breaks[axis], ends[0][axis], ends[1][axis]));
        let pieces = crossed_u.max(crossed_v).clamp(min_pieces, max_pieces);
        breaks.extend(divide(span, pieces).skip(1));
    }
    breaks
}

/// How many of `breaks` lie between two values, which may come in either order.
fn count_between(breaks: &[f64], first: f64, second: f64) -> usize {
    let count_below = |limit: f64| breaks.partition_point(|&value| value < limit);
    count_below(first).abs_diff(count_below(second))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Placement;

    fn unit_circle() -> Curve {
        Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 1.0).unwrap()
    }

    #[test]
    fn the_chords_of_a_circle_meet_the_tolerance_without_waste() {
        for tolerance in [1e-2, 1e-5] {
            for pair in unit_circle().flatten(tolerance).windows(2) {
                let sagitta = 1.0 - pair[0].1.midpoint(pair[1].1).length();
                assert!(sagitta <= tolerance && sagitta > tolerance / 5.0, "{sagitta:e}");
            }
        }
    }

    #[test]
    fn a_curve_that_crosses_its_chord_in_the_middle_is_still_halved() {
        let points = [[0.0; 3], [1.0, 1.0, 0.0], [2.0, -1.0, 0.0], [3.0, 0.0, 0.0]];
        assert!(Curve::bezier(points).unwrap().to_polyline(0.01).len() > 4);
    }

    #[test]
    fn a_tolerance_of_zero_stops_at_the_depth_limit() {
        let one_span = unit_circle().trimmed([0.0, 0.5]).unwrap();
        assert_eq!(one_span.to_polyline(0.0).len(), 4096 + 1);
    }

    #[test]
    fn a_trimmed_polyline_keeps_just_its_corners() {
        let square = [[0.0; 3], [2.0, 0.0, 0.0], [2.0, 2.0, 0.0], [0.0, 2.0, 0.0]];
        let part = Curve::polygon(square).unwrap().trimmed([0.5, 2.0]).unwrap();
        assert_eq!(part.to_polyline(0.0), [[1.0, 0.0, 0.0], square[1], square[2]]);
    }

    #[test]
    fn a_composite_has_the_shifted_breaks_of_its_segments() {
        let line = Curve::line_unchecked(Vec3::ZERO, Vec3::X);
        let arc = unit_circle().trimmed([2.0, 3.0]).unwrap();
        assert_eq!(Curve::composite_unchecked(vec![line, arc]).breaks(), [0.0, 1.0, 1.5, 2.0]);
    }

    #[test]
    fn a_helix_gets_spans_for_each_of_its_turns() {
        let cylinder = Surface::cylinder(Placement::IDENTITY, 1.0).unwrap();
        let five_turns = Curve::line_unchecked(Vec3::ZERO, Vec3::new(5.0 * 360.0, 1.0, 0.0));
        let helix = Curve::on_surface(&cylinder, &five_turns).unwrap();
        assert_eq!(helix.breaks().len(), 5 * 8 + 1);
    }
}
