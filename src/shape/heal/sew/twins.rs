//! Finding twins: faces that cover the same place.

use super::contact::lies_on;
use super::places::Places;
use super::soup::Soup;
use super::stretch::align;
use crate::error::Result;
use crate::math::{Bounds, Vec3};
use crate::shape::numeric::BoxTree;
use crate::shape::{Body, Curve, FaceId};

/// For each face, the first face that covers the same place to within `tolerance`, which may be
/// itself. Twins have the same edges, in any order, and their fronts may look either way.
///
/// # Errors
/// If very many faces crowd one place, and are not twins.
pub(super) fn find_twins(soup: &Soup, tolerance: f64) -> Result<Vec<FaceId>> {
    let body = &soup.body;
    let anchors = soup.face_ids().map(|face| center_of_vertices(body, face)).collect();
    let mut places = Places::new(anchors, |index| center_of_edges(body, FaceId(index)));

    let mut first_twins: Vec<FaceId> = soup.face_ids().collect();
    for face in soup.face_ids() {
        if first_twins[face.0] != face {
            continue;
        }
        let nearby = places.near(face.0, tolerance)?;
        for other in nearby.into_iter().map(FaceId).filter(|&other| other > face) {
            if first_twins[other.0] == other
                && have_same_edges(body, [face, other], tolerance)
                && lies_on(soup, face, other, tolerance)
            {
                first_twins[other.0] = face;
            }
        }
    }
    Ok(first_twins)
}

/// The center of the box of a face's vertices.
fn center_of_vertices(body: &Body, face: FaceId) -> Vec3 {
    let corners =
        body[face].loops.iter().flatten().map(|edge_use| Vec3::from(body[edge_use.vertex]));
    corners.collect::<Bounds>().center()
}

/// The center of the box of the middles of a face's edges.
fn center_of_edges(body: &Body, face: FaceId) -> Vec3 {
    let middles = body[face].edge_ids().map(|edge| body[edge].curve.at_fraction(0.5));
    middles.collect::<Bounds>().center()
}

fn have_same_edges(body: &Body, faces: [FaceId; 2], tolerance: f64) -> bool {
    let [first, second] = faces.map(|face| {
        let curves = body[face].edge_ids().map(|edge| &body[edge].curve);
        curves.map(|curve| (curve, curve.ends())).collect::<Vec<(&Curve, [Vec3; 2])>>()
    });
    if first.len() != second.len() {
        return false;
    }

    let anchor = |[start, end]: [Vec3; 2]| Bounds::of_point(start.midpoint(end));
    let anchors = BoxTree::new(second.iter().map(|&(_, ends)| anchor(ends)));
    first.iter().all(|&edge @ (_, ends)| {
        let nearby = anchors.overlapping(&anchor(ends).padded(tolerance));
        nearby.into_iter().any(|index| align(edge, second[index], tolerance).is_some())
    })
}
