//! Reports the stages of a shaded picture as one piece of work.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::text::{Observer, Progress};

/// The units of work that each stage counts for.
const UNITS_PER_STAGE: u64 = 1000;

#[derive(Clone, Copy)]
pub(super) enum Stage {
    Meshing,
    Painting,
}

/// The user's progress callback, if any. Unlike an [`Observer`], it has each trait that
/// `DrawOptions` promises.
#[derive(Clone, Debug, Default)]
pub(in crate::shape::picture) struct Callback(Observer);

impl Callback {
    pub(super) fn new(callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self(Observer(Some(Arc::new(callback))))
    }

    /// Returns a function that reports the progress of one stage as a part of the whole.
    pub(super) fn during(&self, stage: Stage) -> impl Fn(Progress) + Send + Sync + 'static {
        let Observer(callback) = self.0.clone();
        let start = match stage {
            Stage::Meshing => 0,
            Stage::Painting => UNITS_PER_STAGE,
        };

        move |progress| {
            if let Some(callback) = &callback {
                let done = start + UNITS_PER_STAGE * progress.done / progress.total.max(1);
                callback(Progress { done, total: 2 * UNITS_PER_STAGE });
            }
        }
    }

    /// As [`Callback::during`], for a `Meter`.
    pub(super) fn observer(&self, stage: Stage) -> Observer {
        Observer(Some(Arc::new(self.during(stage))))
    }
}

// A callback does not change the picture, so options that differ only in it are equal.
impl PartialEq for Callback {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

// The options hold nothing that a panic in the callback could leave half changed.
impl UnwindSafe for Callback {}
impl RefUnwindSafe for Callback {}
