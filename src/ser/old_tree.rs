//! What a replaced record held, where its struct does not point to it by a field: the members of a
//! group, and the matrices of a `Placement` or a frame.

use super::Encoder;
use super::old::{Children, OldRecord, Ownership};
use crate::claim::{Claimer, Container, Item, is_group};
use crate::error::EntityId;
use crate::layout::{Catalog, EntityLayout, Link, MAX_NESTING, Occurrence, Origin, Role};

impl Encoder<'_> {
    /// Applies the rules of [`crate::claim`] to what has been written so far.
    pub(super) fn with_claimer<R>(&mut self, work: impl FnOnce(&mut Claimer<'_, '_>) -> R) -> R {
        // The records change, so no fit is kept from one call to the next.
        self.state.claims.forget_records();
        work(&mut Claimer {
            store: self.store,
            catalog: self.catalog,
            surroundings: None,
            max_depth: MAX_NESTING,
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

        let mut is_rewritable = |id: &EntityId| {
            let is_matrix = self.store.get(*id).and_then(Catalog::matrix_of).is_some();
            old.ownership == Ownership::Exclusive && is_matrix && self.is_used_once(*id)
        };
        old.own_frame = frame.filter(&mut is_rewritable);
        old.own_matrix = matrix.filter(&mut is_rewritable);
    }

    /// Sorts the members of an old group into those that the struct of `layout` reads, which its
    /// new members take the place of, and the rest, which are kept.
    pub(super) fn note_old_members(
        &mut self,
        old: &mut OldRecord,
        layout: &'static EntityLayout,
        children: &mut Children,
    ) {
        let directory = self.store.entries[old.index].directory;
        if !is_group(&directory) {
            return;
        }

        let group = Occurrence::in_place(old.id);
        let assignment = self.with_claimer(|claimer| {
            old.definition = match directory.entity_type {
                408 => claimer.definition(group).ok().map(|definition| definition.id),
                _ => Some(old.id),
            };
            claimer.assign(Container::Group(layout), group)
        });
        let Ok(assignment) = assignment else { return };
        self.own_all_below([old.id]);
        old.unread_members = assignment.unread;

        // Other instances must go on showing the members as they were.
        let definition = old.definition.filter(|&definition| definition != old.id);
        if definition.is_some_and(|definition| !self.is_used_once(definition)) {
            old.definition = None;
            return;
        }
        for (slot, members) in assignment.plan.slots.iter().zip(assignment.by_slot) {
            if let Item::Entity(_) = slot.item {
                members.iter().for_each(|member| children.add(slot.field, member.id));
            }
        }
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
