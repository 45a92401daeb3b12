//! What a check finds.

use std::fmt;

use super::Rule;
use crate::error::{EntityId, Place};

/// How much a [`Finding`] matters. An error compares greater than a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// A rule is broken, or an importer may stumble, but the geometry is clear.
    Warning,
    /// Geometry is wrong, or will be lost.
    Error,
}

/// Prints as `warning` or `error`.
impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// One fault, at one place. It prints as its place and its message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(super) rule: Rule,
    pub(super) severity: Severity,
    pub(super) place: Place,
    pub(super) message: String,
    pub(super) is_fixable: bool,
    pub(super) is_formality: bool,
}

impl Finding {
    /// The rule that is broken.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// How much it matters. One rule may give both: a small gap is a warning, a large one an error.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The entity at fault, unless the fault is the file's as a whole.
    pub fn entity(&self) -> Option<EntityId> {
        self.place.entity
    }

    /// The line of the input, from 1: that of the parameter at fault, or else the entity's first
    /// parameter line. An entity that was not read from a file has none.
    pub fn line(&self) -> Option<usize> {
        self.place.line
    }

    /// What is wrong and what to do, without the place. The wording may change.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether it breaks only the letter of the standard, in a way that real files often do and
    /// receivers ignore, such as a two-digit year or a use flag. An error is never a formality.
    pub fn is_formality(&self) -> bool {
        self.is_formality
    }

    /// Whether [`fix`](super::fix()) corrects it.
    pub fn is_fixable(&self) -> bool {
        self.is_fixable
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.place, self.message)
    }
}

/// All that [`check`](crate::check()) found. It prints as one line for each finding.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Report {
    pub(super) findings: Vec<Finding>,
}

impl Report {
    /// Every finding: first those of the file as a whole, then by entity.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The findings that are errors.
    pub fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.severity == Severity::Error)
    }

    /// The findings that are warnings.
    pub fn warnings(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.severity == Severity::Warning)
    }

    /// Whether any finding is an error.
    pub fn has_errors(&self) -> bool {
        self.errors().next().is_some()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for finding in &self.findings {
            writeln!(f, "{}: {finding} [{}]", finding.severity, finding.rule)?;
        }
        Ok(())
    }
}
