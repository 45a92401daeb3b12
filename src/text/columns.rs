//! Where things stand on a line of the fixed form (§2.2).
//!
//! ```text
//! column 1                        64 65         72 73     74    80
//!        |<--------------- payload ------------->| letter sequence
//!   S, G | free text, or the Global record       |   G          1
//!   D    | nine fields of eight columns          |   D          1
//!   P    | data                    | back-pointer|   P          1
//! ```
//!
//! Comments and messages count columns from 1, as the standard does. A constant whose name ends in
//! `_OFFSET` is an index into the line, and so is one less than its column.

/// Columns in a line, without its terminator.
pub(super) const LINE_WIDTH: usize = 80;

/// Columns before the section letter.
pub(super) const PAYLOAD_WIDTH: usize = 72;

/// Columns of a parameter line that hold parameters.
pub(super) const DATA_WIDTH: usize = 64;

/// Columns in a directory field. A back-pointer with the blank before it, and a section letter
/// with its sequence number, are as wide. Each of these fills exactly one `u64`.
pub(super) const FIELD_WIDTH: usize = 8;

/// Column 65 of a parameter line, which is blank. The next seven hold the back-pointer: the DE
/// number of the entity that owns the line.
pub(super) const BACK_POINTER_OFFSET: usize = DATA_WIDTH;

/// Column 73, which holds the section letter. The next seven hold the sequence number.
pub(super) const LETTER_OFFSET: usize = PAYLOAD_WIDTH;

/// Directory fields in the payload of one line.
pub(super) const FIELDS_PER_LINE: usize = PAYLOAD_WIDTH / FIELD_WIDTH;

/// The columns of one directory field.
pub(super) type Field = [u8; FIELD_WIDTH];

/// The payload of one directory line.
pub(super) type FieldLine = [Field; FIELDS_PER_LINE];

pub(super) const BLANK_FIELD: Field = [b' '; FIELD_WIDTH];

/// The position of a field in the two lines of a directory entry (§2.2.4.4).
#[derive(Clone, Copy, PartialEq)]
pub(super) struct FieldPosition {
    /// 0 for the first line, and 1 for the second.
    pub line: usize,
    /// The index in that line's [`FieldLine`].
    pub index: usize,
}

impl FieldPosition {
    pub const TYPE: Self = Self::of(1);
    pub const PARAMETER_POINTER: Self = Self::of(2);
    pub const STRUCTURE: Self = Self::of(3);
    pub const LINE_FONT: Self = Self::of(4);
    pub const LEVEL: Self = Self::of(5);
    pub const VIEW: Self = Self::of(6);
    pub const TRANSFORM: Self = Self::of(7);
    pub const LABEL_DISPLAY: Self = Self::of(8);
    pub const STATUS: Self = Self::of(9);
    pub const REPEATED_TYPE: Self = Self::of(11);
    pub const LINE_WEIGHT: Self = Self::of(12);
    pub const COLOR: Self = Self::of(13);
    pub const LINE_COUNT: Self = Self::of(14);
    pub const FORM: Self = Self::of(15);
    pub const FIRST_RESERVED: Self = Self::of(16);
    pub const SECOND_RESERVED: Self = Self::of(17);
    pub const LABEL: Self = Self::of(18);
    pub const SUBSCRIPT: Self = Self::of(19);

    /// The position of the field with the standard's `number`: 1 to 9, or 11 to 19. Fields 10 and
    /// 20 are the sequence numbers, which are not in the payload.
    pub const fn of(number: usize) -> Self {
        Self { line: number / 10, index: number % 10 - 1 }
    }
}

/// The numbers of the directory fields that the compressed form gives (§2.3). The parameter
/// pointer, the repeated type and the sequence numbers follow from the rest.
pub(super) const COMPRESSED_FIELDS: [usize; 16] =
    [1, 3, 4, 5, 6, 7, 8, 9, 12, 13, 14, 15, 16, 17, 18, 19];

/// The number of lines in each section, as the Terminate line states them.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct SectionLengths {
    pub start: usize,
    pub global: usize,
    pub directory: usize,
    pub parameter: usize,
}
