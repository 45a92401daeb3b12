//! `iges extract` writes the selected entities to a file of their own.

use clap::Args;
use iges::Selection;

use crate::failure::Failure;
use crate::opaque::OpaqueFlag;
use crate::rewrite::Rewrite;
use crate::select;

#[derive(Args)]
#[command(after_help = select::HELP)]
pub struct Extract {
    /// The entities to copy.
    #[arg(long, value_name = "EXPR")]
    select: Selection,
    #[command(flatten)]
    opaque: OpaqueFlag,
    #[command(flatten)]
    files: Rewrite,
}

impl Extract {
    pub fn run(self) -> Result<(), Failure> {
        self.files.run(&self.opaque, |model, source| {
            let ids = select::require(&model.graph(), &self.select, source)?;
            model.extract(ids).map_err(source.failure())
        })
    }
}
