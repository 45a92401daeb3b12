//! Trimmed surfaces (144), and bounded surfaces (143) with their boundaries (141).

use super::Rule;
use super::checker::{Checker, Location};
use super::curve_summary::{Chain, CurveSummary};
use super::summary::SummaryCache;
use super::tolerance::LARGE_FRACTION;
use super::trims::ROUGH_FRACTION;
use super::unbounded::{self, Holes};
use crate::entities::{Boundary, BoundedSurface, CurveOnSurface, Sense, TrimmedSurface};
use crate::error::EntityId;
use crate::record::Ref;

/// Checks the current entity, if it is of one of these types. Every summary must be known.
pub(super) fn check(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    match checker.type_and_form() {
        (141, 0) => check_boundary(checker, summaries),
        (143, 0) => check_bounded_surface(checker),
        (144, 0) => check_trimmed_surface(checker, summaries),
        _ => {}
    }
}

/// The part that a boundary plays in a trimmed surface.
#[derive(Clone, Copy)]
enum BoundaryRole {
    Outer,
    Hole,
}

impl BoundaryRole {
    fn field(self) -> &'static str {
        match self {
            Self::Outer => "outer",
            Self::Hole => "holes",
        }
    }
}

fn check_trimmed_surface(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(face) = checker.read::<TrimmedSurface>() else { return };
    if face.outer.is_none() {
        let holes = if face.holes.is_empty() { Holes::Absent } else { Holes::Present };
        unbounded::check(checker, face.surface.id(), holes);
    }

    // Across a seam, a hole may be a whole period away from the outer boundary and still be inside.
    let may_have_seam = summaries.surface(face.surface).is_none_or(|surface| surface.has_seam);
    let outer_curve = match face.outer {
        Some(outer) if !may_have_seam => closed_parameter_curve(summaries, outer),
        _ => None,
    };

    let outer = face.outer.map(|id| (id, BoundaryRole::Outer));
    let holes = face.holes.iter().map(|&id| (id, BoundaryRole::Hole));
    for (id, role) in outer.into_iter().chain(holes) {
        let Some(trim) = summaries.trim(id) else { continue };
        check_same_surface(checker, id.id(), trim.surface, face.surface.id());

        let Some(curve) = closed_parameter_curve(summaries, id) else { continue };
        check_direction(checker, id.id(), role, &curve);
        if let Some(outer) = outer_curve
            && outer.bounds.distance(curve.start) > ROUGH_FRACTION * outer.size()
        {
            let message = format!("{id} is outside the outer boundary; move it, or swap the two");
            checker.warn(Rule::TrimOutside, role.field(), message);
        }
    }
}

/// The parameter curve of a boundary, if it is closed in the plane and so has an inside.
fn closed_parameter_curve(
    summaries: &SummaryCache,
    id: Ref<CurveOnSurface>,
) -> Option<CurveSummary> {
    let curve = summaries.trim(id)?.parameter_curve?;
    (curve.closing_gap().width() <= LARGE_FRACTION * curve.size()).then_some(curve)
}

/// Checks that an outer boundary runs counter-clockwise in the parameter plane, and a hole
/// clockwise.
fn check_direction(
    checker: &mut Checker<'_>,
    id: EntityId,
    role: BoundaryRole,
    curve: &CurveSummary,
) {
    let (area_the_wrong_way, wrong_way) = match role {
        BoundaryRole::Outer => (-curve.area.z, "clockwise"),
        BoundaryRole::Hole => (curve.area.z, "counter-clockwise"),
    };

    // The area is rough, so its sign is trusted only if the curve fills enough of its box.
    let extent = curve.bounds.max - curve.bounds.min;
    let least_trusted = ROUGH_FRACTION * extent.x * extent.y;
    if least_trusted > 0.0 && area_the_wrong_way > least_trusted {
        let message = format!("{id} runs {wrong_way} about the surface's normal; reverse it");
        checker.warn(Rule::TrimDirection, role.field(), message);
    }
}

/// Checks that `boundary` lies on the surface of the current face.
fn check_same_surface(
    checker: &mut Checker<'_>,
    boundary: EntityId,
    boundary_surface: EntityId,
    face_surface: EntityId,
) {
    if boundary_surface != face_surface {
        let message = format!(
            "the boundary {boundary} lies on {boundary_surface}, but the face lies on {face_surface}; use one surface"
        );
        checker.warn(Rule::TrimSurface, "surface", message);
    }
}

fn check_boundary(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(boundary) = checker.read::<Boundary>() else { return };
    if boundary.segments.is_empty() {
        checker.error(Rule::EmptyList, "segments", "the boundary has no curve; add its curves");
    }

    let contradiction = boundary.segments.iter().position(|segment| {
        let has_parameter_curves = !segment.parameter_curves.is_empty();
        has_parameter_curves != boundary.has_parameter_curves
    });
    if let Some(index) = contradiction {
        let message = format!(
            "segment {} contradicts the flag `has_parameter_curves`; give parameter curves for every segment, or for none",
            index + 1
        );
        checker.warn(Rule::TrimCurves, "has_parameter_curves", message);
    }

    let Chain { whole, widest_gap } =
        CurveSummary::chain(boundary.segments.iter().map(|segment| {
            let curve = summaries.ordered_curve(segment.curve)?;
            Some(if segment.sense == Sense::Reversed { curve.reversed() } else { curve })
        }));
    if let Some(gap) = widest_gap
        && let Some(severity) = checker.gap_severity(&gap)
    {
        checker.report(Rule::OpenCurve, severity, "segments", gap.segment_message());
    } else {
        let Some(whole) = whole else { return };
        checker.require_closed(whole.closing_gap(), "segments", "the boundary");
    }

    check_faces_of_boundary(checker, boundary.surface.id());
}

/// Checks that each bounded surface which uses the current boundary lies on `surface`. This is done
/// from the boundary, so that it is decoded once however many faces share it.
fn check_faces_of_boundary(checker: &mut Checker<'_>, surface: EntityId) {
    let graph = checker.graph;
    let boundary = EntityId::from_index(checker.current);
    for (face, _) in graph.inward(checker.current) {
        // The first pointer of a bounded surface is to its surface.
        if graph.type_and_form(face) == (143, 0)
            && let Some(first_pointer) = graph.edges(face).first()
        {
            checker.with_current(face, |checker| {
                check_same_surface(checker, boundary, surface, first_pointer.target);
            });
        }
    }
}

fn check_bounded_surface(checker: &mut Checker<'_>) {
    let Some(face) = checker.read::<BoundedSurface>() else { return };
    if face.boundaries.is_empty() {
        checker.warn(Rule::EmptyList, "boundaries", "there is no boundary; use the surface itself");
        unbounded::check(checker, face.surface.id(), Holes::Absent);
    }

    let message = "some importers do not read this type; export a Trimmed Surface (144) instead";
    checker.warn(Rule::BoundedSurface, Location::Whole, message);
}
