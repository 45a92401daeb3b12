//! Writing a few outlines as a TrueType font, with just what the renderer reads.
//!
//! The font never leaves the process, so it has no hinting, checksums or aids to searching.
//! Every number is big-endian, and nearly every one has 16 bits.

use resvg::tiny_skia::{Path, PathSegment, Point};

/// The font's size, in the units of its outlines.
const UNITS_PER_EM: u16 = 1000;

/// How far a line of text reaches above and below its baseline.
const ASCENT: i16 = 800;
const DESCENT: i16 = 200;

/// The first two words of a table of version 1.0.
const VERSION_1: [u16; 2] = [1, 0];

pub struct Glyph {
    pub character: char,
    /// With y up from the baseline. It is filled by the nonzero rule.
    pub outline: Path,
}

/// A font whose glyphs are all `advance` wide. They must be in the order of their characters.
pub fn font(family: &str, advance: u16, glyphs: &[Glyph]) -> Vec<u8> {
    // Glyph 0 stands for every missing character. It is empty, so it starts and ends at 0.
    let glyph_count = glyphs.len() as u16 + 1;
    let mut outlines = Vec::new();
    let mut offsets = vec![0, 0];
    let mut metrics = vec![advance, 0];

    for glyph in glyphs {
        outlines.extend(simple_glyph(&glyph.outline));
        offsets.push(outlines.len() as u16);
        metrics.extend([advance, signed(glyph.outline.bounds().left())]);
    }

    // In the order of their tags.
    file(&[
        (b"cmap", character_map(glyphs)),
        (b"glyf", outlines),
        (b"head", font_header()),
        (b"hhea", horizontal_header(advance, glyph_count)),
        (b"hmtx", metrics),
        (b"loca", offsets),
        (b"maxp", maximum_profile(glyph_count)),
        (b"name", names(family)),
    ])
}

/// The table directory, followed by the tables.
fn file(tables: &[(&[u8; 4], Vec<u16>)]) -> Vec<u8> {
    const HEADER_BYTES: usize = 12;
    const ENTRY_BYTES: usize = 16;

    let mut directory = bytes(&[&VERSION_1[..], &[tables.len() as u16, 0, 0, 0]].concat());
    let mut body = Vec::new();

    for (tag, words) in tables {
        let offset = HEADER_BYTES + ENTRY_BYTES * tables.len() + body.len();
        let table = bytes(words);
        let checksum = 0;

        directory.extend(*tag);
        for field in [checksum, offset, table.len()] {
            directory.extend((field as u32).to_be_bytes());
        }

        body.extend(table);
        body.resize(body.len().next_multiple_of(4), 0);
    }

    [directory, body].concat()
}

