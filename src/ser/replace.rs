//! Writes a value over a stored record.
//!
//! The value is serialized as if it were new, but each record that opens starts from the
//! [`OldRecord`] that it corresponds to, and keeps what the value has no field for. When it closes,
//! `supersede` puts it in the old one's place and notes the pointers that were dropped. At the end,
//! `release_dropped` updates the targets of those.

use std::collections::{HashMap, HashSet};

use serde::Serialize;

use super::Encoder;
use super::link::subordinate_bit;
use super::old::{OldRecord, Ownership};
use super::old_tree::MadeUp;
use super::uses::Uses;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, GraphEdge, IgesEntity, Layout, Link};
use crate::record::{Entry, Params, RecordView, Value};

/// The progress of one replacement.
#[derive(Clone, Debug, Default)]
pub(super) struct Replacement {
    /// The record to replace, until the outermost entity opens and takes it.
    pub target: Option<EntityId>,
    /// The pointers whose targets have yet to be updated.
    pub dropped: Vec<DroppedPointer>,
    /// What the old value held without a field that points to it, such as the members of its
    /// groups. Each is deleted when its last user drops it.
    pub owned: HashSet<EntityId>,
    /// The old records that no value stood for. One that is needed again is kept.
    pub made_up: HashMap<MadeUp, EntityId>,
}

/// A pointer that a record had, and has no longer.
#[derive(Clone, Copy, Debug)]
pub(super) struct DroppedPointer {
    pub source: EntityId,
    pub edge: GraphEdge,
    /// Whether the source owned the target, which is then deleted unless something else uses it.
    pub was_owner: bool,
}

