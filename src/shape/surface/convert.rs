//! The conversion of any surface to a NURBS surface.
//!
//! A surface that is swept by a line or by a rotation is built from the spline of its curve, and is
//! exact if that is. The others are fitted with bicubic patches.

use super::{Domain, Revolution, Surface, SurfaceKind};
use crate::error::Result;
use crate::math::{Placement, UnitArc, Vec2, Vec3, Vec4};
use crate::shape::curve::Converted;
use crate::shape::numeric::tolerance::PARAMETER_ROUNDING;
use crate::shape::numeric::{
    Bicubic, Fit, MAX_DEGREE, Reparameterization, Spline, breaks_within, fit_surface, lerp, spans,
    width,
};
use crate::shape::require::require;
use crate::shape::{Curve, NurbsSurface};

/// A part of a surface, as a NURBS surface over the same ranges.
pub(in crate::shape) struct Patch {
    pub nurbs: NurbsSurface,
    /// For u and for v, the map from the surface's parameter to that of `nurbs`.
    pub reparameterizations: [Reparameterization; 2],
}

impl From<NurbsSurface> for Patch {
    fn from(nurbs: NurbsSurface) -> Self {
        Self { nurbs, reparameterizations: Default::default() }
    }
}

impl Patch {
    /// The patch that is straight along v, between the rows that `row_at` gives at the two ends of
    /// `range_v`. Those rows must have the same knots.
    fn ruled(
        range_v: [f64; 2],
        row_at: impl Fn(f64) -> Spline,
        reparameterization_u: Reparameterization,
    ) -> Self {
        let [start, end] = range_v;
        let nurbs = NurbsSurface::from_rows(&range_v.map(row_at), 1, vec![start, start, end, end]);
        Self { nurbs, reparameterizations: [reparameterization_u, Reparameterization::default()] }
    }
}

impl Surface {
    /// The same surface as a NURBS surface, over the same ranges.
    ///
    /// Three cases are approximated to within `tolerance`: an offset, a surface made from a curve
    /// that has no exact form, and one that is ruled between unlike conics. The rest are converted
    /// exactly. Along a conic, a parameter inside its range may give another point than it did
    /// before.
    ///
    /// # Errors
    /// If a range is infinite; [trim](Surface::trimmed) the surface first. Or if no fit meets the
    /// tolerance, and the error then gives the distance that was reached.
    pub fn to_nurbs(&self, tolerance: f64) -> Result<NurbsSurface> {
        require(self.is_bounded(), "range", || {
            "the surface is infinite; trim it first".to_owned()
        })?;
        let patch = self.to_patch(self.range(), tolerance).require_within(tolerance)?;
        Ok(patch.nurbs)
    }

    /// Converts the part over `domain`, which must be finite. On a closed surface, it may cross the
    /// seam.
    pub(in crate::shape) fn to_patch(&self, domain: Domain, tolerance: f64) -> Fit<Patch> {
        let constructed = match self.kind() {
            SurfaceKind::Plane { .. } => Some(Fit::exact(self.plane_patch(domain))),
            SurfaceKind::Nurbs(nurbs) => Some(Fit::exact(self.nurbs_patch(nurbs, domain))),
            SurfaceKind::Extruded { curve, vector } => {
                Some(self.extruded_patch(curve, Vec3::from(*vector), domain, tolerance))
            }
            SurfaceKind::Ruled { first, second } => {
                self.ruled_patch([first, second], domain, tolerance)
            }
            SurfaceKind::Cylinder { .. }
            | SurfaceKind::Cone { .. }
            | SurfaceKind::Sphere { .. }
            | SurfaceKind::Torus { .. }
            | SurfaceKind::Revolved { .. } => {
                self.to_revolution(domain).map(|revolution| revolution.patch(domain, tolerance))
            }
            SurfaceKind::Offset { .. } => None,
        };
        constructed.unwrap_or_else(|| self.fit_nurbs(domain, tolerance).map(Patch::from))
    }

    /// Fits a bicubic surface that has the same parameters as this one.
    pub(super) fn fit_nurbs(&self, domain: Domain, tolerance: f64) -> Fit<NurbsSurface> {
        let breaks = [0, 1].map(|axis| self.breaks(axis, domain[axis]));
        fit_surface(breaks, |uv| self.at(uv), tolerance)
            .map(|Bicubic { knots_u, along_v }| NurbsSurface { degree_u: 3, knots_u, along_v })
    }

