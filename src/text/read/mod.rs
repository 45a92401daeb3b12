//! Turns the bytes of a file into a header and records.
//!
//! # Design
//!
//! ## The stages
//!
//! | Stage | Gives | Quick reader | Forgiving reader |
//! |---|---|---|---|
//! | 1. Find the lines | Payloads, by section | `quick::file` | `forgiving::{source, line, sections}` |
//! | 2. Read Start and Global | A `Header`, with the delimiters | [`header`] | [`header`] |
//! | 3. Read a directory entry | A `Directory`, and where its parameters are | [`directory`] | [`directory`] |
//! | 4. Find its parameter lines | The text of one record | [`quick`] | `forgiving::{fixed, compressed}` |
//! | 5. Split the text into fields | Cells in a `Page` | `quick::in_place`, or else [`lexer`] | [`lexer`] |
//! | 6. Inspect the record | Warnings that need its layout | [`Inspect`] | [`Inspect`] |
//!
//! ## Why there are two readers
//!
//! In nearly every file, all lines have 80 columns, the same terminator and the right numbers, and
//! the parameters are in directory order. The place of any line is then a multiplication away, so
//! the [`quick`] reader copies no line, and reads chunks of entities on all cores. It checks each
//! of those assumptions as it goes, and returns `None` at the first that fails, or at any error.
//! The [`forgiving`] reader then starts again from the first byte. It takes one line at a time,
//! and accepts any file whose meaning is clear.
//!
//! A user must not be able to tell which of them ran, except by time and progress reports:
//!
//! - Where the quick reader succeeds, it gives the same header, records, line numbers and warnings
//!   as the forgiving reader would. That is why they share stages 2, 3 and 6, and the lexer.
//! - The quick reader never returns an error or records a loss. Giving up is always correct, so a
//!   new kind of damage or oddity needs code only in the forgiving reader.
//! - Warnings do not depend on how the work was divided. `Report` keeps one for each kind, with
//!   its first line and a count, and sorts them by line.
//!
//! To run both on one file, change its line feeds to carriage returns, which only the forgiving
//! reader accepts.
//!
//! ## Warnings and losses
//!
//! Nothing is dropped or guessed in silence. Each problem goes to the `Report` in one of two ways:
//!
//! - A *warning* (`Report::warn`) says that the file breaks a rule, but that every entity could
//!   still be read. It is *doubtful* if that took a guess. Only strict mode fails on a warning.
//! - A *loss* (`Report::damage`) says that data is missing or ambiguous. It fails the read unless
//!   `recover` is on. Then it is listed, and the read goes on. A lost entity becomes a Null
//!   entity, so that the others keep their DE numbers and pointers stay valid.
//!
//! Some errors end even a recovery: an I/O failure, an exceeded limit, input that is not IGES, and
//! a file that ends before its directory. A record that does not fit its entity's layout is no
//! concern of this layer; it fails when it is deserialized.
//!
//! ## Streaming
//!
//! The forgiving reader is a [`Stream`], which the public `Reader` also uses. It never seeks. It
//! holds the directory and the text of one record, and yields records in the order of their
//! parameters, which need not be that of their ids. UTF-16 input alone is read into memory whole.
//! No count in a file is trusted with memory: where a small file could claim a large allocation,
//! a named limit stops it.
//!
//! ## The compressed form
//!
//! The compressed form (§2.3) replaces the Directory and Parameter sections with unnumbered lines.
//! Each entity gives only the directory fields that differ from those of the one before, and then
//! its parameters. Only the forgiving reader takes it. Nothing after a damaged directory part can
//! be trusted, so recovery ends there. The number of entities is known only at the end, so [`read`]
//! counts them in a first pass, and a lone [`Stream`] cannot tell that a pointer is too large.

mod digits;
mod directory;
mod forgiving;
mod header;
mod lexer;
mod number;
mod quick;
mod record_text;
mod strings;
mod terminate;

pub(crate) use forgiving::Stream;
pub(super) use strings::HollerithPrefix;

use super::Observer;
use crate::error::{Error, ErrorKind, Report, Result};
use crate::record::{Encoding, Header, RecordView, Store};

/// The options of `ReadOptions` that concern this layer.
#[derive(Clone, Debug)]
pub(crate) struct ReadSettings {
    /// The first warning fails the read.
    pub strict: bool,
    /// Damage is listed as a loss, and does not fail the read.
    pub recover: bool,
    pub encoding: Encoding,
    pub max_input_bytes: u64,
    pub progress: Observer,
}

/// Lets a higher layer, which knows the entities' layouts, examine each record as it is read.
pub(crate) trait Inspect: Default {
    /// Adds any warnings about `record` to `report`. A pointer is valid if it leads to one of the
    /// first `entity_count` entities. An error means that the record is damaged, and so is lost.
    fn inspect(
        &mut self,
        record: RecordView<'_>,
        entity_count: usize,
        report: &mut Report,
    ) -> Result<()>;
}

/// Everything that was read from a file.
pub(crate) struct Parsed {
    pub header: Header,
    pub store: Store,
    pub report: Report,
}

/// Reads a whole file from memory.
pub(crate) fn read<I: Inspect>(bytes: &[u8], settings: &ReadSettings) -> Result<Parsed> {
    if bytes.len() as u64 > settings.max_input_bytes {
        return Err(too_large(settings.max_input_bytes));
    }

    let parsed = match quick::read::<I>(bytes, settings) {
        Some(parsed) => parsed,
        None => forgiving::read::<I>(bytes, settings)?,
    };

    if settings.strict {
        parsed.report.require_none()?;
    }
    Ok(parsed)
}

/// The error for an input of more than `limit` bytes.
pub(crate) fn too_large(limit: u64) -> Error {
    let message = format!(
        "the input is over the limit of {limit} bytes; `ReadOptions::max_input_bytes` raises it"
    );
    Error::new(ErrorKind::Limit, message)
}
