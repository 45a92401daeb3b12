//! `iges convert`

use std::path::PathBuf;

use clap::Args;
use iges::{LineEnding, Model, WriteOptions};

use crate::failure::Failure;
use crate::input::{Format, Input, is_standard_stream};
use crate::output;
use crate::progress::Bar;

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    input: Input,
    /// The IGES or .json file to write, or - for standard output. It appears whole or not at all.
    #[arg(value_name = "OUT")]
    out: PathBuf,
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

impl Convert {
    pub fn run(self) -> Result<(), Failure> {
        let format = self.to.unwrap_or(Format::of(&self.out));
        if format == Format::Json
            && (self.crlf || self.compressed || self.ascii_only || self.delimiters.is_some())
        {
            return Err(Failure::Usage(
                "--crlf, --compressed, --delimiters and --ascii-only apply only to IGES output"
                    .to_owned(),
            ));
        }
        let model = self.input.read()?;
        self.input.report(&model);
        let bytes = match format {
            Format::Json => output::json(&model)?,
            Format::Iges => {
                let bar = Bar::new("writing");
                self.options()
                    .progress(bar.callback())
                    .to_vec(&model)
                    .map_err(|error| Failure::about(&self.input.name(), &error))?
            }
        };
        if is_standard_stream(&self.out) {
            return output::print(&bytes);
        }
        iges::__private::replace_file(&self.out, &bytes)
            .map_err(|error| Failure::about(&self.input.name(), &error))
    }

    fn options(&self) -> WriteOptions {
        let line_ending = if self.crlf { LineEnding::CrLf } else { LineEnding::Lf };
        let options = WriteOptions::new()
            .line_ending(line_ending)
            .compressed(self.compressed)
            .ascii_only(self.ascii_only);
        match self.delimiters {
            Some((parameter, record)) => options.delimiters(parameter, record),
            None => options,
        }
    }
}
