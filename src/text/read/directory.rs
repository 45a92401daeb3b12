//! Parses the two lines of a directory entry (§2.2.4.4).
//!
//! A field is *essential* if the entity cannot be read or placed without it. Text that is not a
//! number loses the entity if it is in such a field. In any other, it is read as 0 with a warning.

use super::digits::right_justified;
use super::strings::check_characters;
use crate::error::{EntityId, Error, Place, Report, Result, WarningKind, quoted};
use crate::record::{Directory, Label, Status};
use crate::text::NULL_TYPE;
use crate::text::bytes::{skip_blanks, trim};
use crate::text::columns::{
    BLANK_FIELD, FIELD_WIDTH, Field, FieldLine, FieldPosition, PAYLOAD_WIDTH,
};

/// A directory entry as a file has it, with the two fields that say where its parameters are.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FileEntry {
    pub directory: Directory,
    /// The sequence number of the first parameter line.
    pub parameter_pointer: i32,
    /// The number of parameter lines.
    pub line_count: i32,
}

impl FileEntry {
    #[inline]
    pub fn is_null(&self) -> bool {
        self.directory.entity_type == NULL_TYPE
    }
}

#[inline]
pub(super) fn split_fields(payload: &[u8; PAYLOAD_WIDTH]) -> FieldLine {
    let (fields, _) = payload.as_chunks();
    std::array::from_fn(|index| fields[index])
}

/// Parses the entry of entity `id`, whose two `lines` have `line_numbers` in the input.
#[inline]
pub(super) fn parse(
    lines: [&FieldLine; 2],
    id: EntityId,
    line_numbers: [usize; 2],
    report: &mut Report,
) -> Result<FileEntry> {
    let mut parser = Parser { lines, id, line_numbers, report, is_null: false };

    let entity_type = parser.essential(FieldPosition::TYPE, "type")?;
    parser.is_null = entity_type == NULL_TYPE;
    let repeated = parser.essential(FieldPosition::REPEATED_TYPE, "type")?;
    if repeated != entity_type && !parser.is_null {
        let message = format!("the directory entry gives two types, {entity_type} and {repeated}");
        return Err(Error::damaged(parser.place(FieldPosition::REPEATED_TYPE), message));
    }

    let directory = Directory {
        entity_type,
        structure: parser.inessential(FieldPosition::STRUCTURE),
        line_font: parser.inessential(FieldPosition::LINE_FONT),
        level: parser.inessential(FieldPosition::LEVEL),
        view: parser.inessential(FieldPosition::VIEW),
        transform: parser.essential(FieldPosition::TRANSFORM, "matrix")?,
        label_display: parser.inessential(FieldPosition::LABEL_DISPLAY),
        status: parser.status()?,
        line_weight: parser.inessential(FieldPosition::LINE_WEIGHT),
        color: parser.inessential(FieldPosition::COLOR),
        form: parser.essential(FieldPosition::FORM, "form")?,
        label: parser.label(),
        subscript: parser.inessential(FieldPosition::SUBSCRIPT),
    };

    // The reserved fields are read only for their warnings.
    parser.inessential(FieldPosition::FIRST_RESERVED);
    parser.inessential(FieldPosition::SECOND_RESERVED);

    Ok(FileEntry {
        directory,
        parameter_pointer: parser
            .essential(FieldPosition::PARAMETER_POINTER, "parameter pointer")?,
        line_count: parser.inessential(FieldPosition::LINE_COUNT),
    })
}

struct Parser<'a> {
    lines: [&'a FieldLine; 2],
    id: EntityId,
    line_numbers: [usize; 2],
    report: &'a mut Report,
    /// The fields of a Null entity are arbitrary, so none of them can lose it.
    is_null: bool,
}

