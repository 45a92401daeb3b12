//! Whether each pointer leads to an entity, and to one of the right type.

use super::checker::{Checker, Location};
use super::{Rule, Severity};
use crate::entities::Entity;
use crate::error::{EntityId, WarningKind};
use crate::layout::{GraphEdge, Link, Origin};
use crate::model::has_type;

/// Checks the pointers of the current entity. `lost` holds the sorted indexes of the entities whose
/// loss is reported already, and a pointer to one of those is not reported again.
pub(super) fn check(checker: &mut Checker<'_>, lost: &[usize]) {
    for edge in checker.graph.edges(checker.current) {
        match checker.model.store().index_of(edge.target) {
            Some(target) => check_target(checker, edge, target, lost),
            None => {
                report_dangling(checker, edge.target, severity(checker, edge), location(edge));
                note_lost_child(checker, edge);
                if is_decoded(edge) {
                    checker.mark_undecodable();
                }
            }
        }
    }
}

/// Checks that the entity at index `target` is of a type that `edge` may point to.
fn check_target(checker: &mut Checker<'_>, edge: &GraphEdge, target: usize, lost: &[usize]) {
    let Some(wanted) = checker.graph.describe_wanted_target(checker.current, edge) else { return };
    if lost.binary_search(&target).is_ok() {
        return;
    }

    let id = edge.target;
    let (entity_type, form) = checker.graph.type_and_form(target);
    let (rule, problem) = if entity_type == 0 {
        (Rule::NullPointer, format!("{id} is a Null entity"))
    } else if let Some(title) = Entity::title(entity_type, form) {
        (Rule::WrongTarget, format!("{id} is of type {entity_type} form {form} ({title})"))
    } else if edge.wanted.is_some_and(|kind| has_type(kind, entity_type)) {
        // The target has the right type and an illegal form, and has its own finding for that.
        return;
    } else {
        (Rule::WrongTarget, format!("{id} is of type {entity_type} form {form}"))
    };

    let message = format!("{problem}; point to {wanted}");
    checker.report(rule, severity(checker, edge), location(edge), message);
    note_lost_child(checker, edge);
}

/// Reports a pointer that names no entity.
pub(super) fn report_dangling(
    checker: &mut Checker<'_>,
    id: EntityId,
    severity: Severity,
    location: Location,
) {
    // Each entity has two directory lines, and only the odd-numbered first one names it.
    let is_even = id.index().is_none();
    let is_within_directory = id.number() as usize <= 2 * checker.model.len();
    let (rule, problem) = if is_even && is_within_directory {
        (Rule::EvenPointer, format!("{} is even, and every DE number is odd", id.number()))
    } else {
        (Rule::Reading(WarningKind::DanglingPointer), format!("the file has no entity {id}"))
    };
    checker.report(
        rule,
        severity,
        location,
        format!("{problem}; correct the pointer, or remove it"),
    );
}

/// Whether `edge` is the directory entry's pointer to a transformation matrix.
pub(super) fn is_matrix_field(edge: &GraphEdge) -> bool {
    edge.origin == Origin::Directory && edge.name == "transform"
}

/// Notes that the broken pointer `edge` may have been meant for some part or member.
fn note_lost_child(checker: &mut Checker<'_>, edge: &GraphEdge) {
    if edge.link != Link::None {
        checker.may_lack_parents = true;
    }
}

fn location(edge: &GraphEdge) -> Location {
    match edge.origin {
        Origin::Parameter(position)
        | Origin::Associativity(position)
        | Origin::Property(position) => Location::Parameter(position, edge.name),
        Origin::Directory => Location::Directory(edge.name),
    }
}

/// Whether the entity's struct holds this pointer. The others, such as a color or a property, can
/// be lost with no harm to the geometry.
fn is_decoded(edge: &GraphEdge) -> bool {
    matches!(edge.origin, Origin::Parameter(_)) || is_matrix_field(edge)
}

fn severity(checker: &Checker<'_>, edge: &GraphEdge) -> Severity {
    if is_decoded(edge) { checker.default_severity() } else { Severity::Warning }
}
