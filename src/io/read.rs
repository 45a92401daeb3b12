use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::about;
use crate::de::Limits;
use crate::entities::Entity;
use crate::error::{Error, Result};
use crate::layout::{Catalog, IgesEntity, IgesModel};
use crate::model::{Inspector, Model};
use crate::record::Encoding;
use crate::text::read::{self, ReadSettings, too_large};
use crate::text::{Observer, Progress};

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
    /// The options of [`from_str`] and its kin.
    pub fn new() -> Self {
        let (encoding, progress) = (Encoding::default(), Observer::default());
        Self {
            settings: ReadSettings {
                strict: false,
                recover: false,
                encoding,
                max_input_bytes: 4 << 30,
                progress,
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

    /// Refuses a larger input. The default is 4 GiB, which is more than IGES can number.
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
        self.model(bytes)?.into_value()
    }

    /// As [`from_reader`], with these options.
    ///
    /// # Errors
    /// As [`from_reader`].
    pub fn from_reader<T: IgesModel + DeserializeOwned>(&self, reader: impl Read) -> Result<T> {
        let mut bytes = Vec::new();
        reader.take(self.settings.max_input_bytes.saturating_add(1)).read_to_end(&mut bytes)?;
        self.from_slice(&bytes)
    }

    /// As [`from_path`], with these options.
    ///
    /// # Errors
    /// As [`from_path`].
    pub fn from_path<T: IgesModel + DeserializeOwned>(&self, path: impl AsRef<Path>) -> Result<T> {
        self.from_slice(&self.file_bytes(path.as_ref())?)
    }

    fn file_bytes(&self, path: &Path) -> Result<Vec<u8>> {
        let (file, limit) = (File::open(path).map_err(about(path))?, self.settings.max_input_bytes);
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        if size > limit {
            return Err(too_large(limit));
        }
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size as usize).map_err(|full| about(path)(full.into()))?;
        file.take(limit.saturating_add(1)).read_to_end(&mut bytes).map_err(about(path))?;
        Ok(bytes)
    }

    fn model(&self, bytes: &[u8]) -> Result<Model> {
        read::read::<Inspector>(bytes, &self.settings)
            .map(|parsed| Model::from_parsed(parsed, self.limits))
            .map_err(with_type_name)
    }
}

pub(super) fn with_type_name(error: Error) -> Error {
    Catalog::new(Entity::iges_kind).with_type_name(error)
}
