//! Writing a value over a record: what the value does not hold is kept, and nothing is left stray.

use std::collections::VecDeque;

use serde::Serialize;

use super::Encoder;
use crate::error::{EntityId, Error, Result};
use crate::layout::{
    Catalog, Edge, EntityLayout, Field, IgesEntity, Layout, Link, Origin, Role, Site, Visit, Walker,
};
use crate::record::{Directory, Entry, Param, Record, Subordinate, Value};

/// The record that an open one takes the place of.
#[derive(Clone, Debug)]
pub(super) struct Old {
    pub id: EntityId,
    /// Nothing else uses it, so it may be changed rather than copied.
    is_exclusive: bool,
    pub directory: Directory,
    /// The standard's last parameters, where the value's type has no fields for them.
    pub unheld: Vec<Param>,
    pub groups: [Vec<EntityId>; 2],
    /// The values after the groups.
    pub extra: Vec<Param>,
    pub comment: Vec<u8>,
    pub name: String,
    pub name_property: Option<EntityId>,
    /// The properties that the value has fields for.
    pub held_properties: Vec<EntityId>,
    /// Its owned children, field by field, that the new value has not yet taken over.
    children: Vec<(&'static Field, VecDeque<EntityId>)>,
    /// Sorted.
    owned: Vec<EntityId>,
    /// Sorted by target.
    edges: Vec<Edge>,
}

impl Old {
    pub fn points_to(&self, id: EntityId) -> bool {
        self.edges.binary_search_by_key(&id, |edge| edge.target).is_ok()
    }
}

/// How many pointers of each kind name an entity. Back-pointers are not counted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Uses([u32; 3]);

#[derive(Clone, Debug, Default)]
pub(super) struct Replacing {
    /// The record that the outermost value is to replace.
    root: Option<EntityId>,
    /// Counted only once a replacement needs them, over the records before `counted`.
    uses: Vec<Uses>,
    pub counted: usize,
    /// Pointers that were dropped: the source, the pointer, and whether it owned its target.
    pub released: Vec<(EntityId, Edge, bool)>,
}

impl Replacing {
    pub fn forget_uses(&mut self) {
        self.uses.clear();
        self.counted = 0;
    }
}

#[derive(Default)]
struct Children(Vec<(&'static Field, VecDeque<EntityId>)>);

impl Children {
    fn add(&mut self, field: &'static Field, child: EntityId) {
        match self.0.iter_mut().find(|(known, _)| std::ptr::eq(*known, field)) {
            Some((_, children)) => children.push_back(child),
            None => self.0.push((field, [child].into())),
        }
    }
}

impl Visit for Children {
    fn pointer(&mut self, site: Site, _: usize, target: EntityId, layout: &'static Layout) {
        if let Layout::Owned(_) | Layout::Shared(_) = layout {
            self.add(site.field, target);
        }
    }
}

fn owns(field: &Field) -> bool {
    !matches!(field.pointer(), Layout::Ref(_))
}

impl Encoder {
    /// Writes an entity over the record `id`, or on failure changes nothing.
    pub fn replace<T: IgesEntity + Serialize + ?Sized>(
        &mut self,
        id: EntityId,
        value: &T,
    ) -> Result<()> {
        self.atomically(|encoder| {
            encoder.replacing.root = Some(id);
            // A `Shared` that is written already would otherwise count as done.
            let shared = matches!(T::IGES_LAYOUT, Layout::Shared(_))
                .then(|| std::mem::take(&mut encoder.shared));
            let outcome = value.serialize(encoder.serializer(T::IGES_LAYOUT));
            encoder
                .shared
                .extend(shared.into_iter().flatten().filter(|&(_, written)| written != id));
            outcome?;
            if encoder.replacing.root.take().is_some() {
                return Err(Error::invalid(
                    "this shared entity is in the model already, so it cannot replace another",
                ));
            }
            encoder.release()
        })
    }

    /// Replaces a directory entry, apart from what the writer works out.
    pub fn set_directory(&mut self, id: EntityId, given: Directory) -> Result<()> {
        self.atomically(|encoder| {
            let index = id.number() as usize / 2;
            let (record, mut entry) = (encoder.store.at(index), encoder.store.entries[index]);
            let is_new =
                |pointer: &(&str, EntityId)| record.directory.pointers().all(|old| old != *pointer);
            let exists = |(name, target): (&str, EntityId)| {
                encoder
                    .check_target(target, Record::iges_kind())
                    .map_err(|error| error.in_field(name))
            };
            given
                .check_widths()
                .and_then(|()| given.pointers().filter(is_new).try_for_each(exists))
                .map_err(|error| record.with_record(error))?;
            let (entity_type, form) = record.directory.type_and_form();
            entry.directory = Directory { entity_type, form, ..given };
            entry.directory.status.subordinate = record.directory.status.subordinate;
            encoder.exchange(index, entry);
            Ok(())
        })
    }

    /// Whether just one pointer, other than a back-pointer, names the entity.
    pub fn is_used_once(&mut self, id: EntityId) -> bool {
        self.uses(id).0.iter().sum::<u32>() == 1
    }

    /// The record that the entity about to be written corresponds to, if any.
    #[inline]
    pub(super) fn take_old(&mut self, layout: &'static EntityLayout) -> Option<Box<Old>> {
        let Some(parent) = self.open.last_mut() else {
            return self.replacing.root.take().and_then(|id| self.describe_old(id, layout, true));
        };
        let parent = parent.old.as_mut()?;
        let id = parent
            .children
            .iter_mut()
            .find(|(field, _)| std::ptr::eq(*field, self.field))?
            .1
            .pop_front()?;
        let is_exclusive = parent.is_exclusive
            && !self.identities.contains_key(&id)
            && self.uses(id).0.iter().sum::<u32>() <= 1;
        self.store.get(id).filter(|old| Some(old.directory.entity_type) == layout.entity_type)?;
        self.describe_old(id, layout, is_exclusive)
    }

    fn describe_old(
        &mut self,
        id: EntityId,
        layout: &'static EntityLayout,
        is_exclusive: bool,
    ) -> Option<Box<Old>> {
        let (mut directory, mut children, mut edges) =
            (*self.store.get(id)?.directory, Children::default(), Vec::new());
        let is_described =
            layout.entity_type == Some(directory.entity_type) && layout.has_form(directory.form);
        if is_described {
            self.learn(directory.type_and_form(), layout);
        }
        let (record, count) = (self.store.get(id)?, self.store.len());
        let params = self.catalog.params_for(layout, record);
        let walk =
            || Walker::entity(layout, directory.form, params, &mut self.scope, &mut children);
        let held = is_described.then(walk).and_then(Result::ok);
        if held.is_none() {
            children.0.clear();
        }
        let matrix_field = layout.group.fields.iter().find(|field| field.role == Role::Transform);
        match (matrix_field, directory.transform()) {
            (Some(field), Some(matrix)) if owns(field) => children.add(field, matrix),
            // The value's coordinates are meant as they stand.
            (None, _) if !layout.ignores_transform => directory.transform = 0,
            _ => {}
        }
        self.catalog.edges(record, count, &mut self.scope, &mut edges);
        edges.sort_unstable_by_key(|edge| edge.target);
        // A raw record holds its own trailing groups.
        let tail = self.catalog.tail(record, count).filter(|_| layout.entity_type.is_some());
        let mut groups = tail.as_ref().map(|tail| tail.ids(record.params)).unwrap_or_default();
        if !is_exclusive {
            groups[0].clear();
        }
        let mut held_properties = Vec::new();
        for property in groups[1].iter().filter_map(|&id| self.store.get(id)) {
            if let Ok(Some(field)) = layout.property_field(property.directory.type_and_form())
                && (matches!(field.layout, Layout::List(_))
                    || !held_properties.iter().any(|&(held, _)| std::ptr::eq(held, field)))
            {
                held_properties.push((field, property.id));
                if owns(field) {
                    children.add(field, property.id);
                }
            }
        }
        let name_property = tail
            .as_ref()
            .and_then(|tail| tail.name_property(record, &self.store))
            .map(|property| property.id);
        let name = tail
            .as_ref()
            .and_then(|tail| tail.name(record, &self.store))
            .unwrap_or_else(|| directory.label.decode(record.encoding))
            .into_owned();
        let (own_end, end) = tail.map_or((0, usize::MAX), |tail| (tail.start, tail.end));
        let [unheld, extra] =
            [record.params.take(own_end).skip(held.unwrap_or(own_end)), record.params.skip(end)]
                .map(|params| params.iter().map(|value| value.to_param(record.encoding)).collect());
        let mut owned: Vec<EntityId> =
            children.0.iter().flat_map(|(_, ids)| ids).copied().chain(name_property).collect();
        owned.sort_unstable();
        let comment = record.comment().to_vec();
        Some(Box::new(Old {
            id,
            is_exclusive,
            directory,
            unheld,
            groups,
            extra,
            comment,
            name,
            name_property,
            held_properties: held_properties.into_iter().map(|(_, id)| id).collect(),
            children: children.0,
            owned,
            edges,
        }))
    }

    /// If the record being replaced had this text in other bytes, writes those bytes.
    pub(super) fn push_unchanged_text(&mut self, text: &str) -> bool {
        let Some(old) = self.open.last().and_then(|open| self.store.get(open.old.as_ref()?.id))
        else {
            return false;
        };
        let label = Value::FileText(old.directory.label.bytes());
        let same = old.params.iter().chain([label]).find(|value| {
            matches!(value, Value::FileText(_))
                && value.as_str(old.encoding).is_some_and(|old| old == text)
        });
        same.map(|value| self.page.push(value)).is_some()
    }

    /// A pointer that the file already had is kept, even if it is wrong.
    pub(super) fn pointed_to_before(&self, id: EntityId) -> bool {
        self.open.last().and_then(|open| open.old.as_ref()).is_some_and(|old| old.points_to(id))
    }

    /// Puts `entry` where `old` is, or beside it if others still need the old one.
    pub(super) fn supersede(&mut self, old: &Old, entry: Entry) -> Result<EntityId> {
        let index = old.id.number() as usize / 2;
        let (before, after) = (self.store.at(index), self.store.view(old.id, &entry));
        let own_end = |record| {
            self.catalog
                .tail(record, self.store.len())
                .filter(|_| !old.is_exclusive)
                .map_or(usize::MAX, |tail| tail.start)
        };
        let is_same =
            before.params.take(own_end(before)).same_as(after.params.take(own_end(after)))
                && (old.is_exclusive
                    || self
                        .catalog
                        .tail(after, self.store.len())
                        .is_none_or(|tail| tail.ids(after.params)[1] == old.groups[1]));
        if is_same && before.directory == after.directory && before.comment() == after.comment() {
            return Ok(old.id);
        }
        if !old.is_exclusive {
            return self.store.push(entry);
        }
        if let Some(identity) = self.identities.remove(&old.id) {
            self.shared.remove(&identity);
        }
        let mut kept = self.exchange(index, entry);
        kept.sort_unstable_by_key(|edge| (edge.target, edge.needs_back_pointer));
        let is_kept = |edge: &&Edge| {
            kept.binary_search_by_key(&(edge.target, edge.needs_back_pointer), |kept| {
                (kept.target, kept.needs_back_pointer)
            })
            .is_ok()
        };
        let dropped = old.edges.iter().filter(|edge| !is_kept(edge));
        self.replacing.released.extend(
            dropped.map(|edge| (old.id, *edge, old.owned.binary_search(&edge.target).is_ok())),
        );
        Ok(old.id)
    }

    /// Replaces a record, keeps the use counts right, and returns its new pointers.
    pub(super) fn exchange(&mut self, index: usize, entry: Entry) -> Vec<Edge> {
        let step = i32::from(index < self.replacing.counted);
        self.tally(index, -step);
        self.put(index, entry);
        self.tally(index, step)
    }

    /// Adds `step` to the use counts of what a record points to, and returns its pointers.
    pub(super) fn tally(&mut self, index: usize, step: i32) -> Vec<Edge> {
        let mut edges = Vec::new();
        self.catalog.edges(self.store.at(index), self.store.len(), &mut self.scope, &mut edges);
        if step != 0 {
            self.replacing.uses.resize(self.store.len(), Uses::default());
            for edge in edges.iter().filter(|edge| !matches!(edge.origin, Origin::Associativity(_)))
            {
                if let Some(target) = self.store.index_of(edge.target) {
                    let count = &mut self.replacing.uses[target].0[edge.link as usize];
                    *count = count.saturating_add_signed(step);
                }
            }
        }
        edges
    }

    fn uses(&mut self, id: EntityId) -> Uses {
        while self.replacing.counted < self.store.len() {
            self.tally(self.replacing.counted, 1);
            self.replacing.counted += 1;
        }
        self.store.index_of(id).map_or_else(Uses::default, |index| self.replacing.uses[index])
    }

    /// Tidies the targets of the dropped pointers. A child that nothing uses becomes a Null entity.
    pub(super) fn release(&mut self) -> Result<()> {
        while let Some((source, edge, was_owned)) = self.replacing.released.pop() {
            let Some(index) = self.store.index_of(edge.target) else { continue };
            let uses = self.uses(edge.target);
            if was_owned && uses == Uses::default() {
                let own = self.tally(index, 0);
                let is_name = |edge: &Edge| {
                    self.store
                        .get(edge.target)
                        .is_some_and(|target| target.directory.type_and_form() == Catalog::NAME)
                };
                let orphans: Vec<_> = own
                    .iter()
                    .map(|own| (edge.target, *own, own.link == Link::Physical || is_name(own)))
                    .collect();
                self.replacing.released.extend(orphans);
                self.exchange(index, Entry::default());
                if let Some(identity) = self.identities.remove(&edge.target) {
                    self.shared.remove(&identity);
                }
                continue;
            }
            if edge.needs_back_pointer && !self.catalog.is_opaque(self.store.at(index)) {
                self.edit_groups(index, |[associativities, _]| {
                    associativities.retain(|&id| id != source)
                })?;
            }
            let is_fixed = self
                .catalog
                .layout(self.store.entries[index].directory.type_and_form())
                .is_some_and(|layout| layout.subordinate.is_some());
            if edge.link != Link::None && uses.0[edge.link as usize] == 0 && !is_fixed {
                let bit = if edge.link == Link::Physical {
                    Subordinate::Physical
                } else {
                    Subordinate::Logical
                };
                self.entry_mut(index).directory.status.subordinate &= !bit.code();
            }
        }
        Ok(())
    }
}
