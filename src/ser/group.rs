//! The records of groups: a group (402), a subfigure (308), or an instance (408) of one.
//!
//! [`crate::claim`] explains which is used where.

use super::old_tree::MadeUp;
use super::open::OpenRecord;

use super::{Encoder, layout_mismatch};
use crate::claim::{Container, EMPTY_MARKER, Plan, UNNAMED, is_group};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, Role, Tail};
use crate::math::Placement;
use crate::record::{Cell, Directory, Hierarchy, Label, Page, RecordView, Value};

/// The entity that a group is written as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Group,
    Subfigure,
    Instance,
}

impl Form {
    /// The form of group is the one without back-pointers, which a `Writer` could not add.
    pub fn type_and_form(self) -> (i32, i32) {
        match self {
            Self::Group => (402, 7),
            Self::Subfigure => (308, 0),
            Self::Instance => (408, 0),
        }
    }

    /// The form of the groups that a group of this form holds, unless they are placed.
    pub fn of_members(self) -> Self {
        if self == Self::Group { Self::Group } else { Self::Subfigure }
    }
}

/// A group that no struct stands for.
pub(super) struct NewGroup<'n> {
    /// It is not [`Form::Instance`].
    pub form: Form,
    /// It may be empty.
    pub name: &'n str,
    pub label: Label,
    pub level: i32,
    pub members: Vec<EntityId>,
}

