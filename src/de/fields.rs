//! Gives a visitor the fields of a struct or variant, as a sequence in declared order.
//!
//! The calls go [`Fields::open`], then `begin_field` and `end_field` around each value, and then
//! [`Fields::finish`]. In a reordered group, `open` walks the whole group first to find where each
//! field lies, and the cursor then jumps to each in turn.
//!
//! The generic functions spell out their `match`es, because `?` and `map_err` would add more
//! functions to compile for each of the user's types.

use std::mem;

use serde::de::{DeserializeSeed, SeqAccess};

use super::conversion::not_converted;
use super::entity::ReturnPoint;
use super::supplied::{Purpose, Supplied};
use super::value::{PLAIN_PART, layout_mismatch};
use super::{ActiveDefault, Decoder, OUTSIDE_RECORD, ValueDeserializer};
use crate::error::{Error, Result};
use crate::layout::{
    Alternative, EntityLayout, Field, FieldContext, FieldDefault, FlatValue, Group, Layout, Locate,
    Makeup, ResolvedLength, Role, Walker,
};
use crate::record::Value;

/// A struct or variant that is being read.
pub(super) struct Fields<'a, 'm> {
    pub decoder: &'a mut Decoder<'m>,
    /// The fields, which are unknown inside a `plain` value.
    group: Option<&'static Group>,
    /// Set if the struct is an entity.
    entity: Option<&'static EntityLayout>,
    /// Set while the cursor is in that entity's record.
    return_point: Option<ReturnPoint<'m>>,
    /// The index of the current field.
    index: usize,
    /// Where the cursor goes back to, if it has jumped away to read the current field.
    resume_position: Option<usize>,
    /// What the current field is read from, if not the values that the struct is read from.
    detour: Detour,
    /// Whether the current field is read as the placeholder of a conversion.
    is_converted: bool,
    /// The default of the field that this struct is in, which applies where its own fields have
    /// none.
    outer_default: Option<ActiveDefault>,
}

/// What must be undone after a field.
enum Detour {
    None,
    /// The field is read from a substitute, or from supplied values of its own. These are the ones
    /// that the struct is read from.
    Supplied(Option<Box<Supplied>>),
    /// As `Supplied`, for a role of a geometry, which only an entity has.
    Geometry,
}

impl<'a, 'm> Fields<'a, 'm> {
    /// Starts on a struct. If it is an entity, the cursor moves into its record.
    pub fn open(decoder: &'a mut Decoder<'m>, layout: &'static Layout) -> Result<Self> {
        match layout {
            Layout::Group(group) => Self::start(decoder, Some(group), None, None),
            Layout::Owned(kind) => {
                let entity = match kind().makeup {
                    Makeup::One(entity) => entity,
                    Makeup::Choice { .. } => return Err(layout_mismatch()),
                    Makeup::Converted(_) => return Err(not_converted()),
                };
                let return_point = decoder.enter_entity(kind(), entity)?;
                Self::start(decoder, Some(entity.group), Some(entity), Some(return_point))
            }
            Layout::Plain(_) => Self::start(decoder, None, None, None),
            _ => Err(layout_mismatch()),
        }
    }

    /// Starts on the fields of a variant.
    pub fn open_variant(
        decoder: &'a mut Decoder<'m>,
        group: Option<&'static Group>,
    ) -> Result<Self> {
        Self::start(decoder, group, None, None)
    }

    #[inline]
    fn start(
        decoder: &'a mut Decoder<'m>,
        group: Option<&'static Group>,
        entity: Option<&'static EntityLayout>,
        return_point: Option<ReturnPoint<'m>>,
    ) -> Result<Self> {
        let mut fields = Self {
            outer_default: decoder.cursor.default,
            decoder,
            group,
            entity,
            return_point,
            index: 0,
            resume_position: None,
            detour: Detour::None,
            is_converted: false,
        };

        if let Some(group) = group
            && group.is_scoped
        {
            fields.decoder.scope.enter(group);
            if group.is_reordered
                && let Err(error) =
                    fields.decoder.walk(|walker| walker.fields(group, FieldContext::ROOT))
            {
                return Err(fields.abandon(error));
            }
        }
        Ok(fields)
    }

