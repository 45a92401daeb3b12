//! `iges completions` prints a completion script for a shell.

use clap::{Args, Command};
use clap_complete::Shell;

use crate::failure::Failure;
use crate::output;

#[derive(Args)]
#[command(after_help = "For bash, add this to ~/.bashrc:\n  source <(iges completions bash)")]
pub struct Completions {
    /// The shell to write the script for.
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut command: Command) -> Result<(), Failure> {
        // The generator panics on a failed write, so it writes to memory rather than to a pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, env!("CARGO_BIN_NAME"), &mut script);
        output::print(&script)
    }
}
