//! Adding records that are written out at once, and so cannot be changed later.

use serde::Serialize;

use super::Encoder;
use super::value::misfit;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, IgesEntity, Link};
use crate::record::{Entry, Store};

impl Encoder {
    /// Adds an entity, lets `write` take its records, and drops the parameters that are no longer
    /// needed. On failure it changes nothing.
    pub fn add_and_release<T: IgesEntity + Serialize>(
        &mut self,
        value: &T,
        write: impl FnOnce(&Store) -> Result<()>,
    ) -> Result<EntityId> {
        self.atomically(|encoder| {
            value.serialize(encoder.serializer(T::IGES_LAYOUT))?;
            let id = encoder.last.ok_or_else(misfit)?;
            encoder.check_sealed()?;
            write(&encoder.store)?;
            encoder.seal();
            Ok(id)
        })
    }

    /// An earlier record's directory entry may have changed, but not its parameters.
    fn check_sealed(&self) -> Result<()> {
        let changed = self
            .journal
            .iter()
            .find(|(index, old)| !old.has_params_of(&self.store.entries[*index]));
        changed.map_or(Ok(()), |&(index, _)| {
            let id = EntityId::from_index(index);
            Err(Error::invalid(format!("{id} needs a back-pointer to this entity, but is written already; use a group form without them, 7 or 15, or own the members")))
        })
    }

    fn seal(&mut self) {
        for index in self.mark..self.store.len() {
            let record = self.store.at(index);
            // A color is looked up again, and a use flag is passed on to children.
            self.catalog.own_edges(record, &mut self.scope, &mut self.edges);
            let has_children = self.edges.drain(..).any(|edge| edge.link == Link::Physical);
            if !has_children && Catalog::color_of(record).is_none() {
                self.store.replace(index, Entry::without_params(*record.directory));
            }
        }
    }
}
