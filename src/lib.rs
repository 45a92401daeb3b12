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
//! #[iges(shape = line)]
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
//! | To | Use |
//! |---|---|
//! | describe [your own types](guide::types) | [`IgesEntity`](macro@IgesEntity), [`IgesParams`](macro@IgesParams), [`IgesModel`](macro@IgesModel) |
//! | read and write | [`from_path`], [`to_path`], [`from_str`], [`to_string`] and the like; [`ReadOptions`], [`WriteOptions`] |
//! | work on any file | [`Model`], and the standard's own [`entities`] |
//! | find what is wrong with one | [`check`](fn@check) |
//! | build, import, sew, measure, mesh or draw solids | the module `shape` |
//! | stream a large file | [`Reader`], [`Writer`] |
//!
//! The [`guide`] is the manual. If IGES is new to you, start with [`guide::concepts`], and then the
//! [`guide::tutorial`].
//!
//! # Features
//!
//! | Feature | Effect |
//! |---|---|
//! | `shape` (default) | The module `shape`: curves, surfaces, solids and assemblies |
//! | `mesh` | In `shape`: triangle meshes, STL, OBJ and glTF, and shaded pictures |
//! | `encoding` | Legacy text encodings, such as GBK; see [`Encoding`] |
//! | `parallel` | Parses, formats and meshes large models on all cores |
//! | `zmij` | Formats reals faster, to the same text |

// The standard entities use the derives, which name this crate from outside.
extern crate self as iges;

// Each module uses only those before it.
mod error;

mod math;

mod record;

mod text;

mod layout;

mod claim;

mod de;
mod ser;

pub mod entities;

mod codec;

mod model;

pub mod check;

#[cfg(feature = "shape")]
pub mod shape;

mod io;

#[cfg(doc)]
pub mod guide;

