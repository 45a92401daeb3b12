//! The serializer's state inside a list, tuple, struct or variant.

use serde::{Serialize, ser};

use super::open::ListStyle;
use super::rules::{GroupOf, describe_items};
use super::value::PLAIN_PART;
use super::{Encoder, ValueSerializer, layout_mismatch};
use crate::error::{Error, Result};
use crate::layout::{
    Code, EntityLayout, Field, Group, Kind, Layout, Length, Payload, ResolvedLength,
    serialize_by_position,
};
use crate::record::Cell;

/// Serializes the parts of a compound value.
pub struct Compound<'a> {
    encoder: Encoder<'a>,
    /// The index of the next part, and so the number of parts so far.
    index: usize,
    /// Where the first part starts in the scratch page.
    start: usize,
    parts: Parts,
    finish: Finish,
}

/// Where the layout of each part comes from.
#[derive(Clone, Copy)]
enum Parts {
    /// The items of a list or an array, which all have this layout.
    Items(&'static Layout),
    /// As `Items`, for a type with `into`.
    Converted(&'static Layout),
    /// The rows of a grid, which must all be as long as the first.
    Rows {
        row: &'static Layout,
        first_length: Option<usize>,
    },
    Tuple(&'static [&'static Layout]),
    /// The one entity in a variant of an enum of entities.
    Chosen(&'static Layout),
    /// The fields of a struct or a variant, which is itself the value of `outer_field`.
    Fields {
        group: &'static Group,
        outer_field: &'static Field,
    },
}

/// What is left to do after the last part.
#[derive(Clone, Copy)]
pub(super) enum Finish {
    Nothing,
    /// Write the list's count at this position of the page.
    FillCount(usize),
    /// Report the lengths of a list that has no count, for the field's rules.
    ReportLengths,
    CloseEntity,
    NegatePointer,
    /// Turn the digits of a `serde_json::Number` into a number.
    ParseJsonNumber,
    /// Check the number in the catch-all variant of this enum of codes.
    CheckOtherCode(&'static Code),
    /// Check that the entity will be read back as the variant with this index.
    CheckChoice(&'static Kind, usize),
}

impl<'a> Compound<'a> {
    #[inline]
    fn new(encoder: Encoder<'a>, parts: Parts) -> Self {
        let start = encoder.state.open.page.cells.len();
        Self { encoder, index: 0, start, parts, finish: Finish::Nothing }
    }

    /// Sets what is done after the last part.
    #[inline]
    pub(super) fn then(self, finish: Finish) -> Self {
        Self { finish, ..self }
    }

    /// Items that have no count, such as those of an array.
    #[inline]
    pub(super) fn items(encoder: Encoder<'a>, item: &'static Layout) -> Self {
        let is_converted = item.conversion().is_some();
        Self::new(encoder, if is_converted { Parts::Converted(item) } else { Parts::Items(item) })
    }

    pub(super) fn tuple(encoder: Encoder<'a>, items: &'static [&'static Layout]) -> Self {
        Self::new(encoder, Parts::Tuple(items))
    }

    /// A list, in the style that its field asked for. Any list inside an item is counted again.
    #[inline]
    pub(super) fn list(encoder: Encoder<'a>, item: &'static Layout) -> Self {
        let open = &mut encoder.state.open;
        match std::mem::take(&mut open.next_list) {
            ListStyle::Counted => {
                let count_position = open.page.cells.len();
                open.page.cells.push(Cell::ZERO);
                Self::items(encoder, item).then(Finish::FillCount(count_position))
            }
            ListStyle::Uncounted => Self::items(encoder, item).then(Finish::ReportLengths),
            ListStyle::Grid => {
                let rows = Parts::Rows { row: item, first_length: None };
                Self::new(encoder, rows).then(Finish::ReportLengths)
            }
        }
    }

    #[inline]
    pub(super) fn group(encoder: Encoder<'a>, group: &'static Group) -> Self {
        if group.is_scoped {
            encoder.state.open.scope.enter(group);
        }
        let outer_field = encoder.state.open.field;
        Self::new(encoder, Parts::Fields { group, outer_field })
    }

    #[inline]
    pub(super) fn entity(mut encoder: Encoder<'a>, layout: &'static EntityLayout) -> Result<Self> {
        encoder.open_entity(layout)?;
        Ok(Self::group(encoder, layout.group).then(Finish::CloseEntity))
    }

    pub(super) fn chosen(encoder: Encoder<'a>, layout: &'static Layout) -> Self {
        Self::new(encoder, Parts::Chosen(layout))
    }
}

// `serialize_by_position!` implements serde's traits with `item`, `part`, `field`, `key`, `skip`
// and `finish`.
impl Compound<'_> {
    /// Writes an item of a list or an array. This is a shortcut past `part` for the common case.
    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let Parts::Items(layout) = self.parts else { return self.part(value) };
        self.index += 1;
        match value.serialize(self.serializer(layout)) {
            Ok(()) => Ok(()),
            Err(error) => Err(error.in_item(self.index - 1)),
        }
    }

    /// Writes the next part, of whatever kind.
    ///
    /// It is never inlined, so one copy serves every field of type `T`, and a struct's code is
    /// small.
    #[inline(never)]
    pub(super) fn part<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let outcome = match self.begin_part() {
            Ok(Some(layout)) => value.serialize(self.serializer(layout)),
            Ok(None) => Ok(()),
            Err(error) => Err(error),
        };
        self.after_part(outcome)
    }

    #[inline]
    fn field<T: Serialize + ?Sized>(&mut self, _name: &'static str, value: &T) -> Result<()> {
        self.part(value)
    }

    /// Writes the key of a map. Its value follows as an item.
    fn key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        key.serialize(self.serializer(PLAIN_PART))
    }

    /// Writes an empty value for a field that `skip_serializing_if` left out.
    fn skip(&mut self) -> Result<()> {
        self.omit_part().map_err(|error| self.with_part(error))?;
        self.index += 1;
        Ok(())
    }

    #[inline]
    pub(super) fn finish(mut self) -> Result<()> {
        // An array, such as a point, needs nothing more unless an outline is being taken.
        let is_array = matches!((self.parts, self.finish), (Parts::Items(_), Finish::Nothing));
        if is_array && !self.encoder.state.open.is_outlining {
            return Ok(());
        }
        self.finish_fully()
    }
}

impl Compound<'_> {
    #[inline]
    fn serializer(&mut self, layout: &'static Layout) -> ValueSerializer<'_> {
        ValueSerializer { encoder: self.encoder.reborrow(), layout }
    }

    /// Prepares for the next part. Returns its layout, or `None` if serde is not to visit it: it is
    /// skipped, or it has a conversion and is now written.
    fn begin_part(&mut self) -> Result<Option<&'static Layout>> {
        let layout = self.next_layout()?;
        match layout.and_then(Layout::conversion) {
            Some(conversion) => self.encoder.write_converted(conversion).map(|()| None),
            None => Ok(layout),
        }
    }

