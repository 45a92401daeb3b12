//! Supplies the members of a group or a file, as the counts, names and pointers that its fields
//! read.

use std::collections::HashSet;
use std::mem;
use std::sync::Arc;

use super::Decoder;
use super::context::Content;
use super::supplied::Supplied;
use super::value::layout_mismatch;
use crate::claim::{Arity, Assignment, Claimer, Container, Item, Slot, Step};
use crate::error::{Error, Result};
use crate::layout::Occurrence;
use crate::record::Param;

impl Decoder<'_> {
    /// Makes the members of the current group's field `index` the next things to be read.
    pub(super) fn supply_members(&mut self, index: usize) -> Result<()> {
        let Some(Content::Members(assignment)) = self.context().map(|context| &mut context.content)
        else {
            return Err(layout_mismatch());
        };
        let mut field = assignment.take_step(index);

        let mut supplier = Supplier { claimer: self.claimer(), supplied: Box::default() };
        let plan = Arc::clone(&field.plan);
        supplier.follow(&plan.steps[index], &mut field)?;
        let supplied = supplier.supplied;
        self.supply(supplied);
        Ok(())
    }

    /// Makes the members of a whole file the next things to be read.
    pub(crate) fn supply_file(&mut self, assignment: Assignment) -> Result<()> {
        let mut supplier = Supplier { claimer: self.claimer(), supplied: Box::default() };
        supplier.container(assignment)?;
        let supplied = supplier.supplied;
        self.supply(supplied);
        Ok(())
    }
}

struct Supplier<'m, 'a> {
    claimer: Claimer<'m, 'a>,
    supplied: Box<Supplied>,
}

impl Supplier<'_, '_> {
    fn container(&mut self, mut assignment: Assignment) -> Result<()> {
        if let Some(error) = assignment.ambiguity.take() {
            return Err(error);
        }
        let plan = Arc::clone(&assignment.plan);
        plan.steps.iter().try_for_each(|step| self.follow(step, &mut assignment))
    }

    fn follow(&mut self, step: &Step, assignment: &mut Assignment) -> Result<()> {
        match step {
            Step::Header | Step::Unread(_) => Ok(()),
            Step::Sequence(steps) => {
                steps.iter().try_for_each(|step| self.follow(step, assignment))
            }
            // Every file has a header, so its `Option` reads no value to find that out.
            Step::Option(inner)
                if !matches!(**inner, Step::Header) && !assignment.has_members(inner) =>
            {
                self.supplied.params.push(Param::Empty);
                Ok(())
            }
            Step::Option(inner) => self.follow(inner, assignment),
            Step::Slot(index) => {
                let members = mem::take(&mut assignment.by_slot[*index]);
                let slot = &assignment.plan.slots[*index];
                self.slot(slot, members)
            }
        }
    }

    fn slot(&mut self, slot: &Slot, members: Vec<Occurrence>) -> Result<()> {
        match slot.arity {
            Arity::AllAsOne => {
                self.supplied.push_shape(members);
                return Ok(());
            }
            Arity::Any => self.supplied.push_count(members.len()),
            Arity::Exactly(count) if members.len() == count => {}
            Arity::Exactly(count) => return Err(wrong_count(slot, count, members.len())),
        }

        let mut keys = HashSet::new();
        for member in members {
            let value = match slot.item {
                Item::Entity(_) => {
                    self.supplied.push_pointer(member);
                    continue;
                }
                Item::Bundle(value) => value,
                Item::Keyed(value) => {
                    self.key(member, &mut keys)?;
                    value
                }
            };

            let outcome = self
                .claimer
                .assign(Container::Value(value), member)
                .and_then(|inner| self.container(inner));
            outcome.map_err(|error| self.claimer.with_entity(member.id, error))?;
        }
        Ok(())
    }

    /// Supplies the name of a group as a key, which must not be among `keys` yet.
    fn key(&mut self, group: Occurrence, keys: &mut HashSet<String>) -> Result<()> {
        let record = self.claimer.record(group.id)?;
        let name = self.claimer.name(record).into_owned();
        if !keys.insert(name.clone()) {
            return Err(record.with_record(Error::mismatch(format!(
                "an earlier group is named {name:?} too, and a map holds each key once; read a \
                 list of groups with a `name`"
            ))));
        }
        self.supplied.params.push(Param::Text(name.into()));
        Ok(())
    }
}

#[cold]
fn wrong_count(slot: &Slot, wanted: usize, found: usize) -> Error {
    let what = match slot.item {
        Item::Entity(kind) => kind.name,
        Item::Bundle(_) | Item::Keyed(_) => "its groups",
    };
    Error::mismatch(format!(
        "expected {wanted} of {what} for `{}`, but found {found}; a `Vec` takes any number",
        slot.path
    ))
}
