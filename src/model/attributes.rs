//! An entity's name, color, levels, visibility and placement.

use std::borrow::Cow;

use super::edit::Inherited;
use super::{Model, PointerPlace};
use crate::entities::{DefinitionLevels, Transform};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, Role};
use crate::math::Placement;
use crate::record::{CodeOrEntity, Color, Directory, RecordView, Ref};

/// The position of the name among a subfigure's parameters.
fn own_name(record: RecordView<'_>) -> Option<usize> {
    (matches!(record.directory.entity_type, 308 | 320) && record.params.len() > 1).then_some(1)
}

impl Model {
    /// A subfigure's own name, or the text of the Name property (406 form 15), or else the label.
    pub fn name(&self, id: impl Into<EntityId>) -> Option<Cow<'_, str>> {
        let record = self.store().get(id.into())?;
        let own = own_name(record).and_then(|at| record.text(at)).filter(|name| !name.is_empty());
        let property = || self.catalog().tail(record, self.len())?.name(record, self.store());
        own.or_else(property).or_else(|| {
            Some(record.directory.label.decode(record.encoding)).filter(|label| !label.is_empty())
        })
    }

    /// The entity's own color. It is [`Color::Unspecified`] if there is none, or its definition is
    /// missing or unsound.
    pub fn color(&self, id: impl Into<EntityId>) -> Color {
        let color = self.store().get(id.into()).and_then(|record| match record.directory.color() {
            // A definition's own field only names the nearest standard color.
            _ if record.directory.type_and_form() == Catalog::COLOR => {
                Catalog::color_of(record).map(Color::Rgb)
            }
            CodeOrEntity::Code(code) => Color::from_code(code.into()),
            CodeOrEntity::Entity(definition) => {
                Catalog::color_of(self.store().get(definition)?).map(Color::Rgb)
            }
        });
        color.unwrap_or_default()
    }

    /// Whether the model has the entity, and that is not blanked.
    pub fn is_visible(&self, id: impl Into<EntityId>) -> bool {
        self.directory(id).is_some_and(Directory::is_visible)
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

    /// Names an entity, with a Name property and with the label where it fits. An empty name
    /// removes both.
    ///
    /// # Errors
    /// If there is no such entity, it is [opaque](Model::is_opaque), or the name holds a control
    /// character.
    pub fn set_name(&mut self, id: impl Into<EntityId>, name: &str) -> Result<()> {
        let id = id.into();
        let (index, own) = (self.index(id)?, own_name(self.record(id)?));
        self.encoder().set_name(index, name, own).map_err(|error| self.with_entity(id, error))
    }

    /// Colors an entity.
    ///
    /// A container, such as an instance or a composite curve, shows only through its children. If
    /// its [`Hierarchy`](crate::Hierarchy) lets them keep their own colors, it is given a Hierarchy
    /// property (406 form 10) that imposes the color and leaves them their other attributes.
    /// [`Color::Unspecified`] imposes nothing. To set the directory field alone, use
    /// [`Model::edit_directory`].
    ///
    /// # Errors
    /// If there is no such entity, or a component is not a percentage.
    pub fn set_color(&mut self, id: impl Into<EntityId>, color: Color) -> Result<()> {
        let id = id.into();
        self.set_own_color(id, color)?;

        if color == Color::Unspecified {
            return Ok(());
        }
        self.impose(id, Inherited::Color)
    }

    /// Sets the directory field, and leaves the hierarchy as it is.
    pub(crate) fn set_own_color(&mut self, id: EntityId, color: Color) -> Result<()> {
        self.index(id)?;
        let field = self.encoder().atomically(|encoder| encoder.color_field(color))?;
        self.edit_directory(id, |entry| entry.color = field)
    }

    /// Puts an entity on one level. A container imposes it, as in [`Model::set_color`].
    ///
    /// # Errors
    /// If there is no such entity, or the level has more than eight digits.
    pub fn set_level(&mut self, id: impl Into<EntityId>, level: u32) -> Result<()> {
        let id = id.into();
        self.set_own_level(id, level)?;
        self.impose(id, Inherited::Level)
    }

    /// Sets the directory field, and leaves the hierarchy as it is.
    pub(crate) fn set_own_level(&mut self, id: EntityId, level: u32) -> Result<()> {
        self.edit_directory(id, |entry| entry.set_level(CodeOrEntity::Code(level)))
    }

    /// Shows or blanks an entity. A container imposes that, as in [`Model::set_color`]. A subfigure
    /// definition has no blank status to impose, so its members are shown or blanked instead.
    ///
    /// # Errors
    /// If there is no such entity.
    pub fn set_visible(&mut self, id: impl Into<EntityId>, visible: bool) -> Result<()> {
        let id = id.into();
        self.edit_directory(id, |entry| entry.set_visible(visible))?;
        self.impose_blank_status(id, visible)
    }

    /// Makes `placement` the entity's own, in place of its chain of matrices. A node keeps the kind
    /// of its coordinate system. The header's bound on the coordinates becomes unknown.
    ///
    /// # Errors
    /// If there is no such entity, no matrix may place one of its type, or the placement is not
    /// [rigid](Placement::is_rigid).
    pub fn set_placement(&mut self, id: impl Into<EntityId>, placement: Placement) -> Result<()> {
        let id = id.into();
        let matrix = Transform::new(placement).map_err(|error| self.with_entity(id, error))?;
        let has_moved = self.placement(id).ok() != Some(placement);

        if self.is_node(id) {
            self.place_node(id, placement)?;
        } else {
            self.put_matrix(id, matrix)?;
        }

        if has_moved {
            self.forget_max_coordinate();
        }
        Ok(())
    }

    pub(super) fn put_matrix(&mut self, id: EntityId, matrix: Transform) -> Result<()> {
        let directory = *self.record(id)?.directory;
        let layout = self.catalog().standard(directory.type_and_form());
        if layout.is_some_and(|layout| !layout.group.has(Role::Transform)) {
            let message =
                "no matrix may place an entity of this type; place its members, or its solid";
            return Err(self.with_entity(id, Error::invalid(message)));
        }
        let is_matrix =
            |old: &EntityId| self.directory(*old).is_some_and(|old| old.entity_type == 124);
        let new = match directory.transform().filter(is_matrix) {
            _ if matrix.placement() == Placement::IDENTITY => None,
            Some(old) if old != id && self.encoder().is_used_once(old) => {
                return self.set(Ref::new(old), &matrix);
            }
            _ => Some(self.add(&matrix)?.id()),
        };
        self.edit_directory(id, |entry| entry.set_transform(new))
    }

    /// The entities of one form of property (406) in an entity's second trailing group.
    pub(crate) fn properties(&self, id: EntityId, form: i32) -> Vec<EntityId> {
        let attached = self.pointers(id).into_iter();
        attached
            .filter(|pointer| matches!(pointer.place, PointerPlace::Property(_)))
            .map(|pointer| pointer.target)
            .filter(|&target| {
                self.directory(target).is_some_and(|entry| entry.type_and_form() == (406, form))
            })
            .collect()
    }

    /// Changes an entity's directory entry. Its type, form and subordinate switch stay as they are.
    ///
    /// ```
    /// use iges::entities::Point;
    ///
    /// let mut model = iges::Model::default();
    /// let point = model.add(&Point::new([1.0, 2.0, 3.0]))?;
    /// model.edit_directory(point, |entry| entry.set_subscript(7))?;
    /// assert_eq!(model.directory(point).unwrap().subscript(), 7);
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
        let index = self.index(id.into())?;
        let mut directory = self.store.entries[index].directory;
        edit(&mut directory);
        self.encoder().set_directory(index, directory)
    }
}
