//! Every record of a file, in a few large allocations.

use std::borrow::Cow;

use super::cell::interned;
use super::{Directory, Encoding, MAX_SECTION_LINES, Page, Params, Record, Text, too_many_lines};
use crate::error::{EntityId, Error, Place, Result};

/// A directory entry and the place of its parameters.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    pub directory: Directory,
    pub page: u32,
    start: u32,
    len: u32,
    /// The input line on which the parameters start; 0 if they were not read from a file.
    line: u32,
    /// One more than the offset of the line table and the comment; 0 if there is neither.
    notes: u32,
}

impl Entry {
    /// An entry for the cells of `page` from `start` on. `line_table` holds, for each input line
    /// but the last, how many parameters end on it.
    #[inline]
    pub fn close(
        directory: Directory,
        page: &mut Page,
        start: usize,
        line_table: &[u8],
        comment: &[u8],
    ) -> Self {
        let mut notes = 0;
        if !line_table.is_empty() || !comment.is_empty() {
            notes = page.intern(line_table) as u32 + 1;
            page.intern(comment);
        }
        let len = (page.cells.len() - start) as u32;
        Self { directory, page: 0, start: start as u32, len, line: 0, notes }
    }

    pub fn without_params(directory: Directory) -> Self {
        Self { directory, ..Self::default() }
    }

    /// Whether the two entries have their parameters in one place.
    pub fn has_params_of(&self, other: &Self) -> bool {
        (self.page, self.start, self.len) == (other.page, other.start, other.len)
    }

    #[inline]
    pub fn on_line(self, line: usize) -> Self {
        Self { line: u32::try_from(line).unwrap_or(0), ..self }
    }

    #[inline]
    pub fn view<'a>(&'a self, id: EntityId, page: &'a Page, encoding: Encoding) -> RecordView<'a> {
        let cells = &page.cells[self.start as usize..][..self.len as usize];
        let params = Params { cells, bytes: &page.bytes };
        RecordView {
            id,
            directory: &self.directory,
            params,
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
    line: u32,
    notes: u32,
}

impl<'a> RecordView<'a> {
    #[inline]
    fn notes(&self) -> (&'a [u8], &'a [u8]) {
        let Some(offset) = self.notes.checked_sub(1) else { return (&[], &[]) };
        let (line_table, next) = interned(self.params.bytes, offset as usize);
        (line_table, interned(self.params.bytes, next).0)
    }

    /// The text after the record delimiter.
    #[inline]
    pub fn comment(&self) -> &'a [u8] {
        self.notes().1
    }

    /// The string at position `at`.
    pub fn text(&self, at: usize) -> Option<Cow<'a, str>> {
        self.params.get(at).as_str(self.encoding)
    }

    /// The place of a parameter, from 1, or of the record as a whole.
    pub fn place(&self, parameter: Option<usize>) -> Place {
        let mut left = parameter.unwrap_or(0);
        let passed = self.notes().0.iter().take_while(|&&on_line| {
            let beyond = left > usize::from(on_line);
            left = left.saturating_sub(usize::from(on_line));
            beyond
        });
        Place {
            line: (self.line > 0).then(|| self.line as usize + passed.count()),
            entity: Some(self.id),
            type_and_form: Some(self.directory.type_and_form()),
            parameter,
            ..Place::default()
        }
    }

    /// Names this record in an error, unless an inner one is named already.
    #[cold]
    pub fn with_record(&self, mut error: Error) -> Error {
        let place = error.place_mut();
        if place.entity.is_none() {
            *place =
                Place { field: std::mem::take(&mut place.field), ..self.place(place.parameter) };
        }
        error
    }

    pub fn to_record(self) -> Record {
        Record {
            directory: *self.directory,
            params: self.params.iter().map(|value| value.to_param(self.encoding)).collect(),
            comment: Text::decode(self.comment(), self.encoding),
        }
    }
}

/// The records of a model, in directory order.
#[derive(Clone, Debug)]
pub(crate) struct Store {
    pub entries: Vec<Entry>,
    /// Never empty, so that an entry with no parameters has a page too.
    pages: Vec<Page>,
    pub encoding: Encoding,
    /// Whether an integer that needs more than 32 bits was added.
    pub wide_integers: bool,
    /// Parameters and bytes of text in use, and those left behind by replaced records.
    size: usize,
    garbage: usize,
}

impl Default for Store {
    fn default() -> Self {
        Self::new(Encoding::default())
    }
}

