//! Selects an enum's variant: by an integer code, by an entity's type and form, or by name.

use serde::de::value::U32Deserializer;
use serde::de::{DeserializeSeed, EnumAccess, IntoDeserializer, VariantAccess, Visitor};

use super::conversion::not_converted;
use super::fields::Fields;
use super::value::{PLAIN_PART, layout_mismatch};
use super::{Decoder, OUTSIDE_RECORD, ValueDeserializer};
use crate::error::{Error, Result};
use crate::layout::{Code, Group, Kind, Layout, Makeup, Payload};
use crate::record::Value;

/// An enum may be chosen only among this many values of a blank placeholder. It keeps a recursive
/// enum within the stack.
const MAX_PLACEHOLDER_VALUES: usize = 256;

/// An enum whose variant is known, and whose data is still to be read.
pub(super) struct SelectedVariant<'a, 'm> {
    decoder: &'a mut Decoder<'m>,
    id: VariantId,
    data: VariantData,
}

/// How serde is told which variant it is.
enum VariantId {
    Index(usize),
    /// Inside a `plain` value, a variant is written as its name.
    Name(String),
}

/// What a variant holds.
#[derive(Clone, Copy)]
enum VariantData {
    /// One value with no rules of its own: a unit, an entity, or anything inside a `plain` value.
    Value(&'static Layout),
    Fields(&'static Group),
    /// A negated pointer that has been read as the code already. This is it without its sign.
    Pointer(&'static Group, i64),
}

impl VariantData {
    fn fields(self) -> Option<&'static Group> {
        if let Self::Fields(group) = self { Some(group) } else { None }
    }
}

impl<'a, 'm> SelectedVariant<'a, 'm> {
    /// Finds which variant the next parameter stands for.
    pub fn read(decoder: &'a mut Decoder<'m>, layout: &'static Layout) -> Result<Self> {
        match layout {
            Layout::Code(code) => Self::by_code(decoder, code),
            Layout::Owned(kind) => Self::by_entity(decoder, kind()),
            Layout::Plain(_) if decoder.is_in_placeholder(layout) => Self::first(decoder),
            Layout::Plain(_) => {
                let id = VariantId::Name(decoder.next_string()?);
                Ok(Self { decoder, id, data: VariantData::Value(PLAIN_PART) })
            }
            _ => Err(layout_mismatch()),
        }
    }

    /// Selects the first variant, for a blank placeholder. Each such choice moves the cursor, so
    /// that a first variant which holds its own enum ends in an error.
    fn first(decoder: &'a mut Decoder<'m>) -> Result<Self> {
        decoder.cursor.position += 1;
        if decoder.cursor.position - OUTSIDE_RECORD > MAX_PLACEHOLDER_VALUES {
            return Err(Error::mismatch("the first variant of an enum holds that enum"));
        }
        Ok(Self { decoder, id: VariantId::Index(0), data: VariantData::Value(PLAIN_PART) })
    }

    fn by_code(decoder: &'a mut Decoder<'m>, code: &'static Code) -> Result<Self> {
        let unknown_code = || decoder.expected(&code.describe());
        let number = decoder.peek().as_integer().ok_or_else(unknown_code)?;
        let index = code.select(number).ok_or_else(unknown_code)?;

        let payload = &code.variants[index].payload;
        let data = match *payload {
            Payload::Unit(_) => VariantData::Value(&Layout::Unit),
            Payload::Fields(_, group) | Payload::Other(group) => VariantData::Fields(group),
            Payload::Negated(group) => VariantData::Pointer(group, number.saturating_neg()),
        };

        // The field of an `other` variant reads the code itself.
        if !matches!(payload, Payload::Other(_)) {
            decoder.cursor.position += 1;
        }
        Ok(Self { decoder, id: VariantId::Index(index), data })
    }

    /// Selects by the target of the next pointer, which is left for the variant's entity to follow.
    fn by_entity(decoder: &'a mut Decoder<'m>, kind: &'static Kind) -> Result<Self> {
        let Makeup::Choice { select, variants } = kind.makeup else {
            return Err(if kind.conversion().is_some() {
                not_converted()
            } else {
                layout_mismatch()
            });
        };
        let record = decoder.peek_target()?;
        let mut index = select(record.directory.entity_type, record.directory.form)
            .ok_or_else(|| decoder.wrong_kind(record, kind))?;

        // If no variant fits, the first of the right type says why.
        let is_decided = |chosen: &Kind| chosen.is_decided_by(record.directory.type_and_form());
        if !variants[index].target().is_none_or(is_decided)
            && let Some(selected) = decoder.claimer().select(variants, record)
        {
            index = selected.index;
        }

        Ok(Self { decoder, id: VariantId::Index(index), data: VariantData::Value(variants[index]) })
    }

    /// Moves to the one field of a newtype variant.
    fn open_newtype(self) -> Result<NewtypeVariant<'a, 'm>> {
        let mut fields = Fields::open_variant(self.decoder, self.data.fields())?;
        let mut after_pointer = None;

        let layout = match self.data {
            VariantData::Value(layout) => layout,
            VariantData::Fields(_) => fields.begin_newtype()?,
            VariantData::Pointer(group, pointer) => {
                let field = group.fields.first().ok_or_else(layout_mismatch)?;
                let cursor = &mut fields.decoder.cursor;
                after_pointer = Some(cursor.position);
                cursor.set_substitute(Value::Integer(pointer));
                fields.convert_if_needed(field.layout)?
            }
        };
        Ok(NewtypeVariant { fields, layout, after_pointer })
    }
}

/// A newtype variant of a code, whose one field is being read.
struct NewtypeVariant<'a, 'm> {
    fields: Fields<'a, 'm>,
    layout: &'static Layout,
    /// Where the cursor goes back to, if the field is a negated pointer and so read as a
    /// substitute.
    after_pointer: Option<usize>,
}

impl NewtypeVariant<'_, '_> {
    /// Ends the variant. This takes only the field's error, if any, so that it need not be generic.
    fn finish(&mut self, error: Option<&Error>) -> Result<()> {
        let outcome = match error {
            Some(error) => Err(error.clone()),
            None => Ok(()),
        };
        let Some(position) = self.after_pointer else { return self.fields.finish_newtype(outcome) };

        let decoder = &mut *self.fields.decoder;
        decoder.end_placeholder();
        decoder.cursor.position = position;
        outcome.map_err(|error| decoder.at_previous_parameter(error))
    }
}

impl<'de> EnumAccess<'de> for SelectedVariant<'_, '_> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        let variant = match &self.id {
            VariantId::Index(index) => seed.deserialize(U32Deserializer::new(*index as u32)),
            VariantId::Name(name) => seed.deserialize(name.as_str().into_deserializer()),
        };
        match variant {
            Ok(variant) => Ok((variant, self)),
            Err(error) => Err(self.decoder.at_previous_parameter(error)),
        }
    }
}

impl<'de> VariantAccess<'de> for SelectedVariant<'_, '_> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    #[inline(never)]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        if let VariantData::Value(layout) = self.data {
            return self.decoder.read_with(layout, |value| seed.deserialize(value));
        }

        let mut variant = self.open_newtype()?;
        let field = ValueDeserializer { decoder: variant.fields.decoder, layout: variant.layout };
        let mut outcome = seed.deserialize(field);
        if let Err(error) = variant.finish(outcome.as_ref().err()) {
            outcome = Err(error);
        }
        outcome
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.struct_variant(&[], visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        field_names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let group = self.data.fields();
        if group.is_none() {
            self.decoder.begin_plain_struct(field_names);
        }
        let mut fields = Fields::open_variant(self.decoder, group)?;
        let outcome = visitor.visit_seq(&mut fields);
        fields.finish(outcome)
    }
}
