//! Giving a stored record another name, or another property.

use super::Encoder;
use super::tail::name_directory;
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::layout::Edge;
use crate::record::{Label, Page, Value, refuse_controls};

impl Encoder {
    /// Names the record at `index`: in its parameter `own`, or else with a property.
    pub fn set_name(&mut self, index: usize, name: &str, own: Option<usize>) -> Result<()> {
        refuse_controls(name.as_bytes())?;
        let record = self.store.at(index);
        let tail = self.catalog.tail(record, self.store.len());
        let Some(tail) = tail.filter(|_| !self.catalog.is_opaque(record)) else {
            let message = "its layout is not known, so a name cannot be attached; set its label";
            return Err(Error::new(ErrorKind::Opaque, message));
        };
        let old = tail.name_property(record, &self.store).map(|property| property.id);
        let (id, mut page) = (record.id, Page::default());
        let (mut directory, comment) = (*record.directory, record.comment().to_vec());
        page.extend(record.params);
        // Without a property, any label is read as the name.
        let is_stale = tail.name(record, &self.store).is_none_or(|old| directory.label() == old);
        if is_stale || name.is_empty() {
            directory.label = Label::for_name(name);
        }
        if let Some(at) = own {
            page.cells[at] = page.pack(Value::NewText(name.as_bytes()));
        }
        self.atomically(|encoder| {
            let entry = encoder.store.allocate(directory, page.params(), &comment);
            encoder.put(index, entry);
            let mut new = None;
            if !name.is_empty() && (own.is_none() || old.is_some()) {
                page.clear();
                [Value::Integer(1), Value::NewText(name.as_bytes())]
                    .into_iter()
                    .for_each(|value| page.push(value));
                let property = encoder.store.allocate(name_directory(), page.params(), &[]);
                if let Some(at) =
                    old.filter(|&old| encoder.is_used_once(old)).and_then(EntityId::index)
                {
                    encoder.exchange(at, property);
                    return Ok(());
                }
                new = Some(encoder.store.push(property)?);
            }
            let edges = encoder.edit_properties(index, |properties| {
                properties.retain(|&property| Some(property) != old);
                properties.splice(0..0, new);
            })?;
            let dropped = edges.into_iter().filter(|edge| Some(edge.target) == old);
            encoder.replacing.released.extend(dropped.map(|edge| (id, edge, true)));
            encoder.release()
        })
    }

    /// Makes `property` a part of the record at `index`.
    pub fn attach(&mut self, index: usize, property: EntityId) -> Result<()> {
        if let Some(at) = self.store.index_of(property) {
            // Some forms have a subordinate switch of their own.
            let status = &mut self.entry_mut(at).directory.status;
            if status.subordinate == 0 {
                status.subordinate = name_directory().status.subordinate;
            }
        }
        self.edit_properties(index, |properties| properties.push(property)).map(drop)
    }

    /// Takes `property` from the record at `index`, and leaves it to its other owners.
    pub fn detach(&mut self, index: usize, property: EntityId) -> Result<()> {
        self.edit_properties(index, |properties| properties.retain(|&id| id != property)).map(drop)
    }

    /// Changes the second trailing group, keeps the use counts right, and returns the old pointers.
    fn edit_properties(
        &mut self,
        index: usize,
        edit: impl FnOnce(&mut Vec<EntityId>),
    ) -> Result<Vec<Edge>> {
        let step = i32::from(index < self.replacing.counted);
        let edges = self.tally(index, -step);
        self.edit_groups(index, |[_, properties]| edit(properties))?;
        self.tally(index, step);
        Ok(edges)
    }
}
