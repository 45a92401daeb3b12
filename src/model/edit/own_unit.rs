//! Entities whose lengths are not in the header's unit.
//!
//! Units Data (316) that is attached to an entity gives the unit of that entity's own reals
//! (§4.77). A change of the header's unit must leave them as they are.

use super::scale::unconvertible;
use crate::entities::UnitsData;
use crate::error::{EntityId, Result};
use crate::layout::Origin;
use crate::model::Graph;
use crate::record::Header;

/// For each entity, whether it has a unit of length of its own.
pub(super) struct OwnUnits(Vec<bool>);

impl OwnUnits {
    /// Finds the entities that have one. It fails if one of them could not be left as it is when
    /// the rest of the model is converted to `target`.
    pub fn of(graph: &Graph<'_>, target: &Header) -> Result<Self> {
        let model = graph.model;
        let mut owners = vec![false; graph.len()];

        for (id, data) in model.iter::<UnitsData>().flatten() {
            if data.length_unit().is_none() {
                continue;
            }
            for (owner, edge) in graph.inward(model.index(id.id())?) {
                owners[owner] |= matches!(edge.origin, Origin::Property(_));
            }
        }

        let own_units = Self(owners);
        for owner in (0..graph.len()).filter(|&index| own_units.has(index)) {
            if let Some(reason) = own_units.obstacle(graph, owner, target) {
                return Err(model.with_entity(EntityId::from_index(owner), unconvertible(reason)));
            }
        }
        Ok(own_units)
    }

    pub fn has(&self, index: usize) -> bool {
        self.0[index]
    }

    /// Why the rest of the model cannot be converted around `owner`, if it cannot.
    fn obstacle(&self, graph: &Graph<'_>, owner: usize, target: &Header) -> Option<&'static str> {
        if graph.model.header().effective_scale() != target.effective_scale() {
            return Some("it has a unit of its own (316), and the model's scale would change");
        }

        // The nodes that results name, and the entities that a table names, are not its parts.
        let is_data = matches!(graph.entity_type(owner), 138 | 146 | 148 | 322 | 406 | 418);
        let has_part_without_unit = graph
            .outward_uses(owner)
            .any(|(part, edge)| matches!(edge.origin, Origin::Parameter(_)) && !self.has(part));
        if has_part_without_unit && !is_data {
            return Some("its own unit (316) may or may not be meant for its parts");
        }

        // A trim or an offset gives parameters of what it lies on, and those may be lengths.
        let is_parameterized = graph.inward(owner).any(|(user, edge)| {
            let is_offset = matches!(graph.entity_type(user), 130 | 140);
            is_offset || matches!(edge.name, "surface" | "generatrix")
        });
        // A conic (104), a plane (108, 190), a cylinder (192) or a cone (194).
        let may_have_length_parameter = matches!(graph.entity_type(owner), 104 | 108 | 190..=194);
        if is_parameterized && may_have_length_parameter {
            return Some("it has a unit of its own (316), and other entities use its parameters");
        }
        None
    }
}
