//! The profile in its own coordinates, and the measures of its poses.

use super::leg::tangent_at;
use super::path_error;
use crate::error::Result;
use crate::math::{Bounds, Placement, Vec3};
use crate::shape::build::plane::Plane;
use crate::shape::{Curve, Profile};

/// The first polygon, which only measures the outline, follows it to this fraction of its size.
const ROUGH_FLATNESS: f64 = 1e-3;

/// The outline's polygon follows it to this fraction of its thickness, which cuts a circle into
/// 128.
const FLATNESS: f64 = 5e-4;

/// The profile, moved to the xy plane with the middle of its box at the origin.
pub(super) struct Section {
    /// The pose that puts it back. Its z axis points to the side that the path leaves by.
    pub pose: Placement,
    pub pose_inverse: Placement,
    /// The smooth pieces of the outline and of the holes.
    pub pieces: Vec<Curve>,
    /// A polygon on the outline. Its last corner repeats the first.
    pub polygon: Vec<Vec3>,
    /// How far the outline may be from the polygon.
    pub sag: f64,
    /// The greatest distance from the origin to the outline.
    pub radius: f64,
    /// Twice the outline's area over its length: the radius of a circle, or the width of a strip.
    pub thickness: f64,
    /// A bound on the distance from the path to any point of the section.
    pub reach: f64,
    pub tolerance: f64,
}

impl Section {
    /// `profile` must be known to be closed and flat. `first_piece` is the start of the path.
    pub fn new(profile: &Profile, first_piece: &Curve, tolerance: f64) -> Result<Self> {
        let outline = &profile.loops[0];
        let size = outline.bounds().diagonal();
        let Plane { origin, normal } = profile.plane();

        let rise = tangent_at(first_piece, first_piece.range()[0]).dot(normal);
        if rise.abs() * size <= tolerance {
            return Err(path_error("it starts along the profile's plane, so it sweeps no volume"));
        }

        let plane = Placement::frame_or_default(origin, normal * rise.signum(), Vec3::X);
        let rough = polygon_in(&plane, outline, ROUGH_FLATNESS * size);
        let middle = rough.iter().copied().collect::<Bounds>().center();
        let pose = Placement::translation(middle.into()).then(&plane);
        let pose_inverse = inverse_of(&pose);

        let thickness = thickness_of(&rough).max(tolerance);
        let is_polygon = outline.smooth_pieces().iter().all(|piece| piece.as_line().is_some());
        let sag = if is_polygon { 0.0 } else { FLATNESS * thickness };
        let polygon = polygon_in(&pose, outline, FLATNESS * thickness);
        let radius = polygon.iter().map(|corner| corner.length()).fold(0.0, f64::max) + sag;
        let reach = radius + pose_inverse.point(first_piece.at_fraction(0.0)).length();

        let pieces = profile.smooth_pieces(tolerance);
        let pieces = pieces.map(|piece| piece.transformed(&pose_inverse)).collect();
        Ok(Self { pose, pose_inverse, pieces, polygon, sag, radius, thickness, reach, tolerance })
    }

    /// A bound on the distance between the places that two poses give to any point of the section.
    pub fn distance(&self, first: &Placement, second: &Placement) -> f64 {
        let [x, y, _, origin] = difference(first, second);
        origin.length() + self.radius * (x.length_squared() + y.length_squared()).sqrt()
    }

    /// Whether the profile, where it starts, consists of circles about the z axis of `frame`.
    pub fn is_round_about(&self, frame: &Placement) -> bool {
        let to_frame = self.pose.then(&inverse_of(frame));
        self.pieces.iter().all(|piece| {
            // A circle about the axis has one radius and one height.
            let points = piece.sample_parameters().into_iter().map(|parameter| piece.at(parameter));
            let meridian = points.chain([piece.at_fraction(0.5)]).map(|point| {
                let point = to_frame.point(point);
                Vec3::new(point.xy().length(), 0.0, point.z)
            });
            meridian.collect::<Bounds>().diagonal() <= self.tolerance
        })
    }
}

/// The inverse of a rigid placement, which always has one.
pub(super) fn inverse_of(rigid: &Placement) -> Placement {
    rigid.inverse().unwrap_or_default()
}

/// The axes and the origin of `to`, less those of `from`.
pub(super) fn difference(from: &Placement, to: &Placement) -> [Vec3; 4] {
    let [from, to] = [from.axes(), to.axes()];
    std::array::from_fn(|index| to[index] - from[index])
}

/// The pose at `fraction` of the way from one to another, with each point on a straight line.
pub(super) fn blend(from: &Placement, to: &Placement, fraction: f64) -> Placement {
    let [from, to] = [from.axes(), to.axes()];
    Placement::from_axes(std::array::from_fn(|index| from[index].lerp(to[index], fraction)))
}

/// The angle of the rotation between two rigid poses, in radians, if it is small. This is the chord
/// of that angle on a unit circle.
pub(super) fn turn_between(first: &Placement, second: &Placement) -> f64 {
    let [x, y, z, _] = difference(first, second);
    ((x.length_squared() + y.length_squared() + z.length_squared()) / 2.0).sqrt()
}

/// A polygon on `outline`, in the coordinates of `frame`.
fn polygon_in(frame: &Placement, outline: &Curve, flatness: f64) -> Vec<Vec3> {
    let to_frame = inverse_of(frame);
    let corners = outline.flatten(flatness).into_iter();
    let mut polygon: Vec<Vec3> =
        corners.map(|(_, point)| to_frame.point(point).xy().extend(0.0)).collect();

    // A gap of even one rounding would let a ray out, in the test of whether a point is inside.
    let last = polygon.len() - 1;
    polygon[last] = polygon[0];
    polygon
}

fn thickness_of(polygon: &[Vec3]) -> f64 {
    let twice_area: f64 = polygon.windows(2).map(|side| side[0].cross(side[1]).z).sum();
    let length: f64 = polygon.windows(2).map(|side| side[0].distance(side[1])).sum();
    twice_area.abs() / length
}
