//! Open CASCADE's measures judge import, export, unit conversion and merging.
//!
//! Large files take minutes in a debug build, so they are left out unless `IGES_WHOLE_CORPUS` is set.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use serde_json::Value;

use crate::area::area;
use crate::support::*;

/// Files whose area Open CASCADE gets wrong, with the reason.
const OTHER_AREA: [(&str, &str); 9] = [
    ("Hand_Wheel2.igs", "it stops reading after 8 entities"),
    ("SupportPlate.igs", "it counts nine faces twice, because two groups list them"),
    ("Part_Studio_1.iges", "it gives two hemispheres no area"),
    ("Pieza1.IGS", "it takes two hemispheres for whole spheres"),
    ("Pieza5.IGS", "it loses a part of a face on a revolved arc"),
    ("Ensamblaje1.IGS", "it holds the two parts above"),
    ("PRO20358-X28.igs", "it gives our area once the 122 is a 128"),
    ("CTS17806-38038.igs", "its integral is poor on a surface with repeated control points"),
    ("128-004.igs", "its integral is poor on a sphere that is covered twice"),
];

/// Files whose volume or bounds differ, with the reason.
const OTHER_MEASURES: [(&str, &str); 11] = [
    ("Onera_M6_geometry.igs", "it gives our volume once the shell's faces agree"),
    ("refinement_possible.iges", "it adds five voids to their solid"),
    ("Blade-2.igs", "its box holds parts of a surface that are trimmed away"),
    ("f104x.igs", "its box of a hyperbola holds only the ends"),
    ("f408x.igs", "it misplaces a scaled instance"),
    ("130-000.igs", "it offsets to the side opposite to the standard's"),
    ("f102x.igs", "it ignores the model scale"),
    ("f126x.igs", "it ignores the model scale"),
    ("apfiga3.igs", "it ignores the model scale"),
    ("414-000.igs", "it imports no array"),
    ("hex_nut_jam_am_with_all_extras.IGS", "it imports no curve that a 402 form 16 lists"),
];

fn is_listed(row: &Row, list: &[(&str, &str)]) -> bool {
    list.iter().any(|(name, _)| row["file"].ends_with(&format!("/{name}")))
}

/// What `measure` says of a file. It runs once, however many tests ask.
fn measured(file: &Path) -> Result<Value, String> {
    type Report = Arc<OnceLock<Result<Value, String>>>;
    static REPORTS: Mutex<BTreeMap<PathBuf, Report>> = Mutex::new(BTreeMap::new());

    let report = Arc::clone(REPORTS.lock().unwrap().entry(file.to_owned()).or_default());
    report.get_or_init(|| json(&["measure"], file)).clone()
}

/// The files that Open CASCADE finds clean and valid, up to a size.
fn trusted(count: usize, needs_faces: bool, most_bytes: u64) -> Vec<Row> {
    let is_trusted =
        |row: &Row| row["state"] == "ordinary" && row["valid"] == "y" && row["occt_fails"] == "0";
    let has_faces = |row: &Row| number(row, "faces") > 0.0;
    up_to(rows(count, |row| is_trusted(row) && (!needs_faces || has_faces(row))), most_bytes)
}

fn up_to(mut rows: Vec<Row>, most_bytes: u64) -> Vec<Row> {
    if std::env::var_os("IGES_WHOLE_CORPUS").is_none() {
        rows.retain(|row| size(&row["file"]) <= most_bytes);
    }
    rows
}

fn require_area(file: &Path, expected: f64, fraction: f64) -> Result<(), String> {
    let area = area(file)?;
    require(
        (area - expected).abs() <= fraction * expected,
        format!("{file:?} has the area {area}, not {expected}"),
    )
}

#[test]
#[ignore = "needs the shared folder"]
fn measures_agree_with_the_manifest() {
    each_file(&trusted(309, false, 100_000), |row, file, _| {
        let ours = measured(file)?;
        let is_near = |key: &str| {
            (ours[key].as_f64().unwrap() - number(row, key)).abs() <= 5e-3 * number(row, key).abs()
        };
        let theirs: Vec<f64> =
            row["bounds"].split_whitespace().map(|value| value.parse().unwrap()).collect();
        let bounds: Vec<f64> = serde_json::from_value(ours["bounds"].clone()).unwrap_or_default();
        let diagonal = theirs
            .iter()
            .zip(theirs.iter().skip(3))
            .map(|(low, high)| (high - low).powi(2))
            .sum::<f64>()
            .sqrt();
        let is_in_place = bounds.len() == theirs.len()
            && bounds.iter().zip(&theirs).all(|(a, b)| (a - b).abs() <= 0.01 * diagonal + 1e-6);
        let is_excused = is_listed(row, &OTHER_AREA) || is_listed(row, &OTHER_MEASURES);
        let agrees = is_near("area") && is_near("volume") && is_in_place;
        require(
            agrees != is_excused && (is_near("area") || is_listed(row, &OTHER_AREA)),
            format!("{ours}, against {row:?}"),
        )
    });
}

#[test]
#[ignore = "needs the shared folder"]
fn the_model_curves_alone_give_the_same_area() {
    // Its model curves are far from its surface, and bound something else.
    const DISAGREES: &str = "/bad_header.igs";
    let ordinary = rows(353, |row| row["state"] == "ordinary");
    each_file(&up_to(ordinary, 100_000), |row, file, _| {
        let usual = measured(file)?["area"].as_f64().unwrap();
        let projected = json(&["measure", "--trims", "model"], file)?["area"].as_f64().unwrap();
        let agrees = (projected - usual).abs() <= 5e-3 * usual;
        require(agrees != row["file"].ends_with(DISAGREES), format!("{projected}, against {usual}"))
    });
}

#[test]
#[ignore = "needs the shared folder"]
fn both_modes_keep_the_area() {
    each_file(&trusted(216, true, 20_000), |row, file, folder| {
        // Its integral over these is poor, whoever writes them.
        let is_rough = is_listed(row, &[("IGESFile.igs", ""), OTHER_AREA[7], OTHER_AREA[8]]);
        let expected = match is_listed(row, &OTHER_AREA) {
            true => measured(file)?["area"].as_f64().unwrap(),
            false => number(row, "area"),
        };
        let precision = if is_rough { 0.1 } else { 5e-3 };

        let out = folder.join("out.igs");
        let mut judged_bytes = None;
        for mode in ["faces", "brep"] {
            iges(&["convert", "--mode", mode], &[file, &out])?;
            // Without a solid, both modes write the same bytes.
            let bytes = Some(std::fs::read(&out).unwrap());
            if bytes != judged_bytes {
                require_area(&out, expected, precision)
                    .map_err(|fault| format!("{mode}: {fault}"))?;
            }
            judged_bytes = bytes;
        }
        Ok(())
    });
}

#[test]
#[ignore = "needs the shared folder"]
fn another_unit_keeps_the_area_and_a_merge_doubles_it() {
    each_file(&trusted(216, true, 20_000), |row, file, folder| {
        let [meters, both] = ["meters.igs", "both.igs"].map(|name| folder.join(name));
        iges(&["convert", "--unit", "m"], &[file, &meters])?;
        require_area(&meters, number(row, "area"), 2e-3)?;
        iges(&["merge"], &[&both, file, &meters])?;
        let copies = if is_listed(row, &OTHER_AREA[..1]) { 1.0 } else { 2.0 };
        require_area(&both, copies * number(row, "area"), 2e-3)
    });
}
