//! What is known of a `plain` type, which has serde's traits but no layout of its own.
//!
//! The round trip that checks such a type is run by `de/round_trip.rs`. Its input and output are
//! declared here, because the layout holds the function that starts it.

use super::{DefaultFn, FlatValue};
use crate::record::Params;

/// Reads a value and writes it again. Returns `None` if the type is generic, lacks one of serde's
/// traits or refuses the parameters.
pub type RoundTripFn = fn(RoundTripRequest<'_>) -> Option<RoundTrip>;

/// A value that is flattened in the order that serde visits it.
#[derive(Debug)]
pub enum Plain {
    /// The type of a `plain` field, or of its items.
    Type {
        /// The type's `Default`, which shows how wide it is.
        default: DefaultFn,
        round_trip: RoundTripFn,
    },
    /// Whatever the functions of a `#[serde(with = ...)]` visit.
    With,
    /// Something inside one of those, of which nothing is known.
    Part,
}

impl Plain {
    /// The number of parameters that the type's `Default` takes, if it has one of fixed width.
    pub(crate) fn width(&self) -> Option<usize> {
        let Self::Type { default, .. } = self else { return None };
        default()?.width
    }
}

/// Asks for a value to be read from the start of `params`, and written again.
#[derive(Clone, Copy)]
pub struct RoundTripRequest<'a> {
    pub(crate) params: Params<'a>,
    pub(crate) reinterpretation: Option<Reinterpretation>,
}

/// Asks for one parameter to be read in another way than usual.
#[derive(Clone, Copy)]
pub(crate) struct Reinterpretation {
    /// The position of the parameter, from the start of the value.
    pub position: usize,
    pub meaning: Alternative,
}

/// Something else that a parameter may stand for. In a file, `false` and an empty list or map are
/// all the integer 0, and `true` is 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Alternative {
    Bool(bool),
    EmptyList,
    EmptyMap,
    /// A struct's field that `skip_serializing_if` left out, which is written as an empty field.
    Omitted,
}

/// The outcome of reading a value and writing it again.
pub struct RoundTrip {
    /// The number of parameters that were read.
    pub(crate) read_width: usize,
    pub(crate) calls: CallLog,
    /// The value that was read, as its `Serialize` gives it.
    pub(crate) rewritten: FlatValue,
}

/// What a type's `Deserialize` asked for during a round trip.
#[derive(Default)]
pub(crate) struct CallLog {
    /// The positions at which it called `deserialize_any`, to ask what comes next.
    pub any_positions: Vec<usize>,
    /// The field names of each struct that it asked for.
    pub struct_fields: Vec<&'static [&'static str]>,
}
