//! Triangle meshes of shapes, and their file formats.
//!
//! # Design
//!
//! Each edge is sampled once, in space, and every face that uses it takes those same points. A face
//! may add points only inside itself. So the mesh of a solid is watertight by construction, however
//! wide the gaps between its surfaces are.
//!
//! | Step | File |
//! |---|---|
//! | Find the bodies and curves, each once, and refuse a mesh that would be too large | [`assembly`], [`limit`] |
//! | Measure how much each edge and each surface bends | [`survey`], [`ruler`], [`fineness`] |
//! | Sample the edges | [`polyline`] |
//! | Mesh the faces. One that needs a finer edge asks for *cuts*, and is meshed again. | [`body`], [`face`] |
//! | Mesh a thin solid again, if it has lost too much of its volume | [`volume`] |
//! | Hold the result, and lay it out as arrays | [`result`], [`arrays`] |
//!
//! The measure of bending is the *step*: as much of a curve as one side of a triangle may span,
//! given the deflection and the angle. An edge is cut into equal steps, and a face is triangulated
//! in a plane whose unit is one step.

mod arrays;
mod assembly;
mod body;
mod face;
mod fineness;
mod formats;
mod jobs;
mod limit;
mod options;
mod polyline;
mod result;
mod ruler;
mod survey;
mod volume;

pub use arrays::MeshFace;
pub(super) use arrays::Placer;
pub(super) use body::BodyMesh;
pub(super) use face::FaceMesh;
pub use formats::{MeshImport, MeshNote, MeshNoteKind, WrittenMesh};
pub use options::MeshOptions;
pub use result::{Mesh, SkippedFace};
