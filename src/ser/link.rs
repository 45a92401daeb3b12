//! What a record's pointers do to their targets: subordinate switches, use flags, back-pointers.

use super::Encoder;
use super::entity::Open;
use super::tail::unfit_for_tail;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, Edge, IgesEntity, Link, Role, Tail};
use crate::record::{Cell, Directory, Hierarchy, Page, Record, Subordinate, Usage};

impl Encoder {
    /// Links a record that was just stored. The standard's layout for its type decides what each
    /// pointer means; the user's own layout does so only where there is no other.
    pub(super) fn link_record(&mut self, id: EntityId, open: &Open) -> Result<()> {
        let mut edges = std::mem::take(&mut self.edges);
        let written = edges.len();
        let record = self.store.get(id).ok_or_else(super::value::misfit)?;
        let type_and_form = record.directory.type_and_form();
        let layout = match open.layout.entity_type {
            Some(_) => self.catalog.standard(type_and_form).or(Some(open.layout)),
            None => self.catalog.layout(type_and_form),
        };
        let fits = layout
            .and_then(|layout| Edge::collect(layout, record, &mut self.scope, &mut edges))
            .is_some();
        let (own, by_layout) = edges[open.edges..].split_at_mut(written - open.edges);
        let mut outcome = Ok(());
        if open.layout.entity_type.is_none() {
            outcome = by_layout.iter().try_for_each(|edge| self.check_raw_pointer(edge, open));
        } else if fits
            && own.iter().map(|edge| edge.target).ne(by_layout.iter().map(|edge| edge.target))
        {
            // An integer of the user's that stands where the standard has a pointer links nothing.
            own.sort_unstable_by_key(|edge| edge.target);
            for edge in by_layout
                .iter_mut()
                .filter(|edge| own.binary_search_by_key(&edge.target, |own| own.target).is_err())
            {
                (edge.link, edge.usage, edge.needs_back_pointer) = (Link::None, None, false);
            }
        }
        let links = if fits { &*by_layout } else { &*own };
        outcome = outcome.and_then(|()| {
            links
                .iter()
                .try_for_each(|edge| self.link(id, edge).map_err(|error| error.in_field(edge.name)))
        });
        if !open.layout.group.has(Role::Directory) && open.old.is_none() {
            self.let_children_show(id, links);
        }
        edges.truncate(written);
        self.edges = edges;
        outcome
    }

    fn check_raw_pointer(&self, edge: &Edge, open: &Open) -> Result<()> {
        if open.old.as_ref().is_some_and(|old| old.points_to(edge.target)) {
            return Ok(());
        }
        self.check_target(edge.target, Record::iges_kind())
            .map_err(|error| error.in_field(edge.name))
    }

    /// Applies one pointer of `source` to its target.
    pub fn link(&mut self, source: EntityId, edge: &Edge) -> Result<()> {
        let (Some(index), Some(parent)) =
            (self.store.index_of(edge.target), self.store.get(source))
        else {
            return Ok(());
        };
        let annotates =
            edge.link == Link::Physical && parent.directory.usage() == Usage::Annotation;
        let inherited = annotates.then_some(Usage::Annotation);
        let bit = match edge.link {
            Link::Physical => Subordinate::Physical.code(),
            Link::Logical => Subordinate::Logical.code(),
            Link::None => 0,
        };
        if self.store.entries[index].directory.status.subordinate & bit != bit
            && !self.is_always_independent(index)
        {
            self.entry_mut(index).directory.status.subordinate |= bit;
        }
        if let Some(usage) = edge.usage.or(inherited) {
            self.spread_usage(index, usage);
        }
        if edge.needs_back_pointer {
            self.edit_groups(index, |[associativities, _]| {
                if !associativities.contains(&source) {
                    associativities.push(source);
                }
            })?;
        }
        Ok(())
    }

    pub(super) fn is_always_independent(&self, index: usize) -> bool {
        let layout = self.catalog.layout(self.store.entries[index].directory.type_and_form());
        layout.is_some_and(|layout| layout.subordinate == Some(Subordinate::Independent))
    }

