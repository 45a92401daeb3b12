//! Default values, as the parameters that they are written as.
#![allow(missing_docs)]

use serde::Serialize;

use super::{Encoder, EncoderState, RefPolicy};
use crate::layout::{Catalog, IgesEntity, IgesParams, Layout, Probe};
use crate::record::{Encoding, Param, Record, Store};

/// The parameters of a `#[iges(default = ...)]`.
pub fn params_of<T: IgesParams + Serialize + ?Sized>(value: &T) -> Vec<Param> {
    params_by(value, T::IGES_LAYOUT)
}

/// The parameters that `value` is written as under `layout`, or none if it cannot be written.
pub fn params_by<T: Serialize + ?Sized>(value: &T, layout: &'static Layout) -> Vec<Param> {
    let mut store = Store::default();
    let mut catalog = Catalog::new(Record::iges_kind);
    let mut state = EncoderState::new(RefPolicy::Refused);

    let encoder = Encoder::new(&mut store, &mut catalog, &mut state);
    if value.serialize(encoder.into_serializer(layout)).is_err() {
        return Vec::new();
    }
    // No record was open to take the parameters, so they are still on the scratch page.
    state.open.page.params().iter().map(|value| value.to_param(Encoding::default())).collect()
}

/// Gives a [`Probe`] the parameters of its type's `Default`, if there is one.
///
/// This is autoref specialization. Method resolution tries this trait first, and falls back on
/// [`NoWrittenDefault`], which takes one more reference, if the bounds are not met.
pub trait HasWrittenDefault {
    fn iges_written_default(&self, layout: &'static Layout) -> Option<Vec<Param>>;
}

impl<T: Default + Serialize> HasWrittenDefault for Probe<T> {
    fn iges_written_default(&self, layout: &'static Layout) -> Option<Vec<Param>> {
        Some(params_by(&T::default(), layout))
    }
}

/// What method resolution finds for a type with no `Default`.
pub trait NoWrittenDefault {
    fn iges_written_default(&self, _: &'static Layout) -> Option<Vec<Param>> {
        None
    }
}

impl<T: ?Sized> NoWrittenDefault for &Probe<T> {}
