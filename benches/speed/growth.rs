//! How the time to build a curve or a solid grows with its points, pieces or holes.

use std::f64::consts::TAU;

use iges::shape::{Body, Curve, Profile, Surface};

use crate::{least, seconds};

const POINTS: usize = 100_000;
const HOLES: usize = 10_000;
const Z: [f64; 3] = [0.0, 0.0, 1.0];

/// Points around a closed, wavy curve at `height`.
fn wavy_ring(count: usize, height: f64) -> Vec<[f64; 3]> {
    let point = |index: usize| {
        let angle = TAU * index as f64 / count as f64;
        let radius = 100.0 + (5.0 + height / 20.0) * (7.0 * angle).sin();
        [radius * angle.cos(), radius * angle.sin(), height]
    };
    (0..count).map(point).collect()
}

fn sections(points: usize) -> Vec<Vec<[f64; 3]>> {
    [0.0, 20.0, 40.0, 60.0, 80.0].map(|height| wavy_ring(points / 5, height)).into()
}

/// A path that climbs in steps, in space.
fn stairs(corners: usize) -> Vec<[f64; 3]> {
    let corner = |index: usize| [2, 1, 0].map(|lead| 10.0 * ((index + lead) / 3) as f64);
    (0..corners).map(corner).collect()
}

/// The sides of a polygon, out of order.
fn loose_lines(count: usize) -> Vec<Curve> {
    let corners = wavy_ring(count, 0.0);
    // The stride is a prime, so it comes to every side once.
    let order = (0..count).map(|index| index * 7919 % count);
    order.map(|side| Curve::line(corners[side], corners[(side + 1) % count]).unwrap()).collect()
}

fn perforated_plate(holes: usize) -> Profile {
    let columns = holes.isqrt() + 1;
    let width = 10.0 * (columns + 1) as f64;
    let corners = [[0.0, 0.0, 0.0], [width, 0.0, 0.0], [width, width, 0.0], [0.0, width, 0.0]];
    let mut profile = Profile::new(Curve::polygon(corners).unwrap());
    for index in 0..holes {
        let [x, y] = [index % columns, index / columns].map(|cell| 10.0 * (cell + 1) as f64);
        profile = profile.hole(Curve::circle([x, y, 0.0], Z, 3.0).unwrap());
    }
    profile
}

/// A square pyramid whose sides are each a fan of triangles, with about so many in all.
fn fanned_pyramid(triangles: usize) -> (Vec<[f64; 3]>, Vec<[usize; 3]>) {
    let per_side = triangles / 8;
    let mut points = Vec::new();
    for side in 0..4 {
        for step in 0..per_side {
            let along = 200.0 * step as f64 / per_side as f64 - 100.0;
            let [x, y] = [[along, -100.0], [100.0, along], [-along, 100.0], [-100.0, -along]][side];
            points.push([x, y, 0.0]);
        }
    }

    let rim = points.len();
    points.extend([[0.0, 0.0, 100.0], [0.0; 3]]);
    let pair = |at: usize| [[at, (at + 1) % rim, rim], [(at + 1) % rim, at, rim + 1]];
    (points, (0..rim).flat_map(pair).collect())
}

/// Times `build` on the input of `size`, and on that of a tenth of it.
pub fn row<T: Sync, R>(
    name: &str,
    size: usize,
    input: impl Fn(usize) -> T,
    build: impl Fn(&T) -> iges::Result<R> + Sync,
) {
    let inputs = [size / 10, size].map(input);
    let [tenth, whole] =
        least(|| inputs.each_ref().map(|input| seconds(1, || build(input).unwrap())));
    println!("{name:<28} {size:>8} {:>10.1} {:>16.1}", whole * 1e3, whole / tenth);
}

pub fn print_heading(title: &str) {
    println!("\n{title:<28} {:>8} {:>10} {:>16}", "size", "ms", "against a tenth");
}

pub fn growth() {
    print_heading("building");
    let ring = |count: usize| wavy_ring(count, 0.0);
    row("interpolate", POINTS, ring, |points| Curve::interpolate(points.clone()));
    row("interpolate_closed", POINTS, ring, |points| Curve::interpolate_closed(points.clone()));
    row("approximate", POINTS, ring, |points| Curve::approximate(points.clone(), 1e-3));
    row("rounded", POINTS, stairs, |corners| Curve::rounded(corners.clone(), 3.0));
    row("chain", POINTS, loose_lines, |lines| Curve::chain(lines.clone(), 1e-6));
    row("Surface::interpolate", POINTS, sections, |rows| Surface::interpolate(rows.clone()));
    row("Body::loft", POINTS, sections, |sections| {
        let curves = sections.iter().map(|points| Curve::interpolate_closed(points.clone()));
        Body::loft(curves.collect::<iges::Result<Vec<_>>>()?)
    });
    row("from_mesh_merged, triangles", POINTS, fanned_pyramid, |(points, triangles)| {
        Body::from_mesh_merged(points, triangles)
    });
    row("extrude, holes", HOLES, perforated_plate, |profile| profile.extrude(Z));

    let wire = Profile::new(Curve::circle([0.0; 3], [1.0, 0.0, 0.0], 1.0).unwrap());
    let path = |corners: usize| Curve::rounded(stairs(corners), 3.0).unwrap();
    row("sweep, bends", 1000, path, |path| wire.sweep(path));
}
