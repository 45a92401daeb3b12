//! The [`Curve`] type and its kinds. Each submodule adds one family of methods to it.

mod approximate;
mod chain;
mod construct;
mod convert;
mod evaluate;
mod incidence;
mod interpolate;
mod length;
mod lines_and_arcs;
mod project;
mod sample;
mod split;
mod transform;

use std::sync::Arc;

pub(super) use convert::Converted;

pub(super) use project::CurveFoot;

use super::numeric::lerp;
use super::{NurbsCurve, Surface};
use crate::math::{Placement, Vec3};

/// [`Curve::tangent_at_fraction`] stays this fraction of the range inside the ends. It must be well
/// above the rounding of a parameter, and so small that no curve turns noticeably within it.
const TANGENT_INSET: f64 = 1e-9;

/// A bounded curve in space. It is cheap to clone.
///
/// Each [kind](CurveKind) of curve is parameterized as the IGES standard defines it. A curve in a
/// surface's parameter space has u as its x coordinate, and v as its y coordinate.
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

/// The kinds of [`Curve`], each with the formula for its point at the parameter `t`.
///
/// A conic lies in the xy plane of its `frame`. The frame is rigid, unless a placement has sheared
/// it.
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
        /// Its vertex and axes. If the curve is scaled, this frame keeps the scale, since moving
        /// that into the focal length would change `t`.
        frame: Placement,
        /// The distance from its vertex to its focus.
        focal_length: f64,
    },
    /// Straight lines from each point to the next.
    #[non_exhaustive]
    Polyline {
        /// The points at 0, 1, 2 and so on.
        points: Vec<[f64; 3]>,
    },
    /// A rational B-spline. Bézier curves are of this kind too.
    Nurbs(NurbsCurve),
    /// Curves end to end, with their ranges laid end to end from 0.
    #[non_exhaustive]
    Composite {
        /// The curves, none of them a composite.
        segments: Vec<Curve>,
        /// The composite's parameter at the start of each segment.
        starts: Vec<f64>,
    },
    /// `base(t) + distance (normal × the base's unit tangent)`
    #[non_exhaustive]
    Offset {
        /// A planar curve.
        base: Curve,
        /// The unit normal of its plane.
        normal: [f64; 3],
        /// How far the curve lies to the left of the base.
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
    /// Its kind, with the data that define it.
    pub fn kind(&self) -> &CurveKind {
        &self.kind
    }

    /// The parameters of its start and its end. The first is the smaller.
    pub fn range(&self) -> [f64; 2] {
        self.range
    }

    /// The point at `parameter`.
    pub fn point(&self, parameter: f64) -> [f64; 3] {
        self.at(parameter).into()
    }

    /// The first derivative at `parameter`. At a corner, it is that of the part after the corner.
    pub fn derivative(&self, parameter: f64) -> [f64; 3] {
        let (_, derivative) = self.evaluate(parameter);
        derivative.into()
    }

    /// Makes a curve without checking anything.
    pub(super) fn new(kind: CurveKind, range: [f64; 2]) -> Self {
        Self { kind: Arc::new(kind), range }
    }

    /// As [`Curve::point`].
    pub(super) fn at(&self, parameter: f64) -> Vec3 {
        let (point, _) = self.evaluate(parameter);
        point
    }

    /// The point at a fraction of the range.
    pub(super) fn at_fraction(&self, fraction: f64) -> Vec3 {
        self.at(lerp(self.range, fraction))
    }

    /// The start point and the end point.
    pub(super) fn ends(&self) -> [Vec3; 2] {
        self.range.map(|end| self.at(end))
    }

    /// The unit tangent at a fraction of the range, or zero where the derivative vanishes.
    ///
    /// At an end, it is taken just inside the range. A curve that was cut at a corner would
    /// otherwise give the tangent of the part that was cut off.
    pub(super) fn tangent_at_fraction(&self, fraction: f64) -> Vec3 {
        let fraction = fraction.clamp(TANGENT_INSET, 1.0 - TANGENT_INSET);
        self.unit_tangent(lerp(self.range, fraction))
    }

    /// The direction of the derivative at `parameter`, or zero where that vanishes.
    fn unit_tangent(&self, parameter: f64) -> Vec3 {
        let (_, derivative) = self.evaluate(parameter);
        derivative.normalize_or_zero()
    }

    /// Returns the two ends if the curve is one straight line that is run at a constant speed.
    pub(super) fn as_line(&self) -> Option<[Vec3; 2]> {
        let is_line = match &*self.kind {
            CurveKind::Line { .. } => true,
            CurveKind::Polyline { points } => points.len() == 2,
            CurveKind::Nurbs(NurbsCurve(spline)) => {
                matches!(spline.points[..], [start, end] if start.w == end.w)
            }
            _ => false,
        };
        is_line.then(|| self.ends())
    }

    /// How deeply offsets and curves on surfaces are nested in this curve. Each level multiplies
    /// the cost of an evaluation, so the constructors limit it.
    pub(super) fn nesting_depth(&self) -> usize {
        match &*self.kind {
            CurveKind::Composite { segments, .. } => {
                segments.iter().map(Self::nesting_depth).max().unwrap_or(0)
            }
            CurveKind::Offset { base, .. } => base.nesting_depth() + 1,
            CurveKind::OnSurface { surface, parameter_curve } => {
                surface.nesting_depth().max(parameter_curve.nesting_depth()) + 1
            }
            _ => 0,
        }
    }
}

/// The index of the segment of a composite that holds `parameter`. A joint belongs to the segment
/// after it, and a parameter outside the range to the nearest segment.
fn segment_index(starts: &[f64], parameter: f64) -> usize {
    starts.partition_point(|&start| start <= parameter).saturating_sub(1)
}
