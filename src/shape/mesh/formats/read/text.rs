//! What text STL and OBJ have in common: encodings, lines, names and numbers.

use std::borrow::Cow;
use std::rc::Rc;

use super::soup::Location;
use crate::error::{Error, Result, quoted};
use crate::math::Vec3;

/// A name is cut to this many characters. Each solid of a group gets a copy, so a long one could
/// fill the memory.
const MAX_NAME_LENGTH: usize = 255;

/// Decodes UTF-16 that has a byte order mark, UTF-8, or else Latin-1. It drops the mark, and the
/// padding that some programs put at the end.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |units: &[u8], read: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = units.as_chunks().0.iter().map(|&pair| read(pair)).collect();
        Cow::Owned(String::from_utf16_lossy(&units))
    };
    let mut bytes = match bytes {
        [0xff, 0xfe, units @ ..] => return utf16(units, u16::from_le_bytes),
        [0xfe, 0xff, units @ ..] => return utf16(units, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => rest,
        _ => bytes,
    };
    // 0x1a ends a file in DOS.
    while let [rest @ .., 0 | 0x1a] = bytes {
        bytes = rest;
    }
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

/// Each line, after its number from 1. A line may end in LF, CRLF or CR.
pub(super) fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'));
    // Files that were joined end to end have a byte order mark at the start of each.
    (1..).zip(lines.map(|line| line.trim_start_matches('\u{feff}')))
}

/// The name that some words spell, without the control characters that IGES cannot hold.
pub(super) fn name<'a>(words: impl Iterator<Item = &'a str>) -> Option<Rc<str>> {
    let words: Vec<&str> = words.collect();
    let name: String =
        words.join(" ").chars().filter(|it| !it.is_control()).take(MAX_NAME_LENGTH).collect();
    (!name.is_empty()).then(|| name.into())
}

/// Parses a coordinate. It must be within the range of `f32`, as in any mesh file.
pub(super) fn coordinate(word: &str, line: usize) -> Result<f64> {
    match word.parse::<f64>() {
        Ok(number) if (number as f32).is_finite() => Ok(number),
        Ok(_) => Err(unexpected("a finite number below 3.4e38", word, line)),
        Err(_) if word.contains(',') => Err(unexpected("a number with no comma", word, line)),
        Err(_) => Err(unexpected("a number", word, line)),
    }
}

/// How many significant digits the most precise coordinate of `point` needs.
pub(super) fn significant_digits(point: Vec3) -> usize {
    let digits = |coordinate: f64| {
        let text = format!("{coordinate:e}");
        text.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).count()
    };
    point.to_array().into_iter().map(digits).max().unwrap_or(0)
}

pub(super) fn unexpected(wanted: &str, found: &str, line: usize) -> Error {
    Location::Line(line).error(format!("expected {wanted}, found {}", quoted(found.as_bytes())))
}
