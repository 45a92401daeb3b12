//! Which types each attribute suits. A misfit is a compile error that names the fix.

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};

use super::{IgesEntity, IgesParams, Layout};
use crate::record::{Color, Directory, Ref, Shared, Text};

macro_rules! suits {
    ($name:ident, $message:literal, $note:literal: $($type:ty),*) => {
        #[diagnostic::on_unimplemented(message = $message, label = "does not suit the field's type", note = $note)]
        pub trait $name {
            const CHECK: () = ();
            const LAYOUT: &'static Layout;
        }

        $(suits!(@leaf $name [] $type);)*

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

suits!(ColorField, "`#[iges(color)]` needs an `iges::Color`, not `{Self}`", "make the field a `Color` or an `Option<Color>`": Color);

suits!(StringField, "a name or label must be a string, not `{Self}`", "make the field a `String`, a `&str` or an `Option` of one": str, String, Text);

suits!(
    IntegerField,
    "this attribute needs an integer, not `{Self}`",
    "make the field an integer, or an enum that derives `IgesParams`; for a list, write `.len()`":
    bool, i8, i16, i32, i64, isize, u8, u16, u32, u64, usize
);

suits!(
    EntityField,
    "this attribute needs an entity, not `{Self}`",
    "make the field an entity, or a `Ref` or `Shared` of one, such as `Option<iges::entities::Transform>`":
);
suits!(@leaf EntityField [T: IgesEntity] Ref<T>);
suits!(@leaf EntityField [T: IgesEntity] Shared<T>);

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

suits!(DirectoryField, "`#[iges(directory)]` needs an `iges::Directory`, not `{Self}`", "make the field a `Directory`":);

#[diagnostic::do_not_recommend]
impl DirectoryField for Directory {
    const LAYOUT: &'static Layout = &Layout::Directory;
}

/// A trait for the outline of a type alone, so that a fault in its items is not reported as well.
macro_rules! outline {
    ($name:ident, $message:literal, $note:literal: $([$($generics:tt)*] $type:ty),*) => {
        #[diagnostic::on_unimplemented(message = $message, label = "does not suit the field's type", note = $note)]
        pub trait $name {
            const CHECK: () = ();
        }

        outline! { @impl $name:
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

outline! {
    ListField,
    "this attribute needs a list, not `{Self}`",
    "make the field a `Vec` or a slice, or remove the attribute":
    [T] [T], [T] Vec<T>, [T] VecDeque<T>, [T] BTreeSet<T>
}

outline! {
    RowsField,
    "this attribute needs a list of lists, not `{Self}`",
    "make the field a `Vec<Vec<_>>`, or give `len` one length":
    [T: ListField] [T], [T: ListField] Vec<T>
}

outline! {
    SizedField,
    "`.len()` needs a list or a string, not `{Self}`",
    "name a field that is a `Vec`, a slice, an array or a string":
    [] str, [] String, [] Text,
    [T] [T], [T] Vec<T>, [T] VecDeque<T>, [T] BTreeSet<T>, [T, const N: usize] [T; N]
}
