//! Checks the lists of entities that a user's struct has after the standard's parameters.
//!
//! Every reader takes the first such list for the entity's associativities, and the second for its
//! properties (section 2.2.4.5). A struct may spell those out. But a second list of members
//! lands there too, and would be lost to every other program.

use std::collections::HashSet;

use super::compare::WrittenRecord;
use crate::error::{EntityId, Error, Result};
use crate::layout::{EntityLayout, Tail, TrailingGroup};
use crate::record::Store;

impl WrittenRecord<'_> {
    /// Refuses an entity that stands in a trailing group, unless it was evidently meant to.
    pub fn refuse_misplaced(
        &self,
        standard: &EntityLayout,
        tail: &Tail,
        store: &Store,
    ) -> Result<()> {
        let last_field = standard.group.parameters().last();
        let member_kind = last_field.and_then(|(_, field)| field.layout.item()?.target());

        for (group, ids) in TrailingGroup::BOTH.into_iter().zip(tail.ids(self.params)) {
            let intended = self.intended_for(group);
            for record in ids.iter().filter_map(|&id| store.get(id)) {
                let (entity_type, form) = record.directory.type_and_form();
                // A note or a group may be an associativity, but here it is more likely a member.
                let could_be_member = group == TrailingGroup::Associativities
                    && member_kind.is_some_and(|kind| kind.accepts(entity_type, form));
                let belongs = group.takes(entity_type) && !could_be_member;

                if !belongs && !intended.contains(&record.id) {
                    return Err(self.misplaced_error(record.id, group));
                }
            }
        }
        Ok(())
    }

    /// The entities in a field that has the group's name, and those that the group held before.
    fn intended_for(&self, group: TrailingGroup) -> HashSet<EntityId> {
        let named = self.pointers.iter().filter(|edge| edge.name == group.name());
        let kept = self.old.into_iter().flat_map(|old| &old.groups[group as usize]);
        named.map(|edge| edge.target).chain(kept.copied()).collect()
    }

    #[cold]
    fn misplaced_error(&self, target: EntityId, group: TrailingGroup) -> Error {
        let list = match self.pointers.iter().rfind(|edge| edge.target == target) {
            Some(edge) if !edge.name.is_empty() => format!("`{}`", edge.name),
            _ => "a list".to_owned(),
        };
        let group = group.name();
        Error::invalid(format!(
            "{list} comes after the standard's last parameter, where other programs read the \
             entity's {group}; put all members in one list, of an enum if their types differ, or \
             name the field `{group}` if that is what it holds"
        ))
    }
}
