//! Faces from polygons.

use super::builder::blame;
use super::{Body, BodyBuilder, FaceBuilder, FaceId, Trim, VertexId};
use crate::error::{Error, Result};
use crate::math::{Bounds, Vec3};
use crate::shape::{Attributes, Curve, Surface};

/// The tolerance for exact data of these bounds. It leaves room for the rounding of large coordinates.
pub(super) fn tolerance_for(bounds: Bounds) -> f64 {
    (1e-7 * bounds.diagonal())
        .max(1e-12 * bounds.min.abs().max(bounds.max.abs()).max_element())
        .clamp(1e-300, 1e300)
}

/// The normal of a closed polygon, as long as twice its area.
pub(super) fn polygon_normal(points: &[Vec3]) -> Vec3 {
    points.windows(2).map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0])).sum()
}

impl Body {
    /// The solid that flat polygons bound. Each lists positions in `points`, either way round.
    ///
    /// Points that coincide are merged, so a triangle soup will do. The tolerance is a ten-millionth
    /// of the mesh's size; for another, or for an open mesh, use [`BodyBuilder::add_polygon`].
    ///
    /// ```
    /// let points = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    /// let faces = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]];
    /// assert_eq!(iges::shape::Body::from_mesh(&points, faces)?.edges().len(), 6);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`BodyBuilder::add_polygon`] and [`BodyBuilder::into_solid`]. A face's number is its polygon's.
    pub fn from_mesh(
        points: &[[f64; 3]],
        polygons: impl IntoIterator<Item = impl AsRef<[usize]>>,
    ) -> Result<Self> {
        let mut builder = BodyBuilder::new(tolerance_for(
            points.iter().copied().map(Vec3::from).filter(|point| point.is_finite()).collect(),
        ))?;
        let vertex = |(at, point): (usize, &[f64; 3])| {
            builder
                .add_vertex(*point)
                .map_err(|error| error.reworded(|fault| format!("point {at}: {fault}")))
        };
        let vertices: Vec<VertexId> =
            points.iter().enumerate().map(vertex).collect::<Result<_>>()?;
        for (at, polygon) in polygons.into_iter().enumerate() {
            let missing = |index: usize| {
                Error::invalid(format!(
                    "face {at}: it names point {index}, and there are {}",
                    points.len()
                ))
            };
            let corners = polygon
                .as_ref()
                .iter()
                .map(|&index| vertices.get(index).copied().ok_or_else(|| missing(index)));
            builder.add_polygon(&corners.collect::<Result<Vec<VertexId>>>()?)?;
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
        let id = FaceId(self.body.faces.len());
        let points =
            corners.iter().map(|&corner| self.point(corner)).collect::<Result<Vec<Vec3>>>();
        let points = points.map_err(|error| blame(error, id, &Attributes::default()))?;
        let sides = (0..corners.len())
            .map(|at| (at, (at + 1) % corners.len()))
            .filter(|&(a, b)| corners[a] != corners[b]);
        let side = |(a, b): (usize, usize)| {
            let (edge, forward) =
                self.edge_along(Curve::straight(points[a], points[b]), corners[a], corners[b]);
            Trim { forward, ..edge.into() }
        };
        let trims: Vec<Trim> = sides.map(side).collect();
        let (origin, next) = (
            points.first().copied().unwrap_or_default(),
            points.get(1).copied().unwrap_or_default(),
        );
        // A polygon that crosses itself may have no area, and still has a plane to report that in.
        let corner = || points.windows(3).map(polygon_normal).find(|normal| *normal != Vec3::ZERO);
        let normal = polygon_normal(&points)
            .try_normalize()
            .or_else(corner)
            .unwrap_or((next - origin).any_perpendicular());
        self.add_face(
            FaceBuilder::new(Surface::plane_through(origin, normal, next - origin)).outer(trims),
        )
    }
}
