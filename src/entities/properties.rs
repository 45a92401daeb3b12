//! General properties (406). An entity lists its properties in its second trailing group; one that
//! none lists applies to its level.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::Entity;
use crate::record::{Param, Ref};

/// The levels of an entity that is on several. Its directory entry points here.
///
/// Type 406, form 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 1, title = "Definition Levels", ignore_transform)]
pub struct DefinitionLevels {
    /// The levels.
    pub levels: Vec<u32>,
}

/// What the level in its own directory entry is for.
///
/// Type 406, form 3.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 3, title = "Level Function")]
#[iges(subordinate = Independent, ignore_transform)]
pub struct LevelFunction {
    /// The sending system's code.
    #[iges(count(np = 2))]
    pub code: i32,
    /// The purpose in words.
    pub description: String,
}

/// For each attribute, whether a child's own value holds rather than its parent's.
///
/// Type 406, form 10.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 10, title = "Hierarchy", ignore_transform)]
pub struct HierarchyControl {
    /// The line font.
    #[iges(count(np = 6))]
    pub line_font: bool,
    /// The view.
    pub view: bool,
    /// The level.
    pub level: bool,
    /// The blank status.
    pub blanked: bool,
    /// The line weight.
    pub line_weight: bool,
    /// The color.
    pub color: bool,
}

/// A table of a physical property against any number of variables.
///
/// Type 406, form 11. Units are SI unless [`UnitsData`](super::UnitsData) is attached.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 11, title = "Tabular Data", ignore_transform)]
pub struct TabularData {
    /// The standard's code, such as 1 for Young's modulus, 5 for density and 12 for a nodal load.
    #[iges(count(np = 3 + variables.len() + samples.width() + values.len()))]
    pub property: u32,
    /// The values at each combination of samples.
    pub components: u32,
    /// What the property depends on.
    #[iges(count(ni = variables.len()), len = ni)]
    pub variables: Vec<Variable>,
    /// For each variable, the values at which the table is given.
    #[iges(len = ni, lengths_first)]
    pub samples: Vec<Vec<f64>>,
    /// `components` values for each combination of samples.
    #[iges(len = np - 3 - ni - samples.width())]
    pub values: Vec<f64>,
}

/// What [`TabularData`] depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum Variable {
    /// Temperature.
    Temperature = 1,
    /// Pressure.
    Pressure = 2,
    /// Relative humidity.
    RelativeHumidity = 3,
    /// Strain rate.
    StrainRate = 4,
    /// Velocity.
    Velocity = 5,
    /// Acceleration.
    Acceleration = 6,
    /// Time.
    Time = 7,
    /// Strain.
    Strain = 8,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// The files that this one refers to directly.
///
/// Type 406, form 12.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 12, title = "External Reference File List", ignore_transform)]
pub struct ExternalFiles {
    /// Each file's own name for itself.
    pub files: Vec<String>,
}

/// A trade size, such as a wire gauge.
///
/// Type 406, form 13.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 13, title = "Nominal Size", ignore_transform)]
pub struct NominalSize {
    /// The size.
    #[iges(count(np = 2 + standard.is_some()))]
    pub size: f64,
    /// What it is measured in, such as AWG, IPS or OD.
    pub name: String,
    /// The standard that defines it.
    #[iges(when = np >= 3)]
    pub standard: Option<String>,
}

/// The specification of a flow line.
///
/// Type 406, form 14.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 14, title = "Flow Line Specification", ignore_transform)]
pub struct FlowLineSpecification {
    /// Its name, and then any modifiers.
    pub strings: Vec<String>,
}

/// An entity's name.
///
/// Type 406, form 15. A field marked `#[iges(name)]` writes one of these for you.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 15, title = "Name", ignore_transform)]
pub struct Name {
    /// The name.
    #[iges(count(np = 1))]
    pub name: String,
}

/// A line font from the standard's longer list.
///
/// Type 406, form 19.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 19, title = "Line Font", ignore_transform)]
pub struct LineFontPattern {
    /// The standard's code.
    #[iges(count(np = 1))]
    pub pattern: u32,
}

/// Whether an entity is highlighted.
///
/// Type 406, form 20.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 20, title = "Highlight", ignore_transform)]
pub struct Highlight {
    /// Whether it is.
    #[iges(count(np = 1))]
    pub highlighted: bool,
}

/// Whether an entity can be picked on a display.
///
/// Type 406, form 21.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 21, title = "Pick", ignore_transform)]
pub struct Pick {
    /// Whether it cannot.
    #[iges(count(np = 1))]
    pub unpickable: bool,
}

/// A named list of values of any types.
///
/// Type 406, form 27.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 27, title = "Generic Data")]
#[iges(subordinate = Physical, usage = Definition, ignore_transform)]
pub struct GenericData {
    /// Its name.
    #[iges(count(np = 2 + 2 * values.len()))]
    pub name: String,
    /// The values.
    pub values: Vec<GenericValue>,
}

/// One value of [`GenericData`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum GenericValue {
    /// No value. It still has a field.
    Void(Param) = 0,
    /// An integer.
    Integer(i64) = 1,
    /// A real.
    Real(f64) = 2,
    /// A string.
    String(String) = 3,
    /// A pointer.
    Pointer(Option<Ref<Entity>>) = 4,
    /// A type that the standard leaves unused.
    Unused(Param) = 5,
    /// A truth value.
    Logical(bool) = 6,
}

/// Whether a curve or surface is closed.
///
/// Type 406, form 36.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, form = 36, title = "Closure")]
#[iges(subordinate = Physical, usage = Structure, ignore_transform)]
pub struct Closure {
    /// For a curve, or for a surface in u.
    #[iges(count(np = 1 + v.is_some()))]
    pub u: ClosureKind,
    /// For a surface in v.
    #[iges(when = np >= 2)]
    pub v: Option<ClosureKind>,
}

/// Whether something is closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum ClosureKind {
    /// Unspecified.
    Unspecified = 0,
    /// Closed.
    Closed = 1,
    /// Closed, and it does not cross itself.
    SimpleClosed = 2,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// A property that the sending system defines.
///
/// Type 406, forms 5001 to 9999.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 406, forms = 5001..=9999, title = "Property", ignore_transform)]
pub struct PrivateProperty {
    /// Which property it is.
    #[iges(form)]
    pub form: u32,
    /// Its values.
    pub values: Vec<Param>,
}
