//! Rounding positions to `f32`, which is all that STL, glTF and most readers of OBJ hold.
//!
//! Equal positions round alike, so faces that share an edge still do. A triangle whose corners
//! round to one position is left out. That is an edge collapse: the triangle on the other side of
//! the edge goes too, and the rest close up, so a watertight mesh stays so.

use crate::error::{Error, Result};
use crate::math::{Placement, Vec3};
use crate::shape::mesh::Placer;
use crate::shape::mesh::face::FaceMesh;

/// What went into a mesh file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct WrittenMesh {
    /// The number of triangles that the file shows. It is less than
    /// [`Mesh::triangle_count`](crate::shape::Mesh::triangle_count) if some were too small for
    /// `f32`.
    pub triangles: usize,
    /// The farthest that rounding to `f32` moved a vertex, in the unit of the shape.
    pub rounding_error: f64,
}

/// A position in a file. No coordinate is -0, so equal positions have the same bits.
pub(super) type Position = [f32; 3];

/// Takes the points of a part to one of its instances, and rounds them.
pub(super) struct Rounder {
    placer: Placer,
    largest_squared_error: f64,
}

/// The triangles of a face that survive rounding. Some positions may be in none of them.
pub(super) struct RoundedFace {
    pub positions: Vec<Position>,
    pub triangles: Vec<[u32; 3]>,
}

impl Rounder {
    pub fn new(placement: Placement) -> Self {
        Self { placer: Placer::new(placement), largest_squared_error: 0.0 }
    }

    /// The farthest that a point has moved so far.
    pub fn largest_error(&self) -> f64 {
        self.largest_squared_error.sqrt()
    }

    pub fn point(&mut self, point: Vec3) -> Result<Position> {
        let placed = self.placer.point(point);
        // Adding zero turns -0 into 0, and changes nothing else.
        let rounded = placed.to_array().map(|coordinate| coordinate as f32 + 0.0);

        let squared_error = widen(rounded).distance_squared(placed);
        if !squared_error.is_finite() {
            return Err(overflow(placed));
        }
        self.largest_squared_error = self.largest_squared_error.max(squared_error);
        Ok(rounded)
    }

    /// The unit normal at an instance. It has no -0 either.
    pub fn normal(&self, normal: Vec3) -> [f32; 3] {
        self.placer.normal(normal).to_array().map(|part| part as f32 + 0.0)
    }

    /// Rounds a polyline, and drops the sides that collapse. One point may be all that is left.
    pub fn polyline(&mut self, points: &[Vec3]) -> Result<Vec<Position>> {
        let mut positions = self.points(points)?;
        positions.dedup();
        Ok(positions)
    }

    pub fn face(&mut self, face: &FaceMesh) -> Result<RoundedFace> {
        let positions = self.points(&face.positions)?;

        let mut triangles = Vec::with_capacity(face.triangles.len());
        for &triangle in &face.triangles {
            let [a, b, c] = triangle.map(|corner| positions[corner as usize]);
            if a != b && b != c && c != a {
                triangles.push(self.placer.triangle(triangle));
            }
        }
        Ok(RoundedFace { positions, triangles })
    }

    fn points(&mut self, points: &[Vec3]) -> Result<Vec<Position>> {
        let mut positions = Vec::with_capacity(points.len());
        for &point in points {
            positions.push(self.point(point)?);
        }
        Ok(positions)
    }
}

pub(super) fn widen(position: Position) -> Vec3 {
    position.map(f64::from).into()
}

#[cold]
fn overflow(point: Vec3) -> Error {
    let [x, y, z] = point.to_array();
    Error::invalid(format!(
        "the point ({x:e}, {y:e}, {z:e}) is beyond the range of the 32-bit numbers in a mesh file"
    ))
}
