//! The limit on comparisons, which keeps sewing near linear where many edges crowd one place.

use crate::error::{Error, ErrorKind, Result};
use crate::math::Vec3;
use crate::shape::body::describe_point;

/// The comparisons that a search may make for each of its items, and those that it may make in any
/// case. An edge of a real part needs fewer than ten.
const COMPARISONS_PER_ITEM: usize = 50;
const MIN_COMPARISONS: usize = 100_000;

/// The comparisons that one search has left.
pub(super) struct Budget(usize);

impl Budget {
    pub fn for_items(count: usize) -> Self {
        Self(count.saturating_mul(COMPARISONS_PER_ITEM).max(MIN_COMPARISONS))
    }

    /// Counts comparisons that are made near `place`.
    ///
    /// # Errors
    /// If there have been too many.
    pub fn spend(&mut self, count: usize, place: Vec3) -> Result<()> {
        self.0 = self.0.checked_sub(count).ok_or_else(|| {
            let place = describe_point(place);
            let message = format!(
                "too many edges crowd together near {place} to be sewn; try a smaller tolerance, or fewer faces at once"
            );
            Error::new(ErrorKind::Limit, message)
        })?;
        Ok(())
    }
}
