//! Reads a whole file into a model or a typed value.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::{with_path, with_type_name};
use crate::de::Limits;
use crate::error::Result;
use crate::layout::IgesModel;
use crate::model::{Inspector, Model};
use crate::record::Encoding;
use crate::text::read::{self, ReadSettings, too_large};
use crate::text::{Observer, Progress};

/// The largest input that is read by default: 4 GiB. The five sections of a file can number fewer
/// than 50 million lines of 82 bytes, which is less.
const DEFAULT_MAX_INPUT_BYTES: u64 = 4 << 30;

/// Reads a [`Model`], or any type that derives `IgesModel`, from text.
///
/// ```
/// use iges::entities::Point;
///
/// let text = iges::to_string(&Point::new([1.0, 2.0, 3.0]))?;
/// let points: Vec<Point> = iges::from_str(&text)?;
/// let anything: iges::Model = iges::from_str(&text)?;
/// assert_eq!((points[0].position, anything.len()), ([1.0, 2.0, 3.0], 1));
/// # Ok::<(), iges::Error>(())
/// ```
///
/// # Errors
/// If the text is not IGES, is damaged, or does not fit `T`.
pub fn from_str<T: IgesModel + DeserializeOwned>(text: &str) -> Result<T> {
    ReadOptions::new().from_str(text)
}

/// Reads from bytes, which need not be UTF-8.
///
/// # Errors
/// As [`from_str`].
pub fn from_slice<T: IgesModel + DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    ReadOptions::new().from_slice(bytes)
}

/// Reads all of `reader`, which needs no buffer of its own.
///
/// # Errors
/// As [`from_str`], or if reading fails.
pub fn from_reader<T: IgesModel + DeserializeOwned>(reader: impl Read) -> Result<T> {
    ReadOptions::new().from_reader(reader)
}

/// Reads a file.
///
/// # Errors
/// As [`from_str`], or if reading fails.
pub fn from_path<T: IgesModel + DeserializeOwned>(path: impl AsRef<Path>) -> Result<T> {
    ReadOptions::new().from_path(path)
}

/// How to read.
///
/// ```no_run
/// use iges::{Model, ReadOptions};
///
/// let model: Model = ReadOptions::new().recover(true).from_path("cut-off.igs")?;
/// for loss in model.losses() {
///     eprintln!("lost: {loss}");
/// }
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ReadOptions {
    pub(super) settings: ReadSettings,
    pub(super) limits: Limits,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl ReadOptions {
    /// The options of [`from_str`] and the other free functions.
    pub fn new() -> Self {
        Self {
            settings: ReadSettings {
                strict: false,
                recover: false,
                encoding: Encoding::default(),
                max_input_bytes: DEFAULT_MAX_INPUT_BYTES,
                progress: Observer::default(),
            },
            limits: Limits::default(),
        }
    }

    /// Makes each [`Warning`](crate::Warning) an error.
    pub fn strict(mut self, strict: bool) -> Self {
        self.settings.strict = strict;
        self
    }

    /// Reads every whole entity of a damaged file. [`Model::losses`] lists the rest.
    pub fn recover(mut self, recover: bool) -> Self {
        self.settings.recover = recover;
        self
    }

    /// Sets how the file's strings become text.
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.settings.encoding = encoding;
        self
    }

    /// Refuses a larger input. The default is 4 GiB, which is more than the line numbers of IGES
    /// allow.
    pub fn max_input_bytes(mut self, bytes: u64) -> Self {
        self.settings.max_input_bytes = bytes;
        self
    }

    /// Refuses to read entities into owned fields that are nested deeper. The default is 256.
    ///
    /// Each level takes some of the thread's stack.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.limits.depth = depth;
        self
    }

    /// Refuses to copy shared children into owned fields beyond this many times the file's own
    /// data. The default is 100, and a file counts as at least 50,000 parameters.
    pub fn max_expansion(mut self, times: usize) -> Self {
        self.limits.expansion = times;
        self
    }

    /// Calls `callback` now and then while the text is parsed, perhaps from several threads.
    pub fn progress(mut self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.settings.progress = Observer(Some(Arc::new(callback)));
        self
    }

    /// As [`from_str`], with these options.
    ///
    /// # Errors
    /// As [`from_str`].
    pub fn from_str<T: IgesModel + DeserializeOwned>(&self, text: &str) -> Result<T> {
        self.from_slice(text.as_bytes())
    }

    /// As [`from_slice`], with these options.
    ///
    /// # Errors
    /// As [`from_slice`].
    pub fn from_slice<T: IgesModel + DeserializeOwned>(&self, bytes: &[u8]) -> Result<T> {
        self.parse(bytes)?.into_value()
    }

    /// As [`from_reader`], with these options.
    ///
    /// # Errors
    /// As [`from_reader`].
    pub fn from_reader<T: IgesModel + DeserializeOwned>(&self, reader: impl Read) -> Result<T> {
        // One byte over the limit is enough for the parser to refuse the input.
        let mut bytes = Vec::new();
        reader.take(self.settings.max_input_bytes.saturating_add(1)).read_to_end(&mut bytes)?;
        self.from_slice(&bytes)
    }

    /// As [`from_path`], with these options.
    ///
    /// # Errors
    /// As [`from_path`].
    pub fn from_path<T: IgesModel + DeserializeOwned>(&self, path: impl AsRef<Path>) -> Result<T> {
        self.from_slice(&self.read_file(path.as_ref())?)
    }

    fn read_file(&self, path: &Path) -> Result<Vec<u8>> {
        let limit = self.settings.max_input_bytes;
        let file = File::open(path).map_err(|error| with_path(error, path))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        if size > limit {
            return Err(too_large(limit));
        }

        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size as usize).map_err(|error| with_path(error.into(), path))?;

        // A pipe has no size, and a file may grow, so the limit applies to the read too.
        let mut limited = file.take(limit.saturating_add(1));
        limited.read_to_end(&mut bytes).map_err(|error| with_path(error, path))?;
        Ok(bytes)
    }

    fn parse(&self, bytes: &[u8]) -> Result<Model> {
        let parsed = read::read::<Inspector>(bytes, &self.settings).map_err(with_type_name)?;
        Ok(Model::from_parsed(parsed, self.limits))
    }
}
