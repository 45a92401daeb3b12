//! A value, flattened as serde visits it.
//!
//! A type's `Default` is kept so, to be fed to its `Deserialize`. So is a `plain` value that was
//! read on trial, to be compared with the file.

use std::marker::PhantomData;

use serde::{Serialize, Serializer, ser};

use crate::error::{Error, Result};
use crate::record::Param;

/// As a `plain` field is written, except that any value can be held: a unit or `None` is an
/// empty parameter, [`Content::SOME`] stands before the value in a `Some`, and a `u64` wraps.
#[derive(Clone, Debug, Default)]
pub struct Content {
    pub(crate) params: Vec<Param>,
    /// The parameters that any value of the type takes in a file, if that is fixed.
    pub(crate) width: Option<usize>,
    /// The names of its structs' fields.
    pub(crate) keys: Vec<&'static str>,
    /// The number of its truth values, lists and maps, which a file shows as integers.
    pub(crate) lookalikes: usize,
    /// The positions of the units and of [`Content::SOME`], which a file does not have.
    marks: Vec<usize>,
    /// It has a unit variant, a `None` or a skipped field, where another value may have more.
    has_gap: bool,
}

impl Content {
    const SOME: Param = Param::Integer(1);

    /// `None` if the value refuses to be serialized.
    pub(crate) fn of<T: Serialize>(value: &T) -> Option<Self> {
        let mut content = Self { width: Some(0), ..Self::default() };
        value.serialize(&mut content).ok()?;
        Some(content)
    }

    /// The parameters that a file has for it.
    pub(crate) fn written(&self) -> Vec<&Param> {
        let is_written = |at: &usize| self.marks.binary_search(at).is_err();
        (0..self.params.len()).filter(is_written).map(|at| &self.params[at]).collect()
    }

    /// Whether it shows every field that a value of its type can have.
    pub(crate) fn is_uniform(&self) -> bool {
        self.width.is_some() && !self.has_gap
    }

    fn mark(&mut self, param: Param) {
        self.marks.push(self.params.len());
        self.params.push(param);
    }

    fn push(&mut self, param: Param) -> Result<()> {
        self.width = self.width.map(|width| width + 1);
        self.params.push(param);
        Ok(())
    }

    fn variant(&mut self, name: &str) -> Result<Parts<'_>> {
        self.push(Param::Text(name.into()))?;
        self.width = None;
        Ok(Parts { content: self, count: None })
    }
}

/// `(&Probe::<T>::NEW).iges_default()` is `T`'s default if it has one, by method resolution.
pub struct Probe<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Probe<T> {
    pub const NEW: Self = Self(PhantomData);
}

pub trait HasDefault {
    fn iges_default(&self) -> Option<Content>;
}

impl<T: Default + Serialize> HasDefault for Probe<T> {
    fn iges_default(&self) -> Option<Content> {
        Content::of(&T::default())
    }
}

pub trait NoDefault {
    fn iges_default(&self) -> Option<Content> {
        None
    }
}

impl<T: ?Sized> NoDefault for &Probe<T> {}

macro_rules! scalars {
    ($($($method:ident $type:ty),* => $convert:expr;)*) => {$($(
        #[allow(clippy::unnecessary_fallible_conversions, clippy::useless_conversion)]
        fn $method(self, value: $type) -> Result<()> {
            let convert: fn($type) -> Option<Param> = $convert;
            self.push(convert(value).ok_or_else(|| Error::invalid("the integer is too large"))?)
        }
    )*)*};
}

type Name = &'static str;

impl<'a> Serializer for &'a mut Content {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Parts<'a>;
    type SerializeTuple = Parts<'a>;
    type SerializeTupleStruct = Parts<'a>;
    type SerializeTupleVariant = Parts<'a>;
    type SerializeMap = Parts<'a>;
    type SerializeStruct = Parts<'a>;
    type SerializeStructVariant = Parts<'a>;

