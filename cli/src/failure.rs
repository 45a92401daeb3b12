//! Why a command failed, and the exit status that says so.

use std::io;
use std::process::ExitCode;

use crate::output;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    File(String),
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Io(String),
    /// Whoever read our output has stopped, which is their right.
    #[error("the pipe was closed")]
    ClosedPipe,
}

/// The library's options, as its messages name them, and the flags that set them here.
const FLAGS: [(&str, &str); 5] = [
    ("`remove_opaque`", "`--remove-opaque`"),
    ("`max_depth`", "`--max-depth`"),
    ("`max_expansion`", "`--max-expansion`"),
    ("`recover`", "`--recover`"),
    ("`ascii_only`", "`--ascii-only`"),
];

impl Failure {
    /// A library error that arose from the input named `name`.
    pub fn about(name: &str, error: &iges::Error) -> Self {
        match error.io_error() {
            Some(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            Some(_) => Self::Io(error.to_string()),
            None => Self::File(
                FLAGS.iter().fold(format!("{name}: {error}"), |message, (option, flag)| {
                    message.replace(option, flag)
                }),
            ),
        }
    }

    pub fn report(self) -> ExitCode {
        let status = match self {
            Self::ClosedPipe => return ExitCode::SUCCESS,
            Self::File(_) => 1,
            Self::Usage(_) | Self::Io(_) => 2,
        };
        output::note("error", &self);
        ExitCode::from(status)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::about("", &error.into())
    }
}
