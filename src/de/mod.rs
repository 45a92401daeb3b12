//! Reads records into Rust values, by following a layout while serde's visitors ask for data.
//!
//! The terms here are defined in [`crate::layout`].
//!
//! # How a record reaches a visitor
//!
//! One [`Decoder`] holds all the state, and its [`Cursor`] is the place in the current record. A
//! type's `Deserialize` is handed a [`ValueDeserializer`], which pairs the decoder with the layout
//! of that type. For an entity with a list of reals, it goes like this:
//!
//! 1. The cursor is on a pointer, and serde calls `deserialize_struct`. The cursor moves into the
//!    target's record (`entity.rs`).
//! 2. The visitor is given the fields as a sequence (`fields.rs`). Before each, the decoder reads
//!    its counts and evaluates its rules. Then it makes a `ValueDeserializer` for the field's
//!    layout.
//! 3. The list calls `deserialize_seq`, and is given its items (`items.rs`). Each real takes the
//!    next parameter (`scalars.rs`).
//! 4. After the last field, the cursor goes back to the record with the pointer.
//!
//! Everything else is made to look like parameters, so that the same code reads it:
//!
//! - A whole file is an invented record of counts and pointers to its entities (`file.rs`).
//! - A value that is not among the parameters, such as a color from the directory entry, is a
//!   *substitute* (`roles.rs`). While it is read, the cursor is at [`OUTSIDE_RECORD`].
//! - What takes several values is *supplied* (`supplied.rs`), likewise. That is the `Default` of a
//!   field that the file does not hold, a role of a geometry (`geometry.rs`), the members of a
//!   group (`members.rs`), and the placeholder of a type with `from` (`conversion.rs`).
//!
//! A `plain` type has no layout to follow, so the decoder checks that it reads what it writes: by a
//! round trip beforehand (`round_trip.rs`), and by where the record's fields end (`record_end.rs`).
//!
//! # What the limits guard
//!
//! An owned field is read by recursion, and gets a copy of its target. So a chain of pointers could
//! overflow the stack, a cycle would never end, and a few entities that each point twice to the
//! next could fill the memory. `limits.rs` refuses all three. The length of a list is checked
//! against its record before serde sees it.
//!
//! # Build time
//!
//! A function here that is generic over a visitor or a seed is compiled once for each of the user's
//! types. Keep such functions thin, and put the work in others that are not generic.

mod attributes;
mod context;
mod conversion;
mod entity;
mod entries;
mod fields;
mod file;
mod geometry;
mod items;
mod limits;
mod members;
mod missing;
mod nested;
mod record_end;
mod roles;
mod round_trip;
mod scalars;
mod shape;
mod supplied;
mod symmetry;
mod value;
mod variant;

use std::collections::HashMap;

pub use conversion::reads_from;
pub(crate) use file::{claim_entities, require_millimeters};
pub(crate) use limits::Limits;
pub use round_trip::{HasRoundTrip, NoRoundTrip};
use serde::de::DeserializeOwned;
#[cfg(feature = "shape")]
pub(crate) use shape::{Leftovers, SHAPE_NAME, ShapeSource};
pub(crate) use value::{ValueDeserializer, not_self_describing};

use crate::claim::Surroundings;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, Field, IgesEntity, Layout, ResolvedLength, Scope};
use crate::record::{Cell, Header, Params, RecordView, Store, Value};

/// The cursor's position while it reads a substitute or supplied values.
///
/// No record is this long, so the fast paths find no parameter here and fall through to
/// [`Decoder::peek`]. There is room above it for the position to advance as usual.
const OUTSIDE_RECORD: usize = usize::MAX / 2;

/// The records that a decoder reads from.
#[derive(Clone, Copy)]
pub(crate) struct Source<'m> {
    pub store: &'m Store,
    pub catalog: &'m Catalog,
    pub limits: Limits,
    /// The one record to read, if it is not part of a model. Its pointers cannot be followed.
    pub standalone: Option<RecordView<'m>>,
    /// The model that the store belongs to, if there is one.
    pub model: Option<&'m dyn Surroundings>,
}

impl<'m> Source<'m> {
    /// A source with the default limits, whose `store` is empty.
    pub fn without_model(
        store: &'m Store,
        catalog: &'m Catalog,
        standalone: Option<RecordView<'m>>,
    ) -> Self {
        Self { store, catalog, limits: Limits::default(), standalone, model: None }
    }
}

/// The state that belongs to the current record. It is set aside while a child is read.
#[derive(Clone, Copy)]
struct Cursor<'m> {
    /// The current record, or `None` outside any entity.
    record: Option<RecordView<'m>>,
    params: Params<'m>,
    /// The position of the next parameter.
    position: usize,
    /// The next value while the position is [`OUTSIDE_RECORD`].
    substitute: Value<'m>,
    /// The default that applies to an empty parameter here.
    default: Option<ActiveDefault>,
    /// Set if a `plain` value in this record may have been read too short or too long.
    uncertain_width: Option<record_end::UncertainWidth>,
    /// Whether the innermost entity context belongs to the current record.
    has_context: bool,
}

impl<'m> Cursor<'m> {
    /// A cursor on the first of `params`.
    #[inline]
    fn new(record: Option<RecordView<'m>>, params: Params<'m>) -> Self {
        Self {
            record,
            params,
            position: 0,
            substitute: Value::Empty,
            default: None,
            uncertain_width: None,
            has_context: false,
        }
    }

    /// Whether the next value comes from a parameter that the record really has.
    #[inline]
    fn has_parameter(&self) -> bool {
        self.position < self.params.len()
    }

