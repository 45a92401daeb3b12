//! Writes a canvas as SVG.

use std::fmt::{self, Display, Formatter};

use super::canvas::{Canvas, ColoredText, Pen};
use super::marks::{Polyline, Role};
use super::page::Page;
use super::style::paler;
use crate::error::Result;
use crate::math::{Vec2, Vec3};

/// Points are rounded to a grid with this many steps in a pixel, which keeps the file short.
const STEPS_PER_PIXEL: f64 = 10.0;

/// The widths of lines and the diameter of a point, in pixels.
const ISO_LINE_WIDTH: f64 = 0.6;
const ANNOTATION_WIDTH: f64 = 0.8;
const EDGE_WIDTH: f64 = 1.2;
const OPEN_EDGE_WIDTH: f64 = 3.0;
const POINT_DIAMETER: f64 = 4.0;

/// The size that text is set in, before a matrix stretches it to its box.
const FONT_SIZE: f64 = 100.0;

/// The height of a capital and the width of a character, in DejaVu Sans Mono at [`FONT_SIZE`].
const CAP_HEIGHT: f64 = 73.0;
const ADVANCE: f64 = 60.0;

/// Text that covers fewer square pixels than this is left out. It is too small to see, or is seen
/// edge on, and then a renderer could not invert its matrix.
const MIN_TEXT_AREA: f64 = 0.01;

/// A text's matrix is rounded to multiples of one over this. That moves the end of a line of a
/// hundred characters by less than a tenth of a pixel.
const MATRIX_STEPS: f64 = 1e5;

/// How many figures share a `<path>`. Renderers are slow on one long path, and an element for each
/// figure would lengthen the file.
const FIGURES_PER_PATH: usize = 32;

/// Writes a canvas as a whole SVG document, for a page of this size in pixels.
pub(super) fn document(canvas: &Canvas, size: [u32; 2]) -> Result<String> {
    let page = Page::fit(size, canvas.bounds())?;
    Ok(Document { canvas, page }.to_string())
}

struct Document<'a> {
    canvas: &'a Canvas,
    page: Page,
}

