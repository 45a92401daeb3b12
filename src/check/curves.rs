//! Points and curves, other than B-splines.

use super::checker::{Checker, LARGE, Spot, rounded};
use super::facts::{Fact, Facts};
use super::fix::Remedy;
use super::trace::{Gap, Trace, distance, loose_ends};
use super::{Rule, Severity};
use crate::entities::{
    CircularArc, ClosedPolyline, CompositeCurve, ConicArc, ConicForm, Direction, InfiniteLine,
    Line, OffsetCurve, OffsetKind, Point, Polyline, Ray, SplineCurve, SplineKind,
};
use crate::error::EntityId;
use crate::math::{Vector, length, unit};

/// How far an axis may be from unit length or a right angle. Open CASCADE allows as much.
pub(super) const AXIS_SLACK: f64 = 1e-4;

pub(super) fn check(checker: &mut Checker<'_>, facts: &Facts) -> Option<Fact> {
    let (trace, matrix) = match checker.graph.type_and_form(checker.index) {
        (100, _) => checker.read().map(|it: CircularArc| (arc(checker, &it), it.transform))?,
        (102, _) => return composite(checker, facts),
        (104, _) => checker.read().map(|it: ConicArc| (conic(checker, &it), it.transform))?,
        (106, 11..=13) => {
            let it: Polyline = checker.read()?;
            (polyline(checker, &it.points.positions()), it.transform)
        }
        (106, 63) => {
            let it: ClosedPolyline = checker.read()?;
            let trace = polyline(checker, &it.points.positions())?;
            checker.require_closed(trace.opening(), "points", "the path");
            (Some(trace), it.transform)
        }
        (110, 0) => {
            checker.read().map(|it: Line| (line(checker, it.start, it.end), it.transform))?
        }
        (110, 1) => checker.read().map(|it: Ray| line(checker, it.start, it.through)).and(None)?,
        (110, _) => {
            checker.read().map(|it: InfiniteLine| line(checker, it.origin, it.through)).and(None)?
        }
        (112, _) => checker.read().map(|it: SplineCurve| (spline(checker, &it), it.transform))?,
        (116, _) => {
            checker.read().map(|it: Point| (Some(Trace::point(it.position)), it.transform))?
        }
        (123, _) => {
            let Direction { vector } = checker.read()?;
            return checker.direction(vector, "vector").map(Fact::Direction);
        }
        (130, _) => checker.read().map(|it| offset(checker, &it)).and(None)?,
        _ => return None,
    };
    facts.placed(trace?, matrix).map(Fact::Curve)
}

impl Checker<'_> {
    /// `vector` at unit length, or else a finding.
    pub(super) fn direction(&mut self, vector: Vector, field: &'static str) -> Option<Vector> {
        let direction = unit(vector);
        if direction.is_none() {
            let message = "the vector is zero; give it a direction".to_owned();
            self.flag(Rule::Degenerate, self.gravity(), field.into(), message);
        }
        direction
    }

    /// As [`Checker::direction`], for a vector that should have unit length already.
    pub(super) fn axis(&mut self, vector: Vector, field: &'static str) -> Option<Vector> {
        let direction = self.direction(vector, field)?;
        if (length(vector) - 1.0).abs() > AXIS_SLACK {
            let message = format!("its length is {}; make it 1", rounded(length(vector)));
            self.warn(Rule::Axis, field, message);
        }
        Some(direction)
    }

    pub(super) fn grade_gap(&self, gap: &Gap) -> Option<Severity> {
        self.grade(gap.width(), gap.ends[0], gap.size)
    }

    pub(super) fn require_closed(&mut self, gap: Gap, field: &'static str, what: &str) {
        if let Some(severity) = self.grade_gap(&gap) {
            let message = format!("{what} ends {} from its start; close it", rounded(gap.width()));
            self.flag(Rule::OpenCurve, severity, field.into(), message);
        }
    }

    /// As [`Checker::require_closed`], for a curve that the entity at hand points to.
    pub(super) fn require_closed_curve(
        &mut self,
        facts: &Facts,
        id: EntityId,
        field: &'static str,
    ) {
        if let Some(trace) = facts.trace(id).filter(|_| !facts.is_shuffled(id)) {
            self.require_closed(trace.opening(), field, &format!("the curve {id}"));
        }
    }

    /// Whether the breakpoints rise, and make at least one segment.
    pub(super) fn breakpoints(&mut self, values: &[f64], field: &'static str) -> bool {
        if values.len() < 2 {
            self.error(
                Rule::EmptyList,
                field,
                "there is no segment; add one, or remove the entity",
            );
        } else if let Some(pair) = values.windows(2).find(|pair| pair[0] >= pair[1]) {
            let message = format!("{} follows {}; make the breakpoints increase", pair[1], pair[0]);
            self.error(Rule::KnotOrder, field, message);
        } else {
            return true;
        }
        false
    }
}

