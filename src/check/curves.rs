//! Points, directions and the simple curves. Conics, composites and B-splines have their own files.

use super::checker::{Checker, rounded};
use super::curve_summary::{Chain, CurveSummary};
use super::summary::{Summary, SummaryCache};
use super::{Rule, conics};
use crate::entities::{
    CircularArc, ClosedPolyline, ConicArc, Direction, InfiniteLine, Line, OffsetCurve, OffsetKind,
    Point, Points, Polyline, Ray, SplineCurve, SplineKind,
};
use crate::math::{Vec2, Vec3};

/// Checks the current entity. Infinite lines and offset curves get no summary.
pub(super) fn check(checker: &mut Checker<'_>, summaries: &SummaryCache) -> Option<Summary> {
    let (curve, matrix) = match checker.type_and_form() {
        (100, _) => {
            let arc: CircularArc = checker.read()?;
            (check_arc(checker, &arc), arc.transform)
        }
        (104, _) => {
            let arc: ConicArc = checker.read()?;
            (conics::check(checker, &arc)?, arc.transform)
        }
        (106, 11..=13) => {
            let polyline: Polyline = checker.read()?;
            (check_polyline(checker, &polyline.points)?, polyline.transform)
        }
        (106, 63) => {
            let polyline: ClosedPolyline = checker.read()?;
            let curve = check_polyline(checker, &polyline.points)?;
            checker.require_closed(curve.closing_gap(), "points", "the path");
            (curve, polyline.transform)
        }
        (110, 0) => {
            let line: Line = checker.read()?;
            check_line(checker, line.start, line.end);
            let [start, end] = [line.start, line.end].map(Vec3::from);
            (CurveSummary::through(&[start, start.midpoint(end), end])?, line.transform)
        }
        (110, 1) => {
            let ray: Ray = checker.read()?;
            check_line(checker, ray.start, ray.through);
            return None;
        }
        (110, _) => {
            let line: InfiniteLine = checker.read()?;
            check_line(checker, line.origin, line.through);
            return None;
        }
        (112, _) => {
            let spline: SplineCurve = checker.read()?;
            (check_spline(checker, &spline)?, spline.transform)
        }
        (116, _) => {
            let point: Point = checker.read()?;
            (CurveSummary::of_point(point.position.into()), point.transform)
        }
        (123, _) => {
            let Direction { vector } = checker.read()?;
            return checker.require_direction(vector, "vector").map(Summary::Direction);
        }
        (130, _) => {
            let offset: OffsetCurve = checker.read()?;
            check_offset(checker, &offset);
            return None;
        }
        _ => return None,
    };
    summaries.placed(curve, matrix).map(Summary::Curve)
}

fn check_line(checker: &mut Checker<'_>, first: [f64; 3], second: [f64; 3]) {
    if first == second {
        checker.warn_of_no_length();
    }
}

fn check_arc(checker: &mut Checker<'_>, arc: &CircularArc) -> CurveSummary {
    let [center, start, end] =
        [arc.center, arc.start, arc.end].map(|point| Vec2::from(point).extend(arc.z));
    let radius = arc.radius();
    let end_radius = center.distance(end);
    let difference = (radius - end_radius).abs();

    if radius == 0.0 && end_radius == 0.0 {
        checker.warn_of_no_length();
    } else if let Some(severity) =
        checker.distance_severity(difference, center, radius.max(end_radius))
    {
        let message = format!(
            "the radius is {} at the start, and differs by {} at the end; move the end onto the circle",
            rounded(radius),
            rounded(difference)
        );
        checker.report(Rule::ArcRadius, severity, "end", message);
    }

    // The ends are kept as the file gives them, since those are what must meet other curves.
    let angles = arc.angles_within(checker.model.header().resolution());
    let point_at = |angle: f64| (center.xy() + Vec2::from_angle(angle) * radius).extend(arc.z);
    CurveSummary { start, end, ..CurveSummary::sampled(angles, point_at) }
}

fn check_polyline(checker: &mut Checker<'_>, points: &Points) -> Option<CurveSummary> {
    let points = points.positions();
    if points.len() < 2 {
        let message = format!("a path needs 2 points, and this has {}; remove it", points.len());
        checker.error(Rule::EmptyList, "points", message);
        return None;
    }

    let curve = CurveSummary::through(&points)?;
    if curve.size() == 0.0 {
        checker.warn_of_no_length();
    }
    Some(curve)
}

fn check_spline(checker: &mut Checker<'_>, spline: &SplineCurve) -> Option<CurveSummary> {
    if !checker.require_breakpoints(&spline.breakpoints, "breakpoints") {
        return None;
    }
    if spline.continuity > 2 {
        checker.warn(Rule::IllegalCode, "continuity", "the continuity is above 2; use 0, 1 or 2");
    }
    if !matches!(spline.dimensions, 2 | 3) {
        let message = "the number of dimensions is not valid; use 2 for a planar curve, or else 3";
        checker.warn(Rule::IllegalCode, "dimensions", message);
    }
    if let Some(index) = spline.segments.iter().position(|cubics| has_extra_terms(spline, cubics)) {
        let message = format!(
            "segment {} has terms that the curve's kind or dimensions rule out; declare it cubic and spatial",
            index + 1
        );
        checker.warn(Rule::SplineSegments, "segments", message);
    }

    // Each segment's parameter starts at 0. Its cubics are evaluated by Horner's rule.
    let segments =
        spline.segments.iter().zip(spline.breakpoints.windows(2)).map(|(cubics, span)| {
            let point_at = |s: f64| cubics.map(|[a, b, c, d]| a + s * (b + s * (c + s * d))).into();
            Some(CurveSummary::sampled([0.0, span[1] - span[0]], point_at))
        });
    let Chain { whole, widest_gap } = CurveSummary::chain(segments);
    if let Some(gap) = widest_gap
        && let Some(severity) = checker.gap_severity(&gap)
    {
        checker.report(Rule::SplineSegments, severity, "segments", gap.segment_message());
    }
    Some(CurveSummary { pieces: 1, ..whole? })
}

/// Whether a segment has a nonzero coefficient that the spline's kind or dimensions rule out.
fn has_extra_terms(spline: &SplineCurve, [x, y, z]: &[[f64; 4]; 3]) -> bool {
    let terms = match spline.kind {
        SplineKind::Linear => 2,
        SplineKind::Quadratic => 3,
        _ => 4,
    };
    // In a planar curve, z is constant.
    let z_terms = if spline.dimensions == 2 { 1 } else { terms };

    let extra = [&x[terms..], &y[terms..], &z[z_terms..]];
    extra.into_iter().flatten().any(|&coefficient| coefficient != 0.0)
}

fn check_offset(checker: &mut Checker<'_>, offset: &OffsetCurve) {
    checker.require_unit_vector(offset.normal, "normal");
    if offset.range[0] >= offset.range[1] {
        checker.error(Rule::ParameterRange, "range", "the range is empty; make it increase");
    }

    if offset.kind == OffsetKind::Function {
        if offset.function.is_none() {
            let message = "this kind of offset needs a function; point to its curve";
            checker.error(Rule::NullPointer, "function", message);
        } else if !(1..=3).contains(&offset.function_coordinate) {
            let message = "the function has no such coordinate; use 1, 2 or 3, for x, y or z";
            checker.error(Rule::Index, "function_coordinate", message);
        }
    }
}
