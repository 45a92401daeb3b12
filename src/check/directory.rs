//! Types, forms and directory values.

use super::checker::{Checker, Spot};
use super::fix::Remedy;
use super::{Rule, Severity};
use crate::layout::{Catalog, Edge, EntityLayout, Origin, Role};
use crate::record::{Directory, Hierarchy};

pub(super) fn check(checker: &mut Checker<'_>) {
    let directory = checker.record().directory;
    ranges(checker, directory);
    match checker.layout() {
        Some(layout) => fixed_values(checker, directory, layout),
        None => unknown(checker, directory),
    }
    illegal_form(checker, directory);
    if matches!(directory.type_and_form(), (402, 2 | 6 | 8 | 10 | 11) | (406, 4)) {
        let message = "this form is obsolete, and few importers read it; remove the entity";
        checker.warn(Rule::WrongForm, Spot::Directory("form"), message);
    }
}

/// A layout of the user's own does not make a form legal.
fn illegal_form(checker: &mut Checker<'_>, directory: &Directory) {
    let (catalog, (number, form)) = (checker.model.catalog(), directory.type_and_form());
    if catalog.standard((number, form)).is_none()
        && let Some(forms) = catalog.forms_of(number)
    {
        let message = format!("type {number} has no form {form}; use one of {forms}");
        let is_understood = Catalog::matrix_of(checker.record()).is_some();
        let severity = if is_understood { Severity::Warning } else { checker.gravity() };
        checker.flag(Rule::IllegalForm, severity, Spot::Directory("form"), message);
    }
}

fn unknown(checker: &mut Checker<'_>, directory: &Directory) {
    let number = directory.entity_type;
    let is_macro_instance = directory.structure().and_then(|id| checker.type_of(id)) == Some(306);
    if !is_macro_instance && checker.model.catalog().forms_of(number).is_none() {
        let message = format!(
            "type {number} is not in the standard, so importers pass over it; export it as a standard entity if it matters"
        );
        checker.warn(Rule::UnknownEntity, Spot::Whole, message);
    }
}

fn ranges(checker: &mut Checker<'_>, directory: &Directory) {
    let status = directory.status;
    let weights = checker.model.header().line_weights().clamp(1, i32::MAX.into()) as i32;
    let fields = [
        ("line_font", directory.line_font.max(0), 5),
        ("color", directory.color.max(0), 8),
        ("line_weight", directory.line_weight, weights),
        ("blank status", status.blank.into(), 1),
        ("hierarchy", status.hierarchy.into(), 2),
        ("use flag", status.usage.into(), 6),
    ];
    for (name, value, most) in fields {
        if !(0..=most).contains(&value) {
            let message = format!("it is {value}; use a value from 0 to {most}");
            checker.warn(Rule::DirectoryValue, Spot::Directory(name), message);
        }
    }
    let unsigned = [
        ("view", directory.view),
        ("transform", directory.transform),
        ("label_display", directory.label_display),
        ("subscript", directory.subscript),
    ];
    for (name, value) in unsigned.into_iter().filter(|&(_, value)| value < 0) {
        let message = format!("it is {value}; write it without the sign");
        checker.warn(Rule::DirectoryValue, Spot::Directory(name), message);
    }
}

fn fixed_values(checker: &mut Checker<'_>, directory: &Directory, layout: &EntityLayout) {
    // A line font definition holds the nearest standard font, which may be any.
    let is_free = layout.line_font == 0 || directory.entity_type == 304;
    if !is_free && directory.line_font != layout.line_font {
        let (found, wanted) = (directory.line_font, layout.line_font);
        let message = format!("it is {found}, but this entity is always solid; make it {wanted}");
        checker.formality(Rule::DirectoryValue, Spot::Directory("line_font"), message);
        if found >= 0 {
            checker.offer(Remedy::LineFont(wanted));
        }
    }
    let is_control = |(target, edge): (usize, &Edge)| {
        matches!(edge.origin, Origin::Property(_))
            && checker.graph.type_and_form(target) == (406, 10)
    };
    match (layout.hierarchy, directory.hierarchy()) {
        (Some(wanted), found) if wanted != found => {
            let message = format!("it is {:02}; make it {:02}", found.code(), wanted.code());
            checker.formality(Rule::DirectoryValue, Spot::Directory("hierarchy"), message);
            checker.offer(Remedy::Hierarchy(wanted));
        }
        (_, Hierarchy::ByProperty) if !checker.graph.outward(checker.index).any(is_control) => {
            let message =
                "02 needs a Hierarchy property (406 form 10); attach one, or use 00 or 01";
            checker.warn(Rule::DirectoryValue, Spot::Directory("hierarchy"), message);
        }
        _ => {}
    }
    if checker.model.catalog().standard(directory.type_and_form()).is_none() {
        return;
    }
    match (layout.group.has(Role::Structure), directory.structure()) {
        (true, None) => {
            let message = "the entity cannot be read without its definition; point to that here";
            checker.warn(Rule::NullPointer, Spot::Directory("structure"), message);
        }
        (false, Some(id)) => {
            let message = format!("it names {id}, but has no meaning for this type; make it 0");
            checker.formality(Rule::DirectoryValue, Spot::Directory("structure"), message);
        }
        _ => {}
    }
    if let Some(matrix) = directory.transform()
        && !layout.ignores_transform
        && !layout.group.has(Role::Transform)
    {
        let message = format!("no matrix may place this type; apply {matrix} to its values");
        checker.flag(Rule::MatrixUse, checker.gravity(), Spot::Directory("transform"), message);
        checker.is_unfit[checker.index] = true;
    }
}
