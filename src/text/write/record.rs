//! One entity: its parameter lines and its directory entry.

use super::lines::{Lines, Sequence, check_verbatim, justified};
use super::{Style, check_text, needs_bytes, real};
use crate::error::{Error, Result, quoted};
use crate::record::{Directory, RecordView, Status, Value};
use crate::text::{FIELD, LINE, MACRO_TYPE, NULL_TYPE};

/// Writes the parameter lines of `record`, and returns how many there are.
#[inline]
pub(super) fn write_parameters(
    record: RecordView<'_>,
    style: &Style,
    lines: &mut Lines<'_>,
) -> Result<usize> {
    fields(record, style, lines).map_err(|error| record.with_record(error))
}

#[inline(always)]
fn fields(record: RecordView<'_>, style: &Style, lines: &mut Lines<'_>) -> Result<usize> {
    let (before, params, entity_type) = (lines.count, record.params, record.directory.entity_type);
    let delimiter =
        |left: usize| if left == 0 { style.delimiters.record } else { style.delimiters.parameter };
    lines.back_pointer = justified(record.id.pointer());
    if entity_type != NULL_TYPE || params.len() == 0 {
        lines.number(delimiter(params.len()), |out| real::integer(entity_type.into(), out));
    }
    for (at, &cell) in params.cells.iter().enumerate() {
        let delimiter = delimiter(params.len() - at - 1);
        if let Some(value) = cell.as_real() {
            lines.number(delimiter, |out| real::write(value, out));
        } else if let Some(value) = cell.as_integer() {
            lines.number(delimiter, |out| real::integer(value, out));
        } else {
            other_field(record, at, delimiter, style, lines)
                .map_err(|error| error.at_parameter(at))?;
        }
    }
    let comment = record.comment();
    if !comment.is_empty() {
        check_text(comment, style)?;
        lines.spanning(&[], comment, &[]);
    }
    lines.close();
    if style.utf8 || style.ascii_only {
        check_text(record.directory.label.bytes(), style)
            .map_err(|error| error.in_field("label"))?;
        if lines.split_character {
            return Err(needs_bytes());
        }
    }
    Ok(lines.count - before)
}

#[inline(never)]
fn other_field(
    record: RecordView<'_>,
    at: usize,
    mut delimiter: u8,
    style: &Style,
    lines: &mut Lines<'_>,
) -> Result<()> {
    let value = record.params.get(at);
    let is_program = record.directory.entity_type == MACRO_TYPE
        && matches!(record.params.get(0), Value::Verbatim(statement) if statement.starts_with(b"MACRO"));
    match value {
        _ if is_program && style.delimiters != style.header_delimiters => {
            return Err(Error::invalid(
                "a macro's statements hold the delimiters, so those cannot be changed",
            ));
        }
        _ if is_program => delimiter = style.delimiters.record,
        Value::Verbatim(text) => check_verbatim(text, style.delimiters)?,
        _ => {}
    }
    if let Value::FileText(text) | Value::NewText(text) | Value::Verbatim(text) = value {
        check_text(text, style)?;
    }
    lines.field(value, delimiter);
    if lines.split_character && style.utf8 { Err(needs_bytes()) } else { Ok(()) }
}

/// Directory fields 1 to 9 and 11 to 19.
#[inline(always)]
fn directory_fields(
    directory: &Directory,
    pointer: usize,
    line_count: usize,
) -> [[[u8; FIELD]; 9]; 2] {
    const BLANK: [u8; FIELD] = [b' '; FIELD];
    let Status { blank, subordinate, usage, hierarchy } = directory.status;
    let status =
        [blank, subordinate, usage, hierarchy].map(|pair| [b'0' + pair / 10, b'0' + pair % 10]);
    let entity_type = justified(directory.entity_type);
    let first = [
        entity_type,
        justified(pointer as i32),
        justified(directory.structure),
        justified(directory.line_font),
        justified(directory.level),
        justified(directory.view),
        justified(directory.transform),
        justified(directory.label_display),
        status.as_flattened().try_into().unwrap_or(BLANK),
    ];
    let second = [
        entity_type,
        justified(directory.line_weight),
        justified(directory.color),
        justified(line_count as i32),
        justified(directory.form),
        BLANK,
        BLANK,
        directory.label.0,
        // Receivers append a subscript to the entity's name, even a 0.
        if directory.subscript == 0 { BLANK } else { justified(directory.subscript) },
    ];
    [first, second]
}

/// Fills `out`, which is two lines long, with a directory entry.
#[inline]
pub(super) fn write_entry(
    directory: &Directory,
    pointer: usize,
    line_count: usize,
    sequence: &mut Sequence,
    out: &mut [u8],
) {
    let (first, second) = out.split_at_mut(out.len() / 2);
    for (fields, line) in
        directory_fields(directory, pointer, line_count).iter().zip([first, second])
    {
        line[..LINE - FIELD].copy_from_slice(fields.as_flattened());
        line[LINE - FIELD..LINE].copy_from_slice(&sequence.advance());
        line[LINE] = b'\r';
        line[line.len() - 1] = b'\n';
    }
}

/// The directory parts of the compressed form, each of which gives only what changed.
#[derive(Default)]
pub(super) struct Changes {
    previous: Option<[[[u8; FIELD]; 9]; 2]>,
}

impl Changes {
    pub fn write(
        &mut self,
        record: RecordView<'_>,
        line_count: usize,
        style: &Style,
        lines: &mut Lines<'_>,
    ) -> Result<()> {
        let label = record.directory.label.bytes();
        if label.contains(&b'@') || label.contains(&style.delimiters.record) {
            let message = format!(
                "the compressed form cannot hold the label {}; change it, or write the fixed form",
                quoted(label)
            );
            return Err(record.with_record(Error::invalid(message)));
        }
        let fields = directory_fields(record.directory, 0, line_count);
        let previous = self.previous.replace(fields);
        let mut pending =
            [b"D", itoa::Buffer::new().format(record.id.number()).as_bytes()].concat();
        for number in (1..=1).chain(3..=9).chain(12..=19) {
            let (half, at) = (number / 10, number % 10 - 1);
            if previous.is_none_or(|previous| previous[half][at] != fields[half][at]) {
                lines.spanning(&[], &pending, &[]);
                let value = &fields[half][at]
                    [fields[half][at].iter().take_while(|&&byte| byte == b' ').count()..];
                pending =
                    [b"@", itoa::Buffer::new().format(number).as_bytes(), b"_", value].concat();
            }
        }
        lines.spanning(&[], &pending, &[style.delimiters.record]);
        lines.close();
        Ok(())
    }
}
