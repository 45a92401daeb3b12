//! Associativities (402) that group entities. Their members stand on their own, and no matrix moves
//! them.

use iges_derive::{IgesEntity, IgesParams};
use serde::{Deserialize, Serialize};

use super::{AssociativityDefinition, Dimension, Entity, Transform};
use crate::record::{Param, Ref};

/// Entities that belong together.
///
/// Type 402, forms 1, 7, 14, 15.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, forms = [1, 7, 14, 15], title = "Group", ignore_transform)]
pub struct Group {
    /// Whether they are ordered, and whether they point back. The writer adds the back-pointers.
    #[iges(form)]
    pub form: GroupForm,
    /// At least one.
    #[iges(link = Logical, back_pointer = form == 1 || form == 14)]
    pub members: Vec<Ref<Entity>>,
}

/// The form of a [`Group`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, IgesParams)]
pub enum GroupForm {
    /// Unordered, with back-pointers.
    Unordered = 1,
    /// Unordered without back pointers.
    UnorderedWithoutBackPointers = 7,
    /// Ordered, with back-pointers.
    Ordered = 14,
    /// Ordered without back pointers.
    OrderedWithoutBackPointers = 15,
}

/// One parent and its children.
///
/// Type 402, form 9. Old files use it for a bounded [`Plane`](super::Plane) and its holes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 9, title = "Single Parent", ignore_transform)]
pub struct SingleParent {
    /// The parent.
    #[iges(count(np = 1, nc = children.len()), link = Logical, back_pointer)]
    pub parent: Ref<Entity>,
    /// At least one.
    #[iges(len = nc, link = Logical, back_pointer)]
    pub children: Vec<Ref<Entity>>,
}

/// The names by which other files refer to entities in this one.
///
/// Type 402, form 12.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 12, title = "External Reference File Index", ignore_transform)]
pub struct ExternalIndex {
    /// The names are unique.
    pub entries: Vec<NamedEntity>,
}

/// The obsolete forerunner of [`ExternalIndex`].
///
/// Type 402, form 2.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 2, title = "External Logical Reference File Index", ignore_transform)]
pub struct ExternalLogicalIndex {
    /// The names are unique.
    pub entries: Vec<NamedEntity>,
}

/// An entity that other files can refer to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct NamedEntity {
    /// The name that they use.
    pub name: String,
    /// The entity.
    #[iges(link = Logical)]
    pub entity: Ref<Entity>,
}

/// A dimension, and the geometry that it measures. [`DimensionAnchors`] supersedes it.
///
/// Type 402, form 13.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 13, title = "Dimensioned Geometry", ignore_transform)]
pub struct DimensionedGeometry {
    /// The dimension.
    #[iges(count(nd = 1, ng = geometry.len()), link = Logical, back_pointer)]
    pub dimension: Ref<Dimension>,
    /// What it measures.
    #[iges(len = ng, link = Logical)]
    pub geometry: Vec<Ref<Entity>>,
}

/// A dimension, and the points on the geometry that it measures.
///
/// Type 402, form 21.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 21, title = "Dimensioned Geometry")]
#[iges(subordinate = Physical, usage = Definition, ignore_transform)]
pub struct DimensionAnchors {
    /// The dimension.
    #[iges(count(nd = 1, ng = anchors.len()), link = Logical, back_pointer)]
    pub dimension: Ref<Dimension>,
    /// The standard's code: 0 to 3 for an angle, 4 to 8 for a distance, otherwise 0.
    pub orientation: i32,
    /// In radians.
    pub angle: f64,
    /// At least one.
    #[iges(len = ng)]
    pub anchors: Vec<Anchor>,
}

/// A point that a dimension measures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesParams)]
#[serde(deny_unknown_fields)]
pub struct Anchor {
    /// What the point is on. Only the last anchor may lack it.
    #[iges(link = Logical)]
    pub geometry: Option<Ref<Entity>>,
    /// The standard's code for where on it, from 0 to 5.
    pub location: i32,
    /// The point.
    #[iges(length)]
    pub point: [f64; 3],
}

/// Entities that lie in one plane.
///
/// Type 402, form 16.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, form = 16, title = "Planar", usage = Parametric, ignore_transform)]
pub struct PlanarGroup {
    /// It maps the XY plane to theirs. It moves nothing.
    #[iges(count(ntr = 1, n = members.len()), link = Logical)]
    pub plane: Option<Ref<Transform>>,
    /// The entities.
    #[iges(len = n, link = Logical)]
    pub members: Vec<Ref<Entity>>,
}

/// An associativity that an [`AssociativityDefinition`] describes.
///
/// Type 402, forms 5001 to 9999. Only the definition says which values are pointers and where they
/// end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[serde(deny_unknown_fields)]
#[iges(entity = 402, forms = 5001..=9999, title = "Associativity Instance", ignore_transform)]
pub struct PrivateAssociativity {
    /// The form of the definition.
    #[iges(form)]
    pub form: u32,
    /// The definition. The standard requires it.
    #[iges(structure)]
    pub definition: Option<Ref<AssociativityDefinition>>,
    /// The number of entries in each class, and then the entries.
    #[iges(rest)]
    pub params: Vec<Param>,
}
