//! Writes the two lines of a directory entry (§2.2.4.4).

use super::justify::{Sequence, right_justified};
use crate::record::{Directory, Status};
use crate::text::columns::{
    BLANK_FIELD, Field, FieldLine, LETTER_OFFSET, LINE_WIDTH, PAYLOAD_WIDTH,
};

/// Fills `out` with the entry of an entity that has `line_count` parameter lines, from the one
/// numbered `pointer` on. `out` must be exactly two lines long, with their terminators.
#[inline]
pub(super) fn write_entry(
    directory: &Directory,
    pointer: usize,
    line_count: usize,
    sequence: &mut Sequence,
    out: &mut [u8],
) {
    let fields = entry_fields(directory, pointer, line_count);
    let (first, second) = out.split_at_mut(out.len() / 2);
    write_line(&fields[0], sequence, first);
    write_line(&fields[1], sequence, second);
}

#[inline(always)]
fn write_line(fields: &FieldLine, sequence: &mut Sequence, line: &mut [u8]) {
    line[..PAYLOAD_WIDTH].copy_from_slice(fields.as_flattened());
    line[LETTER_OFFSET..LINE_WIDTH].copy_from_slice(&sequence.advance());

    // If the terminator has only one byte, the line feed overwrites the carriage return.
    line[LINE_WIDTH] = b'\r';
    line[line.len() - 1] = b'\n';
}

/// The columns of fields 1 to 9, and of fields 11 to 19. The values were checked to fit their
/// columns when the record was stored.
#[inline(always)]
pub(super) fn entry_fields(
    directory: &Directory,
    pointer: usize,
    line_count: usize,
) -> [FieldLine; 2] {
    let entity_type = right_justified(directory.entity_type);
    // Receivers append a subscript to the entity's name, even a 0.
    let subscript =
        if directory.subscript == 0 { BLANK_FIELD } else { right_justified(directory.subscript) };

    let first = [
        entity_type,
        right_justified(pointer as i32),
        right_justified(directory.structure),
        right_justified(directory.line_font),
        right_justified(directory.level),
        right_justified(directory.view),
        right_justified(directory.transform),
        right_justified(directory.label_display),
        status_field(directory.status),
    ];
    let second = [
        entity_type,
        right_justified(directory.line_weight),
        right_justified(directory.color),
        right_justified(line_count as i32),
        right_justified(directory.form),
        // Fields 16 and 17 are reserved.
        BLANK_FIELD,
        BLANK_FIELD,
        directory.label.0,
        subscript,
    ];
    [first, second]
}

/// The four flags as pairs of digits, with no blanks.
#[inline(always)]
fn status_field(status: Status) -> Field {
    let flags = [status.blank, status.subordinate, status.usage, status.hierarchy];
    let pairs = flags.map(|flag| [b'0' + flag / 10, b'0' + flag % 10]);
    pairs.as_flattened().try_into().unwrap_or(BLANK_FIELD)
}
