//! The lines and dots that are drawn over the faces.
//!
//! A stroke is cut into short steps. Each is tested against the depth buffer once, at its middle,
//! and is then drawn whole, so no face cuts into the width of a line that lies on it.

use std::ops::Range;

use super::depth::DepthBuffer;
use super::display_list::DisplayList;
use crate::math::{Vec2, Vec3};
use crate::shape::numeric::nearest_on_segment;

/// No pen leaves ink farther than this from the middle of a step, in pixels.
pub(super) const REACH: usize = 3;

/// The longest step, in pixels. A line may run on by half of this behind a face.
const STEP: f64 = 0.5;

/// The widths of lines and the diameter of a point, in pixels.
const EDGE_WIDTH: f64 = 1.2;
const CURVE_WIDTH: f64 = 1.4;
const OPEN_EDGE_WIDTH: f64 = 3.0;
const HIDDEN_OPEN_EDGE_WIDTH: f64 = 1.0;
const POINT_DIAMETER: f64 = 4.0;

/// The color of edges and silhouettes. It is darker than the darkest face.
const EDGE_COLOR: [u8; 3] = [0x14, 0x16, 0x1a];

/// How far an edge may be under a triangle and still show, in pixels. It allows for the bend between
/// triangles that are smaller than a sample. Only a thinner wall lets an edge show through.
const EDGE_SLACK: f64 = 0.03;

/// The same for any other stroke, in deflections. It is no side of a triangle, so it and the mesh
/// may each be a deflection away from a surface that it lies on.
const CURVE_SLACK: f64 = 2.0;

/// What a stroke depicts, with its color if it has one of its own.
#[derive(Clone, Copy)]
pub(super) enum Pen {
    /// An edge or a crease, which lies along the sides of triangles.
    Edge,
    Silhouette,
    Curve([u8; 3]),
    Point([u8; 3]),
    OpenEdge([u8; 3]),
}

impl Pen {
    fn color(self) -> [u8; 3] {
        match self {
            Self::Edge | Self::Silhouette => EDGE_COLOR,
            Self::Curve(rgb) | Self::Point(rgb) | Self::OpenEdge(rgb) => rgb,
        }
    }

    fn slack(self, deflection: f64) -> f64 {
        match self {
            Self::Edge | Self::OpenEdge(_) => EDGE_SLACK,
            Self::Silhouette | Self::Curve(_) | Self::Point(_) => CURVE_SLACK * deflection,
        }
    }

    /// Returns `None` where it draws nothing. A leak shows even behind a face, so that none is missed.
    fn width(self, is_visible: bool) -> Option<f64> {
        match self {
            Self::OpenEdge(_) if is_visible => Some(OPEN_EDGE_WIDTH),
            Self::OpenEdge(_) => Some(HIDDEN_OPEN_EDGE_WIDTH),
            _ if !is_visible => None,
            Self::Edge | Self::Silhouette => Some(EDGE_WIDTH),
            Self::Curve(_) => Some(CURVE_WIDTH),
            Self::Point(_) => Some(POINT_DIAMETER),
        }
    }

    /// Where two pens cover a pixel alike, the one of higher rank gives it its color.
    fn rank(self) -> u8 {
        match self {
            Self::Edge | Self::Silhouette => 0,
            Self::Curve(_) => 1,
            Self::Point(_) => 2,
            Self::OpenEdge(_) => 3,
        }
    }
}

/// A straight line with round ends. That of a point has no length.
pub(super) struct Stroke {
    pub ends: [Vec3; 2],
    pub pen: Pen,
}

impl Stroke {
    /// Its length on the page.
    pub fn length(&self) -> f64 {
        self.ends[0].xy().distance(self.ends[1].xy())
    }