    /// Ends the struct with the visitor's `outcome`. On success the cursor is after the struct, or
    /// after the pointer to it.
    pub fn finish<T>(&mut self, outcome: Result<T>) -> Result<T> {
        match outcome {
            Ok(value) => match self.close() {
                Ok(()) => Ok(value),
                Err(error) => Err(error),
            },
            Err(error) => Err(self.abandon(error)),
        }
    }

    fn close(&mut self) -> Result<()> {
        let Some(group) = self.group else { return Ok(()) };

        if self.index < group.fields.len()
            && let Err(error) = self.skip_unread_fields(group)
        {
            return Err(self.abandon(error));
        }
        if let Some(entity) = self.entity
            && let Err(error) = self.decoder.check_record_end(entity)
        {
            return Err(self.abandon(error));
        }

        if let Some(return_point) = self.return_point.take() {
            self.decoder.leave_entity(return_point);
        } else if group.is_scoped {
            self.decoder.scope.leave();
        }
        Ok(())
    }

    /// Gives up on the struct. If it is an entity, this leaves its record, so that the decoder can
    /// read another, and makes `error` name it unless that names a child already.
    #[cold]
    fn abandon(&mut self, error: Error) -> Error {
        self.decoder.next_lengths = ResolvedLength::Counted;
        let Some(return_point) = self.return_point.take() else { return error };
        if error.entity().is_some() {
            self.decoder.leave_entity(return_point);
            return error;
        }

        let mut error = self.decoder.with_likely_cause(error);
        if let Some(record) = self.decoder.leave_entity(return_point) {
            error = record.with_record(error);
            error.place_mut().title = self.entity.and_then(EntityLayout::given_title);
        }
        error
    }

