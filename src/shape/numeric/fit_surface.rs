//! Bicubic B-splines that follow a function of two parameters to a tolerance.
//!
//! Each patch is the tensor-product Lagrange interpolant of four by four evenly spaced points, so
//! no derivative is needed. Neighboring patches share their edge, but not their tangents.
//!
//! A B-spline's patches form a grid, so refinement halves a whole strip of patches at a time. It
//! takes the strips along u and those along v in turn. An `axis` is 0 for u, and 1 for v.

use std::ops::{Add, Mul};

use super::fit::{cubic_point, halves, max_deviation};
use super::{Fit, Spline, lerp, spans, subdivide};
use crate::math::{Vec2, Vec3, Vec4};

/// No refinement takes a surface beyond this many patches, which fill about 20 MB of a file.
const MAX_PATCHES: usize = 1 << 15;

/// How often a strip may be halved. A smooth function needs far fewer rounds, so this bounds the
/// work at a crease or a tear.
const MAX_ROUNDS: usize = 16;

/// The fractions of a strip's width at which it is compared with the function. The error of a
/// cubic through four evenly spaced points peaks near these.
const PROBES: [f64; 3] = [0.13, 0.5, 0.87];

/// A strip is compared with the function along about this many lines that cross it, or along one
/// for each break if there are more breaks.
const PROBE_LINES: usize = 12;

/// The fraction of the tolerance that the error along one parameter may take.
///
/// A patch's error is at most that along u plus 1.64 times that along v, which is the Lebesgue
/// constant of four evenly spaced points. So this must be below 1 / 2.64.
const TOLERANCE_PER_AXIS: f64 = 1.0 / 3.0;

/// A B-spline surface of degree 3 along both parameters.
pub(crate) struct Bicubic {
    pub knots_u: Vec<f64>,
    /// The spline along v, whose rows run along u.
    pub along_v: Spline,
}

/// Fits a bicubic spline to `function`, with the same parameters.
///
/// `breaks` holds at least two values of u, and of v, between which the function is smooth. It is
/// compared along a fixed set of lines only, so a bump between two of them may be missed. The
/// deviation is over the tolerance if [`MAX_PATCHES`] or [`MAX_ROUNDS`] stopped the refinement.
pub(crate) fn fit_surface(
    breaks: [Vec<f64>; 2],
    function: impl Fn(Vec2) -> Vec3,
    tolerance: f64,
) -> Fit<Bicubic> {
    let probe_lines =
        breaks.each_ref().map(|breaks| subdivide(breaks, (PROBE_LINES / breaks.len()).max(1)));
    let fitter = Fitter { function: &function, probe_lines, tolerance };
    let mut strips: [Vec<Strip>; 2] =
        [0, 1].map(|axis| spans(&breaks[axis]).map(|span| fitter.strip(axis, span)).collect());

    for _ in 0..MAX_ROUNDS {
        for axis in [0, 1] {
            let coarse_count = strips[axis].iter().filter(|strip| fitter.is_coarse(strip)).count();
            let patch_count = (strips[axis].len() + coarse_count) * strips[1 - axis].len();
            if patch_count <= MAX_PATCHES {
                strips[axis] = fitter.halve_coarse(axis, &strips[axis]);
            }
        }
    }

    let deviation = strips.iter().flatten().map(|strip| strip.deviation).fold(0.0, max_deviation);
    let grid_lines = strips.map(|strips| boundaries(&strips));
    Fit { value: interpolate(grid_lines, function), deviation }
}

/// The part of the surface between two values of one parameter.
#[derive(Clone, Copy)]
struct Strip {
    range: [f64; 2],
    /// The error along that parameter, scaled up so that it can be compared with the tolerance.
    deviation: f64,
}

/// What is needed to judge and to halve a strip.
struct Fitter<F> {
    function: F,
    /// The values of u, and of v, along which strips of the other parameter are compared.
    probe_lines: [Vec<f64>; 2],
    tolerance: f64,
}

impl<F: Fn(Vec2) -> Vec3> Fitter<F> {
    /// Measures how well cubics follow the function over `range` of the parameter `axis`.
    fn strip(&self, axis: usize, range: [f64; 2]) -> Strip {
        let mut deviation = 0.0;
        for &line in &self.probe_lines[1 - axis] {
            let point_at = |fraction: f64| {
                let mut uv = Vec2::splat(line);
                uv[axis] = lerp(range, fraction);
                (self.function)(uv)
            };

            let cubic = lagrange_to_bezier([0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0].map(point_at));
            for fraction in PROBES {
                let miss = cubic_point(cubic, fraction).distance(point_at(fraction));
                deviation = max_deviation(deviation, miss);
            }
        }
        Strip { range, deviation: deviation / TOLERANCE_PER_AXIS }
    }

    fn is_coarse(&self, strip: &Strip) -> bool {
        strip.deviation > self.tolerance
    }

    fn halve_coarse(&self, axis: usize, strips: &[Strip]) -> Vec<Strip> {
        let mut finer = Vec::new();
        for strip in strips {
            if self.is_coarse(strip)
                && let Some(halves) = halves(strip.range)
            {
                finer.extend(halves.map(|half| self.strip(axis, half)));
            } else {
                finer.push(*strip);
            }
        }
        finer
    }
}

