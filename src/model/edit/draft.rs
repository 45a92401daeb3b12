//! One record on its way from one store to another.

use super::list_items::{ListItem, ListItems, parameter_position};
use crate::error::{EntityId, Result};
use crate::layout::GraphEdge;
use crate::model::Model;
use crate::record::{Cell, Directory, Encoding, Label, Page, RecordView, Store, Value};

/// A copy of a record that can be edited. One draft serves for many records, to reuse its buffers.
#[derive(Default)]
pub(super) struct Draft {
    pub directory: Directory,
    pub page: Page,
    comment: Vec<u8>,
}

impl Draft {
    /// Copies a record that is bound for a store in `encoding`. If the record has another encoding,
    /// its strings become UTF-8, and so does its label if that still fits.
    pub fn load(&mut self, record: RecordView<'_>, encoding: Encoding) {
        self.directory = *record.directory;
        self.comment.clear();
        self.comment.extend(record.comment());
        self.page.clear();

        if record.encoding == encoding {
            self.page.extend(record.params);
            return;
        }

        for value in record.params.iter() {
            match value {
                Value::FileText(bytes) => {
                    self.page.push(Value::NewText(record.encoding.decode(bytes).as_bytes()));
                }
                value => self.page.push(value),
            }
        }
        if let Ok(label) = Label::new(record.directory.label.decode(record.encoding).as_bytes()) {
            self.directory.label = label;
        }
    }

    /// Gives each pointer its new target. One that has none leaves its list, or else becomes null.
    ///
    /// `edges` must be all the pointers of `record`, which was just loaded, in the catalog's order.
    pub fn repoint(
        &mut self,
        model: &Model,
        record: RecordView<'_>,
        edges: &[GraphEdge],
        mut new_target: impl FnMut(&GraphEdge) -> Option<EntityId>,
    ) {
        // These come in the same order as the directory's pointers do in `edges`.
        let mut directory_fields = self.directory.pointer_fields();
        let mut lost = Vec::new();

        for edge in edges {
            let target = new_target(edge);
            if let Some(position) = parameter_position(edge) {
                if target != Some(edge.target) {
                    let old = record.params.get(position).as_integer().unwrap_or(1);
                    self.page.cells[position] = Cell::from_i32(pointer_with_sign_of(target, old));
                }
                if target.is_none() {
                    lost.push(edge);
                }
            } else if let Some(field) = directory_fields.next() {
                *field = pointer_with_sign_of(target, i64::from(*field));
            }
        }
        drop(directory_fields);

        if !lost.is_empty() {
            let items = ListItems::of(model, record);
            self.drop_items(
                lost.into_iter().filter_map(|edge| items.droppable_with(edge)).collect(),
            );
        }
    }

    /// Removes list items from the parameters, and lowers the counts of their lists.
    fn drop_items(&mut self, mut items: Vec<&ListItem>) {
        // An item that holds two lost pointers is still only one item.
        items.dedup();

        let mut is_dropped = vec![false; self.page.cells.len()];
        for item in items {
            let count = self.page.params().get(item.count_position).as_integer().unwrap_or(1);
            self.page.cells[item.count_position] = Cell::from_i32(count as i32 - 1);

            // The record may end in the middle of its last item.
            let end = item.parameters.end.min(is_dropped.len());
            is_dropped[item.parameters.start..end].fill(true);
        }

        let mut is_dropped = is_dropped.into_iter();
        self.page.cells.retain(|_| is_dropped.next() == Some(false));
    }

    pub fn push_to(&self, store: &mut Store) -> Result<EntityId> {
        let entry = store.allocate(self.directory, self.page.params(), &self.comment);
        store.push(entry)
    }
}

/// The pointer to `target`, negated if the `old` one was. No target gives the null pointer.
fn pointer_with_sign_of(target: Option<EntityId>, old: i64) -> i32 {
    target.map_or(0, EntityId::pointer) * old.signum() as i32
}
