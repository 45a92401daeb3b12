//! Integration, by adaptive Gauss-Kronrod quadrature.
//!
//! The 7-point Kronrod rule gives the value, and is exact for polynomials up to degree 11. Three of
//! its nodes make the Gauss-Legendre rule, which is exact up to degree 5. The difference between
//! the two estimates the error, at no further cost.

use std::ops::{Add, Mul};

use super::spans;
use crate::math::Vec2;

/// The values of one or more functions that are integrated together, so that they share the work
/// of each evaluation. The default is zero.
pub(crate) trait Summand:
    Copy + Default + Add<Output = Self> + Mul<f64, Output = Self>
{
    /// The value of the *leading* function, which alone decides where to refine.
    fn leading(&self) -> f64;

    /// The sum of `terms`.
    fn total(terms: impl Iterator<Item = Self>) -> Self {
        terms.fold(Self::default(), Self::add)
    }
}

impl Summand for f64 {
    fn leading(&self) -> f64 {
        *self
    }
}

impl Summand for Vec2 {
    fn leading(&self) -> f64 {
        self.x
    }
}

/// A node of the two rules over the range from -1 to 1.
struct Node {
    position: f64,
    kronrod_weight: f64,
    /// It is 0 at a node that only the Kronrod rule has.
    gauss_weight: f64,
}

impl Node {
    const fn new(position: f64, kronrod_weight: f64, gauss_weight: f64) -> Self {
        Self { position, kronrod_weight, gauss_weight }
    }
}

const NODES: [Node; 7] = [
    Node::new(0.0, 0.450_916_538_658_474_1, 8.0 / 9.0),
    Node::new(0.434_243_749_346_802_6, 0.401_397_414_775_962_2, 0.0),
    Node::new(-0.434_243_749_346_802_6, 0.401_397_414_775_962_2, 0.0),
    Node::new(0.774_596_669_241_483_4, 0.268_488_089_868_333_4, 5.0 / 9.0),
    Node::new(-0.774_596_669_241_483_4, 0.268_488_089_868_333_4, 5.0 / 9.0),
    Node::new(0.960_491_268_708_020_3, 0.104_656_226_026_467_3, 0.0),
    Node::new(-0.960_491_268_708_020_3, 0.104_656_226_026_467_3, 0.0),
];

/// From this many breaks on, spans are halved once less, and about once less again each time that
/// their number doubles. Such spans are short already, and a noisy integrand would otherwise take
/// every one of them to the full depth.
const MANY_BREAKS: usize = 32;

/// Integrates from the first of `breaks` to the last. The breaks may also decrease.
///
/// A span is halved until the error of the leading function's Gauss value is at most `precision`
/// times the integral of its absolute value over that span, or over an average span if that is
/// more. For a smooth function, the Kronrod value that is returned is then far better than that.
///
/// Halving also stops after `depth` levels, and where the integrand is not finite. The best value
/// so far is then used without notice, so callers must put a break at each corner or jump.
pub(crate) fn integrate<T: Summand>(
    breaks: &[f64],
    precision: f64,
    depth: usize,
    integrand: &impl Fn(f64) -> T,
) -> T {
    // One span is the common case in an inner integral, and needs no allocation.
    if let [start, end] = *breaks {
        let whole = Estimate::over([start, end], integrand);
        return whole.refine(precision * whole.magnitude, depth, integrand);
    }

    let depth = depth.saturating_sub((breaks.len() / MANY_BREAKS + 1).ilog2() as usize);
    let estimates: Vec<Estimate<T>> =
        spans(breaks).map(|span| Estimate::over(span, integrand)).collect();
    let total_magnitude: f64 = estimates.iter().map(|estimate| estimate.magnitude).sum();
    let mean_magnitude = total_magnitude / estimates.len() as f64;

    let mut integral = T::default();
    for estimate in &estimates {
        let tolerance = precision * mean_magnitude.max(estimate.magnitude);
        integral = integral + estimate.refine(tolerance, depth, integrand);
    }
    integral
}

/// The result of applying both rules once to a range.
struct Estimate<T> {
    range: [f64; 2],
    /// The integral by the Kronrod rule.
    value: T,
    /// How far the two rules differ on the leading function.
    error: f64,
    /// The integral of the leading function's absolute value. Unlike `value`, it cannot cancel to 0.
    magnitude: f64,
}

