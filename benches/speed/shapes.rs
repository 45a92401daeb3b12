//! Exporting a mesh, and importing a real part.

use std::f64::consts::TAU;

use iges::Header;
use iges::shape::{Body, ExportOptions, ImportOptions, Mode, Shape};

use crate::{CORPUS, judges, least, load, seconds};

/// A torus of twice so many triangles as there are cells.
pub fn torus([around, across]: [usize; 2]) -> (Vec<[f64; 3]>, Vec<[usize; 3]>) {
    let cells = || (0..around).flat_map(|i| (0..across).map(move |j| (i, j)));
    let point = |(i, j): (usize, usize)| {
        let [ring, tube] =
            [i as f64 / around as f64, j as f64 / across as f64].map(|turn| TAU * turn);
        let radius = 20.0 + 5.0 * tube.cos();
        [radius * ring.cos(), radius * ring.sin(), 5.0 * tube.sin()]
    };
    let at = |i: usize, j: usize| i % around * across + j % across;
    let halves = |(i, j)| {
        [[at(i, j), at(i + 1, j), at(i + 1, j + 1)], [at(i, j), at(i + 1, j + 1), at(i, j + 1)]]
    };
    (cells().map(point).collect(), cells().flat_map(halves).collect())
}

pub fn mesh() {
    println!("\n{:<18} {:>14} {:>16}", "mesh to bytes", "100,000 faces", "against a tenth");
    let (meshes, options) = ([[100, 50], [500, 100]].map(torus), ExportOptions::new());
    for (name, options) in [
        ("faces", options.mode(Mode::Faces)),
        ("B-rep", options),
        ("analytic B-rep", options.analytic(true)),
    ] {
        let [tenth, whole] = least(|| {
            meshes.each_ref().map(|(points, triangles)| {
                seconds(1, || {
                    let shape = Shape::from(Body::from_mesh(points, triangles).unwrap());
                    iges::to_vec(&options.export(Header::default(), &shape).unwrap()).unwrap()
                })
            })
        });
        println!("{name:<18} {whole:>12.2} s {:>16.1}", whole / tenth);
    }
}

pub fn import() {
    let path = judges::shared("corpus").join(CORPUS[0]);
    let bytes = std::fs::read(&path).unwrap();
    let [their_load, their_transfer, ours] = least(|| {
        let theirs = |question: &str, key: &str| {
            judges::open_cascade(question, &path)[key].as_f64().unwrap()
        };
        let ours = seconds(1, || ImportOptions::new().import(&load(&bytes)).unwrap());
        [theirs("time", "read_seconds"), theirs("shapes", "transfer_seconds"), ours]
    });
    let ratio = (their_load + their_transfer) / ours;
    println!(
        "\nthe impeller loads and imports in {:.0} ms, {ratio:.1} times as fast as in Open CASCADE",
        ours * 1e3
    );
}
