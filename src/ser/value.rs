//! The `serde::Serializer` for one value of a known layout.

use std::any::Any;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::compound::Finish;
use super::conversion::not_converted;
use super::pointer::SharedKey;
use super::{Compound, Encoder, layout_mismatch};
use crate::error::{Error, Result};
use crate::layout::{Code, IgesEntity, Kind, Layout, Makeup, Payload, Plain};
use crate::record::{
    Cell, Header, Param, Record, Ref, Text, Value, handoff, json_number, refuse_controls,
};

/// Writes one value, which `layout` describes, at the end of the scratch page.
pub(crate) struct ValueSerializer<'a> {
    pub(super) encoder: Encoder<'a>,
    pub(super) layout: &'static Layout,
}

/// The layout of anything inside a `plain` field, whose parts are known only as serde visits them.
pub(super) const PLAIN_PART: &Layout = &Layout::Plain(Plain::Part);

impl<'a> ValueSerializer<'a> {
    /// A serializer for a value inside this one.
    #[inline]
    fn inner(&mut self, layout: &'static Layout) -> ValueSerializer<'_> {
        ValueSerializer { encoder: self.encoder.reborrow(), layout }
    }

    /// Writes `value`, or what it was converted to if its type has `into`.
    #[inline]
    pub(crate) fn write<T: Serialize + ?Sized>(mut self, value: &T) -> Result<()> {
        match self.layout.conversion() {
            Some(conversion) => self.encoder.write_converted(conversion),
            None => value.serialize(self),
        }
    }

    /// Writes the contents of a `Shared`, or points to them if they have been written.
    fn write_shared<T: Serialize + ?Sized>(
        mut self,
        value: &T,
        inner: &'static Layout,
    ) -> Result<()> {
        let identity = self.receive(value)?;
        let key =
            SharedKey { identity, is_in_subfigure: self.encoder.state.open.is_in_subfigure() };
        if self.encoder.push_if_shared(key)? {
            return Ok(());
        }

        let outer_queue = self.encoder.switch_to_shared_queue(identity);
        self.inner(inner).write(value)?;
        self.encoder.switch_queue(outer_queue);
        self.encoder.remember_shared(key);
        Ok(())
    }

    /// Receives one of this crate's own types whole, from inside its newtype; see [`handoff`].
    pub(crate) fn receive<R: Any, T: Serialize + ?Sized>(&mut self, value: &T) -> Result<R> {
        let received = handoff::request(|| drop(value.serialize(self.inner(&Layout::Unit))));
        received.ok_or_else(layout_mismatch)
    }

    /// Starts a variant of an enum of codes, of an enum of entities, or of a `plain` enum.
    fn begin_variant(self, index: u32, name: &'static str) -> Result<Compound<'a>> {
        let Self { mut encoder, layout } = self;
        encoder.state.open.note_variant(layout);

        match layout {
            Layout::Code(code) => begin_code_variant(encoder, code, index as usize),
            Layout::Owned(kind) => begin_entity_variant(encoder, kind(), index as usize),
            Layout::Plain(_) => {
                encoder.push_str(name)?;
                Ok(Compound::items(encoder, PLAIN_PART))
            }
            _ => Err(layout_mismatch()),
        }
    }
}

fn begin_code_variant<'a>(
    mut encoder: Encoder<'a>,
    code: &'static Code,
    index: usize,
) -> Result<Compound<'a>> {
    let variant = code.variants.get(index).ok_or_else(layout_mismatch)?;
    match variant.payload {
        Payload::Fields(number, group) => {
            encoder.push_integer(number);
            Ok(Compound::group(encoder, group))
        }
        Payload::Other(group) => {
            Ok(Compound::group(encoder, group).then(Finish::CheckOtherCode(code)))
        }
        Payload::Negated(group) => Ok(Compound::group(encoder, group).then(Finish::NegatePointer)),
        Payload::Unit(_) => Err(layout_mismatch()),
    }
}

fn begin_entity_variant<'a>(
    encoder: Encoder<'a>,
    kind: &'static Kind,
    index: usize,
) -> Result<Compound<'a>> {
    let Makeup::Choice { variants, .. } = kind.makeup else { return Err(layout_mismatch()) };
    let chosen = variants.get(index).ok_or_else(layout_mismatch)?;
    Ok(Compound::chosen(encoder, chosen).then(Finish::CheckChoice(kind, index)))
}

