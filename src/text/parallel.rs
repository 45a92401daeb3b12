//! Sharing pieces of work among the cores, where the `parallel` feature is on.

/// Fewer pieces than this are done sooner than threads wake up.
#[cfg(feature = "parallel")]
const LEAST_PIECES: usize = 16;

/// Whether so many pieces are worth sharing out.
#[cfg(feature = "parallel")]
pub(super) fn is_worth_it(pieces: usize) -> bool {
    pieces >= LEAST_PIECES && rayon::current_num_threads() > 1
}

/// The results of `work` in order, or `None` if it gives up on any piece. `S` is its scratch space.
pub(super) fn try_map<T: Send, S: Default, R: Send>(
    pieces: Vec<T>,
    work: impl Fn(&mut S, T) -> Option<R> + Send + Sync,
) -> Option<Vec<R>> {
    #[cfg(feature = "parallel")]
    if is_worth_it(pieces.len()) {
        use rayon::prelude::*;
        return pieces.into_par_iter().map_init(S::default, work).collect();
    }
    let mut scratch = S::default();
    pieces.into_iter().map(|piece| work(&mut scratch, piece)).collect()
}
