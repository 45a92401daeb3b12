//! Writes the Start and Global sections.

use super::justify::Sequence;
use super::lines::{LineKind, LineWriter};
use super::style::{Style, split_character_error};
use crate::error::{Error, Result};
use crate::record::{Date, GLOBALS, Global, Header, Param, Store, Text, Unit, Value};
use crate::text::columns::{PAYLOAD_WIDTH, SectionLengths};

/// Appends both sections of the file that holds `store`, and returns their lengths. The lengths of
/// the other sections are left at 0.
pub(super) fn write_header(
    header: &Header,
    store: &Store,
    style: &Style,
    out: &mut Vec<u8>,
) -> Result<SectionLengths> {
    let start = write_start(&header.start, style, out)
        .map_err(|error| error.in_field("header.description"))?;

    if header.unit() == Unit::Other && header.unit_name().is_empty() {
        let message = "the unit is `Unit::Other`, but has no name; use `Header::with_unit_name`";
        return Err(Error::invalid(message).in_field("header.unit"));
    }
    let global = write_global(header, store, style, out)?;

    Ok(SectionLengths { start, global, directory: 0, parameter: 0 })
}

/// Appends the Start section, and returns its number of lines, which is at least 1.
fn write_start(start: &[Text], style: &Style, out: &mut Vec<u8>) -> Result<usize> {
    let mut lines = LineWriter::new(out, LineKind::Header, Sequence::new(b'S', 0), style);
    for text in start {
        text.check()?;
        style.check_encoding(text.as_bytes())?;

        let mut rest = text.as_bytes();
        loop {
            let (line, overflow) = rest.split_at(first_line_length(rest));
            lines.push_text(line);
            lines.end_line();
            rest = overflow;
            if rest.is_empty() {
                break;
            }
        }
    }

    if start.is_empty() {
        lines.end_line();
    }
    Ok(lines.line_count)
}

/// How many bytes of `text` go on one line. It breaks after a blank if it can, and otherwise
/// between two UTF-8 characters.
fn first_line_length(text: &[u8]) -> usize {
    if text.len() <= PAYLOAD_WIDTH {
        return text.len();
    }
    if let Some(blank) = text[..PAYLOAD_WIDTH].iter().rposition(|&byte| byte == b' ') {
        return blank + 1;
    }

    // Text in another encoding may seem to have no boundary.
    let boundary = (1..=PAYLOAD_WIDTH).rfind(|&offset| !is_continuation_byte(text[offset]));
    boundary.unwrap_or(PAYLOAD_WIDTH)
}

/// In UTF-8, every byte of a character but the first has the form `10xxxxxx`. This stands in for
/// `str::is_char_boundary`, since the text need not be UTF-8.
fn is_continuation_byte(byte: u8) -> bool {
    byte & 0b1100_0000 == 0b1000_0000
}

/// Appends the Global section, and returns its number of lines.
fn write_global(header: &Header, store: &Store, style: &Style, out: &mut Vec<u8>) -> Result<usize> {
    let mut lines = LineWriter::new(out, LineKind::Header, Sequence::new(b'G', 0), style);
    let delimiters = style.delimiters;
    lines.push_field(Value::NewText(&[delimiters.parameter]), delimiters.parameter);
    lines.push_field(Value::NewText(&[delimiters.record]), delimiters.parameter);

    for (&(global, name, ..), given) in GLOBALS.iter().zip(header.globals.iter()) {
        // Two parameters describe the writing itself, which the header could not know of.
        let param = match global {
            Global::Date if *given == Param::Empty => {
                &Param::Text(Date::of_writing()?.to_iges().into())
            }
            Global::IntegerBits if store.wide_integers => &Param::Integer(i64::BITS.into()),
            _ => given,
        };

        let is_last = global == Global::Protocol;
        let delimiter = if is_last { delimiters.record } else { delimiters.parameter };
        write_global_parameter(param, delimiter, style, &mut lines)
            .map_err(|error| error.in_field(name).in_field("header"))?;
    }

    lines.end_line();
    Ok(lines.line_count)
}

fn write_global_parameter(
    param: &Param,
    delimiter: u8,
    style: &Style,
    lines: &mut LineWriter<'_>,
) -> Result<()> {
    param.check()?;
    if let Param::Verbatim(text) = param {
        style.check_verbatim(text.as_bytes())?;
    }
    if let Param::Text(text) | Param::Verbatim(text) = param {
        style.check_encoding(text.as_bytes())?;
    }

    lines.push_field(param.into(), delimiter);
    if lines.has_split_character && style.requires_utf8 {
        return Err(split_character_error());
    }
    Ok(())
}
