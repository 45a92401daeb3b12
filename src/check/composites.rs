//! Composite curves (102).
//!
//! A composite is checked in two passes. How much a gap matters depends on the surface that the
//! curve lies on, which is known only once its parents have summaries.

use super::checker::Checker;
use super::curve_summary::{Chain, CurveSummary, Gap, count_loose_ends};
use super::summary::{Summary, SummaryCache};
use super::{Rule, Severity, trims};
use crate::entities::CompositeCurve;
use crate::error::EntityId;
use crate::layout::Link;

pub(super) struct CompositeSummary {
    /// `None` unless every segment has a summary.
    pub whole: Option<CurveSummary>,
    widest_gap: Option<Gap>,
    /// How many ends of segments meet no other. They are counted only if the widest gap is large.
    loose_ends: Option<usize>,
}

impl CompositeSummary {
    /// Whether the segments make a closed loop, but only in another order or direction.
    pub fn is_shuffled_loop(&self) -> bool {
        self.loose_ends == Some(0)
    }

    /// Whether the segments make one open path, but only in another order or direction.
    fn is_shuffled_path(&self) -> bool {
        self.loose_ends == Some(2)
    }
}

/// Checks the list of segments, and measures the gaps for [`check_gap`].
pub(super) fn check(checker: &mut Checker<'_>, summaries: &SummaryCache) -> Option<Summary> {
    let CompositeCurve { segments, transform } = checker.read()?;

    // A segment may be a point (116) or a connect point (132).
    let has_only_points =
        segments.iter().all(|&segment| matches!(checker.type_of(segment), Some(116 | 132)));
    if has_only_points && segments.len() < 2 {
        checker.warn(Rule::EmptyList, "segments", "the composite holds no curve; remove it");
        return None;
    }

    // A nested composite with no summary is invalid or in a cycle, and has a finding for that.
    let nested = segments
        .iter()
        .find(|&&segment| matches!(summaries.get(segment), Some(Summary::Composite(_))));
    if let Some(nested) = nested {
        let message = format!("{nested} is a composite curve too; list its segments here instead");
        checker.warn(Rule::NestedComposite, "segments", message);
    }

    let placement = summaries.placement(transform)?;
    let curves = segments.iter().map(|&segment| summaries.curve(segment));
    let Chain { whole, mut widest_gap } = CurveSummary::chain(curves.clone());

    // Two points alone are a logical connection between them, and need not meet.
    if has_only_points && segments.len() == 2 {
        widest_gap = None;
    }

    let mut loose_ends = None;
    if let Some(gap) = &mut widest_gap {
        if gap.is_large() {
            loose_ends = Some(count_loose_ends(curves.flatten(), gap.size));
        }
        gap.from = placement.point(gap.from);
        gap.to = placement.point(gap.to);
    }

    let whole = whole.and_then(|whole| summaries.placed(whole, transform));
    Some(Summary::Composite(CompositeSummary { whole, widest_gap, loose_ends }))
}

/// Reports the widest gap of the current composite, at the worst severity that any parent gives it.
pub(super) fn check_gap(
    checker: &mut Checker<'_>,
    summaries: &SummaryCache,
    composite: &CompositeSummary,
) {
    let Some(gap) = &composite.widest_gap else { return };

    // In parameter space, with no surface to measure on, only a large gap is sure to be a fault.
    let severity_alone = if checker.is_parametric[checker.current] {
        gap.is_large().then_some(Severity::Warning)
    } else {
        checker.gap_severity(gap)
    };

    let mut worst = None;
    let mut has_parent = false;
    let mut is_boundary = false;
    let parents =
        checker.graph.inward(checker.current).filter(|(_, edge)| edge.link == Link::Physical);
    for (parent, edge) in parents {
        let trim = summaries.trim(EntityId::from_index(parent));
        has_parent = true;
        is_boundary |= trim.is_some();

        // Of the pointers of a curve on a surface, only that to its parameter curve sets a use
        // flag.
        let is_parameter_curve = edge.usage.is_some();
        let severity = match trim {
            Some(_) if is_parameter_curve && composite.is_shuffled_loop() => severity_alone,
            // The tolerance is that of the parent's space.
            Some(trim) if is_parameter_curve => checker.with_current(parent, |checker| {
                trims::parameter_gap_severity(checker, summaries, trim, gap)
            }),
            Some(trim) if trim.may_skip_seam => None,
            _ => severity_alone,
        };
        worst = worst.max(severity);
    }
    let severity = if has_parent { worst } else { severity_alone };
    let Some(severity) = severity else { return };

    // No geometry is missing if the segments meet in some other order, but a boundary must close.
    if composite.is_shuffled_loop() || (composite.is_shuffled_path() && !is_boundary) {
        let message = format!(
            "segment {} is out of order, or reversed; make each segment start where the last one ends",
            gap.next_index + 1
        );
        checker.warn(Rule::CompositeGap, "segments", message);
    } else {
        checker.report(Rule::CompositeGap, severity, "segments", gap.segment_message());
    }
}
