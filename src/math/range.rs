//! Ranges of a parameter, as `[start, end]` pairs. A fraction of one is 0 at its start, and 1 at
//! its end.

/// The shortest span that is worth having, as a fraction of the range that holds it. Two breaks or
/// knots that are closer than this count as one.
///
/// It must be well above the rounding of a computed parameter, which is about 1e-16 of its size,
/// and well below any span that a designer means.
pub(crate) const MIN_SPAN: f64 = 1e-10;

/// A range is empty if it is at most this fraction of the whole. It must be above the rounding of a
/// parameter, and below any part that a file could mean.
const EMPTY_RANGE: f64 = 1e-12;

/// The parameter at `fraction` of a range. It is exact at both ends, and extrapolates beyond them.
pub(crate) fn lerp([start, end]: [f64; 2], fraction: f64) -> f64 {
    if fraction == 1.0 { end } else { start + fraction * (end - start) }
}

/// The fraction of `range` at which `parameter` lies. This is the inverse of [`lerp`], and is not
/// finite if the range has no width.
pub(crate) fn fraction_of(range: [f64; 2], parameter: f64) -> f64 {
    (parameter - range[0]) / width(range)
}

/// The end of a range minus its start.
pub(crate) fn width([start, end]: [f64; 2]) -> f64 {
    end - start
}

/// The overlap of the range that a file states with the `whole` range of a curve or surface. If the
/// overlap is empty, the stated range is ignored and this is `whole`.
pub(crate) fn stated_range(stated: [f64; 2], whole: [f64; 2]) -> [f64; 2] {
    let overlap = [stated[0].max(whole[0]), stated[1].min(whole[1])];
    if width(overlap) > EMPTY_RANGE * width(whole) { overlap } else { whole }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stated_range_is_cut_to_the_whole() {
        assert_eq!(stated_range([2.0, 3.0], [1.0, 5.0]), [2.0, 3.0]);
        assert_eq!(stated_range([0.0, 3.0], [1.0, 5.0]), [1.0, 3.0]);
    }

    #[test]
    fn a_stated_range_that_leaves_nothing_is_ignored() {
        for stated in [[0.0, 0.0], [3.0, 2.0], [6.0, 7.0], [2.0, 2.0 + 1e-14]] {
            assert_eq!(stated_range(stated, [1.0, 5.0]), [1.0, 5.0]);
        }
    }
}
