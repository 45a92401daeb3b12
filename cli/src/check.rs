//! `iges check`

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use clap::Args;
use iges::EntityId;
use iges::check::{Finding, Severity};
use serde::Serialize;

use crate::check_report::{Detail, Report};
use crate::failure::Failure;
use crate::input::{ReadFlags, Source, is_damaged};
use crate::output;

#[derive(Args)]
pub struct Check {
    /// The IGES or .json files to check, or - for standard input.
    #[arg(value_name = "FILE", required = true)]
    paths: Vec<PathBuf>,
    /// List every finding, with the formalities, and not only the first of each rule.
    #[arg(long)]
    all: bool,
    /// Print every finding as JSON.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: ReadFlags,
}

/// One finding.
#[derive(Serialize)]
pub struct Row {
    file: String,
    line: Option<usize>,
    entity: Option<EntityId>,
    pub rule: &'static str,
    message: String,
    pub fixable: bool,
    pub formality: bool,
    #[serde(skip)]
    pub severity: Severity,
    #[serde(skip)]
    pub summary: &'static str,
    /// The message with its place.
    #[serde(skip)]
    pub text: String,
}

#[derive(Default, Serialize)]
struct Document {
    errors: Vec<Row>,
    warnings: Vec<Row>,
}

impl Check {
    pub fn run(self) -> Result<ExitCode, Failure> {
        let (flags, is_strict) = self.flags.lenient();
        let is_colored = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        let (mut document, mut status) = (Document::default(), 0);
        for path in &self.paths {
            let source = flags.source(path);
            let outcome = source.read();
            let detail = match &outcome {
                _ if self.all => Detail::All,
                Ok(model) if is_damaged(model) => Detail::EachRule,
                _ => Detail::Brief,
            };
            let mut rows: Vec<Row> = match outcome {
                Ok(model) => {
                    let report = iges::check(&model);
                    report.findings().iter().map(|finding| Row::new(&source, finding)).collect()
                }
                Err(failure) => {
                    if !matches!(failure, Failure::File(_)) {
                        output::note("error", &failure);
                        status = 2;
                    }
                    vec![Row::unreadable(&source, &failure)]
                }
            };
            if is_strict {
                rows.iter_mut().for_each(|row| row.severity = Severity::Error);
            }
            status = status.max(rows.iter().any(Row::is_error).into());
            if self.json {
                let (errors, warnings): (Vec<Row>, Vec<Row>) =
                    rows.into_iter().partition(Row::is_error);
                document.errors.extend(errors);
                document.warnings.extend(warnings);
            } else {
                print(Report::new(source.name(), rows, detail, is_colored).to_string().as_bytes())?;
            }
        }
        if self.json {
            print(&output::json(&document)?)?;
        }
        Ok(ExitCode::from(status))
    }
}

/// The exit status is the verdict, so a reader that stops early must not change it.
fn print(bytes: &[u8]) -> Result<(), Failure> {
    match output::print(bytes) {
        Err(Failure::ClosedPipe) => Ok(()),
        outcome => outcome,
    }
}

impl Row {
    fn new(source: &Source<'_>, finding: &Finding) -> Self {
        Self {
            file: source.name(),
            line: finding.line(),
            entity: finding.entity(),
            rule: finding.rule().name(),
            message: finding.message().to_owned(),
            fixable: finding.is_fixable(),
            formality: finding.is_formality(),
            severity: finding.severity(),
            summary: finding.rule().summary(),
            text: finding.to_string(),
        }
    }

    fn unreadable(source: &Source<'_>, failure: &Failure) -> Self {
        let (file, text) = (source.name(), failure.to_string());
        let message = text.strip_prefix(&format!("{file}: ")).unwrap_or(&text).to_owned();
        Self {
            file,
            line: None,
            entity: None,
            rule: "unreadable-file",
            text: message.clone(),
            message,
            fixable: false,
            formality: false,
            severity: Severity::Error,
            summary: "the file cannot be read at all",
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
