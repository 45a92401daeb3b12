//! What a record's pointers do to their targets: subordinate switches, use flags, back-pointers.

use super::open::OpenRecord;
use super::{Encoder, layout_mismatch};
use crate::error::{EntityId, Result};
use crate::layout::{Catalog, EntityLayout, GraphEdge, Link, Role};
use crate::record::{Directory, Hierarchy, Subordinate, Usage};

/// The bit that a link of this kind sets in its target's subordinate switch, or 0.
pub(super) fn subordinate_bit(link: Link) -> u8 {
    match link {
        Link::Physical => Subordinate::Physical.code(),
        Link::Logical => Subordinate::Logical.code(),
        Link::None => 0,
    }
}

impl Encoder<'_> {
    /// Applies the pointers of a record that was just stored as `id` to their targets.
    pub(super) fn link_record(&mut self, id: EntityId, record: &OpenRecord) -> Result<()> {
        // The buffer is taken out for a while, so that it can be read while the store changes.
        let mut edges = std::mem::take(&mut self.state.open.edges);
        let length = edges.len();

        let outcome = self.link_with_buffer(id, record, &mut edges);

        edges.truncate(length);
        self.state.open.edges = edges;
        outcome
    }

    /// `edges` ends with the pointers that the record's value wrote.
    ///
    /// The standard's layout decides what each pointer means, so the record is walked again with
    /// that. The value's own layout decides only if there is no other, or the record does not fit
    /// it.
    fn link_with_buffer(
        &mut self,
        id: EntityId,
        record: &OpenRecord,
        edges: &mut Vec<GraphEdge>,
    ) -> Result<()> {
        let stored = self.store.get(id).ok_or_else(layout_mismatch)?;
        let type_and_form = stored.directory.type_and_form();
        let layout = if record.is_raw() {
            self.catalog.layout(type_and_form)
        } else {
            Some(self.catalog.standard(type_and_form).unwrap_or(record.layout))
        };

        let written_count = edges.len() - record.first_edge;
        let scope = &mut self.state.open.scope;
        let fits =
            layout.and_then(|layout| GraphEdge::collect(layout, stored, scope, edges)).is_some();
        let (written, walked) = edges[record.first_edge..].split_at_mut(written_count);

        if record.is_raw() {
            self.check_raw_pointers(record, walked)?;
        } else if fits {
            unlink_integers(walked, written);
        }

        let links = if fits { &*walked } else { &*written };
        for edge in links {
            self.link(id, edge).map_err(|error| error.in_field(edge.name))?;
        }

        let has_given_hierarchy =
            record.layout.group.has_role(Role::Directory) || record.old.is_some();
        if !has_given_hierarchy {
            self.let_children_keep_attributes(id, links);
        }
        Ok(())
    }

    /// Refuses a dangling pointer in a raw record, unless the record that it replaces had it too.
    fn check_raw_pointers(&self, record: &OpenRecord, edges: &[GraphEdge]) -> Result<()> {
        for edge in edges {
            let is_old = record.old.as_ref().is_some_and(|old| old.points_to(edge.target));
            if !is_old {
                self.check_target_exists(edge.target, edge.name)?;
            }
        }
        Ok(())
    }

    /// Applies one pointer of `source` to its target. A pointer that dangles does nothing.
    pub fn link(&mut self, source: EntityId, edge: &GraphEdge) -> Result<()> {
        let Some(target) = self.store.index_of(edge.target) else { return Ok(()) };
        let Some(parent) = self.store.get(source) else { return Ok(()) };

        // The parts of an annotation are annotation too.
        let is_part_of_annotation =
            edge.link == Link::Physical && parent.directory.usage() == Usage::Annotation;
        let inherited_usage = is_part_of_annotation.then_some(Usage::Annotation);

        let bit = subordinate_bit(edge.link);
        let has_bit = self.store.entries[target].directory.status.subordinate & bit == bit;
        if !has_bit && !self.layout_at(target).is_some_and(is_always_independent) {
            self.entry_mut(target).directory.status.subordinate |= bit;
        }

        if let Some(usage) = edge.usage.or(inherited_usage) {
            self.spread_usage(target, usage);
        }

        if edge.needs_back_pointer {
            self.edit_groups(target, |[associativities, _]| {
                if !associativities.contains(&source) {
                    associativities.push(source);
                }
            })?;
        }
        Ok(())
    }

    /// The layout for the type and form of the stored record at `index`.
    pub(super) fn layout_at(&self, index: usize) -> Option<&'static EntityLayout> {
        self.catalog.layout(self.store.entries[index].directory.type_and_form())
    }

    /// Gives a use flag to an entity that has the default one, and to its physical children in
    /// turn.
    ///
    /// No entity takes a flag twice, so the walk ends even if the pointers form a cycle.
    fn spread_usage(&mut self, first: usize, usage: Usage) {
        if usage == Usage::Geometry {
            return;
        }

        // `first` stays out of `pending`, so an entity with no children costs no allocation.
        let mut next = Some(first);
        let mut pending = Vec::new();
        let mut edges = Vec::new();
        while let Some(index) = next {
            if self.takes_usage(index) {
                self.entry_mut(index).directory.set_usage(usage);
                self.catalog.parameter_edges(
                    self.store.at(index),
                    &mut self.state.open.scope,
                    &mut edges,
                );
                let children = edges.drain(..).filter(|edge| edge.link == Link::Physical);
                pending.extend(children.filter_map(|edge| self.store.index_of(edge.target)));
            }
            next = pending.pop();
        }
    }

    fn takes_usage(&self, index: usize) -> bool {
        let directory = &self.store.entries[index].directory;
        let is_fixed = self.layout_at(index).is_some_and(|layout| layout.usage.is_some());
        directory.usage() == Usage::Geometry
            && directory.entity_type != Catalog::MATRIX_TYPE
            && !is_fixed
    }

    /// Sets a new parent's hierarchy flag if a child has a color or a level of its own.
    ///
    /// With the default flag, the parent's attributes override its children's, even if it has none.
    fn let_children_keep_attributes(&mut self, id: EntityId, edges: &[GraphEdge]) {
        let Some(index) = self.store.index_of(id) else { return };
        let parent = &self.store.entries[index].directory;

        let mut children = edges
            .iter()
            .filter(|edge| edge.link == Link::Physical)
            .filter_map(|edge| self.store.index_of(edge.target));
        let would_be_overridden = children.any(|child| {
            has_own_attributes(&self.store.entries[child].directory, parent)
                && self.takes_part_in_hierarchy(child)
        });

        if would_be_overridden && self.takes_part_in_hierarchy(index) {
            self.entry_mut(index).directory.set_hierarchy(Hierarchy::Children);
        }
    }

    /// False if the standard fixes the entity's hierarchy flag, or makes it independent.
    fn takes_part_in_hierarchy(&self, index: usize) -> bool {
        let layout = self.layout_at(index);
        layout.is_none_or(|layout| layout.hierarchy.is_none() && !is_always_independent(layout))
    }
}

fn is_always_independent(layout: &EntityLayout) -> bool {
    layout.subordinate == Some(Subordinate::Independent)
}

/// Whether a child, or something below it, has a color or a level that is not its parent's.
fn has_own_attributes(child: &Directory, parent: &Directory) -> bool {
    let has_own_color = child.color != 0 && child.color != parent.color;
    let has_own_level = child.level != 0 && child.level != parent.level;
    has_own_color || has_own_level || child.hierarchy() == Hierarchy::Children
}

/// Disarms each `walked` pointer whose target is not among the `written` ones, which it may sort.
/// The user's struct has a plain integer there, and an integer links nothing.
fn unlink_integers(walked: &mut [GraphEdge], written: &mut [GraphEdge]) {
    let target = |edge: &GraphEdge| edge.target;
    if written.iter().map(target).eq(walked.iter().map(target)) {
        return;
    }

    written.sort_unstable_by_key(target);
    for edge in walked {
        if written.binary_search_by_key(&edge.target, target).is_err() {
            edge.link = Link::None;
            edge.usage = None;
            edge.needs_back_pointer = false;
        }
    }
}
