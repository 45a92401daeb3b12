//! Gives several curves one degree and one knot vector, without changing their paths.

use super::{Spline, fraction_of};

/// Knots of different curves become one if they are within this fraction of the range. A curve then
/// moves by about this fraction of its length, which is below the tolerance of a body.
const KNOT_SNAP: f64 = 1e-8;

/// A knot also moves by no more than this fraction of the spans beside it, so none collapses.
const MAX_SPAN_CHANGE: f64 = 1e-3;

/// A knot of one curve, with its repeats.
struct KnotRun {
    value: f64,
    curve: usize,
    /// The index of its first repeat among the curve's knots.
    first: usize,
    multiplicity: usize,
    /// How far it may be moved.
    slack: f64,
}

/// Makes `curves` run from 0 to 1, with the highest of their degrees and the union of their knots.
///
/// This is degree elevation and knot insertion. Both blend control points convexly, so weights stay
/// positive. Returns `None` if the curves would have over `max_points` control points in all.
pub(crate) fn make_compatible(curves: Vec<Spline>, max_points: usize) -> Option<Vec<Spline>> {
    let degree = curves.iter().map(|curve| curve.degree).max()?;
    let standard = |curve: Spline| with_unit_ends(curve.with_range([0.0, 1.0])).elevated(degree);
    let mut curves: Vec<Spline> = curves.into_iter().map(standard).collect();

    let knots = merge_knots(&mut curves);
    if knots.len().saturating_mul(curves.len()) > max_points {
        return None;
    }
    Some(curves.iter().map(|curve| refined(curve, &knots)).collect())
}

/// The same path from 0 to 1, with a weight of 1 at both ends. Surfaces that are made of such curves
/// have the same border wherever their curves have the same ends.
///
/// This is a Möbius change of parameter, which changes nothing if the two weights are equal.
fn with_unit_ends(mut curve: Spline) -> Spline {
    let first_weight = curve.points[0].w;
    let last_weight = curve.points[curve.points.len() - 1].w;
    let ratio = (last_weight / first_weight).powf(1.0 / curve.degree as f64);
    let denominator = |knot: f64| 1.0 + (ratio - 1.0) * knot;

    for (point, knots) in curve.points.iter_mut().zip(curve.knots[1..].windows(curve.degree)) {
        *point /= first_weight * knots.iter().map(|&knot| denominator(knot)).product::<f64>();
    }
    for knot in curve.knots.iter_mut().filter(|knot| **knot < 1.0) {
        *knot = ratio * *knot / denominator(*knot);
    }
    curve
}

/// Returns the union of the knots, after moving together those that all but coincide.
fn merge_knots(curves: &mut [Spline]) -> Vec<f64> {
    let mut runs = Vec::new();
    for (index, curve) in curves.iter().enumerate() {
        runs.extend(inner_runs(curve, index));
    }
    runs.sort_by(|a, b| a.value.total_cmp(&b.value));

    // Each distinct inner knot, and the most often that any curve has it.
    let mut merged: Vec<(f64, usize)> = Vec::new();
    for run in runs {
        match merged.last_mut() {
            Some((value, multiplicity)) if run.value - *value <= run.slack => {
                curves[run.curve].knots[run.first..][..run.multiplicity].fill(*value);
                *multiplicity = run.multiplicity.max(*multiplicity);
            }
            _ => merged.push((run.value, run.multiplicity)),
        }
    }

    let order = curves[0].degree + 1;
    let mut knots = vec![0.0; order];
    for (value, multiplicity) in merged {
        knots.extend(std::iter::repeat_n(value, multiplicity));
    }
    knots.extend(std::iter::repeat_n(1.0, order));
    knots
}

fn inner_runs(spline: &Spline, curve: usize) -> Vec<KnotRun> {
    let knots = &spline.knots;
    let mut first = spline.degree + 1;
    let mut runs = Vec::new();
    for repeats in knots[first..knots.len() - first].chunk_by(|a, b| a == b) {
        let value = repeats[0];
        let multiplicity = repeats.len();
        let shorter_span = (value - knots[first - 1]).min(knots[first + multiplicity] - value);
        let slack = KNOT_SNAP.min(MAX_SPAN_CHANGE * shorter_span);
        runs.push(KnotRun { value, curve, first, multiplicity, slack });
        first += multiplicity;
    }
    runs
}

/// The same curve on `knots`, which must include its own.
///
/// This is the Oslo algorithm: each new control point is the curve's blossom at the inner knots of
/// its basis function. Inserting one knot at a time would take quadratic time.
fn refined(curve: &Spline, knots: &[f64]) -> Spline {
    if curve.knots == knots {
        return curve.clone();
    }

    let degree = curve.degree;
    let mut points = Vec::with_capacity(knots.len());
    let mut blend = Vec::with_capacity(degree + 1);
    for new_knots in knots.windows(degree + 2) {
        let span = curve.basis().span(new_knots[0]);
        blend.clear();
        blend.extend_from_slice(&curve.points[span - degree..=span]);
        for level in (1..=degree).rev() {
            for index in 0..level {
                let end = span + 1 + index;
                let support = [curve.knots[end - level], curve.knots[end]];
                let fraction = fraction_of(support, new_knots[level]);
                blend[index] = blend[index].lerp(blend[index + 1], fraction);
            }
        }
        points.push(blend[0]);
    }
    Spline { degree, knots: knots.to_vec(), width: 1, points }
}
