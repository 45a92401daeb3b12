//! Writes the trailing groups of an open record: its back-pointers, its name and other properties.

use super::open::OpenRecord;
use super::{Encoder, layout_mismatch};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, EntityLayout, Layout, Locate, Role, Tail, Walker};
use crate::record::{Cell, Directory, Label, Params, Subordinate};

impl Encoder<'_> {
    /// Moves the pointers that a `property` field just wrote out of the parameters.
    pub(super) fn take_properties(&mut self) -> Result<()> {
        let open = &mut self.state.open;
        let record = open.records.last_mut().ok_or_else(layout_mismatch)?;

        let mut cells = open.page.cells.drain(record.first_property_cell..);
        if let Layout::List(_) = open.field.layout {
            // The list's count is no pointer.
            cells.next();
        }

        for id in cells.filter_map(Cell::as_integer).filter_map(EntityId::from_pointer) {
            if let Some(property) = self.store.get(id) {
                check_property_field(record.layout, property.directory.type_and_form())?;
            }
            record.properties.push(id);
        }
        Ok(())
    }

    /// Appends the trailing groups to a record's parameters. They hold its name and its other
    /// properties, and whatever the record that it replaces had there.
    pub(super) fn write_tail(
        &mut self,
        record: &mut OpenRecord,
        standard: Option<&'static EntityLayout>,
    ) -> Result<()> {
        let mut groups = record.old.as_ref().map(|old| old.groups.clone()).unwrap_or_default();
        let [_, properties] = &mut groups;
        if let Some(name) = record.name {
            self.attach_name(record, name, properties)?;
        }
        self.attach_properties(record, properties)?;

        let extra = record.old.as_ref().map(|old| old.extra.as_slice()).unwrap_or_default();
        if groups.iter().all(Vec::is_empty) && extra.is_empty() {
            return Ok(());
        }

        let Some(tail) = self.locate_tail(record, standard) else {
            return Err(unfit_for_tail(record.directory.entity_type));
        };
        // The pointers that the struct itself wrote in a group come first.
        let written_groups = tail.ids(self.state.open.params_of(record));
        for (group, mut written) in groups.iter_mut().zip(written_groups) {
            group.retain(|id| !written.contains(id));
            written.append(group);
            *group = written;
        }

        let page = &mut self.state.open.page;
        page.cells.resize(record.first_cell + tail.start, Cell::EMPTY);
        page.cells.extend(Tail::cells(&groups, false));
        for param in extra {
            page.push(param.into());
        }
        Ok(())
    }

    /// Where a reader will look for the groups. `None` if other values of the record stand there.
    fn locate_tail(
        &mut self,
        record: &OpenRecord,
        standard: Option<&'static EntityLayout>,
    ) -> Option<Tail> {
        let open = &mut self.state.open;
        let params = open.page.params().skip(record.first_cell);
        let form = record.directory.form;
        let start = match standard {
            Some(layout) => {
                Walker::entity(layout, form, params, &mut open.scope, &mut Locate).ok()?
            }
            None => params.len(),
        };

        let tail = Tail::find(params, start, self.store.len());
        if tail.start >= params.len() {
            return Some(tail);
        }
        // The user's struct may hold the groups itself, as lists of pointers after its own fields.
        let ends_in_groups =
            tail.end == params.len() && tail.ids(params).iter().any(|group| !group.is_empty());
        ends_in_groups.then_some(tail)
    }

    /// Makes `attached`, the second trailing group, agree with the record's `property` fields.
    fn attach_properties(
        &mut self,
        record: &OpenRecord,
        attached: &mut Vec<EntityId>,
    ) -> Result<()> {
        // An old property goes only if the value has a field for it, and that no longer holds it.
        if let Some(old) = &record.old {
            attached
                .retain(|id| !old.held_properties.contains(id) || record.properties.contains(id));
        }

        for &id in &record.properties {
            let index = self.store.index_of(id).ok_or_else(layout_mismatch)?;
            let entity_type = self.store.entries[index].directory.entity_type;
            if !Catalog::PROPERTY_TYPES.contains(&entity_type) {
                return Err(Error::invalid(format!(
                    "a property must be an entity of type 406, not {entity_type}; a type of your own takes a form from 5001 to 9999"
                )));
            }
            if !attached.contains(&id) {
                self.entry_mut(index).directory.status.subordinate |= Subordinate::Physical.code();
                attached.push(id);
            }
        }
        Ok(())
    }

    /// Stores a Name property, and puts it first in `properties`. The label gets the name too, if
    /// it is blank and the name fits. A name that is unchanged is left as the file had it.
    fn attach_name(
        &mut self,
        record: &mut OpenRecord,
        name: Cell,
        properties: &mut Vec<EntityId>,
    ) -> Result<()> {
        let params = self.state.open.page.params();
        let text = params.unpack(name).as_str(self.store.encoding).ok_or_else(layout_mismatch)?;
        let has_label_field = record.layout.group.has_role(Role::Label);

        if let Some(old) = &record.old {
            if old.name == text {
                return Ok(());
            }
            properties.retain(|&id| Some(id) != old.name_property);
            // With no property, any label would be read back as the name.
            let is_label_stale = text.is_empty() || record.directory.label() == old.name;
            if is_label_stale && !has_label_field {
                record.directory.label = Label::BLANK;
            }
        }
        if text.is_empty() {
            return Ok(());
        }

        if record.directory.label == Label::BLANK && !has_label_field {
            record.directory.label = Label::for_name(&text);
        }
        // A property starts with the number of its values.
        let values = Params { cells: &[Cell::from_i32(1), name], ..params };
        let entry = self.store.allocate(name_directory(), values, &[]);
        properties.insert(0, self.store.push(entry)?);
        Ok(())
    }
}

/// Refuses a property that a reader could not give back to just one field of `layout`.
fn check_property_field(layout: &EntityLayout, type_and_form: (i32, i32)) -> Result<()> {
    if type_and_form == Catalog::NAME && layout.group.has_role(Role::Name) {
        return Err(Error::invalid(
            "the `name` field stands for the Name property, so no other field can hold one",
        ));
    }
    layout.property_field(type_and_form)?;
    Ok(())
}

/// The directory entry of a Name property. One that is not subordinate would apply to its level.
pub(super) fn name_directory() -> Directory {
    let (entity_type, form) = Catalog::NAME;
    let mut directory = Directory::new(entity_type, form);
    directory.status.subordinate = Subordinate::Physical.code();
    directory
}

/// The error for a record in which no reader could find the trailing groups.
pub(super) fn unfit_for_tail(entity_type: i32) -> Error {
    Error::invalid(format!(
        "the parameters are not those of type {entity_type} in the standard, so no reader could find a name or \
         back-pointer after them; match the standard's fields, and mark the rest `#[iges(skip)]`"
    ))
}
