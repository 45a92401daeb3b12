//! Cubic B-splines that follow a function to a tolerance, with the function's own parameter.
//!
//! The method is adaptive piecewise Hermite interpolation: each piece is the cubic that has the
//! function's values and derivatives at its two ends. On a smooth function, halving a piece divides
//! its error by 16. Each round halves every piece that strays too far, so the work is spread evenly
//! if refinement has to stop early.

use super::fit::{cubic_point, halves, max_deviation};
use super::{Fit, Spline, lerp};
use crate::math::Vec3;

/// How often a piece may be halved. At a corner that is not a break, the error only halves with
/// each round, and this many rounds leave 6e-8 of it.
const MAX_ROUNDS: usize = 24;

/// Refinement stops before it makes more than this many pieces, plus `PIECES_PER_SPAN` for each
/// span between the breaks. That bounds the time taken, and the size of the spline.
const BASE_PIECES: usize = 2000;
const PIECES_PER_SPAN: usize = 16;

/// With each round, the sum of the deviations falls to an eighth on a smooth function, stays the
/// same at a tear, and doubles on noise. A round is futile if the sum grows by more than this
/// factor, which must therefore lie between 1 and 2.
const NOISE_GROWTH: f64 = 1.3;

/// Refinement stops after this many futile rounds in a row. Fine detail looks like noise until the
/// pieces are short enough for it, so one such round proves nothing.
const MAX_FUTILE_ROUNDS: usize = 4;

/// The fractions of a piece at which it is compared with the function. They avoid the middle and
/// are not symmetric, so an error that changes sign in the middle is seen too.
const PROBES: [f64; 2] = [0.4, 0.7];

/// The derivative at a break is that of the next span, so a span's last derivative is taken just
/// before its end. The margin is this fraction of the parameters' size, which is a few hundred
/// times their rounding.
const END_MARGIN: f64 = 1e-13;

/// The derivatives on the two sides of a break make no corner if they differ by less than this
/// fraction of their length. It must be well above what `END_MARGIN` alone changes them by.
const SAME_DERIVATIVE: f64 = 1e-7;

/// Fits a cubic spline to a function, from the first of `breaks` to the last.
///
/// `sample` returns the function's value and derivative at a parameter. The derivative may jump
/// only at `breaks`, of which there must be at least two. `distance` measures how far apart two
/// values are, in the unit of `tolerance`.
///
/// Each piece is compared with the function at two points only, so the true deviation may be
/// somewhat more than the one that is reported. That one is over the tolerance if the function is
/// torn or noisy, or if the tolerance is below its rounding.
pub(crate) fn fit_curve(
    breaks: &[f64],
    sample: impl Fn(f64) -> (Vec3, Vec3),
    distance: impl Fn(Vec3, Vec3) -> f64,
    tolerance: f64,
) -> Fit<Spline> {
    let fitter = Fitter { sample, distance, tolerance };
    let pieces = fitter.refine(fitter.pieces_between(breaks));

    let deviation = pieces.iter().map(|piece| piece.deviation).fold(0.0, max_deviation);
    Fit { value: join(&pieces), deviation }
}

/// The function's value and derivative at one parameter.
#[derive(Clone, Copy)]
struct Node {
    parameter: f64,
    value: Vec3,
    derivative: Vec3,
}

/// The cubic between two nodes, and how far it is from the function.
struct Piece {
    start: Node,
    end: Node,
    deviation: f64,
}

/// The arguments of [`fit_curve`] that each step needs.
struct Fitter<S, D> {
    sample: S,
    distance: D,
    tolerance: f64,
}

impl<S: Fn(f64) -> (Vec3, Vec3), D: Fn(Vec3, Vec3) -> f64> Fitter<S, D> {
    fn node(&self, parameter: f64) -> Node {
        let (value, derivative) = (self.sample)(parameter);
        Node { parameter, value, derivative }
    }

