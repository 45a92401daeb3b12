//! One trait for each kind of type that an attribute needs, so that a wrong type is a compile
//! error.
//!
//! For `#[iges(color)] paint: T`, the derive emits `<T as ColorField>::LAYOUT`. If `T` lacks the
//! trait, the compiler prints the trait's `on_unimplemented` message, which names the fix. Where
//! the derive needs only the check and not the layout, it names the trait's `CHECK` instead. The
//! impls are marked `do_not_recommend`, which keeps a list of them out of that message.

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};

use super::{IgesEntity, IgesParams, Incoming, Layout, Outgoing};
use crate::math::Placement;
use crate::record::{Color, Directory, Ref, Shared, Text};

/// The typed walks of a field that may hold an entity. The derive calls them through the field's
/// trait, so that a wrong type is still one error.
macro_rules! walks {
    ($params:ident) => {
        #[inline]
        fn convert(&self, values: &mut Outgoing) {
            $params::iges_convert(self, values);
        }

        #[inline]
        fn fill(&mut self, values: &mut Incoming) {
            $params::iges_fill(self, values);
        }
    };
}

/// Declares a trait that gives a field's layout. It is implemented for the listed types, and for a
/// reference, `Box`, `Cow` or `Option` of any type that has it. `@leaf` adds one more type.
macro_rules! field_trait {
    ($name:ident $(+ $walks:ident)?, $message:literal, $note:literal: $($type:ty),*) => {
        #[diagnostic::on_unimplemented(message = $message, label = "does not suit the field's type", note = $note)]
        pub trait $name $(: $walks)? {
            const CHECK: () = ();
            const LAYOUT: &'static Layout;
            $(walks!($walks);)?
        }

        $(field_trait!(@leaf $name [] $type);)*

        #[diagnostic::do_not_recommend]
        impl<T: $name + ?Sized> $name for &T {
            const LAYOUT: &'static Layout = T::LAYOUT;
        }

        #[diagnostic::do_not_recommend]
        impl<T: $name + ?Sized> $name for Box<T> {
            const LAYOUT: &'static Layout = T::LAYOUT;
        }

        #[diagnostic::do_not_recommend]
        impl<T: $name + ToOwned + ?Sized> $name for Cow<'_, T> {
            const LAYOUT: &'static Layout = T::LAYOUT;
        }

        #[diagnostic::do_not_recommend]
        impl<T: $name> $name for Option<T> {
            const LAYOUT: &'static Layout = &Layout::Option(T::LAYOUT);
        }
    };
    (@leaf $name:ident [$($generics:tt)*] $type:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $name for $type {
            const LAYOUT: &'static Layout = <Self as IgesParams>::IGES_LAYOUT;
        }
    };
}

field_trait!(
    ColorField,
    "`#[iges(color)]` needs a color, not `{Self}`",
    "make the field an `iges::Color`, a `[u8; 3]` or an `Option` of one":
    Color, [u8; 3]
);

field_trait!(
    StringField,
    "a label must be a string, not `{Self}`",
    "make the field a `String`, a `&str` or an `Option` of one":
    str, String, Text
);

field_trait!(
    NameField,
    "a name must be a string or an integer, not `{Self}`",
    "make the field a `String`, a `&str`, an integer or an `Option` of one":
    str, String, Text, i8, i16, i32, i64, isize, u8, u16, u32, u64, usize
);

// The derive implements this for each enum of codes too.
field_trait!(
    LevelField,
    "a level must be an integer or the name of a layer, not `{Self}`",
    "make the field an integer, a `String`, or an enum that derives `IgesParams`":
    str, String, bool, i8, i16, i32, i64, isize, u8, u16, u32, u64, usize
);

// The derive implements this for each enum of codes too.
field_trait!(
    IntegerField,
    "this attribute needs an integer, not `{Self}`",
    "make the field an integer, or an enum that derives `IgesParams`; for a list, write `.len()`":
    bool, i8, i16, i32, i64, isize, u8, u16, u32, u64, usize
);

