//! Types with `into` and `from`, and the typed walks that reach their values.
//!
//! A conversion needs the user's value, but serde shows a format only its fields. So the traits
//! have two walks of their own, which visit the same values as serde and in the same order.
//!
//! - **Before writing**, `iges_convert` runs each `into`, and queues the result in [`Outgoing`].
//!   When the encoder comes to such a type, it writes the next value of the queue instead.
//! - **During reading**, the decoder runs each `from`, and queues the result in [`Incoming`]. serde
//!   must still build a value there, so it is fed a *placeholder*. Afterward, `iges_fill` puts each
//!   real value in the place of its placeholder.
//!
//! The order of a `HashMap` is not the file's, and a `Shared` value is not written each time that
//! it is met. So each entry of a map, and each `Shared` value, has a queue of its own.
//!
//! Reading by a typed walk alone would need no placeholders. But the walk could not call serde for
//! a generic field, because `IgesModel` does not imply `Deserialize`.

use std::any::Any;
use std::collections::{BTreeMap, VecDeque};
use std::fmt::Display;
use std::mem;
use std::sync::Arc;

use serde::Serialize;

use super::{FlatValue, IgesParams, Kind, KindFn, MAX_NESTING, MapKey};
use crate::error::{Error, ErrorKind, Result};

/// A value whose type only the derived code knows. Models and iterators hold such values for a
/// while, and must stay `Send` and `Sync`.
pub(crate) type Erased = dyn Any + Send + Sync;

/// The conversions of a type. It has at least one of the two.
#[derive(Debug)]
pub struct Conversion {
    pub into: Option<ConversionInto>,
    pub from: Option<ConversionFrom>,
}

#[derive(Debug)]
pub struct ConversionInto {
    pub(crate) target: KindFn,
    /// The function that writes a target. `ser` declares its type.
    pub(crate) writer: &'static Erased,
}

#[derive(Debug)]
pub struct ConversionFrom {
    pub(crate) source: KindFn,
    /// The functions that read and convert a source. `de` declares their type.
    pub(crate) reader: &'static Erased,
    /// Flattens a value of the user's type, if that has `Serialize`.
    pub(crate) flatten: fn(&dyn Any) -> Option<FlatValue>,
}

impl Conversion {
    /// The kinds of entity that the type is read from and written as, in that order.
    pub(crate) fn kinds(&self) -> impl Iterator<Item = &'static Kind> {
        let source = self.from.as_ref().map(|from| from.source);
        let target = self.into.as_ref().map(|into| into.target);
        source.into_iter().chain(target).map(|kind| kind())
    }
}

/// The error of a user's conversion.
#[diagnostic::on_unimplemented(
    message = "the error of a conversion must implement `Display`, and `{Self}` does not",
    note = "use `iges::Error`, a `String` or any other error type"
)]
pub trait UserError: Display + Any {
    /// An error with the same words and no place yet. One of this crate's keeps its kind.
    fn to_error(&self) -> Error;
}

#[diagnostic::do_not_recommend]
impl<E: Display + Any> UserError for E {
    fn to_error(&self) -> Error {
        let ours = (self as &dyn Any).downcast_ref::<Error>();
        Error::new(ours.map_or(ErrorKind::Custom, Error::kind), self.to_string())
    }
}

/// The converted values of one scope, in the order that serde visits their places.
pub(crate) type Queue<V> = VecDeque<Queued<V>>;

#[derive(Clone, Debug)]
pub(crate) enum Queued<V> {
    Value(V),
    /// A map, with the queue of each entry by its name. Empty queues are left out.
    Map(BTreeMap<String, Queue<V>>),
}

/// The result of an `into`. An error waits here until the encoder can give it its path.
pub(crate) type Target = Result<Arc<Erased>>;

/// The results of every `into` in a value that is about to be written.
#[derive(Clone, Debug, Default)]
pub struct Outgoing {
    pub(crate) queue: Queue<Target>,
    /// The queue of each `Shared` value, by its identity.
    pub(crate) shared: BTreeMap<usize, Queue<Target>>,
    depth: usize,
}

impl Outgoing {
    pub fn push<T: Any + Send + Sync>(&mut self, result: Result<T, impl UserError>) {
        self.queue.push_back(Queued::Value(match result {
            Ok(target) => Ok(Arc::new(target)),
            Err(error) => Err(error.to_error()),
        }));
    }

    /// Drops the values, once they are written.
    #[inline]
    pub(crate) fn clear(&mut self) {
        if !self.queue.is_empty() || !self.shared.is_empty() {
            *self = Self::default();
        }
    }