    /// Makes `value` the next thing to be read.
    #[inline]
    fn set_substitute(&mut self, value: Value<'m>) {
        self.substitute = value;
        self.position = OUTSIDE_RECORD;
    }
}

/// The innermost field being read that has a `default` or `default_from`.
#[derive(Clone, Copy)]
struct ActiveDefault {
    field: &'static Field,
    /// The position of the field's first item, from which offsets into the default are counted.
    start: usize,
    /// The depth of the field's group in the scope.
    depth: usize,
}

/// The state of one typed read. `'m` is the lifetime of the model that is read.
pub(crate) struct Decoder<'m> {
    source: Source<'m>,
    /// The file's header, when a whole file is read.
    header: Option<&'m Header>,
    cursor: Cursor<'m>,
    scope: Scope,

    // serde's calls have no room for context, so these are left here for the next value to pick up.
    /// The lengths that rules give the next list.
    next_lengths: ResolvedLength,
    /// Set if the next list is a `property` field, whose items are in a trailing group.
    next_properties: Option<roles::PropertyList>,
    /// The values that are read in place of the record's.
    supplied: Option<Box<supplied::Supplied>>,

    /// The entities that own the current one, outermost first.
    owners: Vec<EntityId>,
    /// How much of [`Limits::budget`] has been used.
    spent: usize,
    /// The greatest nesting depth reached since the innermost `Shared` value began.
    deepest: usize,
    /// The `Shared` values met so far.
    shared: HashMap<entity::SharedKey, entity::SharedEntry>,

    /// It is made when a tree, a geometry or a conversion first needs it.
    tree: Option<Box<context::TreeState>>,
    /// Whether the caller will put converted values in place, so that they may be read.
    can_convert: bool,

    /// How the current `plain` value has been checked.
    plain_check: round_trip::PlainCheck,
    /// Set if this decoder exists only to run a round trip.
    round_trip: Option<round_trip::RoundTripState>,
}

impl<'m> Decoder<'m> {
    #[inline]
    pub fn new(source: Source<'m>) -> Self {
        Self {
            source,
            header: None,
            cursor: Cursor::new(None, Params::default()),
            scope: Scope::default(),
            next_lengths: ResolvedLength::Counted,
            next_properties: None,
            supplied: None,
            owners: Vec::new(),
            spent: 0,
            deepest: 0,
            shared: HashMap::new(),
            tree: None,
            can_convert: false,
            plain_check: round_trip::PlainCheck::Passed,
            round_trip: None,
        }
    }

    /// Reads one entity, as if a pointer to it were the next parameter.
    #[inline]
    pub fn entity<T: IgesEntity + DeserializeOwned>(&mut self, id: EntityId) -> Result<T> {
        self.supplied = None;
        self.cursor.set_substitute(Value::Integer(id.number().into()));
        self.read_whole(T::IGES_LAYOUT, T::iges_fill)
            .map_err(|error| self.source.catalog.with_type_name(error))
    }

    /// Prepares to read a whole file. `file_params` is what [`claim_entities`] gave, and is empty
    /// for a tree.
    pub fn begin_file(&mut self, header: &'m Header, file_params: &'m [Cell]) {
        self.header = Some(header);
        self.cursor.params = Params { cells: file_params, bytes: &[] };
    }

    /// A deserializer for the value at the cursor, which cannot run conversions.
    pub fn deserializer(&mut self, layout: &'static Layout) -> ValueDeserializer<'_, 'm> {
        ValueDeserializer { decoder: self, layout }
    }

    /// The next value, or its field's default if it is empty. The cursor does not move.
    fn peek(&self) -> Value<'_> {
        let cursor = &self.cursor;
        let value = if cursor.position < OUTSIDE_RECORD {
            cursor.params.get(cursor.position)
        } else if let Some(supplied) = &self.supplied {
            let param = supplied.params.get(cursor.position - OUTSIDE_RECORD);
            return param.map_or(Value::Empty, Value::from);
        } else {
            cursor.substitute
        };

        if let Value::Empty = value
            && let Some(default) = &cursor.default
        {
            let offset = cursor.position.saturating_sub(default.start);
            return self.scope.default_value(default.depth, default.field, offset, cursor.params);
        }
        value
    }

    /// Takes the next value through `convert`. If that refuses it, the error says that `what` was
    /// expected.
    #[inline]
    fn next<R>(&mut self, what: &str, convert: impl FnOnce(Value<'_>) -> Option<R>) -> Result<R> {
        let converted = convert(self.peek()).ok_or_else(|| self.expected(what))?;
        self.cursor.position += 1;
        Ok(converted)
    }

    /// The error for a next value that is not `what` it should be.
    #[cold]
    fn expected(&self, what: &str) -> Error {
        let message = format!("expected {what}, found {}", self.peek().describe());
        self.at_next_parameter(Error::mismatch(message))
    }

    /// Makes `error` name the parameter that is about to be read.
    #[cold]
    fn at_next_parameter(&self, error: Error) -> Error {
        if self.is_in_record() { error.at_parameter(self.cursor.position) } else { error }
    }

    /// Makes `error` name the parameter that was just read.
    #[cold]
    fn at_previous_parameter(&self, error: Error) -> Error {
        let previous = self.cursor.position.saturating_sub(1);
        if self.is_in_record() { error.at_parameter(previous) } else { error }
    }

    /// Whether the cursor's position is one that the user could find in the file.
    fn is_in_record(&self) -> bool {
        self.cursor.position < OUTSIDE_RECORD && self.cursor.record.is_some()
    }
}