    fn plane_patch(&self, [range_u, range_v]: Domain) -> Patch {
        let row_at = |v: f64| {
            let corners = range_u.map(|u| self.at(Vec2::new(u, v)).extend(1.0));
            Spline::bezier(range_u, 1, corners.into())
        };
        Patch::ruled(range_v, row_at, Reparameterization::default())
    }

    fn nurbs_patch(&self, nurbs: &NurbsSurface, domain: Domain) -> Patch {
        let cut = |axis: usize, spline: Spline| {
            if self.period(axis).is_some() {
                // The period is the surface's range, which may be less than that of its knots.
                spline.part(self.range()[axis]).periodic_part(domain[axis])
            } else {
                spline.part(domain[axis])
            }
        };
        Patch::from(nurbs.clone().map(cut))
    }

    fn extruded_patch(
        &self,
        curve: &Curve,
        vector: Vec3,
        [range_u, range_v]: Domain,
        tolerance: f64,
    ) -> Fit<Patch> {
        self.rail_to_spline(curve, range_u, tolerance).map(|(rail, reparameterization)| {
            let row_at =
                |v: f64| rail.clone().transformed(&Placement::translation((vector * v).into()));
            Patch::ruled(range_v, row_at, reparameterization)
        })
    }

    /// Returns `None` if conversion changes the parameters of the two rails in different ways,
    /// since the rulings would then join other points. It does so too if the degree would be too
    /// high.
    fn ruled_patch(
        &self,
        rails: [&Curve; 2],
        [range_u, range_v]: Domain,
        tolerance: f64,
    ) -> Option<Fit<Patch>> {
        let [first, second] = rails.map(|rail| self.rail_to_spline(rail, range_u, tolerance / 2.0));
        let deviation = first.deviation.max(second.deviation);
        let (first, reparameterization) = first.value;
        let (second, second_reparameterization) = second.value;
        if !reparameterization.matches(&second_reparameterization) {
            return None;
        }

        let [first, second] = make_compatible(&first, &second)?;
        let row_at = |v: f64| {
            let pairs = first.points.iter().zip(&second.points);
            let points = pairs.map(|(start, end)| start.lerp(*end, v)).collect();
            Spline { points, ..first.clone() }
        };
        Some(Fit { value: Patch::ruled(range_v, row_at, reparameterization), deviation })
    }

    /// Converts the part over `range_u` of a rail, which is a curve that a ruled or extruded
    /// surface follows along u. The spline's range is `range_u`.
    fn rail_to_spline(&self, rail: &Curve, range_u: [f64; 2], tolerance: f64) -> Fit<Converted> {
        let part = self.part_of_rail(rail, range_u);
        part.to_spline(tolerance).map(|(spline, reparameterization)| {
            (
                spline.with_range(range_u),
                reparameterization.with_range_mapped(part.range(), range_u),
            )
        })
    }

    /// The part of a rail over `range_u`, where u is a fraction of the rail's range. On a closed
    /// surface, `range_u` may start in any period and cross the seam once.
    fn part_of_rail(&self, rail: &Curve, range_u: [f64; 2]) -> Curve {
        let part_over = |range: [f64; 2]| rail.part(range.map(|u| lerp(rail.range(), u)));
        if self.period(0).is_none() {
            return part_over(range_u);
        }

        // A start that is on the seam but for rounding goes to the start of the period, not its
        // end.
        let start = range_u[0] - (range_u[0] + PARAMETER_ROUNDING).floor();
        let end = start + width(range_u);
        if end > 1.0 + PARAMETER_ROUNDING {
            let before_seam = part_over([start, 1.0]);
            let after_seam = part_over([0.0, (end - 1.0).min(1.0)]);
            Curve::composite_unchecked(vec![before_seam, after_seam])
        } else {
            part_over([start.max(0.0), end.min(1.0)])
        }
    }
}

