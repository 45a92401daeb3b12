//! Decides which coordinates of each entity are lengths, for a change of unit.
//!
//! In model space all three are. A curve in a surface's parameter space has (u, v) for coordinates,
//! and which of those are lengths depends on the surface: both on a plane, only the height on a
//! cylinder, and neither on a NURBS surface. A curve passes its answer down to its parts and its
//! matrices. An entity that gets two different answers is copied.

use std::collections::HashMap;

use super::scale::unconvertible;
use crate::entities::ConicArc;
use crate::error::{EntityId, Result};
use crate::layout::{GraphEdge, Link, Origin};
use crate::model::Graph;
use crate::record::{Ref, Usage};

/// Which of an entity's coordinates are lengths.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum LengthAxes {
    All,
    None,
    U,
    V,
}

/// A record of the converted model.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct PlannedRecord {
    /// The index of the record that it is made from.
    pub source: usize,
    pub axes: LengthAxes,
}

/// How each entity is to be scaled.
pub(super) struct ScalePlan<'g> {
    graph: &'g Graph<'g>,
    /// The records of the converted model: the old ones in their order, and then the copies.
    pub records: Vec<PlannedRecord>,
    /// Whether each old record has been given its axes.
    is_assigned: Vec<bool>,
    /// The index of each copy in `records`.
    copies: HashMap<PlannedRecord, usize>,
    /// For each entity that has curves in parameter space, the axes of its surface.
    trim_axes: HashMap<usize, LengthAxes>,
}

impl<'g> ScalePlan<'g> {
    pub fn of(graph: &'g Graph<'g>) -> Result<Self> {
        let mut trim_axes = HashMap::new();
        for index in 0..graph.len() {
            if graph.edges(index).iter().any(|edge| edge.usage == Some(Usage::Parametric)) {
                trim_axes.insert(index, graph.surface_axes(index)?);
            }
        }

        let unassigned = |source| PlannedRecord { source, axes: LengthAxes::All };
        let mut plan = Self {
            graph,
            records: (0..graph.len()).map(unassigned).collect(),
            is_assigned: vec![false; graph.len()],
            copies: HashMap::new(),
            trim_axes,
        };

        // The roots go first. An entity that is still unassigned after them hangs from a cycle.
        let has_parent =
            |index: &usize| graph.inward(*index).any(|(_, edge)| plan.passes_axes(edge));
        let (children, roots): (Vec<usize>, Vec<usize>) = (0..graph.len()).partition(has_parent);
        let mut pending = Vec::new();
        for source in roots.into_iter().chain(children) {
            if !plan.is_assigned[source] {
                pending.push(PlannedRecord { source, axes: graph.root_axes(source) });
                plan.assign_depth_first(&mut pending);
            }
        }
        Ok(plan)
    }

    /// Assigns the `pending` records and all below them. Each entity is visited at most once for
    /// each kind of axes, so this ends even on a cycle.
    fn assign_depth_first(&mut self, pending: &mut Vec<PlannedRecord>) {
        while let Some(record) = pending.pop() {
            if !self.assign(record) {
                continue;
            }
            for (child, edge) in self.graph.outward(record.source) {
                if self.passes_axes(edge) {
                    pending
                        .push(PlannedRecord { source: child, axes: self.child_axes(record, edge) });
                }
            }
        }
    }

    /// Adds `record` to the plan, as a copy if its source has other axes. Returns whether it is
    /// new.
    fn assign(&mut self, record: PlannedRecord) -> bool {
        if !self.is_assigned[record.source] {
            self.is_assigned[record.source] = true;
            self.records[record.source] = record;
            return true;
        }
        if self.records[record.source] == record || self.copies.contains_key(&record) {
            return false;
        }

        self.copies.insert(record, self.records.len());
        self.records.push(record);
        true
    }

    /// Whether a pointer's target lies in a space that its source decides.
    fn passes_axes(&self, edge: &GraphEdge) -> bool {
        edge.link == Link::Physical
            || (edge.origin == Origin::Directory && self.graph.model.is_matrix(edge.target))
    }

