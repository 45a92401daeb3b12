//! Adding points to a curved face until its triangles are near enough to it.
//!
//! The lattice does most of that. This is Delaunay refinement for what is left: the strip along the
//! boundary, and bending that runs along neither parameter. A triangle is compared with the surface
//! at its center, and at the middles of its inner edges.

use std::collections::VecDeque;

use super::triangulation::Triangulation;
use super::{
    FaceJob, Failure, Node, Triangle, area_normal, has_equal_corners, is_hairline, sides_of,
};
use crate::math::Vec3;
use crate::shape::mesh::fineness::Fineness;

/// No edge is divided that is shorter than this many steps. The surface must be torn or creased
/// there, and no number of points would do.
const MIN_STEPS: f64 = 1.0 / 32.0;

/// Nor is an edge divided for the angle alone if it is shorter than this many.
const MIN_STEPS_FOR_ANGLE: f64 = 0.25;

/// An edge is divided if the normal turns along it by this many times the angle. Beside the boundary
/// an edge may span two steps, and dividing all those would only spoil the lattice.
const MAX_TURN: f64 = 1.5;

/// A face gains at most this many nodes for each that it had, and `EXTRA_NODES` more.
const MAX_GROWTH: usize = 16;
const EXTRA_NODES: usize = 1024;

/// Refines `triangles`, which are those on the face, and adds the new nodes to the list.
pub(super) fn refine(
    job: &FaceJob<'_>,
    nodes: &mut Vec<Node>,
    triangulation: &mut Triangulation,
    triangles: Vec<Triangle>,
) -> Result<(), Failure> {
    let max_nodes = MAX_GROWTH * nodes.len() + EXTRA_NODES;
    let first_new_node = nodes.len();
    let mut pending = VecDeque::from(triangles);

    while let Some(triangle) = pending.pop_front() {
        let is_gone = nodes.len() > first_new_node && !triangulation.has_triangle(triangle);
        if is_gone {
            continue;
        }
        let Some(node) = needed_node(job, nodes, triangulation, triangle) else { continue };
        let Some(new_triangles) = triangulation.insert(node.place, triangle) else { continue };
        nodes.push(node);
        pending.extend(new_triangles);

        if 2 * (nodes.len() - first_new_node) > job.max_triangles {
            return Err(Failure::TooLarge);
        }
        if nodes.len() >= max_nodes {
            break;
        }
    }
    Ok(())
}

/// The node that would bring a triangle nearer to the surface, if it is too far.
fn needed_node(
    job: &FaceJob<'_>,
    nodes: &[Node],
    triangulation: &Triangulation,
    triangle: Triangle,
) -> Option<Node> {
    let corners = triangle.map(|node| &nodes[node]);
    if has_equal_corners(corners.map(|node| node.position)) {
        return None;
    }
    let steps = |[from, to]: [usize; 2]| nodes[from].place.distance(nodes[to].place);

    let mut worst = None;
    let mut worst_distance = job.fineness.deflection;
    for ends in sides_of(triangle) {
        if steps(ends) < MIN_STEPS || triangulation.is_boundary(ends) {
            continue;
        }
        let [from, to] = ends.map(|node| &nodes[node]);
        let middle = job.node_at(from.place.midpoint(to.place));
        let distance = height_above(&middle, from.on_surface.midpoint(to.on_surface));
        if distance > worst_distance {
            worst = Some(middle);
            worst_distance = distance;
        }
    }
    if worst.is_some() {
        return worst;
    }

    if sides_of(triangle).into_iter().all(|ends| steps(ends) < MIN_STEPS) {
        return None;
    }
    let center = job.node_at(corners.iter().map(|node| node.place / 3.0).sum());
    let points = corners.map(|node| node.on_surface);
    if height_above(&center, points.into_iter().sum::<Vec3>() / 3.0) > job.fineness.deflection {
        return Some(center);
    }

    node_for_angle(job, nodes, triangulation, triangle, &center)
}

/// The node that a triangle needs because of the angle, though it is near enough to the surface.
///
/// A triangle that only stands at an angle to the surface gets none, unless it is an ear of the
/// boundary. As the Schwarz lantern shows, more points would make the triangles round it worse.
fn node_for_angle(
    job: &FaceJob<'_>,
    nodes: &[Node],
    triangulation: &Triangulation,
    triangle: Triangle,
    center: &Node,
) -> Option<Node> {
    let Fineness { angle, .. } = job.fineness;
    let points = triangle.map(|node| nodes[node].on_surface);
    if is_hairline(points, job.fineness) {
        return None;
    }

    let is_inner = |ends: &[usize; 2]| !triangulation.is_boundary(*ends);
    let is_tilted_ear = || {
        area_normal(points).angle_to(center.normal) > angle
            && sides_of(triangle).into_iter().filter(is_inner).count() == 1
    };
    let needs_division = |ends: &[usize; 2]| {
        let [from, to] = ends.map(|node| &nodes[node]);
        let turns_too_far = from.normal.angle_to(to.normal) > MAX_TURN * angle;
        from.place.distance(to.place) >= MIN_STEPS_FOR_ANGLE
            && ((turns_too_far && !job.chart.has_creases()) || is_tilted_ear())
    };
    let [from, to] = sides_of(triangle).into_iter().filter(needs_division).find(is_inner)?;
    Some(job.node_at(nodes[from].place.midpoint(nodes[to].place)))
}

/// The distance from `point` to the tangent plane at a node. Unlike the distance to the node itself,
/// it does not grow where the parameters run unevenly.
fn height_above(node: &Node, point: Vec3) -> f64 {
    (point - node.on_surface).dot(node.normal).abs()
}
