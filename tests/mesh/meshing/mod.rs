//! From shapes to triangles.

mod assemblies;
mod faces;
mod limits;
mod solids;
mod support;
