//! What the commands that read one file and write another have in common.

use std::path::PathBuf;

use clap::Args;
use iges::Model;

use crate::destination::WriteFlags;
use crate::failure::Failure;
use crate::input::{Input, Source};
use crate::opaque::OpaqueFlag;

/// The arguments of a command that reads one model and writes another.
#[derive(Args)]
pub struct Rewrite {
    #[command(flatten)]
    pub input: Input,
    /// The IGES or .json file to write, or - for standard output. A failure leaves it untouched.
    #[arg(value_name = "OUT", help_heading = None)]
    pub out: PathBuf,
    #[command(flatten)]
    pub writing: WriteFlags,
}

impl Rewrite {
    /// Reads the input, and writes what `change` makes of it.
    pub fn run(
        &self,
        opaque: &OpaqueFlag,
        change: impl FnOnce(Model, &Source<'_>) -> Result<Model, Failure>,
    ) -> Result<(), Failure> {
        let destination = self.writing.destination(&self.out)?;

        let source = self.input.source();
        let mut model = source.load()?;
        opaque.apply(&mut model, &source)?;

        let changed = change(model, &source)?;
        destination.write(&changed, &source.name())
    }
}