impl Encoder<'_> {
    /// Writes an entity over the record `id`. On failure it changes nothing.
    pub fn replace<T: IgesEntity + Serialize + ?Sized>(
        &mut self,
        id: EntityId,
        value: &T,
    ) -> Result<()> {
        self.atomically(|encoder| {
            encoder.state.replacement.target = Some(id);

            // A `Shared` that is written already would only be pointed to, so hide those for now.
            let hidden = matches!(T::IGES_LAYOUT, Layout::Shared(_))
                .then(|| std::mem::take(&mut encoder.state.shared.by_identity));
            value.iges_convert(&mut encoder.state.converted);
            let outcome = encoder.reborrow().into_serializer(T::IGES_LAYOUT).write(value);
            if let Some(hidden) = hidden {
                encoder.state.shared.restore_except(hidden, id);
            }

            outcome?;
            encoder.finish_replacement()
        })
    }

    fn finish_replacement(&mut self) -> Result<()> {
        // If no record opened to take the target, the value was written as a pointer.
        if self.state.replacement.target.take().is_some() {
            return Err(Error::invalid(
                "this shared entity is in the model already, so it cannot replace another",
            ));
        }
        self.release_dropped()?;
        self.state.replacement.owned = HashSet::new();
        self.state.replacement.made_up = HashMap::new();
        Ok(())
    }

    /// If the record being replaced has this text, writes it in the bytes that the file gave it.
    /// Returns whether it did. So a string in a legacy encoding survives a `get` and a `set`.
    pub(super) fn push_unchanged_text(&mut self, text: &str) -> bool {
        let open = &mut self.state.open;
        let Some(old) = open.innermost_old().and_then(|old| self.store.get(old.id)) else {
            return false;
        };

        let label = Value::FileText(old.directory.label.bytes());
        for value in old.params.iter().chain([label]) {
            if matches!(value, Value::FileText(_))
                && value.as_str(old.encoding).is_some_and(|decoded| decoded == text)
            {
                open.page.push(value);
                return true;
            }
        }
        false
    }

    /// Puts `entry` in the place of `old`, or appends it if others still need the old record.
    /// Returns the id that now holds the value.
    pub(super) fn supersede(&mut self, old: &OldRecord, entry: Entry) -> Result<EntityId> {
        if self.is_unchanged(old, &entry) {
            return Ok(old.id);
        }
        if old.ownership == Ownership::Shared {
            return self.store.push(entry);
        }

        self.state.shared.forget(old.id);
        let mut new_edges = self.put_and_recount(old.index, entry);

        // A pointer that no longer asks for a back-pointer counts as dropped, so that one goes.
        let key = |edge: &GraphEdge| (edge.target, edge.needs_back_pointer);
        new_edges.sort_unstable_by_key(key);
        for &edge in &old.edges {
            if new_edges.binary_search_by_key(&key(&edge), key).is_err() {
                let was_owner = old.owns(edge.target);
                let dropped = DroppedPointer { source: old.id, edge, was_owner };
                self.state.replacement.dropped.push(dropped);
            }
        }
        Ok(old.id)
    }

    /// Whether `entry` says just what the old record does.
    fn is_unchanged(&self, old: &OldRecord, entry: &Entry) -> bool {
        let before = self.store.at(old.index);
        let after = self.store.view(old.id, entry);
        if before.directory != after.directory || before.comment() != after.comment() {
            return false;
        }
        if old.ownership == Ownership::Exclusive {
            return before.params.same_as(after.params);
        }

        // A shared record was written without its back-pointers, so those are not compared.
        let [_, old_properties] = &old.groups;
        let has_same_properties = self.catalog.tail(after, self.store.len()).is_none_or(|tail| {
            let [_, properties] = tail.ids(after.params);
            properties == *old_properties
        });
        has_same_properties
            && self.params_before_tail(before).same_as(self.params_before_tail(after))
    }

    fn params_before_tail<'r>(&self, record: RecordView<'r>) -> Params<'r> {
        match self.catalog.tail(record, self.store.len()) {
            Some(tail) => record.params.take(tail.start),
            None => record.params,
        }
    }

    /// Updates the targets of the dropped pointers. An owned child that nothing uses is deleted.
    pub(super) fn release_dropped(&mut self) -> Result<()> {
        while let Some(dropped) = self.state.replacement.dropped.pop() {
            let Some(index) = self.store.index_of(dropped.edge.target) else { continue };

            let uses = self.uses(dropped.edge.target);
            let is_owned =
                dropped.was_owner || self.state.replacement.owned.contains(&dropped.edge.target);
            if is_owned && uses == Uses::default() {
                self.delete(index);
            } else {
                self.unlink(index, &dropped, uses)?;
            }
        }
        Ok(())
    }

    /// Turns a record into a Null entity, so that no id changes, and drops its pointers in turn.
    pub(super) fn delete(&mut self, index: usize) {
        let source = EntityId::from_index(index);
        for edge in self.edges_at(index) {
            let target = self.store.get(edge.target);
            let is_name =
                target.is_some_and(|target| target.directory.type_and_form() == Catalog::NAME);
            let was_owner = edge.link == Link::Physical || is_name;
            self.state.replacement.dropped.push(DroppedPointer { source, edge, was_owner });
        }

        self.put_and_recount(index, Entry::default());
        self.state.shared.forget(source);
    }

    /// Takes back the back-pointer and the subordinate bit that a dropped pointer gave the record
    /// at `index`. The bit stays if one of the remaining `uses` gives it too, or the standard fixes
    /// it.
    fn unlink(&mut self, index: usize, dropped: &DroppedPointer, uses: Uses) -> Result<()> {
        let edge = &dropped.edge;
        if edge.needs_back_pointer && !self.catalog.is_opaque(self.store.at(index)) {
            self.edit_groups(index, |[associativities, _]| {
                associativities.retain(|&id| id != dropped.source);
            })?;
        }

        let was_last_link = match edge.link {
            Link::Physical => uses.physical == 0,
            Link::Logical => uses.logical == 0,
            Link::None => false,
        };
        let is_fixed = self.layout_at(index).is_some_and(|layout| layout.subordinate.is_some());
        if was_last_link && !is_fixed {
            self.entry_mut(index).directory.status.subordinate &= !subordinate_bit(edge.link);
        }
        Ok(())
    }
}