/// Gives two curves over one range the same degree, knots and weights, without changing them. A
/// blend of their control points is then the same blend of their points.
///
/// Both are cut into Bézier pieces at the knots of either. Polynomial pieces are raised to the
/// higher degree. Rational pieces are brought to a common denominator: each is multiplied by the
/// other's weights, so the degrees add. Returns `None` if the degree is then over [`MAX_DEGREE`],
/// or if some knots are too close to cut between.
fn make_compatible(first: &Spline, second: &Spline) -> Option<[Spline; 2]> {
    if first.knots == second.knots && weights(first) == weights(second) {
        return Some([first.clone(), second.clone()]);
    }

    let are_polynomial = is_polynomial(first) && is_polynomial(second);
    let degree =
        if are_polynomial { first.degree.max(second.degree) } else { first.degree + second.degree };
    let mut knots = [&first.knots[..], &second.knots].concat();
    knots.sort_by(f64::total_cmp);
    let breaks = breaks_within(first.range(), knots);

    let [first_pieces, second_pieces] = [first, second]
        .map(|curve| spans(&breaks).map(|span| curve.part(span)).collect::<Vec<Spline>>());
    if degree > MAX_DEGREE || !first_pieces.iter().chain(&second_pieces).all(Spline::has_one_span) {
        return None;
    }

    let adapt = |pieces: &[Spline], others: &[Spline]| {
        Spline::joined(pieces.iter().zip(others).map(|(piece, other)| {
            if are_polynomial {
                piece.clone().elevated(degree)
            } else {
                piece.multiplied_by(&weights(other))
            }
        }))
    };
    Some([adapt(&first_pieces, &second_pieces)?, adapt(&second_pieces, &first_pieces)?])
}

fn weights(spline: &Spline) -> Vec<f64> {
    spline.points.iter().map(|point| point.w).collect()
}

fn is_polynomial(spline: &Spline) -> bool {
    spline.points.iter().all(|point| point.w == 1.0)
}

impl Revolution {
    /// The patch over `domain`, which must be the domain that this revolution was made for.
    fn patch(&self, domain: Domain, tolerance: f64) -> Fit<Patch> {
        self.generatrix.to_spline(tolerance).map(|(generatrix, reparameterization)| {
            let patch = self.revolve(&generatrix, reparameterization);
            self.with_surface_parameters(patch, [generatrix.range(), self.angles], domain)
        })
    }

    /// The tensor product of the generatrix, along u, and an arc of the unit circle, along v. Each
    /// control point of the arc gives a row, by turning and scaling the generatrix about the axis.
    fn revolve(&self, generatrix: &Spline, reparameterization_u: Reparameterization) -> Patch {
        let arc = UnitArc::new(self.angles);
        let mut rows = Vec::with_capacity(arc.points.len());
        for (&arc_point, &arc_weight) in arc.points.iter().zip(&arc.weights) {
            let revolve_point = |point: &Vec4| {
                let xy = Vec2::from(arc_point).rotate(point.xyz().xy());
                Vec4::new(xy.x, xy.y, point.z, point.w) * arc_weight
            };
            let points = generatrix.points.iter().map(revolve_point).collect();
            rows.push(Spline { points, ..generatrix.clone() });
        }

        let reparameterization_v = Reparameterization::of_arc(&arc.knots);
        Patch {
            nurbs: NurbsSurface::from_rows(&rows, 2, arc.knots).transformed(&self.frame),
            reparameterizations: [reparameterization_u, reparameterization_v],
        }
    }

