//! An entity's name, color, levels, visibility and placement.

use std::borrow::Cow;

use super::edit::Inherited;
use super::{Model, PointerPlace};
use crate::entities::{DefinitionLevels, Transform};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, Role};
use crate::math::Placement;
use crate::record::{CodeOrEntity, Color, Directory, RecordView, Ref};

/// The position of the name among the parameters of a subfigure (308) or a network subfigure (320).
fn name_parameter(record: RecordView<'_>) -> Option<usize> {
    let is_subfigure = matches!(record.directory.entity_type, 308 | 320);
    (is_subfigure && record.params.len() > 1).then_some(1)
}

impl Model {
    /// A subfigure's own name, or the text of the Name property (406 form 15), or else the label.
    pub fn name(&self, id: impl Into<EntityId>) -> Option<Cow<'_, str>> {
        let record = self.store.get(id.into())?;

        if let Some(position) = name_parameter(record)
            && let Some(name) = record.text(position)
            && !name.is_empty()
        {
            return Some(name);
        }
        if let Some(tail) = self.catalog.tail(record, self.len())
            && let Some(name) = tail.name(record, &self.store)
        {
            return Some(name);
        }

        let label = record.directory.label.decode(record.encoding);
        if label.is_empty() { None } else { Some(label) }
    }

    /// The entity's own color. It is [`Color::Unspecified`] if there is none, or its definition is
    /// missing or invalid.
    pub fn color(&self, id: impl Into<EntityId>) -> Color {
        self.stated_color(id.into()).unwrap_or_default()
    }

    fn stated_color(&self, id: EntityId) -> Option<Color> {
        let record = self.store.get(id)?;
        // A definition's own color field only names the nearest standard color.
        if record.directory.type_and_form() == Catalog::COLOR {
            return Catalog::color_of(record).map(Color::Rgb);
        }

        match record.directory.color() {
            CodeOrEntity::Code(code) => Color::from_code(code.into()),
            CodeOrEntity::Entity(definition) => {
                Catalog::color_of(self.store.get(definition)?).map(Color::Rgb)
            }
        }
    }

    /// Whether the model has the entity, and that is not blanked.
    pub fn is_visible(&self, id: impl Into<EntityId>) -> bool {
        self.directory(id).is_some_and(Directory::is_visible)
    }

    /// The levels that the entity is on: one, or those of its list (406 form 1). The default
    /// level is 0. Empty if the entity or its list is missing or invalid.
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
        let index = self.index(id)?;
        let parameter = name_parameter(self.store.at(index));
        self.encoder().set_name(index, name, parameter).map_err(|error| self.with_entity(id, error))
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
        // A missing entity must not leave a new Color Definition behind.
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

    /// Replaces the entity's chain of matrices with `placement`. A finite element node keeps the
    /// kind of its coordinate system. The header's bound on the coordinates becomes unknown.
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

    /// Makes `matrix` the one that the entity points to. The identity needs no matrix, and an old
    /// one that nothing else uses is rewritten.
    pub(super) fn put_matrix(&mut self, id: EntityId, matrix: Transform) -> Result<()> {
        let directory = *self.record(id)?.directory;
        let layout = self.catalog.standard(directory.type_and_form());
        if layout.is_some_and(|layout| !layout.group.has_role(Role::Transform)) {
            let message =
                "no matrix may place an entity of this type; place its members, or its solid";
            return Err(self.with_entity(id, Error::invalid(message)));
        }

        if matrix.placement() == Placement::IDENTITY {
            return self.edit_directory(id, |entry| entry.set_transform(None));
        }
        if let Some(old) = directory.transform()
            && old != id
            && self.is_matrix(old)
            && self.encoder().is_used_once(old)
        {
            return self.set(Ref::new(old), &matrix);
        }

        let new = self.add(&matrix)?.id();
        self.edit_directory(id, |entry| entry.set_transform(Some(new)))
    }

    pub(super) fn is_matrix(&self, id: EntityId) -> bool {
        self.directory(id).is_some_and(|entry| entry.entity_type == Catalog::MATRIX_TYPE)
    }

    /// The entities of one form of property (406) in an entity's second trailing group.
    pub(crate) fn properties(&self, id: EntityId, form: i32) -> Vec<EntityId> {
        let is_wanted = |entry: &Directory| entry.type_and_form() == (406, form);
        self.pointers(id)
            .into_iter()
            .filter(|pointer| matches!(pointer.place, PointerPlace::Property(_)))
            .map(|pointer| pointer.target)
            .filter(|&target| self.directory(target).is_some_and(is_wanted))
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
