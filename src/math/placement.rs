//! Affine maps of space, which IGES stores as transformation matrices (124).

use serde::{Deserialize, Serialize};

use super::angle::exact_cosine;
use super::{Vec3, sin_cos};
use crate::error::{Error, Result};

/// Two axes are parallel if the square of the sine of their angle is at most this. The sine is
/// then 1e-12, where rounding leaves only four digits of their cross product.
const PARALLEL_SINE_SQUARED: f64 = 1e-24;

/// A direction can fix a frame's x axis if the sine of its angle with the z axis is above this.
/// Rounding turns the axis by about 1e-16 divided by that sine, so by 1e-9 radians at worst.
const MIN_AXIS_SINE: f64 = 1e-7;

/// Where something is put: a point `p` goes to `R p + T`.
///
/// ```
/// use iges::Placement;
///
/// let turn = Placement::rotation([0.0, 0.0, 1.0], std::f64::consts::FRAC_PI_2)?;
/// let place = turn.then(&Placement::translation([10.0, 0.0, 0.0]));
/// assert_eq!(place.apply([1.0, 0.0, 3.0]), [10.0, 1.0, 3.0]);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
#[must_use]
pub struct Placement([[f64; 4]; 3]);

impl Placement {
    /// Leaves everything where it is.
    pub const IDENTITY: Self = Self::translation([0.0; 3]);

    /// The relative error of a number in a file. The standard sets no tolerance for a matrix, and
    /// many files print only six digits.
    pub(crate) const ROUNDING: f64 = 1e-6;

    /// The placement with these rows of `R`, each followed by its component of `T`.
    pub const fn from_rows(rows: [[f64; 4]; 3]) -> Self {
        Self(rows)
    }

    /// The rows of `R`, each followed by its component of `T`.
    pub const fn rows(&self) -> [[f64; 4]; 3] {
        self.0
    }

    /// A move by `offset`.
    pub const fn translation([x, y, z]: [f64; 3]) -> Self {
        Self([[1.0, 0.0, 0.0, x], [0.0, 1.0, 0.0, y], [0.0, 0.0, 1.0, z]])
    }

    /// A right-handed turn by `angle` radians about `axis`, which passes through the origin.
    /// Quarter turns about a coordinate axis are exact.
    ///
    /// # Errors
    /// If `axis` has no direction, or `angle` is not finite.
    pub fn rotation(axis: [f64; 3], angle: f64) -> Result<Self> {
        let [x, y, z] = direction(axis, "axis")?;
        if !angle.is_finite() {
            return Err(Error::invalid(format!("{angle} is not a finite number")).in_field("angle"));
        }

        // This is Rodrigues' rotation formula.
        let (sin, cos) = sin_cos(angle);
        let versine = 1.0 - cos;
        Ok(Self([
            [cos + x * x * versine, x * y * versine - z * sin, x * z * versine + y * sin, 0.0],
            [y * x * versine + z * sin, cos + y * y * versine, y * z * versine - x * sin, 0.0],
            [z * x * versine - y * sin, z * y * versine + x * sin, cos + z * z * versine, 0.0],
        ])
        .with_exact_quarter_turns())
    }

    /// The right-handed frame at `origin` with this z axis. Its x axis is the part of `x_axis`
    /// that is at right angles to `z_axis`.
    ///
    /// # Errors
    /// If the axes are parallel, or one has no direction.
    pub fn frame(origin: [f64; 3], z_axis: [f64; 3], x_axis: [f64; 3]) -> Result<Self> {
        let z = Vec3::from(direction(z_axis, "z_axis")?);
        let across = z.cross(direction(x_axis, "x_axis")?.into());

        match across.robust_normalize() {
            Some(y) if across.length_squared() > PARALLEL_SINE_SQUARED => {
                Ok(Self::from_columns([y.cross(z).into(), y.into(), z.into(), origin]))
            }
            _ => {
                let message = format!("{x_axis:?} is parallel to the z axis");
                Err(Error::invalid(message).in_field("x_axis"))
            }
        }
    }

    /// A rigid, right-handed frame with its z axis along `z`, and its x axis as near to `x` as can
    /// be.
    ///
    /// Unlike [`Placement::frame`], it cannot fail. If `z` has no direction, the model's z axis is
    /// used. If `x` is zero or parallel to `z`, the model's x axis is used, or else its y axis.
    pub(crate) fn frame_or_default(origin: Vec3, z: Vec3, x: Vec3) -> Self {
        let z = z.normalize_or(Vec3::Z);
        let y_axis_for = |x: Vec3| {
            let y = z.cross(x.normalize_or_zero());
            (y.length() > MIN_AXIS_SINE).then(|| y.normalize())
        };
        let y = [x, Vec3::X, Vec3::Y].into_iter().find_map(y_axis_for).unwrap_or(Vec3::Y);
        Self::from_axes([y.cross(z), y, z, origin])
    }

