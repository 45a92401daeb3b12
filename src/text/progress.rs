//! Reports the progress of a read or a write to the user's callback.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// How far a read or a write has come. The unit of work varies, so use only the ratio of the two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The work done so far.
    pub done: u64,
    /// The whole work.
    pub total: u64,
}

/// A progress callback, or none.
#[derive(Clone, Default)]
pub(crate) struct Observer(pub Option<Arc<dyn Fn(Progress) + Send + Sync>>);

impl fmt::Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "Some(..)" } else { "None" })
    }
}

/// Adds up the work of one read or write, from any thread, and tells the observer.
pub(crate) struct Meter<'a> {
    observer: &'a Observer,
    done: AtomicU64,
    total: u64,
}

impl<'a> Meter<'a> {
    pub fn new(observer: &'a Observer, total: usize) -> Self {
        Self { observer, done: AtomicU64::new(0), total: total as u64 }
    }

    /// Adds `work` to what is done. The observer never sees more than the total.
    pub fn advance(&self, work: usize) {
        if let Some(callback) = &self.observer.0 {
            let done = self.done.fetch_add(work as u64, Ordering::Relaxed) + work as u64;
            callback(Progress { done: done.min(self.total), total: self.total });
        }
    }

    /// Reports that all the work is done.
    pub fn finish(&self) {
        self.advance(self.total as usize);
    }
}
