//! From flat regions to the faces of a solid.

use super::borders::{Border, find_corners, trace_borders};
use super::mesh::{Mesh, Side};
use super::regions::FlatRegion;
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::body::{degenerate_face, with_face};
use crate::shape::build::plane::Plane;
use crate::shape::build::polygons::polygon_normal;
use crate::shape::build::{BodyBuilder, FaceBuilder, Trim};
use crate::shape::numeric::nearest_on_segment;
use crate::shape::{Attributes, Body, Curve, EdgeId, FaceId, Surface};

/// A corner is a spike if one of its edges ends within this fraction of the tolerance of the other.
/// It is under 1, so that the narrowest triangle that is no sliver has none.
const SPIKE_WIDTH: f64 = 0.5;

/// A region that the builder would not take as a face.
struct Refusal {
    region: usize,
    error: Error,
}

/// Builds the solid that has a face for each region.
///
/// A region may be refused though its polygons are sound, as when it overlaps itself. It is then
/// tried once more as separate polygons with all their corners. If a polygon is at fault, that also
/// finds which.
pub(super) fn build_solid(
    mesh: &Mesh,
    mut regions: Vec<FlatRegion>,
    tolerance: f64,
) -> Result<Body> {
    let mut builder = BodyBuilder::new(tolerance)?;
    let mut refusals = add_faces(&mut builder, mesh, &regions, &[]);
    if !refusals.is_empty() {
        let pinned = break_up(mesh, &mut regions, &refusals);
        builder = BodyBuilder::new(tolerance)?;
        refusals = add_faces(&mut builder, mesh, &regions, &pinned);
    }

    let name_polygon = |error: Error, region: usize| {
        let index = mesh.polygons[regions[region].polygons[0]].index;
        with_face(error, FaceId(index), &Attributes::default())
    };
    if let Some(Refusal { region, error }) = refusals.into_iter().next() {
        return Err(name_polygon(error, region));
    }
    builder.into_solid().map_err(|error| match without_face(error) {
        (error, Some(face)) => name_polygon(error, face),
        (error, None) => error,
    })
}

/// Undoes [`with_face`], and returns the index of the face that was named, if any.
fn without_face(error: Error) -> (Error, Option<usize>) {
    let mut face = None;
    let error = error.reworded(|message| {
        if let Some((name, cause)) = message.split_once(": ")
            && let Some(Ok(index)) = name.strip_prefix("face ").map(str::parse)
        {
            face = Some(index);
            return cause.to_owned();
        }
        message.to_owned()
    });
    (error, face)
}

/// Replaces each refused region by one for each of its polygons, and returns their vertices.
fn break_up(mesh: &Mesh, regions: &mut Vec<FlatRegion>, refusals: &[Refusal]) -> Vec<usize> {
    let mut vertices = Vec::new();
    for refusal in refusals {
        for index in std::mem::take(&mut regions[refusal.region].polygons) {
            let polygon = &mesh.polygons[index];
            regions.push(FlatRegion { polygons: vec![index], plane: polygon.plane });
            vertices.extend(&polygon.corners);
        }
    }
    regions.retain(|region| !region.polygons.is_empty());
    regions.sort_by_key(|region| region.polygons[0]);
    vertices
}

/// Adds a face for each region, in order, and lists those that are refused.
fn add_faces(
    builder: &mut BodyBuilder,
    mesh: &Mesh,
    regions: &[FlatRegion],
    pinned: &[usize],
) -> Vec<Refusal> {
    let borders = trace_borders(mesh, regions);
    let is_corner = find_corners(mesh, &borders, pinned, builder.tolerance);
    let mut faces = Faces { builder, mesh, is_corner, twin_edges: vec![None; mesh.sides.len()] };

    let mut refusals = Vec::new();
    for (region, borders) in borders.into_iter().enumerate() {
        if let Err(error) = faces.add_face(regions[region].plane, borders) {
            refusals.push(Refusal { region, error });
        }
    }
    refusals
}

