//! Grouping faces into shells, and orienting the faces of each shell alike.

use crate::shape::body::{Adjacency, EdgeUser};
use crate::shape::{Body, EdgeId, FaceId};

/// What [`orient_faces`] found.
pub(in crate::shape) struct Orientation {
    /// The sets of faces that are joined by edges, each in the order of the ids.
    pub shells: Vec<Vec<FaceId>>,
    /// An edge at which two faces cannot agree, because their shell has only one side.
    pub conflict: Option<EdgeId>,
}

/// Reverses faces so that each has its front on the same side as its neighbors. Of the two ways to
/// do that for a shell, it takes the one that reverses fewer faces, or else keeps the first face.
///
/// This is a breadth-first search across the edges that are used exactly twice.
pub(in crate::shape) fn orient_faces(body: &mut Body, adjacency: &Adjacency) -> Orientation {
    let mut search =
        Search { body, adjacency, is_opposed: vec![None; body.faces.len()], conflict: None };
    let mut shells = Vec::new();
    for index in 0..body.faces.len() {
        if search.is_opposed[index].is_none() {
            shells.push(search.shell_from(FaceId(index)));
        }
    }

    let Search { is_opposed, conflict, .. } = search;
    for shell in &shells {
        let opposed_count = shell.iter().filter(|face| is_opposed[face.0] == Some(true)).count();
        let are_most_opposed = 2 * opposed_count > shell.len();
        for face in shell {
            if is_opposed[face.0] != Some(are_most_opposed) {
                reverse_face(body, *face);
            }
        }
    }
    Orientation { shells, conflict }
}

/// Swaps the front and the back of a face. Its loops stay as they are.
pub(in crate::shape) fn reverse_face(body: &mut Body, face: FaceId) {
    let face = &mut body.faces[face.0];
    face.reversed = !face.reversed;
}

struct Search<'a> {
    body: &'a Body,
    adjacency: &'a Adjacency,
    /// For each face that has been reached, whether it disagrees with the first face of its shell.
    is_opposed: Vec<Option<bool>>,
    conflict: Option<EdgeId>,
}

impl Search<'_> {
    fn shell_from(&mut self, first: FaceId) -> Vec<FaceId> {
        self.is_opposed[first.0] = Some(false);

        // The list of the shell's faces is also the queue of the search.
        let mut shell = vec![first];
        let mut visited = 0;
        while let Some(&face) = shell.get(visited) {
            self.visit_neighbors(face, &mut shell);
            visited += 1;
        }
        shell.sort_unstable();
        shell
    }

    fn visit_neighbors(&mut self, face: FaceId, queue: &mut Vec<FaceId>) {
        let body = self.body;
        let is_face_opposed = self.is_opposed[face.0] == Some(true);
        for edge in body[face].edge_ids() {
            let [first, second] = self.adjacency.users(edge) else { continue };
            let neighbor = if first.face == face { second.face } else { first.face };
            let is_neighbor_opposed =
                if faces_agree(body, first, second) { is_face_opposed } else { !is_face_opposed };

            match self.is_opposed[neighbor.0] {
                None => {
                    self.is_opposed[neighbor.0] = Some(is_neighbor_opposed);
                    queue.push(neighbor);
                }
                Some(known) if known != is_neighbor_opposed => {
                    self.conflict.get_or_insert(edge);
                }
                Some(_) => {}
            }
        }
    }
}

/// Two faces agree if, as seen from their fronts, they run along their edge in opposite directions.
fn faces_agree(body: &Body, first: &EdgeUser, second: &EdgeUser) -> bool {
    let is_forward_from_front = |user: &EdgeUser| user.forward != body[user.face].reversed;
    is_forward_from_front(first) != is_forward_from_front(second)
}
