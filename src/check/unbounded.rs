//! Faces that have no outer boundary, and lie on an infinite surface.

use super::checker::Checker;
use super::{Rule, Severity};
use crate::error::EntityId;
use crate::layout::Link;
use crate::model::Graph;

/// Whether a face has inner boundaries.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holes {
    Absent,
    Present,
}

/// How far a surface extends.
#[derive(Clone, Copy)]
enum Extent {
    Finite,
    /// It is infinite along one parameter only, so two loops that go round it bound a face.
    Tube,
    Infinite,
}

/// Checks the current face, which has no outer boundary and so reaches to the edge of `surface`.
pub(super) fn check(checker: &mut Checker<'_>, surface: EntityId, holes: Holes) {
    let severity = match extent(checker, surface) {
        Extent::Finite => return,
        Extent::Tube if holes == Holes::Present => Severity::Warning,
        Extent::Tube | Extent::Infinite => Severity::Error,
    };
    let message = format!("{surface} is infinite, and the face has no outer boundary; give it one");
    checker.report(Rule::UnboundedFace, severity, "surface", message);
}

fn extent(checker: &Checker<'_>, surface: EntityId) -> Extent {
    let graph = checker.graph;

    // An offset surface (140) has the extent of its base. A chain of offsets may loop, so it is
    // followed only as far as the model's limit on depth.
    let base_of = |&index: &usize| match graph.type_and_form(index) {
        (140, _) => parts(graph, index).next(),
        _ => None,
    };
    let chain = std::iter::successors(checker.model.store().index_of(surface), base_of);
    let Some(base) = chain.take(checker.model.limits().depth).last() else { return Extent::Finite };

    let is_infinite_line = |curve: usize| matches!(graph.type_and_form(curve), (110, 1 | 2));
    match graph.type_and_form(base) {
        // Planes.
        (108, 0) | (190, _) => Extent::Infinite,
        // Cylinders and cones.
        (192 | 194, _) => Extent::Tube,
        // The first part of a surface of revolution is its axis, whose length does not matter.
        (120, _) if parts(graph, base).skip(1).any(is_infinite_line) => Extent::Tube,
        // Ruled surfaces and tabulated cylinders.
        (118 | 122, _) if parts(graph, base).any(is_infinite_line) => Extent::Infinite,
        _ => Extent::Finite,
    }
}

/// The entities that are physical parts of the one at `index`, in the order of its parameters.
fn parts(graph: &Graph<'_>, index: usize) -> impl Iterator<Item = usize> {
    graph.outward(index).filter(|(_, edge)| edge.link == Link::Physical).map(|(part, _)| part)
}
