//! Curves on a parametric surface (142), which are the boundaries of trimmed surfaces.
//!
//! Such a *trim* gives one path twice: as a *parameter curve* in the surface's (u, v) plane, and as
//! a *model curve* in space. The two can be compared only on a B-spline surface (128), since no
//! other kind is evaluated.

use super::checker::{Checker, rounded};
use super::curve_summary::{CurveSummary, Gap};
use super::summary::{Summary, SummaryCache};
use super::tolerance::{LARGE_FRACTION, TOLERANCE_MARGIN};
use super::{Rule, Severity};
use crate::entities::{Curve, CurveOnSurface};
use crate::error::EntityId;
use crate::math::Vec3;
use crate::record::Ref;

/// The box and area of a [`CurveSummary`] are rough, so only a difference of more than this
/// fraction of them is surely a fault. It must be well above the few percent that sampling misses.
pub(super) const ROUGH_FRACTION: f64 = 0.1;

/// A gap in a parameter curve is ignored up to this fraction of the curve's size. Parameters have
/// no resolution to go by. It lies between the rounding of files and [`LARGE_FRACTION`].
const NEGLIGIBLE_PARAMETER_GAP: f64 = LARGE_FRACTION * LARGE_FRACTION;

/// A trim, before its own matrix is applied. A curve is `None` if it is missing, has no summary,
/// or is a loop whose segments are out of order.
pub(super) struct TrimSummary {
    pub surface: EntityId,
    pub parameter_curve: Option<CurveSummary>,
    model_curve: Option<CurveSummary>,
    /// Whether the model curve may leave out a seam or a pole that the parameter curve runs along.
    /// It then has gaps that are no fault.
    pub may_skip_seam: bool,
}

impl TrimSummary {
    /// The model curve, if it should trace the whole of the parameter curve's path.
    fn complete_model_curve(&self) -> Option<CurveSummary> {
        if self.may_skip_seam { None } else { self.model_curve }
    }
}

/// Checks that the current trim has both its curves, and summarizes it for [`check_on_surface`].
pub(super) fn check(checker: &mut Checker<'_>, summaries: &SummaryCache) -> Option<Summary> {
    let trim: CurveOnSurface = checker.read()?;

    let advice = "give both curves, since importers differ in which they use";
    match (trim.parameter_curve, trim.model_curve) {
        (None, None) => {
            let message = format!("there is no parameter curve and no model curve; {advice}");
            checker.error(Rule::TrimCurves, "model_curve", message);
        }
        (None, Some(_)) => {
            let message = format!("the parameter curve is missing; {advice}");
            checker.warn(Rule::TrimCurves, "parameter_curve", message);
        }
        (Some(_), None) => {
            let message = format!("the model curve is missing; {advice}");
            checker.warn(Rule::TrimCurves, "model_curve", message);
        }
        (Some(_), Some(_)) => {}
    }

    // A surface that is not evaluated may have a seam, unless it is a plane (108 or 190).
    let may_have_seam = match summaries.surface(trim.surface) {
        Some(surface) => surface.has_seam,
        None => !matches!(checker.type_of(trim.surface), Some(108 | 190)),
    };
    let pieces = |id: Option<Ref<Curve>>| Some(summaries.curve(id?)?.pieces);
    let has_shorter_model_curve = match (pieces(trim.parameter_curve), pieces(trim.model_curve)) {
        (Some(in_parameters), Some(in_space)) => in_space < in_parameters,
        _ => false,
    };

    Some(Summary::Trim(Box::new(TrimSummary {
        surface: trim.surface.id(),
        parameter_curve: trim.parameter_curve.and_then(|id| summaries.ordered_curve(id)),
        model_curve: trim.model_curve.and_then(|id| summaries.ordered_curve(id)),
        may_skip_seam: may_have_seam && has_shorter_model_curve,
    })))
}

/// Checks that the current trim is closed if it bounds a trimmed surface (144), and that its two
/// curves agree.
pub(super) fn check_on_surface(
    checker: &mut Checker<'_>,
    summaries: &SummaryCache,
    trim: &TrimSummary,
) {
    // If only one curve is open the two disagree as well, which is not worth a second finding.
    if checker.is_used_by(144) && !require_closed(checker, summaries, trim) {
        return;
    }
    check_agreement(checker, summaries, trim);
}

