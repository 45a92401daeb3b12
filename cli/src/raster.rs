//! Makes PNG files, of shaded pictures and of SVG.
//!
//! resvg renders the SVG. The fonts are built in, so every machine makes the same picture.

mod symbols;
mod truetype;

use std::collections::BTreeSet;
use std::fmt::Display;
use std::sync::Arc;

use iges::shape::ShadedPicture;
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Group, Node, Options, Tree, fontdb};

use crate::failure::Failure;

/// The most missing characters that are named, so that a warning stays short.
const MAX_LISTED_CHARACTERS: usize = 20;

/// The glyph `.notdef`, which a font uses for every character that it lacks.
const MISSING_GLYPH: u32 = 0;

pub struct Raster {
    pub png: Vec<u8>,
    /// Some of the characters that the fonts lack, if any.
    pub missing: Vec<char>,
}

pub fn render(svg: &str) -> Result<Raster, Failure> {
    let mut options = Options::default();
    let fonts = options.fontdb_mut();
    // A character comes from the first font that has it.
    fonts.load_font_source(fontdb::Source::Binary(Arc::new(dejavu::sans_mono::regular())));
    fonts.load_font_data(symbols::font().map_err(failure)?);
    fonts.load_font_source(fontdb::Source::Binary(Arc::new(dejavu::sans::regular())));

    let tree = Tree::from_str(svg, &options).map_err(failure)?;
    let size = tree.size().to_int_size();
    let mut pixmap =
        Pixmap::new(size.width(), size.height()).ok_or_else(|| failure("the page is too large"))?;
    resvg::render(&tree, Transform::identity(), &mut pixmap.as_mut());

    let mut missing = BTreeSet::new();
    find_missing(tree.root(), &mut missing);
    let missing = missing.into_iter().take(MAX_LISTED_CHARACTERS).collect();
    Ok(Raster { png: pixmap.encode_png().map_err(failure)?, missing })
}

pub fn encode(picture: &ShadedPicture) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, picture.width, picture.height);
    encoder.set_color(png::ColorType::Rgb);

    let mut writer = encoder.write_header().map_err(failure)?;
    writer.write_image_data(&picture.rgb).map_err(failure)?;
    writer.finish().map_err(failure)?;
    Ok(bytes)
}

fn failure(cause: impl Display) -> Failure {
    Failure::File(format!("cannot make a PNG: {cause}"))
}

fn find_missing(group: &Group, missing: &mut BTreeSet<char>) {
    for node in group.children() {
        match node {
            Node::Group(group) => find_missing(group, missing),
            Node::Text(text) => {
                let glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
                let lacking = glyphs.filter(|glyph| glyph.id.0 == MISSING_GLYPH);
                missing.extend(lacking.flat_map(|glyph| glyph.text.chars()));
            }
            Node::Path(_) | Node::Image(_) => {}
        }
    }
}
