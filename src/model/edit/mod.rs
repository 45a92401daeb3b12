//! Changes that reach beyond one record. One that may be refused builds a new store, so the model
//! is then as it was.

mod dimension_units;
mod draft;
mod extract;
mod hierarchy;
mod lengths;
mod merge;
mod motion;
mod nodes;
mod own_unit;
mod remove;
mod scale;
mod stretch;

use super::{Graph, Model};
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::layout::{Edge, Link};
use crate::record::{Entry, RecordView, Store, Subordinate, Value};
use draft::Draft;
pub(super) use hierarchy::Inherited;

impl Model {
    fn marks(&self, ids: impl IntoIterator<Item = impl Into<EntityId>>) -> Result<Vec<bool>> {
        let mut marks = vec![false; self.len()];
        for id in ids {
            marks[self.index(id.into())?] = true;
        }
        Ok(marks)
    }

    /// The entities that a record may point to from parameters that no layout describes.
    fn suspected_targets<'a>(&'a self, record: RecordView<'a>) -> impl Iterator<Item = usize> {
        let tail = self.catalog().tail(record, self.len());
        let known = match tail.filter(|_| !self.catalog().is_opaque(record)) {
            Some(tail) => tail.end,
            None => 0,
        };
        record.params.skip(known).iter().filter_map(|value| match value {
            Value::Integer(number) => {
                self.store().index_of(EntityId::from_pointer(number.checked_abs()?)?)
            }
            _ => None,
        })
    }

    fn opaque(&self, id: EntityId, risk: &str) -> Error {
        let message = format!("{risk}; to go on without it, use `remove_opaque`");
        self.with_entity(id, Error::new(ErrorKind::Opaque, message))
    }
}

/// What a copy does about the entities that it leaves out, and about pointers to nowhere.
#[derive(Clone, Copy, PartialEq)]
enum Gaps {
    /// Null entities hold their places, and a dangling pointer stays.
    Kept,
    /// A dangling pointer is dropped, since its number may come to name an entity.
    Closed,
}

impl Graph<'_> {
    /// Appends the entities that are `kept` to `store`, with every pointer made right.
    fn copy_into(&self, store: &mut Store, kept: &[bool], gaps: Gaps) -> Result<()> {
        let (model, mut next, mut draft) = (self.model, store.len(), Draft::default());
        let ids: Vec<Option<EntityId>> = kept
            .iter()
            .map(|&is_kept| {
                let id = is_kept.then(|| EntityId::from_index(next));
                next += usize::from(is_kept || gaps == Gaps::Kept);
                id
            })
            .collect();
        let new_target = |edge: &Edge| match model.store().index_of(edge.target) {
            Some(target) => ids[target],
            None => (gaps == Gaps::Kept).then_some(edge.target),
        };
        store.wide_integers |= model.store().wide_integers;
        for (index, record) in model.store().iter().enumerate() {
            if !kept[index] {
                if gaps == Gaps::Kept {
                    store.push(Entry::default())?;
                }
                continue;
            }
            let moves = |&target: &usize| ids[target] != Some(EntityId::from_index(target));
            if record.directory.entity_type != 0
                && let Some(target) = model.suspected_targets(record).find(moves)
            {
                let risk = format!(
                    "its layout is not known, and it may point to {}, which would lose that number",
                    EntityId::from_index(target)
                );
                return Err(model.opaque(record.id, &risk));
            }
            draft.load(record, store.encoding);
            draft.repoint(model, record, self.edges(index), new_target);
            draft.directory.status.subordinate &= !self.lost_dependence(index, kept);
            draft.push_to(store)?;
        }
        Ok(())
    }

    /// The bits of an entity's subordinate switch that only entities left out gave it.
    fn lost_dependence(&self, index: usize, kept: &[bool]) -> u8 {
        let layout = self.model.catalog().layout(self.type_and_form(index));
        let is_lost = |link: Link| {
            let mut parents = self.inward(index).filter(|(_, edge)| edge.link == link).peekable();
            parents.peek().is_some() && parents.all(|(parent, _)| !kept[parent])
        };
        [(Link::Physical, Subordinate::Physical), (Link::Logical, Subordinate::Logical)]
            .into_iter()
            .filter(|&(_, bit)| layout.is_none_or(|layout| layout.subordinate != Some(bit)))
            .filter(|&(link, _)| is_lost(link))
            .fold(0, |bits, (_, bit)| bits | bit.code())
    }
}
