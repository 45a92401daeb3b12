use crate::math::Vec2;

/// The nodes from 0 on of the 7-point Kronrod rule, with its weights and those of 3-point Gauss.
const RULE: [(f64, f64, f64); 4] = [
    (0.0, 0.450_916_538_658_474_1, 8.0 / 9.0),
    (0.434_243_749_346_802_6, 0.401_397_414_775_962_2, 0.0),
    (0.774_596_669_241_483_4, 0.268_488_089_868_333_4, 5.0 / 9.0),
    (0.960_491_268_708_020_3, 0.104_656_226_026_467_3, 0.0),
];

/// The integral of two functions at once, over the intervals between `breaks`.
///
/// An interval is halved, up to `depth` times, until the coarse rule's value of the first function is within `precision`
/// of the fine rule's, as a fraction of that function's size over all the intervals. The fine rule
/// is then far better than that.
pub(crate) fn integrate(
    breaks: &[f64],
    precision: f64,
    depth: usize,
    f: &impl Fn(f64) -> Vec2,
) -> Vec2 {
    if let [start, end] = *breaks {
        let whole = Estimate::of([start, end], f);
        return whole.refined(precision * whole.size, depth, f);
    }
    // Many intervals are short ones already, and noise must not make each of them dear.
    let depth = depth.saturating_sub((breaks.len() / 32 + 1).ilog2() as usize);
    let estimates: Vec<Estimate> =
        breaks.windows(2).map(|pair| Estimate::of([pair[0], pair[1]], f)).collect();
    let size = estimates.iter().map(|estimate| estimate.size).sum::<f64>() / estimates.len() as f64;
    estimates
        .iter()
        .map(|estimate| estimate.refined(precision * size.max(estimate.size), depth, f))
        .sum()
}

struct Estimate {
    range: [f64; 2],
    value: Vec2,
    error: f64,
    /// The integral of the first function's absolute value.
    size: f64,
}

impl Estimate {
    fn of(range @ [start, end]: [f64; 2], f: &impl Fn(f64) -> Vec2) -> Self {
        let (middle, half) = (start.midpoint(end), (end - start) / 2.0);
        let (mut fine, mut coarse, mut size) = (Vec2::ZERO, 0.0, 0.0);
        for (node, kronrod, gauss) in RULE {
            for side in [node, -node].into_iter().take(if node == 0.0 { 1 } else { 2 }) {
                let value = f(middle + half * side);
                fine += value * kronrod;
                coarse += value.x * gauss;
                size += value.x.abs() * kronrod;
            }
        }
        Self {
            range,
            value: fine * half,
            error: ((fine.x - coarse) * half).abs(),
            size: size * half.abs(),
        }
    }

    fn refined(&self, tolerance: f64, depth: usize, f: &impl Fn(f64) -> Vec2) -> Vec2 {
        if depth == 0 || self.error <= tolerance || !self.error.is_finite() {
            return self.value;
        }
        let [start, end] = self.range;
        let halves = [[start, start.midpoint(end)], [start.midpoint(end), end]];
        halves.into_iter().map(|half| Self::of(half, f).refined(tolerance, depth - 1, f)).sum()
    }
}
