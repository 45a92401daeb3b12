//! What is learned of an entity once, for all that use it.

use std::cell::Cell;

use super::nurbs::Patch;
use super::structure::Nesting;
use super::topology::{EdgeEnds, EdgeUse};
use super::trace::{Gap, Trace};
use super::trims::Trim;
use crate::entities::Transform;
use crate::error::EntityId;
use crate::math::{Placement, Vector};
use crate::model::Model;
use crate::record::Ref;

/// Coordinates are in the parent's space: the entity's own matrices have acted.
pub(super) enum Fact {
    /// The whole chain.
    Matrix(Placement),
    Direction(Vector),
    Curve(Trace),
    Composite {
        /// `None` unless all its segments are known.
        trace: Option<Trace>,
        widest: Option<Gap>,
        /// If that gap is large, how many ends of segments meet no other.
        loose_ends: Option<usize>,
    },
    Patch(Box<Patch>),
    Trim(Box<Trim>),
    Vertices(Vec<Vector>),
    Edges(Vec<Option<EdgeEnds>>),
    Loop(Vec<EdgeUse>),
    Face(Vec<EntityId>),
    Nesting(Nesting),
}

/// An entity that is unsound, or in a cycle, has no fact, so its users do not repeat its fault.
pub(super) struct Facts {
    facts: Vec<Option<Box<Fact>>>,
    /// The work that is left for the one rule which must visit shared entities again.
    allowance: Cell<usize>,
}

impl Facts {
    pub fn new(model: &Model) -> Self {
        let facts = (0..model.len()).map(|_| None).collect();
        Self { facts, allowance: Cell::new(8 * (model.store().size() + model.len())) }
    }

    pub fn keep(&mut self, index: usize, fact: Option<Fact>) {
        self.facts[index] = fact.map(Box::new);
    }

    pub fn of(&self, id: impl Into<EntityId>) -> Option<&Fact> {
        self.facts.get(id.into().index()?)?.as_deref()
    }

    pub fn afford(&self, work: usize) -> bool {
        self.allowance.get().checked_sub(work).map(|left| self.allowance.set(left)).is_some()
    }

    pub fn placement(&self, matrix: Option<Ref<Transform>>) -> Option<Placement> {
        match matrix.map(|matrix| self.of(matrix)) {
            None => Some(Placement::IDENTITY),
            Some(Some(Fact::Matrix(placement))) => Some(*placement),
            Some(_) => None,
        }
    }

    pub fn placed(&self, trace: Trace, matrix: Option<Ref<Transform>>) -> Option<Trace> {
        if matrix.is_none() { Some(trace) } else { Some(trace.placed(&self.placement(matrix)?)) }
    }

    pub fn trace(&self, id: impl Into<EntityId>) -> Option<Trace> {
        match self.of(id)? {
            Fact::Curve(trace) => Some(*trace),
            Fact::Composite { trace, .. } => *trace,
            _ => None,
        }
    }

    /// Whether it is a closed composite curve whose segments are out of order, or reversed.
    pub fn is_shuffled(&self, id: impl Into<EntityId>) -> bool {
        matches!(self.of(id), Some(Fact::Composite { loose_ends: Some(0), .. }))
    }

    pub fn direction(&self, id: impl Into<EntityId>) -> Option<Vector> {
        if let Fact::Direction(vector) = self.of(id)? { Some(*vector) } else { None }
    }

    pub fn patch(&self, id: impl Into<EntityId>) -> Option<&Patch> {
        if let Fact::Patch(patch) = self.of(id)? { Some(patch) } else { None }
    }

    pub fn trim(&self, id: impl Into<EntityId>) -> Option<&Trim> {
        if let Fact::Trim(trim) = self.of(id)? { Some(trim) } else { None }
    }
}
