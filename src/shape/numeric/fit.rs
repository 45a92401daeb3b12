//! Cubic B-splines that follow a function, with its own parameters, to a tolerance.

use glam::{DVec3, DVec4};

use super::{Spline, divide, lerp};

/// How often an interval may be halved, and how many may be added to a curve in all.
const MAX_DEPTH: usize = 20;
const MAX_SPLITS: usize = 2000;

#[derive(Clone, Copy)]
struct Node {
    at: f64,
    value: DVec3,
    slope: DVec3,
}

/// The Bézier points of the cubic with the values and slopes of two nodes.
fn cubic(start: Node, end: Node) -> [DVec3; 4] {
    let third = (end.at - start.at) / 3.0;
    [start.value, start.value + start.slope * third, end.value - end.slope * third, end.value]
}

fn on_cubic([a, b, c, d]: [DVec3; 4], share: f64) -> DVec3 {
    let rest = 1.0 - share;
    (a * rest + b * (3.0 * share)) * (rest * rest)
        + (c * (3.0 * rest) + d * share) * (share * share)
}

/// A curve through the values and slopes that `sample` gives, which may jump only at `breaks`.
///
/// `sample` is told a value that is near the one it is asked for, except at first. `is_near` says
/// whether two values are as good as one.
pub(crate) fn fit_curve(
    breaks: &[f64],
    sample: impl Fn(f64, Option<DVec3>) -> (DVec3, DVec3),
    is_near: impl Fn(DVec3, DVec3) -> bool,
) -> Spline {
    let node = |at: f64, near: Option<DVec3>| {
        let (value, slope) = sample(at, near);
        Node { at, value, slope }
    };
    let mut last = node(breaks[0], None);
    let (mut knots, mut points, mut splits) = (vec![last.at; 4], vec![last.value], 0);
    for &end in &breaks[1..] {
        let start = node(last.at, Some(last.value));
        if points.len() > 1 && start.slope.distance(last.slope) > 1e-7 * last.slope.length() {
            knots.push(last.at);
            points.push(last.value);
            last.slope = start.slope;
        }
        let before_end = end - 1e-13 * (end.abs() + end - last.at);
        let arriving = node(before_end, Some(last.value));
        let value = sample(end, Some(arriving.value)).0;
        let mut pending = vec![(Node { at: end, value, ..arriving }, 0)];
        while let Some((next, depth)) = pending.pop() {
            let (piece, range) = (cubic(last, next), [last.at, next.at]);
            let fits = |share: f64| {
                let guess = on_cubic(piece, share);
                is_near(guess, sample(lerp(range, share), Some(guess)).0)
            };
            if depth < MAX_DEPTH
                && splits < MAX_SPLITS + 8 * breaks.len()
                && !(fits(0.4) && fits(0.7))
            {
                let middle = node(lerp(range, 0.5), Some(last.value.midpoint(next.value)));
                pending.extend([(next, depth + 1), (middle, depth + 1)]);
                splits += 1;
                continue;
            }
            knots.extend([next.at; 2]);
            points.extend([piece[1], piece[2]]);
            last = next;
        }
    }
    knots.extend([last.at; 2]);
    points.push(last.value);
    Spline {
        degree: 3,
        knots,
        width: 1,
        points: points.into_iter().map(|point| point.extend(1.0)).collect(),
    }
}

/// No direction of a surface is refined once it has so many pieces.
const MAX_PIECES: usize = 128;

/// The Bézier points of the cubic through four points at equal steps.
fn through<T>([a, b, c, d]: [T; 4]) -> [T; 4]
where
    T: Copy + std::ops::Mul<f64, Output = T> + std::ops::Add<Output = T>,
{
    let inner = |a: T, b: T, c: T, d: T| a * (-5.0 / 6.0) + b * 3.0 + c * -1.5 + d * (1.0 / 3.0);
    [a, inner(a, b, c, d), inner(d, c, b, a), d]
}

/// A surface of bicubic patches through the points of `f`: the knots along u, and the spline along v.
pub(crate) fn fit_surface(
    mut breaks: [Vec<f64>; 2],
    f: impl Fn(f64, f64) -> DVec3,
    tolerance: f64,
) -> (Vec<f64>, Spline) {
    for axis in [0, 1] {
        let stations = super::subdivide(&breaks[1 - axis], (12 / breaks[1 - axis].len()).max(1));
        let fits = |range: [f64; 2]| {
            stations.iter().all(|&across| {
                let at = |share: f64| {
                    if axis == 0 {
                        f(lerp(range, share), across)
                    } else {
                        f(across, lerp(range, share))
                    }
                };
                let piece = through([0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0].map(at));
                [0.13, 0.5, 0.87]
                    .iter()
                    .all(|&share| on_cubic(piece, share).distance(at(share)) <= tolerance / 3.0)
            })
        };
        let mut before = 0;
        while (before + 1..=MAX_PIECES).contains(&breaks[axis].len()) {
            let old = std::mem::take(&mut breaks[axis]);
            let halved = old.windows(2).map(|pair| [pair[0], pair[1]]);
            let halved =
                halved.flat_map(|range| divide(range, if fits(range) { 1 } else { 2 }).skip(1));
            (before, breaks[axis]) = (old.len(), [old[0]].into_iter().chain(halved).collect());
        }
    }
    let [along_u, along_v] = breaks.each_ref().map(|breaks| super::subdivide(breaks, 3));
    let width = along_u.len();
    let mut points: Vec<DVec4> = along_v
        .iter()
        .flat_map(|&v| along_u.iter().map(|&u| f(u, v).extend(1.0)).collect::<Vec<_>>())
        .collect();
    let in_rows = (0..points.len())
        .filter(|at| at % width % 3 == 0 && at % width + 1 < width)
        .map(|at| (at, 1));
    let in_columns =
        (0..points.len() - width).filter(|at| at / width % 3 == 0).map(|at| (at, width));
    for (first, step) in in_rows.chain(in_columns) {
        let [_, b, c, _] = through([0, 1, 2, 3].map(|at| points[first + at * step]));
        (points[first + step], points[first + 2 * step]) = (b.with_w(1.0), c.with_w(1.0));
    }
    let [knots_u, knots] = breaks.map(|breaks| Spline::cubic_knots(&breaks));
    (knots_u, Spline { degree: 3, knots, width, points })
}
