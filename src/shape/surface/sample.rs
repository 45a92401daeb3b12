//! Where to sample a surface, and the box that the samples give.

use super::{DEGREE, Domain, Surface, SurfaceKind};
use crate::math::{Bounds, Vec2};
use crate::shape::Curve;
use crate::shape::numeric::{breaks_within, divide, divide_by_step, fraction_of};

/// A span of an angle sweeps at most this many degrees, as does one of a circle.
const MAX_SPAN_DEGREES: f64 = 45.0;

/// The most spans of an angle. They are enough for eight turns, and bound the work on a wild range.
const MAX_ANGLE_SPANS: usize = 64;

/// The number of periods in which the breaks of a closed surface are repeated. They cover any range
/// that is up to two periods wide, wherever it starts.
const REPEATED_PERIODS: u32 = 3;

/// The grid of [`Surface::bounds_over`] has this many cells along each parameter. That puts a point
/// at each quarter of a full turn.
const BOUNDS_GRID_CELLS: usize = 4;

impl Surface {
    /// The values of one parameter that cut `range` into spans along which the surface is smooth
    /// and turns little. They run from the start of `range` to its end, so there are at least two.
    pub(in crate::shape) fn breaks(&self, axis: usize, range: [f64; 2]) -> Vec<f64> {
        use SurfaceKind::{
            Cone, Cylinder, Extruded, Nurbs, Offset, Plane, Revolved, Ruled, Sphere, Torus,
        };

        let is_v = axis == 1;
        match self.kind() {
            Plane { .. } => range.into(),
            Cylinder { .. } | Cone { .. } | Ruled { .. } | Extruded { .. } if is_v => range.into(),
            Cylinder { .. } | Cone { .. } | Sphere { .. } | Torus { .. } => {
                divide_by_step(range, MAX_SPAN_DEGREES, MAX_ANGLE_SPANS)
            }
            Revolved { .. } if is_v => {
                divide_by_step(range, MAX_SPAN_DEGREES * DEGREE, MAX_ANGLE_SPANS)
            }
            Revolved { curve, .. } => self.repeat_over(axis, range, &curve.breaks()),
            Extruded { curve, .. } => self.repeat_over(axis, range, &breaks_as_fractions(curve)),
            Ruled { first, second } => {
                let mut both = breaks_as_fractions(first);
                both.extend(breaks_as_fractions(second));
                both.sort_by(f64::total_cmp);
                self.repeat_over(axis, range, &both)
            }
            Nurbs(nurbs) => self.repeat_over(axis, range, nurbs.basis(axis).knots),
            Offset { base, .. } => base.breaks(axis, range),
        }
    }

    /// The breaks that the sorted `values` make in `range`. If the surface is closed along the
    /// parameter, the values repeat with each period.
    fn repeat_over(&self, axis: usize, range: [f64; 2], values: &[f64]) -> Vec<f64> {
        let Some(period) = self.period(axis) else {
            return breaks_within(range, values.iter().copied());
        };

        let first_period = ((range[0] - self.range()[axis][0]) / period).floor();
        let shifts = (0..REPEATED_PERIODS).map(|index| (first_period + f64::from(index)) * period);
        breaks_within(range, shifts.flat_map(|shift| values.iter().map(move |value| value + shift)))
    }

    /// The box of a coarse grid of points over `domain`. It gives the surface's rough size, and
    /// need not contain the surface.
    pub(in crate::shape) fn bounds_over(&self, [range_u, range_v]: Domain) -> Bounds {
        let mut bounds = Bounds::default();
        for u in divide(range_u, BOUNDS_GRID_CELLS) {
            for v in divide(range_v, BOUNDS_GRID_CELLS) {
                bounds = bounds.with(self.at(Vec2::new(u, v)));
            }
        }
        bounds
    }
}

/// A curve's breaks as fractions of its range, which is how a ruled or extruded surface follows it.
fn breaks_as_fractions(curve: &Curve) -> Vec<f64> {
    curve.breaks().into_iter().map(|parameter| fraction_of(curve.range(), parameter)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Placement;

    fn zigzag(sides: u32) -> Curve {
        Curve::polyline((0..=sides).map(|x| [f64::from(x), f64::from(x % 2), 0.0])).unwrap()
    }

    #[test]
    fn a_cylinder_has_breaks_round_it_but_not_along_it() {
        let cylinder = Surface::cylinder(Placement::IDENTITY, 1.0).unwrap();
        assert_eq!(cylinder.breaks(0, [10.0, 100.0]), [10.0, 55.0, 100.0]);
        assert_eq!(cylinder.breaks(1, [10.0, 100.0]), [10.0, 100.0]);
        assert_eq!(cylinder.breaks(0, [0.0, 1e30]).len(), MAX_ANGLE_SPANS + 1);
    }

    #[test]
    fn a_ruled_surface_has_the_breaks_of_both_curves() {
        let ruled = Surface::ruled(&zigzag(2), &zigzag(3));
        assert_eq!(ruled.breaks(0, [0.0, 1.0]), [0.0, 1.0 / 3.0, 0.5, 2.0 / 3.0, 1.0]);
    }

    #[test]
    fn the_breaks_of_a_closed_surface_repeat_across_the_seam() {
        let square = [[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
        let prism = Surface::extruded(&Curve::polygon(square).unwrap(), [0.0, 0.0, 1.0]).unwrap();
        assert_eq!(prism.breaks(0, [-5.3, -4.6]), [-5.3, -5.25, -5.0, -4.75, -4.6]);
    }
}
