//! Writes the Data section of the Compressed ASCII form (§2.3).
//!
//! Each entity has a directory part, such as `D5@1_100@13_0;`, and then its parameter lines. The
//! directory part gives only the fields that differ from those of the entity before.

use super::PROGRESS_INTERVAL;
use super::directory::entry_fields;
use super::lines::LineWriter;
use super::parameters::write_parameters;
use super::style::Style;
use crate::error::{EntityId, Error, Result, quoted};
use crate::record::{RecordView, Store, Value};
use crate::text::Meter;
use crate::text::bytes::trim_start;
use crate::text::columns::{COMPRESSED_FIELDS, FieldLine, FieldPosition};

/// Appends the Data section, and returns the number of parameter lines.
pub(super) fn write_data(
    store: &Store,
    style: &Style,
    meter: &Meter<'_>,
    out: &mut Vec<u8>,
) -> Result<usize> {
    let mut previous_fields = None;
    let mut parameter_text = Vec::new();
    let mut total_lines = 0;

    for (index, record) in store.iter().enumerate() {
        // The directory part comes first but holds the line count, so the parameters wait aside.
        let mut parameter_lines = LineWriter::compressed(&mut parameter_text, style);
        let line_count = write_parameters(record, style, &mut parameter_lines)?;
        total_lines += line_count;

        check_label(&record, style)?;
        // This form has no parameter pointer.
        let fields = entry_fields(record.directory, 0, line_count);
        write_directory_part(record.id, &fields, previous_fields.as_ref(), style, out);
        previous_fields = Some(fields);
        out.append(&mut parameter_text);

        if (index + 1) % PROGRESS_INTERVAL == 0 {
            meter.advance(PROGRESS_INTERVAL);
        }
    }
    Ok(total_lines)
}

/// Refuses a label with a character that ends a value in this form, which has no way to escape one.
fn check_label(record: &RecordView<'_>, style: &Style) -> Result<()> {
    let label = record.directory.label.bytes();
    if label.contains(&b'@') || label.contains(&style.delimiters.record) {
        let message = format!(
            "the compressed form cannot hold the label {}; change it, or write the fixed form",
            quoted(label)
        );
        return Err(record.with_record(Error::invalid(message)));
    }
    Ok(())
}

/// Appends the DE number, and `@field_value` for each of `fields` that differs from `previous`.
fn write_directory_part(
    id: EntityId,
    fields: &[FieldLine; 2],
    previous: Option<&[FieldLine; 2]>,
    style: &Style,
    out: &mut Vec<u8>,
) {
    let mut lines = LineWriter::compressed(out, style);
    let mut digits = itoa::Buffer::new();

    // A line may break only before an `@`. So each piece is held back until the next is known, and
    // the last is written together with the record delimiter.
    let mut piece = [b"D", digits.format(id.number()).as_bytes()].concat();
    for number in COMPRESSED_FIELDS {
        let FieldPosition { line, index } = FieldPosition::of(number);
        let field = &fields[line][index];
        if previous.is_none_or(|previous| previous[line][index] != *field) {
            lines.push_text(&piece);
            piece = [b"@", digits.format(number).as_bytes(), b"_", trim_start(field)].concat();
        }
    }
    lines.push_field(Value::Verbatim(&piece), style.delimiters.record);
    lines.end_line();
}
