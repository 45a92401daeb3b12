//! One trait for each kind of type that an attribute needs, so that a wrong type is a compile
//! error.
//!
//! For `#[iges(color)] paint: T`, the derive emits `<T as ColorField>::LAYOUT`. If `T` lacks the
//! trait, the compiler prints the trait's `on_unimplemented` message, which names the fix. Where
//! the derive needs only the check and not the layout, it names the trait's `CHECK` instead. The
//! impls are marked `do_not_recommend`, which keeps a list of them out of that message.

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};

use super::{IgesEntity, IgesParams, Layout};
use crate::record::{Color, Directory, Ref, Shared, Text};

/// Declares a trait that gives a field's layout. It is implemented for the listed types, and for a
/// reference, `Box`, `Cow` or `Option` of any type that has it. `@leaf` adds one more type.
macro_rules! field_trait {
    ($name:ident, $message:literal, $note:literal: $($type:ty),*) => {
        #[diagnostic::on_unimplemented(message = $message, label = "does not suit the field's type", note = $note)]
        pub trait $name {
            const CHECK: () = ();
            const LAYOUT: &'static Layout;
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
    "`#[iges(color)]` needs an `iges::Color`, not `{Self}`",
    "make the field a `Color` or an `Option<Color>`":
    Color
);

field_trait!(
    StringField,
    "a name or label must be a string, not `{Self}`",
    "make the field a `String`, a `&str` or an `Option` of one":
    str, String, Text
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
    EntityField,
    "this attribute needs an entity, not `{Self}`",
    "make the field an entity, or a `Ref` or `Shared` of one, such as `Option<iges::entities::Transform>`":
);
field_trait!(@leaf EntityField [T: IgesEntity] Ref<T>);
field_trait!(@leaf EntityField [T: IgesEntity] Shared<T>);

/// An [`EntityField`], or a list of entities or `Ref`s.
#[diagnostic::on_unimplemented(
    message = "`#[iges(property)]` needs an entity of type 406, not `{Self}`",
    label = "does not suit the field's type",
    note = "put the data in a struct with `#[iges(entity = 406, form = 5001)]`, and hold that, or an `Option` or `Vec` of it"
)]
pub trait PropertyField {
    const LAYOUT: &'static Layout;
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
