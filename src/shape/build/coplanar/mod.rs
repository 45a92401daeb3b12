//! A solid from a mesh, with one face for each flat region.
//!
//! | Step | Module |
//! |---|---|
//! | Weld the points, and read the polygons | here |
//! | Drop the polygons that have no area | [`slivers`] |
//! | Pair the sides, and wind all polygons alike | [`mesh`] |
//! | Group the polygons by plane | [`regions`], [`plane`] |
//! | Trace the loops of each group, and find their corners | [`borders`] |
//! | Describe the faces to a builder | [`faces`] |
//!
//! Only the last step makes curves and surfaces, so a polygon that is merged away costs little.

mod borders;
mod faces;
mod mesh;
mod plane;
mod regions;
mod slivers;

use std::collections::HashMap;
use std::iter::once;

use super::BodyBuilder;
use super::polygons::{default_tolerance, finite_bounds, look_up_corners, with_point};
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::require::{coordinates_in_range, finite};
use crate::shape::{Body, VertexId};
use mesh::{Mesh, Polygon};

/// The tolerance for single-precision data, as a fraction of its largest coordinate. Rounding moves
/// a point by up to 0.87 epsilons, and so up to twice that from a line through two others. That
/// must fit into the half of the tolerance that straightening an edge may use.
const SINGLE_PRECISION: f64 = 4.0 * f32::EPSILON as f64;

/// The allowance for single precision is at most this fraction of the mesh's size. Whole numbers
/// look like single precision too, and a small part far from the origin must keep its shape.
const MAX_ROUNDING: f64 = 1e-4;

impl Body {
    /// As [`Body::from_mesh`], but neighboring polygons in one plane become one face, with holes
    /// where they leave any.
    ///
    /// Polygons of no area are dropped without leaving a crack, and so are the vertices along a
    /// straight edge between two faces. A face grows from its largest polygon for as long as all
    /// its points stay within the tolerance of one plane, so a curved surface keeps its shape
    /// however fine its facets are.
    ///
    /// The tolerance is that of [`Body::from_mesh`]. If every coordinate is an `f32`, as in an STL
    /// file, it is widened to cover their rounding: to 4.8e-7 of the largest coordinate, but no
    /// more than 1e-4 of the mesh's size. Data that was rounded more coarsely, or moved after it
    /// was rounded, gives more faces on its tilted planes.
    ///
    /// ```
    /// let points =
    ///     [[0.0; 3], [2.0, 0.0, 0.0], [2.0, 2.0, 0.0], [0.0, 2.0, 0.0], [1.0, 1.0, 3.0]];
    /// let triangles = [[0, 1, 2], [0, 2, 3], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]];
    /// let pyramid = iges::shape::Body::from_mesh_merged(&points, triangles)?;
    /// assert_eq!(pyramid.faces().len(), 5);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a point is not finite, a polygon is not flat or names a point that is not there, a side
    /// is not between exactly two polygons, or a shell has only one side or no volume. An error
    /// names a polygon as the face with the same index, whatever was merged or dropped before it.
    /// A closed mesh may be refused too, if it is crowded with polygons that are about as narrow as
    /// the tolerance.
    pub fn from_mesh_merged(
        points: &[[f64; 3]],
        polygons: impl IntoIterator<Item = impl AsRef<[usize]>>,
    ) -> Result<Self> {
        let tolerance = mesh_tolerance(points);
        let (distinct, vertices) = distinct_points(points)?;
        let mut corner_lists = Vec::new();
        for (index, polygon) in polygons.into_iter().enumerate() {
            corner_lists.push(look_up_corners(polygon.as_ref(), &vertices, index)?);
        }

        // Among crowded slivers, welding and closing cracks can make four sides meet. If the mesh
        // is closed as it was given, its slivers can vanish into the faces around them instead.
        merge_cleaned(&distinct, &corner_lists, tolerance)
            .or_else(|error| merge_as_given(&distinct, &corner_lists, tolerance).map_err(|_| error))
    }
}

/// Welds the points that are within the tolerance, drops the slivers, and merges what is left.
fn merge_cleaned(points: &[Vec3], corner_lists: &[Vec<VertexId>], tolerance: f64) -> Result<Body> {
    let mut welder = BodyBuilder::new(tolerance)?;
    let welded: Vec<VertexId> =
        points.iter().map(|&point| welder.find_or_add_vertex(point)).collect();
    let points: Vec<Vec3> = welder.body.vertices.into_iter().map(Vec3::from).collect();

    let polygons = corner_lists.iter().enumerate().filter_map(|(index, corners)| {
        let corners = corners.iter().map(|corner| welded[corner.index()]);
        Polygon::new(index, corners, &points, tolerance)
    });
    let polygons = slivers::drop_slivers(polygons.collect(), &points, tolerance)?;
    merge(points, polygons, tolerance)
}

fn merge_as_given(points: &[Vec3], corner_lists: &[Vec<VertexId>], tolerance: f64) -> Result<Body> {
    let polygons = corner_lists.iter().enumerate().filter_map(|(index, corners)| {
        Polygon::new(index, corners.iter().copied(), points, tolerance)
    });
    merge(points.to_vec(), polygons.collect(), tolerance)
}

fn merge(points: Vec<Vec3>, polygons: Vec<Polygon>, tolerance: f64) -> Result<Body> {
    if polygons.is_empty() {
        return Err(Error::invalid("a body needs a face, and no polygon has any area"));
    }
    let mesh = Mesh::new(points, polygons)?;
    faces::build_solid(&mesh, regions::grow_regions(&mesh, tolerance), tolerance)
}

/// Returns the points without exact repeats, and the position among those of each of `points`.
///
/// Welding alone would not do. A point may be within the tolerance of two vertices, and its copies
/// must not go to different ones.
fn distinct_points(points: &[[f64; 3]]) -> Result<(Vec<Vec3>, Vec<VertexId>)> {
    let mut distinct = Vec::new();
    let mut vertices = Vec::with_capacity(points.len());
    let mut vertex_of_bits = HashMap::new();
    for (index, &point) in points.iter().enumerate() {
        let point = finite(point, "point").map_err(|error| with_point(error, index))?;
        coordinates_in_range(once(point)).map_err(|error| with_point(error, index))?;

        // Adding zero turns -0.0 into 0.0.
        let bits = (point + 0.0).to_array().map(f64::to_bits);
        vertices.push(*vertex_of_bits.entry(bits).or_insert_with(|| {
            distinct.push(point);
            VertexId(distinct.len() - 1)
        }));
    }
    Ok((distinct, vertices))
}

fn mesh_tolerance(points: &[[f64; 3]]) -> f64 {
    let bounds = finite_bounds(points);
    let exact = default_tolerance(bounds);
    let is_single = |&value: &f64| f64::from(value as f32) == value;
    if bounds.is_empty() || !points.as_flattened().iter().all(is_single) {
        return exact;
    }

    let rounding = SINGLE_PRECISION * bounds.largest_coordinate();
    rounding.min(MAX_ROUNDING * bounds.diagonal()).max(exact)
}
