//! The quick reader, for a file whose lines are all where the standard puts them.
//!
//! It gives up at the first surprise, and the forgiving reader starts again. So the two agree on
//! every error, and this one need not explain any.

use std::ops::Range;

use super::directory::{self, Listed};
use super::header::HeaderLines;
use super::lexer::{Gathered, Lexer, hollerith, text_fault};
use super::line::{is_filler, terminate_counts};
use super::number::{self, BLANKS, right_justified};
use super::{Inspect, Parsed, ReadSettings};
use crate::error::{EntityId, Place, Report, WarningKind};
use crate::record::{Cell, Delimiters, Encoding, Entry, Page, Store, Value};
use crate::text::{DATA, LINE, Meter, NULL_TYPE, PAYLOAD, parallel};

/// Lines in one piece of work: enough to outweigh its setup, and few enough to stay in cache.
const CHUNK_LINES: usize = 4096;

type Columns = [u8; LINE];

struct File<'a> {
    bytes: &'a [u8],
    terminator: &'static [u8],
    /// Where the Directory and Parameter sections start, in lines from 0.
    directory: usize,
    parameters: usize,
    parameter_count: usize,
    entity_count: usize,
    delimiters: Delimiters,
    encoding: Encoding,
}

/// A run of entities, read.
struct Chunk {
    page: Page,
    entries: Vec<Entry>,
    report: Report,
}

/// What one thread reuses from chunk to chunk.
#[derive(Default)]
struct Scratch<I> {
    page: Page,
    line_table: Vec<u8>,
    text: Gathered,
    inspector: I,
}

pub(super) fn read<I: Inspect>(bytes: &[u8], settings: &ReadSettings) -> Option<Parsed> {
    let terminator: &[u8] = match bytes.get(LINE..)? {
        [b'\n', ..] => b"\n",
        [b'\r', b'\n', ..] => b"\r\n",
        _ => return None,
    };
    let stride = LINE + terminator.len();
    let last = (bytes.iter().rposition(|&byte| !is_filler(byte))? + 1).checked_sub(LINE)?;
    let terminate: &Columns = bytes[last..].first_chunk()?;
    let [start, global, entries, parameter_count] = terminate_counts(&terminate[..PAYLOAD])?;
    let line_count =
        [global, entries, parameter_count].into_iter().try_fold(start, usize::checked_add)?;
    let is_whole = line_count.checked_mul(stride)? == last && is_numbered(terminate, b'T', 1);
    if !is_whole || has_terminator(terminate) || global == 0 || entries % 2 == 1 || entries == 0 {
        return None;
    }
    let (directory, encoding) = (start + global, settings.encoding);
    let (parameters, entity_count, delimiters) =
        (directory + entries, entries / 2, Delimiters::STANDARD);
    let mut file = File {
        bytes,
        terminator,
        directory,
        parameters,
        parameter_count,
        entity_count,
        delimiters,
        encoding,
    };

    let mut report = Report::default();
    let mut lines = HeaderLines::default();
    for at in 0..directory {
        let (letter, sequence) = if at < start { (b'S', at + 1) } else { (b'G', at - start + 1) };
        let payload =
            &file.line(at, letter, sequence).filter(|line| !has_terminator(*line))?[..PAYLOAD];
        if at < start {
            lines.push_start(payload, at + 1, encoding, &mut report)
        } else {
            lines.push_global(payload, at + 1)
        }
    }
    let header = lines.finish(encoding, &mut report).ok()?;
    file.delimiters = header.delimiters;

    let per_chunk = (CHUNK_LINES * entity_count / (entries + parameter_count)).max(1);
    let ranges = (0..entity_count)
        .step_by(per_chunk)
        .map(|first| first..entity_count.min(first + per_chunk));
    let meter = Meter::new(&settings.progress, entity_count);
    let read_chunk = |scratch: &mut Scratch<I>, range: Range<usize>| {
        let chunk = file.chunk(range, scratch)?;
        meter.advance(chunk.entries.len());
        Some(chunk)
    };
    let mut store = Store::new(encoding);
    store.entries.reserve_exact(entity_count);
    for chunk in parallel::try_map(ranges.collect(), read_chunk)? {
        store.adopt(chunk.page, chunk.entries);
        report.absorb(chunk.report);
    }
    Some(Parsed { header, store, report })
}

