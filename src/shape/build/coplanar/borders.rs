//! The loops round each region, and the vertices of them that a face needs.

use std::collections::HashMap;

use super::mesh::Mesh;
use super::regions::FlatRegion;
use crate::math::Vec3;
use crate::shape::numeric::nearest_on_segment;

/// The fraction of the tolerance by which a vertex that is left out may miss the straight edge. A
/// face is wider than the tolerance, so its opposite edges stay apart when both move.
const STRAIGHTNESS: f64 = 0.5;

/// A run is split at its farthest vertex down to this depth, and below that in the middle. Without
/// the limit a long zigzag would take quadratic time.
const MAX_SPLIT_DEPTH: usize = 32;

/// The sides of a closed loop, in order. Its region is on the left.
pub(super) type Border = Vec<usize>;

/// The borders of each region. None of them passes through a vertex twice.
pub(super) fn trace_borders(mesh: &Mesh, regions: &[FlatRegion]) -> Vec<Vec<Border>> {
    let mut region_of = vec![0; mesh.polygons.len()];
    for (index, region) in regions.iter().enumerate() {
        for &polygon in &region.polygons {
            region_of[polygon] = index;
        }
    }
    let region_at = |side: usize| region_of[mesh.sides[side].polygon];
    let is_on_border = |side: usize| region_at(side) != region_at(mesh.sides[side].twin);

    let mut borders = vec![Vec::new(); regions.len()];
    let mut is_traced = vec![false; mesh.sides.len()];
    for first in (0..mesh.sides.len()).filter(|&side| is_on_border(side)) {
        let mut walk = Vec::new();
        let mut side = first;
        while !is_traced[side] {
            is_traced[side] = true;
            walk.push(side);

            // Turn about the side's end, through the region, to the next side of the border.
            side = mesh.sides[side].next;
            while !is_on_border(side) {
                side = mesh.sides[mesh.sides[side].twin].next;
            }
        }
        borders[region_at(first)].extend(split_at_repeats(mesh, &walk));
    }
    borders
}

/// Cuts a closed walk into simple loops.
///
/// Where a hole touches the outline or another hole, one walk goes round both. Receivers take such
/// a loop to cross itself, but accept two loops that share a vertex.
fn split_at_repeats(mesh: &Mesh, walk: &[usize]) -> Vec<Border> {
    let mut loops = Vec::new();
    let mut path = Vec::new();
    let mut position_of_vertex = HashMap::new();
    for &side in walk {
        position_of_vertex.insert(mesh.sides[side].start, path.len());
        path.push(side);

        if let Some(&position) = position_of_vertex.get(&mesh.sides[side].end) {
            let closed = path.split_off(position);
            for &side in &closed {
                position_of_vertex.remove(&mesh.sides[side].start);
            }
            loops.push(closed);
        }
    }
    loops
}

/// For each vertex, whether an edge must end there: because more than two faces meet, because the
/// border between two bends, or because it is one of `pinned`.
pub(super) fn find_corners(
    mesh: &Mesh,
    borders: &[Vec<Border>],
    pinned: &[usize],
    tolerance: f64,
) -> Vec<bool> {
    let mut visits = vec![0_usize; mesh.points.len()];
    for &side in borders.iter().flatten().flatten() {
        visits[mesh.sides[side].start] += 1;
    }
    let mut is_corner: Vec<bool> = visits.iter().map(|&count| count > 2).collect();
    for &vertex in pinned {
        is_corner[vertex] = true;
    }

    // Each run is met from both its faces. The second time, it is already cut into straight parts.
    for border in borders.iter().flatten() {
        let mut vertices: Vec<usize> = border.iter().map(|&side| mesh.sides[side].start).collect();
        let first_corner = vertices.iter().position(|&vertex| is_corner[vertex]).unwrap_or(0);
        vertices.rotate_left(first_corner);
        is_corner[vertices[0]] = true;
        vertices.push(vertices[0]);

        let mut start = 0;
        for end in 1..vertices.len() {
            if is_corner[vertices[end]] {
                for bend in find_bends(&vertices[start..=end], &mesh.points, tolerance) {
                    is_corner[bend] = true;
                }
                start = end;
            }
        }
    }
    is_corner
}

/// The inner vertices that a run needs, by the Douglas-Peucker method. Each of the others is
/// measured against the whole edge that replaces it, so a gentle curve is not straightened.
fn find_bends(run: &[usize], points: &[Vec3], tolerance: f64) -> Vec<usize> {
    let mut bends = Vec::new();
    let mut pending = vec![(run, 0)];
    while let Some((run, depth)) = pending.pop() {
        let last = run.len() - 1;
        let distance = |position: usize| {
            let point = points[run[position]];
            point.distance(nearest_on_segment(points[run[0]], points[run[last]], point))
        };
        let farthest = (1..last).max_by(|&a, &b| distance(a).total_cmp(&distance(b)));

        if let Some(farthest) = farthest
            && distance(farthest) > STRAIGHTNESS * tolerance
        {
            let split = if depth < MAX_SPLIT_DEPTH { farthest } else { last / 2 };
            bends.push(run[split]);
            pending.push((&run[..=split], depth + 1));
            pending.push((&run[split..], depth + 1));
        }
    }
    bends
}
