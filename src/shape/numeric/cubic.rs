//! The C2 cubic spline through points at given parameters.
//!
//! The unknowns are the first derivatives at the points. To ask that the second derivative be
//! continuous gives a tridiagonal system, so the time is linear in the number of points.

use super::banded::solve_banded;
use super::fit::cubic_point;
use super::{Spline, spans, width};
use crate::math::Vec3;

/// What settles the spline at one of its ends.
#[derive(Clone, Copy)]
pub(crate) enum End {
    /// The last two spans are one cubic. The error on smooth data is then of the fourth order up to
    /// the end, but a long last span may swing wide. Three points give a parabola.
    NotAKnot,
    /// The second derivative is zero. It is less accurate, and swings least.
    Natural,
    /// The first derivative is given.
    Derivative(Vec3),
}

/// What settles the spline at both ends.
#[derive(Clone, Copy)]
pub(crate) enum Ends {
    Open([End; 2]),
    /// The last point is the first again, and the spline is C2 there too.
    Periodic,
}

/// A cubic spline in Hermite form: its points and its derivatives at its breaks.
pub(crate) struct Interpolant<'a> {
    parameters: &'a [f64],
    points: &'a [Vec3],
    derivatives: Vec<Vec3>,
}

/// The width of a span, and the mean of the derivative over it.
#[derive(Clone, Copy)]
struct Secant {
    width: f64,
    slope: Vec3,
}

impl<'a> Interpolant<'a> {
    /// The spline that is at each of `points` at its parameter. There must be at least two, and the
    /// parameters must increase.
    pub fn new(parameters: &'a [f64], points: &'a [Vec3], ends: Ends) -> Self {
        let secant = |(span, pair): ([f64; 2], &[Vec3])| Secant {
            width: width(span),
            slope: (pair[1] - pair[0]) / width(span),
        };
        let secants: Vec<Secant> = spans(parameters).zip(points.windows(2)).map(secant).collect();

        let derivatives = match ends {
            Ends::Open(ends) => open_derivatives(&secants, ends),
            Ends::Periodic => periodic_derivatives(&secants),
        };
        Self { parameters, points, derivatives }
    }

    /// The point at `fraction` of the span that starts at point `span`.
    pub fn point(&self, span: usize, fraction: f64) -> Vec3 {
        cubic_point(self.bezier(span), fraction)
    }

    /// The same spline as a B-spline, with a simple knot at each inner point.
    pub fn to_spline(&self) -> Spline {
        let last = self.points.len() - 1;
        let knots = [&[self.parameters[0]; 3], self.parameters, &[self.parameters[last]; 3]];
        let points = self.control_points().into_iter().map(|point| point.extend(1.0)).collect();
        Spline { degree: 3, knots: knots.concat(), width: 1, points }
    }

    /// The control points of [`Interpolant::to_spline`].
    ///
    /// That of an inner point is in line with the inner Bézier points of the span on either side.
    /// It is taken from the wider span, since the narrower one would magnify their rounding.
    pub fn control_points(&self) -> Vec<Vec3> {
        let last = self.points.len() - 1;
        let mut control_points = self.bezier(0)[..2].to_vec();
        for index in 1..last {
            let before = self.span_width(index - 1);
            let after = self.span_width(index);
            control_points.push(if before > after {
                let [_, far, near, _] = self.bezier(index - 1);
                near + (near - far) * (after / before)
            } else {
                let [_, near, far, _] = self.bezier(index);
                near + (near - far) * (before / after)
            });
        }
        control_points.extend(&self.bezier(last - 1)[2..]);
        control_points
    }

    fn span_width(&self, span: usize) -> f64 {
        self.parameters[span + 1] - self.parameters[span]
    }

