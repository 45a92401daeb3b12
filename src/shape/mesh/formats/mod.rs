//! The file formats of meshes.

mod rounding;
mod write_stl;

pub use rounding::WrittenMesh;

/// The size of the buffer in front of a user's writer, in bytes.
const BUFFER_SIZE: usize = 1 << 16;
