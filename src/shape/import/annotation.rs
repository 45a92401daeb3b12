//! The place of annotation in an import that is made for a picture.

use super::{Import, ImportOptions, Importer};
use crate::error::{EntityId, Result};
use crate::layout::{Link, Origin};
use crate::model::Model;
use crate::shape::{Attributes, Part, Shape};

impl ImportOptions {
    /// An import in which each annotation and drawing is a group of its children, if it has any;
    /// and the factor from the file's lengths to the shapes'.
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
    pub(super) fn annotation(
        &mut self,
        id: EntityId,
        own: &Attributes,
        forced: &Attributes,
    ) -> Result<Shape> {
        let (graph, number) = (self.graph, self.type_and_form(id)?.0);
        let (imposed, mut shapes) = (self.imposed(id), Vec::new());
        let forced = forced.under(&imposed.of(own));
        // Hatching needs its boundary even where that is not shown.
        let takes_blanked = number == 230 || (imposed.blank && number != 404);
        for edge in graph.edges(self.model.index(id)?) {
            let is_child = edge.link == Link::Physical
                && matches!(edge.origin, Origin::Parameter(_))
                && !matches!(number, 212 | 213);
            if is_child && takes_blanked {
                shapes.extend(self.shape(edge.target, &forced)?);
            } else if is_child {
                shapes.extend(self.visible_shape(edge.target, &forced)?);
            }
        }
        let placement = self.placement(id)?;
        if shapes.is_empty() {
            return Ok(Shape::group(shapes));
        }
        Ok(Shape::group([self.instances(&Part::new(Shape::group(shapes)), &[placement])?]))
    }
}
