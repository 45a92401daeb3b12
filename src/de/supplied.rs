//! Values that the decoder supplies itself, where the record has none that the type could read.
//!
//! They are a flat list like a record's parameters, so the same code gives them to a visitor. While
//! they are read, the cursor's position is [`OUTSIDE_RECORD`] plus an index into them.

use std::collections::HashMap;

use super::{Decoder, OUTSIDE_RECORD};
use crate::layout::{FlatValue, Occurrence};
use crate::math::Placement;
use crate::record::{Param, Value};

#[derive(Debug, Default)]
pub(super) struct Supplied {
    pub params: Vec<Param>,
    pub purpose: Purpose,
    /// What some pointers stand for, by their index: an entity that its ancestors move, or all the
    /// entities of one shape.
    occurrences: HashMap<usize, Vec<Occurrence>>,
}

/// What the values are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Purpose {
    /// They were worked out from the file, and follow a layout. `None` is one empty parameter.
    #[default]
    FromFile,
    /// They are a [`FlatValue`], with its markers.
    Flattened,
    /// There are none, and the type is given the simplest value of whatever it asks for.
    Blank,
}

impl Supplied {
    pub fn from_file(params: impl IntoIterator<Item = Param>) -> Box<Self> {
        Box::new(Self { params: params.into_iter().collect(), ..Self::default() })
    }

    pub fn flattened(value: FlatValue) -> Box<Self> {
        Box::new(Self { params: value.params, purpose: Purpose::Flattened, ..Self::default() })
    }

    pub fn blank() -> Box<Self> {
        Box::new(Self { purpose: Purpose::Blank, ..Self::default() })
    }

    pub fn push_count(&mut self, count: usize) {
        self.params.push(Param::Integer(count as i64));
    }

    pub fn push_pointer(&mut self, occurrence: Occurrence) {
        if occurrence.placement != Placement::IDENTITY {
            self.occurrences.insert(self.params.len(), vec![occurrence]);
        }
        self.params.push(Param::Integer(occurrence.id.pointer().into()));
    }

    /// Appends one pointer that stands for all of `occurrences`. It is null if there are none.
    pub fn push_shape(&mut self, occurrences: Vec<Occurrence>) {
        let pointer = occurrences.first().map_or(0, |first| first.id.pointer());
        self.occurrences.insert(self.params.len(), occurrences);
        self.params.push(Param::Integer(pointer.into()));
    }
}

impl Decoder<'_> {
    /// Makes `supplied` the next values to be read, and returns those that were.
    #[inline]
    pub(super) fn supply(&mut self, supplied: Box<Supplied>) -> Option<Box<Supplied>> {
        self.cursor.position = OUTSIDE_RECORD;
        self.supplied.replace(supplied)
    }

    #[inline]
    pub(super) fn is_supplied(&self, purpose: Purpose) -> bool {
        self.supplied.as_ref().is_some_and(|supplied| supplied.purpose == purpose)
    }

    /// What the next pointer stands for, if that is more than its target in place.
    #[inline]
    pub(super) fn next_occurrences(&self) -> Option<&[Occurrence]> {
        let occurrences = &self.supplied.as_ref()?.occurrences;
        occurrences.get(&self.cursor.position.checked_sub(OUTSIDE_RECORD)?).map(Vec::as_slice)
    }

    /// What the ancestors do to the target of the next pointer, unless they leave it in place.
    #[inline]
    pub(super) fn next_placement(&self) -> Option<Placement> {
        self.next_occurrences()?.first().map(|occurrence| occurrence.placement)
    }

    /// The integer that the next value stands for, if that is the name of a map's key or a blank.
    ///
    /// A key must be spelled as it would be written, so that two names cannot give one key. A blank
    /// is 1, which more types accept than 0.
    pub(super) fn supplied_integer(&self) -> Option<i128> {
        match (self.supplied.as_ref()?.purpose, self.peek()) {
            (Purpose::Blank, _) => Some(1),
            (Purpose::FromFile, Value::NewText(name) | Value::FileText(name)) => {
                let name = std::str::from_utf8(name).ok()?;
                name.parse().ok().filter(|number: &i128| number.to_string() == name)
            }
            _ => None,
        }
    }
}
