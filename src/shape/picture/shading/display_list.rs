//! Puts each instance of a mesh on the page, as flat lists of triangles and strokes.

use super::ink::{Pen, Stroke};
use super::light::Material;
use crate::error::{Error, ErrorKind, Result};
use crate::math::{Bounds, Placement, Vec3};
use crate::record::Color;
use crate::shape::body::Adjacency;
use crate::shape::mesh::Placer;
use crate::shape::picture::marks::Role;
use crate::shape::picture::page::Page;
use crate::shape::picture::style::Palette;
use crate::shape::picture::wire::edge_role;
use crate::shape::{Body, Content, EdgeId, Leaf, Mesh};

/// The most vertices, triangles and strokes in all. None takes more than 64 bytes.
const MAX_ELEMENTS: usize = 6_000_000;

/// A surface faces the viewer if the Z of its normal is above this. With zero, rounding would
/// scatter silhouettes over a face that is seen edge on.
const EDGE_ON: f64 = 1e-6;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
}

pub(super) struct Triangle {
    corners: [u32; 3],
    pub material: Material,
}

/// All that a shaded picture shows.
#[derive(Default)]
pub(super) struct DisplayList {
    vertices: Vec<Vertex>,
    pub triangles: Vec<Triangle>,
    pub strokes: Vec<Stroke>,
    /// How far the triangles may be from their faces, and the strokes from their curves, in pixels.
    pub deflection: f64,
    palette: Palette,
}

impl DisplayList {
    /// Projects a mesh, and fits it to a page of this size in pixels.
    pub fn of(mesh: &Mesh, to_view: &Placement, size: [u32; 2], palette: Palette) -> Result<Self> {
        let mut list = Self { palette, ..Self::default() };
        for leaf in mesh.shape().leaves() {
            list.add_leaf(mesh, &leaf, &Placer::new(leaf.placement().then(to_view)));
            list.check_size()?;
        }

        let bounds: Bounds = list.positions().map(|position| *position).collect();
        let page = Page::fit(size, bounds)?;
        for position in list.positions() {
            let depth = (position.z - bounds.max.z) / page.pixel_size();
            *position = page.position(*position).extend(depth);
            if !position.is_finite() {
                return Err(Error::mismatch("the picture's extent overflows"));
            }
        }
        list.deflection = mesh.deflection() / page.pixel_size();
        Ok(list)
    }

    pub fn corners(&self, triangle: &Triangle) -> [&Vertex; 3] {
        let [a, b, c] = triangle.corners;
        [&self.vertices[a as usize], &self.vertices[b as usize], &self.vertices[c as usize]]
    }

    pub fn corner_positions(&self, triangle: &Triangle) -> [Vec3; 3] {
        let [a, b, c] = self.corners(triangle);
        [a.position, b.position, c.position]
    }

    fn positions(&mut self) -> impl Iterator<Item = &mut Vec3> {
        let of_vertices = self.vertices.iter_mut().map(|vertex| &mut vertex.position);
        of_vertices.chain(self.strokes.iter_mut().flat_map(|stroke| &mut stroke.ends))
    }

    fn check_size(&self) -> Result<()> {
        if self.vertices.len() + self.triangles.len() + self.strokes.len() <= MAX_ELEMENTS {
            return Ok(());
        }
        let message =
            format!("the picture has more than {MAX_ELEMENTS} vertices, triangles and lines");
        Err(Error::new(ErrorKind::Limit, message))
    }

    fn add_leaf(&mut self, mesh: &Mesh, leaf: &Leaf<'_>, placer: &Placer) {
        let color = leaf.attributes().color;
        match leaf.content() {
            Content::Point(point) => {
                let pen = Pen::Point(self.palette.rgb(Role::Point, color));
                self.strokes.push(Stroke { ends: [placer.point((*point).into()); 2], pen });
            }
            Content::Curve(curve) => {
                let pen = Pen::Curve(self.palette.rgb(Role::Edge, color));
                self.add_polyline(mesh.of_curve(curve), pen, placer);
            }
            Content::Body(body) => {
                self.add_faces(mesh, body, leaf, placer);
                self.add_edges(mesh, body, placer);
            }
            Content::Group(_) | Content::Instance { .. } => {}
        }
    }

    fn add_faces(&mut self, mesh: &Mesh, body: &Body, leaf: &Leaf<'_>, placer: &Placer) {
        for (face, face_mesh) in body.faces().iter().zip(&mesh.of_body(body).faces) {
            let material = Material::of(match self.palette {
                Palette::Own => leaf.face_attributes(face).color,
                Palette::OpenEdges => Color::Unspecified,
            });

            let first_vertex = self.vertices.len() as u32;
            for (&position, &normal) in face_mesh.positions.iter().zip(&face_mesh.normals) {
                let position = placer.point(position);
                self.vertices.push(Vertex { position, normal: placer.normal(normal) });
            }

            for corners in &face_mesh.triangles {
                let corners = corners.map(|corner| first_vertex + corner);
                let triangle = Triangle { corners, material };
                if let Some(ends) = silhouette(self.corners(&triangle)) {
                    self.strokes.push(Stroke { ends, pen: Pen::Silhouette });
                }
                self.triangles.push(triangle);
            }
        }
    }

    fn add_edges(&mut self, mesh: &Mesh, body: &Body, placer: &Placer) {
        let adjacency = Adjacency::new(body);
        for (index, points) in mesh.of_body(body).edges.iter().enumerate() {
            match edge_role(adjacency.users(EdgeId(index)), self.palette) {
                Role::Edge => self.add_polyline(points, Pen::Edge, placer),
                Role::OpenEdge => {
                    let rgb = self.palette.rgb(Role::OpenEdge, Color::Unspecified);
                    self.add_polyline(points, Pen::OpenEdge(rgb), placer);
                }
                // A seam is no edge to the eye.
                _ => {}
            }
        }
    }

    fn add_polyline(&mut self, points: &[Vec3], pen: Pen, placer: &Placer) {
        for side in points.windows(2) {
            self.strokes.push(Stroke { ends: [placer.point(side[0]), placer.point(side[1])], pen });
        }
    }
}

/// Returns the segment of a triangle along which the interpolated normal is square to the view.
///
/// Such segments join into smooth curves, where the sides between triangles that face opposite ways
/// would zigzag.
fn silhouette([a, b, c]: [&Vertex; 3]) -> Option<[Vec3; 2]> {
    let crossing = |(start, end): (&Vertex, &Vertex)| {
        let at_start = start.normal.z - EDGE_ON;
        let at_end = end.normal.z - EDGE_ON;
        let changes_sign = at_start * at_end < 0.0;
        changes_sign.then(|| start.position.lerp(end.position, at_start / (at_start - at_end)))
    };

    let mut crossings = [(a, b), (b, c), (c, a)].into_iter().filter_map(crossing);
    Some([crossings.next()?, crossings.next()?])
}
