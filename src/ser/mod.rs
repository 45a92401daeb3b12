//! Turns serde values into records. serde walks the value, and the encoder follows its layout.
//!
//! # Design
//!
//! serde shows a serializer one field after another, but knows nothing of type numbers, counts or
//! directory entries. Our derives put those facts in a static [`Layout`]. A [`ValueSerializer`]
//! pairs each value with its layout, and a [`Compound`] steps through the layout's fields as serde
//! visits the struct's. They match by position, never by name.
//!
//! Both write through an [`Encoder`], which owns nothing. It borrows a [`Store`] of records, the
//! [`Catalog`] of their layouts, and an [`EncoderState`] with its buffers and caches. A `Model` or
//! a `Writer` owns those three, so the buffers are reused from one `add` to the next.
//!
//! A record's parameters are *cells*, each one value in eight bytes, and a *page* is a buffer of
//! them. A field's *role* says whether it is a parameter, a directory field or a property. The
//! table in [`crate::layout`] defines the other terms.
//!
//! # The path of one value
//!
//! ```text
//! #[derive(Serialize, IgesEntity)]
//! #[iges(entity = 110)]
//! struct Beam {
//!     start: [f64; 3],
//!     end: [f64; 3],
//!     #[iges(name)]  name: String,
//!     #[iges(color)] color: Color,
//! }
//!
//! iges::to_string(&beam)
//! ```
//!
//! 1. **Entry** (`io/write.rs`, `model/serializer.rs`). `to_string` reaches `WriteOptions::format`,
//!    which calls `to_model`. That makes an `iges::Serializer` with an empty model and the layout
//!    of `Beam`, and calls `beam.serialize`. The serializer passes serde's first call on to the
//!    `ValueSerializer` from [`Encoder::into_serializer`].
//! 2. **The record opens** (`value.rs`, `entity.rs`). serde calls `serialize_struct`. The layout is
//!    an entity's, so `Compound::entity` calls `Encoder::open_entity`, which pushes an
//!    `OpenRecord`. For a user's struct of a standard type it may also start an *outline*
//!    (`outline.rs`): a note of where its arrays lie, to be compared with the standard's fields.
//! 3. **Each field** (`compound.rs`, `field.rs`) goes through `Compound::part`. That gets the
//!    field's layout from `OpenRecords::begin_field`, serializes the value, and calls
//!    `Encoder::end_field`. Whatever its role, a value is first pushed as cells on the scratch
//!    page.
//!    - `start` and `end`: `serialize_tuple`, and then `serialize_f64` three times, by way of
//!      `Compound::item`. These are parameters, so their cells stay where they are.
//!    - `name`: `serialize_str` calls `push_str`. Then `end_field` calls `move_to_role`
//!      (`directory.rs`), which pops the cell into `OpenRecord::name`.
//!    - `color`: `serialize_newtype_struct` receives the whole `Color` through `record::handoff`.
//!      `push_color` (`color.rs`) pushes its code, or for an RGB value a negated pointer to a Color
//!      Definition (314), which it adds to the store if it is new. `move_to_role` pops that number
//!      into the directory entry.
//! 4. **The record closes** (`entity.rs`). serde calls `end`, which is `Compound::finish`.
//!    `OpenRecords::end_group` applies the rules for counts and lengths (`rules.rs`), of which a
//!    line has none. `Encoder::close_entity` then calls `store_record`, whose steps are:
//!    - `complete_directory` sets the type, the form and the status that the standard fixes.
//!    - `conform` (`conform.rs`) checks the six reals against the standard's layout of a line.
//!    - `write_tail` (`tail.rs`) has `attach_name` store a Name property (406 form 15) and set the
//!      label. It appends the trailing groups `0, 1, pointer` to the parameters.
//!    - `Store::allocate` copies the cells into the store, and `Store::push` gives the record its
//!      id.
//!    - `link_record` (`link.rs`) sets the status of the entities that the parameters point to. A
//!      line points to none, so it skips this step.
//! 5. **Text** (`text/write`). `Serializer::into_model` gives up the model, whose store now holds
//!    the color, the name and the line, in that order. `WriteOptions::format` hands the header and
//!    the store to `text::write::to_string`. There `write_fixed` calls `write_parameters` and
//!    `write_entry` for each record, to format its Parameter lines and its two Directory lines.
//!
//! `Model::add` and `Writer::add` start at [`Encoder::add`] and [`Encoder::add_and_release`]
//! instead of step 1. `Model::set` starts at [`Encoder::replace`].
//!
//! # Types that are not laid out as their entity
//!
//! These take the same path, with one more step.
//!
//! | Type | Step |
//! |---|---|
//! | `shape = circle` and the like | As the record closes, its cells are replaced by the standard's parameters (`geometry.rs`). |
//! | `shape = group`, a map, a list of lists | As the record or the file closes, its cells become groups (`assemble.rs`, `group.rs`). |
//! | `into = T` | serde does not visit it. The `T` that was made beforehand is written instead (`conversion.rs`). |
//! | `Shape` | It adds its own records (`shape.rs`). |
//!
//! # Invariants
//!
//! - **Open records form a stack.** An owned child opens while its parent is open, and both use one
//!   scratch page. When the child closes, its cells are replaced by one pointer to it. So a new
//!   child always precedes its parent in the store.
//! - **A failed change leaves every record as it was.** It runs inside [`Encoder::atomically`], and
//!   alters an earlier record only through `entry_mut` or `put`, which keep the undo log. Stored
//!   parameters are never overwritten, so to restore an entry is to restore its record. Only code
//!   that is building a new model, as `iges::Serializer` is, may do without `atomically`.
//! - **An error does not unwind the stack of open records.** `into_serializer` clears it before
//!   the next value.
//! - **The standard's layout says what a pointer means**, even where a user's struct wrote it. The
//!   user's layout decides only for a type and form that the standard lacks.
//! - **Use counts follow the pointers.** An edit that changes the pointers of a stored record,
//!   other than its back-pointers, goes through `uses.rs`.
//! - **Generic functions stay thin**, since they are compiled for every struct. Writing many small
//!   entities is the library's hottest path: a record of reals needs no allocation of its own and
//!   no hashing.

