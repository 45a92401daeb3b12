//! Reads a file record by record, without a model.

use std::fmt;
use std::io::BufRead;
use std::iter::FusedIterator;

use super::{ReadOptions, with_type_name};
use crate::error::{EntityId, Error, Result, Warning};
use crate::model::Inspector;
use crate::record::{Directory, Header, Page, Record};
use crate::text::read::Stream;

/// Reads records one at a time, without building a [`Model`](crate::Model).
///
/// Only the directory is kept in memory. Records come in the order of their parameters, which
/// is nearly always that of their ids. The iteration ends after an error, and a file is known to
/// be whole only when it ends without one.
///
/// ```
/// use iges::entities::Point;
///
/// let bytes = iges::to_vec(&[Point::new([1.0, 2.0, 3.0])])?;
/// for item in iges::Reader::new(bytes.as_slice())?.only_types([116]) {
///     let (_id, record) = item?;
///     assert_eq!(record.to_entity::<Point>()?.position, [1.0, 2.0, 3.0]);
/// }
/// # Ok::<(), iges::Error>(())
/// ```
pub struct Reader<R> {
    stream: Stream<R, Inspector>,
    /// The parameters of the latest record. The buffer is reused.
    page: Page,
    /// The entity types to yield, or `None` for all.
    types: Option<Vec<i32>>,
    strict: bool,
    is_done: bool,
}

impl ReadOptions {
    /// A [`Reader`] with these options. It reports no progress, since the caller sets the pace.
    ///
    /// # Errors
    /// As [`Reader::new`].
    pub fn reader<R: BufRead>(&self, input: R) -> Result<Reader<R>> {
        let stream = Stream::open(input, &self.settings).map_err(with_type_name)?;
        let reader = Reader {
            stream,
            page: Page::default(),
            types: None,
            strict: self.settings.strict,
            is_done: false,
        };
        reader.check_strict()?;
        Ok(reader)
    }
}

impl<R: BufRead> Reader<R> {
    /// Reads the header and the directory. A UTF-16 file is read into memory whole.
    ///
    /// # Errors
    /// If the input is not IGES, that part of it is damaged, or reading fails.
    pub fn new(input: R) -> Result<Self> {
        ReadOptions::new().reader(input)
    }

    /// Yields only entities with these type numbers. The parameters of the rest are not parsed.
    #[must_use]
    pub fn only_types(mut self, types: impl IntoIterator<Item = i32>) -> Self {
        self.types = Some(types.into_iter().collect());
        self
    }

    /// The Start and Global sections.
    pub fn header(&self) -> &Header {
        &self.stream.header
    }

    /// The rules that the file has broken so far.
    pub fn warnings(&self) -> &[Warning] {
        &self.stream.report().warnings
    }

    /// What [`ReadOptions::recover`] has passed over so far.
    pub fn losses(&self) -> &[Error] {
        &self.stream.report().losses
    }

    /// In a strict read, turns a warning into an error.
    fn check_strict(&self) -> Result<()> {
        if self.strict {
            self.stream.report().require_none().map_err(with_type_name)?;
        }
        Ok(())
    }

    fn read_record(&mut self) -> Result<Option<(EntityId, Record)>> {
        self.page.clear();
        let is_wanted = |directory: &Directory| {
            self.types.as_ref().is_none_or(|types| types.contains(&directory.entity_type()))
        };
        let found = self.stream.next(&mut self.page, is_wanted).map_err(with_type_name)?;
        self.check_strict()?;

        let Some((id, entry)) = found else { return Ok(None) };
        let record = entry.view(id, &self.page, self.stream.encoding).to_record();
        Ok(Some((id, record)))
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<(EntityId, Record)>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_done {
            return None;
        }
        let item = self.read_record().transpose();
        self.is_done = !matches!(item, Some(Ok(_)));
        item
    }
}

impl<R: BufRead> FusedIterator for Reader<R> {}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("header", &self.stream.header).finish_non_exhaustive()
    }
}
