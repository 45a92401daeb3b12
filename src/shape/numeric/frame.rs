//! The frames of curves and surfaces, which are [`Placement`]s.

use crate::math::Placement;

impl Placement {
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
    fn a_reflection_scales_uniformly_and_a_stretch_does_not() {
        assert_eq!(Placement::stretch([2.0, -2.0, 2.0]).uniform_scale(), Some(2.0));
        assert_eq!(Placement::stretch([2.0, 1.0, 2.0]).uniform_scale(), None);
    }
}
