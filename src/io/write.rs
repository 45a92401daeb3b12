//! Writes a model or a typed value as a whole file.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use serde::Serialize;

use super::atomic;
use crate::check::run::require_no_error;
use crate::error::Result;
use crate::layout::IgesModel;
use crate::model::{Model, to_model};
use crate::record::{Header, Store};
use crate::text::write::{self, LineEnding, WriteSettings};
use crate::text::{Observer, Progress};

/// Writes a [`Model`], or any type that derives `IgesModel`, as text.
///
/// ```
/// use iges::entities::Point;
/// use iges::{Header, Unit};
///
/// let points = vec![Point::new([1.0, 2.0, 3.0])];
/// let text = iges::to_string(&(Header::new("survey", Unit::Meter), points))?;
/// assert!(text.contains("116,1.,2.,3.,0;") && text.lines().all(|line| line.len() == 80));
/// # Ok::<(), iges::Error>(())
/// ```
///
/// # Errors
/// If the value cannot be written as valid IGES, or the file would not be valid UTF-8. [`to_vec`]
/// can write such a file.
pub fn to_string<T: IgesModel + Serialize + ?Sized>(value: &T) -> Result<String> {
    WriteOptions::new().to_string(value)
}

/// Writes to bytes.
///
/// # Errors
/// If the value cannot be written as valid IGES.
pub fn to_vec<T: IgesModel + Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    WriteOptions::new().to_vec(value)
}

/// Writes to `writer`, which needs no buffer of its own. A value that is refused writes nothing.
///
/// # Errors
/// If the value cannot be written as valid IGES, or writing fails.
pub fn to_writer<T: IgesModel + Serialize + ?Sized>(writer: impl Write, value: &T) -> Result<()> {
    WriteOptions::new().to_writer(writer, value)
}

/// Writes a file, which appears whole or not at all: a failure leaves any old file as it was.
///
/// # Errors
/// If the value cannot be written as valid IGES, or writing fails.
pub fn to_path<T: IgesModel + Serialize + ?Sized>(path: impl AsRef<Path>, value: &T) -> Result<()> {
    WriteOptions::new().to_path(path, value)
}

/// How to write.
///
/// ```
/// use iges::entities::Point;
/// use iges::{LineEnding, WriteOptions};
///
/// let text = WriteOptions::new().line_ending(LineEnding::CrLf).to_string(&Point::new([0.0; 3]))?;
/// assert!(text.ends_with("T      1\r\n"));
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct WriteOptions {
    pub(super) settings: WriteSettings,
    pub(super) check: bool,
}

impl WriteOptions {
    /// The options of [`to_string`] and the other free functions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what ends each line. The default is a line feed.
    pub fn line_ending(mut self, line_ending: LineEnding) -> Self {
        self.settings.line_ending = line_ending;
        self
    }

    /// Sets the parameter and record delimiters. The default is those of the file that the header
    /// was read from, or else `,` and `;`. Writing fails if the standard forbids them.
    pub fn delimiters(mut self, parameter: char, record: char) -> Self {
        self.settings.delimiters = Some((parameter, record));
        self
    }

    /// Writes the Compressed ASCII form, which is smaller but which few programs read.
    pub fn compressed(mut self, compressed: bool) -> Self {
        self.settings.compressed = compressed;
        self
    }

    /// Refuses text that is not ASCII, rather than write it as UTF-8 or as the bytes it came in.
    pub fn ascii_only(mut self, ascii_only: bool) -> Self {
        self.settings.ascii_only = ascii_only;
        self
    }

    /// Runs [`check`](crate::check()) first, and refuses to write a model with an error.
    ///
    /// The refusal is of kind [`Check`](crate::ErrorKind::Check), and has the first error's place.
    /// Warnings do not stop the write. Nor do errors in a file that the model was read from, unless
    /// they are still in the model.
    pub fn check(mut self, check: bool) -> Self {
        self.check = check;
        self
    }

    /// Calls `callback` now and then while the text is formatted, perhaps from several threads.
    pub fn progress(mut self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.settings.progress = Observer(Some(Arc::new(callback)));
        self
    }

    /// As [`to_string`], with these options.
    ///
    /// # Errors
    /// As [`to_string`].
    pub fn to_string<T: IgesModel + Serialize + ?Sized>(&self, value: &T) -> Result<String> {
        self.format(value, write::to_string)
    }

    /// As [`to_vec`], with these options.
    ///
    /// # Errors
    /// As [`to_vec`].
    pub fn to_vec<T: IgesModel + Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        self.format(value, write::to_vec)
    }

    /// As [`to_writer`], with these options.
    ///
    /// # Errors
    /// As [`to_writer`].
    pub fn to_writer<T: IgesModel + Serialize + ?Sized>(
        &self,
        mut writer: impl Write,
        value: &T,
    ) -> Result<()> {
        writer.write_all(&self.to_vec(value)?)?;
        Ok(writer.flush()?)
    }

    /// As [`to_path`], with these options.
    ///
    /// # Errors
    /// As [`to_path`].
    pub fn to_path<T: IgesModel + Serialize + ?Sized>(
        &self,
        path: impl AsRef<Path>,
        value: &T,
    ) -> Result<()> {
        atomic::replace_file(path.as_ref(), &self.to_vec(value)?)
    }

    /// Turns `value` into a model, unless it is one, and has `write_text` format that.
    fn format<T: IgesModel + Serialize + ?Sized, R>(
        &self,
        value: &T,
        write_text: fn(&Header, &Store, &WriteSettings) -> Result<R>,
    ) -> Result<R> {
        let as_model = value.iges_as_records().and_then(|records| records.downcast_ref::<Model>());
        let model = match as_model {
            Some(model) => model,
            None => &to_model(value)?,
        };

        if self.check {
            require_no_error(model)?;
        }
        write_text(model.header(), model.store(), &self.settings)
            .map_err(|error| model.catalog().with_type_name(error))
    }
}
