//! The public `serde::Serializer`, which turns a typed value into a model.

use std::fmt;

use serde::Serialize;

use super::Model;
use crate::error::{Error, Result};
use crate::layout::{IgesModel, Layout};
use crate::ser::{Compound, RefPolicy, ValueSerializer};

/// A `serde::Serializer` that turns one value into a [`Model`].
///
/// serde does not tell a serializer what type it is walking, so that is named up front.
/// [`to_string`](crate::to_string) and the functions like it do all this in one call. Only they can
/// write a type with `into`, because serde does not show a serializer the value itself.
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
        let mut model = Model::default();
        model.encoder_state.ref_policy = RefPolicy::Refused;
        model.encoder().begin_file(T::IGES_FILE);
        Self { layout: T::IGES_FILE, model }
    }

    /// The model that was built. After an error it is incomplete, and so it is if its groups would
    /// take it past the most entities that a file can hold. [`to_model`] reports that too.
    pub fn into_model(mut self) -> Model {
        let _ = self.model.encoder().finish_file();
        self.model.encoder_state.ref_policy = RefPolicy::Checked;
        self.model.update_header();
        self.model
    }

    /// The serializer that does the work.
    fn value_serializer(&mut self) -> ValueSerializer<'_> {
        self.model.encoder().into_serializer(self.layout)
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
            self.value_serializer().$method($($argument),*)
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

    fn collect_map<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>>(
        self,
        entries: I,
    ) -> Result<()> {
        self.value_serializer().collect_map(entries)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: Name, value: &T) -> Result<()> {
        // A `Model` is records already, so it is taken whole.
        if let Layout::Model = self.layout {
            self.model = self.value_serializer().receive(value)?;
            return Ok(());
        }
        self.value_serializer().serialize_newtype_struct(name, value)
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
/// If the value cannot be written as valid IGES.
pub fn to_model<T: IgesModel + Serialize + ?Sized>(value: &T) -> Result<Model> {
    let mut serializer = Serializer::new::<T>();
    value.iges_convert_file(&mut serializer.model.encoder_state.converted);

    let outcome = if T::IGES_FILE.conversion().is_some() {
        serializer.value_serializer().write(value)
    } else {
        value.serialize(&mut serializer)
    };
    outcome
        .and_then(|()| serializer.model.encoder().finish_file())
        .map_err(|error| serializer.model.catalog().with_type_name(error))?;
    Ok(serializer.into_model())
}
