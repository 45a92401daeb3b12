//! Removing entities, with what only they own.

use std::collections::HashMap;

use super::Gaps;
use super::draft::Lists;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, Edge, Link, Origin};
use crate::model::{Graph, Model};
use crate::record::Store;

impl Model {
    /// Removes entities, and returns all that went, in file order.
    ///
    /// With them go the parts, matrices, colors and properties that nothing else uses, their
    /// instances, and any group or subfigure that is left empty. A group's members stay. Each
    /// becomes a Null entity, so no id changes until [`Model::compact`].
    ///
    /// # Errors
    /// If one is missing; if an entity that stays cannot do without one, as a face cannot without
    /// its surface; or if an [opaque](Model::is_opaque) entity may point to one. The model is then
    /// unchanged.
    pub fn remove(
        &mut self,
        ids: impl IntoIterator<Item = impl Into<EntityId>>,
    ) -> Result<Vec<EntityId>> {
        self.remove_marked(&self.marks(ids)?, Dependents::Refuse)
    }

    /// Removes each [opaque](Model::is_opaque) entity, and all that cannot do without one. Other
    /// edits are then safe. It returns all that went, as [`Model::remove`] does.
    ///
    /// # Errors
    /// None is expected, since whatever could be in the way goes too.
    pub fn remove_opaque(&mut self) -> Result<Vec<EntityId>> {
        let marks: Vec<bool> = self
            .store()
            .iter()
            .map(|record| {
                self.is_opaque(record.id)
                    || record.directory.entity_type != 0
                        && self.suspected_targets(record).next().is_some()
            })
            .collect();
        self.remove_marked(&marks, Dependents::Remove)
    }

    fn remove_marked(&mut self, marks: &[bool], dependents: Dependents) -> Result<Vec<EntityId>> {
        let (graph, mut store) = (self.graph(), Store::new(self.store().encoding));
        let kept = Removal::new(&graph, dependents).run(marks)?;
        graph.copy_into(&mut store, &kept, Gaps::Kept)?;
        *self = self.with_records(self.header.clone(), store);
        Ok((0..kept.len()).filter(|&index| !kept[index]).map(EntityId::from_index).collect())
    }
}

/// What becomes of an entity that cannot do without one that is removed.
#[derive(Clone, Copy, PartialEq)]
enum Dependents {
    Refuse,
    Remove,
}

/// How many pointers that still stand name an entity, or leave it.
#[derive(Clone, Copy, Default)]
struct Tally {
    needs: usize,
    groupings: usize,
    members: usize,
}

struct Removal<'g> {
    graph: &'g Graph<'g>,
    dependents: Dependents,
    tallies: Vec<Tally>,
    lists: HashMap<usize, Lists>,
    pending: Vec<usize>,
    /// Each entity that lost something that it cannot do without, and the pointer to that.
    bereft: Vec<(usize, &'g Edge)>,
}

impl<'g> Removal<'g> {
    fn new(graph: &'g Graph<'g>, dependents: Dependents) -> Self {
        let mut tallies = vec![Tally::default(); graph.len()];
        for source in 0..graph.len() {
            for (target, edge) in
                graph.outward(source).filter(|(_, edge)| !graph.is_back_pointer(edge))
            {
                *tallies[target].of(edge) += 1;
                tallies[source].members += usize::from(Self::holds(graph, source, edge));
            }
        }
        let (lists, pending, bereft) = Default::default();
        Self { graph, dependents, tallies, lists, pending, bereft }
    }

    /// Whether the source is pointless once all such pointers are gone.
    fn holds(graph: &Graph<'_>, source: usize, edge: &Edge) -> bool {
        edge.link == Link::Logical || graph.is_membership(source, edge)
    }

    /// Which entities stay.
    fn run(mut self, marks: &[bool]) -> Result<Vec<bool>> {
        let mut kept = vec![true; marks.len()];
        self.pending.extend((0..marks.len()).filter(|&index| marks[index]));
        while let Some(index) = self.pending.pop() {
            if std::mem::replace(&mut kept[index], false) {
                self.release_targets(index);
                self.tell_users(index);
            }
        }
        let Some(&(user, edge)) = self.bereft.iter().find(|(user, _)| kept[*user]) else {
            return Ok(kept);
        };
        let message =
            format!("it cannot do without {}; remove both, or change this one first", edge.target);
        let error = Error::invalid(message).in_field(edge.name);
        Err(self.graph.model.with_entity(EntityId::from_index(user), error))
    }

    fn release_targets(&mut self, index: usize) {
        let graph = self.graph;
        for (target, edge) in graph.outward(index).filter(|(_, edge)| !graph.is_back_pointer(edge))
        {
            let tally = &mut self.tallies[target];
            *tally.of(edge) -= 1;
            // A group does not keep a part alive, but a drawing keeps its views.
            let is_unused =
                tally.needs == 0 && (edge.link == Link::Physical || tally.groupings == 0);
            if is_unused && edge.link != Link::Logical {
                self.pending.push(target);
            }
        }
    }

    fn tell_users(&mut self, index: usize) {
        let (graph, model) = (self.graph, self.graph.model);
        for (user, edge) in graph.inward(index).filter(|(_, edge)| !graph.is_back_pointer(edge)) {
            let is_vital = match edge.origin {
                Origin::Parameter(_) => {
                    let lists = || Lists::of(model, model.store().at(user));
                    self.lists.entry(user).or_insert_with(lists).item(edge).is_none()
                }
                // Without it, the user would move or lose its meaning.
                Origin::Directory => {
                    matches!(graph.type_and_form(index).0, Catalog::MATRIX_TYPE | 302 | 306 | 322)
                }
                Origin::Associativity(_) | Origin::Property(_) => false,
            };
            let holds = Self::holds(graph, user, edge);
            self.tallies[user].members -= usize::from(holds);
            let follows = edge.link == Link::Logical
                || graph.is_instance(user) && holds
                || self.dependents == Dependents::Remove;
            if is_vital && !follows {
                self.bereft.push((user, edge));
            } else if is_vital || holds && self.tallies[user].members == 0 {
                self.pending.push(user);
            }
        }
    }
}

impl Tally {
    fn of(&mut self, edge: &Edge) -> &mut usize {
        if edge.link == Link::Logical { &mut self.groupings } else { &mut self.needs }
    }
}