impl Store {
    /// Small enough for the allocator to reuse, so a model grows without copying.
    const PAGE_CELLS: usize = 1 << 13;

    pub fn new(encoding: Encoding) -> Self {
        Self {
            entries: Vec::new(),
            pages: vec![Page::default()],
            encoding,
            wide_integers: false,
            size: 0,
            garbage: 0,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Parameters and bytes of text, which is what the work of reading or writing grows with.
    pub fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub fn at(&self, index: usize) -> RecordView<'_> {
        self.view(EntityId::from_index(index), &self.entries[index])
    }

    /// The record of an entry from [`Store::allocate`].
    #[inline]
    pub fn view<'a>(&'a self, id: EntityId, entry: &'a Entry) -> RecordView<'a> {
        entry.view(id, &self.pages[entry.page as usize], self.encoding)
    }

    /// Makes room for more entries, up to the most that a file can hold.
    pub fn reserve(&mut self, more: usize) {
        self.entries.reserve(more.min(MAX_SECTION_LINES / 2));
    }

    #[inline]
    pub fn push(&mut self, entry: Entry) -> Result<EntityId> {
        if 2 * (self.len() + 1) > MAX_SECTION_LINES {
            return Err(too_many_lines("Directory"));
        }
        self.entries.push(entry);
        Ok(EntityId::from_index(self.len() - 1))
    }

    #[inline]
    pub fn index_of(&self, id: EntityId) -> Option<usize> {
        id.index().filter(|&index| index < self.len())
    }

    #[inline]
    pub fn get(&self, id: EntityId) -> Option<RecordView<'_>> {
        self.index_of(id).map(|index| self.at(index))
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = RecordView<'_>> {
        (0..self.len()).map(|index| self.at(index))
    }

    /// Takes over a page that was filled elsewhere, with the entries that point into it.
    pub fn adopt(&mut self, page: Page, entries: Vec<Entry>) {
        let number = self.pages.len() as u32;
        self.size += page.cells.len() + page.bytes.len();
        self.pages.push(page);
        self.entries.extend(entries.into_iter().map(|entry| Entry { page: number, ..entry }));
    }

    /// Stores parameters, and returns an entry for the caller to put in its place.
    #[inline(always)]
    pub fn allocate(&mut self, directory: Directory, params: Params<'_>, comment: &[u8]) -> Entry {
        self.allocate_with(directory, params, &[], comment)
    }

    /// As [`Store::allocate`], for a record that keeps its place in the input.
    pub fn copy(&mut self, record: RecordView<'_>) -> Entry {
        let (line_table, comment) = record.notes();
        Entry {
            line: record.line,
            ..self.allocate_with(*record.directory, record.params, line_table, comment)
        }
    }

    #[inline(always)]
    fn allocate_with(
        &mut self,
        directory: Directory,
        params: Params<'_>,
        line_table: &[u8],
        comment: &[u8],
    ) -> Entry {
        let has_room = |page: &Page| {
            page.cells.len() + params.len() <= page.cells.capacity()
                && page.bytes.len() < 8 * Self::PAGE_CELLS
        };
        if !self.pages.last().is_some_and(has_room) {
            // Room for several records of this size, so that the unused end of a page stays small.
            let typical =
                (8 * params.len()).clamp(self.size.min(Self::PAGE_CELLS), 8 * Self::PAGE_CELLS);
            self.pages.push(Page {
                cells: Vec::with_capacity(typical.max(params.len())),
                bytes: Vec::new(),
            });
        }
        let number = self.pages.len() - 1;
        let page = &mut self.pages[number];
        let (start, bytes) = (page.cells.len(), page.bytes.len());
        page.extend(params);
        let entry = Entry::close(directory, page, start, line_table, comment);
        self.size += params.len() + page.bytes.len() - bytes;
        Entry { page: number as u32, ..entry }
    }

    /// Puts `entry` in the place of the one at `index`, and returns that one.
    pub fn replace(&mut self, index: usize, entry: Entry) -> Entry {
        let old = std::mem::replace(&mut self.entries[index], entry);
        self.garbage += old.len as usize + 1;
        old
    }

    /// Frees what replaced records left behind, once that outweighs the rest.
    pub fn tidy(&mut self) {
        if self.garbage > Self::PAGE_CELLS + self.size / 2 + self.len() {
            let mut fresh = Self { wide_integers: self.wide_integers, ..Self::new(self.encoding) };
            fresh.entries = self.iter().map(|record| fresh.copy(record)).collect();
            *self = fresh;
        }
    }
}
