//! What is summed over faces to weigh a solid, and the mass properties that the sums give.
//!
//! By the divergence theorem, a solid is the sum of the signed cones from any one *apex* to the
//! elements of its faces. If an element is at `r` from the apex, and its normal `n` is as long as
//! its area, then its cone has the volume `r·n / 3`, the first moment `r (r·n) / 4` and the second
//! moment `r rᵀ (r·n) / 5`.

use std::iter::Sum;
use std::ops::{Add, Mul};

use crate::math::{Placement, Vec3};
use crate::shape::numeric::Summand;

/// A shell is flat if its volume is under this fraction of its area to the power 1.5. A cube has
/// about 0.07, and two faces back to back have only rounding.
const MIN_RELATIVE_VOLUME: f64 = 1e-9;

/// The size of some faces.
#[derive(Clone, Copy, Default)]
pub(in crate::shape) struct AreaAndVolume {
    pub area: f64,
    pub volume: f64,
}

impl AreaAndVolume {
    /// The area of an element at `offset` from the apex, and the volume of its cone.
    pub(super) fn of_cone(offset: Vec3, normal: Vec3) -> Self {
        Self { area: normal.length(), volume: offset.dot(normal) / 3.0 }
    }

    /// Whether a closed shell of this size has an inside: a finite volume, of either sign, that is
    /// more than rounding.
    pub fn encloses_volume(&self) -> bool {
        self.volume.is_finite() && self.volume.abs() > MIN_RELATIVE_VOLUME * self.area.powf(1.5)
    }
}

impl Add for AreaAndVolume {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { area: self.area + other.area, volume: self.volume + other.volume }
    }
}

impl Mul<f64> for AreaAndVolume {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { area: self.area * factor, volume: self.volume * factor }
    }
}

impl Summand for AreaAndVolume {
    fn leading(&self) -> f64 {
        self.area
    }
}

impl Sum for AreaAndVolume {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        Self::total(parts)
    }
}

/// The size of some faces, and the moments of their cones about the apex.
#[derive(Clone, Copy, Default)]
pub(in crate::shape) struct Moments {
    pub size: AreaAndVolume,
    first: Vec3,
    second: SecondMoment,
}

impl Moments {
    /// The moments of the cone to an element at `offset` from the apex.
    pub(super) fn of_cone(offset: Vec3, normal: Vec3) -> Self {
        let size = AreaAndVolume::of_cone(offset, normal);
        Self {
            size,
            first: offset * (size.volume * 0.75),
            second: SecondMoment::of_point(offset, size.volume * 0.6),
        }
    }

    /// The mass that closed shells with these moments about `apex` enclose. If they enclose no
    /// volume, it is put at the apex.
    pub fn mass(&self, apex: Vec3) -> Mass {
        let volume = self.size.volume;
        let offset = if volume == 0.0 { Vec3::ZERO } else { self.first / volume };
        let second = self.second + SecondMoment::of_point(offset, -volume);
        Mass { volume, center: apex + offset, second }
    }
}

impl Add for Moments {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            size: self.size + other.size,
            first: self.first + other.first,
            second: self.second + other.second,
        }
    }
}

impl Mul<f64> for Moments {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { size: self.size * factor, first: self.first * factor, second: self.second * factor }
    }
}

impl Summand for Moments {
    fn leading(&self) -> f64 {
        self.size.area
    }
}

/// The mass properties of solids at a density of 1.
///
/// The second moment is kept about the center. About the origin, that of a distant part would lose
/// its digits to the square of the distance.
#[derive(Clone, Copy)]
pub(in crate::shape) struct Mass {
    volume: f64,
    pub center: Vec3,
    second: SecondMoment,
}

impl Mass {
    /// The mass of the same solids after any affine map. A mirror leaves the volume positive.
    pub fn transformed(&self, placement: &Placement) -> Self {
        let growth = placement.determinant().abs();
        Self {
            volume: self.volume * growth,
            center: placement.point(self.center),
            second: self.second.transformed(placement) * growth,
        }
    }

    /// The two masses as one, by the parallel axis theorem.
    pub fn joined(&self, other: &Self) -> Self {
        let volume = self.volume + other.volume;
        let fraction = if volume == 0.0 { 0.0 } else { other.volume / volume };
        let offset = other.center - self.center;
        let of_centers = SecondMoment::of_point(offset, self.volume * fraction);
        Self {
            volume,
            center: self.center + offset * fraction,
            second: self.second + other.second + of_centers,
        }
    }

    /// The inertia tensor about the center.
    pub fn inertia(&self) -> [[f64; 3]; 3] {
        let [xx, yy, zz] = self.second.squares.into();
        // Negation would turn a product of 0 into -0.
        let [yz, zx, xy] = (Vec3::ZERO - self.second.products).into();
        [[yy + zz, xy, zx], [xy, zz + xx, yz], [zx, yz, xx + yy]]
    }
}

/// The symmetric matrix that is the integral of `r rᵀ` over a volume.
#[derive(Clone, Copy, Default)]
struct SecondMoment {
    /// The integrals of x², y² and z².
    squares: Vec3,
    /// The integrals of yz, zx and xy.
    products: Vec3,
}

impl SecondMoment {
    fn of_point(point: Vec3, mass: f64) -> Self {
        let weighted = point * mass;
        Self {
            squares: weighted * point,
            products: Vec3::new(weighted.y * point.z, weighted.z * point.x, weighted.x * point.y),
        }
    }

    /// `A M Aᵀ`, where `M` is this matrix and `A` is the linear part of `placement`.
    fn transformed(&self, placement: &Placement) -> Self {
        let [xx, yy, zz] = self.squares.into();
        let [yz, zx, xy] = self.products.into();
        let matrix = [[xx, xy, zx], [xy, yy, yz], [zx, yz, zz]].map(Vec3::from);
        let entry = |left: Vec3, right: Vec3| left.dot(matrix.map(|row| row.dot(right)).into());

        let [x, y, z] = placement.rows().map(|[a, b, c, _]| Vec3::new(a, b, c));
        Self {
            squares: Vec3::new(entry(x, x), entry(y, y), entry(z, z)),
            products: Vec3::new(entry(y, z), entry(z, x), entry(x, y)),
        }
    }
}

impl Add for SecondMoment {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { squares: self.squares + other.squares, products: self.products + other.products }
    }
}

impl Mul<f64> for SecondMoment {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { squares: self.squares * factor, products: self.products * factor }
    }
}
