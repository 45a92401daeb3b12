//! A closed curve, measured along its length so that it can be compared with others and cut.

use crate::math::Vec3;
use crate::shape::numeric::tolerance::MIN_CORNER_ANGLE;
use crate::shape::numeric::{fraction_of, lerp, subdivide, width};
use crate::shape::{Curve, CurveKind};

/// The curved pieces of a ring share about this many samples, or have two in each span if that is
/// more. It gives lengths to about five digits.
const SAMPLES: usize = 256;

/// A cut moves onto a sample that is within this fraction of the ring's length. Each knot is a
/// sample, so the rounding of an alignment leaves no sliver of a span.
const CUT_SNAP: f64 = 1e-6;

/// A cut also moves by no more than this fraction of the way between two samples.
const MAX_CUT_SHIFT: f64 = 1e-2;

/// A closed curve. A *position* on it is a fraction of its length from its start, and repeats with
/// a period of 1.
#[derive(Clone)]
pub(in crate::shape) struct Ring {
    /// Its smooth pieces, in order.
    pieces: Vec<Curve>,
    /// Both ends of each piece, and points between them.
    samples: Vec<Sample>,
    /// The position at which each piece starts. It is empty if the ring is smooth all round.
    pub corners: Vec<f64>,
    /// The centroid of the curve.
    pub center: Vec3,
    /// The unit normal about which it runs counter-clockwise, or zero if it encloses no area.
    pub normal: Vec3,
}

#[derive(Clone, Copy)]
struct Sample {
    piece: usize,
    parameter: f64,
    position: f64,
    point: Vec3,
}

impl Ring {
    /// Leaves out pieces that are no larger than `tolerance`. Returns `None` if that is all of them.
    pub fn new(curve: &Curve, tolerance: f64) -> Option<Self> {
        let mut pieces = curve.smooth_pieces();
        pieces.retain(|piece| piece.bounds().diagonal() > tolerance);

        let last = pieces.last()?;
        let (_, arriving) = last.evaluate(last.range()[1].next_down());
        let (_, leaving) = pieces[0].evaluate(pieces[0].range()[0]);
        let is_smooth_at_start =
            arriving.normalize().distance(leaving.normalize()) <= MIN_CORNER_ANGLE;
        let is_smooth = is_smooth_at_start && pieces.len() == 1;
        if is_smooth_at_start && !is_smooth && matches!(curve.kind(), CurveKind::Nurbs(_)) {
            // The spline starts between two corners, so its first and last pieces are one.
            let last = pieces.pop()?;
            pieces[0] = Curve::composite_unchecked(vec![last, pieces[0].clone()]);
        }

        let samples = sample_pieces(&pieces)?;
        let mut corners = Vec::new();
        if !is_smooth {
            corners.extend(samples.chunk_by(|a, b| a.piece == b.piece).map(|run| run[0].position));
        }

        let origin = samples[0].point;
        let mut center = origin;
        let mut area = Vec3::ZERO;
        for pair in samples.windows(2) {
            let [start, end] = [pair[0].point - origin, pair[1].point - origin];
            center += start.midpoint(end) * (pair[1].position - pair[0].position);
            area += start.cross(end);
        }
        Some(Self { pieces, samples, corners, center, normal: area.normalize_or_zero() })
    }

    /// Points along it, in order. Each corner is there twice, and so is the start.
    pub fn points(&self) -> impl Iterator<Item = Vec3> {
        self.samples.iter().map(|sample| sample.point)
    }

    /// The widest gap between one piece and the next.
    pub fn widest_gap(&self) -> f64 {
        let next_pieces = self.pieces.iter().cycle().skip(1);
        let joints = self.pieces.iter().zip(next_pieces);
        joints.map(|(piece, next)| piece.ends()[1].distance(next.ends()[0])).fold(0.0, f64::max)
    }

    pub fn at(&self, position: f64) -> Vec3 {
        let position = position.rem_euclid(1.0);
        let [start, end] = samples_around(&self.samples, position);
        let fraction = fraction_of([start.position, end.position], position);
        self.pieces[start.piece].at(lerp([start.parameter, end.parameter], fraction))
    }

    /// The part between two increasing positions, which must have no corner between them.
    pub fn part(&self, range: [f64; 2]) -> Curve {
        if self.corners.is_empty() {
            return self.smooth_part(range);
        }

        // The middle picks the piece, since rounding may put an end on the wrong side of a corner.
        let middle = lerp(range, 0.5);
        let [Sample { piece, .. }, _] = samples_around(&self.samples, middle.rem_euclid(1.0));
        let first = self.samples.partition_point(|sample| sample.piece < piece);
        let past_last = self.samples.partition_point(|sample| sample.piece <= piece);
        let samples = &self.samples[first..past_last];
        self.pieces[piece].part(range.map(|end| cut_parameter(samples, end - middle.floor())))
    }

    /// As [`Ring::part`], for a ring of one piece. The part may run on past the curve's end.
    fn smooth_part(&self, range: [f64; 2]) -> Curve {
        let curve = &self.pieces[0];
        let [first, last] = curve.range();
        let [start, end] = range.map(|end| cut_parameter(&self.samples, end.rem_euclid(1.0)));

        // The two ends of a whole turn must not be parted by rounding.
        let end = if width(range) > 1.0 - CUT_SNAP { start } else { end };
        let start = if start == last { first } else { start };
        let end = if end == first { last } else { end };
        if start < end {
            return curve.part([start, end]);
        }

        match curve.kind() {
            // One arc gets the same knots and weights wherever it starts, and two would not.
            CurveKind::Circle { .. } | CurveKind::Ellipse { .. } => {
                curve.part([start, end + (last - first)])
            }
            _ => Curve::composite_unchecked(vec![
                curve.part([start, last]),
                curve.part([first, end]),
            ]),
        }
    }
}

/// Returns `None` if the pieces have no length that can be computed.
fn sample_pieces(pieces: &[Curve]) -> Option<Vec<Sample>> {
    let mut samples: Vec<Sample> = Vec::new();
    let mut length = 0.0;
    for (piece, curve) in pieces.iter().enumerate() {
        let mut parameters = curve.breaks();
        if curve.as_line().is_none() {
            let per_span = SAMPLES / pieces.len() / (parameters.len() - 1);
            parameters = subdivide(&parameters, per_span.max(2));
        }

        let mut previous = curve.at(parameters[0]);
        for parameter in parameters {
            let point = curve.at(parameter);
            length += point.distance(previous);
            samples.push(Sample { piece, parameter, position: length, point });
            previous = point;
        }
    }

    for sample in &mut samples {
        sample.position /= length;
    }
    length.is_normal().then_some(samples)
}

/// The samples before and after `position`, or the first or last two if it is beyond them.
fn samples_around(samples: &[Sample], position: f64) -> [Sample; 2] {
    let next = samples.partition_point(|sample| sample.position <= position);
    let next = next.clamp(1, samples.len() - 1);
    [samples[next - 1], samples[next]]
}

/// The parameter at which to cut the piece that has these samples.
fn cut_parameter(samples: &[Sample], position: f64) -> f64 {
    let [start, end] = samples_around(samples, position);
    let positions = [start.position, end.position];
    let snap = CUT_SNAP.min(MAX_CUT_SHIFT * width(positions));
    if position <= start.position + snap {
        start.parameter
    } else if position >= end.position - snap {
        end.parameter
    } else {
        lerp([start.parameter, end.parameter], fraction_of(positions, position))
    }
}
