//! Which flags of `iges convert` apply to which formats. clap cannot check that, since a format may
//! come from a file's name.

use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command, FromArgMatches};

use crate::failure::Failure;
use crate::format::MeshFormat;

const MODEL_FLAGS: &[&str] =
    &["fix", "remove-opaque", "recover", "encoding", "max-depth", "max-expansion"];
const IMPORT_FLAGS: &[&str] =
    &["select", "tolerance", "max-tolerance", "trims", "split-at-corners"];
const SEW_FLAGS: &[&str] = &["sew", "sew-tolerance"];
const MESH_FLAGS: &[&str] = &["deflection", "angle", "max-triangles", "no-sew"];

/// The flags on the command line, by their long names. It adds no flag of its own.
pub struct GivenFlags(Vec<String>);

impl GivenFlags {
    /// Refuses a flag that would have no effect. A format is `None` for IGES and JSON.
    pub fn check(&self, from: Option<MeshFormat>, to: Option<MeshFormat>) -> Result<(), Failure> {
        const NEEDS_SHAPES: &str = "needs --mode, or STL, OBJ or glTF output";

        if from.is_some() {
            self.refuse(
                &[MODEL_FLAGS, IMPORT_FLAGS].concat(),
                "applies only to IGES and JSON input",
            )?;
        }
        match to {
            Some(_) => self.refuse(&["mode"], "applies only to IGES and JSON output")?,
            None => self.refuse(MESH_FLAGS, "applies only to STL, OBJ and glTF output")?,
        }
        if to == Some(MeshFormat::Glb) {
            self.refuse(&["unit"], "does not apply to glTF, which is always in meters")?;
        }
        if from.is_none() && to.is_none() && !self.has("mode") {
            self.refuse(&[IMPORT_FLAGS, SEW_FLAGS].concat(), NEEDS_SHAPES)?;
        }
        Ok(())
    }

    fn has(&self, flag: &str) -> bool {
        self.0.iter().any(|given| given == flag)
    }

    fn refuse(&self, flags: &[&str], reason: &str) -> Result<(), Failure> {
        match flags.iter().find(|flag| self.has(flag)) {
            Some(flag) => Err(Failure::Usage(format!("--{flag} {reason}"))),
            None => Ok(()),
        }
    }
}

impl FromArgMatches for GivenFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let ids = matches.ids().map(|id| id.as_str());
        let given = ids.filter(|id| matches.value_source(id) == Some(ValueSource::CommandLine));
        Ok(Self(given.map(|id| id.replace('_', "-")).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl Args for GivenFlags {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}
