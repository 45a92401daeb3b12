//! Surfaces, other than B-splines. None of them is evaluated, so none has a summary.

use std::f64::consts::TAU;

use super::checker::{Checker, rounded};
use super::summary::SummaryCache;
use super::tolerance::{ACCUMULATED_ROUNDING, AXIS_TOLERANCE, LARGE_FRACTION};
use super::{Rule, Severity};
use crate::entities::{
    ConicalSurface, CylindricalSurface, Direction, OffsetSurface, Plane, PlaneForm, PlaneSurface,
    RevolvedSurface, SphericalSurface, SplineSurface, TabulatedCylinder, ToroidalSurface,
};
use crate::math::Vec3;
use crate::record::Ref;

pub(super) fn check(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    match checker.entity_type() {
        108 => check_plane(checker, summaries),
        114 => check_spline_surface(checker),
        120 => check_revolved_surface(checker, summaries),
        122 => check_tabulated_cylinder(checker, summaries),
        140 => check_offset_surface(checker),
        190 => check_plane_surface(checker, summaries),
        192 => check_cylinder(checker, summaries),
        194 => check_cone(checker, summaries),
        196 => check_sphere(checker, summaries),
        198 => check_torus(checker, summaries),
        _ => {}
    }
}

fn check_plane(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(plane) = checker.read::<Plane>() else { return };
    let Some(normal) = checker.require_direction(plane.normal, "normal") else { return };

    if plane.form == PlaneForm::Unbounded {
        if plane.boundary.is_some() {
            let message = "a plane of form 0 is unbounded, but this one has a boundary; use form 1";
            checker.warn(Rule::WrongForm, "boundary", message);
        }
        return;
    }
    let Some(boundary) = plane.boundary else {
        let message = "a bounded plane needs a boundary; point to one, or use form 0";
        checker.error(Rule::NullPointer, "boundary", message);
        return;
    };
    checker.require_closed_curve(summaries, boundary.id(), "boundary");

    // Two points of the boundary stand in for all of it.
    let Some(curve) = summaries.curve(boundary) else { return };
    let plane_offset = plane.distance / Vec3::from(plane.normal).robust_length();
    let distance_of = |point: Vec3| (point.dot(normal) - plane_offset).abs();
    let distance = distance_of(curve.start).max(distance_of(curve.inner));
    if let Some(severity) = checker.distance_severity(distance, curve.start, curve.size()) {
        let message =
            format!("the boundary {boundary} is {} off the plane; move it", rounded(distance));
        checker.report(Rule::TrimOutside, severity, "boundary", message);
    }
}

fn check_spline_surface(checker: &mut Checker<'_>) {
    let Some(spline) = checker.read::<SplineSurface>() else { return };
    checker.require_breakpoints(&spline.breakpoints_u, "breakpoints_u");
    checker.require_breakpoints(&spline.breakpoints_v, "breakpoints_v");
}

fn check_revolved_surface(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(surface) = checker.read::<RevolvedSurface>() else { return };

    let sweep = surface.end_angle - surface.start_angle;
    if sweep <= 0.0 || sweep > TAU * (1.0 + ACCUMULATED_ROUNDING) {
        let is_slight = sweep > 0.0 && sweep <= TAU * (1.0 + LARGE_FRACTION);
        let severity = if is_slight { Severity::Warning } else { Severity::Error };
        let message = format!(
            "the surface turns through {sweep} radians; make that more than 0 and at most 2 pi"
        );
        checker.report(Rule::ParameterRange, severity, "end_angle", message);
    }

    if summaries.curve(surface.axis).is_some_and(|axis| axis.size() == 0.0) {
        let message =
            format!("the axis {} has no direction; use a line of some length", surface.axis);
        checker.error(Rule::Degenerate, "axis", message);
    }
}

fn check_tabulated_cylinder(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(cylinder) = checker.read::<TabulatedCylinder>() else { return };
    let Some(directrix) = summaries.curve(cylinder.directrix) else { return };

    if directrix.start == Vec3::from(cylinder.end) {
        let message = "the generatrix ends at the start of the directrix, so there is no surface; move its end";
        checker.error(Rule::Degenerate, "end", message);
    }
}

fn check_offset_surface(checker: &mut Checker<'_>) {
    let Some(offset) = checker.read::<OffsetSurface>() else { return };
    checker.require_unit_vector(offset.indicator, "indicator");
    if offset.distance == 0.0 {
        checker.warn(Rule::Size, "distance", "the offset is 0; use the base surface itself");
    }
}

fn check_plane_surface(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(plane) = checker.read::<PlaneSurface>() else { return };
    check_reference(checker, summaries, plane.normal, plane.reference);
}

fn check_cylinder(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(cylinder) = checker.read::<CylindricalSurface>() else { return };
    checker.require_positive(cylinder.radius, "radius");
    check_reference(checker, summaries, cylinder.axis, cylinder.reference);
}

fn check_cone(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(cone) = checker.read::<ConicalSurface>() else { return };
    checker.require_size(cone.radius >= 0.0, "radius", "0 or more");

    let is_acute = cone.semi_angle_degrees > 0.0 && cone.semi_angle_degrees < 90.0;
    checker.require_size(is_acute, "semi_angle_degrees", "more than 0 and less than 90 degrees");
    check_reference(checker, summaries, cone.axis, cone.reference);
}

fn check_sphere(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(sphere) = checker.read::<SphericalSurface>() else { return };
    checker.require_positive(sphere.radius, "radius");
    if let Some(frame) = sphere.frame {
        check_reference(checker, summaries, frame.axis, Some(frame.reference));
    }
}

fn check_torus(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(torus) = checker.read::<ToroidalSurface>() else { return };
    let has_radii = checker.require_positive(torus.minor_radius, "minor_radius")
        && checker.require_positive(torus.major_radius, "major_radius");

    // This is only a warning, since a face may use just the part that does not cross the axis.
    if has_radii && torus.major_radius <= torus.minor_radius {
        let message = "the major radius is not above the minor radius; use a surface of revolution";
        checker.warn(Rule::Size, "major_radius", message);
    }
    check_reference(checker, summaries, torus.axis, torus.reference);
}

/// Checks that the reference direction of an analytic surface, if it has one, is not along its
/// axis.
fn check_reference(
    checker: &mut Checker<'_>,
    summaries: &SummaryCache,
    axis: Ref<Direction>,
    reference: Option<Ref<Direction>>,
) {
    if let Some(reference) = reference
        && let Some(axis_vector) = summaries.direction(axis)
        && let Some(reference_vector) = summaries.direction(reference)
        && axis_vector.cross(reference_vector).robust_length() <= AXIS_TOLERANCE
    {
        let message = format!(
            "the reference direction {reference} is parallel to the axis {axis}; turn it across the axis"
        );
        checker.error(Rule::Axis, "reference", message);
    }
}
