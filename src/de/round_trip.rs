//! Checks by a round trip that a `plain` type reads what it writes, before the real read.
//!
//! A `plain` value is written by position, with nothing to say where it ends. If its `Deserialize`
//! asks for other parameters than its `Serialize` gives, every later field shifts. So a scratch
//! decoder first reads the value and writes it again, and `symmetry.rs` compares the two. A type
//! whose values all look alike, such as a point, is remembered and not checked again.
//!
//! A round trip needs both of serde's traits, which the derive finds through a [`Probe`]. That
//! fails for a generic type, which leaves only the weaker check in `record_end.rs`.
#![allow(missing_docs)]

use std::cell::RefCell;
use std::ptr;

use serde::{Deserialize, Serialize};

use super::record_end::Cause;
use super::symmetry::{Comparison, alternatives_to};
use super::value::PLAIN_PART;
use super::{Decoder, Source, ValueDeserializer};
use crate::error::{Error, Result};
use crate::layout::{
    Alternative, CallLog, Catalog, FlatValue, IgesEntity, Layout, Plain, Probe, Reinterpretation,
    RoundTrip, RoundTripFn, RoundTripRequest,
};
use crate::record::{Params, Record, Store, Value};

/// How many other readings of one value are tried. Each takes a round trip of the whole value, so
/// trying all would take quadratic time. An ambiguity that lies beyond them goes unnoticed.
const MAX_REINTERPRETATIONS: usize = 256;

/// How many checked types a thread remembers. The list is searched for each `plain` value, so it
/// must be short. A type that is forgotten is only checked again.
const CACHE_SIZE: usize = 32;

/// What method resolution finds on a [`Probe`] for a type that has both of serde's traits.
pub trait HasRoundTrip<'de> {
    /// Reads a value and writes it again.
    fn iges_round_trip(&self, request: RoundTripRequest<'_>) -> Option<RoundTrip>;
}

impl<'de, T: Serialize + Deserialize<'de>> HasRoundTrip<'de> for Probe<T> {
    fn iges_round_trip(&self, request: RoundTripRequest<'_>) -> Option<RoundTrip> {
        run(request, &|deserializer| FlatValue::of(&T::deserialize(deserializer).ok()?))
    }
}

/// What method resolution finds for any other type.
pub trait NoRoundTrip {
    fn iges_round_trip(&self, _: RoundTripRequest<'_>) -> Option<RoundTrip> {
        None
    }
}

impl<T: ?Sized> NoRoundTrip for &Probe<T> {}

/// The part of a round trip that is the same for every type: it calls `read_and_write` with a
/// scratch decoder over the request's parameters.
fn run(
    request: RoundTripRequest<'_>,
    read_and_write: &dyn Fn(ValueDeserializer<'_, '_>) -> Option<FlatValue>,
) -> Option<RoundTrip> {
    let store = Store::default();
    let catalog = Catalog::new(Record::iges_kind);
    let source = Source::without_model(&store, &catalog, None);

    let mut decoder = Decoder::new(source);
    decoder.cursor.params = request.params;
    decoder.round_trip = Some(RoundTripState {
        reinterpretation: request.reinterpretation,
        calls: CallLog::default(),
    });

    let rewritten =
        read_and_write(ValueDeserializer { decoder: &mut decoder, layout: PLAIN_PART })?;
    let calls = decoder.round_trip?.calls;
    Some(RoundTrip { read_width: decoder.cursor.position, calls, rewritten })
}

/// The extra state of a scratch decoder.
pub(super) struct RoundTripState {
    reinterpretation: Option<Reinterpretation>,
    calls: CallLog,
}

impl RoundTripState {
    /// What the parameter at `position` is to be read as, if not the usual thing.
    pub fn alternative_at(&self, position: usize) -> Option<Alternative> {
        let reinterpretation = self.reinterpretation?;
        (reinterpretation.position == position).then_some(reinterpretation.meaning)
    }
}

/// How the `plain` value that is being read has been checked.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PlainCheck {
    /// The value passed its round trip, or needs none.
    Passed,
    /// No round trip could be made.
    Unchecked,
    /// The field has `#[serde(with = ...)]`. No round trip can be made, but the user's functions
    /// are trusted to know what each parameter means.
    UserFunctions,
}

