//! Measuring, reversing and moving one loop in parameter space.

use super::EdgeUse;
use crate::math::{Bounds, Placement, Vec2};
use crate::shape::{Curve, Surface};

/// The box of samples of a loop in parameter space. The loop may leave it by a little.
pub(in crate::shape) fn loop_bounds(edge_uses: &[EdgeUse]) -> Bounds {
    let boxes = edge_uses.iter().map(|edge_use| edge_use.parameter_curve.bounds());
    boxes.fold(Bounds::default(), Bounds::union)
}

/// The signed area of a loop in parameter space, which is positive if it runs counter-clockwise.
///
/// This is the shoelace formula on samples of the curves. It is exact for straight sides, and
/// otherwise good only for telling a direction or comparing sizes.
pub(in crate::shape) fn loop_area(edge_uses: &[EdgeUse]) -> f64 {
    // Measuring from a point of the loop avoids cancellation, and makes the closing term zero.
    let origin = edge_uses[0].start_uv();
    let mut previous = Vec2::ZERO;
    let mut doubled_area = 0.0;
    let mut add_corner = |uv: Vec2| {
        let corner = uv - origin;
        doubled_area += previous.perp_dot(corner);
        previous = corner;
    };

    for EdgeUse { parameter_curve: curve, .. } in edge_uses {
        if let Some([start, end]) = curve.as_line() {
            add_corner(start.xy());
            add_corner(end.xy());
        } else {
            for parameter in curve.sample_parameters() {
                add_corner(curve.at(parameter).xy());
            }
        }
    }
    doubled_area / 2.0
}

/// The same loop, run in the opposite direction from the same first vertex.
pub(in crate::shape) fn reversed_loop(edge_uses: &[EdgeUse]) -> Vec<EdgeUse> {
    let reverse = |(index, edge_use): (usize, &EdgeUse)| EdgeUse {
        edge: edge_use.edge,
        forward: !edge_use.forward,
        vertex: edge_uses[(index + 1) % edge_uses.len()].vertex,
        parameter_curve: edge_use.parameter_curve.reversed(),
    };
    edge_uses.iter().enumerate().rev().map(reverse).collect()
}

/// A parameter curve, moved by `shift`.
pub(in crate::shape) fn shifted(parameter_curve: &Curve, shift: Vec2) -> Curve {
    parameter_curve.transformed(&Placement::translation(shift.extend(0.0).into()))
}

/// Moves edge uses in parameter space. They keep their place in space if `shift` is whole periods.
pub(in crate::shape) fn shift_loop(edge_uses: &mut [EdgeUse], shift: Vec2) {
    for edge_use in edge_uses {
        edge_use.parameter_curve = shifted(&edge_use.parameter_curve, shift);
    }
}

/// Shifts a loop by whole periods of a closed surface, to bring its middle nearest to `target`.
pub(in crate::shape) fn shift_loop_towards(
    surface: &Surface,
    edge_uses: &mut [EdgeUse],
    target: Vec2,
) {
    if surface.period(0).is_none() && surface.period(1).is_none() {
        return;
    }
    let offset = target - loop_bounds(edge_uses).center().xy();
    let shift = [0, 1].map(|axis| match surface.period(axis) {
        Some(period) => (offset[axis] / period).round() * period,
        None => 0.0,
    });
    shift_loop(edge_uses, shift.into());
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::shape::body::fixtures::{assert_near, rectangle, round_hole};

    #[test]
    fn the_sign_of_the_area_gives_the_direction() {
        // So far from the origin, a plain shoelace sum would lose every digit.
        let far_away = rectangle([1e12, 1e12], [1e12 + 3.0, 1e12 + 2.0]);
        assert_eq!(loop_area(&far_away), 6.0);
        assert_eq!(loop_area(&reversed_loop(&far_away)), -6.0);
        assert_near(loop_area(&round_hole([5.0, 5.0], 1.0)), -PI, 0.1);
    }

    #[test]
    fn a_loop_moves_only_by_whole_periods() {
        let cylinder = Surface::cylinder(Placement::IDENTITY, 1.0).unwrap();
        let mut edge_uses = rectangle([730.0, 0.0], [750.0, 1.0]);
        shift_loop_towards(&cylinder, &mut edge_uses, Vec2::new(180.0, 900.0));
        assert_eq!(edge_uses[0].start_uv(), Vec2::new(10.0, 0.0));
    }
}
