use std::f64::consts::FRAC_PI_2;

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
        let point =
            |(at, weight): (usize, &f64)| [angle(at).cos() / weight, angle(at).sin() / weight];
        let joints = (0..=pieces).flat_map(|piece| [angle(2 * piece); 2]);
        let knots = [start].into_iter().chain(joints).chain([end]).collect();
        Self { knots, points: weights.iter().enumerate().map(point).collect(), weights }
    }
}
