//! Surfaces, and their points and derivatives.

mod cells;
mod construct;
mod convert;
mod project;
mod project_curve;
mod revolution;
mod track;
mod transform;

use std::f64::consts::PI;
use std::sync::Arc;

pub(super) use convert::Patch;
pub(super) use project::Projector;
pub(super) use revolution::{Revolution, affine};

use super::numeric::{divide, lerp, width, within};
use super::{Curve, NurbsSurface};
use crate::math::{Bounds, Placement, Vec2, Vec3, sin_cos};

const DEGREE: f64 = PI / 180.0;

/// The ranges of u and of v.
pub(super) type Domain = [[f64; 2]; 2];

/// A surface in space. It is cheap to clone.
///
/// Its parameters are the standard's for its [kind](SurfaceKind), so those of cylinders, cones,
/// spheres and tori are in degrees. Its normal is the derivative by u crossed with that by v.
///
/// ```
/// use iges::Placement;
/// use iges::shape::Surface;
///
/// let tube = Surface::cylinder(Placement::IDENTITY, 2.0)?;
/// assert_eq!(tube.point([90.0, 5.0]).map(f64::round), [0.0, 2.0, 5.0]);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Surface(Arc<Data>);

#[derive(Debug, PartialEq)]
struct Data {
    kind: SurfaceKind,
    range: Domain,
    /// For u and for v, whether the two ends of the range meet. The surface then repeats beyond it.
    closed: [bool; 2],
}

/// What a [`Surface`] is, and its point at the parameters `u` and `v`.
///
/// A formula is in the coordinates of `frame`. That keeps lengths, unless a placement has sheared it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum SurfaceKind {
    /// `(u, v, 0)`
    #[non_exhaustive]
    Plane {
        /// Its origin and axes.
        frame: Placement,
    },
    /// `(radius cos u°, radius sin u°, v)`
    #[non_exhaustive]
    Cylinder {
        /// Its origin and axes.
        frame: Placement,
        /// Its radius.
        radius: f64,
    },
    /// As a cylinder whose radius grows by `v tan(semi_angle)`.
    #[non_exhaustive]
    Cone {
        /// Its origin and axes.
        frame: Placement,
        /// Its radius at the origin.
        radius: f64,
        /// The angle between its side and its axis, in radians.
        semi_angle: f64,
    },
    /// `radius (cos v° cos u°, cos v° sin u°, sin v°)`
    #[non_exhaustive]
    Sphere {
        /// Its center and axes.
        frame: Placement,
        /// Its radius.
        radius: f64,
    },
    /// u° goes round the tube from its outside towards z, and v° clockwise round the z axis.
    #[non_exhaustive]
    Torus {
        /// Its center and axes.
        frame: Placement,
        /// The radius of the ring.
        major_radius: f64,
        /// The radius of the tube.
        minor_radius: f64,
    },
    /// `(1 - v) first + v second`, with each curve at the fraction u of its range.
    #[non_exhaustive]
    Ruled {
        /// The curve at v = 0.
        first: Curve,
        /// The curve at v = 1.
        second: Curve,
    },
    /// `curve(u)`, turned by v radians about the z axis.
    #[non_exhaustive]
    Revolved {
        /// Its origin and axes.
        frame: Placement,
        /// The generatrix, in the frame's coordinates.
        curve: Curve,
    },
    /// The curve at the fraction u of its range, plus `v vector`.
    #[non_exhaustive]
    Extruded {
        /// The curve at v = 0.
        curve: Curve,
        /// The way to v = 1.
        vector: [f64; 3],
    },
    /// A rational B-spline, of which a Bézier surface is a case.
    Nurbs(NurbsSurface),
    /// `base(u, v)`, plus `distance` along its unit normal.
    #[non_exhaustive]
    Offset {
        /// The surface that it follows.
        base: Surface,
        /// How far from that.
        distance: f64,
    },
}

impl Surface {
    /// What it is.
    pub fn kind(&self) -> &SurfaceKind {
        &self.0.kind
    }

    /// The ranges of u and of v. A plane, cylinder or cone has infinite ends until it is trimmed.
    pub fn range(&self) -> [[f64; 2]; 2] {
        self.0.range
    }

    /// The point at `[u, v]`.
    pub fn point(&self, parameters: [f64; 2]) -> [f64; 3] {
        self.at(parameters.into()).into()
    }

    /// The derivatives of the point by u and by v.
    pub fn derivatives(&self, parameters: [f64; 2]) -> [[f64; 3]; 2] {
        let [_, by_u, by_v] = self.evaluate(parameters.into());
        [by_u.into(), by_v.into()]
    }

    /// The unit normal. At a pole, it is that just beside the pole.
    pub fn normal(&self, parameters: [f64; 2]) -> [f64; 3] {
        self.normal_at(parameters.into()).into()
    }

