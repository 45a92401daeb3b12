//! Adds the records of a `Shape`, which exports itself.

use super::group::{Form, NewGroup};
use super::state::StoreIndexes;
use super::{Encoder, layout_mismatch};
use crate::error::{EntityId, Result};
use crate::layout::Layout;
use crate::record::{HeaderRequirements, Label, Store};

/// Adds the records of a shape to a store. It returns `None` for an empty shape.
///
/// A shape hands this closure to the serializer, so that this module need not know about geometry.
pub(crate) type Splice = Box<dyn FnOnce(SpliceTarget<'_>) -> Result<Option<Spliced>>>;

/// Where a shape is to be written.
#[cfg_attr(not(feature = "shape"), allow(dead_code, reason = "only `shape` reads it"))]
pub(crate) struct SpliceTarget<'a> {
    pub store: &'a mut Store,
    /// Without these, each of many shapes would search the whole store again.
    pub indexes: &'a mut StoreIndexes,
    /// The level of the field that holds the shape.
    pub level: Option<u32>,
    /// Whether a subfigure will list the shape, so that it cannot use groups (402).
    pub is_in_subfigure: bool,
}

/// A shape that has been written.
pub(crate) struct Spliced {
    /// The entity that stands for it.
    pub id: EntityId,
    pub requirements: HeaderRequirements,
}

impl Encoder<'_> {
    /// Writes a shape that has `layout`, and points to it.
    pub(super) fn add_shape(&mut self, splice: Splice, layout: &Layout) -> Result<()> {
        // A model that is no tree reads its shape from whatever is left, so nothing need stand for
        // an empty one.
        let open = &self.state.open;
        let may_be_absent =
            matches!(layout, Layout::Shape(_)) && open.records.is_empty() && !open.is_tree_file;

        let id = match self.splice(splice)? {
            Some(id) => id,
            None if may_be_absent => return Ok(()),
            None => self.store_empty_group()?,
        };

        let id = match self.take_replaced_id() {
            Some(old) if self.state.open.records.is_empty() => self.move_over(id, old)?,
            _ => id,
        };
        self.state.open.push_pointer(id);
        Ok(())
    }

    fn store_empty_group(&mut self) -> Result<EntityId> {
        let open = &self.state.open;
        let form = if open.is_in_subfigure() { Form::Subfigure } else { Form::Group };
        let level = open.levels.last().copied().unwrap_or(0);
        self.store_group(NewGroup {
            form,
            name: "",
            label: Label::BLANK,
            level,
            members: Vec::new(),
        })
    }

    fn splice(&mut self, splice: Splice) -> Result<Option<EntityId>> {
        let is_in_subfigure = self.state.open.is_in_subfigure();
        let level = self.state.open.levels.last().map(|level| level.unsigned_abs());

        self.store.is_lent = true;
        let indexes = &mut self.state.indexes;
        let outcome = splice(SpliceTarget { store: self.store, indexes, level, is_in_subfigure });
        self.store.is_lent = false;
        let Some(Spliced { id, mut requirements }) = outcome? else { return Ok(None) };

        // The shape does not know where its parents put it.
        if !self.state.open.records.is_empty() {
            requirements.max_coordinate = 0.0;
        }
        self.state.header_parts.requirements.push(requirements);
        Ok(Some(id))
    }

    /// Moves the record `new`, to which nothing points, into the place of `old`. It keeps the
    /// status and the back-pointers that the users of `old` gave it, and drops what `old` held.
    fn move_over(&mut self, new: EntityId, old: EntityId) -> Result<EntityId> {
        let [new_index, old_index] = [new, old].map(|id| self.store.index_of(id));
        let (new_index, old_index) = new_index.zip(old_index).ok_or_else(layout_mismatch)?;

        let old_record = self.store.at(old_index);
        let subordinate = old_record.directory.status.subordinate;
        let tail = self.catalog.tail(old_record, self.store.len());
        let [back_pointers, _] = tail.map(|tail| tail.ids(old_record.params)).unwrap_or_default();
        self.own_all_below([old]);
        self.delete(old_index);

        let mut entry = self.store.entries[new_index];
        entry.directory.status.subordinate = subordinate;
        self.put_and_recount(new_index, Default::default());
        self.put_and_recount(old_index, entry);

        if !back_pointers.is_empty() {
            self.edit_groups(old_index, |[associativities, _]| *associativities = back_pointers)?;
        }
        Ok(old)
    }
}
