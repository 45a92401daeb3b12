//! The loops of a face as closed chains of sides in its chart.

use super::{Chart, FaceJob, Failure, Node};
use crate::math::{Vec2, Vec3};
use crate::shape::body::ParameterMap;
use crate::shape::numeric::divide;
use crate::shape::{EdgeId, EdgeUse};

/// The nodes of all the loops, and the sides between them. Each side starts at the node that has
/// its own position.
pub(super) struct Boundary {
    pub nodes: Vec<Node>,
    pub sides: Vec<Side>,
}

/// A straight piece of a loop, which has the face on its left.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub ends: [usize; 2],
    /// A side along a pole has none.
    pub origin: Option<SideOfEdge>,
}

/// A side of an edge's polyline.
#[derive(Clone, Copy)]
pub(super) struct SideOfEdge {
    pub edge: EdgeId,
    /// The position in the polyline of the point at which it starts.
    pub index: usize,
    /// Whether the loop runs the way the edge does.
    pub forward: bool,
}

impl Boundary {
    pub fn of(job: &FaceJob<'_>) -> Result<Self, Failure> {
        let mut boundary = Self { nodes: Vec::new(), sides: Vec::new() };
        for edge_uses in &job.face.loops {
            let first = boundary.nodes.len();
            for edge_use in edge_uses {
                match edge_use.edge {
                    Some(edge) => boundary.add_edge(job, edge_use, edge),
                    None => boundary.add_pole(job, edge_use)?,
                }
            }
            if let Some(last) = boundary.sides[first..].last_mut() {
                last.ends[1] = first;
            }
        }

        let is_finite = |node: &Node| node.place.is_finite() && node.position.is_finite();
        if boundary.nodes.iter().all(is_finite) { Ok(boundary) } else { Err(Failure::NotFinite) }
    }

    /// Adds the points of an edge but the last, which is the first of the next.
    fn add_edge(&mut self, job: &FaceJob<'_>, edge_use: &EdgeUse, edge: EdgeId) {
        let polyline = &job.edges[edge.0];
        let places: Vec<Vec2> = match job.chart {
            Chart::Flat(plane) => polyline.points.iter().map(|&it| plane.place_of(it)).collect(),
            Chart::Curved { .. } => {
                let map = ParameterMap::new(&job.body[edge].curve, &job.face.surface, edge_use);
                let feet = map.along(&polyline.parameters);
                feet.iter().map(|foot| place_on(job, edge_use, foot.parameter)).collect()
            }
        };

        let forward = edge_use.forward;
        let side_count = places.len() - 1;
        for count in 0..side_count {
            let index = if forward { count } else { side_count - 1 - count };
            let start = if forward { index } else { index + 1 };
            let origin = SideOfEdge { edge, index, forward };
            self.add(job, places[start], polyline.points[start], Some(origin));
        }
    }

    /// A pole is one point in space and a line in the chart. It gets a node at each step, so that
    /// the triangles round it fan out evenly. Those between two of its nodes collapse.
    fn add_pole(&mut self, job: &FaceJob<'_>, edge_use: &EdgeUse) -> Result<(), Failure> {
        if job.chart.is_flat() {
            return Ok(());
        }
        let [start, end] = edge_use.parameter_curve.range().map(|at| place_on(job, edge_use, at));
        let steps = (end - start).abs().max_element().round().max(1.0);
        if steps + self.nodes.len() as f64 > 2.0 * job.max_triangles as f64 + 4.0 {
            return Err(Failure::TooLarge);
        }

        let position = job.body[edge_use.vertex].into();
        for fraction in divide([0.0, 1.0], steps as usize).take(steps as usize) {
            self.add(job, start.lerp(end, fraction), position, None);
        }
        Ok(())
    }

    fn add(&mut self, job: &FaceJob<'_>, place: Vec2, position: Vec3, origin: Option<SideOfEdge>) {
        let index = self.nodes.len();
        self.nodes.push(Node { position, ..job.node_at(place) });
        self.sides.push(Side { ends: [index, index + 1], origin });
    }
}

/// The place in a curved chart of a point of a parameter curve.
fn place_on(job: &FaceJob<'_>, edge_use: &EdgeUse, parameter: f64) -> Vec2 {
    let uv = edge_use.parameter_curve.at(parameter).xy();
    match job.chart {
        Chart::Curved { rulers, .. } => [0, 1].map(|axis| rulers[axis].steps_to(uv[axis])).into(),
        Chart::Flat(plane) => plane.place_of(job.face.surface.at(uv)),
    }
}
