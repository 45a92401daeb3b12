//! Subfigures, their instances, and references to other files.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{Entity, Transform};
use crate::record::Ref;

/// A part that is defined once and used many times.
///
/// Type 308, form 0. It shows only through its instances. Give each a name of its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 308, title = "Subfigure Definition", usage = Definition)]
pub struct Subfigure {
    /// 0 if no member is an instance; otherwise one more than the deepest definition used.
    pub depth: u32,
    /// Its name.
    pub name: String,
    /// At least one.
    pub members: Vec<Ref<Entity>>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// One use of a [`Subfigure`].
///
/// Type 408, form 0. It is scaled, then moved by `transform`, then translated; so `transform` does
/// not turn `translation`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 408, title = "Singular Subfigure Instance")]
pub struct SubfigureInstance {
    /// The part, or an [`ExternalReference`] that stands for it.
    pub definition: Ref<Subfigure>,
    /// Where its origin goes.
    #[iges(length, default = 0.0)]
    pub translation: [f64; 3],
    /// Its scale.
    #[iges(default = 1.0)]
    pub scale: f64,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// Copies of an entity on a grid.
///
/// Type 412, form 0. Positions count from 1 at the lower left, up each column in turn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 412, title = "Rectangular Array Subfigure Instance")]
pub struct RectangularArray {
    /// What is copied.
    pub base: Ref<Entity>,
    /// The scale of each copy.
    #[iges(default = 1.0)]
    pub scale: f64,
    /// The lower left position.
    #[iges(length)]
    pub corner: [f64; 3],
    /// The number of columns.
    pub columns: u32,
    /// The number of rows.
    pub rows: u32,
    /// The distance between columns, and between rows.
    #[iges(length)]
    pub spacing: [f64; 2],
    /// In radians. It turns the grid, not the copies.
    pub rotation: f64,
    /// Whether `positions` lists those left out, rather than those shown.
    #[iges(count(lc = positions.len()))]
    pub all_but: bool,
    /// If it is empty, all are shown.
    #[iges(len = lc)]
    pub positions: Vec<u32>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// Copies of an entity round a circle.
///
/// Type 414, form 0. Positions count from 1, counter-clockwise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 414, title = "Circular Array Subfigure Instance")]
pub struct CircularArray {
    /// What is copied.
    pub base: Ref<Entity>,
    /// The number of positions.
    pub count: u32,
    /// The center of the circle.
    #[iges(length)]
    pub center: [f64; 3],
    /// Its radius.
    #[iges(length)]
    pub radius: f64,
    /// The first position, in radians.
    pub start_angle: f64,
    /// From one position to the next, in radians.
    pub step_angle: f64,
    /// Whether `positions` lists those left out, rather than those shown.
    #[iges(count(lc = positions.len()))]
    pub all_but: bool,
    /// If it is empty, all are shown.
    #[iges(len = lc)]
    pub positions: Vec<u32>,
    /// The matrix that places it.
    #[iges(transform)]
    pub transform: Option<Ref<Transform>>,
}

/// A definition or entity that is in another file. It is not followed.
///
/// Type 416, forms 0 to 4.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 416, forms = 0..=4, title = "External Reference", ignore_transform)]
pub struct ExternalReference {
    /// What it refers to.
    #[iges(form)]
    pub form: ExternalForm,
    /// The other file's own name for itself, or the library.
    #[iges(when = form != 3)]
    pub file: String,
    /// The name of the entity there.
    #[iges(when = form != 1)]
    pub name: String,
}

/// The form of an [`ExternalReference`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum ExternalForm {
    /// One definition in a file.
    Definition = 0,
    /// A whole file, with no `name`.
    File = 1,
    /// A logical link to an entity in a file.
    Entity = 2,
    /// A definition in the receiving system, with no `file`.
    Native = 3,
    /// A definition in a library of the receiving system.
    NativeLibrary = 4,
}
