//! `iges check`

use std::cmp::Reverse;
use std::fmt::Write;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use clap::Args;
use iges::EntityId;
use iges::check::{Finding, Severity};
use serde::Serialize;

use crate::failure::Failure;
use crate::input::{ReadFlags, Source};
use crate::output::{self, printable};

/// How many findings of each rule are shown without `--all`.
const SHOWN: usize = 3;

#[derive(Args)]
pub struct Check {
    /// The IGES or .json files to check, or - for standard input.
    #[arg(value_name = "FILE", required = true)]
    paths: Vec<PathBuf>,
    /// List every finding, not only the first few of each rule.
    #[arg(long)]
    all: bool,
    /// Print every finding as JSON.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: ReadFlags,
}

#[derive(Serialize)]
struct Row {
    file: String,
    line: Option<usize>,
    entity: Option<EntityId>,
    rule: &'static str,
    message: String,
    fixable: bool,
    #[serde(skip)]
    severity: Severity,
    #[serde(skip)]
    summary: &'static str,
    /// The message with its place.
    #[serde(skip)]
    text: String,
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
            let mut rows: Vec<Row> = match source.read() {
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
                print(report(&source.name(), rows, self.all, is_colored).as_bytes())?;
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
            severity: Severity::Error,
            summary: "the file cannot be read at all",
        }
    }

    fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// One file's findings by rule, errors first.
fn report(name: &str, mut rows: Vec<Row>, lists_all: bool, is_colored: bool) -> String {
    let style = |style: Style| if is_colored { style.bold() } else { Style::new() };
    let errors = rows.iter().filter(|row| row.is_error()).count();
    let verdict = match rows.len() - errors {
        0 if errors == 0 => "no findings".to_owned(),
        warnings => format!("{}, {}", counted(errors, "error"), counted(warnings, "warning")),
    };
    let bold = style(Style::new());
    let mut text = format!("{bold}{}{bold:#}: {verdict}\n", printable(name));
    rows.sort_by_key(|row| (Reverse(row.severity), row.rule));
    // Writing to a string cannot fail.
    for group in rows.chunk_by(|a, b| (a.severity, a.rule) == (b.severity, b.rule)) {
        let Row { severity, rule, summary, .. } = group[0];
        let color = if group[0].is_error() { AnsiColor::Red } else { AnsiColor::Yellow };
        let (color, count) = (style(color.on_default()), group.len());
        let _ = writeln!(
            text,
            "  {color}{severity}{color:#} {bold}{rule}{bold:#} ({count}): {summary}"
        );
        let shown = if lists_all { count } else { count.min(SHOWN) };
        for row in &group[..shown] {
            let _ = writeln!(text, "    {}", printable(&row.text));
        }
        if shown < count {
            let _ = writeln!(text, "    and {} more, which --all lists", count - shown);
        }
    }
    if let fixable @ 1.. = rows.iter().filter(|row| row.fixable).count() {
        let _ = writeln!(text, "  `iges convert --fix` mends {fixable} of these");
    }
    text
}
