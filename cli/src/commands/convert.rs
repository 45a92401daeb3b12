//! `iges convert` rewrites a file, after the changes that its flags ask for.

mod meshing;
mod reexport;

use clap::Args;
use iges::{Model, Unit};

use crate::failure::Failure;
use crate::input::Source;
use crate::opaque::OpaqueFlag;
use crate::rewrite::Rewrite;
use meshing::MeshFlags;
use reexport::ReexportFlags;

#[derive(Args)]
pub struct Convert {
    /// Convert every length to this unit: mm, cm, m, km, um, in, ft, mi, mil or uin.
    #[arg(long)]
    unit: Option<Unit>,
    /// Correct the unit that the file states, without scaling any number. It applies before --unit.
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
        if self.files.writing.mesh_format(&self.files.out)?.is_some() {
            let source = self.files.input.source();
            let model = source.load()?;
            let options = self.reexport.geometry.options(&model, &source)?;
            let options = options.unit(self.unit.unwrap_or(Unit::Millimeter));
            let import = options.import(&model).map_err(source.failure())?;
            crate::geometry::report_notes(&import.notes, &source)?;
            let mesh = self.meshing.mesh(&import.shape, &self.reexport.sewing, &source)?;
            let mut bytes = Vec::new();
            mesh.write_stl(&mut bytes).map_err(source.failure())?;
            return crate::destination::save(&self.files.out, &bytes);
        }
        self.files.run(&self.opaque, |mut model, source| {
            if let Some(unit) = self.declare_unit {
                model.set_header(model.header().clone().with_unit(unit));
            }
            if self.fix {
                fix(&mut model, source);
            }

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
