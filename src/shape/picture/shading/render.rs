//! Paints a display list, one band of rows at a time, so that the samples take little memory.

use std::ops::Range;

use super::depth::DepthBuffer;
use super::display_list::DisplayList;
use super::ink::{self, Ink};
use super::light;
use crate::error::{Error, ErrorKind, Result};
use crate::math::{Vec2, Vec3};
use crate::text::{Meter, Observer};

/// The number of rows of pixels in a band. On the widest page, its samples take about 60 MB.
const BAND_ROWS: usize = 48;

/// The most samples along each side of a pixel. More would not show, since the outlines of faces lie
/// under lines, which are antialiased exactly.
const MAX_SAMPLES_PER_SIDE: usize = 3;

/// The most work for one picture, in tests of a sample's depth. It takes several seconds.
const MAX_WORK: f64 = 3e9;

/// The work of clearing and resolving a sample, of finding the span of a triangle in one row of
/// samples, and of drawing one pixel's length of a stroke.
const SAMPLE_WORK: f64 = 4.0;
const SPAN_WORK: f64 = 16.0;
const STROKE_WORK: f64 = 160.0;

const PAGE_COLOR: [u8; 3] = [0xff; 3];

/// Returns the red, green and blue bytes of each pixel of a page, row by row.
pub(super) fn render(list: &DisplayList, size: [u32; 2], observer: &Observer) -> Result<Vec<u8>> {
    let [width, height] = size.map(|side| side as usize);
    let mut depths = DepthBuffer::new(list, width, samples_per_side(list, width * height)?);
    let mut rgb = Vec::with_capacity(3 * width * height);
    let meter = Meter::new(observer, height);

    for top in (0..height).step_by(BAND_ROWS) {
        let rows = top..height.min(top + BAND_ROWS);

        // A line just outside the band may spill into it, so the depths are needed there too.
        depths.fill(top.saturating_sub(ink::REACH)..rows.end + ink::REACH);
        let ink = Ink::of(list, &depths, width, rows.clone());

        paint_band(list, &depths, &ink, width, rows.clone(), &mut rgb);
        meter.advance(rows.len());
    }
    Ok(rgb)
}

/// Returns the most samples along a pixel's side that keep the work within its limit.
fn samples_per_side(list: &DisplayList, pixel_count: usize) -> Result<usize> {
    let mut area = 0.0;
    let mut rows = 0.0;
    for triangle in &list.triangles {
        let [a, b, c] = list.corner_positions(triangle).map(Vec3::xy);
        area += (b - a).perp_dot(c - a).abs() / 2.0;
        rows += a.max(b).max(c).y - a.min(b).min(c).y;
    }
    let stroke_length: f64 = list.strokes.iter().map(|stroke| stroke.length() + 1.0).sum();

    let is_affordable = |&samples: &usize| {
        let samples = samples as f64;
        let of_samples = (area + SAMPLE_WORK * pixel_count as f64) * samples * samples;
        of_samples + SPAN_WORK * rows * samples + STROKE_WORK * stroke_length <= MAX_WORK
    };
    (1..=MAX_SAMPLES_PER_SIDE).rev().find(is_affordable).ok_or_else(|| {
        let message = "so many faces and lines overlap that shading them would take too long; a \
                       smaller page takes less";
        Error::new(ErrorKind::Limit, message)
    })
}

fn paint_band(
    list: &DisplayList,
    depths: &DepthBuffer<'_>,
    ink: &Ink,
    width: usize,
    rows: Range<usize>,
    rgb: &mut Vec<u8>,
) {
    for y in rows {
        for x in 0..width {
            rgb.extend(ink.over(face_color(list, depths, x, y), x, y));
        }
    }
}

/// The mean color of a pixel's samples. As in multisampling, a run of samples in one triangle is
/// lit only once.
fn face_color(list: &DisplayList, depths: &DepthBuffer<'_>, x: usize, y: usize) -> [u8; 3] {
    let samples = depths.samples_per_side();
    let mut sum = [0; 3];
    let mut lit_triangle = None;
    let mut color = PAGE_COLOR;

    for row in y * samples..(y + 1) * samples {
        for column in x * samples..(x + 1) * samples {
            let triangle = depths.triangle_at(column, row);
            if triangle != lit_triangle {
                let center = Vec2::new(column as f64 + 0.5, row as f64 + 0.5) / samples as f64;
                color = triangle.map_or(PAGE_COLOR, |index| color_at(list, index, center));
                lit_triangle = triangle;
            }
            sum[0] += usize::from(color[0]);
            sum[1] += usize::from(color[1]);
            sum[2] += usize::from(color[2]);
        }
    }
    sum.map(|channel| (channel / (samples * samples)) as u8)
}

/// Lights a point of a triangle, by Phong's interpolation of the normals at its corners.
fn color_at(list: &DisplayList, index: usize, point: Vec2) -> [u8; 3] {
    let triangle = &list.triangles[index];
    let [a, b, c] = list.corners(triangle);
    let to_a = a.position.xy() - point;
    let to_b = b.position.xy() - point;
    let to_c = c.position.xy() - point;

    // The weights are barycentric coordinates, but for a factor that normalizing removes.
    let normal = a.normal * to_b.perp_dot(to_c)
        + b.normal * to_c.perp_dot(to_a)
        + c.normal * to_a.perp_dot(to_b);
    light::shade(triangle.material, normal.normalize_or(a.normal))
}
