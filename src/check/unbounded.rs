//! Faces that reach to the edge of a surface which has none.

use super::checker::Checker;
use super::{Rule, Severity};
use crate::error::EntityId;
use crate::layout::Link;

/// How far a surface goes on.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Finite,
    /// It is infinite along one parameter only, so two loops that go round it bound a face.
    Tube,
    Infinite,
}

/// Reports the face at hand, which has no outer boundary, if `surface` has no edge to stand for it.
pub(super) fn check(checker: &mut Checker<'_>, surface: EntityId, has_holes: bool) {
    let severity = match extent(checker, surface) {
        Extent::Finite => return,
        Extent::Tube if has_holes => Severity::Warning,
        Extent::Tube | Extent::Infinite => Severity::Error,
    };
    let message = format!("{surface} is infinite, and the face has no outer boundary; give it one");
    checker.flag(Rule::UnboundedFace, severity, "surface".into(), message);
}

fn extent(checker: &Checker<'_>, surface: EntityId) -> Extent {
    let graph = checker.graph;
    let parts = |index: usize| {
        graph.outward(index).filter(|(_, edge)| edge.link == Link::Physical).map(|(part, _)| part)
    };
    // An offset has the extent of its base. A chain of them may loop, so it is followed only so far.
    let base_of =
        |&index: &usize| parts(index).next().filter(|_| graph.type_and_form(index).0 == 140);
    let chain = std::iter::successors(checker.model.store().index_of(surface), base_of);
    let Some(base) = chain.take(checker.model.limits().depth).last() else { return Extent::Finite };

    let is_infinite_line = |curve: usize| matches!(graph.type_and_form(curve), (110, 1 | 2));
    match graph.type_and_form(base) {
        (108, 0) | (190, _) => Extent::Infinite,
        (192 | 194, _) => Extent::Tube,
        // The first part of a revolution is its axis, which may be as long as it likes.
        (120, _) if parts(base).skip(1).any(is_infinite_line) => Extent::Tube,
        (118 | 122, _) if parts(base).any(is_infinite_line) => Extent::Infinite,
        _ => Extent::Finite,
    }
}
