//! `mesh-probe` and Open CASCADE judge the STL files that the command makes of the corpus.
//!
//! Each test prints its misses, which `--nocapture` shows.

use std::path::Path;
use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::judges;
use crate::reports::*;
use crate::support::*;

/// The default deflection, as a fraction of the diagonal.
const DEFLECTION: f64 = 1e-3;

/// The files of up to 30 faces on which the deviation tells nothing of our mesh.
const UNJUDGED: [(&str, &str); 6] = [
    ("Hand_Wheel2.igs", "Open CASCADE stops reading it"),
    ("Pieza5.IGS", "it loses a part of a face on a revolved arc"),
    ("bug22566_test_Bad.igs", "it takes the wrong parts of two spheres"),
    ("bug23591_VZ-387.igs", "it finds its own mesh 36 deflections away"),
    ("144-000.igs", "it finds its own mesh 2.7 deflections away"),
    ("test_pipe_deformed.iges", "the file's edges are 9 deflections off their surfaces"),
];

fn all_rows() -> Vec<Row> {
    let rows = judges::table("corpus/sewing.tsv");
    assert_eq!(rows.len(), 223);
    rows
}

/// Writes the STL of a file, and returns what the command says on standard error.
fn convert(file: &Path, stl: &Path) -> Result<String, String> {
    let mut command = judges::command(env!("CARGO_BIN_EXE_iges"));
    let output = command.arg("convert").args([file, stl]).output().unwrap();
    let notes = String::from_utf8_lossy(&output.stderr).into_owned();
    if output.status.success() { Ok(notes) } else { Err(notes) }
}

/// What `mesh-probe` says of each file's STL, with the command's `notes` and its `exact_area`.
static PROBED: LazyLock<Reports> = LazyLock::new(|| {
    reports(names(&all_rows()), |file, folder| {
        let stl = folder.join("mesh.stl");
        let notes = convert(file, &stl)?;
        let mut report = judges::mesh_probe(&stl);
        report["notes"] = json!(notes);
        report["exact_area"] = json(&["measure"], file)?["area"].take();
        Ok(report)
    })
});

fn require_near(report: &Value, key: &str, expected: f64, fraction: f64) -> Result<(), String> {
    let found = report[key].as_f64().unwrap_or(f64::NAN);
    let is_near = (found - expected).abs() <= fraction * expected.abs();
    require(is_near, format!("the {key} is {found}, not {expected}"))
}

#[test]
#[ignore = "needs the shared folder"]
fn sound_files_give_watertight_meshes_of_their_volume() {
    let rows = sound_rows();
    let misses = misses(&rows, &PROBED, |row, report| {
        require(report["open_edges"] == 0, format!("{} open edges", report["open_edges"]))?;
        require_near(report, "volume", number(row, "volume"), 0.03)
    });
    assert!(100 * misses.len() <= 2 * rows.len());
}

#[test]
#[ignore = "needs the shared folder"]
fn no_triangle_of_any_file_is_degenerate() {
    let misses = misses(&all_rows(), &PROBED, |_, report| {
        require(report["degenerate"] == 0, format!("{} are degenerate", report["degenerate"]))
    });
    assert!(misses.is_empty());
}

#[test]
#[ignore = "needs the shared folder"]
fn meshes_have_the_area_of_their_faces_and_lose_none() {
    let rows = all_rows();
    let misses = misses(&rows, &PROBED, |_, report| {
        let notes = report["notes"].as_str().unwrap();
        require(!notes.contains("cannot be meshed"), notes)?;
        require_near(report, "area", report["exact_area"].as_f64().unwrap(), 0.02)
    });
    assert!(100 * misses.len() <= 2 * rows.len());
}

#[test]
#[ignore = "needs the shared folder"]
fn meshes_have_about_as_few_triangles_as_open_cascades() {
    let rows = all_rows();
    let log_ratio = |row: &Row| {
        let ours = PROBED[&row["file"]].as_ref().unwrap()["triangles"].as_f64().unwrap();
        (ours / number(row, "triangles")).ln()
    };
    let mean = (rows.iter().map(log_ratio).sum::<f64>() / rows.len() as f64).exp();
    println!("{mean:.2} times as many triangles, as a geometric mean");
    assert!(mean <= 1.5);
}

#[test]
#[ignore = "needs the shared folder"]
fn triangles_are_near_the_faces_that_open_cascade_reads() {
    let is_judged = |row: &Row| {
        let is_named = |(name, _): &(&str, &str)| row["file"].ends_with(&format!("/{name}"));
        number(row, "faces") <= 30.0 && !UNJUDGED.iter().any(is_named)
    };
    let rows: Vec<Row> = all_rows().into_iter().filter(is_judged).collect();
    assert_eq!(rows.len(), 177);

    let deviations = reports(names(&rows), |file, folder| {
        let stl = folder.join("mesh.stl");
        convert(file, &stl)?;
        Ok(json!(judges::deviation(file, &stl).ok_or("Open CASCADE gave no deviation")?))
    });
    let misses = misses(&rows, &deviations, |row, deviation| {
        let deflections = deviation.as_f64().unwrap() / (DEFLECTION * number(row, "diagonal"));
        require(deflections <= 1.5, format!("a triangle is {deflections:.2} deflections away"))
    });
    assert!(misses.is_empty());
}
