//! Checked constructors.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::{Curve, CurveKind};
use crate::entities;
use crate::error::Result;
use crate::math::{Bounds, Placement, Vec3};
use crate::shape::numeric::{Spline, width};
use crate::shape::require::{self, direction, finite, positive, require};
use crate::shape::{NurbsCurve, Surface};

/// Two ends meet if they are within this fraction of the whole curve's size.
const JOINT: f64 = 1e-6;

impl Curve {
    /// The line from `start` to `end`.
    ///
    /// # Errors
    /// If they are the same point. Here and in each constructor, also if a value is not finite.
    pub fn line(start: [f64; 3], end: [f64; 3]) -> Result<Self> {
        entities::Line::new(start, end).map(|_| Self::straight(start.into(), end.into()))
    }

    /// The full circle that runs counter-clockwise about `normal`.
    ///
    /// # Errors
    /// If `normal` is zero, or the radius is not positive.
    pub fn circle(center: [f64; 3], normal: [f64; 3], radius: f64) -> Result<Self> {
        let frame =
            Placement::about(finite(center, "center")?, direction(normal, "normal")?, Vec3::X);
        Self::arc(frame, radius, [0.0, TAU])
    }

    /// The arc about the origin of `frame`, between two angles from its x axis towards its y axis.
    ///
    /// # Errors
    /// If the frame is not rigid, the radius is not positive, or the angles do not increase by up
    /// to a turn.
    pub fn arc(frame: Placement, radius: f64, angles: [f64; 2]) -> Result<Self> {
        let kind = CurveKind::Circle {
            frame: require::rigid(frame)?,
            radius: positive(radius, "radius")?,
        };
        Ok(Self::new(kind, require::turn(angles)?))
    }

    /// The arc from `start` through `middle` to `end`.
    ///
    /// # Errors
    /// If the three are in line.
    pub fn arc_through(start: [f64; 3], middle: [f64; 3], end: [f64; 3]) -> Result<Self> {
        let start = finite(start, "start")?;
        let (a, b) = (finite(middle, "middle")? - start, finite(end, "end")? - start);
        let normal = a.cross(b);
        require(normal.length() > 1e-9 * a.length() * b.length(), "middle", || {
            "the three points are in line, so no arc passes through them".to_owned()
        })?;
        let to_center = (b * a.length_squared() - a * b.length_squared()).cross(normal)
            / (2.0 * normal.length_squared());
        let frame = Placement::about(start + to_center, normal, -to_center);
        let [x, y, ..] = frame.axes();
        let sweep = (b - to_center).dot(y).atan2((b - to_center).dot(x)).rem_euclid(TAU);
        Self::arc(frame, to_center.length(), [0.0, sweep])
    }

    /// The arc of an ellipse; see [`CurveKind::Ellipse`].
    ///
    /// # Errors
    /// As [`Curve::arc`].
    pub fn ellipse(frame: Placement, semi_axes: [f64; 2], range: [f64; 2]) -> Result<Self> {
        let kind = CurveKind::Ellipse {
            frame: require::rigid(frame)?,
            semi_axes: both_positive(semi_axes)?,
        };
        Ok(Self::new(kind, require::turn(range)?))
    }

    /// The arc of a hyperbola; see [`CurveKind::Hyperbola`].
    ///
    /// # Errors
    /// If the frame is not rigid, a semi-axis is not positive, or the range is not inside ±π/2.
    pub fn hyperbola(frame: Placement, semi_axes: [f64; 2], range: [f64; 2]) -> Result<Self> {
        let kind = CurveKind::Hyperbola {
            frame: require::rigid(frame)?,
            semi_axes: both_positive(semi_axes)?,
        };
        require(range.iter().all(|end| end.abs() < FRAC_PI_2), "range", || {
            format!("{range:?} is not inside ±π/2")
        })?;
        Ok(Self::new(kind, require::increasing(range, "range")?))
    }

    /// The arc of a parabola; see [`CurveKind::Parabola`].
    ///
    /// # Errors
    /// If the frame is not rigid, the focal length is not positive, or the range does not increase.
    pub fn parabola(frame: Placement, focal_length: f64, range: [f64; 2]) -> Result<Self> {
        let (frame, focal_length) =
            (require::rigid(frame)?, positive(focal_length, "focal_length")?);
        Ok(Self::new(
            CurveKind::Parabola { frame, focal_length },
            require::increasing(range, "range")?,
        ))
    }

    /// Straight lines from each point to the next.
    ///
    /// # Errors
    /// If there are not two different points.
    pub fn polyline(points: impl IntoIterator<Item = [f64; 3]>) -> Result<Self> {
        let points: Vec<[f64; 3]> = points.into_iter().collect();
        points.iter().try_for_each(|&point| finite(point, "points").map(drop))?;
        require(points.iter().any(|point| *point != points[0]), "points", || {
            "a polyline needs two different points".to_owned()
        })?;
        let range = [0.0, (points.len() - 1) as f64];
        Ok(Self::new(CurveKind::Polyline { points }, range))
    }

