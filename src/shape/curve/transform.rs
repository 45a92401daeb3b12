//! Curves that are made from another: moved, turned round, or cut.

use super::{Curve, CurveKind};
use crate::error::Result;
use crate::math::{Placement, Vec3};
use crate::shape::NurbsCurve;
use crate::shape::numeric::{lerp, width, within};
use crate::shape::require::{increasing, require};

/// Tangents that differ by less than this many radians make no corner.
const SMOOTH: f64 = 1e-4;

impl Curve {
    /// The curve at another place, with the same parameters. A circle that is stretched becomes an
    /// ellipse, and an offset that is stretched becomes the nearest NURBS curve that can be fitted.
    #[must_use]
    pub fn transformed(&self, placement: &Placement) -> Self {
        let conic = |frame: &Placement, [a, b]: [f64; 2]| {
            let [x, y, _, center] = frame.then(placement).axes();
            let scale = [x, y].map(|axis| {
                Some(axis.length()).filter(|length| (length - 1.0).abs() > 1e-14).unwrap_or(1.0)
            });
            let [x, y] = [x, y].map(Vec3::normalize_or_zero);
            (
                Placement::from_axes([x, y, x.cross(y).normalize_or_zero(), center]),
                [a * scale[0], b * scale[1]],
            )
        };
        let kind = match &*self.kind {
            _ if *placement == Placement::IDENTITY => return self.clone(),
            CurveKind::Line { start, end } => {
                CurveKind::Line { start: placement.apply(*start), end: placement.apply(*end) }
            }
            CurveKind::Circle { frame, radius } => match conic(frame, [*radius; 2]) {
                (frame, [a, b]) if frame.is_rigid() && (a - b).abs() <= Placement::ROUNDING * a => {
                    let [x, _, z, center] = frame.axes();
                    CurveKind::Circle {
                        frame: Placement::about(center, z, x),
                        radius: a.midpoint(b),
                    }
                }
                (frame, semi_axes) => CurveKind::Ellipse { frame, semi_axes },
            },
            CurveKind::Ellipse { frame, semi_axes } => {
                let (frame, semi_axes) = conic(frame, *semi_axes);
                CurveKind::Ellipse { frame, semi_axes }
            }
            CurveKind::Hyperbola { frame, semi_axes } => {
                let (frame, semi_axes) = conic(frame, *semi_axes);
                CurveKind::Hyperbola { frame, semi_axes }
            }
            CurveKind::Parabola { frame, focal_length } => {
                CurveKind::Parabola { frame: frame.then(placement), focal_length: *focal_length }
            }
            CurveKind::Polyline { points } => CurveKind::Polyline {
                points: points.iter().map(|&point| placement.apply(point)).collect(),
            },
            CurveKind::Nurbs(nurbs) => {
                CurveKind::Nurbs(NurbsCurve(nurbs.0.clone().transformed(placement)))
            }
            CurveKind::Composite { segments, starts } => CurveKind::Composite {
                segments: segments.iter().map(|segment| segment.transformed(placement)).collect(),
                starts: starts.clone(),
            },
            CurveKind::Offset { base, normal, distance } => {
                let [x, y, ..] =
                    Placement::about(Vec3::ZERO, (*normal).into(), Vec3::X).then(placement).axes();
                let normal = x.cross(y).normalize_or_zero();
                if Placement::from_axes([x, y, normal * x.length(), Vec3::ZERO])
                    .uniform_scale()
                    .is_none()
                {
                    return Self::from_spline(
                        self.fitted(1e-9 * self.bounds().diagonal()).value.transformed(placement),
                    );
                }
                CurveKind::Offset {
                    base: base.transformed(placement),
                    normal: normal.into(),
                    distance: distance * x.length(),
                }
            }
            CurveKind::OnSurface { surface, parameter_curve } => {
                let (surface, stretch) = surface.transformed_with_parameters(placement);
                CurveKind::OnSurface {
                    surface,
                    parameter_curve: parameter_curve.transformed(&stretch),
                }
            }
        };
        Self::new(kind, self.range)
    }

