//! The strings of notes: their characters, and the boxes that they fill.

use glam::{DVec2, DVec3};

use super::marks::Text;
use crate::entities::{Font, Mirror, NoteString};

/// The width of a character over its height, where the file gives none.
const USUAL_WIDTH: f64 = 0.8;

pub(super) fn lettering(string: &NoteString) -> Vec<Text> {
    let (style, characters) = (&string.style, decoded(&string.text, string.style.font));
    let count = characters.chars().count() as f64;
    if characters.trim().is_empty() || string.height <= 0.0 {
        return Vec::new();
    }
    // Some writers give 0 for upright.
    let lean = Some(1.0 / style.slant.tan()).filter(|lean| lean.abs() < 10.0).unwrap_or(0.0);
    let flip = match style.mirror {
        Mirror::LeftRight => DVec2::new(-1.0, 1.0),
        Mirror::TopBottom => DVec2::new(1.0, -1.0),
        Mirror::None | Mirror::Other(_) => DVec2::ONE,
    };
    let turn = DVec2::from_angle(style.rotation);
    let place = |at: DVec2| DVec3::from(string.start) + turn.rotate(at * flip).extend(0.0);
    let text = |characters: String, drop: f64, width: f64, height: f64| {
        let corners = [[0.0, -drop], [width, -drop], [lean * height, height - drop]];
        Text { corners: corners.map(|corner| place(corner.into())), characters }
    };
    let width = if string.width > 0.0 { string.width } else { USUAL_WIDTH * string.height * count };
    if !style.vertical {
        return vec![text(characters, 0.0, width, string.height)];
    }
    // A stack runs along the longer side of its box, whichever the writer took for the width.
    let (pitch, side) = (width.max(string.height) / count, width.min(string.height));
    let height = side.min(pitch);
    let stacked = |(row, character): (usize, char)| {
        text(character.into(), row as f64 * pitch, USUAL_WIDTH * height, height)
    };
    characters.chars().enumerate().map(stacked).collect()
}

/// The text in Unicode, without the characters that XML cannot hold.
fn decoded(text: &str, font: Font) -> String {
    let mut characters = match font {
        Font::Symbols1 => text.chars().map(tolerance_symbol).collect(),
        Font::Symbols2 => text.chars().map(math_symbol).collect(),
        Font::Drafting => text.chars().map(drafting_symbol).collect(),
        Font::Latin1 => latin1(text).unwrap_or_else(|| text.to_owned()),
        Font::Kanji => kanji(text).unwrap_or_else(|| text.to_owned()),
        _ => text.to_owned(),
    };
    characters.retain(|it| !it.is_control() && !matches!(it, '\u{fffe}' | '\u{ffff}'));
    characters
}

fn tolerance_symbol(code: char) -> char {
    match code {
        'a' => '∠',
        'c' => '▱',
        'd' => '⌓',
        'e' => '○',
        'f' => '∥',
        'g' => '⌭',
        'h' => '↗',
        'i' => '≡',
        'j' => '⊕',
        'k' => '⌒',
        'l' => '⊥',
        'm' => 'Ⓜ',
        'n' => '⌀',
        'o' => '□',
        'p' => 'Ⓟ',
        'q' => '℄',
        'r' => '◎',
        's' => 'Ⓢ',
        _ => code,
    }
}

fn math_symbol(code: char) -> char {
    match code {
        '#' => '±',
        '$' => '°',
        'b' => '÷',
        'c' => '≤',
        'd' => '≥',
        'e' => 'Δ',
        'f' => '√',
        'g' => '×',
        'h' => '≡',
        'i' => '≠',
        _ => code,
    }
}

fn drafting_symbol(code: char) -> char {
    match code {
        '`' => '±',
        '~' => '°',
        'v' => '⊔',
        'w' => '∨',
        'x' => '↧',
        _ => tolerance_symbol(code),
    }
}

/// A space comes before an ASCII character, and a period before one of the upper half.
fn latin1(text: &str) -> Option<String> {
    let (pairs, []) = text.as_bytes().as_chunks() else { return None };
    let character = |pair: &[u8; 2]| match *pair {
        [b' ', code] => Some(char::from(code)),
        [b'.', code] => Some(char::from(code | 0x80)),
        _ => None,
    };
    pairs.iter().map(character).collect()
}

/// Each character is its JIS code, in four hexadecimal digits.
fn kanji(text: &str) -> Option<String> {
    let (codes, []) = text.as_bytes().as_chunks::<4>() else { return None };
    let code = |digits: &[u8; 4]| u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    codes.iter().map(|digits| code(digits).map(jis)).collect()
}

#[cfg(feature = "encoding")]
fn jis(code: u16) -> char {
    let bytes = (code | 0x8080).to_be_bytes();
    let (text, _) = encoding_rs::EUC_JP.decode_without_bom_handling(&bytes);
    text.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The table is in the feature `encoding`.
#[cfg(not(feature = "encoding"))]
fn jis(_: u16) -> char {
    char::REPLACEMENT_CHARACTER
}
