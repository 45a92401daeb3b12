//! What is learned about an entity once, and kept for the rules of all the entities that use it.

use std::cell::Cell;

use super::composites::CompositeSummary;
use super::curve_summary::CurveSummary;
use super::nurbs::SurfaceSummary;
use super::structure::Nesting;
use super::topology::{EdgeSummary, EdgeUse};
use super::trims::TrimSummary;
use crate::entities::Transform;
use crate::error::EntityId;
use crate::math::{Placement, Vec3};
use crate::model::Model;
use crate::record::Ref;

/// The steps that the rule for shells may take, for each parameter and entity of the model. A model
/// that shares no faces or loops needs less than one, so this leaves room for some sharing.
const BUDGET_PER_ITEM: usize = 8;

/// What other entities need to know about one. Curves and surfaces are in their parent's space:
/// their own matrices have been applied.
pub(super) enum Summary {
    /// A transformation matrix (124), with the rest of its chain.
    Matrix(Placement),
    /// A direction (123), at unit length.
    Direction(Vec3),
    /// A point, or any bounded curve but a composite.
    Curve(CurveSummary),
    /// A composite curve (102).
    Composite(CompositeSummary),
    /// A B-spline surface (128) that a curve lies on.
    Surface(Box<SurfaceSummary>),
    /// A curve on a surface (142).
    Trim(Box<TrimSummary>),
    /// A vertex list (502).
    Vertices(Vec<Vec3>),
    /// An edge list (504). An edge is `None` if either of its vertices is unknown.
    Edges(Vec<Option<EdgeSummary>>),
    /// A loop (508), without the edges that have no length.
    Loop(Vec<EdgeUse>),
    /// The loops of a face (510).
    Face(Vec<EntityId>),
    /// A subfigure, an instance or a group.
    Nesting(Nesting),
}

/// The summary of each entity that has been checked.
///
/// An entity that is invalid or in a cycle has none, so its users do not report its fault again.
pub(super) struct SummaryCache {
    summaries: Vec<Option<Box<Summary>>>,
    /// The steps that are left for the one rule which must visit shared summaries again.
    budget: Cell<usize>,
}

impl SummaryCache {
    pub fn new(model: &Model) -> Self {
        let summaries = (0..model.len()).map(|_| None).collect();
        let budget = BUDGET_PER_ITEM * (model.store().size() + model.len());
        Self { summaries, budget: Cell::new(budget) }
    }

    pub fn insert(&mut self, index: usize, summary: Summary) {
        self.summaries[index] = Some(Box::new(summary));
    }

    pub fn get(&self, id: impl Into<EntityId>) -> Option<&Summary> {
        self.summaries.get(id.into().index()?)?.as_deref()
    }

    /// Takes `steps` from the budget. If too few are left, it takes none and returns false.
    pub fn try_spend(&self, steps: usize) -> bool {
        let Some(left) = self.budget.get().checked_sub(steps) else { return false };
        self.budget.set(left);
        true
    }

    /// What an entity's matrix does. That is nothing if it has none, and `None` if the matrix has
    /// no summary.
    pub fn placement(&self, matrix: Option<Ref<Transform>>) -> Option<Placement> {
        let Some(matrix) = matrix else { return Some(Placement::IDENTITY) };
        match self.get(matrix)? {
            Summary::Matrix(placement) => Some(*placement),
            _ => None,
        }
    }

    /// Moves `curve` by its entity's matrix, into the parent's space.
    pub fn placed(
        &self,
        curve: CurveSummary,
        matrix: Option<Ref<Transform>>,
    ) -> Option<CurveSummary> {
        if matrix.is_none() {
            return Some(curve);
        }
        Some(curve.placed(&self.placement(matrix)?))
    }

    /// The summary of a curve, which may be a composite.
    pub fn curve(&self, id: impl Into<EntityId>) -> Option<CurveSummary> {
        match self.get(id)? {
            Summary::Curve(curve) => Some(*curve),
            Summary::Composite(composite) => composite.whole,
            _ => None,
        }
    }

    /// As [`SummaryCache::curve`], but `None` for a closed composite whose segments are out of
    /// order. Its ends mean nothing, and it has a finding of its own.
    pub fn ordered_curve(&self, id: impl Into<EntityId>) -> Option<CurveSummary> {
        let id = id.into();
        match self.get(id)? {
            Summary::Composite(composite) if composite.is_shuffled_loop() => None,
            _ => self.curve(id),
        }
    }

    pub fn direction(&self, id: impl Into<EntityId>) -> Option<Vec3> {
        match self.get(id)? {
            Summary::Direction(direction) => Some(*direction),
            _ => None,
        }
    }

    pub fn surface(&self, id: impl Into<EntityId>) -> Option<&SurfaceSummary> {
        match self.get(id)? {
            Summary::Surface(surface) => Some(surface),
            _ => None,
        }
    }

    pub fn trim(&self, id: impl Into<EntityId>) -> Option<&TrimSummary> {
        match self.get(id)? {
            Summary::Trim(trim) => Some(trim),
            _ => None,
        }
    }
}
