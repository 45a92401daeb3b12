//! Cutting a profile's curves so that no side wraps far round the solid.
//!
//! Swept solids are slender. A mesher that takes its element size from the whole part, as Gmsh does
//! by default, collapses a face that goes all or half the way round a thin tube. Edges along the
//! tube hold the mesh open.

use std::f64::consts::FRAC_PI_2;

use super::leg::tangent_at;
use crate::shape::numeric::{divide, spans};
use crate::shape::{Curve, Profile};

/// The most parts that a smooth piece is cut into, however much it winds.
const MAX_PARTS: usize = 4;

/// A piece may turn by this fraction of a quarter turn too much without getting another part. So a
/// rounded corner of a little over a right angle stays whole.
const TURN_SLACK: f64 = 0.2;

/// The same profile, with each smooth piece cut into equal ranges: one for each quarter turn.
pub(super) fn in_quarters(profile: &Profile) -> Profile {
    let mut quartered = profile.clone();
    for curve in &mut quartered.loops {
        let parts = curve.smooth_pieces().iter().flat_map(cut).collect();
        *curve = Curve::composite_unchecked(parts);
    }
    quartered
}

fn cut(piece: &Curve) -> Vec<Curve> {
    let count = (total_turn(piece) / FRAC_PI_2 - TURN_SLACK).ceil() as usize;
    let breaks: Vec<f64> = divide(piece.range(), count.clamp(1, MAX_PARTS)).collect();
    spans(&breaks).map(|span| piece.part(span)).collect()
}

/// The angle through which the tangent turns, to either side, in radians.
fn total_turn(piece: &Curve) -> f64 {
    let parameters = piece.sample_parameters();
    let tangents: Vec<_> = parameters.iter().map(|&at| tangent_at(piece, at)).collect();
    let angles = tangents.windows(2).map(|pair| pair[0].angle_to(pair[1]));
    angles.sum()
}
