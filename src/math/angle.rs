//! Sines and cosines that are exact at quarter turns.

/// A value this near to 0, 1 or -1 differs from it only by rounding. The sine of the double that
/// is nearest to two turns is 5e-16, and a product of a few matrices adds as much again.
const ROUNDING: f64 = 2e-15;

/// The most that [`sin_cos`] changes a sine or a cosine. An angle of many turns is known only
/// roughly, and without this limit a huge one would always pass for a quarter turn.
const MAX_SNAP: f64 = 10.0 * ROUNDING;

/// The sine and cosine of `angle`, in radians.
///
/// π has no exact double, so the sine of a half turn comes out as 1.2e-16, which would fill every
/// matrix with noise. An angle within a few units in the last place of a quarter turn is taken to
/// be that quarter turn. A tiny angle is left as it is, since the limit shrinks with the angle.
#[inline]
pub(crate) fn sin_cos(angle: f64) -> (f64, f64) {
    let (sin, cos) = angle.sin_cos();
    let noise = (2.0 * f64::EPSILON * angle.abs()).min(MAX_SNAP);

    if sin.abs() < noise {
        (0.0, cos.signum())
    } else if cos.abs() < noise {
        (sin.signum(), 0.0)
    } else {
        (sin, cos)
    }
}

/// Makes an entry of a rotation matrix exactly 0, 1 or -1, if it differs only by rounding.
pub(super) fn exact_cosine(entry: f64) -> f64 {
    // Adding zero turns -0 into 0.
    let whole = entry.round() + 0.0;
    if whole.abs() <= 1.0 && (entry - whole).abs() <= ROUNDING { whole } else { entry }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_PI_2, PI};

    use super::*;

    #[test]
    fn quarter_turns_are_exact() {
        let expected = [(0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0)];
        for quarters in -8..=8_i32 {
            let angle = f64::from(quarters) * FRAC_PI_2;
            assert_eq!(sin_cos(angle), expected[quarters.rem_euclid(4) as usize], "{quarters}");
        }
    }

    #[test]
    fn tiny_huge_and_nearby_angles_are_left_alone() {
        for angle in [1e-300, 1e-17, 0.7, PI + 1e-13, 1e18] {
            assert_eq!(sin_cos(angle), angle.sin_cos(), "{angle}");
        }
    }

    #[test]
    fn only_rounding_is_removed_from_a_matrix_entry() {
        assert_eq!(exact_cosine(1.0 - 1e-15), 1.0);
        assert_eq!(exact_cosine(-1e-16).to_bits(), 0.0_f64.to_bits());
        for entry in [1e-14, 0.5, 2.0 + 1e-15] {
            assert_eq!(exact_cosine(entry), entry);
        }
    }
}
