//! Which entities an import starts from.

use std::collections::HashSet;

use super::{Import, ImportNoteKind, ImportOptions, Importer};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Edge, Link};
use crate::math::Placement;
use crate::model::{Model, Selection, Surroundings, spread};
use crate::shape::{Attributes, Part, Shape};

impl ImportOptions {
    /// The shape of a field of a typed model: that of the entities that other fields have left.
    pub(in crate::shape) fn import_field(
        model: &Model,
        left: Option<&HashSet<EntityId>>,
    ) -> Result<Shape> {
        let import = Self::new().unit(None).with_importer(model, |importer| importer.run(left))?;
        // There is no place for a note here, and a size that may be wrong must not pass.
        let is_grave = |kind: ImportNoteKind| kind.is_loss() || kind == ImportNoteKind::Defaulted;
        if let Some(loss) = import.notes.iter().find(|note| is_grave(note.kind())) {
            return Err(Error::mismatch(format!(
                "{loss}; to get the rest, import a `Model` with `ImportOptions`"
            )));
        }
        Ok(match import.roots() {
            [only] => only.clone(),
            _ => import.shape,
        })
    }
}

impl Importer<'_> {
    pub(super) fn run(mut self, only: Option<&HashSet<EntityId>>) -> Result<Import> {
        self.find_own_units()?;
        let shapes = match &self.options.selection {
            Some(selection) => self.selected(selection)?,
            None => self.roots(only)?,
        };
        let shape = self.within_limits(Shape::group(shapes), 1)?;
        Ok(Import { shape, notes: self.notes })
    }

    /// Whether a pointer brings its target in, as a part or as a member.
    fn brings(&self, source: usize, edge: &Edge) -> bool {
        edge.link == Link::Physical || self.graph.is_membership(source, edge)
    }

    fn roots(&mut self, only: Option<&HashSet<EntityId>>) -> Result<Vec<Shape>> {
        let graph = self.graph;
        // What a flow or a dimension's associativity lists still stands on its own.
        let is_root = |index: usize| {
            let mut users = graph.true_uses(index);
            graph.type_and_form(index).0 != 0
                && users.all(|(user, edge)| edge.link == Link::Logical && !self.brings(user, edge))
        };
        let mut marks: Vec<bool> = (0..graph.len()).map(is_root).collect();
        let mut roots: Vec<usize> = (0..graph.len()).filter(|&index| marks[index]).collect();
        spread(&mut marks, |index| graph.used(index));
        // Only a cycle can hide an entity from every root.
        let cycle =
            (0..graph.len()).filter(|&index| !marks[index] && graph.type_and_form(index).0 != 0);
        if let Some(index) = cycle.min_by_key(|&index| graph.used(index).next().is_none()) {
            self.note(
                EntityId::from_index(index),
                ImportNoteKind::Faulty,
                "no root leads to it, because entities use each other in a cycle",
            );
        }
        if let Some(only) = only {
            let ids = (0..graph.len())
                .filter(|&index| graph.inward(index).all(|(_, edge)| edge.link != Link::Physical));
            self.grouped = ids.map(EntityId::from_index).filter(|id| !only.contains(id)).collect();
            roots.retain(|&index| only.contains(&EntityId::from_index(index)));
        }
        let shape = |index: usize| {
            self.visible_shape(EntityId::from_index(index), &Attributes::default()).transpose()
        };
        roots.into_iter().filter_map(shape).collect()
    }

    fn selected(&mut self, selection: &Selection) -> Result<Vec<Shape>> {
        let (graph, ids) = (self.graph, self.graph.select(selection));
        let brought = |index: usize| {
            graph
                .outward(index)
                .filter(move |(_, edge)| {
                    edge.link == Link::Physical || graph.is_membership(index, edge)
                })
                .map(|(target, _)| target)
        };
        let mut is_brought = vec![false; graph.len()];
        for index in ids.iter().filter_map(|id| id.index()).flat_map(brought) {
            is_brought[index] = true;
        }
        spread(&mut is_brought, brought);
        let (mut surroundings, mut shapes) = (Surroundings::new(graph), Vec::new());
        for (id, index) in ids.into_iter().filter_map(|id| Some((id, id.index()?))) {
            let placements = surroundings.of(index).map(<[Placement]>::to_vec);
            let Some(placements) = self
                .or_note(id, ImportNoteKind::Faulty, placements)?
                .filter(|_| !is_brought[index])
            else {
                continue;
            };
            let Some(shape) = self.shape(id, &Attributes::default())? else { continue };
            if placements == [Placement::IDENTITY] {
                shapes.push(shape);
                continue;
            }
            let (part, source) =
                (Part::new(shape), Attributes { source: Some(id), ..Attributes::default() });
            shapes.push(self.instances(&part, &placements)?.with_attributes(source));
        }
        Ok(shapes)
    }
}
