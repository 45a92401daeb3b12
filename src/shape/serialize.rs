//! A shape, a body or a curve as serde data: a whole file, or a part of a model or a group.
//!
//! A shape is many entities, which serde's data model cannot carry. So it goes through serde as a
//! newtype. Our own serializer and deserializer exchange its records through [`handoff`], and every
//! other format finds a [`Model`] inside the newtype.

use std::collections::HashSet;
use std::fmt;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use super::export::Holder;
use super::import::import_occurrences;
use super::{Body, Content, Curve, ExportOptions, ImportOptions, Shape};
use crate::de::{Leftovers, SHAPE_NAME, ShapeSource};
use crate::error::{EntityId, Result};
use crate::layout::{
    EntityLayout, IgesEntity, IgesModel, IgesParams, Kind, Layout, Makeup, Nature, ShapeImport,
};
use crate::math::{Placement, Vec3};
use crate::model::Model;
use crate::record::{Header, handoff};
use crate::ser::{Splice, SpliceTarget, Spliced};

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

/// Makes each type an entity, which is the one that stands for its shape.
macro_rules! shape_entities {
    ($($type:ident),*) => {$(
        impl IgesParams for $type {
            const IGES_LAYOUT: &'static Layout = &Layout::Owned(Self::iges_kind);
        }

        impl IgesModel for $type {
            const IGES_FILE: &'static Layout = &Layout::Shape(Self::iges_kind);
        }

        impl IgesEntity for $type {
            fn iges_kind() -> &'static Kind {
                const { &Kind { name: stringify!($type), makeup: Makeup::One(SHAPE_LAYOUT), fill: None } }
            }

            fn iges_accepts(entity_type: i32, form: i32) -> bool {
                Self::iges_kind().accepts(entity_type, form)
            }
        }
    )*};
}

shape_entities!(Shape, ShapeWithOptions, Body, Curve);

/// It states no forms, so that its nature alone says which entities it accepts.
const SHAPE_LAYOUT: &EntityLayout = &EntityLayout {
    name: SHAPE_NAME,
    forms: &[],
    nature: Nature::Shape(&ShapeImport { import: import_occurrences }),
    ..EntityLayout::BASE
};

impl Serialize for Shape {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let contents = NewtypeContents { shape: self, options: ExportOptions::new() };
        serializer.serialize_newtype_struct(SHAPE_NAME, &contents)
    }
}

impl Serialize for ShapeWithOptions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let contents = NewtypeContents { shape: &self.shape, options: self.options };
        serializer.serialize_newtype_struct(SHAPE_NAME, &contents)
    }
}

/// As the [`Shape`] of this body.
impl Serialize for Body {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Shape::from(self.clone()).serialize(serializer)
    }
}

/// As the [`Shape`] of this curve.
impl Serialize for Curve {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Shape::from(self.clone()).serialize(serializer)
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
    Box::new(move |target: SpliceTarget<'_>| {
        if shape.leaves().next().is_none() {
            return Ok(None);
        }
        if let Some(level) = target.level
            && shape.attributes().levels.is_empty()
        {
            shape = shape.with_level(level);
        }

        let holder = if target.is_in_subfigure { Holder::Subfigure } else { Holder::Model };
        let (id, requirements) = Model::borrow_store(target.store, target.indexes, |model| {
            options.write(model, &shape, holder)
        })?;
        Ok(Some(Spliced { id, requirements }))
    })
}

/// Imports the visible roots that no other field claims, and keeps the file's own unit. It is an
/// error if any geometry is lost.
impl<'de> Deserialize<'de> for Shape {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let shape = deserializer.deserialize_newtype_struct(SHAPE_NAME, ShapeVisitor)?;
        Ok(shape.unwrap_or_else(|| Self::point([0.0; 3])))
    }
}

/// As a [`Shape`], which must hold just one solid or one face. Loose faces are not joined.
impl<'de> Deserialize<'de> for Body {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Some(shape) = deserializer.deserialize_newtype_struct(SHAPE_NAME, ShapeVisitor)? else {
            return Ok(Self::default());
        };
        match only_leaf(&shape) {
            Some((Content::Body(body), Placement::IDENTITY)) => Ok(body.clone()),
            Some((Content::Body(body), placement)) => Ok(body.transformed(&placement)),
            _ => Err(de::Error::custom("the geometry is not just one body; read a `Shape`")),
        }
    }
}

/// As a [`Shape`], which must hold just one curve.
impl<'de> Deserialize<'de> for Curve {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Some(shape) = deserializer.deserialize_newtype_struct(SHAPE_NAME, ShapeVisitor)? else {
            return Ok(Self::line_unchecked(Vec3::ZERO, Vec3::X));
        };
        match only_leaf(&shape) {
            Some((Content::Curve(curve), Placement::IDENTITY)) => Ok(curve.clone()),
            Some((Content::Curve(curve), placement)) => Ok(curve.transformed(&placement)),
            _ => Err(de::Error::custom("the geometry is not just one curve; read a `Shape`")),
        }
    }
}

/// The geometry in a shape, with its placement, if there is just one piece.
fn only_leaf(shape: &Shape) -> Option<(&Content, Placement)> {
    let mut leaves = shape.leaves();
    let first = leaves.next()?;
    leaves.next().is_none().then(|| (first.content(), first.placement()))
}

/// Reads a shape. It gives `None` for a part of a placeholder, where any value will do.
struct ShapeVisitor;

impl<'de> Visitor<'de> for ShapeVisitor {
    type Value = Option<Shape>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the entities of a shape")
    }

    /// Our deserializer calls this, once it has handed off the shape or its records.
    fn visit_unit<E: de::Error>(self) -> Result<Self::Value, E> {
        match handoff::take() {
            Some(ShapeSource::Placeholder) => Ok(None),
            Some(ShapeSource::Leftovers(leftovers)) => {
                import_leftovers(*leftovers).map(Some).map_err(E::custom)
            }
            Some(ShapeSource::Imported(shape)) => match shape.downcast() {
                Ok(shape) => Ok(Some(*shape)),
                Err(_) => Err(E::invalid_type(de::Unexpected::Unit, &self)),
            },
            None => Err(E::invalid_type(de::Unexpected::Unit, &self)),
        }
    }

    /// Every other format calls this.
    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Self::Value, D::Error> {
        let model = Model::deserialize(deserializer)?;
        ImportOptions::import_field(&model, None).map(Some).map_err(de::Error::custom)
    }
}

fn import_leftovers(Leftovers { header, store, limits, ids }: Leftovers) -> Result<Shape> {
    let model = Model::from_store(header, store, limits);
    let unclaimed: HashSet<EntityId> = ids.into_iter().collect();
    ImportOptions::import_field(&model, Some(&unclaimed))
}
