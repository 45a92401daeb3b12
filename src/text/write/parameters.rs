//! Writes the parameter lines of one entity. This is the hottest loop of writing.

use super::justify::right_justified;
use super::lines::LineWriter;
use super::number::{write_integer, write_real};
use super::style::{Style, split_character_error};
use crate::error::{Error, Result};
use crate::record::{RecordView, Value};
use crate::text::{MACRO_TYPE, NULL_TYPE};

/// Writes the type number, the parameters and the comment of `record`. Returns the number of lines.
#[inline]
pub(super) fn write_parameters(
    record: RecordView<'_>,
    style: &Style,
    lines: &mut LineWriter<'_>,
) -> Result<usize> {
    let lines_before = lines.line_count;
    match write_record(record, style, lines) {
        Ok(()) => Ok(lines.line_count - lines_before),
        Err(error) => Err(record.with_record(error)),
    }
}

#[inline(always)]
fn write_record(record: RecordView<'_>, style: &Style, lines: &mut LineWriter<'_>) -> Result<()> {
    let cells = record.params.cells;
    let entity_type = record.directory.entity_type;
    lines.back_pointer = right_justified(record.id.pointer());

    // A Null entity that has parameters has kept its first field among them.
    if entity_type != NULL_TYPE || cells.is_empty() {
        let delimiter = delimiter_after(cells.len(), style);
        lines.push_number(delimiter, |out| write_integer(entity_type.into(), out));
    }

    for (index, &cell) in cells.iter().enumerate() {
        let delimiter = delimiter_after(cells.len() - index - 1, style);
        if let Some(real) = cell.as_real() {
            lines.push_number(delimiter, |out| write_real(real, out));
        } else if let Some(integer) = cell.as_integer() {
            lines.push_number(delimiter, |out| write_integer(integer, out));
        } else {
            write_rare_field(record, index, delimiter, style, lines)
                .map_err(|error| error.at_parameter(index))?;
        }
    }

    let comment = record.comment();
    if !comment.is_empty() {
        style.check_encoding(comment)?;
        lines.push_text(comment);
    }
    lines.end_line();

    // The label is checked here, so that writing a directory entry cannot fail.
    if style.requires_utf8 || style.ascii_only {
        let label = record.directory.label.bytes();
        style.check_encoding(label).map_err(|error| error.in_field("label"))?;
        if lines.has_split_character {
            return Err(split_character_error());
        }
    }
    Ok(())
}

/// The delimiter of a field that has `fields_left` more after it.
#[inline(always)]
fn delimiter_after(fields_left: usize, style: &Style) -> u8 {
    if fields_left == 0 { style.delimiters.record } else { style.delimiters.parameter }
}

/// Writes the parameter at `index`, which is text, an empty field, or an integer too wide for a
/// cell.
#[inline(never)]
fn write_rare_field(
    record: RecordView<'_>,
    index: usize,
    mut delimiter: u8,
    style: &Style,
    lines: &mut LineWriter<'_>,
) -> Result<()> {
    let value = record.params.get(index);
    if has_macro_statements(&record) {
        if style.changes_delimiters {
            return Err(Error::invalid(
                "a macro's statements hold the delimiters, so those cannot be changed",
            ));
        }
        delimiter = style.delimiters.record;
    } else if let Value::Verbatim(text) = value {
        style.check_verbatim(text)?;
    }
    if let Value::FileText(text) | Value::NewText(text) | Value::Verbatim(text) = value {
        style.check_encoding(text)?;
    }

    lines.push_field(value, delimiter);
    if lines.has_split_character && style.requires_utf8 {
        return Err(split_character_error());
    }
    Ok(())
}

/// Whether `record` is a macro definition (306) whose parameters are its statements.
#[inline]
fn has_macro_statements(record: &RecordView<'_>) -> bool {
    record.directory.entity_type == MACRO_TYPE
        && matches!(record.params.get(0), Value::Verbatim(first) if first.starts_with(b"MACRO"))
}
