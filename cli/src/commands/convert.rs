//! `iges convert` rewrites a file, after the changes that its flags ask for, or turns it into a mesh
//! or a mesh into it.
//!
//! | From, to | Way |
//! |---|---|
//! | model, model | As it is, or with `--mode` through shapes: [`reexport`] |
//! | model, mesh | Through shapes: [`meshing`], [`mesh_output`] |
//! | mesh, either | Through shapes: [`mesh_input`] |
//!
//! [`usage`] says which flags apply to which way.

mod mesh_input;
mod mesh_output;
mod meshing;
mod reexport;
mod usage;

use clap::Args;
use iges::{Model, Unit};

use crate::failure::Failure;
use crate::format::{self, MeshFormat};
use crate::input::Source;
use crate::opaque::OpaqueFlag;
use crate::rewrite::Rewrite;
use mesh_output::MeshOutput;
use meshing::MeshFlags;
use reexport::ReexportFlags;
use usage::GivenFlags;

const INPUT_FORMATS: &[&str] = &["iges", "json", "stl", "obj"];
const OUTPUT_FORMATS: &[&str] = &["iges", "json", "stl", "obj", "glb"];

#[derive(Args)]
#[command(mut_arg("path", |arg| arg.help(
    "The IGES, .json, .stl or .obj file to read, or - for standard input"
)))]
#[command(mut_arg("out", |arg| arg.help(
    "The IGES, .json, .stl, .obj or .glb file to write, or - for standard output. A failure \
     leaves it untouched"
)))]
#[command(mut_arg("from", |arg| format::offer(arg, "input", INPUT_FORMATS)))]
#[command(mut_arg("to", |arg| format::offer(arg, "output", OUTPUT_FORMATS)))]
pub struct Convert {
    // It must come first, since clap removes each flag as it fills the flag's field.
    #[command(flatten)]
    given: GivenFlags,
    /// Convert every length to this unit: mm, cm, m, km, um, in, ft, mi, mil or uin. Without it,
    /// STL and OBJ are written in millimeters.
    #[arg(long)]
    unit: Option<Unit>,
    /// Correct the unit that the file states, without scaling any number. It applies before --unit.
    /// Without it, STL and OBJ are read as millimeters.
    #[arg(long, value_name = "UNIT")]
    declare_unit: Option<Unit>,
    /// Repair problems that have only one possible fix, such as wrong flags, and list each change.
    #[arg(long)]
    fix: bool,
    #[command(flatten)]
    opaque: OpaqueFlag,
    #[command(flatten)]
    reexport: ReexportFlags,
    #[command(flatten)]
    meshing: MeshFlags,
    #[command(flatten)]
    files: Rewrite,
}

impl Convert {
    pub fn run(self) -> Result<(), Failure> {
        let source = self.files.input.source();
        let from = source.mesh_format();
        let to = self.files.writing.mesh_format(&self.files.out)?;
        self.given.check(from, to)?;

        match (from, to) {
            (_, Some(to)) => self.write_mesh(from, to, &source),
            (Some(from), None) => self.mesh_to_model(from, &source),
            (None, None) => self.model_to_model(),
        }
    }

    fn model_to_model(&self) -> Result<(), Failure> {
        self.files.run(&self.opaque, |mut model, source| {
            self.correct(&mut model, source);

            // An export is made in the new unit, so it needs no conversion.
            if let Some(exported) = self.reexport.apply(&model, self.unit, source)? {
                return Ok(exported);
            }
            if let Some(unit) = self.unit {
                model.convert_unit(unit).map_err(source.failure())?;
            }
            Ok(model)
        })
    }

    fn mesh_to_model(&self, from: MeshFormat, source: &Source<'_>) -> Result<(), Failure> {
        let destination = self.files.writing.destination(&self.files.out)?;
        let unit = self.unit.unwrap_or(self.mesh_input_unit());

        let shape = mesh_input::read(source, from, self.mesh_input_unit(), unit)?;
        let model = self.reexport.export(shape, mesh_input::header(source, unit), source)?;
        destination.write(&model, &source.name())
    }

    fn write_mesh(
        &self,
        from: Option<MeshFormat>,
        format: MeshFormat,
        source: &Source<'_>,
    ) -> Result<(), Failure> {
        let unit = self.unit.unwrap_or(Unit::Millimeter);
        let shape = match from {
            Some(from) => mesh_input::read(source, from, self.mesh_input_unit(), unit)?,
            None => {
                let mut model = source.load()?;
                self.opaque.apply(&mut model, source)?;
                self.correct(&mut model, source);
                self.reexport.import(&model, unit, source)?
            }
        };

        let mesh = self.meshing.mesh(&shape, &self.reexport.sewing, source)?;
        let max_bytes = self.meshing.max_file_bytes();
        MeshOutput { path: &self.files.out, format, unit, max_bytes }.write(&mesh, &shape, source)
    }

    fn mesh_input_unit(&self) -> Unit {
        self.declare_unit.unwrap_or(Unit::Millimeter)
    }

    /// Applies `--declare-unit` and `--fix`.
    fn correct(&self, model: &mut Model, source: &Source<'_>) {
        if let Some(unit) = self.declare_unit {
            model.set_header(model.header().clone().with_unit(unit));
        }
        if self.fix {
            fix(model, source);
        }
    }
}

/// Applies the library's fixes, lists them, and warns if errors remain.
fn fix(model: &mut Model, source: &Source<'_>) {
    for change in iges::check::fix(model) {
        source.note("fixed", format_args!("{change} [{}]", change.rule()));
    }

    let count = iges::check(model).errors().count();
    if count > 0 {
        source.note("warning", format!("errors that remain, which `iges check` lists: {count}"));
    }
}
