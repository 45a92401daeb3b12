//! Attribute tables.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{Entity, TextTemplate, Transform};
use crate::record::{Param, Ref};

/// The columns of a table of attributes, perhaps with one row of values.
///
/// Type 322, forms 0 to 2.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 322, forms = 0..=2, title = "Attribute Table Definition", usage = Definition)]
pub struct AttributeDefinition {
    /// Whether it holds values.
    #[iges(form)]
    pub form: AttributeForm,
    /// The table's name.
    pub name: String,
    /// The list that its attribute codes come from.
    pub list: AttributeList,
    /// At least one.
    pub attributes: Vec<Attribute>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// The form of an [`AttributeDefinition`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum AttributeForm {
    /// No values.
    Schema = 0,
    /// With values.
    WithValues = 1,
    /// Values, each with a text template.
    WithTemplates = 2,
}

/// A list of attribute codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum AttributeList {
    /// One that a Name property names.
    Named = 0,
    /// General.
    General = 1,
    /// Electrical.
    Electrical = 2,
    /// Architecture and construction.
    Construction = 3,
    /// Process plant.
    ProcessPlant = 4,
    /// Electrical manufacturing.
    ElectricalManufacturing = 5,
    /// A code that has no name here.
    #[iges(other)]
    Other(i32),
}

/// One column of an [`AttributeDefinition`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct Attribute {
    /// What it means, in the table's list.
    pub code: u32,
    /// Its type and values.
    pub data: AttributeData,
}

/// The type of an [`Attribute`], with its values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[repr(i32)]
pub enum AttributeData {
    /// No type. Each value still has a field.
    Void(AttributeValues<Param>) = 0,
    /// Integers.
    Integer(AttributeValues<i64>) = 1,
    /// Reals.
    Real(AttributeValues<f64>) = 2,
    /// Strings.
    String(AttributeValues<String>) = 3,
    /// Pointers.
    Pointer(AttributeValues<Option<Ref<Entity>>>) = 4,
    /// A type that the standard leaves unused.
    Unused(AttributeValues<Param>) = 5,
    /// Truth values.
    Logical(AttributeValues<bool>) = 6,
}

/// The values of an [`Attribute`], or in a schema how many an instance has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct AttributeValues<T> {
    /// Only for [`AttributeForm::Schema`].
    #[iges(when = form == 0, default = 1)]
    pub count: Option<u32>,
    /// Empty in a schema, or if the value is unknown.
    #[iges(when = form != 0, count(n = values.len(), default = 1), len = n)]
    pub values: Vec<AttributeValue<T>>,
}

/// One value of an [`Attribute`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct AttributeValue<T> {
    /// The value.
    pub value: T,
    /// How it is shown; only for [`AttributeForm::WithTemplates`].
    #[iges(when = form == 2)]
    pub template: Option<Ref<TextTemplate>>,
}

/// Rows of values for an [`AttributeDefinition`].
///
/// Type 422, forms 0 to 1. Only the definition says where they end, so any trailing pointer groups
/// are among `params`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 422, forms = 0..=1, title = "Attribute Table Instance", ignore_transform)]
pub struct AttributeInstance {
    /// Whether `params` starts with a number of rows, rather than being one row.
    #[iges(form)]
    pub is_table: bool,
    /// The schema. The standard requires it.
    #[iges(structure)]
    pub definition: Option<Ref<AttributeDefinition>>,
    /// The values, row by row.
    #[iges(rest)]
    pub params: Vec<Param>,
}
