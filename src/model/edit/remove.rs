//! Removing entities, with what only they own.

use std::collections::HashMap;

use super::copy::Gaps;
use super::list_items::ListItems;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, GraphEdge, Link, Origin};
use crate::model::graph::marked;
use crate::model::{Graph, Model};
use crate::record::{RecordView, Store};

impl Model {
    /// Removes entities, and returns all that were removed, in file order.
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
    /// edits are then safe. It returns all that were removed, as [`Model::remove`] does.
    ///
    /// # Errors
    /// None is expected, since whatever could be in the way goes too.
    pub fn remove_opaque(&mut self) -> Result<Vec<EntityId>> {
        let marks: Vec<bool> =
            self.store.iter().map(|record| self.may_hide_pointers(record)).collect();
        self.remove_marked(&marks, Dependents::Remove)
    }

    /// Whether a record is opaque, or has values after its trailing groups that could be pointers.
    fn may_hide_pointers(&self, record: RecordView<'_>) -> bool {
        let is_null = record.directory.entity_type == 0;
        self.is_opaque(record.id) || (!is_null && self.suspected_targets(record).next().is_some())
    }

    fn remove_marked(&mut self, marks: &[bool], dependents: Dependents) -> Result<Vec<EntityId>> {
        let graph = self.graph();
        let kept = Removal::new(&graph, dependents).run(marks)?;

        let mut store = Store::new(self.store.encoding);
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

/// The pointers to and from one entity that the removal has left so far, without back-pointers.
#[derive(Clone, Copy, Default)]
struct PointerCounts {
    /// Those to it from groups, drawings and the like, of which it is only a member.
    logical_users: usize,
    /// All others to it.
    other_users: usize,
    /// Those from it to its own members.
    members: usize,
}

impl PointerCounts {
    fn users_mut(&mut self, link: Link) -> &mut usize {
        if link == Link::Logical { &mut self.logical_users } else { &mut self.other_users }
    }
}

/// An entity that has lost one that it cannot do without.
#[derive(Clone, Copy)]
struct BrokenUser<'g> {
    index: usize,
    /// Its pointer to the entity that was removed.
    edge: &'g GraphEdge,
}

/// Works out all that goes with some entities, by reference counting with a work list.
///
/// Each entity is removed once, and each of its pointers is then followed once. As with any
/// reference counting, unused entities that point to each other in a cycle stay.
struct Removal<'g> {
    graph: &'g Graph<'g>,
    dependents: Dependents,
    counts: Vec<PointerCounts>,
    /// The list items of each user that has been looked at, so that a large group is walked once.
    list_items: HashMap<usize, ListItems>,
    /// The entities that are yet to be removed.
    pending: Vec<usize>,
    /// The removal is refused if one of these stays.
    broken_users: Vec<BrokenUser<'g>>,
}

impl<'g> Removal<'g> {
    fn new(graph: &'g Graph<'g>, dependents: Dependents) -> Self {
        let mut counts = vec![PointerCounts::default(); graph.len()];
        for source in 0..graph.len() {
            for (target, edge) in graph.outward_uses(source) {
                *counts[target].users_mut(edge.link) += 1;
                if names_member(graph, source, edge) {
                    counts[source].members += 1;
                }
            }
        }

        Self {
            graph,
            dependents,
            counts,
            list_items: HashMap::new(),
            pending: Vec::new(),
            broken_users: Vec::new(),
        }
    }

    /// Removes the marked entities and all that goes with them. Returns the marks of those that
    /// stay.
    fn run(mut self, marks: &[bool]) -> Result<Vec<bool>> {
        let mut kept = vec![true; marks.len()];
        self.pending.extend(marked(marks));
        while let Some(index) = self.pending.pop() {
            if kept[index] {
                kept[index] = false;
                self.update_targets(index);
                self.update_users(index);
            }
        }

        if let Some(BrokenUser { index, edge }) =
            self.broken_users.iter().find(|user| kept[user.index])
        {
            let message = format!(
                "it cannot do without {}; remove both, or change this one first",
                edge.target
            );
            let error = Error::invalid(message).in_field(edge.name);
            return Err(self.graph.model.with_entity(EntityId::from_index(*index), error));
        }
        Ok(kept)
    }

    /// Removes what only the entity at `removed` used. Its logical members stay.
    fn update_targets(&mut self, removed: usize) {
        for (target, edge) in self.graph.outward_uses(removed) {
            let counts = &mut self.counts[target];
            *counts.users_mut(edge.link) -= 1;

            // A group does not keep a part alive, but a drawing keeps its views.
            let is_unused = match edge.link {
                Link::Physical => counts.other_users == 0,
                Link::None => counts.other_users == 0 && counts.logical_users == 0,
                Link::Logical => false,
            };
            if is_unused {
                self.pending.push(target);
            }
        }
    }

    /// Removes the users that go with the entity at `removed`, and notes those that it breaks.
    fn update_users(&mut self, removed: usize) {
        let graph = self.graph;
        for (user, edge) in graph.inward_uses(removed) {
            let is_member = names_member(graph, user, edge);
            if is_member {
                self.counts[user].members -= 1;
            }

            if self.is_vital(user, edge, removed) {
                let goes_with_it = edge.link == Link::Logical
                    || (is_member && graph.is_instance(user))
                    || self.dependents == Dependents::Remove;
                if goes_with_it {
                    self.pending.push(user);
                } else {
                    self.broken_users.push(BrokenUser { index: user, edge });
                }
            } else if is_member && self.counts[user].members == 0 {
                self.pending.push(user);
            }
        }
    }

    /// Whether `user` cannot do without its pointer `edge`, which leads to `target`.
    fn is_vital(&mut self, user: usize, edge: &GraphEdge, target: usize) -> bool {
        let model = self.graph.model;
        match edge.origin {
            Origin::Parameter(_) => {
                let find_items = || ListItems::of(model, model.store().at(user));
                self.list_items
                    .entry(user)
                    .or_insert_with(find_items)
                    .droppable_with(edge)
                    .is_none()
            }
            // Without its matrix the user would move. Without the definition of its associativity
            // (302), macro (306) or attribute table (322), it would lose its meaning.
            Origin::Directory => {
                matches!(self.graph.entity_type(target), Catalog::MATRIX_TYPE | 302 | 306 | 322)
            }
            Origin::Associativity(_) | Origin::Property(_) => false,
        }
    }
}

/// Whether a pointer names a member of `source`, which is removed once it has none left.
fn names_member(graph: &Graph<'_>, source: usize, edge: &GraphEdge) -> bool {
    edge.link == Link::Logical || graph.is_membership(source, edge)
}
