//! The file formats of meshes.
