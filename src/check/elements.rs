//! Finite elements and their results.

use super::Rule;
use super::checker::Checker;
use crate::entities::{ElementResults, FiniteElement, NodalDisplacement, NodalResults};
use crate::error::EntityId;

/// The number of nodes of each topology, from 1.
const NODES: [usize; 38] = [
    2, 3, 6, 9, 4, 8, 12, 12, 18, 16, 24, 4, 10, 6, 15, 24, 8, 20, 32, 2, 3, 4, 3, 6, 4, 8, 2, 1,
    2, 1, 1, 2, 3, 2, 4, 3, 3, 21,
];

pub(super) fn check(checker: &mut Checker<'_>) {
    rules(checker);
}

fn rules(checker: &mut Checker<'_>) -> Option<()> {
    match checker.record().directory.entity_type {
        136 => {
            let found = checker.read::<FiniteElement>()?.nodes.len();
            let code = checker.record().params.get(checker.position("topology")?).as_integer()?;
            let wanted = *NODES.get(usize::try_from(code).ok()?.checked_sub(1)?)?;
            if found != wanted {
                let message = format!("there are {found}; topology {code} needs {wanted}");
                checker.error(Rule::FiniteElement, "nodes", message);
            }
        }
        138 => {
            let it: NodalDisplacement = checker.read()?;
            it.nodes.iter().for_each(|it| number(checker, it.number, it.node.id(), "nodes"));
        }
        146 => {
            let it: NodalResults = checker.read()?;
            it.nodes.iter().for_each(|it| number(checker, it.number, it.node.id(), "nodes"));
            components(checker, it.nodes.first()?.values.len(), "nodes");
        }
        _ => {
            let it: ElementResults = checker.read()?;
            components(checker, it.components as usize, "components");
            for result in &it.elements {
                number(checker, result.number, result.element.id(), "elements");
                let per_place = u128::from(it.components) * u128::from(result.layers);
                let (found, wanted) =
                    (result.values.len(), per_place * result.locations.len() as u128);
                if found as u128 != wanted {
                    let message = format!("{} has {found} values; give {wanted}", result.element);
                    checker.warn(Rule::FiniteElement, "elements", message);
                }
            }
        }
    }
    Some(())
}

fn number(checker: &mut Checker<'_>, stated: i32, id: EntityId, field: &'static str) {
    let own = checker.model.directory(id).map(|directory| directory.subscript);
    if let Some(own) = own.filter(|&own| own != stated) {
        let message = format!("{id} is listed as number {stated}; use its subscript, {own}");
        checker.warn(Rule::FiniteElement, field, message);
    }
}

fn components(checker: &mut Checker<'_>, found: usize, field: &'static str) {
    let wanted = match checker.record().directory.form {
        0 => found.max(1),
        1 | 2 | 10 | 11 | 13 | 14 | 16 => 1,
        4 | 23..=28 => 6,
        29..=34 => 9,
        _ => 3,
    };
    if found != wanted {
        let message = format!("a result has {found} components; this form needs {wanted}");
        checker.warn(Rule::FiniteElement, field, message);
    }
}
