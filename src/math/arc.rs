use std::f64::consts::FRAC_PI_2;

use super::sin_cos;

/// An arc of the unit circle as a rational quadratic B-spline, whose knots are angles.
pub(crate) struct UnitArc {
    pub knots: Vec<f64>,
    pub points: Vec<[f64; 2]>,
    pub weights: Vec<f64>,
}

impl UnitArc {
    /// The arc between two increasing angles, which are at most a turn or two apart.
    pub fn new([start, end]: [f64; 2]) -> Self {
        let pieces = (((end - start) / FRAC_PI_2 - 1e-9).ceil() as usize).clamp(1, 8);
        let half = (end - start) / (2 * pieces) as f64;
        let angle = |at: usize| if at == 2 * pieces { end } else { start + at as f64 * half };
        let weights: Vec<f64> =
            (0..=2 * pieces).map(|at| if at % 2 == 1 { half.cos() } else { 1.0 }).collect();
        let point = |(at, weight): (usize, &f64)| {
            let (sin, cos) = sin_cos(angle(at));
            [cos / weight, sin / weight]
        };
        let joints = (0..=pieces).flat_map(|piece| [angle(2 * piece); 2]);
        let knots = [start].into_iter().chain(joints).chain([end]).collect();
        Self { knots, points: weights.iter().enumerate().map(point).collect(), weights }
    }
}

/// An arc of more radians than this is never taken for a full turn, since headers often state a
/// resolution that is coarser than the model's own small arcs.
const MAX_OVERSHOOT: f64 = 1e-3;

/// An arc of fewer radians than this is the rounding of two equal angles, whatever the resolution.
const ANGLE_ROUNDING: f64 = 1e-12;

/// Whether an arc is a full turn whose end was rounded to a hair past its start. It seems to span
/// `sweep` radians, and its ends are `chord` apart. Ends within the resolution are one point.
pub(crate) fn is_full_turn(sweep: f64, chord: f64, resolution: f64) -> bool {
    sweep <= ANGLE_ROUNDING || sweep <= MAX_OVERSHOOT && chord < resolution
}
