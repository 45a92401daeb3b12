//! Turns entities into shapes.
//!
//! # Design
//!
//! One [`Importer`] starts from the *roots*, which are the entities that no other uses, or from a
//! selection. It follows their pointers depth first, and builds each shape from its children.
//!
//! | Files | Handle |
//! |---|---|
//! | `options` | The entry point, `ImportOptions::import` |
//! | `roots` | Which entities to start from |
//! | `dispatch` | What each type of entity becomes, or why it is skipped |
//! | `structure`, `annotation` | Groups, subfigures and instances; and annotation, for a picture |
//! | `attributes` | Names, colors, levels and blanking, and whether a parent's hold for its children |
//! | `curves`, `composite`, `conic` | Curves |
//! | `surfaces` | Surfaces |
//! | `splines`, `offset` | Polynomial splines and offsets, both curves and surfaces |
//! | `faces`, `trims`, `healing` | Single faces, their loops, and the link to `heal`. `faces` follows a trimmed face step by step. |
//! | `brep`, `primitives` | Solids |
//! | `units` | Entities that have a unit of their own |
//!
//! **Matrices.** A curve or a surface is returned in its parent's space: it applies its own
//! [placement](Importer::placement) to itself, and so to all that it was built from. A part stays
//! in its own coordinates, and its placements go on its instances.
//!
//! **Units.** Geometry is put together in the file's unit. Each point, curve and body is scaled to
//! the chosen unit last, and of an instance's placement only the translation is scaled.
//!
//! **Caching.** A part is imported once and shared by its instances, a surface is shared by its
//! faces, and an edge by the faces of its solid. Any other curve is read again for each use.
//!
//! **Limits.** A small file can describe an enormous shape, or an endless one. So
//! [`Importer::with_in_progress`] refuses cycles and deep nesting, [`Importer::charge`] counts each
//! reading of a record against a budget, and [`Importer::check_limits`] bounds the size of each
//! shape. Read records with [`Importer::get`], and recurse through `with_in_progress`, or these
//! guards are bypassed.
//!
//! **Notes.** An error passes up to the nearest thing that can be left out: a hole, a face, a
//! member or a root. There [`Importer::or_note`] makes it an [`ImportNote`], and the import goes
//! on. Only an error of the kind [`ErrorKind::Limit`] ends the import, and code that recovers from
//! errors lets those through with [`Importer::recoverable`].

mod annotation;
mod attributes;
mod brep;
mod composite;
mod conic;
mod curves;
mod dispatch;
mod faces;
mod healing;
mod offset;
mod options;
mod primitives;
mod report;
mod roots;
mod splines;
mod structure;
mod surfaces;
mod trims;
mod typed;
mod units;

use std::collections::{HashMap, HashSet};

pub use options::ImportOptions;
pub use report::{Import, ImportNote, ImportNoteKind};
use serde::de::DeserializeOwned;
pub(super) use typed::import_occurrences;

use super::numeric::Fit;
use super::{Part, Shape};
use crate::de::Limits;
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::layout::IgesEntity;
use crate::math::Placement;
use crate::model::{Graph, Model};
use crate::record::Ref;

/// Geometry that has no exact form is fitted to this fraction of its size. It is a tenth of
/// [`FIT_NOTE_THRESHOLD`], so that a near miss needs no note.
const FIT_TARGET: f64 = 1e-7;

/// A fit gets a note if it is farther away than this fraction of the size. Many files have only six
/// digits, so a smaller error says nothing.
const FIT_NOTE_THRESHOLD: f64 = 1e-6;

/// The state of one import.
struct Importer<'m> {
    model: &'m Model,
    graph: &'m Graph<'m>,
    options: &'m ImportOptions,
    /// The factor from the file's lengths to those of the shapes.
    scale: f64,
    notes: Vec<ImportNote>,
    /// The entities that are being imported, outermost first.
    in_progress: Vec<EntityId>,
    /// The work so far, in parameters. A record counts each time that it is read.
    work_done: usize,
    /// The entities that groups must skip: those that another group of the present part has
    /// imported, and those that belong to another field of a typed model.
    claimed: HashSet<EntityId>,
    /// The part of each entity that an instance has shown, or `None` if it had no geometry.
    parts: HashMap<EntityId, Option<Part>>,
    surfaces: HashMap<surfaces::SurfaceKey, surfaces::ImportedSurface>,
    /// For each entity with a unit of its own, the factor from that to the file's.
    own_units: HashMap<EntityId, f64>,
}

impl<'m> Importer<'m> {
    fn new(graph: &'m Graph<'m>, options: &'m ImportOptions, scale: f64) -> Self {
        Self {
            model: graph.model,
            graph,
            options,
            scale,
            notes: Vec::new(),
            in_progress: Vec::new(),
            work_done: 0,
            claimed: HashSet::new(),
            parts: HashMap::new(),
            surfaces: HashMap::new(),
            own_units: HashMap::new(),
        }
    }

