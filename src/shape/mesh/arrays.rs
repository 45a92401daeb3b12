//! Laying a mesh out as plain arrays, with each instance in its place.

use std::ops::Range;

use super::Mesh;
use super::face::FaceMesh;
use crate::math::{Placement, Vec3};
use crate::shape::{Attributes, Content, FaceId};

/// A face of a [`Mesh`], at one instance of its part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshFace {
    /// Its id in its body.
    pub id: FaceId,
    /// The color and levels that it is shown with. Its name and source entity are its own, or else
    /// those of the shape that holds it.
    pub attributes: Attributes,
    /// The positions of its triangles in [`Mesh::indices`]. It has none if it was skipped, or if
    /// it is a sliver whose edges lie on each other.
    pub triangles: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Arrays {
    pub positions: Vec<[f64; 3]>,
    pub normals: Vec<[f64; 3]>,
    pub indices: Vec<[u32; 3]>,
    pub triangle_faces: Vec<u32>,
    pub faces: Vec<MeshFace>,
}

impl Arrays {
    pub fn of(mesh: &Mesh) -> Self {
        let mut arrays = Self::default();
        for leaf in mesh.shape().leaves() {
            let Content::Body(body) = leaf.content() else { continue };
            let placer = Placer::new(leaf.placement());
            for (index, face_mesh) in mesh.of_body(body).faces.iter().enumerate() {
                let id = FaceId(index);
                arrays.add_face(id, leaf.identified_face_attributes(&body[id]), face_mesh, &placer);
            }
        }
        arrays
    }

    /// The limit on triangles keeps every index within a `u32`.
    fn add_face(&mut self, id: FaceId, attributes: Attributes, face: &FaceMesh, placer: &Placer) {
        let first_vertex = self.positions.len() as u32;
        self.positions.extend(face.positions.iter().map(|&point| placer.point(point).to_array()));
        self.normals.extend(face.normals.iter().map(|&normal| placer.normal(normal).to_array()));

        let first_triangle = self.indices.len();
        let place = |&triangle| placer.triangle(triangle).map(|corner| first_vertex + corner);
        self.indices.extend(face.triangles.iter().map(place));
        self.triangle_faces.resize(self.indices.len(), self.faces.len() as u32);
        self.faces.push(MeshFace { id, attributes, triangles: first_triangle..self.indices.len() });
    }
}

/// Takes the mesh of a part to one of its instances. A mirrored solid is not turned inside out.
pub(in crate::shape) struct Placer {
    placement: Placement,
    /// A multiple of the inverse transpose, which keeps normals square to a stretched surface.
    for_normals: Placement,
    is_mirrored: bool,
}

impl Placer {
    pub fn new(placement: Placement) -> Self {
        let is_mirrored = placement.determinant() < 0.0;
        let sign = if is_mirrored { -1.0 } else { 1.0 };
        let [x, y, z, _] = placement.axes();
        let cofactors = [y.cross(z), z.cross(x), x.cross(y), Vec3::ZERO].map(|axis| axis * sign);
        Self { placement, for_normals: Placement::from_axes(cofactors), is_mirrored }
    }

    pub fn point(&self, point: Vec3) -> Vec3 {
        self.placement.point(point)
    }

    pub fn normal(&self, normal: Vec3) -> Vec3 {
        self.for_normals.vector(normal).normalize_or(normal)
    }

    pub fn triangle(&self, [a, b, c]: [u32; 3]) -> [u32; 3] {
        if self.is_mirrored { [a, c, b] } else { [a, b, c] }
    }
}
