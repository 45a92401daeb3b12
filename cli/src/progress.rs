//! A progress bar on standard error, for long work on a terminal.

use std::io::{self, IsTerminal};
use std::sync::Once;
use std::time::Duration;

use iges::Progress;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner than this shows no bar, which would only flicker.
const DELAY: Duration = Duration::from_millis(200);

/// A bar that is erased when it is dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(task: &'static str) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::hidden().with_style(style).with_message(task))
    }

    /// Returns the function to give to the `progress` method of the library's options.
    pub fn callback(&self) -> impl Fn(Progress) + Send + Sync + 'static {
        let bar = self.0.clone();
        let reveal = Once::new();
        let is_terminal = io::stderr().is_terminal();

        move |progress| {
            if is_terminal && bar.elapsed() > DELAY {
                reveal.call_once(|| bar.set_draw_target(ProgressDrawTarget::stderr()));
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
