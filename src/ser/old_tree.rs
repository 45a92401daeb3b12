//! What a replaced record held, where its struct does not point to it by a field: the members of a
//! group, and the matrices of a `Placement` or a frame.

use super::Encoder;
use super::old::{Children, OldRecord, Ownership};
use crate::claim::{Assignment, Claimer, Container, Item, is_group};
use crate::error::{EntityId, Result};
use crate::layout::{Catalog, EntityLayout, Field, Link, Occurrence, Origin, Role};

/// A matrix of a record that is being replaced.
#[derive(Clone, Copy, Debug)]
pub(super) struct OldMatrix {
    pub id: EntityId,
    /// Whether nothing else uses it, so that it can be changed where it is.
    pub is_rewritable: bool,
}

/// All that a record says which no value stands for. Members are given without helper instances.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum MadeUp {
    /// A wrapper, a bundle or the group of a key.
    Group { entity_type: i32, name: String, members: Vec<EntityId> },
    /// The subfigure of a placed group that has this name.
    Definition { name: String, members: Vec<EntityId> },
    /// The helper instance of this subfigure.
    Helper(EntityId),
}

/// An old group, as a struct reads it.
#[derive(Default)]
struct OldTree {
    /// The subfigure that it is, or is an instance of.
    definition: Option<EntityId>,
    /// Its entities at any depth of lists and maps, each with its field, in the order of the value.
    members: Vec<(&'static Field, EntityId)>,
    unread: Vec<EntityId>,
    made_up: Vec<(MadeUp, EntityId)>,
}

impl OldTree {
    fn read(
        claimer: &mut Claimer<'_, '_>,
        old: &OldRecord,
        layout: &'static EntityLayout,
    ) -> Result<Self> {
        let group = Occurrence::in_place(old.id);
        let assignment = claimer.assign(Container::Group(layout), group)?;

        let mut tree = Self::default();
        match claimer.record(old.id)?.directory.entity_type {
            308 => {
                tree.definition = Some(old.id);
                tree.list(claimer, old.id)?;
            }
            408 if !assignment.plan.places_shared_group => {
                let definition = claimer.definition(group)?.id;
                let members = tree.list(claimer, definition)?;
                tree.made_up
                    .push((MadeUp::Definition { name: old.name.clone(), members }, definition));
                tree.definition = Some(definition);
            }
            _ => {}
        }

        tree.add(claimer, assignment, None)?;
        Ok(tree)
    }

    /// Adds the members of a container. `outer_field` holds it, unless it is the group itself.
    fn add(
        &mut self,
        claimer: &mut Claimer<'_, '_>,
        mut assignment: Assignment,
        outer_field: Option<&'static Field>,
    ) -> Result<()> {
        self.unread.append(&mut assignment.unread);
        for &wrapper in &assignment.wrappers {
            self.add_made_up_group(claimer, wrapper)?;
        }

        for (slot, members) in assignment.plan.slots.iter().zip(assignment.by_slot) {
            let Some(field) = slot.field.or(outer_field) else { continue };
            for member in members {
                let (Item::Bundle(value) | Item::Keyed(value)) = slot.item else {
                    self.members.push((field, member.id));
                    continue;
                };
                self.add_made_up_group(claimer, member.id)?;
                let inner = claimer.assign(Container::Value(value), member)?;
                self.add(claimer, inner, Some(field))?;
            }
        }
        Ok(())
    }

    fn add_made_up_group(&mut self, claimer: &mut Claimer<'_, '_>, id: EntityId) -> Result<()> {
        let record = claimer.record(id)?;
        let name = claimer.name(record).into_owned();
        let members = self.list(claimer, id)?;
        self.made_up
            .push((MadeUp::Group { entity_type: record.directory.entity_type, name, members }, id));
        Ok(())
    }

