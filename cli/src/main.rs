//! The `iges` command. It parses arguments and prints; the library does the work.

mod check;
mod check_report;
mod completions;
mod convert;
mod destination;
mod draw;
mod edit;
mod extract;
mod failure;
mod fields;
mod geometry;
mod info;
mod input;
mod list;
mod measure;
mod merge;
mod opaque;
mod output;
mod progress;
mod raster;
mod rewrite;
mod row;
mod select;
mod show;
mod translate;
mod tree;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// Inspect, check, edit and convert IGES files.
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
    /// Find what is wrong with files, and what importers may stumble on.
    Check(check::Check),
    /// List entities, one to a row.
    List(list::List),
    /// Show an entity's fields, directory entry, users and children.
    Show(show::Show),
    /// Show the product structure, with names and counts.
    Tree(tree::Tree),
    /// Count and measure the visible geometry, in millimeters.
    Measure(measure::Measure),
    /// Draw a wireframe, or a drawing with its dimensions, as SVG or PNG.
    Draw(draw::Draw),
    /// Rewrite a file as exact IGES, in another unit if you wish, or turn it into JSON or back.
    Convert(Box<convert::Convert>),
    /// Name, color, hide, move or remove entities.
    Edit(Box<edit::Edit>),
    /// Write some entities, with all that they need, to a file of their own.
    Extract(extract::Extract),
    /// Join files, converting units where they differ.
    Merge(merge::Merge),
    /// Print a script that completes commands and flags in a shell.
    Completions(completions::Completions),
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Info(info) => info.run(),
        Command::Check(check) => return check.run().unwrap_or_else(failure::Failure::report),
        Command::List(list) => list.run(),
        Command::Show(show) => show.run(),
        Command::Tree(tree) => tree.run(),
        Command::Measure(measure) => measure.run(),
        Command::Draw(draw) => draw.run(),
        Command::Convert(convert) => convert.run(),
        Command::Edit(edit) => edit.run(),
        Command::Extract(extract) => extract.run(),
        Command::Merge(merge) => merge.run(),
        Command::Completions(completions) => completions.run(Arguments::command()),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
