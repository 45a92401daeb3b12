//! Arithmetic that knows no entity: vectors, boxes, placements, arcs, conics and NURBS.
//!
//! `check` and `shape` share these primitives, so that they agree about the geometry of a file.
//! `check` runs on invalid data, so each function says what it needs of its arguments.

#![cfg_attr(
    not(feature = "shape"),
    allow(dead_code, reason = "each type is kept whole, and only `shape` calls some methods")
)]

mod angle;
mod arc;
mod basis;
mod bounds;
mod conic;
pub(crate) mod nurbs;
mod placement;
mod range;
mod spline;
mod vector;

pub(crate) use angle::sin_cos;
pub(crate) use arc::{ANGLE_ROUNDING, ArcAngles, UnitArc, circumcircle, is_full_turn};
pub(crate) use basis::Basis;
#[cfg(feature = "shape")]
pub(crate) use basis::BasisValues;
pub(crate) use bounds::Bounds;
#[cfg(feature = "shape")]
pub(crate) use conic::PrincipalAxes;
pub(crate) use conic::{Conic, ConicKind};
pub use placement::Placement;
pub(crate) use placement::direction;
#[cfg(feature = "shape")]
pub(crate) use range::lerp;
pub(crate) use range::{MIN_SPAN, fraction_of, stated_range, width};
pub(crate) use spline::Spline;
pub(crate) use vector::{Vec2, Vec3, Vec4};