    scalars! {
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32,
        serialize_i64 i64, serialize_i128 i128, serialize_u8 u8, serialize_u16 u16,
        serialize_u32 u32, serialize_u128 u128
            => |value| value.try_into().ok().map(Param::Integer);
        serialize_u64 u64 => |value| Some(Param::Integer(value.cast_signed()));
        serialize_f32 f32, serialize_f64 f64 => |value| Some(Param::Real(value.into()));
        serialize_char char, serialize_str &str
            => |value| Some(Param::Text(value.to_string().into()));
    }

    fn serialize_bool(self, value: bool) -> Result<()> {
        self.lookalikes += 1;
        self.push(Param::Integer(value.into()))
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<()> {
        self.collect_seq(value)
    }

    fn serialize_none(self) -> Result<()> {
        self.has_gap = true;
        self.push(Param::Empty)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        self.mark(Content::SOME);
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<()> {
        self.mark(Param::Empty);
        Ok(())
    }

    fn serialize_unit_struct(self, _: Name) -> Result<()> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Result<()> {
        self.has_gap = true;
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        variant: Name,
        value: &T,
    ) -> Result<()> {
        value.serialize(self.variant(variant)?.content)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Parts<'a>> {
        self.width = None;
        self.lookalikes += 1;
        self.params.push(Param::Integer(0));
        Ok(Parts { count: Some(self.params.len() - 1), content: self })
    }

    fn serialize_tuple(self, _: usize) -> Result<Parts<'a>> {
        Ok(Parts { content: self, count: None })
    }

    fn serialize_tuple_struct(self, _: Name, length: usize) -> Result<Parts<'a>> {
        self.serialize_tuple(length)
    }

    fn serialize_tuple_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Parts<'a>> {
        self.variant(variant)
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Parts<'a>> {
        self.serialize_seq(length)
    }

    fn serialize_struct(self, _: Name, length: usize) -> Result<Parts<'a>> {
        self.serialize_tuple(length)
    }

    fn serialize_struct_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Parts<'a>> {
        self.variant(variant)
    }
}

pub struct Parts<'a> {
    content: &'a mut Content,
    /// Where the number of parts stands.
    count: Option<usize>,
}

impl Parts<'_> {
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        if let Some(Param::Integer(count)) = self.count.map(|at| &mut self.content.params[at]) {
            *count += 1;
        }
        self.part(value)
    }

    fn part<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        value.serialize(&mut *self.content)
    }

    fn field<T: Serialize + ?Sized>(&mut self, name: Name, value: &T) -> Result<()> {
        self.content.keys.push(name);
        self.part(value)
    }

    fn key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.part(key)
    }

    fn skip(&mut self) -> Result<()> {
        self.content.serialize_none()
    }

    fn finish(self) -> Result<()> {
        Ok(())
    }
}

/// Implements serde's seven compound traits through `item`, `part`, `field`, `key`, `skip` and
/// `finish`.
macro_rules! serialize_by_position {
    ($type:ty) => {
        $crate::layout::serialize_by_position! { @each $type:
            SerializeSeq serialize_element() item {}
            SerializeTuple serialize_element() item {}
            SerializeTupleStruct serialize_field() part {}
            SerializeTupleVariant serialize_field() part {}
            SerializeMap serialize_value() item {
                fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
                    self.key(key)
                }
            }
            SerializeStruct serialize_field(name) field {
                fn skip_field(&mut self, _: &'static str) -> Result<()> {
                    self.skip()
                }
            }
            SerializeStructVariant serialize_field(name) field {
                fn skip_field(&mut self, _: &'static str) -> Result<()> {
                    self.skip()
                }
            }
        }
    };
    (@each $type:ty: $($trait:ident $method:ident($($name:ident)?) $part:ident { $($extra:item)* })*) => {$(
        impl ser::$trait for $type {
            type Ok = ();
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> Result<()> {
                self.$part($($name,)? value)
            }

            $($extra)*

            #[inline]
            fn end(self) -> Result<()> {
                self.finish()
            }
        }
    )*};
}

pub(crate) use serialize_by_position;

serialize_by_position!(Parts<'_>);
