//! serde to records. serde walks the value, and the encoder follows its layout.

mod compare;
mod compound;
mod conform;
mod defaults;
mod entity;
mod group;
mod link;
mod outline;
mod rename;
mod replace;
mod seal;
mod straddle;
mod tail;
mod trailing;
mod value;

use std::collections::HashMap;

pub use compound::Compound;
pub use defaults::{HasWrittenDefault, NoWrittenDefault, params_by, params_of};
use serde::Serialize;
pub(crate) use value::ValueSerializer;

use crate::error::{EntityId, Result};
use crate::layout::{
    Catalog, Edge, EntityLayout, Field, IgesEntity, KindFn, Layout, Lengths, Scope,
};
use crate::record::{Entry, Header, HeaderRequirements, Page, Record, Rgb, Store};

/// What a `Ref` in the value may point to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Refs {
    /// Nothing: the value is a whole file, so it has no model.
    Refused,
    /// An entity of the right type in the store.
    Checked,
    /// Anything, and the records are not linked.
    Unchecked,
}

/// Adds the records of a shape, on the level of its field, and says what they need of the header.
pub(crate) type Splice =
    Box<dyn FnOnce(&mut Store, Option<u32>) -> Result<Option<HeaderRequirements>>>;

/// A store of records, and what it takes to add values to it.
#[derive(Clone, Debug)]
pub(crate) struct Encoder {
    pub store: Store,
    pub catalog: Catalog,
    pub refs: Refs,
    /// The header that the value held.
    pub header: Option<Header>,
    /// What the shapes in the value need of it.
    pub needs: Vec<HeaderRequirements>,

    /// The parameters of the open records, innermost last. The lists are reused.
    page: Page,
    open: Vec<entity::Open>,
    scope: Scope,
    /// The pointers of the open records.
    edges: Vec<Edge>,
    /// The innermost field.
    field: &'static Field,
    /// How many of the next lists have no count of their own, and the lengths of the last such.
    uncounted: u8,
    lengths: Lengths,
    /// The levels of the model's fields that are being written, innermost last.
    levels: Vec<i32>,
    /// The entity that was written last.
    last: Option<EntityId>,
    /// Values come in runs of one type and form, so the last standard layout is kept.
    last_standard: ((i32, i32), Option<&'static EntityLayout>),
    conforming: Option<conform::Conforming>,
    /// The layouts that are known not to straddle the standard's fields.
    aligned: Vec<&'static EntityLayout>,
    /// Whether the open record has an outline. Every point asks, so the answer is kept at hand.
    is_outlining: bool,

    colors: HashMap<Rgb, EntityId>,
    /// The records before this one have been searched for colors.
    colors_searched: usize,
    /// By the identity of a `Shared`, and back.
    shared: HashMap<usize, EntityId>,
    identities: HashMap<EntityId, usize>,
    replacing: replace::Replacing,

    /// The length of the store when the present change began, and the old entries that it altered.
    mark: usize,
    journal: Vec<(usize, Entry)>,
    /// The types and forms whose layouts the present change gave to the catalog.
    learned: Vec<(i32, i32)>,
}

impl Encoder {
    pub fn new(store: Store, standard: KindFn, refs: Refs) -> Self {
        Self {
            store,
            catalog: Catalog::new(standard),
            refs,
            header: None,
            needs: Vec::new(),
            page: Page::default(),
            open: Vec::new(),
            scope: Scope::default(),
            edges: Vec::new(),
            field: &Field::BASE,
            uncounted: 0,
            lengths: Lengths::Counted,
            levels: Vec::new(),
            last: None,
            last_standard: ((-1, 0), None),
            conforming: None,
            aligned: Vec::new(),
            is_outlining: false,
            colors: HashMap::new(),
            colors_searched: 0,
            shared: HashMap::new(),
            identities: HashMap::new(),
            replacing: replace::Replacing::default(),
            mark: 0,
            journal: Vec::new(),
            learned: Vec::new(),
        }
    }

    /// A serializer for a value of `layout`, from a clean start.
    pub fn serializer(&mut self, layout: &'static Layout) -> ValueSerializer<'_> {
        self.page.clear();
        self.open.clear();
        self.scope.clear();
        self.edges.clear();
        self.levels.clear();
        (self.field, self.uncounted) = (&Field::BASE, 0);
        ValueSerializer { encoder: self, layout }
    }

    /// Adds an entity with its children, or on failure changes nothing.
    pub fn add<T: IgesEntity + Serialize + ?Sized>(&mut self, value: &T) -> Result<EntityId> {
        self.atomically(|encoder| {
            value.serialize(encoder.serializer(T::IGES_LAYOUT))?;
            encoder.last.ok_or_else(value::misfit)
        })
    }

    /// Runs `change`, and takes back all that it did if it fails.
    pub fn atomically<R>(&mut self, change: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        (self.mark, self.last) = (self.store.len(), None);
        self.journal.clear();
        self.learned.clear();
        let outcome = change(self);
        if outcome.is_ok() {
            self.store.tidy();
        }
        outcome.map_err(|error| {
            let error = self.catalog.with_type_name(error);
            self.roll_back();
            error
        })
    }

    #[cold]
    fn roll_back(&mut self) {
        self.store.entries.truncate(self.mark);
        for (index, entry) in self.journal.drain(..).rev() {
            self.store.entries[index] = entry;
        }
        self.learned.drain(..).for_each(|type_and_form| self.catalog.forget(type_and_form));
        let store = &self.store;
        self.shared.retain(|_, id| store.index_of(*id).is_some());
        self.identities.retain(|id, _| store.index_of(*id).is_some());
        self.colors_searched = self.colors_searched.min(self.mark);
        self.replacing = replace::Replacing::default();
    }

    /// Takes a user's layout for a type and form that has none.
    fn learn(&mut self, type_and_form: (i32, i32), layout: &'static EntityLayout) {
        if self.catalog.learn(type_and_form, layout) {
            self.learned.push(type_and_form);
            self.replacing.forget_uses();
        }
    }

    /// The entry at `index`, to be altered in a way that can be taken back.
    #[inline]
    fn entry_mut(&mut self, index: usize) -> &mut Entry {
        if index < self.mark {
            self.journal.push((index, self.store.entries[index]));
        }
        &mut self.store.entries[index]
    }

    fn put(&mut self, index: usize, entry: Entry) {
        self.entry_mut(index);
        self.store.replace(index, entry);
    }

    /// The record that `value`, which owns no children, would be written as.
    pub fn record_of<T: IgesEntity + Serialize>(&mut self, value: &T) -> Result<Record> {
        self.store = Store::default();
        let id = self.add(value)?;
        self.store.get(id).map(|record| record.to_record()).ok_or_else(value::misfit)
    }
}
