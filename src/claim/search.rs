//! Searches a whole file for the entities that the slots of a model take.
//!
//! The search is depth first, from the roots. It enters each group, instance and composite curve
//! that no slot takes, so a list of circles gets every free circle, at each place where it is
//! shown. It does not enter a face or a dimension, whose curves are not geometry of their own.

use std::collections::HashSet;
use std::sync::Arc;

use super::assign::Destination;
use super::contents::{Member, is_hidden};
use super::{Assignment, Claimer, Container, Item, is_group};
use crate::error::{EntityId, Result};
use crate::layout::{Fit, Layout, Occurrence};
use crate::record::{Directory, RecordView, is_on_level};

/// The state of one search.
struct Search<'c, 'm, 'a> {
    claimer: &'c mut Claimer<'m, 'a>,
    assignment: Assignment,
    /// For each slot, whether it takes only structs of parameters.
    is_positional: Vec<bool>,
    /// How many entities may be nested.
    max_depth: usize,
    /// Says whether an entity is a member of a subfigure.
    is_in_subfigure: &'c dyn Fn(EntityId) -> bool,
    /// The members of groups so far, with their placements. Several groups may list one entity.
    seen: HashSet<(EntityId, [[u64; 4]; 3])>,
    /// The number of members so far that a slot took as more than a last resort.
    wanted_count: usize,
}

/// Where in the file the search is.
#[derive(Clone, Copy, Default)]
struct Descent {
    depth: usize,
    /// Whether an ancestor physically owns what is found here.
    is_in_part: bool,
}

impl Claimer<'_, '_> {
    /// Shares out what is found from `roots` among the slots of a file of `layout`.
    pub fn search(
        &mut self,
        layout: &'static Layout,
        roots: impl Iterator<Item = EntityId>,
        is_in_subfigure: &dyn Fn(EntityId) -> bool,
        max_depth: usize,
    ) -> Result<Assignment> {
        let plan = self.memo.plan(Container::File(layout));
        let is_positional = |item: Item| matches!(item, Item::Entity(kind) if kind.is_positional());
        let mut search = Search {
            is_positional: plan.slots.iter().map(|slot| is_positional(slot.item)).collect(),
            assignment: Assignment::new(plan),
            claimer: self,
            max_depth,
            is_in_subfigure,
            seen: HashSet::new(),
            wanted_count: 0,
        };

        for id in roots {
            let is_hidden = is_hidden(search.claimer.record(id)?.directory, None);
            search.offer(
                &Member::unlisted(Occurrence::in_place(id), is_hidden),
                Descent::default(),
            )?;
        }
        Ok(search.assignment)
    }
}

impl Search<'_, '_, '_> {
    /// Gives a member to a slot, or else searches inside it.
    fn offer(&mut self, member: &Member, descent: Descent) -> Result<()> {
        let record = self.claimer.record(member.occurrence.id)?;
        let store = self.claimer.store;
        let plan = Arc::clone(&self.assignment.plan);

        // A struct of parameters has the coordinates of its parent, so it is not read without it.
        let is_open = |index: usize| {
            !(descent.is_in_part && self.is_positional[index])
                && plan.slots[index].level.is_none_or(|level| is_on_level(record, level, store))
        };
        match self.claimer.destination(&plan, member, is_open)? {
            Destination::Wrapper(index) => {
                self.wanted_count += 1;
                let rest = self.claimer.unwrap(index, member, &mut self.assignment)?;
                self.offer_all(record, rest, descent)
            }
            Destination::Slot { index, fit, rival } => {
                if fit > Fit::LastResort {
                    self.wanted_count += 1;
                } else if self.split_for_others(record, member, descent)? {
                    return Ok(());
                }
                if let Some(rival) = rival {
                    return Err(record.with_record(self.assignment.rivalry(index, rival)));
                }
                self.assignment.by_slot[index].push(member.occurrence);
                Ok(())
            }
            Destination::Nowhere => self.descend(record, member, descent),
        }
    }

    /// Searches inside a member that only a `Shape` would take. If another slot wants something
    /// there, the shape keeps the rest piece by piece, and this returns true.
    fn split_for_others(
        &mut self,
        record: RecordView<'_>,
        member: &Member,
        descent: Descent,
    ) -> Result<bool> {
        if self.assignment.by_slot.len() == 1 || !holds_geometry(record.directory) {
            return Ok(false);
        }

        let lengths: Vec<usize> = self.assignment.by_slot.iter().map(Vec::len).collect();
        let wanted_before = self.wanted_count;
        self.descend(record, member, descent)?;
        if self.wanted_count > wanted_before {
            return Ok(true);
        }

        for (members, length) in self.assignment.by_slot.iter_mut().zip(lengths) {
            members.truncate(length);
        }
        Ok(false)
    }

    fn descend(&mut self, record: RecordView<'_>, parent: &Member, descent: Descent) -> Result<()> {
        if parent.is_hidden || !holds_geometry(record.directory) {
            return Ok(());
        }
        let members = self.claimer.contents(parent.occurrence)?;
        self.offer_all(record, members, descent)
    }

    fn offer_all(
        &mut self,
        parent: RecordView<'_>,
        members: Vec<Member>,
        outer: Descent,
    ) -> Result<()> {
        if outer.depth >= self.max_depth
            && let Some(model) = self.claimer.surroundings
        {
            return Err(parent.with_record(model.too_deep("entities")));
        }

        let is_logical = parent.directory.entity_type == 402;
        let descent =
            Descent { depth: outer.depth + 1, is_in_part: outer.is_in_part || !is_logical };
        for member in members {
            let Occurrence { id, placement } = member.occurrence;
            // A subfigure's member is only where the instances put it, whichever group lists it.
            if is_logical
                && ((self.is_in_subfigure)(id) || !self.seen.insert((id, placement.bits())))
            {
                continue;
            }
            self.offer(&member, descent)?;
        }
        Ok(())
    }
}

/// Whether the entity is a group, a composite curve, a network subfigure, an instance or an array.
fn holds_geometry(directory: &Directory) -> bool {
    is_group(directory) || matches!(directory.entity_type, 102 | 320 | 412 | 414 | 420)
}
