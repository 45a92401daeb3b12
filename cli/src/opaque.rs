//! The flag `--remove-opaque`.
//!
//! An entity is opaque if its layout is not known. Any of its integers may then be a pointer, so
//! the library refuses the edits that could break one, such as removing or renumbering entities.

use clap::Args;
use iges::Model;

use crate::failure::Failure;
use crate::input::Source;
use crate::output;

#[derive(Args)]
pub struct OpaqueFlag {
    /// First remove entities of unknown layout, which can block an edit, and all that needs them.
    #[arg(long)]
    remove_opaque: bool,
}

impl OpaqueFlag {
    /// If the flag was given, removes the opaque entities and lists all that was removed.
    pub fn apply(&self, model: &mut Model, source: &Source<'_>) -> Result<(), Failure> {
        if !self.remove_opaque {
            return Ok(());
        }

        let removed = model.remove_opaque().map_err(source.failure())?;
        if !removed.is_empty() {
            source.note("removed", output::id_ranges(&removed));
        }
        Ok(())
    }
}
