//! Orthographic projection, and clipping to a box.

use super::marks::Polyline;
use crate::math::{Bounds, Placement, Vec3};

/// The side from which model space is seen. Each is a parallel projection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Viewpoint {
    /// Isometric: from the direction (1, -1, 1), which shows the front, right and top. Z is up.
    Iso,
    /// From +Z, with X to the right and Y up.
    Top,
    /// From -Y, with X to the right and Z up.
    Front,
    /// From +X, with Y to the right and Z up.
    Right,
    /// From -X, with Y to the left and Z up.
    Left,
    /// From +Y, with X to the left and Z up.
    Back,
    /// From -Z, with X to the right and Y down.
    Bottom,
}

impl Viewpoint {
    /// The direction from the model to the viewer.
    pub(super) fn direction(self) -> Vec3 {
        match self {
            Self::Iso => Vec3::new(1.0, -1.0, 1.0),
            Self::Top => Vec3::Z,
            Self::Front => -Vec3::Y,
            Self::Right => Vec3::X,
            Self::Left => -Vec3::X,
            Self::Back => Vec3::Y,
            Self::Bottom => -Vec3::Z,
        }
    }
}

/// An orthographic camera. It maps a point to view space, clips it, and maps it to the canvas.
///
/// In view space X points right, Y up and Z at the viewer, so to project is only to ignore Z. The
/// default camera looks down the Z axis and clips nothing.
#[derive(Clone, Copy, Default)]
pub(super) struct Camera {
    /// Maps the space of the model, or of a drawing, to view space.
    pub to_view: Placement,
    /// The visible part of view space, whose sides may be infinite. With `None`, all is visible.
    pub clip_box: Option<Bounds>,
    /// Maps view space to the canvas, which puts a view in its place on a drawing.
    pub to_canvas: Placement,
}

impl Camera {
    /// The camera that looks from the direction `to_eye`, with Z up. If that direction is along Z,
    /// X points right.
    pub fn looking_from(to_eye: Vec3) -> Self {
        let right = Vec3::Z.cross(to_eye);
        Self { to_view: view_matrix(Vec3::ZERO, to_eye, right), ..Self::default() }
    }

    /// Whether a point of view space is inside the clip box, or on it.
    pub fn sees(&self, point: Vec3) -> bool {
        self.clip_box.is_none_or(|clip_box| clip_box.contains(&Bounds::default().with(point)))
    }

    /// Cuts a polyline in view space into the pieces that are inside the clip box.
    pub fn clip(&self, points: Polyline) -> Vec<Polyline> {
        let Some(clip_box) = self.clip_box else { return vec![points] };

        let mut pieces: Vec<Polyline> = Vec::new();
        for segment in points.windows(2) {
            let Some([start, end]) = clip_segment(&clip_box, segment[0], segment[1]) else {
                continue;
            };
            match pieces.last_mut() {
                Some(piece) if piece.last() == Some(&start) => piece.push(end),
                _ => pieces.push(vec![start, end]),
            }
        }
        pieces
    }
}

/// The rigid map into the view space that has this origin, its Z along `to_eye` and its X towards
/// `right`. If that map is not finite, it returns the identity.
pub(super) fn view_matrix(origin: Vec3, to_eye: Vec3, right: Vec3) -> Placement {
    Placement::frame_or_default(origin, to_eye, right).inverse().unwrap_or_default()
}

