//! The two ways to make a parameter curve reach a point: moving its end, and adding a bridge.

use crate::math::{Vec2, Vec3, Vec4};
use crate::shape::Curve;
use crate::shape::numeric::{Spline, width};

/// An end may move by this fraction of its curve's length. A wider gap is no error of the curve but
/// a missing piece, and a move would take the curve off its edge for much of its length.
const MAX_MOVE: f64 = 0.02;

/// The end of a line may move along it by this fraction of its length, since that keeps its path.
const MAX_SLIDE: f64 = 0.5;

/// A move fades out along the control polygon over this many times its own length. So no side of
/// the polygon turns by more than 15 degrees, and crowded control points do not fold over.
const FADE_LENGTH: f64 = 4.0;

/// A curve that has no exact spline is fitted to this fraction of the move.
const FIT_BY_MOVE: f64 = 0.1;

/// But not closer than this fraction of its length, which would take very many control points.
const FIT_BY_LENGTH: f64 = 1e-8;

/// A bridge's range is at least this fraction of its curve's, so that it is not lost in rounding.
const MIN_BRIDGE_RANGE: f64 = 1e-4;

/// The fractions of a curve whose chords give its rough length.
const LENGTH_SAMPLES: [f64; 4] = [0.0, 0.35, 0.7, 1.0];

/// One of the two ends of a curve.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    First,
    Last,
}

impl End {
    /// Where this end of a parameter curve is.
    pub fn of(self, curve: &Curve) -> Vec2 {
        let [start, end] = curve.range();
        curve.at(if self == Self::First { start } else { end }).xy()
    }
}

/// Whether a curve is too short for an end to be moved by `distance`, other than along a line.
pub(super) fn is_short_beside(curve: &Curve, distance: f64) -> bool {
    distance > MAX_MOVE * rough_length(curve)
}

/// The curve with one end moved to `target`, and the other where it was. A line stays a line, and
/// any other curve becomes a spline. Returns `None` if the move is too long for the curve.
pub(super) fn with_end_at(curve: &Curve, end: End, target: Vec2) -> Option<Curve> {
    let shift = target - end.of(curve);
    if shift == Vec2::ZERO {
        return Some(curve.clone());
    }

    let mut ends = curve.ends();
    let chord = (ends[1] - ends[0]).xy();
    let moved = if end == End::First { &mut ends[0] } else { &mut ends[1] };
    *moved = target.extend(moved.z);

    if curve.as_line().is_some() {
        let sideways = chord.normalize_or_zero().perp_dot(shift).abs();
        let is_too_far =
            is_short_beside(curve, sideways) || shift.length() > MAX_SLIDE * chord.length();
        return (!is_too_far).then(|| Curve::line_unchecked(ends[0], ends[1]));
    }
    if is_short_beside(curve, shift.length()) {
        return None;
    }

    let tolerance = (FIT_BY_MOVE * shift.length()).max(FIT_BY_LENGTH * rough_length(curve));
    let (mut spline, _) = curve.to_spline(tolerance).value;
    match end {
        End::First => drag(spline.points.iter_mut(), shift),
        End::Last => drag(spline.points.iter_mut().rev(), shift),
    }

    // The conversion rounds, and must not open the joint at the other end.
    for (index, position) in [0, spline.points.len() - 1].into_iter().zip(ends) {
        spline.points[index] = Vec4::weighted(position, spline.points[index].w);
    }
    Some(Curve::from_spline(spline))
}

/// Moves the first of some control points by `shift`, and those near it by less and less.
fn drag<'a>(points: impl Iterator<Item = &'a mut Vec4>, shift: Vec2) {
    let reach = FADE_LENGTH * shift.length();
    let mut previous: Option<Vec3> = None;
    let mut distance = 0.0;
    for point in points {
        let position = point.position();
        distance += previous.map_or(0.0, |previous| previous.distance(position));
        if distance >= reach {
            break;
        }
        *point = Vec4::weighted(position + (shift * (1.0 - distance / reach)).extend(0.0), point.w);
        previous = Some(position);
    }
}

/// The composite of a curve and a straight piece from one of its ends to `target`. The piece is run
/// at about the curve's speed, so that the whole still keeps pace with its edge.
pub(super) fn bridged(curve: &Curve, end: End, target: Vec2) -> Curve {
    let fraction = end.of(curve).distance(target) / rough_length(curve);
    let range = [0.0, width(curve.range()) * fraction.clamp(MIN_BRIDGE_RANGE, 1.0)];
    let bridge = |from: Vec3, to: Vec3| {
        Curve::from_spline(Spline::bezier(range, 1, vec![from.extend(1.0), to.extend(1.0)]))
    };

    let [first, last] = curve.ends();
    Curve::composite_unchecked(match end {
        End::First => vec![bridge(target.extend(first.z), first), curve.clone()],
        End::Last => vec![curve.clone(), bridge(last, target.extend(last.z))],
    })
}

/// A lower bound of a parameter curve's length, which is near it unless the curve winds a lot.
fn rough_length(curve: &Curve) -> f64 {
    let points = LENGTH_SAMPLES.map(|fraction| curve.at_fraction(fraction).xy());
    points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}
