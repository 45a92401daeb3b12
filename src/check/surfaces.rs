//! Surfaces, other than B-splines.

use std::f64::consts::TAU;

use super::checker::{Checker, LARGE, rounded};
use super::curves::AXIS_SLACK;
use super::facts::Facts;
use super::matrices::SLACK;
use super::{Rule, Severity};
use crate::entities::{
    ConicalSurface, CylindricalSurface, Direction, OffsetSurface, Plane, PlaneForm, PlaneSurface,
    RevolvedSurface, SphericalSurface, SplineSurface, TabulatedCylinder, ToroidalSurface,
};
use crate::math::{cross, dot, length};
use crate::record::Ref;

pub(super) fn check(checker: &mut Checker<'_>, facts: &Facts) {
    rules(checker, facts);
}

impl Checker<'_> {
    /// Reports a measure that is not as `wanted`, and says whether it is.
    pub(super) fn size(&mut self, holds: bool, field: &'static str, wanted: &str) -> bool {
        if !holds {
            let message = format!("it is out of range; make it {wanted}");
            self.flag(Rule::Size, self.gravity(), field.into(), message);
        }
        holds
    }

    pub(super) fn positive(&mut self, value: f64, field: &'static str) -> bool {
        self.size(value > 0.0, field, "positive")
    }
}

fn rules(checker: &mut Checker<'_>, facts: &Facts) -> Option<()> {
    let (axis, reference) = match checker.record().directory.entity_type {
        108 => return plane(checker, facts),
        114 => {
            let it: SplineSurface = checker.read()?;
            checker.breakpoints(&it.breakpoints_u, "breakpoints_u");
            checker.breakpoints(&it.breakpoints_v, "breakpoints_v");
            return None;
        }
        120 => return revolved(checker, facts),
        122 => {
            let it: TabulatedCylinder = checker.read()?;
            if facts.trace(it.directrix)?.start == it.end {
                let message = "it is the start of the directrix, so there is no surface; move it";
                checker.error(Rule::Degenerate, "end", message);
            }
            return None;
        }
        140 => {
            let it: OffsetSurface = checker.read()?;
            checker.axis(it.indicator, "indicator");
            if it.distance == 0.0 {
                checker.warn(
                    Rule::Size,
                    "distance",
                    "the offset is 0; use the base surface itself",
                );
            }
            return None;
        }
        190 => checker.read().map(|it: PlaneSurface| (it.normal, it.reference))?,
        192 => {
            let it: CylindricalSurface = checker.read()?;
            checker.positive(it.radius, "radius");
            (it.axis, it.reference)
        }
        194 => {
            let it: ConicalSurface = checker.read()?;
            checker.size(it.radius >= 0.0, "radius", "0 or more");
            let is_acute = it.semi_angle_degrees > 0.0 && it.semi_angle_degrees < 90.0;
            checker.size(is_acute, "semi_angle_degrees", "more than 0 and less than 90 degrees");
            (it.axis, it.reference)
        }
        196 => {
            let it: SphericalSurface = checker.read()?;
            checker.positive(it.radius, "radius");
            it.frame.map(|frame| (frame.axis, Some(frame.reference)))?
        }
        _ => {
            let it: ToroidalSurface = checker.read()?;
            if checker.positive(it.minor_radius, "minor_radius")
                && checker.positive(it.major_radius, "major_radius")
                && it.major_radius <= it.minor_radius
            {
                // A face may still use only the part that does not cross the axis.
                let message = "it is not above the minor radius; use a surface of revolution";
                checker.warn(Rule::Size, "major_radius", message);
            }
            (it.axis, it.reference)
        }
    };
    frame(checker, facts, axis, reference?)
}

fn frame(
    checker: &mut Checker<'_>,
    facts: &Facts,
    axis: Ref<Direction>,
    reference: Ref<Direction>,
) -> Option<()> {
    if length(cross(facts.direction(axis)?, facts.direction(reference)?)) <= AXIS_SLACK {
        let message =
            format!("{reference} is parallel to the axis {axis}; turn it across the axis");
        checker.error(Rule::Axis, "reference", message);
    }
    Some(())
}

fn plane(checker: &mut Checker<'_>, facts: &Facts) -> Option<()> {
    let plane: Plane = checker.read()?;
    let normal = checker.direction(plane.normal, "normal")?;
    match (plane.form == PlaneForm::Unbounded, plane.boundary) {
        (true, None) => {}
        (true, Some(_)) => checker.warn(Rule::WrongForm, "boundary", "form 0 has none; use form 1"),
        (false, None) => {
            checker.error(
                Rule::NullPointer,
                "boundary",
                "a bounded plane needs one; or use form 0",
            );
        }
        (false, Some(boundary)) => {
            checker.require_closed_curve(facts, boundary.id(), "boundary");
            let (trace, height) = (facts.trace(boundary)?, plane.distance / length(plane.normal));
            let misses = [trace.start, trace.inner].map(|at| (dot(at, normal) - height).abs());
            let miss = misses[0].max(misses[1]);
            let severity = checker.grade(miss, trace.start, trace.size())?;
            let message = format!("{boundary} is {} off the plane; move it", rounded(miss));
            checker.flag(Rule::TrimOutside, severity, "boundary".into(), message);
        }
    }
    Some(())
}

fn revolved(checker: &mut Checker<'_>, facts: &Facts) -> Option<()> {
    let it: RevolvedSurface = checker.read()?;
    let sweep = it.end_angle - it.start_angle;
    if sweep <= 0.0 || sweep > TAU * (1.0 + SLACK) {
        let is_slight = sweep > 0.0 && sweep <= TAU * (1.0 + LARGE);
        let severity = if is_slight { Severity::Warning } else { Severity::Error };
        let message = format!("the turn is {sweep} radians; make it more than 0 and at most 2 pi");
        checker.flag(Rule::ParameterRange, severity, "end_angle".into(), message);
    }
    if facts.trace(it.axis)?.size() == 0.0 {
        let message = format!("{} has no direction; use a line of some length", it.axis);
        checker.error(Rule::Degenerate, "axis", message);
    }
    Some(())
}
