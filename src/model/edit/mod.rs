//! Edits that reach beyond one record.
//!
//! An edit that may be refused part way works on a new store or a copy of the model, which takes
//! the model's place only on success. Sets of entities are *marks*: one `bool` for each entity.

mod copy;
mod dimension_units;
mod draft;
mod extract;
mod hierarchy;
mod lengths;
mod list_items;
mod merge;
mod motion;
mod nodes;
mod own_unit;
mod remove;
mod scale;
mod scale_plan;
mod stretch;

pub(super) use hierarchy::Inherited;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Model;
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::layout::IgesEntity;
use crate::record::{RecordView, Ref, Value};

impl Model {
    /// For each entity, whether it is among `ids`. It fails if one of those is missing.
    fn marks(&self, ids: impl IntoIterator<Item = impl Into<EntityId>>) -> Result<Vec<bool>> {
        let mut marks = vec![false; self.len()];
        for id in ids {
            marks[self.index(id.into())?] = true;
        }
        Ok(marks)
    }

    /// Reads an entity as a `T`, lets `change` alter that, and writes it back.
    fn update<T: IgesEntity + Serialize + DeserializeOwned>(
        &mut self,
        id: EntityId,
        change: impl FnOnce(&mut T) -> Result<()>,
    ) -> Result<()> {
        let mut entity = self.get(Ref::new(id))?;
        change(&mut entity)?;
        self.set(Ref::new(id), &entity)
    }

    /// The entities that a record may point to from parameters that no layout describes. Any
    /// integer there is suspect if it, or its negation, is an entity's number.
    fn suspected_targets<'a>(&'a self, record: RecordView<'a>) -> impl Iterator<Item = usize> {
        let described = match self.catalog.tail(record, self.len()) {
            Some(tail) if !self.catalog.is_opaque(record) => tail.end,
            _ => 0,
        };

        record.params.skip(described).iter().filter_map(|value| {
            let Value::Integer(number) = value else { return None };
            let id = EntityId::from_pointer(number.checked_abs()?)?;
            self.store.index_of(id)
        })
    }

    /// The error for an edit that an opaque entity makes unsafe. `risk` says how.
    fn opaque_error(&self, id: EntityId, risk: &str) -> Error {
        let message = format!("{risk}; to go on without it, use `remove_opaque`");
        self.with_entity(id, Error::new(ErrorKind::Opaque, message))
    }
}
