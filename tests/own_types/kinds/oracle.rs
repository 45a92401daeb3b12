//! Evaluates the test structs from their definitions, with no help from the crate.

use glam::DVec3;

use super::types::{Bend, Patch, Spline};

impl Bend {
    /// The point at `fraction` of the way along. The axes must be unit vectors at right angles.
    pub fn at(&self, fraction: f64) -> DVec3 {
        let angle = self.start_angle + fraction * (self.end_angle - self.start_angle);
        let x = DVec3::from(self.x_axis);
        let y = DVec3::from(self.normal).cross(x);
        DVec3::from(self.center) + self.radius * (angle.cos() * x + angle.sin() * y)
    }
}

impl Spline {
    pub fn at(&self, fraction: f64) -> DVec3 {
        let basis = basis(self.degree, &self.knots, fraction);
        let factors = basis.iter().zip(&self.weights).map(|(value, weight)| value * weight);
        weighted_mean(factors.zip(&self.control_points))
    }
}

impl Patch {
    pub fn at(&self, u_fraction: f64, v_fraction: f64) -> DVec3 {
        let along_u = basis(self.degree_u, &self.knots_u, u_fraction);
        let along_v = basis(self.degree_v, &self.knots_v, v_fraction);
        let products = along_v.iter().flat_map(|v| along_u.iter().map(move |u| u * v));
        let factors = products.zip(self.weights.iter().flatten()).map(|(value, w)| value * w);
        weighted_mean(factors.zip(self.control_points.iter().flatten()))
    }
}

fn weighted_mean<'a>(terms: impl Iterator<Item = (f64, &'a [f64; 3])>) -> DVec3 {
    let mut sum = DVec3::ZERO;
    let mut total = 0.0;
    for (factor, &point) in terms {
        sum += factor * DVec3::from(point);
        total += factor;
    }
    sum / total
}

/// Every basis function at `fraction` of the knots' range, by the Cox-de Boor recurrence.
fn basis(degree: usize, knots: &[f64], fraction: f64) -> Vec<f64> {
    let first = knots[degree];
    let last = knots[knots.len() - 1 - degree];
    // A span does not include its end.
    let t = (first + fraction * (last - first)).min(last.next_down());
    let ramp = |from: f64, to: f64| if from == to { 0.0 } else { (t - from) / (to - from) };

    let mut values: Vec<f64> =
        knots.windows(2).map(|span| f64::from(span[0] <= t && t < span[1])).collect();
    for order in 1..=degree {
        for i in 0..values.len() - 1 {
            values[i] = ramp(knots[i], knots[i + order]) * values[i]
                + ramp(knots[i + order + 1], knots[i + 1]) * values[i + 1];
        }
        values.pop();
    }
    values
}
