//! Where pointers lead.

use super::checker::{Checker, Spot};
use super::{Rule, Severity};
use crate::entities::{
    ColorDefinition, DefinitionLevels, Entity, LabelDisplay, LineFont, Transform,
};
use crate::error::{EntityId, WarningKind};
use crate::layout::{Catalog, Edge, IgesEntity, Kind, Layout, Link, Origin, Role};
use crate::record::Directory;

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
        let Some(wanted) = unmet(checker, edge, directory) else { continue };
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

fn has_type(kind: &Kind, number: i32) -> bool {
    kind.layouts().iter().any(|layout| layout.entity_type == Some(number))
}

/// What the target should be, if it is not.
fn unmet(checker: &Checker<'_>, edge: &Edge, target: &Directory) -> Option<String> {
    let (number, form) = target.type_and_form();
    let unless = |fits: bool, wanted: &str| (!fits).then(|| wanted.to_owned());
    let kind = match (edge.origin, edge.name) {
        (Origin::Parameter(_), _) => edge.wanted?,
        (Origin::Associativity(_), _) => {
            let wanted = "an associativity (402), a note (212) or a text template (312)";
            return unless(matches!(number, 0 | 212 | 312 | 402), wanted);
        }
        (Origin::Property(_), _) => {
            let wanted = "a property (406), an attribute table (322, 422) or units (316)";
            return unless(matches!(number, 0 | 316 | 322 | 406 | 422), wanted);
        }
        (_, "view") => {
            let fits = matches!((number, form), (410, _) | (402, 3 | 4 | 19));
            return unless(fits, "a view (410), or a list of views (402 form 3, 4 or 19)");
        }
        (_, "line_font") => LineFont::iges_kind(),
        (_, "level") => DefinitionLevels::iges_kind(),
        (_, "transform") => Transform::iges_kind(),
        (_, "label_display") => LabelDisplay::iges_kind(),
        (_, "color") => ColorDefinition::iges_kind(),
        _ => {
            let mut fields = checker.layout()?.group.fields.iter();
            match fields.find(|field| field.role == Role::Structure)?.layout {
                Layout::Option(inner) => inner.target()?,
                layout => layout.target()?,
            }
        }
    };
    let fits = kind.accepts(number, form) || Catalog::stands_in_for(target, kind);
    (!fits).then(|| format!("an entity of the kind {}", kind.describe()))
}
