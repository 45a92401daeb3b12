//! A stretch of an open edge, and the distance between two.

use crate::math::Vec3;
use crate::shape::body::Adjacency;
use crate::shape::curve::CurveFoot;
use crate::shape::numeric::lerp;
use crate::shape::numeric::tolerance::OFF_CENTER;
use crate::shape::{Body, Curve, EdgeId, FaceId};

/// The fractions of a curve at which it is compared with another. The middle comes first, since two
/// paths between the same ends differ most there.
const PROBES: [f64; 5] = [0.5, 0.1, 0.3, 0.7, 0.9];

/// A probe needs no projection if the other curve, at the same fraction, is within this fraction of
/// the tolerance. Most files give both faces of an edge the same curve.
const SAME_POINT: f64 = 0.1;

/// The use of an edge that has only one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Border {
    pub edge: EdgeId,
    pub face: FaceId,
    pub loop_index: usize,
    /// Its position in the loop.
    pub use_index: usize,
}

/// An open edge, or a part of one.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub border: Border,
    /// The edge's curve, with the range of this part.
    pub curve: Curve,
    pub ends: [Vec3; 2],
    /// Its point at [`OFF_CENTER`].
    pub inner_point: Vec3,
}

/// How two curves lie along each other.
#[derive(Clone, Copy, Debug)]
pub(super) struct Alignment {
    pub runs_alike: bool,
    /// The widest gap between them.
    pub gap: f64,
}

impl Stretch {
    /// One for each open edge of a body, in the order of the faces and their loops.
    pub fn of_open_edges(body: &Body) -> Vec<Self> {
        let adjacency = Adjacency::new(body);
        let mut stretches = Vec::new();
        for (face_index, face) in body.faces.iter().enumerate() {
            for (loop_index, edge_uses) in face.loops.iter().enumerate() {
                for (use_index, edge_use) in edge_uses.iter().enumerate() {
                    if let Some(edge) = edge_use.edge
                        && adjacency.users(edge).len() == 1
                    {
                        let face = FaceId(face_index);
                        let border = Border { edge, face, loop_index, use_index };
                        stretches.push(Self::new(border, body[edge].curve.clone()));
                    }
                }
            }
        }
        stretches
    }

    fn new(border: Border, curve: Curve) -> Self {
        Self { border, ends: curve.ends(), inner_point: curve.at_fraction(OFF_CENTER), curve }
    }

    /// The stretch of the same edge between two of its parameters.
    pub fn with_range(&self, range: [f64; 2]) -> Self {
        Self::new(self.border, self.curve.part(range))
    }

    /// A lower bound of its length.
    pub fn rough_length(&self) -> f64 {
        self.ends.iter().map(|end| end.distance(self.inner_point)).sum()
    }

    /// The middle between its ends. Two stretches that are aligned have it in about one place.
    pub fn anchor(&self) -> Vec3 {
        self.ends[0].midpoint(self.ends[1])
    }

    /// As [`align`].
    pub fn align(&self, other: &Self, tolerance: f64) -> Option<Alignment> {
        align((&self.curve, self.ends), (&other.curve, other.ends), tolerance)
    }
}

/// Compares two curves, each given with its ends. Returns `None` unless they have the same ends and
/// take the same path, to within `tolerance`.
///
/// The gap is the two-sided (Hausdorff) distance, as far as the [`PROBES`] show.
pub(super) fn align(
    (first, first_ends): (&Curve, [Vec3; 2]),
    (second, [start, end]): (&Curve, [Vec3; 2]),
    tolerance: f64,
) -> Option<Alignment> {
    let gap_to =
        |[from, to]: [Vec3; 2]| first_ends[0].distance(from).max(first_ends[1].distance(to));
    let gap_alike = gap_to([start, end]);
    let gap_opposed = gap_to([end, start]);
    let mut alignment =
        Alignment { runs_alike: gap_alike < gap_opposed, gap: gap_alike.min(gap_opposed) };
    if alignment.gap > tolerance || alignment.gap.is_nan() {
        return None;
    }
    if first.as_line().is_some() && second.as_line().is_some() {
        return Some(alignment);
    }

    let feet = project_probes(first, second, alignment.runs_alike, tolerance)?;
    if gap_alike.max(gap_opposed) <= tolerance {
        // The ends of a closed curve tell nothing, so the order of two inner points decides.
        let [_, _, early, late, _] = feet;
        alignment.runs_alike = early.parameter < late.parameter;
    }
    let return_feet = project_probes(second, first, alignment.runs_alike, tolerance)?;

    for foot in feet.into_iter().chain(return_feet) {
        alignment.gap = alignment.gap.max(foot.distance);
    }
    Some(alignment)
}

/// The feet on `onto` of the probes of `curve`, or `None` if one is beyond the tolerance.
fn project_probes(
    curve: &Curve,
    onto: &Curve,
    runs_alike: bool,
    tolerance: f64,
) -> Option<[CurveFoot; PROBES.len()]> {
    let mut feet = [CurveFoot { parameter: 0.0, distance: 0.0 }; PROBES.len()];
    for (foot, fraction) in feet.iter_mut().zip(PROBES) {
        let seed = lerp(onto.range(), if runs_alike { fraction } else { 1.0 - fraction });
        *foot = project(onto, curve.at_fraction(fraction), seed, tolerance);
        if foot.distance > tolerance || foot.distance.is_nan() {
            return None;
        }
    }
    Some(feet)
}

/// The foot of `point` on `curve`. The whole curve is searched only if `seed` leads to no foot that
/// is within the tolerance.
pub(super) fn project(curve: &Curve, point: Vec3, seed: f64, tolerance: f64) -> CurveFoot {
    let at_seed = CurveFoot { parameter: seed, distance: curve.at(seed).distance(point) };
    if at_seed.distance <= SAME_POINT * tolerance {
        return at_seed;
    }
    let near_seed = curve.project_near(point, seed);
    if near_seed.distance <= tolerance { near_seed } else { curve.project_point(point) }
}
