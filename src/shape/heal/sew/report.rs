//! What sewing returns: the sewn shape, where it leaks, and what was left out.

use std::fmt::{self, Display};

use crate::shape::body::describe_point;
use crate::shape::{Attributes, Curve, Shape};

/// The result of [`SewOptions::sew`](super::SewOptions::sew).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sewing {
    /// The shape, with one body for each solid and each open shell.
    pub shape: Shape,
    /// The edges that have a face on only one side. Those of a part are listed once, where its
    /// first instance puts them.
    pub open_edges: Vec<OpenEdge>,
    /// The faces that are not in `shape`.
    pub removed_faces: Vec<RemovedFace>,
    /// The widest gap between two edges that were joined.
    pub widest_gap: f64,
}

/// An edge that sewing found no partner for. It prints as one line for a user.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OpenEdge {
    /// Its path, in the coordinates of the whole shape.
    pub curve: Curve,
    /// The attributes of its face. Their `source` is the face's DE number.
    pub face: Attributes,
    /// The point of the edge at which `gap` is measured.
    pub point: [f64; 3],
    /// How far the nearest open edge of another face is, where that is farthest. It is `None` if no
    /// other face has an open edge.
    pub gap: Option<f64>,
}

/// A face that sewing left out. It prints as one line for a user.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RemovedFace {
    /// Its attributes. Their `source` is its DE number.
    pub face: Attributes,
    /// Why it was left out.
    pub reason: RemovalReason,
}

/// Why sewing left a face out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RemovalReason {
    /// Another face covers the same place.
    Duplicate,
    /// It is narrower than the gaps around it, so its neighbors were joined to each other.
    Sliver,
}

impl Display for OpenEdge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let point = describe_point(self.point.into());
        write!(f, "{} has an open edge at {point}", self.face.describe_face())?;
        match self.gap {
            Some(gap) => write!(f, "; the nearest other one is {gap:.3e} away"),
            None => Ok(()),
        }
    }
}

impl Display for RemovedFace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match self.reason {
            RemovalReason::Duplicate => "it repeats another face",
            RemovalReason::Sliver => "it is narrower than the gaps around it",
        };
        write!(f, "{} is left out: {reason}", self.face.describe_face())
    }
}
