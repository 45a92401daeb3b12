//! Closing the gaps of a path, by moving the ends of its curves.

use std::f64::consts::{PI, TAU};

use crate::error::Result;
use crate::math::{Vec3, Vec4};
use crate::shape::numeric::width;
use crate::shape::{Curve, CurveKind};

/// A curve whose ends miss their targets by less than this fraction of its size and its distance
/// from the origin stays as it is. That is the rounding of an arc's evaluation, with room to spare.
const END_ROUNDING: f64 = 1e-14;

/// A refitted arc must meet its ends to this fraction of its size. A very flat one does not, since
/// its center is far away. It is well below the default tolerance of a solid.
const ARC_END_ERROR: f64 = 1e-10;

/// A refitted arc may stray from the old one by this many times the move of its ends. One that is
/// nearly a full circle strays much farther, since its short chord sets its direction.
const MAX_ARC_DRIFT: f64 = 3.0;

/// The fractions of a refitted arc at which it is compared with the old one.
const ARC_SAMPLES: [f64; 2] = [0.25, 0.75];

/// A circle or an ellipse whose ends meet is completed if it sweeps more than this many radians.
/// The ends of a thin ellipse can be near each other after only half a turn.
const NEARLY_FULL_TURN: f64 = 1.5 * PI;

/// The move of a spline's end fades out over this many times its length, along the control polygon.
/// So control points that crowd at the end move with it, and it makes no hook.
const FADE_LENGTH: f64 = 10.0;

/// A curve with no exact spline is fitted to this fraction of the tolerance, so that the fit adds
/// little to the move.
const FIT_TOLERANCE: f64 = 1e-2;

/// How much is lost by moving the end of a curve, least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stiffness {
    Line,
    Spline,
    /// An arc changes its center and its radius.
    Arc,
    /// Any other curve becomes a spline.
    Other,
}

impl Stiffness {
    fn of(curve: &Curve) -> Self {
        match curve.kind() {
            CurveKind::Line { .. } => Self::Line,
            CurveKind::Nurbs(_) => Self::Spline,
            CurveKind::Circle { .. } => Self::Arc,
            _ => Self::Other,
        }
    }
}

/// Makes one path without gaps of `curves`, which are in order and run the same way. There must be
/// at least one.
pub(super) fn close(curves: &[Curve], is_closed: bool, tolerance: f64) -> Result<Curve> {
    if let [only] = curves {
        let [start, end] = only.ends();
        if !is_closed || has_ends(only, [start.midpoint(end); 2], END_ROUNDING) {
            return Ok(only.clone());
        }
        let is_round = matches!(only.kind(), CurveKind::Circle { .. } | CurveKind::Ellipse { .. });
        if is_round && width(only.range) > NEARLY_FULL_TURN {
            return Ok(only.part([only.range[0], only.range[0] + TAU]));
        }
    }

    let parts: Vec<Vec<Curve>> = curves.iter().map(simple_segments).collect();
    let mut targets: Vec<[Vec3; 2]> = curves.iter().map(Curve::ends).collect();
    let joint_count = if is_closed { curves.len() } else { curves.len() - 1 };
    for before in 0..joint_count {
        let after = (before + 1) % curves.len();
        let joint = meeting_point(&parts[before][parts[before].len() - 1], &parts[after][0]);
        targets[before][1] = joint;
        targets[after][0] = joint;
    }

    let mut path = Vec::with_capacity(curves.len());
    for (segments, ends) in parts.iter().zip(targets) {
        let segments = without_overrun_segments(segments, ends);
        for (index, segment) in segments.iter().enumerate() {
            let [own_start, own_end] = segment.ends();
            let start = if index == 0 { ends[0] } else { own_start };
            let end = if index == segments.len() - 1 { ends[1] } else { own_end };
            path.push(with_ends(segment, [start, end], tolerance)?);
        }
    }
    Ok(match &path[..] {
        [only] => only.clone(),
        _ => Curve::composite_unchecked(path),
    })
}

/// The parts of a curve that are neither composites nor polylines. There is at least one.
fn simple_segments(curve: &Curve) -> Vec<Curve> {
    let segments: Vec<Curve> = curve.segments().iter().flat_map(Curve::segments).collect();
    if segments.is_empty() { vec![curve.clone()] } else { segments }
}

