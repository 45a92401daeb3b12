//! A shape as serde data: a whole file, or one field of a type that derives `IgesModel`.
//!
//! A shape is many entities, which serde's data model cannot carry. So it goes through serde as a
//! newtype. Our own serializer and deserializer exchange its records through [`handoff`], and every
//! other format finds a [`Model`] inside the newtype.

use std::collections::HashSet;
use std::fmt;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use super::{ExportOptions, ImportOptions, Shape};
use crate::de::{Leftovers, Limits};
use crate::error::EntityId;
use crate::layout::{IgesModel, Layout};
use crate::model::Model;
use crate::record::{Header, Store, handoff};
use crate::ser::Splice;

/// A shape together with the options for writing it; see [`Shape::with_options`].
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
    /// Pairs this shape with `options`, which are used wherever it is serialized.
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
        let contents = NewtypeContents { shape: self, options: ExportOptions::new() };
        serializer.serialize_newtype_struct("Shape", &contents)
    }
}

impl Serialize for ShapeWithOptions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let contents = NewtypeContents { shape: &self.shape, options: self.options };
        serializer.serialize_newtype_struct("Shape", &contents)
    }
}

/// What a serializer finds inside the newtype.
struct NewtypeContents<'a> {
    shape: &'a Shape,
    options: ExportOptions,
}

impl Serialize for NewtypeContents<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_handed_off = handoff::give(|| splice(self.shape.clone(), self.options));
        if is_handed_off {
            return serializer.serialize_unit();
        }

        let model = self.options.export(Header::default(), self.shape);
        model.map_err(ser::Error::custom)?.serialize(serializer)
    }
}

/// Returns the function that our serializer calls to add the shape's records to its store.
fn splice(mut shape: Shape, options: ExportOptions) -> Splice {
    Box::new(move |store: &mut Store, field_level: Option<u32>| {
        if let Some(level) = field_level
            && shape.attributes().levels.is_empty()
        {
            shape = shape.with_level(level);
        }

        // The exporter writes to a model, so the store is lent to one, and taken back even after
        // an error.
        let mut model =
            Model::from_store(Header::default(), std::mem::take(store), Limits::default());
        let requirements = if shape.leaves().next().is_some() {
            options.write(&mut model, &shape).map(|(_, requirements)| Some(requirements))
        } else {
            // Like an empty list, an empty shape in a field writes nothing and is not an error.
            Ok(None)
        };
        *store = model.into_store();
        requirements
    })
}

/// Imports the visible roots that no other field claims, and keeps the file's own unit. It is an
/// error if any geometry is lost.
impl<'de> Deserialize<'de> for Shape {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct("Shape", ShapeVisitor)
    }
}

struct ShapeVisitor;

impl<'de> Visitor<'de> for ShapeVisitor {
    type Value = Shape;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the entities of a shape")
    }

    /// Our deserializer calls this, once it has handed off the records.
    fn visit_unit<E: de::Error>(self) -> Result<Shape, E> {
        let Some(Leftovers { header, store, limits, ids }) = handoff::take() else {
            return Err(E::invalid_type(de::Unexpected::Unit, &self));
        };
        let model = Model::from_store(header, store, limits);
        let unclaimed: HashSet<EntityId> = ids.into_iter().collect();
        ImportOptions::import_field(&model, Some(&unclaimed)).map_err(E::custom)
    }

    /// Every other format calls this.
    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Shape, D::Error> {
        let model = Model::deserialize(deserializer)?;
        ImportOptions::import_field(&model, None).map_err(de::Error::custom)
    }
}