    /// Gives a use flag to an entity that has none, and to its physical children in turn.
    fn spread_usage(&mut self, first: usize, usage: Usage) {
        let (mut pending, mut edges, mut next) = (Vec::new(), Vec::new(), Some(first));
        while let Some(index) = next {
            let directory = self.store.entries[index].directory;
            let is_fixed = self
                .catalog
                .layout(directory.type_and_form())
                .is_some_and(|layout| layout.usage.is_some());
            if directory.usage() == Usage::Geometry
                && usage != Usage::Geometry
                && !is_fixed
                && directory.entity_type != Catalog::MATRIX_TYPE
            {
                self.entry_mut(index).directory.set_usage(usage);
                self.catalog.own_edges(self.store.at(index), &mut self.scope, &mut edges);
                let children = edges.drain(..).filter(|edge| edge.link == Link::Physical);
                pending.extend(children.filter_map(|edge| self.store.index_of(edge.target)));
            }
            next = pending.pop();
        }
    }

    /// By default a parent's color and level override its children's, even if it has none.
    fn let_children_show(&mut self, id: EntityId, edges: &[Edge]) {
        let Some(index) = self.store.index_of(id) else { return };
        let parent = self.store.entries[index].directory;
        let differs = |child: &Directory| {
            let has_own = |own: i32, inherited: i32| own != 0 && own != inherited;
            has_own(child.color, parent.color)
                || has_own(child.level, parent.level)
                || child.hierarchy() == Hierarchy::Children
        };
        let mut children = edges
            .iter()
            .filter(|edge| edge.link == Link::Physical)
            .filter_map(|edge| self.store.index_of(edge.target));
        let is_free = |index: usize| {
            let layout = self.catalog.layout(self.store.entries[index].directory.type_and_form());
            layout.is_none_or(|layout| {
                layout.hierarchy.is_none() && layout.subordinate != Some(Subordinate::Independent)
            })
        };
        if children.any(|child| differs(&self.store.entries[child].directory) && is_free(child))
            && is_free(index)
        {
            self.entry_mut(index).directory.set_hierarchy(Hierarchy::Children);
        }
    }

    /// Gives a stored record another directory entry, and other numbers at some positions. No
    /// pointer may change.
    pub fn amend(&mut self, index: usize, directory: Directory, cells: &[(usize, Cell)]) {
        let mut entry = self.store.entries[index];
        if !cells.is_empty() {
            let (record, mut page) = (self.store.at(index), Page::default());
            page.extend(record.params);
            for &(at, cell) in cells {
                page.cells.resize(page.cells.len().max(at + 1), Cell::EMPTY);
                page.cells[at] = cell;
            }
            let comment = record.comment().to_vec();
            entry = self.store.allocate(directory, page.params(), &comment);
        }
        entry.directory = directory;
        self.put(index, entry);
    }

    /// Changes the trailing groups of a stored record.
    pub fn edit_groups(
        &mut self,
        index: usize,
        edit: impl FnOnce(&mut [Vec<EntityId>; 2]),
    ) -> Result<()> {
        let record = self.store.at(index);
        if self.catalog.is_opaque(record) {
            let (id, number) = (record.id, record.directory.entity_type);
            let message = format!(
                "the layout of {id} (type {number}) is not known, so a back-pointer cannot be added to it; use a group form without them, 7 or 15"
            );
            return Err(Error::invalid(message));
        }
        let tail = self
            .catalog
            .tail(record, self.store.len())
            .ok_or_else(|| unfit_for_tail(record.directory.entity_type))?;
        let before = tail.ids(record.params);
        let mut groups = before.clone();
        edit(&mut groups);
        if groups == before {
            return Ok(());
        }
        if tail.end < record.params.len() && tail.end == tail.start {
            return Err(unfit_for_tail(record.directory.entity_type));
        }
        let mut page = Page::default();
        page.extend(record.params.take(tail.start));
        page.cells.resize(tail.start, Cell::EMPTY);
        page.cells.extend(Tail::cells(&groups, tail.end < record.params.len()));
        page.extend(record.params.skip(tail.end));
        let (directory, comment) = (*record.directory, record.comment().to_vec());
        let entry = self.store.allocate(directory, page.params(), &comment);
        self.put(index, entry);
        Ok(())
    }
}
