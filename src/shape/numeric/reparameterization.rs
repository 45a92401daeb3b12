//! How a conic's parameter changes when the conic becomes a rational B-spline.
//!
//! No rational spline runs round a circle at an even speed, so the spline's parameter matches the
//! angle only at the ends and the middle of each span. Elsewhere the two are related by the
//! tangent half-angle substitution. If a span sweeps the angle `2h`, the point at the angle `a`
//! from its middle is at the fraction `(1 + tan(a/2) / tan(h/2)) / 2` of the span.

use super::{fraction_of, lerp, spans, width};

/// Two spans are the same if their ends and their angles in radians differ by less than this in
/// total. The ends are expected to be of the order of 1, so it allows for rounding only.
const SAME_SPAN: f64 = 1e-12;

/// An increasing map from a curve's parameter to the parameter of the same point on its spline.
///
/// It changes only parameters that are inside a conic span. The default changes none.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Reparameterization {
    /// In increasing order, with gaps where the curve is not a conic.
    spans: Vec<ConicSpan>,
}

/// One rational quadratic piece of a conic.
#[derive(Clone, Copy, Debug, PartialEq)]
struct ConicSpan {
    range: [f64; 2],
    /// Half the angle that it sweeps, in radians.
    half_angle: f64,
}

impl Reparameterization {
    /// The map for an arc that has become a spline with these knots, which are angles in radians.
    pub fn of_arc(knots: &[f64]) -> Self {
        let nonempty = spans(knots).filter(|&range| width(range) > 0.0);
        let spans = nonempty.map(|range| ConicSpan { range, half_angle: width(range) / 2.0 });
        Self { spans: spans.collect() }
    }

    pub fn is_identity(&self) -> bool {
        self.spans.is_empty()
    }

    /// Returns the spline's parameter, and its derivative with respect to the curve's `parameter`.
    pub fn apply(&self, parameter: f64) -> (f64, f64) {
        let index = self.spans.partition_point(|span| span.range[1] < parameter);
        match self.spans.get(index) {
            Some(span) if span.range[0] <= parameter => span.apply(parameter),
            _ => (parameter, 1.0),
        }
    }

    /// The same map, after both parameters have been shifted and scaled from one range to another.
    pub fn with_range_mapped(&self, from: [f64; 2], to: [f64; 2]) -> Self {
        let move_span = |span: &ConicSpan| ConicSpan {
            range: span.range.map(|end| lerp(to, fraction_of(from, end))),
            half_angle: span.half_angle,
        };
        Self { spans: self.spans.iter().map(move_span).collect() }
    }

    /// Adds the spans of `next`, which must all lie after these.
    pub fn append(&mut self, next: Self) {
        self.spans.extend(next.spans);
    }

    /// Whether two maps over about the range from 0 to 1 are the same, but for rounding.
    pub fn matches(&self, other: &Self) -> bool {
        self.spans.len() == other.spans.len()
            && self.spans.iter().zip(&other.spans).all(|(first, second)| first.matches(second))
    }
}

impl ConicSpan {
    /// As [`Reparameterization::apply`], by the formula at the top of this file.
    fn apply(&self, parameter: f64) -> (f64, f64) {
        let tangent = ((fraction_of(self.range, parameter) - 0.5) * self.half_angle).tan();
        let tangent_at_end = (self.half_angle / 2.0).tan();

        let fraction = 0.5 + 0.5 * tangent / tangent_at_end;
        let derivative = 0.5 * self.half_angle * (1.0 + tangent * tangent) / tangent_at_end;
        (lerp(self.range, fraction), derivative)
    }

    fn matches(&self, other: &Self) -> bool {
        let difference = (self.half_angle - other.half_angle).abs()
            + (self.range[0] - other.range[0]).abs()
            + (self.range[1] - other.range[1]).abs();
        difference < SAME_SPAN
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};

    use super::*;
    use crate::shape::numeric::divide;

    fn half_circle() -> Reparameterization {
        Reparameterization::of_arc(&[0.0, 0.0, 0.0, FRAC_PI_2, FRAC_PI_2, PI, PI, PI])
    }

    #[test]
    fn the_new_parameter_gives_the_point_at_the_same_angle() {
        for angle in divide([0.0, FRAC_PI_2], 7) {
            // The quarter circle with control points (1, 0), (1, 1) and (0, 1).
            let t = half_circle().apply(angle).0 / FRAC_PI_2;
            let middle = 2.0 * t * (1.0 - t) * FRAC_1_SQRT_2;
            let found = (middle + t * t).atan2((1.0 - t) * (1.0 - t) + middle);
            assert!((found - angle).abs() < 1e-14, "{found} for {angle}");
        }
    }

    #[test]
    fn the_derivative_agrees_with_a_difference() {
        let map = half_circle().with_range_mapped([0.0, PI], [10.0, 12.0]);
        for parameter in [10.1, 10.5, 11.3] {
            let difference = (map.apply(parameter + 1e-5).0 - map.apply(parameter - 1e-5).0) / 2e-5;
            assert!((map.apply(parameter).1 - difference).abs() < 1e-8);
        }
    }

    #[test]
    fn only_parameters_inside_a_span_change() {
        let mut map = half_circle();
        map.append(half_circle().with_range_mapped([0.0, PI], [10.0, 12.0]));
        for outside in [-1.0, 5.0, 13.0] {
            assert_eq!(map.apply(outside), (outside, 1.0));
        }
        assert!((map.apply(11.0).0 - 11.0).abs() < 1e-14);
        assert!((map.apply(10.25).0 - 10.25).abs() > 1e-3);
    }

    #[test]
    fn maps_match_only_if_their_angles_do() {
        let over_unit_range = |start: f64, end: f64| {
            Reparameterization::of_arc(&[start, end]).with_range_mapped([start, end], [0.0, 1.0])
        };
        assert!(over_unit_range(0.0, 1.0).matches(&over_unit_range(0.4, 1.4)));
        assert!(!over_unit_range(0.0, 1.0).matches(&over_unit_range(0.0, 1.1)));
        assert!(!over_unit_range(0.0, 1.0).matches(&Reparameterization::default()));
    }
}