/// The start of the first strip, and the end of each.
fn boundaries(strips: &[Strip]) -> Vec<f64> {
    let mut lines = vec![strips[0].range[0]];
    lines.extend(strips.iter().map(|strip| strip.range[1]));
    lines
}

/// The Bézier control points of the cubic that passes through four points at equal steps.
fn lagrange_to_bezier<T>([a, b, c, d]: [T; 4]) -> [T; 4]
where
    T: Copy + Mul<f64, Output = T> + Add<Output = T>,
{
    let inner = |a: T, b: T, c: T, d: T| a * (-5.0 / 6.0) + b * 3.0 + c * -1.5 + d * (1.0 / 3.0);
    [a, inner(a, b, c, d), inner(d, c, b, a), d]
}

/// The spline that has one patch in each cell of the grid with these values of u and of v.
fn interpolate(grid_lines: [Vec<f64>; 2], function: impl Fn(Vec2) -> Vec3) -> Bicubic {
    let [u_values, v_values] = grid_lines.each_ref().map(|lines| subdivide(lines, 3));
    let width = u_values.len();
    let height = v_values.len();
    let mut points: Vec<Vec4> = Vec::with_capacity(width * height);
    for &v in &v_values {
        points.extend(u_values.iter().map(|&u| function(Vec2::new(u, v)).extend(1.0)));
    }

    // A tensor product can be converted one direction at a time: along rows, then along columns.
    for row in 0..height {
        for column in (0..width - 1).step_by(3) {
            convert_to_control_points(&mut points, row * width + column, 1);
        }
    }
    for row in (0..height - 1).step_by(3) {
        for column in 0..width {
            convert_to_control_points(&mut points, row * width + column, width);
        }
    }

    let [knots_u, knots_v] = grid_lines.map(|lines| Spline::cubic_knots(&lines));
    Bicubic { knots_u, along_v: Spline { degree: 3, knots: knots_v, width, points } }
}

/// Replaces four points on a cubic by its control points. They are `stride` apart, from `first` on.
fn convert_to_control_points(points: &mut [Vec4], first: usize, stride: usize) {
    let on_cubic = [0, 1, 2, 3].map(|index| points[first + index * stride]);
    let [_, second, third, _] = lagrange_to_bezier(on_cubic);

    // The blend rounds the weights, and they must be exactly 1 for the spline to be polynomial.
    points[first + stride] = Vec4 { w: 1.0, ..second };
    points[first + 2 * stride] = Vec4 { w: 1.0, ..third };
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::numeric::divide;

    type Function = fn(Vec2) -> Vec3;

    fn fit(function: Function, tolerance: f64) -> Fit<Bicubic> {
        fit_surface([vec![0.0, 3.0], vec![0.0, 2.0]], function, tolerance)
    }

    /// The deviation on a grid that has nothing in common with that of the fit.
    fn true_deviation(surface: &Bicubic, function: Function) -> f64 {
        let mut deviation = 0.0;
        for v in divide([0.0, 2.0], 37) {
            let points = surface.along_v.row_at(v);
            let row = Spline { degree: 3, knots: surface.knots_u.clone(), width: 1, points };
            for u in divide([0.0, 3.0], 41) {
                let miss = row.row_at(u)[0].xyz().distance(function(Vec2::new(u, v)));
                deviation = max_deviation(deviation, miss);
            }
        }
        deviation
    }

    #[test]
    fn a_bicubic_polynomial_takes_one_patch() {
        let polynomial: Function = |uv| uv.extend(uv.x.powi(3) * (uv.y.powi(3) - uv.y));
        let surface = fit(polynomial, 1e-9).value;
        assert_eq!(surface.along_v.points.len(), 16);
        assert!(true_deviation(&surface, polynomial) < 1e-11);
    }

    #[test]
    fn a_wave_is_followed_to_the_tolerance_with_weights_of_one() {
        let wave: Function = |uv| uv.extend(uv.x.sin() * (2.0 * uv.y).cos());
        let found = fit(wave, 1e-5);
        assert!(found.deviation <= 1e-5);
        assert!(true_deviation(&found.value, wave) <= found.deviation);
        assert!(found.value.along_v.points.iter().all(|point| point.w == 1.0));
    }

    #[test]
    fn a_straight_direction_is_not_refined() {
        let surface = fit(|uv| uv.extend(uv.x.sin()), 1e-6).value;
        assert!(surface.knots_u.len() > 8);
        assert_eq!(surface.along_v.knots.len(), 8);
    }

    #[test]
    fn noise_stops_at_the_limit_on_patches_and_is_reported() {
        let found = fit(|uv| uv.extend((1e9 * uv.length_squared()).sin()), 1e-6);
        let rows = &found.value.along_v;
        assert!(found.deviation > 0.1);
        assert_eq!((rows.width / 3) * (rows.basis().len() / 3), MAX_PATCHES);
    }
}
