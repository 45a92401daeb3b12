//! Status flags and back-pointers, against the pointers that there are.

use std::collections::HashSet;

use super::checker::{Checker, Spot};
use super::fix::Remedy;
use super::{Rule, Severity};
use crate::error::EntityId;
use crate::layout::{Catalog, EntityLayout, Link, Origin};
use crate::record::{Subordinate, Usage, Value};

const PHYSICAL: u8 = Subordinate::Physical.code();
const LOGICAL: u8 = Subordinate::Logical.code();

/// `order` has children first.
pub(super) fn check(checker: &mut Checker<'_>, order: &[usize]) {
    let may_have_parent = hidden_targets(checker);
    // The use flags once they are mended. In a cycle, a parent's is not known in time.
    let mut usages: Vec<Option<Usage>> = vec![None; order.len()];
    for &index in order.iter().rev() {
        checker.index = index;
        if checker.record().directory.entity_type == 0 {
            continue;
        }
        let (layout, is_sure) =
            (checker.layout(), !checker.may_lack_parents && !may_have_parent[index]);
        subordinate(checker, layout, is_sure);
        usages[index] = Some(usage(checker, layout, &usages, is_sure));
        back_pointers(checker);
    }
}

/// The entities that may be named by parameters which no layout explains.
fn hidden_targets(checker: &Checker<'_>) -> Vec<bool> {
    let (store, catalog) = (checker.model.store(), checker.model.catalog());
    let mut marks = vec![false; store.len()];
    for (record, &is_unfit) in store.iter().zip(&checker.is_unfit) {
        if !is_unfit && !catalog.is_opaque(record) {
            continue;
        }
        for value in record.params.iter() {
            if let Value::Integer(number) = value
                && let Some(id) = EntityId::from_pointer(number.saturating_abs())
                && let Some(index) = store.index_of(id)
            {
                marks[index] = true;
            }
        }
    }
    marks
}

fn subordinate(checker: &mut Checker<'_>, layout: Option<&EntityLayout>, is_sure: bool) {
    let directory = checker.record().directory;
    let (found, fixed) = (directory.status.subordinate, layout.and_then(|it| it.subordinate));
    let (mut wanted, mut allowed) = (fixed.map_or(0, Subordinate::code), 0);
    for (_, edge) in checker.graph.inward(checker.index) {
        match (edge.link, edge.origin) {
            (Link::Physical, _) => wanted |= PHYSICAL,
            (Link::Logical, _) => wanted |= LOGICAL,
            // What is attached to an entity may count as dependent on it, or not.
            (_, Origin::Associativity(_)) if directory.entity_type == 402 => {}
            (_, Origin::Associativity(_) | Origin::Property(_)) => allowed = PHYSICAL | LOGICAL,
            (_, Origin::Directory) if matches!(directory.entity_type, 406 | 416) => {
                allowed = PHYSICAL | LOGICAL;
            }
            _ => {}
        }
    }
    if !is_sure {
        allowed = PHYSICAL | LOGICAL;
    }
    let wanted = match fixed {
        // The switch of these two is ignored.
        _ if matches!(directory.entity_type, Catalog::MATRIX_TYPE | 136) => return,
        Some(Subordinate::Independent) => 0,
        // A child may be marked as instanced rather than owned.
        None if (wanted, found) == (PHYSICAL, LOGICAL) => return,
        _ => wanted | found & allowed,
    };
    if found != wanted {
        let reason = match wanted {
            _ if fixed.is_some_and(|fixed| fixed.code() == wanted) => "this type fixes it",
            0 => "nothing owns or groups the entity",
            PHYSICAL => "the entity is a part of another, and in no group",
            LOGICAL => "the entity is in a group, and no part of another",
            _ => "the entity is a part of another, and in a group",
        };
        let message = format!("it is {found:02}, but {reason}; make it {wanted:02}");
        checker.warn(Rule::SubordinateSwitch, Spot::Directory("subordinate switch"), message);
        // A receiver that believes the switch loses an entity with no owner, and doubles an owned one.
        let changes_roots = fixed.is_none() && (found & PHYSICAL) != (wanted & PHYSICAL);
        checker.call_formality(!changes_roots || checker.gravity() != Severity::Error);
        checker.offer(Remedy::Subordinate(Subordinate::from_code(wanted)));
    }
}