impl Display for Document<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Vec2 { x: width, y: height } = self.page.size;
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        write!(f, r#"viewBox="0 0 {width} {height}" stroke-linecap="round" "#)?;
        writeln!(f, r#"stroke-linejoin="round" font-family="DejaVu Sans Mono, monospace">"#)?;
        writeln!(f, r##"<rect width="{width}" height="{height}" fill="#ffffff"/>"##)?;

        for (pen, figures) in &self.canvas.figures {
            self.write_group(f, pen, figures)?;
        }
        for text in &self.canvas.texts {
            self.write_text(f, text)?;
        }

        f.write_str("</svg>\n")
    }
}

impl Document<'_> {
    /// Writes a `<g>` with all the figures of one pen.
    fn write_group(
        &self,
        f: &mut Formatter<'_>,
        pen: &Pen,
        figures: &[Vec<Polyline>],
    ) -> fmt::Result {
        f.write_str("<g ")?;
        write_pen_attributes(f, pen)?;
        f.write_str(">\n")?;

        // Two fills in one path would cut holes in each other.
        let figures_per_path = if pen.role == Role::Fill { 1 } else { FIGURES_PER_PATH };
        for batch in figures.chunks(figures_per_path) {
            f.write_str(r#"<path d=""#)?;
            for line in batch.iter().flatten() {
                self.write_path_data(f, line)?;
            }
            f.write_str("\"/>\n")?;
        }

        f.write_str("</g>\n")
    }

    fn write_path_data(&self, f: &mut Formatter<'_>, line: &[Vec3]) -> fmt::Result {
        let mut corners = self.snap_to_grid(line);

        // A lone point draws nothing, but a segment of no length shows as its round cap.
        if let [only] = corners[..] {
            corners.push(only);
        }

        for (index, corner) in corners.iter().enumerate() {
            let command = if index == 0 { 'M' } else { 'L' };
            write!(f, "{command}{} {}", corner.x / STEPS_PER_PIXEL, corner.y / STEPS_PER_PIXEL)?;
        }
        Ok(())
    }

    /// Returns a polyline in whole steps of the page's grid, without the points that repeat the one
    /// before or lie in the middle of a straight run.
    fn snap_to_grid(&self, line: &[Vec3]) -> Vec<Vec2> {
        let mut corners: Vec<Vec2> = Vec::new();

        for &point in line {
            let point = (self.page.position(point) * STEPS_PER_PIXEL).map(f64::round);
            match corners.as_mut_slice() {
                [.., last] if *last == point => {}
                [.., before, last] if continues_straight(*before, *last, point) => *last = point,
                _ => corners.push(point),
            }
        }
        corners
    }

    fn write_text(&self, f: &mut Formatter<'_>, colored: &ColoredText) -> fmt::Result {
        let ColoredText { rgb, text } = colored;
        let [start, end, top] = text.corners.map(|corner| self.page.position(corner));
        let baseline = end - start;
        let downwards = start - top;
        if baseline.perp_dot(downwards).abs() < MIN_TEXT_AREA {
            return Ok(());
        }

        // `textLength` makes the text this long in any font, and the matrix takes it to its box.
        let length = ADVANCE * text.characters.chars().count() as f64;
        let [a, b] = round_matrix_column(baseline / length);
        let [c, d] = round_matrix_column(downwards / CAP_HEIGHT);
        let [x, y] = round_matrix_column(start);

        write!(f, r#"<text transform="matrix({a} {b} {c} {d} {x:.1} {y:.1})" "#)?;
        write!(f, r#"fill="{}" font-size="{FONT_SIZE}" textLength="{length}" "#, HexColor(*rgb))?;
        f.write_str(r#"lengthAdjust="spacingAndGlyphs" xml:space="preserve">"#)?;
        write_escaped(f, &text.characters)?;
        f.write_str("</text>\n")
    }
}

/// Whether a polyline keeps its direction at `middle`. The points are whole numbers, so the test
/// is exact.
fn continues_straight(start: Vec2, middle: Vec2, end: Vec2) -> bool {
    let incoming = middle - start;
    let outgoing = end - middle;
    incoming.perp_dot(outgoing) == 0.0 && incoming.dot(outgoing) > 0.0
}

fn round_matrix_column(column: Vec2) -> [f64; 2] {
    let rounded = (column * MATRIX_STEPS).map(f64::round) / MATRIX_STEPS;
    // Adding zero turns -0 into 0, which prints without a sign.
    (rounded + 0.0).to_array()
}

fn write_escaped(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    for character in text.chars() {
        match character {
            '&' => f.write_str("&amp;")?,
            '<' => f.write_str("&lt;")?,
            '>' => f.write_str("&gt;")?,
            '"' => f.write_str("&quot;")?,
            _ => write!(f, "{character}")?,
        }
    }
    Ok(())
}

fn write_pen_attributes(f: &mut Formatter<'_>, pen: &Pen) -> fmt::Result {
    let (class, rgb, width) = match pen.role {
        Role::Fill => {
            return write!(f, r#"class="fills" fill="{}" fill-rule="evenodd""#, HexColor(pen.rgb));
        }
        Role::IsoLine => ("iso-lines", paler(pen.rgb), ISO_LINE_WIDTH),
        Role::Annotation => ("annotation", pen.rgb, ANNOTATION_WIDTH),
        Role::Edge => ("edges", pen.rgb, EDGE_WIDTH),
        Role::Point => ("points", pen.rgb, POINT_DIAMETER),
        Role::OpenEdge => ("open-edges", pen.rgb, OPEN_EDGE_WIDTH),
    };

    write!(f, r#"class="{class}" fill="none" stroke="{}" stroke-width="{width}""#, HexColor(rgb))?;
    if let Some(dashes) = pen.line_font.dash_array() {
        write!(f, r#" stroke-dasharray="{dashes}""#)?;
    }
    Ok(())
}

/// A color that prints as `#rrggbb`.
struct HexColor([u8; 3]);

impl Display for HexColor {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}
