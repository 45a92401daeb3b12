//! Exact operations on rational B-splines: joining, and raising the degree.
//!
//! Control points are in homogeneous form, `(wx, wy, wz, w)`. A rational spline is then a
//! polynomial one in four dimensions, and each operation is a linear blend of control points.

use super::tolerance::PARAMETER_ROUNDING;
use super::{fraction_of, lerp, spans, width};
use crate::math::{BasisValues, Placement, Spline, Vec3, Vec4};

/// The highest degree of a spline. There has to be one, because evaluation keeps its scratch space
/// on the stack. Open CASCADE stops at 25.
pub(crate) const MAX_DEGREE: usize = 31;

/// How often a part of a closed spline may cross the seam. A face covers about one period, which
/// crosses the seam once, or twice if it overlaps itself a little.
const MAX_SEAM_CROSSINGS: usize = 2;

impl Spline {
    /// The spline of one span over `range`. Its degree is one less than the number of rows.
    pub fn bezier(range: [f64; 2], width: usize, points: Vec<Vec4>) -> Self {
        let order = points.len() / width;
        let knots = range.into_iter().flat_map(|end| std::iter::repeat_n(end, order)).collect();
        Self { degree: order - 1, knots, width, points }
    }

    /// The knots of a spline that has a cubic Bézier piece from each of `breaks` to the next.
    pub fn cubic_knots(breaks: &[f64]) -> Vec<f64> {
        let mut knots = Vec::with_capacity(3 * breaks.len() + 2);
        knots.extend(breaks.first());
        knots.extend(breaks.iter().flat_map(|&knot| [knot; 3]));
        knots.extend(breaks.last());
        knots
    }

