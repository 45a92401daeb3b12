//! The points that a face asks to have added to its edges.

use std::collections::HashSet;

use super::boundary::Side;
use super::triangulation::Triangulation;
use super::{FaceJob, Failure, Node, Triangle, area_normal, is_hairline, sides_of};
use crate::shape::EdgeId;
use crate::shape::numeric::{divide, lerp};

/// A side is cut if it is longer than this many steps of the face. A tighter limit would cut the
/// many edges that only just disagree with their faces, and double their triangles.
const MAX_SIDE_STEPS: f64 = 1.9;

/// One round cuts a side into at most so many pieces. The estimate of the mesh's size has not seen
/// the boundary, which may leave the chart by far.
const MAX_PIECES: f64 = 1024.0;

/// A triangle on the boundary is out of place if it stands at more than this many radians to the
/// surface, and at more than the angle.
const MAX_TILT: f64 = 0.8;

/// A cut for such a triangle keeps this fraction of the side away from its ends.
const MIN_FRACTION: f64 = 0.05;

/// Points to add to one side of an edge's polyline.
pub(in crate::shape::mesh) struct Cut {
    pub edge: EdgeId,
    /// The position in the polyline of the point at which the side starts.
    pub side: usize,
    /// Parameters of the edge, in increasing order.
    pub parameters: Vec<f64>,
}

/// Refuses a boundary that would be cut into more sides than the face may have triangles.
pub(super) fn check_length(
    job: &FaceJob<'_>,
    nodes: &[Node],
    sides: &[Side],
) -> Result<(), Failure> {
    if job.chart.is_flat() {
        return Ok(());
    }
    let steps: f64 = sides.iter().map(|side| steps_along(side, nodes).min(MAX_PIECES)).sum();
    if steps / MAX_SIDE_STEPS <= job.max_triangles as f64 { Ok(()) } else { Err(Failure::TooLarge) }
}

/// The steps that a side spans, along the parameter in which it spans more.
fn steps_along(side: &Side, nodes: &[Node]) -> f64 {
    let [from, to] = side.ends.map(|node| nodes[node].place);
    (to - from).abs().max_element()
}

/// Cuts the sides that span too much of a curved face, as a straight edge of a twisted face may.
pub(super) fn for_long_sides(job: &FaceJob<'_>, nodes: &[Node], sides: &[Side]) -> Vec<Cut> {
    if job.chart.is_flat() {
        return Vec::new();
    }
    let cut_if_long = |side: &Side| {
        let steps = steps_along(side, nodes);
        if steps <= MAX_SIDE_STEPS {
            return None;
        }
        let pieces = steps.round().min(MAX_PIECES) as usize;
        cut(job, nodes, side, divide([0.0, 1.0], pieces).take(pieces).skip(1))
    };
    sides.iter().filter_map(cut_if_long).collect()
}

/// Halves the sides that cross. Where two loops run close together, the chords of one may cut
/// through the other. If the boundary encloses nothing, as two arcs of one side each do not, all its
/// sides are halved.
pub(super) fn for_crossings(
    job: &FaceJob<'_>,
    nodes: &[Node],
    sides: &[Side],
    triangulation: &Triangulation,
) -> Vec<Cut> {
    let crossing: HashSet<[usize; 2]> = triangulation.crossings.iter().copied().collect();
    let is_empty = enclosed_area(nodes, sides) <= 0.0;
    if crossing.is_empty() && !is_empty {
        return Vec::new();
    }

    let is_crossing = |side: &&Side| {
        let [from, to] = side.ends;
        is_empty || crossing.contains(&[from, to]) || crossing.contains(&[to, from])
    };
    // In a flat chart, the halves of a straight edge lie just where the whole did.
    let can_move = |side: &&Side| {
        let is_straight = side.origin.is_some_and(|it| job.body[it.edge].curve.as_line().is_some());
        !(is_straight && job.chart.is_flat())
    };
    let sides = sides.iter().filter(is_crossing).filter(can_move);
    sides.filter_map(|side| cut(job, nodes, side, [0.5])).collect()
}

/// Cuts each side whose triangle stands on edge. That happens if the third corner is nearer to the
/// side than the side's sag, as in a narrow band. The cut is made opposite that corner.
pub(super) fn for_tilted_triangles(
    job: &FaceJob<'_>,
    nodes: &[Node],
    sides: &[Side],
    triangles: &[Triangle],
) -> Vec<Cut> {
    let mut cuts = Vec::new();
    for &triangle in triangles {
        for (ends, apex) in sides_of(triangle).into_iter().zip([2, 0, 1]) {
            let Some(side) = sides.get(ends[0]).filter(|side| side.ends == ends) else { continue };
            let [from, to, apex] = [ends[0], ends[1], triangle[apex]].map(|node| &nodes[node]);

            let chord = to.on_surface - from.on_surface;
            let fraction = (apex.on_surface - from.on_surface).dot(chord) / chord.length_squared();
            let is_opposite = (MIN_FRACTION..1.0 - MIN_FRACTION).contains(&fraction);
            if is_opposite && is_tilted(job, [from, to, apex]) {
                cuts.extend(cut(job, nodes, side, [fraction]));
            }
        }
    }
    cuts
}

fn is_tilted(job: &FaceJob<'_>, corners: [&Node; 3]) -> bool {
    let points = corners.map(|node| node.on_surface);
    let surface = corners.iter().map(|node| node.normal).sum();
    area_normal(points).angle_to(surface) > MAX_TILT.max(job.fineness.angle)
        && !is_hairline(points, job.fineness)
}

/// Twice the area inside the sides, by the shoelace formula.
fn enclosed_area(nodes: &[Node], sides: &[Side]) -> f64 {
    let from_first = |node: usize| nodes[node].place - nodes[0].place;
    sides.iter().map(|side| from_first(side.ends[0]).perp_dot(from_first(side.ends[1]))).sum()
}

/// The cut of a side at these fractions of it, unless it is along a pole, or too short.
fn cut(
    job: &FaceJob<'_>,
    nodes: &[Node],
    side: &Side,
    fractions: impl IntoIterator<Item = f64>,
) -> Option<Cut> {
    let origin = side.origin?;
    let [from, to] = side.ends.map(|node| nodes[node].position);
    if from.distance(to) <= job.fineness.min_length() {
        return None;
    }

    let known = &job.edges[origin.edge.0].parameters;
    let range = [known[origin.index], known[origin.index + 1]];
    let to_parameter = |along: f64| lerp(range, if origin.forward { along } else { 1.0 - along });
    let mut parameters: Vec<f64> = fractions.into_iter().map(to_parameter).collect();
    parameters.sort_by(f64::total_cmp);
    Some(Cut { edge: origin.edge, side: origin.index, parameters })
}
