//! Writes the name, color and levels of an entity, and says whether they hold for its children.

use super::Exporter;
use crate::entities::{DefinitionLevels, HierarchyControl};
use crate::error::{EntityId, Result};
use crate::record::{CodeOrEntity, Color, Hierarchy};
use crate::shape::Attributes;

impl Exporter<'_> {
    /// Gives an entity those of the attributes that are specified, and leaves the others alone.
    pub(super) fn set_attributes(&mut self, id: EntityId, attributes: &Attributes) -> Result<()> {
        if attributes.color != Color::Unspecified {
            self.model.set_own_color(id, attributes.color)?;
        }

        match &attributes.levels[..] {
            [] => {}
            [level] => self.model.set_own_level(id, *level)?,
            levels => {
                let list = self.model.add(&DefinitionLevels { levels: levels.to_vec() })?.id();
                self.model
                    .edit_directory(id, |entry| entry.set_level(CodeOrEntity::Entity(list)))?;
            }
        }

        if let Some(name) = &attributes.name {
            self.model.set_name(id, name)?;
        }
        Ok(())
    }

    /// Sets an entity's hierarchy flag so that its children keep their own attributes.
    pub(super) fn defer_to_children(&mut self, id: EntityId) -> Result<()> {
        self.set_hierarchy(id, Hierarchy::Children)
    }

    /// Sets an entity's hierarchy flag so that its color replaces its children's if `forced` has a
    /// color, and its levels replace theirs if `forced` has levels.
    pub(super) fn impose_on_children(&mut self, id: EntityId, forced: &Attributes) -> Result<()> {
        let imposes_color = forced.color != Color::Unspecified;
        let imposes_levels = !forced.levels.is_empty();
        if !imposes_color && !imposes_levels {
            return self.defer_to_children(id);
        }
        if imposes_color && imposes_levels {
            return self.set_hierarchy(id, Hierarchy::Parent);
        }

        // The flag alone covers all attributes or none, so this takes a hierarchy property (406
        // form 10). There, `true` leaves an attribute to the children.
        let control = self.model.add(&HierarchyControl {
            line_font: true,
            view: true,
            level: !imposes_levels,
            blanked: true,
            line_weight: true,
            color: !imposes_color,
        })?;
        self.model.attach_property(id, control.id())?;
        self.set_hierarchy(id, Hierarchy::ByProperty)
    }

    fn set_hierarchy(&mut self, id: EntityId, hierarchy: Hierarchy) -> Result<()> {
        self.model.edit_directory(id, |entry| entry.set_hierarchy(hierarchy))
    }
}
