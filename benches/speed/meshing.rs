//! From IGES to STL, beside Open CASCADE's load, transfer, sewing and meshing.

use std::path::{Path, PathBuf};

use iges::shape::{ImportOptions, MeshOptions, SewOptions};

use crate::{judges, least_of, load, seconds};

const FILES: usize = 10;

/// Open CASCADE takes seconds for one file, so the race has fewer rounds than the other jobs.
const ROUNDS: usize = 3;

const THEIR_STAGES: [&str; 4] = ["load_seconds", "transfer_seconds", "sew_seconds", "mesh_seconds"];

/// The largest files that Open CASCADE sews soundly.
fn largest_sound_files() -> Vec<PathBuf> {
    let mut files: Vec<PathBuf> = judges::table("corpus/sewing.tsv")
        .iter()
        .filter(|row| row["state"] == "sound")
        .map(|row| judges::shared("corpus").join(&row["file"]))
        .collect();
    files.sort_by_cached_key(|file| std::cmp::Reverse(file.metadata().unwrap().len()));
    files.truncate(FILES);
    files
}

fn to_stl(path: &Path) -> Vec<u8> {
    let model = load(&std::fs::read(path).unwrap());
    let shape = ImportOptions::new().import(&model).unwrap().shape;
    let sewn = SewOptions::new().sew(&shape).unwrap().shape;

    let mut stl = Vec::new();
    MeshOptions::new().mesh(&sewn).unwrap().write_stl(&mut stl).unwrap();
    stl
}

pub fn race() {
    println!("\n{:<36} {:>10} {:>10} {:>14}", "IGES to STL", "ms", "their ms", "x Open CASCADE");
    let files = largest_sound_files();
    let mut product = 1.0;

    for path in &files {
        let [theirs, ours] = least_of(ROUNDS, || {
            let report = judges::open_cascade("mesh", path);
            let theirs = THEIR_STAGES.iter().map(|stage| report[stage].as_f64().unwrap()).sum();
            [theirs, seconds(1, || to_stl(path))]
        });

        let name = path.file_name().unwrap().to_string_lossy();
        let ratio = theirs / ours;
        println!("{name:<36} {:>10.1} {:>10.1} {ratio:>14.1}", ours * 1e3, theirs * 1e3);
        product *= ratio;
    }
    println!("{:<58} {:>14.1}", "geometric mean", product.powf(1.0 / files.len() as f64));
}
