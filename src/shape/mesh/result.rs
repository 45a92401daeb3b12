//! What meshing returns.

use std::collections::HashMap;
use std::fmt::{self, Display};
use std::sync::OnceLock;

use super::arrays::{Arrays, MeshFace};
use super::body::BodyMesh;
use crate::math::Vec3;
use crate::shape::{Attributes, Body, Curve, Shape};

/// The triangles of a shape, as [`MeshOptions::mesh`](super::MeshOptions::mesh) made them.
///
/// The arrays are in the coordinates of the whole shape, with a copy of a part for each of its
/// instances. They are laid out when the first is asked for. Writing a file does not need them.
///
/// Each face has vertices of its own, since its normals are its own. Where two faces share an edge,
/// the positions of their vertices along it have the same bits.
#[derive(Clone, Debug)]
pub struct Mesh {
    /// It gives the tree, and keeps the addresses of its bodies and curves from being reused.
    pub(super) shape: Shape,
    pub(super) bodies: HashMap<Address, BodyMesh>,
    pub(super) curves: HashMap<Address, Vec<Vec3>>,
    pub(super) skipped_faces: Vec<SkippedFace>,
    pub(super) deflection: f64,
    pub(super) triangle_count: usize,
    pub(super) arrays: OnceLock<Arrays>,
}

/// The identity of a body or a curve, which all the instances of its part share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Address(usize);

impl Address {
    pub fn of<T>(item: &T) -> Self {
        Self(std::ptr::from_ref(item).addr())
    }
}

/// A face that could not be meshed. It prints as one line for a user.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SkippedFace {
    /// Its attributes. Their `source` is its DE number.
    pub face: Attributes,
    /// Why it has no triangles. The wording may change.
    pub reason: String,
}

impl Display for SkippedFace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} cannot be meshed: {}", self.face.describe_face(), self.reason)
    }
}

impl Mesh {
    /// The position of each vertex.
    pub fn positions(&self) -> &[[f64; 3]] {
        &self.arrays().positions
    }

    /// The unit normal of the surface at each vertex, on the front of its face.
    pub fn normals(&self) -> &[[f64; 3]] {
        &self.arrays().normals
    }

    /// The three vertices of each triangle. They run counter-clockwise as seen from the front of its
    /// face, which is the outside of a solid.
    pub fn indices(&self) -> &[[u32; 3]] {
        &self.arrays().indices
    }

    /// The faces, in the order of [`Shape::leaves`], with their colors and source entities.
    pub fn faces(&self) -> &[MeshFace] {
        &self.arrays().faces
    }

    /// For each triangle, the position of its face in [`Mesh::faces`].
    pub fn triangle_faces(&self) -> &[u32] {
        &self.arrays().triangle_faces
    }

    /// The length of [`Mesh::indices`]. It does not lay out the arrays.
    pub fn triangle_count(&self) -> usize {
        self.triangle_count
    }

    /// The deflection that it was made with, which may have been the default.
    pub fn deflection(&self) -> f64 {
        self.deflection
    }

    /// The faces that have no triangles. Those of a part are listed once.
    pub fn skipped_faces(&self) -> &[SkippedFace] {
        &self.skipped_faces
    }

    /// The shape that it was made of. Its bodies and curves are the keys to their meshes.
    pub(in crate::shape) fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The mesh of a body, in the coordinates of its part. It must be a body of [`Mesh::shape`].
    pub(in crate::shape) fn of_body(&self, body: &Body) -> &BodyMesh {
        &self.bodies[&Address::of(body)]
    }

    /// As [`Mesh::of_body`], for the polyline of a curve that bounds no face.
    pub(in crate::shape) fn of_curve(&self, curve: &Curve) -> &[Vec3] {
        &self.curves[&Address::of(curve)]
    }

    fn arrays(&self) -> &Arrays {
        self.arrays.get_or_init(|| Arrays::of(self))
    }
}
