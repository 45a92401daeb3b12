//! A font of the drafting symbols that DejaVu Sans Mono lacks.
//!
//! Each symbol is a few strokes of a pen, as on a plotter. They are made into a font when the
//! command runs, so that the renderer sets them in a line of text like any other character.

use resvg::tiny_skia::{LineCap, LineJoin, Path, Stroke};
use resvg::usvg::{Node, Options, Tree};

use super::truetype::{self, Glyph};

/// The distance from one symbol to the next, in thousandths of the font's size, as are all lengths
/// here. A symbol is about square, and so wider than a letter.
const ADVANCE: u16 = 900;

/// The pen is a little thinner than the stem of a letter, so that a circled letter stays open.
const PEN_WIDTH: f32 = 60.0;

/// The circle around the letter of a tolerance modifier, such as Ⓜ.
const RING: &str = "M70 365 A380 380 0 0 0 830 365 A380 380 0 0 0 70 365 Z";

/// The smaller circle in the symbols for position and cylindricity.
const BORE: &str = "M225 365 A225 225 0 0 0 675 365 A225 225 0 0 0 225 365 Z";

/// Each symbol's strokes as SVG path data, with y up from the baseline. A capital is 730 high.
/// The symbols must be in the order of their code points.
const SYMBOLS: [(char, &[&str]); 15] = [
    ('℄', &["M590 560 A210 210 0 1 1 590 250", "M430 740 V-10 H740"]),
    ('∥', &["M170 30 L470 700", "M430 30 L730 700"]),
    ('⌖', &[BORE, "M90 365 H810", "M450 5 V725"]),
    ('⌭', &[BORE, "M50 70 L330 740", "M570 -10 L850 660"]),
    ('⌯', &["M260 585 H640", "M90 365 H810", "M260 145 H640"]),
    ('⌰', &["M410 700 L90 30 H470 L790 700", "M230 560 L410 700 V470", "M610 560 L790 700 V470"]),
    ('⌲', &["M190 130 V600 L740 365 Z", "M60 365 H840"]),
    ('⌳', &["M110 130 V560 L810 130 Z"]),
    ('⌴', &["M110 560 V30 H790 V560"]),
    ('⏤', &["M90 365 H810"]),
    ('Ⓛ', &[RING, "M350 575 V170 H600"]),
    ('Ⓜ', &[RING, "M270 175 V555 L450 270 L630 555 V175"]),
    ('Ⓟ', &[RING, "M340 150 V570 H490 A115 115 0 0 0 490 340 H340"]),
    (
        'Ⓢ',
        &[
            RING,
            "M580 520 C500 630 320 580 320 475 C320 350 580 380 580 255 C580 150 400 100 320 210",
        ],
    ),
    ('⧖', &["M170 30 H730 L170 700 H730 Z"]),
];

/// The font, as the bytes of a TrueType file.
pub fn font() -> Result<Vec<u8>, String> {
    let mut glyphs = Vec::new();

    for (character, strokes) in SYMBOLS {
        let outline = outline(&strokes.join(" "));
        let outline = outline.ok_or_else(|| format!("the built-in {character} has no outline"))?;
        glyphs.push(Glyph { character, outline });
    }

    Ok(truetype::font("Drafting Symbols", ADVANCE, &glyphs))
}

/// Strokes SVG path data with the pen, and returns the outline of the ink.
fn outline(path_data: &str) -> Option<Path> {
    // The renderer parses path data only as part of a document.
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg"><path stroke="black" d="{path_data}"/></svg>"#
    );
    let tree = Tree::from_str(&svg, &Options::default()).ok()?;
    let Node::Path(strokes) = tree.root().children().first()? else { return None };

    let pen = Stroke {
        width: PEN_WIDTH,
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        ..Stroke::default()
    };
    let resolution_scale = 1.0;
    strokes.data().stroke(&pen, resolution_scale)
}
