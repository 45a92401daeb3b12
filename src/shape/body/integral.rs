//! Integrals over a trimmed face, by Green's theorem along its loops.

use super::region::loop_bounds;
use super::{EdgeUse, Face};
use crate::math::{Vec2, Vec3};
use crate::shape::numeric::{integrate, lerp, within};
use crate::shape::{Curve, SurfaceKind};

/// How often a span may be halved along a loop, and across the face. On a surface that is only noise
/// they always are, so the two together bound the work.
const DEPTH_ALONG: usize = 5;
const DEPTH_ACROSS: usize = 3;

/// A loop's curves, with a line across each small gap that they leave.
fn closed(steps: &[EdgeUse]) -> impl Iterator<Item = Curve> {
    steps.iter().zip(steps.iter().cycle().skip(1)).flat_map(|(step, next)| {
        let (end, start) = (step.parameter_curve.at_share(1.0), next.parameter_curve.at_share(0.0));
        [step.parameter_curve.clone()]
            .into_iter()
            .chain((end != start).then(|| Curve::straight(end, start)))
    })
}

/// Those of the sorted `breaks` that lie between two values, in the order from the first to the second.
fn between(breaks: &[f64], from: f64, to: f64) -> Vec<f64> {
    let [first, last] =
        [from.min(to), from.max(to)].map(|end| breaks.partition_point(|&at| at < end));
    let mut inner = within([from.min(to), from.max(to)], breaks[first..last].iter().copied());
    if from > to {
        inner.reverse();
    }
    inner
}

impl Face {
    /// Its area, and the signed volume of the cone from `apex` to its front.
    pub(in crate::shape) fn area_and_volume(&self, apex: Vec3, precision: f64) -> Vec2 {
        let measures = |point: Vec3, normal: Vec3| {
            Vec2::new(normal.length(), (point - apex).dot(normal) / 3.0)
        };
        let SurfaceKind::Plane { .. } = self.surface.kind() else {
            return self.integral(precision, &measures);
        };
        let origin = self.loops[0][0].parameter_curve.at_share(0.0).xy();
        let swept = |curve: Curve| match curve.as_line() {
            Some([start, end]) => (start.xy() - origin).perp_dot(end.xy() - origin),
            None => {
                let rate =
                    |(uv, slope): (Vec3, Vec3)| Vec2::X * (uv.xy() - origin).perp_dot(slope.xy());
                integrate(&curve.breaks(), precision, DEPTH_ALONG, &|at| rate(curve.evaluate(at))).x
            }
        };
        let area = self.loops.iter().flat_map(|steps| closed(steps)).map(swept).sum::<f64>() / 2.0;
        self.density(origin, &measures) * area
    }

    /// The integral of `f`, which is given a point and the front's normal, as long as a unit of
    /// parameter space is large.
    pub(super) fn integral(&self, precision: f64, f: &impl Fn(Vec3, Vec3) -> Vec2) -> Vec2 {
        let over_loop = |steps: &Vec<EdgeUse>| {
            let bounds = loop_bounds(steps);
            let [breaks_u, breaks_v] =
                [0, 1].map(|axis| self.surface.breaks(axis, bounds.range(axis)));
            let strip = |uv: Vec3| match uv.x == bounds.min.x {
                true => Vec2::ZERO,
                false => integrate(
                    &between(&breaks_u, bounds.min.x, uv.x),
                    precision,
                    DEPTH_ACROSS,
                    &|u| self.density(Vec2::new(u, uv.y), f),
                ),
            };
            let over_curve = |curve: Curve| {
                // The strips change abruptly where v passes a knot.
                let own = curve.breaks();
                let finer = own.windows(2).flat_map(|pair| {
                    let (range, [from, to]) =
                        ([pair[0], pair[1]], [pair[0], pair[1]].map(|at| curve.at(at).y));
                    between(&breaks_v, from, to).into_iter().skip(1).map(move |v| {
                        lerp(range, if v == to { 1.0 } else { (v - from) / (to - from) })
                    })
                });
                let rate = |(uv, slope): (Vec3, Vec3)| {
                    if slope.y == 0.0 { Vec2::ZERO } else { strip(uv) * slope.y }
                };
                integrate(&within(curve.range(), finer), precision, DEPTH_ALONG, &|at| {
                    rate(curve.evaluate(at))
                })
            };
            closed(steps).map(over_curve).sum::<Vec2>()
        };
        self.loops.iter().map(over_loop).sum()
    }

    fn density(&self, uv: Vec2, f: &impl Fn(Vec3, Vec3) -> Vec2) -> Vec2 {
        let [point, by_u, by_v] = self.surface.evaluate(uv);
        f(point, if self.reversed { by_v.cross(by_u) } else { by_u.cross(by_v) })
    }
}
