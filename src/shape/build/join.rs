//! Joining faces that share a path but cut it in different places.
//!
//! As faces are added, two trims share an edge only if they have the same vertices. That misses a
//! circle that starts elsewhere, a circle against arcs, and one patch against two (a T-junction).
//! Each of those leaves *open* edges, which only one face uses, and they are joined at the end:
//!
//! 1. Each open edge is divided into *stretches* at the vertices of open edges that lie on it.
//! 2. Stretches that have the same vertices and take the same path are grouped.
//! 3. The edges are cut at the ends of the grouped stretches, and each group becomes one edge.
//!
//! So an edge that a vertex only touches stays whole. No vertex is added or moved, and no gap is
//! closed: a vertex must be within the tolerance of an edge. The time is near linear in the open
//! edges, and a body that has none costs only the count of its edges' users.

use super::BodyBuilder;
use super::merge::{EdgesByVertices, MAX_EDGES_COMPARED, PATH_SLACK};
use crate::error::{Error, Result};
use crate::shape::body::{Adjacency, EdgeCut, EdgeMerge, describe_point};
use crate::shape::numeric::tolerance::PARAMETER_ROUNDING;
use crate::shape::numeric::{PointTree, width};
use crate::shape::{Body, Curve, CurveKind, EdgeId, FaceId, VertexId};

/// How far the image of a parameter curve may be from its edge, in tolerances. The edge may stand
/// for a curve that was two tolerances away, and fitting is checked only at samples.
const IMAGE_SLACK: f64 = 8.0;

/// The most open edges that may pass through one vertex. A T-junction has one. Without a limit,
/// many edges along one line would each be cut at the ends of all the others.
const MAX_EDGES_THROUGH_VERTEX: usize = 64;

/// The part of an open edge between two vertices that follow each other on it.
struct Stretch {
    edge: EdgeId,
    face: FaceId,
    curve: Curve,
    start: VertexId,
    end: VertexId,
}

impl Stretch {
    /// Its vertices, whichever way it runs.
    fn vertices(&self) -> [VertexId; 2] {
        [self.start.min(self.end), self.start.max(self.end)]
    }
}

/// What becomes of a path that more than two open edges take.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Branches {
    /// They become one edge, so that the check for a manifold can name it.
    Join,
    /// They stay open. A sheet may have a rib along a line where two other faces end.
    LeaveOpen,
}

impl BodyBuilder {
    /// Makes open edges share the paths that they have in common.
    ///
    /// If very many pass through one vertex, nothing is joined.
    ///
    /// # Errors
    /// In that case, if `branches` are to be joined. Or as [`Body::cut_edges`].
    pub(super) fn join_open_edges(&mut self, branches: Branches) -> Result<()> {
        let stretches = match open_stretches(&self.body) {
            Ok(stretches) => stretches,
            Err(_) if branches == Branches::LeaveOpen => return Ok(()),
            Err(error) => return Err(error),
        };
        let mut groups = group_by_path(&self.body, &stretches);
        if branches == Branches::LeaveOpen {
            groups.retain(|group| group.len() == 2);
        }
        if groups.is_empty() {
            return Ok(());
        }

        let edge_of_stretch = cut_out_groups(&mut self.body, &stretches, &groups)?;
        let mut merges = Vec::new();
        for group in groups {
            let mut edges: Vec<EdgeId> =
                group.iter().map(|&index| edge_of_stretch[index]).collect();
            edges.sort_by_key(|&edge| self.merge_order(edge));
            let kept = edges[0];
            merges.extend(
                edges[1..].iter().map(|&duplicate| EdgeMerge::new(&self.body, duplicate, kept)),
            );
        }
        self.body.merge_edges(&merges);

        // The caller may hold ids, so no edge up to the last of those may move.
        self.body.remove_unused_edges(self.given_edges.last().map_or(0, |last| last.0 + 1));
        self.edges_by_vertices = EdgesByVertices::of(&self.body.edges);
        Ok(())
    }

    /// Of edges that take one path, the least by this key is kept. That is one whose id the caller
    /// has, or else the one whose curve is written most simply.
    fn merge_order(&self, edge: EdgeId) -> impl Ord + use<> {
        let is_given = self.given_edges.binary_search(&edge).is_ok();
        let complexity = match self.body[edge].curve.kind() {
            CurveKind::Line { .. } | CurveKind::Circle { .. } => 0,
            CurveKind::Offset { .. } | CurveKind::OnSurface { .. } => 2,
            _ => 1,
        };
        (!is_given, complexity, edge)
    }
}

/// The stretches of all open edges. Those of one edge are side by side, and in its order.
///
/// # Errors
/// If very many open edges pass through one vertex.
fn open_stretches(body: &Body) -> Result<Vec<Stretch>> {
    let adjacency = Adjacency::new(body);
    let ends = adjacency.open_edges().flat_map(|edge| [body[edge].start, body[edge].end]);
    let mut vertices: Vec<VertexId> = ends.collect();
    vertices.sort_unstable();
    vertices.dedup();
    let tree = PointTree::new(vertices.iter().map(|&vertex| body[vertex].into()));

    let mut stretches = Vec::new();
    let mut edges_through = vec![0; vertices.len()];
    for id in adjacency.open_edges() {
        let edge = &body[id];
        let mut cuts = Vec::new();
        for point in edge.curve.points_on(&tree, body.tolerance) {
            let vertex = vertices[point.index];
            if vertex == edge.start || vertex == edge.end {
                continue;
            }
            edges_through[point.index] += 1;
            if edges_through[point.index] > MAX_EDGES_THROUGH_VERTEX {
                return Err(crowded_vertex(body, vertex));
            }
            cuts.push(EdgeCut { edge: id, parameter: point.foot.parameter, vertex });
        }

        cuts.sort_by(|a, b| a.parameter.total_cmp(&b.parameter));
        stretches.extend(divide_edge(body, id, adjacency.users(id)[0].face, &cuts));
    }
    Ok(stretches)
}

