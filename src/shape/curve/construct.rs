//! The constructors of curves. The public ones check their arguments.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::{Curve, CurveKind};
use crate::entities;
use crate::error::Result;
use crate::math::{Bounds, Placement, Vec3, circumcircle};
use crate::shape::numeric::{Spline, width};
use crate::shape::require::{self, direction, finite, positive, require};
use crate::shape::{NurbsCurve, Surface};

/// The largest gap that the constructors ignore, as a fraction of the whole curve's size. It
/// applies between segments, at a corner of an offset, and between a curve and its plane. It lets
/// through coordinates that were rounded to about seven digits.
const MAX_GAP: f64 = 1e-6;

impl Curve {
    /// The line from `start` to `end`.
    ///
    /// # Errors
    /// If they are the same point. Like every constructor, it also fails if a value is not finite.
    pub fn line(start: [f64; 3], end: [f64; 3]) -> Result<Self> {
        // The entity's constructor makes the checks.
        entities::Line::new(start, end)?;
        Ok(Self::line_unchecked(start.into(), end.into()))
    }

    /// The curve of no length that stays at `point`, as for the tip of a loft. Its kind is a line.
    ///
    /// ```
    /// use iges::shape::Curve;
    ///
    /// assert_eq!(Curve::from_point([1.0, 2.0, 3.0])?.length(), 0.0);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a coordinate is not finite.
    pub fn from_point(point: [f64; 3]) -> Result<Self> {
        let point = finite(point, "point")?;
        Ok(Self::line_unchecked(point, point))
    }

    /// The full circle that runs counter-clockwise about `normal`.
    ///
    /// # Errors
    /// If `normal` is zero, or the radius is not positive.
    pub fn circle(center: [f64; 3], normal: [f64; 3], radius: f64) -> Result<Self> {
        let center = finite(center, "center")?;
        let normal = direction(normal, "normal")?;
        Self::arc(Placement::frame_or_default(center, normal, Vec3::X), radius, [0.0, TAU])
    }

    /// The arc about the origin of `frame`, between two angles from its x axis towards its y axis.
    ///
    /// # Errors
    /// If the frame is not rigid, the radius is not positive, or the angles do not increase by up
    /// to a turn.
    pub fn arc(frame: Placement, radius: f64, angles: [f64; 2]) -> Result<Self> {
        let frame = require::rigid(frame)?;
        let radius = positive(radius, "radius")?;
        let range = require::at_most_full_turn(angles)?;
        Ok(Self::new(CurveKind::Circle { frame, radius }, range))
    }

    /// The arc from `start` through `middle` to `end`.
    ///
    /// # Errors
    /// If the three are in line.
    pub fn arc_through(start: [f64; 3], middle: [f64; 3], end: [f64; 3]) -> Result<Self> {
        let start = finite(start, "start")?;
        let end = finite(end, "end")?;
        let circle = circumcircle(start, finite(middle, "middle")?, end)?;

        // The x axis points from the center to `start`.
        let to_center = circle.to_center;
        let frame = Placement::frame_or_default(start + to_center, circle.normal, -to_center);

        let [x, y, ..] = frame.axes();
        let center_to_end = end - start - to_center;
        let sweep = center_to_end.dot(y).atan2(center_to_end.dot(x)).rem_euclid(TAU);
        Self::arc(frame, to_center.length(), [0.0, sweep])
    }

    /// The arc of an ellipse; see [`CurveKind::Ellipse`].
    ///
    /// # Errors
    /// As [`Curve::arc`].
    pub fn ellipse(frame: Placement, semi_axes: [f64; 2], range: [f64; 2]) -> Result<Self> {
        let frame = require::rigid(frame)?;
        let semi_axes = positive_semi_axes(semi_axes)?;
        let range = require::at_most_full_turn(range)?;
        Ok(Self::new(CurveKind::Ellipse { frame, semi_axes }, range))
    }

    /// The arc of a hyperbola; see [`CurveKind::Hyperbola`].
    ///
    /// # Errors
    /// If the frame is not rigid, a semi-axis is not positive, or the range is not inside ±π/2.
    pub fn hyperbola(frame: Placement, semi_axes: [f64; 2], range: [f64; 2]) -> Result<Self> {
        let frame = require::rigid(frame)?;
        let semi_axes = positive_semi_axes(semi_axes)?;
        require(range.iter().all(|end| end.abs() < FRAC_PI_2), "range", || {
            format!("{range:?} is not inside ±π/2")
        })?;
        let range = require::increasing(range, "range")?;
        Ok(Self::new(CurveKind::Hyperbola { frame, semi_axes }, range))
    }

