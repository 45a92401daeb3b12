//! Reads a simple record straight from the lines of the file. This is the hottest loop of reading.
//!
//! A record is simple if its delimiters are `,` and `;`, each field is on one line with its
//! delimiter, it has no comment, and it needs no warning but that of a lower-case exponent. Here
//! `None` means that the record is not simple. The caller then discards what was added to the page,
//! and gives the record to the lexer, whose result this code must match.

use super::file::{Columns, RegularFile, eight_columns};
use super::{Buffers, Entity};
use crate::error::{Place, Report, WarningKind};
use crate::record::{Cell, Entry, Page, Value};
use crate::text::columns::{BACK_POINTER_OFFSET, DATA_WIDTH};
use crate::text::read::digits::leading_blanks;
use crate::text::read::number;
use crate::text::read::strings::{HollerithPrefix, character_warning};

/// The state of a record after one of its lines.
#[derive(Clone, Copy, PartialEq)]
enum RecordState {
    Continues,
    Ends,
}

/// Where a record has its first lower-case exponent.
struct LowerCase {
    sequence: usize,
    parameter: usize,
}

/// Appends the parameters of `entity` to the page, and returns the entry that points to them.
#[inline(always)]
pub(super) fn read_record(
    file: &RegularFile<'_>,
    entity: &Entity<'_>,
    buffers: &mut Buffers,
    report: &mut Report,
) -> Option<Entry> {
    let Buffers { page, line_table, .. } = buffers;
    let directory = &entity.entry.directory;
    let first_cell = page.cells.len();
    let mut lower_case = None;
    line_table.clear();

    // Only the first back-pointer is parsed. The others need only be the same eight bytes.
    let first_line = file.owned_parameter_line(entity.lines.start, entity.id)?;
    let back_pointer = eight_columns(first_line, BACK_POINTER_OFFSET);
    let mut offset = skip_type(first_line, directory.entity_type)?;

    for sequence in entity.lines.clone() {
        let line = file.parameter_line(sequence)?;
        if eight_columns(line, BACK_POINTER_OFFSET) != back_pointer {
            return None;
        }

        let cells_before = page.cells.len();
        let state = read_fields(line, offset, page, |cell_index| {
            lower_case
                .get_or_insert(LowerCase { sequence, parameter: cell_index - first_cell + 1 });
        })?;
        offset = 0;

        let is_last_line = sequence + 1 == entity.lines.end;
        match state {
            RecordState::Ends if is_last_line => {}
            RecordState::Continues if !is_last_line => {
                line_table.push((page.cells.len() - cells_before) as u8);
            }
            _ => return None,
        }
    }

    // The warning waits until now, so that the lexer cannot report it a second time.
    if let Some(LowerCase { sequence, parameter }) = lower_case {
        let place = Place::entity(file.parameter_line_number(sequence), entity.id);
        report.warn(WarningKind::LowerCase, place.with_parameter(parameter));
    }
    let entry = Entry::finish(*directory, page, first_cell, line_table, &[]);
    Some(entry.on_line(file.parameter_line_number(entity.lines.start)))
}

/// The offset after the type number and the comma with which a record's first line must start.
#[inline(always)]
fn skip_type(line: &Columns, entity_type: i32) -> Option<usize> {
    let first = number::scan(line, 0)?;
    let has_comma = line[..DATA_WIDTH].get(first.end) == Some(&b',');
    (first.value == Value::Integer(entity_type.into()) && has_comma).then_some(first.end + 1)
}

/// Appends the fields of `line` from `offset` on to `page`. `on_lower_case` is called with the
/// index of each cell whose number has a lower-case exponent.
#[inline(always)]
fn read_fields(
    line: &Columns,
    mut offset: usize,
    page: &mut Page,
    mut on_lower_case: impl FnMut(usize),
) -> Option<RecordState> {
    loop {
        offset = skip_data_blanks(line, offset);
        if offset >= DATA_WIDTH {
            return Some(RecordState::Continues);
        }

        // Weights, flags and zeros such as `1.,` and `0,` make up much of a file. The general code
        // below would give the same cells, more slowly.
        match eight_columns(line, offset).to_le_bytes() {
            [digit @ b'0'..=b'9', b'.', b',', ..] if offset + 3 <= DATA_WIDTH => {
                page.cells.push(Cell::real((digit - b'0').into()));
                offset += 3;
                continue;
            }
            [digit @ b'0'..=b'9', b',', ..] if offset + 2 <= DATA_WIDTH => {
                page.cells.push(Cell::from_i32((digit - b'0').into()));
                offset += 2;
                continue;
            }
            _ => {}
        }

        let (cell, end) = match number::scan(line, offset) {
            Some(number) if line.get(number.end) != Some(&b'H') => {
                if number.has_lower_case_exponent {
                    on_lower_case(page.cells.len());
                }
                let cell = match number.value {
                    Value::Real(real) => Cell::real(real),
                    integer => Cell::integer(integer.as_integer()?)?,
                };
                (cell, number.end)
            }
            Some(_) => read_string(line, offset, page)?,
            // The field is empty if a delimiter stands here, which is checked next.
            None => (Cell::EMPTY, offset),
        };
        page.cells.push(cell);

        offset = end + 1;
        match line[..DATA_WIDTH].get(end)? {
            b',' => {}
            b';' if skip_data_blanks(line, offset) >= DATA_WIDTH => return Some(RecordState::Ends),
            _ => return None,
        }
    }
}

/// The first offset from `offset` on that is not a blank, found eight columns at a time. If the
/// rest of the data is blank, the result is `DATA_WIDTH` or more.
#[inline(always)]
fn skip_data_blanks(line: &Columns, mut offset: usize) -> usize {
    while offset < DATA_WIDTH && line[offset] == b' ' {
        offset += leading_blanks(eight_columns(line, offset));
    }
    offset
}

/// Returns the cell of the string at `offset`, and the offset after it. The string must be
/// printable ASCII, not be empty, and end on this line.
#[inline(never)]
fn read_string(line: &Columns, offset: usize, page: &mut Page) -> Option<(Cell, usize)> {
    let prefix = HollerithPrefix::scan(line, offset)?;
    let text = line[..DATA_WIDTH].get(prefix.text_start()..)?.get(..prefix.count)?;
    if text.is_empty() || character_warning(text).is_some() {
        return None;
    }
    Some((page.pack(Value::FileText(text)), prefix.text_start() + prefix.count))
}
