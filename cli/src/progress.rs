//! A progress bar on standard error, for long work on a terminal.

use std::io::{self, IsTerminal};
use std::sync::Once;
use std::time::Duration;

use iges::Progress;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(200);

/// A bar that is wiped when it is dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(task: &'static str) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::hidden().with_style(style).with_message(task))
    }

    pub fn callback(&self) -> impl Fn(Progress) + Send + Sync + 'static {
        let (bar, shown, is_terminal) = (self.0.clone(), Once::new(), io::stderr().is_terminal());
        move |progress| {
            if is_terminal && bar.elapsed() > PATIENCE {
                shown.call_once(|| bar.set_draw_target(ProgressDrawTarget::stderr()));
                bar.set_length(progress.total);
                bar.set_position(progress.done);
            }
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
