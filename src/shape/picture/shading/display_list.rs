//! Puts each instance of a mesh on the page, as flat lists of triangles and strokes.

use std::collections::HashMap;

use super::ink::{Pen, Stroke};
use super::light::Material;
use super::lines::{BodyLines, Split, silhouette};
use crate::error::{Error, ErrorKind, Result};
use crate::math::{Bounds, Placement, Vec3};
use crate::record::Color;
use crate::shape::mesh::Placer;
use crate::shape::picture::marks::Role;
use crate::shape::picture::page::Page;
use crate::shape::picture::style::Palette;
use crate::shape::{Body, Content, Leaf, Mesh};

/// The most vertices, triangles and strokes in all. None takes more than 64 bytes.
const MAX_ELEMENTS: usize = 6_000_000;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
}

impl Vertex {
    fn placed(self, placer: &Placer) -> Self {
        Self { position: placer.point(self.position), normal: placer.normal(self.normal) }
    }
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
        let mut known_lines = HashMap::new();
        for leaf in mesh.shape().leaves() {
            let placer = Placer::new(leaf.placement().then(to_view));
            list.add_leaf(mesh, &leaf, &placer, &mut known_lines);
            list.check_size()?;
        }

        let pixel_size = list.fit_to_page(size)?;
        list.deflection = mesh.deflection() / pixel_size;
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

    /// Maps every position from view space to the page. Returns the side of a pixel in view space.
    fn fit_to_page(&mut self, size: [u32; 2]) -> Result<f64> {
        let bounds: Bounds = self.positions().map(|position| *position).collect();
        let page = Page::fit(size, bounds)?;

        for position in self.positions() {
            let depth = (position.z - bounds.max.z) / page.pixel_size();
            *position = page.position(*position).extend(depth);
            if !position.is_finite() {
                return Err(Error::mismatch("the picture's extent overflows"));
            }
        }
        Ok(page.pixel_size())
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

    fn add_leaf<'a>(
        &mut self,
        mesh: &'a Mesh,
        leaf: &Leaf<'_>,
        placer: &Placer,
        known_lines: &mut HashMap<*const Body, BodyLines<'a>>,
    ) {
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
                let lines = known_lines
                    .entry(std::ptr::from_ref(body))
                    .or_insert_with(|| BodyLines::of(body, mesh.of_body(body), self.palette));
                self.add_lines(lines, placer);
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
                self.vertices.push(Vertex { position, normal }.placed(placer));
            }

            for corners in &face_mesh.triangles {
                let corners = corners.map(|corner| first_vertex + corner);
                let triangle = Triangle { corners, material };
                self.strokes.extend(silhouette(self.corners(&triangle)));
                self.triangles.push(triangle);
            }
        }
    }

    fn add_lines(&mut self, lines: &BodyLines<'_>, placer: &Placer) {
        for &(points, pen) in &lines.edges {
            self.add_polyline(points, pen, placer);
        }

        for split in &lines.splits {
            let place = |vertex: Vertex| vertex.placed(placer);
            let split = Split { starts: split.starts.map(place), ends: split.ends.map(place) };
            if split.is_crease() {
                let ends = [split.starts[0].position, split.ends[0].position];
                self.strokes.push(Stroke { ends, pen: Pen::Edge });
            } else {
                self.strokes.extend(split.bridge().into_iter().filter_map(silhouette));
            }
        }
    }

    fn add_polyline(&mut self, points: &[Vec3], pen: Pen, placer: &Placer) {
        for side in points.windows(2) {
            self.strokes.push(Stroke { ends: [placer.point(side[0]), placer.point(side[1])], pen });
        }
    }
}
