//! A file whose parameter lines are formatted as its entities come, and put together at the end.

use std::io::{self, Read, Write};

use super::lines::{Frame, Lines, Sequence};
use super::{Style, WriteSettings, check_length, header, record, write_terminate};
use crate::error::{Error, Result};
use crate::record::{Header, Store};

pub(crate) struct Incremental {
    style: Style,
    /// Of each entity so far, and in all.
    line_counts: Vec<u32>,
    lines: usize,
}

impl Incremental {
    pub fn new(header: &Header, settings: &WriteSettings) -> Result<Self> {
        if settings.compressed {
            return Err(Error::invalid(
                "a `Writer` writes only the fixed form; for the compressed one, build a `Model`",
            ));
        }
        let style = Style::new(header, settings, false)?;
        // A faulty header is refused now, rather than after all the work.
        header::write(header, false, &style, &mut Vec::new())?;
        Ok(Self { style, line_counts: Vec::new(), lines: 0 })
    }

    /// Appends the parameter lines of the store's new records to `text`, or on failure nothing.
    pub fn format(&mut self, store: &Store, text: &mut Vec<u8>) -> Result<()> {
        let (done, start) = (self.line_counts.len(), text.len());
        let mut lines = Lines::new(
            text,
            Frame::Parameter,
            Sequence::new(b'P', self.lines),
            self.style.terminator,
        );
        let outcome = (done..store.len()).try_for_each(|index| {
            self.line_counts.push(record::write_parameters(
                store.at(index),
                &self.style,
                &mut lines,
            )? as u32);
            check_length("Parameter", self.lines + lines.count)
        });
        if outcome.is_ok() {
            self.lines += lines.count;
        } else {
            self.line_counts.truncate(done);
            text.truncate(start);
        }
        outcome
    }

    /// Writes the whole file. `parameters` gives back all that [`Incremental::format`] wrote.
    pub fn finish(
        self,
        header: &Header,
        store: &Store,
        mut parameters: impl Read,
        out: &mut impl Write,
    ) -> Result<()> {
        const BUFFER: usize = 1 << 16;
        let (mut text, stride) = (Vec::new(), self.style.stride());
        let [start, global] = header::write(header, store.wide_integers, &self.style, &mut text)?;
        let (mut sequence, mut pointer) = (Sequence::new(b'D', 0), 1);
        for (entry, &count) in store.entries.iter().zip(&self.line_counts) {
            let at = text.len();
            text.resize(at + 2 * stride, 0);
            record::write_entry(
                &entry.directory,
                pointer,
                count as usize,
                &mut sequence,
                &mut text[at..],
            );
            pointer += count as usize;
            if text.len() >= BUFFER {
                out.write_all(&text)?;
                text.clear();
            }
        }
        out.write_all(&text)?;
        if io::copy(&mut parameters, out)? != (self.lines * stride) as u64 {
            return Err(io::Error::other("the spool does not hold what was written to it").into());
        }
        text.clear();
        write_terminate([start, global, 2 * store.len(), self.lines], &self.style, &mut text)?;
        out.write_all(&text)?;
        Ok(out.flush()?)
    }
}