fn bytes(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

fn signed(value: f32) -> u16 {
    (value.round() as i16).cast_unsigned()
}

/// `head`. Its zeros include the choice of short offsets in `loca`, which count words.
fn font_header() -> Vec<u16> {
    const MAGIC: [u16; 2] = [0x5f0f, 0x3cf5];

    let mut table = vec![0; 27];
    table[..2].copy_from_slice(&VERSION_1);
    table[6..8].copy_from_slice(&MAGIC);
    table[9] = UNITS_PER_EM;
    table
}

/// `hhea`, which ends with the number of entries in `hmtx`.
fn horizontal_header(advance: u16, glyph_count: u16) -> Vec<u16> {
    let line_gap = 0;

    let mut table = VERSION_1.to_vec();
    table.extend([ASCENT.cast_unsigned(), (-DESCENT).cast_unsigned(), line_gap, advance]);
    table.resize(17, 0);
    table.push(glyph_count);
    table
}

/// `maxp`. The limits that follow the count matter only to hinting.
fn maximum_profile(glyph_count: u16) -> Vec<u16> {
    let mut table = VERSION_1.to_vec();
    table.push(glyph_count);
    table.resize(16, 0);
    table
}

/// `cmap`, with one subtable of format 12, which has a range of one character for each glyph.
fn character_map(glyphs: &[Glyph]) -> Vec<u16> {
    // Version 0, one subtable, Windows, all of Unicode, at byte 12; and that subtable's format.
    const PREAMBLE: [u16; 8] = [0, 1, 3, 10, 0, 12, 12, 0];

    let range_count = glyphs.len() as u32;
    let subtable_bytes = 16 + 12 * range_count;
    let language = 0;

    let mut fields = vec![subtable_bytes, language, range_count];
    for (glyph, number) in glyphs.iter().zip(1..) {
        let code = u32::from(glyph.character);
        fields.extend([code, code, number]);
    }

    let words = fields.into_iter().flat_map(|field| [(field >> 16) as u16, field as u16]);
    PREAMBLE.into_iter().chain(words).collect()
}

/// `name`, which gives one string as both the family and the PostScript name.
fn names(family: &str) -> Vec<u16> {
    // Format 0, two records, and the strings at byte 30.
    const PREAMBLE: [u16; 3] = [0, 2, 30];
    const WINDOWS_UTF16_ENGLISH: [u16; 3] = [3, 1, 0x409];
    const FAMILY: u16 = 1;
    const POSTSCRIPT_NAME: u16 = 6;

    let text: Vec<u16> = family.encode_utf16().collect();
    let mut table = PREAMBLE.to_vec();
    for name in [FAMILY, POSTSCRIPT_NAME] {
        table.extend(WINDOWS_UTF16_ENGLISH);
        table.extend([name, 2 * text.len() as u16, 0]);
    }

    table.extend(text);
    table
}

/// A point of an outline. One that is off the curve is the control point of a parabola.
struct OutlinePoint {
    position: Point,
    is_on_curve: bool,
}

fn contours(outline: &Path) -> Vec<Vec<OutlinePoint>> {
    let on = |position| OutlinePoint { position, is_on_curve: true };
    let off = |position| OutlinePoint { position, is_on_curve: false };
    let mut contours: Vec<Vec<OutlinePoint>> = Vec::new();

    for segment in outline.segments() {
        let points = match segment {
            PathSegment::MoveTo(start) => {
                contours.push(Vec::new());
                vec![on(start)]
            }
            PathSegment::LineTo(end) => vec![on(end)],
            PathSegment::QuadTo(control, end) => vec![off(control), on(end)],
            // TrueType has no cubics. Two parabolas on the same control points come near one.
            PathSegment::CubicTo(first, second, end) => vec![off(first), off(second), on(end)],
            PathSegment::Close => continue,
        };
        if let Some(contour) = contours.last_mut() {
            contour.extend(points);
        }
    }
    contours
}

/// One entry of `glyf`. Each coordinate is the step from the one before, in a whole word.
fn simple_glyph(outline: &Path) -> Vec<u16> {
    let contours = contours(outline);
    let bounds = outline.bounds();

    let mut header = vec![contours.len() as u16];
    header.extend([bounds.left(), bounds.top(), bounds.right(), bounds.bottom()].map(signed));
    let mut point_count = 0;
    for contour in &contours {
        point_count += contour.len() as u16;
        header.push(point_count - 1);
    }
    let instruction_count = 0;
    header.push(instruction_count);

    let points: Vec<OutlinePoint> = contours.into_iter().flatten().collect();
    let mut entry = bytes(&header);
    entry.extend(points.iter().map(|point| u8::from(point.is_on_curve)));
    entry.extend(steps(points.iter().map(|point| point.position.x)));
    entry.extend(steps(points.iter().map(|point| point.position.y)));

    entry.resize(entry.len().next_multiple_of(2), 0);
    entry.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect()
}

fn steps(coordinates: impl Iterator<Item = f32>) -> Vec<u8> {
    let mut steps = Vec::new();
    let mut last = 0;

    for coordinate in coordinates.map(signed) {
        steps.push(coordinate.wrapping_sub(last));
        last = coordinate;
    }
    bytes(&steps)
}
