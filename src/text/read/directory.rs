//! The two lines of a directory entry.

use super::lexer::{is_encoding_guessed, text_fault, trim};
use super::number::{BLANKS, right_justified};
use crate::error::{EntityId, Error, Place, Report, Result, WarningKind, quoted};
use crate::record::{Directory, Label, Status};
use crate::text::{FIELD, NULL_TYPE, PAYLOAD};

/// The nine fields of one line.
pub(super) type Fields = [[u8; FIELD]; 9];

const NAMES: [[&str; 9]; 2] = [
    [
        "type",
        "parameter pointer",
        "structure",
        "line font",
        "level",
        "view",
        "matrix",
        "label display",
        "status",
    ],
    ["type", "line weight", "color", "line count", "form", "", "", "label", "subscript"],
];

/// A directory entry, with where it says that its parameters are.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Listed {
    pub directory: Directory,
    pub pointer: i32,
    pub line_count: i32,
}

#[inline]
pub(super) fn fields(payload: &[u8; PAYLOAD]) -> Fields {
    let (fields, _) = payload.as_chunks();
    std::array::from_fn(|at| fields[at])
}

/// `lines` holds the input line of each half.
#[inline]
pub(super) fn parse(
    halves: [&Fields; 2],
    id: EntityId,
    lines: [usize; 2],
    report: &mut Report,
) -> Result<Listed> {
    let mut entry = Parser { halves, id, lines, report, is_null: false };
    let entity_type = entry.needed(0, 0)?;
    entry.is_null = entity_type == NULL_TYPE;
    let repeated = entry.needed(1, 0)?;
    if repeated != entity_type && !entry.is_null {
        let message = format!("the directory entry gives two types, {entity_type} and {repeated}");
        return Err(Error::damaged(entry.place(1), message));
    }
    let directory = Directory {
        entity_type,
        structure: entry.optional(0, 2),
        line_font: entry.optional(0, 3),
        level: entry.optional(0, 4),
        view: entry.optional(0, 5),
        transform: entry.needed(0, 6)?,
        label_display: entry.optional(0, 7),
        status: entry.status()?,
        line_weight: entry.optional(1, 1),
        color: entry.optional(1, 2),
        form: entry.needed(1, 4)?,
        label: entry.label(),
        subscript: entry.optional(1, 8),
    };
    entry.optional(1, 5);
    entry.optional(1, 6);
    Ok(Listed { directory, pointer: entry.needed(0, 1)?, line_count: entry.optional(1, 3) })
}

struct Parser<'a> {
    halves: [&'a Fields; 2],
    id: EntityId,
    lines: [usize; 2],
    report: &'a mut Report,
    is_null: bool,
}

