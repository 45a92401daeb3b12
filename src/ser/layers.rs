//! Named layers. Each is a level, and a Level Function (406 form 3) that gives it its name.
//!
//! A new layer gets the lowest level that nothing is on. While a whole file is written, later
//! entities may still ask for that level by its number. So there a layer has a *provisional* level,
//! above any that a file can hold, until [`Encoder::settle_layers`].

use std::collections::{HashMap, HashSet};

use super::{Encoder, RefPolicy};
use crate::error::{EntityId, Result};
use crate::layout::Catalog;
use crate::record::{Directory, Page, Store, Value};

/// The first provisional level. It has nine digits, and a directory field has eight columns.
const FIRST_PROVISIONAL: i32 = 100_000_000;

/// The type and form of a list of levels.
const LEVEL_LIST: (i32, i32) = (Catalog::PROPERTY_TYPE, 1);

/// The first layer of each name in the store. It is filled only when a name is looked up.
#[derive(Clone, Debug, Default)]
pub(super) struct LayerIndex {
    layers: HashMap<String, EntityId>,
    /// The records before this index have been searched.
    searched: usize,
    provisional_count: i32,
}

impl LayerIndex {
    fn find(&mut self, store: &Store, name: &str) -> Option<i32> {
        let is_named = |id: EntityId, name: &str| {
            store.get(id).and_then(Catalog::layer_name).is_some_and(|found| found == name)
        };
        for record in (self.searched..store.len()).map(|index| store.at(index)) {
            if let Some(found) = Catalog::layer_name(record)
                && !self.layers.get(found.as_ref()).is_some_and(|&id| is_named(id, &found))
            {
                self.layers.insert(found.into_owned(), record.id);
            }
        }
        self.searched = store.len();

        // The record may have been replaced or rolled back since it was indexed.
        let id = self.layers.get(name).copied().filter(|&id| is_named(id, name))?;
        store.get(id).map(|layer| layer.directory.level)
    }

    /// Makes the next search cover the records from `index` on.
    pub fn search_again_from(&mut self, index: usize) {
        self.searched = self.searched.min(index);
    }
}

impl Encoder<'_> {
    /// The level of the layer `name`, which is added if the store has none. A number that names no
    /// layer is that level, and an empty name is level 0.
    pub(super) fn level_named(&mut self, name: &str) -> Result<i32> {
        if name.is_empty() {
            return Ok(0);
        }
        if let Some(level) = self.state.layers.find(self.store, name) {
            return Ok(level);
        }
        if let Ok(level @ 1..FIRST_PROVISIONAL) = name.parse()
            && level.to_string() == name
        {
            return Ok(level);
        }

        let level = if self.state.ref_policy == RefPolicy::Refused {
            self.state.layers.provisional_count += 1;
            FIRST_PROVISIONAL + self.state.layers.provisional_count - 1
        } else {
            free_levels(self.store).next().unwrap_or(0)
        };

        // A property starts with the number of its values. The code before the name is unused.
        let mut page = Page::default();
        page.push(Value::Integer(2));
        page.push(Value::Integer(0));
        page.push(Value::NewText(name.as_bytes()));

        let (entity_type, form) = Catalog::LAYER;
        let directory = Directory { level, ..Directory::new(entity_type, form) };
        let entry = self.store.allocate(directory, page.params(), &[]);
        self.store.push(entry)?;
        Ok(level)
    }

    /// Gives each layer of a whole file its final level.
    pub(super) fn settle_layers(&mut self) {
        let count = std::mem::take(&mut self.state.layers.provisional_count);
        if count == 0 {
            return;
        }

        let settled: Vec<i32> = free_levels(self.store).take(count as usize).collect();
        for entry in &mut self.store.entries {
            let level = &mut entry.directory.level;
            if *level >= FIRST_PROVISIONAL {
                *level = settled[(*level - FIRST_PROVISIONAL) as usize];
            }
        }
    }
}

/// The levels from 1 up that no entity is on.
fn free_levels(store: &Store) -> impl Iterator<Item = i32> + use<> {
    let mut used: HashSet<i64> = HashSet::new();
    for record in store.iter() {
        used.insert(record.directory.level.into());
        if record.directory.type_and_form() == LEVEL_LIST {
            used.extend(record.params.skip(1).iter().filter_map(Value::as_integer));
        }
    }
    (1..).filter(move |&level: &i32| !used.contains(&level.into()))
}
