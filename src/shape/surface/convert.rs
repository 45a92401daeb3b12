//! Any surface as a NURBS surface.

use super::{Domain, Revolution, Surface, SurfaceKind};
use crate::error::Result;
use crate::math::{Placement, UnitArc, Vec2, Vec4};
use crate::shape::curve::Converted;
use crate::shape::numeric::{
    Bicubic, Fit, MAX_DEGREE, Reparameterization, Spline, fit_surface, lerp, width, within,
};
use crate::shape::require::require;
use crate::shape::{Curve, NurbsSurface};

/// Two warps are one if their spans and angles differ by no more than rounding.
const SAME_WARP: f64 = 1e-12;

/// A part of a surface as a NURBS surface with the same ranges, and what becomes of each parameter.
pub(in crate::shape) struct Patch {
    pub nurbs: NurbsSurface,
    pub warps: [Reparameterization; 2],
}

impl From<NurbsSurface> for Patch {
    fn from(nurbs: NurbsSurface) -> Self {
        Self { nurbs, warps: Default::default() }
    }
}

impl Surface {
    /// The same surface over the same ranges. It is exact, but for an offset, a surface made from
    /// a curve that has no exact form, and one ruled between unlike conics; those are followed to
    /// within `tolerance`. Along a conic, the parameter changes inside its range.
    ///
    /// # Errors
    /// If a range is infinite; [trim](Surface::trimmed) the surface first. Or if no fit meets the
    /// tolerance, and the error then gives the distance that was reached.
    pub fn to_nurbs(&self, tolerance: f64) -> Result<NurbsSurface> {
        require(self.is_bounded(), "range", || {
            "the surface is infinite; trim it first".to_owned()
        })?;
        self.patch(self.range(), tolerance).within(tolerance).map(|patch| patch.nurbs)
    }

    pub(in crate::shape) fn patch(&self, domain @ [u, v]: Domain, tolerance: f64) -> Fit<Patch> {
        let by_kind = match self.kind() {
            SurfaceKind::Plane { .. } => {
                let row = |v: f64| {
                    Spline::bezier(u, 1, u.map(|u| self.at(Vec2::new(u, v)).extend(1.0)).into())
                };
                Some(Fit::exact(between_rows(v, row, Reparameterization::default())))
            }
            SurfaceKind::Nurbs(nurbs) => {
                let part = nurbs.clone().map(|axis, spline| match self.period(axis) {
                    Some(_) => spline.segment(self.range()[axis]).wrapped_segment(domain[axis]),
                    None => spline.segment(domain[axis]),
                });
                Some(Fit::exact(part.into()))
            }
            SurfaceKind::Extruded { curve, vector } => {
                Some(self.by_shares(curve, u, tolerance).map(|(spline, warp)| {
                    let row = |v: f64| {
                        spline.clone().transformed(&Placement::translation(vector.map(|x| x * v)))
                    };
                    between_rows(v, row, warp)
                }))
            }
            SurfaceKind::Ruled { first, second } => {
                self.ruled_patch([first, second], domain, tolerance)
            }
            SurfaceKind::Offset { .. } => None,
            _ => self.revolution(domain).map(|revolution| revolution.patch(domain, tolerance)),
        };
        by_kind.unwrap_or_else(|| self.fitted(domain, tolerance).map(Patch::from))
    }

    /// `None` if the two curves' parameters change in different ways, so that the rulings would move.
    fn ruled_patch(
        &self,
        curves: [&Curve; 2],
        [u, v]: Domain,
        tolerance: f64,
    ) -> Option<Fit<Patch>> {
        let fits = curves.map(|curve| self.by_shares(curve, u, tolerance / 2.0));
        let deviation = fits[0].deviation.max(fits[1].deviation);
        let [(first, warp), (second, other)] = fits.map(|fit| fit.value);
        let is_alike = warp.0.len() == other.0.len()
            && warp.0.iter().zip(&other.0).all(|(a, b)| {
                (a.1 - b.1).abs() + (a.0[0] - b.0[0]).abs() + (a.0[1] - b.0[1]).abs() < SAME_WARP
            });
        if !is_alike {
            return None;
        }

        let [first, second] = rails(&first, &second)?;
        let row = |v: f64| {
            let pairs = first.points.iter().zip(&second.points);
            Spline { points: pairs.map(|(a, b)| a.lerp(*b, v)).collect(), ..first.clone() }
        };
        Some(Fit { value: between_rows(v, row, warp), deviation })
    }