    /// The same path, run backwards. Its range is as long, but may be elsewhere.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let about = |sum: f64| [sum - self.range[1], sum - self.range[0]];
        let half_turn = |frame: &Placement, signs: [f64; 3]| Placement::stretch(signs).then(frame);
        let flipped = |frame: &Placement| half_turn(frame, [1.0, -1.0, -1.0]);
        let (kind, range) = match (*self.kind).clone() {
            CurveKind::Line { start, end } => {
                (CurveKind::Line { start: end, end: start }, about(1.0))
            }
            CurveKind::Circle { frame, radius } => {
                (CurveKind::Circle { frame: flipped(&frame), radius }, about(0.0))
            }
            CurveKind::Ellipse { frame, semi_axes } => {
                (CurveKind::Ellipse { frame: flipped(&frame), semi_axes }, about(0.0))
            }
            CurveKind::Hyperbola { frame, semi_axes } => {
                (CurveKind::Hyperbola { frame: flipped(&frame), semi_axes }, about(0.0))
            }
            CurveKind::Parabola { frame, focal_length } => (
                CurveKind::Parabola { frame: half_turn(&frame, [-1.0, 1.0, -1.0]), focal_length },
                about(0.0),
            ),
            CurveKind::Polyline { mut points } => {
                points.reverse();
                let range = about((points.len() - 1) as f64);
                (CurveKind::Polyline { points }, range)
            }
            CurveKind::Nurbs(nurbs) => {
                (CurveKind::Nurbs(NurbsCurve(nurbs.0.reversed())), about(0.0))
            }
            CurveKind::Composite { .. } => {
                return Self::chain(self.segments().iter().rev().map(Self::reversed).collect());
            }
            CurveKind::Offset { base, normal, distance } => {
                let base = base.part(self.range).reversed();
                let range = base.range;
                (CurveKind::Offset { base, normal, distance: -distance }, range)
            }
            CurveKind::OnSurface { surface, parameter_curve } => {
                let parameter_curve = parameter_curve.part(self.range).reversed();
                let range = parameter_curve.range;
                (CurveKind::OnSurface { surface, parameter_curve }, range)
            }
        };
        Self::new(kind, range)
    }

    /// The part between two of its parameters.
    ///
    /// # Errors
    /// If `range` does not increase, or is not within the curve's own.
    pub fn trimmed(&self, range: [f64; 2]) -> Result<Self> {
        let ([start, end], own) = (increasing(range, "range")?, self.range);
        require(start >= own[0] && end <= own[1], "range", || {
            format!("{range:?} is not within {own:?}")
        })?;
        Ok(self.part(range))
    }

    /// The curve, cut at each corner and between the segments of a composite.
    pub fn smooth_pieces(&self) -> Vec<Self> {
        let cut = |curve: Self| {
            let CurveKind::Nurbs(NurbsCurve(spline)) = &*curve.kind else { return vec![curve] };
            let is_corner = |&knot: &f64| {
                let [before, after] =
                    [knot.next_down(), knot].map(|at| curve.evaluate(at).1.normalize_or_zero());
                before.distance(after) > SMOOTH
            };
            let sharp =
                spline.knots.chunk_by(|a, b| a == b).filter(|run| run.len() >= spline.degree);
            let corners = within(curve.range, sharp.map(|run| run[0]).filter(is_corner));
            corners.windows(2).map(|pair| curve.part([pair[0], pair[1]])).collect()
        };
        self.segments().iter().flat_map(Self::segments).flat_map(cut).collect()
    }

    pub(in crate::shape) fn part(&self, range: [f64; 2]) -> Self {
        Self { kind: self.kind.clone(), range }
    }

    /// The segments of a composite, or the lines of a polyline, or else the curve itself.
    pub(in crate::shape) fn segments(&self) -> Vec<Self> {
        match &*self.kind {
            CurveKind::Composite { segments, starts } => {
                let part = |pair: &[f64]| {
                    let at = starts
                        .partition_point(|&start| start <= pair[0].midpoint(pair[1]))
                        .saturating_sub(1);
                    let (own, slack) = (segments[at].range, 1e-9 * width(segments[at].range));
                    let [start, end] = [pair[0], pair[1]].map(|end| end - starts[at] + own[0]);
                    let [start, end] = [(start, own[0]), (end, own[1])]
                        .map(|(new, old)| if (new - old).abs() <= slack { old } else { new });
                    segments[at].part([start, end])
                };
                within(self.range, starts.iter().copied()).windows(2).map(part).collect()
            }
            CurveKind::Polyline { .. } => {
                let corners: Vec<Vec3> = self.breaks().into_iter().map(|at| self.at(at)).collect();
                let sides =
                    corners.windows(2).filter(|pair| pair[0] != pair[1] || corners.len() == 2);
                sides.map(|pair| Self::straight(pair[0], pair[1])).collect()
            }
            _ => vec![self.clone()],
        }
    }

    /// The unit tangent at a fraction of the range. At an end, it is that of the curve itself.
    pub(in crate::shape) fn tangent_at(&self, share: f64) -> Vec3 {
        self.evaluate(lerp(self.range, share.clamp(1e-9, 1.0 - 1e-9))).1.normalize_or_zero()
    }

    /// Its ends, if it is one straight line whose parameter runs evenly.
    pub(in crate::shape) fn as_line(&self) -> Option<[Vec3; 2]> {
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
}
