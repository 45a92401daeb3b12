//! Faces and solids from flat polygons.

use super::{BodyBuilder, FaceBuilder, Trim};
use crate::error::{Error, Result};
use crate::math::{Bounds, Vec3};
use crate::shape::body::with_face;
use crate::shape::{Attributes, Body, Curve, FaceId, Surface, VertexId};

/// The default tolerance, as a fraction of the data's size. The public docs promise this value.
const TOLERANCE_BY_SIZE: f64 = 1e-7;

/// The default tolerance is also at least this fraction of the largest coordinate. That is some
/// thousands of rounding errors, for a small part that is far from the origin.
const TOLERANCE_BY_POSITION: f64 = 1e-12;

/// These keep the default tolerance positive and finite, even for data that has no size.
const MIN_TOLERANCE: f64 = 1e-300;
const MAX_TOLERANCE: f64 = 1e300;

impl Body {
    /// The solid that flat polygons bound. Each lists indices into `points`, either way round.
    ///
    /// Points that coincide are merged, so a triangle soup will do. The tolerance is a
    /// ten-millionth of the mesh's size; for another, or for an open mesh, use
    /// [`BodyBuilder::add_polygon`]. Each polygon becomes a face; [`Body::from_mesh_merged`] makes
    /// fewer.
    ///
    /// ```
    /// let points = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    /// let faces = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]];
    /// assert_eq!(iges::shape::Body::from_mesh(&points, faces)?.edges().len(), 6);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`BodyBuilder::add_polygon`] and [`BodyBuilder::into_solid`]. An error names a polygon
    /// as the face with the same index.
    pub fn from_mesh(
        points: &[[f64; 3]],
        polygons: impl IntoIterator<Item = impl AsRef<[usize]>>,
    ) -> Result<Self> {
        let mut builder = BodyBuilder::new(default_tolerance(finite_bounds(points)))?;

        let mut vertices = Vec::with_capacity(points.len());
        for (index, &point) in points.iter().enumerate() {
            vertices.push(builder.add_vertex(point).map_err(|error| with_point(error, index))?);
        }

        for (face_index, polygon) in polygons.into_iter().enumerate() {
            let corners = look_up_corners(polygon.as_ref(), &vertices, face_index)?;
            builder.add_polygon(&corners)?;
        }
        builder.into_solid()
    }
}

impl BodyBuilder {
    /// Adds the flat face with these corners. They run counter-clockwise as seen from its front.
    ///
    /// # Errors
    /// As [`BodyBuilder::add_face`]: if it is not flat, crosses itself or has no area.
    pub fn add_polygon(&mut self, corners: &[VertexId]) -> Result<FaceId> {
        let id = self.next_face_id();
        let points: Result<Vec<Vec3>> = corners.iter().map(|&corner| self.point(corner)).collect();
        let points = points.map_err(|error| with_face(error, id, &Attributes::default()))?;

        let mut trims = Vec::with_capacity(corners.len());
        for start in 0..corners.len() {
            let end = (start + 1) % corners.len();
            if corners[start] != corners[end] {
                let line = Curve::line_unchecked(points[start], points[end]);
                let found = self.find_or_add_edge(line, corners[start], corners[end]);
                trims.push(Trim { forward: found.forward, ..Trim::from(found.edge) });
            }
        }
        self.add_face(FaceBuilder::new(plane_of_polygon(&points)).outer(trims))
    }
}

/// The tolerance for exact data that has these bounds.
pub(super) fn default_tolerance(bounds: Bounds) -> f64 {
    let by_size = TOLERANCE_BY_SIZE * bounds.diagonal();
    by_size
        .max(TOLERANCE_BY_POSITION * bounds.largest_coordinate())
        .clamp(MIN_TOLERANCE, MAX_TOLERANCE)
}

/// The normal of a closed polygon, as long as twice its area. This is Newell's method, summed over
/// a fan of triangles.
pub(super) fn polygon_normal(points: &[Vec3]) -> Vec3 {
    points.windows(2).map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0])).sum()
}

/// The box of those of `points` that are finite.
pub(super) fn finite_bounds(points: &[[f64; 3]]) -> Bounds {
    points.iter().copied().map(Vec3::from).filter(|point| point.is_finite()).collect()
}

/// Starts the message of `error` with the point that it is about.
pub(super) fn with_point(error: Error, index: usize) -> Error {
    error.reworded(|message| format!("point {index}: {message}"))
}

/// The vertices that a polygon names by their indices.
pub(super) fn look_up_corners(
    indices: &[usize],
    vertices: &[VertexId],
    face_index: usize,
) -> Result<Vec<VertexId>> {
    let count = vertices.len();
    let missing = |index: usize| {
        Error::invalid(format!("face {face_index}: it names point {index}, and there are {count}"))
    };
    indices
        .iter()
        .map(|&index| vertices.get(index).copied().ok_or_else(|| missing(index)))
        .collect()
}

/// The plane of a polygon, with its x axis along the first side.
fn plane_of_polygon(points: &[Vec3]) -> Surface {
    let origin = points.first().copied().unwrap_or_default();
    Surface::plane_through(origin, plane_normal(points), first_side(points))
}

/// The normal of a polygon's plane, of any length.
///
/// A polygon that crosses itself or is degenerate may have no area, and so no normal. It still gets
/// one, so that the builder can say what is wrong with it.
pub(super) fn plane_normal(points: &[Vec3]) -> Vec3 {
    let normal_at_any_corner =
        || points.windows(3).map(polygon_normal).find(|normal| *normal != Vec3::ZERO);
    polygon_normal(points)
        .try_normalize()
        .or_else(normal_at_any_corner)
        .unwrap_or(first_side(points).any_perpendicular())
}

fn first_side(points: &[Vec3]) -> Vec3 {
    points.get(1).copied().unwrap_or_default() - points.first().copied().unwrap_or_default()
}
