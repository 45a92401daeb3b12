//! The formats that `--from` and `--to` name.

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ValueEnum};

/// The format of a file. Only `convert` takes meshes, so the help of other commands hides them.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Iges,
    Json,
    #[value(hide = true)]
    Stl,
    #[value(hide = true)]
    Obj,
    #[value(hide = true)]
    Glb,
}

#[derive(Clone, Copy, PartialEq)]
pub enum MeshFormat {
    Stl,
    Obj,
    Glb,
}

impl Format {
    /// The format that a name implies. IGES files have many extensions, so IGES is the default.
    pub fn of(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let ignore_case = true;
        Self::from_str(&extension, ignore_case).unwrap_or(Self::Iges)
    }

    /// Returns `None` for the formats that hold a model.
    pub fn mesh(self) -> Option<MeshFormat> {
        match self {
            Self::Iges | Self::Json => None,
            Self::Stl => Some(MeshFormat::Stl),
            Self::Obj => Some(MeshFormat::Obj),
            Self::Glb => Some(MeshFormat::Glb),
        }
    }
}

/// Makes `--from` or `--to` take these formats, and show them. `file` is "input" or "output".
pub fn offer(flag: Arg, file: &str, names: &'static [&'static str]) -> Arg {
    let parser = PossibleValuesParser::new(names).try_map(|name| Format::from_str(&name, false));
    let help =
        format!("The {file}'s format. By default its name decides, and otherwise it is IGES");
    flag.value_parser(parser).help(help)
}
