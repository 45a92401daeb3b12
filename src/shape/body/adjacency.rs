//! Which faces and loops use each edge.

use std::ops::Range;

use super::{Body, EdgeId, Face, FaceId};
use crate::shape::numeric::DisjointSets;

/// One use of an edge, as seen from the edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::shape) struct EdgeUser {
    pub face: FaceId,
    /// The loop's position in [`Face::loops`].
    pub loop_index: usize,
    /// Whether the loop runs the way the edge does.
    pub forward: bool,
}

/// The users of each edge of a body. An open edge has one. A manifold edge has two, and those of a
/// seam are the same loop.
///
/// It describes the body as it was when it was made. Code that changes the loops must record the
/// change here, or make a new one.
pub(in crate::shape) struct Adjacency {
    /// The users of all edges, with those of each edge side by side.
    users: Vec<EdgeUser>,
    /// For each edge, its part of `users`.
    ranges: Vec<Range<usize>>,
}

impl Body {
    /// For each of [`Body::edges`], the faces that meet there, in the order of their ids.
    ///
    /// An edge of a solid has two, and one on the border of a sheet has one. A seam lists its face
    /// twice, and an edge that no face uses has none. Each call goes through the whole body.
    ///
    /// ```
    /// let points = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    /// let faces = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]];
    /// let body = iges::shape::Body::from_mesh(&points, faces)?;
    /// assert!(body.edge_faces().iter().all(|faces| faces.len() == 2));
    /// # Ok::<(), iges::Error>(())
    /// ```
    pub fn edge_faces(&self) -> Vec<Vec<FaceId>> {
        let adjacency = Adjacency::new(self);
        let faces_at = |edge| adjacency.users(edge).iter().map(|user| user.face).collect();
        adjacency.edges().map(faces_at).collect()
    }

    /// The sets of faces that are joined by edges.
    pub(in crate::shape) fn connected_faces(&self) -> DisjointSets {
        let mut sets = DisjointSets::new(self.faces.len());
        let mut first_users = vec![None; self.edges.len()];
        for (index, face) in self.faces.iter().enumerate() {
            for edge in face.edge_ids() {
                sets.join(index, *first_users[edge.0].get_or_insert(index));
            }
        }
        sets
    }
}

impl Adjacency {
    /// Groups the edge uses by edge. This is a counting sort, so it takes linear time.
    pub fn new(body: &Body) -> Self {
        let mut counts = vec![0; body.edges.len()];
        for edge in body.faces.iter().flat_map(Face::edge_ids) {
            counts[edge.0] += 1;
        }

        // Each range starts empty, with room to grow to its count.
        let mut ranges = Vec::with_capacity(counts.len());
        let mut total = 0;
        for count in counts {
            ranges.push(total..total);
            total += count;
        }

        let placeholder = EdgeUser { face: FaceId(0), loop_index: 0, forward: true };
        let mut users = vec![placeholder; total];
        for (face_index, face) in body.faces.iter().enumerate() {
            for (loop_index, edge_uses) in face.loops.iter().enumerate() {
                for edge_use in edge_uses {
                    let Some(edge) = edge_use.edge else { continue };
                    let face = FaceId(face_index);
                    let range = &mut ranges[edge.0];
                    users[range.end] = EdgeUser { face, loop_index, forward: edge_use.forward };
                    range.end += 1;
                }
            }
        }
        Self { users, ranges }
    }

    /// The users of `edge`, in the order of the faces and then of their loops.
    pub fn users(&self, edge: EdgeId) -> &[EdgeUser] {
        &self.users[self.ranges[edge.0].clone()]
    }

    /// The edges that are used only once, and so lie on the border of a sheet.
    pub fn open_edges(&self) -> impl Iterator<Item = EdgeId> {
        self.edges().filter(|&edge| self.users(edge).len() == 1)
    }

    /// The edges that are used more than twice.
    pub fn non_manifold_edges(&self) -> impl Iterator<Item = EdgeId> {
        self.edges().filter(|&edge| self.users(edge).len() > 2)
    }

    /// Records that the new edge `second` was split off `first`, and so has the same users.
    pub fn record_split(&mut self, first: EdgeId, second: EdgeId) {
        let users = self.users(first).to_vec();
        self.record_new_edge(second, &users);
    }

