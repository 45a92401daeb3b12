//! `convert` to and from STL, OBJ and glTF.

#[path = "../../tests/common/records.rs"]
mod records;

use std::fs;
use std::process::{Command, Output};

use iges::shape::{Curve, ExportOptions, ImportOptions, MeshImport, Mode, Profile, Shape};
use iges::{Color, Header, Model, Unit};
use tempfile::TempDir;

/// A box of 1 by 2 by 3. Its last line is its lid.
const BOX_OBJ: &str = "v 0 0 0\nv 1 0 0\nv 0 2 0\nv 1 2 0\nv 0 0 3\nv 1 0 3\nv 0 2 3\nv 1 2 3\n\
                       f 1 3 4 2\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\nf 5 6 8 7\n";

/// A red cylinder of radius 1 and height 3.
fn rod(center: [f64; 3]) -> Shape {
    let circle = Curve::circle(center, [0.0, 0.0, 1.0], 1.0).unwrap();
    Shape::from(Profile::new(circle).extrude([0.0, 0.0, 3.0]).unwrap()).with_color(Color::Red)
}

/// A folder with `box.obj`, and `in.igs`, which holds `shape` as loose faces, in centimeters.
fn folder_with(shape: &Shape) -> TempDir {
    let options = ExportOptions::new().mode(Mode::Faces);
    let model = options.export(Header::new("rod", Unit::Centimeter), shape).unwrap();
    let folder = tempfile::tempdir().unwrap();
    iges::to_path(folder.path().join("in.igs"), &model).unwrap();
    fs::write(folder.path().join("box.obj"), BOX_OBJ).unwrap();
    folder
}

fn folder() -> TempDir {
    folder_with(&rod([0.0; 3]))
}

fn iges(folder: &TempDir, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_iges"));
    command.current_dir(folder).args(arguments.split(' ')).output().unwrap()
}

/// Runs a command that must exit with `status`, and returns its standard error.
#[track_caller]
fn run(folder: &TempDir, arguments: &str, status: i32) -> String {
    let output = iges(folder, arguments);
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(status), "{arguments}: {stderr}");
    stderr
}

fn read(folder: &TempDir, name: &str) -> Vec<u8> {
    fs::read(folder.path().join(name)).unwrap()
}

fn stl_volume(folder: &TempDir, name: &str) -> f64 {
    MeshImport::from_stl(&read(folder, name)).unwrap().shape.measure().volume
}

/// The number of solids in an IGES file, and their volume in cubic millimeters.
fn solids(folder: &TempDir, name: &str) -> (usize, f64) {
    let model: Model = iges::from_path(folder.path().join(name)).unwrap();
    let measures = ImportOptions::new().import(&model).unwrap().shape.measure();
    (measures.solids, (measures.volume * 1e3).round() / 1e3)
}

#[test]
fn stl_is_closed_and_in_millimeters_unless_a_unit_is_given() {
    let folder = folder();
    for (flags, volume) in [("", 9425.0), (" --unit cm", 9.425), (" --declare-unit mm", 9.425)] {
        assert_eq!(run(&folder, &format!("convert in.igs out.STL{flags}"), 0), "");
        assert!((stl_volume(&folder, "out.STL") / volume - 1.0).abs() < 0.02, "{flags}");
    }
}

#[test]
fn the_flags_set_the_fineness_and_its_limit() {
    let folder = folder();
    let size =
        |flags: &str| iges(&folder, &format!("convert in.igs - --to stl {flags}")).stdout.len();
    assert!(size("--deflection 0.001") > 4 * size("--deflection 1"));
    assert!(size("--deflection 1 --angle 0.1") > 4 * size("--deflection 1"));

    fs::write(folder.path().join("out.stl"), "old").unwrap();
    for flags in ["--max-triangles 20", "--deflection 1e-14"] {
        let message = run(&folder, &format!("convert in.igs out.stl {flags}"), 1);
        assert!(message.contains("--max-triangles"), "{message}");
    }
    assert_eq!(read(&folder, "out.stl"), b"old");
}

#[test]
fn faces_are_sewn_unless_that_is_declined() {
    let folder = folder();
    for (flags, objects) in [("", 1), (" --no-sew", 3)] {
        run(&folder, &format!("convert in.igs out.obj{flags}"), 0);
        let obj = String::from_utf8(read(&folder, "out.obj")).unwrap();
        assert_eq!(obj.matches("\no ").count(), objects);
    }
}

#[test]
fn obj_has_its_colors_beside_it() {
    let folder = folder();
    run(&folder, "convert in.igs out.obj", 0);
    assert!(read(&folder, "out.obj").starts_with(b"mtllib out.mtl\n"));
    assert!(read(&folder, "out.mtl").ends_with(b"Kd 1.0000 0.0000 0.0000\n"));

    assert!(run(&folder, "convert in.igs - --to obj", 0).contains("colors are left out"));
    assert_eq!(run(&folder, "convert box.obj plain.obj", 0), "");
    assert!(!folder.path().join("plain.mtl").exists());
}

#[test]
fn gltf_is_in_meters_with_y_up() {
    let glb = iges(&folder(), "convert in.igs - --to glb").stdout;
    let length = u32::from_le_bytes(glb[12..16].try_into().unwrap()) as usize;
    let json: serde_json::Value = serde_json::from_slice(&glb[20..20 + length]).unwrap();
    assert!((json["accessors"][0]["max"][1].as_f64().unwrap() - 0.03).abs() < 1e-8);
}

