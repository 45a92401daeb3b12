//! The trailing groups of a record that is being written: its name, properties and back-pointers.

use super::Encoder;
use super::entity::Open;
use super::value::misfit;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, EntityLayout, Layout, Locate, Role, Tail, Walker};
use crate::record::{Cell, Directory, Label, Params, Subordinate};

impl Encoder {
    /// Appends the name and the other properties, and the trailing groups of the record that this one replaces.
    pub(super) fn write_tail(
        &mut self,
        open: &mut Open,
        standard: Option<&'static EntityLayout>,
    ) -> Result<()> {
        let mut groups = open.old.as_ref().map(|old| old.groups.clone()).unwrap_or_default();
        if let Some(name) = open.name {
            self.attach_name(open, name, &mut groups[1])?;
        }
        self.attach_properties(open, &mut groups[1])?;
        let extra = open.old.as_ref().map_or(&[][..], |old| &old.extra[..]);
        if groups.iter().all(Vec::is_empty) && extra.is_empty() {
            return Ok(());
        }
        let params = self.page.params().skip(open.cells);
        let own_end = standard.map_or(Ok(params.len()), |layout| {
            Walker::entity(layout, open.directory.form, params, &mut self.scope, &mut Locate)
        });
        let tail = own_end.ok().map(|end| Tail::find(params, end, self.store.len()));
        // The user's struct may hold the groups itself, as lists of pointers after its own fields.
        let is_groups = |tail: &Tail| {
            tail.end == params.len() && tail.ids(params).iter().any(|group| !group.is_empty())
        };
        let Some(tail) = tail.filter(|tail| tail.start >= params.len() || is_groups(tail)) else {
            return Err(unfit_for_tail(open.directory.entity_type));
        };
        for (group, held) in groups.iter_mut().zip(tail.ids(params)) {
            let kept = std::mem::replace(group, held.clone());
            group.extend(kept.into_iter().filter(|id| !held.contains(id)));
        }
        self.page.cells.resize(open.cells + tail.start, Cell::EMPTY);
        self.page.cells.extend(Tail::cells(&groups, false));
        extra.iter().for_each(|param| self.page.push(param.into()));
        Ok(())
    }

    /// Moves the pointers that a `property` field just wrote out of the parameters.
    pub(super) fn take_properties(&mut self) -> Result<()> {
        let open = self.open.last_mut().ok_or_else(misfit)?;
        let counts = usize::from(matches!(self.field.layout, Layout::List(_)));
        let pointers = self.page.cells.drain(open.property_start..).skip(counts);
        for id in pointers.filter_map(Cell::as_integer).filter_map(EntityId::from_pointer) {
            let type_and_form = self.store.get(id).map(|found| found.directory.type_and_form());
            if type_and_form == Some(Catalog::NAME) && open.layout.group.has(Role::Name) {
                return Err(Error::invalid(
                    "the `name` field stands for the Name property, so no other field can hold one",
                ));
            }
            type_and_form.map(|pair| open.layout.property_field(pair)).transpose()?;
            open.properties.push(id);
        }
        Ok(())
    }

    fn attach_properties(&mut self, open: &Open, attached: &mut Vec<EntityId>) -> Result<()> {
        if let Some(old) = &open.old {
            attached.retain(|id| !old.held_properties.contains(id) || open.properties.contains(id));
        }
        for &id in &open.properties {
            let index = self.store.index_of(id).ok_or_else(misfit)?;
            let directory = self.store.entries[index].directory;
            if !Catalog::PROPERTY_TYPES.contains(&directory.entity_type) {
                return Err(Error::invalid(format!(
                    "a property must be an entity of type 406, not {}; a type of your own takes a form from 5001 to 9999",
                    directory.entity_type
                )));
            }
            if !attached.contains(&id) {
                self.entry_mut(index).directory.status.subordinate |= Subordinate::Physical.code();
                attached.push(id);
            }
        }
        Ok(())
    }

    fn attach_name(
        &mut self,
        open: &mut Open,
        name: Cell,
        properties: &mut Vec<EntityId>,
    ) -> Result<()> {
        let params = self.page.params();
        let text = params.unpack(name).as_str(self.store.encoding).ok_or_else(misfit)?;
        if let Some(old) = &open.old {
            if old.name == text {
                return Ok(());
            }
            properties.retain(|&id| Some(id) != old.name_property);
            // With no property, any label would be read back as the name.
            let is_stale = text.is_empty() || open.directory.label() == old.name;
            if is_stale && !open.layout.group.has(Role::Label) {
                open.directory.label = Label::BLANK;
            }
        }
        if text.is_empty() {
            return Ok(());
        }
        if open.directory.label == Label::BLANK && !open.layout.group.has(Role::Label) {
            open.directory.label = Label::for_name(&text);
        }
        let entry = self.store.allocate(
            name_directory(),
            Params { cells: &[Cell::small(1), name], ..params },
            &[],
        );
        properties.insert(0, self.store.push(entry)?);
        Ok(())
    }
}

/// A property that is not subordinate would apply to its whole level.
pub(super) fn name_directory() -> Directory {
    let mut directory = Directory::new(Catalog::NAME.0, Catalog::NAME.1);
    directory.status.subordinate = Subordinate::Physical.code();
    directory
}

pub(super) fn unfit_for_tail(entity_type: i32) -> Error {
    Error::invalid(format!(
        "the parameters are not those of type {entity_type} in the standard, so no reader could find a name or \
         back-pointer after them; match the standard's fields, and mark the rest `#[iges(skip)]`"
    ))
}
