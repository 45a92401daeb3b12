//! What each entity points to.

use super::Model;
use crate::error::EntityId;
use crate::layout::{Edge, Link, Origin, Scope};

/// One pointer from an entity; see [`Model::pointers`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pointer {
    /// The entity that it names, which a faulty file may lack.
    pub target: EntityId,
    /// Where it stands.
    pub place: PointerPlace,
    /// The name of the field that holds it, such as `surface` or `transform`.
    pub field: &'static str,
    /// What it makes of its target.
    pub link: Link,
}

/// Where a pointer stands. Parameters are numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PointerPlace {
    /// Among the entity's own parameters.
    Parameter(usize),
    /// In the first trailing group: an associativity, note or text template.
    Associativity(usize),
    /// In the second trailing group: a property or attribute table.
    Property(usize),
    /// In the directory entry.
    Directory,
}

impl From<Edge> for Pointer {
    fn from(edge: Edge) -> Self {
        let place = match edge.origin {
            Origin::Parameter(at) => PointerPlace::Parameter(at + 1),
            Origin::Associativity(at) => PointerPlace::Associativity(at + 1),
            Origin::Property(at) => PointerPlace::Property(at + 1),
            Origin::Directory => PointerPlace::Directory,
        };
        Self { target: edge.target, place, field: edge.name, link: edge.link }
    }
}

impl Model {
    /// Every pointer from an entity: in its parameters, its trailing groups and its directory entry.
    ///
    /// Where [`Model::is_opaque`] is true, the parameters may hide more.
    pub fn pointers(&self, id: impl Into<EntityId>) -> Vec<Pointer> {
        self.edges(id.into()).0.into_iter().map(Pointer::from).collect()
    }

    /// Whether pointers in the entity's parameters cannot be told from integers, because its
    /// layout is unknown, comes from another entity, or is not followed.
    pub fn is_opaque(&self, id: impl Into<EntityId>) -> bool {
        self.edges(id.into()).1
    }

    fn edges(&self, id: EntityId) -> (Vec<Edge>, bool) {
        let mut edges = Vec::new();
        let is_opaque = self.store().get(id).is_some_and(|record| {
            !self.catalog().edges(record, self.len(), &mut Scope::default(), &mut edges)
        });
        (edges, is_opaque)
    }
}
