//! The distances between things that should meet, as values for a driver to judge.

use std::fmt;

use super::pieces::Piece;
use crate::math::Vec3;
use crate::shape::Curve;
use crate::shape::body::describe_point;

/// A distance in space that exact geometry would not have. It prints as a message.
pub(in crate::shape) struct Gap<'a> {
    pub width: f64,
    pub kind: GapKind<'a>,
}

pub(in crate::shape) enum GapKind<'a> {
    /// Between a piece's curve in space and the image of its parameter curve.
    BetweenCurves(&'a Piece),
    /// Between a piece and the surface.
    OffSurface(&'a Piece),
    /// Between the end of one piece and the start of the next.
    AtJoint { before: &'a Piece, after: &'a Piece },
}

impl fmt::Display for Gap<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.width;
        match self.kind {
            GapKind::BetweenCurves(piece) => {
                write!(f, "the two curves of {} are {width:.3e} apart", piece.name())
            }
            GapKind::OffSurface(piece) => {
                write!(f, "{} is off the surface by {width:.3e}", piece.name())
            }
            GapKind::AtJoint { before, after } => {
                let ends = if before.name() == after.name() {
                    format!("the ends of {}", before.name())
                } else {
                    format!("{} and {}", before.name(), after.name())
                };
                let point = describe_point(before.end);
                write!(
                    f,
                    "a loop is open: there is a gap of {width:.3e} between {ends}, at {point}"
                )
            }
        }
    }
}

/// How far a curve's ends are from the two points where they belong, for each way that the curve
/// could run. Each distance is that of the worse end.
#[derive(Clone, Copy)]
pub(in crate::shape) struct EndGaps {
    pub forward: f64,
    pub backward: f64,
}

impl EndGaps {
    pub fn between([start, end]: [Vec3; 2], [first, last]: [Vec3; 2]) -> Self {
        Self {
            forward: start.distance(first).max(end.distance(last)),
            backward: end.distance(first).max(start.distance(last)),
        }
    }

    /// The gap that is left when the curve runs the better way.
    pub fn least(self) -> f64 {
        self.forward.min(self.backward)
    }

    /// Reverses the curve that was measured if it does not fit as it is, and that more than halves
    /// the gap. A closed curve fits alike both ways, and so keeps its direction.
    pub fn orient(self, curve: Curve, tolerance: f64) -> Curve {
        let is_backward = self.forward > tolerance && self.backward < self.forward / 2.0;
        if is_backward { curve.reversed() } else { curve }
    }
}
