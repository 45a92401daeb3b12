//! Writes a few outlines as a TrueType font, with just the tables that the renderer reads.
//!
//! | Tag | Table | What it gives |
//! |---|---|---|
//! | `cmap` | Character to glyph mapping | The glyph of each character |
//! | `glyf` | Glyph data | The outline of each glyph |
//! | `head` | Font header | The units per em, and the format of `loca` |
//! | `hhea` | Horizontal header | The ascent and descent, and the length of `hmtx` |
//! | `hmtx` | Horizontal metrics | The advance and left side bearing of each glyph |
//! | `loca` | Index to location | Where each glyph starts in `glyf` |
//! | `maxp` | Maximum profile | The number of glyphs |
//! | `name` | Naming table | The name of the font |
//!
//! The font never leaves the process, so it has no hinting, checksums or aids to binary search.
//! Every number is big-endian, and nearly every one has 16 bits, so a table is built as a list of
//! 16-bit words.

use resvg::tiny_skia::{Path, PathSegment, Point};

/// The font's size, in the units of its outlines.
const UNITS_PER_EM: u16 = 1000;

/// How far a line of text reaches above and below its baseline.
const ASCENT: i16 = 800;
const DESCENT: i16 = 200;

/// The first two words of a table of version 1.0.
const VERSION_1: [u16; 2] = [1, 0];

/// The platform id of Windows, under which `cmap` and `name` have their Unicode encodings.
const WINDOWS_PLATFORM: u16 = 3;

pub struct Glyph {
    pub character: char,
    /// Its y is up from the baseline, and it is filled by the nonzero rule.
    pub outline: Path,
}

/// Returns the file of a font whose glyphs are all `advance` wide. They must be in the order of
/// their characters, and their outlines must fit in 128 KiB, which is all that `loca` can address.
pub fn font(family: &str, advance: u16, glyphs: &[Glyph]) -> Vec<u8> {
    // Glyph 0 stands for every missing character. It is empty, so it starts and ends at 0.
    let glyph_count = glyphs.len() as u16 + 1;
    let mut glyph_data = Vec::new();
    let mut locations = vec![0, 0];
    let mut horizontal_metrics = vec![advance, 0];

    for glyph in glyphs {
        glyph_data.extend(simple_glyph(&glyph.outline));
        locations.push(glyph_data.len() as u16);

        let left_side_bearing = signed_word(glyph.outline.bounds().left());
        horizontal_metrics.extend([advance, left_side_bearing]);
    }

    // A reader finds a table by binary search, so they are in the order of their tags.
    font_file(&[
        (b"cmap", character_map(glyphs)),
        (b"glyf", glyph_data),
        (b"head", font_header()),
        (b"hhea", horizontal_header(advance, glyph_count)),
        (b"hmtx", horizontal_metrics),
        (b"loca", locations),
        (b"maxp", maximum_profile(glyph_count)),
        (b"name", naming_table(family)),
    ])
}

/// The table directory, followed by the tables.
fn font_file(tables: &[(&[u8; 4], Vec<u16>)]) -> Vec<u8> {
    const HEADER_BYTES: usize = 12;
    const ENTRY_BYTES: usize = 16;
    const TABLE_ALIGNMENT: usize = 4;

    let mut header = VERSION_1.to_vec();
    header.push(tables.len() as u16);
    header.extend([0; 3]); // searchRange, entrySelector, rangeShift

    let mut directory = bytes(&header);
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
        body.resize(body.len().next_multiple_of(TABLE_ALIGNMENT), 0);
    }

    [directory, body].concat()
}

