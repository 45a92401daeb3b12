//! Storing the triangles of a body, the polyline of a curve, or a point.

use std::collections::HashMap;

use super::buffer::Buffer;
use super::json::Object;
use crate::error::Result;
use crate::math::{Bounds, Placement, Vec3};
use crate::shape::mesh::face::FaceMesh;
use crate::shape::mesh::formats::rounding::Rounder;
use crate::shape::{Body, Content, FaceId, Mesh};

/// Geometry is measured from its center if that is more than this many diagonals from the origin,
/// where `f32` would lose four of its bits. Other geometry keeps the origin that it was drawn with.
const FAR: f64 = 16.0;

/// How a primitive's vertices are joined, by glTF's codes.
#[derive(Clone, Copy)]
enum Topology {
    Points = 0,
    LineStrip = 3,
    Triangles = 4,
}

/// Vertices that share a material, by the indices of their accessors.
pub(super) struct Primitive {
    topology: Topology,
    positions: usize,
    normals: Option<usize>,
    indices: Option<usize>,
    /// One of its faces. The others have the same color of their own, so they inherit alike.
    pub first_face: Option<FaceId>,
}

impl Primitive {
    pub fn to_json(&self, material: usize) -> String {
        let attributes =
            Object::default().with("POSITION", self.positions).with_some("NORMAL", self.normals);
        Object::default()
            .with("mode", self.topology as u32)
            .with("attributes", attributes.finish())
            .with_some("indices", self.indices)
            .with("material", material)
            .finish()
    }
}

#[derive(Default)]
pub(super) struct Geometry {
    pub primitives: Vec<Primitive>,
    /// The point that the vertices are measured from, in the coordinates of their part.
    pub origin: Vec3,
    pub triangle_count: usize,
    /// In meters.
    pub rounding_error: f64,
}

impl Geometry {
    /// Adds the vertices of `content` to `buffer`, after `linear_map`.
    pub fn store(
        mesh: &Mesh,
        content: &Content,
        linear_map: &Placement,
        buffer: &mut Buffer,
    ) -> Result<Self> {
        let origin = choose_origin(mesh, content);
        let mut rounder = Rounder::new(Placement::translation((-origin).into()).then(linear_map));

        let mut geometry = Self { origin, ..Self::default() };
        match content {
            Content::Body(body) => {
                for faces in faces_by_color(body) {
                    geometry.add_faces(&faces, &mesh.of_body(body).faces, &mut rounder, buffer)?;
                }
            }
            Content::Curve(curve) => {
                geometry.add_polyline(mesh.of_curve(curve), &mut rounder, buffer)?;
            }
            Content::Point(point) => {
                geometry.add_polyline(&[(*point).into()], &mut rounder, buffer)?
            }
            Content::Group(_) | Content::Instance { .. } => {}
        }
        geometry.rounding_error = rounder.largest_error();
        Ok(geometry)
    }

    fn add_faces(
        &mut self,
        faces: &[FaceId],
        face_meshes: &[FaceMesh],
        rounder: &mut Rounder,
        buffer: &mut Buffer,
    ) -> Result<()> {
        let mut positions = Vec::new();
        let mut normals = Vec::new();
        let mut indices = Vec::new();
        for face in faces.iter().map(|face| &face_meshes[face.index()]) {
            let rounded = rounder.face(face)?;
            // The limit on triangles keeps every index within a `u32`.
            let first_vertex = positions.len() as u32;
            indices.extend(rounded.triangles.as_flattened().iter().map(|it| first_vertex + it));
            positions.extend(rounded.positions);
            normals.extend(face.normals.iter().map(|&normal| rounder.normal(normal)));
        }

        if !indices.is_empty() {
            self.triangle_count += indices.len() / 3;
            self.primitives.push(Primitive {
                topology: Topology::Triangles,
                positions: buffer.add_positions(&positions),
                normals: Some(buffer.add_normals(&normals)),
                indices: Some(buffer.add_indices(&indices)),
                first_face: faces.first().copied(),
            });
        }
        Ok(())
    }

    fn add_polyline(
        &mut self,
        points: &[Vec3],
        rounder: &mut Rounder,
        buffer: &mut Buffer,
    ) -> Result<()> {
        let positions = rounder.polyline(points)?;
        let topology = match positions.len() {
            0 => return Ok(()),
            1 => Topology::Points,
            _ => Topology::LineStrip,
        };
        self.primitives.push(Primitive {
            topology,
            positions: buffer.add_positions(&positions),
            normals: None,
            indices: None,
            first_face: None,
        });
        Ok(())
    }
}

fn choose_origin(mesh: &Mesh, content: &Content) -> Vec3 {
    let bounds: Bounds = match content {
        Content::Body(body) => {
            mesh.of_body(body).faces.iter().flat_map(|face| &face.positions).copied().collect()
        }
        Content::Curve(curve) => mesh.of_curve(curve).iter().copied().collect(),
        Content::Point(point) => Bounds::of_point((*point).into()),
        Content::Group(_) | Content::Instance { .. } => Bounds::default(),
    };
    let is_far = !bounds.is_empty() && bounds.center().length() > FAR * bounds.diagonal();
    if is_far { bounds.center() } else { Vec3::ZERO }
}

/// The faces of each color, in the order in which the colors first appear.
fn faces_by_color(body: &Body) -> Vec<Vec<FaceId>> {
    let mut lists: Vec<Vec<FaceId>> = Vec::new();
    let mut list_of_color = HashMap::new();
    for (index, face) in body.faces().iter().enumerate() {
        let list = *list_of_color.entry(face.attributes.color).or_insert_with(|| {
            lists.push(Vec::new());
            lists.len() - 1
        });
        lists[list].push(FaceId(index));
    }
    lists
}