/// Nothing is lost with a curve of no length, so it is only a warning.
pub(super) fn no_length(checker: &mut Checker<'_>) {
    checker.warn(Rule::Degenerate, Spot::Whole, "the curve has no length; remove it");
}

fn line(checker: &mut Checker<'_>, start: Vector, end: Vector) -> Option<Trace> {
    if start == end {
        no_length(checker);
    }
    let inner = [0, 1, 2].map(|axis| (start[axis] + end[axis]) / 2.0);
    Trace::through(&[start, inner, end])
}

fn arc(checker: &mut Checker<'_>, arc: &CircularArc) -> Option<Trace> {
    let [center, start, end] = [arc.center, arc.start, arc.end].map(|[x, y]| [x, y, arc.z]);
    let (radius, other) = (arc.radius(), distance(center, end));
    if radius == 0.0 && other == 0.0 {
        no_length(checker);
    } else if let Some(severity) = checker.grade((radius - other).abs(), center, radius.max(other))
    {
        let message = format!(
            "the radius is {} at the start, and differs by {} at the end; move the end onto the circle",
            rounded(radius),
            rounded((other - radius).abs())
        );
        checker.flag(Rule::ArcRadius, severity, "end".into(), message);
    }
    let at =
        |angle: f64| [center[0] + radius * angle.cos(), center[1] + radius * angle.sin(), arc.z];
    let angles = arc.angles_within(checker.model.header().resolution());
    Some(Trace { start, end, ..Trace::sampled(angles, at)? })
}

fn conic(checker: &mut Checker<'_>, conic: &ConicArc) -> Option<Trace> {
    let ConicArc { a, b, c, d, e, f, z, .. } = *conic;
    let minor = a * c - b * b / 4.0;
    let determinant = f * minor + (b * d * e - a * e * e - c * d * d) / 4.0;
    let kind = match minor > 0.0 {
        _ if conic.is_parabola() => ConicForm::Parabola,
        true => ConicForm::Ellipse,
        false => ConicForm::Hyperbola,
    };
    if determinant == 0.0 || kind == ConicForm::Ellipse && determinant * (a + c) > 0.0 {
        checker.error(Rule::Conic, "a", "the coefficients describe no curve; correct them");
        return None;
    }
    if conic.form != kind {
        let (found, wanted) = (conic.form as i32, kind as i32);
        let message =
            format!("it is {found}, but the coefficients are those of form {wanted}; use that");
        checker.warn(Rule::WrongForm, Spot::Directory("form"), message);
        checker.offer(Remedy::Form(wanted));
    }
    let [start, end] = [conic.start, conic.end].map(|[x, y]| [x, y, z]);
    let center = match kind {
        ConicForm::Parabola => [0.0, 0.0, z],
        _ => [(b * e - 2.0 * c * d) / (4.0 * minor), (b * d - 2.0 * a * e) / (4.0 * minor), z],
    };
    let size = distance(start, center).max(distance(end, center));
    for (point @ [x, y, _], field) in [(start, "start"), (end, "end")] {
        let value = a * x * x + b * x * y + c * y * y + d * x + e * y + f;
        let miss = value.abs() / (2.0 * a * x + b * y + d).hypot(b * x + 2.0 * c * y + e);
        if let Some(severity) = checker.grade(miss, point, size) {
            let message = format!("the point is about {} off the conic; move it", rounded(miss));
            checker.flag(Rule::Conic, severity, field.into(), message);
        }
    }
    let is_turned = b.abs() > AXIS_SLACK * (a.abs() + c.abs());
    if is_turned || center[0].hypot(center[1]) > AXIS_SLACK * size {
        let message = "the conic is not in standard position; center it on the axes, and place it with a matrix";
        checker.warn(Rule::Conic, "b", message);
    } else if kind == ConicForm::Hyperbola {
        let axis = usize::from(f * a > 0.0);
        if start[axis] * end[axis] < 0.0 {
            checker.error(Rule::Conic, "end", "the ends are on different branches; move one");
        }
    }
    // An ellipse keeps within its longer axis, and the other kinds bend little beyond their ends.
    let reach = match kind {
        ConicForm::Ellipse => {
            let least = ((a + c).abs() - (a - c).hypot(b)) / 2.0;
            (determinant / minor / least).abs().sqrt()
        }
        _ => size,
    };
    let bounds = [-reach, reach].map(|reach| [center[0] + reach, center[1] + reach, z]);
    Some(Trace { bounds, ..Trace::through(&[start, end])? })
}

