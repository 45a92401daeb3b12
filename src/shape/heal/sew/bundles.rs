//! Finding the stretches that take one path.

use super::places::Places;
use super::reach::Round;
use super::stretch::Stretch;
use crate::error::Result;

/// Only so many members of a bundle look for more. That finds a stretch that is near the second
/// member and not the first, and keeps the work linear where thousands coincide.
const MAX_SEARCHES: usize = 4;

/// Two or more stretches that lie along one another, by their positions in a list.
pub(super) type Bundle = Vec<usize>;

/// Groups the stretches that are aligned to within the round's radius. One that is no longer than
/// its tolerance is in no bundle, since it would be aligned with any other nearby, either way round.
///
/// # Errors
/// If very many stretches have the same ends and middle, and take different paths.
pub(super) fn find_bundles(stretches: &[Stretch], round: Round) -> Result<Vec<Bundle>> {
    let anchors = stretches.iter().map(Stretch::anchor).collect();
    let mut places = Places::new(anchors, |index| stretches[index].curve.at_fraction(0.5));
    let mut is_free: Vec<bool> =
        stretches.iter().map(|stretch| stretch.rough_length() > round.tolerance).collect();

    let mut bundles = Vec::new();
    for first in 0..stretches.len() {
        if !std::mem::take(&mut is_free[first]) {
            continue;
        }

        let mut bundle = vec![first];
        let mut searches = 0;
        while searches < bundle.len().min(MAX_SEARCHES) {
            let member = &stretches[bundle[searches]];
            let radius = round.radius(member);
            for index in places.near(bundle[searches], radius)? {
                if is_free[index] && member.align(&stretches[index], radius).is_some() {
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