    /// The arc of a parabola; see [`CurveKind::Parabola`].
    ///
    /// # Errors
    /// If the frame is not rigid, the focal length is not positive, or the range does not increase.
    pub fn parabola(frame: Placement, focal_length: f64, range: [f64; 2]) -> Result<Self> {
        let frame = require::rigid(frame)?;
        let focal_length = positive(focal_length, "focal_length")?;
        let range = require::increasing(range, "range")?;
        Ok(Self::new(CurveKind::Parabola { frame, focal_length }, range))
    }

    /// Straight lines from each point to the next.
    ///
    /// # Errors
    /// If there are not two different points.
    pub fn polyline(points: impl IntoIterator<Item = [f64; 3]>) -> Result<Self> {
        let points: Vec<[f64; 3]> = points.into_iter().collect();
        for &point in &points {
            finite(point, "points")?;
        }
        require(points.iter().any(|point| *point != points[0]), "points", || {
            "a polyline needs two different points".to_owned()
        })?;

        let range = [0.0, (points.len() - 1) as f64];
        Ok(Self::new(CurveKind::Polyline { points }, range))
    }

    /// The closed polyline through `corners`. The last corner may repeat the first, but need not.
    ///
    /// # Errors
    /// As [`Curve::polyline`].
    pub fn polygon(corners: impl IntoIterator<Item = [f64; 3]>) -> Result<Self> {
        let mut points: Vec<[f64; 3]> = corners.into_iter().collect();
        if let Some(&first) = points.first()
            && points.last() != Some(&first)
        {
            points.push(first);
        }
        Self::polyline(points)
    }

    /// The Bézier curve of these control points, from 0 to 1.
    ///
    /// # Errors
    /// If there are fewer than 2, or more than 32.
    pub fn bezier(control_points: impl IntoIterator<Item = [f64; 3]>) -> Result<Self> {
        let points: Vec<[f64; 3]> = control_points.into_iter().collect();
        let (degree, knots) = require::bezier_basis(points.len());
        Self::nurbs(degree, knots, points)
    }

    /// The B-spline over the whole range of its knots, which need not be clamped.
    ///
    /// # Errors
    /// As [`Curve::rational`].
    pub fn nurbs(degree: u32, knots: Vec<f64>, control_points: Vec<[f64; 3]>) -> Result<Self> {
        let weights = vec![1.0; control_points.len()];
        Self::rational(degree, knots, control_points, weights)
    }

    /// As [`Curve::nurbs`], with a weight for each control point.
    ///
    /// # Errors
    /// As [`entities::NurbsCurve::rational`], or if the degree is over 31.
    pub fn rational(
        degree: u32,
        knots: Vec<f64>,
        control_points: Vec<[f64; 3]>,
        weights: Vec<f64>,
    ) -> Result<Self> {
        let entity = entities::NurbsCurve::rational(degree, knots, control_points, weights)?;
        let NurbsCurve(spline) = NurbsCurve::from_entity(&entity)?;
        Ok(Self::from_spline(spline))
    }

    /// Joins curves end to end, in the order given. A curve that runs the wrong way is reversed.
    ///
    /// # Errors
    /// If there is no curve, or two leave a gap of over a millionth of the whole curve's size.
    pub fn composite(segments: impl IntoIterator<Item = Self>) -> Result<Self> {
        let mut segments: Vec<Self> = segments.into_iter().collect();
        require(!segments.is_empty(), "segments", || {
            "a composite curve needs a segment".to_owned()
        })?;

        let bounds = segments.iter().map(Self::bounds).fold(Bounds::default(), Bounds::union);
        orient_end_to_end(&mut segments, MAX_GAP * bounds.diagonal())?;
        Ok(Self::composite_unchecked(segments))
    }

    /// The curve `distance` to the left of this one, as seen from the side that `normal` points to.
    ///
    /// # Errors
    /// If this curve has a corner, or does not lie in a plane with that normal. Or if offsets and
    /// curves on surfaces would be nested more than three deep.
    pub fn offset(&self, normal: [f64; 3], distance: f64) -> Result<Self> {
        let normal = direction(normal, "normal")?;
        let tolerance = MAX_GAP * self.bounds().diagonal();
        self.require_planar(normal, tolerance)?;
        self.require_no_corner(distance, tolerance)?;
        self.offset_unchecked(normal, distance)
    }

