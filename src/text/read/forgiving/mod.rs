//! The forgiving reader, which reads one record at a time from any file whose meaning is clear.
//!
//! Each layer pulls from the one before it:
//!
//! 1. [`source`] splits the input into lines.
//! 2. [`line`](mod@line) finds the section letter and the sequence number of one line.
//! 3. [`sections`] checks the order of the lines, and skips those that are no part of the file.
//! 4. [`fixed`] or [`compressed`] gathers the text of the next record.
//! 5. [`Stream`] lexes that text, and has the record inspected.

mod compressed;
mod fixed;
mod line;
mod realign;
mod sections;
mod sniff;
mod source;

use std::io::BufRead;

use compressed::Compressed;
use fixed::Fixed;
use line::Section;
use sections::Sections;

use super::header::{HeaderLines, UNKNOWN_UNIT};
use super::lexer::{Completeness, Lexer};
use super::record_text::RecordText;
use super::{Inspect, Parsed, ReadSettings};
use crate::error::{EntityId, Error, Report, Result, WarningKind};
use crate::record::{Directory, Encoding, Entry, Header, Page, Store};
use crate::text::Meter;

/// Bytes of input between two reports of progress: enough that the callback costs nothing, and few
/// enough that a progress bar moves smoothly.
const PROGRESS_INTERVAL: u64 = 1 << 18;

/// Reads a whole file into a store.
pub(super) fn read<I: Inspect>(bytes: &[u8], settings: &ReadSettings) -> Result<Parsed> {
    let mut stream = Stream::<_, I>::open(bytes, settings)?;
    if stream.total_entities.is_none() {
        stream.total_entities = count_entities::<I>(bytes, settings);
    }

    let mut store = Store::new(settings.encoding);
    let mut page = Page::default();
    let meter = Meter::new(&settings.progress, bytes.len());
    let mut bytes_reported = 0;
    loop {
        let record = stream.next(&mut page, |_| true)?;
        // An entity that was lost stays as a Null entity, so that the rest keep their numbers.
        store.entries.resize(stream.entity_count(), Entry::default());
        let Some((id, entry)) = record else { break };

        let index = id.number() as usize / 2;
        store.entries[index] = store.copy(entry.view(id, &page, settings.encoding));
        page.clear();

        let bytes_read = stream.sections.source.bytes_consumed;
        if bytes_read - bytes_reported >= PROGRESS_INTERVAL {
            meter.advance((bytes_read - bytes_reported) as usize);
            bytes_reported = bytes_read;
        }
    }
    meter.finish();

    Ok(Parsed { header: stream.header, store, report: stream.sections.report })
}

/// Counts the entities in a pass that lexes none of them. `None` if that pass fails, in which case
/// the read itself will fail too.
fn count_entities<I: Inspect>(bytes: &[u8], settings: &ReadSettings) -> Option<usize> {
    let mut stream = Stream::<_, I>::open(bytes, settings).ok()?;
    stream.next(&mut Page::default(), |_| false).ok()?;
    Some(stream.entity_count())
}

/// Reads the records of a file in the order of their parameters.
pub(crate) struct Stream<R, I> {
    pub header: Header,
    pub encoding: Encoding,
    /// The number of entities in the file, against which pointers are checked. The compressed form
    /// does not tell it in advance.
    total_entities: Option<usize>,
    sections: Sections<R>,
    body: Body,
    /// The text of the current record.
    text: RecordText,
    inspector: I,
}

/// The reader of what stands between the Global section and the Terminate line.
enum Body {
    Fixed(Fixed),
    Compressed(Compressed),
}

/// An entity whose text has been gathered, and is ready for the lexer.
struct GatheredEntity {
    id: EntityId,
    directory: Directory,
    completeness: Completeness,
}

impl<R: BufRead, I: Inspect> Stream<R, I> {
    /// Reads the header, and in the fixed form the directory too.
    pub fn open(reader: R, settings: &ReadSettings) -> Result<Self> {
        let mut sections = Sections::open(reader, settings)?;
        let header = read_header(&mut sections, settings.encoding)?;

        let body = if sections.is_compressed {
            Body::Compressed(Compressed::new())
        } else {
            Body::Fixed(Fixed::read_directory(&mut sections)?)
        };
        let total_entities = match &body {
            Body::Fixed(fixed) => Some(fixed.entity_count()),
            Body::Compressed(_) => None,
        };

        Ok(Self {
            header,
            encoding: settings.encoding,
            total_entities,
            sections,
            body,
            text: RecordText::default(),
            inspector: I::default(),
        })
    }

