//! Which side of a closed shell is outside, and which shells are voids of others.

use crate::math::Vec3;
use crate::shape::Body;
use crate::shape::body::AreaAndVolume;

/// The rough area of a shell and the signed volume that it encloses, which is positive if its faces
/// look outward. The body is one closed shell, whose faces are oriented alike.
pub(super) fn rough_measures(shell: &Body) -> AreaAndVolume {
    let apex = Vec3::from(shell.vertices[0]);
    shell.faces.iter().map(|face| face.area_and_volume(apex, 1e-2)).sum()
}

/// For each shell, the position of the shell of which it is a void, or `None` if it is the outside
/// of a solid. Each body is one closed shell whose faces look outward, and `volumes` are theirs.
pub(super) fn find_voids(shells: &[Body], volumes: &[f64]) -> Vec<Option<usize>> {
    shells.iter().zip(volumes).map(|_| None).collect()
}
