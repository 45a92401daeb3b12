//! Linear systems whose matrix is zero outside a band about its diagonal.

use crate::math::Vec3;

/// Solves a banded system for three right-hand sides at once, in time linear in its size.
///
/// `WIDTH` is odd, and the middle entry of each row is on the diagonal. Entries that fall outside
/// the matrix are ignored.
///
/// This is Gaussian elimination without pivoting, which for a width of 3 is the Thomas algorithm.
/// It is stable if the matrix is diagonally dominant or positive definite. A singular matrix gives
/// values that are not finite.
pub(super) fn solve_banded<const WIDTH: usize>(
    mut rows: Vec<[f64; WIDTH]>,
    mut values: Vec<Vec3>,
) -> Vec<Vec3> {
    let middle = WIDTH / 2;
    let size = rows.len();
    let reach = |index: usize| middle.min(size - 1 - index);

    for index in 0..size {
        let pivot_row = rows[index];
        let pivot_value = values[index];
        for below in 1..=reach(index) {
            let row = &mut rows[index + below];
            let factor = row[middle - below] / pivot_row[middle];
            for column in middle + 1..WIDTH {
                row[column - below] -= factor * pivot_row[column];
            }
            values[index + below] -= pivot_value * factor;
        }
    }

    for index in (0..size).rev() {
        let mut rest = values[index];
        for right in 1..=reach(index) {
            rest -= values[index + right] * rows[index][middle + right];
        }
        values[index] = rest / rows[index][middle];
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_system_of_five_diagonals_is_solved() {
        let rows = vec![
            [0.0, 0.0, 9.0, 2.0, 1.0],
            [0.0, 1.0, 8.0, 3.0, -1.0],
            [2.0, -1.0, 7.0, 1.0, 0.0],
            [1.0, 2.0, 6.0, 0.0, 0.0],
        ];
        let values = [16.0, 22.0, 25.0, 32.0].map(Vec3::splat).to_vec();
        for (found, expected) in solve_banded(rows, values).into_iter().zip([1.0, 2.0, 3.0, 4.0]) {
            assert!(found.distance(Vec3::splat(expected)) < 1e-14);
        }
    }
}