#[inline(always)]
fn word(line: &Columns, at: usize) -> u64 {
    line[at..].first_chunk().map_or(0, |columns| u64::from_le_bytes(*columns))
}

/// The number in the seven columns after column `at`.
#[inline(always)]
fn number_after(line: &Columns, at: usize) -> Option<usize> {
    right_justified(word(line, at) & !0xFF | u64::from(b' ')).map(|number| number as usize)
}

#[inline(always)]
fn is_numbered(line: &Columns, letter: u8, sequence: usize) -> bool {
    line[PAYLOAD] == letter && number_after(line, PAYLOAD) == Some(sequence)
}

fn has_terminator(text: &[u8]) -> bool {
    text.iter().fold(false, |seen, byte| seen | matches!(byte, b'\n' | b'\r'))
}

impl File<'_> {
    #[inline(always)]
    fn line(&self, at: usize, letter: u8, sequence: usize) -> Option<&Columns> {
        let (line, rest) =
            self.bytes.get(at * (LINE + self.terminator.len())..)?.split_first_chunk()?;
        let is_ended = rest.first() == self.terminator.first()
            && rest.get(self.terminator.len() - 1) == Some(&b'\n');
        (is_ended && is_numbered(line, letter, sequence)).then_some(line)
    }

    /// The parameter line with this sequence number, if it points back to `id`.
    #[inline(always)]
    fn parameter_line(&self, sequence: usize, id: EntityId) -> Option<&Columns> {
        let line = self.line(self.parameters + sequence - 1, b'P', sequence)?;
        let is_clear = line[DATA] == b' ' || line[DATA..DATA + 2] == *b"00";
        (is_clear && number_after(line, DATA) == Some(id.number() as usize)).then_some(line)
    }

    #[inline(always)]
    fn listed(&self, index: usize, report: &mut Report) -> Option<Listed> {
        let at = self.directory + 2 * index;
        let first = self.line(at, b'D', 2 * index + 1)?.first_chunk()?;
        let second = self.line(at + 1, b'D', 2 * index + 2)?.first_chunk()?;
        if has_terminator(first) || has_terminator(second) {
            return None;
        }
        let halves = [&directory::fields(first), &directory::fields(second)];
        directory::parse(halves, EntityId::from_index(index), [at + 1, at + 2], report).ok()
    }

    /// The sequence number at which the parameters of the entity at `index` must start.
    fn pointer(&self, index: usize) -> Option<usize> {
        match index {
            0 => Some(1),
            _ if index == self.entity_count => Some(self.parameter_count + 1),
            _ => usize::try_from(self.listed(index, &mut Report::default())?.pointer)
                .ok()
                .filter(|&pointer| pointer > 0),
        }
    }

    fn chunk<I: Inspect>(&self, range: Range<usize>, scratch: &mut Scratch<I>) -> Option<Chunk> {
        let mut report = Report::default();
        let mut entries = Vec::with_capacity(range.len());
        let (mut next, end) = (self.pointer(range.start)?, self.pointer(range.end)?);
        scratch.page.clear();
        for index in range {
            let (id, listed) = (EntityId::from_index(index), self.listed(index, &mut report)?);
            let lines = next..next + usize::try_from(listed.line_count).ok()?;
            if usize::try_from(listed.pointer) != Ok(next) || lines.is_empty() || lines.end > end {
                return None;
            }
            next = lines.end;
            let (cells, bytes) = (scratch.page.cells.len(), scratch.page.bytes.len());
            let entry = match self.plain_record(id, &listed, lines.clone(), scratch, &mut report) {
                Some(entry) => entry,
                None => {
                    scratch.page.cells.truncate(cells);
                    scratch.page.bytes.truncate(bytes);
                    self.any_record(id, &listed, lines, scratch, &mut report)?
                }
            };
            scratch
                .inspector
                .inspect(
                    entry.view(id, &scratch.page, self.encoding),
                    self.entity_count,
                    &mut report,
                )
                .ok()?;
            entries.push(entry);
        }
        (next == end).then(|| Chunk { page: scratch.page.clone(), entries, report })
    }

    /// Reads a record in place, if each field is on one line with its delimiter.
    #[inline(always)]
    fn plain_record<I>(
        &self,
        id: EntityId,
        listed: &Listed,
        lines: Range<usize>,
        scratch: &mut Scratch<I>,
        report: &mut Report,
    ) -> Option<Entry> {
        let Scratch { page, line_table, .. } = scratch;
        let entity_type = listed.directory.entity_type;
        if self.delimiters != Delimiters::STANDARD || entity_type == NULL_TYPE {
            return None;
        }
        let (start, first_line) = (page.cells.len(), self.parameters + lines.start);
        let mut lower_case = None;
        line_table.clear();
        let back_pointer = word(self.parameter_line(lines.start, id)?, DATA);
        for sequence in lines.clone() {
            let line = self.line(self.parameters + sequence - 1, b'P', sequence);
            let line = line.filter(|line| word(line, DATA) == back_pointer)?;
            let mut at = 0;
            if sequence == lines.start {
                let first = number::scan(line, at)?;
                if first.value != Value::Integer(entity_type.into())
                    || line[..DATA].get(first.end) != Some(&b',')
                {
                    return None;
                }
                at = first.end + 1;
            }
            let before = page.cells.len();
            let is_closed = plain_line(line, at, page, |index| {
                lower_case.get_or_insert((self.parameters + sequence, index - start + 1));
            })?;
            if is_closed != (sequence + 1 == lines.end) {
                return None;
            }
            if !is_closed {
                line_table.push((page.cells.len() - before) as u8);
            }
        }
        if let Some((line, parameter)) = lower_case {
            report.warn(WarningKind::LowerCase, Place::entity(line, id).with_parameter(parameter));
        }
        Some(Entry::close(listed.directory, page, start, line_table, &[]).on_line(first_line))
    }

    #[inline(never)]
    fn any_record<I>(
        &self,
        id: EntityId,
        listed: &Listed,
        lines: Range<usize>,
        scratch: &mut Scratch<I>,
        report: &mut Report,
    ) -> Option<Entry> {
        scratch.text.clear();
        for sequence in lines {
            let line = self.parameter_line(sequence, id).filter(|line| !has_terminator(*line))?;
            scratch.text.push(&line[..DATA], DATA, self.parameters + sequence);
        }
        Lexer::new(&scratch.text, self.delimiters, Some(id), report)
            .record(listed.directory, true, &mut scratch.page)
            .ok()
    }
}

