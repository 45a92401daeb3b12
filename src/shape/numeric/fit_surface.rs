//! Bicubic B-splines that follow a function of two parameters, to a tolerance.
//!
//! Each patch is the Lagrange interpolant of four by four evenly spaced points, so no derivative
//! is needed. The lines between patches are refined along u and along v in turn.

use std::ops::{Add, Mul};

use super::fit::{on_cubic, worse};
use super::{Fit, Spline, lerp, subdivide};
use crate::math::{Vec2, Vec3, Vec4};

/// No refinement takes a surface beyond this many patches, which fill about 20 MB of a file.
const MAX_PATCHES: usize = 1 << 15;

/// How often a strip may be halved.
const MAX_ROUNDS: usize = 16;

/// The fractions of a strip's width at which it is compared with the function. The error of a
/// cubic through four even points peaks near these.
const PROBES: [f64; 3] = [0.13, 0.5, 0.87];

/// About how many lines across the strips are compared, if the surface has fewer spans than that.
const PROBED_LINES: usize = 12;

/// A patch's error is at most that along u plus 1.64 times that along v, which is the Lebesgue
/// constant of four even points. So each direction is held to a third of the tolerance.
const DIRECTION_SHARE: f64 = 1.0 / 3.0;

/// The knots along u, and the spline along v whose rows run along u.
pub(crate) struct Bicubic {
    pub knots_u: Vec<f64>,
    pub along_v: Spline,
}

/// The part of the surface between two values of one parameter.
struct Strip {
    range: [f64; 2],
    deviation: f64,
}

/// The Bézier points of the cubic through four points at equal steps.
fn through<T>([a, b, c, d]: [T; 4]) -> [T; 4]
where
    T: Copy + Mul<f64, Output = T> + Add<Output = T>,
{
    let inner = |a: T, b: T, c: T, d: T| a * (-5.0 / 6.0) + b * 3.0 + c * -1.5 + d * (1.0 / 3.0);
    [a, inner(a, b, c, d), inner(d, c, b, a), d]
}

/// A surface through the points of `function`, which is smooth between the `breaks` of u and of v.
pub(crate) fn fit_surface(
    breaks: [Vec<f64>; 2],
    function: impl Fn(Vec2) -> Vec3,
    tolerance: f64,
) -> Fit<Bicubic> {
    let probed_lines =
        breaks.each_ref().map(|own| subdivide(own, (PROBED_LINES / own.len()).max(1)));
    let strip = |axis: usize, range: [f64; 2]| {
        let mut deviation = 0.0;
        for &across in &probed_lines[1 - axis] {
            let point = |fraction: f64| {
                let mut uv = Vec2::splat(across);
                uv[axis] = lerp(range, fraction);
                function(uv)
            };
            let cubic = through([0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0].map(point));
            for fraction in PROBES {
                deviation = worse(deviation, on_cubic(cubic, fraction).distance(point(fraction)));
            }
        }
        Strip { range, deviation: deviation / DIRECTION_SHARE }
    };
    let mut strips: [Vec<Strip>; 2] = [0, 1]
        .map(|axis| breaks[axis].windows(2).map(|pair| strip(axis, [pair[0], pair[1]])).collect());

    for axis in (0..MAX_ROUNDS).flat_map(|_| [0, 1]) {
        let coarse = strips[axis].iter().filter(|strip| strip.deviation > tolerance).count();
        if (strips[axis].len() + coarse) * strips[1 - axis].len() > MAX_PATCHES {
            continue;
        }
        for whole in std::mem::take(&mut strips[axis]) {
            let [start, end] = whole.range;
            let middle = lerp(whole.range, 0.5);
            if whole.deviation > tolerance && start < middle && middle < end {
                strips[axis].extend([strip(axis, [start, middle]), strip(axis, [middle, end])]);
            } else {
                strips[axis].push(whole);
            }
        }
    }

    let deviation = strips.iter().flatten().map(|strip| strip.deviation).fold(0.0, worse);
    let lines = strips.map(|strips| {
        let ends = strips.iter().map(|strip| strip.range[1]);
        [strips[0].range[0]].into_iter().chain(ends).collect()
    });
    Fit { value: interpolate(lines, function), deviation }
}

/// The patches between these lines of u and of v.
fn interpolate(lines: [Vec<f64>; 2], function: impl Fn(Vec2) -> Vec3) -> Bicubic {
    let [along_u, along_v] = lines.each_ref().map(|lines| subdivide(lines, 3));
    let width = along_u.len();
    let mut points: Vec<Vec4> = Vec::with_capacity(width * along_v.len());
    for &v in &along_v {
        points.extend(along_u.iter().map(|&u| function(Vec2::new(u, v)).extend(1.0)));
    }

    // The points become control points along each row first, and then along each column.
    let mut convert = |first: usize, step: usize| {
        let [_, second, third, _] = through([0, 1, 2, 3].map(|at| points[first + at * step]));
        points[first + step] = Vec4 { w: 1.0, ..second };
        points[first + 2 * step] = Vec4 { w: 1.0, ..third };
    };
    for row in 0..along_v.len() {
        for column in (0..width - 1).step_by(3) {
            convert(row * width + column, 1);
        }
    }
    for row in (0..along_v.len() - 1).step_by(3) {
        for column in 0..width {
            convert(row * width + column, width);
        }
    }

    let [knots_u, knots] = lines.map(|lines| Spline::cubic_knots(&lines));
    Bicubic { knots_u, along_v: Spline { degree: 3, knots, width, points } }
}
