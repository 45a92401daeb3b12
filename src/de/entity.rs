//! Reads pointers, and moves the cursor into the records that they point to and back.

use std::mem;

use super::supplied::Supplied;
use super::{Cursor, Decoder};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, EntityLayout, Kind, Role, Suspended};
use crate::record::{Color, RecordView, SharedOffer, SharedValue};

/// Where reading goes on after an entity: just past the pointer to it.
pub(super) struct ReturnPoint<'m> {
    cursor: Cursor<'m>,
    scope: Suspended,
    supplied: Option<Box<Supplied>>,
}

/// Tells `Shared` values apart.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct SharedKey {
    id: EntityId,
    type_name: &'static str,
    /// The bits of the placement that is applied to the value, if there is one.
    placement: Option<Box<[[u64; 4]; 3]>>,
}

/// What is kept of an entity that is read as a `Shared` value.
#[derive(Clone, Default)]
pub(super) struct SharedEntry {
    /// The cell that holds the value once it has been read.
    value: SharedValue,
    /// How many entities are nested in the value, counting itself. It is 0 until that is read.
    height: usize,
}

impl<'m> Decoder<'m> {
    /// The id in the next parameter. The cursor does not move.
    #[inline]
    fn peek_pointer(&self) -> Result<EntityId> {
        let id = self.peek().as_integer().and_then(EntityId::from_pointer);
        id.ok_or_else(|| self.expected("a pointer"))
    }

