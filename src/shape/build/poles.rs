//! Poles: the lines of parameter space that are one point in space, such as the apex of a cone.
//!
//! A curve may pass through a pole midway. In parameter space it then runs up to the pole, along
//! it, and away again, and only the whole loop can say which way along. So the curve is cut at the
//! pole before it is projected, and the loop is then closed as at any other pole. An edge may be
//! shared, and must stay whole, so its parts are joined again afterwards.

use super::pieces::Piece;
use crate::math::{Bounds, Vec2, Vec3};
use crate::shape::curve::CurveFoot;
use crate::shape::numeric::{divide, lerp};
use crate::shape::surface::uv_with;
use crate::shape::{Curve, Surface, SurfaceKind};

/// How wide a pole may be in space, as a multiple of the gap that the caller overlooks. The control
/// points that should coincide there are often a little apart.
pub(super) const POLE_WIDTH: f64 = 8.0;

/// A surface must somewhere be this many times wider than at a pole. Otherwise a thin rod in a
/// sloppy file would be a pole from end to end.
const MIN_WIDENING: f64 = 50.0;

/// The fractions of a parameter's range at which the width of a surface is sampled. They leave out
/// the end, which on a closed surface is the start again.
const WIDTH_SAMPLES: [f64; 4] = [0.0, 0.3, 0.55, 0.8];

/// The fraction of the way along a pole at which it is evaluated. Any will do, and this one is on
/// no seam or likely knot.
const POLE_SAMPLE: f64 = 0.37;

/// When the topology of a whole face is decided, the gap that is overlooked at a pole is at least
/// this fraction of the surface's size. That allows for control points with about six digits.
const MIN_RELATIVE_SLACK: f64 = 1e-6;

/// If `uv` is on a pole, returns the parameter that runs along it, and so has no effect there.
/// `slack` is the gap in space that the caller overlooks.
pub(super) fn pole_axis(surface: &Surface, uv: Vec2, slack: f64) -> Option<usize> {
    if let SurfaceKind::Plane { .. } = surface.kind() {
        return None;
    }
    (0..2).find(|&axis| {
        let width_here = iso_line_size(surface, axis, uv[1 - axis]);
        let is_far_wider =
            |level: f64| iso_line_size(surface, axis, level) > MIN_WIDENING * width_here;
        width_here <= POLE_WIDTH * slack
            && divide(surface.finite_range()[1 - axis], 2).any(is_far_wider)
    })
}

/// How far a point moves in space as `axis` goes through its range, with the other parameter at
/// `level`.
fn iso_line_size(surface: &Surface, axis: usize, level: f64) -> f64 {
    let range = surface.finite_range()[axis];
    let points =
        WIDTH_SAMPLES.map(|fraction| surface.at(uv_with(axis, lerp(range, fraction), level)));
    Bounds::from_iter(points).diagonal()
}

/// Whether there is a pole along `axis` at the start, and at the end, of the other parameter.
pub(super) fn has_poles_along(surface: &Surface, axis: usize, tolerance: f64) -> [bool; 2] {
    let size = surface.bounds_over(surface.finite_range()).diagonal();
    let slack = tolerance.max(MIN_RELATIVE_SLACK * size);
    poles_along(surface, axis, slack).map(|pole| pole.is_some())
}

/// The points of the poles along `axis`, at the start and at the end of the other parameter.
fn poles_along(surface: &Surface, axis: usize, slack: f64) -> [Option<Vec3>; 2] {
    let sample = lerp(surface.finite_range()[axis], POLE_SAMPLE);
    surface.range()[1 - axis].map(|end| {
        let uv = uv_with(axis, sample, end);
        let is_pole = end.is_finite() && pole_axis(surface, uv, slack) == Some(axis);
        is_pole.then(|| surface.at(uv))
    })
}

