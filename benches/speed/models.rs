//! The generated models, as a user's own types.

use iges::IgesEntity;
use serde::Serialize;

/// How many of each make the full model. The patches come to 200 MB of text.
pub const POINTS: usize = 1_000_000;
pub const PATCHES: usize = 21_500;

const SIDE: usize = 10;

#[derive(Serialize, IgesEntity)]
#[iges(entity = 116)]
pub struct Dot {
    position: [f64; 3],
}

#[derive(Serialize, IgesEntity)]
#[iges(entity = 128)]
pub struct Patch {
    #[iges(count(k1 = knots_u.len() - degree_u - 2, k2 = knots_v.len() - degree_v - 2))]
    degree_u: u32,
    degree_v: u32,
    flags: [bool; 5],
    #[iges(len = k1 + degree_u + 2)]
    knots_u: Vec<f64>,
    #[iges(len = k2 + degree_v + 2)]
    knots_v: Vec<f64>,
    #[iges(len = (k1 + 1) * (k2 + 1))]
    weights: Vec<f64>,
    #[iges(len = (k1 + 1) * (k2 + 1))]
    points: Vec<[f64; 3]>,
    ranges: [f64; 4],
}

/// Coordinates that need all their digits, as measured or computed ones do.
fn position(index: usize) -> [f64; 3] {
    [0.618_033_988_749_895, 0.754_877_666_246_693, 0.569_840_290_998_053]
        .map(|step: f64| ((index + 1) as f64 * step).sin() * 1e3)
}

pub fn dots(count: usize) -> impl Iterator<Item = Dot> {
    (0..count).map(|index| Dot { position: position(index) })
}

pub fn patches(count: usize) -> impl Iterator<Item = Patch> {
    let knots =
        || (0..SIDE + 4).map(|at| (at.clamp(3, SIDE) - 3) as f64 / (SIDE - 3) as f64).collect();
    (0..count).map(move |index| Patch {
        degree_u: 3,
        degree_v: 3,
        flags: [false, false, true, false, false],
        knots_u: knots(),
        knots_v: knots(),
        weights: vec![1.0; SIDE * SIDE],
        points: (0..SIDE * SIDE).map(|at| position(index * SIDE * SIDE + at)).collect(),
        ranges: [0.0, 1.0, 0.0, 1.0],
    })
}