    /// Records that the new edge `seam` has joined the first two loops of a face into one. `face`
    /// is the result.
    pub fn record_seam(&mut self, seam: EdgeId, id: FaceId, face: &Face) {
        let mut old_edges: Vec<EdgeId> = face.edge_ids().filter(|&edge| edge != seam).collect();
        old_edges.sort_unstable();
        old_edges.dedup();
        for edge in old_edges {
            let users = &mut self.users[self.ranges[edge.0].clone()];
            for user in users.iter_mut().filter(|user| user.face == id) {
                user.loop_index = user.loop_index.saturating_sub(1);
            }
        }

        let users = [true, false].map(|forward| EdgeUser { face: id, loop_index: 0, forward });
        self.record_new_edge(seam, &users);
    }

    /// Any other edges that the body has gained before `edge` are taken to be unused.
    fn record_new_edge(&mut self, edge: EdgeId, users: &[EdgeUser]) {
        let start = self.users.len();
        self.users.extend_from_slice(users);
        self.ranges.resize(edge.0, 0..0);
        self.ranges.push(start..self.users.len());
    }

    fn edges(&self) -> impl Iterator<Item = EdgeId> {
        (0..self.ranges.len()).map(EdgeId)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Vec3;
    use crate::shape::body::fixtures::flat_face;
    use crate::shape::{Curve, Edge, EdgeUse, VertexId};

    /// A body with no real geometry. Each face lists its loops, and each loop its edges, with
    /// whether it runs forward along each.
    fn body_of(edge_count: usize, faces: &[&[&[(usize, bool)]]]) -> Body {
        let line = Curve::line_unchecked(Vec3::ZERO, Vec3::X);
        let vertex = VertexId(0);
        let make_use = |&(edge, forward): &(usize, bool)| EdgeUse {
            edge: Some(EdgeId(edge)),
            forward,
            vertex,
            parameter_curve: line.clone(),
        };
        let make_face = |loops: &&[&[(usize, bool)]]| {
            flat_face(loops.iter().map(|uses| uses.iter().map(make_use).collect()).collect())
        };
        Body {
            edges: vec![Edge { curve: line.clone(), start: vertex, end: vertex }; edge_count],
            faces: faces.iter().map(make_face).collect(),
            ..Body::default()
        }
    }

    fn user(face: usize, loop_index: usize, forward: bool) -> EdgeUser {
        EdgeUser { face: FaceId(face), loop_index, forward }
    }

    #[test]
    fn users_come_in_the_order_of_faces_and_loops() {
        let body = body_of(
            4,
            &[&[&[(3, true)], &[(1, false), (0, true)]], &[&[(1, true), (3, false), (3, true)]]],
        );
        let adjacency = Adjacency::new(&body);
        assert_eq!(adjacency.users(EdgeId(1)), [user(0, 1, false), user(1, 0, true)]);
        assert_eq!(adjacency.users(EdgeId(2)), []);
        assert_eq!(adjacency.open_edges().collect::<Vec<_>>(), [EdgeId(0)]);
        assert_eq!(adjacency.non_manifold_edges().collect::<Vec<_>>(), [EdgeId(3)]);
    }

    #[test]
    fn recorded_changes_match_a_fresh_count() {
        // A tube with a hole, and a lid. Edge 1 is split, edge 4 is left unused, and 5 is the seam.
        let before = body_of(3, &[&[&[(0, true)], &[(1, false)], &[(2, true)]], &[&[(1, true)]]]);
        let outer_loop = [(0, true), (5, true), (3, false), (1, false), (5, false)];
        let after = body_of(6, &[&[&outer_loop, &[(2, true)]], &[&[(1, true), (3, true)]]]);

        let mut recorded = Adjacency::new(&before);
        recorded.record_split(EdgeId(1), EdgeId(3));
        recorded.record_seam(EdgeId(5), FaceId(0), &after.faces[0]);

        let fresh = Adjacency::new(&after);
        for edge in fresh.edges() {
            assert_eq!(recorded.users(edge), fresh.users(edge), "{edge:?}");
        }
    }
}
