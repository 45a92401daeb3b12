//! Tries a `plain` type before it is read, to find whether it reads what it writes.
//!
//! A `plain` value is written by position, with nothing to say where it ends. If its `Deserialize`
//! asks for other parameters than its `Serialize` gives, every later field shifts. So the value is
//! first read on trial and written again, and the two are compared. A type whose values all look
//! alike, such as a point, is tried only once.
//!
//! A trial needs both serde traits, which the derive finds by method resolution, as it finds
//! `Default`. That fails for a generic type, which leaves the weaker check in `doubt.rs`.
#![allow(missing_docs)]

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ptr;

use serde::{Deserialize, Serialize};

use super::value::UNKNOWN;
use super::{Decoder, Limits, Source, ValueDeserializer};
use crate::error::{Error, Result};
use crate::layout::{
    Catalog, Content, IgesEntity, Layout, Plain, Probe, Reading, Requests, Rival, Trial,
};
use crate::record::{Param, Params, Record, Store, Value};

/// Each rival takes a trial of the whole value, so trying all would take quadratic time.
const MAX_RIVALS: usize = 256;

/// Gives a [`Probe`] a trial of its type, if that has both serde traits.
pub trait HasTrial<'de> {
    fn iges_try_reading(&self, trial: Trial<'_>) -> Option<Reading>;
}

impl<'de, T: Serialize + Deserialize<'de>> HasTrial<'de> for Probe<T> {
    fn iges_try_reading(&self, trial: Trial<'_>) -> Option<Reading> {
        run(trial, &|deserializer| Content::of(&T::deserialize(deserializer).ok()?))
    }
}

/// What method resolution finds for any other type.
pub trait NoTrial {
    fn iges_try_reading(&self, _: Trial<'_>) -> Option<Reading> {
        None
    }
}

impl<T: ?Sized> NoTrial for &Probe<T> {}

/// The state of a decoder that runs a trial.
pub(super) struct Running {
    rival: Option<(usize, Rival)>,
    pub requests: Requests,
}

impl Running {
    /// How the parameter at `at` is to be taken, if not in the usual way.
    pub fn rival_at(&self, at: usize) -> Option<Rival> {
        let (position, rival) = self.rival?;
        (position == at).then_some(rival)
    }
}

fn run(
    trial: Trial<'_>,
    rewrite: &dyn Fn(ValueDeserializer<'_, '_>) -> Option<Content>,
) -> Option<Reading> {
    let store = Store::default();
    let catalog = Catalog::new(Record::iges_kind);
    let source =
        Source { store: &store, catalog: &catalog, limits: Limits::default(), standalone: None };
    let mut decoder = Decoder::new(source);
    decoder.cursor.params = trial.params;
    decoder.trial = Some(Running { rival: trial.rival, requests: Requests::default() });

    let rewritten = rewrite(ValueDeserializer { decoder: &mut decoder, layout: UNKNOWN })?;
    Some(Reading { width: decoder.cursor.at, requests: decoder.trial?.requests, rewritten })
}

/// How far the `plain` value that is being read has been checked.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scrutiny {
    Tried,
    Untried,
    /// No trial is possible, but the user's own functions say what a parameter means.
    UsersFunctions,
}

/// A type that passed its trial, and whose values all take this many parameters.
#[derive(Clone, Copy)]
struct Uniform {
    layout: &'static Layout,
    width: usize,
}

/// How many such types a thread remembers. One that is forgotten is only tried again.
const REMEMBERED: usize = 32;

thread_local! {
    // This outlives the decoder, because `Model::get` makes one for each entity. It is an array,
    // since a `Vec` would need a destructor, and be gone while the thread ends.
    static UNIFORM: RefCell<[Option<Uniform>; REMEMBERED]> =
        const { RefCell::new([None; REMEMBERED]) };
}

impl Uniform {
    fn recall(layout: &'static Layout) -> Option<Self> {
        UNIFORM.with_borrow(|known| {
            known.iter().flatten().find(|known| ptr::eq(known.layout, layout)).copied()
        })
    }

    fn remember(self) {
        UNIFORM.with_borrow_mut(|known| {
            known.rotate_right(1);
            known[0] = Some(self);
        });
    }
}

