//! Finds the entities that an import starts from, and imports each.

use std::collections::HashSet;

use super::{Import, ImportNote, ImportNoteKind, ImportOptions, Importer};
use crate::error::{EntityId, Error, Result};
use crate::layout::{GraphEdge, Link};
use crate::math::Placement;
use crate::model::{AncestorPlacements, Graph, Model, Selection, mark_reachable};
use crate::shape::{Attributes, Part, Shape};

impl ImportOptions {
    /// Imports a [`Shape`] that is being deserialized, in the file's own unit. `unclaimed` is the
    /// entities that the other fields of a typed model have left, or `None` for the whole model.
    pub(in crate::shape) fn import_field(
        model: &Model,
        unclaimed: Option<&HashSet<EntityId>>,
    ) -> Result<Shape> {
        let options = Self::new().unit(None);
        let import = options.with_importer(model, |importer| importer.run(unclaimed))?;

        require_no_loss(&import.notes)?;

        Ok(match import.roots() {
            [only] => only.clone(),
            _ => import.shape,
        })
    }
}

/// A field has no place for notes, so a loss or a size that may be wrong is an error.
pub(super) fn require_no_loss(notes: &[ImportNote]) -> Result<()> {
    let is_error = |kind: ImportNoteKind| kind.is_loss() || kind == ImportNoteKind::Defaulted;
    match notes.iter().find(|note| is_error(note.kind())) {
        Some(note) => Err(Error::mismatch(format!(
            "{note}; to get the rest, import a `Model` with `ImportOptions`"
        ))),
        None => Ok(()),
    }
}

impl Importer<'_> {
    /// Imports the selection if the options have one. Otherwise it imports the roots, or only those
    /// of them that are in `unclaimed`.
    pub(super) fn run(mut self, unclaimed: Option<&HashSet<EntityId>>) -> Result<Import> {
        self.find_own_units()?;
        let shapes = match &self.options.selection {
            Some(selection) => self.import_selection(selection)?,
            None => self.import_roots(unclaimed)?,
        };

        let shape = Shape::group(shapes);
        self.check_limits(&shape, 1)?;
        Ok(Import { shape, notes: self.notes })
    }

    fn import_roots(&mut self, unclaimed: Option<&HashSet<EntityId>>) -> Result<Vec<Shape>> {
        let graph = self.graph;
        let mut roots: Vec<usize> =
            (0..graph.len()).filter(|&index| graph.stands_alone(index)).collect();

        if let Some(index) = find_unreachable(graph, &roots) {
            let message = "no root leads to it, because entities use each other in a cycle";
            self.note(EntityId::from_index(index), ImportNoteKind::Faulty, message);
        }

        if let Some(unclaimed) = unclaimed {
            self.claimed = claimed_by_other_fields(graph, unclaimed);
            roots.retain(|&index| unclaimed.contains(&EntityId::from_index(index)));
        }

        let mut shapes = Vec::new();
        for id in roots.into_iter().map(EntityId::from_index) {
            shapes.extend(self.visible_shape(id, &Attributes::default())?);
        }
        Ok(shapes)
    }

    /// Imports each selected entity at every place where its parents put it. One that is inside
    /// another selected entity is imported only as a part of that.
    fn import_selection(&mut self, selection: &Selection) -> Result<Vec<Shape>> {
        let ids = self.graph.select(selection);
        let is_contained = mark_contents(self.graph, &ids);
        let mut surroundings = AncestorPlacements::new(self.graph);

        let mut shapes = Vec::new();
        for id in ids {
            let Some(index) = id.index() else { continue };
            let placements = surroundings.of(index).map(<[Placement]>::to_vec);
            let Some(placements) = self.or_note(id, ImportNoteKind::Faulty, placements)? else {
                continue;
            };
            if !is_contained[index] {
                shapes.extend(self.placed_shape(id, &placements)?);
            }
        }
        Ok(shapes)
    }

    /// An entity's shape, or instances of it if it is anywhere but at its own place.
    pub(super) fn placed_shape(
        &mut self,
        id: EntityId,
        placements: &[Placement],
    ) -> Result<Option<Shape>> {
        let Some(shape) = self.shape(id, &Attributes::default())? else { return Ok(None) };
        if placements == [Placement::IDENTITY] {
            return Ok(Some(shape));
        }

        let instances = self.place_part(&Part::new(shape), placements)?;
        let attributes = Attributes { source: Some(id), ..Attributes::default() };
        Ok(Some(instances.with_attributes(attributes)))
    }
}

fn is_null_entity(graph: &Graph<'_>, index: usize) -> bool {
    graph.type_and_form(index).0 == 0
}

/// Whether a pointer of `source` names one of its physical children or one of its members.
fn is_containment(graph: &Graph<'_>, source: usize, edge: &GraphEdge) -> bool {
    edge.link == Link::Physical || graph.is_membership(source, edge)
}

/// An entity that no root leads to, which only a cycle can cause. One that uses other entities is
/// preferred, since only such an entity can be in the cycle itself.
fn find_unreachable(graph: &Graph<'_>, roots: &[usize]) -> Option<usize> {
    let mut is_reached = vec![false; graph.len()];
    for &root in roots {
        is_reached[root] = true;
    }
    mark_reachable(&mut is_reached, |index| graph.used_indexes(index));

    let unreached =
        || (0..graph.len()).filter(|&index| !is_reached[index] && !is_null_entity(graph, index));
    unreached()
        .find(|&index| graph.used_indexes(index).next().is_some())
        .or_else(|| unreached().next())
}

/// The entities that have no physical parent, and are not in `unclaimed`.
fn claimed_by_other_fields(graph: &Graph<'_>, unclaimed: &HashSet<EntityId>) -> HashSet<EntityId> {
    (0..graph.len())
        .filter(|&index| graph.inward(index).all(|(_, edge)| edge.link != Link::Physical))
        .map(EntityId::from_index)
        .filter(|id| !unclaimed.contains(id))
        .collect()
}

/// For each entity of the graph, whether one of `containers` holds it, at any depth.
fn mark_contents(graph: &Graph<'_>, containers: &[EntityId]) -> Vec<bool> {
    let contents = |index: usize| {
        let edges = graph.outward(index);
        edges.filter(move |(_, edge)| is_containment(graph, index, edge)).map(|(target, _)| target)
    };

    let mut is_contained = vec![false; graph.len()];
    for index in containers.iter().filter_map(|id| id.index()).flat_map(contents) {
        is_contained[index] = true;
    }
    mark_reachable(&mut is_contained, contents);
    is_contained
}
