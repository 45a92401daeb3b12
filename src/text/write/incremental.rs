//! Writes a file whose entities come one at a time.
//!
//! The Directory section comes before the parameters, but depends on them. So the parameter lines
//! are formatted as the entities come, and the caller keeps them aside until the file is finished.

use std::io::{self, Read, Write};

use super::directory::write_entry;
use super::header::write_header;
use super::justify::Sequence;
use super::lines::{LineKind, LineWriter};
use super::parameters::write_parameters;
use super::style::{Output, Style};
use super::{WriteSettings, check_section_length, write_terminate};
use crate::error::{Error, Result};
use crate::record::{Header, Store};
use crate::text::columns::SectionLengths;

/// Directory lines are passed on in blocks of about this many bytes, so that the output needs no
/// buffer of its own.
const BLOCK_BYTES: usize = 1 << 16;

/// What must be remembered of the parameter lines that were formatted.
pub(crate) struct Incremental {
    style: Style,
    /// The number of parameter lines of each entity so far.
    line_counts: Vec<u32>,
    /// Their sum.
    total_lines: usize,
}

impl Incremental {
    pub fn new(header: &Header, settings: &WriteSettings) -> Result<Self> {
        if settings.compressed {
            return Err(Error::invalid(
                "a `Writer` writes only the fixed form; for the compressed one, build a `Model`",
            ));
        }
        let style = Style::new(header, settings, Output::Bytes)?;

        // A trial run refuses a bad header now, rather than after all the work.
        write_header(header, &Store::default(), &style, &mut Vec::new())?;
        Ok(Self { style, line_counts: Vec::new(), total_lines: 0 })
    }

    /// Appends to `text` the parameter lines of the records that `store` has gained since the last
    /// call. After an error, `text` and `self` are as they were.
    pub fn format(&mut self, store: &Store, text: &mut Vec<u8>) -> Result<()> {
        let entities_before = self.line_counts.len();
        let bytes_before = text.len();

        let outcome = self.format_new_records(store, text);
        if outcome.is_err() {
            self.line_counts.truncate(entities_before);
            text.truncate(bytes_before);
        }
        outcome
    }

    fn format_new_records(&mut self, store: &Store, text: &mut Vec<u8>) -> Result<()> {
        let previous = Sequence::new(b'P', self.total_lines);
        let mut lines = LineWriter::new(text, LineKind::Parameter, previous, &self.style);
        for index in self.line_counts.len()..store.len() {
            let line_count = write_parameters(store.at(index), &self.style, &mut lines)?;
            self.line_counts.push(line_count as u32);
            check_section_length("Parameter", self.total_lines + lines.line_count)?;
        }
        self.total_lines += lines.line_count;
        Ok(())
    }

    /// Writes the whole file. `parameters` must give back all that [`Incremental::format`] wrote.
    pub fn finish(
        self,
        header: &Header,
        store: &Store,
        mut parameters: impl Read,
        out: &mut impl Write,
    ) -> Result<()> {
        let mut block = Vec::new();
        let header_lengths = write_header(header, store, &self.style, &mut block)?;

        let mut sequence = Sequence::new(b'D', 0);
        let mut pointer = 1;
        for (entry, &line_count) in store.entries.iter().zip(&self.line_counts) {
            let line_count = line_count as usize;
            let start = block.len();
            block.resize(start + self.style.entry_bytes(), 0);
            write_entry(&entry.directory, pointer, line_count, &mut sequence, &mut block[start..]);
            pointer += line_count;

            if block.len() >= BLOCK_BYTES {
                out.write_all(&block)?;
                block.clear();
            }
        }
        out.write_all(&block)?;

        let copied = io::copy(&mut parameters, out)?;
        if copied != (self.total_lines * self.style.line_bytes()) as u64 {
            return Err(io::Error::other("the spool does not hold what was written to it").into());
        }

        let lengths = SectionLengths {
            directory: 2 * store.len(),
            parameter: self.total_lines,
            ..header_lengths
        };
        block.clear();
        write_terminate(lengths, &self.style, &mut block)?;
        out.write_all(&block)?;
        Ok(out.flush()?)
    }
}
