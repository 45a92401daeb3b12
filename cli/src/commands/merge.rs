//! `iges merge` joins files into one.

use std::path::PathBuf;

use clap::Args;
use iges::Model;

use crate::destination::WriteFlags;
use crate::failure::Failure;
use crate::input::ReadFlags;
use crate::opaque::OpaqueFlag;

#[derive(Args)]
pub struct Merge {
    /// The IGES or .json file to write, or - for standard output.
    #[arg(value_name = "OUT")]
    out: PathBuf,
    /// The files to join. The result has the header and the unit of the first.
    #[arg(value_name = "IN", required = true, num_args = 2..)]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    opaque: OpaqueFlag,
    #[command(flatten)]
    reading: ReadFlags,
    #[command(flatten)]
    writing: WriteFlags,
}

impl Merge {
    pub fn run(self) -> Result<(), Failure> {
        let destination = self.writing.destination(&self.out)?;

        let mut merged: Option<Model> = None;
        for path in &self.inputs {
            let source = self.reading.source(path);
            let mut model = source.load()?;
            self.opaque.apply(&mut model, &source)?;

            match &mut merged {
                Some(merged) => merged.merge(&model).map_err(source.failure())?,
                None => merged = Some(model),
            }
        }

        destination.write(&merged.unwrap_or_default(), "the merged model")
    }
}
