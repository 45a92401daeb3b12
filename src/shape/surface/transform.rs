//! What is made from a surface: moved or trimmed copies, and curves on it.

use std::f64::consts::TAU;

use super::{Domain, Surface, SurfaceKind};
use crate::error::Result;
use crate::math::{Placement, Vec2, Vec3};
use crate::shape::numeric::{lerp, width};
use crate::shape::require::{increasing, require};
use crate::shape::{Curve, CurveKind};

impl Surface {
    /// The surface at another place. Its parameters stay, except that a uniform scaling also
    /// scales those that are lengths. An offset that is stretched becomes the nearest NURBS surface
    /// that can be fitted.
    #[must_use]
    pub fn transformed(&self, placement: &Placement) -> Self {
        self.transformed_with_parameters(placement).0
    }

    /// The part over these ranges of u and v. An angle in degrees may start anywhere.
    ///
    /// # Errors
    /// If a range does not increase, or is not within the surface's own.
    pub fn trimmed(&self, range: [[f64; 2]; 2]) -> Result<Self> {
        use SurfaceKind::{Cone, Cylinder, Sphere, Torus};
        let repeats =
            matches!(self.kind(), Cylinder { .. } | Cone { .. } | Sphere { .. } | Torus { .. });
        for (axis, own) in self.range().into_iter().enumerate() {
            let [start, end] = increasing(range[axis], "range")?;
            let period = self.period(axis).filter(|_| repeats);
            let fits =
                period.map_or(start >= own[0] && end <= own[1], |period| end - start <= period);
            require(fits, "range", || format!("{:?} is not within {own:?}", range[axis]))?;
        }
        Ok(self.part(range))
    }

    pub(in crate::shape) fn part(&self, range: Domain) -> Self {
        if range == self.range() { self.clone() } else { Self::new(self.kind().clone(), range) }
    }

    /// As [`Surface::transformed`], with what happens to parameter space.
    pub(in crate::shape) fn transformed_with_parameters(
        &self,
        placement: &Placement,
    ) -> (Self, Placement) {
        if *placement == Placement::IDENTITY {
            return (self.clone(), Placement::IDENTITY);
        }
        let scale = placement.uniform_scale().unwrap_or(1.0);
        let placed =
            |frame: Placement| Placement::scaling(1.0 / scale).then(&frame).then(placement);
        let mut stretch = [1.0; 3];
        let kind = match self.kind().clone() {
            SurfaceKind::Plane { frame } => {
                stretch = [scale, scale, 1.0];
                SurfaceKind::Plane { frame: placed(frame) }
            }
            SurfaceKind::Cylinder { frame, radius } => {
                stretch[1] = scale;
                SurfaceKind::Cylinder { frame: placed(frame), radius: radius * scale }
            }
            SurfaceKind::Cone { frame, radius, semi_angle } => {
                stretch[1] = scale;
                SurfaceKind::Cone { frame: placed(frame), radius: radius * scale, semi_angle }
            }
            SurfaceKind::Sphere { frame, radius } => {
                SurfaceKind::Sphere { frame: placed(frame), radius: radius * scale }
            }
            SurfaceKind::Torus { frame, major_radius, minor_radius } => SurfaceKind::Torus {
                frame: placed(frame),
                major_radius: major_radius * scale,
                minor_radius: minor_radius * scale,
            },
            SurfaceKind::Ruled { first, second } => SurfaceKind::Ruled {
                first: first.transformed(placement),
                second: second.transformed(placement),
            },
            SurfaceKind::Revolved { frame, curve } => SurfaceKind::Revolved {
                frame: placed(frame),
                curve: curve.transformed(&Placement::scaling(scale)),
            },
            SurfaceKind::Extruded { curve, vector } => SurfaceKind::Extruded {
                curve: curve.transformed(placement),
                vector: placement.apply_to_vector(vector),
            },
            SurfaceKind::Nurbs(nurbs) => SurfaceKind::Nurbs(nurbs.transformed(placement)),
            SurfaceKind::Offset { .. } if placement.uniform_scale().is_none() => {
                let window = self.window();
                let fitted = self.fitted(window, 1e-8 * self.bounds_over(window).diagonal());
                return (
                    Self::from_nurbs(fitted.value.transformed(placement)),
                    Placement::IDENTITY,
                );
            }
            SurfaceKind::Offset { base, distance } => {
                let (base, own) = base.transformed_with_parameters(placement);
                stretch = own.apply([1.0; 3]);
                SurfaceKind::Offset {
                    base,
                    distance: distance * scale * placement.determinant().signum(),
                }
            }
        };
        let range = [0, 1].map(|axis| self.range()[axis].map(|end| end * stretch[axis]));
        (Self::new(kind, range), Placement::stretch(stretch))
    }

