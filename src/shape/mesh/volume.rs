//! How much of a solid's volume its mesh has lost.
//!
//! The deflection says nothing of that. It may be much of the thickness of a wing, while a bent sheet
//! gains inside what it loses outside.

use super::face::FaceMesh;
use crate::math::Vec3;

/// The fraction of its volume that a mesh may lose, or gain. The default angle alone costs a cylinder
/// 1.8%, and no deflection would mend that.
const MAX_LOSS: f64 = 0.025;

/// Whether the meshes of the faces of a closed body miss too much of its volume.
///
/// Over a triangle, the surface is taken for the quadric that has the normals of the corners. Its
/// mean height is then that of the middles of the sides, where it sags by an eighth of the side times
/// the change of the normal.
pub(super) fn is_too_lean(faces: &[FaceMesh]) -> bool {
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
    loss.abs() > MAX_LOSS * (volume + loss)
}
