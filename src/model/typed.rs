//! The public `serde::Serializer` and `serde::Deserializer`: typed values to a model, and back.

use std::fmt;

use serde::Serialize;
use serde::de::{DeserializeOwned, Visitor};

use super::Model;
use crate::de::{Decoder, ValueDeserializer, claim_entities, not_self_describing};
use crate::entities::Entity;
use crate::error::{Error, Result};
use crate::layout::{IgesEntity, IgesModel, Layout};
use crate::record::{Store, handoff};
use crate::ser::{Compound, Encoder, Refs, ValueSerializer};

/// A `serde::Serializer` that turns one value into a [`Model`].
///
/// serde does not tell a serializer what type it is walking, so that is named up front.
/// [`to_string`](crate::to_string) and its kin do all this in one call.
///
/// ```
/// use iges::entities::Point;
/// use serde::Serialize;
///
/// let points = vec![Point::new([1.0, 2.0, 3.0])];
/// let mut serializer = iges::Serializer::new::<Vec<Point>>();
/// points.serialize(&mut serializer)?;
/// assert_eq!(serializer.into_model().len(), 1);
/// # Ok::<(), iges::Error>(())
/// ```
pub struct Serializer {
    layout: &'static Layout,
    model: Model,
}

impl Serializer {
    /// A serializer for a value of type `T`.
    pub fn new<T: IgesModel + ?Sized>() -> Self {
        let encoder = Encoder::new(Store::default(), Entity::iges_kind, Refs::Refused).into();
        Self { layout: T::IGES_FILE, model: Model { encoder, ..Model::default() } }
    }

    /// The model that was built. After an error it is incomplete.
    pub fn into_model(mut self) -> Model {
        self.model.encoder.refs = Refs::Checked;
        if let Some(header) = self.model.encoder.header.take() {
            self.model.header = header;
        }
        let needs = std::mem::take(&mut self.model.encoder.needs);
        let are_alone = needs.iter().map(|needs| needs.entities).sum::<usize>() == self.model.len();
        for (at, needs) in needs.into_iter().enumerate() {
            self.model.header = needs.stated_in(self.model.header, are_alone && at == 0);
        }
        self.model
    }

    fn value(&mut self) -> ValueSerializer<'_> {
        self.model.encoder.serializer(self.layout)
    }
}

impl fmt::Debug for Serializer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Serializer").finish_non_exhaustive()
    }
}

macro_rules! forward_to_value {
    ($($method:ident $(<$generic:ident>)? ($($argument:ident: $type:ty),*) -> $output:ty;)*) => {$(
        fn $method $(<$generic: Serialize + ?Sized>)? (self, $($argument: $type),*) -> Result<$output> {
            self.value().$method($($argument),*)
        }
    )*};
}

macro_rules! refuse_scalars {
    ($($method:ident($type:ty))*) => {$(
        fn $method(self, _: $type) -> Result<()> {
            Err(Error::invalid("a lone number or string is no IGES file; put it in an entity"))
        }
    )*};
}

type Name = &'static str;

impl<'a> serde::Serializer for &'a mut Serializer {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Compound<'a>;
    type SerializeTuple = Compound<'a>;
    type SerializeTupleStruct = Compound<'a>;
    type SerializeTupleVariant = Compound<'a>;
    type SerializeMap = Compound<'a>;
    type SerializeStruct = Compound<'a>;
    type SerializeStructVariant = Compound<'a>;

    refuse_scalars! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str) serialize_bytes(&[u8])
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
        serialize_f32(f32) serialize_f64(f64)
    }

    forward_to_value! {
        serialize_none() -> ();
        serialize_some<T>(value: &T) -> ();
        serialize_unit() -> ();
        serialize_unit_struct(name: Name) -> ();
        serialize_unit_variant(name: Name, index: u32, variant: Name) -> ();
        serialize_newtype_variant<T>(name: Name, index: u32, variant: Name, value: &T) -> ();
        serialize_seq(length: Option<usize>) -> Compound<'a>;
        serialize_tuple(length: usize) -> Compound<'a>;
        serialize_tuple_struct(name: Name, length: usize) -> Compound<'a>;
        serialize_tuple_variant(name: Name, index: u32, variant: Name, length: usize) -> Compound<'a>;
        serialize_map(length: Option<usize>) -> Compound<'a>;
        serialize_struct(name: Name, length: usize) -> Compound<'a>;
        serialize_struct_variant(name: Name, index: u32, variant: Name, length: usize) -> Compound<'a>;
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: Name, value: &T) -> Result<()> {
        if let Layout::Model = self.layout {
            self.model = self.value().request(value)?;
            return Ok(());
        }
        self.value().serialize_newtype_struct(name, value)
    }
}

