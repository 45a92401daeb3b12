use serde::{Deserialize, Serialize};

use super::angle::exact_cosine;
use super::{Vector, cross, dot, sin_cos, unit};
use crate::error::{Error, Result};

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

    /// The standard sets no tolerance for a matrix, and many files print only six digits.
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
        let (sin, cos) = sin_cos(angle);
        let rest = 1.0 - cos;
        Ok(Self([
            [cos + x * x * rest, x * y * rest - z * sin, x * z * rest + y * sin, 0.0],
            [y * x * rest + z * sin, cos + y * y * rest, y * z * rest - x * sin, 0.0],
            [z * x * rest - y * sin, z * y * rest + x * sin, cos + z * z * rest, 0.0],
        ])
        .with_exact_quarter_turns())
    }

    /// The right-handed frame at `origin` with this z axis. Its x axis is the part of `x_axis`
    /// that is at right angles to `z_axis`.
    ///
    /// # Errors
    /// If the axes are parallel, or one has no direction.
    pub fn frame(origin: [f64; 3], z_axis: [f64; 3], x_axis: [f64; 3]) -> Result<Self> {
        let z = direction(z_axis, "z_axis")?;
        let across = cross(z, direction(x_axis, "x_axis")?);
        let y = unit(across).filter(|_| dot(across, across) > 1e-24).ok_or_else(|| {
            Error::invalid(format!("{x_axis:?} is parallel to the z axis")).in_field("x_axis")
        })?;
        Ok(Self::from_columns([cross(y, z), y, z, origin]))
    }

    /// A scaling about the origin.
    pub const fn scaling(factor: f64) -> Self {
        Self::stretch([factor; 3])
    }

    /// This placement, and after it `outer`.
    pub fn then(&self, outer: &Self) -> Self {
        let [x, y, z, origin] = self.columns();
        let turned = |axis: Vector| outer.apply_to_vector(axis);
        Self::from_columns([turned(x), turned(y), turned(z), outer.apply(origin)])
    }

    /// Where `point` goes.
    pub fn apply(&self, point: [f64; 3]) -> [f64; 3] {
        self.0.map(|[x, y, z, offset]| dot([x, y, z], point) + offset)
    }

    /// What becomes of `vector`, on which `T` has no effect.
    pub fn apply_to_vector(&self, vector: [f64; 3]) -> [f64; 3] {
        self.0.map(|[x, y, z, _]| dot([x, y, z], vector))
    }

    /// The placement that undoes this one, unless this one flattens space.
    pub fn inverse(&self) -> Option<Self> {
        let ([x, y, z, origin], determinant) = (self.columns(), self.determinant());
        let rows = [cross(y, z), cross(z, x), cross(x, y)].map(|row| {
            let row = row.map(|value| value / determinant);
            [row[0], row[1], row[2], -dot(row, origin)]
        });
        Some(Self(rows)).filter(Self::is_finite)
    }

    /// Whether it keeps lengths, to six digits. It may still be a reflection.
    pub fn is_rigid(&self) -> bool {
        self.distortion(1.0) <= Self::ROUNDING
    }

    pub(crate) const fn stretch([x, y, z]: Vector) -> Self {
        Self([[x, 0.0, 0.0, 0.0], [0.0, y, 0.0, 0.0], [0.0, 0.0, z, 0.0]])
    }

    /// The images of the three axes, and of the origin.
    pub(crate) fn columns(&self) -> [Vector; 4] {
        std::array::from_fn(|column| self.0.map(|row| row[column]))
    }

    pub(crate) fn from_columns(columns: [Vector; 4]) -> Self {
        Self(std::array::from_fn(|row| columns.map(|column| column[row])))
    }

    pub(crate) fn determinant(&self) -> f64 {
        let [x, y, z, _] = self.columns();
        dot(cross(x, y), z)
    }

    /// How far the products of its axes are from those of a scaling by `scale`, as a fraction.
    pub(crate) fn distortion(&self, scale: f64) -> f64 {
        let [x, y, z, _] = self.columns();
        let square = scale * scale;
        let faults = [x, y, z].map(|axis| dot(axis, axis) - square);
        let faults = faults.into_iter().chain([dot(x, y), dot(y, z), dot(z, x)]);
        faults.map(|fault| (fault / square).abs()).max_by(f64::total_cmp).unwrap_or(0.0)
    }

    /// A scale, and what is left to do after scaling by it. That is rigid unless this shears.
    pub(crate) fn without_scale(&self) -> (f64, Self) {
        let scale = self.determinant().abs().cbrt();
        if self.is_rigid() || !scale.is_normal() {
            return (1.0, *self);
        }
        (scale, Self::scaling(1.0 / scale).then(self))
    }

    /// The same rigid placement, without the noise that turns leave where `R` should hold 0, 1 or -1.
    pub(crate) fn with_exact_quarter_turns(self) -> Self {
        Self(
            self.0.map(|[x, y, z, offset]| {
                [exact_cosine(x), exact_cosine(y), exact_cosine(z), offset]
            }),
        )
    }

    /// A key that is the same for equal placements.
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

pub(crate) fn direction(vector: Vector, field: &str) -> Result<Vector> {
    unit(vector)
        .ok_or_else(|| Error::invalid(format!("{vector:?} has no direction")).in_field(field))
}
