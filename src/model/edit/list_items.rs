//! Finds the list item around each pointer, so that the item can be dropped when its target goes.

use std::ops::Range;

use crate::error::EntityId;
use crate::layout::{FieldContext, GraphEdge, Layout, Link, Origin, Scope, Visit, Walker};
use crate::model::Model;
use crate::record::RecordView;

/// One item of a list in a record's parameters.
#[derive(Clone, PartialEq)]
pub(super) struct ListItem {
    pub parameters: Range<usize>,
    /// The position of the list's count.
    pub count_position: usize,
}

/// The position of each pointer that stands in a counted list, in order, with its innermost item.
pub(super) struct ListItems(Vec<(usize, ListItem)>);

impl ListItems {
    pub fn of(model: &Model, record: RecordView<'_>) -> Self {
        let mut finder = ItemFinder::default();
        if let Some(layout) = model.catalog.layout_of(record) {
            let form = record.directory.form;
            // A record that does not fit has no known pointers to ask about.
            let _ = Walker::entity(layout, form, record.params, &mut Scope::default(), &mut finder);
        }
        let mut items = finder.found;

        // Each trailing group is a list of single pointers, just after its count.
        if let Some(tail) = model.catalog.tail(record, model.len()) {
            for group in [tail.associativities, tail.properties] {
                for position in group.clone() {
                    let parameters = position..position + 1;
                    items
                        .push((position, ListItem { parameters, count_position: group.start - 1 }));
                }
            }
        }

        items.sort_unstable_by_key(|&(position, _)| position);
        Self(items)
    }

    /// The item that may be dropped along with this pointer, if there is one.
    pub fn droppable_with(&self, edge: &GraphEdge) -> Option<&ListItem> {
        if !is_optional_member(edge) {
            return None;
        }
        let wanted = parameter_position(edge)?;
        let index = self.0.binary_search_by_key(&wanted, |&(position, _)| position).ok()?;
        let (_, item) = &self.0[index];
        Some(item)
    }
}

/// Where a pointer stands among the parameters, unless it is in the directory entry.
pub(super) fn parameter_position(edge: &GraphEdge) -> Option<usize> {
    match edge.origin {
        Origin::Parameter(position)
        | Origin::Associativity(position)
        | Origin::Property(position) => Some(position),
        Origin::Directory => None,
    }
}

/// Whether an entity still makes sense when a list of its pointers loses this one.
///
/// A physical part is needed, as a composite curve needs its segments. The exception is a list that
/// takes any entity, even a Null one, as that of a subfigure does.
fn is_optional_member(edge: &GraphEdge) -> bool {
    let takes_any = edge.wanted.is_some_and(|kind| kind.accepts(0, 0));
    edge.link != Link::Physical || takes_any
}

/// Pairs pointers with items. The walker reports an item after all that is inside it, so the
/// innermost item around a pointer is the first to claim it.
#[derive(Default)]
struct ItemFinder {
    unclaimed: Vec<usize>,
    found: Vec<(usize, ListItem)>,
}

impl Visit for ItemFinder {
    const SEES_ITEMS: bool = true;

    fn pointer(&mut self, _: FieldContext, position: usize, _: EntityId, _: &'static Layout) {
        self.unclaimed.push(position);
    }

    fn item(&mut self, count_position: usize, parameters: Range<usize>) {
        while let Some(position) = self.unclaimed.pop_if(|position| parameters.contains(position)) {
            let item = ListItem { parameters: parameters.clone(), count_position };
            self.found.push((position, item));
        }
    }
}
