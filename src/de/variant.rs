//! The variant of an enum: an integer code, a choice of entities, or a name in a `plain` field.

use serde::de::value::U32Deserializer;
use serde::de::{DeserializeSeed, EnumAccess, IntoDeserializer, VariantAccess, Visitor};

use super::fields::Fields;
use super::value::{UNKNOWN, misfit};
use super::{Decoder, ELSEWHERE, ValueDeserializer};
use crate::error::{Error, Result};
use crate::layout::{Code, Group, Layout, Makeup, Payload};
use crate::record::Value;

pub(super) struct Chosen<'a, 'm> {
    decoder: &'a mut Decoder<'m>,
    index: usize,
    /// Inside a `plain` field, the variant goes by name.
    name: Option<String>,
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    /// One value: an entity, or anything inside a `plain` field.
    Value(&'static Layout),
    Fields(&'static Group),
    /// A pointer that has been read already, and has had its sign removed.
    Pointer(&'static Group, i64),
}

impl<'a, 'm> Chosen<'a, 'm> {
    pub fn new(decoder: &'a mut Decoder<'m>, layout: &'static Layout) -> Result<Self> {
        let mut name = None;
        let (index, content) = match layout {
            Layout::Code(code) => by_code(decoder, code)?,
            Layout::Owned(kind) => {
                let Makeup::Choice { select, variants } = kind().makeup else {
                    return Err(misfit());
                };
                let record = decoder.peek_target()?;
                let index = select(record.directory.entity_type, record.directory.form)
                    .ok_or_else(|| decoder.wrong_kind(record, kind()))?;
                (index, Content::Value(variants[index]))
            }
            Layout::Plain(_) => {
                name = Some(decoder.next_string()?);
                (0, Content::Value(UNKNOWN))
            }
            _ => return Err(misfit()),
        };
        Ok(Self { decoder, index, name, content })
    }

    /// Moves to a newtype variant's value. Also gives where to go on after a negated pointer.
    fn open_newtype(self) -> Result<(Fields<'a, 'm>, &'static Layout, Option<usize>)> {
        let group = if let Content::Fields(group) = self.content { Some(group) } else { None };
        let mut fields = Fields::of_group(self.decoder, group)?;
        let (layout, after) = match self.content {
            Content::Value(layout) => (layout, None),
            Content::Fields(_) => (fields.begin_only()?, None),
            Content::Pointer(group, pointer) => {
                let cursor = &mut fields.decoder.cursor;
                cursor.substitute = Value::Integer(pointer);
                (
                    group.fields.first().ok_or_else(misfit)?.layout,
                    Some(std::mem::replace(&mut cursor.at, ELSEWHERE)),
                )
            }
        };
        Ok((fields, layout, after))
    }
}

fn by_code(decoder: &mut Decoder<'_>, code: &'static Code) -> Result<(usize, Content)> {
    let number = decoder.peek().as_integer();
    let (Some(number), Some(index)) = (number, number.and_then(|number| code.select(number)))
    else {
        return Err(decoder.expected(&code.describe()));
    };
    let content = match code.variants[index].payload {
        Payload::Other(group) => return Ok((index, Content::Fields(group))),
        Payload::Unit(_) => Content::Value(&Layout::Unit),
        Payload::Fields(_, group) => Content::Fields(group),
        Payload::Negated(group) => Content::Pointer(group, number.saturating_neg()),
    };
    decoder.cursor.at += 1;
    Ok((index, content))
}

impl<'de> EnumAccess<'de> for Chosen<'_, '_> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        let variant = match &self.name {
            None => seed.deserialize(U32Deserializer::new(self.index as u32)),
            Some(name) => seed.deserialize(name.as_str().into_deserializer()),
        };
        match variant {
            Ok(variant) => Ok((variant, self)),
            Err(error) => Err(self.decoder.here(error, 1)),
        }
    }
}

impl<'de> VariantAccess<'de> for Chosen<'_, '_> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    #[inline(never)]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        if let Content::Value(layout) = self.content {
            return seed.deserialize(ValueDeserializer { decoder: self.decoder, layout });
        }
        let (mut fields, layout, after) = self.open_newtype()?;
        let mut outcome = seed.deserialize(ValueDeserializer { decoder: fields.decoder, layout });
        if let Err(error) = fields.finish_variant(after, outcome.as_ref().err()) {
            outcome = Err(error);
        }
        outcome
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.struct_variant(&[], visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let group = if let Content::Fields(group) = self.content { Some(group) } else { None };
        if group.is_none() {
            self.decoder.begin_plain_struct(names);
        }
        let mut fields = Fields::of_group(self.decoder, group)?;
        let outcome = visitor.visit_seq(&mut fields);
        fields.finish(outcome)
    }
}

impl Fields<'_, '_> {
    fn finish_variant(
        &mut self,
        after_pointer: Option<usize>,
        error: Option<&Error>,
    ) -> Result<()> {
        let outcome = error.cloned().map_or(Ok(()), Err);
        let Some(after) = after_pointer else { return self.finish_only(outcome) };
        self.decoder.cursor.at = after;
        outcome.map_err(|error| self.decoder.here(error, 1))
    }
}
