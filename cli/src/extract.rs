//! `iges extract`

use std::path::PathBuf;

use clap::Args;
use iges::Selection;

use crate::destination::WriteFlags;
use crate::failure::Failure;
use crate::input::Input;
use crate::select;
use crate::unknown::Unknown;

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct Extract {
    /// The entities to keep.
    #[arg(long, value_name = "EXPR")]
    select: Selection,
    #[command(flatten)]
    unknown: Unknown,
    #[command(flatten)]
    input: Input,
    /// The IGES or .json file to write, or - for standard output.
    #[arg(value_name = "OUT", help_heading = None)]
    out: PathBuf,
    #[command(flatten)]
    writing: WriteFlags,
}

impl Extract {
    pub fn run(self) -> Result<(), Failure> {
        let destination = self.writing.destination(&self.out)?;
        let source = self.input.source();
        let mut model = source.load()?;
        self.unknown.apply(&mut model, &source)?;
        let ids = select::require(&model.graph(), &self.select, &source)?;
        destination.write(&model.extract(ids).map_err(source.fault())?, &source.name())
    }
}
