//! Cycles of parts, members and matrices.

use super::Rule;
use super::checker::{Checker, Spot};
use super::pointers::is_matrix_field;
use crate::layout::{Catalog, Link, Origin};

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    New,
    Open,
    Done,
}

/// Every entity, each after its parts, members and matrix. A pointer that closes a cycle is
/// reported, and not followed.
pub(super) fn children_first(checker: &mut Checker<'_>) -> Vec<usize> {
    let (graph, store) = (checker.graph, checker.model.store());
    let mut progress = vec![Progress::New; graph.len()];
    let (mut order, mut path) = (Vec::with_capacity(graph.len()), Vec::new());
    for first in 0..graph.len() {
        if progress[first] == Progress::New {
            progress[first] = Progress::Open;
            path.push((first, graph.edges(first).iter()));
        }
        while let Some((source, edges)) = path.last_mut() {
            let source = *source;
            let Some(edge) = edges.next() else {
                progress[source] = Progress::Done;
                order.push(source);
                path.pop();
                continue;
            };
            let Some(target) = store.index_of(edge.target) else { continue };
            let is_chain =
                is_matrix_field(edge) && graph.type_and_form(target).0 == Catalog::MATRIX_TYPE;
            if !is_chain && edge.link != Link::Physical && !graph.is_membership(source, edge) {
                continue;
            }
            checker.index = source;
            match (progress[target], edge.origin) {
                (Progress::Done, _) => {}
                (Progress::New, _) => {
                    progress[target] = Progress::Open;
                    path.push((target, graph.edges(target).iter()));
                }
                (Progress::Open, Origin::Parameter(at)) => {
                    let message = format!(
                        "{} holds this entity, or is it, so importers loop or drop both; remove the pointer",
                        edge.target
                    );
                    checker.error(Rule::OwnershipCycle, Spot::Parameter(at, edge.name), message);
                }
                (Progress::Open, _) => {
                    let message = format!(
                        "the chain of matrices comes back to {}; end it with a 0",
                        edge.target
                    );
                    checker.error(Rule::MatrixCycle, Spot::Directory(edge.name), message);
                }
            }
        }
    }
    order
}