/// Returns the use flag that the entity has once it is mended.
fn usage(
    checker: &mut Checker<'_>,
    layout: Option<&EntityLayout>,
    usages: &[Option<Usage>],
    is_sure: bool,
) -> Usage {
    let (graph, directory) = (checker.graph, checker.record().directory);
    let found = directory.usage();
    let (mut need, mut is_agreed) = (None, true);
    for (parent, edge) in graph.inward(checker.index).filter(|(_, it)| it.link == Link::Physical) {
        let is_curve = matches!(graph.type_and_form(parent).0, 102 | 130);
        let asked = match usages[parent] {
            _ if edge.usage.is_some() => edge.usage,
            _ if is_curve && checker.is_parametric[parent] => Some(Usage::Parametric),
            Some(Usage::Parametric) if is_curve => Some(Usage::Parametric),
            Some(Usage::Annotation) => Some(Usage::Annotation),
            _ => None,
        };
        let asked = asked.unwrap_or(Usage::Geometry);
        checker.is_parametric[checker.index] |= asked == Usage::Parametric;
        is_agreed &= *need.get_or_insert(asked) == asked && usages[parent].is_some();
    }
    let (wanted, reason, is_only_answer) = match (layout.and_then(|layout| layout.usage), need) {
        // A face that is marked as a definition or as construction would lose that meaning.
        (Some(fixed), _) => {
            (fixed, "this type fixes it", fixed != Usage::Geometry || found == Usage::Parametric)
        }
        _ if directory.entity_type == Catalog::MATRIX_TYPE || layout.is_none() => return found,
        _ if checker.is_parametric[checker.index] => {
            (Usage::Parametric, "the curve is used in a surface's parameter space", is_agreed)
        }
        (_, Some(Usage::Annotation)) if found == Usage::Geometry && is_agreed => {
            (Usage::Annotation, "only annotation uses the entity", true)
        }
        (_, Some(Usage::Geometry)) if found == Usage::Parametric && is_agreed && is_sure => {
            (Usage::Geometry, "the entity is used in model space", true)
        }
        _ => return found,
    };
    if found == wanted {
        return found;
    }
    let message = format!("it is {:02}, but {reason}; make it {:02}", found.code(), wanted.code());
    checker.warn(Rule::UseFlag, Spot::Directory("use flag"), message);
    // No unit applies to a curve that is marked as parametric, so that mark may change its size.
    let is_fixed = layout.is_some_and(|layout| layout.usage.is_some());
    checker.call_formality(is_fixed || found != Usage::Parametric);
    if !is_only_answer {
        return found;
    }
    checker.offer(Remedy::Usage(wanted));
    wanted
}

fn back_pointers(checker: &mut Checker<'_>) {
    let (graph, record) = (checker.graph, checker.record());
    let mut needs = graph.inward(checker.index).filter(|(_, it)| it.needs_back_pointer).peekable();
    let catalog = checker.model.catalog();
    if needs.peek().is_none() || catalog.is_opaque(record) {
        return;
    }
    let Some(tail) = catalog.tail(record, graph.len()) else { return };
    let [listed, _] = tail.ids(record.params);
    let mut listed: HashSet<EntityId> = listed.into_iter().collect();
    for group in needs.map(|(source, _)| EntityId::from_index(source)) {
        if listed.insert(group) {
            let message =
                format!("{group} lists this entity; add it to the entity's associativities");
            checker.formality(Rule::MissingBackPointer, Spot::Whole, message);
            // Values that are no group leave no sure place for one.
            if tail.end >= record.params.len() || tail.end > tail.start {
                checker.offer(Remedy::BackPointer(group));
            }
        }
    }
}