// The derive implements this for each entity.
field_trait!(
    EntityField + IgesParams,
    "this attribute needs an entity, not `{Self}`",
    "make the field an entity, or a `Ref` or `Shared` of one, such as `Option<iges::entities::Transform>`":
);
field_trait!(@leaf EntityField [T: IgesEntity] Ref<T>);
field_trait!(@leaf EntityField [T: IgesEntity] Shared<T>);

/// An [`EntityField`], or a `Placement`.
#[diagnostic::on_unimplemented(
    message = "`#[iges(transform)]` needs a placement or a matrix entity, not `{Self}`",
    label = "does not suit the field's type",
    note = "make the field an `iges::Placement`, an `iges::entities::Transform`, or an `Option` of one"
)]
pub trait TransformField: IgesParams {
    const LAYOUT: &'static Layout = Self::IGES_LAYOUT;
    walks!(IgesParams);
}

#[diagnostic::do_not_recommend]
impl<T: EntityField> TransformField for T {}

#[diagnostic::do_not_recommend]
impl TransformField for Placement {}

#[diagnostic::do_not_recommend]
impl TransformField for &Placement {}

#[diagnostic::do_not_recommend]
impl TransformField for Option<Placement> {}

/// An [`EntityField`], or a list of entities or `Ref`s.
#[diagnostic::on_unimplemented(
    message = "`#[iges(property)]` needs an entity of type 406, not `{Self}`",
    label = "does not suit the field's type",
    note = "put the data in a struct with `#[iges(entity = 406, form = 5001)]`, and hold that, or an `Option` or `Vec` of it"
)]
pub trait PropertyField: IgesParams {
    const LAYOUT: &'static Layout;
    walks!(IgesParams);
}

#[diagnostic::do_not_recommend]
impl<T: EntityField> PropertyField for T {
    const LAYOUT: &'static Layout = <T as EntityField>::LAYOUT;
}

macro_rules! property_lists {
    ($($list:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: IgesEntity> PropertyField for $list {
            const LAYOUT: &'static Layout = <Self as IgesParams>::IGES_LAYOUT;
        }
    )*};
}

property_lists!(Vec<T>, Vec<Ref<T>>, &[T], &[Ref<T>]);

field_trait!(
    DirectoryField,
    "`#[iges(directory)]` needs an `iges::Directory`, not `{Self}`",
    "make the field a `Directory`":
);

#[diagnostic::do_not_recommend]
impl DirectoryField for Directory {
    const LAYOUT: &'static Layout = &Layout::Directory;
}

/// Declares a trait that checks only the container, and gives no layout. It asks nothing of the
/// items, because `IgesParams` reports a wrong item already, and one mistake should give one error.
macro_rules! container_trait {
    ($name:ident, $message:literal, $note:literal: $([$($generics:tt)*] $type:ty),*) => {
        #[diagnostic::on_unimplemented(message = $message, label = "does not suit the field's type", note = $note)]
        pub trait $name {
            const CHECK: () = ();
        }

        container_trait! { @impl $name:
            $([$($generics)*] $type,)*
            [T: $name + ?Sized] &T,
            [T: $name + ?Sized] Box<T>,
            [T: $name + ToOwned + ?Sized] Cow<'_, T>,
            [T: $name] Option<T>
        }
    };
    (@impl $name:ident: $([$($generics:tt)*] $type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $name for $type {}
    )*};
}

container_trait! {
    ListField,
    "this attribute needs a list, not `{Self}`",
    "make the field a `Vec` or a slice, or remove the attribute":
    [T] [T], [T] Vec<T>, [T] VecDeque<T>, [T] BTreeSet<T>
}

container_trait! {
    RowsField,
    "this attribute needs a list of lists, not `{Self}`",
    "make the field a `Vec<Vec<_>>`, or give `len` one length":
    [T: ListField] [T], [T: ListField] Vec<T>
}

container_trait! {
    SizedField,
    "`.len()` needs a list or a string, not `{Self}`",
    "name a field that is a `Vec`, a slice, an array or a string":
    [] str, [] String, [] Text,
    [T] [T], [T] Vec<T>, [T] VecDeque<T>, [T] BTreeSet<T>, [T, const N: usize] [T; N]
}
