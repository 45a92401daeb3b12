//! Finds the lines that show the form of a body: its edges, its creases and its silhouettes.

use std::collections::HashMap;

use super::display_list::Vertex;
use super::ink::{Pen, Stroke};
use crate::math::Vec3;
use crate::record::Color;
use crate::shape::body::Adjacency;
use crate::shape::mesh::{BodyMesh, FaceMesh};
use crate::shape::picture::marks::Role;
use crate::shape::picture::style::Palette;
use crate::shape::picture::wire::edge_role;
use crate::shape::{Body, EdgeId};

/// A surface faces the viewer if the Z of its normal is above this. With zero, rounding would
/// scatter silhouettes over a face that is seen edge on.
const EDGE_ON: f64 = 1e-6;

/// A face has a crease where its normal jumps by more than this many radians. A smaller jump is more
/// likely a flaw of fitting than a feature.
const CREASE_ANGLE: f64 = 0.2;

/// What all the instances of a body share, in its own coordinates.
pub(super) struct BodyLines<'a> {
    /// Seams are left out. One that is sharp is among the splits, as a crease.
    pub edges: Vec<(&'a [Vec3], Pen)>,
    pub splits: Vec<Split>,
}

impl<'a> BodyLines<'a> {
    pub fn of(body: &Body, mesh: &'a BodyMesh, palette: Palette) -> Self {
        let adjacency = Adjacency::new(body);
        let mut edges = Vec::new();
        for (index, points) in mesh.edges.iter().enumerate() {
            let pen = match edge_role(adjacency.users(EdgeId(index)), palette) {
                Role::Edge if !points.is_empty() => Pen::Edge,
                Role::OpenEdge => Pen::OpenEdge(palette.rgb(Role::OpenEdge, Color::Unspecified)),
                _ => continue,
            };
            edges.push((points.as_slice(), pen));
        }
        Self { edges, splits: mesh.faces.iter().flat_map(splits).collect() }
    }
}

/// A side between two triangles of one face that do not share both of its vertices. Such sides lie
/// along seams and creases, and around the tip of a cone.
#[derive(Clone, Copy)]
pub(super) struct Split {
    /// The start of the side, in each of the two triangles.
    pub starts: [Vertex; 2],
    pub ends: [Vertex; 2],
}

impl Split {
    /// At the tip of a cone the normal jumps at only one end, and that is no crease.
    pub fn is_crease(&self) -> bool {
        let jumps = |[left, right]: [Vertex; 2]| left.normal.angle_to(right.normal) > CREASE_ANGLE;
        jumps(self.starts) && jumps(self.ends)
    }

    /// Two triangles of no area that close the split, so that a silhouette can pass through it.
    pub fn bridge(&self) -> [[&Vertex; 3]; 2] {
        let [left_start, right_start] = &self.starts;
        let [left_end, right_end] = &self.ends;
        [[left_start, left_end, right_end], [left_start, right_end, right_start]]
    }
}

/// Pairs up the sides on the border of a face's mesh that run between the same two positions.
fn splits(face: &FaceMesh) -> Vec<Split> {
    let vertex = |index: u32| Vertex {
        position: face.positions[index as usize],
        normal: face.normals[index as usize],
    };
    let bits = |vertex: Vertex| vertex.position.to_array().map(f64::to_bits);

    let mut unpaired: HashMap<_, [u32; 2]> = HashMap::new();
    let mut splits = Vec::new();
    for side in border_sides(face) {
        // The triangle on the other side runs along it the other way.
        let [start, end] = side.map(vertex);
        if let Some(other) = unpaired.remove(&[bits(end), bits(start)]) {
            let [other_end, other_start] = other.map(vertex);
            splits.push(Split { starts: [start, other_start], ends: [end, other_end] });
        } else {
            unpaired.insert([bits(start), bits(end)], side);
        }
    }
    splits
}

/// The start and the end of each side that only one triangle has.
fn border_sides(face: &FaceMesh) -> Vec<[u32; 2]> {
    let undirected = |&[start, end]: &[u32; 2]| (start.min(end), start.max(end));

    let mut sides: Vec<_> =
        face.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    sides.sort_unstable_by_key(undirected);

    let uses = sides.chunk_by(|first, second| undirected(first) == undirected(second));
    uses.filter(|uses| uses.len() == 1).map(|uses| uses[0]).collect()
}

/// Returns the segment of a triangle along which the interpolated normal is square to the view. Its
/// corners are in view space.
///
/// Such segments join into smooth curves, where the sides between triangles that face opposite ways
/// would zigzag.
pub(super) fn silhouette([a, b, c]: [&Vertex; 3]) -> Option<Stroke> {
    let crossing = |(start, end): (&Vertex, &Vertex)| {
        let at_start = start.normal.z - EDGE_ON;
        let at_end = end.normal.z - EDGE_ON;
        let changes_sign = at_start * at_end < 0.0;
        changes_sign.then(|| start.position.lerp(end.position, at_start / (at_start - at_end)))
    };

    let mut crossings = [(a, b), (b, c), (c, a)].into_iter().filter_map(crossing);
    Some(Stroke { ends: [crossings.next()?, crossings.next()?], pen: Pen::Silhouette })
}
