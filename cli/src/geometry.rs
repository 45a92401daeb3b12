//! The flags that say how entities are imported as shapes, and the report of what that lost.

use std::fmt::Display;

use clap::{Args, ValueEnum};
use iges::shape::{ImportNote, ImportNoteKind, ImportOptions, TrimPreference};
use iges::{Model, Selection};

use crate::failure::Failure;
use crate::input::Source;
use crate::select;

/// Notes beyond this many are counted rather than listed, so that they fit on a screen.
const MAX_LISTED_NOTES: usize = 20;

#[derive(Clone, Copy, ValueEnum)]
enum Trims {
    /// Both if they agree, and otherwise the 3D curve, if it is closed and on the surface.
    Consistent,
    /// The 3D curve, in model space.
    Model,
    /// The 2D curve, in the surface's parameter space.
    Parameter,
}

#[derive(Args)]
#[group(id = "geometry")]
#[command(next_help_heading = "Geometry")]
pub struct ImportFlags {
    /// Take only these entities, even if hidden. The default is the visible top-level entities.
    #[arg(long, value_name = "EXPR")]
    select: Option<Selection>,
    /// Treat points within this distance as the same point. The default comes from the file.
    #[arg(long, value_name = "LENGTH", value_parser = parse_length)]
    tolerance: Option<f64>,
    /// The widest gap in the geometry that is closed without a warning. The default is 1 mm.
    #[arg(long, value_name = "LENGTH", value_parser = parse_length)]
    max_tolerance: Option<f64>,
    /// Which curve to trust where a file gives a face's boundary twice, in 3D and in 2D.
    #[arg(long, value_name = "CURVE")]
    trims: Option<Trims>,
    /// Split curves at their sharp corners, so that each piece is smooth.
    #[arg(long)]
    split_at_corners: bool,
}

pub fn parse_length(text: &str) -> Result<f64, &'static str> {
    match text.parse::<f64>() {
        Ok(length) if length > 0.0 && length.is_finite() => Ok(length),
        _ => Err("expected a positive number"),
    }
}

impl ImportFlags {
    /// Returns the options for importing `model`. It fails if `--select` picks nothing, since that
    /// is more likely a mistake than a wish for an empty result.
    pub fn options(&self, model: &Model, source: &Source<'_>) -> Result<ImportOptions, Failure> {
        let trims = match self.trims {
            None | Some(Trims::Consistent) => TrimPreference::Consistent,
            Some(Trims::Model) => TrimPreference::Model,
            Some(Trims::Parameter) => TrimPreference::Parameter,
        };
        let mut options = ImportOptions::new().split_at_corners(self.split_at_corners).trims(trims);

        if let Some(selection) = &self.select {
            select::require(&model.graph(), selection, source)?;
            options = options.select(selection.clone());
        }
        if let Some(tolerance) = self.tolerance {
            options = options.tolerance(tolerance);
        }
        if let Some(max_tolerance) = self.max_tolerance {
            options = options.max_tolerance(max_tolerance);
        }
        Ok(options)
    }
}

/// Tells the user what is missing from the shapes, and where they may not be as they were meant.
/// With `--strict`, the first such note is a failure.
pub fn report_notes(notes: &[ImportNote], source: &Source<'_>) -> Result<(), Failure> {
    let problems: Vec<&ImportNote> = notes.iter().filter(|note| is_problem(note.kind())).collect();

    if source.is_strict()
        && let Some(first) = problems.first()
    {
        return Err(source.refusal(format!("{first} (refused in strict mode)")));
    }

    let label = |note: &&ImportNote| if note.kind().is_loss() { "skipped" } else { "warning" };
    list_notes(&problems, label, "iges measure --json", source);
    Ok(())
}

/// Prints the first notes, and counts the rest. `listed_by` is the command that prints them all.
pub fn list_notes<T: Display>(
    notes: &[T],
    label: impl Fn(&T) -> &'static str,
    listed_by: &str,
    source: &Source<'_>,
) {
    for note in notes.iter().take(MAX_LISTED_NOTES) {
        source.note(label(note), note);
    }

    let more = notes.len().saturating_sub(MAX_LISTED_NOTES);
    if more > 0 {
        source.note("warning", format!("{more} more, which `{listed_by}` lists"));
    }
}

/// Whether geometry was lost or guessed at. What is hidden or is not geometry does not count.
fn is_problem(kind: ImportNoteKind) -> bool {
    kind.is_loss() || matches!(kind, ImportNoteKind::WideGap | ImportNoteKind::Defaulted)
}
