//! The choice to drop entities whose layout is not known.

use clap::Args;
use iges::Model;

use crate::failure::Failure;
use crate::input::Source;
use crate::output;

#[derive(Args)]
pub struct Unknown {
    /// Drop entities whose layout is not known, and what needs them, so that they stop no edit.
    #[arg(long)]
    drop_unknown: bool,
}

impl Unknown {
    pub fn apply(&self, model: &mut Model, source: &Source<'_>) -> Result<(), Failure> {
        if self.drop_unknown {
            let dropped = model.remove_opaque().map_err(source.fault())?;
            if !dropped.is_empty() {
                output::note(
                    "dropped",
                    &format_args!("{}: {}", source.name(), output::ids(&dropped)),
                );
            }
        }
        Ok(())
    }
}
