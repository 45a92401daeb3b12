use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::judges;

pub type Row = HashMap<String, String>;

pub fn iges(arguments: &[&str], files: &[&Path]) -> Result<Vec<u8>, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iges"));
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

/// The rows of the manifest that `picks`, of which there must be `count`.
pub fn rows(count: usize, picks: impl Fn(&Row) -> bool) -> Vec<Row> {
    let rows: Vec<Row> = judges::table("corpus/manifest.tsv").into_iter().filter(picks).collect();
    assert_eq!(rows.len(), count);
    rows
}

/// Runs `check` on each file, with a scratch folder, on all cores, and lists every fault.
pub fn each_file(rows: &[Row], check: impl Fn(&Row, &Path, &Path) -> Result<(), String> + Sync) {
    let faults = judges::faults_of(rows, |row, folder| {
        check(row, &judges::shared("corpus").join(&row["file"]), folder)
            .map_err(|fault| format!("{}: {fault}", row["file"]))
    });
    assert!(!rows.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}
