//! From shells to named solids and sheets.

use std::collections::BTreeMap;

use super::clean::crack_width;
use super::notes::{MeshNoteKind, Notes};
use super::shells::Shell;
use super::soup::{Group, Polygon, Soup, named};
use super::voids::gather_solids;
use crate::error::Result;
use crate::shape::{Body, BodyBuilder, Content, SewOptions, Shape};

/// The tolerance of a loose polygon, as a fraction of its size. It is that of the builders' default.
const POLYGON_TOLERANCE: f64 = 1e-7;

/// A closed shell becomes a solid with merged faces. The polygons of any other shell are sewn, and so
/// are those of a closed one that cannot be merged, such as one that touches itself along an edge.
pub(super) fn build(soup: &Soup, shells: Vec<Shell>, notes: &mut Notes) -> Result<Vec<Shape>> {
    let (closed, open): (Vec<Shell>, Vec<Shell>) = shells.into_iter().partition(|it| it.is_closed);

    let mut shapes = Vec::new();
    let mut unmerged: Vec<Vec<usize>> = open.into_iter().map(|shell| shell.polygons).collect();
    for polygons in gather_solids(soup, closed) {
        match merged_solid(soup, &polygons) {
            Ok(body) => shapes.push(named(body.into(), common_name(soup, &polygons))),
            Err(_) => unmerged.push(polygons),
        }
    }

    // Shells are sewn together if they have one name, since a crack may be all that parts them.
    let mut polygons_by_name: BTreeMap<Option<&str>, Vec<usize>> = BTreeMap::new();
    for polygons in unmerged {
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

/// Sewing closes the cracks where a corner lies on another polygon's side, so it may find solids too.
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
    let mut builder = BodyBuilder::new(POLYGON_TOLERANCE * soup.bounds([polygon]).diagonal())?;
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
