//! Strict construction: from curves and surfaces to a [`Body`](super::Body), or to an error.
//!
//! What the caller leaves out is worked out: directions, parameter curves, seams, poles, shells
//! and voids. What is wrong is refused, with the place and the size of the defect. Nothing here
//! repairs anything.
//!
//! The work is written as *steps* and *drivers*. A step computes something, and hands back any
//! defect that could be put up with as a value, such as a [`gap::Gap`]. A driver is a short
//! function that calls the steps in order and judges those defects. The drivers here refuse them
//! all:
//!
//! | From, to | Driver | Steps |
//! |---|---|---|
//! | trims, a loop | `BodyBuilder::build_loop` in [`loops`] | [`pieces`], [`poles`], [`parameter_loop`], [`winding`] |
//! | loops, a face | `BodyBuilder::build_face` in [`face`] | [`face`], [`band`] |
//! | faces, a body | `into_sheet` and `into_solid` in [`builder`] | [`join`], [`seam`], [`shell`], [`solids`] |
//!
//! The steps are visible throughout `shape`, so that other drivers can be made of them.
//!
//! [`polygons`], [`coplanar`], [`profile`], [`loft`] and [`sweep`] only describe faces to a
//! [`BodyBuilder`]. Any new way to make a solid should do the same, and so get its topology and its
//! checks from the builder.

pub(super) mod band;
mod builder;
mod contact;
mod coplanar;
pub(super) mod face;
pub(super) mod gap;
mod join;
mod loft;
pub(super) mod loops;
mod merge;
pub(super) mod nesting;
pub(super) mod parameter_loop;
pub(super) mod pieces;
mod plane;
pub(super) mod poles;
mod polygons;
mod profile;
mod seam;
pub(super) mod shell;
pub(super) mod solids;
mod sweep;
mod trim;
pub(super) mod winding;

pub use builder::BodyBuilder;
pub use profile::Profile;
pub(super) use trim::OuterLoop;
pub use trim::{FaceBuilder, Trim};
