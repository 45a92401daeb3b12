//! Arc length, and curves that have it as their parameter.
//!
//! A length is the integral of the curve's speed, by adaptive quadrature between its breaks.

use super::{Curve, CurveKind};
use crate::math::{Vec2, Vec3};
use crate::shape::numeric::{Fit, fit_curve, fraction_of, integrate, lerp, spans};

/// The relative precision that is asked of the quadrature. It bounds the error of the coarser of
/// two rules, so the length of a smooth curve is several digits better.
const LENGTH_PRECISION: f64 = 1e-7;

/// How often the quadrature may halve a span. It bounds the work at a cusp, where the speed has a
/// corner and the precision may not be reached.
const LENGTH_DEPTH: usize = 7;

/// How many Newton steps find the parameter at a length. The first guess is good to a digit or so,
/// and each step doubles the digits.
const NEWTON_STEPS: usize = 5;

/// A table that converts between a curve's parameter and the length from its start.
pub(in crate::shape) struct ArcLengths<'a> {
    curve: &'a Curve,
    /// At least two, from the start of the range to its end.
    parameters: Vec<f64>,
    /// The length up to each of `parameters`.
    lengths: Vec<f64>,
}

impl Curve {
    /// Its length.
    pub fn length(&self) -> f64 {
        self.length_over(&self.breaks())
    }

    /// The length from the first of `breaks` to the last.
    fn length_over(&self, breaks: &[f64]) -> f64 {
        let integrand = |parameter: f64| Vec2::X * self.speed(parameter);
        integrate(breaks, LENGTH_PRECISION, LENGTH_DEPTH, &integrand).x
    }

    fn speed(&self, parameter: f64) -> f64 {
        let (_, derivative) = self.evaluate(parameter);
        derivative.length()
    }

    pub(in crate::shape) fn arc_lengths(&self) -> ArcLengths<'_> {
        let parameters = self.sample_parameters();
        let mut total = 0.0;
        let mut lengths = vec![total];
        for span in spans(&parameters) {
            total += self.length_over(&span);
            lengths.push(total);
        }
        ArcLengths { curve: self, parameters, lengths }
    }

    /// The same path, run at a constant speed.
    ///
    /// A line, a circle and a curve of no length are returned as they are. Any other becomes a
    /// cubic spline whose parameter is the arc length, fitted to `relative_tolerance` times the
    /// length.
    pub(in crate::shape) fn with_constant_speed(&self, relative_tolerance: f64) -> Fit<Self> {
        if self.as_line().is_some() || matches!(*self.kind, CurveKind::Circle { .. }) {
            return Fit::exact(self.clone());
        }

        let table = self.arc_lengths();
        let mut breaks: Vec<f64> =
            self.breaks().into_iter().map(|parameter| table.length_at(parameter)).collect();
        // A span of no length, as between two equal points of a polyline, gets no piece.
        breaks.dedup_by(|later, earlier| *later <= *earlier);
        let [_, .., total_length] = breaks[..] else { return Fit::exact(self.clone()) };

        let sample = |length: f64| {
            let (point, derivative) = self.evaluate(table.parameter_at(length));
            (point, derivative.normalize_or_zero())
        };
        let tolerance = relative_tolerance * total_length;
        fit_curve(&breaks, sample, Vec3::distance, tolerance).map(Self::from_spline)
    }
}

impl ArcLengths<'_> {
    /// The length from the start of the curve to `parameter`. It is negative before the start.
    pub fn length_at(&self, parameter: f64) -> f64 {
        let index = self.parameters.partition_point(|&entry| entry <= parameter).saturating_sub(1);
        self.lengths[index] + self.curve.length_over(&[self.parameters[index], parameter])
    }

    /// The parameter at `length` from the start, or the nearer end if the curve has no such point.
    ///
    /// This is Newton's method, started by linear interpolation in the table. It never leaves that
    /// span of the table, and it stays put where the curve's speed is 0.
    fn parameter_at(&self, length: f64) -> f64 {
        let next = self.lengths.partition_point(|&entry| entry <= length);
        let next = next.clamp(1, self.lengths.len() - 1);
        let span = [self.parameters[next - 1], self.parameters[next]];
        let span_lengths = [self.lengths[next - 1], self.lengths[next]];

        // The end itself is left out, since the derivative there is that of the next span.
        let clamp_to_span = |parameter: f64| parameter.max(span[0]).min(span[1].next_down());
        let mut parameter = clamp_to_span(lerp(span, fraction_of(span_lengths, length)));
        for _ in 0..NEWTON_STEPS {
            let step = (length - self.length_at(parameter)) / self.curve.speed(parameter);
            if step.is_finite() {
                parameter = clamp_to_span(parameter + step);
            }
        }
        parameter
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Placement;
    use crate::shape::numeric::divide;

    /// The parabola `(t, t² / 2)`, from 0 to 3.
    fn parabola() -> Curve {
        Curve::parabola(Placement::IDENTITY, 0.5, [0.0, 3.0]).unwrap()
    }

    fn parabola_length(t: f64) -> f64 {
        (t * t.hypot(1.0) + t.asinh()) / 2.0
    }

    #[test]
    fn the_length_of_a_parabola_matches_its_closed_form() {
        assert!((parabola().length() - parabola_length(3.0)).abs() < 1e-11);
    }

    #[test]
    fn a_cusp_costs_only_a_few_digits() {
        // The curve (t², t³), from -1 to 2.
        let points = [[1.0, -1.0, 0.0], [-1.0, 2.0, 0.0], [0.0, -4.0, 0.0], [4.0, 8.0, 0.0]];
        let from_cusp = |t: f64| ((4.0 + 9.0 * t * t).powf(1.5) - 8.0) / 27.0;
        let found = Curve::bezier(points).unwrap().length();
        assert!((found - from_cusp(1.0) - from_cusp(2.0)).abs() < 1e-5);
    }

    #[test]
    fn the_table_converts_both_ways_and_stops_at_the_ends() {
        let curve = parabola();
        let table = curve.arc_lengths();
        for t in divide([0.0, 3.0], 7) {
            assert!((table.length_at(t) - parabola_length(t)).abs() < 1e-11);
            assert!((table.parameter_at(parabola_length(t)) - t).abs() < 1e-11);
        }
        assert_eq!(table.parameter_at(-1.0), 0.0);
        assert_eq!(table.parameter_at(99.0), 3.0_f64.next_down());
    }

    #[test]
    fn by_arc_length_puts_each_point_at_its_length() {
        let fit = parabola().with_constant_speed(1e-8);
        assert!(fit.deviation <= 1e-8 * parabola_length(3.0));
        for t in divide([0.0, 3.0], 7) {
            assert!(fit.value.at(parabola_length(t)).distance(parabola().at(t)) < 1e-7);
        }
    }

    #[test]
    fn by_arc_length_keeps_corners_and_skips_repeated_points() {
        let corner = [3.0, 0.0, 0.0];
        let polyline = Curve::polyline([[0.0; 3], corner, corner, [3.0, 4.0, 0.0]]).unwrap();
        let even = polyline.with_constant_speed(1e-9).value;
        assert!((even.range()[1] - 7.0).abs() < 1e-12);
        assert!(even.at(3.0).distance(corner.into()) < 1e-12);
        assert!(even.at(5.0).distance(Vec3::new(3.0, 2.0, 0.0)) < 1e-12);
    }
}
