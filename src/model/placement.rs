//! Where an entity's own matrices put it, and where it puts its children.

use super::Model;
use crate::entities::{
    CircularArray, NetworkInstance, RectangularArray, SubfigureInstance, Transform,
};
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::layout::{Catalog, GraphEdge, Link};
use crate::math::{Placement, sin_cos};
use crate::record::{Ref, Usage};

/// The number of placements that is allowed however few entities a file has. One array may well
/// show thousands of copies, and this many placements still take only about 100 MB.
const MIN_PLACEMENT_LIMIT: usize = 1 << 20;

/// Which copies of an array (412, 414) its list of positions names.
#[derive(Clone, Copy, PartialEq)]
enum Listed {
    Shown,
    Hidden,
}

impl Listed {
    fn from_flag(all_but: bool) -> Self {
        if all_but { Self::Hidden } else { Self::Shown }
    }
}

impl Model {
    /// What the entity's own chain of matrices (124) does. Its parents' matrices act after that;
    /// see [`Graph::placements`](crate::Graph::placements).
    ///
    /// # Errors
    /// If the entity or a matrix is missing or invalid, or the chain loops or is longer than
    /// [`ReadOptions::max_depth`](crate::ReadOptions::max_depth).
    pub fn placement(&self, id: impl Into<EntityId>) -> Result<Placement> {
        let id = id.into();
        let directory = self.record(id)?.directory;
        let layout = self.catalog().layout(directory.type_and_form());
        if layout.is_some_and(|layout| layout.ignores_transform) {
            return Ok(Placement::IDENTITY);
        }
        self.matrix_chain(id, directory.transform())
    }

