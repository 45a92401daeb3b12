//! Welding the points of a soup, and dropping the polygons that add nothing to it.

use std::collections::{HashMap, HashSet};

use super::notes::{MeshNoteKind, Notes};
use super::shells::sorted_sides;
use super::soup::{Polygon, Soup};
use crate::error::Result;
use crate::shape::BodyBuilder;

/// A crack is closed if it is no wider than this fraction of the mesh's size. That is some rounding
/// errors of `f32`, as between two faces that each computed their own copy of a vertex.
const CRACK_WIDTH: f64 = 1e-6;

/// The widest gap that is taken for an error of rounding.
pub(super) fn crack_width(soup: &Soup) -> f64 {
    (CRACK_WIDTH * soup.bounds(&soup.polygons).diagonal()).max(f64::from(f32::MIN_POSITIVE))
}

/// Makes the corners that are in one place name one point.
///
/// Points that are only near each other are welded where the mesh is open, and nowhere else. So a
/// closed mesh keeps its finest detail.
pub(super) fn weld(soup: &mut Soup) -> Result<()> {
    let mut first_at = HashMap::new();
    for corner in soup.polygons.iter_mut().flat_map(|polygon| &mut polygon.corners) {
        // Adding zero turns -0 into 0.
        let bits = (soup.points[*corner] + 0.0).to_array().map(f64::to_bits);
        *corner = *first_at.entry(bits).or_insert(*corner);
    }

    let mut welder = BodyBuilder::new(crack_width(soup))?;
    let mut first_near = HashMap::new();
    let mut replacements: Vec<usize> = (0..soup.points.len()).collect();
    for sides in sorted_sides(soup).chunk_by(|a, b| a.ends == b.ends) {
        let [open_side] = sides else { continue };
        for point in open_side.ends {
            let vertex = welder.add_vertex(soup.points[point].into())?;
            replacements[point] = *first_near.entry(vertex).or_insert(point);
        }
    }
    for corner in soup.polygons.iter_mut().flat_map(|polygon| &mut polygon.corners) {
        *corner = replacements[*corner];
    }
    Ok(())
}

/// Drops each polygon that has fewer than three points. One whose corners are in a line stays,
/// since it joins its neighbors.
pub(super) fn drop_degenerate_polygons(soup: &mut Soup, notes: &mut Notes) {
    soup.polygons.retain_mut(|polygon| {
        let corners = &mut polygon.corners;
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        if corners.len() < 3 {
            notes.add(MeshNoteKind::Degenerate, polygon.location);
        }
        corners.len() >= 3
    });
}

/// Drops each polygon that repeats another of its group, unless that would open the mesh: solids
/// that overlap may each need their copy. One that faces the other way is no repeat, since that is
/// how two solids touch.
pub(super) fn drop_repeated_polygons(soup: &mut Soup, notes: &mut Notes) {
    let mut seen = HashSet::new();
    let (distinct, repeats): (Vec<&Polygon>, Vec<&Polygon>) =
        soup.polygons.iter().partition(|polygon| {
            seen.insert((polygon.group.number, starting_at_least(&polygon.corners)))
        });
    if repeats.is_empty()
        || count_odd_edges(distinct.iter().copied()) > count_odd_edges(&soup.polygons)
    {
        return;
    }

    for polygon in repeats {
        notes.add(MeshNoteKind::Repeated, polygon.location);
    }
    soup.polygons = distinct.into_iter().cloned().collect();
}

/// The number of edges that have an odd number of sides, so that one of them can have no partner.
fn count_odd_edges<'a>(polygons: impl IntoIterator<Item = &'a Polygon>) -> usize {
    let mut odd_edges = HashSet::new();
    for [start, end] in polygons.into_iter().flat_map(Polygon::sides) {
        let edge = [start.min(end), start.max(end)];
        if !odd_edges.remove(&edge) {
            odd_edges.insert(edge);
        }
    }
    odd_edges.len()
}

/// The same list for a cycle of corners, wherever it starts.
fn starting_at_least(corners: &[usize]) -> Vec<usize> {
    let least = (0..corners.len()).min_by_key(|&position| corners[position]).unwrap_or(0);
    [&corners[least..], &corners[..least]].concat()
}
