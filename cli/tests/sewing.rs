//! `--sew` and `--sew-tolerance`, in `measure`, `convert` and `draw`.

use std::process::Command;

use iges::shape::{Body, BodyBuilder, ExportOptions, Shape};
use iges::{Color, Header, Unit};
use serde_json::{Value, json};
use tempfile::TempDir;

fn polygon(corners: [[f64; 3]; 4]) -> Body {
    let mut builder = BodyBuilder::new(1e-6).unwrap();
    let vertices = corners.map(|corner| builder.add_vertex(corner).unwrap());
    builder.add_polygon(&vertices).unwrap();
    builder.into_sheet().unwrap()
}

/// The lid of the box, at a height that may leave a gap.
fn lid(z: f64) -> Body {
    polygon([[0.0, 0.0, z], [1.0, 0.0, z], [1.0, 2.0, z], [0.0, 2.0, z]])
}

/// The bottom and the walls of a box of 1 by 2 by 3.
fn tray() -> Vec<Body> {
    let outline = [[0.0, 0.0], [1.0, 0.0], [1.0, 2.0], [0.0, 2.0], [0.0, 0.0]];
    let wall = |side: &[[f64; 2]]| {
        let [[x0, y0], [x1, y1]] = [side[0], side[1]];
        polygon([[x0, y0, 0.0], [x1, y1, 0.0], [x1, y1, 3.0], [x0, y0, 3.0]])
    };
    outline.windows(2).map(wall).chain([lid(0.0)]).collect()
}

fn tray_with(lids: &[f64]) -> Vec<Body> {
    tray().into_iter().chain(lids.iter().map(|&z| lid(z))).collect()
}

/// A folder with `in.igs`, which holds the red faces as trimmed surfaces, in centimeters.
fn folder(faces: Vec<Body>) -> TempDir {
    let shape = Shape::group(faces).with_color(Color::Red);
    let model = ExportOptions::new().export(Header::new("box", Unit::Centimeter), &shape).unwrap();
    let folder = tempfile::tempdir().unwrap();
    iges::to_path(folder.path().join("in.igs"), &model).unwrap();
    folder
}

fn command(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iges"));
    command.current_dir(folder).args(arguments.split(' '));
    command
}