impl Encoder<'_> {
    #[inline]
    pub(super) fn push_integer(&mut self, value: i64) {
        let page = &mut self.state.open.page;
        match i32::try_from(value) {
            Ok(small) => page.cells.push(Cell::from_i32(small)),
            Err(_) => {
                // The header must then declare integers of more than 32 bits.
                self.store.wide_integers = true;
                page.push(Value::Integer(value));
            }
        }
    }

    pub(super) fn push_str(&mut self, text: &str) -> Result<()> {
        let is_printable_ascii = text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
        if !is_printable_ascii && self.push_unchanged_text(text) {
            return Ok(());
        }

        refuse_controls(text.as_bytes())?;
        self.state.open.page.push(Value::NewText(text.as_bytes()));
        Ok(())
    }

    /// Replaces the string that was just written by the number that it spells.
    pub(super) fn parse_json_number(&mut self) -> Result<()> {
        let page = &mut self.state.open.page;
        let cell = page.cells.pop().ok_or_else(layout_mismatch)?;
        let digits = page.params().unpack(cell).as_bytes().ok_or_else(layout_mismatch)?;

        match json_number::parse(&String::from_utf8_lossy(digits)).map_err(Error::invalid)? {
            Param::Integer(integer) => self.push_integer(integer),
            real => self.state.open.push_param(&real)?,
        }
        Ok(())
    }

    fn take_header(&mut self, header: Header) -> Result<()> {
        let earlier = self.state.header_parts.header.replace(header);
        if earlier.is_some() {
            return Err(Error::invalid("a file has one header, and this is a second; remove one"));
        }
        Ok(())
    }
}

/// The `f64` that prints with the shortest digits of an `f32`.
///
/// A plain conversion would write `0.1_f32` as 0.10000000149011612. It is used only where the
/// short form would not round back to `value`, or `value` is not finite.
fn widen(value: f32) -> f64 {
    if value.is_finite()
        && let Ok(short) = ryu::Buffer::new().format_finite(value).parse::<f64>()
        && short as f32 == value
    {
        return short;
    }
    value.into()
}

macro_rules! integers {
    ($($method:ident $type:ty,)*) => {$(
        #[inline]
        fn $method(mut self, value: $type) -> Result<()> {
            #[allow(clippy::unnecessary_fallible_conversions, clippy::useless_conversion)]
            let value = i64::try_from(value).map_err(|_| Error::invalid(format!("{value} does not fit a signed 64-bit integer; write it as a string")))?;
            self.encoder.push_integer(value);
            Ok(())
        }
    )*};
}