/// Where the end of `before` and the start of `after` are to meet.
fn meeting_point(before: &Curve, after: &Curve) -> Vec3 {
    let [_, end] = before.ends();
    let [start, _] = after.ends();
    match Stiffness::of(before).cmp(&Stiffness::of(after)) {
        std::cmp::Ordering::Less => start,
        std::cmp::Ordering::Equal => end.midpoint(start),
        std::cmp::Ordering::Greater => end,
    }
}

/// Leaves out the first and last segments of a piece as far as its ends move, since they could be
/// turned round. At least one is kept.
fn without_overrun_segments(mut segments: &[Curve], [new_start, new_end]: [Vec3; 2]) -> &[Curve] {
    let [start, _] = segments[0].ends();
    let [_, end] = segments[segments.len() - 1].ends();
    let is_overrun = |segment: &Curve, from: Vec3, to: Vec3| {
        let is_near = |parameter: f64| segment.at(parameter).distance(from) <= from.distance(to);
        segment.sample_parameters().into_iter().all(is_near)
    };

    while segments.len() > 1 && is_overrun(&segments[0], start, new_start) {
        segments = &segments[1..];
    }
    while segments.len() > 1 && is_overrun(&segments[segments.len() - 1], end, new_end) {
        segments = &segments[..segments.len() - 1];
    }
    segments
}

/// The curve near `curve` that has these ends, of the same kind if that can be.
fn with_ends(curve: &Curve, ends: [Vec3; 2], tolerance: f64) -> Result<Curve> {
    if let CurveKind::Line { .. } = curve.kind() {
        return Ok(Curve::line_unchecked(ends[0], ends[1]));
    }
    if has_ends(curve, ends, END_ROUNDING) {
        return Ok(curve.clone());
    }
    if let CurveKind::Circle { .. } = curve.kind()
        && let Some(arc) = refitted_arc(curve, ends)
    {
        return Ok(arc);
    }

    let (mut spline, _) = curve.to_spline(FIT_TOLERANCE * tolerance).require_within(tolerance)?;
    move_first_point(&mut spline.points, ends[0]);
    spline.points.reverse();
    move_first_point(&mut spline.points, ends[1]);
    spline.points.reverse();
    Ok(Curve::from_spline(spline))
}

/// Whether a curve has these ends, to a fraction of its size and its distance from the origin.
fn has_ends(curve: &Curve, ends: [Vec3; 2], fraction: f64) -> bool {
    largest_move(curve, ends) <= fraction * (curve.bounds().diagonal() + ends[0].length())
}

fn largest_move(curve: &Curve, [new_start, new_end]: [Vec3; 2]) -> f64 {
    let [start, end] = curve.ends();
    start.distance(new_start).max(end.distance(new_end))
}

/// The arc through new ends and the old middle, which moves by their mean. Returns `None` if that
/// is not near the old arc.
fn refitted_arc(arc: &Curve, ends @ [start, end]: [Vec3; 2]) -> Option<Curve> {
    let [old_start, old_end] = arc.ends();
    let middle = arc.at_fraction(0.5) + (start - old_start).midpoint(end - old_end);
    let refitted = Curve::arc_through(start.into(), middle.into(), end.into()).ok()?;

    let max_drift = MAX_ARC_DRIFT * largest_move(arc, ends);
    let is_near = |fraction: f64| {
        arc.at_fraction(fraction).distance(refitted.at_fraction(fraction)) <= max_drift
    };
    let meets_ends = largest_move(&refitted, ends) <= ARC_END_ERROR * arc.bounds().diagonal()
        || has_ends(&refitted, ends, END_ROUNDING);
    (meets_ends && ARC_SAMPLES.into_iter().all(is_near)).then_some(refitted)
}

/// Moves the first of a clamped spline's homogeneous control points to `target`. The last stays.
fn move_first_point(points: &mut [Vec4], target: Vec3) {
    let places: Vec<Vec3> = points.iter().map(|point| point.xyz() / point.w).collect();
    let shift = target - places[0];
    let polygon_length: f64 = places.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
    let reach = polygon_length.min(FADE_LENGTH * shift.length());

    let mut distance = 0.0;
    for (point, leg) in points.iter_mut().zip(places.windows(2)) {
        if distance >= reach {
            break;
        }
        let moved = leg[0] + shift * (1.0 - distance / reach);
        *point = moved.extend(1.0) * point.w;
        distance += leg[0].distance(leg[1]);
    }
}
