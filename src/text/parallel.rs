//! Spreads jobs over the cores if the `parallel` feature is on, and runs them in turn if not.

/// Fewer jobs than this are done sooner than the threads can wake up.
#[cfg(feature = "parallel")]
const MIN_PARALLEL_JOBS: usize = 16;

/// Whether this many jobs are done sooner on several threads than on one.
#[cfg(feature = "parallel")]
pub(super) fn is_worthwhile(job_count: usize) -> bool {
    job_count >= MIN_PARALLEL_JOBS && rayon::current_num_threads() > 1
}

/// Runs `work` on every job, and returns the results in order, or `None` if any of them is `None`.
///
/// `S` is scratch space, which a thread reuses from one job to the next.
pub(super) fn try_map<T: Send, S: Default, R: Send>(
    jobs: Vec<T>,
    work: impl Fn(&mut S, T) -> Option<R> + Send + Sync,
) -> Option<Vec<R>> {
    #[cfg(feature = "parallel")]
    if is_worthwhile(jobs.len()) {
        use rayon::prelude::*;
        return jobs.into_par_iter().map_init(S::default, work).collect();
    }

    let mut scratch = S::default();
    jobs.into_iter().map(|job| work(&mut scratch, job)).collect()
}