    fn child_axes(&self, parent: PlannedRecord, edge: &GraphEdge) -> LengthAxes {
        if edge.usage == Some(Usage::Parametric) {
            return self.trim_axes[&parent.source];
        }

        // A curve that is stretched takes its matrices into its coordinates first, unscaled.
        let is_stretched = matches!(parent.axes, LengthAxes::U | LengthAxes::V);
        if is_stretched && self.graph.model.is_matrix(edge.target) {
            return LengthAxes::None;
        }
        parent.axes
    }

    /// What a pointer of `parent` names in the converted model: its old target, or a copy of that.
    pub fn new_target(&self, parent: PlannedRecord, edge: &GraphEdge) -> EntityId {
        if !self.copies.is_empty()
            && self.passes_axes(edge)
            && let Some(source) = edge.target.index()
        {
            let child = PlannedRecord { source, axes: self.child_axes(parent, edge) };
            if let Some(&copy) = self.copies.get(&child) {
                return EntityId::from_index(copy);
            }
        }
        edge.target
    }
}

impl Graph<'_> {
    /// The axes of an entity that has no parent to give it any.
    fn root_axes(&self, index: usize) -> LengthAxes {
        // A curve that is flagged as parametric has no surface here to make its coordinates
        // lengths. The flag is not believed from type 140 on, where there are no such curves.
        let directory = &self.model.store.entries[index].directory;
        if directory.usage() == Usage::Parametric && directory.entity_type < 140 {
            LengthAxes::None
        } else {
            LengthAxes::All
        }
    }

    /// Which parameters are lengths on the surface that a curve, boundary or loop lies on.
    fn surface_axes(&self, trim: usize) -> Result<LengthAxes> {
        // A loop (508) names no surface, but its face does.
        let surface_of_face =
            || self.inward(trim).find_map(|(face, _)| self.field_target(face, "surface"));
        let surface = self.field_target(trim, "surface").or_else(surface_of_face);
        let Some(base) = surface.and_then(|surface| self.base_of_offsets(surface)) else {
            return Ok(LengthAxes::None);
        };

        Ok(match self.entity_type(base) {
            // A plane.
            108 | 190 => LengthAxes::All,
            // On a cylinder or a cone, u is an angle and v a distance along the axis.
            192 | 194 => LengthAxes::V,
            // On a surface of revolution, u is the parameter of the generatrix and v an angle.
            120 => match self.field_target(base, "generatrix") {
                Some(curve) if self.has_length_parameter(curve)? => LengthAxes::U,
                _ => LengthAxes::None,
            },
            _ => LengthAxes::None,
        })
    }

    /// Whether a curve's parameter is a length. Only that of a parabola is, or of an offset of one.
    ///
    /// It fails for a composite curve (102) that holds a parabola.
    pub(super) fn has_length_parameter(&self, curve: usize) -> Result<bool> {
        if self.entity_type(curve) == 102
            && self.used_indexes(curve).any(|part| self.is_parabolic(part))
        {
            let error = unconvertible("only a part of its parameter range is a length");
            return Err(self.model.with_entity(EntityId::from_index(curve), error));
        }
        Ok(self.is_parabolic(curve))
    }

    fn is_parabolic(&self, curve: usize) -> bool {
        let base = self.base_of_offsets(curve).unwrap_or(curve);
        if self.entity_type(base) != 104 {
            return false;
        }
        let conic = self.model.get(Ref::<ConicArc>::new(EntityId::from_index(base)));
        conic.is_ok_and(|conic| conic.is_parabola())
    }

    /// The curve or surface under any number of offsets, which all share its parameters.
    ///
    /// The search stops at the model's limit on depth, and gives `None` only if that is 0.
    fn base_of_offsets(&self, index: usize) -> Option<usize> {
        let bases = std::iter::successors(Some(index), |&offset| self.field_target(offset, "base"));
        bases.take(self.model.limits.depth).last()
    }

    /// The entity that the field `name` of an entity points to.
    fn field_target(&self, index: usize, name: &str) -> Option<usize> {
        self.outward(index).find(|(_, edge)| edge.name == name).map(|(target, _)| target)
    }
}
