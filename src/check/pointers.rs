//! Where pointers lead.

use super::checker::{Checker, Spot};
use super::{Rule, Severity};
use crate::entities::Entity;
use crate::error::{EntityId, WarningKind};
use crate::layout::{Edge, Link, Origin};
use crate::model::has_type;

/// `lost` are the entities whose loss is reported already, sorted.
pub(super) fn check(checker: &mut Checker<'_>, lost: &[usize]) {
    for edge in checker.graph.edges(checker.index) {
        let Some(target) = checker.model.store().index_of(edge.target) else {
            checker.stray_pointer(edge.target, severity(checker, edge), spot(edge));
            checker.is_unfit[checker.index] |= is_decoded(edge);
            checker.may_lack_parents |= edge.link != Link::None;
            continue;
        };
        let directory = &checker.model.store().entries[target].directory;
        let Some(wanted) = checker.graph.unmet_target(checker.index, edge) else { continue };
        let (id, (number, form)) = (edge.target, directory.type_and_form());
        let (rule, message) = match Entity::title(number, form) {
            _ if lost.binary_search(&target).is_ok() => continue,
            _ if number == 0 => {
                (Rule::NullPointer, format!("{id} is a Null entity; point to {wanted}"))
            }
            // A target of the right type and an illegal form has its own finding.
            None if edge.wanted.is_some_and(|kind| has_type(kind, number)) => continue,
            title => {
                let title = title.map(|title| format!(" ({title})")).unwrap_or_default();
                (
                    Rule::WrongTarget,
                    format!("{id} is of type {number} form {form}{title}; point to {wanted}"),
                )
            }
        };
        checker.may_lack_parents |= edge.link != Link::None;
        checker.flag(rule, severity(checker, edge), spot(edge), message);
    }
}

impl Checker<'_> {
    /// Reports a pointer that names no entity.
    pub(super) fn stray_pointer(&mut self, id: EntityId, severity: Severity, spot: Spot) {
        let (rule, fault) = if id.index().is_none() && id.number() as usize <= 2 * self.model.len()
        {
            (Rule::EvenPointer, format!("{} is even, and every DE number is odd", id.number()))
        } else {
            (Rule::Reading(WarningKind::DanglingPointer), format!("the file has no entity {id}"))
        };
        self.flag(rule, severity, spot, format!("{fault}; correct the pointer, or remove it"));
    }
}

fn spot(edge: &Edge) -> Spot {
    match edge.origin {
        Origin::Parameter(at) | Origin::Associativity(at) | Origin::Property(at) => {
            Spot::Parameter(at, edge.name)
        }
        Origin::Directory => Spot::Directory(edge.name),
    }
}

pub(super) fn is_matrix_field(edge: &Edge) -> bool {
    edge.origin == Origin::Directory && edge.name == "transform"
}

/// Whether the entity's struct holds this pointer.
fn is_decoded(edge: &Edge) -> bool {
    matches!(edge.origin, Origin::Parameter(_)) || is_matrix_field(edge)
}

fn severity(checker: &Checker<'_>, edge: &Edge) -> Severity {
    if is_decoded(edge) { checker.gravity() } else { Severity::Warning }
}
