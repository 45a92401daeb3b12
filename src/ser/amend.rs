//! Edits one part of a stored record: its directory entry, some numbers, or its trailing groups.

use super::Encoder;
use super::tail::unfit_for_tail;
use crate::error::{EntityId, Error, Result};
use crate::layout::{GraphEdge, Tail};
use crate::record::{Cell, Directory, Page, Subordinate};

impl Encoder<'_> {
    /// Replaces the directory entry at `index`, but for its type, form and subordinate switch. On
    /// failure it changes nothing.
    pub fn set_directory(&mut self, index: usize, given: Directory) -> Result<()> {
        self.atomically(|encoder| {
            let record = encoder.store.at(index);
            let old = record.directory;
            encoder.check_directory(&given, old).map_err(|error| record.with_record(error))?;

            let mut entry = encoder.store.entries[index];
            entry.directory = Directory { entity_type: old.entity_type, form: old.form, ..given };
            entry.directory.status.subordinate = old.status.subordinate;
            encoder.put_and_recount(index, entry);
            Ok(())
        })
    }

    /// Refuses a value that is too wide, or a dangling pointer that `old` does not have.
    fn check_directory(&self, given: &Directory, old: &Directory) -> Result<()> {
        given.check_widths()?;
        for (name, target) in given.pointers() {
            if !old.pointers().any(|pointer| pointer == (name, target)) {
                self.check_target_exists(target, name)?;
            }
        }
        Ok(())
    }

    /// Gives a stored record another directory entry, and other numbers at some positions. A record
    /// that is too short grows by empty fields. No pointer may change.
    pub fn amend(&mut self, index: usize, directory: Directory, cells: &[(usize, Cell)]) {
        let mut entry = self.store.entries[index];
        entry.directory = directory;

        if !cells.is_empty() {
            let record = self.store.at(index);
            let mut page = Page::default();
            page.extend(record.params);
            for &(position, cell) in cells {
                if position >= page.cells.len() {
                    page.cells.resize(position + 1, Cell::EMPTY);
                }
                page.cells[position] = cell;
            }
            let comment = record.comment().to_vec();
            entry = self.store.allocate(directory, page.params(), &comment);
        }
        self.put(index, entry);
    }

    /// Makes `property` a part of the record at `index`.
    pub fn attach_property(&mut self, index: usize, property: EntityId) -> Result<()> {
        if let Some(property_index) = self.store.index_of(property) {
            // Some forms have a subordinate switch of their own.
            let status = &mut self.entry_mut(property_index).directory.status;
            if status.subordinate == 0 {
                status.subordinate = Subordinate::Physical.code();
            }
        }
        self.edit_properties(index, |properties| properties.push(property))?;
        Ok(())
    }

    /// Takes `property` from the record at `index`, and leaves it to its other owners.
    pub fn detach_property(&mut self, index: usize, property: EntityId) -> Result<()> {
        self.edit_properties(index, |properties| properties.retain(|&id| id != property))?;
        Ok(())
    }

    /// Edits the second trailing group, and keeps the use counts right. Returns all the pointers
    /// that the record had before.
    pub(super) fn edit_properties(
        &mut self,
        index: usize,
        edit: impl FnOnce(&mut Vec<EntityId>),
    ) -> Result<Vec<GraphEdge>> {
        let old_edges = self.uncount_pointers(index);
        self.edit_groups(index, |[_, properties]| edit(properties))?;
        self.recount_pointers(index);
        Ok(old_edges)
    }

    /// Edits the associativities and the properties of a stored record.
    ///
    /// It leaves the use counts alone, which is right for back-pointers only.
    pub fn edit_groups(
        &mut self,
        index: usize,
        edit: impl FnOnce(&mut [Vec<EntityId>; 2]),
    ) -> Result<()> {
        let record = self.store.at(index);
        let entity_type = record.directory.entity_type;
        if self.catalog.is_opaque(record) {
            return Err(Error::invalid(format!(
                "the layout of {} (type {entity_type}) is not known, so a back-pointer cannot be added to it; use a group form without them, 7 or 15",
                record.id
            )));
        }
        let Some(tail) = self.catalog.tail(record, self.store.len()) else {
            return Err(unfit_for_tail(entity_type));
        };

        let old_groups = tail.ids(record.params);
        let mut groups = old_groups.clone();
        edit(&mut groups);
        if groups == old_groups {
            return Ok(());
        }
        self.rewrite_groups(index, &tail, &groups)
    }

    fn rewrite_groups(
        &mut self,
        index: usize,
        tail: &Tail,
        groups: &[Vec<EntityId>; 2],
    ) -> Result<()> {
        let record = self.store.at(index);
        let has_groups = tail.end != tail.start;
        let has_extra_values = tail.end < record.params.len();
        // Values of unknown meaning stand where the groups would go.
        if has_extra_values && !has_groups {
            return Err(unfit_for_tail(record.directory.entity_type));
        }

        let mut page = Page::default();
        page.extend(record.params.take(tail.start));
        page.cells.resize(tail.start, Cell::EMPTY);
        page.cells.extend(Tail::cells(groups, has_extra_values));
        page.extend(record.params.skip(tail.end));

        let comment = record.comment().to_vec();
        let entry = self.store.allocate(*record.directory, page.params(), &comment);
        self.put(index, entry);
        Ok(())
    }
}