/// Returns the part of a segment that is inside a box, by the Liang-Barsky algorithm.
///
/// Each axis narrows the range of fractions of the segment that lie between two sides of the box.
/// An end that is inside comes back unchanged, so that consecutive segments still join exactly.
/// A segment that only touches the box comes back with no length.
fn clip_segment(clip_box: &Bounds, start: Vec3, end: Vec3) -> Option<[Vec3; 2]> {
    let mut entry = 0.0_f64;
    let mut exit = 1.0_f64;

    for axis in 0..3 {
        let [low, high] = clip_box.range(axis);
        let delta = end[axis] - start[axis];

        if delta != 0.0 {
            let at_low = (low - start[axis]) / delta;
            let at_high = (high - start[axis]) / delta;
            entry = entry.max(at_low.min(at_high));
            exit = exit.min(at_low.max(at_high));
        } else if !(low..=high).contains(&start[axis]) {
            // The segment is parallel to these two sides, and not between them.
            return None;
        }
    }

    // In floating point, `start + (end - start)` need not be `end`.
    let point_at =
        |fraction: f64| if fraction == 1.0 { end } else { start + (end - start) * fraction };
    if entry <= exit { Some([point_at(entry), point_at(exit)]) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn project(viewpoint: Viewpoint, point: Vec3) -> Vec3 {
        Camera::looking_from(viewpoint.direction()).to_view.point(point)
    }

    fn polyline(points: &[[f64; 2]]) -> Polyline {
        points.iter().map(|&[x, y]| Vec3::new(x, y, 0.0)).collect()
    }

    /// A camera that sees X and Y from 0 to 4, at any depth.
    fn square_camera() -> Camera {
        let min = Vec3::new(0.0, 0.0, f64::NEG_INFINITY);
        let max = Vec3::new(4.0, 4.0, f64::INFINITY);
        Camera { clip_box: Some(Bounds { min, max }), ..Camera::default() }
    }

    #[test]
    fn the_principal_views_permute_the_axes() {
        let point = Vec3::new(1.0, 2.0, 3.0);

        assert_eq!(project(Viewpoint::Top, point), Vec3::new(1.0, 2.0, 3.0));
        assert_eq!(project(Viewpoint::Front, point), Vec3::new(1.0, 3.0, -2.0));
        assert_eq!(project(Viewpoint::Right, point), Vec3::new(2.0, 3.0, 1.0));
        assert_eq!(project(Viewpoint::Left, point), Vec3::new(-2.0, 3.0, -1.0));
        assert_eq!(project(Viewpoint::Back, point), Vec3::new(-1.0, 3.0, 2.0));
        assert_eq!(project(Viewpoint::Bottom, point), Vec3::new(1.0, -2.0, -3.0));
    }

    #[test]
    fn the_isometric_view_shortens_each_axis_alike() {
        for (axis, degrees) in [(Vec3::X, -30.0), (Vec3::Y, 30.0), (Vec3::Z, 90.0)] {
            let image = project(Viewpoint::Iso, axis).xy();

            assert!((image.length() - (2.0_f64 / 3.0).sqrt()).abs() < 1e-12);
            assert!((image.to_angle().to_degrees() - degrees).abs() < 1e-12);
        }
    }

    #[test]
    fn a_view_matrix_centers_on_its_origin_or_is_the_identity() {
        let origin = Vec3::new(5.0, 6.0, 7.0);
        let matrix = view_matrix(origin, Vec3::X * 9.0, Vec3::Y);

        assert_eq!(matrix.point(origin + Vec3::X), Vec3::Z);
        assert_eq!(view_matrix(Vec3::INFINITY, Vec3::X, Vec3::Y), Placement::IDENTITY);
    }

    #[test]
    fn a_polyline_that_leaves_the_box_and_returns_is_cut_in_two() {
        let points = polyline(&[[-2.0, 1.0], [2.0, 1.0], [2.0, 9.0], [3.0, 6.0], [3.0, 2.0]]);

        let first = polyline(&[[0.0, 1.0], [2.0, 1.0], [2.0, 4.0]]);
        let second = polyline(&[[3.0, 4.0], [3.0, 2.0]]);
        assert_eq!(square_camera().clip(points), [first, second]);
    }

    #[test]
    fn a_polyline_inside_the_box_is_unchanged() {
        // 3.3 + (0.1 - 3.3) is not 0.1.
        let points = polyline(&[[3.3, 1.0], [0.1, 1.0], [0.7, 3.9]]);

        assert_eq!(square_camera().clip(points.clone()), [points]);
    }

    #[test]
    fn the_sides_of_the_box_are_inside_it() {
        let camera = square_camera();
        let on_a_side = polyline(&[[1.0, 4.0], [3.0, 4.0]]);
        let through_a_corner = polyline(&[[3.0, 5.0], [5.0, 3.0]]);

        assert_eq!(camera.clip(on_a_side.clone()), [on_a_side]);
        assert_eq!(camera.clip(through_a_corner), [polyline(&[[4.0, 4.0], [4.0, 4.0]])]);
        assert!(camera.sees(Vec3::new(4.0, 0.0, 1e300)));
    }

    #[test]
    fn what_passes_the_box_by_is_dropped() {
        let camera = square_camera();

        assert!(camera.clip(polyline(&[[1.0, 5.0], [3.0, 5.0]])).is_empty());
        assert!(camera.clip(polyline(&[[3.0, 6.0], [6.0, 3.0]])).is_empty());
        assert!(!camera.sees(Vec3::new(4.1, 0.0, 0.0)));
    }
}
