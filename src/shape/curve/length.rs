//! Arc length, and curves that have it for their parameter.

use super::{Curve, CurveKind};
use crate::math::{Vec2, Vec3};
use crate::shape::numeric::{Fit, fit_curve, integrate, lerp};

/// The length of a curve up to each of its stations.
pub(in crate::shape) struct ArcLengths<'a> {
    curve: &'a Curve,
    stations: Vec<f64>,
    lengths: Vec<f64>,
}

impl Curve {
    /// Its length.
    pub fn length(&self) -> f64 {
        self.length_over(&self.breaks())
    }

    fn length_over(&self, breaks: &[f64]) -> f64 {
        integrate(breaks, 1e-7, 7, &|at| Vec2::X * self.evaluate(at).1.length()).x
    }

    pub(in crate::shape) fn arc_lengths(&self) -> ArcLengths<'_> {
        let stations = self.stations();
        let sums = stations.windows(2).scan(0.0, |sum, pair| {
            *sum += self.length_over(pair);
            Some(*sum)
        });
        ArcLengths { curve: self, lengths: [0.0].into_iter().chain(sums).collect(), stations }
    }

    /// The same path, to `fraction` of its length, with a parameter that runs evenly along it.
    pub(in crate::shape) fn by_arc_length(&self, fraction: f64) -> Fit<Self> {
        if self.as_line().is_some() || matches!(*self.kind, CurveKind::Circle { .. }) {
            return Fit::exact(self.clone());
        }
        let table = self.arc_lengths();
        let mut breaks: Vec<f64> = self.breaks().into_iter().map(|at| table.at(at)).collect();
        breaks.dedup_by(|later, earlier| *later <= *earlier);
        let [_, .., total] = breaks[..] else { return Fit::exact(self.clone()) };
        let sample = |length: f64| {
            let at = table.parameter(length);
            (self.at(at), self.evaluate(at).1.normalize_or_zero())
        };
        fit_curve(&breaks, sample, Vec3::distance, fraction * total).map(Self::from_spline)
    }
}

impl ArcLengths<'_> {
    /// The length from the start to `parameter`.
    pub fn at(&self, parameter: f64) -> f64 {
        let before = self.stations.partition_point(|&at| at <= parameter).saturating_sub(1);
        self.lengths[before] + self.curve.length_over(&[self.stations[before], parameter])
    }

    /// The parameter at `length` from the start.
    fn parameter(&self, length: f64) -> f64 {
        let before =
            self.lengths.partition_point(|&at| at <= length).clamp(1, self.lengths.len() - 1) - 1;
        let (range, [from, to]) = (
            [self.stations[before], self.stations[before + 1]],
            [self.lengths[before], self.lengths[before + 1]],
        );
        let inside = |at: f64| at.max(range[0]).min(range[1].next_down());
        (0..5).fold(inside(lerp(range, (length - from) / (to - from))), |at, _| {
            let step = (length - self.at(at)) / self.curve.evaluate(at).1.length();
            if step.is_finite() { inside(at + step) } else { at }
        })
    }
}
