//! The `iges` command. It parses arguments and prints; the library does the work.
//!
//! Each command is a file in `commands/`, with a struct of its arguments and a `run` method. To add
//! one, write that file, list it in `commands.rs`, and add a variant to [`Command`] and an arm to
//! [`Command::run`]. `commands/extract.rs` is the shortest to copy, and `commands/measure.rs` shows
//! one that prints.
//!
//! - **Arguments.** clap derives them from the struct, and prints the doc comments of its fields
//!   as `--help`. Write those for someone who has never seen IGES. Flags that commands share are
//!   structs to flatten into yours: [`input::Input`], [`destination::WriteFlags`],
//!   [`geometry::ImportFlags`] and [`sewing::SewFlags`]. Refuse wrong usage before reading
//!   anything.
//! - **Input.** [`input::Source::load`] reads IGES or JSON from a file or standard input, and
//!   prints the warnings that matter. Only `convert` reads and writes meshes.
//! - **Output.** Results go to standard output, through [`output::print`], or to a file, through
//!   [`destination::save`]. All else goes to standard error, through [`output::note`]. Avoid
//!   `println!`, which panics on a closed pipe, and pass a file's text through
//!   [`output::printable`]. A command that turns one model into another gives a closure to
//!   [`rewrite::Rewrite`], which does the reading and the writing.
//! - **Failures.** `run` returns a [`Failure`], which `main` prints and turns into the exit
//!   [`Status`]: 1 if the input is at fault, and 2 for wrong usage or an I/O error. Convert a
//!   library error with [`input::Source::failure`], so that the message names the file. Only
//!   `check` picks its own status, since that is its verdict.
//!
//! Commands, flags and JSON keys never change once released, and `docs/command.md` lists them.

mod commands;
mod destination;
mod failure;
mod format;
mod geometry;
mod input;
mod json;
mod opaque;
mod output;
mod progress;
mod raster;
mod rewrite;
mod row;
mod select;
mod sewing;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use failure::{Failure, Status};

/// Inspect, check, edit and convert IGES files.
///
/// IGES (.igs, .iges) is a format for exchanging CAD models and drawings.
/// A file is a list of entities, such as curves, surfaces, notes and groups.
/// Each entity has an id, such as D41, and a type number, such as 110 for a line.
/// Start with `iges info FILE`, or see the model with `iges draw FILE picture.png`.
///
/// In place of a file name, `-` stands for standard input or output.
/// Results go to standard output, and warnings to standard error.
/// The exit status is 0 on success, 1 if the file is at fault, and 2 for a usage or I/O error.
#[derive(Parser)]
#[command(name = "iges", version, verbatim_doc_comment)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show a file's header, and count its entities by type and by level (layer).
    Info(commands::Info),
    /// Find errors in files, and things that other programs may fail to import.
    Check(commands::Check),
    /// List entities, one to a row.
    List(commands::List),
    /// Show an entity's data and attributes, what it uses, and what uses it.
    Show(commands::Show),
    /// Show the tree of assemblies, parts and groups, with names and counts.
    Tree(commands::Tree),
    /// Count the visible geometry, and give its size, bounds, center of mass and inertia.
    Measure(commands::Measure),
    /// Draw a model, shaded or as a wireframe, or a drawing with its dimensions.
    Draw(commands::Draw),
    /// Rewrite a file, change its unit, or convert it: to or from JSON, STL or OBJ, or to glTF.
    Convert(Box<commands::Convert>),
    /// Name, color, hide, move or remove entities.
    Edit(Box<commands::Edit>),
    /// Copy some entities, and all that they depend on, to a new file.
    Extract(commands::Extract),
    /// Join files into one, converting units where they differ.
    Merge(commands::Merge),
    /// Print a script that completes commands and flags in a shell.
    Completions(commands::Completions),
}

impl Command {
    fn run(self) -> Result<Status, Failure> {
        match self {
            Self::Info(info) => info.run()?,
            Self::Check(check) => return check.run(),
            Self::List(list) => list.run()?,
            Self::Show(show) => show.run()?,
            Self::Tree(tree) => tree.run()?,
            Self::Measure(measure) => measure.run()?,
            Self::Draw(draw) => draw.run()?,
            Self::Convert(convert) => convert.run()?,
            Self::Edit(edit) => edit.run()?,
            Self::Extract(extract) => extract.run()?,
            Self::Merge(merge) => merge.run()?,
            Self::Completions(completions) => completions.run(Arguments::command())?,
        }
        Ok(Status::Success)
    }
}

fn main() -> ExitCode {
    let status = Arguments::parse().command.run().unwrap_or_else(Failure::report);
    ExitCode::from(status as u8)
}
