//! A cubic spline with few knots that passes near given points.
//!
//! The method is least squares with Hoschek's parameter correction and adaptive knots. It starts
//! from one span. Each round fits the control points, slides each point's parameter towards its
//! foot on the curve, and splits the spans that miss by most. A round takes linear time. Once the
//! spline fits, fewer knots are tried. They end up few, but not the fewest possible.

use super::banded::solve_banded;
use super::fit::max_deviation;
use super::{
    Spacing, Spline, breaks_within, chord_lengths, lerp, nearest_on_segment, nearest_zero_by,
    spans, width,
};
use crate::math::{BasisValues, Bounds, MIN_SPAN, Vec3};

/// Each round halves the worst spans, so few fits take half as many rounds as this.
const MAX_ROUNDS: usize = 64;

/// How often a round fits the control points and corrects the parameters. By trial, more passes
/// save few knots.
const PASSES: usize = 3;

/// A span is split only if it misses by this fraction of the worst miss or more. A lesser miss is
/// often caused by a worse neighbor, and goes away with it.
const SPLIT_FRACTION: f64 = 0.25;

/// Halving leaves up to twice the spans that are needed. Each thinning keeps this fraction of them,
/// and this many thinnings leave about half.
const THINNING: f64 = 0.88;
const MAX_THINNINGS: usize = 5;

/// When knots are spread anew, a span's miss counts as at least this. So no span grows to much more
/// than twice its width at once, on the strength of an error that happens to be small.
const LEAST_MISS: f64 = 0.05;

/// A new knot stays this fraction of its span away from both ends, so that it leaves no sliver.
const KNOT_INSET: f64 = 1e-3;

/// The weight that holds each control point where it is, where a point to fit has a weight of 1. It
/// steadies a control point that too few points bear on. By trial, less lets the curve swing in
/// gaps, and more slows a fit to a tight tolerance.
const DAMPING: f64 = 1e-3;

/// The first parameters are measured in strides of this many tolerances, so that the zigzag of
/// noise adds little length.
const STRIDE_IN_TOLERANCES: f64 = 8.0;

/// A stride is at most this fraction of the size of the points, however wide the tolerance is.
const MAX_STRIDE: f64 = 1.0 / 16.0;

/// What a spline has to meet.
pub(crate) struct Target<'a> {
    /// At least two points, of which none repeats the one before it.
    pub points: &'a [Vec3],
    /// How far each point may be from the spline.
    pub tolerance: f64,
    /// How far the spline may be from the chord, halfway from each point to the next. Without this
    /// limit it would be free to swing wide where points are sparse.
    pub max_bulges: &'a [f64],
}

/// Fits a spline from 0 to 1 that starts at the first point and ends at the last. Returns `None` if
/// it finds none that meets `target` with fewer control points than there are points.
pub(crate) fn fit_least_squares(target: &Target<'_>) -> Option<Spline> {
    // Correction can slide the neighbors of a stray point past one another, which no knot mends.
    fit_with(target, Parameters::Corrected).or_else(|| fit_with(target, Parameters::Fixed))
}

/// How the points get their parameters.
#[derive(Clone, Copy, PartialEq)]
enum Parameters {
    /// They start from [`lengths_in_strides`], and slide towards the points' feet.
    Corrected,
    /// They are chord lengths. That takes more knots, but with enough of them the fit interpolates.
    Fixed,
}

fn fit_with(target: &Target<'_>, method: Parameters) -> Option<Spline> {
    let parameters = match method {
        Parameters::Corrected => lengths_in_strides(target),
        Parameters::Fixed => Spacing::ChordLength.parameters(&chord_lengths(target.points)),
    };
    let ends = [target.points[0], target.points[target.points.len() - 1]];
    let thirds =
        [ends[0], ends[0].lerp(ends[1], 1.0 / 3.0), ends[1].lerp(ends[0], 1.0 / 3.0), ends[1]];
    let line = Spline::bezier([0.0, 1.0], 1, thirds.map(|point| point.extend(1.0)).to_vec());
    let mut fitter = Fitter { target, spline: line, parameters, method };

    for _ in 0..MAX_ROUNDS {
        let misses = fitter.fit();
        let worst = worst_of(&misses);
        if worst <= 1.0 {
            return Some(fitter.thinned(misses));
        }

        let mut knots = fitter.new_knots(&misses, (SPLIT_FRACTION * worst).max(1.0));
        if knots.is_empty() || fitter.spline.points.len() + knots.len() > target.points.len() {
            return None;
        }
        knots.extend(fitter.breaks());
        knots.sort_by(f64::total_cmp);
        fitter.set_breaks(&knots);
    }
    None
}