impl<'a> Serializer for ValueSerializer<'a> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Compound<'a>;
    type SerializeTuple = Compound<'a>;
    type SerializeTupleStruct = Compound<'a>;
    type SerializeTupleVariant = Compound<'a>;
    type SerializeMap = Compound<'a>;
    type SerializeStruct = Compound<'a>;
    type SerializeStructVariant = Compound<'a>;

    integers! {
        serialize_bool bool, serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128,
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128,
    }

    fn serialize_f32(self, value: f32) -> Result<()> {
        self.serialize_f64(widen(value))
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Result<()> {
        if !value.is_finite() {
            return Err(Param::not_finite(value));
        }
        self.encoder.state.open.page.cells.push(Cell::real(value));
        Ok(())
    }

    fn serialize_char(mut self, value: char) -> Result<()> {
        self.encoder.push_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(mut self, value: &str) -> Result<()> {
        self.encoder.push_str(value)
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<()> {
        self.collect_seq(value)
    }

    fn serialize_none(self) -> Result<()> {
        match self.layout {
            Layout::Option(_) if self.encoder.state.open.is_in_tree() => self.serialize_bool(false),
            Layout::Option(inner) => self.encoder.state.open.push_blank(inner),
            _ => self.encoder.state.open.push_blank(&Layout::Param),
        }
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(mut self, value: &T) -> Result<()> {
        let start = self.encoder.state.open.page.cells.len();
        let declared = match self.layout {
            Layout::Option(inner) => Some(*inner),
            _ => None,
        };
        if declared.is_some() && self.encoder.state.open.is_in_tree() {
            self.encoder.push_integer(1);
        }
        self.inner(declared.unwrap_or(PLAIN_PART)).write(value)?;

        // Without a layout `None` is one empty parameter, so `Some` must be one parameter too.
        if declared.is_none() && self.encoder.state.open.page.cells.len() != start + 1 {
            return Err(Error::invalid(
                "an `Option` inside a `plain` type must hold one parameter; derive `IgesParams` on the type instead",
            ));
        }
        Ok(())
    }

    fn serialize_unit(self) -> Result<()> {
        Ok(())
    }

    fn serialize_unit_struct(self, name: &'static str) -> Result<()> {
        if let Layout::Unit = self.layout {
            Ok(())
        } else {
            self.serialize_struct(name, 0)?.finish()
        }
    }

    fn serialize_unit_variant(
        mut self,
        _: &'static str,
        index: u32,
        name: &'static str,
    ) -> Result<()> {
        if let Layout::Code(code) = self.layout
            && let Some(Payload::Unit(number)) =
                code.variants.get(index as usize).map(|variant| &variant.payload)
        {
            self.encoder.state.open.note_variant(self.layout);
            self.encoder.push_integer(*number);
            return Ok(());
        }
        self.begin_variant(index, name)?.finish()
    }

    /// This crate's own types all pass through serde as newtypes, and their layouts tell them
    /// apart.
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        mut self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        match self.layout {
            Layout::Ref(kind) => {
                value.serialize(self.inner(&Layout::Integer))?;
                self.encoder.finish_ref(kind())
            }
            Layout::Plain(_) if name == Ref::SERDE_NAME => {
                value.serialize(self.inner(&Layout::Integer))?;
                self.encoder.finish_ref(Record::iges_kind())
            }
            Layout::Shared(inner) => self.write_shared(value, inner),
            Layout::Color => {
                let color = self.receive(value)?;
                self.encoder.push_color(color)
            }
            Layout::Param => {
                let param = self.receive(value)?;
                self.encoder.state.open.push_param(&param)
            }
            Layout::Text => {
                let text: Text = self.receive(value)?;
                self.encoder.state.open.push_param(&Param::Text(text))
            }
            Layout::Directory => {
                let directory = self.receive(value)?;
                self.encoder.take_directory(directory)
            }
            Layout::Header => {
                let header = self.receive(value)?;
                self.encoder.take_header(header)
            }
            layout if layout.shape_import().is_some() => {
                let splice = self.receive(value)?;
                self.encoder.add_shape(splice, layout)
            }
            Layout::Model => Err(Error::invalid(
                "a `Model` is a whole file, not a part of one; add the other entities to it with `Model::add`",
            )),
            _ => {
                let mut compound = self.serialize_struct(name, 1)?;
                compound.part(value)?;
                compound.finish()
            }
        }
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        let mut compound = self.begin_variant(index, name)?;
        compound.part(value)?;
        compound.finish()
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Compound<'a>> {
        // Outside any record, each item of a list is an entity.
        if self.encoder.state.open.records.is_empty() {
            self.encoder.store.reserve(length.unwrap_or(0));
        }
        match self.layout {
            Layout::List(item) => Ok(Compound::list(self.encoder, item)),
            Layout::Plain(_) => Ok(Compound::list(self.encoder, PLAIN_PART)),
            _ => Err(layout_mismatch()),
        }
    }

    #[inline]
    fn serialize_tuple(self, _: usize) -> Result<Compound<'a>> {
        match self.layout {
            Layout::Array(item, _) => Ok(Compound::items(self.encoder, item)),
            Layout::Tuple(items) => Ok(Compound::tuple(self.encoder, items)),
            Layout::Plain(_) => Ok(Compound::items(self.encoder, PLAIN_PART)),
            _ => Err(layout_mismatch()),
        }
    }

    fn serialize_tuple_struct(self, name: &'static str, length: usize) -> Result<Compound<'a>> {
        self.serialize_struct(name, length)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Compound<'a>> {
        self.begin_variant(index, name)
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Compound<'a>> {
        self.serialize_seq(length)
    }

    /// The standard maps call this, which gives the chance to sort their entries.
    fn collect_map<K, V, I>(mut self, entries: I) -> Result<()>
    where
        K: Serialize,
        V: Serialize,
        I: IntoIterator<Item = (K, V)>,
    {
        if let Layout::Map(value, order) = self.layout {
            return self.encoder.write_map(entries.into_iter(), value, *order);
        }

        let mut map = self.serialize_map(None)?;
        for (key, value) in entries {
            map.serialize_entry(&key, &value)?;
        }
        map.finish()
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Compound<'a>> {
        match self.layout {
            Layout::Group(group) => Ok(Compound::group(self.encoder, group)),
            Layout::Owned(kind) => match kind().makeup {
                Makeup::One(layout) => Compound::entity(self.encoder, layout),
                Makeup::Choice { .. } => Err(layout_mismatch()),
                Makeup::Converted(_) => Err(not_converted()),
            },
            Layout::Plain(_) if name == json_number::TOKEN => {
                Ok(Compound::items(self.encoder, PLAIN_PART).then(Finish::ParseJsonNumber))
            }
            Layout::Plain(_) => Ok(Compound::items(self.encoder, PLAIN_PART)),
            _ => Err(layout_mismatch()),
        }
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Compound<'a>> {
        self.begin_variant(index, name)
    }
}

#[cfg(test)]
mod tests {
    use super::widen;

    #[test]
    fn an_f32_keeps_its_short_digits() {
        assert_eq!(widen(0.1), 0.1);
        assert_eq!(widen(-2.5e-7), -2.5e-7);
        assert_eq!(widen(f32::INFINITY), f64::INFINITY);
        assert!(widen(f32::NAN).is_nan());
    }

    #[test]
    fn a_widened_f32_rounds_back_to_itself() {
        for value in [f32::MAX, f32::MIN_POSITIVE, f32::from_bits(1), 7.038531e-26] {
            assert_eq!(widen(value) as f32, value);
        }
    }
}