    /// Reads an entity as a `T`, and charges its size to the budget.
    fn get<T: IgesEntity + DeserializeOwned>(&mut self, id: impl Into<EntityId>) -> Result<T> {
        let id = id.into();
        self.charge(self.model.record(id)?.params.len())?;
        self.model.get(Ref::new(id))
    }

    fn type_and_form(&self, id: EntityId) -> Result<(i32, i32)> {
        self.model.record(id).map(|record| record.directory.type_and_form())
    }

    /// Counts the work of one record with this many parameters, and fails once the total is over
    /// the budget. A file holds a shared entity once, but an import may have to read it many times.
    fn charge(&mut self, parameter_count: usize) -> Result<()> {
        self.work_done = self.work_done.saturating_add(Limits::RECORD_COST + parameter_count);
        if self.work_done <= self.model.limits().budget(self.model.store()) {
            return Ok(());
        }

        let times = self.model.limits().expansion;
        let message = format!(
            "shared entities multiply to more than {times} times the file's data; if that is meant, raise `max_expansion`"
        );
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// Runs `work` with the entity `id` marked as in progress. Fails instead if it is in progress
    /// already, which is a cycle, or if entities are nested too deeply.
    ///
    /// An error names this entity, unless it names another already.
    fn with_in_progress<R>(
        &mut self,
        id: EntityId,
        work: impl FnOnce(&mut Self) -> Result<R>,
    ) -> Result<R> {
        let result = if self.in_progress.contains(&id) {
            Err(Error::mismatch("it is a part of itself"))
        } else if self.in_progress.len() >= self.model.limits().depth {
            Err(self.model.too_deep_error("entities"))
        } else {
            self.in_progress.push(id);
            let result = work(self);
            self.in_progress.pop();
            result
        };
        result.map_err(|error| self.model.with_entity(id, error))
    }

    /// Refuses a shape that is too large or too deep. Shared parts can make it so without tripping
    /// the other guards. `extra_depth` is the number of its levels that stand for no entity.
    fn check_limits(&self, shape: &Shape, extra_depth: usize) -> Result<()> {
        if shape.size() > self.model.placement_limit() {
            return Err(self.model.too_many_placements_error());
        }
        if shape.depth() > self.model.limits().depth + extra_depth {
            return Err(self.model.too_deep_error("entities"));
        }
        Ok(())
    }

    fn note(&mut self, entity: EntityId, kind: ImportNoteKind, message: impl Into<String>) {
        self.notes.push(ImportNote::new(self.model, entity, kind, Error::mismatch(message)));
    }

    /// Turns an error into a note on `entity` and returns `None`, so that the import goes on. An
    /// exceeded limit stays an error.
    fn or_note<R>(
        &mut self,
        entity: EntityId,
        kind: ImportNoteKind,
        result: Result<R>,
    ) -> Result<Option<R>> {
        let error = match result {
            Ok(value) => return Ok(Some(value)),
            Err(error) => self.recoverable(error)?,
        };

        if error.entity().is_none_or(|culprit| culprit == entity) {
            self.notes.push(ImportNote::new(self.model, entity, kind, error));
        } else {
            self.note(entity, kind, format!("a part of it is at fault: {error}"));
        }
        Ok(None)
    }

    /// Returns `Err` for an exceeded limit, so that `?` ends the import. Any other error comes back
    /// as `Ok`, and the caller may recover from it.
    fn recoverable(&self, error: Error) -> Result<Error> {
        if error.kind() == ErrorKind::Limit { Err(error) } else { Ok(error) }
    }

    /// Returns the fitted value, and adds a note on `entity` if the fit is poor for geometry of
    /// this size.
    fn accept_fit<T>(&mut self, entity: EntityId, fit: Fit<T>, size: f64) -> T {
        if fit.deviation > FIT_NOTE_THRESHOLD * size {
            let deviation = fit.deviation * self.scale;
            let message = format!("it has no exact form, and was followed only to {deviation:.3e}");
            self.note(entity, ImportNoteKind::WideGap, message);
        }
        fit.value
    }

    /// The map from an entity's coordinates to its parent's, in the file's unit. It converts from
    /// the entity's own unit, if it has one, and then applies its matrices.
    ///
    /// It is an error if the map is singular.
    fn placement(&self, id: EntityId) -> Result<Placement> {
        let mut placement = self.model.placement(id)?;
        if let Some(&ratio) = self.own_units.get(&id) {
            placement = Placement::scaling(ratio).then(&placement);
        }
        require_invertible(&placement)?;
        Ok(placement)
    }

    /// An entity's [placement](Importer::placement), followed by the change to the unit of the
    /// shapes. It is the last step for a point or a body.
    fn final_placement(&self, id: EntityId) -> Result<Placement> {
        let placement = self.placement(id)?;
        if self.scale == 1.0 {
            return Ok(placement);
        }
        Ok(placement.then(&Placement::scaling(self.scale)))
    }
}

fn require_invertible(placement: &Placement) -> Result<()> {
    match placement.inverse() {
        Some(_) => Ok(()),
        None => Err(Error::mismatch("its matrix or scale flattens it")),
    }
}
