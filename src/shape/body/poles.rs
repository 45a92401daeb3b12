//! Loops that pass through a pole in the middle of a curve.
//!
//! In parameter space such a curve runs up to the pole, along it, and away again, and only the
//! whole loop can say which way along. So the curve is cut at the pole before it is projected, and
//! the loop is then closed as at any other pole. An edge may be shared, and must stay whole, so its
//! parts are joined again afterwards.

use super::ring::{POLE, Piece, pole_axis};
use crate::math::Vec3;
use crate::shape::numeric::lerp;
use crate::shape::surface::along;
use crate::shape::{Curve, Surface};

/// The poles along `axis`, at the start and at the end of the other parameter.
pub(super) fn poles_along(surface: &Surface, axis: usize, slack: f64) -> [Option<Vec3>; 2] {
    // Any value of the idle parameter will do, and this one is on no seam or likely knot.
    let idle = lerp(surface.window()[axis], 0.37);
    surface.range()[1 - axis].map(|end| {
        let uv = along(axis, idle, end);
        (end.is_finite() && pole_axis(surface, uv, slack) == Some(axis)).then(|| surface.at(uv))
    })
}

/// Cuts each piece that still lacks its parameter curve wherever it passes through a pole.
pub(super) fn cut_at_poles(surface: &Surface, pieces: Vec<Piece>, tolerance: f64) -> Vec<Piece> {
    if !pieces.iter().any(|piece| piece.is_traced) {
        return pieces;
    }
    let poles = [0, 1].map(|axis| poles_along(surface, axis, tolerance));
    let poles: Vec<Vec3> = poles.into_iter().flatten().flatten().collect();

    let mut cut = Vec::with_capacity(pieces.len());
    for piece in pieces {
        let mut parts = match &piece.curve {
            Some(curve) if piece.is_traced => parts_between_poles(curve, &poles, tolerance),
            _ => Vec::new(),
        };
        if parts.len() < 2 {
            cut.push(piece);
            continue;
        }
        if !piece.forward {
            parts.reverse();
        }
        for (at, part) in parts.into_iter().enumerate() {
            let [start, end] = part.ends();
            cut.push(Piece {
                ends: if piece.forward { [start, end] } else { [end, start] },
                curve: Some(part),
                parameter_curve: None,
                continues_edge: at > 0 && piece.edge.is_some(),
                ..piece
            });
        }
    }
    cut
}

fn parts_between_poles(curve: &Curve, poles: &[Vec3], tolerance: f64) -> Vec<Curve> {
    let mut parts = vec![curve.clone()];
    for &pole in poles {
        let cut = |part: Curve| {
            // A curve that ends on the pole is nearest to it there, and needs no cut.
            if part.ends().iter().any(|end| end.distance(pole) <= POLE * tolerance) {
                return vec![part];
            }
            let [(parameter, distance)] = part.nearest([pole]);
            let [start, end] = part.range();
            if distance <= tolerance && start < parameter && parameter < end {
                vec![part.part([start, parameter]), part.part([parameter, end])]
            } else {
                vec![part]
            }
        };
        parts = parts.into_iter().flat_map(cut).collect();
    }
    parts
}

/// Makes one piece again of each edge that was cut. Its parameter curve takes in the run along the pole.
pub(super) fn rejoin_edges(mut pieces: Vec<Piece>) -> Vec<Piece> {
    if !pieces.iter().any(|piece| piece.continues_edge) {
        return pieces;
    }
    // Closing the loop may have moved its start into the middle of an edge.
    let start = pieces.iter().position(|piece| piece.edge.is_some() && !piece.continues_edge);
    pieces.rotate_left(start.unwrap_or(0));

    let mut joined: Vec<Piece> = Vec::with_capacity(pieces.len());
    for piece in pieces {
        let earlier_part = || joined.iter().rposition(|earlier| earlier.edge == piece.edge);
        let Some(first_part) = piece.continues_edge.then(earlier_part).flatten() else {
            joined.push(piece);
            continue;
        };
        let mut paths: Vec<Curve> = Vec::new();
        paths.extend(joined[first_part..].iter().filter_map(|part| part.parameter_curve.clone()));
        paths.extend(piece.parameter_curve);
        joined.truncate(first_part + 1);
        joined[first_part].parameter_curve = Some(Curve::chain(paths));
        joined[first_part].ends[1] = piece.ends[1];
    }
    joined
}
