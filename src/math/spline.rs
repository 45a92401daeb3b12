//! Rational B-splines with their control points in homogeneous form, and how to cut them.
//!
//! `shape` adds the operations that only it needs.

use super::{Basis, MIN_SPAN, Vec4, fraction_of, width};

/// A B-spline that has a whole row of control points for each basis function.
///
/// A curve has rows of one point. A surface is a spline along v whose rows run along u, so the same
/// code cuts and joins both.
///
/// The knots are clamped: the first and the last each stand `degree + 1` times, so the spline
/// starts at its first row and ends at its last. [`Spline::part`] clamps knots that are not.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Spline {
    pub degree: usize,
    pub knots: Vec<f64>,
    /// The number of points in a row.
    pub width: usize,
    /// The control points in homogeneous form, row after row.
    pub points: Vec<Vec4>,
}

impl Spline {
    #[inline]
    pub fn basis(&self) -> Basis<'_> {
        Basis { degree: self.degree, knots: &self.knots }
    }

    pub fn range(&self) -> [f64; 2] {
        self.basis().range()
    }

    /// The same path run backwards: the point that was at `t` is at `-t`. Negation is exact, so
    /// reversing twice restores the knots.
    pub fn reversed(mut self) -> Self {
        self.knots.reverse();
        for knot in &mut self.knots {
            // Unlike `-knot`, this never gives a negative zero.
            *knot = 0.0 - *knot;
        }

        // The first reversal also turns each row round, and the second undoes that.
        self.points.reverse();
        for row in self.points.chunks_exact_mut(self.width) {
            row.reverse();
        }
        self
    }

    /// The part over `range`, with the same parameters. It is clamped even if this spline is not.
    ///
    /// The ends are first moved into the spline's own range, and onto any knot that they all but
    /// meet. If that leaves nothing between them, the result is the whole spline.
    pub fn part(&self, range: [f64; 2]) -> Self {
        let snapped = range.map(|end| self.snap_to_knot(end, MIN_SPAN * width(range)));
        let [start, end] = if snapped[0] < snapped[1] { snapped } else { self.range() };

        // Copy only the knots and rows that bear on the range.
        let first_span = self.basis().span(start);
        let last_span = self.knots.partition_point(|&knot| knot < end) - 1;
        let first_row = first_span - self.degree;
        let unclamped = Self {
            knots: self.knots[first_row..=last_span + self.degree + 1].to_vec(),
            points: self.points[first_row * self.width..(last_span + 1) * self.width].to_vec(),
            ..*self
        };

        // The end is clamped as the start of the reversed spline.
        unclamped.clamped_at_start(start).reversed().clamped_at_start(0.0 - end).reversed()
    }

    /// Moves `parameter` into the range, and onto an end of its span if that is within `tolerance`.
    /// A cut that is so near to a knot would leave a sliver of a span.
    fn snap_to_knot(&self, parameter: f64, tolerance: f64) -> f64 {
        let [first, last] = self.range();
        let span = self.basis().span(parameter);
        let parameter = parameter.max(first).min(last);

        for &knot in &self.knots[span..span + 2] {
            if (knot - parameter).abs() <= tolerance {
                return knot;
            }
        }
        parameter
    }

    /// Cuts off what lies before `start`, which must be in the first span, and clamps the knots
    /// there.
    ///
    /// This is Boehm's knot insertion. Each pass inserts `start` once and drops the first row and
    /// knot, which no longer bear on what follows `start`. At most `degree` passes are needed.
    fn clamped_at_start(mut self, start: f64) -> Self {
        let Self { degree, width, .. } = self;
        while self.knots[1] < start {
            for row in 0..degree {
                let support = [self.knots[row + 1], self.knots[row + 1 + degree]];
                let fraction = fraction_of(support, start);
                for index in row * width..(row + 1) * width {
                    let next = self.points[index + width];
                    self.points[index] = self.points[index].lerp(next, fraction);
                }
            }
            self.knots.copy_within(1..=degree, 0);
            self.knots[degree] = start;
        }

        // The very first knot has no effect on the shape.
        self.knots[0] = start;
        self
    }
}
