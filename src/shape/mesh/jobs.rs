//! Spreads meshing over the cores if the `parallel` feature is on.

/// Runs `work` on every job, and returns the results in order.
#[cfg(feature = "parallel")]
pub(super) fn map<T: Send, R: Send>(jobs: Vec<T>, work: impl Fn(T) -> R + Send + Sync) -> Vec<R> {
    use rayon::prelude::*;
    jobs.into_par_iter().map(work).collect()
}

/// Runs `work` on every job in turn.
#[cfg(not(feature = "parallel"))]
pub(super) fn map<T: Send, R: Send>(jobs: Vec<T>, work: impl Fn(T) -> R + Send + Sync) -> Vec<R> {
    jobs.into_iter().map(work).collect()
}
