//! The crate's one error type, its warnings, and the places and entity ids that both refer to.

mod id;
mod place;
mod report;
mod warning;

use std::sync::Arc;
use std::{fmt, io};

pub use id::EntityId;
pub(crate) use place::Place;
pub(crate) use report::Report;
pub(crate) use warning::Weight;
pub use warning::{Warning, WarningKind};

/// The result of reading or writing IGES.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, and where.
///
/// The message holds every fact; the accessors give the same facts to programs.
///
/// ```
/// use iges::ErrorKind;
/// use iges::entities::Point;
///
/// let text = iges::to_string(&Point::new([1.0, 2.0, 3.0]))?.replace("1.,2.,3.", "1.,2x,3.");
/// let error = iges::from_str::<Point>(&text).unwrap_err();
/// assert_eq!((error.kind(), error.parameter(), error.field()), (ErrorKind::Mismatch, Some(2), Some("position")));
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Details>);

/// The contents of an [`Error`]. They are boxed so that a `Result` stays small.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{place}{message}")]
struct Details {
    kind: ErrorKind,
    place: Place,
    message: String,
    /// This is shared because an `io::Error` cannot be cloned.
    io: Option<Arc<io::Error>>,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Reading or writing the bytes failed.
    Io,
    /// The input is not text IGES.
    NotIges,
    /// Data is lost or ambiguous. [`ReadOptions::recover`](crate::ReadOptions::recover) reads the
    /// rest.
    Damaged,
    /// The file broke a rule, and [`ReadOptions::strict`](crate::ReadOptions::strict) is on.
    Strict(WarningKind),
    /// The file is past a limit of [`ReadOptions`](crate::ReadOptions), or of the format.
    Limit,
    /// The data in the file does not fit the Rust type.
    Mismatch,
    /// A value or an argument is not valid, or IGES has no way to hold it.
    Invalid,
    /// An edit could corrupt an entity whose layout is not known.
    /// [`Model::remove_opaque`](crate::Model::remove_opaque) removes such entities.
    Opaque,
    /// The model has an error, and [`WriteOptions::check`](crate::WriteOptions::check) is on.
    Check,
    /// A `Serialize` or `Deserialize` implementation failed.
    Custom,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause in words, without the place. The wording may change.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line of the input, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.line
    }

    /// The entity at fault. It is `None` for a value that was refused before it was given an id.
    pub fn entity(&self) -> Option<EntityId> {
        self.0.place.entity
    }

    /// The type number of the entity at fault.
    pub fn entity_type(&self) -> Option<i32> {
        self.0.place.type_and_form.map(|(number, _)| number)
    }

    /// The parameter at fault, from 1, as the standard numbers them.
    pub fn parameter(&self) -> Option<usize> {
        self.0.place.parameter
    }

    /// The Rust field at fault, such as `knots`, or `beams[3].start` when writing.
    pub fn field(&self) -> Option<&str> {
        let field = self.0.place.field.as_str();
        if field.is_empty() { None } else { Some(field) }
    }

    /// The failure behind an error of kind [`ErrorKind::Io`].
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_deref()
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, place: Place::default(), message: message.into(), io: None }))
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn mismatch(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Mismatch, message)
    }

    pub(crate) fn damaged(place: Place, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Damaged, message).at(place)
    }

    /// Replaces the whole place.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place = place;
        self
    }

    pub(crate) fn place(&self) -> &Place {
        &self.0.place
    }

    pub(crate) fn place_mut(&mut self) -> &mut Place {
        &mut self.0.place
    }

    /// Replaces the message with what `reword` makes of it. The kind and the place stay.
    pub(crate) fn reworded(mut self, reword: impl FnOnce(&str) -> String) -> Self {
        self.0.message = reword(&self.0.message);
        self
    }

    /// Names the parameter at `index`, from 0, unless the error names an entity or a parameter.
    #[cold]
    pub(crate) fn at_parameter(mut self, index: usize) -> Self {
        if self.entity().is_none() {
            self.0.place.parameter.get_or_insert(index.saturating_add(1));
        }
        self
    }

    /// Puts `name` in front of the field path, so that `start` becomes `beam.start`. An error that
    /// names an entity is left as it is, since the id says where it is.
    #[cold]
    pub(crate) fn in_field(mut self, name: &str) -> Self {
        let place = &mut self.0.place;
        if place.entity.is_none() && !name.is_empty() {
            let separator =
                if place.field.is_empty() || place.field.starts_with('[') { "" } else { "." };
            place.field = format!("{name}{separator}{}", place.field);
        }
        self
    }

    /// Replaces the whole field path with `name`.
    #[cold]
    pub(crate) fn for_field(mut self, name: &str) -> Self {
        name.clone_into(&mut self.0.place.field);
        self
    }

    /// As [`Error::in_field`], for the item at `index` of a sequence.
    #[cold]
    pub(crate) fn in_item(self, index: usize) -> Self {
        self.in_field(&format!("[{index}]"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({:?}: {self})", self.kind())
    }
}

impl From<io::Error> for Error {
    fn from(source: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, source.to_string());
        error.0.io = Some(Arc::new(source));
        error
    }
}

/// An I/O failure keeps its kind, and any other error is `InvalidData`.
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::new(error.io_error().map_or(io::ErrorKind::InvalidData, Self::kind), error)
    }
}

impl serde::ser::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(ErrorKind::Custom, message.to_string())
    }
}

impl serde::de::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(ErrorKind::Custom, message.to_string())
    }

    fn invalid_type(found: serde::de::Unexpected<'_>, wanted: &dyn serde::de::Expected) -> Self {
        Self::invalid_value(found, wanted)
    }

    fn invalid_value(found: serde::de::Unexpected<'_>, wanted: &dyn serde::de::Expected) -> Self {
        Self::mismatch(format!("expected {wanted}, found {found}"))
    }
}

/// A file's bytes as a message may show them: quoted, cut short, and with controls escaped.
pub(crate) fn quoted(bytes: &[u8]) -> String {
    /// Enough to find the text in the file, and little enough to keep a message readable.
    const MAX_QUOTED_BYTES: usize = 40;

    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(MAX_QUOTED_BYTES)]);
    let ellipsis = if bytes.len() > MAX_QUOTED_BYTES { "..." } else { "" };
    format!("{shown:?}{ellipsis}")
}
