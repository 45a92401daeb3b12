//! Reports on many files, for the tests that count how many of them pass.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Mutex;

use serde_json::Value;

use crate::judges;
use crate::support::*;

/// The rows of the files that Open CASCADE sews into valid solids, whose figures can be trusted.
pub fn sound_rows() -> Vec<Row> {
    let mut rows = judges::table("corpus/sewing.tsv");
    rows.retain(|row| row["state"] == "sound");
    assert_eq!(rows.len(), 92);
    rows
}

/// A report for each file, by its name in the corpus, or the error of the command.
pub type Reports = BTreeMap<String, Result<Value, String>>;

/// Calls `report` once for each distinct file, with its path and a scratch folder.
pub fn reports(
    mut names: Vec<String>,
    report: impl Fn(&Path, &Path) -> Result<Value, String> + Sync,
) -> Reports {
    names.sort();
    names.dedup();
    names.sort_by_cached_key(|name| std::cmp::Reverse(size(name)));

    let reports = Mutex::new(Reports::new());
    judges::faults_of(&names, |name, folder| {
        let outcome = report(&path(name), folder);
        reports.lock().unwrap().insert(name.clone(), outcome);
        Ok(())
    });
    reports.into_inner().unwrap()
}

pub fn names(rows: &[Row]) -> Vec<String> {
    rows.iter().map(|row| row["file"].clone()).collect()
}

/// Prints and returns the faults that `check` finds in the reports of the rows.
pub fn misses(
    rows: &[Row],
    reports: &Reports,
    check: impl Fn(&Row, &Value) -> Result<(), String>,
) -> Vec<String> {
    let mut misses = Vec::new();
    for row in rows {
        let report = reports[&row["file"]].as_ref().map_err(String::clone);
        if let Err(fault) = report.and_then(|report| check(row, report)) {
            misses.push(format!("{}: {}", row["file"], fault.trim_end()));
        }
    }
    println!("{}\n{} of {} pass", misses.join("\n"), rows.len() - misses.len(), rows.len());
    misses
}
