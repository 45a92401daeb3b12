//! The serializer's state inside a list, tuple or struct.

use serde::{Serialize, ser};

use super::group::items;
use super::value::{UNKNOWN, misfit};
use super::{Encoder, ValueSerializer};
use crate::error::{Error, Result};
use crate::layout::{
    Code, EntityLayout, Field, Group, Kind, Layout, Length, Lengths, Payload, serialize_by_position,
};
use crate::record::Cell;

/// Serializes the parts of a compound value.
pub struct Compound<'a> {
    encoder: &'a mut Encoder,
    /// The number of parts so far.
    index: usize,
    /// Where the first part stands in the encoder's page.
    start: usize,
    parts: Parts,
    finish: Finish,
}

#[derive(Clone, Copy)]
enum Parts {
    Alike(&'static Layout),
    /// Lists with no count, which must all be as long as the first.
    Rows(&'static Layout, Option<usize>),
    Tuple(&'static [&'static Layout]),
    /// The entity in a variant of a choice.
    Chosen(&'static Layout),
    /// With the field that this group is inside.
    Fields(&'static Group, &'static Field),
}

/// What is left to do after the last part.
#[derive(Clone, Copy)]
pub(super) enum Finish {
    Nothing,
    /// Fill in the count at this position.
    Count(usize),
    /// Tell the field how long its list was.
    Uncounted,
    Entity,
    Negate,
    /// Turn the digits of a `serde_json::Number` into a number.
    JsonNumber,
    /// Check that the code will be read back as the catch-all or a plain code.
    Other(&'static Code),
    /// Check that the entity will be read back as this variant.
    Choice(&'static Kind, usize),
}

impl<'a> Compound<'a> {
    #[inline]
    fn new(encoder: &'a mut Encoder, parts: Parts) -> Self {
        let start = encoder.page.cells.len();
        Self { encoder, index: 0, start, parts, finish: Finish::Nothing }
    }

    #[inline]
    pub(super) fn then(self, finish: Finish) -> Self {
        Self { finish, ..self }
    }

    #[inline]
    pub(super) fn items(encoder: &'a mut Encoder, item: &'static Layout) -> Self {
        Self::new(encoder, Parts::Alike(item))
    }

    pub(super) fn tuple(encoder: &'a mut Encoder, items: &'static [&'static Layout]) -> Self {
        Self::new(encoder, Parts::Tuple(items))
    }

    #[inline]
    pub(super) fn list(encoder: &'a mut Encoder, item: &'static Layout) -> Self {
        match std::mem::take(&mut encoder.uncounted) {
            0 => {
                let at = encoder.page.cells.len();
                encoder.page.cells.push(Cell::ZERO);
                Self::items(encoder, item).then(Finish::Count(at))
            }
            1 => Self::items(encoder, item).then(Finish::Uncounted),
            _ => Self::new(encoder, Parts::Rows(item, None)).then(Finish::Uncounted),
        }
    }

    #[inline]
    pub(super) fn group(encoder: &'a mut Encoder, group: &'static Group) -> Self {
        if group.is_scoped {
            encoder.scope.enter(group);
        }
        let outer = encoder.field;
        Self::new(encoder, Parts::Fields(group, outer))
    }

    pub(super) fn entity(encoder: &'a mut Encoder, layout: &'static EntityLayout) -> Result<Self> {
        encoder.open_entity(layout)?;
        Ok(Self::group(encoder, layout.group).then(Finish::Entity))
    }

    pub(super) fn chosen(encoder: &'a mut Encoder, layout: &'static Layout) -> Self {
        Self::new(encoder, Parts::Chosen(layout))
    }

    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let Parts::Alike(layout) = self.parts else { return self.part(value) };
        self.index += 1;
        match value.serialize(ValueSerializer { encoder: self.encoder, layout }) {
            Ok(()) => Ok(()),
            Err(error) => Err(error.in_item(self.index - 1)),
        }
    }

    /// One copy serves every field of this type, which keeps the code of a struct small.
    #[inline(never)]
    pub(super) fn part<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let outcome = match self.begin_part() {
            Ok(Some(layout)) => value.serialize(ValueSerializer { encoder: self.encoder, layout }),
            Ok(None) => Ok(()),
            Err(error) => Err(error),
        };
        self.after_part(outcome)
    }

    #[inline]
    fn field<T: Serialize + ?Sized>(&mut self, _name: &'static str, value: &T) -> Result<()> {
        self.part(value)
    }

    #[inline]
    fn after_part(&mut self, outcome: Result<()>) -> Result<()> {
        match outcome.and_then(|()| self.end_part()) {
            Ok(()) => self.index += 1,
            Err(error) => {
                return Err(locate(error, self.encoder, self.parts, self.index, self.finish));
            }
        }
        Ok(())
    }

    fn key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        key.serialize(ValueSerializer { encoder: self.encoder, layout: UNKNOWN })
    }

    /// The layout of the next part, or `None` if it is not written.
    fn begin_part(&mut self) -> Result<Option<&'static Layout>> {
        match self.parts {
            Parts::Fields(group, _) => {
                self.pass_unserialized(group)?;
                self.encoder.begin_field(group, self.index)
            }
            Parts::Alike(layout) | Parts::Chosen(layout) => Ok(Some(layout)),
            Parts::Rows(row, _) => {
                self.encoder.uncounted = 1;
                Ok(Some(row))
            }
            Parts::Tuple(items) => items.get(self.index).copied().map(Some).ok_or_else(misfit),
        }
    }

    #[inline]
    fn end_part(&mut self) -> Result<()> {
        match (&mut self.parts, self.encoder.lengths) {
            (Parts::Fields(group, _), _) => self.encoder.end_field(group, self.index),
            (Parts::Rows(_, first), Lengths::Given(length)) => match *first.get_or_insert(length) {
                first if first == length => Ok(()),
                first => Err(Error::invalid(format!(
                    "this row has {}, but the first row has {first}; make the rows equally long",
                    items(length)
                ))),
            },
            _ => Ok(()),
        }
    }

    /// Leaves a slot for each field that serde never serializes.
    #[inline]
    fn pass_unserialized(&mut self, group: &'static Group) -> Result<()> {
        while group.fields.get(self.index).is_some_and(|field| !field.serialized) {
            self.encoder.omit_field(group, self.index)?;
            self.index += 1;
        }
        Ok(())
    }

    fn skip(&mut self) -> Result<()> {
        let outcome = match self.parts {
            Parts::Fields(group, _) => self
                .pass_unserialized(group)
                .and_then(|()| self.encoder.omit_field(group, self.index)),
            _ => self.encoder.push_blank(&Layout::Param),
        };
        outcome
            .map_err(|error| locate(error, self.encoder, self.parts, self.index, self.finish))?;
        self.index += 1;
        Ok(())
    }

    #[inline]
    pub(super) fn finish(self) -> Result<()> {
        match (self.parts, self.finish) {
            (Parts::Alike(_), Finish::Nothing) if !self.encoder.is_outlining => Ok(()),
            _ => self.finish_fully(),
        }
    }

    #[inline]
    fn add_to_outline(&mut self) {
        match self.finish {
            // An entity is one pointer in its owner.
            Finish::Entity | Finish::Choice(..) => {}
            Finish::Count(_) | Finish::Uncounted if self.index == 0 => self.encoder.note_partial(),
            // A `rest` list says nothing of where a field starts, though its items do.
            Finish::Uncounted if matches!(self.encoder.field.length, Length::Rest) => {}
            _ => self.encoder.note_span(self.start),
        }
    }

    fn finish_fully(mut self) -> Result<()> {
        let is_entity = matches!(self.finish, Finish::Entity);
        if let Parts::Fields(group, outer) = self.parts {
            let outcome = self.pass_unserialized(group).and_then(|()| {
                match self.index == group.fields.len() {
                    true => self.encoder.end_group(group, is_entity),
                    false => Err(misfit()),
                }
            });
            outcome.map_err(
                |error| if is_entity { self.encoder.abandon_entity(error) } else { error },
            )?;
            self.encoder.field = outer;
        }
        self.add_to_outline();

        let cells = &mut self.encoder.page.cells;
        match self.finish {
            Finish::Nothing => {}
            Finish::Count(at) => {
                cells[at] = Cell::small(i32::try_from(self.index).unwrap_or(i32::MAX))
            }
            Finish::Uncounted => {
                self.encoder.lengths = match self.parts {
                    Parts::Rows(_, first) => Lengths::Grid(self.index, first.unwrap_or(0)),
                    _ => Lengths::Given(self.index),
                };
            }
            Finish::Choice(kind, index) => return self.encoder.check_choice(kind, index),
            Finish::Entity => return self.encoder.close_entity(),
            Finish::JsonNumber => return self.encoder.parse_json_number(),
            Finish::Negate => {
                let pointer = cells.pop().and_then(Cell::as_integer).ok_or_else(misfit)?;
                self.encoder.push_integer(-pointer);
            }
            Finish::Other(code) => {
                let number = cells.last().copied().and_then(Cell::as_integer).unwrap_or(0);
                if let Some(variant) = code.select(number).map(|index| &code.variants[index])
                    && matches!(variant.payload, Payload::Negated(_) | Payload::Fields(..))
                {
                    return Err(Error::invalid(format!(
                        "the code {number} would be read back as `{}::{}`; use that",
                        code.name, variant.name
                    )));
                }
            }
        }
        Ok(())
    }
}

/// Adds the part that failed to an error's place.
#[cold]
fn locate(
    error: Error,
    encoder: &mut Encoder,
    parts: Parts,
    index: usize,
    finish: Finish,
) -> Error {
    let group = match parts {
        Parts::Fields(group, _) => group,
        Parts::Chosen(_) => return error,
        _ => return error.in_item(index),
    };
    let error = error.in_field(group.fields.get(index).map_or("", |field| field.name));
    if let Finish::Entity = finish { encoder.abandon_entity(error) } else { error }
}

serialize_by_position!(Compound<'_>);
