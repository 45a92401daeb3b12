//! The NURBS sides along any leg.
//!
//! A point of a side is the section's pose applied to a point of the profile, which is linear in
//! the pose. So only the pose is fitted, as a spline of matrices, and each of its control poses
//! gives a row of control points. The sides are exact across the profile, and share their borders.
//!
//! The spline is piecewise quintic, by adaptive interpolation: a piece that strays is cut in two,
//! at a break of the path if it holds one. At the default tolerance, a cubic would need about
//! three times the rows. The error is sampled, at several probes and in each span of the path.

use std::f64::consts::PI;

use super::motion::Motion;
use super::path_error;
use super::section::{Section, blend, turn_between};
use crate::error::Result;
use crate::math::{Placement, Vec3};
use crate::shape::body::describe_point;
use crate::shape::numeric::{Spline, fraction_of, lerp, spans, width};
use crate::shape::{FaceBuilder, NurbsSurface, Surface};

const DEGREE: usize = 5;

/// The fractions of a piece at which it takes the true pose. The close pair at each end all but
/// fixes the derivative there, which the path could give only through its curvature.
const NODES: [f64; DEGREE + 1] = [0.0, 0.001, 0.375, 0.625, 0.999, 1.0];

/// The fractions of a piece at which it is compared with the true pose. The error of a smooth
/// motion peaks near the first three.
const PROBES: [f64; 5] = [0.5, 0.19, 0.81, 0.08, 0.92];

/// The fractions of the tolerance that go to the fit, to smoothing its joints, and to a profile
/// that has no exact NURBS form. They leave some for the error between the probes.
const FIT_SHARE: f64 = 0.5;
const JOINT_SHARE: f64 = 0.15;
const PROFILE_SHARE: f64 = 0.2;

/// How often a span of the path may be halved. Each halving divides the error of a smooth motion
/// by 64, so only noise or a tear gets this far.
const MAX_HALVINGS: usize = 16;

/// A leg is cut into faces that turn by at most about this many radians, and have at most this many
/// pieces. Receivers integrate and mesh a long coil poorly as one face.
const MAX_FACE_TURN: f64 = PI;
const MAX_FACE_PIECES: usize = 32;

/// A Bézier curve of poses over a part of the leg.
struct Piece {
    range: [f64; 2],
    poses: [Placement; DEGREE + 1],
}

pub(super) fn along_curve(motion: &Motion, section: &Section) -> Result<Vec<FaceBuilder>> {
    let mut fitter = Fitter { motion, section, pieces: Vec::new() };
    fitter.fit(&motion.leg.curve.breaks(), 0)?;
    let pieces = fitter.pieces;

    let mut profiles = Vec::with_capacity(section.pieces.len());
    let profile_tolerance = PROFILE_SHARE * section.tolerance;
    for piece in &section.pieces {
        profiles.push(piece.try_to_nurbs(profile_tolerance)?.0);
    }

    let mut faces = Vec::new();
    let face_count = face_count(motion, pieces.len());
    let first_piece = |face: usize| face * pieces.len() / face_count;
    for face in 0..face_count {
        let spline = join(&pieces[first_piece(face)..first_piece(face + 1)], section);
        faces.extend(profiles.iter().map(|profile| FaceBuilder::new(spline.surface(profile))));
    }
    Ok(faces)
}

/// Into how many faces a leg is cut along its length.
fn face_count(motion: &Motion, piece_count: usize) -> usize {
    let steps = motion.leg.stations.windows(2);
    let turn: f64 = steps.map(|pair| turn_between(&pair[0].frame(), &pair[1].frame())).sum();
    let by_turn = (turn / MAX_FACE_TURN).ceil() as usize;
    by_turn.max(piece_count.div_ceil(MAX_FACE_PIECES)).min(piece_count)
}

struct Fitter<'a> {
    motion: &'a Motion,
    section: &'a Section,
    pieces: Vec<Piece>,
}

impl Fitter<'_> {
    /// Adds pieces from the first of `breaks` to the last. `halvings` counts the cuts so far that
    /// were inside a span of the path.
    fn fit(&mut self, breaks: &[f64], halvings: usize) -> Result<()> {
        let range = [breaks[0], breaks[breaks.len() - 1]];
        let piece = Piece::through(range, NODES.map(|node| self.motion.pose_at(lerp(range, node))));

        let limit = FIT_SHARE * self.section.tolerance;
        let Some(miss) = self.first_miss(&piece, breaks, limit) else {
            self.pieces.push(piece);
            return Ok(());
        };

        if breaks.len() > 2 {
            let middle = breaks.len() / 2;
            self.fit(&breaks[..=middle], 0)?;
            return self.fit(&breaks[middle..], 0);
        }

        let middle = lerp(range, 0.5);
        if halvings == MAX_HALVINGS {
            let point = describe_point(self.motion.leg.curve.at(middle));
            return Err(path_error(format!(
                "near {point}, the nearest fit of the sides is {miss:.3e} away where {limit:.1e} is needed; allow the profile a wider tolerance"
            )));
        }
        self.fit(&[range[0], middle], halvings + 1)?;
        self.fit(&[middle, range[1]], halvings + 1)
    }

    /// The first distance between `piece` and the true motion that is found to be over `limit`.
    fn first_miss(&self, piece: &Piece, breaks: &[f64], limit: f64) -> Option<f64> {
        let probes = PROBES.into_iter().map(|fraction| lerp(piece.range, fraction));
        // The path's own ripple is largest in the middle of a span, and its tangent's to one side.
        let in_spans =
            spans(breaks).flat_map(|span| [PROBES[0], PROBES[1]].map(|at| lerp(span, at)));
        let mut distances = probes.chain(in_spans).map(|parameter| {
            self.section.distance(&piece.pose_at(parameter), &self.motion.pose_at(parameter))
        });
        distances.find(|distance| *distance > limit || distance.is_nan())
    }
}

