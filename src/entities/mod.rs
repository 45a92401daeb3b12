//! Every entity of IGES 5.3, as a plain struct.
//!
//! Lengths are in the file's unit, and angles in radians unless a name says otherwise. Counts are
//! never stored; a list knows its length. A pointer is a [`Ref`](crate::Ref) into a
//! [`Model`](crate::Model), and `.into()` widens one, say from a [`Line`] to a [`Curve`].
//! Coordinates are in the entity's own space: apply its `transform`, and then its parent's.
//!
//! ```
//! use iges::entities::{CircularArc, Entity};
//!
//! let model = iges::to_model(&CircularArc::circle([0.0; 3], 5.0)?)?;
//! for item in model.iter::<Entity>() {
//!     if let (id, Entity::CircularArc(arc)) = item? {
//!         println!("{id} has the radius {}", arc.radius());
//!     }
//! }
//! # Ok::<(), iges::Error>(())
//! ```
//!
//! These structs use the same derives as your own types, and nothing else.

mod analytic;
mod attributes;
mod brep;
mod choices;
mod construct;
mod csg;
mod curves;
mod definitions;
mod dimensions;
mod drafting;
mod electrical;
mod fem;
mod groups;
mod instances;
mod networks;
mod notes;
mod nurbs;
mod properties;
mod surfaces;
mod views;

pub use analytic::*;
pub use attributes::*;
pub use brep::*;
pub use choices::*;
pub(crate) use construct::{require, require_finite};
pub use csg::*;
pub use curves::*;
pub use definitions::*;
pub use dimensions::*;
pub use drafting::*;
pub use electrical::*;
pub use fem::*;
pub use groups::*;
pub use instances::*;
pub use networks::*;
pub use notes::*;
pub use properties::*;
pub use surfaces::*;
pub use views::*;
