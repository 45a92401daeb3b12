//! Where an entity is: through its own matrices, and through its parents'.

use std::collections::{HashMap, HashSet};

use super::{Graph, Model};
use crate::entities::{
    CircularArray, NetworkInstance, RectangularArray, SubfigureInstance, Transform,
};
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::layout::{Catalog, Edge, Link, Origin};
use crate::math::{Placement, sin_cos};
use crate::record::{Ref, Usage};

/// So many placements are allowed however small the file is.
const LEAST_PLACEMENT_LIMIT: usize = 1 << 20;

impl Model {
    /// What the entity's own chain of matrices (124) does. Its parents' matrices act after that;
    /// see [`Graph::placements`].
    ///
    /// # Errors
    /// If the entity or a matrix is missing or unsound, or the chain loops or is longer than
    /// [`ReadOptions::max_depth`](crate::ReadOptions::max_depth).
    pub fn placement(&self, id: impl Into<EntityId>) -> Result<Placement> {
        let id = id.into();
        let directory = self.record(id)?.directory;
        let layout = self.catalog().layout(directory.type_and_form());
        if layout.is_some_and(|layout| layout.ignores_transform) {
            return Ok(Placement::IDENTITY);
        }
        self.chain(id, directory.transform())
    }

    /// What a chain of matrices does, from `first` on. `user` is blamed for a fault.
    pub(crate) fn chain(&self, user: EntityId, first: Option<EntityId>) -> Result<Placement> {
        let (mut placement, mut seen, mut next) = (Placement::IDENTITY, Vec::new(), first);
        while let Some(id) = next {
            if seen.len() >= self.limits.depth {
                let error = if seen.contains(&id) {
                    Error::mismatch(format!("its chain of matrices loops through {id}"))
                } else {
                    self.too_deep("matrices")
                };
                return Err(self.with_entity(user, error));
            }
            let matrix = self.matrix(id).map_err(|error| self.with_entity(user, error))?;
            placement = placement.then(&matrix);
            seen.push(id);
            next = self.record(id)?.directory.transform();
        }
        Ok(placement)
    }

    /// What one matrix does. Some writers give theirs a private form, and the usual values.
    fn matrix(&self, id: EntityId) -> Result<Placement> {
        let standard = self.get(Ref::<Transform>::new(id)).map(|matrix| matrix.placement());
        standard.or_else(|error| self.store().get(id).and_then(Catalog::matrix_of).ok_or(error))
    }

    /// Each place where `parent` puts the physical child that its parameter `at` names.
    pub(crate) fn child_placements(&self, parent: EntityId, at: usize) -> Result<Vec<Placement>> {
        let own = self.placement(parent)?;
        // An instance's position comes last, and its matrix does not act on it.
        let put = |scale: [f64; 3], position: [f64; 3]| {
            Placement::stretch(scale).then(&own).then(&Placement::translation(position))
        };
        Ok(match (self.record(parent)?.directory.entity_type, at) {
            (408, 0) => {
                let instance: SubfigureInstance = self.get(Ref::new(parent))?;
                vec![put([instance.scale; 3], instance.translation)]
            }
            (420, 0) => {
                let it: NetworkInstance = self.get(Ref::new(parent))?;
                vec![put([it.scale_x, it.scale_y, it.scale_z], it.translation)]
            }
            (412, 0) => {
                let array: RectangularArray = self.get(Ref::new(parent))?;
                let rows = u64::from(array.rows);
                let (sin, cos) = sin_cos(array.rotation);
                let count = rows * u64::from(array.columns);
                let shown = self.shown(parent, count, &array.positions, array.all_but)?;
                let position = |copy: u64| {
                    let [x, y, z] = array.corner;
                    let along = (copy / rows) as f64 * array.spacing[0];
                    let up = (copy % rows) as f64 * array.spacing[1];
                    [x + along * cos - up * sin, y + along * sin + up * cos, z]
                };
                shown.into_iter().map(|copy| put([array.scale; 3], position(copy))).collect()
            }
            (414, 0) => {
                let array: CircularArray = self.get(Ref::new(parent))?;
                let count = array.count.into();
                let shown = self.shown(parent, count, &array.positions, array.all_but)?;
                let position = |copy: u64| {
                    let [x, y, z] = array.center;
                    let (sin, cos) = sin_cos(array.start_angle + copy as f64 * array.step_angle);
                    [x + array.radius * cos, y + array.radius * sin, z]
                };
                shown.into_iter().map(|copy| put([1.0; 3], position(copy))).collect()
            }
            (184, _) => {
                // Each item's matrix stands as far behind it as the list is long.
                let params = self.record(parent)?.params;
                let count = params.get(0).as_integer().and_then(|count| count.try_into().ok());
                let pointer = params.get(at.saturating_add(count.unwrap_or(0))).as_integer();
                vec![self.chain(parent, pointer.and_then(EntityId::from_pointer))?.then(&own)]
            }
            _ => vec![own],
        })
    }

