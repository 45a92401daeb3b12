//! `iges convert`

use std::path::PathBuf;

use clap::Args;
use iges::Unit;

use crate::destination::WriteFlags;
use crate::failure::Failure;
use crate::input::Input;
use crate::output;
use crate::translate::Translate;
use crate::unknown::Unknown;

#[derive(Args)]
pub struct Convert {
    /// Convert every length to this unit: mm, cm, m, km, um, in, ft, mi, mil or uin.
    #[arg(long, value_parser = unit)]
    unit: Option<Unit>,
    /// Say that the lengths are in this unit, and scale nothing. It comes before --unit.
    #[arg(long, value_name = "UNIT", value_parser = unit)]
    declare_unit: Option<Unit>,
    /// Mend what has only one right answer, such as status flags, and list each change.
    #[arg(long)]
    fix: bool,
    #[command(flatten)]
    unknown: Unknown,
    #[command(flatten)]
    translate: Translate,
    #[command(flatten)]
    input: Input,
    /// The IGES or .json file to write, or - for standard output. It appears whole or not at all.
    #[arg(value_name = "OUT", help_heading = None)]
    out: PathBuf,
    #[command(flatten)]
    writing: WriteFlags,
}

fn unit(name: &str) -> Result<Unit, &'static str> {
    Unit::from_name(name).ok_or("expected mm, cm, m, km, um, in, ft, mi, mil or uin")
}

impl Convert {
    pub fn run(self) -> Result<(), Failure> {
        let destination = self.writing.destination(&self.out)?;
        let source = self.input.source();
        let mut model = source.load()?;
        self.unknown.apply(&mut model, &source)?;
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
        }
        if let Some(translated) = self.translate.apply(&model, self.unit, &source)? {
            model = translated;
        } else if let Some(unit) = self.unit {
            model.convert_unit(unit).map_err(source.fault())?;
        }
        destination.write(&model, &source.name())
    }
}
