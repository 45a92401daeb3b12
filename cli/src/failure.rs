//! Why a command failed, and the exit status that says so.

use std::io;

use crate::output;

/// The exit status. Of several, the greatest is the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    BadFile = 1,
    /// clap also exits with this status, for the arguments that it refuses.
    UsageOrIo = 2,
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The input is invalid, or does not allow what was asked.
    #[error("{0}")]
    File(String),
    /// The arguments are wrong in a way that clap cannot see.
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Io(String),
    /// The reader of the output has stopped, as `head` does. The command succeeds in silence.
    #[error("the pipe was closed")]
    ClosedPipe,
}

/// The library's options, as its messages name them, and the flags that set them here.
const FLAGS_OF_OPTIONS: [(&str, &str); 5] = [
    ("`remove_opaque`", "`--remove-opaque`"),
    ("`max_depth`", "`--max-depth`"),
    ("`max_expansion`", "`--max-expansion`"),
    ("`recover`", "`--recover`"),
    ("`ascii_only`", "`--ascii-only`"),
];

impl Failure {
    /// Converts a library error. Unless it is an I/O error, which names its own file if it has one,
    /// the message starts with `input_name`.
    pub fn from_library(input_name: &str, error: &iges::Error) -> Self {
        match error.io_error() {
            Some(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            Some(_) => Self::Io(error.to_string()),
            None => {
                let mut message = format!("{input_name}: {error}");
                for (option, flag) in FLAGS_OF_OPTIONS {
                    message = message.replace(option, flag);
                }
                Self::File(message)
            }
        }
    }

    /// Prints the failure to standard error, and returns the status to exit with.
    pub fn report(self) -> Status {
        let status = match self {
            Self::ClosedPipe => return Status::Success,
            Self::File(_) => Status::BadFile,
            Self::Usage(_) | Self::Io(_) => Status::UsageOrIo,
        };
        output::note("error", &self);
        status
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::from_library("", &error.into())
    }
}
