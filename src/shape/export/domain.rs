//! Chooses the part of a face's surface that is written, and whether it needs an outer loop.

use crate::math::Bounds;
use crate::shape::numeric::width;
use crate::shape::surface::Domain;
use crate::shape::{EdgeUse, Face, Surface, SurfaceKind};

/// Two parameters are the same if they are within this fraction of their range, which is rounding.
const SAME_PARAMETER: f64 = 1e-12;

/// The limits on how far a loop may pass the end of its surface's range and still count as inside,
/// as fractions of the loop's extent. Between them, the body's tolerance decides. The lower limit
/// allows for rounding, and the upper one holds where the surface barely moves, as near a pole.
const MIN_OVERSHOOT: f64 = 1e-9;
const MAX_OVERSHOOT: f64 = 1e-3;

/// The ranges of u and v over which a face's surface is written.
pub(super) fn written_domain(face: &Face, tolerance: f64) -> Domain {
    let curve_boxes = face.loops[0].iter().map(|edge_use| edge_use.parameter_curve.tight_bounds());
    let loop_box = curve_boxes.fold(Bounds::default(), Bounds::union);
    let [_, derivatives @ ..] = face.surface.evaluate(loop_box.center().xy());

    [0, 1].map(|axis| {
        let parameter_tolerance = tolerance / derivatives[axis].length();
        written_range(&face.surface, axis, loop_box.range(axis), parameter_tolerance)
    })
}

/// The range of one parameter to write, for an outer loop that covers the range `used`. `tolerance`
/// is in the unit of that parameter.
fn written_range(surface: &Surface, axis: usize, used: [f64; 2], tolerance: f64) -> [f64; 2] {
    let whole = surface.range()[axis];
    let overshoot = tolerance.min(MAX_OVERSHOOT * width(used)).max(MIN_OVERSHOOT * width(used));
    let is_inside = used[0] >= whole[0] - overshoot && used[1] <= whole[1] + overshoot;
    let is_analytic = surface.analytic_frame().is_some();

    // A free-form surface is kept whole if it can be.
    if is_inside && !is_analytic && width(whole).is_finite() {
        return whole;
    }

    // A loop that crosses the seam of a closed surface gets up to one period, from where it starts.
    if !is_inside && let Some(period) = surface.period(axis) {
        return [used[0], used[1].min(used[0] + period)];
    }

    // Beyond its poles a round surface makes no sense. Any other goes on as far as the loop does.
    let is_plane = matches!(surface.kind(), SurfaceKind::Plane { .. });
    let is_clipped = is_analytic && (is_inside || !is_plane);
    let overlap = [used[0].max(whole[0]), used[1].min(whole[1])];
    if is_clipped && overlap[0] < overlap[1] { overlap } else { used }
}

/// Whether a trimmed surface (144) leaves out the face's outer loop. It does if that loop is the
/// border of `domain`, and the face is either a NURBS surface with no holes or closed both ways.
///
/// The outer loop of a face that is closed both ways, such as a whole torus, is all seams, and
/// readers lose it. Open CASCADE 8 then gives the face no area, and Gmsh cannot mesh it. Holes are
/// no reason to write such a loop.
pub(super) fn omits_outer_loop(face: &Face, domain: Domain) -> bool {
    let covers_period = |axis: usize| {
        let period = face.surface.period(axis);
        period.is_some_and(|period| width(domain[axis]) >= period * (1.0 - SAME_PARAMETER))
    };
    let is_closed_both_ways = covers_period(0) && covers_period(1);
    let is_nurbs_without_holes =
        matches!(face.surface.kind(), SurfaceKind::Nurbs(_)) && face.loops.len() == 1;

    (is_nurbs_without_holes || is_closed_both_ways)
        && face.loops[0].iter().all(|edge_use| runs_along_border(edge_use, domain))
}

/// Whether the parameter curve is a line on one of the four sides of `domain`.
fn runs_along_border(edge_use: &EdgeUse, domain: Domain) -> bool {
    let Some([start, end]) = edge_use.parameter_curve.as_line() else {
        return false;
    };
    (0..2).any(|axis| {
        let rounding = SAME_PARAMETER * width(domain[axis]);
        let is_at_side = domain[axis].iter().any(|side| (side - start[axis]).abs() <= rounding);
        start[axis] == end[axis] && is_at_side
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Placement;
    use crate::shape::{Body, Curve, FaceBuilder};

    fn sphere() -> Surface {
        Surface::sphere(Placement::IDENTITY, 1.0).unwrap()
    }

    /// A free-form surface whose u runs from 0 to 1.
    fn extrusion() -> Surface {
        let line = Curve::line([0.0; 3], [1.0, 0.0, 0.0]).unwrap();
        Surface::extruded(&line, [0.0, 1.0, 0.0]).unwrap()
    }

    #[test]
    fn a_free_form_surface_is_whole_unless_the_loop_leaves_it() {
        assert_eq!(written_range(&extrusion(), 0, [0.2, 0.6], 1e-6), [0.0, 1.0]);
        assert_eq!(written_range(&extrusion(), 0, [0.2, 1.0 + 1e-7], 1e-6), [0.0, 1.0]);
        assert_eq!(written_range(&extrusion(), 0, [0.2, 1.1], 1e-6), [0.2, 1.1]);
        assert_eq!(written_range(&extrusion(), 0, [0.2, 1.1], f64::INFINITY), [0.2, 1.1]);
    }

    #[test]
    fn a_sphere_goes_on_past_its_seam_but_not_past_its_pole() {
        assert_eq!(written_range(&sphere(), 0, [300.0, 400.0], 1e-6), [300.0, 400.0]);
        assert_eq!(written_range(&sphere(), 0, [300.0, 661.0], 1e-6), [300.0, 660.0]);
        assert_eq!(written_range(&sphere(), 1, [10.0, 91.0], 1e-6), [10.0, 90.0]);
    }

    #[test]
    fn a_whole_torus_omits_its_outer_loop_and_a_whole_sphere_does_not() {
        let omits = |surface: Surface| {
            let body = Body::from_face(FaceBuilder::new(surface), 1e-6).unwrap();
            let face = &body.faces()[0];
            omits_outer_loop(face, written_domain(face, 1e-6))
        };
        assert!(omits(Surface::torus(Placement::IDENTITY, 5.0, 1.0).unwrap()));
        assert!(!omits(sphere()));
    }
}
