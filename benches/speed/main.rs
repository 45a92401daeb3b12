//! Speed and memory, as ratios from one run. `docs/performance.md` gives the method.
//!
//! `cargo bench --bench speed [--features zmij,parallel] [-- corpus|generated]`

mod fresh;
#[path = "../../tests/common/judges.rs"]
mod judges;
mod models;

use std::hint::black_box;
use std::time::{Duration, Instant};

use fresh::Job;
use iges::{Entity, IgesEntity, Model};
use serde::Serialize;

const CORPUS: [&str; 5] = [
    "pyvista+pyiges/impeller.igs",
    "SINTEF-Geometry+GoTools/Flens.igs",
    "shohei+pintle1/Assem1.IGS",
    "kprathikkamath+kprathikkamath/Part2.igs",
    "IEAWindTask37+IEA-15-240-RWT/IEA_15MW_CFD.igs",
];

/// The least seconds that `work` takes on so many threads. Its result is dropped off the clock.
fn seconds<R>(threads: usize, work: impl Fn() -> R + Sync) -> f64 {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| {
        let (began, mut times) = (Instant::now(), Vec::new());
        while times.len() < 5 || began.elapsed() < Duration::from_millis(200) {
            let start = Instant::now();
            let result = black_box(work());
            times.push(start.elapsed().as_secs_f64());
            drop(result);
        }
        times.into_iter().fold(f64::INFINITY, f64::min)
    })
}

fn load(bytes: &[u8]) -> Model {
    iges::from_slice(bytes).unwrap()
}

fn corpus() {
    println!(
        "{:<18} {:>8} {:>12} {:>8} {:>12}",
        "x Open CASCADE", "load", "load+decode", "write", "memory/size"
    );
    let mut products = [1.0; 4];
    for file in CORPUS {
        let path = judges::shared("corpus").join(file);
        let bytes = std::fs::read(&path).unwrap();
        let model = load(&bytes);
        let theirs = judges::open_cascade("time", &path);
        let [read, write] =
            ["read_seconds", "write_seconds"].map(|key| theirs[key].as_f64().unwrap());
        let decode = || {
            let model = load(&bytes);
            model.iter::<Entity>().for_each(|entity| drop(black_box(entity.unwrap())));
            model
        };
        let row = [
            read / seconds(1, || load(&bytes)),
            read / seconds(1, decode),
            write / seconds(1, || iges::to_vec(&model).unwrap()),
            fresh::measure(Job::Model, &path) / bytes.len() as f64,
        ];
        print_row(&path.file_name().unwrap().to_string_lossy(), row);
        products = std::array::from_fn(|at| products[at] * row[at]);
    }
    print_row(
        "geometric mean",
        products.map(|product: f64| product.powf(1.0 / CORPUS.len() as f64)),
    );
}

fn print_row(name: &str, [load, decode, write, memory]: [f64; 4]) {
    println!("{name:<18} {load:>8.1} {decode:>12.1} {write:>8.1} {memory:>12.2}");
}

/// Measures one generated model, and a tenth of it.
fn generated<T: IgesEntity + Serialize + Sync>(name: &str, entities: &[T]) {
    let file = tempfile::NamedTempFile::new().unwrap();
    let [tenth, whole] = [&entities[..entities.len() / 10], entities].map(|entities| {
        let bytes = iges::to_vec(entities).unwrap();
        std::fs::write(&file, &bytes).unwrap();
        let model = load(&bytes);
        let times = |threads: usize| {
            [seconds(threads, || load(&bytes)), seconds(threads, || iges::to_vec(&model).unwrap())]
        };
        let ([read, write], derived) = (times(1), seconds(1, || iges::to_vec(entities).unwrap()));
        let (size, memory) = (bytes.len() as f64, fresh::measure(Job::Model, file.path()));
        println!("\n{} {name}, {:.0} MB", entities.len(), size / 1e6);
        println!("  load {:.0} MB/s, write {:.0} MB/s", size / 1e6 / read, size / 1e6 / write);
        println!("  derived types take {:.2} times as long to write as the model", derived / write);
        println!("  the model takes {:.2} times the file's size", memory / size);
        if cfg!(feature = "parallel") {
            let [both_read, both_write] = times(2);
            println!(
                "  two threads: load {:.2}, write {:.2} times as fast",
                read / both_read,
                write / both_write
            );
        }
        let cold = |job: Job| {
            (0..5).map(|_| fresh::measure(job, file.path())).fold(f64::INFINITY, f64::min)
        };
        [cold(Job::ColdLoad), cold(Job::ColdWrite), memory]
    });
    let [read, write, memory] = std::array::from_fn(|at| whole[at] / tenth[at]);
    println!(
        "  at ten times the size: load {read:.1}, write {write:.1}, memory {memory:.1} times as much"
    );
    println!("  Reader peaks at {:.1} MB", fresh::measure(Job::Reader, file.path()) / 1e6);
}

fn main() {
    if fresh::serve().is_some() {
        return;
    }
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let runs = |part: &str| chosen.is_empty() || chosen.iter().any(|name| name == part);
    if runs("corpus") {
        corpus();
    }
    if runs("generated") {
        generated("points", &models::dots(models::POINTS).collect::<Vec<_>>());
        generated("NURBS patches", &models::patches(models::PATCHES).collect::<Vec<_>>());
        let file = tempfile::NamedTempFile::new().unwrap();
        println!(
            "  Writer, with a spool, peaks at {:.1} MB",
            fresh::measure(Job::Writer, file.path()) / 1e6
        );
    }
}