    /// The copies of an array that are shown, from 0.
    fn shown(
        &self,
        array: EntityId,
        count: u64,
        listed: &[u32],
        all_but: bool,
    ) -> Result<Vec<u64>> {
        let listed = listed.iter().filter_map(|position| u64::from(*position).checked_sub(1));
        let mut listed: Vec<u64> = listed.filter(|&copy| copy < count).collect();
        listed.sort_unstable();
        listed.dedup();
        if !all_but && !listed.is_empty() {
            return Ok(listed);
        }
        if count > self.placement_limit() as u64 {
            return Err(self.with_entity(array, self.too_many_placements()));
        }
        Ok((0..count).filter(|copy| listed.binary_search(copy).is_err()).collect())
    }

    pub(crate) fn placement_limit(&self) -> usize {
        self.limits.expansion.saturating_mul(self.len()).max(LEAST_PLACEMENT_LIMIT)
    }

    pub(crate) fn too_many_placements(&self) -> Error {
        let message = format!(
            "instances multiply to more than {} placements; if that is meant, raise `max_expansion`",
            self.placement_limit()
        );
        Error::new(ErrorKind::Limit, message)
    }

    pub(crate) fn too_deep(&self, what: &str) -> Error {
        let message = format!(
            "{what} are nested more than {} deep; if that is meant, raise `max_depth`",
            self.limits.depth
        );
        Error::new(ErrorKind::Limit, message)
    }
}

/// Whether a pointer's target lies in the space of its source.
pub(crate) fn is_placing(edge: &Edge) -> bool {
    edge.link == Link::Physical && edge.usage != Some(Usage::Parametric)
}

impl Graph<'_> {
    /// Each distinct place of the entity in the model: its own matrices, then those of its
    /// physical parents, through every instance. A curve in parameter space has only its own.
    ///
    /// # Errors
    /// As [`Model::placement`]; if its parents form a cycle; or if instances multiply beyond
    /// [`ReadOptions::max_expansion`](crate::ReadOptions::max_expansion).
    pub fn placements(&self, id: impl Into<EntityId>) -> Result<Vec<Placement>> {
        let id = id.into();
        let own = self.model.placement(id)?;
        let mut surroundings = Surroundings::new(self);
        Ok(surroundings.of(self.model.index(id)?)?.iter().map(|outer| own.then(outer)).collect())
    }
}

/// What their parents do to entities, worked out once for each.
pub(crate) struct Surroundings<'g> {
    graph: &'g Graph<'g>,

    known: HashMap<usize, Vec<Placement>>,
    total: usize,
}

impl<'g> Surroundings<'g> {
    pub fn new(graph: &'g Graph<'g>) -> Self {
        Self { graph, known: HashMap::new(), total: 0 }
    }

    pub fn of(&mut self, entity: usize) -> Result<&[Placement]> {
        let (graph, mut open) = (self.graph, HashSet::new());
        let parents = |index: usize| graph.inward(index).filter(|(_, edge)| is_placing(edge));
        let mut pending = vec![(entity, false)];
        while let Some((index, has_parents_done)) = pending.pop() {
            if has_parents_done {
                open.remove(&index);
                let placements = self.combine(index, parents(index))?;
                self.known.insert(index, placements);
            } else if !self.known.contains_key(&index) {
                if !open.insert(index) {
                    let error = Error::mismatch("it is a part of itself, so it has no place");
                    return Err(graph.model.with_entity(EntityId::from_index(index), error));
                }
                pending.push((index, true));
                pending.extend(parents(index).map(|(parent, _)| (parent, false)));
            }
        }
        Ok(&self.known[&entity])
    }

    fn combine<'e>(
        &mut self,
        index: usize,
        parents: impl Iterator<Item = (usize, &'e Edge)>,
    ) -> Result<Vec<Placement>> {
        let (model, mut found, mut seen) = (self.graph.model, Vec::new(), HashSet::new());
        let mut has_parent = false;
        for (parent, edge) in parents {
            let Origin::Parameter(at) = edge.origin else { continue };
            let (inner, outer) =
                (model.child_placements(EntityId::from_index(parent), at)?, &self.known[&parent]);
            has_parent = true;
            self.total = self.total.saturating_add(inner.len().saturating_mul(outer.len()));
            if self.total > model.placement_limit() {
                return Err(
                    model.with_entity(EntityId::from_index(index), model.too_many_placements())
                );
            }
            let products =
                outer.iter().flat_map(|outer| inner.iter().map(|inner| inner.then(outer)));
            found.extend(products.filter(|place| seen.insert(place.bits())));
        }
        Ok(if has_parent { found } else { vec![Placement::IDENTITY] })
    }
}
