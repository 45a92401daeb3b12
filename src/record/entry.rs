//! One stored record: the [`Entry`] that says where it is, and the [`RecordView`] that borrows it.

use std::borrow::Cow;

use super::page::read_blob;
use super::{Directory, Encoding, Page, Params, Record, Text};
use crate::error::{EntityId, Error, Place};

/// A directory entry, and the place of its parameters. The default is a Null entity.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    pub directory: Directory,
    /// The index of its page in the store.
    pub(super) page: u32,
    first_cell: u32,
    pub(super) cell_count: u32,
    /// The input line on which the parameters start, or 0 if they were not read from a file.
    pub(super) line: u32,
    /// One more than the offset of its [`Notes`] in the page's bytes, or 0 if it has none.
    notes: u32,
}

/// What a record may have besides its parameters. They are stored as two consecutive blobs.
#[derive(Clone, Copy)]
pub(super) struct Notes<'a> {
    /// For each input line of the record but the last, how many parameters start on it. With this
    /// one byte for each line, an error can give the line of any parameter.
    pub line_table: &'a [u8],
    /// The text after the record delimiter.
    pub comment: &'a [u8],
}

impl Entry {
    /// Ends a record whose parameters are the cells of `page` from `first_cell` on, and returns
    /// its entry. `line_table` and `comment` are its [`Notes`], and may be empty.
    #[inline]
    pub fn finish(
        directory: Directory,
        page: &mut Page,
        first_cell: usize,
        line_table: &[u8],
        comment: &[u8],
    ) -> Self {
        let mut notes = 0;
        if !line_table.is_empty() || !comment.is_empty() {
            notes = page.push_blob(line_table) as u32 + 1;
            page.push_blob(comment);
        }
        let cell_count = (page.cells.len() - first_cell) as u32;
        Self { directory, page: 0, first_cell: first_cell as u32, cell_count, line: 0, notes }
    }

    pub fn without_params(directory: Directory) -> Self {
        Self { directory, ..Self::default() }
    }

    /// Whether the two entries point to the very same cells, and not just to equal ones.
    pub fn has_params_of(&self, other: &Self) -> bool {
        self.page == other.page
            && self.first_cell == other.first_cell
            && self.cell_count == other.cell_count
    }

    /// Notes that the parameters start on this line of the input.
    #[inline]
    pub fn on_line(self, line: usize) -> Self {
        Self { line: u32::try_from(line).unwrap_or(0), ..self }
    }

    /// The record of this entry. `page` must be the one that holds its parameters.
    #[inline]
    pub fn view<'a>(&'a self, id: EntityId, page: &'a Page, encoding: Encoding) -> RecordView<'a> {
        let cells = &page.cells[self.first_cell as usize..][..self.cell_count as usize];
        RecordView {
            id,
            directory: &self.directory,
            params: Params { cells, bytes: &page.bytes },
            encoding,
            line: self.line,
            notes: self.notes,
        }
    }
}

/// A record, borrowed from where it is stored.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RecordView<'a> {
    pub id: EntityId,
    pub directory: &'a Directory,
    pub params: Params<'a>,
    pub encoding: Encoding,
    // These two are as in `Entry`.
    pub(super) line: u32,
    notes: u32,
}

impl<'a> RecordView<'a> {
    #[inline]
    pub(super) fn notes(&self) -> Notes<'a> {
        let Some(offset) = self.notes.checked_sub(1) else {
            return Notes { line_table: &[], comment: &[] };
        };
        let (line_table, comment_offset) = read_blob(self.params.bytes, offset as usize);
        let (comment, _) = read_blob(self.params.bytes, comment_offset);
        Notes { line_table, comment }
    }

    /// The text after the record delimiter.
    #[inline]
    pub fn comment(&self) -> &'a [u8] {
        self.notes().comment
    }

    /// The parameter at `index`, if it is a string or is empty.
    pub fn text(&self, index: usize) -> Option<Cow<'a, str>> {
        self.params.get(index).as_str(self.encoding)
    }

    /// The place of a parameter, numbered from 1, or of the record as a whole.
    pub fn place(&self, parameter: Option<usize>) -> Place {
        Place {
            line: self.line_of(parameter.unwrap_or(0)),
            entity: Some(self.id),
            type_and_form: Some(self.directory.type_and_form()),
            parameter,
            ..Place::default()
        }
    }

    /// The input line on which `parameter` starts, if the record was read from a file.
    fn line_of(&self, parameter: usize) -> Option<usize> {
        if self.line == 0 {
            return None;
        }

        let mut line = self.line as usize;
        let mut last_on_line = 0;
        for &count in self.notes().line_table {
            last_on_line += usize::from(count);
            if parameter <= last_on_line {
                break;
            }
            line += 1;
        }
        Some(line)
    }

    /// Names this record in `error`, unless that names an entity already. The error keeps its
    /// parameter and field.
    #[cold]
    pub fn with_record(&self, mut error: Error) -> Error {
        let place = error.place_mut();
        if place.entity.is_none() {
            let field = std::mem::take(&mut place.field);
            *place = Place { field, ..self.place(place.parameter) };
        }
        error
    }

    /// An owned copy, in the public form.
    pub fn to_record(self) -> Record {
        Record {
            directory: *self.directory,
            params: self.params.iter().map(|value| value.to_param(self.encoding)).collect(),
            comment: Text::decode(self.comment(), self.encoding),
        }
    }
}
