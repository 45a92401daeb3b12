//! The characters that the codes of a font stand for (§4.60).

use crate::entities::Font;

/// Translates a string's codes to Unicode, and drops control characters and the two noncharacters
/// that XML forbids. A Latin-1 or Kanji string that is wrongly encoded is kept as it is.
pub(super) fn decode(text: &str, font: Font) -> String {
    let mut characters = match font {
        Font::Symbols1 => text.chars().map(symbol_1001).collect(),
        Font::Symbols2 => text.chars().map(symbol_1002).collect(),
        Font::Drafting => text.chars().map(symbol_1003).collect(),
        Font::Latin1 => decode_latin1(text).unwrap_or_else(|| text.to_owned()),
        Font::Kanji => decode_kanji(text).unwrap_or_else(|| text.to_owned()),
        _ => text.to_owned(),
    };

    characters.retain(|c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}'));
    characters
}

/// The symbols of geometric tolerancing that fonts 1001 and 1003 share.
fn tolerance_symbol(code: char) -> char {
    match code {
        'a' => '∠', // angularity
        'c' => '▱', // flatness
        'd' => '⌓', // surface profile
        'e' => '○', // circularity
        'f' => '∥', // parallelism
        'g' => '⌭', // cylindricity
        'h' => '↗', // circular runout
        'i' => '⌯', // symmetry
        'j' => '⌖', // position
        'k' => '⌒', // line profile
        'm' => 'Ⓜ', // maximum material condition
        'n' => '⌀', // diameter
        'p' => 'Ⓟ', // projected tolerance zone
        'q' => '℄', // center line
        'r' => '◎', // concentricity
        's' => 'Ⓢ', // regardless of feature size
        _ => code,
    }
}

/// The first symbol font. Its `b`, and `t` to `z`, are plot markers, for which Unicode has only
/// likenesses.
fn symbol_1001(code: char) -> char {
    match code {
        'b' => '◫',
        'l' => '⊥', // perpendicularity
        'o' => '○', // all around
        't' => '□',
        'u' => '○',
        'v' => '△',
        'w' => '◇',
        'x' => '↑',
        'y' => '⧖',
        'z' => 'Y',
        _ => tolerance_symbol(code),
    }
}

/// The second symbol font, of mathematical signs and Greek letters.
fn symbol_1002(code: char) -> char {
    match code {
        '#' => '±',
        '$' => '°',
        'a' => '⧖',
        'b' => '÷',
        'c' => '≤',
        'd' => '≥',
        'e' => '△',
        'f' => '√',
        'g' => '×',
        'h' => '≡',
        'i' => '≠',
        'j' => '∫',
        'k' => '⊃',
        'l' => '∨',
        'm' => '∧',
        'n' => '≈',
        'o' => 'Σ',
        'p' => '↑',
        'q' => '↓',
        'r' => '→',
        's' => '←',
        't' => 'Φ',
        'u' => 'Θ',
        'v' => 'γ',
        'w' => 'ψ',
        'x' => 'ω',
        'y' => 'λ',
        'z' => 'α',
        '{' => 'δ',
        '|' => 'μ',
        '}' => 'π',
        _ => code,
    }
}

/// The drafting font.
fn symbol_1003(code: char) -> char {
    match code {
        '^' => '⌒', // arc length
        '`' => '±',
        'b' => '⊥', // perpendicularity
        'l' => 'Ⓛ', // least material condition
        'o' => '□', // square
        't' => '⌰', // total runout
        'u' => '⏤', // straightness
        'v' => '⌴', // counterbore
        'w' => '⌵', // countersink
        'x' => '↧', // depth
        'y' => '⌲', // conical taper
        'z' => '⌳', // slope
        '~' => '°',
        _ => tolerance_symbol(code),
    }
}

/// Decodes font 3001, which spells each character as two. A space comes before an ASCII character.
/// A period comes before one of the upper half of Latin-1, whose high bit is left off.
fn decode_latin1(text: &str) -> Option<String> {
    const HIGH_BIT: u8 = 0x80;

    let (pairs, []) = text.as_bytes().as_chunks() else { return None };
    let character = |pair: &[u8; 2]| match *pair {
        [b' ', code] => Some(char::from(code)),
        [b'.', code] => Some(char::from(code | HIGH_BIT)),
        _ => None,
    };
    pairs.iter().map(character).collect()
}

/// Decodes font 2001, which spells each character as its JIS code, in four hexadecimal digits.
fn decode_kanji(text: &str) -> Option<String> {
    let (codes, []) = text.as_bytes().as_chunks::<4>() else { return None };

    let mut characters = String::new();
    for digits in codes {
        let digits = str::from_utf8(digits).ok()?;
        let code = u16::from_str_radix(digits, 16).ok()?;
        characters.push(jis_character(code));
    }
    Some(characters)
}

/// Looks up a JIS X 0208 code. EUC-JP is that code with the high bit of both bytes set.
#[cfg(feature = "encoding")]
fn jis_character(code: u16) -> char {
    const HIGH_BITS: u16 = 0x8080;

    let bytes = (code | HIGH_BITS).to_be_bytes();
    let (text, _) = encoding_rs::EUC_JP.decode_without_bom_handling(&bytes);
    text.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Without the feature `encoding` there is no table to look a code up in.
#[cfg(not(feature = "encoding"))]
fn jis_character(_: u16) -> char {
    char::REPLACEMENT_CHARACTER
}
