//! Copies some of a model's records to another store. Removing, extracting and merging all do this.

use super::draft::Draft;
use crate::error::{EntityId, Result};
use crate::layout::{GraphEdge, Link};
use crate::model::{Graph, Model};
use crate::record::{Entry, RecordView, Store, Subordinate};

/// What a copy does about the entities that it leaves out, and about pointers that dangle.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gaps {
    /// Null entities hold their places, and a dangling pointer stays.
    Kept,
    /// The rest are renumbered. A dangling pointer is dropped, since it may come to name an entity.
    Closed,
}

impl Graph<'_> {
    /// Appends the entities that are `kept` to `store`. Their pointers follow their targets, and
    /// those to entities that are left out are dropped.
    pub(super) fn copy_into(&self, store: &mut Store, kept: &[bool], gaps: Gaps) -> Result<()> {
        let model = self.model;
        let new_ids = new_ids(kept, store.len(), gaps);
        let new_target = |edge: &GraphEdge| match model.store.index_of(edge.target) {
            Some(target) => new_ids[target],
            None => (gaps == Gaps::Kept).then_some(edge.target),
        };
        store.wide_integers |= model.store.wide_integers;

        let mut draft = Draft::default();
        for (index, record) in model.store.iter().enumerate() {
            if kept[index] {
                model.check_hidden_pointers(record, &new_ids)?;
                draft.load(record, store.encoding);
                draft.repoint(model, record, self.edges(index), new_target);
                draft.directory.status.subordinate &= !self.lost_subordinate_bits(index, kept);
                draft.push_to(store)?;
            } else if gaps == Gaps::Kept {
                store.push(Entry::default())?;
            }
        }
        Ok(())
    }

    /// The bits of an entity's subordinate switch that it owes only to entities that are left out.
    fn lost_subordinate_bits(&self, index: usize, kept: &[bool]) -> u8 {
        let layout = self.model.catalog.layout(self.type_and_form(index));
        let fixed = layout.and_then(|layout| layout.subordinate);

        let mut bits = 0;
        for (link, bit) in
            [(Link::Physical, Subordinate::Physical), (Link::Logical, Subordinate::Logical)]
        {
            if fixed != Some(bit) && self.loses_all_parents(index, link, kept) {
                bits |= bit.code();
            }
        }
        bits
    }

    /// Whether an entity has parents by this kind of link, and none of them is kept.
    fn loses_all_parents(&self, index: usize, link: Link, kept: &[bool]) -> bool {
        let mut parents = self.inward(index).filter(|(_, edge)| edge.link == link).peekable();
        parents.peek().is_some() && parents.all(|(parent, _)| !kept[parent])
    }
}

impl Model {
    /// Refuses a record that may hide a pointer to an entity that is renumbered or left out.
    fn check_hidden_pointers(
        &self,
        record: RecordView<'_>,
        new_ids: &[Option<EntityId>],
    ) -> Result<()> {
        // The parameters of a Null entity mean nothing.
        if record.directory.entity_type == 0 {
            return Ok(());
        }

        for target in self.suspected_targets(record) {
            let old_id = EntityId::from_index(target);
            if new_ids[target] != Some(old_id) {
                let risk = format!(
                    "its layout is not known, and it may point to {old_id}, which would lose that number"
                );
                return Err(self.opaque_error(record.id, &risk));
            }
        }
        Ok(())
    }
}

/// The id that each entity will have, or `None` if it is left out. The copy starts at
/// `first_index`.
fn new_ids(kept: &[bool], first_index: usize, gaps: Gaps) -> Vec<Option<EntityId>> {
    let mut ids = Vec::with_capacity(kept.len());
    let mut next_index = first_index;
    for &is_kept in kept {
        ids.push(is_kept.then(|| EntityId::from_index(next_index)));
        if is_kept || gaps == Gaps::Kept {
            next_index += 1;
        }
    }
    ids
}