    /// The path that a curve in a surface's parameter space takes on that surface.
    ///
    /// # Errors
    /// If offsets and curves on surfaces would be nested more than three deep.
    pub fn on_surface(surface: &Surface, parameter_curve: &Self) -> Result<Self> {
        require::nesting_limit(surface.nesting_depth().max(parameter_curve.nesting_depth()))?;
        Ok(surface.image_of(parameter_curve))
    }

    /// As [`Curve::offset`], but it accepts a curve that has corners or leaves its plane. `normal`
    /// must be a unit vector.
    pub(in crate::shape) fn offset_unchecked(&self, normal: Vec3, distance: f64) -> Result<Self> {
        require::nesting_limit(self.nesting_depth())?;
        finite([distance; 3], "distance")?;
        let kind = CurveKind::Offset { base: self.clone(), normal: normal.into(), distance };
        Ok(Self::new(kind, self.range))
    }

    /// As [`Curve::line`], without its checks. The two points may be the same.
    pub(in crate::shape) fn line_unchecked(start: Vec3, end: Vec3) -> Self {
        Self::new(CurveKind::Line { start: start.into(), end: end.into() }, [0.0, 1.0])
    }

    /// The NURBS curve over the whole range of `spline`, whose rows must be of one point.
    pub(in crate::shape) fn from_spline(spline: Spline) -> Self {
        let range = spline.range();
        Self::new(CurveKind::Nurbs(NurbsCurve(spline)), range)
    }

    /// As [`Curve::composite`], but it ignores gaps and reverses nothing. There must be at least
    /// one curve. A composite among them is replaced by its segments.
    pub(in crate::shape) fn composite_unchecked(curves: Vec<Self>) -> Self {
        let mut segments = Vec::with_capacity(curves.len());
        for curve in curves {
            match *curve.kind {
                CurveKind::Composite { .. } => segments.extend(curve.segments()),
                _ => segments.push(curve),
            }
        }

        let mut starts = Vec::with_capacity(segments.len());
        let mut end = 0.0;
        for segment in &segments {
            starts.push(end);
            end += width(segment.range);
        }
        Self::new(CurveKind::Composite { segments, starts }, [0.0, end])
    }

    /// Checks that sample points are within `tolerance` of the plane through the start point.
    fn require_planar(&self, normal: Vec3, tolerance: f64) -> Result<()> {
        let start = self.at_fraction(0.0);
        let height = |parameter: f64| (self.at(parameter) - start).dot(normal).abs();
        let max_height = self.sample_parameters().into_iter().map(height).fold(0.0, f64::max);
        require(max_height <= tolerance, "normal", || {
            format!("the curve leaves the plane with this normal by {max_height:.3e}")
        })
    }

    /// Checks that no corner would tear an offset by `distance` more widely than `tolerance`.
    fn require_no_corner(&self, distance: f64, tolerance: f64) -> Result<()> {
        let is_smooth_joint = |pair: &[Self]| {
            let arriving = pair[0].tangent_at_fraction(1.0);
            let leaving = pair[1].tangent_at_fraction(0.0);
            arriving.distance(leaving) * distance.abs() <= tolerance
        };
        require(self.smooth_pieces().windows(2).all(is_smooth_joint), "base", || {
            "the curve has a corner, where its offset would be torn; offset its pieces".to_owned()
        })
    }
}

/// Reverses segments as needed, so that each starts within `tolerance` of where the one before it
/// ends. A segment that fits either way round is left as it is.
fn orient_end_to_end(segments: &mut [Curve], tolerance: f64) -> Result<()> {
    // Nothing comes before the first segment, so the second decides its direction.
    if let [first, second, ..] = segments {
        let touches_second =
            |point: Vec3| second.ends().iter().any(|end| end.distance(point) <= tolerance);
        let [start, end] = first.ends();
        if !touches_second(end) && touches_second(start) {
            *first = first.reversed();
        }
    }

    for index in 1..segments.len() {
        let [_, joint] = segments[index - 1].ends();
        let [start_gap, end_gap] = segments[index].ends().map(|end| end.distance(joint));
        let gap = start_gap.min(end_gap);
        require(gap <= tolerance, "segments", || {
            format!("there is a gap of {gap:.3e} between segments {} and {index}", index - 1)
        })?;
        if start_gap > tolerance {
            segments[index] = segments[index].reversed();
        }
    }
    Ok(())
}

fn positive_semi_axes([a, b]: [f64; 2]) -> Result<[f64; 2]> {
    Ok([positive(a, "semi_axes")?, positive(b, "semi_axes")?])
}
