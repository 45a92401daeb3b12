//! A parameter, measured in steps.

use super::survey::{Interval, Survey};
use crate::shape::numeric::{fraction_of, lerp, spans, width};

/// A run may be this fraction of a step over a whole number, and still be cut into that number.
const STEP_ROUNDING: f64 = 0.02;

/// A whole range is at least this many steps long, spread evenly. That keeps the map one to one
/// where a curve stands still.
const MIN_STEPS: f64 = 1e-6;

/// An interval is at most this many steps long. It is far past any limit on triangles, and keeps the
/// sums finite, so that the estimate of the mesh's size refuses it.
const MAX_STEPS: f64 = 1e30;

/// An increasing, piecewise linear map from a parameter to steps.
///
/// It starts at 0, and each corner and the end are at a whole number. So the whole numbers cut the
/// range into pieces that bend alike. This is known as equidistribution.
pub(super) struct Ruler {
    parameters: Vec<f64>,
    marks: Vec<f64>,
}

impl Ruler {
    /// A ruler on which each interval is at least about `steps_of` it long. A corner is passed over
    /// if it is within `min_length` of the last one, or of the end.
    ///
    /// A ruler that has no corner and is under one step long stays that short.
    pub fn new(survey: &Survey, min_length: f64, steps_of: impl Fn(&Interval) -> f64) -> Self {
        let parameters = survey.parameters.clone();
        let whole_width = width([parameters[0], parameters[parameters.len() - 1]]);
        let limited_steps = |(span, interval): ([f64; 2], &Interval)| {
            steps_of(interval).max(MIN_STEPS * width(span) / whole_width).min(MAX_STEPS)
        };
        let steps: Vec<f64> =
            spans(&parameters).zip(&survey.intervals).map(limited_steps).collect();

        let ends = run_ends(survey, min_length);
        let mut marks = vec![0.0];
        for &end in &ends {
            let run = &steps[marks.len() - 1..end];
            let length: f64 = run.iter().sum();
            let is_short = ends.len() == 1 && length < 1.0;
            let rounded = if is_short { length } else { (length - STEP_ROUNDING).ceil().max(1.0) };

            let start = marks[marks.len() - 1];
            let mut done = 0.0;
            for interval_steps in run {
                done += interval_steps;
                marks.push(start + rounded * (done / length));
            }
        }
        Self { parameters, marks }
    }

    /// Its whole length, in steps.
    pub fn length(&self) -> f64 {
        self.marks[self.marks.len() - 1]
    }

    pub fn range(&self) -> [f64; 2] {
        [self.parameters[0], self.parameters[self.parameters.len() - 1]]
    }

    /// The steps from the start to `parameter`. Beyond an end, it goes on at the pace that it has
    /// there.
    pub fn steps_to(&self, parameter: f64) -> f64 {
        interpolate(&self.parameters, &self.marks, parameter)
    }

    /// The inverse of [`Ruler::steps_to`].
    pub fn parameter_at(&self, steps: f64) -> f64 {
        interpolate(&self.marks, &self.parameters, steps)
    }
}

/// For each run of intervals from one corner to the next, the number of intervals up to its end.
fn run_ends(survey: &Survey, min_length: f64) -> Vec<usize> {
    let mut ends = Vec::new();
    let mut since_corner = 0.0;
    let mut to_end = survey.total(|interval| interval.length);
    for (index, interval) in survey.intervals.iter().enumerate() {
        if interval.starts_at_corner && since_corner > min_length && to_end > min_length {
            ends.push(index);
            since_corner = 0.0;
        }
        since_corner += interval.length;
        to_end -= interval.length;
    }
    ends.push(survey.intervals.len());
    ends
}

/// Looks `value` up in the increasing list `from`, and gives the matching place in `to`.
fn interpolate(from: &[f64], to: &[f64], value: f64) -> f64 {
    let index = from[1..from.len() - 1].partition_point(|&known| known <= value);
    if from[index] == from[index + 1] {
        return to[index];
    }
    lerp([to[index], to[index + 1]], fraction_of([from[index], from[index + 1]], value))
}
