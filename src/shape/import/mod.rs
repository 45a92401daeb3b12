//! Entities to shapes.

mod annotation;
mod brep;
mod composite;
mod conic;
mod curves;
mod face_repair;
mod faces;
mod hierarchy;
mod offset;
mod options;
mod primitives;
mod report;
mod roots;
mod structure;
mod surfaces;
mod trims;
mod units;

use std::collections::{HashMap, HashSet};

pub use options::{ImportOptions, TrimPreference};
pub use report::{Import, ImportNote, ImportNoteKind};
use serde::de::DeserializeOwned;

use super::Part;
use super::numeric::Fit;
use crate::de::Limits;
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::layout::IgesEntity;
use crate::math::Placement;
use crate::model::{Graph, Model};
use crate::record::Ref;

/// Geometry is put together in the file's unit, and each point, curve and body is scaled last.
struct Importer<'m> {
    model: &'m Model,
    graph: &'m Graph<'m>,
    options: &'m ImportOptions,
    /// From the file's lengths to the shapes'.
    scale: f64,
    notes: Vec<ImportNote>,
    /// The entities that are being imported, outermost first.
    open: Vec<EntityId>,
    /// The size of the records that have been read, each as often as it was.
    spent: usize,
    /// What the groups of the present part have brought in. Another group does not repeat it.
    grouped: HashSet<EntityId>,
    parts: HashMap<EntityId, Option<Part>>,
    surfaces: HashMap<(EntityId, bool), surfaces::Mapped>,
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
            open: Vec::new(),
            spent: 0,
            grouped: HashSet::new(),
            parts: HashMap::new(),
            surfaces: HashMap::new(),
            own_units: HashMap::new(),
        }
    }

    fn get<T: IgesEntity + DeserializeOwned>(&mut self, id: impl Into<EntityId>) -> Result<T> {
        let id = id.into();
        self.spend(self.model.record(id)?.params.len())?;
        self.model.get(Ref::new(id))
    }

    /// Counts work that the file holds once, and an import may do many times.
    fn spend(&mut self, size: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(Limits::RECORD_COST + size);
        if self.spent <= self.model.limits().budget(self.model.store()) {
            return Ok(());
        }
        let times = self.model.limits().expansion;
        let message = format!(
            "shared entities multiply to more than {times} times the file's data; if that is meant, raise `max_expansion`"
        );
        Err(Error::new(ErrorKind::Limit, message))
    }

    fn type_and_form(&self, id: EntityId) -> Result<(i32, i32)> {
        self.model.record(id).map(|record| record.directory.type_and_form())
    }

    /// Runs `work` on an entity, unless that is inside itself or too deep. It takes the blame.
    fn inside<R>(&mut self, id: EntityId, work: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        let outcome = if self.open.contains(&id) {
            Err(Error::mismatch("it is a part of itself"))
        } else if self.open.len() >= self.model.limits().depth {
            Err(self.model.too_deep("entities"))
        } else {
            self.open.push(id);
            let outcome = work(self);
            self.open.pop();
            outcome
        };
        outcome.map_err(|error| self.model.with_entity(id, error))
    }

    fn note(&mut self, entity: EntityId, kind: ImportNoteKind, message: impl Into<String>) {
        self.notes.push(ImportNote::new(self.model, entity, kind, Error::mismatch(message)));
    }

    /// Turns a fault into a note, so that the rest goes on. Only a limit ends the import.
    fn or_note<R>(
        &mut self,
        entity: EntityId,
        kind: ImportNoteKind,
        outcome: Result<R>,
    ) -> Result<Option<R>> {
        match outcome {
            Err(error) if error.kind() == ErrorKind::Limit => Err(error),
            Err(error) if error.entity().is_none_or(|own| own == entity) => {
                self.notes.push(ImportNote::new(self.model, entity, kind, error));
                Ok(None)
            }
            Err(error) => {
                self.note(entity, kind, format!("a part of it is at fault: {error}"));
                Ok(None)
            }
            Ok(value) => Ok(Some(value)),
        }
    }

    /// Ends the import at a limit. Any other error is given back, for the caller to pass over.
    fn unless_limit(&self, error: Error) -> Result<Error> {
        if error.kind() == ErrorKind::Limit { Err(error) } else { Ok(error) }
    }

    /// The fitted value, with a note on `entity` if it is farther than `tolerance` from the truth.
    fn or_note_miss<T>(&mut self, entity: EntityId, fit: Fit<T>, tolerance: f64) -> T {
        if fit.deviation > tolerance {
            let deviation = fit.deviation * self.scale;
            let message = format!("it has no exact form, and was followed only to {deviation:.3e}");
            self.note(entity, ImportNoteKind::WideGap, message);
        }
        fit.value
    }

    /// An entity's own matrices, and then the change of unit.
    fn outward(&self, id: EntityId) -> Result<Placement> {
        let placement = self.placement(id)?;
        Ok(if self.scale == 1.0 {
            placement
        } else {
            placement.then(&Placement::scaling(self.scale))
        })
    }

    /// The change from an entity's own unit if it has one, and then its own matrices, if geometry
    /// can survive them.
    fn placement(&self, id: EntityId) -> Result<Placement> {
        let matrices = self.model.placement(id)?;
        require_sound(match self.own_units.get(&id) {
            Some(&ratio) => Placement::scaling(ratio).then(&matrices),
            None => matrices,
        })
    }
}

fn require_sound(placement: Placement) -> Result<Placement> {
    placement
        .inverse()
        .map(|_| placement)
        .ok_or_else(|| Error::mismatch("its matrix or scale flattens it"))
}
