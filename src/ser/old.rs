//! Finds the stored record that an entity takes the place of, and notes what must be kept of it.

use std::collections::VecDeque;
use std::ptr;

use super::Encoder;
use super::group::Form;
use super::old_tree::OldMatrix;
use crate::claim::is_tree;
use crate::error::EntityId;
use crate::layout::{
    Catalog, EntityLayout, Field, FieldContext, GraphEdge, Layout, Role, Tail, Visit, Walker,
};
use crate::record::{Directory, Param, Params, RecordView, Store};

/// Whether a record may be changed where it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ownership {
    /// It is the entity that the caller named, or only that entity uses it.
    Exclusive,
    /// Others use it too, so a changed value is written as a copy.
    Shared,
}

/// The stored record that an open one takes the place of.
#[derive(Clone, Debug)]
pub(super) struct OldRecord {
    pub id: EntityId,
    /// Its position in the store.
    pub index: usize,
    pub ownership: Ownership,
    /// The entry that the new record starts from.
    pub directory: Directory,

    /// The standard's last parameters, where the value's type has no fields for them.
    pub unheld: Vec<Param>,
    /// The associativities and the properties.
    pub groups: [Vec<EntityId>; 2],
    /// The values after the groups.
    pub extra: Vec<Param>,
    pub comment: Vec<u8>,

    /// The text of its Name property, or else its label.
    pub name: String,
    pub name_property: Option<EntityId>,
    /// The properties that the value's type has fields for.
    pub held_properties: Vec<EntityId>,

    /// The members of a group that the value's type does not read.
    pub unread_members: Vec<EntityId>,
    /// The subfigure that it is, or that it alone is an instance of.
    pub definition: Option<EntityId>,
    /// Whether other instances show its members too, so that those must not change.
    pub shares_members: bool,
    /// Its frame and its other matrix, if the value's type writes those for itself.
    pub frame: Option<OldMatrix>,
    pub matrix: Option<OldMatrix>,

    /// Its owned children that no child of the new value has taken the place of yet.
    unmatched_children: Children,
    /// All its owned children and its Name property, sorted.
    owned: Vec<EntityId>,
    /// All its pointers, sorted by target.
    pub edges: Vec<GraphEdge>,
}

impl OldRecord {
    pub fn points_to(&self, id: EntityId) -> bool {
        self.edges.binary_search_by_key(&id, |edge| edge.target).is_ok()
    }

    pub fn owns(&self, id: EntityId) -> bool {
        self.owned.binary_search(&id).is_ok()
    }
}

