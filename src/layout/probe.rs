//! Lets generated code use a trait of a field's type if it has one, and do without it otherwise.
//!
//! A derive sees only tokens, so it cannot know whether a type has `Default`. It emits
//! `(&Probe::<T>::NEW).iges_default()`, and leaves the choice to method resolution; the trick is
//! known as autoref specialization. [`HasDefault`] is implemented for `Probe<T>`, so it matches the
//! receiver as it stands, if its bounds hold. Otherwise the compiler adds a reference, and finds
//! [`NoDefault`]. The choice is made before generics are filled in, so a type parameter has only
//! the traits in its bounds.
//!
//! `HasRoundTrip` in `de` and `HasWrittenDefault` in `ser` work in the same way.

use std::any::Any;
use std::marker::PhantomData;

use serde::Serialize;

use super::FlatValue;

/// Stands for the type `T` in a method call that tests for its traits.
pub struct Probe<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Probe<T> {
    pub const NEW: Self = Self(PhantomData);
}

/// What method resolution finds for a type with `Default` and `Serialize`.
pub trait HasDefault {
    fn iges_default(&self) -> Option<FlatValue>;
}

impl<T: Default + Serialize> HasDefault for Probe<T> {
    fn iges_default(&self) -> Option<FlatValue> {
        FlatValue::of(&T::default())
    }
}

/// What method resolution finds for any other type.
pub trait NoDefault {
    fn iges_default(&self) -> Option<FlatValue> {
        None
    }
}

impl<T: ?Sized> NoDefault for &Probe<T> {}

/// What method resolution finds for a type with `Serialize`.
pub trait HasSerialize {
    /// Flattens `value`, if it is of the probed type.
    fn iges_flatten(&self, value: &dyn Any) -> Option<FlatValue>;
}

impl<T: Serialize + Any> HasSerialize for Probe<T> {
    fn iges_flatten(&self, value: &dyn Any) -> Option<FlatValue> {
        FlatValue::of(value.downcast_ref::<T>()?)
    }
}

/// What method resolution finds for any other type.
pub trait NoSerialize {
    fn iges_flatten(&self, _value: &dyn Any) -> Option<FlatValue> {
        None
    }
}

impl<T: ?Sized> NoSerialize for &Probe<T> {}
