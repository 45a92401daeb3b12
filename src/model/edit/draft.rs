//! One record on its way from one store to another.

use std::ops::Range;

use crate::error::{EntityId, Result};
use crate::layout::{Edge, Layout, Link, Origin, Scope, Site, Visit, Walker};
use crate::model::Model;
use crate::record::{Cell, Directory, Encoding, Label, Page, RecordView, Store, Value};

#[derive(Default)]
pub(super) struct Draft {
    pub directory: Directory,
    pub page: Page,
    comment: Vec<u8>,
}

/// A list's item, and the position of the list's count.
type Item = (Range<usize>, usize);

/// Whether an entity still makes sense when a list of its pointers loses this one.
fn is_optional_member(edge: &Edge) -> bool {
    let takes_any = edge.wanted.is_some_and(|kind| kind.accepts(0, 0));
    edge.link != Link::Physical || takes_any
}

/// Finds, for each pointer in a list, the innermost item that holds it.
#[derive(Default)]
struct Items {
    unplaced: Vec<usize>,
    found: Vec<(usize, Item)>,
}

impl Visit for Items {
    const SEES_ITEMS: bool = true;

    fn pointer(&mut self, _: Site, at: usize, _: EntityId, _: &'static Layout) {
        self.unplaced.push(at);
    }

    fn item(&mut self, count: usize, at: Range<usize>) {
        while let Some(pointer) = self.unplaced.pop_if(|pointer| at.contains(pointer)) {
            self.found.push((pointer, (at.clone(), count)));
        }
    }
}

/// The list items that a record's pointers stand in.
pub(super) struct Lists(Vec<(usize, Item)>);

impl Lists {
    pub fn of(model: &Model, record: RecordView<'_>) -> Self {
        let (mut items, catalog) = (Items::default(), model.catalog());
        if let Some(layout) = catalog.layout_of(record) {
            let (form, scope) = (record.directory.form, &mut Scope::default());
            // A record that does not fit has no known pointers to ask about.
            let _ = Walker::entity(layout, form, record.params, scope, &mut items);
        }
        let groups = catalog.tail(record, model.len()).into_iter();
        for group in groups.flat_map(|tail| [tail.associativities, tail.properties]) {
            items.found.extend(group.clone().map(|at| (at, (at..at + 1, group.start - 1))));
        }
        items.found.sort_unstable_by_key(|(pointer, _)| *pointer);
        Self(items.found)
    }

    /// The item that may be dropped along with this pointer.
    pub fn item(&self, edge: &Edge) -> Option<&Item> {
        let at = position(edge).filter(|_| is_optional_member(edge))?;
        Some(&self.0[self.0.binary_search_by_key(&at, |(pointer, _)| *pointer).ok()?].1)
    }
}

fn position(edge: &Edge) -> Option<usize> {
    match edge.origin {
        Origin::Parameter(at) | Origin::Associativity(at) | Origin::Property(at) => Some(at),
        Origin::Directory => None,
    }
}

impl Draft {
    /// Takes a record. Its text becomes UTF-8 if it would be misread in `encoding`.
    pub fn load(&mut self, record: RecordView<'_>, encoding: Encoding) {
        self.directory = *record.directory;
        self.comment.clear();
        self.comment.extend(record.comment());
        self.page.clear();
        if record.encoding == encoding {
            return self.page.extend(record.params);
        }
        for value in record.params.iter() {
            match value {
                Value::FileText(bytes) => {
                    self.page.push(Value::NewText(record.encoding.decode(bytes).as_bytes()));
                }
                value => self.page.push(value),
            }
        }
        let label = Label::new(record.directory.label.decode(record.encoding).as_bytes());
        self.directory.label = label.unwrap_or(record.directory.label);
    }

    /// Gives each pointer its new target. One that has none leaves its list, or else becomes null.
    pub fn repoint(
        &mut self,
        model: &Model,
        record: RecordView<'_>,
        edges: &[Edge],
        mut new_target: impl FnMut(&Edge) -> Option<EntityId>,
    ) {
        let (mut fields, mut lost) = (self.directory.pointer_fields(), Vec::new());
        for edge in edges {
            let target = new_target(edge);
            let signed = |old: i64| target.map_or(0, EntityId::pointer) * old.signum() as i32;
            match position(edge) {
                Some(at) if target != Some(edge.target) => {
                    let old = record.params.get(at).as_integer().unwrap_or(1);
                    self.page.cells[at] = Cell::small(signed(old));
                    lost.extend(target.is_none().then_some(edge));
                }
                Some(_) => {}
                None => fields.next().into_iter().for_each(|old| *old = signed((*old).into())),
            }
        }
        drop(fields);
        if !lost.is_empty() {
            let lists = Lists::of(model, record);
            self.drop_items(lost.into_iter().filter_map(|edge| lists.item(edge)).collect());
        }
    }

    fn drop_items(&mut self, mut items: Vec<&Item>) {
        items.dedup();
        let mut is_dropped = vec![false; self.page.cells.len()];
        for (at, count) in items {
            let old = self.page.params().get(*count).as_integer().unwrap_or(1);
            self.page.cells[*count] = Cell::small(old as i32 - 1);
            let end = at.end.min(is_dropped.len());
            is_dropped[at.start..end].fill(true);
        }
        let mut marks = is_dropped.into_iter();
        self.page.cells.retain(|_| marks.next() == Some(false));
    }

    pub fn push_to(&self, store: &mut Store) -> Result<EntityId> {
        let entry = store.allocate(self.directory, self.page.params(), &self.comment);
        store.push(entry)
    }
}
