//! The depth buffer of one band of the page.

use std::ops::Range;

use super::display_list::DisplayList;
use crate::math::{Vec2, Vec3};

/// A triangle replaces another only if it is this much nearer, in pixels. That is well above
/// rounding, so of two faces in one plane, the first shows whole.
const DEPTH_TIE: f64 = 1e-3;

#[derive(Clone, Copy)]
struct Sample {
    /// The Z of the nearest triangle. A greater one is nearer.
    depth: f64,
    /// Its position in the display list.
    triangle: Option<u32>,
}

const EMPTY: Sample = Sample { depth: f64::NEG_INFINITY, triangle: None };

/// The nearest triangle at each point of a square grid, which has several points in a pixel.
///
/// Rows and columns count samples from the page's top left corner. A sample lies in the middle of
/// its cell.
pub(super) struct DepthBuffer<'a> {
    list: &'a DisplayList,
    samples_per_side: usize,
    columns: usize,
    rows: Range<usize>,
    samples: Vec<Sample>,
    /// The rows that each triangle crosses. Each band looks through these, rather than the corners.
    triangle_rows: Vec<Range<u32>>,
}

impl<'a> DepthBuffer<'a> {
    /// Makes a buffer with no rows, for a page that is `width` pixels wide.
    pub fn new(list: &'a DisplayList, width: usize, samples_per_side: usize) -> Self {
        let rows_of = |triangle| {
            let [a, b, c] = list.corner_positions(triangle);
            let rows = samples_between(a.min(b).min(c).y, a.max(b).max(c).y, samples_per_side);
            rows.start as u32..rows.end as u32
        };
        Self {
            list,
            samples_per_side,
            columns: width * samples_per_side,
            rows: 0..0,
            samples: Vec::new(),
            triangle_rows: list.triangles.iter().map(rows_of).collect(),
        }
    }

    pub fn samples_per_side(&self) -> usize {
        self.samples_per_side
    }

    /// Moves the buffer to these rows of pixels, and draws every triangle that crosses them.
    pub fn fill(&mut self, pixel_rows: Range<usize>) {
        self.rows =
            pixel_rows.start * self.samples_per_side..pixel_rows.end * self.samples_per_side;
        self.samples.clear();
        self.samples.resize(self.rows.len() * self.columns, EMPTY);

        for index in 0..self.triangle_rows.len() {
            let Range { start, end } = self.triangle_rows[index];
            let rows = self.rows.start.max(start as usize)..self.rows.end.min(end as usize);
            if !rows.is_empty() {
                self.draw_triangle(index, rows);
            }
        }
    }

    /// The position in the display list of the nearest triangle at a sample in the buffer.
    pub fn triangle_at(&self, column: usize, row: usize) -> Option<usize> {
        let sample = self.samples[(row - self.rows.start) * self.columns + column];
        sample.triangle.map(|index| index as usize)
    }

    /// Whether a point is in view: at most `slack` pixels under the plane of the triangle at one of
    /// the four samples around it.
    ///
    /// The usual test compares the point's depth with a sample's, less a bias. That bias must grow
    /// with the slope, and then lines show through thin walls. An edge lies exactly in the planes
    /// of the triangles beside it, however steep they are, so this test needs next to none.
    pub fn shows(&self, point: Vec3, slack: f64) -> bool {
        let cell = point.xy() * self.samples_per_side as f64 - 0.5;
        let left = (cell.x as usize).min(self.columns - 2);
        let top = (cell.y as usize).clamp(self.rows.start, self.rows.end - 2);

        let around = [(left, top), (left + 1, top), (left, top + 1), (left + 1, top + 1)];
        around.into_iter().any(|(column, row)| {
            let Some(index) = self.triangle_at(column, row) else { return true };
            let [a, b, c] = self.list.corner_positions(&self.list.triangles[index]);
            let normal = (b - a).cross(c - a);
            let height = (point - a).dot(normal) * normal.z.signum();
            height >= -slack * normal.length()
        })
    }

    /// Scan conversion: in each row, the triangle covers the samples between two of its sides.
    ///
    /// A side is always followed from its upper end, so two triangles that share it agree to the
    /// bit on where it is, and no sample falls between them.
    fn draw_triangle(&mut self, index: usize, rows: Range<usize>) {
        let mut corners = self.list.corner_positions(&self.list.triangles[index]);
        corners.sort_by(|a, b| a.y.total_cmp(&b.y));
        let [top, middle, bottom] = corners;

        for row in rows {
            let y = (row as f64 + 0.5) / self.samples_per_side as f64;
            let on_long_side = crossing(top, bottom, y);
            let on_short_side =
                if y < middle.y { crossing(top, middle, y) } else { crossing(middle, bottom, y) };

            if on_long_side.x < on_short_side.x {
                self.draw_span(index, row, on_long_side, on_short_side);
            } else {
                self.draw_span(index, row, on_short_side, on_long_side);
            }
        }
    }

    /// The ends of the span each have an X and a depth.
    fn draw_span(&mut self, triangle: usize, row: usize, left: Vec2, right: Vec2) {
        let columns = samples_between(left.x, right.x, self.samples_per_side);
        let row = &mut self.samples[(row - self.rows.start) * self.columns..][..self.columns];
        let Some(span) = row.get_mut(columns.clone()) else { return };

        let spacing = 1.0 / self.samples_per_side as f64;
        let slope = (right.y - left.y) / (right.x - left.x);
        let mut depth = left.y + slope * ((columns.start as f64 + 0.5) * spacing - left.x);
        for sample in span {
            if depth > sample.depth + DEPTH_TIE {
                *sample = Sample { depth, triangle: Some(triangle as u32) };
            }
            depth += slope * spacing;
        }
    }
}

/// The rows or columns of the samples from `low` up to but not including `high`, which are in pixels.
fn samples_between(low: f64, high: f64, samples_per_side: usize) -> Range<usize> {
    let first_from = |pixels: f64| (pixels * samples_per_side as f64 - 0.5).ceil() as usize;
    first_from(low)..first_from(high)
}

/// The X and the depth of a side at the height `y`. A level side gives its upper end.
fn crossing(upper: Vec3, lower: Vec3, y: f64) -> Vec2 {
    let fraction = if lower.y > upper.y { (y - upper.y) / (lower.y - upper.y) } else { 0.0 };
    Vec2::new(upper.x + (lower.x - upper.x) * fraction, upper.z + (lower.z - upper.z) * fraction)
}
