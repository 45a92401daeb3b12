//! The frames of curves and surfaces, which are [`Placement`]s.

use crate::math::{Placement, Vec3};

/// A direction can fix a frame's x axis if the sine of its angle with the z axis is above this.
/// Rounding turns the axis by about 1e-16 divided by that sine, so by 1e-9 radians at worst.
const MIN_AXIS_SINE: f64 = 1e-7;

impl Placement {
    /// A rigid, right-handed frame with its z axis along `z`, and its x axis as near to `x` as can
    /// be.
    ///
    /// Unlike [`Placement::frame`], it cannot fail. If `z` has no direction, the model's z axis is
    /// used. If `x` is zero or parallel to `z`, the model's x axis is used, or else its y axis.
    pub(in crate::shape) fn frame_or_default(origin: Vec3, z: Vec3, x: Vec3) -> Self {
        let z = z.normalize_or(Vec3::Z);
        let y_axis_for = |x: Vec3| {
            let y = z.cross(x.normalize_or_zero());
            (y.length() > MIN_AXIS_SINE).then(|| y.normalize())
        };
        let y = [x, Vec3::X, Vec3::Y].into_iter().find_map(y_axis_for).unwrap_or(Vec3::Y);
        Self::from_axes([y.cross(z), y, z, origin])
    }

    /// The factor by which it scales lengths, if that is the same in every direction.
    pub(in crate::shape) fn uniform_scale(&self) -> Option<f64> {
        let (scale, unscaled) = self.without_scale();
        unscaled.is_rigid().then_some(scale)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn about_takes_the_part_of_x_that_is_across_z() {
        let frame = Placement::frame_or_default(Vec3::ONE, Vec3::Z * 4.0, Vec3::new(0.0, 4.0, 3.0));
        let expected = [Vec3::Y, -Vec3::X, Vec3::Z, Vec3::ONE];
        for (axis, expected) in frame.axes().into_iter().zip(expected) {
            assert!(axis.distance(expected) < 1e-15, "{axis:?}");
        }
    }

    #[test]
    fn about_falls_back_on_the_axes_of_the_model() {
        assert_eq!(
            Placement::frame_or_default(Vec3::ZERO, Vec3::ZERO, Vec3::ZERO),
            Placement::IDENTITY
        );
        let along_x = Placement::frame_or_default(Vec3::ZERO, Vec3::X, Vec3::X);
        assert_eq!(along_x.axes(), [Vec3::Y, Vec3::Z, Vec3::X, Vec3::ZERO]);
    }

    #[test]
    fn a_reflection_scales_uniformly_and_a_stretch_does_not() {
        assert_eq!(Placement::stretch([2.0, -2.0, 2.0]).uniform_scale(), Some(2.0));
        assert_eq!(Placement::stretch([2.0, 1.0, 2.0]).uniform_scale(), None);
    }
}
