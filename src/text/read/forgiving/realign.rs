//! Recovers the fields of a directory line that has gained or lost blanks.
//!
//! The method is exhaustive search. The line is brought to the right length at each field boundary
//! in turn, and the results that look like a directory line are kept. If they all mean the same,
//! the line is read. If they differ, it is ambiguous, and nothing is guessed.

use crate::text::bytes::trim;
use crate::text::columns::{
    BLANK_FIELD, FIELD_WIDTH, FIELDS_PER_LINE, FieldLine, FieldPosition, PAYLOAD_WIDTH,
};
use crate::text::read::directory::{parse_signed, split_fields};

/// The fields in `payload`, or `None` if they cannot be told apart. `line` is 0 for the first line
/// of an entry, and 1 for the second.
pub(super) fn aligned_fields(payload: &[u8], line: usize) -> Option<FieldLine> {
    if let Ok(exact) = payload.try_into() {
        return Some(split_fields(exact));
    }

    let boundaries = (0..=PAYLOAD_WIDTH).step_by(FIELD_WIDTH);
    let mut candidates = boundaries
        .filter_map(|offset| resize_at(payload, offset))
        .filter(|fields| is_plausible(fields, line));
    let first = candidates.next()?;
    candidates.all(|other| mean_the_same(&first, &other)).then_some(first)
}

/// Inserts or removes blanks at `offset` to give `payload` its right length. `None` if that would
/// remove anything else.
fn resize_at(payload: &[u8], offset: usize) -> Option<FieldLine> {
    let surplus = payload.len().saturating_sub(PAYLOAD_WIDTH);
    let (head, rest) = payload.split_at_checked(offset)?;
    let (removed, tail) = rest.split_at_checked(surplus)?;
    if !trim(removed).is_empty() {
        return None;
    }

    let mut resized = [b' '; PAYLOAD_WIDTH];
    resized[..offset].copy_from_slice(head);
    resized[PAYLOAD_WIDTH - tail.len()..].copy_from_slice(tail);
    Some(split_fields(&resized))
}

/// Whether each field is blank or a right-justified number. The label may be any text, and the
/// status any that is right-justified, since blanks may stand between its digits.
fn is_plausible(fields: &FieldLine, line: usize) -> bool {
    fields.iter().enumerate().all(|(index, field)| {
        let position = FieldPosition { line, index };
        if position == FieldPosition::LABEL || *field == BLANK_FIELD {
            return true;
        }
        let is_right_justified = field[FIELD_WIDTH - 1] != b' ';
        is_right_justified
            && (position == FieldPosition::STATUS || parse_signed(trim(field)).is_some())
    })
}

/// Whether two lines differ at most in where the label stands within its columns.
fn mean_the_same(a: &FieldLine, b: &FieldLine) -> bool {
    (0..FIELDS_PER_LINE).all(|index| {
        if index == FieldPosition::LABEL.index {
            trim(&a[index]) == trim(&b[index])
        } else {
            a[index] == b[index]
        }
    })
}
