//! Numerical methods that know no kind of curve or surface.

mod fit;
mod fit_surface;
mod quadrature;
mod reparameterization;
mod spline;

pub(super) use fit::{Fit, fit_curve};
pub(super) use fit_surface::{Bicubic, fit_surface};
pub(super) use quadrature::integrate;
pub(super) use reparameterization::Reparameterization;
pub(super) use spline::{MAX_DEGREE, Spline};

use crate::math::{Placement, Vec3};

pub(super) fn lerp([start, end]: [f64; 2], share: f64) -> f64 {
    if share == 1.0 { end } else { start + share * (end - start) }
}

pub(super) fn width([start, end]: [f64; 2]) -> f64 {
    end - start
}

/// The ends of `pieces` equal parts of `range`.
pub(super) fn divide(range: [f64; 2], pieces: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=pieces).map(move |at| lerp(range, at as f64 / pieces as f64))
}

/// `breaks`, with each interval divided into `pieces`.
pub(super) fn subdivide(breaks: &[f64], pieces: usize) -> Vec<f64> {
    let inner = breaks.windows(2).flat_map(|pair| divide([pair[0], pair[1]], pieces).skip(1));
    breaks.first().copied().into_iter().chain(inner).collect()
}

/// The ends of `range`, with each distinct one of the sorted `values` that lies well inside it.
pub(super) fn within(range: [f64; 2], values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let (mut breaks, slack) = (vec![range[0]], 1e-10 * width(range));
    for value in values {
        if value > breaks[breaks.len() - 1] + slack && value < range[1] - slack {
            breaks.push(value);
        }
    }
    breaks.push(range[1]);
    breaks
}

/// The point of the segment from `start` to `end` that is nearest to `point`.
pub(super) fn nearest_on_segment(start: Vec3, end: Vec3, point: Vec3) -> Vec3 {
    let along = end - start;
    let share = (point - start).dot(along) / along.length_squared().max(f64::MIN_POSITIVE);
    start + along * share.clamp(0.0, 1.0)
}

/// The place in `range` at which `holds` stops being true, as it is at the start.
pub(super) fn bisect([mut start, mut end]: [f64; 2], holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..48 {
        let middle = start.midpoint(end);
        *(if holds(middle) { &mut start } else { &mut end }) = middle;
    }
    start.midpoint(end)
}

/// The item whose `cost` is nearest to zero.
pub(super) fn least_by<T>(
    items: impl IntoIterator<Item = T>,
    cost: impl Fn(&T) -> f64,
) -> Option<T> {
    let costs = items.into_iter().map(|item| (cost(&item), item));
    costs.min_by(|a, b| a.0.abs().total_cmp(&b.0.abs())).map(|(_, item)| item)
}

impl Placement {
    #[inline]
    pub(in crate::shape) fn point(&self, point: Vec3) -> Vec3 {
        self.apply(point.into()).into()
    }

    #[inline]
    pub(in crate::shape) fn vector(&self, vector: Vec3) -> Vec3 {
        self.apply_to_vector(vector.into()).into()
    }

    /// The images of the three axes, and of the origin.
    pub(in crate::shape) fn axes(&self) -> [Vec3; 4] {
        self.columns().map(Vec3::from)
    }

    pub(in crate::shape) fn from_axes(axes: [Vec3; 4]) -> Self {
        Self::from_columns(axes.map(Into::into))
    }

    /// A rigid frame with this z axis, and with its x axis towards `x` if that gives a direction.
    pub(in crate::shape) fn about(origin: Vec3, z: Vec3, x: Vec3) -> Self {
        let z = z.normalize_or(Vec3::Z);
        let across = |x: Vec3| {
            let y = z.cross(x.normalize_or_zero());
            (y.length() > 1e-7).then(|| y.normalize())
        };
        let y = across(x).or(across(Vec3::X)).or(across(Vec3::Y)).unwrap_or(Vec3::Y);
        Self::from_axes([y.cross(z), y, z, origin])
    }

    /// The factor by which it scales, if that is the same in every direction.
    pub(in crate::shape) fn uniform_scale(&self) -> Option<f64> {
        let (scale, rest) = self.without_scale();
        rest.is_rigid().then_some(scale)
    }
}
