//! Adds records for a `Writer`, which formats their parameters at once and cannot change them
//! later.

use serde::Serialize;

use super::Encoder;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, IgesEntity, Link};
use crate::record::{Entry, Store};

impl Encoder<'_> {
    /// Adds an entity, lets `write` format the new records, and drops the parameters that are no
    /// longer needed. On failure it changes nothing.
    pub fn add_and_release<T: IgesEntity + Serialize>(
        &mut self,
        value: &T,
        write: impl FnOnce(&Store) -> Result<()>,
    ) -> Result<EntityId> {
        self.atomically(|encoder| {
            let id = encoder.write_entity(value)?;
            encoder.check_written_unchanged()?;
            write(encoder.store)?;
            encoder.release_written();
            Ok(id)
        })
    }

    /// Refuses a change to the parameters of an earlier record, which only a back-pointer makes.
    /// Directory entries may change, since they are formatted last.
    fn check_written_unchanged(&self) -> Result<()> {
        for (index, old) in &self.state.undo.old_entries {
            if !old.has_params_of(&self.store.entries[*index]) {
                let id = EntityId::from_index(*index);
                return Err(Error::invalid(format!(
                    "{id} needs a back-pointer to this entity, but is written already; use a group form without them, 7 or 15, or own the members"
                )));
            }
        }
        Ok(())
    }

    /// Drops the parameters of the new records, except where a later entity may need them.
    fn release_written(&mut self) {
        let open = &mut self.state.open;

        for index in self.state.undo.first_new..self.store.len() {
            let record = self.store.at(index);
            self.catalog.parameter_edges(record, &mut open.scope, &mut open.edges);
            let has_children = open.edges.drain(..).any(|edge| edge.link == Link::Physical);

            // A later parent passes its use flag down to the children, and a color or a layer
            // may be reused.
            let is_needed = has_children
                || Catalog::color_of(record).is_some()
                || Catalog::layer_name(record).is_some();
            if !is_needed {
                self.store.replace(index, Entry::without_params(*record.directory));
            }
        }
    }
}