    /// The warnings and losses so far.
    pub fn report(&self) -> &Report {
        &self.sections.report
    }

    /// The number of entities known so far, with those that were lost.
    fn entity_count(&self) -> usize {
        match &self.body {
            Body::Fixed(fixed) => fixed.entity_count(),
            Body::Compressed(compressed) => compressed.entity_count(),
        }
    }

    /// Appends the parameters of the next wanted record to `page`, and returns its id and entry.
    ///
    /// Records that are not wanted are not lexed. At the end it checks the rest of the file and
    /// returns `None`, after which it must not be called again.
    pub fn next(
        &mut self,
        page: &mut Page,
        is_wanted: impl Fn(&Directory) -> bool,
    ) -> Result<Option<(EntityId, Entry)>> {
        while let Some(entity) = self.gather_next()? {
            if !is_wanted(&entity.directory) {
                continue;
            }
            match self.read_record(&entity, page) {
                Ok(entry) => return Ok(Some((entity.id, entry))),
                Err(error) => self.sections.report.damage(error)?,
            }
        }
        self.finish()?;
        Ok(None)
    }

    fn gather_next(&mut self) -> Result<Option<GatheredEntity>> {
        let Self { header, sections, body, text, .. } = self;
        match body {
            Body::Fixed(fixed) => fixed.next(sections, header.delimiters, text),
            Body::Compressed(compressed) => compressed.next(sections, header.delimiters, text),
        }
    }

    /// Lexes and inspects the text that was gathered for `entity`.
    fn read_record(&mut self, entity: &GatheredEntity, page: &mut Page) -> Result<Entry> {
        // Only a Null entity can have no lines.
        if self.text.line_count() == 0 {
            return Ok(Entry::finish(entity.directory, page, page.cells.len(), &[], &[]));
        }

        let report = &mut self.sections.report;
        let lexer = Lexer::new(&self.text, self.header.delimiters, Some(entity.id), report);
        let entry = lexer.read_entity(entity.directory, entity.completeness, page)?;

        let record = entry.view(entity.id, page, self.encoding);
        self.inspector.inspect(record, self.total_entities.unwrap_or(usize::MAX), report)?;
        Ok(entry)
    }

    /// Reads the Terminate line. If there is none, decides whether data is missing too.
    fn finish(&mut self) -> Result<()> {
        let sections = &mut self.sections;
        if sections.read_terminate()? {
            return Ok(());
        }
        // The cut has been reported already, for each entity that it took.
        if matches!(&self.body, Body::Fixed(fixed) if fixed.is_cut_off) {
            return Ok(());
        }

        // Parameter lines show that the directory is whole, and each entity in it is accounted for.
        // The compressed form has no such proof.
        if sections.count(Section::Parameter) > 0 && !sections.ends_in_partial_line {
            sections.report.warn(WarningKind::NoTerminate, sections.end_place());
            return Ok(());
        }
        let message = "the file is cut off before its Terminate line";
        sections.report.damage(Error::damaged(sections.end_place(), message))
    }
}

/// Reads the Start and Global sections.
fn read_header<R: BufRead>(sections: &mut Sections<R>, encoding: Encoding) -> Result<Header> {
    let mut lines = HeaderLines::default();
    while sections.take(Section::Start)?.is_some() {
        let line = &sections.current;
        lines.push_start(line.payload(), line.number, encoding, &mut sections.report);
    }
    while sections.take(Section::Global)?.is_some() {
        lines.push_global(sections.current.payload(), sections.current.number);
    }

    if sections.is_exhausted()? {
        let message = "the file is cut off before its first entity, so there is nothing to recover";
        return Err(Error::damaged(sections.end_place(), message));
    }
    if !lines.has_global() {
        let message = "the Global section is missing, so the unit is unknown";
        sections.report.damage(Error::damaged(sections.end_place(), message))?;
        return Ok(Header::blank().with_unit_name(UNKNOWN_UNIT));
    }
    lines.finish(encoding, &mut sections.report)
}
