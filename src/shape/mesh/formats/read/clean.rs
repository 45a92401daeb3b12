//! Welding the points of a soup, and dropping the polygons that add nothing to it.

use std::collections::{HashMap, HashSet};

use super::notes::{MeshNoteKind, Notes};
use super::shells::sorted_sides;
use super::soup::Soup;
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

/// Drops each polygon that has fewer than three points, or that repeats another of its group.
///
/// One whose corners are in a line stays, since it joins its neighbors. So does one that faces the
/// other way than its twin, since that is how two solids touch.
pub(super) fn drop_needless_polygons(soup: &mut Soup, notes: &mut Notes) {
    let mut seen = HashSet::new();
    soup.polygons.retain_mut(|polygon| {
        let corners = &mut polygon.corners;
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }

        let fault = if corners.len() < 3 {
            MeshNoteKind::Degenerate
        } else if !seen.insert((polygon.group.number, starting_at_least(corners))) {
            MeshNoteKind::Repeated
        } else {
            return true;
        };
        notes.add(fault, polygon.location);
        false
    });
}

/// The same list for a cycle of corners, wherever it starts.
fn starting_at_least(corners: &[usize]) -> Vec<usize> {
    let least = (0..corners.len()).min_by_key(|&position| corners[position]).unwrap_or(0);
    [&corners[least..], &corners[..least]].concat()
}
