//! The sign and the rough size of a shell's volume, from as few points as will settle them.
//!
//! Each face is integrated by Green's theorem, as in `integral`, but with fixed Gauss rules on a
//! few *panels*, each of which may cover many spans. The volume of a thin wall is a small
//! difference of large cones, so the error is estimated too, and the panels of the worst faces are
//! doubled until it is small beside the volume.

use std::ops::{Add, Mul};

use super::integral::{breaks_along_curve, breaks_between, gapless_curves};
use super::{AreaAndVolume, Body, EdgeUse, Face};
use crate::math::{Bounds, Vec2, Vec3};
use crate::shape::Curve;
use crate::shape::numeric::{Summand, lerp, spans, subdivide, width};

/// The volume is accepted when its estimated error is at most this fraction of it.
const MAX_RELATIVE_ERROR: f64 = 0.25;

/// The Gauss-Legendre rules of two and of three points over the range from 0 to 1, as positions and
/// weights. The fine one gives the value, and their difference is taken for its error. That is
/// really the error of the coarse one, so it is generous.
const COARSE_RULE: &[[f64; 2]] = &[[0.211_324_865_405_187_1, 0.5], [0.788_675_134_594_812_9, 0.5]];
const FINE_RULE: &[[f64; 2]] = &[
    [0.112_701_665_379_258_3, 5.0 / 18.0],
    [0.5, 8.0 / 18.0],
    [0.887_298_334_620_741_7, 5.0 / 18.0],
];

/// A face is left to adaptive quadrature after this many doublings of its panels, or after the
/// greater number if some panel still covers several spans. More would cost as much as that does.
const MIN_DOUBLINGS: u32 = 2;
const MAX_DOUBLINGS: u32 = 5;

/// The relative precision of that adaptive quadrature. Its result is far better than this.
const ADAPTIVE_PRECISION: f64 = 1e-4;

/// The fractions of each parameter curve whose points give the extent of a loop. A loop that leaves
/// that extent is still integrated whole, with fewer breaks.
const EXTENT_PROBES: [f64; 3] = [0.0, 1.0 / 3.0, 2.0 / 3.0];

impl Body {
    /// The rough area and signed volume of a body that is one closed shell, with its faces oriented
    /// alike. The volume is positive if they look outward.
    ///
    /// Either the estimated error is within [`MAX_RELATIVE_ERROR`] of the volume, or every face has
    /// had adaptive quadrature. So a flat shell is the slowest, and its volume is near to zero.
    pub(in crate::shape) fn rough_area_and_volume(&self) -> AreaAndVolume {
        let apex = self.mean_corner();
        let mut estimates: Vec<FaceEstimate> =
            self.faces.iter().map(|face| FaceEstimate::new(face, apex, 0)).collect();

        // Each round refines some face, and a face can be refined only so often.
        loop {
            let total = Cone::total(estimates.iter().map(|estimate| estimate.cone));
            let allowed = MAX_RELATIVE_ERROR * total.size.volume.abs();

            // The normals of a closed shell cancel. What is left shows what both rules have missed.
            let reach = estimates.iter().map(|estimate| estimate.reach).fold(0.0, f64::max);
            let missed = total.normal.length() * reach / 3.0;
            let error: f64 = estimates.iter().map(|estimate| estimate.error).sum();
            let is_final = estimates.iter().all(|estimate| estimate.is_final);
            if error + missed <= allowed || is_final || !(error + missed).is_finite() {
                return total.size;
            }

            // If the faces own up to little of the error, any of them may be the cause.
            let mean_error = error / estimates.len() as f64;
            let threshold = if error > allowed / 2.0 { mean_error / 2.0 } else { 0.0 };
            for estimate in &mut estimates {
                if !estimate.is_final && estimate.error >= threshold {
                    estimate.refine(apex);
                }
            }
        }
    }

    /// The average of the first vertex of each face. Unlike the list of vertices, it takes in none
    /// that is unused.
    fn mean_corner(&self) -> Vec3 {
        let corners = self.faces.iter().map(|face| Vec3::from(self[face.loops[0][0].vertex]));
        corners.sum::<Vec3>() / self.faces.len() as f64
    }
}

impl Face {
    /// Its area by the fewest points. It may be off by a quarter, and by more on a winding face.
    pub(in crate::shape) fn rough_area(&self) -> f64 {
        FaceEstimate::new(self, Vec3::ZERO, 0).cone.size.area
    }
}

