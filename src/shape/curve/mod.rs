//! Curves, and their points and derivatives.

mod construct;
mod convert;
mod length;
mod sample;
mod transform;

use std::sync::Arc;

pub(super) use convert::Converted;

use super::numeric::{lerp, width};
use super::{NurbsCurve, Surface};
use crate::math::{Placement, Vec2, Vec3, sin_cos};

/// A bounded curve in space. It is cheap to clone.
///
/// Its parameter is the standard's for its [kind](CurveKind). A curve in a surface's parameter
/// space has u for x and v for y.
///
/// ```
/// use iges::shape::Curve;
///
/// let circle = Curve::circle([0.0, 0.0, 5.0], [0.0, 0.0, 1.0], 2.0)?;
/// assert_eq!(circle.point(0.0), [2.0, 0.0, 5.0]);
/// assert!((circle.length() - 4.0 * std::f64::consts::PI).abs() < 1e-9);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    kind: Arc<CurveKind>,
    range: [f64; 2],
}

/// What a [`Curve`] is, and its point at the parameter `t`.
///
/// A conic lies in the xy plane of its `frame`. That is rigid, unless a placement has sheared it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum CurveKind {
    /// `start + t (end - start)`
    #[non_exhaustive]
    Line {
        /// The point at 0.
        start: [f64; 3],
        /// The point at 1.
        end: [f64; 3],
    },
    /// `radius (cos t, sin t)`
    #[non_exhaustive]
    Circle {
        /// Its center and axes.
        frame: Placement,
        /// Its radius.
        radius: f64,
    },
    /// `(a cos t, b sin t)`
    #[non_exhaustive]
    Ellipse {
        /// Its center and axes.
        frame: Placement,
        /// `a` and `b`.
        semi_axes: [f64; 2],
    },
    /// `(a sec t, b tan t)`
    #[non_exhaustive]
    Hyperbola {
        /// Its center and axes.
        frame: Placement,
        /// `a` and `b`.
        semi_axes: [f64; 2],
    },
    /// `(t, t² / (4 focal_length))`
    #[non_exhaustive]
    Parabola {
        /// Its vertex and axes. A scaling stays here, since it would change `t`.
        frame: Placement,
        /// The distance from its vertex to its focus.
        focal_length: f64,
    },
    /// Straight from each point to the next.
    #[non_exhaustive]
    Polyline {
        /// The points at 0, 1, 2 and so on.
        points: Vec<[f64; 3]>,
    },
    /// A rational B-spline, of which a Bézier curve is a case.
    Nurbs(NurbsCurve),
    /// Curves end to end, with their ranges laid end to end from 0.
    #[non_exhaustive]
    Composite {
        /// The curves, none of them a composite.
        segments: Vec<Curve>,
        /// The parameter at which each starts.
        starts: Vec<f64>,
    },
    /// `base(t) + distance (normal × the base's unit tangent)`
    #[non_exhaustive]
    Offset {
        /// A planar curve.
        base: Curve,
        /// The unit normal of its plane.
        normal: [f64; 3],
        /// How far to its left.
        distance: f64,
    },
    /// `surface(parameter_curve(t))`
    #[non_exhaustive]
    OnSurface {
        /// The surface.
        surface: Surface,
        /// The curve in its parameter space.
        parameter_curve: Curve,
    },
}

impl Curve {
    /// What it is.
    pub fn kind(&self) -> &CurveKind {
        &self.kind
    }

    /// The parameters of its start and its end, which increase.
    pub fn range(&self) -> [f64; 2] {
        self.range
    }

    /// The point at `parameter`.
    pub fn point(&self, parameter: f64) -> [f64; 3] {
        self.at(parameter).into()
    }

    /// The derivative of the point by the parameter. At a corner, it is that of what follows.
    pub fn derivative(&self, parameter: f64) -> [f64; 3] {
        self.evaluate(parameter).1.into()
    }

    pub(super) fn new(kind: CurveKind, range: [f64; 2]) -> Self {
        Self { kind: Arc::new(kind), range }
    }

    pub(super) fn at(&self, parameter: f64) -> Vec3 {
        self.evaluate(parameter).0
    }

    /// The point at a fraction of the range.
    pub(super) fn at_share(&self, share: f64) -> Vec3 {
        self.at(lerp(self.range, share))
    }

    pub(super) fn ends(&self) -> [Vec3; 2] {
        self.range.map(|end| self.at(end))
    }

    pub(super) fn evaluate(&self, t: f64) -> (Vec3, Vec3) {
        let planar = |frame: &Placement, scale: [f64; 2], point: [f64; 2], slope: [f64; 2]| {
            let [point, slope] =
                [point, slope].map(|xy| (Vec2::from(xy) * Vec2::from(scale)).extend(0.0));
            (frame.point(point), frame.vector(slope))
        };
        let round = |frame: &Placement, scale: [f64; 2]| {
            let (sin, cos) = sin_cos(t);
            planar(frame, scale, [cos, sin], [-sin, cos])
        };
        let straight = |start: [f64; 3], end: [f64; 3], share: f64| {
            let (start, end) = (Vec3::from(start), Vec3::from(end));
            (if share == 1.0 { end } else { start + (end - start) * share }, end - start)
        };
        match &*self.kind {
            CurveKind::Line { start, end } => straight(*start, *end, t),
            CurveKind::Circle { frame, radius } => round(frame, [*radius; 2]),
            CurveKind::Ellipse { frame, semi_axes } => round(frame, *semi_axes),
            CurveKind::Hyperbola { frame, semi_axes } => {
                let (secant, tangent) = (t.cos().recip(), t.tan());
                planar(frame, *semi_axes, [secant, tangent], [secant * tangent, secant * secant])
            }
            CurveKind::Parabola { frame, focal_length } => {
                planar(frame, [1.0, 0.25 / focal_length], [t, t * t], [1.0, 2.0 * t])
            }
            CurveKind::Polyline { points } => {
                let at = (t as usize).min(points.len() - 2);
                straight(points[at], points[at + 1], t - at as f64)
            }
            CurveKind::Nurbs(nurbs) => nurbs.evaluate(t),
            CurveKind::Composite { segments, starts } => {
                let at = starts.partition_point(|&start| start <= t).saturating_sub(1);
                segments[at].evaluate(t - starts[at] + segments[at].range[0])
            }
            CurveKind::Offset { base, normal, distance } => {
                let aside = |tangent: Vec3| {
                    Vec3::from(*normal).cross(tangent.normalize_or_zero()) * *distance
                };
                let (step, (point, tangent)) = (1e-6 * width(base.range), base.evaluate(t));
                let turn = aside(base.evaluate(t + step).1) - aside(base.evaluate(t - step).1);
                (point + aside(tangent), tangent + turn / (2.0 * step))
            }
            CurveKind::OnSurface { surface, parameter_curve } => {
                let (uv, slope) = parameter_curve.evaluate(t);
                let [point, by_u, by_v] = surface.evaluate(uv.xy());
                (point, by_u * slope.x + by_v * slope.y)
            }
        }
    }

    /// How many offsets and curves on surfaces lie inside one another. Each costs evaluation dearly.
    pub(super) fn depth(&self) -> usize {
        match &*self.kind {
            CurveKind::Composite { segments, .. } => {
                segments.iter().map(Self::depth).max().unwrap_or(0)
            }
            CurveKind::Offset { base, .. } => base.depth() + 1,
            CurveKind::OnSurface { surface, parameter_curve } => {
                surface.depth().max(parameter_curve.depth()) + 1
            }
            _ => 0,
        }
    }
}
