//! A shape as a whole file, or as one field of a model.

use std::fmt;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use super::{ExportOptions, ImportOptions, Shape};
use crate::de::{Leftovers, Limits};
use crate::layout::{IgesModel, Layout};
use crate::model::Model;
use crate::record::{Header, Store, handoff};
use crate::ser::Splice;

/// A shape with the options to write it by; see [`Shape::with_options`].
///
/// Like a [`Shape`], which takes the default options, it can be a whole file or a field of a type
/// that derives `IgesModel`. In other serde formats, both take the form of the [`Model`] that they
/// are written as.
///
/// ```
/// use iges::entities::Point;
/// use iges::shape::{Curve, ExportOptions, Mode, Profile, Shape, ShapeWithOptions};
/// use iges::{Header, IgesModel, Unit};
/// use serde::Serialize;
///
/// #[derive(Serialize, IgesModel)]
/// struct Fixture {
///     header: Header,
///     probes: Vec<Point>,
///     #[iges(level = 2)]
///     base: ShapeWithOptions,
/// }
///
/// let disc = Profile::new(Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 4.0)?).extrude([0.0, 0.0, 1.0])?;
/// let base = Shape::from(disc).with_options(ExportOptions::new().mode(Mode::Faces));
/// let probes = vec![Point::new([0.0, 0.0, 2.0])];
/// let text = iges::to_string(&Fixture { header: Header::new("fixture", Unit::Inch), probes, base })?;
/// assert!(text.contains("\n116,") && text.contains("\n144,"));
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ShapeWithOptions {
    shape: Shape,
    options: ExportOptions,
}

impl Shape {
    /// This shape, to be written by `options` wherever it is serialized.
    pub fn with_options(self, options: ExportOptions) -> ShapeWithOptions {
        ShapeWithOptions { shape: self, options }
    }
}

impl IgesModel for Shape {
    const IGES_FILE: &'static Layout = &Layout::Shape;
}

impl IgesModel for ShapeWithOptions {
    const IGES_FILE: &'static Layout = &Layout::Shape;
}

impl Serialize for Shape {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct("Shape", &Outgoing(self, ExportOptions::new()))
    }
}

impl Serialize for ShapeWithOptions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct("Shape", &Outgoing(&self.shape, self.options))
    }
}

struct Outgoing<'a>(&'a Shape, ExportOptions);

impl Serialize for Outgoing<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if handoff::give(|| splice(self.0.clone(), self.1)) {
            return serializer.serialize_unit();
        }
        self.1.export(Header::default(), self.0).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

fn splice(mut shape: Shape, options: ExportOptions) -> Splice {
    Box::new(move |store: &mut Store, level: Option<u32>| {
        if let Some(level) = level.filter(|_| shape.attributes().levels.is_empty()) {
            shape = shape.with_level(level);
        }
        let mut model =
            Model::from_store(Header::default(), std::mem::take(store), Limits::default());
        // An empty field is no fault, as an empty list is none.
        let needs = shape.leaves().next().map(|_| options.write(&mut model, &shape)).transpose();
        *store = model.into_store();
        needs.map(|needs| needs.map(|(_, needs)| needs))
    })
}

/// It takes the visible roots that no other field claims, with their numbers as they are in the
/// file. Any loss is an error.
impl<'de> Deserialize<'de> for Shape {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct("Shape", Incoming)
    }
}

struct Incoming;

impl<'de> Visitor<'de> for Incoming {
    type Value = Shape;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the entities of a shape")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Shape, E> {
        let Leftovers { header, store, limits, ids } =
            handoff::take().ok_or_else(|| E::invalid_type(de::Unexpected::Unit, &self))?;
        ImportOptions::import_field(
            &Model::from_store(header, store, limits),
            Some(&ids.into_iter().collect()),
        )
        .map_err(E::custom)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Shape, D::Error> {
        ImportOptions::import_field(&Model::deserialize(deserializer)?, None)
            .map_err(de::Error::custom)
    }
}
