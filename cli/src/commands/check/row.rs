//! A finding of `iges check`, in the form that both the text and the JSON are made from.

use iges::EntityId;
use iges::check::{Finding, Severity};
use serde::Serialize;

use crate::failure::Failure;
use crate::input::Source;

/// The fields that are not skipped are keys of the JSON output.
#[derive(Serialize)]
pub struct FindingRow {
    file: String,
    line: Option<usize>,
    entity: Option<EntityId>,
    pub rule: &'static str,
    message: String,
    /// Whether `iges convert --fix` corrects it.
    pub fixable: bool,
    /// Whether it breaks only the letter of the standard, in a way that other programs accept.
    pub formality: bool,
    #[serde(skip)]
    pub severity: Severity,
    /// A description of the rule.
    #[serde(skip)]
    pub summary: &'static str,
    /// The message, with the place in the file that it is about.
    #[serde(skip)]
    pub text: String,
}

impl FindingRow {
    pub fn new(source: &Source<'_>, finding: &Finding) -> Self {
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

    /// The finding for a file that could not be read at all.
    pub fn unreadable(source: &Source<'_>, failure: &Failure) -> Self {
        // The row names the file already, so the message need not.
        let file = source.name();
        let text = failure.to_string();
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