impl Parser<'_> {
    fn place(&self, half: usize) -> Place {
        Place::entity(self.lines[half], self.id)
    }

    #[cold]
    fn warn(&mut self, kind: WarningKind, half: usize) {
        self.report.warn(kind, self.place(half));
    }

    #[inline(always)]
    fn number(&mut self, half: usize, at: usize) -> Option<i32> {
        match right_justified(u64::from_le_bytes(self.halves[half][at])) {
            Some(number) => Some(number as i32),
            None => self.unusual_number(half, at),
        }
    }

    #[inline(never)]
    fn unusual_number(&mut self, half: usize, at: usize) -> Option<i32> {
        let columns = without_nuls(self.halves[half][at]);
        let number = signed(trim(&columns))?;
        if columns[FIELD - 1] == b' ' {
            self.warn(WarningKind::DirectoryAlignment, half);
        }
        Some(number)
    }

    /// A field that the geometry does not depend on.
    #[inline(always)]
    fn optional(&mut self, half: usize, at: usize) -> i32 {
        self.number(half, at).unwrap_or_else(|| {
            self.warn(WarningKind::DirectoryJunk, half);
            0
        })
    }

    #[inline(always)]
    fn needed(&mut self, half: usize, at: usize) -> Result<i32> {
        self.number(half, at).map_or_else(|| self.junk(half, at), Ok)
    }

    #[cold]
    fn junk<T: Default>(&mut self, half: usize, at: usize) -> Result<T> {
        if self.is_null {
            return Ok(T::default());
        }
        let found = quoted(trim(&self.halves[half][at]));
        Err(Error::damaged(
            self.place(half),
            format!("the directory's {} field holds {found}, not a number", NAMES[half][at]),
        ))
    }

    #[inline(always)]
    fn status(&mut self) -> Result<Status> {
        let mut columns = self.halves[0][8];
        if !columns.iter().all(u8::is_ascii_digit) {
            columns = without_nuls(columns);
            if !columns.iter().all(|byte| matches!(byte, b' ' | b'0'..=b'9')) {
                return self.junk(0, 8);
            }
            if u64::from_le_bytes(columns) != BLANKS {
                self.warn(WarningKind::StatusBlanks, 0);
            }
        }
        let pair = |at: usize| (columns[at] & 0xF) * 10 + (columns[at + 1] & 0xF);
        Ok(Status { blank: pair(0), subordinate: pair(2), usage: pair(4), hierarchy: pair(6) })
    }

    #[inline(always)]
    fn label(&mut self) -> Label {
        let columns = self.halves[1][7];
        if columns == Label::BLANK.0 {
            return Label::BLANK;
        }
        let cleaned = without_nuls(columns);
        let start = cleaned.iter().take_while(|&&byte| byte == b' ').count();
        let text = &columns[start..start + trim(&cleaned).len()];
        if let Some(kind) = text_fault(text) {
            self.warn(kind, 1);
            if is_encoding_guessed(kind, text) {
                self.report.doubt(kind, self.place(1));
            }
        }
        Label::new(text).unwrap_or_default()
    }
}

fn without_nuls(columns: [u8; FIELD]) -> [u8; FIELD] {
    columns.map(|byte| if byte == 0 { b' ' } else { byte })
}

fn signed(text: &[u8]) -> Option<i32> {
    if text.is_empty() { Some(0) } else { std::str::from_utf8(text).ok()?.parse().ok() }
}

/// The fields of a line that gained or lost blanks, if every sound way to mend it gives the same.
pub(super) fn realigned(payload: &[u8], is_second: bool) -> Option<Fields> {
    if let Ok(exact) = payload.try_into() {
        return Some(fields(exact));
    }
    let is_sound = |candidate: &Fields| {
        let is_number = |field: &[u8; FIELD]| {
            field == &Label::BLANK.0 || (field[FIELD - 1] != b' ' && signed(trim(field)).is_some())
        };
        let is_free = |at: usize| {
            if is_second { at == 7 } else { at == 8 && candidate[8][FIELD - 1] != b' ' }
        };
        candidate.iter().enumerate().all(|(at, field)| is_free(at) || is_number(field))
    };
    let mut sound =
        (0..=PAYLOAD).step_by(FIELD).filter_map(|at| mended(payload, at)).filter(is_sound);
    let first = sound.next()?;
    let label = |fields: &Fields| trim(&fields[7]).to_vec();
    sound
        .all(|other| {
            label(&other) == label(&first) && other[..7] == first[..7] && other[8] == first[8]
        })
        .then_some(first)
}

/// The line with blanks put in or taken out at column `at`, to make it the right length.
fn mended(payload: &[u8], at: usize) -> Option<Fields> {
    let (head, tail) = payload.split_at_checked(at)?;
    let (removed, tail) = tail.split_at_checked(payload.len().saturating_sub(PAYLOAD))?;
    let mut line = [b' '; PAYLOAD];
    line[..at].copy_from_slice(head);
    line[PAYLOAD - tail.len()..].copy_from_slice(tail);
    trim(removed).is_empty().then(|| fields(&line))
}
