//! Finite elements and their results.

use super::Rule;
use super::checker::Checker;
use crate::entities::{ElementResults, FiniteElement, NodalDisplacement, NodalResults};
use crate::error::EntityId;

/// The number of nodes of each element topology, from topology 1 on.
const NODE_COUNTS: [usize; 38] = [
    2, 3, 6, 9, 4, 8, 12, 12, 18, 16, 24, 4, 10, 6, 15, 24, 8, 20, 32, 2, 3, 4, 3, 6, 4, 8, 2, 1,
    2, 1, 1, 2, 3, 2, 4, 3, 3, 21,
];

pub(super) fn check(checker: &mut Checker<'_>) {
    match checker.entity_type() {
        136 => check_element(checker),
        138 => check_nodal_displacement(checker),
        146 => check_nodal_results(checker),
        148 => check_element_results(checker),
        _ => {}
    }
}

fn check_element(checker: &mut Checker<'_>) {
    let Some(element) = checker.read::<FiniteElement>() else { return };
    let Some(topology) = checker.integer_in("topology") else { return };
    let Some(wanted) = node_count(topology) else { return };

    let found = element.nodes.len();
    if found != wanted {
        let message = format!("the element has {found} nodes; topology {topology} needs {wanted}");
        checker.error(Rule::FiniteElement, "nodes", message);
    }
}

/// The number of nodes of a topology, if the standard lists it.
fn node_count(topology: i64) -> Option<usize> {
    let index = usize::try_from(topology).ok()?.checked_sub(1)?;
    NODE_COUNTS.get(index).copied()
}

fn check_nodal_displacement(checker: &mut Checker<'_>) {
    let Some(displacement) = checker.read::<NodalDisplacement>() else { return };
    for entry in &displacement.nodes {
        check_number(checker, entry.number, entry.node.id(), "nodes");
    }
}

fn check_nodal_results(checker: &mut Checker<'_>) {
    let Some(results) = checker.read::<NodalResults>() else { return };
    for result in &results.nodes {
        check_number(checker, result.number, result.node.id(), "nodes");
    }

    // The layout gives every node as many values as the first.
    if let Some(first) = results.nodes.first() {
        check_components(checker, first.values.len(), "nodes");
    }
}

fn check_element_results(checker: &mut Checker<'_>) {
    let Some(results) = checker.read::<ElementResults>() else { return };
    check_components(checker, results.components as usize, "components");

    for result in &results.elements {
        check_number(checker, result.number, result.element.id(), "elements");

        // The three factors come from the file, and their product may not fit 64 bits.
        let per_location = u128::from(results.components) * u128::from(result.layers);
        let wanted = per_location * result.locations.len() as u128;
        let found = result.values.len();
        if found as u128 != wanted {
            let message =
                format!("the result for {} has {found} values; give {wanted}", result.element);
            checker.warn(Rule::FiniteElement, "elements", message);
        }
    }
}

/// Checks the number by which a result lists the node or element `id`. That entity keeps its own
/// number in its subscript.
fn check_number(checker: &mut Checker<'_>, listed_as: i32, id: EntityId, field: &'static str) {
    let Some(directory) = checker.model.directory(id) else { return };
    let subscript = directory.subscript;
    if listed_as != subscript {
        let message =
            format!("{id} is listed as number {listed_as}; use its subscript, {subscript}");
        checker.warn(Rule::FiniteElement, field, message);
    }
}

/// Checks the number of components in each result against the form, which says what is measured.
fn check_components(checker: &mut Checker<'_>, found: usize, field: &'static str) {
    let (_, form) = checker.type_and_form();
    let wanted = match form {
        // An unknown quantity may have any number but 0.
        0 => found.max(1),
        // Scalars.
        1 | 2 | 10 | 11 | 13 | 14 | 16 => 1,
        // A displacement with its rotation, and symmetric tensors.
        4 | 23..=28 => 6,
        // General tensors.
        29..=34 => 9,
        // Vectors.
        _ => 3,
    };

    if found != wanted {
        let message = format!("a result has {found} components; this form needs {wanted}");
        checker.warn(Rule::FiniteElement, field, message);
    }
}