    /// Undoes [`Revolution::parameter_map`]: takes a patch whose parameters are the generatrix's
    /// and the angle, over `ranges`, and gives it those of the surface, over `domain`.
    fn with_surface_parameters(&self, patch: Patch, mut ranges: Domain, domain: Domain) -> Patch {
        let Patch { mut nurbs, mut reparameterizations } = patch;
        let [[parameter_per_u, ..], [_, angle_per_v, ..], _] = self.parameter_map.rows();
        if parameter_per_u == 0.0 {
            // On a cylinder, a cone or a sphere, the angle is u.
            nurbs = nurbs.transposed();
            reparameterizations.reverse();
            ranges.reverse();
        } else if angle_per_v < 0.0 {
            // On a torus, v runs clockwise. An arc's reparameterization is the same both ways.
            nurbs.along_v = nurbs.along_v.reversed();
        }

        Patch {
            nurbs: nurbs.map(|axis, spline| spline.with_range(domain[axis])),
            reparameterizations: [0, 1].map(|axis| {
                reparameterizations[axis].with_range_mapped(ranges[axis], domain[axis])
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::numeric::divide;

    const UNIT_SQUARE: Domain = [[0.0, 1.0]; 2];

    fn frame() -> Placement {
        Placement::frame_or_default(Vec3::new(1.0, 2.0, 3.0), Vec3::ONE, Vec3::X)
    }

    fn arc(angles: [f64; 2]) -> Curve {
        Curve::arc(frame(), 2.0, angles).unwrap()
    }

    /// A Bézier curve whose weights rise from 1 by `weight_step`.
    fn bezier(degree: u32, weight_step: f64) -> Curve {
        let steps = || (0..=degree).map(f64::from);
        let points = steps().map(|x| [x, x.sin(), f64::from(degree)]).collect();
        let weights = steps().map(|x| 1.0 + weight_step * x).collect();
        let knots = steps().map(|_| 0.0).chain(steps().map(|_| 1.0)).collect();
        Curve::rational(degree, knots, points, weights).unwrap()
    }

    /// Checks that the patch is within `tolerance` of the surface at matching parameters, and
    /// returns the deviation that the conversion reported.
    #[track_caller]
    fn assert_converts(surface: &Surface, domain: Domain, tolerance: f64) -> f64 {
        let Fit { value: patch, deviation } = surface.to_patch(domain, tolerance);
        let converted = Surface::from_nurbs(patch.nurbs);
        assert_eq!(converted.range(), domain);

        for u in divide(domain[0], 13) {
            for v in divide(domain[1], 11) {
                let mapped = Vec2::new(
                    patch.reparameterizations[0].apply(u).0,
                    patch.reparameterizations[1].apply(v).0,
                );
                let miss = converted.at(mapped).distance(surface.at(Vec2::new(u, v)));
                assert!(miss <= tolerance, "{miss:e} at {u}, {v}");
            }
        }
        deviation
    }

    #[test]
    fn planes_and_surfaces_of_revolution_are_exact() {
        let angles = [[-30.0, 200.0], [10.0, 80.0]];
        let revolved = Surface::revolved(&arc([0.0, 2.0]), [0.0; 3], [0.0, 1.0, 0.0], [0.0, 5.0]);
        let cases = [
            (Surface::plane(frame()), angles),
            (Surface::cylinder(frame(), 2.0), angles),
            (Surface::cone(frame(), 2.0, 0.3), angles),
            (Surface::sphere(frame(), 2.0), angles),
            (Surface::torus(frame(), 5.0, 2.0), angles),
            (revolved, [[0.5, 2.0], [1.0, 4.0]]),
        ];
        for (surface, domain) in cases {
            assert_eq!(assert_converts(&surface.unwrap(), domain, 1e-12), 0.0);
        }
    }

    #[test]
    fn a_patch_of_a_closed_surface_may_cross_the_seam() {
        let circle = arc([0.0, std::f64::consts::TAU]);
        let tube = Surface::extruded(&circle, [0.0, 0.0, 3.0]).unwrap();
        let nurbs_tube = Surface::from_nurbs(tube.to_nurbs(0.0).unwrap());
        for surface in [tube, nurbs_tube] {
            assert_eq!(assert_converts(&surface, [[-1.3, -0.6], [0.2, 0.9]], 1e-12), 0.0);
        }
    }

    #[test]
    fn rails_of_unlike_degrees_and_weights_are_ruled_exactly() {
        for (weight_step, degree) in [(0.0, 3), (0.5, 5)] {
            let ruled = Surface::ruled(&bezier(2, weight_step), &bezier(3, 0.0));
            assert_eq!(assert_converts(&ruled, UNIT_SQUARE, 1e-12), 0.0);
            assert_eq!(ruled.to_nurbs(0.0).unwrap().degrees(), [degree, 1]);
        }
    }

    #[test]
    fn what_has_no_exact_form_is_fitted() {
        let unlike_conics = Surface::ruled(&arc([0.0, 1.0]), &arc([2.0, 2.5]));
        let too_high_a_degree = Surface::ruled(&bezier(16, 0.1), &bezier(17, 0.0));
        let offset = Surface::extruded(&arc([0.0, 1.0]), [1.0; 3]).unwrap().offset(0.5).unwrap();
        for surface in [unlike_conics, too_high_a_degree, offset] {
            assert!(assert_converts(&surface, UNIT_SQUARE, 1e-5) > 0.0);
        }
    }
}
