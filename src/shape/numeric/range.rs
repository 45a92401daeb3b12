//! Ranges of a parameter, and ways to cut them into spans.

use crate::math::{MIN_SPAN, lerp, width};

/// A range may exceed a whole number of steps by this fraction of a step without getting another
/// piece. It only has to cover the rounding of one division.
const STEP_ROUNDING: f64 = 1e-9;

/// The range from each of `breaks` to the next.
pub(crate) fn spans(breaks: &[f64]) -> impl ExactSizeIterator<Item = [f64; 2]> {
    breaks.windows(2).map(|pair| [pair[0], pair[1]])
}

/// The `pieces + 1` breaks that cut `range` into equal parts. `pieces` must not be 0.
pub(crate) fn divide(range: [f64; 2], pieces: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=pieces).map(move |index| lerp(range, index as f64 / pieces as f64))
}

/// The breaks that cut `range` into the fewest equal parts that are no wider than `step`. There is
/// at least one part. The parts are wider if it would take more than `max_pieces`.
pub(crate) fn divide_by_step(range: [f64; 2], step: f64, max_pieces: usize) -> Vec<f64> {
    let pieces = (width(range) / step - STEP_ROUNDING).ceil() as usize;
    divide(range, pieces.clamp(1, max_pieces)).collect()
}

/// `breaks`, with each span cut into `pieces` equal parts.
pub(crate) fn subdivide(breaks: &[f64], pieces: usize) -> Vec<f64> {
    let Some(&first) = breaks.first() else { return Vec::new() };

    let mut finer = Vec::with_capacity((breaks.len() - 1) * pieces + 1);
    finer.push(first);
    for span in spans(breaks) {
        finer.extend(divide(span, pieces).skip(1));
    }
    finer
}

/// The breaks that the sorted `values` make in `range`: its start, the values inside it, and its
/// end.
///
/// A value is skipped if it is within [`MIN_SPAN`] of the break before it or of the end, so there
/// are no repeats and no slivers. The result always has at least two items.
pub(crate) fn breaks_within(range: [f64; 2], values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let [start, end] = range;
    let min_span = MIN_SPAN * width(range);

    let mut breaks = vec![start];
    for value in values {
        let previous = breaks[breaks.len() - 1];
        if value > previous + min_span && value < end - min_span {
            breaks.push(value);
        }
    }
    breaks.push(end);
    breaks
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_PI_4, TAU};

    use super::*;
    use crate::math::fraction_of;

    #[test]
    fn lerp_is_exact_at_the_end_where_the_plain_formula_is_not() {
        let [start, end] = [1e16, 0.1];
        assert_ne!(start + (end - start), end);
        assert_eq!(lerp([start, end], 1.0), end);
        assert_eq!(lerp([start, end], 0.0), start);
    }

    #[test]
    fn fraction_of_undoes_lerp_even_beyond_the_ends() {
        assert_eq!(lerp([2.0, 6.0], 1.5), 8.0);
        assert_eq!(fraction_of([2.0, 6.0], 8.0), 1.5);
        assert!(!fraction_of([2.0, 2.0], 3.0).is_finite());
    }

    #[test]
    fn subdivide_cuts_each_span_and_repeats_no_break() {
        assert_eq!(subdivide(&[0.0, 1.0, 5.0], 2), [0.0, 0.5, 1.0, 3.0, 5.0]);
        assert_eq!(subdivide(&[7.0], 2), [7.0]);
        assert!(subdivide(&[], 2).is_empty());
    }

    #[test]
    fn divide_by_step_adds_no_piece_for_rounding() {
        assert_eq!(divide_by_step([0.0, TAU + 1e-12], FRAC_PI_4, 16).len(), 9);
        assert_eq!(divide_by_step([0.0, TAU + 1e-6], FRAC_PI_4, 16).len(), 10);
    }

    #[test]
    fn divide_by_step_makes_at_least_one_piece_and_at_most_the_limit() {
        assert_eq!(divide_by_step([3.0, 3.0], 1.0, 4), [3.0, 3.0]);
        assert_eq!(divide_by_step([0.0, 100.0], 1.0, 4), [0.0, 25.0, 50.0, 75.0, 100.0]);
    }

    #[test]
    fn within_skips_repeats_slivers_and_values_outside() {
        let values = [-1.0, 0.0, 1e-12, 0.5, 0.5, 0.5 + 1e-12, f64::NAN, 0.75, 1.0 - 1e-12, 2.0];
        assert_eq!(breaks_within([0.0, 1.0], values), [0.0, 0.5, 0.75, 1.0]);
        assert_eq!(breaks_within([2.0, 2.0], [2.0]), [2.0, 2.0]);
    }
}
