//! The directory entry: the entity's type and form, and the values of its other fields.

use super::checker::{Checker, Location};
use super::fix::Fix;
use super::{Rule, Severity};
use crate::layout::{Catalog, EntityLayout, Origin, Role};
use crate::record::{Directory, Hierarchy};

pub(super) fn check(checker: &mut Checker<'_>) {
    let directory = checker.record().directory;
    // A layout of the user's own does not make a type or a form standard.
    let is_standard = checker.model.catalog().standard(directory.type_and_form()).is_some();

    check_ranges(checker, directory);
    check_signs(checker, directory);
    if let Some(layout) = checker.layout() {
        check_line_font(checker, directory, layout);
        check_hierarchy(checker, directory, layout);
        if is_standard {
            check_structure(checker, directory, layout);
            check_matrix(checker, directory, layout);
        }
    } else {
        check_unknown_type(checker, directory);
    }

    if !is_standard {
        check_illegal_form(checker, directory);
    }
    // These are forms of an associativity (402) and of a property (406).
    if matches!(directory.type_and_form(), (402, 2 | 6 | 8 | 10 | 11) | (406, 4)) {
        let message = "this form is obsolete, and few importers read it; remove the entity";
        checker.warn(Rule::WrongForm, Location::Directory("form"), message);
    }
}

/// Reports an entity that is not standard, if the standard does have its type.
fn check_illegal_form(checker: &mut Checker<'_>, directory: &Directory) {
    let (entity_type, form) = directory.type_and_form();
    let Some(forms) = checker.model.catalog().forms_of(entity_type) else { return };

    // A matrix means the same whatever its form, so nothing is lost.
    let is_readable_matrix = Catalog::matrix_of(checker.record()).is_some();
    let severity = if is_readable_matrix { Severity::Warning } else { checker.default_severity() };
    let message = format!("type {entity_type} has no form {form}; use one of {forms}");
    checker.report(Rule::IllegalForm, severity, Location::Directory("form"), message);
}

/// Reports an entity that has no layout, if the standard does not have its type at all.
fn check_unknown_type(checker: &mut Checker<'_>, directory: &Directory) {
    let entity_type = directory.entity_type;
    // A macro definition (306) gives a meaning to a type number of its own.
    let is_macro_instance = directory.structure().and_then(|id| checker.type_of(id)) == Some(306);
    if !is_macro_instance && checker.model.catalog().forms_of(entity_type).is_none() {
        let message = format!(
            "type {entity_type} is not in the standard, so importers ignore it; export it as a standard entity if it matters"
        );
        checker.warn(Rule::UnknownEntity, Location::Whole, message);
    }
}

/// Checks the fields that hold a code from 0 to some limit.
fn check_ranges(checker: &mut Checker<'_>, directory: &Directory) {
    let status = directory.status;
    let line_weights = checker.model.header().line_weights().clamp(1, i32::MAX.into()) as i32;

    // A negative line font or color is a pointer, which has its own rules.
    let fields = [
        ("line_font", directory.line_font.max(0), 5),
        ("color", directory.color.max(0), 8),
        ("line_weight", directory.line_weight, line_weights),
        ("blank status", status.blank.into(), 1),
        ("hierarchy", status.hierarchy.into(), 2),
        ("use flag", status.usage.into(), 6),
    ];
    for (field, value, limit) in fields {
        if !(0..=limit).contains(&value) {
            let name = field.replace('_', " ");
            let message = format!("the {name} is {value}; use a value from 0 to {limit}");
            checker.warn(Rule::DirectoryValue, Location::Directory(field), message);
        }
    }
}

/// Checks the fields in which a negative value means nothing.
fn check_signs(checker: &mut Checker<'_>, directory: &Directory) {
    let fields = [
        ("view", directory.view),
        ("transform", directory.transform),
        ("label_display", directory.label_display),
        ("subscript", directory.subscript),
    ];
    for (field, value) in fields {
        if value < 0 {
            let name = field.replace('_', " ");
            let message = format!("the {name} field is {value}; write it without the sign");
            checker.warn(Rule::DirectoryValue, Location::Directory(field), message);
        }
    }
}

/// Checks the line font of a type for which the standard prescribes one.
fn check_line_font(checker: &mut Checker<'_>, directory: &Directory, layout: &EntityLayout) {
    let found = directory.line_font;
    let wanted = layout.line_font;
    // A line font definition (304) holds the nearest standard font, which may be any.
    if wanted == 0 || directory.entity_type == 304 || found == wanted {
        return;
    }

    let message =
        format!("the line font is {found}, but this entity is always solid; make it {wanted}");
    checker.formality(Rule::DirectoryValue, Location::Directory("line_font"), message);
    // A negative value is a pointer, and replacing it would lose a definition.
    if found >= 0 {
        checker.suggest_fix(Fix::LineFont(wanted));
    }
}

fn check_hierarchy(checker: &mut Checker<'_>, directory: &Directory, layout: &EntityLayout) {
    let found = directory.hierarchy();
    let location = Location::Directory("hierarchy");

    if let Some(wanted) = layout.hierarchy
        && wanted != found
    {
        let message = format!(
            "the hierarchy flag is {:02}, but this type prescribes it; make it {:02}",
            found.code(),
            wanted.code()
        );
        checker.formality(Rule::DirectoryValue, location, message);
        checker.suggest_fix(Fix::Hierarchy(wanted));
    } else if found == Hierarchy::ByProperty && !has_hierarchy_property(checker) {
        let message = "a hierarchy flag of 02 needs a Hierarchy property (406 form 10); attach one, or use 00 or 01";
        checker.warn(Rule::DirectoryValue, location, message);
    }
}

fn has_hierarchy_property(checker: &Checker<'_>) -> bool {
    let graph = checker.graph;
    graph.outward(checker.current).any(|(target, edge)| {
        matches!(edge.origin, Origin::Property(_)) && graph.type_and_form(target) == (406, 10)
    })
}

/// Checks that the structure field points to a definition just if the type has one.
fn check_structure(checker: &mut Checker<'_>, directory: &Directory, layout: &EntityLayout) {
    let needs_definition = layout.group.has_role(Role::Structure);
    let location = Location::Directory("structure");

    match directory.structure() {
        None if needs_definition => {
            let message = "the entity cannot be read without its definition; point to that in the structure field";
            checker.warn(Rule::NullPointer, location, message);
        }
        Some(id) if !needs_definition => {
            let message = format!(
                "the structure field names {id}, but has no meaning for this type; make it 0"
            );
            checker.formality(Rule::DirectoryValue, location, message);
        }
        _ => {}
    }
}

/// Checks that the entity has a matrix only if its type applies one, or is known to ignore it.
fn check_matrix(checker: &mut Checker<'_>, directory: &Directory, layout: &EntityLayout) {
    let Some(matrix) = directory.transform() else { return };
    if layout.ignores_transform || layout.group.has_role(Role::Transform) {
        return;
    }

    let message = format!("this type may not have a matrix; apply {matrix} to its values instead");
    let location = Location::Directory("transform");
    checker.report(Rule::MatrixUse, checker.default_severity(), location, message);
    checker.mark_undecodable();
}
