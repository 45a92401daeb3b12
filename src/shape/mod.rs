//! A small, neutral model of geometry, and its translation to and from entities.
//!
//! It is for exchange, not for modeling, so it has no Booleans or fillets.
//!
//! | To | Use |
//! |---|---|
//! | describe geometry | [`Curve`], [`Surface`] |
//! | fit it to points | [`Curve::interpolate`], [`Curve::approximate`], [`Surface::interpolate`] |
//! | make faces and solids | [`Profile`], [`Body::loft`], [`Body::from_mesh`], [`BodyBuilder`] |
//! | name, color and assemble | [`Shape`], [`Part`] |
//! | write | [`to_path`](crate::to_path), [`to_string`](crate::to_string), or [`ExportOptions`] |
//! | read | [`ImportOptions`], [`from_path`](crate::from_path), or [`from_str`](crate::from_str) |
//! | join loose faces into solids | [`SewOptions`] |
//! | measure | [`Shape::measure`], [`Shape::bounds`], [`Shape::leaves`] |
//! | make triangles, with the feature `mesh` | `MeshOptions` |
//! | draw | [`DrawOptions`] |
//!
//! ```
//! use iges::Color;
//! use iges::shape::{Curve, Profile, Shape};
//!
//! let circle = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 10.0)?;
//! let rod = Shape::from(Profile::new(circle).extrude([0.0, 0.0, 30.0])?);
//! let text = iges::to_string(&rod.with_name("rod").with_color(Color::Blue))?;
//! assert!(text.contains("3Hrod"));
//! # Ok::<(), iges::Error>(())
//! ```

mod body;
mod build;
mod curve;
mod export;
mod extent;
mod heal;
mod import;
mod measure;
#[cfg(feature = "mesh")]
mod mesh;
mod numeric;
mod nurbs;
mod nurbs_entity;
mod picture;
mod require;
mod serialize;
mod surface;
mod tree;

pub use body::{Body, Edge, EdgeId, EdgeUse, Face, FaceId, Solid, VertexId};
pub use build::{BodyBuilder, FaceBuilder, Profile, Trim};
pub use curve::{Curve, CurveKind};
pub use export::{ExportOptions, Mode, Resolution};
pub use heal::{OpenEdge, RemovalReason, RemovedFace, SewOptions, Sewing, TrimPreference};
pub use import::{Import, ImportNote, ImportNoteKind, ImportOptions};
pub use measure::Measures;
#[cfg(feature = "mesh")]
pub use mesh::{
    Mesh, MeshFace, MeshImport, MeshNote, MeshNoteKind, MeshOptions, SkippedFace, WrittenMesh,
};
pub use nurbs::{NurbsCurve, NurbsSurface};
#[cfg(feature = "mesh")]
pub use picture::ShadedPicture;
pub use picture::{DrawOptions, Picture, Viewpoint};
pub use serialize::ShapeWithOptions;
pub use surface::{Surface, SurfaceKind};
pub use tree::{Attributes, Content, Leaf, Leaves, Part, Shape};
