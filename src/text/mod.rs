//! Bytes to records and back. Nothing here knows any entity's layout.

mod parallel;
mod progress;
pub(crate) mod read;
pub(crate) mod write;

pub use progress::Progress;
pub(crate) use progress::{Meter, Observer};

/// Columns in a line.
const LINE: usize = 80;
/// Columns before the section letter.
const PAYLOAD: usize = 72;
/// Columns of a parameter line that hold parameters.
const DATA: usize = 64;
/// Columns in a directory field.
const FIELD: usize = 8;

/// Its parameters are arbitrary, so even the first is kept as data.
const NULL_TYPE: i32 = 0;
/// Its parameters are statements, each closed by the record delimiter.
const MACRO_TYPE: i32 = 306;
