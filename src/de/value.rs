//! The `serde::Deserializer` for one value of a known layout.

use std::iter;

use serde::Deserializer;
use serde::de::Visitor;
use serde::de::value::{MapDeserializer, SeqDeserializer, U32Deserializer};

use super::Decoder;
use super::entries::Entries;
use super::fields::Fields;
use super::items::Items;
use super::supplied::Purpose;
use super::variant::SelectedVariant;
use crate::error::{Error, Result};
use crate::layout::{Alternative, Layout, Plain};
use crate::record::{Value, handoff};

/// Reads the value at the decoder's cursor. `layout` describes the Rust type that asks for it.
pub(crate) struct ValueDeserializer<'a, 'm> {
    pub(super) decoder: &'a mut Decoder<'m>,
    pub(super) layout: &'static Layout,
}

/// The layout of anything inside a `plain` value or a flattened `Default`. The type is given
/// whatever it asks for.
pub(super) const PLAIN_PART: &Layout = &Layout::Plain(Plain::Part);

/// The error for a `Deserialize` that asks for something other than its type's layout describes.
#[cold]
pub(super) fn layout_mismatch() -> Error {
    Error::mismatch(
        "this type's `Deserialize` does not follow its IGES layout; derive it, or mark the field \
         `#[iges(plain)]`",
    )
}

/// The error for `deserialize_any` on anything larger than one parameter.
#[cold]
pub(crate) fn not_self_describing() -> Error {
    Error::mismatch(
        "IGES does not describe its own structure, so it cannot be read into a type that asks what \
         comes next, as `serde_json::Value` and `serde_transcode` do; read a `Model` or a type that \
         derives `IgesModel`, and serialize that",
    )
}

impl ValueDeserializer<'_, '_> {
    /// Whether the next parameters are the invented ones that list a file's entities. They are not
    /// the file's data, so they must never be read as `plain` values.
    fn is_at_file_level(&self) -> bool {
        self.decoder.cursor.record.is_none() && !matches!(self.layout, Layout::Plain(_))
    }
}

fn visit_alternative<'de, V: Visitor<'de>>(meaning: Alternative, visitor: V) -> Result<V::Value> {
    match meaning {
        Alternative::Bool(flag) => visitor.visit_bool(flag),
        Alternative::EmptyList => visitor.visit_seq(SeqDeserializer::new(iter::empty::<()>())),
        Alternative::EmptyMap => visitor.visit_map(MapDeserializer::new(iter::empty::<((), ())>())),
        Alternative::Omitted => visitor.visit_unit(),
    }
}

/// Implements each method after a colon by calling the one before it.
macro_rules! forward {
    ($($target:ident: $($method:ident)*;)*) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.$target(visitor)
        }
    )*)*};
}

impl<'de> Deserializer<'de> for ValueDeserializer<'_, '_> {
    type Error = Error;

    forward! {
        deserialize_i64: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i128
            deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u128;
        deserialize_str: deserialize_string deserialize_char deserialize_identifier;
        deserialize_seq: deserialize_bytes deserialize_byte_buf;
        deserialize_any: deserialize_ignored_any;
    }

