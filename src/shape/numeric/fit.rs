//! Cubic B-splines that follow a function, with its own parameters, to a tolerance.
//!
//! The method is piecewise Hermite interpolation. Each round halves the pieces that stray too far,
//! so the work is shared evenly when it has to stop early. A fit always says how near it came,
//! and its caller must not pass over a miss.

use super::{Spline, lerp};
use crate::error::{Error, Result};
use crate::math::Vec3;

/// How often a piece may be halved. At a corner the error only halves with each round.
const MAX_ROUNDS: usize = 24;

/// Refinement stops beyond this many pieces, and `PIECES_PER_SPAN` more for each span.
const BASE_PIECES: usize = 2000;
const PIECES_PER_SPAN: usize = 16;

/// With each round, the sum of the deviations falls to an eighth on a smooth function, stays at a
/// tear, and doubles on noise. Refinement stops once it has grown by this factor so often in a row.
const NOISE_GROWTH: f64 = 1.3;
const MAX_FUTILE_ROUNDS: usize = 4;

/// The fractions of a piece at which it is compared with the function. They are not symmetric, so
/// an error that changes sign in the middle is seen too.
const PROBES: [f64; 2] = [0.4, 0.7];

/// A span's last derivative is taken this fraction before its end, since that at the end itself
/// is the next span's. It is a few hundred times the rounding of a parameter.
const BEFORE_END: f64 = 1e-13;

/// Derivatives that differ by less than this fraction make no corner.
const SAME_DERIVATIVE: f64 = 1e-7;

/// What stands for a function, and how well.
#[must_use]
pub(crate) struct Fit<T> {
    pub value: T,
    /// The farthest that it was found to be from the function. It is 0 for an exact form.
    pub deviation: f64,
}

impl<T> Fit<T> {
    pub fn exact(value: T) -> Self {
        Self { value, deviation: 0.0 }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Fit<U> {
        Fit { value: change(self.value), deviation: self.deviation }
    }

    /// The value, or an error that gives the deviation if that is over `tolerance`.
    pub fn within(self, tolerance: f64) -> Result<T> {
        if self.deviation <= tolerance.max(0.0) {
            return Ok(self.value);
        }
        Err(Error::invalid(format!(
            "it has no exact NURBS form, and the nearest fit is {:.3e} away where the tolerance is {tolerance:.1e}; allow a wider tolerance",
            self.deviation
        )))
    }
}

/// The larger of two deviations. One that is not a number counts as infinite.
pub(super) fn worse(first: f64, second: f64) -> f64 {
    if first.is_nan() || second.is_nan() { f64::INFINITY } else { first.max(second) }
}

/// The point at a fraction of a cubic Bézier curve.
pub(super) fn on_cubic([a, b, c, d]: [Vec3; 4], fraction: f64) -> Vec3 {
    let rest = 1.0 - fraction;
    (a * rest + b * (3.0 * fraction)) * (rest * rest)
        + (c * (3.0 * rest) + d * fraction) * (fraction * fraction)
}

#[derive(Clone, Copy)]
struct Node {
    parameter: f64,
    value: Vec3,
    derivative: Vec3,
}

struct Piece {
    start: Node,
    end: Node,
    deviation: f64,
}

/// The Bézier points of the cubic with the values and derivatives of two nodes.
fn hermite(start: Node, end: Node) -> [Vec3; 4] {
    let third = (end.parameter - start.parameter) / 3.0;
    let leaving = start.value + start.derivative * third;
    let arriving = end.value - end.derivative * third;
    [start.value, leaving, arriving, end.value]
}

/// A curve through the values and derivatives that `sample` gives. The derivatives may jump only
/// at `breaks`. `distance` measures how far two values are apart, in the unit of `tolerance`.
///
/// The deviation is over the tolerance if the function is torn or noisy, or if the tolerance is
/// below its rounding.
pub(crate) fn fit_curve(
    breaks: &[f64],
    sample: impl Fn(f64) -> (Vec3, Vec3),
    distance: impl Fn(Vec3, Vec3) -> f64,
    tolerance: f64,
) -> Fit<Spline> {
    let node = |parameter: f64| {
        let (value, derivative) = sample(parameter);
        Node { parameter, value, derivative }
    };
    let piece = |start: Node, end: Node| {
        let cubic = hermite(start, end);
        let miss = |fraction: f64| {
            let wanted = node(lerp([start.parameter, end.parameter], fraction));
            distance(on_cubic(cubic, fraction), wanted.value)
        };
        Piece { start, end, deviation: PROBES.map(miss).into_iter().fold(0.0, worse) }
    };

    let mut pieces: Vec<Piece> = Vec::new();
    let mut start = node(breaks[0]);
    for &parameter in &breaks[1..] {
        let margin = BEFORE_END * (parameter.abs() + parameter - start.parameter);
        let mut next = node(parameter);
        let end = Node { derivative: node(parameter - margin).derivative, ..next };
        if next.derivative.distance(end.derivative) <= SAME_DERIVATIVE * end.derivative.length() {
            next = end;
        }
        pieces.push(piece(start, end));
        start = next;
    }

    let most_pieces = BASE_PIECES + PIECES_PER_SPAN * pieces.len();
    // Halving is no cure for numbers that have overflowed.
    let is_coarse = |piece: &Piece| piece.deviation > tolerance && piece.deviation.is_finite();
    let mut last_total = f64::INFINITY;
    let mut futile_rounds = 0;
    for _ in 0..MAX_ROUNDS {
        let coarse = pieces.iter().filter(|piece| is_coarse(piece));
        let count = coarse.clone().count();
        let total: f64 = coarse.map(|piece| piece.deviation).sum();
        futile_rounds = if total > NOISE_GROWTH * last_total { futile_rounds + 1 } else { 0 };
        last_total = total;
        if count == 0 || pieces.len() + count > most_pieces || futile_rounds == MAX_FUTILE_ROUNDS {
            break;
        }

        for whole in std::mem::take(&mut pieces) {
            let range = [whole.start.parameter, whole.end.parameter];
            let middle = lerp(range, 0.5);
            if is_coarse(&whole) && range[0] < middle && middle < range[1] {
                let middle = node(middle);
                pieces.extend([piece(whole.start, middle), piece(middle, whole.end)]);
            } else {
                pieces.push(whole);
            }
        }
    }

    let deviation = pieces.iter().map(|piece| piece.deviation).fold(0.0, worse);
    Fit { value: join(&pieces), deviation }
}

/// One spline of the pieces. A smooth joint is a double knot, whose point the neighbors imply, and
/// a corner is a triple one.
fn join(pieces: &[Piece]) -> Spline {
    let mut last = pieces[0].start;
    let mut knots = vec![last.parameter; 4];
    let mut points = vec![last.value];

    for piece in pieces {
        if points.len() > 1 && piece.start.derivative != last.derivative {
            knots.push(last.parameter);
            points.push(last.value);
        }
        let [_, leaving, arriving, _] = hermite(piece.start, piece.end);
        knots.extend([piece.end.parameter; 2]);
        points.extend([leaving, arriving]);
        last = piece.end;
    }
    knots.extend([last.parameter; 2]);
    points.push(last.value);

    let points = points.into_iter().map(|point| point.extend(1.0)).collect();
    Spline { degree: 3, knots, width: 1, points }
}
