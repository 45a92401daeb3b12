//! `iges measure`

use std::fmt::{self, Display};

use clap::Args;
use iges::shape::{Import, ImportNote};
use iges::{EntityId, Model};
use serde::Serialize;

use crate::failure::Failure;
use crate::geometry::{self, ImportFlags};
use crate::input::Input;
use crate::{output, select};

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct Measure {
    /// Print JSON, for scripts.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    geometry: ImportFlags,
    #[command(flatten)]
    input: Input,
}

impl Measure {
    pub fn run(self) -> Result<(), Failure> {
        let source = self.input.source();
        let model = source.load()?;
        let import =
            self.geometry.options(&model, &source)?.import(&model).map_err(source.fault())?;
        geometry::report(&import.notes, &source)?;
        let summary = Summary::of(&import, &model);
        output::print(&if self.json {
            output::json(&summary)?
        } else {
            summary.to_string().into_bytes()
        })
    }
}

#[derive(Serialize)]
struct Summary {
    solids: usize,
    faces: usize,
    curves: usize,
    points: usize,
    length: f64,
    area: f64,
    volume: f64,
    bounds: Option<Vec<f64>>,
    /// Visible geometry that is missing from the figures.
    skipped: Vec<Item>,
    notes: Vec<Item>,
}

#[derive(Serialize)]
struct Item {
    entity: Option<EntityId>,
    kind: &'static str,
    message: String,
}

impl Summary {
    fn of(import: &Import, model: &Model) -> Self {
        let items = |is_loss: bool| {
            let item = |note: &ImportNote| Item {
                entity: Some(note.entity()),
                kind: note.kind().name(),
                message: note.to_string(),
            };
            import.notes.iter().filter(move |note| note.kind().is_loss() == is_loss).map(item)
        };
        let lost = model.losses().iter();
        let lost = lost.map(|loss| Item {
            entity: loss.entity(),
            kind: "damaged",
            message: loss.to_string(),
        });
        let measures = import.shape.measure();
        Self {
            solids: measures.solids,
            faces: measures.faces,
            curves: measures.curves,
            points: measures.points,
            length: measures.length,
            area: measures.area,
            volume: measures.volume,
            bounds: import.shape.bounds().map(|corners| corners.concat()),
            skipped: lost.chain(items(true)).collect(),
            notes: items(false).collect(),
        }
    }
}

/// To seven digits of `size`, since the rest is rounding.
fn rounded(value: f64, size: f64) -> String {
    let decimals = (6.0 - size.abs().log10().floor()).clamp(0.0, 20.0) as usize;
    (format!("{value:.decimals$}").parse::<f64>().unwrap_or(value) + 0.0).to_string()
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = [
            ("Solids", self.solids),
            ("Faces", self.faces),
            ("Curves", self.curves),
            ("Points", self.points),
        ];
        counts.iter().try_for_each(|(name, count)| writeln!(f, "{name:<8} {count}"))?;
        for (name, value, unit) in [
            ("Length", self.length, "mm"),
            ("Area", self.area, "mm2"),
            ("Volume", self.volume, "mm3"),
        ] {
            writeln!(f, "{name:<8} {} {unit}", rounded(value, value))?;
        }
        if let Some(bounds) = &self.bounds {
            let size = bounds.iter().map(|value| value.abs()).fold(0.0, f64::max);
            for (axis, name) in ["X", "Y", "Z"].into_iter().enumerate() {
                writeln!(
                    f,
                    "{name:<8} {} to {} mm",
                    rounded(bounds[axis], size),
                    rounded(bounds[axis + 3], size)
                )?;
            }
        }
        writeln!(f, "{:<8} {}", "Skipped", self.skipped.len())
    }
}
