//! The Start and Global sections.

use super::lines::{Frame, Lines, Sequence, check_verbatim};
use super::{Style, check_text, needs_bytes};
use crate::error::{Error, Result};
use crate::record::{Date, GLOBALS, Global, Header, Param, Text, Unit, Value};
use crate::text::PAYLOAD;

/// Writes both sections, and returns their line counts.
pub(super) fn write(
    header: &Header,
    wide_integers: bool,
    style: &Style,
    out: &mut Vec<u8>,
) -> Result<[usize; 2]> {
    let start = write_start(&header.start, style, out)
        .map_err(|error| error.in_field("header.description"))?;
    if header.unit() == Unit::Other && header.unit_name().is_empty() {
        return Err(Error::invalid(
            "the unit is `Unit::Other`, but has no name; use `Header::with_unit_name`",
        )
        .in_field("header.unit"));
    }
    let mut lines = Lines::new(out, Frame::Header, Sequence::new(b'G', 0), style.terminator);
    let delimiters = style.delimiters;
    lines.field(Value::NewText(&[delimiters.parameter]), delimiters.parameter);
    lines.field(Value::NewText(&[delimiters.record]), delimiters.parameter);
    for ((global, name, ..), given) in GLOBALS.iter().zip(header.globals.iter()) {
        let filled = match global {
            Global::Date if *given == Param::Empty => {
                Some(Param::Text(Date::of_writing()?.to_iges().into()))
            }
            Global::IntegerBits if wide_integers => Some(Param::Integer(64)),
            _ => None,
        };
        let param = filled.as_ref().unwrap_or(given);
        let delimiter =
            if *global == Global::Protocol { delimiters.record } else { delimiters.parameter };
        write_global(param, delimiter, style, &mut lines)
            .map_err(|error| error.in_field(name).in_field("header"))?;
    }
    lines.close();
    Ok([start, lines.count])
}

fn write_global(param: &Param, delimiter: u8, style: &Style, lines: &mut Lines<'_>) -> Result<()> {
    param.check()?;
    if let Param::Verbatim(text) = param {
        check_verbatim(text.as_bytes(), style.delimiters)?;
    }
    if let Param::Text(text) | Param::Verbatim(text) = param {
        check_text(text.as_bytes(), style)?;
    }
    lines.field(param.into(), delimiter);
    if lines.split_character && style.utf8 { Err(needs_bytes()) } else { Ok(()) }
}

fn write_start(start: &[Text], style: &Style, out: &mut Vec<u8>) -> Result<usize> {
    let mut lines = Lines::new(out, Frame::Header, Sequence::new(b'S', 0), style.terminator);
    for text in start {
        text.check()?;
        check_text(text.as_bytes(), style)?;
        let mut rest = text.as_bytes();
        loop {
            let (line, later) = rest.split_at(first_line_length(rest));
            lines.spanning(&[], line, &[]);
            lines.close();
            rest = later;
            if rest.is_empty() {
                break;
            }
        }
    }
    if start.is_empty() {
        lines.close();
    }
    Ok(lines.count)
}

/// Where to break a line: after a blank if there is one, and never inside a character.
fn first_line_length(text: &[u8]) -> usize {
    let Some(window) = text.get(..=PAYLOAD) else { return text.len() };
    let after_blank = window[..PAYLOAD].iter().rposition(|&byte| byte == b' ').map(|at| at + 1);
    let starts_character = |byte: &u8| byte & 0xC0 != 0x80;
    after_blank
        .or_else(|| window.iter().rposition(starts_character))
        .filter(|&length| length > 0)
        .unwrap_or(PAYLOAD)
}
