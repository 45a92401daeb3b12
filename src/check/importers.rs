//! What the standard allows, and importers stumble on.

use std::borrow::Cow;
use std::collections::HashMap;

use super::Rule;
use super::checker::{Checker, Spot};
use crate::error::EntityId;
use crate::layout::{Catalog, Edge, Link, Role};
use crate::record::{Subordinate, Usage};

/// The first subfigure with each name.
pub(super) type Names<'m> = HashMap<Cow<'m, str>, EntityId>;

pub(super) fn check<'m>(checker: &mut Checker<'m>, names: &mut Names<'m>) {
    let (graph, record) = (checker.graph, checker.record());
    if !record.comment().trim_ascii().is_empty() {
        checker.warn(Rule::Comment, Spot::Whole, "a comment follows the record; remove it");
    }
    let Some(layout) = checker.model.catalog().standard(record.directory.type_and_form()) else {
        return;
    };
    let is_constructive = |number: i32| matches!(number, 150..=168 | 180);
    let users = || graph.inward(checker.index).map(|(user, _)| graph.type_and_form(user).0);
    match record.directory.type_and_form() {
        (number, _) if is_constructive(number) && !users().any(is_constructive) => {
            let message = "few importers read it; export a B-rep solid (186) or faces (144)";
            checker.warn(Rule::Csg, Spot::Whole, message);
        }
        (106, 1..=3) => {
            let message = "it may be imported as a curve; write each as a Point (116)";
            checker.warn(Rule::PointCloud, Spot::Whole, message);
        }
        (108 | 114 | 118..=122 | 128 | 140 | 190..=198, _) => {
            let faces = users().filter(|user| matches!(user, 143 | 144)).count();
            if faces > 1 {
                let message = format!("{faces} faces are trimmed from it; give each its own copy");
                checker.warn(Rule::SharedSurface, Spot::Whole, message);
            }
        }
        (308, _) => subfigure_name(checker, names),
        _ => {}
    }

    let is_name = |(target, edge): (usize, &Edge)| {
        edge.link == Link::None && graph.type_and_form(target) == Catalog::NAME
    };
    if record.directory.subscript > 0
        && !layout.group.has(Role::Subscript)
        && graph.outward(checker.index).any(is_name)
    {
        let message = "importers append it to the entity's name; leave it blank";
        checker.warn(Rule::NameSubscript, Spot::Directory("subscript"), message);
    }

    let is_helper = match record.directory.entity_type {
        141 => true,
        402 | 406 => false,
        _ => {
            layout.subordinate == Some(Subordinate::Physical)
                || record.directory.usage() == Usage::Parametric
        }
    };
    if is_helper && !checker.may_lack_parents && graph.is_root(checker.index) {
        let message = "it serves only as a part of another entity, and none uses it; remove it";
        checker.warn(Rule::Unreferenced, Spot::Whole, message);
    }
}

fn subfigure_name<'m>(checker: &mut Checker<'m>, names: &mut Names<'m>) {
    let record = checker.record();
    let Some(name) = checker.position("name").and_then(|at| record.text(at)) else { return };
    if name.trim().is_empty() {
        let message = "it is empty, and importers tell parts apart by name; give it one";
        return checker.warn(Rule::SubfigureName, "name", message);
    }
    let first = *names.entry(name).or_insert(record.id);
    if first != record.id {
        let message = format!("{first} has the same name, so importers may merge them; rename one");
        checker.warn(Rule::SubfigureName, "name", message);
    }
}
