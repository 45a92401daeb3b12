//! Open CASCADE's sewing, as `sewing.tsv` records it, judges ours. It also judges what we write.
//!
//! The counts are over the whole corpus, so no large file is left out. Each test prints its misses,
//! which `--nocapture` shows.

use std::sync::LazyLock;

use serde_json::Value;

use crate::judges;
use crate::reports::*;
use crate::support::*;

/// How far a volume may be from Open CASCADE's, as a fraction of it.
const VOLUME_PRECISION: f64 = 5e-3;

/// How far a center of mass may be from Open CASCADE's, as a fraction of the diagonal.
const CENTER_PRECISION: f64 = 2e-3;

const IMPELLER: &str = "pyvista+pyiges/impeller.igs";

fn rows_without_solids() -> Vec<Row> {
    rows(187, |row| {
        row["state"] == "ordinary" && number(row, "solids") == 0.0 && number(row, "faces") > 0.0
    })
}

/// What `measure --sew` says.
static MEASURED: LazyLock<Reports> = LazyLock::new(|| {
    let all = [names(&sound_rows()), names(&rows_without_solids())].concat();
    reports(all, |file, _| json(&["measure", "--sew"], file))
});

/// What Open CASCADE says of the output of `convert --mode brep --sew`.
static JUDGED: LazyLock<Reports> = LazyLock::new(|| {
    let all = [names(&sound_rows()), vec![IMPELLER.to_owned()]].concat();
    reports(all, |file, folder| {
        let out = folder.join("sewn.igs");
        iges(&["convert", "--mode", "brep", "--sew"], &[file, &out])?;
        Ok(judges::open_cascade("shapes", &out))
    })
});

fn require_closed(measured: &Value) -> Result<(), String> {
    let open_edges = &measured["open_edges"];
    let solids = &measured["solids"];
    require(*open_edges == 0 && *solids != 0, format!("{open_edges} open edges, {solids} solids"))
}

fn require_volume(report: &Value, expected: f64) -> Result<(), String> {
    let volume = report["volume"].as_f64().unwrap_or(f64::NAN);
    require(
        (volume - expected).abs() <= VOLUME_PRECISION * expected.abs(),
        format!("the volume is {volume}, not {expected}"),
    )
}

fn require_center(measured: &Value, row: &Row) -> Result<(), String> {
    let center: [f64; 3] = serde_json::from_value(measured["center"].clone())
        .map_err(|_| "there is no center".to_owned())?;
    let expected = row["center"].split(' ').map(|value| value.parse::<f64>().unwrap());
    let squares = expected.zip(center).map(|(theirs, ours)| (theirs - ours).powi(2));
    require(
        squares.sum::<f64>().sqrt() <= CENTER_PRECISION * number(row, "diagonal"),
        format!("the center is {center:?}, not {}", row["center"]),
    )
}

#[test]
#[ignore = "needs the shared folder"]
fn sound_files_close_with_their_volume_and_center() {
    let rows = sound_rows();
    let misses = misses(&rows, &MEASURED, |row, measured| {
        require_closed(measured)?;
        require_volume(measured, number(row, "volume"))?;
        require_center(measured, row)
    });
    assert!(100 * misses.len() <= 3 * rows.len());
}

#[test]
#[ignore = "needs the shared folder"]
fn sound_files_are_written_as_valid_solids_of_their_volume() {
    let rows = sound_rows();
    let misses = misses(&rows, &JUDGED, |row, judged| {
        require(judged["valid"] == true, format!("it is not valid: {judged}"))?;
        require_volume(judged, number(row, "volume"))
    });
    assert!(100 * misses.len() <= 5 * rows.len());
}

#[test]
#[ignore = "needs the shared folder"]
fn more_files_close_than_in_open_cascade() {
    let rows = rows_without_solids();
    let misses = misses(&rows, &MEASURED, |_, measured| require_closed(measured));
    assert!(rows.len() - misses.len() > 72);
}

#[test]
#[ignore = "needs the shared folder"]
fn no_file_makes_sewing_fail() {
    let outcomes = MEASURED.iter().chain(JUDGED.iter());
    let failures: Vec<_> = outcomes.filter(|(_, outcome)| outcome.is_err()).collect();
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
#[ignore = "needs the shared folder"]
fn the_impeller_becomes_one_valid_solid() {
    let measured = MEASURED[IMPELLER].as_ref().unwrap();
    let judged = JUDGED[IMPELLER].as_ref().unwrap();

    require_closed(measured).unwrap();
    for report in [measured, judged] {
        assert_eq!(report["solids"], 1, "{report}");
        require_volume(report, 41_540.0).unwrap();
    }
    assert_eq!(judged["valid"], true, "{judged}");
}