struct Faces<'a> {
    builder: &'a mut BodyBuilder,
    mesh: &'a Mesh,
    is_corner: Vec<bool>,
    /// For a side that leaves a corner, the edge that the face across it has made. Edges are found
    /// by side, since two shells may touch along different edges between the same vertices.
    twin_edges: Vec<Option<EdgeId>>,
}

impl Faces<'_> {
    fn add_face(&mut self, plane: Plane, mut borders: Vec<Border>) -> Result<FaceId> {
        // Only the outer border runs counter-clockwise, so its signed area is the greatest.
        let area = |border: &Border| polygon_normal(&self.corners(border)).dot(plane.normal);
        let areas: Vec<f64> = borders.iter().map(area).collect();
        let outer = (0..borders.len()).max_by(|&a, &b| areas[a].total_cmp(&areas[b]));
        let outer = borders.remove(outer.ok_or_else(degenerate_face)?);

        let [first, second, _, ..] = self.corners(&outer)[..] else {
            return Err(degenerate_face());
        };
        let origin = first - (first - plane.origin).along(plane.normal);
        let surface = Surface::plane_through(origin, plane.normal, second - first);

        let mut face = FaceBuilder::new(surface).outer(self.trims(outer)?);
        for hole in borders {
            face = face.hole(self.trims(hole)?);
        }
        self.builder.build_face(face)
    }

    fn corners(&self, border: &[usize]) -> Vec<Vec3> {
        let vertices = border.iter().map(|&side| self.mesh.sides[side].start);
        let corners = vertices.filter(|&vertex| self.is_corner[vertex]);
        corners.map(|vertex| self.mesh.points[vertex]).collect()
    }

    /// One trim from each corner to the next.
    fn trims(&mut self, mut border: Border) -> Result<Vec<Trim>> {
        if is_degenerate(&self.corners(&border), self.builder.tolerance) {
            return Err(degenerate_face());
        }
        let sides = &self.mesh.sides;
        let leaves_corner = |&side: &usize| self.is_corner[sides[side].start];
        let first = border.iter().position(leaves_corner).unwrap_or(0);
        border.rotate_left(first);

        let runs: Vec<&[usize]> = border.chunk_by(|_, next| !leaves_corner(next)).collect();
        Ok(runs.into_iter().map(|run| self.trim_along(run)).collect())
    }

    fn trim_along(&mut self, run: &[usize]) -> Trim {
        if let Some(edge) = self.twin_edges[run[0]] {
            return Trim::from(edge).reversed();
        }

        let Side { start, .. } = self.mesh.sides[run[0]];
        let Side { end, twin, .. } = self.mesh.sides[run[run.len() - 1]];
        let ends = [self.mesh.points[start], self.mesh.points[end]];
        let [start, end] = ends.map(|point| self.builder.find_or_add_vertex(point));
        let edge = self.builder.push_edge(Curve::line_unchecked(ends[0], ends[1]), start, end);
        self.twin_edges[twin] = Some(edge);
        Trim::from(edge)
    }
}

/// Whether a loop has too few corners, an edge of no length, or a spike. A sliver that was merged
/// can leave any of these, and the builder looks only for edges that cross.
fn is_degenerate(corners: &[Vec3], tolerance: f64) -> bool {
    let is_bad_corner = |index: usize| {
        let [before, corner, after] = [0, 1, 2].map(|step| corners[(index + step) % corners.len()]);
        let forward_gap = after.distance(nearest_on_segment(before, corner, after));
        let backward_gap = before.distance(nearest_on_segment(corner, after, before));
        let is_spike = forward_gap.min(backward_gap) <= SPIKE_WIDTH * tolerance;
        is_spike || corner.distance(after) <= tolerance
    };
    corners.len() < 3 || (0..corners.len()).any(is_bad_corner)
}