impl Piece {
    /// The piece that has these poses at [`NODES`].
    fn through(range: [f64; 2], poses: [Placement; DEGREE + 1]) -> Self {
        let columns = [0, 1, 2, 3].map(|axis| interpolate(poses.map(|pose| pose.axes()[axis])));
        let control_pose = |index: usize| Placement::from_axes(columns.map(|column| column[index]));
        Self { range, poses: std::array::from_fn(control_pose) }
    }

    /// This is de Casteljau's algorithm.
    fn pose_at(&self, parameter: f64) -> Placement {
        let fraction = fraction_of(self.range, parameter);
        let mut poses = self.poses;
        for count in (1..=DEGREE).rev() {
            for index in 0..count {
                poses[index] = blend(&poses[index], &poses[index + 1], fraction);
            }
        }
        poses[0]
    }
}

/// The Bézier control points of the polynomial that has `values` at [`NODES`].
///
/// This takes Newton's divided differences, and sums his form by Horner's rule in the Bernstein
/// basis.
fn interpolate(values: [Vec3; DEGREE + 1]) -> [Vec3; DEGREE + 1] {
    let mut differences = values;
    for order in 1..=DEGREE {
        for index in (order..=DEGREE).rev() {
            let step = NODES[index] - NODES[index - order];
            differences[index] = (differences[index] - differences[index - 1]) / step;
        }
    }

    let mut points = [Vec3::ZERO; DEGREE + 1];
    points[0] = differences[DEGREE];
    for degree in 1..=DEGREE {
        // Multiply by `t - node`, which raises the degree, and add the next difference.
        let node = NODES[DEGREE - degree];
        for index in (0..=degree).rev() {
            let fraction = index as f64 / degree as f64;
            let before = points[index.saturating_sub(1)];
            let product =
                before * (fraction * (1.0 - node)) - points[index] * ((1.0 - fraction) * node);
            points[index] = product + differences[DEGREE - degree];
        }
    }
    points[DEGREE] = values[DEGREE];
    points
}

/// A B-spline whose control points are poses.
struct PoseSpline {
    knots: Vec<f64>,
    poses: Vec<Placement>,
}

/// Joins pieces into a spline over 0 to 1. At each joint one knot is removed, which makes the
/// derivative continuous, unless that would move the sides too far.
fn join(pieces: &[Piece], section: &Section) -> PoseSpline {
    let range = [pieces[0].range[0], pieces[pieces.len() - 1].range[1]];
    let mut knots = vec![0.0; DEGREE + 1];
    let mut poses = pieces[0].poses.to_vec();

    for pair in pieces.windows(2) {
        let [before, after] = [&pair[0], &pair[1]];
        let fraction = width(before.range) / (width(before.range) + width(after.range));
        let smooth_joint = blend(&before.poses[DEGREE - 1], &after.poses[1], fraction);

        knots.extend([fraction_of(range, after.range[0]); DEGREE]);
        if section.distance(&smooth_joint, &after.poses[0]) <= JOINT_SHARE * section.tolerance {
            knots.pop();
            poses.pop();
        }
        poses.extend(&after.poses[1..]);
    }
    knots.extend([1.0; DEGREE + 1]);
    PoseSpline { knots, poses }
}

impl PoseSpline {
    /// The surface that a piece of the section sweeps, with u across the path and v along it.
    fn surface(&self, profile: &Spline) -> Surface {
        let rows: Vec<Spline> =
            self.poses.iter().map(|pose| profile.clone().transformed(pose)).collect();
        Surface::from_nurbs(NurbsSurface::from_rows(&rows, DEGREE, self.knots.clone()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_have_their_bernstein_coefficients() {
        let points = interpolate(NODES.map(|t| Vec3::new(1.0, t, t.powi(5))));
        for (index, point) in points.into_iter().enumerate() {
            let last = if index == DEGREE { 1.0 } else { 0.0 };
            assert!(point.distance(Vec3::new(1.0, index as f64 / 5.0, last)) < 1e-12);
        }
    }
}