    /// Gives the visitor one parameter, because a record does not describe any larger structure.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if let Layout::Plain(_) = self.layout {
            if let Some(alternative) = self.decoder.begin_plain_any()? {
                self.decoder.cursor.position += 1;
                return visit_alternative(alternative, visitor);
            }
        } else if self.layout.width() != Some(1) || self.layout.holds_entities() {
            return Err(not_self_describing());
        }

        match self.decoder.peek() {
            Value::Integer(_) => self.deserialize_i64(visitor),
            Value::Real(_) => self.deserialize_f64(visitor),
            Value::Empty => {
                self.decoder.skip_empty_field();
                visitor.visit_unit()
            }
            _ => self.deserialize_str(visitor),
        }
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_bool(self.decoder.next_bool()?)
    }

    #[inline]
    fn deserialize_i64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let integer = self.decoder.next_integer()?;
        visitor.visit_i64(integer).map_err(|error| self.decoder.at_previous_parameter(error))
    }

    #[inline]
    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.decoder.supplied.is_some() {
            return visitor.visit_u64(self.decoder.next_supplied_u64()?);
        }
        self.deserialize_i64(visitor)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let real = self.decoder.next_f32()?;
        visitor.visit_f32(real).map_err(|error| self.decoder.at_previous_parameter(error))
    }

    #[inline(always)]
    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let real = self.decoder.next_real()?;
        visitor.visit_f64(real).map_err(|error| self.decoder.at_previous_parameter(error))
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let text = self.decoder.next_string()?;
        visitor.visit_string(text).map_err(|error| self.decoder.at_previous_parameter(error))
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let (blank_layout, inner) = match self.layout {
            Layout::Option(inner) => (*inner, *inner),
            _ if self.is_at_file_level() => return Err(layout_mismatch()),
            // Inside a `plain` value, `None` is one empty parameter.
            _ => (&Layout::Param, PLAIN_PART),
        };
        if self.decoder.skip_if_blank(blank_layout) {
            return visitor.visit_none();
        }

        self.decoder.check_if_plain(inner)?;
        self.decoder.read_with(inner, |value| visitor.visit_some(value))
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        // A unit takes no parameter in a file, but a flattened `Default` has a marker for it.
        if self.decoder.is_supplied(Purpose::Flattened) {
            self.decoder.cursor.position += 1;
        }
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        if let Layout::Unit | Layout::Plain(_) = self.layout {
            return self.deserialize_unit(visitor);
        }
        Fields::open(self.decoder, self.layout)?.finish(visitor.visit_unit())
    }

    /// Reads a user's newtype, or one of this crate's own types. serde's data model has no room for
    /// most of those, so they pose as newtypes, and get their values through [`handoff`].
    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        let decoder = &mut *self.decoder;
        match self.layout {
            Layout::Ref(_) => {
                visitor.visit_newtype_struct(U32Deserializer::new(decoder.next_ref()?))
            }
            Layout::Shared(layout) => {
                let kind = layout.target().ok_or_else(layout_mismatch)?;
                let after_pointer = decoder.cursor.position + 1;
                let value = decoder.with_shared(kind, |decoder, offer| {
                    // A value that is reused is not read, so it must not be converted either.
                    let is_reused = offer.cache.get().is_some() && layout.conversion().is_some();
                    let layout = if is_reused { &Layout::Unit } else { layout };
                    decoder.read_with(layout, |value| {
                        handoff::offer(offer, || visitor.visit_newtype_struct(value))
                    })
                })?;

                // A value that is reused has not consumed its pointer.
                decoder.cursor.position = after_pointer;
                Ok(value)
            }
            Layout::Color => handoff::offer(decoder.next_color()?, || visitor.visit_unit()),
            Layout::Param => handoff::offer(decoder.next_param()?, || visitor.visit_unit()),
            Layout::Text => handoff::offer(decoder.next_text()?, || visitor.visit_unit()),
            Layout::Directory => handoff::offer(decoder.directory()?, || visitor.visit_unit()),
            Layout::Header => {
                let header = decoder.header.ok_or_else(layout_mismatch)?;
                handoff::offer(header.clone(), || visitor.visit_unit())
            }
            _ => {
                if let Some(source) = decoder.next_shape(self.layout, name)? {
                    return handoff::offer(source, || visitor.visit_unit());
                }

                let mut fields = Fields::open(decoder, self.layout)?;
                let layout = fields.begin_newtype()?;
                let outcome = visitor
                    .visit_newtype_struct(ValueDeserializer { decoder: fields.decoder, layout });
                fields.finish_newtype(outcome)
            }
        }
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_seq(Items::list(self.decoder, self.layout)?)
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        match Items::tuple(self.decoder, self.layout, length) {
            Some(items) => visitor.visit_seq(items),
            None => Err(layout_mismatch()),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value> {
        match self.layout {
            Layout::Plain(_) => {
                self.decoder.begin_plain_struct(&[]);
                self.deserialize_tuple(length, visitor)
            }
            _ => self.deserialize_struct(name, &[], visitor),
        }
    }

    /// A map is a part of a tree, or of a `plain` value.
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let value = match self.layout {
            Layout::Map(value, _) => Some(*value),
            _ if self.is_at_file_level() => return Err(layout_mismatch()),
            _ => None,
        };
        visitor.visit_map(Entries::open(self.decoder, value)?)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        field_names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        if let Layout::Plain(_) = self.layout {
            self.decoder.begin_plain_struct(field_names);
        }
        let mut fields = Fields::open(self.decoder, self.layout)?;
        let outcome = visitor.visit_seq(&mut fields);
        fields.finish(outcome)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_enum(SelectedVariant::read(self.decoder, self.layout)?)
    }
}
