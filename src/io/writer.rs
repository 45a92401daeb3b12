//! Writes a file entity by entity, without a model.

use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, Write};

use serde::Serialize;

use super::WriteOptions;
use crate::entities::Entity;
use crate::error::{Error, Result};
use crate::layout::{Catalog, IgesEntity};
use crate::record::{Header, Ref, Store};
use crate::ser::{Encoder, EncoderState, RefPolicy};
use crate::text::write::Incremental;

/// The bytes of text that are gathered before they go to the spool. It is large enough that writes
/// are few, and small beside a file that needs a spool.
const SPOOL_BUFFER_BYTES: usize = 1 << 18;

/// Writes entities one at a time, without building a [`Model`](crate::Model).
///
/// The directory comes first in a file but is known last, so nothing reaches the output before
/// [`Writer::finish`]. The parameter text waits in memory, or in a [spool](Writer::spool_to).
/// Each directory entry stays in memory, as do the parameters of entities that point to others.
///
/// ```
/// use iges::entities::{CompositeCurve, Line};
/// use iges::{Header, Unit, Writer};
///
/// let mut writer = Writer::new(Vec::new(), Header::new("path", Unit::Millimeter))?;
/// let first = writer.add(&Line::new([0.0; 3], [1.0, 0.0, 0.0])?)?;
/// let second = writer.add(&Line::new([1.0, 0.0, 0.0], [1.0, 1.0, 0.0])?)?;
/// writer.add(&CompositeCurve::new([first, second])?)?;
/// let bytes = writer.finish()?;
/// assert_eq!(iges::from_slice::<iges::Model>(&bytes)?.len(), 3);
/// # Ok::<(), iges::Error>(())
/// ```
#[must_use = "nothing is written until `finish`"]
pub struct Writer<W> {
    out: W,
    header: Header,

    /// Every directory entry, and those parameters that a later entity may need.
    store: Store,
    catalog: Catalog,
    encoder_state: EncoderState,

    formatter: Incremental,
    /// The parameter lines that are not in the spool.
    pending_text: Vec<u8>,
    spool: Option<File>,
    /// How much of the spool has been written.
    spooled_bytes: u64,
}

impl WriteOptions {
    /// A [`Writer`] with these options. It reports no progress, since the caller sets the pace.
    ///
    /// # Errors
    /// If the header cannot be written, or the compressed form or the check is asked for.
    pub fn writer<W: Write>(&self, out: W, header: Header) -> Result<Writer<W>> {
        if self.check {
            return Err(Error::invalid(
                "a `Writer` does not keep the model, so it cannot check it; write a `Model`, or turn `check` off",
            ));
        }
        let formatter = Incremental::new(&header, &self.settings)?;

        Ok(Writer {
            out,
            header,
            store: Store::default(),
            catalog: Catalog::new(Entity::iges_kind),
            encoder_state: EncoderState::new(RefPolicy::Checked),
            formatter,
            pending_text: Vec::new(),
            spool: None,
            spooled_bytes: 0,
        })
    }
}

impl<W: Write> Writer<W> {
    /// A writer to `out`, which needs no buffer of its own.
    ///
    /// # Errors
    /// If the header cannot be written.
    pub fn new(out: W, header: Header) -> Result<Self> {
        WriteOptions::new().writer(out, header)
    }

    /// Keeps the parameter text in `file` rather than in memory.
    ///
    /// The file must be open for reading and writing, and is overwritten from its start. A
    /// writer has one spool, so a second call is ignored.
    pub fn spool_to(mut self, file: File) -> Self {
        self.spool.get_or_insert(file);
        self
    }

    /// Adds an entity, with its owned children, its name and its color.
    ///
    /// # Errors
    /// As [`Model::add`](crate::Model::add); if the spool cannot be written; or if the entity
    /// needs a back-pointer in one that an earlier call wrote, as a group of form 1 or 14 does.
    /// The entity is then left out, and the writer can go on.
    pub fn add<T: IgesEntity + Serialize>(&mut self, entity: &T) -> Result<Ref<T>> {
        self.spool_if_full()?;

        let mut encoder = Encoder::new(&mut self.store, &mut self.catalog, &mut self.encoder_state);
        let format = |store: &Store| self.formatter.format(store, &mut self.pending_text);
        let id = encoder.add_and_release(entity, format)?;

        self.encoder_state.header_parts.apply_to(&mut self.header, self.store.len());
        Ok(Ref::new(id))
    }

    /// Moves the pending text to the spool, if there is one and enough has gathered.
    fn spool_if_full(&mut self) -> io::Result<()> {
        if let Some(spool) = &mut self.spool
            && self.pending_text.len() >= SPOOL_BUFFER_BYTES
        {
            // An earlier attempt may have failed halfway.
            spool.seek(io::SeekFrom::Start(self.spooled_bytes))?;
            spool.write_all(&self.pending_text)?;
            self.spooled_bytes += self.pending_text.len() as u64;
            self.pending_text.clear();
        }
        Ok(())
    }

    /// Writes the file, and gives the output back.
    ///
    /// # Errors
    /// If reading the spool or writing the output fails.
    pub fn finish(mut self) -> Result<W> {
        let pending = self.pending_text.as_slice();
        match self.spool {
            Some(mut spool) => {
                spool.rewind()?;
                let text = spool.take(self.spooled_bytes).chain(pending);
                self.formatter.finish(&self.header, &self.store, text, &mut self.out)?;
            }
            None => self.formatter.finish(&self.header, &self.store, pending, &mut self.out)?,
        }
        Ok(self.out)
    }
}

impl<W> fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("entities", &self.store.len()).finish_non_exhaustive()
    }
}
