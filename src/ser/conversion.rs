//! Writes a type with `into`, as the value that it was converted to beforehand.
//!
//! `layout/conversion.rs` explains the walk that runs the conversions.

use std::any::Any;
use std::mem;

use serde::Serialize;

use super::entity::too_deep;
use super::{Encoder, ValueSerializer, layout_mismatch};
use crate::error::{Error, Result};
use crate::layout::{
    Conversion, ConversionInto, Erased, IgesEntity, MAX_NESTING, Outgoing, Queue, Queued, Target,
};

/// What [`ConversionInto::writer`] holds.
struct TargetWriter(fn(&Erased, Encoder<'_>) -> Result<()>);

/// Describes `#[iges(into = T)]`.
pub const fn writes_as<T: IgesEntity + Serialize + Any + Send + Sync>() -> ConversionInto {
    ConversionInto { target: T::iges_kind, writer: const { &TargetWriter(write_target::<T>) } }
}

fn write_target<T: IgesEntity + Serialize + Any>(
    target: &Erased,
    mut encoder: Encoder<'_>,
) -> Result<()> {
    let target: &T = target.downcast_ref().ok_or_else(layout_mismatch)?;

    // The target may hold types with conversions of their own.
    let mut inner = Outgoing::default();
    target.iges_convert(&mut inner);
    let outer = mem::replace(&mut encoder.state.converted, inner);

    let outcome =
        ValueSerializer { encoder: encoder.reborrow(), layout: T::IGES_LAYOUT }.write(target);
    encoder.state.converted = outer;
    outcome
}

impl Encoder<'_> {
    /// Writes the next converted value, in the place of a value whose type has `conversion`.
    pub(super) fn write_converted(&mut self, conversion: &Conversion) -> Result<()> {
        let Some(into) = &conversion.into else {
            return Err(Error::invalid(
                "this type has `from` and no `into`, so it can only be read; add `into = ...`",
            ));
        };
        let Some(Queued::Value(target)) = self.state.converted.queue.pop_front() else {
            return Err(not_converted());
        };
        let TargetWriter(write) = into.writer.downcast_ref().ok_or_else(layout_mismatch)?;

        // A chain of conversions opens no record, so it needs a limit of its own.
        if self.state.open.conversion_depth == MAX_NESTING {
            return Err(too_deep());
        }
        self.state.open.conversion_depth += 1;
        let outcome = write(&*target?, self.reborrow());
        self.state.open.conversion_depth -= 1;
        outcome
    }

    /// Makes `queue` the source of converted values, and returns the one that was.
    pub(super) fn switch_queue(&mut self, queue: Queue<Target>) -> Queue<Target> {
        mem::replace(&mut self.state.converted.queue, queue)
    }

    /// Switches to the queue of a `Shared` value, and returns the one that was in use.
    pub(super) fn switch_to_shared_queue(&mut self, identity: usize) -> Queue<Target> {
        let queue = self.state.converted.shared.get(&identity).cloned();
        self.switch_queue(queue.unwrap_or_default())
    }
}

#[cold]
pub(super) fn not_converted() -> Error {
    Error::invalid(
        "this value has `into`, which cannot run in an `iges::Serializer` or under serde's `with`; \
         write it with `to_string`, `to_model` or `add`",
    )
}
