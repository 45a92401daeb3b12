//! Layouts: static descriptions of how Rust types lie in IGES records.
//!
//! A record is a directory entry and a flat list of parameters. Nothing in it says which integers
//! are counts or pointers, or where a list ends. serde does not say that either, so our derives
//! state it in constant data, which we call a layout. They emit no code that reads or writes.
//! `conversion.rs` explains the one thing that serde cannot do for us, which is to run an `into` or
//! a `from`.
//!
//! # An example
//!
//! ```text
//! #[derive(Serialize, Deserialize, IgesEntity)]
//! #[iges(entity = 5001)]
//! struct Rail {
//!     #[iges(count(n = points.len()))]
//!     height: f64,
//!     #[iges(len = n)]
//!     points: Vec<[f64; 2]>,
//!     #[iges(color)]
//!     paint: Color,
//! }
//! ```
//!
//! A rail with two points is the record `5001,2,1.5,0.,0.,4.,0.;`, and its color is in the
//! directory entry. In outline, the derive makes `Rail::iges_kind()` return this:
//!
//! ```text
//! Kind { name: "Rail", makeup: One(EntityLayout {
//!     entity_type: Some(5001), forms: [(0, 0)], form: Fixed(0),
//!     group: Group {
//!         fields: [
//!             Field { name: "height", layout: Real,
//!                     counts: [Count { name: "n", index: 0, formula: Len(1) }] },
//!             Field { name: "points", layout: List(Array(Real, 2)), length: Given(Count(0)) },
//!             Field { name: "paint", layout: Color, role: Color },
//!         ],
//!         order: [0, 1],
//!         is_scoped: true,
//!     },
//! })}
//! ```
//!
//! `Rail::IGES_LAYOUT` is just `Layout::Owned(Rail::iges_kind)`, because in the record of another
//! entity a rail is one pointer.
//!
//! # Terms
//!
//! | Term | Meaning |
//! |---|---|
//! | position | An index into a record's parameters. It starts at 0, after the type number; messages add 1. |
//! | width | The number of parameters that a value takes. |
//! | [`Layout`] | The description of one Rust type. |
//! | [`Kind`] | The entities that a Rust type accepts: one [`EntityLayout`] for a struct, or a choice for an enum. |
//! | [`Nature`] | Whether a struct's fields are parameters, the roles of a geometry, or members. |
//! | [`Group`] | The fields of a struct or variant. It has nothing to do with the Group entity (402). |
//! | [`Field`] | A layout with a [`Role`], which sends it to the parameters, the directory entry or a property. |
//! | [`Count`] | An integer that is in the record but not in the Rust value, such as `n` above. |
//! | [`LayoutRule`] | An integer expression from an attribute such as `count`, `len` or `when`. |
//! | [`Scope`] | The working memory for rules: the counts and field positions found so far in a record. |
//! | blank | What a missing value is written as: empty fields, or 0 for a pointer. |
//! | [`Plain`] | A type with no layout, which is flattened in the order that serde visits it. |
//! | [`Tail`] | The *trailing groups*: two counted lists of pointers, to associativities and to properties, that may follow any entity's own parameters. |
//! | [`Catalog`] | Finds the layout for a record's type and form. |
//! | [`GraphEdge`] | One pointer of a record, with what it means for its target. |
//! | [`Walker`] | Follows a layout through a record without building a Rust value, and calls a [`Visit`]. |
//!
//! # Who uses what
//!
//! - `ser` and `de` follow a layout in step with serde, and keep a scope for its rules.
//! - `claim` decides by layouts which field of a group or a model each entity belongs to.
//! - `ser` also walks the standard's layout over what a user's struct wrote, to compare the two.
//! - `model` builds its graph from the catalog's edges, and its edits walk records to find the
//!   pointers to renumber and the lengths to scale.
//! - `check` walks each record to report the parameters that do not fit.
//!
//! # Invariants
//!
//! - `Group::fields` is in the order that serde visits the fields, and `Group::order` is in the
//!   order of the file. Rules name fields by their index in the former.
//! - A rule that is needed for reading names only what comes earlier in the file. The derive checks
//!   that, so one pass over a record is enough.
//! - The encoder, the decoder and the walker must agree on the width of every value. The last two
//!   share `Scope::open_field`, `list_length` and `blank_width` for that reason.
//! - A record may end early, and its remaining fields are then empty (§2.2.3). So a position may
//!   lie past the end: use `Params::get`, and never index.
//! - No list length from a file is allocated or looped over before [`list_length`] has checked it.
//! - Nothing marks where the trailing groups start (§2.2.4.5). Without a layout, neither they nor
//!   any other pointer among the parameters can be found.
//! - The standard's layout decides what a record of a standard type means, whichever struct wrote
//!   it. The catalog is given those layouts, because `entities` is built on this module.
//!
//! Generated code names many of these types, so they are `pub`. They are no part of the public API.
#![allow(missing_docs)]

mod blank;
mod by_position;
mod catalog;
mod code;
mod containers;
mod conversion;
mod edges;
mod entity;
mod expr;
pub mod fields;
mod flat_value;
mod geometry;
mod group;
mod list;
mod map_key;
mod nature;
mod plain;
mod probe;
mod scope;
mod tail;
mod traits;
mod value;
mod walk;

pub(crate) use blank::blank_width;
pub(crate) use by_position::serialize_by_position;
pub(crate) use catalog::Catalog;
pub use code::{Code, Payload, Variant};
pub use conversion::{
    Conversion, ConversionFrom, ConversionInto, Incoming, Outgoing, UserError, fill_any,
};
pub(crate) use conversion::{Erased, Queue, Queued, Target};
pub(crate) use edges::{GraphEdge, Origin};
pub use entity::{EntityLayout, FormRule, Kind, KindFn, Makeup};
pub use expr::{Expr, LayoutRule, Operator};
pub use flat_value::FlatValue;
pub use geometry::{Codec, GeometryRole};
pub(crate) use geometry::{Geometry, Reading, RoleSet, RoleValue, Written};
pub use group::{Count, DefaultFn, Field, FieldDefault, Group, Length, Link, Role};
pub(crate) use list::{ResolvedLength, count_at, list_length, require_item};
pub(crate) use map_key::MapKey;
pub(crate) use nature::{Fit, ImportCache, Occurrence};
pub use nature::{Nature, ShapeImport};
pub(crate) use plain::{Alternative, CallLog, Reinterpretation};
pub use plain::{Plain, RoundTrip, RoundTripFn, RoundTripRequest};
pub use probe::{HasDefault, HasSerialize, NoDefault, NoSerialize, Probe};
pub(crate) use scope::{Scope, Slot, Suspended};
pub(crate) use tail::{Tail, TrailingGroup};
pub use traits::{IgesEntity, IgesModel, IgesParams};
pub use value::{KeyOrder, Layout};
pub(crate) use walk::{FieldContext, Locate, Visit, Walker, expected};

/// How deep the entities of a value may be nested. It keeps the recursion of `Serialize`, and of
/// the walk that runs conversions, within the stack.
pub(crate) const MAX_NESTING: usize = 256;
