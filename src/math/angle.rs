//! Sines and cosines that are exact at quarter turns.

/// A value this near to 0, 1 or -1 is one of them but for rounding. The sine of the double that is
/// nearest to two turns is 5e-16, and a product of a few matrices adds as much again.
const ROUNDING: f64 = 2e-15;

/// The sine and cosine of `angle`, in radians.
///
/// π has no exact double, so the sine of a half turn comes out as 1.2e-16, which would fill every
/// matrix with noise. An angle within a few units in the last place of a quarter turn is taken to
/// be that quarter turn. A tiny angle is left as it is, since the limit shrinks with the angle.
#[inline]
pub(crate) fn sin_cos(angle: f64) -> (f64, f64) {
    let (sin, cos) = angle.sin_cos();
    let noise = (2.0 * f64::EPSILON * angle.abs()).min(10.0 * ROUNDING);
    if sin.abs() < noise {
        (0.0, cos.signum())
    } else if cos.abs() < noise {
        (sin.signum(), 0.0)
    } else {
        (sin, cos)
    }
}

/// An entry of a rotation matrix, made exactly 0, 1 or -1 if it is so but for rounding.
pub(super) fn exact_cosine(entry: f64) -> f64 {
    // Adding zero turns -0 into 0.
    let whole = entry.round() + 0.0;
    if whole.abs() <= 1.0 && (entry - whole).abs() <= ROUNDING { whole } else { entry }
}
