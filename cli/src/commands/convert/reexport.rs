//! `iges convert --mode` imports a file's geometry as shapes, and exports those as a new model.

use clap::{Args, ValueEnum};
use iges::shape::{self, Content, ExportOptions, ImportNote, ImportNoteKind, Shape};
use iges::{Header, Model, Unit};

use crate::failure::Failure;
use crate::geometry::{self, ImportFlags};
use crate::input::Source;
use crate::sewing::{self, SewFlags};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Mode {
    /// Write each solid as separate trimmed surfaces (type 144).
    Faces,
    /// Write each solid as one B-rep solid (type 186). Loose faces become solids only with --sew.
    Brep,
}

impl From<Mode> for shape::Mode {
    fn from(mode: Mode) -> Self {
        match mode {
            Mode::Faces => Self::Faces,
            Mode::Brep => Self::BRep,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Geometry")]
pub struct ReexportFlags {
    #[command(flatten)]
    geometry: ImportFlags,
    #[command(flatten)]
    pub sewing: SewFlags,
    /// Rebuild the file from its visible geometry alone, without notes, dimensions or drawings.
    #[arg(long)]
    mode: Option<Mode>,
    /// In brep mode, give planes, cylinders, cones, spheres and tori their own types (190 to 198).
    #[arg(long, requires = "mode")]
    analytic: bool,
    /// Write a copy of a reused part at each place, instead of references to one definition.
    #[arg(long, requires = "mode")]
    flatten: bool,
}

impl ReexportFlags {
    /// Returns a new model of the geometry, in `unit` if one is given. Without `--mode`, it
    /// returns `None`.
    pub fn apply(
        &self,
        model: &Model,
        unit: Option<Unit>,
        source: &Source<'_>,
    ) -> Result<Option<Model>, Failure> {
        let Some(mode) = self.mode else { return Ok(None) };
        let unit = unit.unwrap_or(default_unit(model.header()));

        let roots = self.import(model, unit, source)?;
        let is_sewn = self.sewing.requested().is_some();
        if mode == Mode::Brep && !is_sewn && sewing::has_loose_faces(&roots) {
            source
                .note("note", "no solid was made of the loose faces; --sew joins those that meet");
        }
        self.export(roots, new_header(model.header(), unit), source).map(Some)
    }

    /// Returns the group of the model's visible geometry in `unit`, and reports on what it lacks.
    pub fn import(&self, model: &Model, unit: Unit, source: &Source<'_>) -> Result<Shape, Failure> {
        let options = self.geometry.options(model, source)?.unit(unit);
        let import = options.import(model).map_err(source.failure())?;
        geometry::report_notes(&import.notes, source)?;
        report_left_out(&import.notes, source);

        if import.roots().is_empty() {
            return Err(source.refusal("there is no geometry to write"));
        }
        Ok(import.shape)
    }

    /// Returns a model of a group of shapes, which are sewn first if a flag asks for it. Without
    /// `--mode`, solids stay solids.
    pub fn export(
        &self,
        mut roots: Shape,
        header: Header,
        source: &Source<'_>,
    ) -> Result<Model, Failure> {
        if let Some(sew_options) = self.sewing.requested() {
            roots = sewing::sew(&roots, &sew_options, source)?.shape;
        }

        let mode = self.mode.unwrap_or(Mode::Brep).into();
        let options = ExportOptions::new().mode(mode).analytic(self.analytic).flatten(self.flatten);
        options.export(header, without_needless_group(&roots)).map_err(source.failure())
    }
}

/// An import is a group of its roots, which a single root can do without.
fn without_needless_group(roots: &Shape) -> &Shape {
    match roots.content() {
        Content::Group(members) if members.len() == 1 => &members[0],
        _ => roots,
    }
}

/// The file's unit, or millimeters if the standard has no code for it, since few programs would
/// read such a unit.
fn default_unit(header: &Header) -> Unit {
    match header.unit() {
        Unit::Other => Unit::Millimeter,
        unit => unit,
    }
}

/// Counts the entities that are dropped by design, so that none is lost in silence.
fn report_left_out(notes: &[ImportNote], source: &Source<'_>) {
    let is_left_out = |kind| matches!(kind, ImportNoteKind::NotGeometry | ImportNoteKind::Blanked);

    let count = notes.iter().filter(|note| is_left_out(note.kind())).count();
    if count > 0 {
        let message = format!("entities left out because they are hidden or not geometry: {count}");
        source.note("note", message);
    }
}

/// Makes a complete header, with the product, author, organization and model date of `old`.
fn new_header(old: &Header, unit: Unit) -> Header {
    // Control characters can be read from a file, but not written to a new one.
    let writable = |text: &str| text.replace(char::is_control, " ");

    let mut product = writable(old.product());
    if product.trim().is_empty() {
        product = "model".to_owned();
    }

    let header = Header::new(product, unit)
        .with_author(writable(old.author()))
        .with_organization(writable(old.organization()));
    match old.model_date() {
        Some(date) => header.with_model_date(date),
        None => header,
    }
}
