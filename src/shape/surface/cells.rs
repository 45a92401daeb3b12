//! A surface cut into a grid of cells that are nearly flat, to find the parts that are near a
//! point.
//!
//! Each cell has a box that should hold it. The boxes come from samples, not from a proof, so a
//! fold that falls between the samples may stick out of its box and be missed.

use super::{Surface, uv_with};
use crate::math::{Bounds, Vec2, Vec3};
use crate::shape::numeric::{divide, lerp, spans, subdivide};

/// The least number of cells along a parameter. The test for flatness takes only three points, so
/// it must not be trusted with a whole surface.
const MIN_CELLS_ALONG: usize = 6;

/// The most cells of one surface, since every search looks at each box. Beyond it the cells grow
/// larger, and a search may miss a small fold.
const MAX_CELLS: usize = 1 << 14;

/// How often a span may be halved to make its cells flat. A crease stays bent however short it is.
const MAX_HALVINGS: usize = 6;

/// A span is flat if its middle is within this fraction of its length from the middle of its chord.
/// An arc of 45 degrees is just flat.
const FLATNESS: f64 = 0.1;

/// How far the surface may leave the box of a cell's corners and center, as a fraction of that
/// box's diagonal. It allows for a bulge of [`FLATNESS`] along each parameter.
const MAX_BULGE: f64 = 2.0 * FLATNESS;

struct Cell {
    /// The middle of the cell, which is never on a boundary, where poles and seams are.
    uv: Vec2,
    /// The surface's point at `uv`.
    center: Vec3,
    bounds: Bounds,
}

impl Cell {
    fn new(surface: &Surface, uv: Vec2, corners: [Vec3; 4]) -> Self {
        let center = surface.at(uv);
        let tight = Bounds::from_iter(corners).with(center);
        Self { uv, center, bounds: tight.padded(MAX_BULGE * tight.diagonal()) }
    }
}

/// The middle of a cell, from which to search for the foot of some point.
pub(super) struct Seed {
    pub uv: Vec2,
    /// The distance from the point to the cell's box. Nothing in the cell is nearer.
    pub min_distance: f64,
    center_distance: f64,
}

pub(super) struct Cells {
    /// The values of u, and of v, that bound the cells.
    grid_lines: [Vec<f64>; 2],
    cells: Vec<Cell>,
}

impl Cells {
    /// Cuts up the part of `surface` that is over its [window](Surface::finite_range).
    pub fn of(surface: &Surface) -> Self {
        let mut lines_u = flat_breaks(surface, 0);
        let mut lines_v = flat_breaks(surface, 1);
        while (lines_u.len() - 1) * (lines_v.len() - 1) > MAX_CELLS {
            if lines_u.len() > lines_v.len() {
                lines_u = every_other(&lines_u);
            } else {
                lines_v = every_other(&lines_v);
            }
        }

        // Each row of corners is evaluated once, and serves the cells on both sides of it.
        let corners_at = |v: f64| -> Vec<Vec3> {
            lines_u.iter().map(|&u| surface.at(Vec2::new(u, v))).collect()
        };
        let mut cells = Vec::new();
        let mut below = corners_at(lines_v[0]);
        for [start_v, end_v] in spans(&lines_v) {
            let above = corners_at(end_v);
            for (column, [start_u, end_u]) in spans(&lines_u).enumerate() {
                let uv = Vec2::new(start_u.midpoint(end_u), start_v.midpoint(end_v));
                let corners = [below[column], below[column + 1], above[column], above[column + 1]];
                cells.push(Cell::new(surface, uv, corners));
            }
            below = above;
        }
        Self { grid_lines: [lines_u, lines_v], cells }
    }