fn worst_of(misses: &[f64]) -> f64 {
    misses.iter().copied().fold(0.0, max_deviation)
}

/// The lengths along the points, from 0 to 1. Each is measured straight from the start of its
/// stride, so on noisy points they need not increase.
fn lengths_in_strides(target: &Target<'_>) -> Vec<f64> {
    let Target { points, tolerance, .. } = *target;
    let size = points.iter().copied().fold(Bounds::default(), Bounds::with).diagonal();
    let stride = (STRIDE_IN_TOLERANCES * tolerance).min(MAX_STRIDE * size);

    let mut lengths = Vec::with_capacity(points.len());
    let mut stride_start = points[0];
    let mut length_before = 0.0;
    for &point in points {
        let distance = point.distance(stride_start);
        lengths.push(length_before + distance);
        if distance >= stride {
            stride_start = point;
            length_before += distance;
        }
    }

    let total = lengths[lengths.len() - 1];
    lengths.into_iter().map(|length| (length / total).min(1.0)).collect()
}

/// The spline so far, and the parameter at which it is compared with each point.
struct Fitter<'a> {
    target: &'a Target<'a>,
    spline: Spline,
    parameters: Vec<f64>,
    method: Parameters,
}

impl Fitter<'_> {
    /// Fits the spline with the knots that it has, and returns its [misses](Self::misses).
    fn fit(&mut self) -> Vec<f64> {
        for _ in 0..PASSES {
            self.fit_control_points();
            if self.method == Parameters::Corrected {
                self.correct_parameters();
            }
        }
        self.misses()
    }

    /// Takes a spline that meets the target, and returns the last that still does as its knots are
    /// spread ever more thinly.
    fn thinned(mut self, mut misses: Vec<f64>) -> Spline {
        let mut best = self.spline.clone();
        for _ in 0..MAX_THINNINGS {
            let span_count = (THINNING * misses.len() as f64) as usize;
            if span_count == 0 {
                break;
            }

            self.set_breaks(&equidistributed(self.breaks(), &misses, span_count));
            misses = self.fit();
            if worst_of(&misses) <= 1.0 {
                best = self.spline.clone();
            }
        }
        best
    }

    fn basis_at(&self, parameter: f64) -> BasisValues<4> {
        BasisValues::at(self.spline.basis(), parameter)
    }

    /// The sum of the four control points from `first` on, each times its factor.
    fn blend(&self, first: usize, factors: &[f64; 4]) -> Vec3 {
        let terms = self.spline.points[first..].iter().zip(factors);
        terms.fold(Vec3::ZERO, |sum, (point, &factor)| sum + point.xyz() * factor)
    }

    fn point_at(&self, parameter: f64) -> Vec3 {
        let basis = self.basis_at(parameter);
        self.blend(basis.first, &basis.values)
    }

    /// Solves the normal equations for the moves of the inner control points. To solve for moves,
    /// not positions, lets each pass undo the damping and the rounding of the one before.
    fn fit_control_points(&mut self) {
        let count = self.spline.points.len();
        let mut rows = vec![[0.0, 0.0, 0.0, DAMPING, 0.0, 0.0, 0.0]; count];
        let mut values = vec![Vec3::ZERO; count];
        for (&point, &parameter) in self.target.points.iter().zip(&self.parameters) {
            let basis = self.basis_at(parameter);
            let residual = point - self.blend(basis.first, &basis.values);
            for (row, &factor) in basis.values.iter().enumerate() {
                values[basis.first + row] += residual * factor;
                for (column, other) in basis.values.iter().enumerate() {
                    rows[basis.first + row][3 + column - row] += factor * other;
                }
            }
        }

        let inner = 1..count - 1;
        let moves = solve_banded(rows[inner.clone()].to_vec(), values[inner.clone()].to_vec());
        for (point, step) in self.spline.points[inner].iter_mut().zip(moves) {
            *point += step.extend(0.0);
        }
    }

    /// Takes one Gauss-Newton step towards each inner point's foot, if that brings it nearer.
    fn correct_parameters(&mut self) {
        for index in 1..self.parameters.len() - 1 {
            let point = self.target.points[index];
            let basis = self.basis_at(self.parameters[index]);
            let residual = point - self.blend(basis.first, &basis.values);
            let derivative = self.blend(basis.first, &basis.derivatives);

            let step = residual.dot(derivative) / derivative.length_squared();
            let corrected = (self.parameters[index] + step).clamp(0.0, 1.0);
            if step.is_finite() && self.point_at(corrected).distance(point) < residual.length() {
                self.parameters[index] = corrected;
            }
        }
    }

    /// The distinct knots.
    fn breaks(&self) -> &[f64] {
        &self.spline.knots[3..self.spline.knots.len() - 3]
    }

    /// For each span, the greatest ratio of a distance to its limit. Above 1, the span misses.
    fn misses(&self) -> Vec<f64> {
        let Target { points, tolerance, max_bulges } = *self.target;
        let mut misses = vec![0.0; self.breaks().len() - 1];
        let mut record = |parameter: f64, ratio: f64| {
            let span = self.spline.basis().span(parameter) - 3;
            misses[span] = max_deviation(misses[span], ratio);
        };

        for (&point, &parameter) in points.iter().zip(&self.parameters) {
            record(parameter, self.point_at(parameter).distance(point) / tolerance);
        }
        for (index, gap) in spans(&self.parameters).enumerate() {
            let halfway = lerp(gap, 0.5);
            let point = self.point_at(halfway);
            let bulge = point.distance(nearest_on_segment(points[index], points[index + 1], point));
            record(halfway, bulge / max_bulges[index]);
        }
        misses
    }

    /// A knot for each span that misses by `threshold` or more. A span with no point inside gains
    /// nothing from a knot, so the nearest span on each side that has one is split instead.
    fn new_knots(&self, misses: &[f64], threshold: f64) -> Vec<f64> {
        let mut sorted = self.parameters.clone();
        sorted.sort_by(f64::total_cmp);
        let candidates: Vec<(usize, f64)> = spans(self.breaks())
            .enumerate()
            .filter_map(|(index, span)| Some((index, most_central(&sorted, span)?)))
            .collect();

        let mut knots = Vec::new();
        for span in (0..misses.len()).filter(|&span| misses[span] >= threshold) {
            let next = candidates.partition_point(|&(index, _)| index < span);
            let has_own = candidates.get(next).is_some_and(|&(index, _)| index == span);
            if !has_own && next > 0 {
                knots.push(candidates[next - 1].1);
            }
            knots.extend(candidates.get(next).map(|&(_, knot)| knot));
        }
        knots.sort_by(f64::total_cmp);
        knots.dedup();
        knots
    }

    /// Changes the knots. The new control points start on the old curve, at their Greville
    /// abscissae.
    fn set_breaks(&mut self, breaks: &[f64]) {
        let knots = [&[0.0; 3], breaks, &[1.0; 3]].concat();

        let on_curve = |three: &[f64]| self.point_at(three.iter().sum::<f64>() / 3.0).extend(1.0);
        let mut points = vec![self.spline.points[0]];
        points.extend(knots[2..knots.len() - 2].windows(3).map(on_curve));
        points.extend(self.spline.points.last());
        self.spline = Spline { degree: 3, knots, width: 1, points };
    }
}

