use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::judges;

pub type Row = HashMap<String, String>;

pub fn iges(arguments: &[&str], files: &[&Path]) -> Result<Vec<u8>, String> {
    let mut command = judges::command(env!("CARGO_BIN_EXE_iges"));
    let output =
        command.env("SOURCE_DATE_EPOCH", "0").args(arguments).args(files).output().unwrap();
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into_owned())
    }
}

pub fn json(arguments: &[&str], file: &Path) -> Result<Value, String> {
    Ok(serde_json::from_slice(&iges(&[arguments, &["--json"]].concat(), &[file])?).unwrap())
}

pub fn require(holds: bool, fault: impl ToString) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_string()) }
}

/// The rows of the manifest that `picks`, of which there must be `count`. The largest file comes
/// first, so that no core is left with it at the end.
pub fn rows(count: usize, picks: impl Fn(&Row) -> bool) -> Vec<Row> {
    let mut rows = judges::table("corpus/manifest.tsv");
    rows.retain(picks);
    assert_eq!(rows.len(), count);
    rows.sort_by_cached_key(|row| Reverse(size(&row["file"])));
    rows
}

pub fn number(row: &Row, key: &str) -> f64 {
    row[key].parse().unwrap_or(0.0)
}

/// Where the corpus has the file of this name.
pub fn path(name: &str) -> PathBuf {
    judges::shared("corpus").join(name)
}

/// The size of the file of this name, in bytes.
pub fn size(name: &str) -> u64 {
    std::fs::metadata(path(name)).unwrap().len()
}

/// Runs `check` on each file, with a scratch folder, on all cores, and lists every fault.
pub fn each_file(rows: &[Row], check: impl Fn(&Row, &Path, &Path) -> Result<(), String> + Sync) {
    let faults = judges::faults_of(rows, |row, folder| {
        check(row, &path(&row["file"]), folder).map_err(|fault| format!("{}: {fault}", row["file"]))
    });
    assert!(!rows.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}
