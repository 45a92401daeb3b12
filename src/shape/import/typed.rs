//! Imports the shapes that typed reading asks for, such as the items of a `Vec<Shape>`.

use std::any::Any;
use std::collections::HashMap;
use std::mem;

use super::roots::require_no_loss;
use super::{ImportOptions, Importer};
use crate::error::{EntityId, Error, Result};
use crate::layout::{ImportCache, Occurrence};
use crate::model::{Graph, Links, Model};
use crate::shape::{Part, Shape};

/// What one read keeps from shape to shape. Without it each shape would cost a pass over the whole
/// model, and instances would not share their parts.
struct Kept {
    links: Links,
    parts: HashMap<EntityId, Option<Part>>,
    own_units: HashMap<EntityId, f64>,
    work_done: usize,
}

/// Imports entities of a `Model` as one shape, in the file's own unit. It is an error if any
/// geometry is lost.
pub(in crate::shape) fn import_occurrences(
    model: &dyn Any,
    occurrences: &[Occurrence],
    cache: &mut ImportCache,
) -> Result<Box<dyn Any>> {
    let model: &Model =
        model.downcast_ref().ok_or_else(|| Error::mismatch("a shape needs a model"))?;
    let mut kept = cache.take().and_then(|kept| kept.downcast::<Kept>().ok());
    let graph = match &mut kept {
        Some(kept) => Graph { model, links: mem::take(&mut kept.links) },
        None => model.graph(),
    };

    let options = ImportOptions::new().unit(None);
    let mut importer = Importer::new(&graph, &options, 1.0);
    match kept {
        Some(kept) => {
            importer.parts = kept.parts;
            importer.own_units = kept.own_units;
            importer.work_done = kept.work_done;
        }
        None => importer.find_own_units()?,
    }

    let shape = importer.import_occurrences(occurrences)?;
    require_no_loss(&importer.notes)?;

    let Importer { parts, own_units, work_done, .. } = importer;
    *cache = Some(Box::new(Kept { links: graph.links, parts, own_units, work_done }));
    Ok(Box::new(shape))
}

impl Importer<'_> {
    /// The shape of the only occurrence, or a group of the shapes of all.
    fn import_occurrences(&mut self, occurrences: &[Occurrence]) -> Result<Shape> {
        let mut shapes = Vec::new();
        for occurrence in occurrences {
            shapes.extend(self.placed_shape(occurrence.id, &[occurrence.placement])?);
        }

        if let [only] = shapes.as_slice() {
            return Ok(only.clone());
        }
        let group = Shape::group(shapes);
        self.check_limits(&group, 1)?;
        Ok(group)
    }
}