fn bytes(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

/// Rounds a coordinate to a word in two's complement.
fn signed_word(value: f32) -> u16 {
    (value.round() as i16).cast_unsigned()
}

/// Splits a 32-bit field into its high and low words.
fn two_words(field: u32) -> [u16; 2] {
    [(field >> 16) as u16, field as u16]
}

/// The table `head`.
fn font_header() -> Vec<u16> {
    const MAGIC_NUMBER: u32 = 0x5f0f_3cf5;
    /// The offsets in `loca` have 16 bits, and count words.
    const SHORT_OFFSETS: u16 = 0;

    let mut table = VERSION_1.to_vec();
    table.extend([0; 4]); // fontRevision, checksumAdjustment
    table.extend(two_words(MAGIC_NUMBER));
    table.push(0); // flags
    table.push(UNITS_PER_EM);
    table.extend([0; 8]); // created, modified
    table.extend([0; 4]); // xMin, yMin, xMax, yMax
    table.extend([0; 3]); // macStyle, lowestRecPPEM, fontDirectionHint
    table.push(SHORT_OFFSETS);
    table.push(0); // glyphDataFormat
    table
}

/// The table `hhea`.
fn horizontal_header(advance: u16, glyph_count: u16) -> Vec<u16> {
    let mut table = VERSION_1.to_vec();
    table.push(ASCENT.cast_unsigned());
    table.push((-DESCENT).cast_unsigned());
    table.push(0); // lineGap
    table.push(advance); // advanceWidthMax
    table.extend([0; 3]); // minLeftSideBearing, minRightSideBearing, xMaxExtent
    table.extend([0; 3]); // caretSlopeRise, caretSlopeRun, caretOffset
    table.extend([0; 5]); // four reserved words, metricDataFormat
    table.push(glyph_count); // numberOfHMetrics
    table
}

/// The table `maxp`.
fn maximum_profile(glyph_count: u16) -> Vec<u16> {
    let mut table = VERSION_1.to_vec();
    table.push(glyph_count);
    table.extend([0; 13]); // maxPoints to maxComponentDepth, which the renderer does not read
    table
}

/// The table `cmap`, with one subtable. Its format maps ranges of characters to ranges of glyphs,
/// and here each range is a single character.
fn character_map(glyphs: &[Glyph]) -> Vec<u16> {
    const FULL_UNICODE_ENCODING: u16 = 10;
    const SEGMENTED_COVERAGE_FORMAT: u16 = 12;
    const SUBTABLE_OFFSET: u32 = 12;
    const SUBTABLE_HEADER_BYTES: u32 = 16;
    const RANGE_BYTES: u32 = 12;

    let mut table = vec![0, 1]; // version, numTables
    table.extend([WINDOWS_PLATFORM, FULL_UNICODE_ENCODING]);
    table.extend(two_words(SUBTABLE_OFFSET));

    let range_count = glyphs.len() as u32;
    table.extend([SEGMENTED_COVERAGE_FORMAT, 0]); // format, a reserved word
    table.extend(two_words(SUBTABLE_HEADER_BYTES + RANGE_BYTES * range_count));
    table.extend(two_words(0)); // language
    table.extend(two_words(range_count));

    for (glyph, glyph_id) in glyphs.iter().zip(1..) {
        let code = u32::from(glyph.character);
        table.extend(two_words(code)); // startCharCode
        table.extend(two_words(code)); // endCharCode
        table.extend(two_words(glyph_id));
    }
    table
}

/// The table `name`, which gives one string as both the family and the PostScript name.
fn naming_table(family: &str) -> Vec<u16> {
    const FAMILY_NAME: u16 = 1;
    const POSTSCRIPT_NAME: u16 = 6;
    const UTF16_ENCODING: u16 = 1;
    const US_ENGLISH: u16 = 0x409;
    const HEADER_BYTES: u16 = 6;
    const RECORD_BYTES: u16 = 12;

    let name_ids = [FAMILY_NAME, POSTSCRIPT_NAME];
    let record_count = name_ids.len() as u16;
    let text: Vec<u16> = family.encode_utf16().collect();
    let text_bytes = 2 * text.len() as u16;

    let mut table = vec![0, record_count]; // version, count
    table.push(HEADER_BYTES + RECORD_BYTES * record_count); // storageOffset
    for name_id in name_ids {
        table.extend([WINDOWS_PLATFORM, UTF16_ENCODING, US_ENGLISH, name_id]);
        table.extend([text_bytes, 0]); // length, stringOffset
    }

    table.extend(text);
    table
}

/// A point of an outline. One that is off the curve is the control point of a quadratic Bézier.
struct OutlinePoint {
    position: Point,
    is_on_curve: bool,
}

/// Splits an outline into its closed contours.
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
            // TrueType has no cubics. It implies a point on the curve midway between two control
            // points, which gives two quadratics that come near the cubic.
            PathSegment::CubicTo(first, second, end) => vec![off(first), off(second), on(end)],
            PathSegment::Close => continue,
        };
        if let Some(contour) = contours.last_mut() {
            contour.extend(points);
        }
    }
    contours
}

/// One entry of the table `glyf`: a header, a byte of flags for each point, all the x coordinates,
/// and all the y coordinates.
///
/// Only the flag for a point on the curve is used. With the others clear, each coordinate is a
/// whole word, and is relative to the one before.
fn simple_glyph(outline: &Path) -> Vec<u16> {
    let contours = contours(outline);
    let bounds = outline.bounds();

    let mut header = vec![contours.len() as u16];
    // The rectangle's `top` is its least y.
    header.extend([bounds.left(), bounds.top(), bounds.right(), bounds.bottom()].map(signed_word));

    // Each contour is given by the index of its last point.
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
    entry.extend(deltas(points.iter().map(|point| point.position.x)));
    entry.extend(deltas(points.iter().map(|point| point.position.y)));

    entry.resize(entry.len().next_multiple_of(2), 0);
    entry.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect()
}

/// Encodes each coordinate as its difference from the one before, starting from 0.
fn deltas(coordinates: impl Iterator<Item = f32>) -> Vec<u8> {
    let mut deltas = Vec::new();
    let mut previous = 0;

    for coordinate in coordinates.map(signed_word) {
        deltas.push(coordinate.wrapping_sub(previous));
        previous = coordinate;
    }
    bytes(&deltas)
}
