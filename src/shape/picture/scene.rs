//! The items of a picture, with the model that they came from and the notes about them.

use std::collections::HashSet;
use std::ops::Range;

use super::item::{self, Flattened, Item};
use super::marks::{Budget, Detail, Marks, Role};
use super::style::Palette;
use super::{annotation, wire};
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::math::{Bounds, Placement, Vec3};
use crate::model::Model;
use crate::shape::{Body, Content, Face, ImportNote, ImportNoteKind, Shape};

/// Geometry is flat if its depth in Z is within this fraction of its size. That is about a pixel
/// on the default page, and well above the rounding in a file.
pub(super) const FLATNESS: f64 = 1e-3;

/// The model that a scene's shapes were imported from.
#[derive(Clone, Copy)]
pub(super) struct SourceModel<'a> {
    pub model: &'a Model,
    /// The factor from the file's lengths to the shapes'.
    pub scale: f64,
}

pub(super) struct Scene<'a> {
    /// It is `None` in a picture of a shape.
    pub source: Option<SourceModel<'a>>,
    /// The items of model space, and then those of each drawing.
    items: Vec<Item<'a>>,
    /// The drawings (404), in file order.
    pub drawings: Vec<EntityId>,
    pub palette: Palette,
    pub notes: Vec<ImportNote>,
    /// The entities whose errors are in `notes`. Each is painted many times, but reported once.
    reported: HashSet<EntityId>,
}

impl<'a> Scene<'a> {
    /// Makes the scene of `shape`. The `notes` are those of its import.
    pub fn new(
        shape: &'a Shape,
        source: Option<SourceModel<'a>>,
        palette: Palette,
        notes: Vec<ImportNote>,
    ) -> Result<Self> {
        let model = source.map(|source| source.model);
        let Flattened { items, drawings } = item::flatten(shape, model)?;

        let errors = notes.iter().filter(|note| note.kind() == ImportNoteKind::Faulty);
        let reported = errors.map(|note| note.entity()).collect();
        Ok(Self { source, items, drawings, palette, notes, reported })
    }

    /// The indexes of the items on a drawing, or of those in model space for `None`.
    pub fn indexes_on(&self, drawing: Option<EntityId>) -> Range<usize> {
        let start = self.items.partition_point(|item| item.context.drawing < drawing);
        let end = self.items.partition_point(|item| item.context.drawing <= drawing);
        start..end
    }

    pub fn item(&self, index: usize) -> Item<'a> {
        self.items[index]
    }

    /// The entities that the items were imported from.
    pub fn entities(&self) -> HashSet<EntityId> {
        self.items.iter().filter_map(|item| item.shape.attributes().source).collect()
    }

    /// Whether some face is not flat in Z, although its edges may be, as those of a dome are.
    /// A body with several instances is tested only at the first.
    pub fn has_bulging_face(&self) -> bool {
        let mut tested = HashSet::new();

        for item in &self.items {
            if let Content::Body(body) = item.shape.content()
                && tested.insert(std::ptr::from_ref(body))
                && body.faces().iter().any(|face| bulges(body, face, &item.context.placement))
            {
                return true;
            }
        }
        false
    }

    /// Makes an item's marks, in the space of its shape. An invalid annotation gets a note and no
    /// marks.
    pub fn marks(&mut self, item: &Item<'_>, detail: Detail, budget: &mut Budget) -> Result<Marks> {
        match item.shape.content() {
            Content::Point(point) => Ok(Marks::polyline(Role::Point, vec![(*point).into()])),
            Content::Curve(curve) => {
                let role = if item.context.is_thin { Role::Annotation } else { Role::Edge };
                Ok(Marks::polyline(role, budget.flatten_curve(curve, detail.tolerance)?))
            }
            Content::Body(body) => wire::wireframe(body, self.palette, detail, budget),
            // A group or an instance is an item only if it was imported from an annotation.
            _ => {
                let (Some(source), Some(id)) = (self.source, item.shape.attributes().source) else {
                    return Ok(Marks::default());
                };
                let marks = annotation::marks(source, id, item, detail, budget);
                Ok(self.ok_or_report(id, marks)?.unwrap_or_default())
            }
        }
    }

    /// Turns an error in `entity` into a note, and returns `None` for it. An exceeded limit stays
    /// an error, since it concerns the whole picture.
    pub fn ok_or_report<T>(&mut self, entity: EntityId, result: Result<T>) -> Result<Option<T>> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(error) if error.kind() == ErrorKind::Limit => Err(error),
            Err(error) => {
                self.report(entity, error);
                Ok(None)
            }
        }
    }

    /// Adds a note of an error in `entity`, unless it has one already.
    pub fn report(&mut self, entity: EntityId, error: Error) {
        if let Some(source) = self.source
            && self.reported.insert(entity)
        {
            self.notes.push(ImportNote::new(source.model, entity, ImportNoteKind::Faulty, error));
        }
    }
}

/// Whether a face is not flat in Z, judged by its vertices and a few points inside it.
fn bulges(body: &Body, face: &Face, placement: &Placement) -> bool {
    let edge_uses = face.loops.iter().flatten();
    let vertices = edge_uses.map(|edge_use| Vec3::from(body[edge_use.vertex]));
    let samples = vertices.chain(wire::inner_points(face));

    let bounds: Bounds = samples.map(|point| placement.point(point)).collect();
    bounds.max.z - bounds.min.z > FLATNESS * bounds.diagonal()
}
