//! The flags that say how a command writes its model.

use std::path::Path;

use clap::Args;
use iges::{LineEnding, Model, WriteOptions};

use crate::failure::Failure;
use crate::input::{Format, is_standard_stream};
use crate::output;
use crate::progress::Bar;

#[derive(Args)]
#[command(next_help_heading = "Writing")]
pub struct WriteFlags {
    /// The output's format, where its name does not end in .json or .igs.
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// End lines with a carriage return and a line feed.
    #[arg(long)]
    crlf: bool,
    /// Write the Compressed ASCII form.
    #[arg(long)]
    compressed: bool,
    /// The parameter and record delimiters, such as ',;'.
    #[arg(long, value_name = "PAIR", value_parser = delimiters)]
    delimiters: Option<(char, char)>,
    /// Refuse text that is not ASCII.
    #[arg(long)]
    ascii_only: bool,
}

fn delimiters(pair: &str) -> Result<(char, char), String> {
    let [parameter, record] = pair.chars().collect::<Vec<char>>()[..] else {
        return Err("expected two characters, such as ',;'".to_owned());
    };
    // The library owns the rule, and applies it when it writes.
    let trial = WriteOptions::new().delimiters(parameter, record).to_vec(&Model::default());
    trial.map(|_| (parameter, record)).map_err(|error| error.to_string())
}

pub struct Destination<'a> {
    path: &'a Path,
    /// `None` for JSON.
    options: Option<WriteOptions>,
}

impl WriteFlags {
    /// Refuses flags that do not suit the format, before any work is done.
    pub fn destination<'a>(&self, path: &'a Path) -> Result<Destination<'a>, Failure> {
        if self.to.unwrap_or(Format::of(path)) == Format::Json {
            if self.crlf || self.compressed || self.ascii_only || self.delimiters.is_some() {
                return Err(Failure::Usage(
                    "--crlf, --compressed, --delimiters and --ascii-only apply only to IGES output"
                        .to_owned(),
                ));
            }
            return Ok(Destination { path, options: None });
        }
        let mut options = WriteOptions::new()
            .line_ending(if self.crlf { LineEnding::CrLf } else { LineEnding::Lf })
            .compressed(self.compressed)
            .ascii_only(self.ascii_only);
        if let Some((parameter, record)) = self.delimiters {
            options = options.delimiters(parameter, record);
        }
        Ok(Destination { path, options: Some(options) })
    }
}

impl Destination<'_> {
    /// `source` names the input, which is at fault if the model is refused.
    pub fn write(self, model: &Model, source: &str) -> Result<(), Failure> {
        let bytes = match self.options {
            None => output::json(model)?,
            Some(options) => {
                let bar = Bar::new("writing");
                let bytes = options.progress(bar.callback()).to_vec(model);
                bytes.map_err(|error| Failure::about(source, &error))?
            }
        };
        save(self.path, &bytes)
    }
}

/// Writes a file whole or not at all, or else to standard output.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if is_standard_stream(path) {
        return output::print(bytes);
    }
    iges::__private::replace_file(path, bytes).map_err(|error| Failure::about("", &error))
}
