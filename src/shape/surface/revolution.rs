//! Cylinders, cones, spheres, tori and revolved surfaces, all seen as a curve turned about an axis.

use super::{DEGREE, Domain, Surface, SurfaceKind, affine};
use crate::math::{Placement, Vec3};
use crate::shape::numeric::tolerance::PARAMETER_ROUNDING;
use crate::shape::numeric::width;
use crate::shape::{Curve, CurveKind};

/// A part of a surface, as `generatrix` turned about the z axis of `frame`.
pub(in crate::shape) struct Revolution {
    pub frame: Placement,
    /// The generatrix, in the frame's coordinates and cut to the part.
    pub generatrix: Curve,
    /// The range of the turn, in radians. It does not decrease.
    pub angles: [f64; 2],
    /// The affine map from the surface's u and v to the curve's parameter and the angle.
    pub parameter_map: Placement,
}

impl Surface {
    /// The part over `domain`, as a revolution.
    ///
    /// Returns `None` for a kind of surface that is not round. It does so too if `domain` reaches
    /// beyond the ends of a generatrix, unless that is a line or a circle, which can be extended.
    pub(in crate::shape) fn to_revolution(&self, domain: Domain) -> Option<Revolution> {
        let [range_u, range_v] = domain;
        match self.kind() {
            SurfaceKind::Cylinder { frame, radius } => {
                Some(Revolution::of_cone(frame, *radius, 0.0, domain))
            }
            SurfaceKind::Cone { frame, radius, semi_angle } => {
                Some(Revolution::of_cone(frame, *radius, semi_angle.tan(), domain))
            }
            SurfaceKind::Sphere { frame, radius } => {
                let meridian = arc_in_xz_plane(0.0, *radius, range_v);
                let map = affine([[0.0, DEGREE, 0.0], [DEGREE, 0.0, 0.0]]);
                Some(Revolution::new(frame, meridian, map, domain))
            }
            SurfaceKind::Torus { frame, major_radius, minor_radius } => {
                let meridian = arc_in_xz_plane(*major_radius, *minor_radius, range_u);
                let map = affine([[DEGREE, 0.0, 0.0], [0.0, -DEGREE, 0.0]]);
                Some(Revolution::new(frame, meridian, map, domain))
            }
            SurfaceKind::Revolved { frame, curve } => {
                let can_extend =
                    matches!(curve.kind(), CurveKind::Line { .. } | CurveKind::Circle { .. });
                if !can_extend && reaches_beyond(range_u, curve.range()) {
                    return None;
                }
                Some(Revolution::new(frame, curve.part(range_u), Placement::IDENTITY, domain))
            }
            _ => None,
        }
    }
}

impl Revolution {
    fn new(
        frame: &Placement,
        generatrix: Curve,
        parameter_map: Placement,
        [range_u, range_v]: Domain,
    ) -> Self {
        let [_, first, _] = parameter_map.apply([range_u[0], range_v[0], 0.0]);
        let [_, last, _] = parameter_map.apply([range_u[1], range_v[1], 0.0]);
        Self {
            frame: *frame,
            generatrix,
            angles: [first.min(last), first.max(last)],
            parameter_map,
        }
    }

    /// A cone whose radius grows by `taper` with each unit of height, or a cylinder if that is 0.
    fn of_cone(frame: &Placement, radius: f64, taper: f64, domain: Domain) -> Self {
        // The domain of a parallel has no height, and the map must not divide by zero.
        let [_, range_v] = domain;
        let heights = if width(range_v) > 0.0 { range_v } else { [range_v[0], range_v[0] + 1.0] };

        // At the apex, rounding could make the radius negative.
        let on_side = |height: f64| Vec3::new((radius + taper * height).max(0.0), 0.0, height);
        let side = Curve::line_unchecked(on_side(heights[0]), on_side(heights[1]));

        let line_parameter = [0.0, 1.0 / width(heights), -heights[0] / width(heights)];
        let angle = [DEGREE, 0.0, 0.0];
        Self::new(frame, side, affine([line_parameter, angle]), domain)
    }
}

/// The arc about a point of the x axis, between two angles in degrees from that axis towards z.
fn arc_in_xz_plane(center_x: f64, radius: f64, degrees: [f64; 2]) -> Curve {
    let frame = Placement::from_axes([Vec3::X, Vec3::Z, Vec3::NEG_Y, Vec3::X * center_x]);
    Curve::new(CurveKind::Circle { frame, radius }, degrees.map(|angle| angle * DEGREE))
}

/// Whether `range` goes past an end of `limits` by more than rounding.
fn reaches_beyond(range: [f64; 2], limits: [f64; 2]) -> bool {
    let rounding = PARAMETER_ROUNDING * width(limits);
    range[0] < limits[0] - rounding || range[1] > limits[1] + rounding
}
