//! Gives a `Shape` its entities.
#![cfg_attr(not(feature = "shape"), allow(dead_code, reason = "only `shape` takes these values"))]

use std::any::Any;

use super::value::layout_mismatch;
use super::{Decoder, Limits};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Layout, Occurrence, ShapeImport};
use crate::record::{Header, Store};

/// The name of the newtype that serde sees for a shape, a body or a curve.
pub(crate) const SHAPE_NAME: &str = "Shape";

/// What is handed to the visitor of a shape.
pub(crate) enum ShapeSource {
    /// The shape has been imported.
    Imported(Box<dyn Any>),
    /// The shape is to be imported from what the other fields of a model leave.
    Leftovers(Box<Leftovers>),
    /// The shape is a part of a placeholder, so any will do.
    Placeholder,
}

pub(crate) struct Leftovers {
    pub header: Header,
    pub store: Store,
    pub limits: Limits,
    /// The entities that nothing owns and no other field claims.
    pub ids: Vec<EntityId>,
}

impl Decoder<'_> {
    /// Takes the next value, if the newtype `name` of this layout is a shape.
    pub(super) fn next_shape(
        &mut self,
        layout: &Layout,
        name: &str,
    ) -> Result<Option<ShapeSource>> {
        let Some(import) = layout.shape_import() else {
            let is_placeholder = name == SHAPE_NAME && self.is_in_placeholder(layout);
            return Ok(is_placeholder.then_some(ShapeSource::Placeholder));
        };

        Ok(Some(if matches!(layout, Layout::Shape(_)) && self.supplied.is_none() {
            ShapeSource::Leftovers(Box::new(self.next_leftovers()?))
        } else {
            ShapeSource::Imported(self.import_next(import)?)
        }))
    }

    fn import_next(&mut self, shape: &ShapeImport) -> Result<Box<dyn Any>> {
        let Some(model) = self.source.model else {
            return Err(Error::mismatch("a lone record cannot be read as a shape; read a `Model`"));
        };
        let occurrences = match self.next_occurrences() {
            Some(occurrences) => occurrences.to_vec(),
            None => vec![Occurrence::in_place(self.peek_target()?.id)],
        };

        self.cursor.position += 1;
        (shape.import)(model.as_any(), &occurrences, &mut self.tree().import_cache)
    }

    /// Takes the count and the pointers that `claim_entities` wrote for a `Shape`.
    fn next_leftovers(&mut self) -> Result<Leftovers> {
        let count = self.next("a count", |count| count.as_integer())?;
        let mut ids = Vec::new();
        for _ in 0..count {
            ids.push(self.next("a pointer", |id| EntityId::from_pointer(id.as_integer()?))?);
        }

        Ok(Leftovers {
            header: self.header.ok_or_else(layout_mismatch)?.clone(),
            store: self.source.store.clone(),
            limits: self.source.limits,
            ids,
        })
    }
}
