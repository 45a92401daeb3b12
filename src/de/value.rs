//! The `serde::Deserializer` for one value of a known layout.

use std::iter;

use serde::Deserializer;
use serde::de::Visitor;
use serde::de::value::{MapDeserializer, SeqDeserializer, U32Deserializer};

use super::Decoder;
use super::access::{Each, Items};
use super::fields::Fields;
use super::variant::Chosen;
use crate::error::{Error, Result};
use crate::layout::{Layout, Lengths, Plain, Rival, list_length};
use crate::record::{Cell, Encoding, Param, Text, Value, handoff};

pub(crate) struct ValueDeserializer<'a, 'm> {
    pub(super) decoder: &'a mut Decoder<'m>,
    pub(super) layout: &'static Layout,
}

/// Inside a `plain` field, where nothing is known about the parts.
pub(super) const UNKNOWN: &Layout = &Layout::Plain(Plain::Part);

#[cold]
pub(super) fn misfit() -> Error {
    Error::mismatch(
        "this type's `Deserialize` does not follow its IGES layout; derive it, or mark the field `#[iges(plain)]`",
    )
}

#[cold]
pub(crate) fn not_self_describing() -> Error {
    Error::mismatch(
        "IGES does not describe its own structure, so it cannot be read into a type that asks what \
         comes next, as `serde_json::Value` and `serde_transcode` do; read a `Model` or a type that \
         derives `IgesModel`, and serialize that",
    )
}

impl<'m> Decoder<'m> {
    #[inline(always)]
    fn next_cell<R>(&mut self, quick: impl FnOnce(Cell) -> Option<R>) -> Option<R> {
        let value = quick(*self.cursor.params.cells.get(self.cursor.at)?)?;
        self.cursor.at += 1;
        Some(value)
    }

    #[inline(always)]
    fn next_real(&mut self) -> Result<f64> {
        self.next_cell(Cell::as_real).map_or_else(|| self.next_unusual_real(), Ok)
    }

    #[inline(never)]
    fn next_unusual_real(&mut self) -> Result<f64> {
        self.next("a real", |value| value.as_real())
    }

    /// Only a fallback can hold a real that is not finite.
    fn next_f32(&mut self) -> Result<f32> {
        self.next("a real that fits an f32", |value| {
            let real = value.as_real()?;
            Some(real as f32).filter(|narrow| narrow.is_finite() == real.is_finite())
        })
    }

    #[inline(always)]
    fn next_integer(&mut self) -> Result<i64> {
        self.next_cell(Cell::as_integer).map_or_else(|| self.next_unusual_integer(), Ok)
    }

    #[inline(never)]
    fn next_unusual_integer(&mut self) -> Result<i64> {
        self.next("an integer", |value| value.as_integer())
    }

    fn encoding(&self) -> Encoding {
        self.cursor.record.map_or_else(Encoding::default, |record| record.encoding)
    }

    pub(super) fn next_string(&mut self) -> Result<String> {
        let encoding = self.encoding();
        let text = self.next("a string", |value| value.as_str(encoding).map(String::from))?;
        // The text of a child, and a name, may be copied many times over.
        if !self.owners.is_empty() || self.cursor.at > super::ELSEWHERE {
            self.spend(text.len() / size_of::<Cell>())?;
        }
        Ok(text)
    }

    fn next_param(&mut self) -> Result<Param> {
        let encoding = self.encoding();
        self.next("a parameter", |value| Some(value.to_param(encoding)))
    }

    /// Steps over an empty field that is read as a unit. A unit is written as nothing, so a trial
    /// does not count one that the record ends before.
    fn pass_unit(&mut self) {
        if self.trial.is_none() || self.cursor.at < self.cursor.params.len() {
            self.cursor.at += 1;
        }
    }

    fn next_text(&mut self) -> Result<Text> {
        let encoding = self.encoding();
        self.next("a string", |value| match value.to_param(encoding) {
            Param::Text(text) => Some(text),
            param => (param == Param::Empty).then(Text::default),
        })
    }

    fn begin_list(&mut self, layout: &'static Layout) -> Result<Items<'_, 'm>> {
        let item = match layout {
            Layout::List(item) => item,
            Layout::Plain(_) => UNKNOWN,
            _ => return Err(misfit()),
        };
        if self.fallback.is_some() {
            let left = self.next("a count", |count| count.as_integer()?.try_into().ok())?;
            return Ok(Items { decoder: self, item, left, each: Each::Nothing });
        }
        if let Some((properties, start)) = self.properties.take() {
            let left = self.next("a count", |count| count.as_integer()?.try_into().ok())?;
            self.cursor.at = start;
            return Ok(Items { decoder: self, item, left, each: Each::Property(properties) });
        }
        let (lengths, start) = (std::mem::take(&mut self.lengths), self.cursor.at);
        let left = list_length(item, lengths, self.cursor.params, &mut self.cursor.at)?;
        let each = match lengths {
            Lengths::Grid(_, columns) => Each::Row(columns),
            Lengths::Jagged(_) => {
                self.cursor.at += left;
                Each::RowFrom(start)
            }
            _ if item.width().is_none() => Each::Require,
            _ => Each::Nothing,
        };
        Ok(Items { decoder: self, item, left, each })
    }
}

impl ValueDeserializer<'_, '_> {
    /// Whether the next parameters are the counts and pointers that share out a file's entities.
    /// They are no data of the file's, so they must never be read as plain values.
    fn is_part_of_file(&self) -> bool {
        self.decoder.cursor.record.is_none() && !matches!(self.layout, Layout::Plain(_))
    }
}