    fn piece(&self, start: Node, end: Node) -> Piece {
        let cubic = hermite_to_bezier(start, end);
        let mut deviation = 0.0;
        for fraction in PROBES {
            let expected = self.node(lerp([start.parameter, end.parameter], fraction)).value;
            let miss = (self.distance)(cubic_point(cubic, fraction), expected);
            deviation = max_deviation(deviation, miss);
        }
        Piece { start, end, deviation }
    }

    /// One piece for each span. Two pieces that meet without a corner get the very same derivative
    /// there, which is how [`join`] knows a smooth joint.
    fn pieces_between(&self, breaks: &[f64]) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut start = self.node(breaks[0]);
        for &parameter in &breaks[1..] {
            let margin = END_MARGIN * (parameter.abs() + parameter - start.parameter);
            let leaving = self.node(parameter);
            let arriving = Node { derivative: self.node(parameter - margin).derivative, ..leaving };
            pieces.push(self.piece(start, arriving));

            let jump = leaving.derivative.distance(arriving.derivative);
            let is_smooth = jump <= SAME_DERIVATIVE * arriving.derivative.length();
            start = if is_smooth { arriving } else { leaving };
        }
        pieces
    }

    /// Halves pieces, round after round, until all are within the tolerance or a limit is reached.
    fn refine(&self, mut pieces: Vec<Piece>) -> Vec<Piece> {
        let max_pieces = BASE_PIECES + PIECES_PER_SPAN * pieces.len();
        let mut previous_total = f64::INFINITY;
        let mut futile_rounds = 0;

        for _ in 0..MAX_ROUNDS {
            let coarse = pieces.iter().filter(|piece| self.needs_halving(piece));
            let coarse_count = coarse.clone().count();
            if coarse_count == 0 || pieces.len() + coarse_count > max_pieces {
                break;
            }

            let total: f64 = coarse.map(|piece| piece.deviation).sum();
            let is_futile = total > NOISE_GROWTH * previous_total;
            futile_rounds = if is_futile { futile_rounds + 1 } else { 0 };
            if futile_rounds == MAX_FUTILE_ROUNDS {
                break;
            }

            previous_total = total;
            pieces = self.halve_coarse(pieces);
        }
        pieces
    }

    /// A piece whose numbers have overflowed is left alone, since halving is no cure for that.
    fn needs_halving(&self, piece: &Piece) -> bool {
        piece.deviation > self.tolerance && piece.deviation.is_finite()
    }

    fn halve_coarse(&self, pieces: Vec<Piece>) -> Vec<Piece> {
        let mut finer = Vec::new();
        for piece in pieces {
            if self.needs_halving(&piece)
                && let Some([[_, middle], _]) = halves([piece.start.parameter, piece.end.parameter])
            {
                let middle = self.node(middle);
                finer.push(self.piece(piece.start, middle));
                finer.push(self.piece(middle, piece.end));
            } else {
                finer.push(piece);
            }
        }
        finer
    }
}

/// The Bézier control points of the cubic that has the values and derivatives of two nodes.
fn hermite_to_bezier(start: Node, end: Node) -> [Vec3; 4] {
    let third = (end.parameter - start.parameter) / 3.0;
    let after_start = start.value + start.derivative * third;
    let before_end = end.value - end.derivative * third;
    [start.value, after_start, before_end, end.value]
}

