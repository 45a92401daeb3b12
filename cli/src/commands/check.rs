//! `iges check` runs the library's checks on each file, and gives its verdict as the exit status.

mod report;
mod row;

use std::io;
use std::path::PathBuf;

use anstream::AutoStream;
use clap::Args;
use iges::check::Severity;
use serde::Serialize;

use crate::failure::{Failure, Status};
use crate::input::{ReadFlags, Source, is_damaged};
use crate::output;
use report::{Detail, Report};
use row::FindingRow;

#[derive(Args)]
pub struct Check {
    /// The IGES or .json files to check, or - for standard input.
    #[arg(value_name = "FILE", required = true)]
    paths: Vec<PathBuf>,
    /// List every finding, even harmless formalities, instead of a sample for each rule.
    #[arg(long)]
    all: bool,
    /// Print every finding as JSON.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: ReadFlags,
}

/// The output of `--json`, for all the files together.
#[derive(Default, Serialize)]
struct Document {
    errors: Vec<FindingRow>,
    warnings: Vec<FindingRow>,
}

impl Document {
    fn add(&mut self, row: FindingRow) {
        if row.is_error() {
            self.errors.push(row);
        } else {
            self.warnings.push(row);
        }
    }
}

impl Check {
    pub fn run(self) -> Result<Status, Failure> {
        // To find all that is wrong, reading must not stop at the first problem. So `--strict`
        // applies to the findings instead.
        let is_strict = self.flags.is_strict();
        let flags = self.flags.lenient();
        let colors = AutoStream::choice(&io::stdout());

        let mut document = Document::default();
        let mut status = Status::Success;

        for path in &self.paths {
            let source = flags.source(path);
            let mut outcome = Outcome::of(&source);
            if is_strict {
                outcome.make_warnings_errors();
            }
            status = status.max(outcome.status());

            if self.json {
                for row in outcome.rows {
                    document.add(row);
                }
            } else {
                let detail = if self.all { Detail::All } else { outcome.default_detail() };
                let report = Report::new(source.name(), outcome.rows, detail, colors);
                ignore_closed_pipe(output::print(report.to_string().as_bytes()))?;
            }
        }

        if self.json {
            ignore_closed_pipe(output::print_json(&document))?;
        }
        Ok(status)
    }
}

/// The exit status is the verdict, so a reader that stops early must not change it.
fn ignore_closed_pipe(result: Result<(), Failure>) -> Result<(), Failure> {
    match result {
        Err(Failure::ClosedPipe) => Ok(()),
        result => result,
    }
}

/// The result of checking one file.
struct Outcome {
    rows: Vec<FindingRow>,
    is_damaged: bool,
    has_io_error: bool,
}

impl Outcome {
    /// Reads and checks a file. One that cannot be read has a single finding, which says why.
    fn of(source: &Source<'_>) -> Self {
        match source.read() {
            Ok(model) => {
                let report = iges::check(&model);
                let findings = report.findings().iter();
                let rows = findings.map(|finding| FindingRow::new(source, finding)).collect();
                Self { rows, is_damaged: is_damaged(&model), has_io_error: false }
            }
            Err(failure) => {
                let has_io_error = !matches!(failure, Failure::File(_));
                if has_io_error {
                    output::note("error", &failure);
                }
                let rows = vec![FindingRow::unreadable(source, &failure)];
                Self { rows, is_damaged: false, has_io_error }
            }
        }
    }

    fn make_warnings_errors(&mut self) {
        for row in &mut self.rows {
            row.severity = Severity::Error;
        }
    }

    fn status(&self) -> Status {
        if self.has_io_error {
            Status::UsageOrIo
        } else if self.rows.iter().any(FindingRow::is_error) {
            Status::BadFile
        } else {
            Status::Success
        }
    }

    fn default_detail(&self) -> Detail {
        if self.is_damaged { Detail::EachRule } else { Detail::Brief }
    }
}