    /// Walks the fields of an entity, unless it is nested too deep. The encoder refuses such a
    /// value before it needs what was left out.
    #[inline]
    pub fn nested(&mut self, walk: impl FnOnce(&mut Self)) {
        if self.depth < MAX_NESTING {
            self.depth += 1;
            walk(self);
            self.depth -= 1;
        }
    }

    /// Walks a `Shared` value, if this is the first time that it is met.
    pub(super) fn shared(&mut self, identity: usize, walk: impl FnOnce(&mut Self)) {
        if !self.shared.contains_key(&identity) {
            let queue = self.in_own_queue(walk);
            self.shared.insert(identity, queue);
        }
    }

    pub(super) fn map<'a, K: Serialize + 'a, V: 'a>(
        &mut self,
        entries: impl Iterator<Item = (&'a K, &'a V)>,
        walk: fn(&V, &mut Self),
    ) {
        let mut queues = BTreeMap::new();
        for (key, value) in entries {
            let queue = self.in_own_queue(|values| walk(value, values));
            // The encoder reports a key that has no name.
            if !queue.is_empty()
                && let Ok(key) = MapKey::of(key)
            {
                queues.insert(key.to_string(), queue);
            }
        }
        self.queue.push_back(Queued::Map(queues));
    }

    fn in_own_queue(&mut self, walk: impl FnOnce(&mut Self)) -> Queue<Target> {
        let outer = mem::take(&mut self.queue);
        walk(self);
        mem::replace(&mut self.queue, outer)
    }
}

/// The results of every `from` in a value that has been read.
#[derive(Debug, Default)]
pub struct Incoming {
    queue: Queue<Box<Erased>>,
    /// The number of values that have yet to be put in place, with those in maps.
    remaining: usize,
    /// Whether the walk came to a place for which the queue had no value.
    is_out_of_step: bool,
}

impl Incoming {
    pub(crate) fn push(&mut self, value: Box<Erased>) {
        self.queue.push_back(Queued::Value(value));
        self.remaining += 1;
    }

    pub(crate) fn begin_map(&mut self) {
        self.queue.push_back(Queued::Map(BTreeMap::new()));
    }

    /// Adds the values of one entry to the map that was begun last.
    pub(crate) fn push_entry(&mut self, name: String, entry: Self) {
        if entry.remaining > 0
            && let Some(Queued::Map(queues)) = self.queue.back_mut()
        {
            queues.insert(name, entry.queue);
            self.remaining += entry.remaining;
        }
    }

    /// Has `walk` put every value in its place. It is an error if it cannot, because a placeholder
    /// would then pass for data.
    pub(crate) fn finish(mut self, walk: impl FnOnce(&mut Self)) -> Result<()> {
        if self.remaining > 0 {
            walk(&mut self);
        }
        if self.remaining == 0 && !self.is_out_of_step {
            return Ok(());
        }
        Err(Error::mismatch(
            "a type with `from` cannot be read inside a `BTreeSet`, a `Cow`, a generic type in a \
             `Shared`, or a field with serde's `with` or `default`; use a `Vec` or a plain field",
        ))
    }

    /// Replaces a placeholder with the next value.
    pub fn fill<T: Any>(&mut self, placeholder: &mut T) {
        if let Some(Queued::Value(value)) = self.queue.pop_front()
            && let Ok(value) = value.downcast()
        {
            *placeholder = *value;
            self.remaining -= 1;
        } else {
            self.is_out_of_step = true;
        }
    }

    pub(super) fn map<'a, K: Serialize + 'a, V: 'a>(
        &mut self,
        entries: impl Iterator<Item = (&'a K, &'a mut V)>,
        walk: fn(&mut V, &mut Self),
    ) {
        let Some(Queued::Map(mut queues)) = self.queue.pop_front() else {
            self.is_out_of_step = true;
            return;
        };

        let outer = mem::take(&mut self.queue);
        for (key, value) in entries {
            if let Some(queue) =
                MapKey::of(key).ok().and_then(|key| queues.remove(&key.to_string()))
            {
                self.queue = queue;
                walk(value, self);
            }
        }
        self.queue = outer;
    }
}

/// Runs the second walk over `value`, if that is a `T`. The visitor of a `Shared` calls this,
/// because the value cannot be changed once it is shared.
pub fn fill_any<T: IgesParams + Any>(value: &mut dyn Any, values: &mut Incoming) {
    if let Some(value) = value.downcast_mut::<T>() {
        value.iges_fill(values);
    }
}
