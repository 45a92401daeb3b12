//! The text that `iges check` prints for one file.

use std::cmp::Reverse;
use std::fmt::{self, Display};

use anstyle::{AnsiColor, Style};

use crate::check::Row;
use crate::output::printable;

/// How many findings of each rule are listed, where there is a reason to list more than one.
const A_FEW: usize = 3;

/// How much of a file's findings is listed.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// A few errors and one warning of each rule. Formalities are only counted.
    Brief,
    /// A few findings of each rule, whatever their weight.
    EachRule,
    All,
}

/// One file's findings by rule: errors, then what a receiver may notice, then formalities.
pub struct Report {
    name: String,
    listed: Vec<Row>,
    /// The formalities that are only counted.
    summed: Vec<Row>,
    detail: Detail,
    is_colored: bool,
}

impl Report {
    pub fn new(name: String, mut rows: Vec<Row>, detail: Detail, is_colored: bool) -> Self {
        rows.sort_by_key(|row| (Reverse(row.severity), row.formality, row.rule));
        let is_summed = |row: &Row| detail == Detail::Brief && row.formality && !row.is_error();
        let (summed, listed) = rows.into_iter().partition(is_summed);
        Self { name, listed, summed, detail, is_colored }
    }

    fn rows(&self) -> impl Iterator<Item = &Row> {
        self.listed.iter().chain(&self.summed)
    }

    fn bold(&self, color: Option<AnsiColor>) -> Style {
        let style = color.map_or(Style::new(), AnsiColor::on_default);
        if self.is_colored { style.bold() } else { Style::new() }
    }

    fn verdict(&self) -> String {
        let errors = self.rows().filter(|row| row.is_error()).count();
        let warnings = self.rows().filter(|row| !row.is_error() && !row.formality).count();
        if self.rows().next().is_none() {
            return "no findings".to_owned();
        }
        format!(
            "{}, {}",
            counted(errors, "error", "errors"),
            counted(warnings, "warning", "warnings")
        )
    }

    /// Findings of one rule and weight.
    fn write_group(&self, f: &mut fmt::Formatter<'_>, group: &[Row]) -> fmt::Result {
        let first @ Row { rule, summary, .. } = &group[0];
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
        let listed = if self.detail == Detail::All { count } else { count.min(A_FEW) };
        for row in &group[..listed] {
            writeln!(f, "    {}", printable(&row.text))?;
        }
        if listed < count {
            writeln!(f, "    and {} more, which --all lists", count - listed)?;
        }
        Ok(())
    }

    fn write_formalities(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.summed.is_empty() {
            return Ok(());
        }
        let mut rules: Vec<&str> = self.summed.iter().map(|row| row.rule).collect();
        rules.dedup();
        let count = counted(self.summed.len(), "formality", "formalities");
        writeln!(f, "  {count}, which --all lists: {}", rules.join(", "))
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bold = self.bold(None);
        writeln!(f, "{bold}{}{bold:#}: {}", printable(&self.name), self.verdict())?;

        let heading = |row: &Row| (row.severity, row.formality, row.rule);
        for group in self.listed.chunk_by(|a, b| heading(a) == heading(b)) {
            self.write_group(f, group)?;
        }
        self.write_formalities(f)?;
        if let fixable @ 1.. = self.rows().filter(|row| row.fixable).count() {
            writeln!(f, "  `iges convert --fix` mends {fixable} of these")?;
        }
        Ok(())
    }
}

fn counted(count: usize, singular: &str, plural: &str) -> String {
    format!("{count} {}", if count == 1 { singular } else { plural })
}
