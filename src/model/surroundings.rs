//! Where an entity's parents put it, through every instance.

use std::collections::{HashMap, HashSet};

use super::Graph;
use super::placement::is_placing;
use crate::error::{EntityId, Error, Result};
use crate::layout::{GraphEdge, Origin};
use crate::math::Placement;

impl Graph<'_> {
    /// Each distinct place of the entity in the model: its own matrices, then those of its
    /// physical parents, through every instance. A curve in parameter space has only its own.
    ///
    /// # Errors
    /// As [`Model::placement`](crate::Model::placement); if its parents form a cycle; or if
    /// instances multiply beyond [`ReadOptions::max_expansion`](crate::ReadOptions::max_expansion).
    pub fn placements(&self, id: impl Into<EntityId>) -> Result<Vec<Placement>> {
        let id = id.into();
        let inner = self.model.placement(id)?;

        let mut surroundings = AncestorPlacements::new(self);
        let outer = surroundings.of(self.model.index(id)?)?;
        Ok(outer.iter().map(|outer| inner.then(outer)).collect())
    }

    /// The pointers by which an entity's parents place it, each with its parent.
    fn placing_parents(&self, index: usize) -> impl Iterator<Item = (usize, &GraphEdge)> {
        self.inward(index).filter(|(_, edge)| is_placing(edge))
    }
}

/// The placements that entities get from their ancestors, worked out once for each.
pub(crate) struct AncestorPlacements<'g> {
    graph: &'g Graph<'g>,
    known: HashMap<usize, Vec<Placement>>,
    /// The number of placements that have been computed for all entities, which the model limits.
    total: usize,
}

/// A step of the search in [`AncestorPlacements::of`].
enum Step {
    /// Visit the entity's parents.
    Enter(usize),
    /// The parents are known, so work out the entity.
    Leave(usize),
}

impl<'g> AncestorPlacements<'g> {
    pub fn new(graph: &'g Graph<'g>) -> Self {
        Self { graph, known: HashMap::new(), total: 0 }
    }

    /// Each distinct placement that acts on an entity after its own matrices. An entity with no
    /// parent has just the identity.
    ///
    /// This is a depth-first search over the parents, in post-order. It keeps its own stack, so
    /// deep nesting cannot overflow the thread's. A cycle is an error.
    pub fn of(&mut self, entity: usize) -> Result<&[Placement]> {
        let graph = self.graph;
        let mut on_path = HashSet::new();
        let mut steps = vec![Step::Enter(entity)];

        while let Some(step) = steps.pop() {
            match step {
                Step::Enter(index) if self.known.contains_key(&index) => {}
                Step::Enter(index) => {
                    if !on_path.insert(index) {
                        let error = Error::mismatch("it is a part of itself, so it has no place");
                        return Err(graph.model.with_entity(EntityId::from_index(index), error));
                    }
                    steps.push(Step::Leave(index));
                    steps.extend(
                        graph.placing_parents(index).map(|(parent, _)| Step::Enter(parent)),
                    );
                }
                Step::Leave(index) => {
                    on_path.remove(&index);
                    let placements = self.combine_parents(index)?;
                    self.known.insert(index, placements);
                }
            }
        }
        Ok(&self.known[&entity])
    }

    /// Combines each place where a parent puts the entity with each place of that parent, which
    /// must be known. Only placements that are equal to the last bit count as one.
    fn combine_parents(&mut self, index: usize) -> Result<Vec<Placement>> {
        let model = self.graph.model;
        let mut placements = Vec::new();
        let mut seen = HashSet::new();
        let mut has_parent = false;

        for (parent, edge) in self.graph.placing_parents(index) {
            let Origin::Parameter(position) = edge.origin else { continue };
            has_parent = true;
            let in_parent = model.child_placements(EntityId::from_index(parent), position)?;
            let around_parent = &self.known[&parent];

            let count = in_parent.len().saturating_mul(around_parent.len());
            self.total = self.total.saturating_add(count);
            if self.total > model.placement_limit() {
                let error = model.too_many_placements_error();
                return Err(model.with_entity(EntityId::from_index(index), error));
            }

            for outer in around_parent {
                for inner in &in_parent {
                    let placement = inner.then(outer);
                    if seen.insert(placement.bits()) {
                        placements.push(placement);
                    }
                }
            }
        }
        Ok(if has_parent { placements } else { vec![Placement::IDENTITY] })
    }
}
