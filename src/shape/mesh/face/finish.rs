//! From the nodes and triangles of a chart to the mesh of a face.

use super::{FaceJob, FaceMesh, Failure, Node, Triangle, area_normal, has_equal_corners};
use crate::math::{Bounds, Vec2, Vec3};

/// On a face with creases, the normal of a corner is taken this fraction of the way from it to the
/// center of its triangle, which is on one side of any crease through the corner.
const CORNER_INSET: f64 = 1e-3;

/// Corners at one node share a vertex if their normals are within this many radians.
const SAME_NORMAL: f64 = 0.01;

/// Leaves out the triangles that have collapsed, and the nodes that no other uses, and turns the
/// rest to the front of the face.
pub(super) fn finish(
    job: &FaceJob<'_>,
    nodes: &[Node],
    triangles: &[Triangle],
) -> Result<FaceMesh, Failure> {
    let mut vertices = Vertices::new(nodes.len());
    for &triangle in triangles {
        let corners = triangle.map(|node| &nodes[node]);
        let positions = corners.map(|node| node.position);
        if has_equal_corners(positions) {
            continue;
        }

        let normals = corner_normals(job, corners);
        let indices = [0, 1, 2].map(|at| vertices.index(triangle[at], positions[at], normals[at]));
        vertices.mesh.triangles.push(indices);
    }

    let mut mesh = vertices.mesh;
    if mesh.triangles.is_empty() && !is_sliver(job, nodes) {
        return Err(Failure::NoArea);
    }
    if !mesh.positions.iter().all(|position| position.is_finite()) {
        return Err(Failure::NotFinite);
    }
    if job.face.reversed {
        mesh.normals.iter_mut().for_each(|normal| *normal = -*normal);
        mesh.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
    }
    Ok(mesh)
}

/// Whether the face is narrower than the deflection. If its edges have collapsed onto each other,
/// they stand for it well enough, and its neighbors meet.
fn is_sliver(job: &FaceJob<'_>, nodes: &[Node]) -> bool {
    let extent = nodes.iter().map(|node| node.position).collect::<Bounds>().diagonal();
    job.face.rough_area() <= job.fineness.deflection * extent
}

/// Where the surface has no normal, a corner takes that of its triangle.
fn corner_normals(job: &FaceJob<'_>, corners: [&Node; 3]) -> [Vec3; 3] {
    corners.map(|corner| {
        let mut normal = corner.normal;
        if job.chart.has_creases() {
            let center: Vec2 = corners.iter().map(|node| node.place / 3.0).sum();
            normal = job.node_at(corner.place.lerp(center, CORNER_INSET)).normal;
        }
        if normal == Vec3::ZERO || !normal.is_finite() {
            normal = area_normal(corners.map(|node| node.position)).normalize_or(Vec3::Z);
        }
        normal
    })
}

/// The vertices of a mesh under construction. A node has one for each of its normals.
struct Vertices {
    mesh: FaceMesh,
    /// For each node, its latest vertex.
    latest: Vec<Option<u32>>,
    /// For each vertex, the one before it at the same node.
    earlier: Vec<Option<u32>>,
}

impl Vertices {
    fn new(node_count: usize) -> Self {
        Self { mesh: FaceMesh::default(), latest: vec![None; node_count], earlier: Vec::new() }
    }

    fn index(&mut self, node: usize, position: Vec3, normal: Vec3) -> u32 {
        let mut at_node = std::iter::successors(self.latest[node], |&it| self.earlier[it as usize]);
        let is_same = |&it: &u32| self.mesh.normals[it as usize].distance(normal) <= SAME_NORMAL;
        if let Some(vertex) = at_node.find(is_same) {
            return vertex;
        }

        let vertex = self.mesh.positions.len() as u32;
        self.mesh.positions.push(position);
        self.mesh.normals.push(normal);
        self.earlier.push(self.latest[node].replace(vertex));
        vertex
    }
}