    /// Of `count` equal steps, returns those whose Y may be between `top` and `bottom`.
    fn steps_between(&self, top: f64, bottom: f64, count: usize) -> Range<usize> {
        let [start, end] = self.ends;
        if start.y == end.y {
            return 0..count;
        }

        let at_top = (top - start.y) / (end.y - start.y) * count as f64;
        let at_bottom = (bottom - start.y) / (end.y - start.y) * count as f64;
        at_top.min(at_bottom) as usize..count.min(at_top.max(at_bottom).ceil() as usize)
    }
}

/// The ink on one pixel.
#[derive(Clone, Copy, Default)]
struct Blot {
    /// How much of the pixel it covers, from 0 to 255.
    coverage: u8,
    rank: u8,
    color: [u8; 3],
}

/// The ink on one band of the page. A pixel keeps only the stroke that covers most of it, so a line
/// is no darker where its steps overlap, or where another coincides with it.
pub(super) struct Ink {
    width: usize,
    rows: Range<usize>,
    blots: Vec<Blot>,
}

impl Ink {
    /// Draws the strokes on these rows of pixels. `depths` must go [`REACH`] beyond them.
    pub fn of(
        list: &DisplayList,
        depths: &DepthBuffer<'_>,
        width: usize,
        rows: Range<usize>,
    ) -> Self {
        let mut ink = Self { width, blots: vec![Blot::default(); width * rows.len()], rows };
        for stroke in &list.strokes {
            ink.draw_stroke(stroke, depths, stroke.pen.slack(list.deflection));
        }
        ink
    }

    /// Returns the color of a pixel, given that of the faces under its ink.
    pub fn over(&self, under: [u8; 3], x: usize, y: usize) -> [u8; 3] {
        let Blot { coverage, color, .. } = self.blots[(y - self.rows.start) * self.width + x];
        if coverage == 0 {
            return under;
        }

        let opacity = f64::from(coverage) / 255.0;
        std::array::from_fn(|channel| {
            let under = f64::from(under[channel]);
            (under + (f64::from(color[channel]) - under) * opacity).round() as u8
        })
    }

    fn draw_stroke(&mut self, stroke: &Stroke, depths: &DepthBuffer<'_>, slack: f64) {
        let [start, end] = stroke.ends;
        let top = self.rows.start as f64 - REACH as f64;
        let bottom = (self.rows.end + REACH) as f64;
        if start.y.max(end.y) < top || start.y.min(end.y) > bottom {
            return;
        }

        let count = (stroke.length() / STEP) as usize + 1;
        for step in stroke.steps_between(top, bottom, count) {
            let from = start.lerp(end, step as f64 / count as f64);
            let to = start.lerp(end, (step + 1) as f64 / count as f64);
            if let Some(width) = stroke.pen.width(depths.shows(from.midpoint(to), slack)) {
                self.draw_step(from.xy(), to.xy(), width, stroke.pen);
            }
        }
    }

    /// A pixel's coverage falls from all to none as its center moves one pixel across the line's side.
    fn draw_step(&mut self, from: Vec2, to: Vec2, width: f64, pen: Pen) {
        let radius = width / 2.0 + 0.5;
        let low = (from.min(to) - radius).map(f64::round);
        let high = (from.max(to) + radius).map(f64::round);

        for y in self.rows.start.max(low.y as usize)..self.rows.end.min(high.y as usize) {
            for x in low.x as usize..self.width.min(high.x as usize) {
                let center = Vec2::new(x as f64 + 0.5, y as f64 + 0.5);
                // The cast clamps it to the range of a byte.
                let coverage = (255.0 * (radius - distance_to_segment(center, from, to))) as u8;

                let blot = &mut self.blots[(y - self.rows.start) * self.width + x];
                if (coverage, pen.rank()) > (blot.coverage, blot.rank) {
                    *blot = Blot { coverage, rank: pen.rank(), color: pen.color() };
                }
            }
        }
    }
}

fn distance_to_segment(point: Vec2, start: Vec2, end: Vec2) -> f64 {
    let nearest = nearest_on_segment(start.extend(0.0), end.extend(0.0), point.extend(0.0));
    point.distance(nearest.xy())
}
