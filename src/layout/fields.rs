//! Which types each attribute suits. A misfit is a compile error that names the fix.

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};

use super::{IgesEntity, IgesParams, Layout};
use crate::record::{Color, Directory, Ref, Shared, Text};

macro_rules! suits {
    ($name:ident, $message:literal, $note:literal: $($type:ty),*) => {
        #[diagnostic::on_unimplemented(message = $message, label = "does not suit the field's type", note = $note)]
        pub trait $name {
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

suits!(ListField, "this attribute needs a list, not `{Self}`", "make the field a `Vec` or a slice, or remove the attribute":);
suits!(@leaf ListField [T: IgesParams] [T]);
suits!(@leaf ListField [T: IgesParams] Vec<T>);
suits!(@leaf ListField [T: IgesParams] VecDeque<T>);
suits!(@leaf ListField [T: IgesParams] BTreeSet<T>);

suits!(RowsField, "this attribute needs a list of lists, not `{Self}`", "make the field a `Vec<Vec<_>>`, or give `len` one length":);
suits!(@leaf RowsField [T: ListField + IgesParams] [T]);
suits!(@leaf RowsField [T: ListField + IgesParams] Vec<T>);

suits!(SizedField, "`.len()` needs a list or a string, not `{Self}`", "name a field that is a `Vec`, a slice, an array or a string": str, String, Text);
suits!(@leaf SizedField [T: IgesParams] [T]);
suits!(@leaf SizedField [T: IgesParams] Vec<T>);
suits!(@leaf SizedField [T: IgesParams] VecDeque<T>);
suits!(@leaf SizedField [T: IgesParams] BTreeSet<T>);
suits!(@leaf SizedField [T: IgesParams, const N: usize] [T; N]);

suits!(DirectoryField, "`#[iges(directory)]` needs an `iges::Directory`, not `{Self}`", "make the field a `Directory`":);

#[diagnostic::do_not_recommend]
impl DirectoryField for Directory {
    const LAYOUT: &'static Layout = &Layout::Directory;
}
