//! Shares out the members of a group among the slots of a container.

use std::mem;
use std::sync::Arc;

use super::contents::Member;
use super::{Claimer, Container, Plan, Step, is_group};
use crate::error::{EntityId, Error, Result};
use crate::layout::{EntityLayout, Fit, Occurrence};

/// The members of each slot.
#[derive(Debug)]
pub(crate) struct Assignment {
    pub plan: Arc<Plan>,
    /// A list for each slot of the plan, in the order of the file.
    pub by_slot: Vec<Vec<Occurrence>>,
    /// The groups that stand for a slot.
    pub wrappers: Vec<EntityId>,
    /// The members that no slot takes.
    pub unread: Vec<EntityId>,
    /// The error for the first member that two slots could take equally well.
    pub ambiguity: Option<Error>,
    /// The worst fit of a member that a slot took.
    worst_fit: Option<Fit>,
}

/// Where a member goes.
pub(super) enum Destination {
    /// It is the wrapper of the slot with this index.
    Wrapper(usize),
    /// It is an item of the slot `index`. A later slot, `rival`, may fit as well.
    Slot {
        index: usize,
        fit: Fit,
        rival: Option<usize>,
    },
    Nowhere,
}

impl Assignment {
    pub(super) fn new(plan: Arc<Plan>) -> Self {
        let by_slot = vec![Vec::new(); plan.slots.len()];
        Self {
            plan,
            by_slot,
            wrappers: Vec::new(),
            unread: Vec::new(),
            ambiguity: None,
            worst_fit: None,
        }
    }

    /// How well the group as a whole fits the container.
    pub fn fit(&self) -> Fit {
        match self.worst_fit {
            None if self.unread.is_empty() => Fit::Exact,
            None => Fit::No,
            Some(Fit::Exact) if self.unread.is_empty() => Fit::Exact,
            Some(_) => Fit::Loose,
        }
    }

    /// Whether any slot in `step` has a member.
    pub fn has_members(&self, step: &Step) -> bool {
        let mut is_found = false;
        step.for_each_slot(&mut |index| is_found |= !self.by_slot[index].is_empty());
        is_found
    }

    /// Moves the members of the plan's step `index` into an assignment of their own.
    pub fn take_step(&mut self, index: usize) -> Self {
        let mut taken = Self::new(Arc::clone(&self.plan));
        taken.plan.steps[index].for_each_slot(&mut |slot| {
            taken.by_slot[slot] = mem::take(&mut self.by_slot[slot]);
        });
        taken
    }

    fn note_fit(&mut self, fit: Fit) {
        self.worst_fit = Some(self.worst_fit.map_or(fit, |worst| worst.min(fit)));
    }

    /// The error for a member that two slots could take.
    pub(super) fn rivalry(&self, first: usize, second: usize) -> Error {
        let [first, second] = [first, second].map(|index| &self.plan.slots[index].path);
        Error::mismatch(format!(
            "both `{first}` and `{second}` could take this entity, and no group of either name \
             holds it; merge the two fields"
        ))
    }
}

impl Claimer<'_, '_> {
    /// Shares out the members of `group`, which must [be one](is_group).
    pub fn assign(&mut self, container: Container, group: Occurrence) -> Result<Assignment> {
        let plan = self.memo.plan(container);
        let members = if self.places_shared_group(&plan, group.id)? {
            vec![Member::unlisted(self.definition(group)?, false)]
        } else {
            self.members(group)?
        };
        self.share_out(plan, members)
    }

    /// As [`Claimer::assign`], for a struct with a `transform`. The members are left where they are
    /// before the instance `id` places them.
    pub fn assign_in_own_space(
        &mut self,
        layout: &'static EntityLayout,
        id: EntityId,
    ) -> Result<Assignment> {
        let container = Container::Group(layout);
        if self.record(id)?.directory.entity_type != 408 {
            return self.assign(container, Occurrence::in_place(id));
        }

        let plan = self.memo.plan(container);
        let definition = Occurrence::in_place(self.definition(Occurrence::in_place(id))?.id);
        let members = if plan.places_shared_group {
            vec![Member::unlisted(definition, false)]
        } else {
            self.contents(definition)?
        };
        self.share_out(plan, members)
    }

    fn share_out(&mut self, plan: Arc<Plan>, members: Vec<Member>) -> Result<Assignment> {
        let mut assignment = Assignment::new(Arc::clone(&plan));
        for member in members {
            match self.destination(&plan, &member, |_| true)? {
                Destination::Wrapper(index) => {
                    let rest = self.unwrap(index, &member, &mut assignment)?;
                    assignment.unread.extend(rest.iter().map(|member| member.occurrence.id));
                    assignment.note_fit(Fit::Exact);
                }
                Destination::Slot { index, fit, rival } => {
                    assignment.by_slot[index].push(member.occurrence);
                    assignment.note_fit(fit);
                    if let Some(rival) = rival
                        && assignment.ambiguity.is_none()
                    {
                        let error = assignment.rivalry(index, rival);
                        assignment.ambiguity =
                            Some(self.record(member.occurrence.id)?.with_record(error));
                    }
                }
                Destination::Nowhere => assignment.unread.push(member.occurrence.id),
            }
        }
        Ok(assignment)
    }

    /// Whether the entity is an instance whose subfigure is its one member.
    fn places_shared_group(&self, plan: &Plan, id: EntityId) -> Result<bool> {
        Ok(plan.places_shared_group && self.record(id)?.directory.entity_type == 408)
    }

    /// Gives the slot `index` the members of its wrapper that fit it, and returns the rest.
    pub(super) fn unwrap(
        &mut self,
        index: usize,
        wrapper: &Member,
        assignment: &mut Assignment,
    ) -> Result<Vec<Member>> {
        assignment.wrappers.push(wrapper.occurrence.id);

        let mut rest = Vec::new();
        for member in self.members(wrapper.occurrence)? {
            if self.slot_fit(&assignment.plan.slots[index], &member) == Fit::No {
                rest.push(member);
            } else {
                assignment.by_slot[index].push(member.occurrence);
            }
        }
        Ok(rest)
    }

    /// Finds where a member goes. Only the slots that are `open` to it can take it as an item.
    pub(super) fn destination(
        &mut self,
        plan: &Plan,
        member: &Member,
        open: impl Fn(usize) -> bool,
    ) -> Result<Destination> {
        let record = self.record(member.occurrence.id)?;
        let mut namesake = None;
        if is_group(record.directory) && !member.is_hidden {
            let name = self.name(record);
            namesake = plan.slots.iter().position(|slot| slot.path == name);
        }
        if let Some(index) = namesake
            && plan.slots[index].is_wrapped
        {
            return Ok(Destination::Wrapper(index));
        }

        // A slot that needs no wrapper has one all the same, if the file was written from a struct
        // with more fields.
        let mut best = namesake.map_or(Destination::Nowhere, Destination::Wrapper);
        for (index, slot) in plan.slots.iter().enumerate().filter(|&(index, _)| open(index)) {
            let fit = self.slot_fit(slot, member);
            match &mut best {
                _ if fit == Fit::No => {}
                Destination::Slot { fit: best_fit, .. } if fit < *best_fit => {}
                Destination::Slot { fit: best_fit, rival, .. } if fit == *best_fit => {
                    rival.get_or_insert(index);
                }
                _ => best = Destination::Slot { index, fit, rival: None },
            }
        }
        Ok(best)
    }
}
