//! Every real file of the corpus, through the command, with `iges-compare` as the judge.

#[path = "../../tests/common/judges.rs"]
mod judges;

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

type Row = HashMap<String, String>;

fn iges(arguments: &[&str], files: &[&Path]) -> Result<Vec<u8>, String> {
    let output =
        Command::new(env!("CARGO_BIN_EXE_iges")).args(arguments).args(files).output().unwrap();
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into_owned())
    }
}

fn info(flags: &[&str], file: &Path) -> Result<Value, String> {
    Ok(serde_json::from_slice(&iges(&[&["info", "--json"], flags].concat(), &[file])?).unwrap())
}

fn require(holds: bool, fault: impl ToString) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_string()) }
}

/// Runs `check` on each file in `state`, with a scratch folder, and lists every fault.
fn each_file(state: &str, count: usize, check: impl Fn(&Row, &Path, &Path) -> Result<(), String>) {
    let rows: Vec<Row> = judges::table("corpus/manifest.tsv")
        .into_iter()
        .filter(|row| row["state"] == state)
        .collect();
    assert_eq!(rows.len(), count);
    let folder = tempfile::tempdir().unwrap();
    let fault = |row: &Row| {
        let outcome = check(row, &judges::shared("corpus").join(&row["file"]), folder.path());
        outcome.err().map(|fault| format!("{}: {fault}", row["file"]))
    };
    let faults: Vec<String> = rows.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the shared folder"]
fn a_rewrite_is_exact_loses_nothing_and_is_stable() {
    each_file("ordinary", 353, |_, file, folder| {
        let out = folder.join("out.igs");
        iges(&["convert"], &[file, &out])?;
        judges::compare(&[&out, file])?;
        require(
            iges(&["convert"], &[&out, Path::new("-")])? == std::fs::read(&out).unwrap(),
            "a second rewrite differs",
        )
    });
}

#[test]
#[ignore = "needs the shared folder"]
fn every_entity_is_typed_and_json_loses_nothing() {
    each_file("ordinary", 353, |row, file, folder| {
        let summary = info(&[], file)?;
        require(summary["untyped"] == 0 || row["occt_fails"] != "0", &summary["misfits"][0])?;
        let [json, out] = ["out.json", "out.igs"].map(|name| folder.join(name));
        iges(&["convert"], &[file, &json])?;
        iges(&["convert"], &[&json, &out])?;
        judges::compare(&[&out, file])
    });
}

#[test]
#[ignore = "needs the shared folder"]
fn damage_is_named_and_recovery_yields_the_entities() {
    each_file("damaged", 3, |row, file, _| {
        let names_damage = |warning: &Value| {
            ["hollerith-count", "unreadable"].iter().any(|rule| warning["rule"] == *rule)
        };
        let summary = info(&["--recover"], file)?;
        require(
            summary["warnings"].as_array().unwrap().iter().any(names_damage),
            &summary["warnings"],
        )?;
        require(
            summary["entities"].as_u64() == row["entities"].parse().ok() && summary["untyped"] == 0,
            &summary,
        )
    });
}
