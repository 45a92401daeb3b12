//! The choice to remove entities whose layout is not known.

use clap::Args;
use iges::Model;

use crate::failure::Failure;
use crate::input::Source;
use crate::output;

#[derive(Args)]
pub struct Opaque {
    /// Remove entities whose layout is not known, and what needs them, so that they stop no edit.
    #[arg(long)]
    remove_opaque: bool,
}

impl Opaque {
    pub fn apply(&self, model: &mut Model, source: &Source<'_>) -> Result<(), Failure> {
        if self.remove_opaque {
            let removed = model.remove_opaque().map_err(source.fault())?;
            if !removed.is_empty() {
                output::note(
                    "removed",
                    &format_args!("{}: {}", source.name(), output::ids(&removed)),
                );
            }
        }
        Ok(())
    }
}
