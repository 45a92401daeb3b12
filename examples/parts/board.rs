//! A circuit board: an outline from a heap of lines and arcs that do not quite meet, and 200 holes.

use iges::shape::{Body, Curve, Profile};

pub const THICKNESS: f64 = 1.6;
pub const HOLE_RADIUS: f64 = 0.8;

/// The straight edges of a board of 100 by 60, in no order. Each misses its neighbors by 1e-4.
pub const LINES: [[[f64; 2]; 2]; 5] = [
    [[5.0001, 60.0], [41.9999, 60.0]],
    [[100.0, 55.0001], [100.0, 5.0001]],
    [[0.0001, 5.0], [-0.0001, 55.0]],
    [[95.0, 0.0001], [4.9999, 0.0]],
    [[94.9999, 60.0], [58.0, 60.0001]],
];

/// The start, a middle point and the end of each arc: four corners of radius 5, and a notch of 8.
pub const ARCS: [[[f64; 2]; 3]; 5] = [
    [[95.0, 60.0], [98.0, 59.0], [100.0, 55.0]],
    [[0.0, 5.0], [1.0, 2.0], [5.0, 0.0]],
    [[42.0, 60.0], [50.0, 52.0], [58.0, 60.0]],
    [[100.0, 5.0], [99.0, 2.0], [95.0, 0.0]],
    [[5.0, 60.0], [2.0, 59.0], [0.0, 55.0]],
];

/// Ten rows of twenty.
pub fn hole_centers() -> impl Iterator<Item = [f64; 3]> {
    (0..200).map(|hole| [12.0 + 4.0 * f64::from(hole % 20), 8.0 + 4.0 * f64::from(hole / 20), 0.0])
}

pub fn board() -> iges::Result<Body> {
    let flat = |[x, y]: [f64; 2]| [x, y, 0.0];
    let lines = LINES.map(|[start, end]| Curve::line(flat(start), flat(end)));
    let arcs = ARCS.map(|[start, via, end]| Curve::arc_through(flat(start), flat(via), flat(end)));
    let pieces = lines.into_iter().chain(arcs).collect::<iges::Result<Vec<_>>>()?;

    let mut profile = Profile::new(Curve::chain(pieces, 1e-3)?.remove(0));
    for center in hole_centers() {
        profile = profile.hole(Curve::circle(center, [0.0, 0.0, 1.0], HOLE_RADIUS)?);
    }
    profile.extrude([0.0, 0.0, THICKNESS])
}
