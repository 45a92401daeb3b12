//! `iges measure` and `iges convert --mode`.

use std::process::{Command, Output};

use iges::entities::{InfiniteLine, Line};
use iges::shape::{Curve, ExportOptions, Part, Profile, Shape};
use iges::{Header, Placement, Unit};
use serde_json::{Value, json};
use tempfile::TempDir;

/// A folder with `in.igs`, in centimeters: two discs of one part, a line, and an infinite line.
fn folder() -> TempDir {
    let disc = Profile::new(Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 1.0).unwrap())
        .extrude([0.0, 0.0, 2.0])
        .unwrap();
    let disc = Part::new(Shape::from(disc).with_name("disc"));
    let both =
        Shape::group([0.0, 5.0].map(|x| disc.instance(Placement::translation([x, 0.0, 0.0]))));
    let mut model =
        ExportOptions::new().export(Header::new("discs", Unit::Centimeter), &both).unwrap();
    model.add(&Line::new([0.0; 3], [0.0, 0.0, -3.0]).unwrap()).unwrap();
    model.add(&InfiniteLine { origin: [0.0; 3], through: [1.0; 3], transform: None }).unwrap();
    let folder = tempfile::tempdir().unwrap();
    iges::to_path(folder.path().join("in.igs"), &model).unwrap();
    folder
}

fn run(folder: &TempDir, arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_iges"))
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap()
}

fn json(folder: &TempDir, arguments: &str) -> Value {
    serde_json::from_slice(&run(folder, &format!("{arguments} --json")).stdout).unwrap()
}

#[test]
fn measure_gives_millimeters_and_says_what_it_skipped() {
    let folder = folder();
    let output = run(&folder, "measure in.igs");
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        "\
Solids   2
Faces    6
Curves   1
Points   0
Length   30 mm
Area     3769.911 mm2
Volume   12566.37 mm3
X        -10 to 60 mm
Y        -10 to 10 mm
Z        -30 to 20 mm
Skipped  1
Center   25, 0, 10 mm
Inertia  733038, 0, 0 mm5
         0, 8587020, 0 mm5
         0, 0, 8482300 mm5
"
    );
    assert!(
        output.status.success()
            && String::from_utf8(output.stderr).unwrap().ends_with("(110 Line): it is infinite\n")
    );
    assert_eq!(json(&folder, "measure in.igs")["skipped"][0]["kind"], "unbounded");
    let line = json(&folder, "measure in.igs --select type=110.0");
    assert_eq!((&line["faces"], &line["skipped"]), (&json!(0), &json!([])));
    assert_eq!(json(&folder, "measure in.igs --select type=110.2")["bounds"], Value::Null);
}

#[test]
fn a_figure_that_lacks_something_does_not_pass_for_whole() {
    let folder = folder();
    for (arguments, cause) in [
        ("measure in.igs --strict", "it is infinite (refused in strict mode)"),
        ("draw in.igs out.svg --strict", "it is infinite (refused in strict mode)"),
        ("measure in.igs --select points", "the selection picks no entity"),
    ] {
        let output = run(&folder, arguments);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{arguments}");
        assert!(String::from_utf8(output.stderr).unwrap().contains(cause), "{arguments}");
    }
    let text = std::fs::read_to_string(folder.path().join("in.igs")).unwrap();
    std::fs::write(folder.path().join("cut.igs"), &text[..text.len() - 3 * 81]).unwrap();
    let skipped = &json(&folder, "measure cut.igs --recover")["skipped"];
    assert_eq!([&skipped[0]["kind"], &skipped[1]["kind"]], ["damaged"; 2]);
}

#[test]
fn a_mode_writes_the_geometry_afresh() {
    let folder = folder();
    for (flags, types, unit) in [
        ("--mode faces", json!({"144.0": 3, "186.0": null, "408.0": 2}), "CM"),
        (
            "--mode brep --analytic --flatten --unit in",
            json!({"186.0": 2, "192.1": 2, "408.0": null}),
            "IN",
        ),
    ] {
        assert!(run(&folder, &format!("convert in.igs out.igs {flags}")).status.success());
        let info = json(&folder, "info out.igs");
        assert!(
            types.as_object().unwrap().iter().all(|(key, count)| info["types"][key] == *count),
            "{info}"
        );
        assert_eq!(
            (&info["header"]["unit"], &info["header"]["product"]),
            (&json!(unit), &json!("discs"))
        );
        assert_eq!(json(&folder, "measure out.igs")["area"].as_f64().unwrap().round(), 3770.0);
        assert_eq!(json(&folder, "check out.igs")["warnings"], json!([]));
    }
    for (flags, status) in [
        ("--flatten", 2),
        ("--select faces", 2),
        ("--mode faces --tolerance 0", 2),
        ("--mode faces --select points", 1),
    ] {
        assert_eq!(
            run(&folder, &format!("convert in.igs none.igs {flags}")).status.code(),
            Some(status),
            "{flags}"
        );
    }
    assert!(!folder.path().join("none.igs").exists());
}
