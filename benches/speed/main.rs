//! Speed and memory, as ratios from one run. `docs/performance.md` gives the method.
//!
//! `cargo bench --bench speed [--features mesh,zmij,parallel] [-- JOB...]`. `main` lists the jobs.

mod fresh;
mod growth;
#[path = "../../tests/common/judges.rs"]
mod judges;
#[cfg(feature = "mesh")]
mod meshing;
mod models;
mod sewing;
mod shapes;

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

/// The seconds that `work` takes on so many threads. Its result is dropped off the clock.
fn seconds<R>(threads: usize, work: impl Fn() -> R + Sync) -> f64 {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| {
        let (began, mut least) = (Instant::now(), f64::INFINITY);
        while began.elapsed() < Duration::from_millis(50) {
            let start = Instant::now();
            let result = black_box(work());
            least = least.min(start.elapsed().as_secs_f64());
            drop(result);
        }
        least
    })
}

/// The least of each figure over several rounds. The rivals take turns, so noise hits them alike.
fn least<const N: usize>(round: impl Fn() -> [f64; N]) -> [f64; N] {
    least_of(9, round)
}

fn least_of<const N: usize>(rounds: usize, round: impl Fn() -> [f64; N]) -> [f64; N] {
    (0..rounds).fold([f64::INFINITY; N], |least, _| {
        let figures = round();
        std::array::from_fn(|at| least[at].min(figures[at]))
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
        let decode = || {
            let model = load(&bytes);
            model.iter::<Entity>().for_each(|entity| drop(black_box(entity.unwrap())));
            model
        };
        let [their_read, their_write, read, decoded, write] = least(|| {
            let theirs = judges::open_cascade("time", &path);
            [
                theirs["read_seconds"].as_f64().unwrap(),
                theirs["write_seconds"].as_f64().unwrap(),
                seconds(1, || load(&bytes)),
                seconds(1, decode),
                seconds(1, || iges::to_vec(&model).unwrap()),
            ]
        });
        let memory = fresh::measure(Job::Model, &path) / bytes.len() as f64;
        let row = [their_read / read, their_read / decoded, their_write / write, memory];
        print_row(&path.file_name().unwrap().to_string_lossy(), row);
        products = std::array::from_fn(|at| products[at] * row[at]);
    }
    print_row(
        "geometric mean",
        products.map(|product: f64| product.powf(1.0 / CORPUS.len() as f64)),
    );
}

fn check() {
    println!("\n{:<18} {:>8} {:>8} {:>12}", "", "load ms", "check ms", "check/load");
    for file in CORPUS {
        let path = judges::shared("corpus").join(file);
        let bytes = std::fs::read(&path).unwrap();
        let model = load(&bytes);
        let [read, checked] =
            least(|| [seconds(1, || load(&bytes)), seconds(1, || iges::check(&model))]);
        let name = path.file_name().unwrap().to_string_lossy();
        println!("{name:<18} {:>8.2} {:>8.2} {:>12.2}", read * 1e3, checked * 1e3, checked / read);
    }
}

fn print_row(name: &str, [load, decode, write, memory]: [f64; 4]) {
    println!("{name:<18} {load:>8.1} {decode:>12.1} {write:>8.1} {memory:>12.2}");
}

/// Measures one generated model, and how that compares with a tenth of it.
fn generated<T: IgesEntity + Serialize + Sync>(name: &str, entities: &[T]) {
    let [tenth, whole] = [&entities[..entities.len() / 10], entities].map(|entities| {
        let file = tempfile::NamedTempFile::new().unwrap();
        iges::to_path(&file, entities).unwrap();
        file.into_temp_path()
    });
    let bytes = std::fs::read(&whole).unwrap();
    let model = load(&bytes);
    let [read, write, derived, both_read, both_write] = least(|| {
        let times = |threads: usize| {
            [seconds(threads, || load(&bytes)), seconds(threads, || iges::to_vec(&model).unwrap())]
        };
        let ([read, write], [both_read, both_write]) = (times(1), times(2));
        [read, write, seconds(1, || iges::to_vec(entities).unwrap()), both_read, both_write]
    });
    let growth = |job: Job| {
        let [small, large] = least(|| [&tenth, &whole].map(|file| fresh::measure(job, file)));
        large / small
    };
    let size = bytes.len() as f64;
    println!("\n{} {name}, {:.0} MB", entities.len(), size / 1e6);
    println!("  load {:.0} MB/s, write {:.0} MB/s", size / 1e6 / read, size / 1e6 / write);
    println!("  derived types take {:.2} times as long to write as the model", derived / write);
    println!(
        "  the model takes {:.2} times the file's size",
        fresh::measure(Job::Model, &whole) / size
    );
    if cfg!(feature = "parallel") {
        let (read, write) = (read / both_read, write / both_write);
        println!("  two threads: load {read:.2}, write {write:.2} times as fast");
    }
    let [read, write, memory] = [Job::ColdLoad, Job::ColdWrite, Job::Model].map(growth);
    println!(
        "  against a tenth: load {read:.1}, write {write:.1}, memory {memory:.1} times as much"
    );
    println!("  Reader peaks at {:.1} MB", fresh::measure(Job::Reader, &whole) / 1e6);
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
    if runs("check") {
        check();
    }
    if runs("mesh") {
        shapes::mesh();
    }
    if runs("growth") {
        growth::growth();
    }
    if runs("import") {
        shapes::import();
    }
    if runs("sew") {
        sewing::race();
    }
    if runs("sew-growth") {
        sewing::growth();
    }
    #[cfg(feature = "mesh")]
    if runs("stl") {
        meshing::race();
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
