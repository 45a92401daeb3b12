//! An entity's name, colour and levels, with the pointers to their definitions followed.

use std::borrow::Cow;

use super::Model;
use crate::entities::DefinitionLevels;
use crate::error::{EntityId, Result};
use crate::layout::Catalog;
use crate::record::{CodeOrEntity, Color, Directory, Ref};

impl Model {
    /// The text of the entity's Name property (406 form 15), or else its label.
    pub fn name(&self, id: impl Into<EntityId>) -> Option<Cow<'_, str>> {
        let record = self.store().get(id.into())?;
        let property = self
            .catalog()
            .tail(record, self.len())
            .and_then(|tail| tail.name(record, self.store()));
        property.or_else(|| {
            Some(record.directory.label.decode(record.encoding)).filter(|label| !label.is_empty())
        })
    }

    /// The entity's own colour. `None` if it has none, or its definition is missing or unsound.
    pub fn color(&self, id: impl Into<EntityId>) -> Option<Color> {
        match self.directory(id)?.color() {
            CodeOrEntity::Code(0) => None,
            CodeOrEntity::Code(code) => Color::from_code(code.into()),
            CodeOrEntity::Entity(definition) => {
                Catalog::color_of(self.store().get(definition)?).map(Color::Rgb)
            }
        }
    }

    /// The levels that the entity is on: one, or those of its list (406 form 1). The default
    /// level is 0. Empty if the entity or its list is missing or unsound.
    pub fn levels(&self, id: impl Into<EntityId>) -> Vec<u32> {
        match self.directory(id).map(Directory::level) {
            Some(CodeOrEntity::Code(level)) => vec![level],
            Some(CodeOrEntity::Entity(list)) => self
                .get(Ref::<DefinitionLevels>::new(list))
                .map(|list| list.levels)
                .unwrap_or_default(),
            None => Vec::new(),
        }
    }

    /// Changes an entity's directory entry. Its type, form and subordinate switch stay as they are.
    ///
    /// ```
    /// use iges::CodeOrEntity;
    /// use iges::entities::Point;
    ///
    /// let mut model = iges::Model::default();
    /// let point = model.add(&Point::new([1.0, 2.0, 3.0]))?;
    /// model.edit_directory(point, |entry| entry.set_level(CodeOrEntity::Code(7)))?;
    /// assert_eq!(model.levels(point), [7]);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such entity, a value is too wide for its field, or a new pointer dangles.
    pub fn edit_directory(
        &mut self,
        id: impl Into<EntityId>,
        edit: impl FnOnce(&mut Directory),
    ) -> Result<()> {
        let id = id.into();
        let mut directory = *self.record(id)?.directory;
        edit(&mut directory);
        self.encoder.set_directory(id, directory)
    }
}
