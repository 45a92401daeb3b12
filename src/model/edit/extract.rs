//! Cutting a model down to some of its entities.

use std::collections::BTreeMap;

use super::Gaps;
use crate::entities::{Entity, Subfigure, SubfigureInstance, Transform};
use crate::error::{EntityId, ErrorKind, Result};
use crate::layout::Edge;
use crate::math::Placement;
use crate::model::graph::spread;
use crate::model::placement::{Surroundings, is_placing};
use crate::model::{Graph, Model};
use crate::record::{Ref, Store};

impl Model {
    /// A new model of these entities and all that they use, numbered afresh in the same order.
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

    /// Drops the Null entities, and numbers the rest afresh in the same order.
    ///
    /// # Errors
    /// If an [opaque](Model::is_opaque) entity may hold a pointer that would change. The model is
    /// then unchanged.
    pub fn compact(&mut self) -> Result<()> {
        *self = self.extract_marked(&vec![true; self.len()])?;
        Ok(())
    }

    fn extract_marked(&self, chosen: &[bool]) -> Result<Self> {
        let (graph, mut store) = (self.graph(), Store::new(self.store().encoding));
        let kept = graph.needed_by(chosen);
        graph.copy_into(&mut store, &kept, Gaps::Closed)?;
        let mut model = self.with_records(self.header.clone(), store);
        // Their lines and ids are those of the old file.
        model.report = Default::default();
        for (placements, members) in graph.displaced(chosen, &kept)? {
            model.put_back(&placements, members)?;
        }
        Ok(model)
    }

    /// Shows `members` at each of `placements`.
    fn put_back(&mut self, placements: &[Placement], members: Vec<EntityId>) -> Result<()> {
        let name = format!("placed {}", members[0]);
        let definition =
            self.add(&Subfigure::new(name, 0, members.into_iter().map(Ref::<Entity>::new))?)?;
        placements.iter().try_for_each(|placement| {
            let (scale, rigid) = placement.without_scale();
            let matrix = self.add(&Transform::unchecked(rigid))?;
            self.add(&SubfigureInstance {
                scale,
                ..SubfigureInstance::new(definition, Some(matrix))
            })
            .map(drop)
        })
    }
}

impl Graph<'_> {
    fn needed_by(&self, chosen: &[bool]) -> Vec<bool> {
        // These two cannot lose a member and still mean the same.
        let frames = |holder: usize, edge: &Edge| {
            self.is_membership(holder, edge)
                && !matches!(self.type_and_form(holder), (184, _) | (402, 9))
        };
        let mut holders = chosen.to_vec();
        spread(&mut holders, |index| {
            self.inward(index).filter(move |&(from, edge)| frames(from, edge)).map(|(from, _)| from)
        });
        let mut whole = chosen.to_vec();
        for holder in (0..self.len()).filter(|&index| holders[index]) {
            for (target, edge) in self.outward(holder) {
                whole[target] |= !self.is_back_pointer(edge) && !frames(holder, edge);
            }
        }
        spread(&mut whole, |index| self.used(index));
        let is_kept = |index| (whole[index] || holders[index]) && self.type_and_form(index).0 != 0;
        (0..self.len()).map(is_kept).collect()
    }

    /// The kept entities that lost every parent and so their places, by those places, with their
    /// new ids.
    fn displaced(
        &self,
        chosen: &[bool],
        kept: &[bool],
    ) -> Result<Vec<(Vec<Placement>, Vec<EntityId>)>> {
        let (mut surroundings, mut groups) = (Surroundings::new(self), BTreeMap::new());
        for (new, index) in (0..self.len()).filter(|&index| kept[index]).enumerate() {
            let has_parent =
                self.inward(index).any(|(parent, edge)| is_placing(edge) && kept[parent]);
            if has_parent || !chosen[index] {
                continue;
            }
            let placements = match surroundings.of(index) {
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                // Under a cycle or a broken matrix, it had no place to lose.
                Err(_) | Ok([] | [Placement::IDENTITY]) => continue,
                Ok(placements) => placements,
            };
            let key: Vec<_> = placements.iter().map(Placement::bits).collect();
            let (_, members) =
                groups.entry(key).or_insert_with(|| (placements.to_vec(), Vec::new()));
            members.push(EntityId::from_index(new));
        }
        Ok(groups.into_values().collect())
    }
}
