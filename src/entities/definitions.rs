//! Definitions that other entities point to: colors, fonts, units, macros and attribute tables.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{Font, LineFont, Subfigure, TextStyle, Transform};
use crate::record::{Param, Ref};

/// An entity that was deleted, and keeps its place so that no other is renumbered.
///
/// Type 0, any form.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 0, forms = -9_999_999..=99_999_999, title = "Null", ignore_transform)]
pub struct Null {
    /// Arbitrary.
    #[iges(form)]
    pub form: i32,
    /// Arbitrary. Unlike any other entity's, they include the record's first field.
    #[iges(rest)]
    pub params: Vec<Param>,
}

/// A color.
///
/// Type 314, form 0. A [`Color`](crate::Color) field writes one of these for you.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 314, title = "Color Definition")]
#[iges(subordinate = Independent, usage = Definition, ignore_transform)]
pub struct ColorDefinition {
    /// Red, green and blue, each from 0 to 100.
    pub percent: [f64; 3],
    /// It may be empty.
    pub name: String,
}

/// A standard color, or a pointer to a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum ColorCode {
    /// Unspecified.
    Unspecified = 0,
    /// Black.
    Black = 1,
    /// Red.
    Red = 2,
    /// Green.
    Green = 3,
    /// Blue.
    Blue = 4,
    /// Yellow.
    Yellow = 5,
    /// Magenta.
    Magenta = 6,
    /// Cyan.
    Cyan = 7,
    /// White.
    White = 8,
    /// A color that the file defines.
    #[iges(negated)]
    Defined(Ref<ColorDefinition>),
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// A line font that repeats a figure along the curve.
///
/// Type 304, form 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 304, form = 1, title = "Line Font Definition")]
#[iges(subordinate = Independent, usage = Definition, line_font = 1)]
pub struct TemplateLineFont {
    /// Whether the figure turns with the curve.
    pub follows_tangent: bool,
    /// The figure.
    pub figure: Ref<Subfigure>,
    /// The distance from one figure to the next.
    #[iges(length)]
    pub spacing: f64,
    /// The scale of the figure.
    pub scale: f64,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A line font of dashes and gaps.
///
/// Type 304, form 2.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 304, form = 2, title = "Line Font Definition")]
#[iges(subordinate = Independent, usage = Definition, line_font = 1)]
pub struct PatternLineFont {
    /// The length of each segment.
    #[iges(length)]
    pub lengths: Vec<f64>,
    /// Hexadecimal digits, with a set bit for each drawn segment. The lowest bit is the last
    /// segment.
    pub pattern: String,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A standard line font, or a pointer to a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum LineFontCode {
    /// Unspecified.
    Unspecified = 0,
    /// Solid.
    Solid = 1,
    /// Dashed.
    Dashed = 2,
    /// Phantom.
    Phantom = 3,
    /// Centerline.
    Centerline = 4,
    /// Dotted.
    Dotted = 5,
    /// A font that the file defines.
    #[iges(negated)]
    Defined(Ref<LineFont>),
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// A font whose characters are strokes on a grid.
///
/// Type 310, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 310, title = "Text Font Definition")]
#[iges(subordinate = Independent, usage = Definition, ignore_transform)]
pub struct TextFont {
    /// The number that stands for it.
    pub code: i32,
    /// Its name.
    pub name: String,
    /// The font that has the characters which this one lacks.
    pub supersedes: Font,
    /// The grid units in the height of the text.
    pub grid_height: u32,
    /// At least one.
    pub characters: Vec<Glyph>,
}

/// One character of a [`TextFont`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct Glyph {
    /// Its code.
    pub ascii: u32,
    /// The origin of the next character.
    pub advance: [i32; 2],
    /// The moves of the pen.
    pub strokes: Vec<Stroke>,
}

/// One move of the pen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct Stroke {
    /// Whether the pen is up.
    pub lifted: bool,
    /// Where it goes.
    pub to: [i32; 2],
}

/// How to show a string that another entity holds.
///
/// Type 312, forms 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 312, forms = 0..=1, title = "Text Display Template")]
#[iges(subordinate = Independent, usage = Definition, hierarchy = Parent)]
pub struct TextTemplate {
    /// Whether `position` is an offset from that entity.
    #[iges(form)]
    pub incremental: bool,
    /// The width and height of a character.
    #[iges(length)]
    pub character_size: [f64; 2],
    /// The font and orientation.
    pub style: TextStyle,
    /// The lower left corner of the text.
    #[iges(length)]
    pub position: [f64; 3],
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The units of the reals in the entities that have this as a property.
///
/// Type 316, form 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 316, title = "Units Data")]
#[iges(subordinate = Independent, usage = Definition, ignore_transform)]
pub struct UnitsData {
    /// At least one.
    pub units: Vec<UnitDefinition>,
}

impl UnitsData {
    /// The unit that it gives to lengths, if it gives them one.
    pub(crate) fn length_unit(&self) -> Option<&UnitDefinition> {
        self.units.iter().find(|unit| unit.quantity.trim().eq_ignore_ascii_case("LENGTH"))
    }
}

/// The unit of one quantity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct UnitDefinition {
    /// LENGTH, MASS, TIME, CURRENT, TEMPERATURE, AMOUNT, INTENSITY, PLANE or SOLID.
    pub quantity: String,
    /// The standard's abbreviation, such as KG.
    pub unit: String,
    /// A multiple of that unit.
    pub factor: f64,
}

/// The structure of the [`PrivateAssociativity`](super::PrivateAssociativity) that has the same form.
///
/// Type 302, forms 5001 to 9999.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 302, forms = 5001..=9999, title = "Associativity Definition")]
#[iges(subordinate = Independent, usage = Definition, ignore_transform)]
pub struct AssociativityDefinition {
    /// The form that it defines.
    #[iges(form)]
    pub form: u32,
    /// The lists that an instance holds.
    pub classes: Vec<AssociativityClass>,
}

/// One list of a private associativity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct AssociativityClass {
    /// Whether the entities in it point back.
    pub back_pointers: BackPointers,
    /// Whether the order of its entries matters.
    pub order: ClassOrder,
    /// What one entry is made of.
    pub items: Vec<ItemKind>,
}

/// Whether the members of a class point back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum BackPointers {
    /// Required.
    Required = 1,
    /// Not required.
    NotRequired = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// Whether the order of a class matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum ClassOrder {
    /// Ordered.
    Ordered = 1,
    /// Unordered.
    Unordered = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// What one item of a class holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum ItemKind {
    /// Pointer.
    Pointer = 1,
    /// Value.
    Value = 2,
    /// A value, or a negated pointer.
    ValueOrPointer = 3,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// A program that defines an entity type. It is kept as text, and is not run.
///
/// Type 306, form 0. Its instances, of types 600 to 699 and 10000 to 99999, are read as
/// [`Entity::Raw`](super::Entity::Raw).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 306, title = "Macro Definition")]
#[iges(subordinate = Independent, usage = Definition, ignore_transform)]
pub struct MacroDefinition {
    /// One [`Param::Verbatim`] for each, from `MACRO,...` to `ENDM`. Some programs write ordinary
    /// strings instead.
    #[iges(rest)]
    pub statements: Vec<Param>,
}