    /// A scaling about the origin.
    pub const fn scaling(factor: f64) -> Self {
        Self::stretch([factor; 3])
    }

    /// This placement, and after it `outer`.
    pub fn then(&self, outer: &Self) -> Self {
        let [x, y, z, origin] = self.columns();
        let turned = |axis: [f64; 3]| outer.apply_to_vector(axis);
        Self::from_columns([turned(x), turned(y), turned(z), outer.apply(origin)])
    }

    /// Where `point` goes.
    pub fn apply(&self, point: [f64; 3]) -> [f64; 3] {
        self.0.map(|[x, y, z, offset]| Vec3::new(x, y, z).dot(point.into()) + offset)
    }

    /// What becomes of `vector`, on which `T` has no effect.
    pub fn apply_to_vector(&self, vector: [f64; 3]) -> [f64; 3] {
        self.0.map(|[x, y, z, _]| Vec3::new(x, y, z).dot(vector.into()))
    }

    /// The placement that undoes this one, unless this one flattens space.
    pub fn inverse(&self) -> Option<Self> {
        let [x, y, z, origin] = self.axes();
        let determinant = self.determinant();

        // By Cramer's rule, each row of the inverse is the cross product of two columns, over the
        // determinant. A determinant of zero makes the result infinite or NaN.
        let inverse = Self([y.cross(z), z.cross(x), x.cross(y)].map(|product| {
            let row = product / determinant;
            [row.x, row.y, row.z, -row.dot(origin)]
        }));
        inverse.is_finite().then_some(inverse)
    }

    /// Whether it keeps lengths, to six digits. It may still be a reflection.
    pub fn is_rigid(&self) -> bool {
        self.distortion(1.0) <= Self::ROUNDING
    }

    /// A scaling about the origin, with a separate factor along each axis.
    pub(crate) const fn stretch([x, y, z]: [f64; 3]) -> Self {
        Self([[x, 0.0, 0.0, 0.0], [0.0, y, 0.0, 0.0], [0.0, 0.0, z, 0.0]])
    }

    /// As [`Placement::apply`].
    #[inline]
    pub(crate) fn point(&self, point: Vec3) -> Vec3 {
        self.apply(point.into()).into()
    }

    /// As [`Placement::apply_to_vector`].
    #[inline]
    pub(crate) fn vector(&self, vector: Vec3) -> Vec3 {
        self.apply_to_vector(vector.into()).into()
    }

    /// The frame's x, y and z axes, and then its origin.
    pub(crate) fn axes(&self) -> [Vec3; 4] {
        self.columns().map(Vec3::from)
    }

    /// The frame with these x, y and z axes, and then this origin.
    pub(crate) fn from_axes(axes: [Vec3; 4]) -> Self {
        Self::from_columns(axes.map(Into::into))
    }

    /// The images of the three axes, and of the origin.
    pub(crate) fn columns(&self) -> [[f64; 3]; 4] {
        std::array::from_fn(|column| self.0.map(|row| row[column]))
    }

    /// The placement with these images of the three axes, and of the origin.
    pub(crate) fn from_columns(columns: [[f64; 3]; 4]) -> Self {
        Self(std::array::from_fn(|row| columns.map(|column| column[row])))
    }

    /// The factor by which it scales volumes. It is negative for a reflection.
    pub(crate) fn determinant(&self) -> f64 {
        let [x, y, z, _] = self.axes();
        x.cross(y).dot(z)
    }

    /// The factor by which it stretches the axis that it stretches most.
    #[cfg(feature = "shape")]
    pub(crate) fn largest_scale(&self) -> f64 {
        self.axes()[..3].iter().map(|axis| axis.length()).fold(0.0, f64::max)
    }

    /// How far it is from a rigid motion that follows a scaling by `scale`.
    ///
    /// The axes of such a placement are at right angles, and each has the length `scale`. The
    /// result is the largest error in their dot products, as a fraction of `scale²`. It is NaN if
    /// any error is.
    pub(crate) fn distortion(&self, scale: f64) -> f64 {
        let [x, y, z, _] = self.axes();
        let square = scale * scale;

        let length_errors = [x, y, z].map(|axis| axis.length_squared() - square);
        let angle_errors = [x.dot(y), y.dot(z), z.dot(x)];
        let errors = length_errors.into_iter().chain(angle_errors);
        errors.map(|error| (error / square).abs()).max_by(f64::total_cmp).unwrap_or(0.0)
    }

