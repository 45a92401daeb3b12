//! Parsing Wavefront OBJ: its polygons, lines and points.

use std::ops::RangeInclusive;
use std::rc::Rc;
use std::str::SplitWhitespace;

use super::notes::{MeshNoteKind, Notes};
use super::soup::{Group, Location, Polygon, Soup, named};
use super::text;
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::shape::{Curve, Shape};

/// If the most precise coordinate has so many digits, the file is taken to be printed from `f32`.
/// One with fewer holds exact values such as 25.4, and one with more holds `f64`.
const SINGLE_PRECISION_DIGITS: RangeInclusive<usize> = 6..=12;

pub(super) fn parse(bytes: &[u8], notes: &mut Notes) -> Result<Soup> {
    let text = text::decode(bytes);
    if text.contains('\0') {
        return Err(Error::invalid("this is not Wavefront OBJ: it holds binary data"));
    }

    let mut parser = Parser::default();
    let mut statement = String::new();
    let mut lines = text::numbered_lines(&text);
    while let Some((number, mut line)) = lines.next() {
        statement.clear();
        while let Some(start) = without_comment(line).trim_end().strip_suffix('\\') {
            statement.extend([start, " "]);
            line = lines.next().map_or("", |(_, next)| next);
        }
        statement.push_str(without_comment(line));
        parser.statement(statement.split_whitespace(), number, notes)?;
    }
    parser.finish(notes)
}

fn without_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(code, _)| code)
}

#[derive(Default)]
struct Parser {
    soup: Soup,
    group: Rc<Group>,
    /// The `l` and `p` elements. They wait for the end, since they may name later vertices.
    wires: Vec<Polygon>,
}

impl Parser {
    fn statement(
        &mut self,
        mut words: SplitWhitespace<'_>,
        line: usize,
        notes: &mut Notes,
    ) -> Result<()> {
        let Some(keyword) = words.next() else { return Ok(()) };
        match keyword.to_ascii_lowercase().as_str() {
            "v" => self.vertex(words, line, notes)?,
            "f" | "fo" => self.soup.polygons.push(self.element(words, 3, line)?),
            "l" => self.wires.push(self.element(words, 2, line)?),
            "p" => {
                for word in words {
                    self.wires.push(self.element([word], 1, line)?);
                }
            }
            "o" => {
                let name = text::name(words);
                self.start_group(name.clone(), name);
            }
            "g" => self.start_group(text::name(words), self.group.object.clone()),
            "usemtl" => notes.add(MeshNoteKind::Appearance, Location::Line(line)),
            // These only say how to shade the polygons.
            "vn" | "vt" | "s" | "mtllib" => {}
            _ => notes.add(MeshNoteKind::Unsupported, Location::Line(line)),
        }
        Ok(())
    }

    /// The coordinates may be followed by a weight, which only free-form geometry uses, or a color.
    fn vertex(&mut self, words: SplitWhitespace<'_>, line: usize, notes: &mut Notes) -> Result<()> {
        let numbers: Vec<f64> =
            words.map(|word| text::coordinate(word, line)).collect::<Result<_>>()?;
        match numbers[..] {
            [x, y, z] | [x, y, z, _] => self.soup.points.push(Vec3::new(x, y, z)),
            [x, y, z, _, _, _] | [x, y, z, _, _, _, _] => {
                self.soup.points.push(Vec3::new(x, y, z));
                notes.add(MeshNoteKind::Appearance, Location::Line(line));
            }
            _ => {
                let message = format!("a vertex needs 3 coordinates, and has {}", numbers.len());
                return Err(Location::Line(line).error(message));
            }
        }
        Ok(())
    }

    fn element<'a>(
        &self,
        words: impl IntoIterator<Item = &'a str>,
        least: usize,
        line: usize,
    ) -> Result<Polygon> {
        let corners: Vec<usize> =
            words.into_iter().map(|word| self.corner(word, line)).collect::<Result<_>>()?;
        if corners.len() < least {
            let message = format!("the element needs {least} vertices, and has {}", corners.len());
            return Err(Location::Line(line).error(message));
        }
        Ok(Polygon { corners, group: self.group.clone(), location: Location::Line(line) })
    }

    /// The point of a corner such as `7`, `7/2`, `7//3` or `-1/2/3`. A negative number counts back
    /// from the last vertex so far.
    fn corner(&self, word: &str, line: usize) -> Result<usize> {
        let number = word.split_once('/').map_or(word, |(vertex, _)| vertex);
        let count = self.soup.points.len();
        match number.parse::<isize>() {
            Ok(number @ 1..) => Ok(number.unsigned_abs() - 1),
            Ok(number @ ..=-1) => count.checked_add_signed(number).ok_or_else(|| {
                Location::Line(line)
                    .error(format!("it names vertex {number}, and {count} come before it"))
            }),
            _ => Err(text::unexpected("the number of a vertex, from 1", word, line)),
        }
    }

    fn start_group(&mut self, name: Option<Rc<str>>, object: Option<Rc<str>>) {
        self.group = Rc::new(Group { number: self.group.number + 1, name, object });
    }

    fn finish(mut self, notes: &mut Notes) -> Result<Soup> {
        if self.soup.polygons.is_empty() && self.wires.is_empty() {
            return Err(Error::invalid(
                "the file has no `f`, `l` or `p` statement, so it is empty or is not Wavefront OBJ",
            ));
        }
        for element in self.soup.polygons.iter().chain(&self.wires) {
            require_vertices(element, self.soup.points.len())?;
        }

        for wire in &self.wires {
            match wire_shape(&self.soup, wire) {
                Some(shape) => self.soup.wires.push(shape),
                None => notes.add(MeshNoteKind::Degenerate, wire.location),
            }
        }

        let digits = self.soup.points.iter().copied().map(text::significant_digits).max();
        if digits.is_some_and(|digits| SINGLE_PRECISION_DIGITS.contains(&digits)) {
            self.soup.round_to_single_precision();
        }
        Ok(self.soup)
    }
}

fn require_vertices(element: &Polygon, count: usize) -> Result<()> {
    let Some(missing) = element.corners.iter().find(|&&corner| corner >= count) else {
        return Ok(());
    };
    Err(element
        .location
        .error(format!("it names vertex {}, and the file has {count}", missing + 1)))
}

/// Returns `None` for a line of no length.
fn wire_shape(soup: &Soup, wire: &Polygon) -> Option<Shape> {
    let shape = match soup.outline(wire)[..] {
        [point] => Shape::point(point.into()),
        ref points => Curve::polyline(points.iter().map(|point| point.to_array())).ok()?.into(),
    };
    Some(named(shape, wire.group.name.as_deref()))
}
