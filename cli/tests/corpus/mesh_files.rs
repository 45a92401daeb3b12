//! glTF before Khronos's validator, and OBJ before trimesh. Each is installed on first use.

#[allow(dead_code)]
#[path = "../../../examples/gallery.rs"]
mod gallery;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use iges::shape::{ExportOptions, Shape};
use iges::{Header, Unit};
use serde_json::Value;

use crate::support::{self, iges};

/// Two assemblies with instances, a solid of loose faces, instances of curves, and a mixture of
/// sheets, curves and points.
const FILES: [&str; 5] = [
    "ansys+pyansys-geometry/twoCars.igs",
    "ShanghaiTuring+IGESParser/assembly.igs",
    "kprathikkamath+kprathikkamath/Untitled_shaft_grip_hole.iges",
    "Rod-Persky+pyIGES/f408x.igs",
    "Rod-Persky+pyIGES/nentity.igs",
];

const VALIDATE_GLTF: &str = "
    const validate = file => require('gltf-validator').validateBytes(fs.readFileSync(file));
    Promise.all(process.argv.slice(1).map(validate)).then(all => console.log(JSON.stringify(all)))";

/// trimesh parts a mesh at each change of material or normal, so its vertices are merged again.
const MEASURE_OBJ: &str = "import json, sys, trimesh
meshes = [trimesh.load_mesh(file) for file in sys.argv[1:]]
for it in meshes: it.merge_vertices(merge_tex=True, merge_norm=True)
measure = lambda it: dict(triangles=len(it.faces), watertight=it.is_volume, volume=it.volume)
print(json.dumps([measure(it) for it in meshes], default=bool))";

fn run(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// The folder of a judge, which `install` fills unless an earlier run has.
fn installed(name: &str, install: impl Fn(&Path)) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if !folder.join("ready").exists() {
        fs::create_dir_all(&folder).unwrap();
        install(&folder);
        fs::write(folder.join("ready"), "").unwrap();
    }
    folder
}

/// Writes each part of the gallery as IGES.
fn gallery_files(folder: &Path) -> Vec<(PathBuf, Shape)> {
    let write = |(name, shape): (&str, Shape)| {
        let path = folder.join(format!("{name}.igs"));
        let options = ExportOptions::new().mode(iges::shape::Mode::BRep);
        iges::to_path(&path, &options.export(Header::new(name, Unit::Millimeter), &shape).unwrap())
            .unwrap();
        (path, shape)
    };
    let parts = gallery::gallery().unwrap().into_iter().chain(gallery::from_points().unwrap());
    parts.map(write).collect()
}

fn convert(input: &Path, folder: &Path, extension: &str) -> PathBuf {
    let output = folder.join(input.file_name().unwrap()).with_extension(extension);
    iges(&["convert"], &[input, &output]).unwrap();
    output
}

#[test]
#[ignore = "needs the corpus and npm"]
fn the_gltf_validator_finds_no_fault() {
    let judge = installed("gltf-validator", |folder| {
        run(Command::new("npm")
            .args(["install", "gltf-validator@2.0.0-dev.3.10", "--prefix"])
            .arg(folder));
    });

    let folder = tempfile::tempdir().unwrap();
    let gallery = gallery_files(folder.path()).into_iter().map(|(path, _)| path);
    let inputs = gallery.chain(FILES.map(support::path));
    let files: Vec<PathBuf> = inputs.map(|input| convert(&input, folder.path(), "glb")).collect();

    let output =
        run(Command::new("node").current_dir(judge).args(["-e", VALIDATE_GLTF]).args(&files));
    let reports: Vec<Value> = serde_json::from_slice(&output).unwrap();
    assert_eq!(reports.len(), files.len());
    for (file, report) in files.iter().zip(reports) {
        let issues = &report["issues"];
        assert!(issues["numErrors"] == 0 && issues["numWarnings"] == 0, "{file:?}: {issues}");
        assert!(report["info"]["totalVertexCount"].as_u64().unwrap() > 0, "{file:?}");
    }
}

#[test]
#[ignore = "needs pip"]
fn trimesh_finds_the_solids_of_obj_watertight() {
    let judge = installed("trimesh", |folder| {
        run(Command::new("python3").args(["-m", "venv"]).arg(folder));
        run(Command::new(folder.join("bin/pip")).args([
            "install",
            "--no-compile",
            "trimesh==5.2.5",
        ]));
    });

    let folder = tempfile::tempdir().unwrap();
    let parts = gallery_files(folder.path());
    let files = parts.iter().map(|(input, _)| convert(input, folder.path(), "obj"));

    let output = run(Command::new(judge.join("bin/python")).args(["-c", MEASURE_OBJ]).args(files));
    let reports: Vec<Value> = serde_json::from_slice(&output).unwrap();
    assert_eq!(reports.len(), parts.len());
    for ((input, shape), report) in parts.iter().zip(reports) {
        let stl_bytes = fs::metadata(convert(input, folder.path(), "stl")).unwrap().len();
        assert_eq!(report["triangles"], (stl_bytes - 84) / 50, "{input:?}");

        let measures = shape.measure();
        if measures.solids > 0 {
            assert_eq!(report["watertight"], true, "{input:?}");
            let ratio = report["volume"].as_f64().unwrap() / measures.volume;
            assert!((ratio - 1.0).abs() < 0.03, "{input:?}: {ratio}");
        }
    }
}