    /// Bicubic patches with the same parameters, to within `tolerance`.
    pub(super) fn fitted(&self, domain: Domain, tolerance: f64) -> Fit<NurbsSurface> {
        let breaks = [0, 1].map(|axis| self.breaks(axis, domain[axis]));
        fit_surface(breaks, |uv| self.at(uv), tolerance)
            .map(|Bicubic { knots_u, along_v }| NurbsSurface { degree_u: 3, knots_u, along_v })
    }

    /// The part of a curve between two fractions of its range, with those for its parameter.
    fn by_shares(&self, curve: &Curve, shares: [f64; 2], tolerance: f64) -> Fit<Converted> {
        let part = |shares: [f64; 2]| curve.part(shares.map(|share| lerp(curve.range(), share)));
        let start = shares[0] - (shares[0] + 1e-9).floor();
        let end = start + width(shares);
        let curve = match self.period(0) {
            Some(_) if end > 1.0 + 1e-9 => {
                Curve::chain(vec![part([start, 1.0]), part([0.0, (end - 1.0).min(1.0)])])
            }
            Some(_) => part([start.max(0.0), end.min(1.0)]),
            None => part(shares),
        };
        curve
            .to_spline(tolerance)
            .map(|(spline, warp)| (spline.moved_to(shares), warp.moved(curve.range(), shares)))
    }
}

/// The patch that is straight along v, between the rows at the two ends of that range.
fn between_rows(v: [f64; 2], row: impl Fn(f64) -> Spline, warp_u: Reparameterization) -> Patch {
    let nurbs = NurbsSurface::from_rows(&v.map(row), 1, vec![v[0], v[0], v[1], v[1]]);
    Patch { nurbs, warps: [warp_u, Reparameterization::default()] }
}

/// Two curves with the same knots and weights, if the degree that takes is not too high.
fn rails(first: &Spline, second: &Spline) -> Option<[Spline; 2]> {
    let weights = |spline: &Spline| spline.points.iter().map(|point| point.w).collect::<Vec<f64>>();
    if first.knots == second.knots && weights(first) == weights(second) {
        return Some([first.clone(), second.clone()]);
    }
    let is_polynomial =
        [first, second].iter().all(|spline| spline.points.iter().all(|point| point.w == 1.0));
    let degree =
        if is_polynomial { first.degree.max(second.degree) } else { first.degree + second.degree };
    let mut knots = [&first.knots[..], &second.knots].concat();
    knots.sort_by(f64::total_cmp);
    let breaks = within(first.range(), knots);
    let [first, second] = [[first, second], [second, first]].map(|[own, other]| {
        Spline::joined(breaks.windows(2).map(|pair| {
            let [own, other] = [own, other].map(|spline| spline.segment([pair[0], pair[1]]));
            if is_polynomial { own.elevated(degree) } else { own.times(&weights(&other)) }
        }))
    });
    let is_sound = |[a, b]: &[Spline; 2]| degree <= MAX_DEGREE && a.points.len() == b.points.len();
    Some([first?, second?]).filter(is_sound)
}

impl Revolution {
    fn patch(&self, domain: Domain, tolerance: f64) -> Fit<Patch> {
        self.curve.to_spline(tolerance).map(|(profile, warp)| self.turn(&profile, warp, domain))
    }

    fn turn(&self, profile: &Spline, warp: Reparameterization, domain: Domain) -> Patch {
        let UnitArc { knots, points, weights } = UnitArc::new(self.angles);
        let row = |(turn, weight): ([f64; 2], f64)| {
            let turned = |point: &Vec4| {
                Vec2::from(turn).rotate(point.xyz().xy()).extend(point.z).extend(point.w) * weight
            };
            Spline { points: profile.points.iter().map(turned).collect(), ..profile.clone() }
        };
        let rows: Vec<Spline> = points.into_iter().zip(weights).map(row).collect();
        let mut warps = [warp, Reparameterization::of_arc(&knots)];
        let mut nurbs = NurbsSurface::from_rows(&rows, 2, knots).transformed(&self.frame);
        let mut ranges = [profile.range(), self.angles];
        // The map may exchange the axes, or run one backwards. An arc's warp is the same both ways.
        let [[by_u, ..], [_, by_v, ..], _] = self.map.rows();
        if by_u == 0.0 {
            nurbs = nurbs.transposed();
            warps.reverse();
            ranges.reverse();
        } else if by_v < 0.0 {
            nurbs.along_v = nurbs.along_v.reversed();
        }
        Patch {
            nurbs: nurbs.map(|axis, spline| spline.moved_to(domain[axis])),
            warps: [0, 1].map(|axis| warps[axis].moved(ranges[axis], domain[axis])),
        }
    }
}
