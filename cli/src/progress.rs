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
        Self::with_template(task, "{msg} {wide_bar} {percent:>3}%")
    }

    /// A count of bytes, for work whose whole is not known. [`Bar::show_count`] sets it.
    pub fn of_bytes(task: &'static str) -> Self {
        Self::with_template(task, "{msg} {decimal_bytes}")
    }

    /// A sign of life, for work that tells nothing of its progress.
    pub fn spinner(task: &'static str) -> Self {
        let bar = Self::with_template(task, "{msg} {spinner}");
        if io::stderr().is_terminal() {
            let weak = bar.0.downgrade();
            std::thread::spawn(move || {
                std::thread::sleep(DELAY);
                if let Some(bar) = weak.upgrade() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(DELAY);
                }
            });
        }
        bar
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

    pub fn show_count(&self, count: u64) {
        if self.0.is_hidden() && self.0.elapsed() > DELAY && io::stderr().is_terminal() {
            self.0.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.0.set_position(count);
    }

    fn with_template(task: &'static str, template: &str) -> Self {
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::hidden().with_style(style).with_message(task))
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
