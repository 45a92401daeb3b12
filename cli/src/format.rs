//! The formats that `--from` and `--to` name.

use std::fmt::{self, Display};
use std::path::Path;

use clap::ValueEnum;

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

impl Format {
    /// The format that a name implies. IGES files have many extensions, so IGES is the default.
    pub fn of(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let ignore_case = true;
        Self::from_str(&extension, ignore_case).unwrap_or(Self::Iges)
    }

    pub fn is_mesh(self) -> bool {
        !matches!(self, Self::Iges | Self::Json)
    }
}

impl Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Iges => "IGES",
            Self::Json => "JSON",
            Self::Stl => "STL",
            Self::Obj => "OBJ",
            Self::Glb => "glTF",
        })
    }
}
