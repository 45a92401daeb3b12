//! IGES as a serde data format.
//!
//! Derive [`IgesEntity`](macro@IgesEntity) on your own types, and [`to_string`] writes exact
//! 80-column IGES 5.3, with its sequence numbers, pointers and back-pointers worked out.
//!
//! ```
//! use iges::{Color, Header, IgesEntity, IgesModel, Unit};
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Serialize, Deserialize, IgesEntity)]
//! #[iges(entity = 110)]
//! struct Beam {
//!     start: [f64; 3],
//!     end: [f64; 3],
//!     #[iges(name)]
//!     mark: String,
//!     #[iges(color)]
//!     paint: Color,
//! }
//!
//! #[derive(Serialize, Deserialize, IgesModel)]
//! struct Frame {
//!     header: Header,
//!     beams: Vec<Beam>,
//! }
//!
//! let beam = Beam { start: [0.0; 3], end: [0.0, 0.0, 3e3], mark: "C1".into(), paint: Color::Red };
//! let frame = Frame { header: Header::new("frame", Unit::Millimeter), beams: vec![beam] };
//!
//! let text = iges::to_string(&frame)?;
//! let back: Frame = iges::from_str(&text)?;
//! assert_eq!(back.beams[0].mark, "C1");
//! # Ok::<(), iges::Error>(())
//! ```
//!
//! To work on any file, read it into a [`Model`], and use the standard's own [`entities`].

// The standard entities use the derives, which name this crate from outside.
extern crate self as iges;

// Each module uses only those before it.
mod error;

mod record;

mod text;

mod layout;

mod de;
mod ser;

pub mod entities;

mod model;

mod io;

#[doc(inline)]
pub use entities::Entity;
pub use error::{EntityId, Error, ErrorKind, Result, Warning, WarningKind};
pub use iges_derive::{IgesEntity, IgesModel, IgesParams};
pub use io::{
    ReadOptions, WriteOptions, from_path, from_reader, from_slice, from_str, to_path, to_string,
    to_vec, to_writer,
};
pub use layout::{IgesEntity, IgesModel, IgesParams};
pub use model::{Dependency, Deserializer, Iter, Model, Pointer, PointerPlace, Serializer};
pub use record::{
    CodeOrEntity, Color, Date, Directory, DraftingStandard, Encoding, Header, Hierarchy, Param,
    Record, Ref, Rgb, Shared, Subordinate, Text, Unit, Usage, Version,
};
pub use text::Progress;
pub use text::write::LineEnding;

/// What the derives' output and the command need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use serde::Serialize;

    pub use crate::io::replace_file;
    pub use crate::layout::{
        Code, Count, EntityLayout, Expr, Field, FieldDefault, FormRule, Group, HasDefault, Kind,
        Layout, Length, Link, NoDefault, Operator, Payload, Probe, Role, Rule, Shape, Variant,
        fields,
    };
    pub use crate::ser::{HasWrittenDefault, NoWrittenDefault, params_by, params_of};
}
