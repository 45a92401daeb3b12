//! Sound files draw no warning, and damaged ones do.

use std::process::Output;

use crate::judges;
use crate::support::*;

fn run(arguments: &[&str], row: &Row) -> Output {
    let file = path(&row["file"]);
    judges::command(env!("CARGO_BIN_EXE_iges")).args(arguments).arg(file).output().unwrap()
}

#[test]
#[ignore = "needs the shared folder"]
fn nearly_all_sound_files_are_listed_in_silence_and_checked_in_a_few_lines() {
    let sound = rows(311, |row| row["valid"] == "y" && row["occt_fails"] == "0");
    let noisy = judges::faults_of(&sound, |row, _| {
        let check = run(&["check"], row);
        let lines = String::from_utf8_lossy(&check.stdout).lines().count();
        let is_short = !check.status.success() || lines <= 12;
        require(is_short && run(&["list"], row).stderr.is_empty(), &row["file"])
    });
    assert!(100 * noisy.len() <= 8 * sound.len(), "{}", noisy.join("\n"));
}

#[test]
#[ignore = "needs the shared folder"]
fn a_damaged_file_has_nothing_left_unsaid() {
    each_file(&rows(3, |row| row["state"] == "damaged"), |row, file, _| {
        let [brief, all] = [&["check"][..], &["check", "--all"]].map(|arguments| {
            let report = String::from_utf8_lossy(&run(arguments, row).stdout).into_owned();
            let headings = report.lines().filter(|line| !line.starts_with("    "));
            headings.map(str::to_owned).collect::<Vec<String>>()
        });
        require(brief == all && brief.len() > 2, format!("{brief:?}, against {all:?}"))?;

        let warnings = json(&["info"], file)?["warnings"].as_array().unwrap().len();
        let said = String::from_utf8_lossy(&run(&["list"], row).stderr).into_owned();
        require(warnings > 0 && said.lines().count() == warnings, said)
    });
}
