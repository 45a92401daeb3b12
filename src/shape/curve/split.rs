//! Parts of a curve: between two parameters, between its segments, or between its corners.

use super::{Curve, CurveKind, segment_index};
use crate::error::Result;
use crate::math::Vec3;
use crate::shape::NurbsCurve;
use crate::shape::numeric::tolerance::MIN_CORNER_ANGLE;
use crate::shape::numeric::tolerance::PARAMETER_ROUNDING;
use crate::shape::numeric::{Spline, breaks_within, spans, width};
use crate::shape::require::{increasing, require};

impl Curve {
    /// The part between two of its parameters.
    ///
    /// # Errors
    /// If `range` does not increase, or is not within the curve's own.
    pub fn trimmed(&self, range: [f64; 2]) -> Result<Self> {
        let [start, end] = increasing(range, "range")?;
        require(start >= self.range[0] && end <= self.range[1], "range", || {
            format!("{range:?} is not within {:?}", self.range)
        })?;
        Ok(self.part(range))
    }

    /// The curve, cut at each corner and between the segments of a composite.
    pub fn smooth_pieces(&self) -> Vec<Self> {
        let mut pieces = Vec::new();
        for segment in self.segments() {
            // A segment of a composite may be a polyline, which has segments of its own.
            for simple in segment.segments() {
                pieces.extend(simple.split_at_sharp_knots());
            }
        }
        pieces
    }

    /// The parameters inside its range at which it turns by more than `min_angle` radians.
    pub(in crate::shape) fn corners(&self, min_angle: f64) -> Vec<f64> {
        let mut candidates = match &*self.kind {
            CurveKind::Nurbs(NurbsCurve(spline)) => breaks_within(self.range, sharp_knots(spline)),
            CurveKind::Polyline { .. } | CurveKind::Composite { .. } => self.breaks(),
            CurveKind::OnSurface { parameter_curve, .. } => {
                parameter_curve.part(self.range).breaks()
            }
            _ => return Vec::new(),
        };
        let is_inside = |parameter: f64| self.range[0] < parameter && parameter < self.range[1];
        candidates.retain(|&parameter| is_inside(parameter) && self.turn_at(parameter) > min_angle);
        candidates
    }

    /// Cuts a NURBS curve at its corners. Any other kind of curve is returned whole.
    fn split_at_sharp_knots(self) -> Vec<Self> {
        let CurveKind::Nurbs(_) = &*self.kind else { return vec![self] };
        let corners = self.corners(MIN_CORNER_ANGLE);

        let breaks = breaks_within(self.range, corners);
        spans(&breaks).map(|span| self.part(span)).collect()
    }

    /// How far the unit tangent jumps at `parameter`. For a slight corner, that is its angle.
    fn turn_at(&self, parameter: f64) -> f64 {
        let arriving = self.unit_tangent(parameter.next_down());
        let leaving = self.unit_tangent(parameter);
        arriving.distance(leaving)
    }

    /// As [`Curve::trimmed`], without its checks. `range` may reach beyond the curve's own.
    pub(in crate::shape) fn part(&self, range: [f64; 2]) -> Self {
        Self { kind: self.kind.clone(), range }
    }

    /// The segments of a composite, or the lines of a polyline, or else the curve itself. They are
    /// cut to the curve's range.
    pub(in crate::shape) fn segments(&self) -> Vec<Self> {
        match &*self.kind {
            CurveKind::Composite { segments, starts } => {
                let breaks = breaks_within(self.range, starts.iter().copied());
                spans(&breaks).map(|span| segment_over(segments, starts, span)).collect()
            }
            CurveKind::Polyline { .. } => self.polyline_sides(),
            _ => vec![self.clone()],
        }
    }

    /// The lines of a polyline. One of no length is left out, unless the polyline has no other
    /// span.
    fn polyline_sides(&self) -> Vec<Self> {
        let corners: Vec<Vec3> =
            self.breaks().into_iter().map(|parameter| self.at(parameter)).collect();
        let has_one_side = corners.len() == 2;
        let sides = corners.windows(2).filter(|pair| pair[0] != pair[1] || has_one_side);
        sides.map(|pair| Self::line_unchecked(pair[0], pair[1])).collect()
    }
}

/// The part of one segment that a composite runs along over `span`, with the segment's parameters.
fn segment_over(segments: &[Curve], starts: &[f64], span: [f64; 2]) -> Curve {
    let index = segment_index(starts, span[0].midpoint(span[1]));
    let segment = &segments[index];
    let [start, end] = span.map(|parameter| parameter - starts[index] + segment.range[0]);

    // The shift rounds, and a whole segment must come back with exactly the range that it had.
    let rounding = PARAMETER_ROUNDING * width(segment.range);
    let snap = |shifted: f64, exact: f64| {
        if (shifted - exact).abs() <= rounding { exact } else { shifted }
    };
    segment.part([snap(start, segment.range[0]), snap(end, segment.range[1])])
}

/// The knots at which the derivative can jump: those that stand at least as often as the degree.
fn sharp_knots(spline: &Spline) -> impl Iterator<Item = f64> {
    let runs = spline.knots.chunk_by(|a, b| a == b);
    runs.filter(|run| run.len() >= spline.degree).map(|run| run[0])
}
