//! The ways in and out: free functions, their options, and streaming.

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

use crate::error::Error;

/// An I/O error that names its file.
fn about(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::from(error).reworded(|cause| format!("{}: {cause}", path.display()))
}
