//! Finds the entities that a field of a model would read twice: alone, and inside another.
//!
//! A Group entity (402) does not own its members, so a group inside a group is as free to be
//! claimed as the outer one. Only the user's type says that it reads the inner one as a part of the
//! outer.

use std::collections::HashSet;
use std::ptr;

use super::Source;
use crate::error::EntityId;
use crate::layout::{EntityLayout, FieldContext, Kind, Layout, Scope, Visit, Walker};
use crate::record::RecordView;

/// The search for one field of a model.
pub(super) struct Nesting<'m> {
    pub source: Source<'m>,
    /// The layout of each entity in the field.
    pub item: &'static Layout,
    /// Whether the field takes any number of entities.
    pub is_list: bool,
}

impl<'m> Nesting<'m> {
    /// Removes each of `candidates` that is read as a part of another.
    pub fn keep_outermost(&self, candidates: &mut Vec<EntityId>) {
        let Some(kind) = self.item.target() else { return };
        if !kind.layouts().iter().any(|layout| layout.group.holds_entities()) {
            return;
        }

        let inside_any = self.nested_in(candidates, kind);
        let mut outermost = candidates.clone();
        outermost.retain(|id| !inside_any.contains(id));
        if outermost.len() == candidates.len() {
            return;
        }

        // Groups that only hold each other have no outermost one. They stay, so that reading
        // reports their cycle instead of passing over them.
        let inside_outermost = self.nested_in(&outermost, kind);
        candidates.retain(|id| !inside_outermost.contains(id));
    }

    /// The entities of `kind` that are read as parts of `roots`, at any depth.
    ///
    /// This is a depth-first search with its own stack. It walks each part once for each struct
    /// that the part is read as, so it ends even on a cycle.
    fn nested_in(&self, roots: &[EntityId], kind: &'static Kind) -> HashSet<EntityId> {
        let mut pending: Vec<_> = roots.iter().filter_map(|&id| self.resolve(id, kind)).collect();
        let mut visited = HashSet::new();
        let mut nested = HashSet::new();
        let mut scope = Scope::default();
        let mut collector = PartCollector::default();

        while let Some((record, layout)) = pending.pop() {
            // A record that does not fit its struct is reported when it is read.
            let form = record.directory.form;
            let _ = Walker::entity(layout, form, record.params, &mut scope, &mut collector);

            for Part { id, pointer } in collector.parts.drain(..) {
                let Some(part_kind) = pointer.target() else { continue };
                let Some((part, part_layout)) = self.resolve(id, part_kind) else { continue };

                let fits_field = kind.resolve(part.directory.type_and_form()).is_some();
                if fits_field && !self.is_listed_too(pointer, part_layout) {
                    nested.insert(id);
                }
                if part_layout.group.holds_entities()
                    && visited.insert((id, ptr::from_ref(part_layout)))
                {
                    pending.push((part, part_layout));
                }
            }
        }
        nested
    }

    /// The record of `id`, and the struct that `kind` reads it as.
    fn resolve(
        &self,
        id: EntityId,
        kind: &Kind,
    ) -> Option<(RecordView<'m>, &'static EntityLayout)> {
        let record = self.source.store.get(id)?;
        let layout = kind.resolve(record.directory.type_and_form())?;
        Some((record, layout))
    }

    /// Whether the field keeps an entity, although `pointer` also reads it as a struct of `layout`.
    ///
    /// A list keeps it if that struct only refers to its members, since they would be read nowhere
    /// else. It also does if both are the same `Shared` value, which is then read once.
    fn is_listed_too(&self, pointer: &Layout, layout: &EntityLayout) -> bool {
        let is_same_value =
            shared_type_name(pointer).is_some_and(|name| shared_type_name(self.item) == Some(name));
        self.is_list && (is_same_value || !layout.group.holds_entities())
    }
}

/// The name of `T`, if `layout` is that of a `Shared<T>`.
fn shared_type_name(layout: &Layout) -> Option<&'static str> {
    let Layout::Shared(inner) = layout else { return None };
    Some(inner.target()?.name)
}

/// An entity that another holds by value.
struct Part {
    id: EntityId,
    /// The `Owned` or `Shared` layout that points to it.
    pointer: &'static Layout,
}

#[derive(Default)]
struct PartCollector {
    parts: Vec<Part>,
}

impl Visit for PartCollector {
    fn pointer(&mut self, _: FieldContext, _: usize, target: EntityId, layout: &'static Layout) {
        if layout.holds_entities() {
            self.parts.push(Part { id: target, pointer: layout });
        }
    }
}
