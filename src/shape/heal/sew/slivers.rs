//! Finding the faces that are narrower than the gaps around them.
//!
//! The two long edges of such a sliver, and those of its two neighbors, are one bundle. They may be
//! paired in one way here and in another way there, which leaves the shell open. Even if it
//! closes, the sliver's edges may have changed sides. All is well if the sliver is left out.

use super::reach::Reach;
use super::shells::Shell;
use super::soup::{Soup, outline};
use super::stretch::Stretch;
use crate::math::{Bounds, Vec3};
use crate::shape::numeric::{BoxTree, PointTree};
use crate::shape::{Body, FaceId};

/// The faces of a shell that may be in the way, by their ids in the soup. Those that leak must be
/// narrower than the reach, and the others narrower than the gaps that were closed at their edges.
pub(super) fn find_slivers(soup: &Soup, shell: &Shell, reach: Reach) -> Vec<FaceId> {
    let mut max_widths = shell.gaps.clone();
    for stretch in Stretch::of_open_edges(&shell.body) {
        max_widths[stretch.border.face.0] = reach.widest;
    }
    // Import may have made one edge of the two sides of a sliver, which leaves none open.
    if shell.volume.is_none() && shell.faces.len() == 1 {
        max_widths[0] = reach.widest;
    }

    let is_sliver = |&(&face, max_width): &(&FaceId, f64)| {
        max_width > reach.tightest && soup.width(face) <= max_width
    };
    shell.faces.iter().zip(max_widths).filter(is_sliver).map(|(&face, _)| face).collect()
}

/// Of the `slivers`, those that `shells` do well without: the shells have an edge along each, and
/// no open one. `shells` were sewn from the other faces.
pub(super) fn needless_slivers<'a>(
    soup: &Soup,
    slivers: &[FaceId],
    shells: impl Iterator<Item = &'a Shell>,
    reach: Reach,
) -> Vec<FaceId> {
    let mut points = Vec::new();
    let mut owners = Vec::new();
    for (index, &sliver) in slivers.iter().enumerate() {
        points.extend(edge_points(&soup.body, sliver));
        owners.resize(points.len(), index);
    }
    let boxes = BoxTree::new(points.iter().copied().map(Bounds::of_point));
    let tree = PointTree::new(points);

    let mut is_on_edge = vec![false; owners.len()];
    let mut is_needed = vec![false; slivers.len()];
    for Shell { body, .. } in shells {
        for edge in body.used_edges() {
            let bounds: Bounds = outline(&edge.curve).into_iter().collect();
            let near = bounds.padded(bounds.diagonal() + reach.widest);
            if boxes.passing(|other| other.overlaps(&near)).next().is_some() {
                for point in edge.curve.points_on(&tree, reach.widest) {
                    is_on_edge[point.index] = true;
                }
            }
        }
        for stretch in Stretch::of_open_edges(body) {
            for point in stretch.curve.points_on(&tree, reach.widest) {
                is_needed[owners[point.index]] = true;
            }
        }
    }
    for (&owner, is_on_edge) in owners.iter().zip(is_on_edge) {
        is_needed[owner] |= !is_on_edge;
    }

    let needless = slivers.iter().zip(is_needed).filter(|(_, is_needed)| !is_needed);
    needless.map(|(&sliver, _)| sliver).collect()
}

/// A few points inside each edge of a face.
fn edge_points(body: &Body, face: FaceId) -> impl Iterator<Item = Vec3> {
    body[face].edge_ids().flat_map(|edge| {
        let [_, inner @ .., _] = outline(&body[edge].curve);
        inner
    })
}
