//! B-spline basis functions.

/// How far a spline is extended past each end of its range, as a fraction of the range. It must
/// cover trims that overrun their surface a little. Far outside, the polynomial means nothing.
const MAX_EXTRAPOLATION: f64 = 0.05;

/// The degree and knots of a B-spline, in one direction.
///
/// The knots must not decrease, must number at least `2 * (degree + 1)`, and must give a
/// [range](Basis::range) that is not empty. The methods may panic otherwise, so the caller checks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Basis<'a> {
    pub degree: usize,
    pub knots: &'a [f64],
}

impl<'a> Basis<'a> {
    /// The number of control points.
    pub fn len(&self) -> usize {
        self.knots.len() - self.degree - 1
    }

    /// The first and last parameter at which the spline is defined.
    pub fn range(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.len()]]
    }

    /// How often `knot` may be repeated. A spline may be torn at an inner knot that is repeated
    /// more often than its degree, and clamping an end takes one more.
    pub fn max_multiplicity(&self, knot: f64) -> usize {
        let [first, last] = self.range();
        if knot <= first || knot >= last { self.degree + 1 } else { self.degree }
    }

    /// The first run of equal knots that is longer than [`Basis::max_multiplicity`] allows.
    pub fn first_overlong_run(&self) -> Option<&'a [f64]> {
        self.knots.chunk_by(|a, b| a == b).find(|run| run.len() > self.max_multiplicity(run[0]))
    }

    /// Moves `parameter` to within [`MAX_EXTRAPOLATION`] of the range. NaN goes to the low end.
    #[inline]
    pub fn limit_extrapolation(&self, parameter: f64) -> f64 {
        let [start, end] = self.range();
        let lowest = start - MAX_EXTRAPOLATION * (end - start);
        let highest = start + (1.0 + MAX_EXTRAPOLATION) * (end - start);
        parameter.max(lowest).min(highest)
    }

    /// The index of the knot that starts the span in which `parameter` lies, by binary search.
    ///
    /// The span is never empty. Outside the range it is the nearest one, and for NaN the first.
    #[inline]
    pub fn span(&self, parameter: f64) -> usize {
        let [first, last] = self.range();
        let parameter = parameter.max(first);
        let inner = &self.knots[self.degree + 1..self.len()];
        self.degree + inner.partition_point(|&knot| knot <= parameter && knot < last)
    }

    /// Evaluates the `degree + 1` basis functions that are nonzero at `parameter`, and their first
    /// derivatives. Returns the index of the control point that `values[0]` multiplies.
    ///
    /// This is the Cox-de Boor recurrence, done in place, and its cost is the square of the degree.
    /// `span` never picks an empty span, so no divisor is zero. Outside the range, the polynomials
    /// of the nearest span are continued.
    #[inline]
    pub fn evaluate(&self, parameter: f64, values: &mut [f64], derivatives: &mut [f64]) -> usize {
        // With the degree a constant, the compiler unrolls the loops and drops their bounds checks.
        match self.degree {
            1 => self.evaluate_for_degree(1, parameter, values, derivatives),
            2 => self.evaluate_for_degree(2, parameter, values, derivatives),
            3 => self.evaluate_for_degree(3, parameter, values, derivatives),
            degree => self.evaluate_for_degree(degree, parameter, values, derivatives),
        }
    }

    /// As [`Basis::evaluate`]. `degree` must be its own.
    #[inline(always)]
    pub(super) fn evaluate_for_degree(
        &self,
        degree: usize,
        parameter: f64,
        values: &mut [f64],
        derivatives: &mut [f64],
    ) -> usize {
        let span = self.span(parameter);
        // In this window, the span runs from `knots[degree]` to `knots[degree + 1]`.
        let knots = &self.knots[span - degree..][..2 * degree + 1];
        let values = &mut values[..degree + 1];
        let derivatives = &mut derivatives[..degree + 1];

        values[0] = 1.0;
        derivatives[0] = 0.0;
        for new_degree in 1..degree + 1 {
            // Each function of the degree below adds to two functions of this degree. Its part in
            // the second is carried to the next step.
            let mut carried_value = 0.0;
            let mut carried_quotient = 0.0;
            for index in 0..new_degree {
                let low = knots[degree + 1 + index - new_degree];
                let high = knots[degree + 1 + index];
                let quotient = values[index] / (high - low);

                values[index] = carried_value + (high - parameter) * quotient;
                derivatives[index] = (carried_quotient - quotient) * new_degree as f64;
                carried_value = (parameter - low) * quotient;
                carried_quotient = quotient;
            }
            values[new_degree] = carried_value;
            derivatives[new_degree] = carried_quotient * new_degree as f64;
        }
        span - degree
    }
}

