//! `iges convert`

use clap::Args;
use iges::Unit;

use crate::failure::Failure;
use crate::opaque::Opaque;
use crate::output;
use crate::rewrite::Rewrite;
use crate::translate::Translate;

#[derive(Args)]
pub struct Convert {
    /// Convert every length to this unit: mm, cm, m, km, um, in, ft, mi, mil or uin.
    #[arg(long)]
    unit: Option<Unit>,
    /// Say that the lengths are in this unit, and scale nothing. It comes before --unit.
    #[arg(long, value_name = "UNIT")]
    declare_unit: Option<Unit>,
    /// Mend what has only one right answer, such as status flags, and list each change.
    #[arg(long)]
    fix: bool,
    #[command(flatten)]
    opaque: Opaque,
    #[command(flatten)]
    translate: Translate,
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
                for change in iges::check::fix(&mut model) {
                    output::note(
                        "fixed",
                        &format_args!("{}: {change} [{}]", source.name(), change.rule()),
                    );
                }
                if let count @ 1.. = iges::check(&model).errors().count() {
                    let name = source.name();
                    output::note(
                        "warning",
                        &format_args!(
                            "{name}: errors that remain, which `iges check` lists: {count}"
                        ),
                    );
                }
            }
            if let Some(translated) = self.translate.apply(&model, self.unit, source)? {
                model = translated;
            } else if let Some(unit) = self.unit {
                model.convert_unit(unit).map_err(source.fault())?;
            }
            Ok(model)
        })
    }
}
