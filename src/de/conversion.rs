//! Reads a type with `from`: its source is read and converted, and serde is fed a placeholder.
//!
//! `layout/conversion.rs` explains the walk that then puts each converted value in its place.
//!
//! The placeholder is the simplest value of the type, with empty lists and first variants. A type
//! may refuse that, as a date or a URL refuses a blank string. Its placeholder is then the
//! converted value itself, as its `Serialize` gives it.

use std::any::Any;
use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::de::DeserializeOwned;

use super::round_trip::PlainCheck;
use super::supplied::{Purpose, Supplied};
use super::value::{PLAIN_PART, layout_mismatch};
use super::{ActiveDefault, Decoder, ValueDeserializer};
use crate::error::{Error, Result};
use crate::layout::{
    Conversion, ConversionFrom, Erased, FlatValue, IgesEntity, Incoming, Kind, Layout, UserError,
};
use crate::record::SharedOffer;

/// What [`ConversionFrom::reader`] holds.
struct SourceReader {
    /// Reads the source at the cursor, and converts it.
    convert: fn(&mut Decoder<'_>) -> Result<Box<Erased>>,
    /// Reads the user's type at the cursor, and drops it.
    try_placeholder: fn(&mut Decoder<'_>) -> Result<()>,
}

/// Describes `#[iges(from = S)]` on the type `T`.
pub const fn reads_from<S, T>(flatten: fn(&dyn Any) -> Option<FlatValue>) -> ConversionFrom
where
    S: IgesEntity + DeserializeOwned,
    T: TryFrom<S, Error: UserError> + DeserializeOwned + Any + Send + Sync,
{
    let reader =
        const { &SourceReader { convert: convert::<S, T>, try_placeholder: try_placeholder::<T> } };
    ConversionFrom { source: S::iges_kind, reader, flatten }
}

fn convert<S, T>(decoder: &mut Decoder<'_>) -> Result<Box<Erased>>
where
    S: IgesEntity + DeserializeOwned,
    T: TryFrom<S, Error: UserError> + Any + Send + Sync,
{
    let source = decoder.read_whole(S::IGES_LAYOUT, S::iges_fill)?;
    match T::try_from(source) {
        Ok(value) => Ok(Box::new(value)),
        Err(error) => Err(error.to_error()),
    }
}

fn try_placeholder<T: DeserializeOwned>(decoder: &mut Decoder<'_>) -> Result<()> {
    T::deserialize(ValueDeserializer { decoder, layout: PLAIN_PART }).map(drop)
}

/// The converted values of the present read.
#[derive(Default)]
pub(super) struct Conversions {
    /// The values of each open scope, innermost last. A scope is a value that is read whole, a
    /// `Shared` value or an entry of a map. The visitor of a `Shared` takes its own from here, at a
    /// time when it cannot reach the decoder.
    scopes: Arc<Mutex<Vec<Incoming>>>,
    /// Where reading goes on after the present placeholder.
    after_placeholder: Option<ResumePoint>,
}

struct ResumePoint {
    position: usize,
    default: Option<ActiveDefault>,
    supplied: Option<Box<Supplied>>,
}

/// Only one thread uses the lock. A panic in a user's visitor leaves the list in a sound state.
fn lock(scopes: &Mutex<Vec<Incoming>>) -> MutexGuard<'_, Vec<Incoming>> {
    scopes.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Decoder<'_> {
    /// Reads a value of `layout` at the cursor, and has `fill` put its converted values in place.
    #[inline]
    pub(crate) fn read_whole<T: DeserializeOwned>(
        &mut self,
        layout: &'static Layout,
        fill: fn(&mut T, &mut Incoming),
    ) -> Result<T> {
        self.can_convert = true;
        let depth = self.begin_whole();

        let mut outcome = self.read_with(layout, |value| T::deserialize(value));
        if let Some(values) = self.end_whole(depth)
            && let Ok(value) = &mut outcome
        {
            values.finish(|values| fill(value, values))?;
        }
        outcome
    }

    /// Opens a scope, and returns the number of those around it. The outermost scope is opened only
    /// when it is needed.
    #[inline]
    fn begin_whole(&mut self) -> usize {
        let Some(tree) = &self.tree else { return 0 };
        let mut scopes = lock(&tree.conversions.scopes);
        if scopes.is_empty() {
            return 0;
        }
        scopes.push(Incoming::default());
        scopes.len() - 1
    }

    /// Closes the scope that has `depth` around it, and any that an error left open inside it.
    #[inline]
    fn end_whole(&mut self, depth: usize) -> Option<Incoming> {
        let mut scopes = lock(&self.tree.as_ref()?.conversions.scopes);
        scopes.truncate(depth + 1);
        if scopes.len() > depth { scopes.pop() } else { None }
    }

    /// The open scopes, of which there is at least one.
    fn scopes(&mut self) -> MutexGuard<'_, Vec<Incoming>> {
        let mut scopes = lock(&self.tree().conversions.scopes);
        if scopes.is_empty() {
            scopes.push(Incoming::default());
        }
        scopes
    }

    /// Calls `read` with a deserializer for the value of `layout` at the cursor, or for its
    /// placeholder if it has a conversion.
    #[inline]
    pub(super) fn read_with<R>(
        &mut self,
        layout: &'static Layout,
        read: impl FnOnce(ValueDeserializer<'_, '_>) -> Result<R>,
    ) -> Result<R> {
        let conversion = layout.conversion();
        let layout = match conversion {
            Some(conversion) => self.begin_placeholder(conversion)?,
            None => layout,
        };

        let outcome = read(ValueDeserializer { decoder: self, layout });
        if conversion.is_some() {
            self.end_placeholder();
        }
        outcome
    }

    /// Converts the entity that the next parameter points to, and supplies its placeholder. Returns
    /// the layout to read that by.
    pub(super) fn begin_placeholder(&mut self, conversion: &Conversion) -> Result<&'static Layout> {
        let record = self.peek_target().ok();
        self.convert_next(conversion).map_err(|error| match record {
            Some(record) => record.with_record(error),
            None => error,
        })?;
        Ok(PLAIN_PART)
    }

