//! How much of a solid's volume its mesh has lost.
//!
//! The deflection says nothing of that. It may be much of the thickness of a wing, while a bent sheet
//! gains inside what it loses outside.

use super::face::FaceMesh;
use crate::math::Vec3;

/// The fraction of its volume that a mesh may lose, or gain. The default angle alone costs a cylinder
/// 1.8%, and no deflection would mend that.
const MAX_LOSS: f64 = 0.025;

/// A mesh that loses more is made again, to lose about this much.
const TARGET_LOSS: f64 = 0.015;

/// But its deflection shrinks by no more than this factor, which gives a curved face four to sixteen
/// times as many triangles.
const MIN_FACTOR: f64 = 1.0 / 16.0;

/// The factor by which the deflection of a closed body should shrink, if the meshes of its faces miss
/// too much of its volume. The loss is proportional to the deflection.
pub(super) fn deflection_factor(faces: &[FaceMesh]) -> Option<f64> {
    let loss = lost_fraction(faces);
    (loss > MAX_LOSS).then(|| (TARGET_LOSS / loss).max(MIN_FACTOR))
}

/// The volume between the triangles and their surfaces, as a fraction of the whole.
///
/// Over a triangle, the surface is taken for the quadric that has the normals of the corners. Its
/// mean height is then that of the middles of the sides, where it sags by an eighth of the side times
/// the change of the normal.
fn lost_fraction(faces: &[FaceMesh]) -> f64 {
    let apex = faces.iter().find_map(|face| face.positions.first()).copied().unwrap_or(Vec3::ZERO);
    let mut volume = 0.0;
    let mut loss = 0.0;
    for FaceMesh { positions, normals, triangles } in faces {
        for triangle in triangles {
            let [a, b, c] = triangle.map(|corner| corner as usize);
            let area_normal =
                (positions[b] - positions[a]).cross(positions[c] - positions[a]) / 2.0;
            let sag = |from: usize, to: usize| {
                (normals[to] - normals[from]).dot(positions[to] - positions[from]) / 8.0
            };

            volume += area_normal.dot(positions[a] - apex) / 3.0;
            loss += area_normal.length() * (sag(a, b) + sag(b, c) + sag(c, a)) / 3.0;
        }
    }
    (loss / (volume + loss)).abs()
}