pub use check::run::check;
#[doc(inline)]
pub use entities::Entity;
pub use error::{EntityId, Error, ErrorKind, Result, Warning, WarningKind};
/// Describes a type as geometry, a group or one entity, or an enum as a choice of those.
///
/// Derive `Serialize` or `Deserialize` as well; the type's form in other serde formats does not
/// change. With `shape`, each field plays a role, and the writer works out the entity. With `into`
/// and `from`, your own conversions do. [Your own types](crate::guide::types) describes both.
///
/// ```
/// #[derive(serde::Serialize, serde::Deserialize, iges::IgesEntity)]
/// #[iges(shape = circle)]
/// struct Hole {
///     center: [f64; 3],
///     #[iges(role = normal)]
///     axis: [f64; 3],
///     diameter: f64,
/// }
///
/// let hole = Hole { center: [4.0, 0.0, 2.0], axis: [0.0, 1.0, 0.0], diameter: 8.5 };
/// let holes: Vec<Hole> = iges::from_str(&iges::to_string(&hole)?)?;
/// assert_eq!((holes[0].axis, holes[0].diameter), ([0.0, 1.0, 0.0], 8.5));
/// # Ok::<(), iges::Error>(())
/// ```
///
/// With `entity`, a struct's fields are the entity's parameters, in order, unless an attribute
/// sends one elsewhere. An enum with no conversion holds one entity in each variant.
///
/// ```
/// use iges::IgesEntity;
/// use serde::{Deserialize, Serialize};
///
/// #[derive(Serialize, Deserialize, IgesEntity)]
/// #[iges(entity = 106, form = 11)]
/// struct Outline {
///     #[iges(count(kind = 1, n = corners.len()))]
///     z: f64,
///     #[iges(len = n)]
///     corners: Vec<[f64; 2]>,
///     #[iges(level)]
///     layer: u32,
/// }
///
/// let outline = Outline { z: 5.0, corners: vec![[0.0, 0.0], [2.0, 1.5]], layer: 3 };
/// assert!(iges::to_string(&outline)?.contains("106,1,2,5.,0.,0.,2.,1.5;"));
/// # Ok::<(), iges::Error>(())
/// ```
///
/// | Attribute | Meaning |
/// |---|---|
/// | `shape = circle` | On the struct: `point`, `line`, `polyline`, `circle`, `arc`, `nurbs_curve`, `nurbs_surface` or `group`. |
/// | `role = normal` | The field's role in a `shape`, if that is not its name. |
/// | `into = T`, `from = T` | On the type: it is converted to or from `T`, an entity or a `Shape`. |
/// | `entity = 110`, `form = 1` | On the struct: its type and form. The form defaults to 0. |
/// | `forms = 0..=5` | On the struct: the field marked `form` chooses the form. |
/// | `index = 2` | The field's place among the parameter fields, from 1. |
/// | `count(n = items.len())` | A derived integer just before this field. |
/// | `len = n + 1` | This list has no count of its own. |
/// | `when = form == 1` | The field is present only then. |
/// | `default = 1.0` | The value of an empty field. |
/// | `color`, `level`, `label`, `transform`, `directory` | The field goes to the directory entry. |
/// | `name` | The field becomes a Name property, and the label where it fits. |
/// | `property` | The field is a property entity (406) that this one lists. |
/// | `skip` | Not in the file; `Default` on reading. |
/// | `plain` | Any other serde type, flattened as it serializes. |
///
/// The [derive reference](crate::guide::derive) has the rest.
///
pub use iges_derive::IgesEntity;
/// Describes a struct as a whole file.
///
/// Its fields are an optional [`Header`], and entities, shapes, lists, maps or other models. A
/// field marked `#[iges(level = 3)]` is written on that level and read from it, and one marked
/// `#[iges(skip)]` is not in the file. Without a header, lengths are in millimeters.
///
/// The manual says what each field reads, for [types with a `shape`, maps and
/// conversions](crate::guide::types#what-a-read-finds) and for [structs with
/// `entity`](crate::guide::derive#typed-reading).
///
/// ```
/// use iges::entities::Point;
/// use iges::{Header, IgesModel, Unit};
/// use serde::{Deserialize, Serialize};
///
/// #[derive(Serialize, Deserialize, IgesModel)]
/// struct Survey {
///     header: Header,
///     #[iges(level = 1)]
///     planned: Vec<Point>,
///     #[iges(level = 2)]
///     measured: Vec<Point>,
/// }
///
/// let header = Header::new("site", Unit::Meter);
/// let survey = Survey { header, planned: vec![], measured: vec![Point::new([1.0, 2.0, 0.0])] };
/// let back: Survey = iges::from_str(&iges::to_string(&survey)?)?;
/// assert_eq!((back.planned.len(), back.measured.len()), (0, 1));
/// # Ok::<(), iges::Error>(())
/// ```
///
pub use iges_derive::IgesModel;
/// Describes a struct as a group of parameters, or an enum as an integer code.
///
/// A struct's fields are written in place, and take the attributes of an
/// [entity's](macro@IgesEntity) parameters. An enum is written as its discriminant, which every
/// variant must state. A struct of two or three reals can also be a point in a type with a `shape`.
///
/// ```
/// use iges::{IgesEntity, IgesParams};
/// use serde::{Deserialize, Serialize};
///
/// #[derive(Serialize, Deserialize, IgesParams)]
/// struct Vec3 {
///     x: f64,
///     y: f64,
///     z: f64,
/// }
///
/// #[derive(Serialize, Deserialize, IgesParams)]
/// enum Process {
///     Spot = 21,
///     Laser = 52,
/// }
///
/// #[derive(Serialize, Deserialize, IgesEntity)]
/// #[iges(entity = 5001)]
/// struct Weld(Vec3, Process);
///
/// let weld = Weld(Vec3 { x: 1.0, y: 2.0, z: 0.5 }, Process::Laser);
/// assert!(iges::to_string(&weld)?.contains("5001,1.,2.,0.5,52;"));
/// # Ok::<(), iges::Error>(())
/// ```
///
pub use iges_derive::IgesParams;
pub use io::{
    ReadOptions, Reader, WriteOptions, Writer, from_path, from_reader, from_slice, from_str,
    to_path, to_string, to_vec, to_writer,
};
pub use layout::{IgesEntity, IgesModel, IgesParams, Link};
pub use math::Placement;
pub use model::{
    Deserializer, Graph, Iter, Model, Pointer, PointerPlace, Selection, Serializer, from_model,
    to_model,
};
pub use record::{
    CodeOrEntity, Color, Date, Directory, DraftingStandard, Encoding, Header, Hierarchy, Param,
    Record, Ref, Rgb, Shared, Subordinate, Text, Unit, Usage, Version,
};
pub use text::Progress;
pub use text::write::LineEnding;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

/// What the derives' output and the command need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use serde::Serialize;
    pub use serde::de::DeserializeOwned;

    pub use crate::de::{HasRoundTrip, NoRoundTrip, reads_from};
    pub use crate::io::replace_file;
    pub use crate::layout::{
        Code, Conversion, Count, EntityLayout, Expr, Field, FieldDefault, FormRule, GeometryRole,
        Group, HasDefault, HasSerialize, Incoming, Kind, Layout, LayoutRule, Length, Link, Makeup,
        NoDefault, NoSerialize, Operator, Outgoing, Payload, Plain, Probe, Role, UserError,
        Variant, fields, fill_any,
    };
    pub use crate::ser::{HasWrittenDefault, NoWrittenDefault, params_by, params_of, writes_as};

    /// The layout of each kind of `shape`.
    pub mod shapes {
        pub use crate::codec::{
            ARC, CIRCLE, GROUP, LINE, NURBS_CURVE, NURBS_SURFACE, POINT, POLYLINE,
        };
    }
}
