//! Parsing STL, text or binary. The stored normals are ignored, as many files leave them zero.

use std::iter::Peekable;
use std::rc::Rc;

use super::notes::{MeshNoteKind, Notes};
use super::soup::{Group, Location, Polygon, Soup};
use super::text;
use crate::error::{Error, Result};
use crate::math::Vec3;

const TITLE_BYTES: usize = 80;
const HEADER_BYTES: usize = TITLE_BYTES + size_of::<u32>();
const NORMAL_BYTES: usize = 3 * size_of::<f32>();
const FACET_BYTES: usize = 50;

/// A binary file's title may start with "solid" too. But its count has a zero byte unless it is
/// over 16 million, and text never has a size that fits the count which its letters spell.
pub(super) fn parse(bytes: &[u8], notes: &mut Notes) -> Result<Soup> {
    let facets = binary_facets(bytes);
    if facets.is_err() {
        let text = text::decode(bytes);
        if !text.contains('\0') {
            return parse_text(&text);
        }
    }
    parse_binary(facets?, notes)
}

/// The records of a binary file, if there are as many as its header states.
fn binary_facets(bytes: &[u8]) -> Result<&[[u8; FACET_BYTES]]> {
    let size = bytes.len();
    let Some((count, body)) = bytes.get(TITLE_BYTES..).and_then(<[u8]>::split_first_chunk) else {
        return Err(Error::invalid(format!(
            "the file is cut off: it has {size} bytes, and the header of binary STL takes \
             {HEADER_BYTES}"
        )));
    };

    let stated = u32::from_le_bytes(*count) as usize;
    let (facets, rest) = body.as_chunks();
    let found = facets.len();
    if found < stated {
        return Err(Error::invalid(format!(
            "the file is cut off, or is not STL: its header states {stated} triangles, but it ends \
             at byte {size}, after {found}"
        )));
    }
    let is_padding = |byte: &u8| *byte == 0 || byte.is_ascii_whitespace();
    if !facets[stated..].as_flattened().iter().chain(rest).all(is_padding) {
        let end = HEADER_BYTES + FACET_BYTES * stated;
        return Err(Error::invalid(format!(
            "its header states {stated} triangles, which end at byte {end}, but the file goes on \
             to byte {size}"
        )));
    }
    Ok(&facets[..stated])
}

fn parse_binary(facets: &[[u8; FACET_BYTES]], notes: &mut Notes) -> Result<Soup> {
    let mut soup = Soup::default();
    let group = Rc::<Group>::default();
    for (index, facet) in facets.iter().enumerate() {
        let location = Location::Triangle(index + 1);
        let (numbers, attribute) = facet[NORMAL_BYTES..].as_chunks();

        let first = soup.points.len();
        for corner in numbers.as_chunks::<3>().0 {
            let point = Vec3::from(corner.map(|bytes| f64::from(f32::from_le_bytes(bytes))));
            if !point.is_finite() {
                let offset = HEADER_BYTES + FACET_BYTES * index;
                return Err(location.error(format!("a coordinate is not finite (byte {offset})")));
            }
            soup.points.push(point);
        }
        let corners = (first..soup.points.len()).collect();
        soup.polygons.push(Polygon { corners, group: group.clone(), location });

        // Some programs keep a color in the last two bytes, and some fill them with spaces.
        if attribute != [0, 0] && attribute != b"  " {
            notes.add(MeshNoteKind::Appearance, location);
        }
    }
    Ok(soup)
}

fn parse_text(text: &str) -> Result<Soup> {
    let words = text::numbered_lines(text)
        .flat_map(|(line, text)| text.split_whitespace().map(move |word| (line, word)));
    let mut parser = TextParser { words: words.peekable(), line: 1, soup: Soup::default() };
    if parser.words.peek().is_none() {
        return Err(Error::invalid("the file is empty"));
    }

    let mut number = 0;
    while parser.words.peek().is_some() {
        parser.solid(number)?;
        number += 1;
    }
    parser.soup.round_to_single_precision();
    Ok(parser.soup)
}

/// It goes by words, in either case. Lines matter only to say where a name ends.
struct TextParser<I: Iterator> {
    /// Each word, after the number of its line.
    words: Peekable<I>,
    /// The line of the last word that was taken.
    line: usize,
    soup: Soup,
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> TextParser<I> {
    fn solid(&mut self, number: usize) -> Result<()> {
        self.expect("solid")?;
        let name = self.rest_of_line();
        let group = Rc::new(Group { number, name, object: None });

        loop {
            let word = self.next("`endsolid`")?;
            if word.eq_ignore_ascii_case("endsolid") {
                self.rest_of_line();
                return Ok(());
            }
            if !word.eq_ignore_ascii_case("facet") {
                return Err(text::unexpected("`facet` or `endsolid`", word, self.line));
            }
            self.facet(&group)?;
        }
    }

    fn facet(&mut self, group: &Rc<Group>) -> Result<()> {
        let location = Location::Line(self.line);
        if self.take("normal") {
            // Its parts may be anything, such as `nan` or `-1.#IND`.
            for _ in 0..3 {
                self.next("a normal")?;
            }
        }
        self.expect("outer")?;
        self.expect("loop")?;

        let first = self.soup.points.len();
        for _ in 0..3 {
            self.expect("vertex")?;
            self.vertex()?;
        }
        while self.take("vertex") {
            self.vertex()?;
        }
        let corners = (first..self.soup.points.len()).collect();
        self.soup.polygons.push(Polygon { corners, group: group.clone(), location });

        self.expect("endloop")?;
        self.expect("endfacet")
    }

    fn vertex(&mut self) -> Result<()> {
        let mut point = [0.0; 3];
        for coordinate in &mut point {
            *coordinate = text::coordinate(self.next("a coordinate")?, self.line)?;
        }
        self.soup.points.push(point.into());
        Ok(())
    }

    /// Takes the rest of the line, as a name.
    fn rest_of_line(&mut self) -> Option<Rc<str>> {
        let words = std::iter::from_fn(|| self.words.next_if(|&(line, _)| line == self.line));
        text::name(words.map(|(_, word)| word))
    }

    /// Takes the next word if it is `keyword`.
    fn take(&mut self, keyword: &str) -> bool {
        let taken = self.words.next_if(|(_, word)| word.eq_ignore_ascii_case(keyword));
        self.line = taken.map_or(self.line, |(line, _)| line);
        taken.is_some()
    }

    fn expect(&mut self, keyword: &str) -> Result<()> {
        if self.take(keyword) {
            return Ok(());
        }
        let wanted = format!("`{keyword}`");
        let found = self.next(&wanted)?;
        Err(text::unexpected(&wanted, found, self.line))
    }

    fn next(&mut self, wanted: &str) -> Result<&'a str> {
        let Some((line, word)) = self.words.next() else {
            return Err(
                Location::Line(self.line).error(format!("the file is cut off before {wanted}"))
            );
        };
        self.line = line;
        Ok(word)
    }
}