    /// The members of a group, whose helper instances are noted on the way.
    fn list(&mut self, claimer: &mut Claimer<'_, '_>, id: EntityId) -> Result<Vec<EntityId>> {
        let mut ids = Vec::new();
        for member in claimer.members(Occurrence::in_place(id))? {
            let id = member.occurrence.id;
            self.made_up.extend(member.helper.map(|helper| (MadeUp::Helper(id), helper)));
            ids.push(id);
        }
        Ok(ids)
    }
}

impl Encoder<'_> {
    /// Applies the rules of [`crate::claim`] to what has been written so far.
    pub(super) fn with_claimer<R>(&mut self, work: impl FnOnce(&mut Claimer<'_, '_>) -> R) -> R {
        // The records change, so no fit is kept from one call to the next.
        self.state.claims.forget_records();
        work(&mut Claimer {
            store: self.store,
            catalog: self.catalog,
            surroundings: None,

            memo: &mut self.state.claims,
        })
    }

    /// Notes the matrices that a struct of `layout` writes for itself. They are rewritten if only
    /// this record uses them, and deleted if they are dropped.
    pub(super) fn note_old_matrices(&mut self, old: &mut OldRecord, layout: &EntityLayout) {
        let field = layout.group.field_with(Role::Transform);
        let has_placement = field.is_some_and(|field| field.is_placement());
        if layout.is_positional() && !has_placement {
            return;
        }

        let directory = self.store.entries[old.index].directory;
        let frame = Catalog::frame_of(&directory, self.store).map(|frame| frame.id);
        let matrix = Catalog::matrix_after_frame(&directory, self.store)
            .filter(|_| has_placement || field.is_none());
        self.state.replacement.owned.extend(frame.into_iter().chain(matrix));

        let is_exclusive = old.ownership == Ownership::Exclusive;
        let mut describe = |id: EntityId| {
            let is_matrix = self.store.get(id).and_then(Catalog::matrix_of).is_some();
            OldMatrix { id, is_rewritable: is_exclusive && is_matrix && self.is_used_once(id) }
        };
        old.frame = frame.map(&mut describe);
        old.matrix = matrix.map(&mut describe);
    }

    /// Sorts the members of an old group into those that the struct of `layout` reads, which its
    /// new members take the place of, and the rest, which are kept.
    pub(super) fn note_old_members(
        &mut self,
        old: &mut OldRecord,
        layout: &'static EntityLayout,
        children: &mut Children,
    ) {
        if !is_group(&self.store.entries[old.index].directory) {
            return;
        }
        let found = self.with_claimer(|claimer| OldTree::read(claimer, old, layout));
        let Ok(tree) = found else { return };
        self.own_all_below([old.id]);

        for (field, member) in tree.members {
            children.add(field, member);
        }
        old.unread_members = tree.unread;
        self.state.replacement.made_up.extend(tree.made_up);

        let is_shared = tree.definition.is_some_and(|id| id != old.id && !self.is_used_once(id));
        old.definition = tree.definition.filter(|_| !is_shared);
        old.shares_members = is_shared;
    }

    /// An old record that is just `wanted`, if a record is being replaced that had one.
    pub(super) fn reuse(&mut self, wanted: impl FnOnce() -> MadeUp) -> Option<EntityId> {
        let made_up = &mut self.state.replacement.made_up;
        if made_up.is_empty() { None } else { made_up.remove(&wanted()) }
    }

    /// Marks all that these entities hold, at any depth, to be deleted once nothing uses it. That
    /// is their members, their parts, their properties and their matrices.
    pub(super) fn own_all_below(&mut self, parents: impl IntoIterator<Item = EntityId>) {
        let mut pending: Vec<EntityId> = parents.into_iter().collect();
        while let Some(parent) = pending.pop() {
            let Some(index) = self.store.index_of(parent) else { continue };
            let directory = self.store.entries[index].directory;

            for edge in self.edges_at(index) {
                let is_held = match edge.origin {
                    Origin::Parameter(_) => edge.link == Link::Physical || is_group(&directory),
                    Origin::Directory => Some(edge.target) == directory.transform(),
                    Origin::Property(_) => true,
                    Origin::Associativity(_) => false,
                };
                if is_held && self.state.replacement.owned.insert(edge.target) {
                    pending.push(edge.target);
                }
            }
        }
    }
}
