//! `iges measure` imports the geometry, and prints its counts and measures.

use std::fmt::{self, Display};

use clap::Args;
use iges::shape::{ImportNote, OpenEdge, RemovalReason, RemovedFace, Sewing, Shape};
use iges::{EntityId, Model};
use serde::Serialize;

use crate::failure::Failure;
use crate::geometry::{self, ImportFlags};
use crate::input::Input;
use crate::sewing::{self, SewFlags};
use crate::{output, select};

/// The significant digits in the text. Files are often rounded to about as many, so more would
/// show only noise. The JSON has them all.
const DIGITS: f64 = 7.0;

/// The most decimals in the text. It bounds those of zero, whose logarithm is infinite.
const MAX_DECIMALS: f64 = 20.0;

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct Measure {
    /// Print JSON instead of text.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    geometry: ImportFlags,
    #[command(flatten)]
    sewing: SewFlags,
    #[command(flatten)]
    input: Input,
}

impl Measure {
    pub fn run(self) -> Result<(), Failure> {
        let source = self.input.source();
        let model = source.load()?;

        let options = self.geometry.options(&model, &source)?;
        let import = options.import(&model).map_err(source.failure())?;
        geometry::report_notes(&import.notes, &source)?;

        let summary = if let Some(sew_options) = self.sewing.requested() {
            let sewn = sewing::sew(&import.shape, &sew_options, &source)?;
            Summary::of(&sewn.shape, &import.notes, &model).with_report_of(&sewn)
        } else {
            if sewing::has_loose_faces(&import.shape) {
                source.note("note", "loose faces have no volume; --sew joins those that meet");
            }
            Summary::of(&import.shape, &import.notes, &model)
        };

        if self.json {
            return output::print_json(&summary);
        }
        output::print(summary.to_string().as_bytes())
    }
}

/// Its fields, and those of [`Note`] and [`Leak`], are keys of the JSON output.
#[derive(Serialize)]
struct Summary {
    solids: usize,
    faces: usize,
    curves: usize,
    points: usize,
    length: f64,
    area: f64,
    volume: f64,
    /// The least x, y and z, and then the greatest.
    bounds: Option<Vec<f64>>,
    /// The center of mass of the solids.
    center: Option<[f64; 3]>,
    /// Their inertia tensor about that center, at a density of 1.
    inertia: [[f64; 3]; 3],
    /// The number of `leaks`. Both keys are left out unless the shape was sewn.
    #[serde(skip_serializing_if = "Option::is_none")]
    open_edges: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    leaks: Option<Vec<Leak>>,
    /// Visible geometry that is missing from the figures.
    skipped: Vec<Note>,
    /// The other notes of the import, and the faces that sewing left out.
    notes: Vec<Note>,
}

/// An edge that is open after sewing.
#[derive(Serialize)]
struct Leak {
    /// The entity of its face.
    entity: Option<EntityId>,
    point: [f64; 3],
    gap: Option<f64>,
}

impl Leak {
    fn of(edge: &OpenEdge) -> Self {
        Self { entity: edge.face.source, point: edge.point, gap: edge.gap }
    }
}

#[derive(Serialize)]
struct Note {
    entity: Option<EntityId>,
    kind: &'static str,
    message: String,
}

impl Note {
    fn of_import(note: &ImportNote) -> Self {
        Self { entity: Some(note.entity()), kind: note.kind().name(), message: note.to_string() }
    }

    /// The note for a part of the file that `--recover` passed over.
    fn of_damage(loss: &iges::Error) -> Self {
        Self { entity: loss.entity(), kind: "damaged", message: loss.to_string() }
    }

    fn of_removal(removed: &RemovedFace) -> Self {
        let kind = match removed.reason {
            RemovalReason::Duplicate => "duplicate",
            RemovalReason::Sliver => "sliver",
            _ => "removed",
        };
        Self { entity: removed.face.source, kind, message: removed.to_string() }
    }
}

impl Summary {
    fn of(shape: &Shape, import_notes: &[ImportNote], model: &Model) -> Self {
        let mut skipped: Vec<Note> = model.losses().iter().map(Note::of_damage).collect();
        let mut notes = Vec::new();
        for note in import_notes {
            if note.kind().is_loss() {
                skipped.push(Note::of_import(note));
            } else {
                notes.push(Note::of_import(note));
            }
        }

        let measures = shape.measure();
        Self {
            solids: measures.solids,
            faces: measures.faces,
            curves: measures.curves,
            points: measures.points,
            length: measures.length,
            area: measures.area,
            volume: measures.volume,
            bounds: shape.bounds().map(|corners| corners.concat()),
            center: measures.center,
            inertia: measures.inertia,
            open_edges: None,
            leaks: None,
            skipped,
            notes,
        }
    }

    fn with_report_of(mut self, sewing: &Sewing) -> Self {
        self.open_edges = Some(sewing.open_edges.len());
        self.leaks = Some(sewing.open_edges.iter().map(Leak::of).collect());
        self.notes.extend(sewing.removed_faces.iter().map(Note::of_removal));
        self
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Solids   {}", self.solids)?;
        writeln!(f, "Faces    {}", self.faces)?;
        writeln!(f, "Curves   {}", self.curves)?;
        writeln!(f, "Points   {}", self.points)?;
        writeln!(f, "Length   {} mm", rounded(self.length, self.length))?;
        writeln!(f, "Area     {} mm2", rounded(self.area, self.area))?;
        writeln!(f, "Volume   {} mm3", rounded(self.volume, self.volume))?;

        // All are rounded like the largest, so that a coordinate which is nearly 0 prints as 0.
        let largest = largest_magnitude(self.bounds.as_deref().unwrap_or_default());
        if let Some(bounds) = &self.bounds {
            let (min, max) = bounds.split_at(3);

            for (axis, name) in ["X", "Y", "Z"].into_iter().enumerate() {
                let low = rounded(min[axis], largest);
                let high = rounded(max[axis], largest);
                writeln!(f, "{name:<8} {low} to {high} mm")?;
            }
        }

        writeln!(f, "Skipped  {}", self.skipped.len())?;

        if let Some(center) = self.center {
            let [x, y, z] = center.map(|value| rounded(value, largest));
            writeln!(f, "Center   {x}, {y}, {z} mm")?;

            let largest_moment = largest_magnitude(self.inertia.as_flattened());
            for (label, row) in ["Inertia", "", ""].into_iter().zip(self.inertia) {
                let [x, y, z] = row.map(|value| rounded(value, largest_moment));
                writeln!(f, "{label:<8} {x}, {y}, {z} mm5")?;
            }
        }

        if let Some(count) = self.open_edges {
            writeln!(f, "Open edges {count}")?;
        }
        Ok(())
    }
}

fn largest_magnitude(values: &[f64]) -> f64 {
    values.iter().map(|value| value.abs()).fold(0.0, f64::max)
}

/// Rounds `value` to the decimals that give `magnitude` its [`DIGITS`] significant digits. Digits
/// before the decimal point are all kept.
fn rounded(value: f64, magnitude: f64) -> f64 {
    let exponent = magnitude.abs().log10().floor();
    let decimals = (DIGITS - 1.0 - exponent).clamp(0.0, MAX_DECIMALS) as usize;

    // Parsing the text back drops its trailing zeros, and adding zero turns -0 into 0.
    format!("{value:.decimals$}").parse::<f64>().unwrap_or(value) + 0.0
}
