//! What the commands that read one file and write another have in common.

use std::path::PathBuf;

use clap::Args;
use iges::Model;

use crate::destination::WriteFlags;
use crate::failure::Failure;
use crate::input::{Input, Source};
use crate::opaque::Opaque;

#[derive(Args)]
pub struct Rewrite {
    #[command(flatten)]
    input: Input,
    /// The IGES or .json file to write, or - for standard output. It appears whole or not at all.
    #[arg(value_name = "OUT", help_heading = None)]
    out: PathBuf,
    #[command(flatten)]
    writing: WriteFlags,
}

impl Rewrite {
    /// Reads the input, and writes what `change` makes of it.
    pub fn run(
        &self,
        opaque: &Opaque,
        change: impl FnOnce(Model, &Source<'_>) -> Result<Model, Failure>,
    ) -> Result<(), Failure> {
        let destination = self.writing.destination(&self.out)?;
        let source = self.input.source();
        let mut model = source.load()?;
        opaque.apply(&mut model, &source)?;
        destination.write(&change(model, &source)?, &source.name())
    }
}
