//! Passes this crate's own types whole between their serde impls and our serializer or
//! deserializer.
//!
//! serde's data model has no room for identity or for raw bytes inside a string, and these types
//! must keep a natural form in other formats. So each goes through serde as a newtype. Any other
//! format looks inside it; ours exchanges the value through a slot that is full only for that call.
//!
//! In writing, our serializer calls [`request`], and the type's `Serialize` answers with [`give`].
//! In reading, our deserializer calls [`offer`], and the type's visitor answers with [`take`].

use std::any::Any;
use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;

use serde::de::Visitor;
use serde::{Deserializer, Serialize, Serializer};

enum Slot {
    /// No exchange is under way, so the serializer or deserializer is another format's.
    Idle,
    /// Our serializer is waiting for a value.
    Wanted,
    Full(Box<dyn Any>),
}

thread_local! {
    // A thread-local that has a destructor is gone once that has run, and the destructors of other
    // thread-locals may serialize later. `ManuallyDrop` leaves this one without a destructor.
    // Nothing leaks, because `Reset` empties the slot after each exchange.
    static SLOT: Cell<ManuallyDrop<Slot>> = const { Cell::new(ManuallyDrop::new(Slot::Idle)) };
}

/// Puts `contents` in the slot, and returns what it held.
fn replace(contents: Slot) -> Slot {
    ManuallyDrop::into_inner(SLOT.replace(ManuallyDrop::new(contents)))
}

/// Empties the slot however the exchange ends.
struct Reset;

impl Drop for Reset {
    fn drop(&mut self) {
        replace(Slot::Idle);
    }
}

/// Empties the slot, and returns the value that the other side left there, if that is a `T`.
pub(crate) fn take<T: Any>() -> Option<T> {
    match replace(Slot::Idle) {
        Slot::Full(value) => value.downcast().ok().map(|value| *value),
        Slot::Idle | Slot::Wanted => None,
    }
}

/// For our serializer: runs `serialize`, and returns the value that it passed to [`give`].
pub(crate) fn request<T: Any>(serialize: impl FnOnce()) -> Option<T> {
    let _reset = Reset;
    replace(Slot::Wanted);
    serialize();
    take()
}

/// For a `Serialize` impl: puts the value in the slot if our serializer asked for it. Returns
/// whether it did.
pub(crate) fn give<T: Any>(value: impl FnOnce() -> T) -> bool {
    let wanted = matches!(replace(Slot::Idle), Slot::Wanted);
    if wanted {
        replace(Slot::Full(Box::new(value())));
    }
    wanted
}

/// For our deserializer: offers `value` for as long as `visit` runs.
pub(crate) fn offer<T: Any, R>(value: T, visit: impl FnOnce() -> R) -> R {
    let _reset = Reset;
    replace(Slot::Full(Box::new(value)));
    visit()
}

/// A type that is handed whole to our format. `write` and `read` define its form in every other.
pub(crate) trait Portable: Clone + Any {
    /// The name of the newtype that serde sees.
    const NAME: &'static str;

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
}

/// The contents of the newtype, when a [`Portable`] value is serialized.
pub(crate) struct Outgoing<'a, T>(pub &'a T);

impl<T: Portable> Serialize for Outgoing<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if give(|| self.0.clone()) { serializer.serialize_unit() } else { self.0.write(serializer) }
    }
}

/// The visitor of a [`Portable`] value. Our format calls `visit_unit`, and any other calls
/// `visit_newtype_struct`.
pub(crate) struct Incoming<T>(pub PhantomData<T>);

impl<'de, T: Portable> Visitor<'de> for Incoming<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(T::NAME)
    }

    fn visit_unit<E: serde::de::Error>(self) -> Result<T, E> {
        take().ok_or_else(|| E::invalid_type(serde::de::Unexpected::Unit, &self))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        T::read(deserializer)
    }
}

/// Implements `Serialize` and `Deserialize` for a [`Portable`] type.
macro_rules! serde_by_handoff {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                use $crate::record::handoff::{Outgoing, Portable};
                serializer.serialize_newtype_struct(<Self as Portable>::NAME, &Outgoing(self))
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                use $crate::record::handoff::{Incoming, Portable};
                deserializer.deserialize_newtype_struct(
                    <Self as Portable>::NAME,
                    Incoming(std::marker::PhantomData),
                )
            }
        }
    };
}

pub(crate) use serde_by_handoff;
