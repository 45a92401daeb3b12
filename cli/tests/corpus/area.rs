//! Open CASCADE's area of a file, from the small program in `area.cpp`.
//!
//! `occt-probe shapes` gives the same area, but spends three quarters of its time on starting up,
//! and on the validity, volume and bounds. Here each thread keeps one process for all its files.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

use crate::judges;

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    // On first use, the probe installs the headers and the libraries.
    judges::open_cascade("load", &package.join("../tests/fixtures/bracket.igs"));

    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("area");
    let output = Command::new("g++")
        .args(["-std=c++17", "-w", "-I/usr/include/opencascade"])
        .arg(package.join("tests/corpus/area.cpp"))
        .args(["-lTKernel", "-lTKMath", "-lTKG3d", "-lTKTopAlgo", "-lTKXSBase", "-lTKIGES", "-o"])
        .arg(&program)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    program
});

struct Process(Child);

impl Process {
    fn start() -> Self {
        let mut command = Command::new(&*PROGRAM);
        Self(command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap())
    }

    fn area(&mut self, file: &Path) -> Option<f64> {
        writeln!(self.0.stdin.as_mut()?, "{}", file.display()).ok()?;

        let mut answer = String::new();
        BufReader::new(self.0.stdout.as_mut()?).read_line(&mut answer).ok()?;
        answer.trim().parse().ok()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Waiting closes its standard input, at which it ends.
        let _ = self.0.wait();
    }
}

pub fn area(file: &Path) -> Result<f64, String> {
    thread_local!(static PROCESS: RefCell<Process> = RefCell::new(Process::start()));

    PROCESS.with_borrow_mut(|process| {
        process.area(file).ok_or_else(|| {
            *process = Process::start();
            format!("Open CASCADE gave no area for {file:?}")
        })
    })
}
