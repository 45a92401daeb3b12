//! Arithmetic that knows no entity: vectors, placements and B-spline bases.

mod angle;
mod arc;
mod basis;
mod placement;
mod vector;

pub(crate) use angle::sin_cos;
pub(crate) use arc::{UnitArc, is_full_turn};
pub(crate) use basis::Basis;
pub use placement::Placement;
#[cfg(feature = "shape")]
pub(crate) use placement::direction;
pub(crate) use vector::{Vector, cross, difference, dot, length, unit};
