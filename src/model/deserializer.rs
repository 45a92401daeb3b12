//! The public `serde::Deserializer`, which reads a typed value from a model.

use std::fmt;

use serde::de::{DeserializeOwned, Visitor};

use super::Model;
use crate::claim::is_tree;
use crate::de::{Decoder, claim_entities, not_self_describing, require_millimeters};
use crate::error::{Error, Result};
use crate::layout::{IgesModel, Layout};
use crate::record::{Cell, handoff};

type Name = &'static str;

/// A `serde::Deserializer` that reads one value from a [`Model`].
///
/// serde does not tell a deserializer what type it is building, so that is named up front.
/// [`from_str`](crate::from_str) and the functions like it do all this in one call. Only they can
/// read a type with `from`, because serde does not let a deserializer build the value itself.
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
    /// Assigns the entities to the fields of the named type, and lets `read` build the value.
    fn read<T>(self, read: impl FnOnce(&mut Decoder<'_>) -> Result<T>) -> Result<T> {
        let mut claims = Vec::new();
        let outcome = self.open(&mut claims).and_then(|mut decoder| read(&mut decoder));
        outcome.map_err(|error| self.model.catalog().with_type_name(error))
    }

    /// A decoder at the start of the file. `claims` is room for the pointers that it reads.
    fn open<'d>(&'d self, claims: &'d mut Vec<Cell>) -> Result<Decoder<'d>> {
        let Self { layout, model } = *self;
        let mut decoder = Decoder::new(model.source());
        if !is_tree(layout) {
            *claims = claim_entities(layout, &model.header, model.source())?;
            decoder.begin_file(&model.header, claims);
            return Ok(decoder);
        }

        let assignment = model.search_file(layout, &mut decoder.claimer())?;
        if !assignment.plan.has_header() {
            require_millimeters(&model.header)?;
        }
        decoder.begin_file(&model.header, &[]);
        decoder.supply_file(assignment)?;
        Ok(decoder)
    }
}

macro_rules! forward_to_file {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value> {
            self.read(|decoder| decoder.deserializer(self.layout).$method($($argument,)* visitor))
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
        // A `Model` is records already, so it is handed over whole.
        if let Layout::Model = self.layout {
            return handoff::offer(self.model.clone(), || visitor.visit_unit());
        }
        self.read(|decoder| {
            decoder.deserializer(self.layout).deserialize_newtype_struct(name, visitor)
        })
    }

    forward_to_file! {
        deserialize_option() deserialize_seq() deserialize_map() deserialize_tuple(length: usize)
        deserialize_unit_struct(name: Name) deserialize_tuple_struct(name: Name, length: usize)
        deserialize_struct(name: Name, fields: &'static [Name]) deserialize_enum(name: Name, variants: &'static [Name])
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit identifier
    }
}

/// Reads a whole [`Model`] as a `T`, as [`from_str`](crate::from_str) reads a file.
///
/// # Errors
/// If the entities that `T` claims do not fit it.
pub fn from_model<T: IgesModel + DeserializeOwned>(model: &Model) -> Result<T> {
    let deserializer = Deserializer::new::<T>(model);
    if let Layout::Model = T::IGES_FILE {
        return T::deserialize(deserializer);
    }
    deserializer.read(|decoder| decoder.read_whole(T::IGES_FILE, T::iges_fill_file))
}

impl Model {
    /// As [`from_model`], without a copy if `T` is a model.
    pub(crate) fn into_value<T: IgesModel + DeserializeOwned>(self) -> Result<T> {
        let mut model = Some(self);
        // This takes the model out of the `Option` only if it returns it.
        match T::iges_from_records(&mut model) {
            Some(value) => Ok(value),
            None => from_model(&model.unwrap_or_default()),
        }
    }
}
