//! Conic arcs (104).

use super::Rule;
use super::checker::{Checker, Location, rounded};
use super::curve_summary::CurveSummary;
use super::fix::Fix;
use super::tolerance::AXIS_TOLERANCE;
use crate::entities::{ConicArc, ConicForm};
use crate::math::{Bounds, ConicKind, Vec2};

/// Checks `arc`, and returns its summary before its matrix is applied.
///
/// The arc is not sampled. Its summary has the area of its chord, which is zero, and a square box
/// about its center.
pub(super) fn check(checker: &mut Checker<'_>, arc: &ConicArc) -> Option<CurveSummary> {
    let equation = arc.equation();
    let kind = arc.kind();
    if equation.is_degenerate(kind) {
        checker.error(Rule::Conic, "a", "the coefficients describe no curve; correct them");
        return None;
    }
    check_form(checker, arc.form, kind);

    // A parabola has no center, so its size is measured from the origin.
    let axes = equation.principal_axes();
    let center = if kind == ConicKind::Parabola { Vec2::ZERO } else { axes.center() };
    let [start, end] = [arc.start, arc.end].map(Vec2::from);
    let size = start.distance(center).max(end.distance(center));

    for (point, field) in [(start, "start"), (end, "end")] {
        let distance = equation.distance_estimate(point);
        if let Some(severity) = checker.distance_severity(distance, point.extend(arc.z), size) {
            let message =
                format!("the {field} is about {} off the conic; move it", rounded(distance));
            checker.report(Rule::Conic, severity, field, message);
        }
    }

    let is_rotated = arc.b.abs() > AXIS_TOLERANCE * (arc.a.abs() + arc.c.abs());
    let is_off_center = center.x.hypot(center.y) > AXIS_TOLERANCE * size;
    if is_rotated || is_off_center {
        let message = "the conic is not in standard position; center it on the axes, and place it with a matrix";
        checker.warn(Rule::Conic, "b", message);
    } else if kind == ConicKind::Hyperbola {
        check_branches(checker, arc);
    }

    // An ellipse keeps within its major axis, and the other kinds bend little beyond their ends.
    let reach = if kind == ConicKind::Ellipse {
        let [first, second] = axes.squared_semi_axes();
        first.abs().max(second.abs()).sqrt()
    } else {
        size
    };
    let bounds =
        Bounds { min: (center - reach).extend(arc.z), max: (center + reach).extend(arc.z) };
    let chord = CurveSummary::through(&[start.extend(arc.z), end.extend(arc.z)])?;
    Some(CurveSummary { bounds, ..chord })
}

fn check_form(checker: &mut Checker<'_>, form: ConicForm, kind: ConicKind) {
    let wanted = match kind {
        ConicKind::Ellipse => ConicForm::Ellipse,
        ConicKind::Hyperbola => ConicForm::Hyperbola,
        ConicKind::Parabola => ConicForm::Parabola,
    };
    if form != wanted {
        let message = format!(
            "the form is {}, but the coefficients are those of form {}; use that",
            form as i32, wanted as i32
        );
        checker.warn(Rule::WrongForm, Location::Directory("form"), message);
        checker.suggest_fix(Fix::Form(wanted as i32));
    }
}

/// Checks that both ends of a hyperbola in standard position are on one branch.
fn check_branches(checker: &mut Checker<'_>, arc: &ConicArc) {
    // The equation is a x² + c y² + f = 0. If a and f have one sign, the curve cannot cross the x
    // axis, and its branches lie above and below it.
    let transverse_axis = if arc.f * arc.a > 0.0 { 1 } else { 0 };
    if arc.start[transverse_axis] * arc.end[transverse_axis] < 0.0 {
        let message = "the ends are on different branches of the hyperbola; move one";
        checker.error(Rule::Conic, "end", message);
    }
}
