//! Copies of a curve that are moved, or that run backwards.

use super::{Curve, CurveKind};
use crate::math::{Placement, Vec3};
use crate::shape::NurbsCurve;

/// A unit axis has not been scaled if its length changes by no more than this, which is the
/// rounding of a few matrix products. A rotation therefore leaves a radius exactly as it was.
const UNIT_LENGTH_ROUNDING: f64 = 1e-14;

/// A stretched offset is fitted to this fraction of its size. The caller gives no tolerance, so it
/// is far below that of any model, yet well above the rounding of the points.
const STRETCHED_OFFSET_TOLERANCE: f64 = 1e-9;

impl Curve {
    /// The curve with `placement` applied to it, and with the same parameters.
    ///
    /// If the placement stretches some directions more than others, a circle becomes an ellipse,
    /// and an offset becomes the nearest NURBS curve that can be fitted.
    #[must_use]
    pub fn transformed(&self, placement: &Placement) -> Self {
        if *placement == Placement::IDENTITY {
            return self.clone();
        }

        let kind = match &*self.kind {
            CurveKind::Line { start, end } => {
                CurveKind::Line { start: placement.apply(*start), end: placement.apply(*end) }
            }
            CurveKind::Circle { frame, radius } => {
                Conic::placed(frame, [*radius; 2], placement).into_circle_or_ellipse()
            }
            CurveKind::Ellipse { frame, semi_axes } => {
                let Conic { frame, semi_axes } = Conic::placed(frame, *semi_axes, placement);
                CurveKind::Ellipse { frame, semi_axes }
            }
            CurveKind::Hyperbola { frame, semi_axes } => {
                let Conic { frame, semi_axes } = Conic::placed(frame, *semi_axes, placement);
                CurveKind::Hyperbola { frame, semi_axes }
            }
            CurveKind::Parabola { frame, focal_length } => {
                CurveKind::Parabola { frame: frame.then(placement), focal_length: *focal_length }
            }
            CurveKind::Polyline { points } => CurveKind::Polyline {
                points: points.iter().map(|&point| placement.apply(point)).collect(),
            },
            CurveKind::Nurbs(NurbsCurve(spline)) => {
                CurveKind::Nurbs(NurbsCurve(spline.clone().transformed(placement)))
            }
            CurveKind::Composite { segments, starts } => CurveKind::Composite {
                segments: segments.iter().map(|segment| segment.transformed(placement)).collect(),
                starts: starts.clone(),
            },
            CurveKind::Offset { base, normal, distance } => {
                match placed_offset(base, Vec3::from(*normal), *distance, placement) {
                    Some(offset) => offset,
                    None => return self.fitted_and_transformed(placement),
                }
            }
            CurveKind::OnSurface { surface, parameter_curve } => {
                let (surface, parameter_map) = surface.transformed_with_parameters(placement);
                let parameter_curve = parameter_curve.transformed(&parameter_map);
                CurveKind::OnSurface { surface, parameter_curve }
            }
        };
        Self::new(kind, self.range)
    }

    /// Fits a spline and transforms that, since a spline takes any placement exactly.
    fn fitted_and_transformed(&self, placement: &Placement) -> Self {
        let fit = self.fit_spline(STRETCHED_OFFSET_TOLERANCE * self.bounds().diagonal());
        Self::from_spline(fit.value.transformed(placement))
    }

