//! Opens a record for an entity, and stores it once its fields are written.

use super::group::Form;
use super::open::OpenRecord;
use super::{Encoder, RefPolicy, layout_mismatch};
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::layout::{EntityLayout, FormRule, MAX_NESTING, Nature};
use crate::record::{Cell, Directory, Entry, MAX_SECTION_LINES, too_many_lines};

/// The most parameters, or bytes of text, that one record may have. Each takes at least one of the
/// 64 data columns of a line, so more could not fit the Parameter section.
const MAX_RECORD_SIZE: usize = 64 * MAX_SECTION_LINES;

impl Encoder<'_> {
    /// Starts a record, which takes the fields that follow.
    #[inline(always)]
    pub(super) fn open_entity(&mut self, layout: &'static EntityLayout) -> Result<()> {
        if self.state.open.records.len() == MAX_NESTING {
            return Err(too_deep());
        }

        let group_form = layout.is_group().then(|| self.group_form(layout));
        let old = self.take_old_record(layout, group_form);
        let outline = self.begin_outline(layout);
        let directory = old.as_ref().map_or_else(Directory::default, |old| old.directory);
        let form = match layout.form {
            FormRule::Fixed(form) => Some(form),
            FormRule::Field | FormRule::Derived(_) => None,
        };

        let open = &mut self.state.open;
        open.is_outlining = outline.is_some();
        let parent_scope = open.scope.suspend(form);
        open.records.push(OpenRecord {
            layout,
            directory,
            first_cell: open.page.cells.len(),
            first_byte: open.page.bytes.len(),
            first_edge: open.edges.len(),
            name: None,
            comment: None,
            properties: Vec::new(),
            first_property_cell: 0,
            parent_scope,
            old,
            outline,
            group_form,
        });
        Ok(())
    }

    /// What the group that is about to be opened is written as.
    fn group_form(&self, layout: &EntityLayout) -> Form {
        let replaced = self.state.replacement.target.and_then(|id| self.store.get(id));
        let replaces_subfigure = replaced.is_some_and(|old| old.directory.entity_type == 308);

        if layout.is_placed_group() {
            Form::Instance
        } else if replaces_subfigure || self.state.open.is_in_subfigure() {
            Form::Subfigure
        } else {
            Form::Group
        }
    }

    /// Stores the innermost record, and leaves a pointer to it in its parent.
    #[inline]
    pub(super) fn close_entity(&mut self) -> Result<()> {
        let mut record = self.state.open.records.pop().ok_or_else(layout_mismatch)?;
        let id = self
            .store_record(&mut record)
            .map_err(|error| with_open_record(error, &record, self.state.open.scope.form))?;

        let open = &mut self.state.open;
        open.page.cells.truncate(record.first_cell);
        open.page.bytes.truncate(record.first_byte);
        open.edges.truncate(record.first_edge);
        open.scope.resume(record.parent_scope);
        open.is_outlining = open.outline().is_some();

        open.push_pointer(id);
        Ok(())
    }

    /// Drops the innermost record after an error, and names it there unless a child is named.
    #[cold]
    pub(super) fn abandon_entity(&mut self, mut error: Error) -> Error {
        let open = &mut self.state.open;

        // A path through every level of a value that is too deep would bury the message.
        if error.kind() == ErrorKind::Limit && open.records.len() > 2 {
            error.place_mut().field.clear();
        }
        match open.records.pop() {
            Some(record) => with_open_record(error, &record, open.scope.form),
            None => error,
        }
    }

    /// Completes a record that has just left the stack, and puts it in the store.
    #[inline(always)]
    fn store_record(&mut self, record: &mut OpenRecord) -> Result<EntityId> {
        match record.layout.nature {
            Nature::Geometry(codec) => self.finish_geometry(record, codec)?,
            Nature::Group => self.finish_group(record)?,
            Nature::Parameters | Nature::Shape(_) => {}
        }

        let standard = self.complete_directory(record)?;
        if let Some(standard) = standard
            && record.layout.is_positional()
        {
            self.conform(record, standard)?;
        }

        let has_name = record.name.is_some_and(|name| name != Cell::EMPTY);
        if has_name || !record.properties.is_empty() || record.old.is_some() {
            self.write_tail(record, standard)?;
        }

        let entry = self.allocate_record(record)?;
        let id = match &record.old {
            None => self.store.push(entry)?,
            Some(old) => self.supersede(old, entry)?,
        };

        // The pointers of a raw record were written as integers, so they left no edges.
        let may_have_pointers = self.state.open.edges.len() > record.first_edge || record.is_raw();
        if record.group_form.is_some() {
            self.link_members(id)?;
        } else if may_have_pointers && self.state.ref_policy != RefPolicy::Unchecked {
            self.link_record(id, record)?;
        }
        Ok(id)
    }

    /// Copies the record's parameters and comment from the scratch page into the store.
    #[inline(always)]
    fn allocate_record(&mut self, record: &OpenRecord) -> Result<Entry> {
        let page = &self.state.open.page;
        let mut params = page.params().skip(record.first_cell);
        let byte_count = page.bytes.len() - record.first_byte;
        if params.len().max(byte_count) > MAX_RECORD_SIZE {
            return Err(too_many_lines("Parameter"));
        }
        // This spares the store a search of the cells for strings to copy.
        if byte_count == 0 {
            params.bytes = &[];
        }

        let new_comment = record.comment.and_then(|cell| page.params().unpack(cell).as_bytes());
        let old_comment = record.old.as_ref().map(|old| old.comment.as_slice());
        let comment = new_comment.or(old_comment).unwrap_or_default();
        Ok(self.store.allocate(record.directory, params, comment.trim_ascii()))
    }
}

#[cold]
pub(super) fn too_deep() -> Error {
    let message = format!(
        "entities are nested more than {MAX_NESTING} deep; add the inner ones to a `Model`, and point to them with `Ref`"
    );
    Error::new(ErrorKind::Limit, message)
}

/// Names the record's Rust type, type number and form in an error, unless it names an entity.
#[cold]
fn with_open_record(mut error: Error, record: &OpenRecord, form: Option<i32>) -> Error {
    let place = error.place_mut();
    if place.rust_type.is_some() || place.entity.is_some() {
        return error;
    }

    // The form may be unknown so far, or be the very thing that is wrong.
    let layout = record.layout;
    let first_form = layout.forms.first().map_or(0, |&(first, _)| first);
    let form = form.filter(|&form| layout.has_form(form)).unwrap_or(first_form);
    let entity_type = layout.entity_type.unwrap_or(record.directory.entity_type);

    place.rust_type = Some(layout.name);
    place.title = layout.given_title();
    place.type_and_form = Some((entity_type, form));
    error
}
