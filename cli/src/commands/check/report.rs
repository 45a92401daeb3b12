//! The text that `iges check` prints for one file.

use std::cmp::Reverse;
use std::fmt::{self, Display};

use anstream::ColorChoice;
use anstyle::{AnsiColor, Style};
use iges::check::Severity;

use super::row::FindingRow;
use crate::output::printable;

/// How many findings of a rule are listed as a sample of them all.
const SAMPLE_SIZE: usize = 3;

/// How much of a file's findings is listed.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// A sample of the errors of each rule, and one of its warnings. Formalities are only counted.
    Brief,
    /// A sample of every rule, even the formalities. In a damaged file, any may point to the cause.
    EachRule,
    /// Every finding.
    All,
}

/// One file's findings, grouped by rule: errors, then warnings, then formalities.
pub struct Report {
    name: String,
    listed: Vec<FindingRow>,
    /// The formalities that are only counted.
    counted_only: Vec<FindingRow>,
    detail: Detail,
    colors: ColorChoice,
}

impl Report {
    pub fn new(
        name: String,
        mut rows: Vec<FindingRow>,
        detail: Detail,
        colors: ColorChoice,
    ) -> Self {
        rows.sort_by_key(group_key);

        let is_only_counted =
            |row: &FindingRow| detail == Detail::Brief && row.formality && !row.is_error();
        let (counted_only, listed) = rows.into_iter().partition(is_only_counted);
        Self { name, listed, counted_only, detail, colors }
    }

    fn rows(&self) -> impl Iterator<Item = &FindingRow> {
        self.listed.iter().chain(&self.counted_only)
    }

    /// A bold style, or none if colors are off. `{style}` turns it on, and `{style:#}` off.
    fn bold(&self, color: Option<AnsiColor>) -> Style {
        if self.colors == ColorChoice::Never {
            return Style::new();
        }
        color.map_or(Style::new(), AnsiColor::on_default).bold()
    }

    fn verdict(&self) -> String {
        if self.rows().next().is_none() {
            return "no findings".to_owned();
        }

        let errors = self.rows().filter(|row| row.is_error()).count();
        let warnings = self.rows().filter(|row| !row.is_error() && !row.formality).count();
        format!(
            "{}, {}",
            pluralize(errors, "error", "errors"),
            pluralize(warnings, "warning", "warnings")
        )
    }

    /// Writes a heading and a sample for findings of one rule and severity. There must be some.
    fn write_group(&self, f: &mut fmt::Formatter<'_>, group: &[FindingRow]) -> fmt::Result {
        let first @ FindingRow { rule, summary, .. } = &group[0];
        let (label, color) = if first.is_error() {
            ("error", Some(AnsiColor::Red))
        } else if first.formality {
            ("formality", None)
        } else {
            ("warning", Some(AnsiColor::Yellow))
        };
        let color = self.bold(color);
        let bold = self.bold(None);
        let count = group.len();
        writeln!(f, "  {color}{label}{color:#} {bold}{rule}{bold:#} ({count}): {summary}")?;

        if self.detail == Detail::Brief && !first.is_error() {
            return writeln!(f, "    {}", printable(&first.text));
        }

        let listed = if self.detail == Detail::All { count } else { count.min(SAMPLE_SIZE) };
        for row in &group[..listed] {
            writeln!(f, "    {}", printable(&row.text))?;
        }
        if listed < count {
            writeln!(f, "    and {} more, which --all lists", count - listed)?;
        }
        Ok(())
    }

    fn write_formalities(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.counted_only.is_empty() {
            return Ok(());
        }
        let mut rules: Vec<&str> = self.counted_only.iter().map(|row| row.rule).collect();
        rules.dedup();
        let count = pluralize(self.counted_only.len(), "formality", "formalities");
        writeln!(f, "  {count}, which --all lists: {}", rules.join(", "))
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bold = self.bold(None);
        writeln!(f, "{bold}{}{bold:#}: {}", printable(&self.name), self.verdict())?;

        for group in self.listed.chunk_by(|a, b| group_key(a) == group_key(b)) {
            self.write_group(f, group)?;
        }
        self.write_formalities(f)?;

        let fixable = self.rows().filter(|row| row.fixable).count();
        if fixable > 0 {
            writeln!(f, "  `iges convert --fix` mends {fixable} of these")?;
        }
        Ok(())
    }
}

/// Findings with equal keys form a group, and the groups are printed in the order of their keys.
fn group_key(row: &FindingRow) -> (Reverse<Severity>, bool, &'static str) {
    (Reverse(row.severity), row.formality, row.rule)
}

fn pluralize(count: usize, singular: &str, plural: &str) -> String {
    format!("{count} {}", if count == 1 { singular } else { plural })
}
