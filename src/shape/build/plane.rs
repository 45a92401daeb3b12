//! The plane of a profile, or of a flat region of a mesh.

use crate::math::Vec3;

#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub origin: Vec3,
    /// A unit vector.
    pub normal: Vec3,
}

impl Plane {
    /// Whether all of `points` are within `tolerance` of it.
    pub fn holds(&self, points: &[Vec3], tolerance: f64) -> bool {
        points.iter().all(|&point| (point - self.origin).dot(self.normal).abs() <= tolerance)
    }
}