/// The standard output and the standard error of a command that succeeds.
#[track_caller]
fn run(folder: &TempDir, arguments: &str) -> [String; 2] {
    let output = command(folder, arguments).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

fn json(folder: &TempDir, arguments: &str) -> Value {
    serde_json::from_str(&run(folder, &format!("{arguments} --json"))[0]).unwrap()
}

#[test]
fn measure_weighs_the_sewn_box() {
    // Each moment is the volume times the sum of the squares of the other two sides, over 12.
    let expected = "\
Solids   1
Faces    6
Curves   0
Points   0
Length   0 mm
Area     2200 mm2
Volume   6000 mm3
X        0 to 10 mm
Y        0 to 20 mm
Z        0 to 30 mm
Skipped  0
Center   5, 10, 15 mm
Inertia  650000, 0, 0 mm5
         0, 500000, 0 mm5
         0, 0, 250000 mm5
Open edges 0
";
    assert_eq!(run(&folder(tray_with(&[3.0])), "measure in.igs --sew"), [expected, ""]);
}

#[test]
fn one_line_says_where_sewing_would_help() {
    let loose = folder(tray_with(&[3.0]));
    let single = folder(vec![lid(0.0)]);
    for arguments in ["measure in.igs", "convert in.igs out.igs --mode brep"] {
        let [_, said] = run(&loose, arguments);
        assert!(said.lines().count() == 1 && said.contains("--sew"), "{said}");
        assert_eq!(run(&single, arguments)[1], "");
    }
    assert_eq!(run(&loose, "convert in.igs out.igs --mode faces")[1], "");

    let measured = json(&loose, "measure in.igs");
    assert_eq!(measured["solids"], 0);
    assert_eq!(measured.get("center"), Some(&Value::Null));
    assert_eq!([measured.get("open_edges"), measured.get("leaks")], [None, None]);
}

#[test]
fn a_leak_is_a_result_with_its_face_place_and_gap() {
    let folder = folder(tray_with(&[3.05]));
    let [_, said] = run(&folder, "measure in.igs --sew --strict");
    assert_eq!(said.lines().filter(|line| line.starts_with("open: in.igs: the face D")).count(), 8);

    let measured = json(&folder, "measure in.igs --sew");
    assert_eq!([&measured["open_edges"], &measured["solids"]], [8, 0]);
    assert_eq!(measured["leaks"].as_array().unwrap().len(), 8);
    for leak in measured["leaks"].as_array().unwrap() {
        assert!((leak["gap"].as_f64().unwrap() - 0.5).abs() < 1e-3, "{leak}");
        assert!((leak["point"][2].as_f64().unwrap() - 30.25).abs() < 0.26, "{leak}");
        assert!(!leak["entity"].is_null(), "{leak}");
    }
}

#[test]
fn the_tolerance_implies_sewing_and_is_in_the_unit_of_the_result() {
    let folder = folder(tray_with(&[3.05]));
    assert_eq!(json(&folder, "measure in.igs --sew-tolerance 0.1")["open_edges"], 8);
    assert_eq!(json(&folder, "measure in.igs --sew-tolerance 1")["solids"], 1);

    run(&folder, "convert in.igs out.igs --mode brep --sew-tolerance 0.1");
    assert_eq!(json(&folder, "info out.igs")["types"]["186.0"], 1);
}

#[test]
fn long_lists_are_cut_short_except_in_json() {
    let folder = folder((0..6).map(|z| lid(z.into())).collect());
    let [_, said] = run(&folder, "measure in.igs --sew");
    assert_eq!(said.lines().count(), 21);
    assert!(said.ends_with("4 more, which `iges measure --sew --json` lists\n"), "{said}");
    assert_eq!(json(&folder, "measure in.igs --sew")["leaks"].as_array().unwrap().len(), 24);
}

#[test]
fn a_face_that_is_left_out_is_named() {
    let folder = folder(tray_with(&[3.0, 3.0]));
    let [_, said] = run(&folder, "measure in.igs --sew");
    assert!(said.starts_with("removed: ") && said.lines().count() == 1, "{said}");
    assert_eq!(json(&folder, "measure in.igs --sew")["notes"][0]["kind"], "duplicate");
}

#[test]
fn convert_writes_a_solid_or_an_open_shell() {
    for (lids, shell, open_edges) in [(&[3.0][..], "514.1", 0), (&[], "514.2", 4)] {
        let folder = folder(tray_with(lids));
        let [_, said] = run(&folder, "convert in.igs out.igs --mode brep --sew --strict");
        assert_eq!(said.lines().count(), open_edges, "{said}");

        let types = &json(&folder, "info out.igs")["types"];
        assert!(types[shell] == 1 && types["144.0"].is_null(), "{types}");
        assert_eq!(json(&folder, "check out.igs")["warnings"], json!([]));
        assert_eq!(json(&folder, "measure out.igs")["solids"], lids.len());
    }
}

#[test]
fn only_open_edges_are_drawn_in_red() {
    let [svg, said] = run(&folder(tray()), "draw in.igs - --to svg --sew");
    assert_eq!(said.lines().count(), 4, "{said}");

    let (rest, open_edges) = svg.split_once(r#"<g class="open-edges""#).unwrap();
    assert!(open_edges.contains("#ff0000") && !open_edges.contains("<g "), "{svg}");
    assert_eq!(open_edges.matches('M').count(), 4, "{svg}");
    for color in rest.split('#').skip(1) {
        assert!(color[..2] == color[2..4] && color[..2] == color[4..6], "{svg}");
    }

    let [closed, _] = run(&folder(tray_with(&[3.0])), "draw in.igs - --to svg --sew");
    assert!(!closed.contains("open-edges"), "{closed}");
}

#[test]
fn wrong_usage_is_refused() {
    let folder = folder(tray());
    for arguments in [
        "convert in.igs out.igs --sew",
        "convert in.igs out.igs --sew-tolerance 1",
        "measure in.igs --sew-tolerance 0",
        "draw in.igs out.svg --sew-tolerance nan",
    ] {
        let status = command(&folder, arguments).output().unwrap().status;
        assert_eq!(status.code(), Some(2), "{arguments}");
    }
}