fn polyline(checker: &mut Checker<'_>, points: &[Vector]) -> Option<Trace> {
    if points.len() < 2 {
        let message = format!("a path needs 2 points, and has {}; remove it", points.len());
        checker.error(Rule::EmptyList, "points", message);
        return None;
    }
    Trace::through(points).inspect(|trace| {
        if trace.size() == 0.0 {
            no_length(checker);
        }
    })
}

fn spline(checker: &mut Checker<'_>, spline: &SplineCurve) -> Option<Trace> {
    if !checker.breakpoints(&spline.breakpoints, "breakpoints") {
        return None;
    }
    if spline.continuity > 2 {
        checker.warn(Rule::IllegalCode, "continuity", "it is above 2; use 0, 1 or 2");
    }
    if !matches!(spline.dimensions, 2 | 3) {
        checker.warn(Rule::IllegalCode, "dimensions", "use 2 for a planar curve, or else 3");
    }
    let order = match spline.kind {
        SplineKind::Linear => 2,
        SplineKind::Quadratic => 3,
        _ => 4,
    };
    let is_beyond = |[x, y, z]: &[[f64; 4]; 3]| {
        let unused =
            [&x[order..], &y[order..], &z[if spline.dimensions == 2 { 1 } else { order }..]];
        unused.into_iter().flatten().any(|&value| value != 0.0)
    };
    if let Some(at) = spline.segments.iter().position(is_beyond) {
        let message = format!(
            "segment {} has terms that the curve's kind or dimensions rule out; declare it cubic and spatial",
            at + 1
        );
        checker.warn(Rule::SplineSegments, "segments", message);
    }
    let pieces = spline.segments.iter().zip(spline.breakpoints.windows(2)).map(|(axes, span)| {
        let at = |s: f64| axes.map(|[a, b, c, d]| a + s * (b + s * (c + s * d)));
        Trace::sampled([0.0, span[1] - span[0]], at)
    });
    let (trace, gap) = Trace::joined(pieces);
    if let Some(gap) = gap
        && let Some(severity) = checker.grade_gap(&gap)
    {
        checker.flag(Rule::SplineSegments, severity, "segments".into(), gap_message(&gap));
    }
    Some(Trace { pieces: 1, ..trace? })
}

pub(super) fn gap_message(gap: &Gap) -> String {
    let (number, width) = (gap.before + 1, rounded(gap.width()));
    format!("segment {number} starts {width} from the end of the one before; make them meet")
}

fn offset(checker: &mut Checker<'_>, offset: &OffsetCurve) {
    checker.axis(offset.normal, "normal");
    if offset.range[0] >= offset.range[1] {
        checker.error(Rule::ParameterRange, "range", "the range is empty; make it increase");
    }
    if offset.kind == OffsetKind::Function {
        if offset.function.is_none() {
            checker.error(Rule::NullPointer, "function", "the offset needs a function; name one");
        } else if !(1..=3).contains(&offset.function_coordinate) {
            checker.error(Rule::Index, "function_coordinate", "use 1, 2 or 3, for x, y or z");
        }
    }
}

/// Its gaps are judged later, when the surfaces that it may lie on are known.
fn composite(checker: &mut Checker<'_>, facts: &Facts) -> Option<Fact> {
    let CompositeCurve { segments, transform } = checker.read()?;
    let is_point = |id: EntityId| matches!(checker.type_of(id), Some(116 | 132));
    if segments.len() < 2 && segments.iter().all(|only| is_point(only.id())) {
        checker.warn(Rule::EmptyList, "segments", "it holds no curve; remove it");
        return None;
    }
    let is_link = segments.len() == 2 && segments.iter().all(|end| is_point(end.id()));
    // One with no fact is in a cycle, or is unsound, and has a finding for that.
    if let Some(inner) =
        segments.iter().find(|&&it| matches!(facts.of(it), Some(Fact::Composite { .. })))
    {
        let message = format!("{inner} is a composite curve too; list its segments here instead");
        checker.warn(Rule::NestedComposite, "segments", message);
    }
    let (trace, gap) = Trace::joined(segments.iter().map(|&segment| facts.trace(segment)));
    let placement = facts.placement(transform)?;
    let gap = gap.filter(|_| !is_link);
    let ends = segments.iter().filter_map(|&it| facts.trace(it)).flat_map(|it| [it.start, it.end]);
    let large = gap.filter(|gap| gap.width() > LARGE * gap.size);
    let loose_ends = large.map(|gap| loose_ends(ends, gap.size));
    let widest = gap.map(|gap| Gap { ends: gap.ends.map(|end| placement.apply(end)), ..gap });
    let trace = trace.and_then(|trace| facts.placed(trace, transform));
    Some(Fact::Composite { trace, widest, loose_ends })
}
