//! The quick reader, for a file whose lines are all where the standard puts them.
//!
//! `None` from [`read`] or its helpers means "leave this file to the forgiving reader". So nothing
//! here explains an error, and a check may be stricter than the standard but never looser.

mod file;
mod in_place;

use std::ops::Range;

use file::RegularFile;

use super::directory::FileEntry;
use super::lexer::{Completeness, Lexer};
use super::record_text::RecordText;
use super::{Inspect, Parsed, ReadSettings};
use crate::error::{EntityId, Report};
use crate::record::{Delimiters, Encoding, Entry, Page, Store};
use crate::text::bytes::has_terminator;
use crate::text::columns::DATA_WIDTH;
use crate::text::{Meter, parallel};

/// The average number of lines in a chunk: enough to outweigh its setup, and few enough for its
/// text and its cells to stay in a core's cache.
const CHUNK_LINES: usize = 4096;

pub(super) fn read<I: Inspect>(bytes: &[u8], settings: &ReadSettings) -> Option<Parsed> {
    let encoding = settings.encoding;
    let file = RegularFile::locate_sections(bytes)?;
    let mut report = Report::default();
    let header = file.read_header(encoding, &mut report)?;

    let meter = Meter::new(&settings.progress, file.entity_count());
    let reader = ChunkReader { file, delimiters: header.delimiters, encoding };
    let mut store = Store::new(encoding);
    store.entries.reserve_exact(reader.file.entity_count());

    let chunks = parallel::try_map(reader.chunk_ranges(), |scratch: &mut Scratch<I>, entities| {
        let chunk = reader.read_chunk(entities, scratch)?;
        meter.advance(chunk.entries.len());
        Some(chunk)
    })?;

    for chunk in chunks {
        store.adopt(chunk.page, chunk.entries);
        report.absorb(chunk.report);
    }
    Some(Parsed { header, store, report })
}

/// Reads the entities of a file in chunks, each of which is independent of the others.
struct ChunkReader<'a> {
    file: RegularFile<'a>,
    delimiters: Delimiters,
    encoding: Encoding,
}

/// What was read from a run of consecutive entities.
struct Chunk {
    page: Page,
    entries: Vec<Entry>,
    report: Report,
}

/// What one thread reuses from chunk to chunk.
#[derive(Default)]
struct Scratch<I> {
    buffers: Buffers,
    inspector: I,
}

#[derive(Default)]
struct Buffers {
    /// The parameters of the chunk so far.
    page: Page,
    /// For a record that is read in place.
    line_table: Vec<u8>,
    /// For a record that the lexer reads.
    text: RecordText,
}

/// An entity whose parameters are about to be read.
struct Entity<'a> {
    id: EntityId,
    entry: &'a FileEntry,
    /// The sequence numbers of its parameter lines. There is at least one.
    lines: Range<usize>,
}

impl ChunkReader<'_> {
    /// Divides the indices of the entities into ranges of equal length.
    fn chunk_ranges(&self) -> Vec<Range<usize>> {
        let entity_count = self.file.entity_count();
        let chunk_length = (CHUNK_LINES * entity_count / self.file.entity_line_count()).max(1);
        let starts = (0..entity_count).step_by(chunk_length);
        starts.map(|start| start..entity_count.min(start + chunk_length)).collect()
    }

    /// Reads the entities with these indices.
    ///
    /// Each record must start where the one before it ended, and the last must end where the next
    /// chunk starts. So if all chunks succeed, every parameter line was read exactly once.
    fn read_chunk<I: Inspect>(
        &self,
        indices: Range<usize>,
        scratch: &mut Scratch<I>,
    ) -> Option<Chunk> {
        let Scratch { buffers, inspector } = scratch;
        let mut next_line = self.file.first_parameter_line(indices.start)?;
        let end_line = self.file.first_parameter_line(indices.end)?;
        let mut report = Report::default();
        let mut entries = Vec::with_capacity(indices.len());
        buffers.page.clear();

        for index in indices {
            let file_entry = self.file.directory_entry(index, &mut report)?;
            let lines = next_line..next_line + usize::try_from(file_entry.line_count).ok()?;
            let follows_on = usize::try_from(file_entry.parameter_pointer) == Ok(next_line);
            if !follows_on || lines.is_empty() || lines.end > end_line {
                return None;
            }
            next_line = lines.end;

            let entity = Entity { id: EntityId::from_index(index), entry: &file_entry, lines };
            let entry = self.read_record(&entity, buffers, &mut report)?;
            let record = entry.view(entity.id, &buffers.page, self.encoding);
            inspector.inspect(record, self.file.entity_count(), &mut report).ok()?;
            entries.push(entry);
        }

        if next_line != end_line {
            return None;
        }
        // The clone is exactly as large as it needs to be, and the scratch page keeps its room.
        Some(Chunk { page: buffers.page.clone(), entries, report })
    }

    /// Reads a record in place if it is simple enough, and with the lexer if not.
    #[inline(always)]
    fn read_record(
        &self,
        entity: &Entity<'_>,
        buffers: &mut Buffers,
        report: &mut Report,
    ) -> Option<Entry> {
        let cells_before = buffers.page.cells.len();
        let bytes_before = buffers.page.bytes.len();
        if self.delimiters == Delimiters::STANDARD
            && !entity.entry.is_null()
            && let Some(entry) = in_place::read_record(&self.file, entity, buffers, report)
        {
            return Some(entry);
        }

        buffers.page.cells.truncate(cells_before);
        buffers.page.bytes.truncate(bytes_before);
        self.lex_record(entity, buffers, report)
    }

    #[inline(never)]
    fn lex_record(
        &self,
        entity: &Entity<'_>,
        buffers: &mut Buffers,
        report: &mut Report,
    ) -> Option<Entry> {
        buffers.text.clear();
        for sequence in entity.lines.clone() {
            let line = self.file.owned_parameter_line(sequence, entity.id)?;
            if has_terminator(line) {
                return None;
            }
            let line_number = self.file.parameter_line_number(sequence);
            buffers.text.push_line(&line[..DATA_WIDTH], DATA_WIDTH, line_number);
        }

        let lexer = Lexer::new(&buffers.text, self.delimiters, Some(entity.id), report);
        lexer.read_entity(entity.entry.directory, Completeness::Certain, &mut buffers.page).ok()
    }
}