fn visit_rival<'de, V: Visitor<'de>>(rival: Rival, visitor: V) -> Result<V::Value> {
    match rival {
        Rival::Bool(flag) => visitor.visit_bool(flag),
        Rival::EmptyList => visitor.visit_seq(SeqDeserializer::new(iter::empty::<()>())),
        Rival::EmptyMap => visitor.visit_map(MapDeserializer::new(iter::empty::<((), ())>())),
        Rival::Omitted => visitor.visit_unit(),
    }
}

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

    /// A record does not describe its structure, so only a single parameter can be read unasked.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if let Layout::Plain(_) = self.layout {
            if let Some(rival) = self.decoder.begin_guess()? {
                self.decoder.cursor.at += 1;
                return visit_rival(rival, visitor);
            }
        } else if self.layout.width() != Some(1) || self.layout.holds_entities() {
            return Err(not_self_describing());
        }

        match self.decoder.peek() {
            Value::Integer(_) => self.deserialize_i64(visitor),
            Value::Real(_) => self.deserialize_f64(visitor),
            Value::Empty => {
                self.decoder.pass_unit();
                visitor.visit_unit()
            }
            _ => self.deserialize_str(visitor),
        }
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let flag = |number: Option<i64>| number.filter(|number| matches!(number, 0 | 1));
        let quick = self.decoder.next_cell(|cell| flag(cell.as_integer()));
        visitor.visit_bool(
            quick.map_or_else(
                || self.decoder.next("0 or 1", |value| flag(value.as_integer())),
                Ok,
            )? == 1,
        )
    }

    #[inline]
    fn deserialize_i64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_i64(self.decoder.next_integer()?).map_err(|error| self.decoder.here(error, 1))
    }

    #[inline]
    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        // A fallback holds a `u64` wrapped.
        if self.decoder.fallback.is_some() {
            return visitor.visit_u64(self.decoder.next_integer()?.cast_unsigned());
        }
        self.deserialize_i64(visitor)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f32(self.decoder.next_f32()?).map_err(|error| self.decoder.here(error, 1))
    }

    #[inline(always)]
    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f64(self.decoder.next_real()?).map_err(|error| self.decoder.here(error, 1))
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor
            .visit_string(self.decoder.next_string()?)
            .map_err(|error| self.decoder.here(error, 1))
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let (blank, layout) = match self.layout {
            Layout::Option(inner) => (*inner, *inner),
            _ if self.is_part_of_file() => return Err(misfit()),
            _ => (&Layout::Param, UNKNOWN),
        };
        if self.decoder.pass_blank(blank) {
            visitor.visit_none()
        } else {
            self.decoder.try_plain(layout)?;
            visitor.visit_some(Self { layout, ..self })
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        // A fallback marks a unit with a parameter of its own.
        self.decoder.cursor.at += usize::from(self.decoder.fallback.is_some());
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

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        let decoder = &mut *self.decoder;
        match self.layout {
            Layout::Ref(_) => {
                visitor.visit_newtype_struct(U32Deserializer::new(decoder.next_ref()?))
            }
            Layout::Shared(layout) => {
                let (kind, after) = (layout.target().ok_or_else(misfit)?, decoder.cursor.at + 1);
                let value = decoder.with_shared(kind, |decoder, kept| {
                    handoff::offer(kept, || {
                        visitor.visit_newtype_struct(ValueDeserializer { decoder, layout })
                    })
                })?;
                decoder.cursor.at = after;
                Ok(value)
            }
            Layout::Shape => handoff::offer(decoder.next_leftovers()?, || visitor.visit_unit()),
            Layout::Color => handoff::offer(decoder.next_color()?, || visitor.visit_unit()),
            Layout::Param => handoff::offer(decoder.next_param()?, || visitor.visit_unit()),
            Layout::Text => handoff::offer(decoder.next_text()?, || visitor.visit_unit()),
            Layout::Directory => {
                handoff::offer(*decoder.cursor.record.ok_or_else(misfit)?.directory, || {
                    visitor.visit_unit()
                })
            }
            Layout::Header => {
                handoff::offer(decoder.header.ok_or_else(misfit)?.clone(), || visitor.visit_unit())
            }
            layout => {
                let mut fields = Fields::open(decoder, layout)?;
                let layout = fields.begin_only()?;
                let outcome = visitor
                    .visit_newtype_struct(ValueDeserializer { decoder: fields.decoder, layout });
                fields.finish_only(outcome)
            }
        }
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_seq(self.decoder.begin_list(self.layout)?)
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, left: usize, visitor: V) -> Result<V::Value> {
        let (item, each) = match self.layout {
            Layout::Array(item @ Layout::Plain(_), _) => (*item, Each::Try),
            Layout::Array(item, _) => (*item, Each::Nothing),
            Layout::Tuple(items) => (UNKNOWN, Each::Tuple(items)),
            Layout::Plain(_) => (UNKNOWN, Each::Nothing),
            _ => return Err(misfit()),
        };
        visitor.visit_seq(Items { decoder: self.decoder, item, left, each })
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

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.is_part_of_file() {
            return Err(misfit());
        }
        visitor.visit_map(self.decoder.begin_list(UNKNOWN)?)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        if let Layout::Plain(_) = self.layout {
            self.decoder.begin_plain_struct(names);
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
        visitor.visit_enum(Chosen::new(self.decoder, self.layout)?)
    }
}
