//! The three traits that the derives implement, and their impls for Rust's types and this crate's.

use std::any::Any;
use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use super::{EntityLayout, Field, Group, Kind, Layout, Length, Makeup, Role};
use crate::record::{Color, Header, Param, Record, Ref, Shared, Text};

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
}

/// A type that is written as one entity. Derive it; it cannot be implemented by hand.
///
/// See the [derive](macro@crate::IgesEntity) for its attributes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an IGES entity",
    note = "derive `IgesEntity` on it; shapes are no entities, so join them into one with `Shape::group`"
)]
pub trait IgesEntity: IgesParams {
    /// The entities that this type accepts, with their layouts.
    #[doc(hidden)]
    fn iges_kind() -> &'static Kind;

    /// The same as `iges_kind().accepts(..)`. For a struct it is a few comparisons, which inline
    /// into the code that selects an enum's variant.
    #[doc(hidden)]
    fn iges_accepts(entity_type: i32, form: i32) -> bool;
}

/// A type that is written as a whole file. Derive it; it cannot be implemented by hand.
///
/// A [`Model`](crate::Model) is one. So is an entity, a list or tuple of entities, and a tuple
/// that starts with a [`Header`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an IGES file, or a part of one",
    note = "use a `Header`, an entity, a list of entities or one `Shape`; derive `IgesModel` on a struct of those; or mark the field `#[iges(skip)]`"
)]
pub trait IgesModel {
    /// The layout of the file, as if it were one record that points to its entities.
    #[doc(hidden)]
    const IGES_FILE: &'static Layout;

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

/// A reference or smart pointer has the traits and the layout of what it points to.
macro_rules! wrappers {
    ($($wrapper:ty $(: $bound:path)?),*) => {$(
        impl<T: IgesParams + ?Sized $(+ $bound)?> IgesParams for $wrapper {
            const IGES_LAYOUT: &'static Layout = T::IGES_LAYOUT;
        }

        impl<T: IgesEntity + ?Sized $(+ $bound)?> IgesEntity for $wrapper {
            fn iges_kind() -> &'static Kind {
                T::iges_kind()
            }

            #[inline]
            fn iges_accepts(entity_type: i32, form: i32) -> bool {
                T::iges_accepts(entity_type, form)
            }
        }

        impl<T: IgesModel + ?Sized $(+ $bound)?> IgesModel for $wrapper {
            const IGES_FILE: &'static Layout = T::IGES_FILE;

            fn iges_as_records(&self) -> Option<&dyn Any> {
                (**self).iges_as_records()
            }
        }
    )*};
}

wrappers!(&T, &mut T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T>: ToOwned);

macro_rules! lists {
    ($($list:ty),*) => {$(
        impl<T: IgesParams> IgesParams for $list {
            const IGES_LAYOUT: &'static Layout = &Layout::List(T::IGES_LAYOUT);
        }

        impl<T: IgesEntity> IgesModel for $list {
            const IGES_FILE: &'static Layout = &Layout::List(T::IGES_LAYOUT);
        }
    )*};
}

lists!([T], Vec<T>, VecDeque<T>, BTreeSet<T>);

impl<T: IgesParams, const N: usize> IgesParams for [T; N] {
    const IGES_LAYOUT: &'static Layout = &Layout::Array(T::IGES_LAYOUT, N);
}

impl<T: IgesEntity, const N: usize> IgesModel for [T; N] {
    const IGES_FILE: &'static Layout = &Layout::Array(T::IGES_LAYOUT, N);
}

impl<T: IgesParams> IgesParams for Option<T> {
    const IGES_LAYOUT: &'static Layout = &Layout::Option(T::IGES_LAYOUT);
}

impl<T: IgesModel> IgesModel for Option<T> {
    const IGES_FILE: &'static Layout = &Layout::Option(T::IGES_FILE);
}

/// Implements the traits for a tuple of all the listed type parameters, and for each shorter one.
macro_rules! tuples {
    () => {};
    ($first:ident $($item:ident)*) => {
        impl<$first: IgesParams, $($item: IgesParams),*> IgesParams for ($first, $($item),*) {
            const IGES_LAYOUT: &'static Layout = &Layout::Tuple(&[$first::IGES_LAYOUT, $($item::IGES_LAYOUT),*]);
        }

        impl<$first: IgesModel, $($item: IgesModel),*> IgesModel for ($first, $($item),*) {
            const IGES_FILE: &'static Layout = &Layout::Tuple(&[$first::IGES_FILE, $($item::IGES_FILE),*]);
        }

        tuples!($($item)*);
    };
}

tuples!(A B C D E F G H I J K L);

impl<T: IgesEntity> IgesParams for Ref<T> {
    const IGES_LAYOUT: &'static Layout = &Layout::Ref(T::iges_kind);
}

impl<T: IgesEntity> IgesParams for Shared<T> {
    const IGES_LAYOUT: &'static Layout = &Layout::Shared(T::IGES_LAYOUT);
}

impl<T: IgesEntity> IgesEntity for Shared<T> {
    fn iges_kind() -> &'static Kind {
        T::iges_kind()
    }

    fn iges_accepts(entity_type: i32, form: i32) -> bool {
        T::iges_accepts(entity_type, form)
    }
}

impl<T: IgesEntity> IgesModel for Shared<T> {
    const IGES_FILE: &'static Layout = Self::IGES_LAYOUT;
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
        const { &Kind { name: "Record", makeup: Makeup::One(LAYOUT) } }
    }

    fn iges_accepts(_: i32, _: i32) -> bool {
        true
    }
}