    /// The knots from the start of the span that holds the start of `range`, to the start of the
    /// span that holds its end. They include every inner knot that lies inside `range`.
    pub fn knots_over(&self, range: [f64; 2]) -> &[f64] {
        let [first, last] = range.map(|end| self.basis().span(end));
        &self.knots[first..=last.max(first)]
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, Vec4> {
        self.points.chunks_exact(self.width)
    }

    /// The row that the spline passes through at `parameter`. For a surface, these are the control
    /// points of the curve along u at that value of v.
    pub fn row_at(&self, parameter: f64) -> Vec<Vec4> {
        let basis = BasisValues::<{ MAX_DEGREE + 1 }>::at(self.basis(), parameter);
        let mut blend = vec![Vec4::ZERO; self.width];
        for (row, &value) in self.rows().skip(basis.first).zip(&basis.values[..=self.degree]) {
            for (sum, &point) in blend.iter_mut().zip(row) {
                *sum += point * value;
            }
        }
        blend
    }

    /// The spline with `placement` applied to it. The knots and the weights stay the same.
    pub fn transformed(mut self, placement: &Placement) -> Self {
        let translation = placement.point(Vec3::ZERO);
        for point in &mut self.points {
            *point = (placement.vector(point.xyz()) + translation * point.w).extend(point.w);
        }
        self
    }

    /// The same path, with its knots shifted and scaled to run over `range`.
    pub fn with_range(mut self, range: [f64; 2]) -> Self {
        let old_range = self.range();
        if old_range != range {
            for knot in &mut self.knots {
                *knot = lerp(range, fraction_of(old_range, *knot));
            }
        }
        self
    }

    /// As [`Spline::part`], for a closed spline that repeats beyond its range.
    ///
    /// `range` may start in any period. If it crosses the seam more than [`MAX_SEAM_CROSSINGS`]
    /// times, the path stops short, and is stretched over the whole of `range`.
    pub fn periodic_part(&self, range: [f64; 2]) -> Self {
        let [first, last] = self.range();
        let period = last - first;
        let rounding = PARAMETER_ROUNDING * period;
        if range[0] >= first - rounding && range[1] <= last + rounding {
            return self.part(range);
        }

        // A start that is on the seam but for rounding goes to the start of the period, not its
        // end.
        let start = first + (range[0] - first + rounding).rem_euclid(period) - rounding;
        let end = start + width(range);
        let mut whole = self.part([start, end]);

        let mut remaining = end - last;
        for _ in 0..MAX_SEAM_CROSSINGS {
            if remaining > rounding {
                whole.append(self.part([first, first + remaining]));
            }
            remaining -= period;
        }
        whole.with_range(range)
    }

    /// Makes the spline continuous, by letting no inner knot stand more often than the degree.
    ///
    /// At a knot that stands once more, the spline may be torn: one row ends the part before it and
    /// another starts the part after it. The latter is dropped. First the weights of the later part
    /// are scaled to agree with the earlier one, which does not move it. So the path stays the same
    /// if the two rows were at the same points, with weights in proportion.
    pub fn made_continuous(mut self) -> Self {
        let degree = self.degree;
        let row_count = self.basis().len();
        let is_surplus = |index: usize| {
            let is_inner = index > degree && index + degree < row_count;
            is_inner && self.knots[index] == self.knots[index + degree]
        };
        let surplus: Vec<bool> = (0..self.knots.len()).map(is_surplus).collect();

        // The scales accumulate, so each row is compared with one that is scaled already.
        let mut scale = 1.0;
        for (row, &is_surplus) in surplus[..row_count].iter().enumerate() {
            let first = row * self.width;
            if is_surplus {
                scale = self.points[first - self.width].w / self.points[first].w;
            }
            for point in &mut self.points[first..first + self.width] {
                *point = *point * scale;
            }
        }

        remove_chunks(&mut self.knots, 1, &surplus);
        remove_chunks(&mut self.points, self.width, &surplus);
        self
    }

    /// Adds `next`, which must have the same degree, with its parameters shifted to follow on.
    ///
    /// The joint keeps this spline's last row and drops the first row of `next`, which closes any
    /// gap. The weights of `next` are scaled to agree there, which does not change its path.
    pub fn append(&mut self, next: Self) {
        let shift = self.range()[1] - next.range()[0];
        let weight_ratio = self.points[self.points.len() - self.width].w / next.points[0].w;

        // The knot at the joint is left standing `degree` times, which allows a corner.
        self.knots.pop();
        self.knots.extend(next.knots[next.degree + 1..].iter().map(|knot| knot + shift));
        self.points.extend(next.points[next.width..].iter().map(|point| *point * weight_ratio));
    }

    /// Appends each of `parts` to the one before it. Returns `None` if there are none.
    pub fn joined(parts: impl IntoIterator<Item = Self>) -> Option<Self> {
        let mut parts = parts.into_iter();
        let mut whole = parts.next()?;
        for part in parts {
            whole.append(part);
        }
        Some(whole)
    }

    /// The same curve with the same parameters, at a `degree` that must be no lower than its own.
    ///
    /// This is degree elevation by Bézier decomposition: each span is cut out, multiplied by the
    /// constant 1 written as a polynomial of the missing degree, and joined to the others again.
    /// No knot is removed afterwards, so each inner knot of the result stands `degree` times.
    ///
    /// The rows must be of one point.
    pub fn elevated(self, degree: usize) -> Self {
        if degree == self.degree {
            return self;
        }

        let one = vec![1.0; degree - self.degree + 1];
        // Even a sliver of a span is a polynomial of its own, so no two knots are merged.
        let mut breaks = self.knots.clone();
        breaks.dedup();
        let pieces = spans(&breaks).map(|span| self.part(span).multiplied_by(&one));
        Self::joined(pieces).unwrap_or(self)
    }

    /// Whether it is one Bézier piece.
    pub fn has_one_span(&self) -> bool {
        self.basis().len() == self.degree + 1
    }

    /// Multiplies a curve of one span by the polynomial that has these Bernstein `coefficients`.
    ///
    /// This is the product formula for Bernstein polynomials, and the degrees add. The weights are
    /// multiplied too, so the path is the same wherever the polynomial is not 0.
    pub fn multiplied_by(&self, coefficients: &[f64]) -> Self {
        let factor_degree = coefficients.len() - 1;
        let product_degree = self.degree + factor_degree;

        let mut points = vec![Vec4::ZERO; product_degree + 1];
        for (i, &point) in self.points.iter().enumerate() {
            for (j, coefficient) in coefficients.iter().enumerate() {
                let scale = coefficient * binomial(self.degree, i) * binomial(factor_degree, j)
                    / binomial(product_degree, i + j);
                points[i + j] += point * scale;
            }
        }
        Self::bezier(self.range(), 1, points)
    }
}

/// Takes `items` in chunks of `size`, and removes each chunk whose entry in `is_removed` is true.
fn remove_chunks<T>(items: &mut Vec<T>, size: usize, is_removed: &[bool]) {
    let mut index = 0;
    items.retain(|_| {
        let chunk = index / size;
        index += 1;
        !is_removed[chunk]
    });
}

/// The binomial coefficient, "`n` choose `k`".
fn binomial(n: usize, k: usize) -> f64 {
    let mut product = 1.0;
    for index in 0..k {
        product = product * (n - index) as f64 / (index + 1) as f64;
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::numeric::divide;

    /// A rational spline with irregular points and weights.
    fn irregular(degree: usize, knots: &[f64], width: usize) -> Spline {
        let point = |index: usize| {
            let x = index as f64;
            Vec4::new(x, (1.7 * x).sin(), (0.9 * x).cos(), 1.0) * (1.5 + (2.3 * x).sin())
        };
        let points = (0..width * (knots.len() - degree - 1)).map(point).collect();
        Spline { degree, knots: knots.to_vec(), width, points }
    }

    fn cubic(width: usize) -> Spline {
        irregular(3, &[0.0, 0.0, 0.0, 0.0, 1.0, 2.5, 2.5, 4.0, 4.0, 4.0, 4.0], width)
    }

    fn points_at(spline: &Spline, parameter: f64) -> Vec<Vec3> {
        spline.row_at(parameter).iter().map(|point| point.xyz() / point.w).collect()
    }

    /// Checks that the whole of `found` lies on `original`, at the parameters that `map` gives.
    #[track_caller]
    fn assert_follows(found: &Spline, original: &Spline, map: impl Fn(f64) -> f64) {
        assert_eq!(found.points.len(), found.basis().len() * found.width);
        for parameter in divide(found.range(), 23) {
            let expected = points_at(original, map(parameter));
            for (point, expected) in points_at(found, parameter).into_iter().zip(expected) {
                assert!(point.distance(expected) < 1e-11, "at {parameter}: {point:?}");
            }
        }
    }

    #[test]
    fn a_segment_keeps_the_path_of_each_column() {
        let part = cubic(2).part([0.3, 3.0]);
        assert_eq!(part.knots, [0.3, 0.3, 0.3, 0.3, 1.0, 2.5, 2.5, 3.0, 3.0, 3.0, 3.0]);
        assert_follows(&part, &cubic(2), |t| t);
    }

    #[test]
    fn a_segment_clamps_uniform_knots() {
        let uniform = irregular(2, &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0], 1);
        let clamped = uniform.part(uniform.range());
        assert_eq!(clamped.knots, [2.0, 2.0, 2.0, 3.0, 4.0, 4.0, 4.0]);
        assert_follows(&clamped, &uniform, |t| t);
    }

    #[test]
    fn a_segment_leaves_no_sliver_and_is_never_empty() {
        assert_eq!(cubic(1).part([1.0 - 1e-12, 9.0]).range(), [1.0, 4.0]);
        assert_eq!(cubic(1).part([2.0, 2.0]), cubic(1));
    }

    #[test]
    fn a_periodic_part_crosses_the_seam() {
        let mut closed = cubic(1);
        closed.points[6] = closed.points[0] * 2.0;
        for range in [[3.0, 6.0], [-5.0, -1.0], [3.5, 9.0], [4.0 - 1e-13, 8.0]] {
            let part = closed.periodic_part(range);
            assert_eq!(part.range(), range);
            assert_follows(&part, &closed, |t| t.rem_euclid(4.0));
        }
    }

    #[test]
    fn reversing_and_moving_change_only_the_parameter() {
        assert_follows(&cubic(2).reversed(), &cubic(2), |t| -t);
        assert_follows(&cubic(2).with_range([10.0, 12.0]), &cubic(2), |t| 2.0 * (t - 10.0));
    }

    #[test]
    fn a_translation_respects_the_weights() {
        let moved = cubic(1).transformed(&Placement::translation([0.0, 0.0, 5.0]));
        let shift = points_at(&moved, 1.7)[0] - points_at(&cubic(1), 1.7)[0];
        assert!(shift.distance(Vec3::Z * 5.0) < 1e-14);
    }

    #[test]
    fn joining_undoes_a_cut_whatever_the_weights_and_parameters() {
        let mut second = cubic(1).part([2.0, 4.0]).with_range([7.0, 9.0]);
        for point in &mut second.points {
            *point = *point * 3.0;
        }
        let whole = Spline::joined([cubic(1).part([0.0, 2.0]), second]).unwrap();
        assert_eq!(whole.range(), [0.0, 4.0]);
        assert_follows(&whole, &cubic(1), |t| t);
        assert_eq!(Spline::joined([]), None);
    }

    #[test]
    fn elevation_keeps_the_path_up_to_the_highest_degree() {
        for degree in [4, 7, MAX_DEGREE] {
            let elevated = cubic(1).elevated(degree);
            assert_eq!(elevated.degree, degree);
            assert_follows(&elevated, &cubic(1), |t| t);
        }
    }

    #[test]
    fn a_product_changes_the_weights_but_not_the_path() {
        let piece = cubic(1).part([0.0, 1.0]);
        let product = piece.multiplied_by(&[1.0, 5.0, 3.0]);
        assert_follows(&product, &piece, |t| t);
        // The factor is (1 + 2 * 5 + 3) / 4 in the middle.
        assert!((product.row_at(0.5)[0].w - 3.5 * piece.row_at(0.5)[0].w).abs() < 1e-14);
    }

    #[test]
    fn mending_drops_the_row_after_a_tear() {
        let torn = irregular(1, &[0.0, 0.0, 1.0, 1.0, 2.0, 2.0], 2);
        let mended = torn.clone().made_continuous();
        assert_eq!(mended.knots, [0.0, 0.0, 1.0, 2.0, 2.0]);
        assert_eq!(mended.points[..4], torn.points[..4]);
        for (found, original) in mended.points[4..].iter().zip(&torn.points[6..]) {
            assert!((found.xyz() / found.w).distance(original.xyz() / original.w) < 1e-14);
        }
        assert_eq!(cubic(1).made_continuous(), cubic(1));
    }
}
