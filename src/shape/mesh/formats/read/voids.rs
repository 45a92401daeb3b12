//! Finding the shells that are voids in others.
//!
//! A void faces the other way than the solid around it. A shell that faces the same way is a solid
//! of its own, wherever it is: the parts of an assembly often overlap, and must not hollow each
//! other.

use std::f64::consts::TAU;

use super::shells::Shell;
use super::soup::{Polygon, Soup};
use crate::math::{Bounds, Vec3};
use crate::shape::build::nesting::ShellIndex;

/// A shell is tested against at most this many whose boxes hold it, which keeps the work in bounds.
const MAX_CANDIDATES: usize = 8;

struct Measured {
    polygons: Vec<usize>,
    /// It is negative if the polygons face inward.
    volume: f64,
    bounds: Bounds,
}

/// The polygons of each solid, with those of its voids. The solids are in the order of the file.
pub(super) fn gather_solids(soup: &Soup, closed_shells: Vec<Shell>) -> Vec<Vec<usize>> {
    let mut shells: Vec<Measured> = closed_shells.into_iter().map(|it| measure(soup, it)).collect();
    shells.sort_by(|a, b| b.volume.abs().total_cmp(&a.volume.abs()));
    let index = ShellIndex::new(shells.iter().map(|shell| shell.bounds));

    // Each shell starts as a solid. The list of one that turns out to be a void is left empty.
    let mut solids: Vec<Vec<usize>> = shells.iter().map(|shell| shell.polygons.clone()).collect();
    for (position, shell) in shells.iter().enumerate() {
        let mut candidates = index.larger_around(position, &shell.bounds);
        candidates.truncate(MAX_CANDIDATES);

        let is_owner = |&outer: &usize| {
            let faces_other_way = shells[outer].volume * shell.volume < 0.0;
            faces_other_way && !solids[outer].is_empty() && encloses(soup, &shells[outer], shell)
        };
        if let Some(owner) = candidates.into_iter().find(is_owner) {
            let void = std::mem::take(&mut solids[position]);
            solids[owner].extend(void);
        }
    }

    solids.retain(|polygons| !polygons.is_empty());
    solids.sort_by_key(|polygons| polygons[0]);
    solids
}

fn measure(soup: &Soup, shell: Shell) -> Measured {
    let bounds = soup.bounds(polygons_of(soup, &shell.polygons));
    let triangles = triangles_from(soup, &shell.polygons, bounds.center());
    let volume = triangles.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum();
    Measured { polygons: shell.polygons, volume, bounds }
}

/// Whether a point of `inner` is inside `outer`, by the generalized winding number. The solid angle
/// of a triangle is Van Oosterom and Strackee's.
fn encloses(soup: &Soup, outer: &Measured, inner: &Measured) -> bool {
    let solid_angle = |corners: [Vec3; 3]| {
        let [a, b, c] = corners.map(Vec3::normalize_or_zero);
        2.0 * a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
    };
    // A corner would be the likeliest place for the two to touch.
    let outline = soup.outline(&soup.polygons[inner.polygons[0]]);
    let eye = outline.iter().copied().sum::<Vec3>() / outline.len() as f64;
    triangles_from(soup, &outer.polygons, eye).map(solid_angle).sum::<f64>().abs() > TAU
}

/// The triangles of some polygons, with `origin` taken from each corner.
fn triangles_from(
    soup: &Soup,
    polygons: &[usize],
    origin: Vec3,
) -> impl Iterator<Item = [Vec3; 3]> {
    let triangles = polygons_of(soup, polygons).flat_map(|polygon| soup.fan(polygon));
    triangles.map(move |triangle| triangle.map(|corner| corner - origin))
}

fn polygons_of<'a>(soup: &'a Soup, polygons: &[usize]) -> impl Iterator<Item = &'a Polygon> {
    polygons.iter().map(|&polygon| &soup.polygons[polygon])
}
