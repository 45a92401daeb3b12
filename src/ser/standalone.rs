//! Turns one entity into a record that has no model around it.

use serde::Serialize;

use super::{Encoder, EncoderState, RefPolicy, layout_mismatch};
use crate::error::Result;
use crate::layout::{Catalog, IgesEntity, KindFn};
use crate::record::{Record, Store};

/// Writes entities one by one without checking their pointers, and reuses its buffers.
pub(crate) struct StandaloneEncoder {
    catalog: Catalog,
    state: EncoderState,
}

impl StandaloneEncoder {
    /// `standard` is the enum of all the standard's entities.
    pub fn new(standard: KindFn) -> Self {
        Self { catalog: Catalog::new(standard), state: EncoderState::new(RefPolicy::Unchecked) }
    }

    /// The record that `value` would be written as. It must own no children.
    pub fn record_of<T: IgesEntity + Serialize>(&mut self, value: &T) -> Result<Record> {
        let mut store = Store::default();
        let id = Encoder::new(&mut store, &mut self.catalog, &mut self.state).add(value)?;

        let record = store.get(id).ok_or_else(layout_mismatch)?;
        Ok(record.to_record())
    }
}
