//! Fixing the findings that have only one right answer.

use std::fmt;

use super::{Rule, run};
use crate::error::{EntityId, Place};
use crate::model::Model;
use crate::record::{Cell, GLOBALS, Global, Hierarchy, Param, Subordinate, Usage, Value};

/// One change that [`fix`] made. It prints as its place and its message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    rule: Rule,
    place: Place,
    message: String,
}

impl Change {
    /// The rule that was broken.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The entity that changed, unless it was the header.
    pub fn entity(&self) -> Option<EntityId> {
        self.place.entity
    }

    /// What changed, without the place. The wording may change.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.place, self.message)
    }
}

/// The one right answer to a finding. Most variants hold the new value of a directory field.
pub(super) enum Fix {
    /// Sets a parameter of the Global section.
    Global(Global, Param),
    Form(i32),
    LineFont(i32),
    Subordinate(Subordinate),
    Usage(Usage),
    Hierarchy(Hierarchy),
    /// Sets the parameter at `position`, from 0. `field` names it in the message.
    Integer {
        position: usize,
        field: &'static str,
        value: i32,
    },
    /// Sets the parameters from `position` on.
    Reals {
        position: usize,
        field: &'static str,
        values: Vec<f64>,
    },
    /// Adds this associativity to those that the entity points back to.
    BackPointer(EntityId),
}

/// A fix that a rule has suggested, and that is applied once all the rules have run.
pub(super) struct PendingFix {
    pub rule: Rule,
    /// The entity's index. It has no meaning for a Global parameter.
    pub entity: usize,
    pub fix: Fix,
}

/// Corrects each [fixable](super::Finding::is_fixable) finding, and lists the changes.
///
/// Those are status flags, back-pointers, spline flags, dates and the like. No coordinate and no
/// DE number changes.
///
/// ```
/// use iges::entities::NurbsCurve;
///
/// let mut curve = NurbsCurve::new(1, vec![0.0, 0.0, 1.0, 1.0], vec![[0.0; 3], [1.0; 3]])?;
/// curve.closed = true;
/// let mut model = iges::Model::default();
/// let id = model.add(&curve)?;
///
/// let changes = iges::check::fix(&mut model);
/// assert_eq!(changes[0].message(), "changed closed from 1 to 0");
/// assert!(!model.get(id)?.closed);
/// # Ok::<(), iges::Error>(())
/// ```
pub fn fix(model: &mut Model) -> Vec<Change> {
    let mut changes = Vec::new();
    let mut entity_fixes = Vec::new();
    for pending in run::suggested_fixes(model) {
        match pending.fix {
            Fix::Global(global, value) => {
                changes.push(fix_global(model, pending.rule, global, value))
            }
            _ => entity_fixes.push(pending),
        }
    }

    // A record is rewritten once, however many fixes it has.
    entity_fixes.sort_by_key(|pending| pending.entity);
    for fixes in entity_fixes.chunk_by(|a, b| a.entity == b.entity) {
        changes.extend(fix_entity(model, fixes));
    }
    changes
}

fn fix_global(model: &mut Model, rule: Rule, global: Global, value: Param) -> Change {
    let (_, name, ..) = GLOBALS[global as usize];
    let old = model.header().given(global).unwrap_or(Value::Empty).describe();
    let new = Value::from(&value).describe();
    let message = format!("changed Global {} ({name}) from {old} to {new}", global.number());

    model.set_header(model.header().clone().with(global, value));
    Change { rule, place: Place::default(), message }
}

/// Applies `fixes`, which are all for one entity. Either all of them are applied, or none is.
fn fix_entity(model: &mut Model, fixes: &[PendingFix]) -> Vec<Change> {
    let index = fixes[0].entity;
    let record = model.store().at(index);
    let mut place = record.place(None);
    model.catalog().set_title(&mut place);

    let mut directory = *record.directory;
    let mut new_cells = Vec::new();
    let mut new_groups = Vec::new();
    let mut changes = Vec::new();
    for PendingFix { rule, fix, .. } in fixes {
        let status = &mut directory.status;
        let message = match *fix {
            Fix::Global(..) => continue,
            Fix::Form(form) => set_field("the form", &mut directory.form, form),
            Fix::LineFont(font) => set_field("the line font", &mut directory.line_font, font),
            Fix::Subordinate(switch) => {
                set_field("the subordinate switch", &mut status.subordinate, switch.code())
            }
            Fix::Usage(usage) => set_field("the use flag", &mut status.usage, usage.code()),
            Fix::Hierarchy(hierarchy) => {
                set_field("the hierarchy flag", &mut status.hierarchy, hierarchy.code())
            }
            Fix::Integer { position, field, value } => {
                new_cells.push((position, Cell::from_i32(value)));
                let old = record.params.get(position).describe();
                format!("changed {field} from {old} to {value}")
            }
            Fix::Reals { position, field, ref values } => {
                new_cells.extend((position..).zip(values.iter().copied().map(Cell::real)));
                format!("set {field} to {values:?}")
            }
            Fix::BackPointer(group) => {
                new_groups.push(group);
                format!("added a back-pointer to {group}")
            }
        };
        changes.push(Change { rule: *rule, place: place.clone(), message });
    }

    match model.amend(index, directory, &new_cells, &new_groups) {
        Ok(()) => changes,
        // The record cannot take a back-pointer. It is unchanged, so the next check reports it
        // again.
        Err(_) => Vec::new(),
    }
}

/// Sets a directory field, and describes the change.
fn set_field<T: fmt::Display + Copy>(name: &str, field: &mut T, new: T) -> String {
    let old = std::mem::replace(field, new);
    format!("changed {name} from {old} to {new}")
}
