//! The file that a command reads, and the flags that say how.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use iges::{Encoding, ErrorKind, Model, ReadOptions, Warning, WarningKind};

use crate::failure::Failure;
use crate::format::{Format, MeshFormat};
use crate::output;
use crate::progress::Bar;

/// Losses beyond this many are counted rather than listed, so that they fit on a screen.
const MAX_LISTED_LOSSES: usize = 20;

/// The UTF-8 byte order mark. Some editors start a file with it, and serde_json refuses it.
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

const MESH_ADVICE: &str =
    "only `iges convert` reads STL and OBJ; `iges convert MESH.stl OUT.igs` makes IGES of one";

/// Whether a path is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether a part of the file was lost, or its text is garbled. Even a minor warning may then show
/// what happened to it, so commands print them all.
pub fn is_damaged(model: &Model) -> bool {
    use WarningKind::{DirectoryJunk, HollerithCount, StrayLine, Unreadable};
    let is_garbled = |warning: &Warning| {
        matches!(warning.kind(), HollerithCount | Unreadable | DirectoryJunk | StrayLine)
    };
    !model.losses().is_empty() || model.warnings().iter().any(is_garbled)
}

/// The arguments of a command that reads one file.
#[derive(Args)]
pub struct Input {
    /// The IGES or .json file to read, or - for standard input.
    #[arg(value_name = "FILE", help_heading = None)]
    path: PathBuf,
    #[command(flatten)]
    flags: ReadFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct ReadFlags {
    /// The input's format. By default it is JSON if the name ends in .json, and otherwise IGES.
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    /// Read the intact entities of a damaged file, and list what was lost.
    #[arg(long)]
    recover: bool,
    /// Treat every warning as an error, even the minor ones that only `info` and `check` show.
    #[arg(long)]
    strict: bool,
    /// The encoding of the file's text, such as gbk, shift_jis or windows-1251.
    #[arg(long, value_name = "LABEL")]
    encoding: Option<Encoding>,
    /// Limit how deep entities may nest inside each other, up to 1024 [default: 256].
    #[arg(long, value_name = "LEVELS", value_parser = clap::value_parser!(u16).range(1..=1024))]
    max_depth: Option<u16>,
    /// Limit the expansion of reused parts to this many times the file's size [default: 100].
    #[arg(long, value_name = "TIMES")]
    max_expansion: Option<usize>,
}

impl Input {
    pub fn source(&self) -> Source<'_> {
        self.flags.source(&self.path)
    }
}

impl ReadFlags {
    pub fn source<'a>(&'a self, path: &'a Path) -> Source<'a> {
        Source { path, flags: self }
    }

    pub fn is_strict(&self) -> bool {
        self.strict
    }

    /// Returns the flags with `--recover` on and `--strict` off, to read all that can be read.
    pub fn lenient(self) -> Self {
        Self { recover: true, strict: false, ..self }
    }

    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::new()
            .recover(self.recover)
            .strict(self.strict)
            .encoding(self.encoding.unwrap_or_default());

        if let Some(levels) = self.max_depth {
            options = options.max_depth(levels.into());
        }
        if let Some(times) = self.max_expansion {
            options = options.max_expansion(times);
        }
        options
    }
}

/// One file, and how to read it. Every message about the file starts with its name.
pub struct Source<'a> {
    path: &'a Path,
    flags: &'a ReadFlags,
}

