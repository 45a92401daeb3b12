//! Cycles of parts, members and matrices, and the order in which entities are checked.

use super::Rule;
use super::checker::{Checker, Location};
use super::pointers::is_matrix_field;
use crate::layout::{Catalog, GraphEdge, Link, Origin};
use crate::model::Graph;

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Unvisited,
    /// The entity is on the path from the search's root, so a pointer to it closes a cycle.
    OnPath,
    Done,
}

/// Sorts the entities so that each comes after its parts, its members and its matrix. A pointer
/// that closes a cycle is reported, and not followed.
///
/// This is a topological sort by depth-first search. It keeps its own stack, since a file may nest
/// to any depth, and it follows each pointer once.
pub(super) fn children_first(checker: &mut Checker<'_>) -> Vec<usize> {
    let graph = checker.graph;
    let mut progress = vec![Progress::Unvisited; graph.len()];
    let mut order = Vec::with_capacity(graph.len());
    // Each entity on the path, with the pointers that it has yet to follow.
    let mut path = Vec::new();

    for root in 0..graph.len() {
        if progress[root] != Progress::Unvisited {
            continue;
        }
        progress[root] = Progress::OnPath;
        path.push((root, graph.edges(root).iter()));

        while let Some((parent, edges)) = path.last_mut() {
            let parent = *parent;
            let Some(edge) = edges.next() else {
                progress[parent] = Progress::Done;
                order.push(parent);
                path.pop();
                continue;
            };

            let Some(child) = child_of(graph, parent, edge) else { continue };
            match progress[child] {
                Progress::Unvisited => {
                    progress[child] = Progress::OnPath;
                    path.push((child, graph.edges(child).iter()));
                }
                Progress::OnPath => {
                    checker.with_current(parent, |checker| report_cycle(checker, edge))
                }
                Progress::Done => {}
            }
        }
    }
    order
}

/// The target of `edge`, if it is a part, a member or the matrix of `parent`.
fn child_of(graph: &Graph<'_>, parent: usize, edge: &GraphEdge) -> Option<usize> {
    let target = graph.model.store().index_of(edge.target)?;
    let is_matrix = is_matrix_field(edge) && graph.type_and_form(target).0 == Catalog::MATRIX_TYPE;
    let is_child = is_matrix || edge.link == Link::Physical || graph.is_membership(parent, edge);
    is_child.then_some(target)
}

/// Reports the pointer of the current entity that closes a cycle.
fn report_cycle(checker: &mut Checker<'_>, edge: &GraphEdge) {
    let target = edge.target;
    if let Origin::Parameter(position) = edge.origin {
        let message = format!(
            "the pointer to {target} makes this entity contain itself, so importers loop or drop it; remove the pointer"
        );
        checker.error(Rule::OwnershipCycle, Location::Parameter(position, edge.name), message);
    } else {
        let message = format!("the chain of matrices comes back to {target}; end it with a 0");
        checker.error(Rule::MatrixCycle, Location::Directory(edge.name), message);
    }
}