fn crowded_vertex(body: &Body, vertex: VertexId) -> Error {
    let point = describe_point(body[vertex].into());
    Error::invalid(format!(
        "vertex {}, at {point}, is not manifold: the edges of over {MAX_EDGES_THROUGH_VERTEX} faces pass through it",
        vertex.0
    ))
}

/// The stretches of an edge between sorted cuts. A cut that would leave an empty one is skipped.
fn divide_edge(body: &Body, edge: EdgeId, face: FaceId, cuts: &[EdgeCut]) -> Vec<Stretch> {
    let curve = &body[edge].curve;
    let [mut from, last] = curve.range();
    let margin = PARAMETER_ROUNDING * width(curve.range());

    let mut stretches = Vec::with_capacity(cuts.len() + 1);
    let mut start = body[edge].start;
    for &EdgeCut { parameter, vertex: end, .. } in cuts {
        if from + margin < parameter && parameter < last - margin {
            stretches.push(Stretch {
                edge,
                face,
                curve: curve.part([from, parameter]),
                start,
                end,
            });
            from = parameter;
            start = end;
        }
    }
    let end = body[edge].end;
    stretches.push(Stretch { edge, face, curve: curve.part([from, last]), start, end });
    stretches
}

/// The sets of two or more stretches that take one path, as positions in `stretches`.
fn group_by_path(body: &Body, stretches: &[Stretch]) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..stretches.len()).collect();
    order.sort_by_key(|&index| stretches[index].vertices());

    let mut groups = Vec::new();
    for candidates in order.chunk_by(|&a, &b| stretches[a].vertices() == stretches[b].vertices()) {
        let mut paths: Vec<Vec<usize>> = Vec::new();
        for &index in candidates {
            let mut recent = paths.iter_mut().rev().take(MAX_EDGES_COMPARED);
            match recent.find(|path| can_join(body, &stretches[path[0]], &stretches[index])) {
                Some(path) => path.push(index),
                None => paths.push(vec![index]),
            }
        }
        groups.extend(paths.into_iter().filter(|path| path.len() > 1));
    }
    groups
}

/// Whether two stretches that have the same vertices are to become one edge.
fn can_join(body: &Body, first: &Stretch, second: &Stretch) -> bool {
    // A face meets itself only along a seam. Anywhere else, these are the sides of a thin spike.
    let surface = &body[first.face].surface;
    if first.face == second.face && surface.period(0).is_none() && surface.period(1).is_none() {
        return false;
    }
    first.curve.coincides_with(&second.curve, PATH_SLACK * body.tolerance)
}

/// Cuts edges so that each stretch of `groups` is a whole edge. Returns, for each stretch, the edge
/// that it is now part of.
fn cut_out_groups(
    body: &mut Body,
    stretches: &[Stretch],
    groups: &[Vec<usize>],
) -> Result<Vec<EdgeId>> {
    let mut is_grouped = vec![false; stretches.len()];
    for &index in groups.iter().flatten() {
        is_grouped[index] = true;
    }

    let continues_edge = |index: usize| stretches[index - 1].edge == stretches[index].edge;
    let after_cuts: Vec<usize> = (1..stretches.len())
        .filter(|&index| continues_edge(index) && (is_grouped[index - 1] || is_grouped[index]))
        .collect();
    let cut_before = |&index: &usize| {
        let Stretch { edge, ref curve, start, .. } = stretches[index];
        EdgeCut { edge, parameter: curve.range()[0], vertex: start }
    };
    let cuts: Vec<EdgeCut> = after_cuts.iter().map(cut_before).collect();
    let max_gap = IMAGE_SLACK * body.tolerance;
    let mut new_edges = after_cuts.into_iter().zip(body.cut_edges(&cuts, max_gap)?).peekable();

    let mut edges: Vec<EdgeId> = stretches.iter().map(|stretch| stretch.edge).collect();
    for index in (1..stretches.len()).filter(|&index| continues_edge(index)) {
        edges[index] = match new_edges.next_if(|&(after_cut, _)| after_cut == index) {
            Some((_, new_edge)) => new_edge,
            None => edges[index - 1],
        };
    }
    Ok(edges)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sheet(polygons: &[&[[f64; 2]]]) -> Body {
        let mut builder = BodyBuilder::new(1e-3).unwrap();
        for corners in polygons {
            let vertex = |&[x, y]: &[f64; 2]| builder.add_vertex([x, y, 0.0]).unwrap();
            let vertices: Vec<VertexId> = corners.iter().map(vertex).collect();
            builder.add_polygon(&vertices).unwrap();
        }
        builder.into_sheet().unwrap()
    }

    #[test]
    fn faces_are_still_valid_when_their_edges_have_been_cut() {
        let body = sheet(&[
            &[[0.0, 0.0], [3.0, 0.0], [0.0, 1.0]],
            &[[1.0, 9e-4], [2.0, -9e-4], [1.0, -1.0]],
        ]);
        assert_eq!(body.faces[0].loops[0].len(), 5);
        assert_eq!(Adjacency::new(&body).open_edges().count(), 6);
        for face in &body.faces {
            body.validate_face(face, body.tolerance).unwrap();
        }
    }

    #[test]
    fn the_sides_of_a_thin_spike_stay_apart() {
        let body = sheet(&[&[[0.0, 0.0], [2.0, 0.0], [1.0, 5e-4], [0.0, 1.0]]]);
        assert_eq!(Adjacency::new(&body).open_edges().count(), 4);
    }
}