    #[inline]
    fn next_layout(&mut self) -> Result<Option<&'static Layout>> {
        match self.parts {
            Parts::Fields { group, .. } => {
                self.omit_unserialized_fields(group)?;
                self.encoder.state.open.begin_field(group, self.index)
            }
            Parts::Items(layout) | Parts::Converted(layout) | Parts::Chosen(layout) => {
                Ok(Some(layout))
            }
            Parts::Rows { row, .. } => {
                self.encoder.state.open.next_list = ListStyle::Uncounted;
                Ok(Some(row))
            }
            Parts::Tuple(items) => Ok(Some(items.get(self.index).ok_or_else(layout_mismatch)?)),
        }
    }

    /// The half of `part` that is not generic.
    #[inline]
    fn after_part(&mut self, outcome: Result<()>) -> Result<()> {
        if let Err(error) = outcome.and_then(|()| self.end_part()) {
            return Err(self.with_part(error));
        }
        self.index += 1;
        Ok(())
    }

    #[inline]
    fn end_part(&mut self) -> Result<()> {
        match &mut self.parts {
            Parts::Fields { group, .. } => self.encoder.end_field(group, self.index),
            Parts::Rows { first_length, .. } => {
                check_row_length(first_length, self.encoder.state.open.last_lengths)
            }
            Parts::Items(_) | Parts::Converted(_) | Parts::Tuple(_) | Parts::Chosen(_) => Ok(()),
        }
    }

    fn omit_part(&mut self) -> Result<()> {
        let Parts::Fields { group, .. } = self.parts else {
            return self.encoder.state.open.push_blank(&Layout::Param);
        };
        self.omit_unserialized_fields(group)?;
        self.encoder.omit_field(group, self.index)
    }

    /// Writes empty values for the next fields, as long as they are ones that serde never visits.
    #[inline]
    fn omit_unserialized_fields(&mut self, group: &'static Group) -> Result<()> {
        while group.fields.get(self.index).is_some_and(|field| !field.serialized) {
            self.encoder.omit_field(group, self.index)?;
            self.index += 1;
        }
        Ok(())
    }

    fn finish_fully(&mut self) -> Result<()> {
        if let Parts::Fields { group, outer_field } = self.parts {
            self.end_fields(group).map_err(|error| self.abandon(error))?;
            self.encoder.state.open.field = outer_field;
        }
        self.add_to_outline();

        let open = &mut self.encoder.state.open;
        match self.finish {
            Finish::Nothing => {}
            Finish::FillCount(position) => {
                let count = i32::try_from(self.index).unwrap_or(i32::MAX);
                open.page.cells[position] = Cell::from_i32(count);
            }
            Finish::ReportLengths => {
                open.last_lengths = match self.parts {
                    Parts::Rows { first_length, .. } => {
                        ResolvedLength::Grid(self.index, first_length.unwrap_or(0))
                    }
                    _ => ResolvedLength::Given(self.index),
                };
            }
            Finish::CloseEntity => self.encoder.close_entity()?,
            Finish::NegatePointer => {
                let pointer = open.pop_integer()?;
                self.encoder.push_integer(-pointer);
            }
            Finish::ParseJsonNumber => self.encoder.parse_json_number()?,
            Finish::CheckOtherCode(code) => {
                let number = open.page.cells.last().copied().and_then(Cell::as_integer);
                check_other_code(code, number.unwrap_or(0))?;
            }
            Finish::CheckChoice(kind, index) => self.encoder.check_choice(kind, index)?,
        }
        Ok(())
    }

    #[inline]
    fn end_fields(&mut self, group: &'static Group) -> Result<()> {
        self.omit_unserialized_fields(group)?;
        if self.index != group.fields.len() {
            return Err(layout_mismatch());
        }

        let owner = match self.finish {
            Finish::CloseEntity => GroupOf::Entity,
            _ => GroupOf::Params,
        };
        self.encoder.state.open.end_group(group, owner)
    }

    #[inline]
    fn add_to_outline(&mut self) {
        let open = &mut self.encoder.state.open;
        match self.finish {
            // An entity is only one pointer in its parent.
            Finish::CloseEntity | Finish::CheckChoice(..) => {}
            // An empty list shows nothing of its items.
            Finish::FillCount(_) | Finish::ReportLengths if self.index == 0 => open.note_partial(),
            // A `rest` list says nothing of where a field starts, though its items do.
            Finish::ReportLengths if matches!(open.field.length, Length::Rest) => {}
            _ => open.note_span(self.start),
        }
    }

    /// Adds the part that failed to the path of fields and items in an error.
    #[cold]
    fn with_part(&mut self, error: Error) -> Error {
        let error = match self.parts {
            Parts::Fields { group, .. } => {
                error.in_field(group.fields.get(self.index).map_or("", |field| field.name))
            }
            Parts::Chosen(_) => error,
            Parts::Items(_) | Parts::Converted(_) | Parts::Rows { .. } | Parts::Tuple(_) => {
                error.in_item(self.index)
            }
        };
        self.abandon(error)
    }

    /// Drops the open record after an error, if this compound is an entity.
    #[cold]
    fn abandon(&mut self, error: Error) -> Error {
        match self.finish {
            Finish::CloseEntity => self.encoder.abandon_entity(error),
            _ => error,
        }
    }
}

/// Notes the length of a grid's first row, and refuses a later row of another length.
fn check_row_length(first_length: &mut Option<usize>, row: ResolvedLength) -> Result<()> {
    let ResolvedLength::Given(length) = row else { return Ok(()) };

    let first = *first_length.get_or_insert(length);
    if length != first {
        return Err(Error::invalid(format!(
            "this row has {}, but the first row has {first}; make the rows equally long",
            describe_items(length)
        )));
    }
    Ok(())
}

/// Refuses a number in a catch-all variant if a reader would take it for a pointer, or would expect
/// fields after it. The code of a variant without fields does no harm.
fn check_other_code(code: &Code, number: i64) -> Result<()> {
    if let Some(variant) = code.select(number).map(|index| &code.variants[index])
        && matches!(variant.payload, Payload::Negated(_) | Payload::Fields(..))
    {
        return Err(Error::invalid(format!(
            "the code {number} would be read back as `{}::{}`; use that",
            code.name, variant.name
        )));
    }
    Ok(())
}

serialize_by_position!(Compound<'_>);
