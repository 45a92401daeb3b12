//! `iges convert --mode`: importing a file's geometry, and exporting it afresh.

use clap::{Args, ValueEnum};
use iges::shape::{self, ExportOptions, ImportNoteKind};
use iges::{Header, Model, Unit};

use crate::failure::Failure;
use crate::geometry::{self, ImportFlags};
use crate::input::Source;
use crate::output;

#[derive(Clone, Copy, ValueEnum)]
enum Mode {
    /// Solids become trimmed surfaces (144).
    Faces,
    /// Solids become manifold solids (186). Loose faces are not sewn.
    Brep,
}

#[derive(Args)]
#[command(next_help_heading = "Geometry", mut_group("geometry", |group| group.requires("mode")))]
pub struct Translate {
    #[command(flatten)]
    geometry: ImportFlags,
    /// Import the visible geometry and write it afresh, with nothing else.
    #[arg(long)]
    mode: Option<Mode>,
    /// Write the planes, cylinders, cones, spheres and tori of solids as such (190 to 198).
    #[arg(long, requires = "mode")]
    analytic: bool,
    /// Write each instance as a copy, in place of subfigures.
    #[arg(long, requires = "mode")]
    flatten: bool,
}

impl Translate {
    /// The model written afresh in `unit`, if a mode was asked for.
    pub fn apply(
        &self,
        model: &Model,
        unit: Option<Unit>,
        source: &Source<'_>,
    ) -> Result<Option<Model>, Failure> {
        let mode = match self.mode {
            None => return Ok(None),
            Some(Mode::Faces) => shape::Mode::Faces,
            Some(Mode::Brep) => shape::Mode::BRep,
        };
        // Few receivers know a unit that has no flag of its own.
        let own_unit = Some(model.header().unit()).filter(|&unit| unit != Unit::Other);
        let unit = unit.or(own_unit).unwrap_or(Unit::Millimeter);
        let import = self
            .geometry
            .options(model, source)?
            .unit(unit)
            .import(model)
            .map_err(source.fault())?;
        geometry::report(&import.notes, source)?;
        let is_left_out = |kind: ImportNoteKind| {
            matches!(kind, ImportNoteKind::NotGeometry | ImportNoteKind::Blanked)
        };
        if let count @ 1.. = import.notes.iter().filter(|note| is_left_out(note.kind())).count() {
            output::note(
                "note",
                &format_args!("{}: left out as blanked or as no geometry: {count}", source.name()),
            );
        }
        let shape = match import.roots() {
            [] => {
                return Err(Failure::File(format!(
                    "{}: there is no geometry to write",
                    source.name()
                )));
            }
            [only] => only,
            _ => &import.shape,
        };
        let options = ExportOptions::new().mode(mode).analytic(self.analytic).flatten(self.flatten);
        options.export(header_like(model.header(), unit), shape).map(Some).map_err(source.fault())
    }
}

/// A complete header that says of the product what `old` does.
fn header_like(old: &Header, unit: Unit) -> Header {
    let plain = |text: &str| text.replace(char::is_control, " ");
    let product = Some(plain(old.product())).filter(|product| !product.trim().is_empty());
    let header = Header::new(product.unwrap_or_else(|| "model".to_owned()), unit)
        .with_author(plain(old.author()))
        .with_organization(plain(old.organization()));
    old.model_date().into_iter().fold(header, Header::with_model_date)
}
