//! Every record of a model, in a few large allocations.
//!
//! The store is an arena. Parameters are only ever appended to the last page, and a page is never
//! given more cells than it has room for, so a model grows without copying them. A record is
//! changed by storing a new one. The old cells stay as garbage until [`Store::collect_garbage`]
//! compacts the store.

use super::entry::Notes;
use super::{
    Directory, Encoding, Entry, MAX_SECTION_LINES, Page, Params, RecordView, too_many_lines,
};
use crate::error::{EntityId, Result};

/// The usual number of cells on a page. That is 64 KiB: enough to make allocations rare, and little
/// enough for the allocator to reuse freed memory rather than map more.
const PAGE_CELLS: usize = 1 << 13;

/// A page takes no more records once it has as many bytes of text as a usual page has of cells.
const PAGE_BYTES: usize = 8 * PAGE_CELLS;

/// A new page has room for this many records like its first, so that the unused end is small.
const RECORDS_PER_PAGE: usize = 8;

/// The records of a model, in directory order.
#[derive(Clone, Debug)]
pub(crate) struct Store {
    pub entries: Vec<Entry>,
    /// There is always a page 0, so that an entry with no parameters has a page too.
    pages: Vec<Page>,
    pub encoding: Encoding,
    /// Whether an integer that needs more than 32 bits was added. The header must then say so.
    pub wide_integers: bool,
    /// Whether a change is under way elsewhere, whose undo log may still need replaced records.
    pub is_lent: bool,
    /// The number of cells and bytes in all pages, with those of replaced records.
    size: usize,
    /// The number of cells of replaced records, plus one for each such record.
    garbage: usize,
}

impl Default for Store {
    fn default() -> Self {
        Self::new(Encoding::default())
    }
}

impl Store {
    pub fn new(encoding: Encoding) -> Self {
        Self {
            entries: Vec::new(),
            pages: vec![Page::default()],
            encoding,
            wide_integers: false,
            is_lent: false,
            size: 0,
            garbage: 0,
        }
    }

    /// The number of entities.
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The number of parameters and bytes of text, which is a measure of the work in the model.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The record at `index` in the directory, which must exist.
    #[inline]
    pub fn at(&self, index: usize) -> RecordView<'_> {
        self.view(EntityId::from_index(index), &self.entries[index])
    }

    /// The record of an entry from [`Store::allocate`], which need not be in `entries` yet.
    #[inline]
    pub fn view<'a>(&'a self, id: EntityId, entry: &'a Entry) -> RecordView<'a> {
        entry.view(id, &self.pages[entry.page as usize], self.encoding)
    }

    /// Makes room for more entries, up to the most that a file can hold.
    pub fn reserve(&mut self, additional: usize) {
        self.entries.reserve(additional.min(MAX_SECTION_LINES / 2));
    }

    /// Adds an entity. Fails if the Directory section would have no numbers left for its lines.
    #[inline]
    pub fn push(&mut self, entry: Entry) -> Result<EntityId> {
        if 2 * (self.len() + 1) > MAX_SECTION_LINES {
            return Err(too_many_lines("Directory"));
        }
        self.entries.push(entry);
        Ok(EntityId::from_index(self.len() - 1))
    }

    /// The index of `id` in `entries`, if it is an entity of this store.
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

    /// Takes over a page that was filled elsewhere, and appends the entries that point into it.
    pub fn adopt(&mut self, page: Page, mut entries: Vec<Entry>) {
        let page_index = self.pages.len() as u32;
        self.size += page.cells.len() + page.bytes.len();
        self.pages.push(page);

        for entry in &mut entries {
            entry.page = page_index;
        }
        self.entries.append(&mut entries);
    }

    /// Stores the parameters and the comment of a record, and returns its entry. The record is no
    /// entity until the caller gives that to [`Store::push`] or [`Store::replace`].
    #[inline(always)]
    pub fn allocate(&mut self, directory: Directory, params: Params<'_>, comment: &[u8]) -> Entry {
        self.allocate_with_notes(directory, params, Notes { line_table: &[], comment })
    }

    /// As [`Store::allocate`], for a record from elsewhere, which keeps its line numbers.
    pub fn copy(&mut self, record: RecordView<'_>) -> Entry {
        let mut entry = self.allocate_with_notes(*record.directory, record.params, record.notes());
        entry.line = record.line;
        entry
    }

    #[inline(always)]
    fn allocate_with_notes(
        &mut self,
        directory: Directory,
        params: Params<'_>,
        notes: Notes<'_>,
    ) -> Entry {
        let page_index = self.page_with_room(params.len());
        let page = &mut self.pages[page_index];
        let first_cell = page.cells.len();
        let bytes_before = page.bytes.len();

        page.extend(params);
        let mut entry = Entry::finish(directory, page, first_cell, notes.line_table, notes.comment);
        entry.page = page_index as u32;

        self.size += params.len() + page.bytes.len() - bytes_before;
        entry
    }

    /// The index of the last page, which is a new one if the old had no room for `cell_count`.
    #[inline(always)]
    fn page_with_room(&mut self, cell_count: usize) -> usize {
        let has_room = self.pages.last().is_some_and(|page| {
            page.cells.len() + cell_count <= page.cells.capacity() && page.bytes.len() < PAGE_BYTES
        });
        if !has_room {
            // While the store is small, so are its pages: each about doubles it.
            let min_cells = self.size.min(PAGE_CELLS);
            let max_cells = RECORDS_PER_PAGE * PAGE_CELLS;
            let capacity = (RECORDS_PER_PAGE * cell_count).clamp(min_cells, max_cells);
            let cells = Vec::with_capacity(capacity.max(cell_count));
            self.pages.push(Page { cells, bytes: Vec::new() });
        }
        self.pages.len() - 1
    }

    /// Puts `entry` in the place of the one at `index`, and returns that one. It can be put back
    /// until the next call of [`Store::collect_garbage`].
    pub fn replace(&mut self, index: usize, entry: Entry) -> Entry {
        let old = std::mem::replace(&mut self.entries[index], entry);
        self.garbage += old.cell_count as usize + 1;
        old
    }

    /// Frees the parameters of replaced records, if they have come to outweigh the rest. Any entry
    /// that is not in `entries` is invalid afterward.
    ///
    /// This is a copying collection. It waits until the garbage is more than half of the store, so
    /// that its cost is amortized over the replacements.
    pub fn collect_garbage(&mut self) {
        if self.is_lent || self.garbage <= PAGE_CELLS + self.size / 2 + self.len() {
            return;
        }
        let mut fresh = Self { wide_integers: self.wide_integers, ..Self::new(self.encoding) };
        fresh.entries = self.iter().map(|record| fresh.copy(record)).collect();
        *self = fresh;
    }
}

/// Whether an entity is on `level`. A negative level in its directory entry is a negated pointer to
/// a Definition Levels property (406 form 1), which is a count and then the levels.
pub(crate) fn is_on_level(record: RecordView<'_>, level: i32, store: &Store) -> bool {
    let list_id = EntityId::from_pointer(-i64::from(record.directory.level));
    let Some(list) = list_id.and_then(|id| store.get(id)) else {
        return record.directory.level == level;
    };

    let count = list.params.get(0).as_integer().and_then(|count| usize::try_from(count).ok());
    let levels = list.params.skip(1).take(count.unwrap_or(0));
    levels.iter().any(|listed| listed.as_integer() == Some(level.into()))
}
