//! Analytic surfaces as revolved curves, and back.

use std::f64::consts::TAU;

use super::{DEGREE, Domain, Projector, Surface, SurfaceKind};
use crate::math::{Placement, Vec2, Vec3};
use crate::shape::numeric::{lerp, width};
use crate::shape::{Curve, CurveKind};

/// Directions this close are the same, as are lengths to this fraction.
const EXACT: f64 = 1e-9;

/// A part of a surface, as `curve` turned about the z axis of `frame`.
pub(in crate::shape) struct Revolution {
    pub frame: Placement,
    /// In the frame's coordinates, and cut to the part.
    pub curve: Curve,
    pub angles: [f64; 2],
    /// From the surface's parameters to the curve's parameter and the angle.
    pub map: Placement,
}

/// The map of parameter space with these rows for the new u and v: by u, by v, and a constant.
pub(in crate::shape) const fn affine([a, b]: [[f64; 3]; 2]) -> Placement {
    Placement::from_rows([[a[0], a[1], 0.0, a[2]], [b[0], b[1], 0.0, b[2]], [0.0, 0.0, 1.0, 0.0]])
}

impl Surface {
    /// The part over `domain`, if the surface is round and that part is one piece of its curve.
    pub(in crate::shape) fn revolution(&self, domain @ [u, v]: Domain) -> Option<Revolution> {
        let meridian = |center: f64, radius: f64, degrees: [f64; 2]| {
            let frame = Placement::from_axes([Vec3::X, Vec3::Z, Vec3::NEG_Y, Vec3::X * center]);
            Curve::new(CurveKind::Circle { frame, radius }, degrees.map(|end| end * DEGREE))
        };
        let side = |radius: f64, slope: f64| {
            let v = if width(v) > 0.0 { v } else { [v[0], v[0] + 1.0] };
            let [start, end] =
                v.map(|height| Vec3::new((radius + slope * height).max(0.0), 0.0, height));
            (
                Curve::straight(start, end),
                [[0.0, 1.0 / width(v), -v[0] / width(v)], [DEGREE, 0.0, 0.0]],
            )
        };
        let (frame, (curve, rows)) = match self.kind() {
            SurfaceKind::Cylinder { frame, radius } => (frame, side(*radius, 0.0)),
            SurfaceKind::Cone { frame, radius, semi_angle } => {
                (frame, side(*radius, semi_angle.tan()))
            }
            SurfaceKind::Sphere { frame, radius } => {
                (frame, (meridian(0.0, *radius, v), [[0.0, DEGREE, 0.0], [DEGREE, 0.0, 0.0]]))
            }
            SurfaceKind::Torus { frame, major_radius, minor_radius } => (
                frame,
                (
                    meridian(*major_radius, *minor_radius, u),
                    [[DEGREE, 0.0, 0.0], [0.0, -DEGREE, 0.0]],
                ),
            ),
            SurfaceKind::Revolved { frame, curve } => {
                let (own, slack) = (curve.range(), EXACT * width(curve.range()));
                let goes_on =
                    matches!(curve.kind(), CurveKind::Line { .. } | CurveKind::Circle { .. });
                if !goes_on && (u[0] < own[0] - slack || u[1] > own[1] + slack) {
                    return None;
                }
                (frame, (curve.part(u), [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]))
            }
            _ => return None,
        };
        let map = affine(rows);
        let [first, last] = [0, 1].map(|end| map.apply([domain[0][end], domain[1][end], 0.0])[1]);
        Some(Revolution { frame: *frame, curve, angles: [first.min(last), first.max(last)], map })
    }