    /// The same path, run backwards. Its range is just as wide, but may start at another value.
    #[must_use]
    pub fn reversed(&self) -> Self {
        // The range after each parameter `t` has become `sum - t`.
        let mirrored_range = |sum: f64| [sum - self.range[1], sum - self.range[0]];
        let negated_range = mirrored_range(0.0);

        // Negating a conic's parameter mirrors it in its axis of symmetry. A half turn of the frame
        // about that axis undoes the mirroring, and keeps the frame right-handed.
        let half_turn_about_x = |frame| Placement::stretch([1.0, -1.0, -1.0]).then(frame);
        let half_turn_about_y = |frame| Placement::stretch([-1.0, 1.0, -1.0]).then(frame);

        match &*self.kind {
            CurveKind::Line { start, end } => {
                Self::new(CurveKind::Line { start: *end, end: *start }, mirrored_range(1.0))
            }
            CurveKind::Circle { frame, radius } => {
                let frame = half_turn_about_x(frame);
                Self::new(CurveKind::Circle { frame, radius: *radius }, negated_range)
            }
            CurveKind::Ellipse { frame, semi_axes } => {
                let frame = half_turn_about_x(frame);
                Self::new(CurveKind::Ellipse { frame, semi_axes: *semi_axes }, negated_range)
            }
            CurveKind::Hyperbola { frame, semi_axes } => {
                let frame = half_turn_about_x(frame);
                Self::new(CurveKind::Hyperbola { frame, semi_axes: *semi_axes }, negated_range)
            }
            CurveKind::Parabola { frame, focal_length } => {
                let frame = half_turn_about_y(frame);
                Self::new(CurveKind::Parabola { frame, focal_length: *focal_length }, negated_range)
            }
            CurveKind::Polyline { points } => {
                let range = mirrored_range((points.len() - 1) as f64);
                let points = points.iter().rev().copied().collect();
                Self::new(CurveKind::Polyline { points }, range)
            }
            CurveKind::Nurbs(NurbsCurve(spline)) => {
                Self::new(CurveKind::Nurbs(NurbsCurve(spline.clone().reversed())), negated_range)
            }
            CurveKind::Composite { .. } => Self::composite_unchecked(
                self.segments().iter().rev().map(Self::reversed).collect(),
            ),
            CurveKind::Offset { base, normal, distance } => {
                // What was to the left of the base is to the right of its reverse.
                let base = base.part(self.range).reversed();
                let range = base.range;
                Self::new(CurveKind::Offset { base, normal: *normal, distance: -distance }, range)
            }
            CurveKind::OnSurface { surface, parameter_curve } => {
                let parameter_curve = parameter_curve.part(self.range).reversed();
                let range = parameter_curve.range;
                Self::new(CurveKind::OnSurface { surface: surface.clone(), parameter_curve }, range)
            }
        }
    }
}

/// The frame and the semi-axes of a circle, an ellipse or a hyperbola.
struct Conic {
    frame: Placement,
    semi_axes: [f64; 2],
}

impl Conic {
    /// Applies `placement` to a conic. Any scaling goes into the semi-axes, so the frame's axes
    /// keep a length of 1. After a shear, its x and y axes are no longer at right angles.
    fn placed(frame: &Placement, [a, b]: [f64; 2], placement: &Placement) -> Self {
        let [x, y, _, center] = frame.then(placement).axes();
        let semi_axes = [a * scale_of_axis(x), b * scale_of_axis(y)];

        let x = x.normalize_or_zero();
        let y = y.normalize_or_zero();
        let z = x.cross(y).normalize_or_zero();
        Self { frame: Placement::from_axes([x, y, z, center]), semi_axes }
    }

    /// An exact circle if the conic is round to the precision of a file's matrix, or else an
    /// ellipse.
    fn into_circle_or_ellipse(self) -> CurveKind {
        let Self { frame, semi_axes } = self;
        let [a, b] = semi_axes;
        if frame.is_rigid() && (a - b).abs() <= Placement::ROUNDING * a {
            let [x, _, z, center] = frame.axes();
            CurveKind::Circle {
                frame: Placement::frame_or_default(center, z, x),
                radius: a.midpoint(b),
            }
        } else {
            CurveKind::Ellipse { frame, semi_axes }
        }
    }
}

/// The factor by which a unit axis was scaled to become `axis`.
fn scale_of_axis(axis: Vec3) -> f64 {
    let length = axis.length();
    if (length - 1.0).abs() > UNIT_LENGTH_ROUNDING { length } else { 1.0 }
}

/// Applies `placement` to an offset curve. Returns `None` if it does not scale the curve's plane
/// uniformly, since the result is then no offset. What it does along the normal does not matter.
fn placed_offset(
    base: &Curve,
    normal: Vec3,
    distance: f64,
    placement: &Placement,
) -> Option<CurveKind> {
    let plane = Placement::frame_or_default(Vec3::ZERO, normal, Vec3::X);
    let [x, y, ..] = plane.then(placement).axes();
    let normal = x.cross(y).normalize_or_zero();
    let scale = x.length();

    let within_plane = Placement::from_axes([x, y, normal * scale, Vec3::ZERO]);
    within_plane.uniform_scale().is_some().then(|| CurveKind::Offset {
        base: base.transformed(placement),
        normal: normal.into(),
        distance: distance * scale,
    })
}
