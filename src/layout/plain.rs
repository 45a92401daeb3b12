//! What is known of a `plain` type, which has no layout of its own.

use super::{Content, Fallback};
use crate::record::Params;

#[derive(Debug)]
pub enum Plain {
    /// The type of a field, or of its items.
    Type {
        /// Its `Default`, which shows how wide it is.
        default: Fallback,
        /// Gives `None` if the type is generic, lacks a serde trait or refuses the parameters.
        try_reading: fn(Trial<'_>) -> Option<Reading>,
    },
    /// Whatever the functions of a `#[serde(with = ...)]` visit.
    With,
    /// A part of one of those.
    Part,
}

impl Plain {
    /// The number of parameters that the type's `Default` takes, if that is fixed.
    pub(crate) fn width(&self) -> Option<usize> {
        let Self::Type { default, .. } = self else { return None };
        default()?.width
    }
}

/// Asks for a value to be read from the first of `params`, and written again.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub(crate) params: Params<'a>,
    /// A position, and how to take the parameter there.
    pub(crate) rival: Option<(usize, Rival)>,
}

/// Another value that is written as the same parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rival {
    Bool(bool),
    EmptyList,
    EmptyMap,
    /// A struct's field that `skip_serializing_if` left out.
    Omitted,
}

/// The outcome of a [`Trial`].
pub struct Reading {
    /// The number of parameters that were read.
    pub(crate) width: usize,
    pub(crate) requests: Requests,
    /// The value that was read, as it is written.
    pub(crate) rewritten: Content,
}

/// What a type asked for while it was read.
#[derive(Default)]
pub(crate) struct Requests {
    /// The positions at which it asked what comes next.
    pub guesses: Vec<usize>,
    /// The fields of each struct.
    pub structs: Vec<&'static [&'static str]>,
}
