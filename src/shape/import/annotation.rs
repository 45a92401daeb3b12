//! Keeps annotation and drawings in the tree of shapes, for an import that is made for a picture.
//!
//! Each becomes a group whose source is the entity. The picture finds it there, with its placement
//! and its color, and draws the text and the arrows itself.

use super::{Import, ImportOptions, Importer};
use crate::error::{EntityId, Result};
use crate::layout::{Link, Origin};
use crate::model::Model;
use crate::shape::{Attributes, Part, Shape};

const GENERAL_NOTE: i32 = 212;
const NEW_GENERAL_NOTE: i32 = 213;
const SECTIONED_AREA: i32 = 230;
const DRAWING: i32 = 404;

impl ImportOptions {
    /// Imports a model with its annotation and drawings. Also returns the factor from the file's
    /// lengths to those of the shapes.
    pub(in crate::shape) fn import_annotated(&self, model: &Model) -> Result<(Import, f64)> {
        let mut options = self.clone();
        options.annotated = true;
        // A picture is fitted to its page, so it can do without a unit.
        if model.header().unit_millimeters().is_none() {
            options = options.unit(None);
        }

        options.with_importer(model, |importer| {
            let scale = importer.scale;
            Ok((importer.run(None)?, scale))
        })
    }
}

impl Importer<'_> {
    /// Imports an annotation (202 to 230) or a drawing (404) as a group. The group is empty, or
    /// holds one instance that places the entity's children by its matrix.
    pub(super) fn annotation(
        &mut self,
        id: EntityId,
        own: &Attributes,
        forced: &Attributes,
    ) -> Result<Shape> {
        let children = self.annotation_children(id, own, forced)?;
        let placement = self.placement(id)?;
        if children.is_empty() {
            return Ok(Shape::group(children));
        }

        let part = Part::new(Shape::group(children));
        Ok(Shape::group([self.place_part(&part, &[placement])?]))
    }

    fn annotation_children(
        &mut self,
        id: EntityId,
        own: &Attributes,
        forced: &Attributes,
    ) -> Result<Vec<Shape>> {
        let (entity_type, _) = self.type_and_form(id)?;
        let imposed = self.imposed(id);
        let forced = forced.inheriting(&imposed.forced_by(own));

        // A note points only to its fonts, which are not shapes.
        if matches!(entity_type, GENERAL_NOTE | NEW_GENERAL_NOTE) {
            return Ok(Vec::new());
        }
        // Hatching needs its boundary even where that is not shown.
        let includes_blanked =
            entity_type == SECTIONED_AREA || (imposed.blank && entity_type != DRAWING);

        let mut children = Vec::new();
        for edge in self.graph.edges(self.model.index(id)?) {
            if edge.link != Link::Physical || !matches!(edge.origin, Origin::Parameter(_)) {
                continue;
            }
            let child = if includes_blanked {
                self.shape(edge.target, &forced)?
            } else {
                self.visible_shape(edge.target, &forced)?
            };
            children.extend(child);
        }
        Ok(children)
    }
}
