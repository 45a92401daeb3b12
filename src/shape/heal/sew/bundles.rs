//! Finding the stretches that take one path.

use super::budget::Budget;
use super::stretch::Stretch;
use crate::error::Result;
use crate::math::Bounds;
use crate::shape::numeric::BoxTree;

/// Only so many members of a bundle look for more. That finds a stretch that is near the second
/// member and not the first, and keeps the work linear where thousands coincide.
const MAX_SEARCHES: usize = 4;

/// Two or more stretches that lie along one another, by their positions in a list.
pub(super) type Bundle = Vec<usize>;

/// Groups the stretches that are aligned to within `tolerance`. One that is no longer than that is
/// in no bundle, since it would be aligned with any other nearby, and either way round.
///
/// # Errors
/// If very many stretches have the same ends and take different paths.
pub(super) fn find_bundles(stretches: &[Stretch], tolerance: f64) -> Result<Vec<Bundle>> {
    let anchors = BoxTree::new(stretches.iter().map(|stretch| Bounds::of_point(stretch.anchor())));
    let mut is_free: Vec<bool> =
        stretches.iter().map(|stretch| stretch.rough_length() > tolerance).collect();
    let mut budget = Budget::for_items(stretches.len());

    let mut bundles = Vec::new();
    for first in 0..stretches.len() {
        if !std::mem::take(&mut is_free[first]) {
            continue;
        }

        let mut bundle = vec![first];
        let mut searches = 0;
        while searches < bundle.len().min(MAX_SEARCHES) {
            let member = &stretches[bundle[searches]];
            let nearby = anchors.overlapping(&Bounds::of_point(member.anchor()).padded(tolerance));
            budget.spend(nearby.len(), member.anchor())?;

            for index in nearby {
                if is_free[index] && member.align(&stretches[index], tolerance).is_some() {
                    is_free[index] = false;
                    bundle.push(index);
                }
            }
            searches += 1;
        }
        if bundle.len() > 1 {
            bundles.push(bundle);
        }
    }
    Ok(bundles)
}