    pub(super) fn new(kind: SurfaceKind, range: Domain) -> Self {
        let open = Self(Arc::new(Data { kind, range, closed: [false; 2] }));
        let closed = match open.kind() {
            SurfaceKind::Plane { .. } => return open,
            _ => [0, 1].map(|axis| open.meets_itself(axis)),
        };
        let mut data = open.0;
        Arc::get_mut(&mut data).into_iter().for_each(|data| data.closed = closed);
        Self(data)
    }

    fn meets_itself(&self, axis: usize) -> bool {
        let (range, across) = (self.0.range[axis], self.window()[1 - axis]);
        let (mut size, mut gap) = (0.0, 0.0);
        for station in [0.0, 0.31, 0.58, 1.0].map(|share| lerp(across, share)) {
            let [start, inside, end] =
                [0.0, 0.43, 1.0].map(|share| self.at(along(axis, lerp(range, share), station)));
            (size, gap) = (start.distance(inside).max(size), start.distance(end).max(gap));
        }
        width(range).is_finite() && size > 0.0 && gap <= 1e-5 * size
    }

    /// The range, with a finite stretch in place of an infinite one.
    pub(super) fn window(&self) -> Domain {
        self.0.range.map(|range| match range.map(f64::is_finite) {
            [true, true] => range,
            [true, false] => [range[0], range[0] + 1.0 + range[0].abs()],
            _ => [-1.0, 1.0],
        })
    }

    /// That of a plane, cylinder, cone, sphere or torus.
    pub(super) fn frame(&self) -> Option<&Placement> {
        match self.kind() {
            SurfaceKind::Plane { frame }
            | SurfaceKind::Cylinder { frame, .. }
            | SurfaceKind::Cone { frame, .. }
            | SurfaceKind::Sphere { frame, .. }
            | SurfaceKind::Torus { frame, .. } => Some(frame),
            _ => None,
        }
    }

    pub(super) fn is_bounded(&self) -> bool {
        self.0.range.as_flattened().iter().all(|end| end.is_finite())
    }

    /// How far apart the repeats of a closed surface are.
    pub(super) fn period(&self, axis: usize) -> Option<f64> {
        self.0.closed[axis].then(|| width(self.0.range[axis]))
    }

    pub(super) fn at(&self, uv: Vec2) -> Vec3 {
        match self.kind() {
            SurfaceKind::Offset { base, distance } => base.at(uv) + base.normal_at(uv) * *distance,
            _ => self.evaluate(uv)[0],
        }
    }

    pub(super) fn normal_at(&self, uv: Vec2) -> Vec3 {
        let normal = |uv: Vec2| {
            let [_, by_u, by_v] = self.evaluate(uv);
            let normal = by_u.cross(by_v);
            (normal.length() > 1e-13 * (by_u.length_squared() + by_v.length_squared()))
                .then(|| normal.normalize())
        };
        let middle = || Vec2::from(self.window().map(|range| lerp(range, 0.5)));
        normal(uv).or_else(|| normal(uv.lerp(middle(), 1e-7))).unwrap_or_default()
    }

    /// The point, and its derivatives by u and by v.
    pub(super) fn evaluate(&self, uv: Vec2) -> [Vec3; 3] {
        let [u, v] = [0, 1].map(|axis| {
            let range @ [start, end] = self.0.range[axis];
            let is_beyond = self.0.closed[axis] && (uv[axis] < start || uv[axis] > end);
            if is_beyond { start + (uv[axis] - start).rem_euclid(width(range)) } else { uv[axis] }
        });
        let placed = |frame: &Placement, [point, by_u, by_v]: [Vec3; 3]| {
            [frame.point(point), frame.vector(by_u), frame.vector(by_v)]
        };
        // A meridian's point and derivative are given as radius and height.
        let round = |frame: &Placement, point: [f64; 2], slope: [f64; 2]| {
            let [point, slope] =
                [point, slope].map(|[radius, height]| Vec3::new(radius, 0.0, height));
            let [point, by_v, by_angle] = turned((point, slope), u * DEGREE);
            placed(frame, [point, by_angle * DEGREE, by_v])
        };
        match self.kind() {
            SurfaceKind::Plane { frame } => placed(frame, [Vec3::new(u, v, 0.0), Vec3::X, Vec3::Y]),
            SurfaceKind::Cylinder { frame, radius } => round(frame, [*radius, v], [0.0, 1.0]),
            SurfaceKind::Cone { frame, radius, semi_angle } => {
                round(frame, [radius + v * semi_angle.tan(), v], [semi_angle.tan(), 1.0])
            }
            SurfaceKind::Sphere { frame, radius } => {
                let [x, z] = (on_unit_circle(v * DEGREE) * *radius).into();
                round(frame, [x, z], [-z * DEGREE, x * DEGREE])
            }
            SurfaceKind::Torus { frame, major_radius, minor_radius } => {
                let [x, z] = (on_unit_circle(u * DEGREE) * *minor_radius).into();
                let meridian =
                    (Vec3::new(major_radius + x, 0.0, z), Vec3::new(-z, 0.0, x) * DEGREE);
                let [point, by_u, by_angle] = turned(meridian, -v * DEGREE);
                placed(frame, [point, by_u, by_angle * -DEGREE])
            }
            SurfaceKind::Ruled { first, second } => {
                let [(start, start_slope), (end, end_slope)] =
                    [first, second].map(|curve| by_share(curve, u));
                [start.lerp(end, v), start_slope.lerp(end_slope, v), end - start]
            }
            SurfaceKind::Revolved { frame, curve } => placed(frame, turned(curve.evaluate(u), v)),
            SurfaceKind::Extruded { curve, vector } => {
                let ((point, slope), vector) = (by_share(curve, u), Vec3::from(*vector));
                [point + vector * v, slope, vector]
            }
            SurfaceKind::Nurbs(nurbs) => nurbs.evaluate(u, v),
            SurfaceKind::Offset { base, distance } => {
                let (uv, [point, by_u, by_v]) = (Vec2::new(u, v), base.evaluate(uv));
                let [turn_u, turn_v] = [0, 1].map(|axis| {
                    // Past a pole the normal flips, so the steps stay within the range.
                    let ([start, end], step) =
                        (base.0.range[axis], 1e-6 * width(base.window()[axis]));
                    let middle = uv[axis].max(start + step).min(end - step);
                    let normal =
                        |side: f64| base.normal_at(along(axis, middle + side, uv[1 - axis]));
                    (normal(step) - normal(-step)) * (distance / (2.0 * step))
                });
                [point + base.normal_at(uv) * *distance, by_u + turn_u, by_v + turn_v]
            }
        }
    }