/// The entities that a record owns, as a queue for each field of the value's type.
#[derive(Clone, Debug, Default)]
pub(super) struct Children(Vec<(&'static Field, VecDeque<EntityId>)>);

impl Children {
    fn queue(&mut self, field: &Field) -> Option<&mut VecDeque<EntityId>> {
        let (_, queue) = self.0.iter_mut().find(|(known, _)| ptr::eq(*known, field))?;
        Some(queue)
    }

    pub fn add(&mut self, field: &'static Field, child: EntityId) {
        match self.queue(field) {
            Some(queue) => queue.push_back(child),
            None => self.0.push((field, [child].into())),
        }
    }

    /// The children that may be groups or shapes, whose members are theirs too.
    fn trees(&self) -> Vec<EntityId> {
        let queues = self.0.iter().filter(|(field, _)| is_tree(field.layout));
        queues.flat_map(|(_, queue)| queue).copied().collect()
    }

    fn ids(&self) -> impl Iterator<Item = EntityId> {
        self.0.iter().flat_map(|(_, queue)| queue).copied()
    }
}

impl Visit for Children {
    fn pointer(
        &mut self,
        context: FieldContext,
        _: usize,
        target: EntityId,
        layout: &'static Layout,
    ) {
        if let Layout::Owned(_) | Layout::Shared(_) = layout {
            self.add(context.field, target);
        }
    }
}

impl Encoder<'_> {
    /// The record that the entity about to be opened takes the place of, if any. `group_form` is
    /// what that is written as, if it is a group.
    ///
    /// The n-th child in a field of the new value takes the place of the n-th child in that field
    /// of the old record, if the two have the same type.
    #[inline]
    pub(super) fn take_old_record(
        &mut self,
        layout: &'static EntityLayout,
        group_form: Option<Form>,
    ) -> Option<Box<OldRecord>> {
        let id = self.take_replaced_id()?;
        let Some(parent) = self.state.open.innermost_old() else {
            return self.describe_old_record(id, layout, Ownership::Exclusive);
        };

        let is_exclusive = parent.ownership == Ownership::Exclusive
            && !parent.shares_members
            && !self.state.shared.contains(id)
            && self.uses(id).total() <= 1;
        let ownership = if is_exclusive { Ownership::Exclusive } else { Ownership::Shared };

        let entity_type = group_form.map(|form| form.type_and_form().0).or(layout.entity_type);
        if entity_type != Some(self.store.get(id)?.directory.entity_type) {
            return None;
        }
        self.describe_old_record(id, layout, ownership)
    }

    /// The record that `set` names, if no record is open, and else the next old child in the field
    /// that is being written.
    #[inline]
    pub(super) fn take_replaced_id(&mut self) -> Option<EntityId> {
        let open = &mut self.state.open;
        match open.records.last_mut() {
            Some(parent) => parent.old.as_mut()?.unmatched_children.queue(open.field)?.pop_front(),
            None => self.state.replacement.target.take(),
        }
    }

    /// Describes the record `id`, which a value of `layout` is about to replace.
    fn describe_old_record(
        &mut self,
        id: EntityId,
        layout: &'static EntityLayout,
        ownership: Ownership,
    ) -> Option<Box<OldRecord>> {
        let index = self.store.index_of(id)?;
        let mut children = Children::default();
        let held_count = self.walk_as(index, layout, &mut children);
        self.own_all_below(children.trees());
        let mut edges = self.edges_at(index);
        edges.sort_unstable_by_key(|edge| edge.target);

        let store = &*self.store;
        let record = store.at(index);
        let directory = inherited_directory(*record.directory, layout, store, &mut children);

        // A raw record holds its own trailing groups, so none are kept for it.
        let tail = self.catalog.tail(record, store.len()).filter(|_| layout.entity_type.is_some());
        let mut trailing = match tail {
            Some(tail) => Trailing::read(record, &tail, held_count, store),
            None => Trailing::default(),
        };
        // The groups that list a shared record will not list its copy.
        let [associativities, properties] = &mut trailing.groups;
        if ownership == Ownership::Shared {
            associativities.clear();
        }
        let held_properties = held_properties(properties, layout, store, &mut children);

        let mut owned: Vec<EntityId> = children.ids().chain(trailing.name_property).collect();
        owned.sort_unstable();

        let label = || directory.label.decode(record.encoding).into_owned();
        let mut old = Box::new(OldRecord {
            id,
            index,
            ownership,
            directory,
            unheld: trailing.unheld,
            groups: trailing.groups,
            extra: trailing.extra,
            comment: record.comment().to_vec(),
            name: trailing.name.unwrap_or_else(label),
            name_property: trailing.name_property,
            held_properties,
            unread_members: Vec::new(),
            definition: None,
            shares_members: false,
            frame: None,
            matrix: None,
            unmatched_children: Children::default(),
            owned,
            edges,
        });

        self.note_old_matrices(&mut old, layout);
        if layout.is_group() {
            self.note_old_members(&mut old, layout, &mut children);
        }
        old.unmatched_children = children;
        Some(old)
    }

    /// Follows `layout` through the record at `index`, and fills `children` with what it owns.
    ///
    /// Returns how many parameters the layout holds. If the record is of another type or form, or
    /// does not fit, it returns `None` and finds no children.
    fn walk_as(
        &mut self,
        index: usize,
        layout: &'static EntityLayout,
        children: &mut Children,
    ) -> Option<usize> {
        let (entity_type, form) = self.store.entries[index].directory.type_and_form();
        if layout.entity_type != Some(entity_type) || !layout.has_form(form) {
            return None;
        }
        self.register_layout((entity_type, form), layout);

        let params = self.catalog.params_for(layout, self.store.at(index));
        let end = Walker::entity(layout, form, params, &mut self.state.open.scope, children).ok();
        if end.is_none() {
            *children = Children::default();
        }
        end
    }
}

/// What follows the parameters that the value's type holds. The fields are those of [`OldRecord`].
#[derive(Default)]
struct Trailing {
    unheld: Vec<Param>,
    groups: [Vec<EntityId>; 2],
    extra: Vec<Param>,
    name: Option<String>,
    name_property: Option<EntityId>,
}

impl Trailing {
    fn read(record: RecordView<'_>, tail: &Tail, held_count: Option<usize>, store: &Store) -> Self {
        let to_vec = |params: Params<'_>| -> Vec<Param> {
            params.iter().map(|value| value.to_param(record.encoding)).collect()
        };
        Self {
            unheld: to_vec(record.params.take(tail.start).skip(held_count.unwrap_or(tail.start))),
            groups: tail.ids(record.params),
            extra: to_vec(record.params.skip(tail.end)),
            name: tail.name(record, store).map(|name| name.into_owned()),
            name_property: tail.name_property(record, store).map(|property| property.id),
        }
    }
}

/// The directory entry that a value of `layout` starts from. A matrix that the value's type owns is
/// added to `children`.
fn inherited_directory(
    mut directory: Directory,
    layout: &EntityLayout,
    store: &Store,
    children: &mut Children,
) -> Directory {
    if let Some(field) = layout.group.field_with(Role::Transform) {
        let matrix = if layout.is_positional() {
            directory.transform()
        } else {
            Catalog::matrix_after_frame(&directory, store)
        };
        if let Some(matrix) = matrix
            && owns_target(field)
            && !field.is_placement()
        {
            children.add(field, matrix);
        }
    } else if !layout.ignores_transform {
        // The value's coordinates are meant as they stand, and the old matrix would move them.
        directory.transform = 0;
    }
    directory
}

/// Those of `properties` that a reader would give to the `property` fields of `layout`. The ones
/// that their fields own are added to `children`.
fn held_properties(
    properties: &[EntityId],
    layout: &EntityLayout,
    store: &Store,
    children: &mut Children,
) -> Vec<EntityId> {
    let mut held = Vec::new();
    let mut filled_fields: Vec<&Field> = Vec::new();

    for property in properties.iter().filter_map(|&id| store.get(id)) {
        let Ok(Some(field)) = layout.property_field(property.directory.type_and_form()) else {
            continue;
        };
        // A field that is not a list holds only the first property of its form.
        if !matches!(field.layout, Layout::List(_)) {
            if filled_fields.iter().any(|&filled| ptr::eq(filled, field)) {
                continue;
            }
            filled_fields.push(field);
        }

        held.push(property.id);
        if owns_target(field) {
            children.add(field, property.id);
        }
    }
    held
}

/// Whether a field holds an entity itself, and not a `Ref` to one.
fn owns_target(field: &Field) -> bool {
    !matches!(field.pointer_layout(), Layout::Ref(_))
}