impl Source<'_> {
    pub fn name(&self) -> String {
        if is_standard_stream(self.path) {
            "standard input".to_owned()
        } else {
            self.path.display().to_string()
        }
    }

    /// The file's name without its folder and extension. Standard input has none.
    pub fn file_stem(&self) -> Option<String> {
        let stem = self.path.file_stem().filter(|_| !is_standard_stream(self.path))?;
        Some(stem.to_string_lossy().into_owned())
    }

    /// The mesh format that `--from` or the name gives, if either does. IGES may have any name, so
    /// a file that is named as a mesh but reads as IGES is none.
    pub fn mesh_format(&self) -> Option<MeshFormat> {
        if let Some(format) = self.flags.from {
            return format.mesh();
        }
        let is_iges = || self.path.is_file() && self.read_iges().is_ok();
        Format::of(self.path).mesh().filter(|_| !is_iges())
    }

    pub fn is_strict(&self) -> bool {
        self.flags.is_strict()
    }

    /// Prints a line such as `warning: part.igs: ...` to standard error.
    pub fn note(&self, label: &str, message: impl Display) {
        output::note(label, format_args!("{}: {message}", self.name()));
    }

    /// Returns a function for `map_err`, which turns a library error into a failure of this file.
    pub fn failure(&self) -> impl Fn(iges::Error) -> Failure {
        |error| Failure::from_library(&self.name(), &error)
    }

    /// Makes the failure for a file that the command itself refuses.
    pub fn refusal(&self, reason: impl Display) -> Failure {
        Failure::File(format!("{}: {reason}", self.name()))
    }

    /// Reads the file, and warns where the result may differ from what the sender meant.
    pub fn load(&self) -> Result<Model, Failure> {
        let model = self.read()?;

        let is_damaged = is_damaged(&model);
        for warning in model.warnings() {
            if is_damaged || self.is_doubtful(warning) {
                self.note("warning", warning);
            }
        }
        self.report_losses(&model);
        Ok(model)
    }

    /// Reads the file, and warns of every rule that it breaks.
    pub fn load_with_all_warnings(&self) -> Result<Model, Failure> {
        let model = self.read()?;

        for warning in model.warnings() {
            self.note("warning", warning);
        }
        self.report_losses(&model);
        Ok(model)
    }

    /// Reads the file, and prints no warnings.
    pub fn read(&self) -> Result<Model, Failure> {
        if self.flags.from.and_then(Format::mesh).is_some() {
            return Err(Failure::Usage(MESH_ADVICE.to_owned()));
        }
        match self.flags.from.unwrap_or(Format::of(self.path)) {
            Format::Json => self.read_json(),
            _ => self.read_iges(),
        }
    }

    pub fn read_bytes(&self) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        let result = if is_standard_stream(self.path) {
            io::stdin().lock().read_to_end(&mut bytes)
        } else {
            File::open(self.path).and_then(|mut file| file.read_to_end(&mut bytes))
        };
        result.map_err(|error| Failure::Io(format!("{}: {error}", self.name())))?;
        Ok(bytes)
    }

    fn read_iges(&self) -> Result<Model, Failure> {
        let bar = Bar::new("reading");
        let options = self.flags.options().progress(bar.callback());

        let model = if is_standard_stream(self.path) {
            options.from_reader(io::stdin().lock())
        } else {
            options.from_path(self.path)
        };
        model.map_err(|error| self.reading_failure(error))
    }

    /// Says what to do with a mesh. The library knows STL by its content, but not OBJ.
    fn reading_failure(&self, error: iges::Error) -> Failure {
        let has_mesh_name = matches!(Format::of(self.path), Format::Stl | Format::Obj);
        if error.kind() != ErrorKind::NotIges {
            self.failure()(error)
        } else if has_mesh_name {
            self.refusal(format!("{error}; {MESH_ADVICE}"))
        } else if error.message().contains("STL") {
            self.refusal(format!("{error}; `iges convert --from stl` makes IGES of it"))
        } else {
            self.failure()(error)
        }
    }

    fn read_json(&self) -> Result<Model, Failure> {
        let bytes = self.read_bytes()?;
        let text = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes);
        serde_json::from_slice(text).map_err(|error| self.refusal(error))
    }

    /// Whether a warning means that the file may have been misread. Text that is not ASCII is in
    /// no doubt once the user has named its encoding.
    fn is_doubtful(&self, warning: &Warning) -> bool {
        if warning.kind() == WarningKind::NonAscii && self.flags.encoding.is_some() {
            return false;
        }
        warning.is_doubtful()
    }

    /// Lists the parts of the file that `--recover` passed over.
    fn report_losses(&self, model: &Model) {
        for loss in model.losses().iter().take(MAX_LISTED_LOSSES) {
            self.note("lost", loss);
        }

        let more = model.losses().len().saturating_sub(MAX_LISTED_LOSSES);
        if more > 0 {
            self.note("lost", format!("{more} more, which `iges info --recover --json` lists"));
        }
    }
}
