//! Sewing real files beside Open CASCADE, and how the time to sew grows with the faces.

use std::collections::HashSet;

use glam::DVec3;
use iges::shape::{Body, BodyBuilder, ImportOptions, SewOptions, Shape};

use crate::shapes::torus;
use crate::{growth, judges, least_of, load, seconds};

const FILES: usize = 10;
const FACES: usize = 100_000;

/// Open CASCADE takes seconds for one file, so the race has fewer rounds than the other jobs.
const ROUNDS: usize = 3;

/// How far each face is moved along each axis. The shortest edge is about 0.2 long.
const NOISE: f64 = 1e-5;

type Triangle = [[f64; 3]; 3];

/// The files of loose faces that Open CASCADE sews soundly and that have the most faces.
fn largest_sound_files() -> Vec<(String, usize)> {
    let manifest = judges::table("corpus/manifest.tsv");
    let without_solids: HashSet<_> =
        manifest.iter().filter(|row| row["solids"] == "0").map(|row| &row["file"]).collect();

    let mut files: Vec<(String, usize)> = judges::table("corpus/sewing.tsv")
        .iter()
        .filter(|row| row["state"] == "sound" && without_solids.contains(&row["file"]))
        .map(|row| (row["file"].clone(), row["faces"].parse().unwrap()))
        .collect();
    files.sort_by_key(|&(_, faces)| std::cmp::Reverse(faces));
    files.truncate(FILES);
    files
}

pub fn race() {
    println!(
        "\n{:<36} {:>6} {:>10} {:>10} {:>10} {:>14}",
        "sewing", "faces", "open edges", "ms", "their ms", "x Open CASCADE"
    );
    let files = largest_sound_files();
    let mut product = 1.0;

    for (file, faces) in &files {
        let path = judges::shared("corpus").join(file);
        let model = load(&std::fs::read(&path).unwrap());
        let shape = ImportOptions::new().import(&model).unwrap().shape;
        let sew = || SewOptions::new().sew(&shape).unwrap();
        let [theirs, ours] = least_of(ROUNDS, || {
            [judges::open_cascade("sew", &path)["sew_seconds"].as_f64().unwrap(), seconds(1, sew)]
        });

        println!(
            "{:<36} {faces:>6} {:>10} {:>10.2} {:>10.1} {:>14.1}",
            path.file_name().unwrap().to_string_lossy(),
            sew().open_edges.len(),
            ours * 1e3,
            theirs * 1e3,
            theirs / ours
        );
        product *= theirs / ours;
    }
    println!("{:<76} {:>14.1}", "geometric mean", product.powf(1.0 / files.len() as f64));
}

/// One body for each triangle, each moved a little, and out of order.
fn loose(triangles: &[Triangle]) -> Shape {
    let face = |index: usize| {
        // Multiples of irrational numbers scatter evenly, and are the same in every run.
        let scatter = [2.0, 3.0, 5.0].map(|root: f64| (index as f64 * root.sqrt()).fract());
        let shift = NOISE * (2.0 * DVec3::from(scatter) - 1.0);

        let mut builder = BodyBuilder::new(1e-7).unwrap();
        let corners = triangles[index].map(|corner| DVec3::from(corner) + shift);
        let vertices = corners.map(|corner| builder.add_vertex(corner.into()).unwrap());
        builder.add_polygon(&vertices).unwrap();
        builder.into_sheet().unwrap()
    };

    // The stride is a prime, so it comes to every triangle once.
    let faces: Vec<Body> =
        (0..triangles.len()).map(|index| face(index * 7919 % triangles.len())).collect();
    Shape::group(faces)
}

/// A torus of about so many triangles, whose shape does not depend on their number.
fn torus_triangles(count: usize) -> Vec<Triangle> {
    let across = (count / 10).isqrt();
    let (points, triangles) = torus([count / 2 / across, across]);
    triangles.iter().map(|corners| corners.map(|corner| points[corner])).collect()
}

/// A torus with every seventh triangle missing, which leaves about so many.
fn perforated_triangles(count: usize) -> Vec<Triangle> {
    let triangles = torus_triangles(count * 7 / 6).into_iter().enumerate();
    triangles.filter(|(index, _)| index % 7 != 0).map(|(_, triangle)| triangle).collect()
}

/// A lattice of tetrahedra that do not touch, with so many triangles in all.
fn tetrahedra(count: usize) -> Vec<Triangle> {
    let side = (count as f64 / 4.0).cbrt().ceil() as usize;
    let tetrahedron = |index: usize| {
        let cell = [index % side, index / side % side, index / side / side];
        let origin = 2.0 * DVec3::from(cell.map(|step| step as f64));
        let [a, b, c, d] =
            [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z].map(|corner| (origin + corner).to_array());
        [[a, c, b], [a, b, d], [b, c, d], [c, a, d]]
    };
    (0..count / 4).flat_map(tetrahedron).collect()
}

/// Times the sewing of `triangles`, once it is seen to give so many `solids` for their number.
fn growth_row(name: &str, triangles: fn(usize) -> Vec<Triangle>, solids: fn(usize) -> usize) {
    let sew = |shape: &Shape| SewOptions::new().sew(shape);
    let input = |count: usize| {
        let shape = loose(&triangles(count));
        assert_eq!(sew(&shape).unwrap().shape.measure().solids, solids(count), "{name}");
        shape
    };
    growth::row(name, FACES, input, sew);
}

pub fn growth() {
    growth::print_heading("sewing");
    growth_row("one solid", torus_triangles, |_| 1);
    growth_row("many small solids", tetrahedra, |faces| faces / 4);
    growth_row("an open sheet with holes", perforated_triangles, |_| 0);
}