/// The size of the cone from the apex to some faces, and the integral of their normal.
#[derive(Clone, Copy, Default)]
struct Cone {
    size: AreaAndVolume,
    normal: Vec3,
}

impl Cone {
    fn of_element(offset: Vec3, normal: Vec3) -> Self {
        Self { size: AreaAndVolume::of_cone(offset, normal), normal }
    }
}

impl Add for Cone {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { size: self.size + other.size, normal: self.normal + other.normal }
    }
}

impl Mul<f64> for Cone {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { size: self.size * factor, normal: self.normal * factor }
    }
}

impl Summand for Cone {
    fn leading(&self) -> f64 {
        self.size.area
    }
}

/// What is known so far of one face's cone.
struct FaceEstimate<'a> {
    face: &'a Face,
    cone: Cone,
    /// The likely error in the cone's volume, at most.
    error: f64,
    /// The distance from the apex to the farthest point that was evaluated.
    reach: f64,
    doublings: u32,
    /// Whether some panel covers several spans.
    skips_breaks: bool,
    /// Whether it comes from adaptive quadrature, and cannot be refined.
    is_final: bool,
}

impl<'a> FaceEstimate<'a> {
    fn new(face: &'a Face, apex: Vec3, doublings: u32) -> Self {
        let mut sampler =
            Sampler { face, apex, doublings, reach_squared: 0.0, skips_breaks: false };
        let mut coarse = Cone::default();
        let mut fine = Cone::default();
        for edge_uses in &face.loops {
            let [loop_coarse, loop_fine] = sampler.loop_integrals(edge_uses);
            coarse = coarse + loop_coarse;
            fine = fine + loop_fine;
        }

        // The two volumes may agree by chance, but hardly the three parts of the normal too.
        let reach = sampler.reach_squared.sqrt();
        let error = (fine.size.volume - coarse.size.volume).abs()
            + fine.normal.distance(coarse.normal) * reach / 3.0;
        let skips_breaks = sampler.skips_breaks;
        Self { face, cone: fine, error, reach, doublings, skips_breaks, is_final: false }
    }

    fn refine(&mut self, apex: Vec3) {
        let limit = if self.skips_breaks { MAX_DOUBLINGS } else { MIN_DOUBLINGS };
        if self.doublings < limit {
            *self = Self::new(self.face, apex, self.doublings + 1);
            return;
        }

        let element = |point: Vec3, normal: Vec3| Cone::of_element(point - apex, normal);
        self.cone = self.face.polynomial_integral(ADAPTIVE_PRECISION, &element);
        self.error = 0.0;
        self.is_final = true;
    }
}

/// Applies the fixed rules to one face, and notes what it meets on the way.
struct Sampler<'a> {
    face: &'a Face,
    apex: Vec3,
    doublings: u32,
    reach_squared: f64,
    skips_breaks: bool,
}

impl Sampler<'_> {
    /// One loop's term of Green's theorem, by the coarse rule and by the fine one.
    fn loop_integrals(&mut self, edge_uses: &[EdgeUse]) -> [Cone; 2] {
        let probes = |edge_use: &EdgeUse| {
            EXTENT_PROBES.map(|fraction| edge_use.parameter_curve.at_fraction(fraction))
        };
        let extent: Bounds = edge_uses.iter().flat_map(probes).collect();
        let u_breaks = self.face.surface.breaks(0, extent.range(0));
        let u_panels = self.panels(u_breaks);
        let v_breaks = self.face.surface.breaks(1, extent.range(1));

        let mut integrals = [Cone::default(); 2];
        for curve in gapless_curves(edge_uses) {
            let panels = self.panels_along(&curve, &v_breaks);
            for (integral, rule) in integrals.iter_mut().zip([COARSE_RULE, FINE_RULE]) {
                for [parameter, weight] in nodes(&panels, rule) {
                    let (uv, derivative) = curve.evaluate(parameter);
                    if derivative.y != 0.0 && uv.x != extent.min.x {
                        let strip = breaks_between(&u_panels, extent.min.x, uv.x);
                        let along_strip = self.strip_integral(&strip, uv.y, rule);
                        *integral = *integral + along_strip * (derivative.y * weight);
                    }
                }
            }
        }
        integrals
    }

    fn strip_integral(&mut self, panels: &[f64], v: f64, rule: &[[f64; 2]]) -> Cone {
        let mut integral = Cone::default();
        for [u, weight] in nodes(panels, rule) {
            let [point, du, dv] = self.face.surface.evaluate(Vec2::new(u, v));
            let offset = point - self.apex;
            self.reach_squared = self.reach_squared.max(offset.length_squared());
            integral = integral + Cone::of_element(offset, self.face.front_normal(du, dv)) * weight;
        }
        integral
    }

    /// The panels of a parameter curve. They heed the surface's breaks too, unless the curve has
    /// more of its own, which makes that both slow and needless.
    fn panels_along(&mut self, curve: &Curve, v_breaks: &[f64]) -> Vec<f64> {
        let breaks = curve.breaks();
        if breaks.len() >= v_breaks.len() {
            return self.panels(breaks);
        }
        self.panels(breaks_along_curve(curve, v_breaks))
    }

    /// The ends of the panels over some spans. There is one panel for one span and there are two
    /// for more, before any doubling. Panels end at breaks where they can.
    fn panels(&mut self, breaks: Vec<f64>) -> Vec<f64> {
        let span_count = breaks.len() - 1;
        let panel_count = span_count.min(2) << self.doublings;
        if panel_count == span_count {
            return breaks;
        }
        if panel_count > span_count {
            return subdivide(&breaks, panel_count / span_count);
        }
        self.skips_breaks = true;
        (0..=panel_count).map(|panel| breaks[panel * span_count / panel_count]).collect()
    }
}

