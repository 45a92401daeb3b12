//! Cutting a model down to some of its entities.

use std::collections::BTreeMap;

use super::copy::Gaps;
use crate::entities::{Entity, Subfigure, SubfigureInstance, Transform};
use crate::error::{EntityId, ErrorKind, Report, Result};
use crate::layout::GraphEdge;
use crate::math::Placement;
use crate::model::graph::{mark_reachable, marked};
use crate::model::placement::is_placing;
use crate::model::surroundings::AncestorPlacements;
use crate::model::{Graph, Model};
use crate::record::{Ref, Store};

/// Entities that were taken from the parents that moved them, and were all in the same places.
struct Displaced {
    placements: Vec<Placement>,
    /// Their ids in the new model.
    members: Vec<EntityId>,
}

impl Model {
    /// A new model of these entities and all that they use, renumbered in the same order.
    ///
    /// Each stays where it was. The groups, subfigures and instances around it come too, without
    /// their other members. A part taken from a parent that moved it is put in a new subfigure.
    /// A pointer that dangles is dropped.
    ///
    /// # Errors
    /// If one is missing, if an [opaque](Model::is_opaque) one may hold a pointer that would
    /// change, or if instances multiply beyond the limit.
    pub fn extract(&self, ids: impl IntoIterator<Item = impl Into<EntityId>>) -> Result<Self> {
        self.extract_marked(&self.marks(ids)?)
    }

    /// Drops the Null entities, and renumbers the rest in the same order.
    ///
    /// # Errors
    /// If an [opaque](Model::is_opaque) entity may hold a pointer that would change. The model is
    /// then unchanged.
    pub fn compact(&mut self) -> Result<()> {
        *self = self.extract_marked(&vec![true; self.len()])?;
        Ok(())
    }

    fn extract_marked(&self, chosen: &[bool]) -> Result<Self> {
        let graph = self.graph();
        let kept = graph.needed_by(chosen);
        let mut store = Store::new(self.store.encoding);
        graph.copy_into(&mut store, &kept, Gaps::Closed)?;

        let mut model = self.with_records(self.header.clone(), store);
        // The warnings and losses name the lines and ids of the old file.
        model.report = Report::default();

        for displaced in graph.displaced(chosen, &kept)? {
            model.put_back(displaced)?;
        }
        Ok(model)
    }

    /// Puts displaced entities in a new subfigure, with an instance at each of their old places.
    fn put_back(&mut self, displaced: Displaced) -> Result<()> {
        let name = format!("placed {}", displaced.members[0]);
        let members = displaced.members.into_iter().map(Ref::<Entity>::new);
        let definition = self.add(&Subfigure::new(name, 0, members)?)?;

        for placement in displaced.placements {
            // A matrix may not scale, but an instance may.
            let (scale, rigid) = placement.without_scale();
            let matrix = self.add(&Transform::unchecked(rigid))?;
            self.add(&SubfigureInstance {
                scale,
                ..SubfigureInstance::new(definition, Some(matrix))
            })?;
        }
        Ok(())
    }
}

impl Graph<'_> {
    /// Marks what an extract of the `chosen` entities must hold. That is never a Null entity.
    fn needed_by(&self, chosen: &[bool]) -> Vec<bool> {
        // The containers around the chosen entities come too, but without their other members.
        let mut containers = chosen.to_vec();
        mark_reachable(&mut containers, |index| {
            self.inward(index)
                .filter(|&(source, edge)| self.is_separable_member(source, edge))
                .map(|(source, _)| source)
        });

        // The chosen entities come with all that they use. So does whatever else a container uses,
        // such as its matrix or its color.
        let mut whole = chosen.to_vec();
        for container in marked(&containers) {
            for (target, edge) in self.outward_uses(container) {
                if !self.is_separable_member(container, edge) {
                    whole[target] = true;
                }
            }
        }
        mark_reachable(&mut whole, |index| self.used_indexes(index));

        let is_kept = |index: usize| (whole[index] || containers[index]) && !self.is_null(index);
        (0..self.len()).map(is_kept).collect()
    }

    /// Whether a pointer names a member that `container` could do without. A solid assembly (184)
    /// and a single parent (402 form 9) cannot lose one and still mean the same.
    fn is_separable_member(&self, container: usize, edge: &GraphEdge) -> bool {
        self.is_membership(container, edge)
            && !matches!(self.type_and_form(container), (184, _) | (402, 9))
    }

    /// The chosen entities that lose every parent, and so would move, grouped by their old places.
    fn displaced(&self, chosen: &[bool], kept: &[bool]) -> Result<Vec<Displaced>> {
        let mut surroundings = AncestorPlacements::new(self);
        // The keys are the bits of the placements. A sorted map makes the order repeatable.
        let mut groups = BTreeMap::new();

        for (new_index, index) in marked(kept).enumerate() {
            let keeps_parent =
                self.inward(index).any(|(parent, edge)| is_placing(edge) && kept[parent]);
            if keeps_parent || !chosen[index] {
                continue;
            }

            let placements = match surroundings.of(index) {
                Ok([] | [Placement::IDENTITY]) => continue,
                Ok(placements) => placements,
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                // Under a cycle or a broken matrix, it had no place to lose.
                Err(_) => continue,
            };

            let key: Vec<_> = placements.iter().map(Placement::bits).collect();
            let new_group = || Displaced { placements: placements.to_vec(), members: Vec::new() };
            groups
                .entry(key)
                .or_insert_with(new_group)
                .members
                .push(EntityId::from_index(new_index));
        }
        Ok(groups.into_values().collect())
    }
}
