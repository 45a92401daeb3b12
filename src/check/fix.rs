//! Mending the findings that have only one right answer.

use std::fmt;

use super::{Rule, run};
use crate::error::{EntityId, Place};
use crate::math::Vector;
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

pub(super) enum Remedy {
    Global(Global, Param),
    Form(i32),
    LineFont(i32),
    Subordinate(Subordinate),
    Usage(Usage),
    Hierarchy(Hierarchy),
    Integer { at: usize, field: &'static str, value: i32 },
    Reals { at: usize, field: &'static str, values: Vec<f64> },
    BackPointer(EntityId),
}

impl Remedy {
    pub fn normal(at: usize, normal: Vector) -> Self {
        Self::Reals { at, field: "normal", values: normal.to_vec() }
    }
}

pub(super) struct Mend {
    pub rule: Rule,
    /// The entity. It has no meaning for a Global parameter.
    pub index: usize,
    pub remedy: Remedy,
}

/// Mends each [fixable](super::Finding::is_fixable) finding, and lists the changes.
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
    let (of_header, mut of_entities): (Vec<Mend>, Vec<Mend>) =
        run::mends(model).into_iter().partition(|mend| matches!(mend.remedy, Remedy::Global(..)));
    let mut changes = Vec::new();
    for Mend { rule, remedy, .. } in of_header {
        let Remedy::Global(global, new) = remedy else { continue };
        let old = model.header().given(global).unwrap_or(Value::Empty).describe();
        let (name, shown) = (GLOBALS[global as usize].1, Value::from(&new).describe());
        let message = format!("changed Global {} ({name}) from {old} to {shown}", global.number());
        changes.push(Change { rule, place: Place::default(), message });
        model.set_header(model.header().clone().with(global, new));
    }
    // A record is rewritten once, however many mends it has.
    of_entities.sort_by_key(|mend| mend.index);
    for mends in of_entities.chunk_by(|a, b| a.index == b.index) {
        changes.extend(mend_entity(model, mends));
    }
    changes
}

fn mend_entity(model: &mut Model, mends: &[Mend]) -> Vec<Change> {
    let index = mends[0].index;
    let record = model.store().at(index);
    let (mut place, mut directory) = (record.place(None), *record.directory);
    model.catalog().title(&mut place);
    let (mut cells, mut groups, mut changes) = (Vec::new(), Vec::new(), Vec::new());
    for Mend { rule, remedy, .. } in mends {
        let message = match *remedy {
            Remedy::Global(..) => continue,
            Remedy::Form(form) => swap("the form", &mut directory.form, form),
            Remedy::LineFont(font) => swap("the line font", &mut directory.line_font, font),
            Remedy::Subordinate(switch) => {
                swap("the subordinate switch", &mut directory.status.subordinate, switch.code())
            }
            Remedy::Usage(usage) => swap("the use flag", &mut directory.status.usage, usage.code()),
            Remedy::Hierarchy(hierarchy) => {
                swap("the hierarchy flag", &mut directory.status.hierarchy, hierarchy.code())
            }
            Remedy::Integer { at, field, value } => {
                cells.push((at, Cell::small(value)));
                format!("changed {field} from {} to {value}", record.params.get(at).describe())
            }
            Remedy::Reals { at, field, ref values } => {
                cells.extend((at..).zip(values.iter().copied().map(Cell::real)));
                format!("set {field} to {values:?}")
            }
            Remedy::BackPointer(group) => {
                groups.push(group);
                format!("added a back-pointer to {group}")
            }
        };
        changes.push(Change { rule: *rule, place: place.clone(), message });
    }
    let outcome = model.amend(index, directory, &cells, &groups);
    // A record that refuses is left as it was, and the next check reports it again.
    outcome.map_or(Vec::new(), |()| changes)
}

fn swap<T: fmt::Display + Copy>(name: &str, slot: &mut T, new: T) -> String {
    format!("changed {name} from {} to {new}", std::mem::replace(slot, new))
}
