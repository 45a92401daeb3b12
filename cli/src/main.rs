//! The `iges` command. It parses arguments and prints; the library does the work.

mod convert;
mod failure;
mod info;
mod input;
mod output;
mod progress;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Inspect and convert IGES files.
///
/// `-` stands for standard input or output. Results go to standard output, and warnings to
/// standard error. The exit status is 0 on success, 1 if the file is at fault, and 2 for wrong
/// usage or an I/O failure.
#[derive(Parser)]
#[command(name = "iges", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show a file's header, and its counts by type and level.
    Info(info::Info),
    /// Rewrite a file as exact IGES, or turn it into JSON or back.
    Convert(convert::Convert),
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Info(info) => info.run(),
        Command::Convert(convert) => convert.run(),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