/// Makes one spline of the pieces.
///
/// A smooth joint becomes a double knot. It needs no control point of its own, since it lies on the
/// line between its neighbors. A corner becomes a triple knot, with a control point.
fn join(pieces: &[Piece]) -> Spline {
    let mut previous_end = pieces[0].start;
    let mut knots = vec![previous_end.parameter; 4];
    let mut points = vec![previous_end.value];

    for (index, piece) in pieces.iter().enumerate() {
        let starts_at_corner = index > 0 && piece.start.derivative != previous_end.derivative;
        if starts_at_corner {
            knots.push(previous_end.parameter);
            points.push(previous_end.value);
        }

        let [_, after_start, before_end, _] = hermite_to_bezier(piece.start, piece.end);
        knots.extend([piece.end.parameter; 2]);
        points.extend([after_start, before_end]);
        previous_end = piece.end;
    }
    knots.extend([previous_end.parameter; 2]);
    points.push(previous_end.value);

    let points = points.into_iter().map(|point| point.extend(1.0)).collect();
    Spline { degree: 3, knots, width: 1, points }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::numeric::divide;

    type Function = fn(f64) -> (Vec3, Vec3);

    fn fit(breaks: &[f64], function: Function, tolerance: f64) -> Fit<Spline> {
        fit_curve(breaks, function, Vec3::distance, tolerance)
    }

    /// The deviation at many more points than the fit compares.
    fn true_deviation(spline: &Spline, function: Function) -> f64 {
        let miss = |t: f64| spline.row_at(t)[0].xyz().distance(function(t).0);
        divide(spline.range(), 997).map(miss).fold(0.0, max_deviation)
    }

    fn helix(t: f64) -> (Vec3, Vec3) {
        (Vec3::new(t.cos(), t.sin(), t), Vec3::new(-t.sin(), t.cos(), 1.0))
    }

    fn corner(t: f64) -> (Vec3, Vec3) {
        (Vec3::new(t, t.abs(), 0.0), Vec3::new(1.0, t.signum(), 0.0))
    }

    #[test]
    fn a_cubic_is_reproduced_with_a_double_knot_at_a_smooth_break() {
        let cubic: Function =
            |t| (Vec3::new(t, t * t, t * t * t), Vec3::new(1.0, 2.0 * t, 3.0 * t * t));
        let spline = fit(&[0.0, 1.0, 3.0], cubic, 1e-9).value;
        assert_eq!(spline.knots, [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 3.0, 3.0, 3.0, 3.0]);
        assert!(true_deviation(&spline, cubic) < 1e-11);
    }

    #[test]
    fn a_corner_at_a_break_becomes_a_triple_knot() {
        let spline = fit(&[-1.0, 0.0, 2.0], corner, 1e-9).value;
        assert_eq!(spline.knots, Spline::cubic_knots(&[-1.0, 0.0, 2.0]));
        assert!(true_deviation(&spline, corner) < 1e-14);
    }

    #[test]
    fn a_helix_is_followed_about_as_closely_as_is_reported() {
        for tolerance in [1e-3, 1e-8] {
            let found = fit(&[0.0, 10.0], helix, tolerance);
            assert!(found.deviation <= tolerance && found.deviation > tolerance / 20.0);
            assert!(true_deviation(&found.value, helix) < 1.1 * found.deviation);
        }
    }

    #[test]
    fn a_tear_is_reported() {
        let torn: Function = |t| (Vec3::new(t, t.signum(), 0.0), Vec3::X);
        let found = fit(&[-1.0, 2.0], torn, 1e-6);
        assert!(found.deviation > 0.1);
        assert_eq!(found.value.points.len(), 4 + 2 * MAX_ROUNDS);
    }

    #[test]
    fn refinement_gives_up_early_on_noise() {
        let noise: Function = |t| (Vec3::Y * (1e9 * t * t).sin(), Vec3::ZERO);
        let breaks: Vec<f64> = divide([1.0, 2.0], 20).collect();
        let found = fit(&breaks, noise, 1e-6);
        assert!(found.deviation > 0.1);
        assert_eq!(found.value.points.len(), 2 + 2 * (20 << MAX_FUTILE_ROUNDS));
    }

    #[test]
    fn an_impossible_tolerance_stops_at_the_limit_on_pieces() {
        let found = fit(&[0.0, 10.0], helix, 0.0);
        assert!(found.deviation > 0.0 && found.deviation < 1e-9);
        assert!(found.value.points.len() <= 2 + 2 * (BASE_PIECES + PIECES_PER_SPAN));
    }

    #[test]
    fn a_value_that_is_not_a_number_gives_an_infinite_deviation() {
        let found = fit(&[0.0, 1.0], |_| (Vec3::splat(f64::NAN), Vec3::X), 1e-6);
        assert_eq!(found.deviation, f64::INFINITY);
        assert_eq!(found.value.points.len(), 4);
    }
}
