//! The independent judges and the corpus, for the tests that are ignored by default.
//!
//! They are in the folder that `IGES_SHARED` names, or else in `shared` beside the checkout.
#![allow(dead_code)]

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex, Once};

pub fn shared(relative: &str) -> PathBuf {
    let root = std::env::var_os("IGES_SHARED").map(PathBuf::from).unwrap_or_else(|| {
        let mut folders = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
        folders.find(|folder| folder.join("derive").is_dir()).unwrap().join("../shared")
    });
    let path = root.join(relative);
    assert!(
        path.exists(),
        "{} is missing; set IGES_SHARED to the folder that holds it",
        path.display()
    );
    path
}

/// The `iges` command: the program that `IGES_COMMAND` names, or else the one that Cargo `built`.
pub fn command(built: &str) -> Command {
    Command::new(std::env::var_os("IGES_COMMAND").unwrap_or_else(|| built.into()))
}

/// The rows of a tab-separated file, by column name.
pub fn table(relative: &str) -> Vec<HashMap<String, String>> {
    let text = std::fs::read_to_string(shared(relative)).unwrap();
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let names: Vec<String> = lines.next().unwrap().collect();
    lines.map(|cells| names.iter().cloned().zip(cells).collect()).collect()
}

/// Found once, because a version manager's shim takes longer to start than most comparisons.
static PYTHON: LazyLock<String> = LazyLock::new(|| {
    let script = "import sys; print(sys.executable, end='')";
    String::from_utf8(Command::new("python3").args(["-c", script]).output().unwrap().stdout)
        .unwrap()
});

/// The faults that `find` reports for the items, which are shared among all cores.
pub fn faults_of<T: Sync>(
    items: &[T],
    find: impl Fn(&T, &Path) -> Result<(), String> + Sync,
) -> Vec<String> {
    let (left, faults) = (Mutex::new(items.iter()), Mutex::new(Vec::new()));
    let work = || {
        let scratch = tempfile::tempdir().unwrap();
        for item in std::iter::from_fn(|| left.lock().unwrap().next()) {
            let fault = find(item, scratch.path()).err();
            faults.lock().unwrap().extend(fault);
        }
    };
    std::thread::scope(|scope| {
        (0..std::thread::available_parallelism().unwrap().get())
            .for_each(|_| drop(scope.spawn(work)))
    });
    faults.into_inner().unwrap()
}

/// The faults that `iges-compare` finds in the first file, against the second if there is one.
pub fn compare(files: &[&Path]) -> Result<(), String> {
    // It needs only the standard library, and starts sooner without the `site` module.
    let script = shared("tools/iges-compare");
    let output = Command::new(&*PYTHON).arg("-S").arg(script).args(files).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    if output.status.success() && report.trim() == "0 faults" {
        return Ok(());
    }
    Err(format!("{report}{}", String::from_utf8_lossy(&output.stderr)))
}

/// What Open CASCADE makes of a file. `mode` is `load`, `shapes`, `sew`, `mesh` or `attributes`.
pub fn open_cascade(mode: &str, file: &Path) -> serde_json::Value {
    report_of(Command::new("bash").arg(shared("tools/occt-probe")).arg(mode).arg(file))
}

/// How far Open CASCADE finds some triangles of an STL file from the faces of an IGES file.
pub fn deviation(file: &Path, stl: &Path) -> Option<f64> {
    let probe = shared("tools/occt-probe");
    report_of(Command::new("bash").arg(probe).arg("deviation").args([file, stl]))["deviation"]
        .as_f64()
}

/// What `mesh-probe` finds in a binary STL file.
pub fn mesh_probe(stl: &Path) -> serde_json::Value {
    report_of(Command::new(&*PYTHON).arg("-S").arg(shared("tools/mesh-probe")).arg(stl))
}

fn report_of(probe: &mut Command) -> serde_json::Value {
    let output = probe.output().unwrap();
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{probe:?} gave no report: {output:?}"))
}

/// What Open CASCADE 8 and Gmsh make of each file.
pub fn receivers(files: &[PathBuf]) -> Vec<serde_json::Value> {
    let probe = |files: &[PathBuf]| {
        Command::new(&*PYTHON).arg(shared("tools/receiver-probe")).args(files).output().unwrap()
    };

    // On first use the probe installs both, which must not happen twice at once.
    static INSTALLATION: Once = Once::new();
    INSTALLATION.call_once(|| drop(probe(&files[..1])));

    let output = probe(files);
    let lines = String::from_utf8_lossy(&output.stdout);
    let reports: Vec<_> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(reports.len(), files.len(), "{}", String::from_utf8_lossy(&output.stderr));
    reports
}
