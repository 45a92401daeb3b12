//! A serde value as a flat list of parameters, made without a layout.
//!
//! This has two uses. A type's `Default` is kept in this form, so that the decoder can feed it to
//! the type's `Deserialize` for a field that the file does not hold. And a round trip writes a
//! `plain` value in this form, to compare it with the file.

use serde::{Serialize, Serializer, ser};

use super::serialize_by_position;
use crate::error::{Error, Result};
use crate::record::Param;

/// A value, flattened as a `plain` field is written.
///
/// Unlike a file, this must give back any value exactly. So it has *markers*, which a file lacks:
/// an empty parameter for a unit, and [`FlatValue::SOME_MARKER`] before the value in a `Some`.
/// `None` is one empty parameter whatever its type, and a `u64` is stored as the `i64` of the same
/// bits.
#[derive(Clone, Debug, Default)]
pub struct FlatValue {
    /// The parameters, markers included.
    pub(crate) params: Vec<Param>,
    /// The number of parameters in a file. It is `None` if the value has a list, a map or a variant
    /// with fields, since other values of its type may then differ.
    pub(crate) width: Option<usize>,
    /// The names of the fields of its structs.
    pub(crate) field_names: Vec<&'static str>,
    /// The number of its truth values, lists and maps, each of which looks like an integer in a
    /// file.
    pub(crate) integer_like_count: usize,
    /// Whether it has a `u64`, so that a negative integer may stand for a large one.
    pub(crate) has_u64: bool,
    /// The indexes of the markers in `params`, in ascending order.
    markers: Vec<usize>,
    /// Whether it has a unit variant, a `None` or a skipped field, where another value of its type
    /// may have more parameters.
    may_be_wider: bool,
}

impl FlatValue {
    const SOME_MARKER: Param = Param::Integer(1);

    /// Flattens `value`. Returns `None` if it refuses to be serialized.
    pub(crate) fn of<T: Serialize>(value: &T) -> Option<Self> {
        let mut flat = Self { width: Some(0), ..Self::default() };
        value.serialize(&mut flat).ok()?;
        Some(flat)
    }

    /// The parameters that a file would hold, which are those that are not markers.
    pub(crate) fn written(&self) -> Vec<&Param> {
        let is_written = |index: &usize| self.markers.binary_search(index).is_err();
        (0..self.params.len()).filter(is_written).map(|index| &self.params[index]).collect()
    }

    /// Whether this value shows every field that a value of its type can have.
    pub(crate) fn shows_every_field(&self) -> bool {
        self.width.is_some() && !self.may_be_wider
    }

    fn push_marker(&mut self, marker: Param) {
        self.markers.push(self.params.len());
        self.params.push(marker);
    }

    fn push(&mut self, param: Param) -> Result<()> {
        if let Some(width) = &mut self.width {
            *width += 1;
        }
        self.params.push(param);
        Ok(())
    }

    /// Writes the name of a variant that has fields.
    fn begin_variant(&mut self, name: &str) -> Result<Compound<'_>> {
        self.push(Param::Text(name.into()))?;
        self.width = None;
        Ok(Compound { flat: self, count_index: None })
    }
}

/// Implements the `Serializer` methods that write one parameter. `$convert` makes it from the
/// value, and returns `None` for an integer that does not fit.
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

impl<'a> Serializer for &'a mut FlatValue {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Compound<'a>;
    type SerializeTuple = Compound<'a>;
    type SerializeTupleStruct = Compound<'a>;
    type SerializeTupleVariant = Compound<'a>;
    type SerializeMap = Compound<'a>;
    type SerializeStruct = Compound<'a>;
    type SerializeStructVariant = Compound<'a>;

    scalars! {
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32,
        serialize_i64 i64, serialize_i128 i128, serialize_u8 u8, serialize_u16 u16,
        serialize_u32 u32, serialize_u128 u128
            => |value| value.try_into().ok().map(Param::Integer);

        serialize_f32 f32, serialize_f64 f64 => |value| Some(Param::Real(value.into()));
        serialize_char char, serialize_str &str
            => |value| Some(Param::Text(value.to_string().into()));
    }

    fn serialize_u64(self, value: u64) -> Result<()> {
        self.has_u64 = true;
        self.push(Param::Integer(value.cast_signed()))
    }

    fn serialize_bool(self, value: bool) -> Result<()> {
        self.integer_like_count += 1;
        self.push(Param::Integer(value.into()))
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<()> {
        self.collect_seq(value)
    }

    fn serialize_none(self) -> Result<()> {
        self.may_be_wider = true;
        self.push(Param::Empty)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        self.push_marker(FlatValue::SOME_MARKER);
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<()> {
        self.push_marker(Param::Empty);
        Ok(())
    }

    fn serialize_unit_struct(self, _: Name) -> Result<()> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Result<()> {
        self.may_be_wider = true;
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
        value.serialize(self.begin_variant(variant)?.flat)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<'a>> {
        self.width = None;
        self.integer_like_count += 1;

        // The count starts at 0, and each item adds to it.
        self.params.push(Param::Integer(0));
        Ok(Compound { count_index: Some(self.params.len() - 1), flat: self })
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<'a>> {
        Ok(Compound { flat: self, count_index: None })
    }

    fn serialize_tuple_struct(self, _: Name, length: usize) -> Result<Compound<'a>> {
        self.serialize_tuple(length)
    }

    fn serialize_tuple_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Compound<'a>> {
        self.begin_variant(variant)
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Compound<'a>> {
        self.serialize_seq(length)
    }

    fn serialize_struct(self, _: Name, length: usize) -> Result<Compound<'a>> {
        self.serialize_tuple(length)
    }

    fn serialize_struct_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Compound<'a>> {
        self.begin_variant(variant)
    }
}

/// The serializer for the parts of a list, map, tuple, struct or variant.
pub struct Compound<'a> {
    flat: &'a mut FlatValue,
    /// For a list or map, the index of the parameter that holds its length.
    count_index: Option<usize>,
}

// `serialize_by_position!` calls these.
impl Compound<'_> {
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        if let Some(index) = self.count_index
            && let Param::Integer(count) = &mut self.flat.params[index]
        {
            *count += 1;
        }
        self.part(value)
    }

    fn part<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        value.serialize(&mut *self.flat)
    }

    fn field<T: Serialize + ?Sized>(&mut self, name: Name, value: &T) -> Result<()> {
        self.flat.field_names.push(name);
        self.part(value)
    }

    fn key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.part(key)
    }

    fn skip(&mut self) -> Result<()> {
        self.flat.serialize_none()
    }

    fn finish(self) -> Result<()> {
        Ok(())
    }
}

serialize_by_position!(Compound<'_>);
