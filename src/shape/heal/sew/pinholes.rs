//! Closing the holes that are smaller than the tolerance.
//!
//! A face may have a tiny edge where its neighbors have only a vertex, or an edge of no length at a
//! pole. Such an edge has no partner, and is collapsed to a vertex.

use std::collections::BTreeMap;

use super::reach::Reach;
use super::soup::{Soup, outline, rough_length};
use super::stretch::Stretch;
use crate::math::{Bounds, Vec3};
use crate::shape::body::loop_bounds;
use crate::shape::numeric::DisjointSets;
use crate::shape::{Body, Edge, EdgeUse, Face};

/// A hole is closed only if the faces round it are this many times as wide as its edges are long.
/// The open end of a thin tube is small too, but it is as wide as the tube's faces.
const MIN_FACE_WIDTH: f64 = 2.0;

/// A collapsed edge stays in its loop, as a pole, if it spans this fraction of the loop's extent in
/// parameter space. A shorter one is dropped, and its neighbors are made to meet.
const MIN_POLE_SPAN: f64 = 0.05;

/// Collapses the edges that have been bypassed, and those round each hole that is within the reach.
/// `vertices` are the sets that are to be merged, and gain the ends of the collapsed edges.
pub(super) fn close_pinholes(
    body: &mut Body,
    soup: &Soup,
    vertices: &mut DisjointSets,
    reach: Reach,
) {
    let mut is_collapsed: Vec<bool> =
        body.edges.iter().map(|edge| is_bypassed(edge, vertices)).collect();

    let mut open = Stretch::of_open_edges(body);
    open.retain(|stretch| !is_collapsed[stretch.border.edge.0]);
    for hole in group_into_holes(body, open, vertices) {
        if !is_pinhole(body, soup, &hole, reach) {
            continue;
        }
        for id in hole.iter().map(|stretch| stretch.border.edge) {
            vertices.join(body[id].start.0, body[id].end.0);
            is_collapsed[id.0] = true;
        }
    }

    for face in &mut body.faces {
        if face.edge_ids().any(|edge| is_collapsed[edge.0]) {
            collapse_edges(face, &is_collapsed);
        }
    }
}

/// Whether the matches of other edges have made one vertex of the two ends of a nearly straight
/// edge. If it has a partner, the two may well have been matched the wrong way round.
fn is_bypassed(edge: &Edge, vertices: &mut DisjointSets) -> bool {
    if edge.start == edge.end || vertices.root(edge.start.0) != vertices.root(edge.end.0) {
        return false;
    }
    let [start, end] = edge.curve.ends();
    2.0 * start.distance(end) > rough_length(&edge.curve)
}

/// Groups the open edges that are connected by their vertices.
fn group_into_holes(
    body: &Body,
    open: Vec<Stretch>,
    vertices: &mut DisjointSets,
) -> Vec<Vec<Stretch>> {
    let mut connected = DisjointSets::new(body.vertices.len());
    for stretch in &open {
        let edge = &body[stretch.border.edge];
        connected.join(vertices.root(edge.start.0), vertices.root(edge.end.0));
    }

    let mut holes: BTreeMap<usize, Vec<Stretch>> = BTreeMap::new();
    for stretch in open {
        let vertex = vertices.root(body[stretch.border.edge].start.0);
        holes.entry(connected.root(vertex)).or_default().push(stretch);
    }
    holes.into_values().collect()
}

fn is_pinhole(body: &Body, soup: &Soup, hole: &[Stretch], reach: Reach) -> bool {
    let bounds: Bounds = hole.iter().flat_map(|stretch| outline(&stretch.curve)).collect();
    let is_in_wide_face = |stretch: &Stretch| {
        soup.width(stretch.border.face) > MIN_FACE_WIDTH * rough_length(&stretch.curve)
    };
    bounds.diagonal() <= reach.widest
        && !is_whole_loop(body, hole)
        && hole.iter().all(is_in_wide_face)
}

/// Whether a hole is a loop of one face. That was drawn on purpose, however small it is.
fn is_whole_loop(body: &Body, hole: &[Stretch]) -> bool {
    let first = hole[0].border;
    let is_in_loop = |stretch: &Stretch| {
        stretch.border.face == first.face && stretch.border.loop_index == first.loop_index
    };
    hole.len() == body[first.face].loops[first.loop_index].len() && hole.iter().all(is_in_loop)
}

/// Takes the collapsed edges out of a face's loops.
fn collapse_edges(face: &mut Face, is_collapsed: &[bool]) {
    let has_collapsed_edge =
        |edge_use: &EdgeUse| edge_use.edge.is_some_and(|edge| is_collapsed[edge.0]);
    for edge_uses in &mut face.loops {
        // A loop of fewer than three needs each of its curves to enclose anything.
        let kept_count = edge_uses.iter().filter(|edge_use| !has_collapsed_edge(edge_use)).count();
        let bounds = loop_bounds(edge_uses);
        edge_uses.retain_mut(|edge_use| {
            if !has_collapsed_edge(edge_use) {
                return true;
            }
            edge_use.edge = None;
            kept_count < 3 || is_pole(edge_use, bounds.max - bounds.min)
        });
    }
    face.close_loops();
}

fn is_pole(edge_use: &EdgeUse, loop_extent: Vec3) -> bool {
    let [start, end] = edge_use.parameter_curve.ends();
    let span = (end - start).abs();
    (0..2).any(|axis| span[axis] > MIN_POLE_SPAN * loop_extent[axis])
}
