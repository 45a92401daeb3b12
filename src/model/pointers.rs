//! What each entity points to.

use super::Model;
use crate::error::EntityId;
use crate::layout::{GraphEdge, Link, Origin, Scope};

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
    /// Whether it makes its target a part of the entity, a member of it, or neither.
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

impl From<GraphEdge> for Pointer {
    fn from(edge: GraphEdge) -> Self {
        let place = match edge.origin {
            Origin::Parameter(position) => PointerPlace::Parameter(position + 1),
            Origin::Associativity(position) => PointerPlace::Associativity(position + 1),
            Origin::Property(position) => PointerPlace::Property(position + 1),
            Origin::Directory => PointerPlace::Directory,
        };
        Self { target: edge.target, place, field: edge.name, link: edge.link }
    }
}

impl Model {
    /// Every pointer from an entity: in its parameters, its trailing groups and its directory
    /// entry.
    ///
    /// Where [`Model::is_opaque`] is true, the parameters may hide more.
    pub fn pointers(&self, id: impl Into<EntityId>) -> Vec<Pointer> {
        let mut edges = Vec::new();
        if let Some(record) = self.store.get(id.into()) {
            self.catalog.edges(record, self.len(), &mut Scope::default(), &mut edges);
        }
        edges.into_iter().map(Pointer::from).collect()
    }

    /// Whether pointers in the entity's parameters cannot be told from integers. That is so if its
    /// layout is unknown or is defined by another entity, or if its parameters do not fit the
    /// layout.
    pub fn is_opaque(&self, id: impl Into<EntityId>) -> bool {
        let Some(record) = self.store.get(id.into()) else { return false };

        let are_all_known =
            self.catalog.edges(record, self.len(), &mut Scope::default(), &mut Vec::new());
        !are_all_known
    }
}