#[test]
fn what_a_file_cannot_hold_is_said() {
    let folder = folder_with(&Shape::group([rod([0.0; 3]), Shape::point([5.0; 3])]));
    assert!(run(&folder, "convert in.igs out.stl", 0).ends_with("STL cannot hold: 1\n"));
    assert!(run(&folder, "convert in.igs out.stl --select points", 1).contains("no faces"));
    assert_eq!(run(&folder, "convert in.igs out.glb --select points", 0), "");

    let far = folder_with(&rod([1e6, 0.0, 0.0]));
    assert!(run(&far, "convert in.igs out.stl", 0).contains("more than the deflection"));
    run(&far, "convert in.igs out.stl --strict", 1);
    assert_eq!(run(&far, "convert in.igs out.glb", 0), "");
}

#[test]
fn a_face_that_cannot_be_meshed_is_named_and_the_rest_is_written() {
    let bow_tie = "106,1,5,0.,0.,0.,10.,0.,3.,9.,8.,9.,0.,0.;";
    let plane = "108,0.,0.,1.,0.,1,0.,0.,0.,0.;";
    let model = records::file(&[(63, 0, bow_tie), (1, 0, plane), (0, 0, "150,1.,2.,3.;")]);
    let folder = folder();
    iges::to_path(folder.path().join("in.igs"), &model).unwrap();

    for command in ["convert in.igs out.stl", "draw in.igs out.png --shaded --size 32x32"] {
        let reason = "the face D3 cannot be meshed: its loops cross";
        assert!(run(&folder, command, 0).contains(reason), "{command}");
        assert!(run(&folder, &format!("{command} --strict"), 1).contains(reason), "{command}");
    }
    assert!((stl_volume(&folder, "out.stl") - 6.0).abs() < 1e-6);
}

#[test]
fn a_mesh_becomes_a_solid() {
    let folder = folder();
    assert_eq!(run(&folder, "convert box.obj box.stl", 0), "");

    for (arguments, unit, expected) in [
        ("box.obj out.igs", Unit::Millimeter, (1, 6.0)),
        ("box.stl out.igs", Unit::Millimeter, (1, 6.0)),
        ("box.stl out.igs --declare-unit cm", Unit::Centimeter, (1, 6000.0)),
        ("box.stl out.igs --declare-unit cm --unit in", Unit::Inch, (1, 6000.0)),
        ("box.stl out.igs --mode faces", Unit::Millimeter, (0, 0.0)),
    ] {
        assert_eq!(run(&folder, &format!("convert {arguments}"), 0), "");
        assert_eq!(solids(&folder, "out.igs"), expected, "{arguments}");
        let model: Model = iges::from_path(folder.path().join("out.igs")).unwrap();
        assert_eq!(model.header().unit(), unit);
        run(&folder, "check --strict out.igs", 0);
    }
}

#[test]
fn an_open_mesh_is_said_to_be_open() {
    let folder = folder();
    fs::write(folder.path().join("tray.obj"), BOX_OBJ.replace("f 5 6 8 7\n", "")).unwrap();

    assert!(run(&folder, "convert tray.obj out.igs", 0).contains("sheet; open edges: 4"));
    assert_eq!(solids(&folder, "out.igs").0, 0);
    run(&folder, "convert tray.obj out.igs --strict", 1);
    assert!(run(&folder, "convert out.igs out.stl", 0).contains("--sew lists: 4"));
}

#[test]
fn a_cut_off_stl_is_the_fault_of_the_file() {
    let folder = folder();
    run(&folder, "convert box.obj box.stl", 0);
    fs::write(folder.path().join("cut"), &read(&folder, "box.stl")[..200]).unwrap();
    assert!(run(&folder, "convert cut out.igs --from stl", 1).contains("cut: the file is cut off"));
}

#[test]
fn a_flag_that_does_not_fit_the_format_is_refused_before_reading() {
    let folder = folder();
    for (files, flags) in [
        ("no.igs out.igs", "--deflection 1"),
        ("no.igs out.json", "--no-sew"),
        ("no.igs out.igs", "--select all"),
        ("no.igs out.igs", "--split-at-corners"),
        ("no.igs out.igs", "--sew-tolerance 1"),
        ("no.igs out.stl", "--mode brep"),
        ("no.igs out.obj", "--crlf"),
        ("no.igs out.glb", "--unit m"),
        ("no.igs out.stl", "--no-sew --sew"),
        ("no.stl out.igs", "--fix"),
        ("no.obj out.igs", "--max-depth 9"),
        ("no.obj out.glb", "--select all"),
    ] {
        let message = run(&folder, &format!("convert {files} {flags}"), 2);
        assert!(message.contains(flags.split(' ').next().unwrap()), "{message}");
    }
    assert!(run(&folder, "convert no.glb out.igs", 2).contains("glTF cannot be read"));
}

#[test]
fn other_commands_say_what_to_do_with_a_mesh() {
    let folder = folder();
    run(&folder, "convert box.obj box.stl", 0);
    for (arguments, status) in [
        ("info box.stl", 1),
        ("measure box.obj", 1),
        ("info box.stl --from stl", 2),
        ("extract in.igs out.stl --select all", 2),
        ("merge out in.igs in.igs --to obj", 2),
    ] {
        assert!(run(&folder, arguments, status).contains("`iges convert"), "{arguments}");
    }
}

#[test]
fn iges_may_have_the_name_of_a_mesh() {
    let folder = folder();
    run(&folder, "convert in.igs odd.stl --to iges", 0);
    run(&folder, "info odd.stl", 0);
    run(&folder, "convert odd.stl out.igs --fix --mode brep --sew", 0);
    assert_eq!(solids(&folder, "out.igs").0, 1);
}
