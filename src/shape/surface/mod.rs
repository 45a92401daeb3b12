//! The [`Surface`] type and its kinds. Each submodule adds one family of methods to it.
//!
//! An `axis` that is a number picks a parameter: 0 is u, and 1 is v. A `uv` is a pair of
//! parameters, and `du` and `dv` are the derivatives of the point with respect to them.

mod analytic;
mod cells;
mod construct;
mod convert;
mod descend;
mod evaluate;
mod image;
mod interpolate;
pub(super) mod loft;
mod project;
mod project_curve;
mod revolution;
mod sample;
mod strip;
mod track;
mod transform;

use std::f64::consts::PI;
use std::sync::Arc;

pub(super) use convert::Patch;
pub(super) use project::Projector;
pub(super) use revolution::Revolution;
pub(super) use strip::Strip;

use super::numeric::tolerance::OFF_CENTER;
use super::numeric::{lerp, width};
use super::{Curve, NurbsSurface};
use crate::math::{Placement, Vec2};

/// One degree, in radians.
const DEGREE: f64 = PI / 180.0;

/// A surface is closed if its opposite boundaries are within this fraction of its size. Files are
/// often rounded to six digits, so it must be well above 1e-6.
const CLOSED_GAP: f64 = 1e-5;

/// The fractions along two opposite boundaries at which they are compared. The inner ones are
/// irregular, so that symmetry does not make boundaries seem to meet.
const CLOSURE_PROBES: [f64; 4] = [0.0, 0.31, 0.58, 1.0];

/// A rectangle in parameter space: the range of u, and then that of v.
pub(super) type Domain = [[f64; 2]; 2];

/// A surface in space. It is cheap to clone.
///
/// Each [kind](SurfaceKind) of surface is parameterized as the IGES standard defines it, so the
/// angles of cylinders, cones, spheres and tori are in degrees. The normal is the cross product of
/// the derivative by u and the derivative by v.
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

/// The kinds of [`Surface`], each with the formula for its point at the parameters `u` and `v`.
///
/// A formula is in the coordinates of `frame`. The frame keeps lengths, unless a placement has
/// sheared it.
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
        /// The displacement from v = 0 to v = 1.
        vector: [f64; 3],
    },
    /// A rational B-spline. Bézier surfaces are of this kind too.
    Nurbs(NurbsSurface),
    /// `base(u, v)`, plus `distance` along its unit normal.
    #[non_exhaustive]
    Offset {
        /// The surface that it follows.
        base: Surface,
        /// How far it lies from the base, along the base's normal.
        distance: f64,
    },
}

impl Surface {
    /// Its kind, with the data that define it.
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
        let [_, du, dv] = self.evaluate(parameters.into());
        [du.into(), dv.into()]
    }

    /// The unit normal. At a pole, it is the normal just beside the pole.
    pub fn normal(&self, parameters: [f64; 2]) -> [f64; 3] {
        self.normal_at(parameters.into()).into()
    }

    /// Makes a surface without checking anything, and finds out along which parameters it is
    /// closed.
    pub(super) fn new(kind: SurfaceKind, range: Domain) -> Self {
        let mut surface = Self(Arc::new(Data { kind, range, closed: [false; 2] }));
        if matches!(surface.kind(), SurfaceKind::Plane { .. }) {
            return surface;
        }

        // The test has to evaluate the surface, so that is made first. Nothing shares it yet.
        let closed = [0, 1].map(|axis| surface.boundaries_meet(axis));
        if let Some(data) = Arc::get_mut(&mut surface.0) {
            data.closed = closed;
        }
        surface
    }

    /// Whether the boundaries at the two ends of one parameter's range coincide, at a few probes.
    fn boundaries_meet(&self, axis: usize) -> bool {
        let range = self.0.range[axis];
        let other_range = self.finite_range()[1 - axis];

        let mut size = 0.0;
        let mut gap = 0.0;
        for probe in CLOSURE_PROBES {
            let other = lerp(other_range, probe);
            let point_at = |fraction: f64| self.at(uv_with(axis, lerp(range, fraction), other));
            let [start, inside, end] = [0.0, OFF_CENTER, 1.0].map(point_at);
            size = start.distance(inside).max(size);
            gap = start.distance(end).max(gap);
        }
        width(range).is_finite() && size > 0.0 && gap <= CLOSED_GAP * size
    }

    /// The ranges, with an arbitrary finite range in place of an infinite one. A finite start, such
    /// as the apex of a cone, is kept.
    pub(super) fn finite_range(&self) -> Domain {
        self.0.range.map(|[start, end]| {
            if !start.is_finite() {
                [-1.0, 1.0]
            } else if !end.is_finite() {
                [start, start + 1.0 + start.abs()]
            } else {
                [start, end]
            }
        })
    }

    /// The frame of a plane, cylinder, cone, sphere or torus. These are the *analytic* surfaces.
    pub(super) fn analytic_frame(&self) -> Option<&Placement> {
        match self.kind() {
            SurfaceKind::Plane { frame }
            | SurfaceKind::Cylinder { frame, .. }
            | SurfaceKind::Cone { frame, .. }
            | SurfaceKind::Sphere { frame, .. }
            | SurfaceKind::Torus { frame, .. } => Some(frame),
            _ => None,
        }
    }

    /// Whether both ranges are finite.
    pub(super) fn is_bounded(&self) -> bool {
        self.0.range.as_flattened().iter().all(|end| end.is_finite())
    }

    /// The width of one parameter's range, if the surface is closed along it and so repeats.
    pub(super) fn period(&self, axis: usize) -> Option<f64> {
        self.0.closed[axis].then(|| width(self.0.range[axis]))
    }

    /// As [`Curve::nesting_depth`].
    pub(super) fn nesting_depth(&self) -> usize {
        match self.kind() {
            SurfaceKind::Ruled { first, second } => {
                first.nesting_depth().max(second.nesting_depth())
            }
            SurfaceKind::Revolved { curve, .. } | SurfaceKind::Extruded { curve, .. } => {
                curve.nesting_depth()
            }
            SurfaceKind::Offset { base, .. } => base.nesting_depth() + 1,
            _ => 0,
        }
    }
}

/// The pair of parameters in which the one at `axis` is `value`, and the other is `other`.
pub(super) fn uv_with(axis: usize, value: f64, other: f64) -> Vec2 {
    if axis == 0 { Vec2::new(value, other) } else { Vec2::new(other, value) }
}

/// An affine map of parameter space. A row `[a, b, c]` makes a new parameter `a u + b v + c`.
pub(super) const fn affine([new_u, new_v]: [[f64; 3]; 2]) -> Placement {
    Placement::from_rows([
        [new_u[0], new_u[1], 0.0, new_u[2]],
        [new_v[0], new_v[1], 0.0, new_v[2]],
        [0.0, 0.0, 1.0, 0.0],
    ])
}

fn middle_of(domain: Domain) -> Vec2 {
    Vec2::from(domain.map(|range| lerp(range, 0.5)))
}