/// The parameter and the weight of each node of `rule` on each panel.
fn nodes(panels: &[f64], rule: &[[f64; 2]]) -> impl Iterator<Item = [f64; 2]> {
    spans(panels).flat_map(move |panel| {
        rule.iter().map(move |&[position, weight]| [lerp(panel, position), weight * width(panel)])
    })
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{PI, TAU};

    use super::*;
    use crate::math::Placement;
    use crate::shape::Profile;

    const Z: [f64; 3] = [0.0, 0.0, 1.0];

    fn circle(center: [f64; 3], radius: f64) -> Curve {
        Curve::circle(center, Z, radius).unwrap()
    }

    /// The volume is found with either sign, in a pose that no symmetry helps.
    #[track_caller]
    fn assert_roughly(body: &Body, volume: f64) {
        let mut body = body.transformed(&Placement::rotation([1.0, 2.0, 3.0], 0.7).unwrap());
        for expected in [volume, -volume] {
            let found = body.rough_area_and_volume().volume;
            assert!((found / expected - 1.0).abs() < 0.2, "{found} is not {expected}");
            for face in &mut body.faces {
                face.reversed = !face.reversed;
            }
        }
    }

    #[test]
    fn a_long_tube_with_a_thin_wall() {
        let section = Profile::new(circle([0.0; 3], 1.0)).hole(circle([4e-4, 0.0, 0.0], 0.999));
        let tube = section.extrude([0.0, 0.0, 500.0]).unwrap();
        assert_roughly(&tube, PI * (1.0 - 0.999 * 0.999) * 500.0);
    }

    #[test]
    fn a_thin_vase_whose_two_sides_have_unlike_spans() {
        let wall = 0.01;
        let side = |offset: f64, count: u32| {
            let heights = (0..=count).map(|index| TAU * f64::from(index) / f64::from(count));
            Curve::interpolate(heights.map(|z| [5.0 + offset + (3.0 * z).sin(), 0.0, z])).unwrap()
        };
        let [inside, outside] = [side(0.0, 61), side(wall, 90).reversed()];
        let rim = Curve::line_unchecked(inside.at_fraction(1.0), outside.at_fraction(0.0));
        let foot = Curve::line_unchecked(outside.at_fraction(1.0), inside.at_fraction(0.0));
        let section = Curve::composite([inside, rim, outside, foot]).unwrap();
        let vase = Profile::new(section).revolve([0.0; 3], Z, TAU).unwrap();
        assert_roughly(&vase, TAU * 5.0 * wall * TAU);
    }

    #[test]
    fn two_curved_faces_back_to_back_enclose_nothing() {
        let mut body = Profile::new(circle([0.0; 3], 1.0)).extrude(Z).unwrap();
        body.faces.retain(|face| face.surface.period(0).is_some());
        body.faces.push(Face { reversed: !body.faces[0].reversed, ..body.faces[0].clone() });

        let found = body.rough_area_and_volume();
        assert!((found.area - 2.0 * TAU).abs() < 0.1);
        assert!(found.volume.abs() < 1e-12);
    }
}