/// The basis functions that are nonzero at one parameter, and their first derivatives.
///
/// `Buffer` is an array or a `Vec` of reals. Its entries after the first `degree + 1` are zero.
pub(crate) struct NonzeroBasis<Buffer> {
    /// The index of the control point that `values[0]` multiplies.
    pub first: usize,
    pub values: Buffer,
    pub derivatives: Buffer,
}

impl<Buffer: AsMut<[f64]> + Clone> NonzeroBasis<Buffer> {
    /// Evaluates `basis` at `parameter`. `zeros` must be longer than the degree.
    #[inline]
    pub(super) fn new(basis: Basis<'_>, parameter: f64, zeros: Buffer) -> Self {
        let mut values = zeros.clone();
        let mut derivatives = zeros;
        let first = basis.evaluate(parameter, values.as_mut(), derivatives.as_mut());
        Self { first, values, derivatives }
    }
}

/// A [`NonzeroBasis`] on the stack, for a degree below `N`.
pub(crate) type BasisValues<const N: usize> = NonzeroBasis<[f64; N]>;

impl<const N: usize> BasisValues<N> {
    /// Evaluates a basis whose degree is exactly `N - 1`. The result can stay in registers.
    #[inline(always)]
    pub(super) fn of_order(basis: Basis<'_>, parameter: f64) -> Self {
        let mut values = [0.0; N];
        let mut derivatives = [0.0; N];
        let first = basis.evaluate_for_degree(N - 1, parameter, &mut values, &mut derivatives);
        Self { first, values, derivatives }
    }

    /// Evaluates `basis` at `parameter`, after [`Basis::limit_extrapolation`].
    #[inline]
    pub fn at(basis: Basis<'_>, parameter: f64) -> Self {
        Self::new(basis, basis.limit_extrapolation(parameter), [0.0; N])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Unclamped and uneven, with a double knot. Its range is 0 to 5.
    const UNEVEN: Basis<'_> =
        Basis { degree: 3, knots: &[-3.0, -1.0, -0.5, 0.0, 1.0, 1.0, 3.5, 5.0, 6.0, 8.0, 9.0] };

    /// One basis function, by its recursive definition.
    fn by_definition(knots: &[f64], index: usize, degree: usize, t: f64) -> f64 {
        if degree == 0 {
            return f64::from((knots[index]..knots[index + 1]).contains(&t));
        }
        let rise = |index: usize| {
            let width = knots[index + degree] - knots[index];
            if width == 0.0 { 0.0 } else { (t - knots[index]) / width }
        };
        rise(index) * by_definition(knots, index, degree - 1, t)
            + (1.0 - rise(index + 1)) * by_definition(knots, index + 1, degree - 1, t)
    }

    #[test]
    fn a_bezier_basis_is_the_bernstein_polynomials() {
        let basis = Basis { degree: 2, knots: &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0] };
        let found = BasisValues::<4>::at(basis, 0.25);
        assert_eq!(found.values, [0.5625, 0.375, 0.0625, 0.0]);
        assert_eq!(found.derivatives, [-1.5, 1.0, 0.5, 0.0]);
    }

    #[test]
    fn values_and_derivatives_match_the_definition() {
        for t in [0.0, 0.3, 1.0, 2.0, 3.5, 4.9] {
            let found = BasisValues::<4>::at(UNEVEN, t);
            for offset in 0..4 {
                let function = |t: f64| by_definition(UNEVEN.knots, found.first + offset, 3, t);
                let difference_quotient = (function(t + 1e-7) - function(t - 1e-7)) / 2e-7;
                assert!((found.values[offset] - function(t)).abs() < 1e-14, "{t}");
                assert!((found.derivatives[offset] - difference_quotient).abs() < 1e-6, "{t}");
            }
        }
    }

    #[test]
    fn no_parameter_gets_an_empty_span() {
        let basis = Basis { degree: 1, knots: &[0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 2.0] };
        for (parameter, span) in [(f64::NAN, 2), (-5.0, 2), (0.0, 2), (1.0, 4), (2.0, 4), (9.0, 4)]
        {
            assert_eq!(basis.span(parameter), span, "{parameter}");
        }
    }

    #[test]
    fn extrapolation_stops_a_twentieth_past_each_end() {
        for (parameter, limited) in [(-9.0, -0.25), (f64::NAN, -0.25), (5.1, 5.1), (9.0, 5.25)] {
            assert_eq!(UNEVEN.limit_extrapolation(parameter), limited);
        }
    }

    #[test]
    fn an_end_knot_may_repeat_once_more_than_an_inner_one() {
        let overlong = |knots| Basis { degree: 1, knots }.first_overlong_run();
        assert_eq!(overlong(&[0.0, 0.0, 1.0, 2.0, 2.0]), None);
        assert_eq!(overlong(&[0.0, 0.0, 1.0, 1.0, 2.0, 2.0]), Some(&[1.0; 2][..]));
        assert_eq!(overlong(&[0.0, 0.0, 2.0, 2.0, 2.0]), Some(&[2.0; 3][..]));
    }
}
