//! Colors, and the Color Definitions (314) that entities of one color share.

use std::collections::HashMap;

use super::Encoder;
use crate::error::{EntityId, Error, Result};
use crate::layout::Catalog;
use crate::record::{Cell, Color, Directory, Params, Rgb, Store, Usage};

/// The first definition of each color in the store. It is filled only when a color is looked up.
#[derive(Clone, Debug, Default)]
pub(super) struct ColorIndex {
    definitions: HashMap<Rgb, EntityId>,
    /// The records before this index have been searched.
    searched: usize,
}

impl ColorIndex {
    fn find(&mut self, store: &Store, rgb: Rgb) -> Option<EntityId> {
        for index in self.searched..store.len() {
            let record = store.at(index);
            if let Some(defined) = Catalog::color_of(record) {
                self.definitions.entry(defined).or_insert(record.id);
            }
        }
        self.searched = store.len();

        // The record may have been replaced or rolled back since it was indexed.
        self.definitions.get(&rgb).copied().filter(|&id| defines(store, id, rgb))
    }

    /// Makes the next search cover the records from `index` on.
    pub fn search_again_from(&mut self, index: usize) {
        self.searched = self.searched.min(index);
    }
}

fn defines(store: &Store, id: EntityId, rgb: Rgb) -> bool {
    store.get(id).and_then(Catalog::color_of) == Some(rgb)
}

impl Encoder<'_> {
    pub(super) fn push_color(&mut self, color: Color) -> Result<()> {
        let field = self.color_field(color)?;
        self.state.open.page.cells.push(Cell::from_i32(field));
        Ok(())
    }

    /// The number that stands for `color` in a directory entry: its code, or a negated pointer to
    /// its definition. The definition is added if the store has none.
    pub fn color_field(&mut self, color: Color) -> Result<i32> {
        let Color::Rgb(rgb) = color else { return Ok(color.code()) };

        let known = self
            .present_definition(rgb)
            .or_else(|| self.state.indexes.colors.find(self.store, rgb));
        let definition = match known {
            Some(id) => id,
            None => self.add_definition(rgb)?,
        };
        Ok(-definition.pointer())
    }

    /// The definition that the open record points to already, if it is of this color. A file may
    /// define a color twice, and a record that is rewritten should keep its own.
    fn present_definition(&self, rgb: Rgb) -> Option<EntityId> {
        let record = self.state.open.records.last()?;
        let id = EntityId::from_pointer(-i64::from(record.directory.color))?;
        defines(self.store, id, rgb).then_some(id)
    }

    fn add_definition(&mut self, rgb: Rgb) -> Result<EntityId> {
        let components = rgb.percent();
        if !components.iter().all(|percent| (0.0..=100.0).contains(percent)) {
            return Err(Error::invalid(format!(
                "a color's components must be from 0 to 100 percent, not {components:?}"
            )));
        }

        let (entity_type, form) = Catalog::COLOR;
        let mut directory = Directory::new(entity_type, form);
        // A definition's own color field names the nearest standard color.
        directory.color = Color::Rgb(rgb).code();
        directory.set_usage(Usage::Definition);

        let params = Params { cells: &components.map(Cell::real), bytes: &[] };
        let entry = self.store.allocate(directory, params, &[]);
        let id = self.store.push(entry)?;
        self.state.indexes.colors.definitions.insert(rgb, id);
        Ok(id)
    }
}
