//! From shells to named solids and sheets.

use std::collections::{BTreeMap, HashMap};

use super::clean::crack_width;
use super::notes::{MeshNoteKind, Notes};
use super::shells::{Pairing, Shell};
use super::soup::{Group, Polygon, Soup, named};
use super::voids::gather_solids;
use crate::error::Result;
use crate::math::Vec3;
use crate::shape::{
    Body, BodyBuilder, Content, Curve, EdgeId, FaceBuilder, SewOptions, Shape, Surface, Trim,
};

/// The tolerance of a body whose faces are not merged, as a fraction of its size. It is the default
/// of [`Body::from_mesh`].
const TOLERANCE_BY_SIZE: f64 = 1e-7;

/// A closed shell becomes a solid, with merged faces if it can. The polygons that are left are
/// sewn.
pub(super) fn build(
    soup: &Soup,
    shells: Vec<Shell>,
    pairing: &Pairing,
    notes: &mut Notes,
) -> Result<Vec<Shape>> {
    let (closed, open): (Vec<Shell>, Vec<Shell>) = shells.into_iter().partition(|it| it.is_closed);

    let mut shapes = Vec::new();
    let mut loose: Vec<Vec<usize>> = open.into_iter().map(|shell| shell.polygons).collect();
    for polygons in gather_solids(soup, closed) {
        match merged_solid(soup, &polygons).or_else(|_| paired_solid(soup, &polygons, pairing)) {
            Ok(body) => shapes.push(named(body.into(), common_name(soup, &polygons))),
            Err(_) => loose.push(polygons),
        }
    }

    // Shells are sewn together if they have one name, since a crack may be all that parts them.
    let mut polygons_by_name: BTreeMap<Option<&str>, Vec<usize>> = BTreeMap::new();
    for polygons in loose {
        polygons_by_name.entry(common_name(soup, &polygons)).or_default().extend(polygons);
    }
    let options = SewOptions::new().tolerance(crack_width(soup));
    for (name, polygons) in polygons_by_name {
        let bodies = sewn_bodies(soup, &polygons, &options, notes)?;
        shapes.extend(bodies.into_iter().map(|body| named(body, name)));
    }
    Ok(shapes)
}

fn merged_solid(soup: &Soup, polygons: &[usize]) -> Result<Body> {
    // The solid gets only its own points, so that its tolerance fits its own size.
    let mut points = Vec::new();
    let mut corner_lists: Vec<Vec<usize>> = Vec::with_capacity(polygons.len());
    for &polygon in polygons {
        let first = points.len();
        points.extend(soup.outline(&soup.polygons[polygon]).iter().map(|point| point.to_array()));
        corner_lists.push((first..points.len()).collect());
    }
    Body::from_mesh_merged(&points, corner_lists)
}

/// A solid with a face for each polygon, and an edge for each pair of sides. Unlike merging, this
/// allows two edges between the same vertices, where a solid touches itself.
fn paired_solid(soup: &Soup, polygons: &[usize], pairing: &Pairing) -> Result<Body> {
    let bounds = soup.bounds(polygons.iter().map(|&polygon| &soup.polygons[polygon]));
    let mut builder = BodyBuilder::new(TOLERANCE_BY_SIZE * bounds.diagonal())?;

    // The edges that await their second face, each with the point that it starts at.
    let mut half_used = HashMap::new();
    for &index in polygons {
        let polygon = &soup.polygons[index];
        let mut trims = Vec::with_capacity(polygon.corners.len());
        for ends in polygon.sides() {
            let key = pairing.edge_key(index, ends);
            trims.push(match half_used.remove(&key) {
                Some((edge, start)) if start == ends[0] => Trim::from(edge),
                Some((edge, _)) => Trim::from(edge).reversed(),
                None => {
                    let edge = add_line(&mut builder, ends.map(|point| soup.points[point]))?;
                    half_used.insert(key, (edge, ends[0]));
                    Trim::from(edge)
                }
            });
        }

        let origin = soup.points[polygon.corners[0]];
        let normal = soup.normal(polygon).normalize_or(Vec3::Z);
        let plane = Surface::plane_through(origin, normal, normal.any_perpendicular());
        builder.add_face(FaceBuilder::new(plane).outer(trims))?;
    }
    builder.into_solid()
}

fn add_line(builder: &mut BodyBuilder, ends: [Vec3; 2]) -> Result<EdgeId> {
    let [start, end] = ends.map(Vec3::to_array);
    let start_vertex = builder.add_vertex(start)?;
    let end_vertex = builder.add_vertex(end)?;
    builder.add_edge(Curve::line(start, end)?, start_vertex, end_vertex)
}

/// Sewing closes the cracks where a corner lies on another polygon's side, so it may find solids
/// too.
fn sewn_bodies(
    soup: &Soup,
    polygons: &[usize],
    options: &SewOptions,
    notes: &mut Notes,
) -> Result<Vec<Shape>> {
    let mut faces = Vec::with_capacity(polygons.len());
    for polygon in polygons.iter().map(|&polygon| &soup.polygons[polygon]) {
        // It is flat and does not cross itself, so it is refused only if it has no area.
        match loose_face(soup, polygon) {
            Ok(face) => faces.push(face),
            Err(_) => notes.add(MeshNoteKind::Degenerate, polygon.location),
        }
    }

    let sewing = options.sew(&Shape::group(faces))?;
    for removed in &sewing.removed_faces {
        notes.add_removed_face(removed.reason);
    }
    for edge in &sewing.open_edges {
        notes.add_open_edge(edge.point.into());
    }
    Ok(match sewing.shape.content() {
        Content::Group(bodies) => bodies.clone(),
        _ => vec![sewing.shape],
    })
}

fn loose_face(soup: &Soup, polygon: &Polygon) -> Result<Body> {
    let mut builder = BodyBuilder::new(TOLERANCE_BY_SIZE * soup.bounds([polygon]).diagonal())?;
    let mut vertices = Vec::with_capacity(polygon.corners.len());
    for point in soup.outline(polygon) {
        vertices.push(builder.add_vertex(point.into())?);
    }
    builder.add_polygon(&vertices)?;
    builder.into_sheet()
}

/// The name of the group that all the polygons are in, or else of their object.
fn common_name<'a>(soup: &'a Soup, polygons: &[usize]) -> Option<&'a str> {
    let common = |name_of: fn(&Group) -> Option<&str>| {
        let mut names = polygons.iter().map(|&polygon| name_of(&soup.polygons[polygon].group));
        let first = names.next()?;
        first.filter(|_| names.all(|name| name == first))
    };
    common(|group| group.name.as_deref()).or_else(|| common(|group| group.object.as_deref()))
}