    /// The ends of `range`, and the values of one parameter between which the surface is smooth
    /// and turns little.
    pub(super) fn breaks(&self, axis: usize, range: [f64; 2]) -> Vec<f64> {
        let steps = |step: f64| {
            divide(range, ((width(range) / step - 1e-9).ceil() as usize).clamp(1, 64)).collect()
        };
        let shares = |curve: &Curve| {
            let range = curve.range();
            curve.breaks().into_iter().map(move |at| (at - range[0]) / width(range))
        };
        let own: Vec<f64> = match (self.kind(), axis) {
            (SurfaceKind::Plane { .. }, _)
            | (SurfaceKind::Cylinder { .. } | SurfaceKind::Cone { .. }, 1)
            | (SurfaceKind::Ruled { .. } | SurfaceKind::Extruded { .. }, 1) => return range.into(),
            (SurfaceKind::Offset { base, .. }, _) => return base.breaks(axis, range),
            (SurfaceKind::Revolved { .. }, 1) => return steps(45.0 * DEGREE),
            (SurfaceKind::Revolved { curve, .. }, _) => curve.breaks(),
            (SurfaceKind::Extruded { curve, .. }, _) => shares(curve).collect(),
            (SurfaceKind::Ruled { first, second }, _) => {
                let mut both: Vec<f64> = shares(first).chain(shares(second)).collect();
                both.sort_by(f64::total_cmp);
                both
            }
            (SurfaceKind::Nurbs(nurbs), _) => nurbs.basis(axis).knots.to_vec(),
            _ => return steps(45.0),
        };
        let Some(period) = self.period(axis) else { return within(range, own) };
        let first = ((range[0] - self.0.range[axis][0]) / period).floor();
        let repeats = (0..3)
            .flat_map(|repeat| own.iter().map(move |at| at + (first + f64::from(repeat)) * period));
        within(range, repeats)
    }

    /// The box of a coarse grid over `domain`.
    pub(super) fn bounds_over(&self, domain: Domain) -> Bounds {
        divide(domain[0], 4)
            .flat_map(|u| divide(domain[1], 4).map(move |v| self.at(Vec2::new(u, v))))
            .collect()
    }

    /// As [`Curve::depth`].
    pub(super) fn depth(&self) -> usize {
        match self.kind() {
            SurfaceKind::Ruled { first, second } => first.depth().max(second.depth()),
            SurfaceKind::Revolved { curve, .. } | SurfaceKind::Extruded { curve, .. } => {
                curve.depth()
            }
            SurfaceKind::Offset { base, .. } => base.depth() + 1,
            _ => 0,
        }
    }
}

/// The parameters that are `value` along `axis`, and `across` along the other.
pub(super) fn along(axis: usize, value: f64, across: f64) -> Vec2 {
    if axis == 0 { Vec2::new(value, across) } else { Vec2::new(across, value) }
}

fn on_unit_circle(angle: f64) -> Vec2 {
    let (sin, cos) = sin_cos(angle);
    Vec2::new(cos, sin)
}

/// A point and its derivative turned about the z axis, and the derivative by the angle.
fn turned((point, slope): (Vec3, Vec3), angle: f64) -> [Vec3; 3] {
    let turn = on_unit_circle(angle);
    let [point, slope] = [point, slope].map(|vector| turn.rotate(vector.xy()).extend(vector.z));
    [point, slope, Vec3::Z.cross(point)]
}

fn by_share(curve: &Curve, share: f64) -> (Vec3, Vec3) {
    let (point, slope) = curve.evaluate(lerp(curve.range(), share));
    (point, slope * width(curve.range()))
}
