//! Sampling a curve in space.

use super::fineness::Fineness;
use super::ruler::Ruler;
use super::survey::{Probe, Survey};
use crate::math::Vec3;
use crate::shape::numeric::{lerp, nearest_on_segment, spans};
use crate::shape::{Curve, CurveKind};

/// How often one step may be divided because it strays from the curve.
const MAX_DIVISIONS: usize = 8;

/// A closed curve has at least so many sides, however small it is. It counts as closed if the gap
/// between its ends is under `MAX_GAP_IF_CLOSED` of its length.
const MIN_SIDES_IF_CLOSED: f64 = 3.0;
const MAX_GAP_IF_CLOSED: f64 = 0.1;

/// Points along a curve, from its start to its end.
#[derive(Clone, Default)]
pub(super) struct Polyline {
    pub parameters: Vec<f64>,
    pub points: Vec<Vec3>,
}

/// What is known of a curve before it is sampled. Its size does not depend on the deflection.
pub(super) struct CurvePlan<'a> {
    curve: &'a Curve,
    fineness: Fineness,
    /// A straight line has none.
    bends: Option<Bends>,
}

struct Bends {
    ruler: Ruler,
    side_count: f64,
    /// The ends of the survey's intervals, with which the sides are checked.
    checks: Vec<f64>,
}

impl<'a> CurvePlan<'a> {
    pub fn new(curve: &'a Curve, fineness: Fineness) -> Self {
        let bends = curve.as_line().is_none().then(|| Bends::of(curve, fineness));
        Self { curve, fineness, bends }
    }

    /// The number of sides that its polyline will have, or a few less.
    pub fn side_estimate(&self) -> f64 {
        self.bends.as_ref().map_or(1.0, |bends| bends.side_count)
    }

    /// Cuts the curve into equal steps, and divides any that still stray from it.
    pub fn sample(&self) -> Polyline {
        let range @ [start, end] = self.curve.range();
        let Some(Bends { ruler, side_count, checks }) = &self.bends else {
            return Polyline { parameters: range.into(), points: self.curve.ends().into() };
        };

        let mut parameters = vec![start];
        let step = ruler.length() / side_count;
        parameters.extend((1..*side_count as usize).map(|at| ruler.parameter_at(step * at as f64)));
        parameters.push(end);

        let mut polyline = Polyline { parameters: vec![start], points: vec![self.curve.at(start)] };
        for [_, side_end] in spans(&parameters) {
            self.extend_to(&mut polyline, side_end, checks, MAX_DIVISIONS);
        }
        polyline
    }

    /// Adds the side that ends at `end`. If it strays, it is divided where it strays most, as in the
    /// Douglas-Peucker algorithm.
    fn extend_to(&self, polyline: &mut Polyline, end: f64, checks: &[f64], divisions: usize) {
        let last = polyline.points.len() - 1;
        let start = polyline.parameters[last];
        let chord = [polyline.points[last], self.curve.at(end)];

        let later = &checks[checks.partition_point(|&check| check <= start)..];
        let inner = later.iter().copied().take_while(|&check| check < end);
        let with_distance = |parameter: f64| {
            let point = self.curve.at(parameter);
            (parameter, point.distance(nearest_on_segment(chord[0], chord[1], point)))
        };
        let farthest = inner
            .chain([lerp([start, end], 0.5)])
            .map(with_distance)
            .max_by(|a, b| a.1.total_cmp(&b.1));

        match farthest {
            Some((middle, distance)) if distance > self.fineness.deflection && divisions > 0 => {
                self.extend_to(polyline, middle, checks, divisions - 1);
                self.extend_to(polyline, end, checks, divisions - 1);
            }
            _ => {
                polyline.parameters.push(end);
                polyline.points.push(chord[1]);
            }
        }
    }
}

impl Bends {
    fn of(curve: &Curve, fineness: Fineness) -> Self {
        let breaks = curve.breaks();
        let mut survey = match curve.kind() {
            CurveKind::Circle { .. } | CurveKind::Polyline { .. } => {
                Survey::with_intervals(&breaks, 1, fineness)
            }
            _ => Survey::new(&breaks, fineness),
        };
        survey.add_line(|parameter| {
            let (point, derivative) = curve.evaluate(parameter);
            Probe { point, tangent: derivative.normalize_or_zero(), normal: Vec3::ZERO }
        });

        let ruler = Ruler::new(&survey, fineness.min_length(), |interval| {
            interval.steps_by_angle.max(interval.steps_by_sag)
        });
        let [start, end] = curve.ends();
        let length = survey.total(|interval| interval.length);
        let is_closed = start.distance(end) < MAX_GAP_IF_CLOSED * length;

        // Each step is cut alike, so that the corners stay at the ends of sides.
        let steps = ruler.length().round().max(1.0);
        let sides_per_step = if is_closed { (MIN_SIDES_IF_CLOSED / steps).ceil() } else { 1.0 };
        Self { side_count: steps * sides_per_step, ruler, checks: survey.parameters }
    }
}
