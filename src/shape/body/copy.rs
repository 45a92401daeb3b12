//! Copying faces from one body to another, with the edges and the vertices that they use.

use std::collections::HashMap;

use super::{Body, Edge, EdgeId, Face, FaceId, VertexId};

impl Body {
    /// Adds a copy of all that `other` holds, but for its solids. It shares nothing with what is
    /// here already.
    pub(in crate::shape) fn append(&mut self, other: &Self) {
        let vertex_count = self.vertices.len();
        let edge_count = self.edges.len();
        let new_vertex = |vertex: VertexId| VertexId(vertex.0 + vertex_count);

        self.vertices.extend(&other.vertices);
        self.edges.extend(other.edges.iter().map(|edge| Edge {
            curve: edge.curve.clone(),
            start: new_vertex(edge.start),
            end: new_vertex(edge.end),
        }));
        for face in &other.faces {
            let mut face = face.clone();
            for edge_use in face.loops.iter_mut().flatten() {
                edge_use.edge = edge_use.edge.map(|edge| EdgeId(edge.0 + edge_count));
                edge_use.vertex = new_vertex(edge_use.vertex);
            }
            self.faces.push(face);
        }
        self.tolerance = self.tolerance.max(other.tolerance);
    }

    /// A sheet of some of its faces, in the given order. They share what they share here.
    pub(in crate::shape) fn subset(&self, faces: &[FaceId]) -> Self {
        let mut copier = Copier {
            from: self,
            to: Self { tolerance: self.tolerance, ..Self::default() },
            vertices: HashMap::new(),
            edges: HashMap::new(),
        };
        for &face in faces {
            copier.copy_face(self[face].clone());
        }
        copier.to
    }
}

/// Copies each vertex and each edge when it is first needed.
struct Copier<'a> {
    from: &'a Body,
    to: Body,
    vertices: HashMap<VertexId, VertexId>,
    edges: HashMap<EdgeId, EdgeId>,
}

impl Copier<'_> {
    fn copy_face(&mut self, mut face: Face) {
        for edge_use in face.loops.iter_mut().flatten() {
            edge_use.vertex = self.copy_vertex(edge_use.vertex);
            edge_use.edge = edge_use.edge.map(|edge| self.copy_edge(edge));
        }
        self.to.faces.push(face);
    }

    fn copy_edge(&mut self, id: EdgeId) -> EdgeId {
        if let Some(&copy) = self.edges.get(&id) {
            return copy;
        }
        let Edge { curve, start, end } = self.from[id].clone();
        let edge = Edge { curve, start: self.copy_vertex(start), end: self.copy_vertex(end) };

        let copy = EdgeId(self.to.edges.len());
        self.to.edges.push(edge);
        self.edges.insert(id, copy);
        copy
    }

    fn copy_vertex(&mut self, id: VertexId) -> VertexId {
        *self.vertices.entry(id).or_insert_with(|| {
            self.to.vertices.push(self.from[id]);
            VertexId(self.to.vertices.len() - 1)
        })
    }
}
