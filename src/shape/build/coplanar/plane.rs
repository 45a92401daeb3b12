//! Planes and lines through points.

use crate::math::{Vec2, Vec3};
use crate::shape::build::plane::Plane;

/// A least-squares plane, to which a point is added in constant time.
///
/// This is a linear regression of the height over a first guess at the plane. For points that are
/// nearly in that plane it agrees with the orthogonal fit, and it needs no eigenvector.
#[derive(Clone, Copy)]
pub(super) struct PlaneFit {
    origin: Vec3,
    /// The last is the normal of the first guess. The first is along the first points, which keeps
    /// the normal equations well conditioned for a narrow strip.
    axes: [Vec3; 3],
    /// The length that local coordinates count in, so that their fourth powers cannot overflow.
    unit: f64,
    count: f64,
    /// The sums of the local points, and of their products with their own x and y.
    sum: Vec3,
    sum_by_x: Vec3,
    sum_by_y: Vec3,
}

impl PlaneFit {
    /// The fit to `points`, which are near `guess`, and not all the same.
    pub fn new(guess: Plane, points: &[Vec3]) -> Self {
        let Plane { origin, normal } = guess;
        let [start, end] = far_ends(points);
        let x_axis = (end - start).across(normal).normalize_or_zero();
        let empty = Self {
            origin,
            axes: [x_axis, normal.cross(x_axis), normal],
            unit: start.distance(end),
            count: 0.0,
            sum: Vec3::ZERO,
            sum_by_x: Vec3::ZERO,
            sum_by_y: Vec3::ZERO,
        };
        empty.with(points)
    }

    pub fn with(mut self, points: &[Vec3]) -> Self {
        for &point in points {
            let offset = (point - self.origin) / self.unit;
            let local = Vec3::from(self.axes.map(|axis| axis.dot(offset)));
            self.count += 1.0;
            self.sum += local;
            self.sum_by_x += local * local.x;
            self.sum_by_y += local * local.y;
        }
        self
    }

    /// Solves the normal equations by Cramer's rule. Returns `None` if they are singular.
    pub fn plane(&self) -> Option<Plane> {
        let mean = self.sum / self.count;
        let by_x = self.sum_by_x - self.sum * mean.x;
        let by_y = self.sum_by_y - self.sum * mean.y;
        let by_height = Vec2::new(by_x.z, by_y.z);
        let determinant = by_x.xy().perp_dot(by_y.xy());
        let x_slope = by_height.perp_dot(by_y.xy()) / determinant;
        let y_slope = by_x.xy().perp_dot(by_height) / determinant;

        let [x_axis, y_axis, z_axis] = self.axes;
        let normal = (z_axis - x_axis * x_slope - y_axis * y_slope).try_normalize()?;
        let centroid = x_axis * mean.x + y_axis * mean.y + z_axis * mean.z;
        Some(Plane { origin: self.origin + centroid * self.unit, normal })
    }
}

/// The point that is farthest from the first, and the one farthest from that. If the points are
/// along a line, these are its ends. There must be a point.
pub(super) fn far_ends(points: &[Vec3]) -> [Vec3; 2] {
    let farthest_from = |from: Vec3| {
        let by_distance =
            |a: &Vec3, b: &Vec3| from.distance_squared(*a).total_cmp(&from.distance_squared(*b));
        points.iter().copied().max_by(by_distance).unwrap_or(from)
    };
    let start = farthest_from(points[0]);
    [start, farthest_from(start)]
}

/// Whether `points` are within `tolerance` of the line through their ends.
pub(super) fn are_collinear(points: &[Vec3], tolerance: f64) -> bool {
    let [start, end] = far_ends(points);
    let direction = (end - start).normalize_or_zero();
    points.iter().all(|&point| (point - start).across(direction).length() <= tolerance)
}
