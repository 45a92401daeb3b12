/// The degree and knots of a B-spline, in one direction.
///
/// The knots must not decrease, must number at least twice the order, and must leave a range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Basis<'a> {
    pub degree: usize,
    pub knots: &'a [f64],
}

impl Basis<'_> {
    /// The number of control points.
    pub fn len(&self) -> usize {
        self.knots.len() - self.degree - 1
    }

    pub fn range(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.len()]]
    }

    /// The index of the knot at which the span that holds `parameter` starts. The span is never
    /// empty; outside the range, it is the nearest.
    #[inline]
    pub fn span(&self, parameter: f64) -> usize {
        let [first, last] = self.range();
        let parameter = parameter.max(first);
        let inner = &self.knots[self.degree + 1..self.len()];
        self.degree + inner.partition_point(|&knot| knot <= parameter && knot < last)
    }

    /// Fills `values` and `slopes`, each of `degree + 1`, with the functions that bear on
    /// `parameter` and their derivatives. Returns the first one's control point.
    #[inline]
    pub fn evaluate(&self, parameter: f64, values: &mut [f64], slopes: &mut [f64]) -> usize {
        let (span, degree) = (self.span(parameter), self.degree);
        let knots = &self.knots[span - degree..=span + degree];
        (values[0], slopes[0]) = (1.0, 0.0);
        for round in 1..=degree {
            let (mut value, mut slope) = (0.0, 0.0);
            for at in 0..round {
                let (low, high) = (knots[degree + 1 + at - round], knots[degree + 1 + at]);
                let share = values[at] / (high - low);
                values[at] = value + (high - parameter) * share;
                slopes[at] = (slope - share) * round as f64;
                (value, slope) = ((parameter - low) * share, share);
            }
            (values[round], slopes[round]) = (value, slope * round as f64);
        }
        span - degree
    }

    /// The blend at `parameter` of the values that `control` gives for each control point.
    pub fn blend<const N: usize>(
        &self,
        parameter: f64,
        control: impl Fn(usize) -> [f64; N],
    ) -> [f64; N] {
        let mut scratch = vec![0.0; 2 * (self.degree + 1)];
        let (values, slopes) = scratch.split_at_mut(self.degree + 1);
        let first = self.evaluate(parameter, values, slopes);
        values.iter().enumerate().fold([0.0; N], |sum, (at, value)| {
            let point = control(first + at);
            std::array::from_fn(|axis| sum[axis] + value * point[axis])
        })
    }
}

/// The basis functions that are nonzero at one parameter, and their first derivatives.
pub(crate) struct BasisValues<const N: usize> {
    /// The index of the control point that `values[0]` multiplies.
    pub first: usize,
    pub values: [f64; N],
    pub slopes: [f64; N],
}

impl<const N: usize> BasisValues<N> {
    /// `N` must exceed the degree. Far outside the range a polynomial means nothing, so it stops.
    #[inline]
    pub fn at(basis: Basis<'_>, parameter: f64) -> Self {
        let (mut values, mut slopes, [start, end]) = ([0.0; N], [0.0; N], basis.range());
        let parameter =
            parameter.max(start - 0.05 * (end - start)).min(start + 1.05 * (end - start));
        Self { first: basis.evaluate(parameter, &mut values, &mut slopes), values, slopes }
    }
}
