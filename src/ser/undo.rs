//! The undo log, which makes a change to the store succeed whole or not at all.

use super::Encoder;
use super::replace::Replacement;
use crate::error::{Error, Result};
use crate::layout::{Catalog, EntityLayout};
use crate::record::Entry;

/// What it takes to undo the present change.
#[derive(Clone, Debug, Default)]
pub(super) struct UndoLog {
    /// The index of the first record that the change adds.
    pub first_new: usize,
    /// The index and former entry of each earlier record that it altered, in the order of the
    /// edits.
    pub old_entries: Vec<(usize, Entry)>,
    /// The types and forms whose layouts it gave to the catalog.
    registered: Vec<(i32, i32)>,
}

impl Encoder<'_> {
    /// Runs `change`, and takes back all that it did if it fails. Calls must not be nested.
    pub fn atomically<R>(&mut self, change: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        self.begin_change();
        match change(self) {
            Ok(result) => {
                self.state.converted.clear();
                self.store.collect_garbage();
                Ok(result)
            }
            Err(error) => Err(self.fail_change(error)),
        }
    }

    #[inline]
    fn begin_change(&mut self) {
        let undo = &mut self.state.undo;
        undo.first_new = self.store.len();
        undo.old_entries.clear();
        undo.registered.clear();
        self.state.open.last_entity = None;
    }

    #[cold]
    fn fail_change(&mut self, error: Error) -> Error {
        // The type's name may come from a layout that is about to be forgotten.
        let error = self.catalog.with_type_name(error);
        self.roll_back();
        error
    }

    fn roll_back(&mut self) {
        let state = &mut *self.state;

        self.store.entries.truncate(state.undo.first_new);
        for (index, entry) in state.undo.old_entries.drain(..).rev() {
            self.store.entries[index] = entry;
        }
        for type_and_form in state.undo.registered.drain(..) {
            self.catalog.unregister(type_and_form);
        }

        // The caches may describe records that are now gone.
        state.shared.forget_missing(self.store);
        state.indexes.colors.search_again_from(state.undo.first_new);
        state.indexes.subfigure_names.search_again_from(state.undo.first_new);
        state.layers.search_again_from(state.undo.first_new);
        state.use_counts.clear();
        state.replacement = Replacement::default();
        state.converted = Default::default();
        state.header_parts.requirements.clear();
    }

    /// Gives the catalog a user's layout, if it has none for this type and form.
    pub(super) fn register_layout(
        &mut self,
        type_and_form: (i32, i32),
        layout: &'static EntityLayout,
    ) {
        if self.catalog.register(type_and_form, layout) {
            self.state.undo.registered.push(type_and_form);
            // The layout may reveal pointers in records that have been counted already.
            self.state.use_counts.clear();
        }
    }

    /// The entry at `index`, to be altered in a way that can be undone.
    #[inline]
    pub(super) fn entry_mut(&mut self, index: usize) -> &mut Entry {
        self.log_entry(index);
        &mut self.store.entries[index]
    }

    /// Replaces the entry at `index` in a way that can be undone. It leaves the use counts alone.
    pub(super) fn put(&mut self, index: usize, entry: Entry) {
        self.log_entry(index);
        match entry.directory.type_and_form() {
            (308, _) => self.state.indexes.subfigure_names.search_again_from(index),
            Catalog::LAYER => self.state.layers.search_again_from(index),
            _ => {}
        }
        self.store.replace(index, entry);
    }

    #[inline]
    fn log_entry(&mut self, index: usize) {
        let undo = &mut self.state.undo;
        if index < undo.first_new {
            undo.old_entries.push((index, self.store.entries[index]));
        }
    }
}