    /// The record that the next parameter points to. The cursor does not move.
    #[inline]
    pub(super) fn peek_target(&self) -> Result<RecordView<'m>> {
        self.find_record(self.peek_pointer()?)
    }

    #[inline]
    fn find_record(&self, id: EntityId) -> Result<RecordView<'m>> {
        let record = match self.source.standalone {
            None => self.source.store.get(id),
            // A standalone record can be the entity that was asked for, but nothing that it points
            // to.
            Some(record) if self.cursor.record.is_none() => Some(record),
            Some(_) => None,
        };
        record.ok_or_else(|| self.missing_record(id))
    }

    #[cold]
    fn missing_record(&self, id: EntityId) -> Error {
        let message = if self.source.standalone.is_some() {
            format!(
                "this field needs {id}, and a lone record has no other entities; read a `Model`, \
                 or use a `Ref`"
            )
        } else if self.cursor.record.is_none() {
            format!("the model has no entity {id}")
        } else {
            format!("the pointer to {id} leads to no entity")
        };
        self.at_next_parameter(Error::mismatch(message))
    }

    /// The error for a `record` that `kind` does not accept. It names the pointer to the record, or
    /// the record itself if no entity points to it.
    #[cold]
    pub(super) fn wrong_kind(&self, record: RecordView<'_>, kind: &Kind) -> Error {
        let (number, form) = record.directory.type_and_form();
        let error = Error::mismatch(format!(
            "expected {}, but {} is of type {number} form {form}",
            kind.describe(),
            record.id
        ));

        if self.cursor.record.is_none() {
            record.with_record(error)
        } else {
            self.at_next_parameter(error)
        }
    }

    /// Takes a `Ref`. In a model its target must exist, but the target's type is checked only when
    /// the `Ref` is followed.
    #[inline]
    pub(super) fn next_ref(&mut self) -> Result<u32> {
        let id = self.peek_pointer()?;
        if self.source.standalone.is_none() && self.source.store.index_of(id).is_none() {
            return Err(self.missing_record(id));
        }
        self.cursor.position += 1;
        Ok(id.number())
    }

    pub(super) fn next_color(&mut self) -> Result<Color> {
        let what = "a color from 0 to 8, or a negated pointer to a Color Definition (314)";
        let code = self.peek().as_integer().ok_or_else(|| self.expected(what))?;
        let color = match EntityId::from_pointer(code.saturating_neg()) {
            Some(id) => Catalog::color_of(self.find_record(id)?).map(Color::Rgb),
            None => Color::from_code(code),
        };
        self.next(what, |_| color)
    }

    /// Calls `read` with the cell for the `Shared` value that the next parameter points to. `read`
    /// uses the value in it, or else reads the entity and fills it.
    ///
    /// A value that is reused is not read again, but dropping it still recurses through all that it
    /// holds. So its height is remembered, and counts against the depth limit at each use.
    pub(super) fn with_shared<R>(
        &mut self,
        kind: &'static Kind,
        read: impl FnOnce(&mut Self, SharedOffer) -> Result<R>,
    ) -> Result<R> {
        let placement = self.next_placement().map(|placement| Box::new(placement.bits()));
        let key = SharedKey { id: self.peek_pointer()?, type_name: kind.name, placement };
        let entry = self.shared.entry(key.clone()).or_default().clone();
        let depth = self.nesting_depth();
        let deepest_before = mem::take(&mut self.deepest);
        self.reach_depth(depth + entry.height).map_err(|error| self.at_next_parameter(error))?;

        let mut offer = SharedOffer { cache: entry.value, finish: None };
        self.begin_shared_scope(kind, &mut offer);
        let value = read(self, offer)?;
        self.end_shared_scope(kind);

        if let Some(entry) = self.shared.get_mut(&key) {
            entry.height = (self.deepest - depth).max(1);
        }
        self.deepest = self.deepest.max(deepest_before);
        Ok(value)
    }

    /// Moves into the record that the next parameter points to. `layout` is the struct of `kind`.
    pub(super) fn enter_entity(
        &mut self,
        kind: &Kind,
        layout: &'static EntityLayout,
    ) -> Result<ReturnPoint<'m>> {
        let record = self.peek_target()?;
        if kind.resolve(record.directory.type_and_form()).is_none() {
            return Err(self.wrong_kind(record, kind));
        }
        if let Some(owner) = self.cursor.record {
            self.push_owner(owner.id, record).map_err(|error| self.at_next_parameter(error))?;
        }

        // Instances may show one entity many times, and each is a copy.
        let outer = self.next_placement();
        if outer.is_some() && self.cursor.record.is_none() {
            self.spend(record.params.len()).map_err(|error| record.with_record(error))?;
        }

        let return_point = ReturnPoint {
            cursor: Cursor { position: self.cursor.position + 1, ..self.cursor },
            scope: self.scope.suspend(Some(record.directory.form)),
            supplied: self.supplied.take(),
        };
        self.cursor = Cursor::new(Some(record), self.source.catalog.params_for(layout, record));

        let outcome = match record.directory.transform() {
            Some(matrix) if would_lose_matrix(layout) => Err(no_field_for_matrix(layout, matrix)),
            _ if outer.is_none() && layout.is_positional() => Ok(()),
            _ => self.open_context(record, layout, outer.unwrap_or_default()),
        };
        if let Err(error) = outcome {
            self.leave_entity(return_point);
            return Err(record.with_record(error));
        }
        Ok(return_point)
    }

    /// Goes back to where an entity was entered from, and returns the entity's record.
    pub(super) fn leave_entity(&mut self, return_point: ReturnPoint<'m>) -> Option<RecordView<'m>> {
        self.scope.resume(return_point.scope);
        self.supplied = return_point.supplied;
        if self.cursor.has_context {
            self.tree().contexts.pop();
        }
        if return_point.cursor.record.is_some() {
            self.owners.pop();
        }
        mem::replace(&mut self.cursor, return_point.cursor).record
    }
}

/// Whether the struct would drop a matrix that matters, and so read the entity in the wrong place.
#[inline]
fn would_lose_matrix(layout: &EntityLayout) -> bool {
    layout.is_positional()
        && !layout.ignores_transform
        && !layout.group.has_role(Role::Transform)
        && !layout.group.has_role(Role::Directory)
}

#[cold]
fn no_field_for_matrix(layout: &EntityLayout, matrix: EntityId) -> Error {
    let name = layout.name;
    Error::mismatch(format!(
        "the matrix {matrix} places this entity, and `{name}` has no field for it; add \
         `#[iges(transform)] transform: Option<iges::entities::Transform>`"
    ))
}
