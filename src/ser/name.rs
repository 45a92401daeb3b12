//! Renames a stored record.
//!
//! A name may stand in three places: a Name property (406 form 15), the label in the directory
//! entry, and for a subfigure one of its own parameters. A new name must leave no old one to be
//! read.

use super::Encoder;
use super::replace::DroppedPointer;
use super::tail::name_directory;
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::record::{Entry, Label, Page, Value, refuse_controls};

impl Encoder<'_> {
    /// Names the record at `index`. `parameter` is the position of its own name, if it has one. An
    /// empty name removes the name. On failure it changes nothing.
    pub fn set_name(&mut self, index: usize, name: &str, parameter: Option<usize>) -> Result<()> {
        refuse_controls(name.as_bytes())?;
        let record = self.store.at(index);
        let tail = self.catalog.tail(record, self.store.len());
        let Some(tail) = tail.filter(|_| !self.catalog.is_opaque(record)) else {
            let message = "its layout is not known, so a name cannot be attached; set its label";
            return Err(Error::new(ErrorKind::Opaque, message));
        };
        let old_property = tail.name_property(record, self.store).map(|property| property.id);

        // A label that differs from the Name property means something else, so it stays. But once
        // there is no property, any label is read as the name.
        let mut directory = *record.directory;
        let label_is_name =
            tail.name(record, self.store).is_none_or(|old| directory.label() == old);
        if label_is_name || name.is_empty() {
            directory.label = Label::for_name(name);
        }

        let comment = record.comment().to_vec();
        let mut page = Page::default();
        page.extend(record.params);
        if let Some(position) = parameter {
            page.cells[position] = page.pack(Value::NewText(name.as_bytes()));
        }

        let needs_property = !name.is_empty() && (parameter.is_none() || old_property.is_some());
        self.atomically(|encoder| {
            let entry = encoder.store.allocate(directory, page.params(), &comment);
            encoder.put(index, entry);
            encoder.replace_name_property(index, old_property, needs_property.then_some(name))
        })
    }

    /// Gives the record at `index` a Name property with `name`, or none, in place of `old`.
    fn replace_name_property(
        &mut self,
        index: usize,
        old: Option<EntityId>,
        name: Option<&str>,
    ) -> Result<()> {
        let mut new = None;
        if let Some(name) = name {
            let entry = self.allocate_name_property(name);
            // A property that nothing else uses is rewritten where it is.
            if let Some(old) = old
                && self.is_used_once(old)
                && let Some(old_index) = old.index()
            {
                self.put_and_recount(old_index, entry);
                return Ok(());
            }
            new = Some(self.store.push(entry)?);
        }

        let old_edges = self.edit_properties(index, |properties| {
            properties.retain(|&property| Some(property) != old);
            if let Some(new) = new {
                properties.insert(0, new);
            }
        })?;

        let source = EntityId::from_index(index);
        for edge in old_edges.into_iter().filter(|edge| Some(edge.target) == old) {
            self.state.replacement.dropped.push(DroppedPointer { source, edge, was_owner: true });
        }
        self.release_dropped()
    }

    pub(super) fn allocate_name_property(&mut self, name: &str) -> Entry {
        // A property starts with the number of its values.
        let mut page = Page::default();
        page.push(Value::Integer(1));
        page.push(Value::NewText(name.as_bytes()));
        self.store.allocate(name_directory(), page.params(), &[])
    }
}