    /// The part over `domain` on a plane, cylinder, cone, sphere or torus with a right-handed
    /// rigid frame, within that surface's range; and the map from our parameters to its own.
    pub(in crate::shape) fn analytic(&self, domain: Domain) -> Option<(Self, Placement)> {
        let middle = Vec2::from(domain.map(|range| lerp(range, 0.5)));
        let [point, by_u, by_v] = self.evaluate(middle);
        let target = match self.kind() {
            SurfaceKind::Plane { frame }
                if frame.distortion(1.0) <= EXACT && frame.determinant() > 0.0 =>
            {
                return Some((self.clone(), Placement::IDENTITY));
            }
            SurfaceKind::Plane { .. } => Self::plane_through(point, by_u.cross(by_v), by_u),
            SurfaceKind::Extruded { curve, vector } => match curve.kind() {
                CurveKind::Circle { frame, radius } => {
                    let ([_, _, axis, center], vector) = (frame.axes(), Vec3::from(*vector));
                    (axis.cross(vector.normalize()).length() <= EXACT).then_some(())?;
                    Self::cylinder(Placement::about(center, vector, center - point), *radius)
                        .ok()?
                }
                _ => curve.as_line().map(|_| Self::plane_through(point, by_u.cross(by_v), by_u))?,
            },
            _ => self.revolution(domain)?.analytic(point)?,
        };
        let projector = Projector::new(&target, 0.0);
        let image = projector.project_point(point).uv;
        let [by_u, by_v] = [0, 1].map(|axis| {
            let step = super::along(axis, width(domain[axis]) / 4.0, 0.0);
            (projector.project_near(self.at(middle + step), image).uv - image) / step[axis]
        });
        // Each kind but the plane keeps its axes apart, and rounding must not slant them.
        let [by_u, by_v] = [(by_u, 0), (by_v, 1)].map(|(column, axis)| {
            let is_noise = |row: usize| {
                let reach =
                    [by_u[row] * width(domain[0]), by_v[row] * width(domain[1])].map(f64::abs);
                reach[axis] <= EXACT * reach[1 - axis]
            };
            Vec2::from([0, 1].map(|row| if is_noise(row) { 0.0 } else { column[row] }))
        });
        let origin = image - by_u * middle.x - by_v * middle.y;
        let map = affine([0, 1].map(|row| [by_u[row], by_v[row], origin[row]]));
        let fits = [[0, 0], [1, 1]].iter().all(|&[u, v]| {
            let corner = map.apply([domain[0][u], domain[1][v], 0.0]);
            (0..2).all(|axis| {
                (target.range()[axis][0] - 1e-7..=target.range()[axis][1] + 1e-7)
                    .contains(&corner[axis])
            })
        });
        (fits && map.determinant().is_normal()).then_some((target, map))
    }
}

impl Revolution {
    /// The analytic surface that holds it, with its seam opposite `point`.
    fn analytic(&self, point: Vec3) -> Option<Surface> {
        let [_, _, axis, origin] = Some(self.frame).filter(Placement::is_rigid)?.axes();
        let frame = |height: f64, sign: f64| {
            Placement::about(origin + axis * height, axis * sign, origin - point)
        };
        let slack = EXACT * self.curve.bounds().diagonal();
        (width(self.angles) <= TAU + EXACT).then_some(())?;
        if let CurveKind::Circle { frame: own, radius } = self.curve.kind() {
            let [_, _, normal, center] = own.axes();
            (normal.z.abs() <= EXACT && center.dot(normal).abs() <= slack).then_some(())?;
            let ring = center.xy().length();
            return match ring {
                _ if ring <= slack => Surface::sphere(frame(center.z, 1.0), *radius).ok(),
                _ if ring > radius + slack => {
                    Surface::torus(frame(center.z, 1.0), ring, *radius).ok()
                }
                _ => None,
            };
        }
        let [start, end] = self.curve.as_line()?;
        let [a, b] = [start, end].map(Vec3::xy);
        let (widening, rise) = (b.length() - a.length(), end.z - start.z);
        // A line that is skew to the axis, or crosses it, makes no single cone.
        ((a.distance(b) - widening.abs()).abs() <= slack && rise.abs() > slack).then_some(())?;
        if widening.abs() <= slack {
            return Surface::cylinder(frame(start.z, 1.0), a.length()).ok();
        }
        let wide = if widening > 0.0 { end } else { start };
        let slope = widening / rise;
        Surface::cone(frame(wide.z, slope.signum()), wide.xy().length(), slope.abs().atan()).ok()
    }
}