mod amend;
mod assemble;
mod choice;
mod color;
mod compare;
mod compound;
mod conform;
mod conversion;
mod defaults;
mod directory;
mod entity;
mod field;
mod geometry;
mod group;
mod layers;
mod link;
mod map;
mod matrix;
mod name;
mod old;
mod old_tree;
mod open;
mod outline;
mod pointer;
mod replace;
mod rules;
mod shape;
mod standalone;
mod state;
mod straddle;
mod streaming;
mod subfigure_names;
mod tail;
mod trailing;
mod undo;
mod uses;
mod value;

pub use compound::Compound;
pub use conversion::writes_as;
pub use defaults::{HasWrittenDefault, NoWrittenDefault, params_by, params_of};
use serde::Serialize;
#[cfg(feature = "shape")]
pub(crate) use shape::{Splice, SpliceTarget, Spliced};
pub(crate) use standalone::StandaloneEncoder;
#[cfg(feature = "shape")]
pub(crate) use state::StoreIndexes;
pub(crate) use state::{EncoderState, RefPolicy};
pub(crate) use value::ValueSerializer;

use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, IgesEntity, Layout};
use crate::record::Store;

/// Adds values to a store of records, and edits the records that are there.
///
/// Serializers hold it by value and [reborrow](Self::reborrow) it for each part. A
/// `&mut Encoder<'_>` would give them a second lifetime, which the associated types of
/// `iges::Serializer` have no room for.
pub(crate) struct Encoder<'a> {
    store: &'a mut Store,
    catalog: &'a mut Catalog,
    state: &'a mut EncoderState,
}

impl<'a> Encoder<'a> {
    /// `state` remembers ids in `store`, so the two must always be used together.
    #[inline]
    pub fn new(
        store: &'a mut Store,
        catalog: &'a mut Catalog,
        state: &'a mut EncoderState,
    ) -> Self {
        Self { store, catalog, state }
    }

    /// The same encoder, for a shorter time.
    #[inline]
    fn reborrow(&mut self) -> Encoder<'_> {
        Encoder { store: self.store, catalog: self.catalog, state: self.state }
    }

    /// A serializer for an outermost value of `layout`. It discards what an earlier one left open.
    #[inline]
    pub fn into_serializer(self, layout: &'static Layout) -> ValueSerializer<'a> {
        self.state.open.clear();
        ValueSerializer { encoder: self, layout }
    }

    /// Adds an entity with its children. On failure it changes nothing.
    pub fn add<T: IgesEntity + Serialize + ?Sized>(&mut self, value: &T) -> Result<EntityId> {
        self.atomically(|encoder| encoder.write_entity(value))
    }

    /// Writes an outermost entity, and returns its id. The caller takes it back if it fails.
    fn write_entity<T: IgesEntity + Serialize + ?Sized>(&mut self, value: &T) -> Result<EntityId> {
        value.iges_convert(&mut self.state.converted);
        self.reborrow().into_serializer(T::IGES_LAYOUT).write(value)?;
        self.state.open.last_entity.ok_or_else(layout_mismatch)
    }
}

/// The error for a `Serialize` impl that visits something other than what its layout describes.
#[cold]
fn layout_mismatch() -> Error {
    Error::invalid(
        "this value's `Serialize` does not follow its IGES layout; derive it, or mark the field `#[iges(plain)]`",
    )
}
