//! Arithmetic that knows no entity: vectors, placements and B-spline bases.

mod angle;
mod arc;
mod array;
mod basis;
mod bounds;
mod placement;
mod vector;

pub(crate) use angle::sin_cos;
pub(crate) use arc::{UnitArc, is_full_turn};
pub(crate) use array::{Vector, cross, difference, dot, length, unit};
pub(crate) use basis::{Basis, BasisValues};
pub(crate) use bounds::Bounds;
pub use placement::Placement;
#[cfg(feature = "shape")]
pub(crate) use placement::direction;
pub(crate) use vector::{Vec2, Vec3, Vec4};