/// The severity of a gap in the parameter curve of `trim`, which is the current entity.
///
/// The gap is measured in space, since one that runs along a pole or across a seam has no width
/// there.
pub(super) fn parameter_gap_severity(
    checker: &Checker<'_>,
    summaries: &SummaryCache,
    trim: &TrimSummary,
    gap: &Gap,
) -> Option<Severity> {
    let width_in_plane = gap.from.xy().distance(gap.to.xy());
    if width_in_plane <= NEGLIGIBLE_PARAMETER_GAP * gap.size {
        return None;
    }

    let Some(surface) = summaries.surface(trim.surface) else {
        // Only the model curve could tell a pole from a fault, and it has rules of its own.
        let is_suspect = trim.model_curve.is_none() && width_in_plane > LARGE_FRACTION * gap.size;
        return is_suspect.then_some(Severity::Warning);
    };
    let from = surface.point(gap.from)?;
    let to = surface.point(gap.to)?;
    let curve = trim.parameter_curve?;

    let size = match trim.model_curve {
        Some(model_curve) => model_curve.size(),
        // Estimate the size in space from three points that are spread over the parameter curve.
        None => [curve.inner, curve.bounds.min, curve.bounds.max]
            .into_iter()
            .filter_map(|parameters| surface.point(parameters))
            .map(|point| point.distance(from))
            .fold(0.0, f64::max),
    };
    checker.distance_severity(from.distance(to), from, size)
}

/// Reports the first of the two curves that is open. Returns false if there is one.
fn require_closed(checker: &mut Checker<'_>, summaries: &SummaryCache, trim: &TrimSummary) -> bool {
    if let Some(curve) = trim.complete_model_curve()
        && !checker.require_closed(curve.closing_gap(), "model_curve", "the boundary")
    {
        return false;
    }

    let Some(curve) = trim.parameter_curve else { return true };
    let gap = curve.closing_gap();
    let Some(severity) = parameter_gap_severity(checker, summaries, trim, &gap) else {
        return true;
    };
    let message = gap.open_curve_message("the boundary");
    checker.report(Rule::OpenCurve, severity, "parameter_curve", message);
    false
}

/// Maps three points of the parameter curve onto the surface, and compares them with the model
/// curve.
fn check_agreement(checker: &mut Checker<'_>, summaries: &SummaryCache, trim: &TrimSummary) {
    let Some(surface) = summaries.surface(trim.surface) else { return };
    let Some(curve) = trim.parameter_curve else { return };

    let points = [curve.start, curve.inner, curve.end].map(|parameters| surface.point(parameters));
    let [Some(start), Some(inner), Some(end)] = points else {
        // Many files run on past the seam of a closed surface.
        if !surface.has_seam {
            let message = format!(
                "the parameter curve leaves the ranges of the surface {}; keep it within them",
                trim.surface
            );
            checker.warn(Rule::TrimOutside, "parameter_curve", message);
        }
        return;
    };

    let Some(model_curve) = trim.complete_model_curve() else { return };
    let tolerance = TOLERANCE_MARGIN * checker.tolerance(start);
    if let Some(distance) = disagreement(&model_curve, [start, inner, end], tolerance) {
        let message = format!(
            "on the surface, the parameter curve is {} or more from the model curve; make them follow the same path in the same direction",
            rounded(distance)
        );
        checker.warn(Rule::TrimMismatch, "parameter_curve", message);
    }
}

/// How far a path with this start, inner point and end is from `curve`, if that is surely too far.
fn disagreement(
    curve: &CurveSummary,
    [start, inner, end]: [Vec3; 3],
    tolerance: f64,
) -> Option<f64> {
    let size = curve.size();
    let outside_box = [start, inner, end]
        .map(|point| curve.bounds.distance(point))
        .into_iter()
        .fold(0.0, f64::max);
    if outside_box > ROUGH_FRACTION * size + tolerance {
        return Some(outside_box);
    }

    // A closed boundary may start anywhere, so only the ends of an open one must match.
    let limit = LARGE_FRACTION * size + tolerance;
    let is_open = curve.closing_gap().width() > limit;
    let between_ends = start.distance(curve.start).max(end.distance(curve.end));
    (is_open && between_ends > limit).then_some(between_ends)
}