    /// The path of a curve in parameter space: a plain curve where there is one.
    pub(in crate::shape) fn image_of(&self, parameter_curve: &Curve) -> Curve {
        if let SurfaceKind::Plane { frame } = self.kind() {
            return parameter_curve.transformed(&Placement::stretch([1.0, 1.0, 0.0]).then(frame));
        }
        let iso = parameter_curve.as_line().and_then(|ends| self.iso_curve(ends.map(Vec3::xy)));
        iso.unwrap_or_else(|| {
            let kind = CurveKind::OnSurface {
                surface: self.clone(),
                parameter_curve: parameter_curve.clone(),
            };
            Curve::new(kind, parameter_curve.range())
        })
    }

    /// The curve between two places that differ in one parameter only.
    fn iso_curve(&self, [start, end]: [Vec2; 2]) -> Option<Curve> {
        let axis =
            (0..2).find(|&axis| start[1 - axis] == end[1 - axis] && start[axis] != end[axis])?;
        if start[axis] > end[axis] {
            return self.iso_curve([end, start]).map(|curve| curve.reversed());
        }
        let (range, across, own) = ([start[axis], end[axis]], start[1 - axis], self.range()[axis]);
        let is_within = range[0] >= own[0] && range[1] <= own[1];
        let share_of = |curve: &Curve| curve.part(range.map(|share| lerp(curve.range(), share)));
        match (self.kind(), axis) {
            (SurfaceKind::Ruled { .. } | SurfaceKind::Extruded { .. }, 1) => {
                Some(Curve::straight(self.at(start), self.at(end)))
            }
            (SurfaceKind::Extruded { curve, vector }, _) if is_within => Some(
                share_of(curve).transformed(&Placement::translation(vector.map(|x| x * across))),
            ),
            (SurfaceKind::Ruled { first, .. }, _) if is_within && across == 0.0 => {
                Some(share_of(first))
            }
            (SurfaceKind::Ruled { second, .. }, _) if is_within && across == 1.0 => {
                Some(share_of(second))
            }
            (SurfaceKind::Nurbs(nurbs), _) if is_within => {
                let own = self.range()[1 - axis];
                let across = self
                    .period(1 - axis)
                    .map_or(across, |period| own[0] + (across - own[0]).rem_euclid(period));
                let row = if axis == 0 {
                    nurbs.row_at(across)
                } else {
                    nurbs.transposed().row_at(across)
                };
                Some(Curve::from_spline(row.segment(range)))
            }
            _ => {
                let revolution = self.revolution([0, 1].map(|at| [start[at], end[at]]))?;
                let ([from, to], frame) =
                    ([start, end].map(|uv| revolution.map.point(uv.extend(0.0))), revolution.frame);
                let turn = Placement::rotation([0.0, 0.0, 1.0], from.y).ok()?.then(&frame);
                if from.y == to.y {
                    return Some(revolution.curve.part([from.x, to.x]).transformed(&turn));
                }
                let point = revolution.curve.at(from.x);
                let ring = Placement::about(Vec3::Z * point.z, Vec3::Z * (to.y - from.y), point);
                let kind = CurveKind::Circle { frame: ring, radius: point.xy().length() };
                let sweep = width([from.y, to.y]).abs();
                (sweep <= TAU + 1e-9).then(|| Curve::new(kind, [0.0, sweep]).transformed(&turn))
            }
        }
    }
}
