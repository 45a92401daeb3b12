//! A surface cut into cells that are nearly flat, to find the parts of it that are near a point.

use super::{Surface, along};
use crate::math::{Bounds, Vec2, Vec3};
use crate::shape::numeric::{divide, lerp, subdivide};

/// The least number of cells along a parameter.
const MIN_CELLS_ALONG: usize = 6;

/// The most cells of one surface. Beyond it they grow larger, and a search may miss a small fold.
const MAX_CELLS: usize = 1 << 14;

/// How often a span may be halved to make its cells flat.
const MAX_HALVINGS: usize = 6;

/// A stretch is flat if its middle is within this fraction of its length from that of its chord.
/// An arc of 45 degrees is just flat.
const FLAT: f64 = 0.1;

/// How far the surface may leave the box of a cell's corners and center, as a fraction of that
/// box's diagonal. It allows for a bulge of `FLAT` along each parameter.
const BULGE: f64 = 2.0 * FLAT;

struct Cell {
    /// The middle of the cell, which is never a pole or a seam.
    uv: Vec2,
    center: Vec3,
    bounds: Bounds,
}

/// A place to start a search from.
pub(super) struct Seed {
    pub uv: Vec2,
    /// No point of its cell is nearer than this.
    pub least_distance: f64,
    center_distance: f64,
}

pub(super) struct Cells {
    /// The values of u and of v between the cells.
    lines: [Vec<f64>; 2],
    cells: Vec<Cell>,
}

impl Cells {
    pub fn of(surface: &Surface) -> Self {
        let mut lines = [0, 1].map(|axis| flat_spans(surface, axis));
        while (lines[0].len() - 1) * (lines[1].len() - 1) > MAX_CELLS {
            let finer = if lines[0].len() > lines[1].len() { 0 } else { 1 };
            lines[finer] = every_other(&lines[finer]);
        }

        let [along_u, along_v] = &lines;
        let corners_at = |v: f64| -> Vec<Vec3> {
            along_u.iter().map(|&u| surface.at(Vec2::new(u, v))).collect()
        };
        let mut cells = Vec::new();
        let mut below = corners_at(along_v[0]);
        for v in along_v.windows(2) {
            let above = corners_at(v[1]);
            for (at, u) in along_u.windows(2).enumerate() {
                let uv = Vec2::new(u[0].midpoint(u[1]), v[0].midpoint(v[1]));
                let center = surface.at(uv);
                let points = [below[at], below[at + 1], above[at], above[at + 1], center];
                let tight: Bounds = points.into_iter().collect();
                cells.push(Cell { uv, center, bounds: tight.padded(BULGE * tight.diagonal()) });
            }
            below = above;
        }
        Self { lines, cells }
    }

    /// The `most` cells that may be nearest to `point`, the likeliest first.
    pub fn seeds(&self, point: Vec3, most: usize) -> Vec<Seed> {
        let seed = |cell: &Cell| Seed {
            uv: cell.uv,
            least_distance: cell.bounds.distance(point),
            center_distance: cell.center.distance(point),
        };
        let mut seeds: Vec<Seed> = self.cells.iter().map(seed).collect();
        // Each center is on the surface, so no cell that is farther than a center can be nearest.
        let reach = seeds.iter().map(|seed| seed.center_distance).fold(f64::INFINITY, f64::min);
        seeds.retain(|seed| seed.least_distance <= reach);

        seeds.sort_unstable_by(|a, b| {
            let by_box = a.least_distance.total_cmp(&b.least_distance);
            by_box.then(a.center_distance.total_cmp(&b.center_distance))
        });
        seeds.truncate(most);
        seeds
    }

    /// Whether two places are in one cell, or in two that touch.
    pub fn are_neighbors(&self, first: Vec2, second: Vec2) -> bool {
        self.lines.iter().enumerate().all(|(axis, lines)| {
            let cell_of = |uv: Vec2| lines.partition_point(|&line| line < uv[axis]);
            cell_of(first).abs_diff(cell_of(second)) <= 1
        })
    }
}

/// Values of one parameter between which the surface is nearly flat along it, and evenly paced.
fn flat_spans(surface: &Surface, axis: usize) -> Vec<f64> {
    let window = surface.window();
    let is_flat = |range: [f64; 2]| {
        divide(window[1 - axis], 2).all(|across| {
            let point = |fraction: f64| surface.at(along(axis, lerp(range, fraction), across));
            let [start, middle, end] = [0.0, 0.5, 1.0].map(point);
            let length = start.distance(middle) + middle.distance(end);
            middle.distance(start.midpoint(end)) <= FLAT * length
        })
    };

    let breaks = surface.breaks(axis, window[axis]);
    let mut lines = subdivide(&breaks, MIN_CELLS_ALONG.div_ceil(breaks.len() - 1));
    for _ in 0..MAX_HALVINGS {
        let mut finer = vec![lines[0]];
        for pair in lines.windows(2) {
            if !is_flat([pair[0], pair[1]]) {
                finer.push(pair[0].midpoint(pair[1]));
            }
            finer.push(pair[1]);
        }
        if finer.len() == lines.len() || finer.len() > MAX_CELLS {
            break;
        }
        lines = finer;
    }
    lines
}

/// Half of the lines, with the first and the last among them.
fn every_other(lines: &[f64]) -> Vec<f64> {
    let last = lines.len() - 1;
    (0..last).step_by(2).chain([last]).map(|at| lines[at]).collect()
}
