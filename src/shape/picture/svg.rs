//! A canvas, fitted to a page and written as SVG.

use std::fmt::{self, Display, Formatter};

use super::canvas::{Canvas, Pen};
use super::marks::{Role, Text};
use super::style::paler;
use crate::error::{Error, Result};
use crate::math::{Bounds, Vec2, Vec3};

/// The margin, as a fraction of the page's shorter side.
const MARGIN: f64 = 0.05;

/// The size that text is set in before it is stretched to its box, and the height of a capital and
/// the width of a character at that size.
const FONT_SIZE: f64 = 100.0;
const CAP_HEIGHT: f64 = 73.0;
const ADVANCE: f64 = 60.0;

/// Renderers are slow on one long path.
const FIGURES_PER_PATH: usize = 32;

pub(super) struct Page {
    size: Vec2,
    center: Vec2,
    /// Pixels for each unit of the canvas.
    pub scale: f64,
}

impl Page {
    pub fn fit(size: [u32; 2], bounds: Bounds) -> Result<Self> {
        let (size, extent) = (Vec2::from(size.map(f64::from)), (bounds.max - bounds.min).xy());
        if !extent.is_finite() {
            return Err(Error::mismatch("the picture's extent overflows"));
        }
        let room = size - 2.0 * MARGIN * size.min_element();
        // An extent of nothing, or of rounding alone, is a dot in the middle.
        let noise = 1e-14 * bounds.min.abs().max(bounds.max.abs()).max_element();
        let scale = Some((room / extent).min_element())
            .filter(|scale| scale.is_finite() && extent.max_element() > noise)
            .unwrap_or(1.0 / (1e3 * noise).max(1.0));
        Ok(Self { size, center: bounds.min.xy() + extent / 2.0, scale })
    }

    fn pixel(&self, point: Vec3) -> Vec2 {
        self.size / 2.0 + (point.xy() - self.center) * Vec2::new(self.scale, -self.scale)
    }
}

pub(super) fn document(canvas: &Canvas, size: [u32; 2]) -> Result<String> {
    Ok(Document { canvas, page: Page::fit(size, canvas.bounds())? }.to_string())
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
            writeln!(f, "<g {pen}>")?;
            // Two fills in one path would cut holes in each other.
            let count = if pen.role == Role::Fill { 1 } else { FIGURES_PER_PATH };
            for figures in figures.chunks(count) {
                f.write_str(r#"<path d=""#)?;
                figures.iter().flatten().try_for_each(|line| self.line(f, line))?;
                f.write_str("\"/>\n")?;
            }
            f.write_str("</g>\n")?;
        }
        self.canvas.texts.iter().try_for_each(|(rgb, text)| self.text(f, *rgb, text))?;
        f.write_str("</svg>\n")
    }
}

impl Document<'_> {
    fn line(&self, f: &mut Formatter<'_>, line: &[Vec3]) -> fmt::Result {
        let tenths = line.iter().map(|&point| (self.page.pixel(point) * 10.0).map(f64::round));
        let mut corners: Vec<Vec2> = Vec::new();
        for point in tenths {
            match corners[..] {
                [.., last] if last == point => {}
                [.., before, ref mut last] if is_on_the_way(before, *last, point) => *last = point,
                _ => corners.push(point),
            }
        }
        // A line of no length shows as its round cap.
        if let [only] = corners[..] {
            corners.push(only);
        }
        corners.iter().enumerate().try_for_each(|(index, point)| {
            write!(f, "{}{} {}", if index == 0 { 'M' } else { 'L' }, point.x / 10.0, point.y / 10.0)
        })
    }

    fn text(&self, f: &mut Formatter<'_>, rgb: [u8; 3], text: &Text) -> fmt::Result {
        let [start, end, top] = text.corners.map(|corner| self.page.pixel(corner));
        // Text that is seen edge on has no matrix that a renderer can invert.
        if (end - start).perp_dot(start - top).abs() < 0.01 {
            return Ok(());
        }
        let length = ADVANCE * text.characters.chars().count() as f64;
        let matrix = [(end - start) / length, (start - top) / CAP_HEIGHT, start];
        let [[a, b], [c, d], [x, y]] =
            matrix.map(|it| ((it * 1e5).map(f64::round) / 1e5 + 0.0).to_array());
        write!(
            f,
            r#"<text transform="matrix({a} {b} {c} {d} {x:.1} {y:.1})" fill="{}" "#,
            Hex(rgb)
        )?;
        write!(f, r#"font-size="{FONT_SIZE}" textLength="{length}" "#)?;
        f.write_str(r#"lengthAdjust="spacingAndGlyphs" xml:space="preserve">"#)?;
        text.characters.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ => write!(f, "{character}"),
        })?;
        f.write_str("</text>\n")
    }
}

fn is_on_the_way(start: Vec2, middle: Vec2, end: Vec2) -> bool {
    (middle - start).perp_dot(end - middle) == 0.0 && (middle - start).dot(end - middle) > 0.0
}

/// Its attributes.
impl Display for Pen {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (class, rgb, width) = match self.role {
            Role::Fill => {
                return write!(f, r#"class="fills" fill="{}" fill-rule="evenodd""#, Hex(self.rgb));
            }
            Role::IsoLine => ("iso-lines", paler(self.rgb), 0.6),
            Role::Annotation => ("annotation", self.rgb, 0.8),
            Role::Edge => ("edges", self.rgb, 1.2),
            Role::Point => ("points", self.rgb, 4.0),
        };
        write!(f, r#"class="{class}" fill="none" stroke="{}" stroke-width="{width}""#, Hex(rgb))?;
        self.dashes.pattern().map_or(Ok(()), |dashes| write!(f, r#" stroke-dasharray="{dashes}""#))
    }
}

struct Hex([u8; 3]);

impl Display for Hex {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}
