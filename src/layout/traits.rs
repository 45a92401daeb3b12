//! The three traits that the derives implement, and their impls for scalars and this crate's types.

use std::any::Any;
use std::marker::PhantomData;

use super::{EntityLayout, Field, Group, Incoming, Kind, Layout, Length, Makeup, Outgoing, Role};
use crate::math::Placement;
use crate::record::{Color, Header, Param, Record, Ref, Text};

/// A type that can be a field of an entity. Derive it; it cannot be implemented by hand.
///
/// See the [derive](macro@crate::IgesParams) for what it is written as.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a field of an IGES entity",
    label = "not an IGES parameter",
    note = "derive `IgesParams` or `IgesEntity` on it, or mark the field `#[iges(plain)]` or `#[iges(skip)]`"
)]
pub trait IgesParams {
    /// How a field of this type lies in a record.
    #[doc(hidden)]
    const IGES_LAYOUT: &'static Layout;

    /// Runs each `into` in the value, before it is written.
    #[doc(hidden)]
    #[inline]
    fn iges_convert(&self, _values: &mut Outgoing) {}

    /// Puts the result of each `from` in its place, after the value is read.
    #[doc(hidden)]
    #[inline]
    fn iges_fill(&mut self, _values: &mut Incoming) {}
}

/// A type that is written as one entity. Derive it; it cannot be implemented by hand.
///
/// See the [derive](macro@crate::IgesEntity) for its attributes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an IGES entity",
    note = "derive `IgesEntity` on it"
)]
pub trait IgesEntity: IgesParams + IgesModel {
    /// The entities that this type accepts, with their layouts.
    #[doc(hidden)]
    fn iges_kind() -> &'static Kind;

    /// The same as `iges_kind().accepts(..)`. For a struct it is a few comparisons, which inline
    /// into the code that selects an enum's variant.
    #[doc(hidden)]
    fn iges_accepts(entity_type: i32, form: i32) -> bool;

    /// Calls `iges_convert`. An enum goes through this, so that a wrong variant is still one error.
    #[doc(hidden)]
    #[inline]
    fn iges_convert_entity(&self, values: &mut Outgoing) {
        self.iges_convert(values);
    }

    /// Calls `iges_fill`, likewise.
    #[doc(hidden)]
    #[inline]
    fn iges_fill_entity(&mut self, values: &mut Incoming) {
        self.iges_fill(values);
    }
}

/// A type that is written as a whole file. Derive it; it cannot be implemented by hand.
///
/// A [`Model`](crate::Model) is one. So is an entity, any list, map or tuple of such types, and a
/// tuple that starts with a [`Header`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an IGES file, or a part of one",
    note = "use a `Header`, an entity, a `Shape`, or a list or map of them; derive `IgesModel` on a struct of those; or mark the field `#[iges(skip)]`"
)]
pub trait IgesModel {
    /// The layout of the file, as if it were one record that points to its entities.
    #[doc(hidden)]
    const IGES_FILE: &'static Layout;

    /// As `IgesParams::iges_convert`. A type may derive both traits, so the names differ.
    #[doc(hidden)]
    #[inline]
    fn iges_convert_file(&self, _values: &mut Outgoing) {}

    /// As `IgesParams::iges_fill`.
    #[doc(hidden)]
    #[inline]
    fn iges_fill_file(&mut self, _values: &mut Incoming) {}

    /// Returns `self` if it is a `Model`, which can be written without going through serde.
    #[doc(hidden)]
    fn iges_as_records(&self) -> Option<&dyn Any> {
        None
    }

    /// If `Self` is `Model`, takes it out of `records`, an `Option<Model>`, so that it is not
    /// copied.
    #[doc(hidden)]
    fn iges_from_records(_records: &mut dyn Any) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }
}

/// Gives each listed type the layout before its colon.
macro_rules! scalars {
    ($($layout:ident: $($type:ty),*;)*) => {$($(
        impl IgesParams for $type {
            const IGES_LAYOUT: &'static Layout = &Layout::$layout;
        }
    )*)*};
}

scalars! {
    Unit: ();
    Bool: bool;
    Integer: i8, i16, i32, i64, isize, u8, u16, u32, u64, usize;
    Real: f32, f64;
    String: str, String, char;
    Text: Text;
    Param: Param;
    Color: Color;
}

impl<T: ?Sized> IgesParams for PhantomData<T> {
    const IGES_LAYOUT: &'static Layout = &Layout::Unit;
}

/// Its rows, in the order of a Transformation Matrix (124).
impl IgesParams for Placement {
    const IGES_LAYOUT: &'static Layout = <[[f64; 4]; 3]>::IGES_LAYOUT;
}

impl<T: IgesEntity> IgesParams for Ref<T> {
    const IGES_LAYOUT: &'static Layout = &Layout::Ref(T::iges_kind);
}

impl IgesModel for Header {
    const IGES_FILE: &'static Layout = &Layout::Header;
}

impl IgesParams for Record {
    const IGES_LAYOUT: &'static Layout = &Layout::Owned(Self::iges_kind);
}

impl IgesModel for Record {
    const IGES_FILE: &'static Layout = Self::IGES_LAYOUT;
}

// A `Record` accepts any entity: it is a directory entry, all the parameters, and the comment.
impl IgesEntity for Record {
    fn iges_kind() -> &'static Kind {
        const FIELDS: &[Field] = &[
            Field {
                name: "directory",
                layout: &Layout::Directory,
                role: Role::Directory,
                ..Field::BASE
            },
            Field {
                name: "params",
                layout: &Layout::List(&Layout::Param),
                length: Length::Rest,
                ..Field::BASE
            },
            Field { name: "comment", layout: &Layout::Text, role: Role::Comment, ..Field::BASE },
        ];
        const PARAMS_INDEX: usize = 1;
        const LAYOUT: &EntityLayout = &EntityLayout {
            name: "Record",
            group: &Group::new(FIELDS, &[PARAMS_INDEX], true),
            ..EntityLayout::BASE
        };
        const { &Kind { name: "Record", makeup: Makeup::One(LAYOUT), fill: None } }
    }

    fn iges_accepts(_: i32, _: i32) -> bool {
        true
    }
}
