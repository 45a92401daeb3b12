//! Formats the Directory and Parameter sections on all cores.
//!
//! A line's number and its place in the file depend on all the lines before it, so the work has
//! two parallel phases. First, each *chunk* of consecutive entities is formatted into a buffer of
//! its own. A running sum of the buffers' lengths then gives each chunk its place. Second, each
//! buffer is copied there and renumbered, and its directory entries are written.
//!
//! The chunks go through both phases in *batches*, so that the buffers are reused.

use std::ops::Range;

use rayon::prelude::*;

use super::directory::write_entry;
use super::justify::Sequence;
use super::lines::{LineKind, LineWriter};
use super::parameters::write_parameters;
use super::style::Style;
use crate::record::{MAX_SECTION_LINES, Store};
use crate::text::columns::{LETTER_OFFSET, LINE_WIDTH};
use crate::text::{Meter, parallel};

/// The work in one chunk, counted in parameters: enough to outweigh handing it to a thread, and
/// little enough for its text to stay in a core's cache.
const CHUNK_COST: usize = 1 << 13;

/// A directory entry takes about as long to write as this many parameters.
const ENTRY_COST: usize = 4;

/// Chunks in a batch, for each thread. More keep the threads evenly loaded, and fewer touch less
/// fresh memory.
const CHUNKS_PER_THREAD: usize = 16;

/// Appends both sections to `out`, and returns the number of parameter lines.
///
/// Returns `None`, with `out` as it was, if the model is small or anything in it is refused. The
/// caller then writes it on one thread, so the error that it reports is always the first.
pub(super) fn write_fixed(
    store: &Store,
    style: &Style,
    meter: &Meter<'_>,
    out: &mut Vec<u8>,
) -> Option<usize> {
    if !parallel::is_worthwhile((store.size() + ENTRY_COST * store.len()) / CHUNK_COST) {
        return None;
    }

    let mut file = File::new(out, store, style);
    let batch_length = CHUNKS_PER_THREAD * rayon::current_num_threads();
    let mut buffers: Vec<Buffer> = Vec::new();
    buffers.resize_with(batch_length, Buffer::default);

    for batch in split_into_chunks(store).chunks(batch_length) {
        let buffers = &mut buffers[..batch.len()];
        buffers
            .par_iter_mut()
            .zip(batch)
            .try_for_each(|(buffer, entities)| buffer.format(store, entities.clone(), style))?;

        let destinations = file.allot(buffers, batch, style)?;
        destinations.into_par_iter().for_each(|destination| destination.fill(store, style));
        meter.advance(batch.iter().map(ExactSizeIterator::len).sum());
    }

    file.bytes.truncate(file.parameters_start + file.parameter_lines * style.line_bytes());
    *out = file.bytes;
    Some(file.parameter_lines)
}

/// Divides the indices of the entities into ranges of about equal work.
fn split_into_chunks(store: &Store) -> Vec<Range<usize>> {
    let mut chunks = Vec::new();
    let mut start = 0;
    let mut cost = 0;
    for (index, record) in store.iter().enumerate() {
        cost += ENTRY_COST + record.params.len();
        if cost >= CHUNK_COST || index + 1 == store.len() {
            chunks.push(start..index + 1);
            start = index + 1;
            cost = 0;
        }
    }
    chunks
}

/// The parameter lines of one chunk, numbered from 1.
#[derive(Default)]
struct Buffer {
    text: Vec<u8>,
    /// The number of lines of each entity.
    line_counts: Vec<usize>,
}

impl Buffer {
    /// Replaces the contents with the lines of `entities`. `None` if any of them is refused.
    fn format(&mut self, store: &Store, entities: Range<usize>, style: &Style) -> Option<()> {
        self.text.clear();
        self.line_counts.clear();

        let mut lines =
            LineWriter::new(&mut self.text, LineKind::Parameter, Sequence::new(b'P', 0), style);
        for index in entities {
            let line_count = write_parameters(store.at(index), style, &mut lines).ok()?;
            self.line_counts.push(line_count);
        }
        Some(())
    }
}

/// The output, with room for the lines that are still to come.
struct File {
    bytes: Vec<u8>,
    directory_start: usize,
    parameters_start: usize,
    /// The number of parameter lines that have been given their places.
    parameter_lines: usize,
}

impl File {
    /// A file that starts with a copy of `header`, and is as large as that has capacity.
    fn new(header: &Vec<u8>, store: &Store, style: &Style) -> Self {
        let directory_start = header.len();
        let parameters_start = directory_start + style.entry_bytes() * store.len();

        // A new zeroed allocation comes untouched from the system, so each thread takes the page
        // faults of its own part. `resize` would take them all on this thread.
        let mut bytes = vec![0; header.capacity().max(parameters_start)];
        bytes[..directory_start].copy_from_slice(header);
        Self { bytes, directory_start, parameters_start, parameter_lines: 0 }
    }

    /// Gives each chunk of a batch its part of both sections. `None` if there are too many lines.
    fn allot<'a>(
        &'a mut self,
        buffers: &'a [Buffer],
        chunks: &[Range<usize>],
        style: &Style,
    ) -> Option<Vec<Destination<'a>>> {
        let line_bytes = style.line_bytes();
        let bytes_before = self.parameter_lines * line_bytes;
        let batch_bytes: usize = buffers.iter().map(|buffer| buffer.text.len()).sum();
        if self.parameter_lines + batch_bytes / line_bytes > MAX_SECTION_LINES {
            return None;
        }
        let end = self.parameters_start + bytes_before + batch_bytes;
        if self.bytes.len() < end {
            self.bytes.resize(end, 0);
        }

        let (front, parameters) = self.bytes.split_at_mut(self.parameters_start);
        let first_entry = self.directory_start + style.entry_bytes() * chunks[0].start;
        let mut free_directory = &mut front[first_entry..];
        let mut free_parameters = &mut parameters[bytes_before..];

        let mut destinations = Vec::new();
        for (buffer, entities) in buffers.iter().zip(chunks) {
            destinations.push(Destination {
                buffer,
                first_entity: entities.start,
                lines_before: self.parameter_lines,
                directory: free_directory.split_off_mut(..style.entry_bytes() * entities.len())?,
                parameters: free_parameters.split_off_mut(..buffer.text.len())?,
            });
            self.parameter_lines += buffer.text.len() / line_bytes;
        }
        Some(destinations)
    }
}

/// A formatted chunk, and the parts of the file that are its alone.
struct Destination<'a> {
    buffer: &'a Buffer,
    first_entity: usize,
    /// The number of parameter lines in all earlier chunks.
    lines_before: usize,
    directory: &'a mut [u8],
    parameters: &'a mut [u8],
}

impl Destination<'_> {
    fn fill(self, store: &Store, style: &Style) {
        self.parameters.copy_from_slice(&self.buffer.text);
        let mut sequence = Sequence::new(b'P', self.lines_before);
        for line in self.parameters.chunks_exact_mut(style.line_bytes()) {
            line[LETTER_OFFSET..LINE_WIDTH].copy_from_slice(&sequence.advance());
        }

        let mut sequence = Sequence::new(b'D', 2 * self.first_entity);
        let mut pointer = self.lines_before + 1;
        let entries = store.entries[self.first_entity..].iter().zip(&self.buffer.line_counts);
        let gaps = self.directory.chunks_exact_mut(style.entry_bytes());
        for ((entry, &line_count), gap) in entries.zip(gaps) {
            write_entry(&entry.directory, pointer, line_count, &mut sequence, gap);
            pointer += line_count;
        }
    }
}
