//! Turns the bytes of a file into records, and records into bytes.
//!
//! This is the only layer that sees a line or a column. It knows no entity's layout, and treats
//! only two entity types specially. [`read`] and [`write`](mod@write) each start with a design
//! note, and [`columns`] shows the anatomy of a line.

mod bytes;
mod columns;
mod parallel;
mod progress;
pub(crate) mod read;
pub(crate) mod write;

pub use progress::Progress;
pub(crate) use progress::{Meter, Observer};

/// The Null entity (§4.2). Its parameters are arbitrary, so its record need not start with its
/// type number, and whatever does stand first is kept as a parameter.
const NULL_TYPE: i32 = 0;

/// The Macro Definition entity. Its parameters are statements, each of which ends with the record
/// delimiter, so its record does not end at the first one.
const MACRO_TYPE: i32 = 306;
