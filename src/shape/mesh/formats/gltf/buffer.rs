//! The binary chunk, and the accessors that describe it.

use std::io::{self, Write};

use super::json::{self, Object};
use crate::math::Bounds;
use crate::shape::mesh::formats::rounding::{Position, widen};

// glTF takes these codes from OpenGL.
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// It has two views: all the positions and normals, and then all the indices.
#[derive(Default)]
pub(super) struct Buffer {
    vectors: Vec<u8>,
    indices: Vec<u8>,
    /// The JSON of each accessor. The methods that add one return its index.
    pub accessors: Vec<String>,
}

impl Buffer {
    pub fn add_positions(&mut self, positions: &[Position]) -> usize {
        let bounds: Bounds = positions.iter().copied().map(widen).collect();
        let accessor = self
            .store_vectors(positions)
            .with("min", json::numbers(bounds.min.to_array()))
            .with("max", json::numbers(bounds.max.to_array()));
        self.add_accessor(accessor)
    }

    pub fn add_normals(&mut self, normals: &[[f32; 3]]) -> usize {
        let accessor = self.store_vectors(normals);
        self.add_accessor(accessor)
    }

    pub fn add_indices(&mut self, indices: &[u32]) -> usize {
        let accessor = Object::default()
            .with("bufferView", 1)
            .with("byteOffset", self.indices.len())
            .with("componentType", UNSIGNED_INT)
            .with("type", json::string("SCALAR"))
            .with("count", indices.len());
        self.indices.extend(indices.iter().flat_map(|index| index.to_le_bytes()));
        self.add_accessor(accessor)
    }

    pub fn byte_length(&self) -> usize {
        self.vectors.len() + self.indices.len()
    }

    /// The JSON of the views that are not empty. There are no indices without vectors.
    pub fn views(&self) -> Vec<String> {
        let view = |bytes: &[u8], target: u32| {
            Object::default()
                .with("buffer", 0)
                .with("byteLength", bytes.len())
                .with("target", target)
        };

        let mut views = Vec::new();
        if !self.vectors.is_empty() {
            let stride = size_of::<Position>();
            views.push(view(&self.vectors, ARRAY_BUFFER).with("byteStride", stride).finish());
        }
        if !self.indices.is_empty() {
            let offset = self.vectors.len();
            views.push(
                view(&self.indices, ELEMENT_ARRAY_BUFFER).with("byteOffset", offset).finish(),
            );
        }
        views
    }

    /// The JSON of the buffer, unless it is empty.
    pub fn buffers(&self) -> Vec<String> {
        match self.byte_length() {
            0 => Vec::new(),
            length => vec![Object::default().with("byteLength", length).finish()],
        }
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(&self.vectors)?;
        out.write_all(&self.indices)
    }

    fn store_vectors(&mut self, vectors: &[[f32; 3]]) -> Object {
        let offset = self.vectors.len();
        self.vectors.extend(vectors.as_flattened().iter().flat_map(|part| part.to_le_bytes()));
        Object::default()
            .with("bufferView", 0)
            .with("byteOffset", offset)
            .with("componentType", FLOAT)
            .with("type", json::string("VEC3"))
            .with("count", vectors.len())
    }

    fn add_accessor(&mut self, accessor: Object) -> usize {
        self.accessors.push(accessor.finish());
        self.accessors.len() - 1
    }
}
