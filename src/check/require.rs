//! The small checks that the rules of several entity types share.
//!
//! Each reports its own finding at `field` of the current entity. Those that return a `bool` or an
//! `Option` tell the caller whether the value is fit for further rules.

use super::Rule;
use super::checker::{Checker, Location, rounded};
use super::curve_summary::Gap;
use super::summary::SummaryCache;
use super::tolerance::AXIS_TOLERANCE;
use crate::error::EntityId;
use crate::math::Vec3;

impl Checker<'_> {
    /// Requires that a size is in its range, which `wanted` describes.
    pub fn require_size(&mut self, is_in_range: bool, field: &'static str, wanted: &str) -> bool {
        if !is_in_range {
            let message = format!("`{field}` is out of range; make it {wanted}");
            self.report(Rule::Size, self.default_severity(), field, message);
        }
        is_in_range
    }

    pub fn require_positive(&mut self, value: f64, field: &'static str) -> bool {
        self.require_size(value > 0.0, field, "positive")
    }

    /// Requires that `vector` is not zero, and returns it at unit length.
    pub fn require_direction(&mut self, vector: [f64; 3], field: &'static str) -> Option<Vec3> {
        let direction = Vec3::from(vector).robust_normalize();
        if direction.is_none() {
            let message = "the vector is zero; give it a direction";
            self.report(Rule::Degenerate, self.default_severity(), field, message);
        }
        direction
    }

    /// As [`Checker::require_direction`], and warns if `vector` is not of unit length already.
    pub fn require_unit_vector(&mut self, vector: [f64; 3], field: &'static str) -> Option<Vec3> {
        let direction = self.require_direction(vector, field)?;
        let length = Vec3::from(vector).robust_length();
        if (length - 1.0).abs() > AXIS_TOLERANCE {
            let message = format!("the length of `{field}` is {}; make it 1", rounded(length));
            self.warn(Rule::Axis, field, message);
        }
        Some(direction)
    }

    /// Requires that the gap from the end of a curve back to its start is closed. `subject` names
    /// the curve in the message.
    pub fn require_closed(&mut self, gap: Gap, field: &'static str, subject: &str) -> bool {
        let Some(severity) = self.gap_severity(&gap) else { return true };
        self.report(Rule::OpenCurve, severity, field, gap.open_curve_message(subject));
        false
    }

    /// As [`Checker::require_closed`], for a curve that the current entity points to.
    pub fn require_closed_curve(
        &mut self,
        summaries: &SummaryCache,
        id: EntityId,
        field: &'static str,
    ) {
        if let Some(curve) = summaries.ordered_curve(id) {
            self.require_closed(curve.closing_gap(), field, &format!("the curve {id}"));
        }
    }

    /// Requires that the breakpoints of a parametric spline increase, and make at least one
    /// segment.
    pub fn require_breakpoints(&mut self, breakpoints: &[f64], field: &'static str) -> bool {
        if breakpoints.len() < 2 {
            let message = "the spline has no segment; add one, or remove the entity";
            self.error(Rule::EmptyList, field, message);
            return false;
        }
        if let Some(pair) = breakpoints.windows(2).find(|pair| pair[0] >= pair[1]) {
            let message = format!(
                "the breakpoint {} follows {}; make the breakpoints increase",
                pair[1], pair[0]
            );
            self.error(Rule::KnotOrder, field, message);
            return false;
        }
        true
    }

    /// Reports a curve that has no length. Nothing is lost with it, so it is only a warning.
    pub fn warn_of_no_length(&mut self) {
        self.warn(Rule::Degenerate, Location::Whole, "the curve has no length; remove it");
    }
}
