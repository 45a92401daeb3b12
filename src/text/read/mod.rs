//! Bytes to records.

mod compressed;
mod directory;
mod fixed;
mod header;
mod lexer;
mod line;
mod number;
mod regular;
mod sections;
mod sniff;
mod source;
mod stream;

pub(super) use lexer::hollerith;
pub(crate) use stream::Stream;

use super::{Meter, Observer};
use crate::error::{Error, ErrorKind, Report, Result};
use crate::record::{Encoding, Entry, Header, Page, RecordView, Store};

#[derive(Clone, Debug)]
pub(crate) struct ReadSettings {
    pub strict: bool,
    pub recover: bool,
    pub encoding: Encoding,
    pub max_input_bytes: u64,
    pub progress: Observer,
}

/// Looks at each record as it is read, with knowledge of entities that this layer lacks.
pub(crate) trait Inspect: Default {
    /// An error says that the record is damaged.
    fn inspect(
        &mut self,
        record: RecordView<'_>,
        entity_count: usize,
        report: &mut Report,
    ) -> Result<()>;
}

pub(crate) struct Parsed {
    pub header: Header,
    pub store: Store,
    pub report: Report,
}

pub(crate) fn too_large(limit: u64) -> Error {
    Error::new(
        ErrorKind::Limit,
        format!(
            "the input is over the limit of {limit} bytes; `ReadOptions::max_input_bytes` raises it"
        ),
    )
}

pub(crate) fn read<I: Inspect>(bytes: &[u8], settings: &ReadSettings) -> Result<Parsed> {
    if bytes.len() as u64 > settings.max_input_bytes {
        return Err(too_large(settings.max_input_bytes));
    }
    let parsed = regular::read::<I>(bytes, settings)
        .map_or_else(|| read_irregular::<I>(bytes, settings), Ok)?;
    if settings.strict {
        parsed.report.require_none()?;
    }
    Ok(parsed)
}

fn read_irregular<I: Inspect>(bytes: &[u8], settings: &ReadSettings) -> Result<Parsed> {
    const REPORT_EVERY: u64 = 1 << 18;
    let mut stream = Stream::<_, I>::open(bytes, settings)?;
    stream.total = stream.total.or_else(|| count_entities::<I>(bytes, settings));
    let mut store = Store::new(settings.encoding);
    let mut page = Page::default();
    let (meter, mut reported) = (Meter::new(&settings.progress, bytes.len()), 0);
    loop {
        let record = stream.next(&mut page, |_| true)?;
        // An entity that was lost stays as a Null entity, so that the rest keep their numbers.
        store.entries.resize(stream.entity_count(), Entry::default());
        let Some((id, entry)) = record else { break };
        store.entries[id.number() as usize / 2] =
            store.copy(entry.view(id, &page, settings.encoding));
        page.clear();
        if stream.bytes_read() - reported >= REPORT_EVERY {
            meter.advance((stream.bytes_read() - reported) as usize);
            reported = stream.bytes_read();
        }
    }
    meter.finish();
    let (header, report) = stream.into_parts();
    Ok(Parsed { header, store, report })
}

/// Counts in a pass that lexes no record. `None` if that fails, as the read itself then will.
fn count_entities<I: Inspect>(bytes: &[u8], settings: &ReadSettings) -> Option<usize> {
    let mut stream = Stream::<_, I>::open(bytes, settings).ok()?;
    stream.next(&mut Page::default(), |_| false).ok()?;
    Some(stream.entity_count())
}
