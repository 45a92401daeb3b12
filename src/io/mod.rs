//! Reading and writing files: the free functions, their options, and streaming.

mod atomic;
mod read;
mod reader;
mod write;
mod writer;

pub use atomic::replace_file;
pub use read::{ReadOptions, from_path, from_reader, from_slice, from_str};
pub use reader::Reader;
pub use write::{WriteOptions, to_path, to_string, to_vec, to_writer};
pub use writer::Writer;

use std::io;
use std::path::Path;

use crate::entities::Entity;
use crate::error::Error;
use crate::layout::{Catalog, IgesEntity};

/// Converts an I/O error to one that names its file.
fn with_path(error: io::Error, path: &Path) -> Error {
    Error::from(error).reworded(|cause| format!("{}: {cause}", path.display()))
}

/// Adds the standard's name for the entity in an error, where there is no model to ask.
fn with_type_name(error: Error) -> Error {
    Catalog::new(Entity::iges_kind).with_type_name(error)
}