/// Reads the fields of one line from column `at`, and says whether the record ends on it.
#[inline(always)]
fn plain_line(
    line: &Columns,
    mut at: usize,
    page: &mut Page,
    mut lower_case: impl FnMut(usize),
) -> Option<bool> {
    loop {
        at = past_blanks(line, at);
        if at >= DATA {
            return Some(false);
        }
        // Weights, flags and zeros make up much of a file, and are one digit long.
        match word(line, at).to_le_bytes() {
            [digit @ b'0'..=b'9', b'.', b',', ..] if at + 3 <= DATA => {
                page.cells.push(Cell::real((digit - b'0').into()));
                at += 3;
                continue;
            }
            [digit @ b'0'..=b'9', b',', ..] if at + 2 <= DATA => {
                page.cells.push(Cell::small((digit - b'0').into()));
                at += 2;
                continue;
            }
            _ => {}
        }
        let (cell, end) = match number::scan(line, at) {
            Some(number) if line.get(number.end) != Some(&b'H') => {
                if number.lower_case {
                    lower_case(page.cells.len());
                }
                let cell = match number.value {
                    Value::Real(value) => Cell::real(value),
                    value => Cell::integer(value.as_integer()?)?,
                };
                (cell, number.end)
            }
            Some(_) => plain_string(line, at, page)?,
            None => (Cell::EMPTY, at),
        };
        page.cells.push(cell);
        at = end + 1;
        match line[..DATA].get(end)? {
            b',' => {}
            b';' => return (past_blanks(line, at) >= DATA).then_some(true),
            _ => return None,
        }
    }
}

/// The first column from `at` that is not blank, or any beyond the data.
#[inline(always)]
fn past_blanks(line: &Columns, mut at: usize) -> usize {
    while at < DATA && line[at] == b' ' {
        at += (word(line, at) ^ BLANKS).trailing_zeros() as usize / 8;
    }
    at
}

#[inline(never)]
fn plain_string(line: &Columns, at: usize, page: &mut Page) -> Option<(Cell, usize)> {
    let (count, letter) = hollerith(line, at)?;
    let text = line[..DATA]
        .get(letter + 1..)?
        .get(..count)
        .filter(|text| count > 0 && text_fault(text).is_none())?;
    Some((page.pack(Value::FileText(text)), letter + 1 + count))
}