impl Decoder<'_> {
    /// Refuses the next value if it is `plain`, and would not be read as it was written.
    #[inline]
    pub(super) fn check_if_plain(&mut self, layout: &'static Layout) -> Result<()> {
        match layout {
            Layout::Plain(Plain::Type { round_trip, .. }) => self.check_type(layout, *round_trip),
            Layout::Plain(Plain::With) => {
                self.plain_check = PlainCheck::UserFunctions;
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn check_type(&mut self, layout: &'static Layout, round_trip: RoundTripFn) -> Result<()> {
        let start = self.cursor.position;
        let params = self.cursor.params.skip(start);
        self.plain_check = PlainCheck::Passed;
        if params.len() == 0 {
            return Ok(());
        }

        // An empty field may stand for a part that serde left out, so it needs a round trip even if
        // the type is known.
        let known = UniformType::recall(layout);
        if known.is_some_and(|known| !has_empty_field(params.take(known.width))) {
            return Ok(());
        }

        let Some(usual) = round_trip(RoundTripRequest { params, reinterpretation: None }) else {
            self.plain_check = PlainCheck::Unchecked;
            return Ok(());
        };
        let comparison = Comparison::new(params, &usual);
        comparison.check_same_fields().map_err(|error| error.at_parameter(start))?;

        for reinterpretation in comparison.reinterpretations().take(MAX_REINTERPRETATIONS) {
            let request = RoundTripRequest { params, reinterpretation: Some(reinterpretation) };
            if let Some(other) = round_trip(request)
                && comparison.is_another_value(&other, reinterpretation)
            {
                let Reinterpretation { position, meaning } = reinterpretation;
                return Err(ambiguous(params.get(position), meaning).at_parameter(start + position));
            }
        }

        if known.is_none() && comparison.holds_for_every_value() {
            UniformType { layout, width: usual.read_width }.remember();
        }
        Ok(())
    }

    /// Called when a `plain` value asks for a struct. A tuple struct has no `field_names`.
    #[inline]
    pub(super) fn begin_plain_struct(&mut self, field_names: &'static [&'static str]) {
        if let Some(round_trip) = &mut self.round_trip {
            if !field_names.is_empty() {
                round_trip.calls.struct_fields.push(field_names);
            }
        } else if self.plain_check != PlainCheck::Passed {
            self.mark_width_uncertain(Cause::UncheckedStruct);
        }
    }

    /// Called when a `plain` value asks what comes next, through `deserialize_any`. Returns what to
    /// give it in place of the parameter, if a round trip asks for that.
    pub(super) fn begin_plain_any(&mut self) -> Result<Option<Alternative>> {
        if !self.cursor.has_parameter() {
            return Ok(None);
        }

        let position = self.cursor.position;
        if let Some(round_trip) = &mut self.round_trip {
            round_trip.calls.any_positions.push(position);
            // `Fields` deals with an omitted field, before its value is asked for.
            let alternative = round_trip.alternative_at(position);
            return Ok(alternative.filter(|&meaning| meaning != Alternative::Omitted));
        }

        self.mark_width_uncertain(Cause::AsksWhatComesNext);

        // With no round trip to rule the other meanings out, any of them may be the right one.
        let value = self.peek();
        let is_ambiguous = value == Value::Empty || !alternatives_to(value).is_empty();
        if is_ambiguous && self.plain_check == PlainCheck::Unchecked {
            let message = format!("{} has several meanings here", value.describe());
            return Err(Error::mismatch(message).at_parameter(position));
        }
        Ok(None)
    }
}

fn has_empty_field(params: Params<'_>) -> bool {
    params.iter().any(|value| value == Value::Empty)
}

#[cold]
fn ambiguous(found: Value<'_>, alternative: Alternative) -> Error {
    let meaning = match alternative {
        Alternative::Bool(flag) => format!("`{flag}`"),
        Alternative::EmptyList => "an empty list".to_owned(),
        Alternative::EmptyMap => "an empty map".to_owned(),
        Alternative::Omitted => "a default that `skip_serializing_if` left out".to_owned(),
    };
    Error::mismatch(format!(
        "{} may stand for {meaning} in this `plain` type, and IGES does not say whether it does; \
         convert it to a type that derives `IgesParams`",
        found.describe()
    ))
}

/// A type that passed a round trip, and whose values all have the same fields.
#[derive(Clone, Copy)]
struct UniformType {
    /// The type's layout, whose address identifies it.
    layout: &'static Layout,
    width: usize,
}

thread_local! {
    // This outlives the decoder, because `Model::get` makes one for each entity. It is an array,
    // since a `Vec` would need a destructor, and be gone while the thread ends. The newest is
    // first.
    static UNIFORM_TYPES: RefCell<[Option<UniformType>; CACHE_SIZE]> =
        const { RefCell::new([None; CACHE_SIZE]) };
}

impl UniformType {
    fn recall(layout: &'static Layout) -> Option<Self> {
        UNIFORM_TYPES.with_borrow(|types| {
            types.iter().flatten().find(|known| ptr::eq(known.layout, layout)).copied()
        })
    }

    /// Adds this type to the cache, in place of the oldest if that is full.
    fn remember(self) {
        UNIFORM_TYPES.with_borrow_mut(|types| {
            types.rotate_right(1);
            types[0] = Some(self);
        });
    }
}
