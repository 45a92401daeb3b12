//! The file that a command reads, and the flags that say how.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use iges::{Encoding, Model, ReadOptions, Warning, WarningKind};

use crate::failure::Failure;
use crate::output;
use crate::progress::Bar;

/// Losses beyond this many are counted rather than listed.
const LISTED_LOSSES: usize = 20;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Iges,
    Json,
}

impl Format {
    pub fn of(path: &Path) -> Self {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")) {
            Self::Json
        } else {
            Self::Iges
        }
    }
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether a part of the file was lost, or its text is garbled. Any oddity may then be the clue to
/// what happened, so none is kept back.
pub fn is_damaged(model: &Model) -> bool {
    use WarningKind::{DirectoryJunk, HollerithCount, StrayLine, Unreadable};
    let is_garbled = |warning: &Warning| {
        matches!(warning.kind(), HollerithCount | Unreadable | DirectoryJunk | StrayLine)
    };
    !model.losses().is_empty() || model.warnings().iter().any(is_garbled)
}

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
    /// The input's format, where its name does not end in .json or .igs.
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    /// Read every whole entity of a damaged file, and list what was lost.
    #[arg(long)]
    recover: bool,
    /// Treat each warning as an error, with those that only `info` and `check` show.
    #[arg(long)]
    strict: bool,
    /// The encoding of the file's text, such as gbk, shift_jis or windows-1251.
    #[arg(long, value_name = "LABEL")]
    encoding: Option<Encoding>,
    /// How deep entities may nest, up to 1024 [default: 256].
    #[arg(long, value_name = "LEVELS", value_parser = clap::value_parser!(u16).range(1..=1024))]
    max_depth: Option<u16>,
    /// How many times its own size instances may multiply a file to [default: 100].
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

    /// The flags for reading all that can be read, and whether `--strict` was among them.
    pub fn lenient(self) -> (Self, bool) {
        (Self { recover: true, strict: false, ..self }, self.strict)
    }
}

/// One file, and how to read it.
pub struct Source<'a> {
    path: &'a Path,
    flags: &'a ReadFlags,
}

impl Source<'_> {
    /// Turns a library error into a failure that names this file.
    pub fn fault(&self) -> impl Fn(iges::Error) -> Failure {
        |error| Failure::about(&self.name(), &error)
    }

    /// Reads the file, and warns where the result may differ from what the sender meant.
    pub fn load(&self) -> Result<Model, Failure> {
        let model = self.read()?;
        let is_damaged = is_damaged(&model);
        self.report(&model, |warning| is_damaged || self.is_doubtful(warning));
        Ok(model)
    }

    /// Reads the file, and warns of every rule that it breaks.
    pub fn load_with_all_warnings(&self) -> Result<Model, Failure> {
        self.read().inspect(|model| self.report(model, |_| true))
    }

    /// An encoding that the user has named is no guess.
    fn is_doubtful(&self, warning: &Warning) -> bool {
        let is_settled = warning.kind() == WarningKind::NonAscii && self.flags.encoding.is_some();
        warning.is_doubtful() && !is_settled
    }

    pub fn is_strict(&self) -> bool {
        self.flags.strict
    }

    pub fn name(&self) -> String {
        if is_standard_stream(self.path) {
            "standard input".to_owned()
        } else {
            self.path.display().to_string()
        }
    }

    pub fn read(&self) -> Result<Model, Failure> {
        let bar = Bar::new("reading");
        let mut options = ReadOptions::new()
            .progress(bar.callback())
            .recover(self.flags.recover)
            .strict(self.flags.strict)
            .encoding(self.flags.encoding.unwrap_or_default());
        if let Some(levels) = self.flags.max_depth {
            options = options.max_depth(levels.into());
        }
        if let Some(times) = self.flags.max_expansion {
            options = options.max_expansion(times);
        }
        let model =
            match (self.flags.from.unwrap_or(Format::of(self.path)), is_standard_stream(self.path))
            {
                (Format::Json, true) => return self.read_json(io::stdin().lock()),
                (Format::Json, false) => {
                    let file = File::open(self.path)
                        .map_err(|error| Failure::Io(format!("{}: {error}", self.name())))?;
                    return self.read_json(BufReader::new(file));
                }
                (Format::Iges, true) => options.from_reader(io::stdin().lock()),
                (Format::Iges, false) => options.from_path(self.path),
            };
        model.map_err(self.fault())
    }

    fn read_json(&self, mut reader: impl BufRead) -> Result<Model, Failure> {
        let mut bytes = Vec::new();
        reader
            .read_to_end(&mut bytes)
            .map_err(|error| Failure::Io(format!("{}: {error}", self.name())))?;
        let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        serde_json::from_slice(text)
            .map_err(|error| Failure::File(format!("{}: {error}", self.name())))
    }

    fn report(&self, model: &Model, is_shown: impl Fn(&Warning) -> bool) {
        let name = self.name();
        for warning in model.warnings().iter().filter(|warning| is_shown(warning)) {
            output::note("warning", &format_args!("{name}: {warning}"));
        }
        for loss in model.losses().iter().take(LISTED_LOSSES) {
            output::note("lost", &format_args!("{name}: {loss}"));
        }
        if let Some(more @ 1..) = model.losses().len().checked_sub(LISTED_LOSSES) {
            output::note(
                "lost",
                &format_args!("{name}: {more} more, which `iges info --recover --json` lists"),
            );
        }
    }
}
