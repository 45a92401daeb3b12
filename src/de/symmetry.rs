//! Decides whether a `plain` value can be trusted, from the result of its round trip.
//!
//! Parameters have no names or brackets, so a type without a layout can be misread in two ways.
//!
//! - It may read other fields than it writes, as with serde's `skip_serializing`. Every later value
//!   would then be shifted.
//! - It may call `deserialize_any`, as `serde_json::Value` and untagged enums do. It is then given
//!   one number or string, though the same parameter could have been written for something else: a
//!   `0` may be the number, `false`, or the length of an empty list.

use std::collections::BTreeSet;

use crate::error::{Error, Result};
use crate::layout::{Alternative, Reinterpretation, RoundTrip};
use crate::record::{Param, Params, Value};

/// A value's parameters in the file, beside what a round trip made of them.
pub(super) struct Comparison<'a> {
    /// The record from the start of the value on. It may go on past the value.
    original: Params<'a>,
    round_trip: &'a RoundTrip,
    /// The parameters that the value was written back as.
    rewritten: Vec<&'a Param>,
}

impl<'a> Comparison<'a> {
    pub fn new(original: Params<'a>, round_trip: &'a RoundTrip) -> Self {
        Self { original, round_trip, rewritten: round_trip.rewritten.written() }
    }

    /// Refuses a type that reads other fields than it writes.
    pub fn check_same_fields(&self) -> Result<()> {
        let read_width = self.round_trip.read_width;
        let written_width = self.rewritten.len();

        if read_width != written_width {
            // Fields that differ only at the very end of the record shift nothing.
            if written_width == self.original.len() && self.differs_only_in_last_fields() {
                return Ok(());
            }
            let problem = format!("reads {read_width} parameters here, but writes {written_width}");
            return Err(self.asymmetry(&problem));
        }

        // The widths agree, but the type may skip one field when reading and another when writing.
        // It may also have two names for one field, so the names prove nothing unless a value
        // differs too. A type that asks what comes next need not give any names.
        if self.asks_what_comes_next() || self.reads_every_written_field() || self.keeps_values() {
            return Ok(());
        }
        Err(self.asymmetry("reads other fields than it writes"))
    }

    fn asymmetry(&self, problem: &str) -> Error {
        let cause = if self.asks_what_comes_next() {
            "it asks what comes next, which IGES does not say"
        } else {
            "`skip_serializing` and `skip_deserializing` do that"
        };
        Error::mismatch(format!(
            "this `plain` type {problem}; {cause}, so convert it to a type that derives `IgesParams`"
        ))
    }

    /// Whether this one round trip vouches for the whole type, so that it need not be repeated.
    pub fn holds_for_every_value(&self) -> bool {
        self.round_trip.rewritten.shows_every_field()
            && !self.asks_what_comes_next()
            && self.round_trip.read_width == self.rewritten.len()
            && self.reads_every_written_field()
    }

    fn asks_what_comes_next(&self) -> bool {
        !self.round_trip.calls.any_positions.is_empty()
    }

    /// Whether each field name that was written is among those that were asked for.
    fn reads_every_written_field(&self) -> bool {
        let structs = &self.round_trip.calls.struct_fields;
        let read_names: BTreeSet<&str> = structs.iter().copied().flatten().copied().collect();
        self.round_trip.rewritten.field_names.iter().all(|name| read_names.contains(name))
    }

    /// Whether the value is one struct of scalars, which reads and writes the same first fields.
    fn differs_only_in_last_fields(&self) -> bool {
        let [read_names] = self.round_trip.calls.struct_fields[..] else { return false };
        let written_names = &self.round_trip.rewritten.field_names[..];

        let has_only_scalars = written_names.len() == self.rewritten.len()
            && read_names.len() == self.round_trip.read_width;
        has_only_scalars
            && (read_names.starts_with(written_names) || written_names.starts_with(read_names))
    }

    /// Whether each parameter was written back as it was read.
    fn keeps_values(&self) -> bool {
        let mut pairs = self.original.iter().zip(&self.rewritten);
        pairs.all(|(original, &rewritten)| is_same_value(original, rewritten.into()))
    }

    /// The other ways in which the parameters could have been meant.
    ///
    /// Where the type asked what comes next, a 0 or 1 need not be an integer. Where an empty field
    /// came back as a value, it may have been a field that serde left out.
    pub fn reinterpretations(&self) -> impl Iterator<Item = Reinterpretation> {
        let not_integers = self.round_trip.calls.any_positions.iter().flat_map(|&position| {
            let alternatives = alternatives_to(self.original.get(position));
            alternatives.iter().map(move |&meaning| Reinterpretation { position, meaning })
        });

        let omitted = (0..self.rewritten.len().min(self.original.len()))
            .filter(|&position| self.was_filled_in(position))
            .map(|position| Reinterpretation { position, meaning: Alternative::Omitted });

        not_integers.chain(omitted)
    }

    fn was_filled_in(&self, position: usize) -> bool {
        self.original.get(position) == Value::Empty && !is_empty(self.rewritten[position])
    }

    /// Whether `other`, a round trip with this `reinterpretation`, gave a second value that could
    /// be the one that was written.
    pub fn is_another_value(&self, other: &RoundTrip, reinterpretation: Reinterpretation) -> bool {
        if reinterpretation.meaning == Alternative::Omitted {
            // It could, if serde leaves the field out again when it holds its default.
            let written = other.rewritten.written();
            return written.get(reinterpretation.position).is_some_and(|param| is_empty(param));
        }

        // A lenient type takes `true` and 1 for the same value, and then writes both alike.
        other.rewritten.integer_like_count != self.round_trip.rewritten.integer_like_count
    }
}

/// The values that are not integers, but are written as `value`.
pub(super) fn alternatives_to(value: Value<'_>) -> &'static [Alternative] {
    match value {
        Value::Integer(0) => {
            &[Alternative::Bool(false), Alternative::EmptyList, Alternative::EmptyMap]
        }
        Value::Integer(1) => &[Alternative::Bool(true)],
        _ => &[],
    }
}

fn is_empty(param: &Param) -> bool {
    Value::from(param) == Value::Empty
}

/// Numbers are compared as `f32`, since the type may store them with no more precision than that.
fn is_same_value(original: Value<'_>, rewritten: Value<'_>) -> bool {
    match (original.as_real(), rewritten.as_real()) {
        (Some(original), Some(rewritten)) => original as f32 == rewritten as f32,
        _ => original.same_as(rewritten),
    }
}
