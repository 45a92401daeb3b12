//! The Directory and Parameter sections, formatted on all cores.
//!
//! A line's number depends on all the lines before it. So each run of entities is formatted by
//! itself first, and numbered as it is copied into place.

use std::ops::Range;

use rayon::prelude::*;

use super::lines::{Frame, Lines, Sequence};
use super::{Style, record};
use crate::record::{MAX_SECTION_LINES, Store};
use crate::text::{LINE, Meter, PAYLOAD, parallel};

/// Parameters in one run. An entity's directory entry costs about as much as a few.
const RUN_SIZE: usize = 1 << 13;
const ENTRY_SIZE: usize = 4;
/// Runs for each thread at a time. Their buffers are reused, so that little fresh memory is touched.
const RUNS_PER_THREAD: usize = 16;

#[derive(Default)]
struct Run {
    text: Vec<u8>,
    line_counts: Vec<usize>,
}

fn runs(store: &Store) -> Vec<Range<usize>> {
    let (mut runs, mut first, mut size) = (Vec::new(), 0, 0);
    for (index, record) in store.iter().enumerate() {
        size += ENTRY_SIZE + record.params.len();
        if size >= RUN_SIZE || index + 1 == store.len() {
            runs.push(first..index + 1);
            (first, size) = (index + 1, 0);
        }
    }
    runs
}

impl Run {
    fn format(&mut self, store: &Store, entities: Range<usize>, style: &Style) -> Option<()> {
        self.text.clear();
        self.line_counts.clear();
        let mut lines =
            Lines::new(&mut self.text, Frame::Parameter, Sequence::new(b'P', 0), style.terminator);
        for index in entities {
            self.line_counts
                .push(record::write_parameters(store.at(index), style, &mut lines).ok()?);
        }
        Some(())
    }

    /// Copies the text to `parameters`, which follow `lines_before` others, and fills `directory`.
    fn place(
        &self,
        store: &Store,
        first: usize,
        lines_before: usize,
        style: &Style,
        [directory, parameters]: [&mut [u8]; 2],
    ) {
        parameters.copy_from_slice(&self.text);
        let mut sequence = Sequence::new(b'P', lines_before);
        for line in parameters.chunks_exact_mut(style.stride()) {
            line[PAYLOAD..LINE].copy_from_slice(&sequence.advance());
        }
        let (mut sequence, mut pointer) = (Sequence::new(b'D', 2 * first), lines_before + 1);
        let entries = store.entries[first..].iter().zip(&self.line_counts);
        for ((entry, &count), out) in entries.zip(directory.chunks_exact_mut(2 * style.stride())) {
            record::write_entry(&entry.directory, pointer, count, &mut sequence, out);
            pointer += count;
        }
    }
}

/// Appends both sections to `out`, and returns the number of parameter lines.
///
/// `None`, with `out` as it was, if the model is small or anything in it is refused. The caller
/// then writes it on one thread, and so meets the same first error as ever.
pub(super) fn write_fixed(
    store: &Store,
    style: &Style,
    meter: &Meter<'_>,
    out: &mut Vec<u8>,
) -> Option<usize> {
    if !parallel::is_worth_it((store.size() + ENTRY_SIZE * store.len()) / RUN_SIZE) {
        return None;
    }
    let (stride, start) = (style.stride(), out.len());
    let parameters_start = start + 2 * stride * store.len();
    // Zeroed memory comes untouched from the system, so each thread pays for its own part.
    let mut file = vec![0; out.capacity().max(parameters_start)];
    file[..start].copy_from_slice(out);
    let mut buffers: Vec<Run> = Vec::new();
    buffers.resize_with(RUNS_PER_THREAD * rayon::current_num_threads(), Run::default);
    let mut lines = 0;
    for wave in runs(store).chunks(buffers.len()) {
        buffers
            .par_iter_mut()
            .zip(wave)
            .try_for_each(|(run, entities)| run.format(store, entities.clone(), style))?;
        let bytes: usize = buffers[..wave.len()].iter().map(|run| run.text.len()).sum();
        if lines + bytes / stride > MAX_SECTION_LINES {
            return None;
        }
        file.resize(file.len().max(parameters_start + lines * stride + bytes), 0);
        let (directory, parameters) = file.split_at_mut(parameters_start);
        let (mut directory, mut parameters) = (
            &mut directory[start + 2 * stride * wave[0].start..],
            &mut parameters[lines * stride..],
        );
        let mut places = Vec::new();
        for (run, entities) in buffers.iter().zip(wave) {
            let room = [
                directory.split_off_mut(..2 * stride * entities.len())?,
                parameters.split_off_mut(..run.text.len())?,
            ];
            places.push((run, entities.start, lines, room));
            lines += run.text.len() / stride;
        }
        places
            .into_par_iter()
            .for_each(|(run, first, before, room)| run.place(store, first, before, style, room));
        meter.advance(wave.iter().map(ExactSizeIterator::len).sum());
    }
    file.truncate(parameters_start + lines * stride);
    *out = file;
    Some(lines)
}