impl Parser<'_> {
    #[inline(always)]
    fn field(&self, position: FieldPosition) -> Field {
        self.lines[position.line][position.index]
    }

    fn place(&self, position: FieldPosition) -> Place {
        Place::entity(self.line_numbers[position.line], self.id)
    }

    #[cold]
    fn warn(&mut self, kind: WarningKind, position: FieldPosition) {
        self.report.warn(kind, self.place(position));
    }

    /// The number in a field, or `None` if it holds other text.
    #[inline(always)]
    fn number(&mut self, position: FieldPosition) -> Option<i32> {
        match right_justified(u64::from_le_bytes(self.field(position))) {
            Some(number) => Some(number as i32),
            None => self.unusual_number(position),
        }
    }

    /// Reads a number that has a sign, is padded with NULs, or is not right-justified.
    #[inline(never)]
    fn unusual_number(&mut self, position: FieldPosition) -> Option<i32> {
        let field = nuls_to_blanks(self.field(position));
        let number = parse_signed(trim(&field))?;
        if field[FIELD_WIDTH - 1] == b' ' {
            self.warn(WarningKind::DirectoryAlignment, position);
        }
        Some(number)
    }

    #[inline(always)]
    fn inessential(&mut self, position: FieldPosition) -> i32 {
        match self.number(position) {
            Some(number) => number,
            None => {
                self.warn(WarningKind::DirectoryJunk, position);
                0
            }
        }
    }

    /// `name` is what an error calls the field.
    #[inline(always)]
    fn essential(&mut self, position: FieldPosition, name: &str) -> Result<i32> {
        match self.number(position) {
            Some(number) => Ok(number),
            None => self.not_a_number(position, name),
        }
    }

    /// The error for text in an essential field. A Null entity gets the field's default instead.
    #[cold]
    fn not_a_number<T: Default>(&self, position: FieldPosition, name: &str) -> Result<T> {
        if self.is_null {
            return Ok(T::default());
        }
        let found = quoted(trim(&self.field(position)));
        let message = format!("the directory's {name} field holds {found}, not a number");
        Err(Error::damaged(self.place(position), message))
    }

    /// Reads the status number: four pairs of digits, in which a blank is read as a zero.
    #[inline(always)]
    fn status(&mut self) -> Result<Status> {
        let mut field = self.field(FieldPosition::STATUS);
        if !field.iter().all(u8::is_ascii_digit) {
            field = nuls_to_blanks(field);
            if !field.iter().all(|byte| matches!(byte, b' ' | b'0'..=b'9')) {
                return self.not_a_number(FieldPosition::STATUS, "status");
            }
            if field != BLANK_FIELD {
                self.warn(WarningKind::StatusBlanks, FieldPosition::STATUS);
            }
        }

        // The low four bits of a digit are its value, and those of a blank (0x20) are 0. So the
        // mask replaces `if byte == b' ' { 0 } else { byte - b'0' }`.
        let pair = |offset: usize| (field[offset] & 0xF) * 10 + (field[offset + 1] & 0xF);
        Ok(Status { blank: pair(0), subordinate: pair(2), usage: pair(4), hierarchy: pair(6) })
    }

    /// Reads the label, without the blanks or NULs around it.
    #[inline(always)]
    fn label(&mut self) -> Label {
        let field = self.field(FieldPosition::LABEL);
        if field == BLANK_FIELD {
            return Label::BLANK;
        }

        // A NUL inside the label is kept, so only the bounds come from the cleaned copy.
        let cleaned = nuls_to_blanks(field);
        let start = skip_blanks(&cleaned, 0);
        let text = &field[start..start + trim(&cleaned).len()];

        let line_number = self.line_numbers[FieldPosition::LABEL.line];
        check_characters(text, self.report, || Place::entity(line_number, self.id));
        Label::new(text).unwrap_or_default()
    }
}

fn nuls_to_blanks(field: Field) -> Field {
    field.map(|byte| if byte == 0 { b' ' } else { byte })
}

/// Parses an integer that may have a sign. Empty text is 0.
pub(super) fn parse_signed(text: &[u8]) -> Option<i32> {
    if text.is_empty() {
        return Some(0);
    }
    std::str::from_utf8(text).ok()?.parse().ok()
}