    /// Moves to the next field, and returns its layout. `None` has serde fill in its own default,
    /// and then the field is over already.
    fn begin_field(&mut self) -> Result<Option<&'static Layout>> {
        self.prepare_field().map_err(|error| self.in_current_field(error))
    }

    #[inline]
    fn prepare_field(&mut self) -> Result<Option<&'static Layout>> {
        let Some(group) = self.group else { return Ok(self.prepare_plain_part()) };
        let mut field = group.fields.get(self.index).ok_or_else(layout_mismatch)?;
        if !field.deserialized {
            self.skip_unread_fields(group)?;
            field = group.fields.get(self.index).ok_or_else(layout_mismatch)?;
        }

        match (field.role, self.entity) {
            (Role::Parameter, _) => match self.seek_parameter(group)? {
                Some(lengths) => self.decoder.next_lengths = lengths,
                None => return self.prepare_absent(field),
            },
            (Role::Skip, _) | (_, None) => return self.prepare_absent(field),
            (_, Some(entity)) => {
                self.resume_position = Some(self.decoder.cursor.position);
                self.detour = match field.role {
                    Role::Geometry(_) => Detour::Geometry,
                    _ => Detour::Supplied(None),
                };
                self.decoder.substitute_role(self.index, field, entity)?;
            }
        }

        // A default in an `iges` attribute wins over serde's.
        if !matches!(field.default, FieldDefault::Zero) {
            self.decoder.activate_default(field);
        } else if field.serde_default && self.decoder.skip_if_unstated(field) {
            self.end_field()?;
            return Ok(None);
        }

        self.decoder.check_if_plain(field.layout)?;
        self.convert_if_needed(field.layout).map(Some)
    }

    /// Returns the layout to read a value of `layout` by. That is another if it has a conversion.
    #[inline]
    pub fn convert_if_needed(&mut self, layout: &'static Layout) -> Result<&'static Layout> {
        let Some(conversion) = layout.conversion() else { return Ok(layout) };
        let placeholder = self.decoder.begin_placeholder(conversion)?;
        self.is_converted = true;
        Ok(placeholder)
    }

    /// Prepares a field of a struct inside a `plain` value. A round trip may ask for it to be
    /// omitted.
    fn prepare_plain_part(&mut self) -> Option<&'static Layout> {
        let Decoder { cursor, round_trip, .. } = self.decoder;
        if let Some(round_trip) = round_trip
            && round_trip.alternative_at(cursor.position) == Some(Alternative::Omitted)
        {
            cursor.position += 1;
            return None;
        }
        Some(PLAIN_PART)
    }

    /// Prepares a field that the file does not hold, because it is skipped or its `when` is false.
    ///
    /// Its value is the first of these that applies: serde's default, `None` or an empty list, the
    /// default in its `iges` attribute, and the `Default` of its type.
    fn prepare_absent(&mut self, field: &'static Field) -> Result<Option<&'static Layout>> {
        if field.serde_default {
            self.index += 1;
            return Ok(None);
        }

        let Decoder { cursor, scope, supplied, .. } = self.decoder;
        self.resume_position = Some(mem::replace(&mut cursor.position, OUTSIDE_RECORD));
        self.detour = Detour::Supplied(supplied.take());

        if let Layout::Option(_) | Layout::List(_) = field.layout {
            // With no parameters, every value that is read is empty.
            *supplied = Some(Supplied::flattened(FlatValue::default()));
            return Ok(Some(PLAIN_PART));
        }
        if !matches!(field.default, FieldDefault::Zero) {
            cursor.substitute = Value::Empty;
            cursor.default = Some(ActiveDefault {
                field,
                start: OUTSIDE_RECORD,
                depth: scope.innermost_depth(),
            });
            return Ok(Some(field.layout));
        }

        let default = (field.fallback)().ok_or_else(no_default)?;
        *supplied = Some(Supplied::flattened(default));
        Ok(Some(PLAIN_PART))
    }

    /// Moves the cursor to the value of the current field, which is a parameter. Returns its
    /// lengths, or `None` if it is absent.
    #[inline]
    fn seek_parameter(&mut self, group: &'static Group) -> Result<Option<ResolvedLength>> {
        let Decoder { cursor, scope, .. } = self.decoder;
        if group.is_reordered {
            let slot = *scope.slot(self.index);
            if slot.is_absent {
                self.resume_position = None;
                return Ok(None);
            }
            self.resume_position = Some(mem::replace(&mut cursor.position, slot.start));
            Ok(Some(slot.lengths))
        } else if group.is_scoped {
            let field = &group.fields[self.index];
            scope.open_field(self.index, field, cursor.params, &mut cursor.position)
        } else {
            Ok(Some(ResolvedLength::Counted))
        }
    }

    /// Steps over any fields with `skip_deserializing` that come next. serde never asks for them,
    /// but they have their places in the record.
    fn skip_unread_fields(&mut self, group: &'static Group) -> Result<()> {
        while let Some(field) = group.fields.get(self.index)
            && !field.deserialized
        {
            // A reordered group has been walked whole already. Where values are supplied, a
            // coordinate has its place, but a field of members has none.
            if field.role == Role::Parameter
                && !group.is_reordered
                && (self.decoder.supplied.is_none() || field.layout.is_reals())
                && let Some(lengths) = self.seek_parameter(group)?
            {
                self.decoder.note_skipped_value(field.layout);
                self.decoder
                    .walk(|walker| walker.value(field.layout, lengths, FieldContext::ROOT))?;
                self.end_field()?;
            } else {
                self.index += 1;
            }
        }
        Ok(())
    }

    /// Undoes what was set up for the current field, and moves the cursor to where the next begins.
    fn end_field(&mut self) -> Result<()> {
        if mem::take(&mut self.is_converted) {
            self.decoder.end_placeholder();
        }
        match mem::replace(&mut self.detour, Detour::None) {
            Detour::None => {}
            Detour::Supplied(outer) => self.decoder.supplied = outer,
            Detour::Geometry => {
                self.decoder.check_geometry_read().map_err(|error| self.in_current_field(error))?;
                self.decoder.supplied = None;
            }
        }

        if let Some(group) = self.group
            && (group.is_reordered || self.decoder.cursor.uncertain_width.is_some())
        {
            self.check_field_width(group)?;
        }

        let Decoder { cursor, scope, next_lengths, .. } = self.decoder;
        cursor.default = self.outer_default;
        *next_lengths = ResolvedLength::Counted;

        if let Some(position) = self.resume_position.take() {
            cursor.position = position;
        } else if let Some(group) = self.group
            && group.is_scoped
        {
            let field = &group.fields[self.index];
            scope.close_field(self.index, field, cursor.params, &mut cursor.position)?;
        }

        self.index += 1;
        Ok(())
    }

    /// Deals with a field whose `plain` value may not have had the width that was expected.
    ///
    /// If the value's width is uncertain, this notes the field's name for a later error. In a
    /// reordered group, it refuses a field that did not end where the first walk said it would.
    fn check_field_width(&mut self, group: &'static Group) -> Result<()> {
        let Some(field) = group.fields.get(self.index) else { return Ok(()) };
        let Decoder { cursor, scope, .. } = self.decoder;
        if let Some(uncertain) = &mut cursor.uncertain_width
            && uncertain.field_name.is_empty()
        {
            uncertain.field_name = field.name;
        }

        let was_found_by_walk =
            group.is_reordered && field.role == Role::Parameter && cursor.position < OUTSIDE_RECORD;
        // No other field's position depends on the width of an entity's last one.
        let ends_record = self.entity.is_some() && group.order.last() == Some(&self.index);
        if !was_found_by_walk || ends_record {
            return Ok(());
        }

        let slot = scope.slot(self.index);
        if cursor.position == slot.end {
            return Ok(());
        }
        let error = Error::mismatch(
            "this `plain` value is not as wide as its type's `Default`, by which the later fields \
             were found; declare the fields in the order of the file, with no `index`",
        );
        Err(error.at_parameter(slot.start).in_field(field.name))
    }

    /// Makes `error` name the current field.
    #[cold]
    fn in_current_field(&mut self, mut error: Error) -> Error {
        let Some(field) = self.group.and_then(|group| group.fields.get(self.index)) else {
            return error;
        };

        if matches!(self.detour, Detour::Supplied(_))
            && !self.is_converted
            && self.decoder.is_supplied(Purpose::Flattened)
        {
            error = error.reworded(|cause| {
                format!(
                    "this field's `Default` cannot be passed to it ({cause}); add \
                     `#[serde(default)]`"
                )
            });
        }
        error.in_field(field.name)
    }

    /// Moves to the one field of a newtype, which serde reads without a sequence around it.
    pub fn begin_newtype(&mut self) -> Result<&'static Layout> {
        match self.begin_field() {
            Ok(Some(layout)) => Ok(layout),
            Ok(None) => Err(self.abandon(layout_mismatch())),
            Err(error) => Err(self.abandon(error)),
        }
    }

    /// Ends both the field and the struct that [`Fields::begin_newtype`] began.
    pub fn finish_newtype<T>(&mut self, outcome: Result<T>) -> Result<T> {
        if outcome.is_ok()
            && let Err(error) = self.end_field()
        {
            return Err(self.abandon(error));
        }
        self.finish(outcome)
    }
}

