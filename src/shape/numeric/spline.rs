//! Exact operations on B-splines.

use super::{lerp, width, within};
use crate::math::{Basis, BasisValues, Placement, Vec3, Vec4};

/// Evaluation keeps its scratch space on the stack. Open CASCADE stops at 25.
pub(crate) const MAX_DEGREE: usize = 31;

/// A clamped B-spline whose every control point is a row of weighted points.
///
/// A curve has rows of one. A surface is a spline along v, whose rows run along u.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Spline {
    pub degree: usize,
    pub knots: Vec<f64>,
    pub width: usize,
    pub points: Vec<Vec4>,
}

impl Spline {
    pub fn bezier(range: [f64; 2], width: usize, points: Vec<Vec4>) -> Self {
        let order = points.len() / width;
        let knots = range.into_iter().flat_map(|end| std::iter::repeat_n(end, order)).collect();
        Self { degree: order - 1, knots, width, points }
    }

    /// The knots of cubic Bézier pieces between `breaks`.
    pub fn cubic_knots(breaks: &[f64]) -> Vec<f64> {
        let tripled = breaks.iter().flat_map(|knot| [knot; 3]);
        breaks.first().into_iter().chain(tripled).chain(breaks.last()).copied().collect()
    }

    #[inline]
    pub fn basis(&self) -> Basis<'_> {
        Basis { degree: self.degree, knots: &self.knots }
    }

    pub fn range(&self) -> [f64; 2] {
        self.basis().range()
    }

    /// The knots that may lie inside `range`.
    pub fn knots_over(&self, range: [f64; 2]) -> &[f64] {
        let [first, last] = range.map(|end| self.basis().span(end));
        &self.knots[first..=last.max(first)]
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, Vec4> {
        self.points.chunks_exact(self.width)
    }

    /// The row that the spline passes through at `parameter`.
    pub fn row_at(&self, parameter: f64) -> Vec<Vec4> {
        let weights = BasisValues::<{ MAX_DEGREE + 1 }>::at(self.basis(), parameter);
        let mut blend = vec![Vec4::ZERO; self.width];
        for (row, weight) in self.rows().skip(weights.first).zip(&weights.values[..=self.degree]) {
            blend.iter_mut().zip(row).for_each(|(sum, point)| *sum += *point * *weight);
        }
        blend
    }

    pub fn transformed(mut self, placement: &Placement) -> Self {
        let origin = placement.point(Vec3::ZERO);
        for point in &mut self.points {
            *point = (placement.vector(point.xyz()) + origin * point.w).extend(point.w);
        }
        self
    }

    /// The same path run backwards, with each parameter negated.
    pub fn reversed(mut self) -> Self {
        self.knots.reverse();
        self.knots.iter_mut().for_each(|knot| *knot = 0.0 - *knot);
        self.points.reverse();
        self.points.chunks_exact_mut(self.width).for_each(<[Vec4]>::reverse);
        self
    }

    /// The same path over another range.
    pub fn moved_to(mut self, range: [f64; 2]) -> Self {
        let old = self.range();
        if old != range {
            self.knots
                .iter_mut()
                .for_each(|knot| *knot = lerp(range, (*knot - old[0]) / width(old)));
        }
        self
    }

    /// The part over `range`, clamped even if this spline is not. It stays within the knots.
    pub fn segment(&self, range: [f64; 2]) -> Self {
        let ([first, last], basis, degree) = (self.range(), self.basis(), self.degree);
        // An end that all but meets a knot would leave a sliver of a span.
        let snapped = range.map(|end| {
            let (end, span) = (end.max(first).min(last), basis.span(end));
            let mut knots = self.knots[span..span + 2].iter().copied();
            knots.find(|knot| (knot - end).abs() <= 1e-10 * width(range)).unwrap_or(end)
        });
        let [start, end] = if snapped[0] < snapped[1] { snapped } else { [first, last] };
        let (low, high) = (basis.span(start), self.knots.partition_point(|&knot| knot < end) - 1);
        let window = Self {
            knots: self.knots[low - degree..=high + degree + 1].to_vec(),
            points: self.points[(low - degree) * self.width..(high + 1) * self.width].to_vec(),
            ..*self
        };
        window.clamped_at(start).reversed().clamped_at(0.0 - end).reversed()
    }

    /// As [`Spline::segment`], for a closed spline, going round past its ends.
    pub fn wrapped_segment(&self, range: [f64; 2]) -> Self {
        let own @ [first, last] = self.range();
        let slack = 1e-9 * width(own);
        if range[0] >= first - slack && range[1] <= last + slack {
            return self.segment(range);
        }
        let start = first + (range[0] - first + slack).rem_euclid(width(own)) - slack;
        let mut whole = self.segment([start, start + width(range)]);
        let mut left = start + width(range) - last;
        for _ in 0..2 {
            if left > slack {
                whole.append(self.segment([first, first + left]));
            }
            left -= width(own);
        }
        whole.moved_to(range)
    }

    /// Makes `start`, which lies in the first span, the start, by Boehm's knot insertion.
    fn clamped_at(mut self, start: f64) -> Self {
        let (degree, width) = (self.degree, self.width);
        while self.knots[1] < start {
            for row in 0..degree {
                let (low, high) = (self.knots[row + 1], self.knots[row + 1 + degree]);
                for at in row * width..(row + 1) * width {
                    self.points[at] =
                        self.points[at].lerp(self.points[at + width], (start - low) / (high - low));
                }
            }
            self.knots.copy_within(1..=degree, 0);
            self.knots[degree] = start;
        }
        self.knots[0] = start;
        self
    }

    /// Drops each knot that stands more often than the degree, where the spline might be torn.
    pub fn mended(mut self) -> Self {
        let (degree, count) = (self.degree, self.basis().len());
        let is_surplus = |row: usize| {
            row > degree && row + degree < count && self.knots[row] == self.knots[row + degree]
        };
        let surplus: Vec<bool> = (0..self.knots.len()).map(is_surplus).collect();
        let (mut knots, mut points) =
            (surplus.iter(), (0..).map(|at: usize| surplus[at / self.width]));
        self.knots.retain(|_| knots.next() == Some(&false));
        self.points.retain(|_| points.next() == Some(false));
        self
    }

    /// Adds `next`, of the same degree, after the end. Its own first row gives way to our last.
    pub fn append(&mut self, next: Self) {
        let shift = self.range()[1] - next.range()[0];
        let ratio = self.points[self.points.len() - self.width].w / next.points[0].w;
        self.knots.pop();
        self.knots.extend(next.knots[next.degree + 1..].iter().map(|knot| knot + shift));
        self.points.extend(next.points[next.width..].iter().map(|point| *point * ratio));
    }

    /// The same curve at a degree that is no lower.
    pub fn elevated(self, degree: usize) -> Self {
        if degree == self.degree {
            return self;
        }
        let (breaks, one) =
            (within(self.range(), self.knots.iter().copied()), vec![1.0; degree - self.degree + 1]);
        Self::joined(breaks.windows(2).map(|pair| self.segment([pair[0], pair[1]]).times(&one)))
            .unwrap_or(self)
    }

    /// One spline of these, which have one degree and meet end to end.
    pub fn joined(parts: impl IntoIterator<Item = Self>) -> Option<Self> {
        parts.into_iter().reduce(|mut whole, part| {
            whole.append(part);
            whole
        })
    }

    /// A Bézier curve's weighted points times a polynomial in Bernstein form. The path is the same.
    pub fn times(&self, factor: &[f64]) -> Self {
        let (own, other) = (self.degree, factor.len() - 1);
        let choose = |n: usize, k: usize| {
            (0..k).fold(1.0, |product, at| product * (n - at) as f64 / (at + 1) as f64)
        };
        let mut points = vec![Vec4::ZERO; own + other + 1];
        for (i, point) in self.points.iter().enumerate() {
            for (j, factor) in factor.iter().enumerate() {
                points[i + j] += *point
                    * (factor * choose(own, i) * choose(other, j) / choose(own + other, i + j));
            }
        }
        Self::bezier(self.range(), 1, points)
    }
}
