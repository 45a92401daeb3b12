//! Dropping the polygons that have no area.
//!
//! A triangle with three corners in a line, known as a cap, joins one long side to two short ones.
//! Dropping it would leave a crack, so its middle corner is inserted into the polygon across the
//! long side. Caps may lie against each other in any pattern, so this is done for a whole cluster
//! at once: its vertices are sorted along their line, and each side that borders on it gets those
//! that lie between its ends. Unlike flipping edges, this needs no order and no second pass.

use std::collections::HashMap;

use super::mesh::{Polygon, positions, side_key};
use super::plane::{are_collinear, far_ends};
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::body::describe_point;

/// The line that a cluster of slivers leaves behind.
struct Crack {
    /// In order along the line.
    vertices: Vec<usize>,
    /// The position of each vertex in that order.
    ranks: HashMap<usize, usize>,
    /// How many more of the steps between its vertices may get a polygon. Each has room for two.
    free_steps: usize,
}

/// Drops the slivers, and closes the cracks. A cluster of them that is not straight has some area
/// as a whole, so it is kept, to be merged into the faces around it.
///
/// # Errors
/// If more than two polygons meet along a crack.
pub(super) fn drop_slivers(
    mut polygons: Vec<Polygon>,
    points: &[Vec3],
    tolerance: f64,
) -> Result<Vec<Polygon>> {
    let mut cracks = Vec::new();
    let mut crack_of_side = HashMap::new();
    for cluster in find_clusters(&polygons) {
        let corners = cluster.iter().flat_map(|&sliver| &polygons[sliver].corners);
        let Some(crack) = Crack::through(corners.copied().collect(), points, tolerance) else {
            continue;
        };
        for sliver in cluster {
            let sides = polygons[sliver].sides();
            crack_of_side.extend(sides.map(|ends| (side_key(ends), cracks.len())));
            polygons[sliver].corners.clear();
        }
        cracks.push(crack);
    }
    if cracks.is_empty() {
        return Ok(polygons);
    }

    polygons.retain(|polygon| !polygon.corners.is_empty());
    for polygon in &mut polygons {
        let mut corners = Vec::with_capacity(polygon.corners.len());
        for ends @ [start, _] in polygon.sides() {
            corners.push(start);
            if let Some(&crack) = crack_of_side.get(&side_key(ends)) {
                let between = cracks[crack].take_between(ends);
                corners.extend(between.ok_or_else(|| crowded_crack(polygon, points[start]))?);
            }
        }
        polygon.corners = corners;
    }
    Ok(polygons)
}

/// The sets of slivers that are joined by their sides, by breadth-first search.
fn find_clusters(polygons: &[Polygon]) -> Vec<Vec<usize>> {
    let slivers = || (0..polygons.len()).filter(|&polygon| polygons[polygon].is_sliver);
    let mut slivers_by_side: HashMap<[usize; 2], Vec<usize>> = HashMap::new();
    for sliver in slivers() {
        for ends in polygons[sliver].sides() {
            slivers_by_side.entry(side_key(ends)).or_default().push(sliver);
        }
    }

    let mut clusters = Vec::new();
    let mut is_seen = vec![false; polygons.len()];
    for first in slivers() {
        if is_seen[first] {
            continue;
        }
        is_seen[first] = true;

        let mut cluster = vec![first];
        let mut visited = 0;
        while let Some(&sliver) = cluster.get(visited) {
            for ends in polygons[sliver].sides() {
                for neighbor in slivers_by_side.remove(&side_key(ends)).unwrap_or_default() {
                    if !is_seen[neighbor] {
                        is_seen[neighbor] = true;
                        cluster.push(neighbor);
                    }
                }
            }
            visited += 1;
        }
        clusters.push(cluster);
    }
    clusters
}

impl Crack {
    /// Returns `None` if the vertices are not in a line. They may repeat.
    fn through(mut vertices: Vec<usize>, points: &[Vec3], tolerance: f64) -> Option<Self> {
        let line = positions(&vertices, points);
        if !are_collinear(&line, tolerance) {
            return None;
        }

        let [start, end] = far_ends(&line);
        let progress = |vertex: usize| (points[vertex] - start).dot(end - start);
        vertices.sort_by(|&a, &b| progress(a).total_cmp(&progress(b)).then(a.cmp(&b)));
        vertices.dedup();

        let ranks = vertices.iter().copied().zip(0..).collect();
        Some(Self { free_steps: 2 * (vertices.len() - 1), vertices, ranks })
    }

    /// The vertices between two of its own, in order from the first. Returns `None` if there is no
    /// room for such a side, which also keeps the work linear.
    fn take_between(&mut self, ends: [usize; 2]) -> Option<Vec<usize>> {
        let [start, end] = ends.map(|vertex| self.ranks[&vertex]);
        self.free_steps = self.free_steps.checked_sub(start.abs_diff(end))?;

        let mut between = self.vertices[start.min(end) + 1..start.max(end)].to_vec();
        if start > end {
            between.reverse();
        }
        Some(between)
    }
}

fn crowded_crack(polygon: &Polygon, start: Vec3) -> Error {
    let index = polygon.index;
    let start = describe_point(start);
    Error::invalid(format!(
        "the side of face {index} from {start} is not manifold: more than two faces meet on its line"
    ))
}
