//! Pointers to entities that are stored already: a `Ref`, or a `Shared` that was written before.

use std::collections::HashMap;

use super::directory::put_on_level;
use super::{Encoder, RefPolicy, layout_mismatch};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, IgesEntity, Kind};
use crate::record::{Directory, Record, Store};

/// Tells `Shared` values apart. A value and its clones have one identity.
///
/// A member of a subfigure is shown only where the instances put it. So a value that is used both
/// inside a subfigure and outside is written once for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SharedKey {
    pub identity: usize,
    pub is_in_subfigure: bool,
}

/// The record that each `Shared` was written as.
#[derive(Clone, Debug, Default)]
pub(super) struct SharedEntities {
    pub by_identity: HashMap<SharedKey, EntityId>,
    identities: HashMap<EntityId, SharedKey>,
    /// For some of those records, a subfigure that was written to hold just that one.
    pub definitions: HashMap<EntityId, EntityId>,
}

impl SharedEntities {
    /// Whether a `Shared` was written as this record.
    pub fn contains(&self, id: EntityId) -> bool {
        self.identities.contains_key(&id)
    }

    /// Forgets the `Shared` that was written as `id`, since that record no longer holds its value.
    pub fn forget(&mut self, id: EntityId) {
        if let Some(identity) = self.identities.remove(&id) {
            self.by_identity.remove(&identity);
            self.definitions.remove(&id);
        }
    }

    /// Puts back the entries that were taken from `by_identity`, but for those of the record `id`.
    pub fn restore_except(&mut self, taken: HashMap<SharedKey, EntityId>, id: EntityId) {
        self.by_identity.extend(taken.into_iter().filter(|&(_, written)| written != id));
    }

    /// Forgets the records that are no longer in `store`.
    pub fn forget_missing(&mut self, store: &Store) {
        self.by_identity.retain(|_, id| store.index_of(*id).is_some());
        self.identities.retain(|id, _| store.index_of(*id).is_some());
    }
}

impl Encoder<'_> {
    /// Points to a `Shared` if it has been written, and returns whether it has.
    pub(super) fn push_if_shared(&mut self, key: SharedKey) -> Result<bool> {
        let Some(&id) = self.state.shared.by_identity.get(&key) else { return Ok(false) };

        // Another field of the model wrote it, but this one is read back from its own level.
        if self.state.open.records.is_empty()
            && let Some(&level) = self.state.open.levels.last()
            && let Some(index) = self.store.index_of(id)
        {
            put_on_level(&mut self.entry_mut(index).directory, level)?;
        }
        self.state.open.push_pointer(id);
        Ok(true)
    }

    /// Notes that the entity which was just written is the `Shared` of this identity.
    pub(super) fn remember_shared(&mut self, key: SharedKey) {
        if let Some(id) = self.state.open.last_entity {
            self.state.shared.by_identity.insert(key, id);
            self.state.shared.identities.insert(id, key);
        }
    }

    /// Checks the `Ref` whose number was just written as an integer, and makes a pointer of it.
    pub(super) fn finish_ref(&mut self, kind: &Kind) -> Result<()> {
        let number = self.state.open.pop_integer()?;
        let id = EntityId::from_pointer(number).ok_or_else(layout_mismatch)?;

        self.check_target(id, kind)?;
        self.state.open.push_pointer(id);
        Ok(())
    }

    /// Refuses a pointer in the field `name` that leads to no entity. Any type will do.
    pub(super) fn check_target_exists(&self, id: EntityId, name: &str) -> Result<()> {
        self.check_target(id, Record::iges_kind()).map_err(|error| error.in_field(name))
    }

    /// Refuses a pointer to anything but an entity of `kind`, as far as the policy asks.
    fn check_target(&self, id: EntityId, kind: &Kind) -> Result<()> {
        match self.state.ref_policy {
            RefPolicy::Checked => {}
            RefPolicy::Unchecked => return Ok(()),
            RefPolicy::Refused => {
                return Err(Error::invalid(format!(
                    "the pointer to {id} has no model here; add the value to that `Model`, or own the entity instead"
                )));
            }
        }

        let target = self.store.get(id).map(|record| record.directory);
        let fits = |target: &Directory| {
            kind.resolve(target.type_and_form()).is_some()
                || Catalog::is_external_reference_for(target, kind)
        };
        if target.is_some_and(fits) {
            return Ok(());
        }
        // A pointer that the replaced record had is kept, even if it is wrong.
        if self.state.open.innermost_old().is_some_and(|old| old.points_to(id)) {
            return Ok(());
        }
        Err(wrong_target(id, target, kind))
    }
}

#[cold]
fn wrong_target(id: EntityId, target: Option<&Directory>, kind: &Kind) -> Error {
    let Some(Directory { entity_type, form, .. }) = target else {
        return Error::invalid(format!(
            "the pointer to {id} dangles: this model has no such entity; add the entity first, and use the `Ref` that `add` returns"
        ));
    };
    Error::invalid(format!(
        "{id} is of type {entity_type} form {form}, but the field needs {}",
        kind.describe()
    ))
}