/// The breaks of `span_count` spans that should all miss equally, given the `misses` of the spans
/// between `breaks`. The error of a cubic grows as the fourth power of its width.
fn equidistributed(breaks: &[f64], misses: &[f64], span_count: usize) -> Vec<f64> {
    let weights: Vec<f64> = misses.iter().map(|miss| miss.max(LEAST_MISS).powf(0.25)).collect();
    let step = weights.iter().sum::<f64>() / span_count as f64;

    let mut inner = Vec::with_capacity(span_count);
    let mut next = step;
    for (span, weight) in spans(breaks).zip(weights) {
        while next < weight && inner.len() + 1 < span_count {
            inner.push(lerp(span, next / weight));
            next += step;
        }
        next -= weight;
    }
    breaks_within([0.0, 1.0], inner)
}

/// Of the `sorted` parameters that lie well inside `span`, the one nearest to its middle.
fn most_central(sorted: &[f64], span: [f64; 2]) -> Option<f64> {
    let inset = (KNOT_INSET * width(span)).max(MIN_SPAN);
    let first = sorted.partition_point(|&parameter| parameter <= span[0] + inset);
    let inside =
        sorted[first..].iter().copied().take_while(|&parameter| parameter < span[1] - inset);
    nearest_zero_by(inside, |parameter| parameter - lerp(span, 0.5))
}
