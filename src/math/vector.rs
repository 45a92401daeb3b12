//! The vectors that all geometry in the crate is computed with.
//!
//! [`Vec3`] is a point or a direction in space. [`Vec2`] is the same in a plane, or in a surface's
//! parameters. [`Vec4`] is a control point in homogeneous form, `(wx, wy, wz, w)`. None of them is
//! public: signatures take arrays, which convert with `into`.
//!
//! They are ours, not a crate's, because `check` needs them in a build that has no optional
//! dependency. No operation panics, whatever NaN or infinity a file has put in it.

use std::ops::{Add, AddAssign, Div, DivAssign, Index, IndexMut, Mul, Neg, Sub, SubAssign};

/// Implements an operator coordinate by coordinate, with a vector or a number on the right.
macro_rules! operator {
    ($vector:ident { $($axis:ident),+ }, $operator:ident, $method:ident) => {
        impl $operator for $vector {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self { $($axis: self.$axis.$method(other.$axis)),+ }
            }
        }

        impl $operator<f64> for $vector {
            type Output = Self;

            #[inline]
            fn $method(self, number: f64) -> Self {
                Self { $($axis: self.$axis.$method(number)),+ }
            }
        }
    };
}

/// Defines a vector type, with the operations that are the same in every dimension.
macro_rules! vector {
    ($(#[$doc:meta])* $vector:ident[$size:literal] { $first:ident, $($rest:ident),+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub(crate) struct $vector {
            pub $first: f64,
            $(pub $rest: f64),+
        }

        #[allow(dead_code, reason = "not every dimension needs every operation")]
        impl $vector {
            pub const ZERO: Self = Self::splat(0.0);
            pub const ONE: Self = Self::splat(1.0);
            pub const INFINITY: Self = Self::splat(f64::INFINITY);
            pub const NEG_INFINITY: Self = Self::splat(f64::NEG_INFINITY);

            #[inline]
            pub const fn new($first: f64, $($rest: f64),+) -> Self {
                Self { $first, $($rest),+ }
            }

            /// The vector with `value` in every coordinate.
            #[inline]
            pub const fn splat(value: f64) -> Self {
                Self { $first: value, $($rest: value),+ }
            }

            #[inline]
            pub const fn to_array(self) -> [f64; $size] {
                [self.$first, $(self.$rest),+]
            }

            /// Applies `change` to each coordinate.
            #[inline]
            pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
                Self { $first: change(self.$first), $($rest: change(self.$rest)),+ }
            }

            #[inline]
            pub fn abs(self) -> Self {
                self.map(f64::abs)
            }

            /// The lesser of each pair of coordinates. Where either is NaN, it is `other`'s.
            #[inline]
            pub fn min(self, other: Self) -> Self {
                Self {
                    $first: lesser(self.$first, other.$first),
                    $($rest: lesser(self.$rest, other.$rest)),+
                }
            }

            /// The greater of each pair of coordinates. Where either is NaN, it is `other`'s.
            #[inline]
            pub fn max(self, other: Self) -> Self {
                Self {
                    $first: greater(self.$first, other.$first),
                    $($rest: greater(self.$rest, other.$rest)),+
                }
            }

            /// The nearest point of the box from `low` to `high`. Unlike `f64::clamp`, it does not
            /// panic if the box is empty.
            #[inline]
            pub fn clamp(self, low: Self, high: Self) -> Self {
                self.max(low).min(high)
            }

            /// The least coordinate.
            #[inline]
            pub fn min_element(self) -> f64 {
                let least = self.$first;
                $(let least = lesser(least, self.$rest);)+
                least
            }

            /// The greatest coordinate.
            #[inline]
            pub fn max_element(self) -> f64 {
                let greatest = self.$first;
                $(let greatest = greater(greatest, self.$rest);)+
                greatest
            }

            /// Whether each coordinate is at most that of `other`. It is false if any is NaN.
            #[inline]
            pub fn is_at_most(self, other: Self) -> bool {
                self.$first <= other.$first $(&& self.$rest <= other.$rest)+
            }

            #[inline]
            pub fn is_finite(self) -> bool {
                self.$first.is_finite() $(&& self.$rest.is_finite())+
            }

            #[inline]
            pub fn is_nan(self) -> bool {
                self.$first.is_nan() $(|| self.$rest.is_nan())+
            }

            #[inline]
            pub fn dot(self, other: Self) -> f64 {
                self.$first * other.$first $(+ self.$rest * other.$rest)+
            }

            #[inline]
            pub fn length_squared(self) -> f64 {
                self.dot(self)
            }

            /// The Euclidean length. It overflows above about 1e154, and is 0 below about 1e-162.
            #[inline]
            pub fn length(self) -> f64 {
                self.length_squared().sqrt()
            }

            #[inline]
            pub fn distance_squared(self, other: Self) -> f64 {
                (self - other).length_squared()
            }

            #[inline]
            pub fn distance(self, other: Self) -> f64 {
                (self - other).length()
            }

            /// The unit vector in this direction. A zero vector gives NaN.
            #[inline]
            pub fn normalize(self) -> Self {
                self * self.length().recip()
            }

            /// The unit vector in this direction, unless the length is zero or not finite.
            #[inline]
            pub fn try_normalize(self) -> Option<Self> {
                let scale = self.length().recip();
                (scale.is_finite() && scale > 0.0).then(|| self * scale)
            }

            #[inline]
            pub fn normalize_or(self, fallback: Self) -> Self {
                self.try_normalize().unwrap_or(fallback)
            }

            #[inline]
            pub fn normalize_or_zero(self) -> Self {
                self.normalize_or(Self::ZERO)
            }

            /// The part of this vector that is parallel to the unit vector `axis`.
            #[inline]
            pub fn along(self, axis: Self) -> Self {
                axis * self.dot(axis)
            }

            /// The part of this vector that is at right angles to the unit vector `axis`.
            #[inline]
            pub fn across(self, axis: Self) -> Self {
                self - self.along(axis)
            }

            /// The point at `fraction` of the way to `end`. It is exact at 0 and at 1.
            #[inline]
            pub fn lerp(self, end: Self, fraction: f64) -> Self {
                self * (1.0 - fraction) + end * fraction
            }

            #[inline]
            pub fn midpoint(self, other: Self) -> Self {
                (self + other) * 0.5
            }
        }

        operator!($vector { $first, $($rest),+ }, Add, add);
        operator!($vector { $first, $($rest),+ }, Sub, sub);
        operator!($vector { $first, $($rest),+ }, Mul, mul);
        operator!($vector { $first, $($rest),+ }, Div, div);

        impl Mul<$vector> for f64 {
            type Output = $vector;

            #[inline]
            fn mul(self, vector: $vector) -> $vector {
                vector * self
            }
        }

        impl Neg for $vector {
            type Output = Self;

            #[inline]
            fn neg(self) -> Self {
                Self { $first: -self.$first, $($rest: -self.$rest),+ }
            }
        }

        impl AddAssign for $vector {
            #[inline]
            fn add_assign(&mut self, other: Self) {
                *self = *self + other;
            }
        }

        impl SubAssign for $vector {
            #[inline]
            fn sub_assign(&mut self, other: Self) {
                *self = *self - other;
            }
        }

        impl DivAssign<f64> for $vector {
            #[inline]
            fn div_assign(&mut self, number: f64) {
                *self = *self / number;
            }
        }

        impl std::iter::Sum for $vector {
            fn sum<I: Iterator<Item = Self>>(vectors: I) -> Self {
                vectors.fold(Self::ZERO, Add::add)
            }
        }

        impl Index<usize> for $vector {
            type Output = f64;

            #[inline]
            fn index(&self, axis: usize) -> &f64 {
                [&self.$first, $(&self.$rest),+][axis]
            }
        }

        impl IndexMut<usize> for $vector {
            #[inline]
            fn index_mut(&mut self, axis: usize) -> &mut f64 {
                [&mut self.$first, $(&mut self.$rest),+][axis]
            }
        }

        impl From<[f64; $size]> for $vector {
            #[inline]
            fn from([$first, $($rest),+]: [f64; $size]) -> Self {
                Self { $first, $($rest),+ }
            }
        }

        impl From<$vector> for [f64; $size] {
            #[inline]
            fn from(vector: $vector) -> Self {
                vector.to_array()
            }
        }
    };
}