    /// The polyline that goes on from the last corner to the first.
    ///
    /// # Errors
    /// As [`Curve::polyline`].
    pub fn polygon(corners: impl IntoIterator<Item = [f64; 3]>) -> Result<Self> {
        let mut points: Vec<[f64; 3]> = corners.into_iter().collect();
        points.extend(points.first().filter(|&first| Some(first) != points.last()).copied());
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

    /// The same with a weight for each control point.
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
        NurbsCurve::from_entity(&entity).map(|nurbs| Self::from_spline(nurbs.0))
    }

    /// These curves, end to end. One that runs the wrong way is turned round.
    ///
    /// # Errors
    /// If there is none, or two leave a gap of over a millionth of the whole curve's size.
    pub fn composite(segments: impl IntoIterator<Item = Self>) -> Result<Self> {
        let mut segments: Vec<Self> = segments.into_iter().collect();
        require(!segments.is_empty(), "segments", || {
            "a composite curve needs a segment".to_owned()
        })?;
        let slack = JOINT
            * segments.iter().map(Self::bounds).fold(Bounds::default(), Bounds::union).diagonal();
        let touches =
            |point: Vec3, curve: &Self| curve.ends().iter().any(|end| end.distance(point) <= slack);
        if let [first, second, ..] = &mut segments[..]
            && !touches(first.ends()[1], second)
            && touches(first.ends()[0], second)
        {
            *first = first.reversed();
        }
        for at in 1..segments.len() {
            let [ahead, back] =
                segments[at].ends().map(|end| end.distance(segments[at - 1].ends()[1]));
            require(ahead.min(back) <= slack, "segments", || {
                format!(
                    "there is a gap of {:.3e} between segments {} and {at}",
                    ahead.min(back),
                    at - 1
                )
            })?;
            if ahead > slack {
                segments[at] = segments[at].reversed();
            }
        }
        Ok(Self::chain(segments))
    }

    /// The curve `distance` to the left of this one, as seen from the side that `normal` points to.
    ///
    /// # Errors
    /// If this curve has a corner, does not lie in a plane with that normal, or is an offset of
    /// offsets already.
    pub fn offset(&self, normal: [f64; 3], distance: f64) -> Result<Self> {
        let (normal, slack) = (direction(normal, "normal")?, JOINT * self.bounds().diagonal());
        let height = |at: f64| (self.at(at) - self.at_share(0.0)).dot(normal).abs();
        let off = self.stations().into_iter().map(height).fold(0.0, f64::max);
        require(off <= slack, "normal", || {
            format!("the curve leaves the plane with this normal by {off:.3e}")
        })?;
        let is_smooth = |pair: &[Self]| {
            let [arriving, leaving] = [pair[0].tangent_at(1.0), pair[1].tangent_at(0.0)];
            arriving.distance(leaving) * distance.abs() <= slack
        };
        require(self.smooth_pieces().windows(2).all(is_smooth), "base", || {
            "the curve has a corner, where its offset would be torn; offset its pieces".to_owned()
        })?;
        self.offset_unchecked(normal, distance)
    }

    /// The path that a curve in a surface's parameter space takes on that surface.
    ///
    /// # Errors
    /// If offsets and curves on surfaces lie too deep inside one another.
    pub fn on_surface(surface: &Surface, parameter_curve: &Self) -> Result<Self> {
        require::shallow(surface.depth().max(parameter_curve.depth()))?;
        Ok(surface.image_of(parameter_curve))
    }

    pub(in crate::shape) fn offset_unchecked(&self, normal: Vec3, distance: f64) -> Result<Self> {
        require::shallow(self.depth())?;
        let distance = finite([distance; 3], "distance")?.x;
        Ok(Self::new(
            CurveKind::Offset { base: self.clone(), normal: normal.into(), distance },
            self.range,
        ))
    }

    pub(in crate::shape) fn straight(start: Vec3, end: Vec3) -> Self {
        Self::new(CurveKind::Line { start: start.into(), end: end.into() }, [0.0, 1.0])
    }

    pub(in crate::shape) fn from_spline(spline: Spline) -> Self {
        let range = spline.range();
        Self::new(CurveKind::Nurbs(NurbsCurve(spline)), range)
    }

    /// The composite of one curve or more, whatever their gaps.
    pub(in crate::shape) fn chain(curves: Vec<Self>) -> Self {
        let flat = |curve: Self| match *curve.kind {
            CurveKind::Composite { .. } => curve.segments(),
            _ => vec![curve],
        };
        let (segments, mut end): (Vec<Self>, f64) =
            (curves.into_iter().flat_map(flat).collect(), 0.0);
        let start = |segment: &Self| {
            let start = end;
            end += width(segment.range);
            start
        };
        let starts = segments.iter().map(start).collect();
        Self::new(CurveKind::Composite { segments, starts }, [0.0, end])
    }
}

fn both_positive([a, b]: [f64; 2]) -> Result<[f64; 2]> {
    Ok([positive(a, "semi_axes")?, positive(b, "semi_axes")?])
}
