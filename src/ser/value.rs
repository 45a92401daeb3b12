//! The `serde::Serializer` for one value of a known layout.

use std::any::Any;

use serde::{Serialize, Serializer};

use super::Splice;
use super::compound::Finish;
use super::{Compound, Encoder, Refs};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, IgesEntity, Kind, Layout, Makeup, Payload, Plain};
use crate::record::{Cell, Param, Record, Ref, Text, Value, handoff, json_number, refuse_controls};

pub(crate) struct ValueSerializer<'a> {
    pub(super) encoder: &'a mut Encoder,
    pub(super) layout: &'static Layout,
}

/// Inside a `plain` field, where nothing is known about the parts.
pub(super) const UNKNOWN: &Layout = &Layout::Plain(Plain::Part);

#[cold]
pub(super) fn misfit() -> Error {
    Error::invalid(
        "this value's `Serialize` does not follow its IGES layout; derive it, or mark the field `#[iges(plain)]`",
    )
}

impl<'a> ValueSerializer<'a> {
    fn with(&mut self, layout: &'static Layout) -> ValueSerializer<'_> {
        ValueSerializer { encoder: self.encoder, layout }
    }

    /// The value inside a newtype of ours that hands it off whole.
    pub(crate) fn request<R: Any, T: Serialize + ?Sized>(&mut self, value: &T) -> Result<R> {
        handoff::request(|| drop(value.serialize(self.with(&Layout::Unit)))).ok_or_else(misfit)
    }

    fn variant(self, index: u32, name: &'static str) -> Result<Compound<'a>> {
        let Self { encoder, layout } = self;
        encoder.note_variant(layout);
        match layout {
            Layout::Code(code) => {
                match code.variants.get(index as usize).ok_or_else(misfit)?.payload {
                    Payload::Fields(number, group) => {
                        encoder.push_integer(number);
                        Ok(Compound::group(encoder, group))
                    }
                    Payload::Other(group) => {
                        Ok(Compound::group(encoder, group).then(Finish::Other(code)))
                    }
                    Payload::Negated(group) => {
                        Ok(Compound::group(encoder, group).then(Finish::Negate))
                    }
                    Payload::Unit(_) => Err(misfit()),
                }
            }
            Layout::Owned(kind) => {
                let Makeup::Choice { variants, .. } = kind().makeup else { return Err(misfit()) };
                let chosen = variants.get(index as usize).ok_or_else(misfit)?;
                Ok(Compound::chosen(encoder, chosen).then(Finish::Choice(kind(), index as usize)))
            }
            Layout::Plain(_) => {
                encoder.push_str(name)?;
                Ok(Compound::items(encoder, UNKNOWN))
            }
            _ => Err(misfit()),
        }
    }
}

impl Encoder {
    #[inline]
    pub(super) fn push_integer(&mut self, value: i64) {
        match i32::try_from(value) {
            Ok(small) => self.page.cells.push(Cell::small(small)),
            Err(_) => {
                self.store.wide_integers = true;
                self.page.push(Value::Integer(value));
            }
        }
    }

    fn push_str(&mut self, text: &str) -> Result<()> {
        if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) || !self.push_unchanged_text(text)
        {
            refuse_controls(text.as_bytes())?;
            self.page.push(Value::NewText(text.as_bytes()));
        }
        Ok(())
    }

    fn push_param(&mut self, param: &Param) -> Result<()> {
        param.check()?;
        self.page.push(param.into());
        Ok(())
    }

    /// Replaces the string that was just written by the number that it spells.
    pub(super) fn parse_json_number(&mut self) -> Result<()> {
        let cell = self.page.cells.pop().ok_or_else(misfit)?;
        let digits = self.page.params().unpack(cell).as_bytes().ok_or_else(misfit)?;

        match json_number::parse(&String::from_utf8_lossy(digits)).map_err(Error::invalid)? {
            Param::Integer(integer) => self.push_integer(integer),
            real => self.push_param(&real)?,
        }
        Ok(())
    }

    /// Writes the parameters of a missing value.
    pub(super) fn push_blank(&mut self, layout: &Layout) -> Result<()> {
        if layout.width() != Some(1) {
            self.note_partial();
        }
        if std::mem::take(&mut self.uncounted) > 0 {
            return Ok(());
        }

        let start = self.page.cells.len();
        if layout.blank(&mut |cell| self.page.cells.push(cell)) {
            self.note_span(start);
            return Ok(());
        }
        Err(Error::invalid(
            "the number of empty fields for this missing `plain` value is unknown; give its type a `Default` of fixed size",
        ))
    }

    /// Checks the `Ref` whose number was just written.
    fn check_ref(&mut self, kind: &Kind) -> Result<()> {
        let id = self
            .page
            .cells
            .pop()
            .and_then(Cell::as_integer)
            .and_then(EntityId::from_pointer)
            .ok_or_else(misfit)?;
        self.check_target(id, kind)?;
        self.push_pointer(id);
        Ok(())
    }

    pub(super) fn check_target(&self, id: EntityId, kind: &Kind) -> Result<()> {
        let fault = match (self.refs, self.store.get(id)) {
            (Refs::Unchecked, _) => return Ok(()),
            (Refs::Refused, _) => format!(
                "the pointer to {id} has no model here; add the value to that `Model`, or own the entity instead"
            ),
            (_, Some(target)) if kind.resolve(target.directory.type_and_form()).is_some() => {
                return Ok(());
            }
            (_, Some(target)) if Catalog::stands_in_for(target.directory, kind) => return Ok(()),
            _ if self.pointed_to_before(id) => return Ok(()),
            (_, None) => format!(
                "the pointer to {id} dangles: this model has no such entity; add the entity first, and use the `Ref` that `add` returns"
            ),
            (_, Some(target)) => {
                let (number, form) = target.directory.type_and_form();
                format!(
                    "{id} is of type {number} form {form}, but the field needs {}",
                    kind.describe()
                )
            }
        };
        Err(Error::invalid(fault))
    }

    /// Refuses a variant that would be read back as another.
    pub(super) fn check_choice(&self, kind: &Kind, index: usize) -> Result<()> {
        let (Makeup::Choice { select, variants }, Some(record)) =
            (&kind.makeup, self.last.and_then(|id| self.store.get(id)))
        else {
            return Ok(());
        };
        let (number, form) = record.directory.type_and_form();
        let takes_any = || {
            variants[index]
                .target()
                .and_then(|kind| kind.resolve((number, form)))
                .is_some_and(|layout| layout.entity_type.is_none())
        };
        if select(number, form) == Some(index) || takes_any() {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "this variant of `{}` would be read back as an earlier one, which also takes type {number} form {form}; give each its own",
            kind.name
        )))
    }
}