vector! {
    /// A point or a direction in a plane, or a pair of surface parameters with u as `x`.
    Vec2[2] { x, y }
}

vector! {
    /// A point or a direction in space.
    Vec3[3] { x, y, z }
}

vector! {
    /// A control point whose coordinates are multiplied by its weight, `w`.
    Vec4[4] { x, y, z, w }
}

/// A plain comparison is one instruction, where `f64::min` needs several to pass over NaN.
#[inline]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Vec2 {
    pub const X: Self = Self::new(1.0, 0.0);
    pub const Y: Self = Self::new(0.0, 1.0);
    pub const NEG_X: Self = Self::new(-1.0, 0.0);
    pub const NEG_Y: Self = Self::new(0.0, -1.0);

    /// The unit vector at `angle` radians, counter-clockwise from the x axis.
    #[inline]
    pub fn from_angle(angle: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self::new(cos, sin)
    }

    /// The angle from the x axis, from -π to π.
    #[inline]
    pub fn to_angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    /// This vector, turned a quarter turn counter-clockwise.
    #[inline]
    pub fn perp(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// The cross product's z coordinate. It is positive if `other` lies to the left.
    #[inline]
    pub fn perp_dot(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// Turns `vector` by this one's angle, and scales it by this one's length. That is their
    /// product as complex numbers.
    #[inline]
    pub fn rotate(self, vector: Self) -> Self {
        self * vector.x + self.perp() * vector.y
    }

    #[inline]
    pub fn extend(self, z: f64) -> Vec3 {
        Vec3::new(self.x, self.y, z)
    }
}

impl Vec3 {
    pub const X: Self = Self::new(1.0, 0.0, 0.0);
    pub const Y: Self = Self::new(0.0, 1.0, 0.0);
    pub const Z: Self = Self::new(0.0, 0.0, 1.0);
    pub const NEG_Y: Self = Self::new(0.0, -1.0, 0.0);

    #[inline]
    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    /// The length by `hypot`, which squares nothing, so it is right even near 1e200 or 1e-200.
    /// It is slower than [`Vec3::length`], and may differ from it in the last place.
    pub fn robust_length(self) -> f64 {
        self.x.hypot(self.y).hypot(self.z)
    }

    /// The unit vector in this direction, unless the length is zero or not finite.
    ///
    /// This is for vectors that come from a file or a user. Unlike [`Vec3::try_normalize`], it
    /// works at any magnitude, and a vector along an axis becomes exactly that axis.
    pub fn robust_normalize(self) -> Option<Self> {
        let length = self.robust_length();
        (length > 0.0 && length.is_finite()).then(|| self / length)
    }

    /// The angle between two vectors, in radians from 0 to π.
    pub fn angle_to(self, other: Self) -> f64 {
        self.cross(other).length().atan2(self.dot(other))
    }

    /// Its mirror image in the plane that has this unit normal.
    pub fn reflected(self, normal: Self) -> Self {
        self - normal * (2.0 * self.dot(normal))
    }

    /// Some vector at right angles to this one. It is zero only if this one is.
    pub fn any_perpendicular(self) -> Self {
        // Dropping the smaller of x and y leaves a vector of at least 0.7 times the length.
        let is_x_larger = self.x.abs() > self.y.abs();
        if is_x_larger { Self::new(-self.z, 0.0, self.x) } else { Self::new(0.0, self.z, -self.y) }
    }

    /// The x and y coordinates.
    #[inline]
    pub fn xy(self) -> Vec2 {
        Vec2::new(self.x, self.y)
    }

    #[inline]
    pub fn extend(self, w: f64) -> Vec4 {
        Vec4::new(self.x, self.y, self.z, w)
    }
}

impl Vec4 {
    /// The homogeneous form of a control point with this weight.
    #[inline]
    pub fn weighted(point: Vec3, weight: f64) -> Self {
        (point * weight).extend(weight)
    }

    /// The point in space, which is the first three coordinates divided by the weight.
    #[inline]
    pub fn position(self) -> Vec3 {
        self.xyz() / self.w
    }

    /// The first three coordinates, still multiplied by the weight.
    #[inline]
    pub fn xyz(self) -> Vec3 {
        Vec3::new(self.x, self.y, self.z)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_are_right_handed() {
        let [a, b] = [Vec3::new(1.0, 2.0, 3.0), Vec3::new(4.0, 5.0, 7.0)];
        assert_eq!(a.dot(b), 35.0);
        assert_eq!(a.cross(b), Vec3::new(-1.0, 5.0, -3.0));
        assert_eq!(a.xy().perp_dot(b.xy()), -3.0);
        assert_eq!(Vec2::Y.rotate(a.xy()), Vec2::new(-2.0, 1.0));
    }

    #[test]
    fn only_the_robust_methods_survive_extreme_magnitudes() {
        for scale in [1e200, 1e-200] {
            let vector = Vec3::new(2.0, 3.0, 6.0) * scale;
            assert_eq!(vector.try_normalize(), None);
            assert!((vector.robust_length() / scale - 7.0).abs() < 1e-14);

            let unit = vector.robust_normalize().unwrap();
            assert!(unit.distance(Vec3::new(2.0, 3.0, 6.0) / 7.0) < 1e-15);
        }
    }

    #[test]
    fn only_robust_normalize_is_exact_along_an_axis() {
        // 49 times its reciprocal rounds to just under 1.
        assert_ne!((Vec3::Y * 49.0).normalize(), Vec3::Y);
        assert_eq!((Vec3::Y * 49.0).robust_normalize(), Some(Vec3::Y));
    }

    #[test]
    fn zero_infinity_and_nan_have_no_direction() {
        for vector in [Vec3::ZERO, Vec3::INFINITY, Vec3::new(1.0, f64::NAN, 0.0)] {
            assert_eq!(vector.try_normalize(), None);
            assert_eq!(vector.robust_normalize(), None);
        }
    }

    #[test]
    fn min_and_max_take_the_argument_where_either_is_nan() {
        let nan = Vec2::splat(f64::NAN);
        assert_eq!([nan.min(Vec2::X), nan.max(Vec2::X)], [Vec2::X; 2]);
        assert!(Vec2::X.min(nan).is_nan() && Vec2::X.max(nan).is_nan());
        assert!(!nan.is_at_most(Vec2::INFINITY));
        assert_eq!(Vec2::X.clamp(Vec2::ONE, Vec2::ZERO), Vec2::ZERO);
    }

    #[test]
    fn lerp_is_exact_at_both_ends() {
        let [start, end] = [Vec2::new(1e20, 0.7), Vec2::new(0.1, 0.3)];
        assert_eq!([start.lerp(end, 0.0), start.lerp(end, 1.0)], [start, end]);
    }

    #[test]
    fn any_perpendicular_is_never_short() {
        for vector in [Vec3::X, Vec3::Y, Vec3::Z, Vec3::new(1.0, -1.0, 0.0), Vec3::ONE] {
            let perpendicular = vector.any_perpendicular();
            assert_eq!(perpendicular.dot(vector), 0.0);
            assert!(perpendicular.length() >= 0.7 * vector.length());
        }
    }

    #[test]
    fn a_weighted_point_keeps_its_position() {
        let point = Vec4::weighted(Vec3::new(1.0, 2.0, 3.0), 0.5);
        assert_eq!(point, Vec4::new(0.5, 1.0, 1.5, 0.5));
        assert_eq!(point.position(), Vec3::new(1.0, 2.0, 3.0));
    }
}