/// A `serde::Deserializer` that reads one value from a [`Model`].
///
/// serde does not tell a deserializer what type it is building, so that is named up front.
/// [`from_str`](crate::from_str) and its kin do all this in one call.
///
/// IGES does not describe its own structure, so `deserialize_any` is an error. To turn a file into
/// JSON or a `serde_json::Value`, serialize the [`Model`].
///
/// ```
/// use iges::entities::Point;
/// use serde::Deserialize;
///
/// let mut model = iges::Model::default();
/// model.add(&Point::new([1.0, 2.0, 3.0]))?;
/// let points = Vec::<Point>::deserialize(iges::Deserializer::new::<Vec<Point>>(&model))?;
/// assert_eq!(points[0].position, [1.0, 2.0, 3.0]);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Deserializer<'m> {
    layout: &'static Layout,
    model: &'m Model,
}

impl<'m> Deserializer<'m> {
    /// A deserializer for a value of type `T`.
    pub fn new<T: IgesModel>(model: &'m Model) -> Self {
        Self { layout: T::IGES_FILE, model }
    }
}

impl fmt::Debug for Deserializer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Deserializer").finish_non_exhaustive()
    }
}

impl Deserializer<'_> {
    /// Shares the entities out among the parts of the named type, and lets `read` build it.
    fn read<T>(self, read: impl FnOnce(ValueDeserializer<'_, '_>) -> Result<T>) -> Result<T> {
        let Self { layout, model } = self;
        let claims = claim_entities(layout, &model.header, model.source())?;
        let mut decoder = Decoder::new(model.source());
        read(decoder.file(layout, &model.header, &claims))
            .map_err(|error| model.catalog().with_type_name(error))
    }
}

macro_rules! forward_to_file {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value> {
            self.read(|file| file.$method($($argument,)* visitor))
        }
    )*};
}

impl<'de> serde::Deserializer<'de> for Deserializer<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(not_self_describing())
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: Name,
        visitor: V,
    ) -> Result<V::Value> {
        if let Layout::Model = self.layout {
            return handoff::offer(self.model.clone(), || visitor.visit_unit());
        }
        self.read(|file| file.deserialize_newtype_struct(name, visitor))
    }

    forward_to_file! {
        deserialize_option() deserialize_seq() deserialize_tuple(length: usize)
        deserialize_unit_struct(name: Name) deserialize_tuple_struct(name: Name, length: usize)
        deserialize_struct(name: Name, fields: &'static [Name]) deserialize_enum(name: Name, variants: &'static [Name])
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit map identifier
    }
}

/// The [`Model`] that `value` is written as, with no text in between.
///
/// ```
/// use iges::entities::Point;
///
/// let mut model = iges::to_model(&[Point::new([1.0, 2.0, 3.0])])?;
/// model.add(&Point::new([4.0, 5.0, 6.0]))?;
/// let points: Vec<Point> = iges::from_model(&model)?;
/// assert_eq!(points.len(), 2);
/// # Ok::<(), iges::Error>(())
/// ```
///
/// # Errors
/// If the value cannot be written rightly.
pub fn to_model<T: IgesModel + Serialize + ?Sized>(value: &T) -> Result<Model> {
    let mut serializer = Serializer::new::<T>();
    value
        .serialize(&mut serializer)
        .map_err(|error| serializer.model.catalog().with_type_name(error))?;
    Ok(serializer.into_model())
}

/// Reads a whole [`Model`] as a `T`, as [`from_str`](crate::from_str) reads a file.
///
/// # Errors
/// If the entities that `T` claims do not fit it.
pub fn from_model<T: IgesModel + DeserializeOwned>(model: &Model) -> Result<T> {
    T::deserialize(Deserializer::new::<T>(model))
}

impl Model {
    /// As [`from_model`], without a copy if `T` is a model.
    pub(crate) fn into_value<T: IgesModel + DeserializeOwned>(self) -> Result<T> {
        let mut records = Some(self);
        T::iges_from_records(&mut records)
            .map_or_else(|| from_model(&records.unwrap_or_default()), Ok)
    }
}
