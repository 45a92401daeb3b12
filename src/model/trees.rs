//! What a model adds to the reading of trees: its placements, its limits and its roots.

use std::any::Any;

use super::{Model, mark_reachable};
use crate::claim::{Assignment, Claimer, Surroundings, is_group};
use crate::error::{EntityId, Error, Result};
use crate::layout::Layout;
use crate::math::Placement;
use crate::record::Header;

impl Surroundings for Model {
    fn placement(&self, id: EntityId) -> Result<Placement> {
        Self::placement(self, id)
    }

    fn child_placements(&self, parent: EntityId, position: usize) -> Result<Vec<Placement>> {
        Self::child_placements(self, parent, position)
    }

    fn header(&self) -> &Header {
        &self.header
    }

    fn check_occurrences(&self, count: usize) -> Result<()> {
        if count > self.placement_limit() { Err(self.too_many_placements_error()) } else { Ok(()) }
    }

    fn too_deep(&self, what: &str) -> Error {
        self.too_deep_error(what)
    }

    fn as_any(&self) -> &dyn Any {
        self
    }
}

impl Model {
    /// Shares out the model's entities among the slots of a file of `layout`.
    pub(super) fn search_file(
        &self,
        layout: &'static Layout,
        claimer: &mut Claimer<'_, '_>,
    ) -> Result<Assignment> {
        let graph = self.graph();
        let is_root: Vec<bool> = (0..graph.len()).map(|index| graph.stands_alone(index)).collect();

        // Groups that only hold each other have no root, and would be passed over in silence.
        let mut is_reached = is_root.clone();
        mark_reachable(&mut is_reached, |index| graph.used_indexes(index));
        let mut records = self.store.iter().zip(is_reached);
        if let Some((record, _)) =
            records.find(|(record, is_reached)| !is_reached && is_group(record.directory))
        {
            let message = "no root leads to it, because entities use each other in a cycle";
            return Err(record.with_record(Error::mismatch(message)));
        }

        let roots = (0..graph.len()).filter(|&index| is_root[index]).map(EntityId::from_index);
        let is_in_part =
            |id: EntityId| id.index().is_some_and(|index| graph.belongs_to_part(index));
        claimer.search(layout, roots, &is_in_part, self.limits.depth)
    }
}
