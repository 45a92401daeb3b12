//! The forgiving reader: one record at a time, from a file of any shape.

use std::io::BufRead;

use super::compressed::Compressed;
use super::fixed::Fixed;
use super::header::{HeaderLines, UNKNOWN_UNIT};
use super::lexer::{Gathered, Lexer};
use super::line::Section;
use super::sections::Sections;
use super::{Inspect, ReadSettings};
use crate::error::{EntityId, Error, Report, Result, WarningKind};
use crate::record::{Directory, Encoding, Entry, Header, Page};

/// An entity whose parameter text has been gathered.
pub(super) struct Located {
    pub id: EntityId,
    pub directory: Directory,
    /// It has as many lines as its directory entry says.
    pub complete: bool,
}

enum Body {
    Fixed(Fixed),
    Compressed(Compressed),
}

pub(crate) struct Stream<R, I> {
    pub header: Header,
    pub encoding: Encoding,
    /// The number of entities, against which pointers are tested. The compressed form tells it
    /// only at its end.
    pub total: Option<usize>,
    sections: Sections<R>,
    body: Body,
    text: Gathered,
    inspector: I,
}

impl<R: BufRead, I: Inspect> Stream<R, I> {
    /// Reads as far as the first entity's parameters.
    pub fn open(reader: R, settings: &ReadSettings) -> Result<Self> {
        let encoding = settings.encoding;
        let mut sections = Sections::open(reader, settings)?;
        let mut lines = HeaderLines::default();
        while sections.take(Section::Start)?.is_some() {
            lines.push_start(
                sections.line.payload(),
                sections.line.number,
                encoding,
                &mut sections.report,
            );
        }
        while sections.take(Section::Global)?.is_some() {
            lines.push_global(sections.line.payload(), sections.line.number);
        }
        if sections.is_exhausted()? {
            return Err(Error::damaged(
                sections.end_place(),
                "the file is cut off before its first entity, so there is nothing to recover",
            ));
        }
        let header = if lines.has_global() {
            lines.finish(encoding, &mut sections.report)?
        } else {
            sections.report.damage(Error::damaged(
                sections.end_place(),
                "the Global section is missing, so the unit is unknown",
            ))?;
            Header::blank().with_unit_name(UNKNOWN_UNIT)
        };
        let body = if sections.compressed {
            Body::Compressed(Compressed::new())
        } else {
            Body::Fixed(Fixed::open(&mut sections)?)
        };
        let total = match &body {
            Body::Fixed(fixed) => Some(fixed.entity_count()),
            Body::Compressed(_) => None,
        };
        Ok(Self {
            header,
            total,
            encoding,
            sections,
            body,
            text: Gathered::default(),
            inspector: I::default(),
        })
    }

    pub fn report(&self) -> &Report {
        &self.sections.report
    }

    pub fn into_parts(self) -> (Header, Report) {
        (self.header, self.sections.report)
    }

    pub fn bytes_read(&self) -> u64 {
        self.sections.source.consumed
    }

    /// The entities known so far, with those that were lost.
    pub fn entity_count(&self) -> usize {
        match &self.body {
            Body::Fixed(fixed) => fixed.entity_count(),
            Body::Compressed(compressed) => compressed.entity_count(),
        }
    }

    /// Reads the next wanted record into `page`. It must not be called again after `None`.
    pub fn next(
        &mut self,
        page: &mut Page,
        wanted: impl Fn(&Directory) -> bool,
    ) -> Result<Option<(EntityId, Entry)>> {
        let delimiters = self.header.delimiters;
        loop {
            let located = match &mut self.body {
                Body::Fixed(fixed) => fixed.next(&mut self.sections, delimiters, &mut self.text)?,
                Body::Compressed(compressed) => {
                    compressed.next(&mut self.sections, delimiters, &mut self.text)?
                }
            };
            let Some(Located { id, directory, complete }) = located else {
                return self.finish().map(|()| None);
            };
            if !wanted(&directory) {
                continue;
            }
            if self.text.line_count() == 0 {
                return Ok(Some((id, Entry::close(directory, page, page.cells.len(), &[], &[]))));
            }
            let report = &mut self.sections.report;
            let read = Lexer::new(&self.text, delimiters, Some(id), report)
                .record(directory, complete, page)
                .and_then(|entry| {
                    self.inspector.inspect(
                        entry.view(id, page, self.encoding),
                        self.total.unwrap_or(usize::MAX),
                        report,
                    )?;
                    Ok(entry)
                });
            match read {
                Ok(entry) => return Ok(Some((id, entry))),
                Err(error) => report.damage(error)?,
            }
        }
    }

    fn finish(&mut self) -> Result<()> {
        let sections = &mut self.sections;
        // Each entity that a cut took has been reported with that cause.
        if sections.terminate()? || matches!(&self.body, Body::Fixed(fixed) if fixed.was_cut) {
            return Ok(());
        }
        // Parameter lines show that the directory is whole. The compressed form has no such proof.
        let is_whole = sections.count(Section::Parameter) > 0 && sections.cut_line.is_none();
        if is_whole {
            sections.report.warn(WarningKind::NoTerminate, sections.end_place());
            return Ok(());
        }
        sections.report.damage(Error::damaged(
            sections.end_place(),
            "the file is cut off before its Terminate line",
        ))
    }
}