    fn convert_next(&mut self, conversion: &Conversion) -> Result<()> {
        let Some(from) = &conversion.from else {
            return Err(Error::mismatch(
                "this type has `into` and no `from`, so it can only be written; add `from = ...`",
            ));
        };
        if !self.can_convert {
            return Err(not_converted());
        }

        // This opens the outer scope, so that the source gets one of its own.
        drop(self.scopes());
        let reader: &SourceReader = from.reader.downcast_ref().ok_or_else(layout_mismatch)?;
        let value = (reader.convert)(self)?;

        let resume = ResumePoint {
            position: self.cursor.position,
            default: self.cursor.default.take(),
            supplied: self.supplied.take(),
        };
        self.plain_check = PlainCheck::Passed;
        self.supply_placeholder(reader, || (from.flatten)(&*value))?;
        self.tree().conversions.after_placeholder = Some(resume);

        if let Some(scope) = self.scopes().last_mut() {
            scope.push(value);
        }
        Ok(())
    }

    /// Supplies the first placeholder that the type accepts.
    fn supply_placeholder(
        &mut self,
        reader: &SourceReader,
        flatten: impl FnOnce() -> Option<FlatValue>,
    ) -> Result<()> {
        self.supply(Supplied::blank());
        let Err(mut refusal) = (reader.try_placeholder)(self) else {
            self.supply(Supplied::blank());
            return Ok(());
        };

        if let Some(flat) = flatten() {
            self.supply(Supplied::flattened(flat.clone()));
            match (reader.try_placeholder)(self) {
                Ok(()) => {
                    self.supply(Supplied::flattened(flat));
                    return Ok(());
                }
                Err(error) => refusal = error,
            }
        }
        Err(Error::mismatch(format!(
            "serde must build a value of a type with `from`, and could not ({}); derive \
             `Serialize` too, and avoid serde's `flatten`, `tag` and `untagged` in the type",
            refusal.message()
        )))
    }

    /// Moves the cursor back from the placeholder, if it is in one, to just after the pointer
    /// to its source.
    pub(super) fn end_placeholder(&mut self) {
        let resume = self.tree.as_mut().and_then(|tree| tree.conversions.after_placeholder.take());
        if let Some(resume) = resume {
            self.cursor.position = resume.position;
            self.cursor.default = resume.default;
            self.supplied = resume.supplied;
        }
    }

    /// Whether a value of `layout` is a part of a blank placeholder.
    pub(super) fn is_in_placeholder(&self, layout: &Layout) -> bool {
        matches!(layout, Layout::Plain(_)) && self.is_supplied(Purpose::Blank)
    }

    /// Opens the scope of a `Shared` value of `kind`, if it may hold converted values. `offer` then
    /// lets its visitor put them in place.
    pub(super) fn begin_shared_scope(&mut self, kind: &Kind, offer: &mut SharedOffer) {
        let Some(fill) = kind.fill else { return };
        self.scopes().push(Incoming::default());

        let scopes = Arc::clone(&self.tree().conversions.scopes);
        offer.finish = Some(Box::new(move |value| {
            let values = lock(&scopes).last_mut().map(mem::take).unwrap_or_default();
            values.finish(|values| fill(value, values))
        }));
    }

    pub(super) fn end_shared_scope(&mut self, kind: &Kind) {
        if kind.fill.is_some() {
            self.scopes().pop();
        }
    }

    pub(super) fn begin_map(&mut self) {
        if let Some(scope) = self.scopes().last_mut() {
            scope.begin_map();
        }
    }

    pub(super) fn begin_map_entry(&mut self) {
        self.scopes().push(Incoming::default());
    }

    /// Closes the scope of the entry whose key has `name`.
    pub(super) fn end_map_entry(&mut self, name: String) {
        let mut scopes = self.scopes();
        if let Some(entry) = scopes.pop()
            && let Some(map) = scopes.last_mut()
        {
            map.push_entry(name, entry);
        }
    }
}

#[cold]
pub(super) fn not_converted() -> Error {
    Error::mismatch(
        "this type has `from`, which an `iges::Deserializer` cannot run; read it with `from_str`, \
         `from_model` or `get`",
    )
}