impl Decoder<'_> {
    /// Refuses the next value if it is `plain`, and would not be read as it was written.
    #[inline]
    pub(super) fn try_plain(&mut self, layout: &'static Layout) -> Result<()> {
        match layout {
            Layout::Plain(Plain::Type { try_reading, .. }) => self.try_type(layout, *try_reading),
            Layout::Plain(Plain::With) => {
                self.scrutiny = Scrutiny::UsersFunctions;
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn try_type(
        &mut self,
        layout: &'static Layout,
        try_reading: fn(Trial<'_>) -> Option<Reading>,
    ) -> Result<()> {
        let start = self.cursor.at;
        let params = self.cursor.params.skip(start);
        self.scrutiny = Scrutiny::Tried;
        if params.len() == 0 {
            return Ok(());
        }

        // An empty field may stand for a part that serde left out, which takes another trial.
        let known = Uniform::recall(layout);
        if known.is_some_and(|known| !params.take(known.width).iter().any(is_empty)) {
            return Ok(());
        }

        let Some(reading) = try_reading(Trial { params, rival: None }) else {
            self.scrutiny = Scrutiny::Untried;
            return Ok(());
        };
        let rewritten = reading.rewritten.written();
        refuse_other_fields(&reading, &rewritten, params).map_err(|e| e.at_parameter(start))?;

        for (at, rival) in rivals(&reading, &rewritten, params).take(MAX_RIVALS) {
            let other = try_reading(Trial { params, rival: Some((at, rival)) });
            if other.is_some_and(|other| is_another_value(&other, &reading, at, rival)) {
                return Err(ambiguous(params.get(at), rival).at_parameter(start + at));
            }
        }

        if known.is_none() && is_uniform(&reading, &rewritten) {
            Uniform { layout, width: reading.width }.remember();
        }
        Ok(())
    }
}

fn is_empty(value: Value<'_>) -> bool {
    value == Value::Empty
}

fn is_uniform(reading: &Reading, rewritten: &[&Param]) -> bool {
    reading.rewritten.is_uniform()
        && reading.requests.guesses.is_empty()
        && reading.width == rewritten.len()
        && reads_every_key(reading)
}

fn reads_every_key(reading: &Reading) -> bool {
    let fields: BTreeSet<&str> =
        reading.requests.structs.iter().copied().flatten().copied().collect();
    reading.rewritten.keys.iter().all(|key| fields.contains(key))
}

/// Refuses a type that reads other fields than it writes.
fn refuse_other_fields(reading: &Reading, rewritten: &[&Param], params: Params<'_>) -> Result<()> {
    let fault = if reading.width != rewritten.len() {
        // Fields that differ only at the very end of the record shift nothing.
        if rewritten.len() == params.len() && differs_only_in_last_fields(reading, rewritten) {
            return Ok(());
        }
        format!("reads {} parameters here, but writes {}", reading.width, rewritten.len())
    } else {
        // A field may have one name for writing and another for reading, so names prove nothing
        // unless a value differs too.
        let mut pairs = params.iter().zip(rewritten);
        let has_guessed = !reading.requests.guesses.is_empty();
        if has_guessed || reads_every_key(reading) || pairs.all(|(old, new)| survives(old, new)) {
            return Ok(());
        }
        "reads other fields than it writes".to_owned()
    };

    let cause = match reading.requests.guesses[..] {
        [] => "`skip_serializing` and `skip_deserializing` do that",
        _ => "it asks what comes next, which IGES does not say",
    };
    Err(Error::mismatch(format!(
        "this `plain` type {fault}; {cause}, so convert it to a type that derives `IgesParams`"
    )))
}

/// Whether the value is one struct of scalars, which reads and writes the same first fields.
fn differs_only_in_last_fields(reading: &Reading, rewritten: &[&Param]) -> bool {
    let [fields] = reading.requests.structs[..] else { return false };
    let keys = &reading.rewritten.keys[..];
    let is_flat = keys.len() == rewritten.len() && fields.len() == reading.width;
    is_flat && (fields.starts_with(keys) || keys.starts_with(fields))
}

/// Whether a parameter was written again as it was read, to the precision of an `f32`.
fn survives(old: Value<'_>, new: &Param) -> bool {
    let new = Value::from(new);
    match (old.as_real(), new.as_real()) {
        (Some(old), Some(new)) => old as f32 == new as f32,
        _ => old.same_as(new),
    }
}

/// The other ways to take the parameters that were read, with their positions.
fn rivals(
    reading: &Reading,
    rewritten: &[&Param],
    params: Params<'_>,
) -> impl Iterator<Item = (usize, Rival)> {
    let lookalikes = reading
        .requests
        .guesses
        .iter()
        .flat_map(move |&at| lookalikes(params.get(at)).iter().map(move |&rival| (at, rival)));
    let was_filled_in =
        move |&at: &usize| is_empty(params.get(at)) && !is_empty(rewritten[at].into());
    let filled_in = (0..rewritten.len().min(params.len())).filter(was_filled_in);
    lookalikes.chain(filled_in.map(|at| (at, Rival::Omitted)))
}

/// The values that are no integers, but are written as `value`.
pub(super) fn lookalikes(value: Value<'_>) -> &'static [Rival] {
    match value {
        Value::Integer(0) => &[Rival::Bool(false), Rival::EmptyList, Rival::EmptyMap],
        Value::Integer(1) => &[Rival::Bool(true)],
        _ => &[],
    }
}

/// Whether `other`, which took the parameter at `at` as `rival`, could be what was written.
fn is_another_value(other: &Reading, usual: &Reading, at: usize, rival: Rival) -> bool {
    match rival {
        Rival::Omitted => other.rewritten.written().get(at).is_some_and(|&it| is_empty(it.into())),
        // A lenient type takes `true` and 1 for the same value.
        _ => other.rewritten.lookalikes != usual.rewritten.lookalikes,
    }
}

#[cold]
fn ambiguous(found: Value<'_>, rival: Rival) -> Error {
    let meaning = match rival {
        Rival::Bool(flag) => format!("`{flag}`"),
        Rival::EmptyList => "an empty list".to_owned(),
        Rival::EmptyMap => "an empty map".to_owned(),
        Rival::Omitted => "a default that `skip_serializing_if` left out".to_owned(),
    };
    Error::mismatch(format!(
        "{} may stand for {meaning} in this `plain` type, and IGES does not say whether it does; \
         convert it to a type that derives `IgesParams`",
        found.describe()
    ))
}