    /// What a chain of matrices does, from `first` on. An error names `user`, the entity it places.
    pub(super) fn matrix_chain(
        &self,
        user: EntityId,
        first: Option<EntityId>,
    ) -> Result<Placement> {
        let mut placement = Placement::IDENTITY;
        let mut seen = Vec::new();
        let mut next = first;

        while let Some(id) = next {
            // A loop is caught by the limit too, so `seen` is searched only to tell the two apart.
            if seen.len() >= self.limits.depth {
                let error = if seen.contains(&id) {
                    Error::mismatch(format!("its chain of matrices loops through {id}"))
                } else {
                    self.too_deep_error("matrices")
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

    /// What one matrix does.
    fn matrix(&self, id: EntityId) -> Result<Placement> {
        match self.get(Ref::<Transform>::new(id)) {
            Ok(matrix) => Ok(matrix.placement()),
            // Some writers give their matrices a private form, and the usual twelve values.
            Err(error) => self.store.get(id).and_then(Catalog::matrix_of).ok_or(error),
        }
    }

    /// Each place where `parent` puts the physical child that its parameter at `position` names.
    pub(crate) fn child_placements(
        &self,
        parent: EntityId,
        position: usize,
    ) -> Result<Vec<Placement>> {
        let matrix = self.placement(parent)?;

        match (self.record(parent)?.directory.entity_type, position) {
            (408, 0) => {
                let instance: SubfigureInstance = self.get(Ref::new(parent))?;
                Ok(vec![place_instance([instance.scale; 3], &matrix, instance.translation)])
            }
            (420, 0) => {
                let instance: NetworkInstance = self.get(Ref::new(parent))?;
                let scale = [instance.scale_x, instance.scale_y, instance.scale_z];
                Ok(vec![place_instance(scale, &matrix, instance.translation)])
            }
            (412, 0) => self.rectangular_array_placements(parent, &matrix),
            (414, 0) => self.circular_array_placements(parent, &matrix),
            (184, _) => Ok(vec![self.assembly_item_placement(parent, position)?.then(&matrix)]),
            _ => Ok(vec![matrix]),
        }
    }

    fn rectangular_array_placements(
        &self,
        id: EntityId,
        matrix: &Placement,
    ) -> Result<Vec<Placement>> {
        let array: RectangularArray = self.get(Ref::new(id))?;
        let rows = u64::from(array.rows);
        let count = rows * u64::from(array.columns);
        let shown =
            self.shown_copies(id, count, &array.positions, Listed::from_flag(array.all_but))?;

        // The copies are numbered up each column in turn.
        let [x, y, z] = array.corner;
        let (sin, cos) = sin_cos(array.rotation);
        let placements = shown.into_iter().map(|copy| {
            let along = (copy / rows) as f64 * array.spacing[0];
            let up = (copy % rows) as f64 * array.spacing[1];
            let origin = [x + along * cos - up * sin, y + along * sin + up * cos, z];
            place_instance([array.scale; 3], matrix, origin)
        });
        Ok(placements.collect())
    }

    fn circular_array_placements(
        &self,
        id: EntityId,
        matrix: &Placement,
    ) -> Result<Vec<Placement>> {
        let array: CircularArray = self.get(Ref::new(id))?;
        let count = u64::from(array.count);
        let shown =
            self.shown_copies(id, count, &array.positions, Listed::from_flag(array.all_but))?;

        let [x, y, z] = array.center;
        let placements = shown.into_iter().map(|copy| {
            let (sin, cos) = sin_cos(array.start_angle + copy as f64 * array.step_angle);
            place_instance([1.0; 3], matrix, [x + array.radius * cos, y + array.radius * sin, z])
        });
        Ok(placements.collect())
    }

    /// What the matrix of one item of a solid assembly (184) does.
    ///
    /// The parameters are a count, that many items, and then their matrices in the same order.
    fn assembly_item_placement(&self, assembly: EntityId, position: usize) -> Result<Placement> {
        let params = self.record(assembly)?.params;
        let count = params.get(0).as_integer().and_then(|count| usize::try_from(count).ok());
        let pointer = params.get(position.saturating_add(count.unwrap_or(0))).as_integer();
        self.matrix_chain(assembly, pointer.and_then(EntityId::from_pointer))
    }

    /// The copies of an array that are shown, counted from 0. The file counts `positions` from 1.
    /// If it lists none of the `count` copies, all are shown.
    fn shown_copies(
        &self,
        array: EntityId,
        count: u64,
        positions: &[u32],
        meaning: Listed,
    ) -> Result<Vec<u64>> {
        let mut listed: Vec<u64> = positions
            .iter()
            .filter_map(|&position| u64::from(position).checked_sub(1))
            .filter(|&copy| copy < count)
            .collect();
        listed.sort_unstable();
        listed.dedup();
        if meaning == Listed::Shown && !listed.is_empty() {
            return Ok(listed);
        }

        if count > self.placement_limit() as u64 {
            return Err(self.with_entity(array, self.too_many_placements_error()));
        }
        Ok((0..count).filter(|copy| listed.binary_search(copy).is_err()).collect())
    }

    /// The most placements that instances may multiply to. Nested instances can do so
    /// exponentially.
    pub(crate) fn placement_limit(&self) -> usize {
        self.limits.expansion.saturating_mul(self.len()).max(MIN_PLACEMENT_LIMIT)
    }

    pub(crate) fn too_many_placements_error(&self) -> Error {
        let message = format!(
            "instances multiply to more than {} placements; if that is meant, raise `max_expansion`",
            self.placement_limit()
        );
        Error::new(ErrorKind::Limit, message)
    }

    /// The error for nesting beyond the limit. `what` is a plural noun.
    pub(crate) fn too_deep_error(&self, what: &str) -> Error {
        let message = format!(
            "{what} are nested more than {} deep; if that is meant, raise `max_depth`",
            self.limits.depth
        );
        Error::new(ErrorKind::Limit, message)
    }
}

/// Where an instance puts its definition. The scale acts first, then the instance's matrix, and the
/// translation last, so the matrix does not act on that.
fn place_instance(scale: [f64; 3], matrix: &Placement, translation: [f64; 3]) -> Placement {
    Placement::stretch(scale).then(matrix).then(&Placement::translation(translation))
}

/// Whether a pointer's target lies in the space of its source, and so moves with it. A curve in a
/// surface's parameter space does not.
pub(super) fn is_placing(edge: &GraphEdge) -> bool {
    edge.link == Link::Physical && edge.usage != Some(Usage::Parametric)
}