impl Encoder<'_> {
    /// Replaces the cells of a struct with `shape = group` by the parameters of its entity.
    pub(super) fn finish_group(&mut self, record: &mut OpenRecord) -> Result<()> {
        let form = record.group_form.ok_or_else(layout_mismatch)?;
        let old_type = record.old.as_ref().map(|old| old.directory.entity_type);
        if old_type == Some(308) && form == Form::Instance {
            return Err(Error::invalid(
                "the entity is a subfigure, and this group has a `transform`; set an instance of it",
            ));
        }
        if old_type == Some(408) && form != Form::Instance {
            return Err(Error::invalid(
                "the entity is an instance of a subfigure, and this group has no field for its \
                 place; add `#[iges(transform)] placement: iges::Placement`",
            ));
        }

        let plan = self.state.claims.plan(Container::Group(record.layout));
        let mut members = self.assemble(&plan, record.first_cell, form.of_members())?;
        members.extend(record.old.iter().flat_map(|old| &old.unread_members));

        let params = match form {
            Form::Group => self.member_list(members)?,
            Form::Subfigure => {
                let name = self.subfigure_name_for(record);
                self.subfigure_params(&name, members)?
            }
            Form::Instance => instance_params(self.definition_for(record, &plan, members)?),
        };
        self.state.open.page.extend(params.params());

        // Importers expect a matrix for each instance.
        if form == Form::Instance && record.directory.transform == 0 {
            record.directory.transform = self.store_identity()?.pointer();
        }
        if form != Form::Group
            && record.old.is_none()
            && !record.layout.group.has_role(Role::Directory)
        {
            record.directory.set_hierarchy(Hierarchy::Children);
        }

        // A group that is rewritten keeps its form, which may be ordered or have back-pointers.
        let (entity_type, usual_form) = form.type_and_form();
        let is_same_type = old_type == Some(entity_type) && is_group(&record.directory);
        self.state.open.scope.form =
            Some(if is_same_type { record.directory.form } else { usual_form });
        record.directory.entity_type = entity_type;
        Ok(())
    }

    /// The subfigure that a placed group is an instance of.
    fn definition_for(
        &mut self,
        record: &OpenRecord,
        plan: &Plan,
        members: Vec<EntityId>,
    ) -> Result<EntityId> {
        let only_member = if let [only] = members[..] { Some(only) } else { None };
        if let Some(only) = only_member {
            if plan.places_shared_group {
                return Ok(only);
            }
            if let Some(definition) = self.earlier_definition_of(only) {
                return Ok(definition);
            }
        }

        let name = self.name_of(record).unwrap_or_default();
        if let Some(old) = self.reuse(|| MadeUp::Definition { name, members: members.clone() }) {
            return Ok(old);
        }

        // The instance has the group's name, which must not pass to others that share its
        // subfigure.
        let shared_member = only_member.filter(|&id| self.state.shared.contains(id));
        let name = match shared_member {
            Some(_) if record.layout.group.has_role(Role::Name) => {
                self.unused_subfigure_name(UNNAMED, None)
            }
            _ => self.subfigure_name_for(record),
        };
        let params = self.subfigure_params(&name, members)?;
        let definition = self.store_made_up(subfigure_directory(), params, "")?;

        if let Some(member) = shared_member {
            self.state.shared.definitions.insert(member, definition);
        }
        Ok(definition)
    }

    /// The subfigure that was written to hold just the `Shared` entity `member`, if it still does.
    fn earlier_definition_of(&self, member: EntityId) -> Option<EntityId> {
        let definition = self.store.get(*self.state.shared.definitions.get(&member)?)?;

        // The parameters are a depth, a name, a count and the members.
        let listed = self.target_at(definition, 3)?;
        let shown = self.target_at(listed, 0).filter(|_| listed.directory.entity_type == 408);
        let holds_only_member = definition.directory.entity_type == 308
            && definition.params.get(2) == Value::Integer(1)
            && (listed.id == member || shown.is_some_and(|shown| shown.id == member));
        holds_only_member.then_some(definition.id)
    }

    fn target_at(&self, record: RecordView<'_>, position: usize) -> Option<RecordView<'_>> {
        self.store.get(EntityId::from_pointer(record.params.get(position).as_integer()?)?)
    }

    /// The value of the struct's `name` field, if it has one.
    fn name_of(&self, record: &OpenRecord) -> Option<String> {
        let name = self.state.open.page.params().unpack(record.name?);
        name.as_str(self.store.encoding).map(String::from)
    }

    /// The name parameter for the subfigure of a struct. It is the struct's name, or the name of
    /// its type if it has no field for one.
    fn subfigure_name_for(&mut self, record: &OpenRecord) -> String {
        let name = self.name_of(record);
        let wanted = match name.as_deref() {
            None => record.layout.name,
            Some(name) if name.trim().is_empty() => UNNAMED,
            Some(name) => name,
        };
        self.unused_subfigure_name(wanted, record.old.as_ref().and_then(|old| old.definition))
    }

    /// Stores a wrapper, a bundle or the group of a key.
    pub(super) fn store_group(&mut self, group: NewGroup<'_>) -> Result<EntityId> {
        let NewGroup { form, name, label, level, members } = group;
        let (entity_type, form_number) = form.type_and_form();
        let wanted =
            || MadeUp::Group { entity_type, name: name.to_owned(), members: members.clone() };
        if let Some(old) = self.reuse(wanted) {
            return Ok(old);
        }

        if form == Form::Group {
            let directory = Directory { level, label, ..Directory::new(entity_type, form_number) };
            let params = self.member_list(members)?;
            return self.store_made_up(directory, params, name);
        }

        let wanted = if name.trim().is_empty() { UNNAMED } else { name };
        let unique_name = self.unused_subfigure_name(wanted, None);
        let params = self.subfigure_params(&unique_name, members)?;
        self.store_made_up(Directory { level, label, ..subfigure_directory() }, params, name)
    }

    /// The count and the pointers of `members`, or of the empty marker if there are none.
    fn member_list(&mut self, mut members: Vec<EntityId>) -> Result<Page> {
        if members.is_empty() {
            let mut marker = self.allocate_name_property(EMPTY_MARKER);
            marker.directory = Directory::new(Catalog::NAME.0, Catalog::NAME.1);
            members.push(self.store.push(marker)?);
        }

        let mut page = Page::default();
        page.push(Value::Integer(members.len() as i64));
        page.cells.extend(members.iter().map(|id| Cell::from_i32(id.pointer())));
        Ok(page)
    }

    /// The parameters of a subfigure. Each of `members` that is a subfigure gets a helper instance.
    fn subfigure_params(&mut self, name: &str, mut members: Vec<EntityId>) -> Result<Page> {
        let mut depth = 0;
        for member in &mut members {
            if self.store.get(*member).is_some_and(|record| record.directory.entity_type == 308) {
                *member = self.store_helper_instance(*member)?;
            }
            depth = depth.max(self.instance_depth(*member));
        }

        let mut page = Page::default();
        page.push(Value::Integer(depth));
        page.push(Value::NewText(name.as_bytes()));
        page.extend(self.member_list(members)?.params());
        Ok(page)
    }

    /// How deeply subfigures are nested in an entity: for an instance, one more than the depth that
    /// its subfigure states, and otherwise 0.
    fn instance_depth(&self, id: EntityId) -> i64 {
        let instance = self.store.get(id).filter(|record| record.directory.entity_type == 408);
        let definition = instance.and_then(|instance| self.target_at(instance, 0));
        let depth = definition.and_then(|definition| definition.params.get(0).as_integer());
        depth.map_or(0, |depth| depth.saturating_add(1))
    }

    fn store_helper_instance(&mut self, definition: EntityId) -> Result<EntityId> {
        if let Some(old) = self.reuse(|| MadeUp::Helper(definition)) {
            return Ok(old);
        }

        let (entity_type, form) = Form::Instance.type_and_form();
        let mut directory = Directory::new(entity_type, form);
        directory.transform = self.store_frame(&Placement::IDENTITY, 0, None)?.pointer();
        directory.set_hierarchy(Hierarchy::Children);
        self.store_made_up(directory, instance_params(definition), "")
    }

    /// Stores a record of a standard type that no value stands for, with a Name property unless
    /// `name` is empty, and links it to its members.
    fn store_made_up(
        &mut self,
        mut directory: Directory,
        mut page: Page,
        name: &str,
    ) -> Result<EntityId> {
        if !name.is_empty() {
            let property = self.allocate_name_property(name);

            let groups = [Vec::new(), vec![self.store.push(property)?]];
            page.cells.extend(Tail::cells(&groups, false));
        }
        if let Some(standard) = self.catalog.standard(directory.type_and_form()) {
            standard.apply_required_status(&mut directory);
        }

        let entry = self.store.allocate(directory, page.params(), &[]);
        let id = self.store.push(entry)?;
        self.link_members(id)?;
        Ok(id)
    }

    /// Applies the pointers of a stored group to its members, by the standard's layout.
    pub(super) fn link_members(&mut self, id: EntityId) -> Result<()> {
        let mut edges = Vec::new();
        let record = self.store.get(id).ok_or_else(layout_mismatch)?;
        self.catalog.parameter_edges(record, &mut self.state.open.scope, &mut edges);
        edges.iter().try_for_each(|edge| self.link(id, edge))
    }
}

/// The entry of a subfigure whose members keep their own colors and levels.
fn subfigure_directory() -> Directory {
    let (entity_type, form) = Form::Subfigure.type_and_form();
    let mut directory = Directory::new(entity_type, form);
    directory.set_hierarchy(Hierarchy::Children);
    directory
}

/// The parameters of an instance with no translation and a scale of 1. Its matrix places it.
fn instance_params(definition: EntityId) -> Page {
    let mut page = Page::default();
    page.cells.push(Cell::from_i32(definition.pointer()));
    page.cells.extend([0.0, 0.0, 0.0, 1.0].map(Cell::real));
    page
}