    /// Splits it into a uniform scale and the placement that follows that scaling. The second is
    /// rigid, unless this one shears or stretches unevenly. One that flattens space has a scale of
    /// 1.
    pub(crate) fn without_scale(&self) -> (f64, Self) {
        let scale = self.determinant().abs().cbrt();
        if self.is_rigid() || !scale.is_normal() {
            return (1.0, *self);
        }
        (scale, Self::scaling(1.0 / scale).then(self))
    }

    /// The same rigid placement, with each entry of `R` made exactly 0, 1 or -1 where it differs
    /// only by rounding.
    pub(crate) fn with_exact_quarter_turns(self) -> Self {
        let exact_row = |[x, y, z, offset]: [f64; 4]| {
            [exact_cosine(x), exact_cosine(y), exact_cosine(z), offset]
        };
        Self(self.0.map(exact_row))
    }

    /// A hash key that is the same for equal placements.
    pub(crate) fn bits(&self) -> [[u64; 4]; 3] {
        // Adding zero turns -0 into 0.
        self.0.map(|row| row.map(|value| (value + 0.0).to_bits()))
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.0.as_flattened().iter().all(|value| value.is_finite())
    }
}

impl Default for Placement {
    fn default() -> Self {
        Self::IDENTITY
    }
}

/// Scales `vector` to unit length. If it is zero or not finite, the error names `field`.
pub(crate) fn direction(vector: [f64; 3], field: &str) -> Result<[f64; 3]> {
    match Vec3::from(vector).robust_normalize() {
        Some(unit) => Ok(unit.into()),
        None => Err(Error::invalid(format!("{vector:?} has no direction")).in_field(field)),
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn a_default_frame_takes_the_part_of_x_that_is_across_z() {
        let frame = Placement::frame_or_default(Vec3::ONE, Vec3::Z * 4.0, Vec3::new(0.0, 4.0, 3.0));
        let expected = [Vec3::Y, -Vec3::X, Vec3::Z, Vec3::ONE];
        for (axis, expected) in frame.axes().into_iter().zip(expected) {
            assert!(axis.distance(expected) < 1e-15, "{axis:?}");
        }
    }

    #[test]
    fn a_default_frame_falls_back_on_the_axes_of_the_model() {
        assert_eq!(
            Placement::frame_or_default(Vec3::ZERO, Vec3::ZERO, Vec3::ZERO),
            Placement::IDENTITY
        );
        let along_x = Placement::frame_or_default(Vec3::ZERO, Vec3::X, Vec3::X);
        assert_eq!(along_x.axes(), [Vec3::Y, Vec3::Z, Vec3::X, Vec3::ZERO]);
    }

    #[test]
    fn a_third_of_a_turn_about_the_diagonal_cycles_the_axes_exactly() {
        let turn = Placement::rotation([1e200; 3], TAU / 3.0).unwrap();
        assert_eq!(turn.apply([1.0, 2.0, 3.0]), [3.0, 1.0, 2.0]);
    }

    #[test]
    fn the_inverse_undoes_a_shear_but_not_a_flattening() {
        let shear = Placement([[2.0, 1.0, 0.0, 5.0], [0.0, 1.0, 3.0, 6.0], [0.0, 0.0, -4.0, 7.0]]);
        assert_eq!(shear.determinant(), -8.0);
        assert_eq!(shear.then(&shear.inverse().unwrap()), Placement::IDENTITY);
        assert_eq!(Placement::stretch([1.0, 1.0, 0.0]).inverse(), None);
    }

    #[test]
    fn a_frame_needs_axes_that_are_not_parallel() {
        let frame = |x: f64| Placement::frame([0.0; 3], [0.0, 0.0, 2.0], [x, 0.0, 1.0]).ok();
        assert_eq!(frame(1e-11), Some(Placement::IDENTITY));
        assert_eq!(frame(1e-13), None);
    }

    #[test]
    fn distortion_is_relative_to_the_scale() {
        assert_eq!(Placement::scaling(2.0).distortion(1.0), 3.0);
        assert_eq!(Placement::stretch([2.0, -2.0, 1.0]).distortion(2.0), 0.75);
        assert!(Placement::stretch([1.0, f64::NAN, 1.0]).distortion(1.0).is_nan());
    }

    #[test]
    fn a_uniform_scale_is_split_off() {
        let shift = Placement::translation([1.0, 2.0, 3.0]);
        assert_eq!(Placement::scaling(2.0).then(&shift).without_scale(), (2.0, shift));
        assert_eq!(Placement::scaling(0.0).without_scale(), (1.0, Placement::scaling(0.0)));
    }
}
