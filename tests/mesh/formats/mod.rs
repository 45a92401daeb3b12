//! Mesh files, out and in.

mod gltf;
mod parsing;
mod solids;
mod support;
mod writing;
