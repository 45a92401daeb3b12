//! Makes the groups of a tree, from what serde wrote for its fields.
//!
//! The members of a container are written first, and leave cells on the scratch page: a pointer for
//! each entity, a count before each list or map, the name of each key, and 0 or 1 before each
//! `Option`. Here a [`Plan`] is followed over those cells, to add the groups that
//! [`crate::claim`] describes.

use super::group::{Form, NewGroup};
use super::open::OpenRecords;
use super::{Encoder, layout_mismatch};
use crate::claim::{Arity, Container, Item, Plan, Slot, Step, WRAPPER_LABEL, is_tree};
use crate::error::{EntityId, Result};
use crate::layout::{Layout, Role};
use crate::record::{Cell, Label, Page, Value};

impl OpenRecords {
    /// Whether the value that is being written is a part of a container's members.
    #[inline]
    pub fn is_in_tree(&self) -> bool {
        match self.records.last() {
            Some(record) => {
                record.layout.is_group()
                    && matches!(self.field.role, Role::Member | Role::Parameter)
            }
            None => self.file_plan.is_some(),
        }
    }

    /// Writes the cells of a part of a tree that serde left out: no members, and `None`.
    pub fn push_absent(&mut self, layout: &Layout) {
        match layout {
            Layout::Header => {}
            Layout::Group(group) => {
                group.parameters().for_each(|(_, field)| self.push_absent(field.layout));
            }
            Layout::Tuple(items) => items.iter().for_each(|item| self.push_absent(item)),
            Layout::Array(item, count) => (0..*count).for_each(|_| self.push_absent(item)),
            _ => self.page.cells.push(Cell::ZERO),
        }
    }
}

/// The cells of a container, and the groups that are made from them.
struct Assembler<'e, 'a> {
    encoder: &'e mut Encoder<'a>,
    page: Page,
    position: usize,
    form: Form,
}

impl<'a> Encoder<'a> {
    /// Prepares for a whole file of `layout`. Its cells are kept only if it will need groups.
    pub fn begin_file(&mut self, layout: &'static Layout) {
        let needs_groups = |slot: &Slot| slot.is_wrapped || !matches!(slot.item, Item::Entity(_));
        let plan = is_tree(layout).then(|| self.state.claims.plan(Container::File(layout)));

        self.state.open.is_tree_file = plan.is_some();
        self.state.open.file_plan = plan.filter(|plan| plan.slots.iter().any(needs_groups));
    }

    /// Adds what a whole file still lacks once serde has walked it.
    pub fn finish_file(&mut self) -> Result<()> {
        self.state.converted.clear();
        self.state.open.is_tree_file = false;
        let outcome = match self.state.open.file_plan.take() {
            Some(plan) => self.assemble(&plan, 0, Form::Group).map(drop),
            None => Ok(()),
        };
        self.settle_layers();
        outcome
    }

    /// Takes the cells from `first_cell` on off the scratch page, and returns the container's
    /// members. The groups among them that this makes have `form`.
    pub(super) fn assemble(
        &mut self,
        plan: &Plan,
        first_cell: usize,
        form: Form,
    ) -> Result<Vec<EntityId>> {
        let mut page = Page::default();
        page.extend(self.state.open.page.params().skip(first_cell));
        self.state.open.page.cells.truncate(first_cell);

        Assembler { encoder: self, page, position: 0, form }.members(plan, None)
    }
}

impl Assembler<'_, '_> {
    /// `level` is that of the slot which holds the container, if any.
    fn members(&mut self, plan: &Plan, level: Option<i32>) -> Result<Vec<EntityId>> {
        let mut members = Vec::new();
        for step in &plan.steps {
            self.follow(plan, step, level, &mut members)?;
        }
        Ok(members)
    }

    fn follow(
        &mut self,
        plan: &Plan,
        step: &Step,
        level: Option<i32>,
        members: &mut Vec<EntityId>,
    ) -> Result<()> {
        match step {
            Step::Header => {}
            Step::Slot(index) => members.append(&mut self.slot(&plan.slots[*index], level)?),
            Step::Unread(inner) => self.follow(plan, inner, level, members)?,
            Step::Option(inner) => {
                if self.integer()? == 1 {
                    self.follow(plan, inner, level, members)?;
                }
            }
            Step::Sequence(steps) => {
                for step in steps {
                    self.follow(plan, step, level, members)?;
                }
            }
        }
        Ok(())
    }

    /// What a slot adds to the members of its container.
    fn slot(&mut self, slot: &Slot, outer_level: Option<i32>) -> Result<Vec<EntityId>> {
        let level = slot.level.or(outer_level);
        let count = match slot.arity {
            Arity::Any => self.integer()?,
            Arity::Exactly(count) => count as i64,
            Arity::AllAsOne => 1,
        };

        let mut items = Vec::new();
        for _ in 0..count {
            items.extend(self.item(slot, level)?);
        }

        if slot.is_wrapped && !items.is_empty() {
            items = vec![self.group(&slot.path, WRAPPER_LABEL, items, level)?];
        }
        Ok(items)
    }

    fn item(&mut self, slot: &Slot, level: Option<i32>) -> Result<Option<EntityId>> {
        let (name, value) = match slot.item {
            Item::Bundle(value) => (String::new(), value),
            Item::Keyed(value) => (self.name()?, value),
            Item::Entity(_) => return Ok(EntityId::from_pointer(self.integer()?)),
        };

        let plan = self.encoder.state.claims.plan(Container::Value(value));
        let members = self.members(&plan, level)?;
        self.group(&name, Label::for_name(&name), members, level).map(Some)
    }

    fn group(
        &mut self,
        name: &str,
        label: Label,
        members: Vec<EntityId>,
        level: Option<i32>,
    ) -> Result<EntityId> {
        self.encoder.store_group(NewGroup {
            form: self.form,
            name,
            label,
            level: level.unwrap_or(0),
            members,
        })
    }

    fn next(&mut self) -> Result<Value<'_>> {
        self.position += 1;
        let cell = self.page.cells.get(self.position - 1).ok_or_else(layout_mismatch)?;
        Ok(self.page.params().unpack(*cell))
    }

    fn integer(&mut self) -> Result<i64> {
        self.next()?.as_integer().ok_or_else(layout_mismatch)
    }

    fn name(&mut self) -> Result<String> {
        let encoding = self.encoder.store.encoding;
        self.next()?.as_str(encoding).map(String::from).ok_or_else(layout_mismatch)
    }
}
