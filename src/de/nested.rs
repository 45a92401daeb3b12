//! Finds the entities that a field of a model would read twice: alone, and inside another.
//!
//! A group does not own its members, so a group inside a group is as free as the outer one. Only
//! the user's type says that it reads the inner one as a part of the outer.

use std::collections::HashSet;
use std::ptr;

use super::Source;
use crate::error::EntityId;
use crate::layout::{EntityLayout, Kind, Layout, Scope, Site, Visit, Walker};

/// The search for one field of a model.
pub(super) struct Nesting<'m> {
    pub source: Source<'m>,
    /// The layout of each entity in the field.
    pub item: &'static Layout,
    /// The field takes any number of entities.
    pub is_list: bool,
}

impl Nesting<'_> {
    /// Removes each of `candidates` that is read as a part of another.
    pub fn keep_outermost(&self, candidates: &mut Vec<EntityId>) {
        let Some(kind) = self.item.target() else { return };
        if !kind.layouts().iter().any(|layout| layout.group.holds_entities()) {
            return;
        }

        let held = self.held_by(candidates, kind);
        let mut outermost = candidates.clone();
        outermost.retain(|id| !held.contains(id));
        if outermost.len() == candidates.len() {
            return;
        }

        // Groups that only hold each other have no outermost one. They stay, so that reading
        // reports their cycle instead of passing over them.
        let nested = self.held_by(&outermost, kind);
        candidates.retain(|id| !nested.contains(id));
    }

    /// The entities that are read as parts of `roots`, at any depth. This is a depth-first search.
    fn held_by(&self, roots: &[EntityId], kind: &'static Kind) -> HashSet<EntityId> {
        let resolve = |id: EntityId, kind: &Kind| {
            let record = self.source.store.get(id)?;
            Some((record, kind.resolve(record.directory.type_and_form())?))
        };
        let mut pending: Vec<_> = roots.iter().filter_map(|&id| resolve(id, kind)).collect();
        let mut visited = HashSet::new();
        let mut held = HashSet::new();
        let mut scope = Scope::default();
        let mut parts = Parts::default();

        while let Some((record, layout)) = pending.pop() {
            // A record that does not fit its struct is reported when it is read.
            let form = record.directory.form;
            let _ = Walker::entity(layout, form, record.params, &mut scope, &mut parts);

            for (id, pointer) in parts.0.drain(..) {
                let Some((part, layout)) = pointer.target().and_then(|kind| resolve(id, kind))
                else {
                    continue;
                };
                let type_and_form = part.directory.type_and_form();
                if kind.resolve(type_and_form).is_some() && !self.is_listed_too(pointer, layout) {
                    held.insert(id);
                }
                if layout.group.holds_entities() && visited.insert((id, ptr::from_ref(layout))) {
                    pending.push((part, layout));
                }
            }
        }
        held
    }

    /// Whether a list takes a part as well, which `pointer` holds as a struct of `layout`.
    ///
    /// It does if that struct only refers to its members, since they would be read nowhere else.
    /// It also does if both are the same `Shared` value, which is then read once.
    fn is_listed_too(&self, pointer: &Layout, layout: &EntityLayout) -> bool {
        let shared_type = |layout: &Layout| match layout {
            Layout::Shared(inner) => inner.target().map(|kind| kind.name),
            _ => None,
        };
        let is_same_value =
            shared_type(pointer).is_some_and(|name| shared_type(self.item) == Some(name));
        self.is_list && (is_same_value || !layout.group.holds_entities())
    }
}

/// The entities that one record holds by value, each with the layout of its pointer.
#[derive(Default)]
struct Parts(Vec<(EntityId, &'static Layout)>);

impl Visit for Parts {
    fn pointer(&mut self, _: Site, _: usize, target: EntityId, layout: &'static Layout) {
        if layout.holds_entities() {
            self.0.push((target, layout));
        }
    }
}
