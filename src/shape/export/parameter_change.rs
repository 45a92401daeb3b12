//! Carries a face's parameter curves over to the parameters of the surface entity that is written.

use crate::error::Result;
use crate::math::{Placement, Vec2, Vec3};
use crate::shape::body::reversed_loop;
use crate::shape::numeric::{Reparameterization, fit_curve, lerp};
use crate::shape::{Curve, EdgeUse, Surface};

/// A fitted parameter curve aims at this fraction of the body's tolerance. The fits of the surface
/// and of the edge may each take half, and this one's distances are only estimates.
const FIT_TARGET: f64 = 1.0 / 8.0;

/// The change from a surface's parameters to an entity's: first `map`, and then the
/// reparameterization of the new u and of the new v.
pub(super) struct ParameterChange {
    pub map: Placement,
    pub reparameterizations: [Reparameterization; 2],
}

impl ParameterChange {
    pub fn affine(map: Placement) -> Self {
        Self { map, reparameterizations: Default::default() }
    }

    /// Whether the change mirrors parameter space. The entity's normal is then opposite to the
    /// surface's.
    pub fn is_mirror(&self) -> bool {
        self.map.determinant() < 0.0
    }

    /// A loop on `surface`, in the new parameters. It still has the face on its left.
    pub fn apply_to_loop(
        &self,
        edge_uses: &[EdgeUse],
        surface: &Surface,
        tolerance: f64,
    ) -> Result<Vec<EdgeUse>> {
        let mut changed = Vec::with_capacity(edge_uses.len());
        for edge_use in edge_uses {
            let curve = self.apply_to_curve(&edge_use.parameter_curve, surface, tolerance)?;
            changed.push(EdgeUse { parameter_curve: curve, ..*edge_use });
        }
        Ok(if self.is_mirror() { reversed_loop(&changed) } else { changed })
    }

    /// A parameter curve of `surface`, as a line or a NURBS curve in the new parameters.
    ///
    /// A line along u or v stays a line. Another curve is exact if the change is affine and the
    /// curve has an exact NURBS form, and is fitted otherwise.
    fn apply_to_curve(&self, curve: &Curve, surface: &Surface, tolerance: f64) -> Result<Curve> {
        let mapped = curve.transformed(&self.map);
        let is_affine = self.reparameterizations.iter().all(Reparameterization::is_identity);

        if let Some([start, end]) = mapped.as_line() {
            if is_affine {
                return Ok(mapped);
            }
            if start.x == end.x || start.y == end.y {
                let (start, _) = self.reparameterize(start, Vec3::ZERO);
                let (end, _) = self.reparameterize(end, Vec3::ZERO);
                return Ok(Curve::line_unchecked(start, end));
            }
        }

        // Only offsets and curves on surfaces have a depth, and only they have no exact form.
        if is_affine && mapped.nesting_depth() == 0 {
            return Ok(Curve::from_spline(mapped.to_nurbs(tolerance).0));
        }

        let [_, du, dv] = surface.evaluate(curve.at(lerp(curve.range(), 0.5)).xy());
        self.fit(&mapped, Vec2::new(du.length(), dv.length()), tolerance)
    }

    /// Fits a cubic spline to the reparameterization of a curve that has been mapped already. It is
    /// an error if the fit is farther away than `tolerance`, which is a distance on the surface.
    ///
    /// That distance is estimated from `speeds`, the lengths of the surface's two derivatives at
    /// the middle of the curve. The estimate ignores the reparameterization, which changes
    /// distances by about a tenth at most.
    fn fit(&self, mapped: &Curve, speeds: Vec2, tolerance: f64) -> Result<Curve> {
        let unmap = self.map.inverse().unwrap_or_default();
        let distance = |a: Vec3, b: Vec3| (unmap.vector(a - b).xy() * speeds).length();
        let sample = |parameter: f64| {
            let (uv, derivative) = mapped.evaluate(parameter);
            self.reparameterize(uv, derivative)
        };

        let fit = fit_curve(&mapped.breaks(), sample, distance, tolerance * FIT_TARGET);
        Ok(Curve::from_spline(fit.require_within(tolerance)?))
    }

    /// Reparameterizes a point of a mapped curve, and by the chain rule the derivative there.
    fn reparameterize(&self, uv: Vec3, derivative: Vec3) -> (Vec3, Vec3) {
        let (u, u_rate) = self.reparameterizations[0].apply(uv.x);
        let (v, v_rate) = self.reparameterizations[1].apply(uv.y);
        (Vec3::new(u, v, 0.0), Vec3::new(derivative.x * u_rate, derivative.y * v_rate, 0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::numeric::divide;

    const TOLERANCE: f64 = 1e-6;

    /// A cylinder, the same as a NURBS surface, and the change from one's parameters to the
    /// other's.
    fn cylinder_as_nurbs() -> (Surface, Surface, ParameterChange) {
        let cylinder = Surface::cylinder(Placement::IDENTITY, 3.0).unwrap();
        let patch = cylinder.to_patch([[0.0, 270.0], [0.0, 10.0]], TOLERANCE).value;
        let change = ParameterChange {
            map: Placement::IDENTITY,
            reparameterizations: patch.reparameterizations,
        };
        (cylinder, Surface::from_nurbs(patch.nurbs), change)
    }

    #[test]
    fn a_helix_keeps_its_place_in_space() {
        let (cylinder, nurbs, change) = cylinder_as_nurbs();
        let helix = Curve::line([10.0, 1.0, 0.0], [250.0, 9.0, 0.0]).unwrap();
        let changed = change.apply_to_curve(&helix, &cylinder, TOLERANCE).unwrap();

        for parameter in divide(helix.range(), 37) {
            let before = cylinder.at(helix.at(parameter).xy());
            let after = nurbs.at(changed.at(parameter).xy());
            assert!(before.distance(after) <= TOLERANCE, "at {parameter}");
        }
    }

    #[test]
    fn a_line_along_u_stays_a_line_with_the_same_ends_in_space() {
        let (cylinder, nurbs, change) = cylinder_as_nurbs();
        let arc = Curve::line([10.0, 4.0, 0.0], [200.0, 4.0, 0.0]).unwrap();
        let changed = change.apply_to_curve(&arc, &cylinder, TOLERANCE).unwrap();

        for (before, after) in arc.ends().into_iter().zip(changed.as_line().unwrap()) {
            assert!(cylinder.at(before.xy()).distance(nurbs.at(after.xy())) < 1e-12);
        }
    }

    #[test]
    fn a_tolerance_below_rounding_is_an_error() {
        let (cylinder, _, change) = cylinder_as_nurbs();
        let helix = Curve::line([10.0, 1.0, 0.0], [250.0, 9.0, 0.0]).unwrap();
        assert!(change.apply_to_curve(&helix, &cylinder, 1e-20).is_err());
    }
}
