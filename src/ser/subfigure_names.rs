//! Gives each subfigure (308) a name that no other has, since importers tell parts apart by name.

use std::borrow::Cow;
use std::collections::HashMap;

use super::Encoder;
use crate::error::EntityId;
use crate::record::{RecordView, Store};

/// The subfigures of the store by name. It is filled only when a name is wanted.
#[derive(Clone, Debug, Default)]
pub(super) struct SubfigureNames {
    subfigures: HashMap<String, EntityId>,
    /// The records before this index have been searched.
    searched: usize,
}

impl SubfigureNames {
    fn update(&mut self, store: &Store) {
        for record in (self.searched..store.len()).map(|index| store.at(index)) {
            if let Some(name) = name_of(record) {
                self.subfigures.insert(name.into_owned(), record.id);
            }
        }
        self.searched = store.len();
    }

    /// The subfigure that has `name`. One that was indexed may have been replaced or rolled back.
    fn find(&self, store: &Store, name: &str) -> Option<EntityId> {
        let record = store.get(*self.subfigures.get(name)?)?;
        name_of(record).is_some_and(|found| found == name).then_some(record.id)
    }

    /// Makes the next search cover the records from `index` on.
    pub fn search_again_from(&mut self, index: usize) {
        self.searched = self.searched.min(index);
    }
}

/// A subfigure's name follows its depth.
fn name_of(record: RecordView<'_>) -> Option<Cow<'_, str>> {
    if record.directory.entity_type == 308 { record.text(1) } else { None }
}

impl Encoder<'_> {
    /// `wanted`, with a number after it if a subfigure has that name. The name of `replaced`, a
    /// subfigure that the new one takes the place of, is free.
    pub fn unused_subfigure_name(&mut self, wanted: &str, replaced: Option<EntityId>) -> String {
        let names = &mut self.state.indexes.subfigure_names;
        names.update(self.store);

        let mut name = wanted.to_owned();
        let mut number = names.subfigures.len();
        while names.find(self.store, &name).is_some_and(|id| Some(id) != replaced) {
            number += 1;
            name = format!("{wanted} {number}");
        }
        name
    }
}
