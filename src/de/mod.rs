//! Records to serde. The decoder follows a layout while the type's visitor asks for its fields.

mod access;
mod doubt;
mod entity;
mod fields;
mod file;
mod nested;
mod trial;
mod value;
mod variant;

use std::collections::HashMap;

#[cfg(feature = "shape")]
pub(crate) use file::Leftovers;
pub(crate) use file::claim_entities;
use serde::de::DeserializeOwned;
pub use trial::{HasTrial, NoTrial};
pub(crate) use value::{ValueDeserializer, not_self_describing};

use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, Field, IgesEntity, Layout, Lengths, Scope};
use crate::record::{Cell, Header, Param, Params, RecordView, SharedValue, Store, Value};

/// Bounds on what a small file can make a typed read do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    pub depth: usize,
    pub expansion: usize,
}

impl Limits {
    /// What one record costs, besides its parameters, in the measure of expansion.
    pub const RECORD_COST: usize = 32;
    /// A small file counts as this large, so that it may still share freely.
    const LEAST_SIZE: usize = 50_000;

    /// How much may be made of what `store` holds once.
    #[inline]
    pub fn budget(self, store: &Store) -> usize {
        let size = store.size() + Self::RECORD_COST * store.len();
        size.max(Self::LEAST_SIZE).saturating_mul(self.expansion)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { depth: 256, expansion: 100 }
    }
}

/// The records that pointers lead to.
#[derive(Clone, Copy)]
pub(crate) struct Source<'m> {
    pub store: &'m Store,
    pub catalog: &'m Catalog,
    pub limits: Limits,
    /// The one record being read, when its file is not at hand.
    pub standalone: Option<RecordView<'m>>,
}

/// The position in the record being read.
#[derive(Clone, Copy)]
struct Cursor<'m> {
    /// `None` outside any entity.
    record: Option<RecordView<'m>>,
    params: Params<'m>,
    at: usize,
    /// The value of a field that is not a parameter, such as the color. See [`ELSEWHERE`].
    substitute: Value<'m>,
    default: Option<Defaults>,
    doubt: Option<doubt::Doubt>,
}

/// The position while a substitute is read. No record reaches it, so the quick paths pass it by.
const ELSEWHERE: usize = usize::MAX / 2;

/// The innermost field that has a default.
#[derive(Clone, Copy)]
struct Defaults {
    field: &'static Field,
    /// The position of its first item, and the depth of its group.
    origin: usize,
    depth: usize,
}

pub(crate) struct Decoder<'m> {
    source: Source<'m>,
    header: Option<&'m Header>,
    cursor: Cursor<'m>,
    scope: Scope,
    /// The lengths of the next list.
    lengths: Lengths,
    /// The entities that own the one being read, outermost first.
    owners: Vec<EntityId>,
    /// The size of the children read so far.
    spent: usize,
    /// Each shared value, with the number of levels in it.
    shared: HashMap<(EntityId, &'static str), (SharedValue, usize)>,
    /// The deepest level that the value being read has reached.
    deepest: usize,
    /// The `Default` of a field that the file does not hold, while that is read as a substitute.
    fallback: Option<Vec<Param>>,
    /// The items of the next list, if they are properties, and where their group starts.
    properties: Option<(entity::Properties, usize)>,
    scrutiny: trial::Scrutiny,
    /// `None` unless this decoder reads a `plain` value on trial.
    trial: Option<trial::Running>,
}

impl<'m> Decoder<'m> {
    #[inline]
    pub fn new(source: Source<'m>) -> Self {
        let cursor = Cursor {
            record: None,
            params: Params::default(),
            at: 0,
            substitute: Value::Empty,
            default: None,
            doubt: None,
        };
        let (scope, lengths) = (Scope::default(), Lengths::Counted);
        Self {
            source,
            header: None,
            cursor,
            scope,
            lengths,
            owners: Vec::new(),
            spent: 0,
            shared: HashMap::new(),
            deepest: 0,
            fallback: None,
            properties: None,
            scrutiny: trial::Scrutiny::Tried,
            trial: None,
        }
    }

    /// Reads one entity.
    #[inline]
    pub fn entity<T: IgesEntity + DeserializeOwned>(&mut self, id: EntityId) -> Result<T> {
        self.cursor.at = ELSEWHERE;
        self.cursor.substitute = Value::Integer(id.number().into());
        T::deserialize(ValueDeserializer { decoder: self, layout: T::IGES_LAYOUT })
            .map_err(|error| self.source.catalog.with_type_name(error))
    }

    /// A deserializer for a whole file, whose entities [`claim_entities`] has shared out.
    pub fn file(
        &mut self,
        layout: &'static Layout,
        header: &'m Header,
        claims: &'m [Cell],
    ) -> ValueDeserializer<'_, 'm> {
        self.header = Some(header);
        self.cursor.params = Params { cells: claims, bytes: &[] };
        ValueDeserializer { decoder: self, layout }
    }

    /// The next parameter, with its default applied.
    fn peek(&self) -> Value<'_> {
        let Cursor { params, at, substitute, default, .. } = &self.cursor;
        let value = match (&self.fallback, at.checked_sub(ELSEWHERE)) {
            (_, None) => params.get(*at),
            (Some(fallback), Some(at)) => {
                return fallback.get(at).map_or(Value::Empty, Value::from);
            }
            (None, Some(_)) => *substitute,
        };
        match (value, default) {
            (Value::Empty, Some(Defaults { field, origin, depth })) => {
                self.scope.default_value(*depth, field, at.saturating_sub(*origin), *params)
            }
            _ => value,
        }
    }

    /// Takes the next parameter, as `convert` reads it.
    #[inline]
    fn next<R>(&mut self, what: &str, convert: impl FnOnce(Value<'_>) -> Option<R>) -> Result<R> {
        let converted = convert(self.peek()).ok_or_else(|| self.expected(what))?;
        self.cursor.at += 1;
        Ok(converted)
    }

    #[cold]
    fn expected(&self, what: &str) -> Error {
        self.here(Error::mismatch(format!("expected {what}, found {}", self.peek().describe())), 0)
    }

    /// Names the parameter that is `back` before the next one.
    #[cold]
    fn here(&self, error: Error, back: usize) -> Error {
        let Cursor { record, at, .. } = self.cursor;
        if at < ELSEWHERE && record.is_some() {
            error.at_parameter(at.saturating_sub(back))
        } else {
            error
        }
    }
}
