//! Copies of a surface that are moved or trimmed.

use super::{Domain, Surface, SurfaceKind};
use crate::error::Result;
use crate::math::Placement;
use crate::shape::require::{increasing, require};

/// A stretched offset is fitted to this fraction of its size. The caller gives no tolerance, so it
/// is below that of any model. It cannot be much lower, since the number of patches is limited.
const STRETCHED_OFFSET_TOLERANCE: f64 = 1e-8;

impl Surface {
    /// The surface with `placement` applied to it.
    ///
    /// The parameters stay the same, except that a uniform scaling also scales those that are
    /// lengths. If the placement stretches some directions more than others, an offset becomes the
    /// nearest NURBS surface that can be fitted.
    #[must_use]
    pub fn transformed(&self, placement: &Placement) -> Self {
        let (surface, _) = self.transformed_with_parameters(placement);
        surface
    }

    /// The part over these ranges of u and v. An angle in degrees may start anywhere.
    ///
    /// # Errors
    /// If a range does not increase, or is not within the surface's own.
    pub fn trimmed(&self, range: [[f64; 2]; 2]) -> Result<Self> {
        for (axis, whole) in self.range().into_iter().enumerate() {
            let [start, end] = increasing(range[axis], "range")?;
            let is_within = match self.period(axis) {
                // Only the formula of an analytic surface repeats by itself, as the part will need.
                Some(period) if self.analytic_frame().is_some() => end - start <= period,
                _ => start >= whole[0] && end <= whole[1],
            };
            require(is_within, "range", || format!("{:?} is not within {whole:?}", range[axis]))?;
        }
        Ok(self.part(range))
    }

    /// As [`Surface::trimmed`], without its checks.
    pub(in crate::shape) fn part(&self, range: Domain) -> Self {
        if range == self.range() { self.clone() } else { Self::new(self.kind().clone(), range) }
    }

    /// As [`Surface::transformed`], but it also returns the map from the old parameters to the new.
    /// That map has to be applied to each curve in the surface's parameter space.
    pub(in crate::shape) fn transformed_with_parameters(
        &self,
        placement: &Placement,
    ) -> (Self, Placement) {
        if *placement == Placement::IDENTITY {
            return (self.clone(), Placement::IDENTITY);
        }

        // A uniform scale goes into the radii and the parameters, so that frames stay rigid. Any
        // other stretch goes into the frame.
        let uniform_scale = placement.uniform_scale();
        let scale = uniform_scale.unwrap_or(1.0);
        let place = |frame: Placement| Placement::scaling(1.0 / scale).then(&frame).then(placement);

        // The factors for u and for v, and a 1 for the z coordinate of parameter space.
        let mut parameter_scales = [1.0; 3];
        let kind = match self.kind().clone() {
            SurfaceKind::Plane { frame } => {
                parameter_scales = [scale, scale, 1.0];
                SurfaceKind::Plane { frame: place(frame) }
            }
            SurfaceKind::Cylinder { frame, radius } => {
                parameter_scales = [1.0, scale, 1.0];
                SurfaceKind::Cylinder { frame: place(frame), radius: radius * scale }
            }
            SurfaceKind::Cone { frame, radius, semi_angle } => {
                parameter_scales = [1.0, scale, 1.0];
                SurfaceKind::Cone { frame: place(frame), radius: radius * scale, semi_angle }
            }
            SurfaceKind::Sphere { frame, radius } => {
                SurfaceKind::Sphere { frame: place(frame), radius: radius * scale }
            }
            SurfaceKind::Torus { frame, major_radius, minor_radius } => SurfaceKind::Torus {
                frame: place(frame),
                major_radius: major_radius * scale,
                minor_radius: minor_radius * scale,
            },
            SurfaceKind::Ruled { first, second } => SurfaceKind::Ruled {
                first: first.transformed(placement),
                second: second.transformed(placement),
            },
            SurfaceKind::Revolved { frame, curve } => SurfaceKind::Revolved {
                frame: place(frame),
                curve: curve.transformed(&Placement::scaling(scale)),
            },
            SurfaceKind::Extruded { curve, vector } => SurfaceKind::Extruded {
                curve: curve.transformed(placement),
                vector: placement.apply_to_vector(vector),
            },
            SurfaceKind::Nurbs(nurbs) => SurfaceKind::Nurbs(nurbs.transformed(placement)),
            SurfaceKind::Offset { .. } if uniform_scale.is_none() => {
                return (self.fitted_and_transformed(placement), Placement::IDENTITY);
            }
            SurfaceKind::Offset { base, distance } => {
                let (base, base_map) = base.transformed_with_parameters(placement);
                parameter_scales = base_map.apply([1.0; 3]);
                // A reflection turns the base's normal to its other side.
                let distance = distance * scale * placement.determinant().signum();
                SurfaceKind::Offset { base, distance }
            }
        };

        let range = [0, 1].map(|axis| self.range()[axis].map(|end| end * parameter_scales[axis]));
        (Self::new(kind, range), Placement::stretch(parameter_scales))
    }

    /// Fits a NURBS surface and transforms that, since it takes any placement exactly. Of an
    /// infinite surface, only the part over [`Surface::finite_range`] is kept.
    fn fitted_and_transformed(&self, placement: &Placement) -> Self {
        let domain = self.finite_range();
        let tolerance = STRETCHED_OFFSET_TOLERANCE * self.bounds_over(domain).diagonal();
        Self::from_nurbs(self.fit_nurbs(domain, tolerance).value.transformed(placement))
    }
}
