//! Meshes, their file formats, and shaded pictures.

mod formats;
mod meshing;
mod shading;