    /// Up to `max_count` cells that may hold the foot of `point`, in the order of their boxes'
    /// distances from it. Of boxes that are equally near, the one with the nearer center comes
    /// first.
    pub fn seeds(&self, point: Vec3, max_count: usize) -> Vec<Seed> {
        let to_seed = |cell: &Cell| Seed {
            uv: cell.uv,
            min_distance: cell.bounds.distance(point),
            center_distance: cell.center.distance(point),
        };
        let mut seeds: Vec<Seed> = self.cells.iter().map(to_seed).collect();

        // Each center is on the surface, so no cell that is farther than a center can be nearest.
        let center_distances = seeds.iter().map(|seed| seed.center_distance);
        let upper_bound = center_distances.fold(f64::INFINITY, f64::min);
        seeds.retain(|seed| seed.min_distance <= upper_bound);

        seeds.sort_unstable_by(|a, b| {
            let by_box = a.min_distance.total_cmp(&b.min_distance);
            by_box.then(a.center_distance.total_cmp(&b.center_distance))
        });
        seeds.truncate(max_count);
        seeds
    }

    /// Whether two pairs of parameters are in one cell, or in two that touch. Cells that touch only
    /// across a seam do not count.
    pub fn are_neighbors(&self, first: Vec2, second: Vec2) -> bool {
        self.grid_lines.iter().enumerate().all(|(axis, lines)| {
            let index_of = |uv: Vec2| lines.partition_point(|&line| line < uv[axis]);
            index_of(first).abs_diff(index_of(second)) <= 1
        })
    }
}

/// Values of one parameter between which the surface is flat along it, as far as the limits allow.
fn flat_breaks(surface: &Surface, axis: usize) -> Vec<f64> {
    let coarse = surface.breaks(axis, surface.finite_range()[axis]);
    let mut breaks = subdivide(&coarse, MIN_CELLS_ALONG.div_ceil(coarse.len() - 1));

    for _ in 0..MAX_HALVINGS {
        let mut finer = vec![breaks[0]];
        for [start, end] in spans(&breaks) {
            if !is_flat(surface, axis, [start, end]) {
                finer.push(start.midpoint(end));
            }
            finer.push(end);
        }

        if finer.len() == breaks.len() || finer.len() > MAX_CELLS {
            break;
        }
        breaks = finer;
    }
    breaks
}

/// Whether the surface is flat over `span` of one parameter, at both ends and the middle of the
/// other. A straight span fails too if its speed is very uneven, since its middle would be a poor
/// seed.
fn is_flat(surface: &Surface, axis: usize, span: [f64; 2]) -> bool {
    divide(surface.finite_range()[1 - axis], 2).all(|other| {
        let point_at = |fraction: f64| surface.at(uv_with(axis, lerp(span, fraction), other));
        let [start, middle, end] = [0.0, 0.5, 1.0].map(point_at);
        let length = start.distance(middle) + middle.distance(end);
        middle.distance(start.midpoint(end)) <= FLATNESS * length
    })
}

/// Every second one of `lines`, with the first and the last among them.
fn every_other(lines: &[f64]) -> Vec<f64> {
    let last = lines.len() - 1;
    (0..last).step_by(2).chain([last]).map(|index| lines[index]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Placement;

    #[test]
    fn each_box_holds_its_cell() {
        let tilted = Placement::frame_or_default(Vec3::ZERO, Vec3::ONE, Vec3::X);
        let torus = Surface::torus(tilted, 5.0, 2.0).unwrap();
        let Cells { grid_lines: [lines_u, lines_v], cells } = Cells::of(&torus);

        let mut cells = cells.iter();
        for span_v in spans(&lines_v) {
            for span_u in spans(&lines_u) {
                let bounds = cells.next().unwrap().bounds;
                assert!(bounds.contains(&torus.bounds_over([span_u, span_v])));
            }
        }
    }

    #[test]
    fn a_surface_with_very_many_spans_gets_larger_cells() {
        let count = 200;
        let row = |y: u32| (0..=count).map(|x| [f64::from(x), f64::from(y), 0.0]).collect();
        let knots: Vec<f64> =
            [0].into_iter().chain(0..=count).chain([count]).map(f64::from).collect();
        let grid = Surface::nurbs([1, 1], [knots.clone(), knots], (0..=count).map(row).collect());

        let Cells { grid_lines, cells } = Cells::of(&grid.unwrap());
        assert_eq!(cells.len(), 100 * 100);
        assert!(grid_lines.iter().all(|lines| lines[0] == 0.0 && lines[100] == 200.0));
    }
}
