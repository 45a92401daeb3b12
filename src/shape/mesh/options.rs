//! The entry point of meshing.

use std::sync::Arc;

use super::Mesh;
use super::assembly::mesh_shape;
use crate::error::{Error, Result};
use crate::shape::Shape;
use crate::shape::require::positive;
use crate::text::{Observer, Progress};

/// Turns the faces of a shape into triangles, and its curves into polylines.
///
/// Faces that share an edge share the vertices along it, so the mesh of a solid is watertight.
/// Loose faces share none: [sew](crate::shape::SewOptions) them first.
///
/// ```
/// use iges::shape::{Curve, MeshOptions, Profile, Shape};
///
/// let circle = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 10.0)?;
/// let rod = Shape::from(Profile::new(circle).extrude([0.0, 0.0, 30.0])?);
/// let mesh = MeshOptions::new().deflection(0.05).mesh(&rod)?;
///
/// assert_eq!(mesh.faces().len(), 3);
/// for &corner in mesh.indices().as_flattened() {
///     let [x, y, _] = mesh.positions()[corner as usize];
///     assert!((x.hypot(y) - 10.0).abs() < 1e-9);
/// }
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct MeshOptions {
    pub(super) deflection: Option<f64>,
    pub(super) angle: f64,
    pub(super) max_triangles: usize,
    pub(super) progress: Observer,
    strict: bool,
}

impl Default for MeshOptions {
    fn default() -> Self {
        Self {
            deflection: None,
            angle: 0.5,
            max_triangles: 5_000_000,
            progress: Observer::default(),
            strict: false,
        }
    }
}

impl MeshOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how far a triangle may be from its face, in the unit of the shape.
    ///
    /// The default is a thousandth of the diagonal of all the faces, as samples show it. It is less
    /// for a solid that would lose over 2.5% of its volume by that, as a thin wing does.
    pub fn deflection(self, deflection: f64) -> Self {
        Self { deflection: Some(deflection), ..self }
    }

    /// Sets how far the surface's normal may turn across one triangle, in radians. It keeps small
    /// holes and fillets round. The default is 0.5, which gives a circle at least 19 sides. An angle
    /// above 2 counts as 2.
    pub fn angle(self, angle: f64) -> Self {
        Self { angle, ..self }
    }

    /// Refuses a mesh of more than so many triangles. A part counts once for each instance, and a
    /// point, a group or a side of a polyline counts as one. The default is five million.
    pub fn max_triangles(self, count: usize) -> Self {
        Self { max_triangles: count, ..self }
    }

    /// Makes it an error if a face cannot be meshed. By default, such a face is left out, and is
    /// listed in [`Mesh::skipped_faces`].
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Calls `callback` now and then while the faces are meshed, perhaps from several threads.
    pub fn progress(self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Observer(Some(Arc::new(callback))), ..self }
    }

    /// Meshes a shape. A part is meshed once, however many instances it has. With the feature
    /// `parallel` the work is spread over all cores, and the result is the same.
    ///
    /// # Errors
    /// If the deflection or the angle is not positive. Or, with the kind
    /// [`Limit`](crate::ErrorKind::Limit), if the mesh would have too many triangles. That is
    /// estimated before any are made.
    pub fn mesh(&self, shape: &Shape) -> Result<Mesh> {
        if let Some(deflection) = self.deflection {
            positive(deflection, "deflection")?;
        }
        positive(self.angle, "angle")?;

        let mesh = mesh_shape(shape, self)?;
        match mesh.skipped_faces().first() {
            Some(skipped) if self.strict => Err(Error::invalid(skipped.to_string())),
            _ => Ok(mesh),
        }
    }
}
