//! Filling the slits between a face's triangles and its sides.
//!
//! Sides that cross, or nodes that fall on one place of the chart, leave the border of the triangles
//! a little off the sides. The difference of two closed chains is closed too. So it falls into
//! loops, and filling each of those makes the border exact.

use std::collections::BTreeMap;

use super::boundary::Side;
use super::{Failure, Node, Triangle, area_normal, sides_of};
use crate::shape::mesh::fineness::Fineness;

/// The filling may have this fraction of the face's area, or else be no wider on average than the
/// deflection. If it is larger, the loops do not merely graze each other.
const MAX_FILLED_AREA: f64 = 0.05;

/// Adds triangles until their border is exactly the sides.
pub(super) fn fill(
    triangles: &mut Vec<Triangle>,
    nodes: &[Node],
    sides: &[Side],
    fineness: Fineness,
) -> Result<(), Failure> {
    let area_of = |triangles: &[Triangle]| -> f64 {
        let corners = triangles.iter().map(|triangle| triangle.map(|node| nodes[node].position));
        corners.map(|corners| area_normal(corners).length() / 2.0).sum()
    };
    let missing = missing_edges(triangles, sides);
    let length_of = |&[from, to]: &[usize; 2]| nodes[from].position.distance(nodes[to].position);
    let perimeter: f64 = missing.iter().map(length_of).sum();

    let first_filling = triangles.len();
    for slit in into_loops(missing) {
        zip_up(&slit, nodes, triangles);
    }

    let (face, filling) = triangles.split_at(first_filling);
    let max_area = (MAX_FILLED_AREA * area_of(face)).max(fineness.deflection * perimeter);
    if area_of(filling) <= max_area { Ok(()) } else { Err(Failure::CrossingLoops) }
}

/// The directed edges that have to be added to the border of the triangles to give the sides.
fn missing_edges(triangles: &[Triangle], sides: &[Side]) -> Vec<[usize; 2]> {
    // An edge is counted in the direction from its lower node, and its reverse cancels it.
    let mut counts: BTreeMap<[usize; 2], i32> = BTreeMap::new();
    let wanted = sides.iter().map(|side| side.ends);
    let border = triangles.iter().flat_map(|&triangle| sides_of(triangle));
    for [from, to] in wanted.chain(border.map(|[from, to]| [to, from])) {
        *counts.entry([from.min(to), from.max(to)]).or_default() += if from < to { 1 } else { -1 };
    }

    let copies = |([low, high], count): ([usize; 2], i32)| {
        let edge = if count > 0 { [low, high] } else { [high, low] };
        std::iter::repeat_n(edge, count.unsigned_abs() as usize)
    };
    counts.into_iter().flat_map(copies).collect()
}

/// Parts a closed chain into loops, none of which comes to a node twice.
fn into_loops(edges: Vec<[usize; 2]>) -> Vec<Vec<usize>> {
    let mut exits: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for &[from, to] in &edges {
        exits.entry(from).or_default().push(to);
    }

    let mut loops = Vec::new();
    for [start, _] in edges {
        let mut path = vec![start];
        let mut positions = BTreeMap::from([(start, 0)]);
        while let Some(next) = exits.get_mut(&path[path.len() - 1]).and_then(Vec::pop) {
            if let Some(&position) = positions.get(&next) {
                let closed = path.split_off(position);
                for node in &closed {
                    positions.remove(node);
                }
                loops.push(closed);
            }
            positions.insert(next, path.len());
            path.push(next);
        }
    }
    loops
}

/// Fills a thin loop with a strip of triangles. The strip starts at the loop's first node, and
/// advances on whichever side gives the shorter diagonal.
fn zip_up(mut slit: &[usize], nodes: &[Node], triangles: &mut Vec<Triangle>) {
    let distance = |a: usize, b: usize| nodes[a].position.distance(nodes[b].position);
    while let &[first, second, .., last] = slit {
        let before_last = slit[slit.len() - 2];
        if distance(second, last) <= distance(first, before_last) {
            triangles.push([first, second, last]);
            slit = &slit[1..];
        } else {
            triangles.push([first, before_last, last]);
            slit = &slit[..slit.len() - 1];
        }
    }
}