impl<'de> SeqAccess<'de> for Fields<'_, '_> {
    type Error = Error;

    #[inline(never)]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(layout) = self.begin_field()? else { return Ok(None) };
        match seed.deserialize(ValueDeserializer { decoder: self.decoder, layout }) {
            Ok(value) => match self.end_field() {
                Ok(()) => Ok(Some(value)),
                Err(error) => Err(error),
            },
            Err(error) => Err(self.in_current_field(error)),
        }
    }
}

impl Decoder<'_> {
    /// Moves the cursor past the parameters that `walk` covers, without reading them into values.
    fn walk(&mut self, walk: impl FnOnce(&mut Walker<'_, Locate>) -> Result<()>) -> Result<()> {
        let mut walker = Walker {
            params: self.cursor.params,
            position: self.cursor.position,
            scope: &mut self.scope,
            visitor: &mut Locate,
        };
        walk(&mut walker)?;
        self.cursor.position = walker.position;
        Ok(())
    }

    /// Makes the empty parameters of `field`, which starts at the cursor, read as its default.
    #[inline]
    fn activate_default(&mut self, field: &'static Field) {
        let has_count =
            self.next_lengths == ResolvedLength::Counted && matches!(field.layout, Layout::List(_));
        let start = if has_count { self.cursor.position + 1 } else { self.cursor.position };
        self.cursor.default =
            Some(ActiveDefault { field, start, depth: self.scope.innermost_depth() });
    }
}

#[cold]
fn no_default() -> Error {
    Error::mismatch(
        "the file does not hold this field, and its type has no `Default`; give it one, or make it \
         an `Option`",
    )
}
