//! `iges convert` rewrites a file, after the changes that its flags ask for.

mod reexport;

use clap::Args;
use iges::{Model, Unit};

use crate::failure::Failure;
use crate::input::Source;
use crate::opaque::OpaqueFlag;
use crate::rewrite::Rewrite;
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
    files: Rewrite,
}

impl Convert {
    pub fn run(self) -> Result<(), Failure> {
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
