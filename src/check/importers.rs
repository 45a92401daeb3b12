//! What the standard allows, but importers stumble on. All of these are warnings.

use std::borrow::Cow;
use std::collections::HashMap;

use super::Rule;
use super::checker::{Checker, Location};
use crate::error::EntityId;
use crate::layout::{Catalog, EntityLayout, Link, Role};
use crate::record::{Subordinate, Usage};

/// The first subfigure with each name.
pub(super) type SubfigureNames<'m> = HashMap<Cow<'m, str>, EntityId>;

pub(super) fn check<'m>(checker: &mut Checker<'m>, names: &mut SubfigureNames<'m>) {
    if !checker.record().comment().trim_ascii().is_empty() {
        checker.warn(Rule::Comment, Location::Whole, "a comment follows the record; remove it");
    }

    let type_and_form = checker.type_and_form();
    let Some(layout) = checker.model.catalog().standard(type_and_form) else { return };
    match type_and_form {
        (entity_type, _) if is_constructive_solid(entity_type) => check_constructive_solid(checker),
        (106, 1..=3) => {
            let message =
                "this set of points may be imported as a curve; write each as a Point (116)";
            checker.warn(Rule::PointCloud, Location::Whole, message);
        }
        (108 | 114 | 118..=122 | 128 | 140 | 190..=198, _) => check_shared_surface(checker),
        (308, _) => check_subfigure_name(checker, names),
        _ => {}
    }

    check_name_subscript(checker, layout);
    check_unreferenced(checker, layout);
}

/// Whether the type is a solid primitive or a Boolean tree (180).
fn is_constructive_solid(entity_type: i32) -> bool {
    matches!(entity_type, 150..=168 | 180)
}

/// Warns once for each tree, at its root.
fn check_constructive_solid(checker: &mut Checker<'_>) {
    if !checker.user_types().any(is_constructive_solid) {
        let message =
            "few importers read constructive solids; export a B-rep solid (186) or faces (144)";
        checker.warn(Rule::Csg, Location::Whole, message);
    }
}

/// Checks that at most one bounded surface (143) or trimmed surface (144) uses the current surface.
fn check_shared_surface(checker: &mut Checker<'_>) {
    let faces = checker.user_types().filter(|user_type| matches!(user_type, 143 | 144)).count();
    if faces > 1 {
        let message =
            format!("{faces} faces are trimmed from this surface; give each its own copy");
        checker.warn(Rule::SharedSurface, Location::Whole, message);
    }
}

fn check_subfigure_name<'m>(checker: &mut Checker<'m>, names: &mut SubfigureNames<'m>) {
    let record = checker.record();
    let Some(position) = checker.position_of("name") else { return };
    let Some(name) = record.text(position) else { return };

    if name.trim().is_empty() {
        let message =
            "the subfigure has no name, and importers tell parts apart by name; give it one";
        checker.warn(Rule::SubfigureName, "name", message);
        return;
    }

    let first = *names.entry(name).or_insert(record.id);
    if first != record.id {
        let message = format!("{first} has the same name, so importers may merge them; rename one");
        checker.warn(Rule::SubfigureName, "name", message);
    }
}

/// Checks that an entity with a name property has no subscript, unless its type needs one.
fn check_name_subscript(checker: &mut Checker<'_>, layout: &EntityLayout) {
    if checker.record().directory.subscript <= 0 || layout.group.has_role(Role::Subscript) {
        return;
    }

    let graph = checker.graph;
    let has_name = graph.outward(checker.current).any(|(target, edge)| {
        edge.link == Link::None && graph.type_and_form(target) == Catalog::NAME
    });
    if has_name {
        let message = "importers append the subscript to the entity's name; leave it blank";
        checker.warn(Rule::NameSubscript, Location::Directory("subscript"), message);
    }
}

/// Checks that an entity which only serves as a part of another is in fact used.
fn check_unreferenced(checker: &mut Checker<'_>, layout: &EntityLayout) {
    let directory = checker.record().directory;
    let is_only_a_part = match directory.entity_type {
        // A boundary.
        141 => true,
        // An associativity or a property is never imported as a shape.
        402 | 406 => false,
        _ => {
            layout.subordinate == Some(Subordinate::Physical)
                || directory.usage() == Usage::Parametric
        }
    };

    if is_only_a_part && !checker.may_lack_parents && checker.graph.is_root(checker.current) {
        let message = "this entity serves only as a part of another, but none uses it; remove it";
        checker.warn(Rule::Unreferenced, Location::Whole, message);
    }
}
