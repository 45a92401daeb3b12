//! The flags that say how entities become shapes.

use clap::{Args, ValueEnum};
use iges::shape::{ImportNote, ImportNoteKind, ImportOptions, TrimPreference};
use iges::{Model, Selection};

use crate::failure::Failure;
use crate::input::Source;
use crate::{output, select};

/// Notes beyond this many are counted rather than listed.
const LISTED: usize = 20;

#[derive(Clone, Copy, ValueEnum)]
enum Trims {
    /// Both curves where they agree, and else the one that is sound.
    Consistent,
    /// The curve in model space.
    Model,
    /// The curve in parameter space.
    Parameter,
}

#[derive(Args)]
#[group(id = "geometry")]
#[command(next_help_heading = "Geometry")]
pub struct ImportFlags {
    /// The entities to take, wherever they are placed. The default is the visible roots.
    #[arg(long, value_name = "EXPR")]
    select: Option<Selection>,
    /// The distance within which points are one. The default comes from the file.
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    tolerance: Option<f64>,
    /// The widest gap that is closed without a warning. The default is a millimeter.
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    max_tolerance: Option<f64>,
    /// Which of a trim's two curves to believe.
    #[arg(long, value_name = "CURVE")]
    trims: Option<Trims>,
    /// Cut curves at their corners.
    #[arg(long)]
    split_at_corners: bool,
}

fn length(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|length: &f64| *length > 0.0 && length.is_finite())
        .ok_or("expected a positive number")
}

impl ImportFlags {
    /// A selection that picks nothing is a mistake, not an empty result.
    pub fn options(&self, model: &Model, source: &Source<'_>) -> Result<ImportOptions, Failure> {
        if let Some(selection) = &self.select {
            select::require(&model.graph(), selection, source)?;
        }
        let options =
            ImportOptions::new().split_at_corners(self.split_at_corners).trims(match self.trims {
                None | Some(Trims::Consistent) => TrimPreference::Consistent,
                Some(Trims::Model) => TrimPreference::Model,
                Some(Trims::Parameter) => TrimPreference::Parameter,
            });
        let options = self.select.iter().cloned().fold(options, ImportOptions::select);
        let options = self.tolerance.into_iter().fold(options, ImportOptions::tolerance);
        Ok(self.max_tolerance.into_iter().fold(options, ImportOptions::max_tolerance))
    }
}

/// Tells the user what is missing from the shapes, and where they may not be as they were meant.
pub fn report(notes: &[ImportNote], source: &Source<'_>) -> Result<(), Failure> {
    let name = source.name();
    let is_warning = |kind| matches!(kind, ImportNoteKind::WideGap | ImportNoteKind::Defaulted);
    let mut notes = notes.iter().filter(|note| note.kind().is_loss() || is_warning(note.kind()));
    if let Some(first) = notes.clone().next().filter(|_| source.is_strict()) {
        return Err(Failure::File(format!("{name}: {first} (refused in strict mode)")));
    }
    for note in notes.by_ref().take(LISTED) {
        output::note(
            if note.kind().is_loss() { "skipped" } else { "warning" },
            &format_args!("{name}: {note}"),
        );
    }
    if let more @ 1.. = notes.count() {
        output::note(
            "warning",
            &format_args!("{name}: {more} more, which `iges measure --json` lists"),
        );
    }
    Ok(())
}