    /// The Bézier points of the span that starts at point `span`.
    pub fn bezier(&self, span: usize) -> [Vec3; 4] {
        let third = self.span_width(span) / 3.0;
        let start = self.points[span];
        let end = self.points[span + 1];
        let after_start = start + self.derivatives[span] * third;
        let before_end = end - self.derivatives[span + 1] * third;
        [start, after_start, before_end, end]
    }
}

fn open_derivatives(secants: &[Secant], [start, end]: [End; 2]) -> Vec<Vec3> {
    let mut equations = Vec::with_capacity(secants.len() + 1);

    let ([own, next], value) = end_equation(start, secants.iter().copied());
    equations.push(([0.0, own, next], value));

    equations.extend(secants.windows(2).map(|pair| joint_equation(pair[0], pair[1])));

    let ([own, next], value) = end_equation(end, secants.iter().copied().rev());
    equations.push(([next, own, 0.0], value));

    let (rows, values) = equations.into_iter().unzip();
    solve_banded(rows, values)
}

/// Solves the cyclic system by superposition. Each derivative is that of the spline which is at
/// rest at the seam, plus a multiple of the seam's derivative. The seam's equation then gives that.
fn periodic_derivatives(secants: &[Secant]) -> Vec<Vec3> {
    let flat: Vec<Secant> =
        secants.iter().map(|&secant| Secant { slope: Vec3::ZERO, ..secant }).collect();
    let at_rest = open_derivatives(secants, [End::Derivative(Vec3::ZERO); 2]);
    let responses = open_derivatives(&flat, [End::Derivative(Vec3::ONE); 2]);

    let last = secants.len() - 1;
    let ([before, own, after], value) = joint_equation(secants[last], secants[0]);
    let at_seam = (value - at_rest[last] * before - at_rest[1] * after)
        / (responses[last] * before + responses[1] * after + own);

    at_rest.into_iter().zip(responses).map(|(rest, response)| rest + response * at_seam).collect()
}

/// The equation that makes the second derivative continuous between two spans: the factors of the
/// derivatives at their three points, and the right-hand side.
fn joint_equation(before: Secant, after: Secant) -> ([f64; 3], Vec3) {
    let weight_before = after.width / (before.width + after.width);
    let weight_after = before.width / (before.width + after.width);
    let value = (before.slope * weight_before + after.slope * weight_after) * 3.0;
    ([weight_before, 2.0, weight_after], value)
}

/// The equation at an end: the factors of the derivatives there and at the next point, and the
/// right-hand side. `secants` run inwards from that end.
fn end_equation(end: End, secants: impl Iterator<Item = Secant>) -> ([f64; 2], Vec3) {
    let nearest: Vec<Secant> = secants.take(3).collect();
    match (end, &nearest[..]) {
        (End::Derivative(derivative), _) => ([1.0, 0.0], derivative),
        (End::NotAKnot, [outer, inner, _]) => {
            let outer_part = outer.width / (outer.width + inner.width);
            let inner_part = inner.width / (outer.width + inner.width);
            let value = outer.slope * ((2.0 + outer_part) * inner_part)
                + inner.slope * (outer_part * outer_part);
            ([inner_part, 1.0], value)
        }
        // Both ends would ask the same of the one joint, so the third derivative is zero instead.
        (End::NotAKnot, [outer, _]) => ([1.0, 1.0], outer.slope * 2.0),
        _ => ([2.0, 1.0], nearest[0].slope * 3.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn not_a_knot_reproduces_a_cubic() {
        let cubic = |t: f64| Vec3::new(t, t * t, t * t * t - t);
        let parameters = [-1.0, -0.9, 0.5, 0.7, 2.0];
        let points = parameters.map(cubic);
        let ends = Ends::Open([End::NotAKnot; 2]);
        let spline = Interpolant::new(&parameters, &points, ends).to_spline();
        for t in [-0.95, 0.0, 0.6, 1.5] {
            assert!(spline.row_at(t)[0].xyz().distance(cubic(t)) < 1e-13);
        }
    }
}