/// Cuts each piece that is to be projected wherever it passes through a pole.
pub(in crate::shape) fn cut_at_poles(
    surface: &Surface,
    pieces: Vec<Piece>,
    tolerance: f64,
) -> Vec<Piece> {
    if !pieces.iter().any(|piece| piece.is_projected) {
        return pieces;
    }
    let poles = [0, 1].map(|axis| poles_along(surface, axis, tolerance));
    let poles: Vec<Vec3> = poles.into_iter().flatten().flatten().collect();

    let mut cut_pieces = Vec::with_capacity(pieces.len());
    for piece in pieces {
        let mut parts = match &piece.curve {
            Some(curve) if piece.is_projected => parts_between_poles(curve, &poles, tolerance),
            _ => Vec::new(),
        };
        if parts.len() < 2 {
            cut_pieces.push(piece);
            continue;
        }

        if !piece.forward {
            parts.reverse();
        }
        for (index, part) in parts.into_iter().enumerate() {
            let [first, last] = part.ends();
            let [start, end] = if piece.forward { [first, last] } else { [last, first] };
            cut_pieces.push(Piece {
                start,
                end,
                curve: Some(part),
                parameter_curve: None,
                continues_edge: index > 0 && piece.edge.is_some(),
                ..piece
            });
        }
    }
    cut_pieces
}

/// Cuts a curve at most once for each pole in each part, so a second pass through a pole is missed.
fn parts_between_poles(curve: &Curve, poles: &[Vec3], tolerance: f64) -> Vec<Curve> {
    let mut parts = vec![curve.clone()];
    for &pole in poles {
        parts = parts.into_iter().flat_map(|part| cut_at_pole(part, pole, tolerance)).collect();
    }
    parts
}

fn cut_at_pole(curve: Curve, pole: Vec3, tolerance: f64) -> Vec<Curve> {
    // A curve that ends on the pole is nearest to it there, and needs no cut.
    if curve.ends().iter().any(|end| end.distance(pole) <= POLE_WIDTH * tolerance) {
        return vec![curve];
    }
    let CurveFoot { parameter, distance } = curve.project_point(pole);
    let [start, end] = curve.range();
    if distance <= tolerance && start < parameter && parameter < end {
        vec![curve.part([start, parameter]), curve.part([parameter, end])]
    } else {
        vec![curve]
    }
}

/// Makes one piece again of each edge that [`cut_at_poles`] has cut. Its parameter curve then
/// includes the run along the pole.
pub(super) fn rejoin_edges(mut pieces: Vec<Piece>) -> Vec<Piece> {
    if !pieces.iter().any(|piece| piece.continues_edge) {
        return pieces;
    }
    // Unwrapping the loop may have moved its start into the middle of an edge.
    let start = pieces.iter().position(|piece| piece.edge.is_some() && !piece.continues_edge);
    pieces.rotate_left(start.unwrap_or(0));

    let mut joined: Vec<Piece> = Vec::with_capacity(pieces.len());
    for piece in pieces {
        if piece.continues_edge
            && let Some(first_part) = joined.iter().rposition(|other| other.edge == piece.edge)
        {
            let earlier =
                joined[first_part..].iter().filter_map(|part| part.parameter_curve.clone());
            let path = Curve::composite_unchecked(earlier.chain(piece.parameter_curve).collect());
            joined.truncate(first_part + 1);
            joined[first_part].parameter_curve = Some(path);
            joined[first_part].end = piece.end;
        } else {
            joined.push(piece);
        }
    }
    joined
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Placement;

    #[test]
    fn a_sphere_has_poles_along_u_at_both_ends_of_v() {
        let sphere = Surface::sphere(Placement::IDENTITY, 2.0).unwrap();
        assert_eq!(pole_axis(&sphere, Vec2::new(10.0, 90.0), 1e-6), Some(0));
        assert_eq!(pole_axis(&sphere, Vec2::new(10.0, 89.0), 1e-6), None);
        assert_eq!(has_poles_along(&sphere, 0, 1e-6), [true, true]);
        assert_eq!(has_poles_along(&sphere, 1, 1e-6), [false, false]);
    }

    #[test]
    fn a_rod_that_is_thinner_than_the_slack_has_no_pole() {
        let rod = Surface::cylinder(Placement::IDENTITY, 1e-4).unwrap();
        assert_eq!(pole_axis(&rod, Vec2::ZERO, 1e-3), None);
    }
}