impl<T: Summand> Estimate<T> {
    fn over(range: [f64; 2], integrand: &impl Fn(f64) -> T) -> Self {
        let [start, end] = range;
        let middle = start.midpoint(end);
        let half_width = (end - start) / 2.0;

        let mut kronrod = T::default();
        let mut gauss = 0.0;
        let mut magnitude = 0.0;
        for node in &NODES {
            let value = integrand(middle + half_width * node.position);
            kronrod = kronrod + value * node.kronrod_weight;
            gauss += value.leading() * node.gauss_weight;
            magnitude += value.leading().abs() * node.kronrod_weight;
        }

        Self {
            range,
            value: kronrod * half_width,
            error: ((kronrod.leading() - gauss) * half_width).abs(),
            magnitude: magnitude * half_width.abs(),
        }
    }

    /// The integral over the range, which is halved until each part's error is within `tolerance`.
    fn refine(&self, tolerance: f64, depth: usize, integrand: &impl Fn(f64) -> T) -> T {
        if depth == 0 || self.error <= tolerance || !self.error.is_finite() {
            return self.value;
        }

        let [start, end] = self.range;
        let middle = start.midpoint(end);
        let mut integral = T::default();
        for half in [[start, middle], [middle, end]] {
            integral =
                integral + Self::over(half, integrand).refine(tolerance, depth - 1, integrand);
        }
        integral
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::f64::consts::PI;

    use super::*;
    use crate::shape::numeric::divide;

    /// How often `function` is called to integrate it to a precision of 1e-12.
    fn count_calls(breaks: &[f64], depth: usize, function: fn(f64) -> f64) -> usize {
        let calls = Cell::new(0);
        integrate(breaks, 1e-12, depth, &|t| {
            calls.set(calls.get() + 1);
            Vec2::X * function(t)
        });
        calls.get()
    }

    fn noise(t: f64) -> f64 {
        (1e9 * t * t).sin()
    }

    #[test]
    fn the_kronrod_rule_is_exact_up_to_degree_11() {
        for degree in 0..=12 {
            let found = integrate(&[0.0, 1.0], 0.0, 0, &|t| Vec2::X * t.powi(degree)).x;
            let error = (found - 1.0 / f64::from(degree + 1)).abs();
            assert_eq!(error < 1e-15, degree <= 11, "degree {degree}: {error:e}");
        }
    }

    #[test]
    fn the_gauss_rule_is_exact_up_to_degree_5() {
        assert_eq!(count_calls(&[0.0, 1.0], 1, |t| t.powi(5)), 7);
        assert_eq!(count_calls(&[0.0, 1.0], 1, |t| t.powi(6)), 21);
    }

    #[test]
    fn both_functions_are_integrated_in_either_direction() {
        let integrand = |t: f64| Vec2::new(t.sin(), t);
        let expected = Vec2::new(2.0, PI * PI / 2.0);
        assert!(integrate(&[0.0, 1.0, PI], 1e-9, 8, &integrand).distance(expected) < 1e-13);
        assert!(integrate(&[PI, 1.0, 0.0], 1e-9, 8, &integrand).distance(-expected) < 1e-13);
        assert_eq!(integrate(&[1.0], 1e-9, 8, &integrand), Vec2::ZERO);
    }

    #[test]
    fn halving_resolves_an_infinite_derivative() {
        let error = |depth| {
            let found = integrate(&[0.0, 1.0], 1e-10, depth, &|t| Vec2::X * t.sqrt());
            (found.x - 2.0 / 3.0).abs()
        };
        assert!(error(0) > 1e-5);
        assert!(error(20) < 1e-10);
    }

    #[test]
    fn the_work_on_noise_is_bounded() {
        assert_eq!(count_calls(&[0.0, 1.0], 3, noise), 7 * (1 + 2 + 4 + 8));

        let many: Vec<f64> = divide([0.0, 1.0], 100).collect();
        assert_eq!(count_calls(&many, 3, noise), 100 * 7 * (1 + 2));
        assert_eq!(count_calls(&[0.0, 1.0], 3, |_| f64::NAN), 7);
    }
}