/// The `f64` that is written with an `f32`'s own shortest digits.
fn widened(value: f32) -> f64 {
    let short: Option<f64> =
        value.is_finite().then(|| ryu::Buffer::new().format_finite(value).parse().ok()).flatten();
    short.filter(|&short| short as f32 == value).unwrap_or(value.into())
}

macro_rules! integers {
    ($($method:ident $type:ty,)*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Result<()> {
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
        self.serialize_f64(widened(value))
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Result<()> {
        if !value.is_finite() {
            return Err(Param::not_finite(value));
        }
        self.encoder.page.cells.push(Cell::real(value));
        Ok(())
    }

    fn serialize_char(self, value: char) -> Result<()> {
        self.encoder.push_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(self, value: &str) -> Result<()> {
        self.encoder.push_str(value)
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<()> {
        self.collect_seq(value)
    }

    fn serialize_none(self) -> Result<()> {
        match self.layout {
            Layout::Option(inner) => self.encoder.push_blank(inner),
            _ => self.encoder.push_blank(&Layout::Param),
        }
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(mut self, value: &T) -> Result<()> {
        let (start, is_declared) =
            (self.encoder.page.cells.len(), matches!(self.layout, Layout::Option(_)));
        value.serialize(self.with(if let Layout::Option(inner) = self.layout {
            inner
        } else {
            UNKNOWN
        }))?;
        if is_declared || self.encoder.page.cells.len() == start + 1 {
            return Ok(());
        }
        Err(Error::invalid(
            "an `Option` inside a `plain` type must hold one parameter; derive `IgesParams` on the type instead",
        ))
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

    fn serialize_unit_variant(self, _: &'static str, index: u32, name: &'static str) -> Result<()> {
        if let Layout::Code(code) = self.layout
            && let Some(Payload::Unit(number)) =
                code.variants.get(index as usize).map(|variant| &variant.payload)
        {
            self.encoder.note_variant(self.layout);
            self.encoder.push_integer(*number);
            return Ok(());
        }
        self.variant(index, name)?.finish()
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        mut self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        match self.layout {
            Layout::Ref(kind) => value
                .serialize(self.with(&Layout::Integer))
                .and_then(|()| self.encoder.check_ref(kind())),
            Layout::Plain(_) if name == Ref::SERDE_NAME => value
                .serialize(self.with(&Layout::Integer))
                .and_then(|()| self.encoder.check_ref(Record::iges_kind())),
            Layout::Shared(inner) => {
                let identity = self.request(value)?;
                if !self.encoder.push_if_shared(identity)? {
                    value.serialize(self.with(inner))?;
                    self.encoder.remember_shared(identity);
                }
                Ok(())
            }
            Layout::Color => self.request(value).and_then(|color| self.encoder.push_color(color)),
            Layout::Param => self.request(value).and_then(|param| self.encoder.push_param(&param)),
            Layout::Text => self
                .request(value)
                .and_then(|text: Text| self.encoder.push_param(&Param::Text(text))),
            Layout::Directory => {
                self.request(value).and_then(|directory| self.encoder.take_directory(directory))
            }
            Layout::Header => {
                match self.request(value).map(|header| self.encoder.header.replace(header))? {
                    Some(_) => Err(Error::invalid(
                        "a file has one header, and this is a second; remove one",
                    )),
                    None => Ok(()),
                }
            }
            Layout::Shape => {
                let splice: Splice = self.request(value)?;
                let level = self.encoder.levels.last().map(|level| level.unsigned_abs());
                let needs = splice(&mut self.encoder.store, level)?;
                self.encoder.needs.extend(needs);
                Ok(())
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
        let mut compound = self.variant(index, name)?;
        compound.part(value)?;
        compound.finish()
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Compound<'a>> {
        if self.encoder.open.is_empty() {
            self.encoder.store.reserve(length.unwrap_or(0));
        }
        match self.layout {
            Layout::List(item) => Ok(Compound::list(self.encoder, item)),
            Layout::Plain(_) => Ok(Compound::list(self.encoder, UNKNOWN)),
            _ => Err(misfit()),
        }
    }

    #[inline]
    fn serialize_tuple(self, _: usize) -> Result<Compound<'a>> {
        match self.layout {
            Layout::Array(item, _) => Ok(Compound::items(self.encoder, item)),
            Layout::Tuple(items) => Ok(Compound::tuple(self.encoder, items)),
            Layout::Plain(_) => Ok(Compound::items(self.encoder, UNKNOWN)),
            _ => Err(misfit()),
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
        self.variant(index, name)
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Compound<'a>> {
        self.serialize_seq(length)
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Compound<'a>> {
        match self.layout {
            Layout::Group(group) => Ok(Compound::group(self.encoder, group)),
            Layout::Owned(kind) => match kind().makeup {
                Makeup::One(layout) => Compound::entity(self.encoder, layout),
                Makeup::Choice { .. } => Err(misfit()),
            },
            Layout::Plain(_) if name == json_number::TOKEN => {
                Ok(Compound::items(self.encoder, UNKNOWN).then(Finish::JsonNumber))
            }
            Layout::Plain(_) => Ok(Compound::items(self.encoder, UNKNOWN)),
            _ => Err(misfit()),
        }
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Compound<'a>> {
        self.variant(index, name)
    }
}
