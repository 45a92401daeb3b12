//! Cutting into triangles the polygons that are warped or concave.
//!
//! A solid's triangles are merged again if they lie in one plane, which also turns a polygon that
//! reaches round a hole into a face with a hole.

use std::collections::HashSet;

use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::notes::{MeshNoteKind, Notes};
use super::soup::{Polygon, Soup};
use crate::math::{Bounds, Vec3};

/// A polygon is kept whole if it is flat to this fraction of its size. That is half the tolerance
/// of the builders.
const FLATNESS: f64 = 5e-8;

/// A polygon is reported if it is warped by more than this fraction of its size. Less may come from
/// rounding its corners to six digits.
const NOTABLE_WARP: f64 = 1e-4;

pub(super) fn triangulate(soup: &mut Soup, notes: &mut Notes) {
    for polygon in std::mem::take(&mut soup.polygons) {
        let Some(triangles) = triangles_of(soup, &polygon, notes) else {
            soup.polygons.push(polygon);
            continue;
        };
        for triangle in triangles {
            let corners = triangle.map(|position| polygon.corners[position]).to_vec();
            let group = polygon.group.clone();
            soup.polygons.push(Polygon { corners, group, location: polygon.location });
        }
    }
}

/// The triangles, by the positions of their corners in the polygon. `None` if it can stay whole.
fn triangles_of(soup: &Soup, polygon: &Polygon, notes: &mut Notes) -> Option<Vec<[usize; 3]>> {
    if polygon.corners.len() == 3 {
        return None;
    }
    let outline = soup.outline(polygon);
    let normal = soup.normal(polygon).normalize_or(Vec3::Z);

    let size = outline.iter().copied().collect::<Bounds>().diagonal();
    let height = |point: &Vec3| (*point - outline[0]).dot(normal).abs();
    let warp = outline.iter().map(height).fold(0.0, f64::max) / size;

    let triangles = delaunay_triangles(&outline, normal);
    if triangles.is_none() || warp > NOTABLE_WARP {
        notes.add(MeshNoteKind::Warped, polygon.location);
    }
    if triangles.is_some() && warp <= FLATNESS && is_convex(&outline, normal) {
        return None;
    }
    // A fan is how viewers draw a polygon that crosses itself, and it leaves no crack.
    Some(triangles.unwrap_or_else(|| (2..outline.len()).map(|last| [0, last - 1, last]).collect()))
}

fn is_convex(outline: &[Vec3], normal: Vec3) -> bool {
    (0..outline.len()).all(|position| {
        let [a, b, c] = [0, 1, 2].map(|step| outline[(position + step) % outline.len()]);
        (b - a).cross(c - b).dot(normal) > 0.0
    })
}

/// The constrained Delaunay triangulation of a polygon as seen against `normal`. Returns `None` if
/// it then crosses itself or has no area.
fn delaunay_triangles(outline: &[Vec3], normal: Vec3) -> Option<Vec<[usize; 3]>> {
    let x_axis = normal.any_perpendicular().normalize();
    let y_axis = normal.cross(x_axis);

    let mut cdt = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let mut vertices = Vec::with_capacity(outline.len());
    // For each vertex, a position in the outline. A point that repeats is one vertex.
    let mut positions = Vec::new();
    for (position, &point) in outline.iter().enumerate() {
        let offset = point - outline[0];
        let place = Point2::new(offset.dot(x_axis), offset.dot(y_axis));
        let vertex = cdt.insert(spade::mitigate_underflow(place)).ok()?;
        if vertex.index() == positions.len() {
            positions.push(position);
        } else if outline[positions[vertex.index()]] != point {
            return None;
        }
        vertices.push(vertex);
    }

    let mut sides = Vec::with_capacity(vertices.len());
    for (&start, &end) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
        if !cdt.can_add_constraint(start, end) {
            return None;
        }
        cdt.add_constraint(start, end);
        sides.push([start, end]);
    }

    // The inside is to the left of each side. Spread from there, without crossing a side.
    let mut pending: Vec<_> = sides
        .iter()
        .map(|&[start, end]| cdt.get_edge_from_neighbors(start, end))
        .collect::<Option<_>>()?;
    let mut reached = HashSet::new();
    let mut triangles = Vec::new();
    while let Some(edge) = pending.pop() {
        let face = edge.face().as_inner()?;
        if reached.insert(face.fix()) {
            triangles.push(face.vertices().map(|vertex| positions[vertex.index()]));
            let open_edges =
                face.adjacent_edges().into_iter().filter(|it| !it.is_constraint_edge());
            pending.extend(open_edges.map(|edge| edge.rev()));
        }
    }
    Some(triangles)
}
