//! Which ends of loose pieces meet.
//!
//! This is single-linkage clustering: two ends are in one cluster if steps of at most the tolerance
//! lead from one to the other, by way of other ends. So the order of the pieces does not matter.

use super::Piece;
use crate::error::{Error, Result};
use crate::math::{Bounds, Vec3};
use crate::shape::body::describe_point;
use crate::shape::numeric::BoxTree;

/// The most ends that may be near one end. It keeps the work linear.
const MAX_NEIGHBORS: usize = 256;

/// The widest cluster, in tolerances. It has room for a short piece with a gap on each side. In a
/// wider one, the pieces that are left out would be a part of the shape.
const MAX_CLUSTER_WIDTH: f64 = 6.0;

/// An error lists no more pieces than this.
const MAX_PIECES_NAMED: usize = 6;

/// An end of a piece: twice the piece's position for its start, and one more for its other end.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct End(usize);

impl End {
    pub fn start_of(piece: usize) -> Self {
        Self(2 * piece)
    }

    pub fn piece(self) -> usize {
        self.0 / 2
    }

    pub fn is_start(self) -> bool {
        self == Self::start_of(self.piece())
    }

    /// The other end of the same piece.
    pub fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// How some pieces are joined.
pub(super) struct Joints {
    /// For each end, the one that it meets.
    partners: Vec<Option<End>>,
    /// For each piece, whether it lies within one joint.
    is_left_out: Vec<bool>,
}

impl Joints {
    /// # Errors
    /// If there is a branch, or a cluster that is too wide or too crowded.
    pub fn find(pieces: &[Piece], tolerance: f64) -> Result<Self> {
        let mut clusters = Clusters::new(pieces, tolerance);
        let mut joints =
            Self { partners: vec![None; 2 * pieces.len()], is_left_out: vec![false; pieces.len()] };

        // A closed piece meets only itself, whatever else ends there.
        for (position, piece) in pieces.iter().enumerate() {
            if piece.is_closed(tolerance) {
                let start = End::start_of(position);
                joints.connect(start, start.opposite());
                clusters.seed_of[start.0] = Some(start);
                clusters.seed_of[start.opposite().0] = Some(start);
            }
        }

        for seed in (0..2 * pieces.len()).map(End) {
            if clusters.seed_of[seed.0].is_some() {
                continue;
            }
            let mut ends = clusters.grow(seed)?;
            for &end in &ends {
                let is_inside = clusters.seed_of[end.opposite().0] == Some(seed);
                if is_inside && pieces[end.piece()].is_short(tolerance) {
                    joints.is_left_out[end.piece()] = true;
                }
            }

            ends.retain(|end| !joints.is_left_out(end.piece()));
            match ends[..] {
                [] | [_] => {}
                [first, second] => joints.connect(first, second),
                _ => return Err(clusters.branch(&ends)),
            }
        }
        Ok(joints)
    }

    pub fn partner(&self, end: End) -> Option<End> {
        self.partners[end.0]
    }

    pub fn is_left_out(&self, piece: usize) -> bool {
        self.is_left_out[piece]
    }

    fn connect(&mut self, first: End, second: End) {
        self.partners[first.0] = Some(second);
        self.partners[second.0] = Some(first);
    }
}

/// The search for clusters of ends.
struct Clusters<'a> {
    pieces: &'a [Piece],
    tolerance: f64,
    /// The place of each end.
    points: Vec<Vec3>,
    tree: BoxTree,
    /// For each end that is in a cluster already, the end from which that was grown.
    seed_of: Vec<Option<End>>,
}

impl<'a> Clusters<'a> {
    fn new(pieces: &'a [Piece], tolerance: f64) -> Self {
        let points: Vec<Vec3> = pieces.iter().flat_map(|piece| piece.curve.ends()).collect();
        let tree = BoxTree::new(points.iter().copied().map(Bounds::of_point));
        Self { pieces, tolerance, seed_of: vec![None; points.len()], points, tree }
    }

    /// The cluster of `seed`, by breadth-first search.
    fn grow(&mut self, seed: End) -> Result<Vec<End>> {
        self.seed_of[seed.0] = Some(seed);
        let mut cluster = vec![seed];
        let mut bounds = Bounds::default();

        let mut visited = 0;
        while let Some(&end) = cluster.get(visited) {
            let point = self.points[end.0];
            let neighbors = self.tree.overlapping(&Bounds::of_point(point).padded(self.tolerance));
            let is_crowded = neighbors.len() > MAX_NEIGHBORS;
            for other in neighbors {
                let is_near = point.distance(self.points[other]) <= self.tolerance;
                if is_near && self.seed_of[other].is_none() {
                    self.seed_of[other] = Some(seed);
                    cluster.push(End(other));
                }
            }

            bounds = bounds.with(point);
            if is_crowded || bounds.diagonal() > MAX_CLUSTER_WIDTH * self.tolerance {
                return Err(self.overgrown(cluster));
            }
            visited += 1;
        }
        Ok(cluster)
    }

    /// The error for a cluster that is too wide or too crowded to be one joint.
    fn overgrown(&self, mut ends: Vec<End>) -> Error {
        let place = describe_point(self.points[ends[0].0]);
        let names = self.name_pieces(&ends);
        ends.retain(|end| !self.pieces[end.piece()].is_short(self.tolerance));
        if ends.len() > 2 {
            return self.branch(&ends);
        }
        Error::invalid(format!(
            "pieces {names}, near {place}, are too short to be put in order; use a smaller tolerance"
        ))
        .in_field("tolerance")
    }

    fn branch(&self, ends: &[End]) -> Error {
        let place = describe_point(self.points[ends[0].0]);
        let names = self.name_pieces(ends);
        Error::invalid(format!("the chain branches at {place}, where pieces {names} meet"))
            .in_field("curves")
    }

    /// Lists the pieces of some ends, as in `1, 4 and 7`.
    fn name_pieces(&self, ends: &[End]) -> String {
        let mut indices: Vec<usize> =
            ends.iter().map(|end| self.pieces[end.piece()].index).collect();
        indices.sort_unstable();
        indices.dedup();

        let mut names: Vec<String> =
            indices.iter().take(MAX_PIECES_NAMED).map(usize::to_string).collect();
        if indices.len() > names.len() {
            names.push(format!("{} more", indices.len() - names.len()));
        }
        match &names[..] {
            [earlier @ .., last] if !earlier.is_empty() => {
                format!("{} and {last}", earlier.join(", "))
            }
            _ => names.concat(),
        }
    }
}
